/* Other programs' files as waveforms, in two steps: find a table's bytes in a file, then make them part of a project.
 */
#pragma once

#include "model/project.h"

/* The bytes of a file, raw or as plain hex. A file is read as text if it is text, unless `raw` is set or its name ends
 * in ".bin". "-" is standard input. */
GBytes *lut_import_read_bytes(const char *path, bool raw, GError **error);

/* Bytes found in a file. */
typedef struct {
    char *path;
    char *name; /* NULL if the file gives it none */
    GBytes *bytes;
    bool from_text;
} LutTable;

/* `raw` is as for lut_import_read_bytes(). */
LutTable *lut_table_read(const char *path, bool raw, GError **error);
void lut_table_free(LutTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTable, lut_table_free)

typedef enum {
    LUT_TABLE_MISFIT,
    LUT_TABLE_LUT,
    LUT_TABLE_SETTING,
    LUT_TABLE_IMAGE
} LutTableKind;

/* What so many bytes are on a chip. */
LutTableKind lut_table_kind(const LutChip *chip, size_t length);
/* "a LUT", "a setting", "an OTP image". */
extern const char *const lut_table_kind_names[];
/* The built-in chips that so many bytes fit: "a LUT of ssd1607 or il3829". NULL if there is none. */
char *lut_table_describe_fits(size_t length);

/* What the user says of a table. Zero or NULL leaves a choice to the import. */
typedef struct {
    const char *name; /* for a table that has none; else it is named after its file */
    const LutRange *range;
    const double *vcom; /* volts */
    const LutRows *rows;
    const uint32_t *slot;
    uint32_t mode;
} LutImportOptions;

/* Both append what users should be told (what was read, assumed or inherited) to `notes`, an array of strings that it
 * owns, unless that is NULL. */

/* A new project from a LUT, a setting or an OTP image. */
LutProject *lut_import_new(LutChip *chip, const LutTable *table, const LutImportOptions *options, GPtrArray *notes,
                           GError **error);
/* Adds a LUT or a setting to a project, which is unchanged on failure. */
LutWaveform *lut_import_into(LutProject *project, const LutTable *table, const LutImportOptions *options,
                             GPtrArray *notes, GError **error);
