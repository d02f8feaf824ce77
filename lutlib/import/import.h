/* Makes a table that was found in another program's file part of a project. */
#pragma once

#include "import/tables.h"
#include "model/project.h"

/* What the user says of a table. Zero or NULL leaves a choice to the import. */
typedef struct {
    const char *name; /* for a table that has none; else it is named after its file */
    const LutRange *range;
    const double *vcom; /* volts */
    const LutRows *rows;
    const uint32_t *slot;
    uint32_t mode;
    bool is_for_firmware;
    bool is_brief; /* one note tells of it, besides any warnings */
} LutImportOptions;

/* Both append what users should be told (what was read, assumed or inherited) to `notes`, from lut_notes_new(),
 * unless that is NULL. */

/* A new project from a LUT, a setting or an OTP image. Without a chip, it is for the one that the table was read as. */
LutProject *lut_import_project(LutChip *chip, const LutTable *table, const LutImportOptions *options, GPtrArray *notes,
                               GError **error);
/* Adds a LUT or a setting to a project, which is unchanged on failure. */
LutWaveform *lut_import_waveform(LutProject *project, const LutTable *table, const LutImportOptions *options,
                                 GPtrArray *notes, GError **error);
/* A new project, or a copy of `into`, with the tables from lut_tables_take_several(). The first of each display mode
 * gets a slot, and the others are for firmware only. `into` and `vcom` may be NULL. */
LutProject *lut_import_several(const LutProject *into, const GPtrArray *tables, const double *vcom, GPtrArray *notes,
                               GError **error);
