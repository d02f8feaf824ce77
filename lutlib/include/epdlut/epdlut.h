/* libepdlut: e-paper waveforms, projects and their file formats.
 *
 * Functions that can fail return NULL or false and set a GError whose message names the file, the place and the cause.
 * Objects may be read from several threads, and changed from one at a time. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

G_BEGIN_DECLS

#define LUT_API __attribute__((visibility("default")))

typedef struct LutChip LutChip;
typedef struct LutProject LutProject;
typedef struct LutWaveform LutWaveform;

#define LUT_ERROR (lut_error_quark())
typedef enum {
    LUT_ERROR_INVALID, /* malformed input, or a name that means nothing here */
    LUT_ERROR_RANGE,   /* a value that the chip cannot hold */
    LUT_ERROR_NEWER,   /* a file format of a later release */
    LUT_ERROR_IO,      /* a file could not be read or written */
} LutError;
LUT_API GQuark lut_error_quark(void);

/* The release of the library that is running, such as "0.1.0". */
LUT_API const char *lut_version(void);

/* Chips. Both constructors return a reference, to be given back with lut_chip_unref(). */

/* A built-in chip, in any letter case. The error for an unknown id names the nearest. */
LUT_API LutChip *lut_chip_find(const char *id, GError **error);
/* A chip from a description in a JSON file. */
LUT_API LutChip *lut_chip_load(const char *path, GError **error);
LUT_API void lut_chip_unref(LutChip *chip);
LUT_API const char *lut_chip_get_id(const LutChip *chip);
LUT_API uint32_t lut_chip_count_rows(const LutChip *chip);
LUT_API uint32_t lut_chip_count_groups(const LutChip *chip);
/* Phases in one group. */
LUT_API uint32_t lut_chip_count_phases(const LutChip *chip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutChip, lut_chip_unref)

/* Projects. A project owns its waveforms and holds a reference to its chip. Getters lend what they return. */

/* `chip` is NULL, or a description that is not built in and that the file may name. "-" is standard input. */
LUT_API LutProject *lut_project_load(const char *path, LutChip *chip, GError **error);
/* Replaces the file as a whole or not at all. "-" is standard output. */
LUT_API bool lut_project_save(const LutProject *project, const char *path, GError **error);
LUT_API void lut_project_free(LutProject *project);
LUT_API LutChip *lut_project_get_chip(const LutProject *project);
LUT_API uint32_t lut_project_count_waveforms(const LutProject *project);
/* In slot order; NULL past the last. */
LUT_API LutWaveform *lut_project_get_waveform(const LutProject *project, uint32_t index);
/* The waveform that the chip would pick in display mode 1 or 2, or NULL if it would pick none. */
LUT_API LutWaveform *lut_project_select(const LutProject *project, double celsius, uint32_t mode);
/* Sets one of the panel's IDs by its key in project files ("user_id"). Refuses a length or a bit that it lacks. */
LUT_API bool lut_project_set_id(LutProject *project, const char *key, const uint8_t *bytes, size_t length,
                                GError **error);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutProject, lut_project_free)

/* Waveforms. A cell is one number of the table, found by row, group and index. Where a kind of cell does not vary by
 * row (frames, on a chip whose rows share their timing), every row gives the same cell. */

typedef enum {
    LUT_CELL_LEVEL,      /* index: phase. The level code, 0 to 3 */
    LUT_CELL_FRAMES,     /* index: phase. 0 skips the phase */
    LUT_CELL_PAIR_RUNS,  /* index: pair of phases (0 is AB). How often it runs, not the stored repeat value */
    LUT_CELL_GROUP_RUNS, /* index: 0. How often the group runs */
    LUT_CELL_RATE,       /* index: 0. The group's frame-rate code */
    LUT_CELL_GATES_ON,   /* index: pair of phases. 1 turns all gates on */
} LutCell;

LUT_API const char *lut_waveform_get_name(const LutWaveform *waveform);
/* The table as a driver sends it; on the UC8253, its tables in command order. The bytes belong to the waveform. */
LUT_API const uint8_t *lut_waveform_get_lut(const LutWaveform *waveform, size_t *length);
/* A cell that the chip lacks reads as 1 for runs, and as 0 otherwise. */
LUT_API uint32_t lut_waveform_get_cell(const LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group,
                                       uint32_t index);
/* Refuses a place or a value that the chip does not have. */
LUT_API bool lut_waveform_set_cell(LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group, uint32_t index,
                                   uint32_t value, GError **error);
/* Sets a rail or another field by its key in project files ("vsh1", "vcom"), in the field's unit. Refuses a value for
 * which the chip has no code. A field that belongs to the panel changes for every waveform. */
LUT_API bool lut_waveform_set_value(LutWaveform *waveform, const char *key, double value, GError **error);
LUT_API double lut_waveform_get_seconds(const LutWaveform *waveform);
/* Source minus VCOM over the whole waveform, without VCOM's DC offset. */
LUT_API double lut_waveform_get_net_volt_seconds(const LutWaveform *waveform, uint32_t row);

/* Files of other programs. */

/* Reads the table called `name`, or the only one if that is NULL, into a new project. `chip` is required. */
LUT_API LutProject *lut_import_file(const char *path, LutChip *chip, const char *name, GError **error);
/* Writes the project in a format of `epdlut export`, such as "c", with that command's defaults. */
LUT_API bool lut_export_file(const LutProject *project, const char *format, const char *path, GError **error);

G_END_DECLS
