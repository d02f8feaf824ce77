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
typedef struct LutFinding LutFinding;

#define LUT_ERROR (lut_error_quark())
typedef enum {
    LUT_ERROR_INVALID,  /* malformed input, or a name that means nothing here */
    LUT_ERROR_RANGE,    /* a value that the chip cannot hold */
    LUT_ERROR_NEWER,    /* a file format of a later release */
    LUT_ERROR_IO,       /* a file could not be read or written */
    LUT_ERROR_MISMATCH, /* a dump holds something else than it was compared with */
} LutError;
LUT_API GQuark lut_error_quark(void);

/* The release of the library that is running, such as "0.1.0". */
LUT_API const char *lut_version(void);

/* Chips. Both constructors return a reference, to be given back with lut_chip_unref(). */

/* The ids of the built-in chips, ending in NULL. The list is static. */
LUT_API const char *const *lut_chip_list_ids(void);
/* A built-in chip, in any letter case. The error for an unknown id names the nearest. */
LUT_API LutChip *lut_chip_find(const char *id, GError **error);
/* A chip from a description in a JSON file. */
LUT_API LutChip *lut_chip_load(const char *path, GError **error);
LUT_API LutChip *lut_chip_ref(LutChip *chip);
LUT_API void lut_chip_unref(LutChip *chip);
LUT_API const char *lut_chip_get_id(const LutChip *chip);
/* As people write it: "SSD1680". */
LUT_API const char *lut_chip_get_name(const LutChip *chip);
/* How many waveforms its OTP holds. */
LUT_API uint32_t lut_chip_count_slots(const LutChip *chip);
/* The bytes in an OTP image; 0 if the description has no OTP map. */
LUT_API size_t lut_chip_get_image_size(const LutChip *chip);
/* These three give the most that a waveform can have. To walk one, ask the waveform. */
LUT_API uint32_t lut_chip_count_rows(const LutChip *chip);
LUT_API uint32_t lut_chip_count_groups(const LutChip *chip);
/* Phases in one group. */
LUT_API uint32_t lut_chip_count_phases(const LutChip *chip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutChip, lut_chip_unref)

/* Projects. A project owns its waveforms and holds a reference to its chip. Getters lend what they return. */

/* A project with no waveform, for a panel that uses all of the chip's RAM. */
LUT_API LutProject *lut_project_new(LutChip *chip);
LUT_API LutProject *lut_project_copy(const LutProject *project);
/* `chip` is NULL, or a description that is not built in and that the file may name. "-" is standard input. */
LUT_API LutProject *lut_project_load(const char *path, LutChip *chip, GError **error);
/* Replaces the file as a whole or not at all. "-" is standard output. */
LUT_API bool lut_project_save(const LutProject *project, const char *path, GError **error);
LUT_API void lut_project_free(LutProject *project);
LUT_API LutChip *lut_project_get_chip(const LutProject *project);
LUT_API uint32_t lut_project_count_waveforms(const LutProject *project);
/* In slot order, then those that have no slot; NULL past the last. */
LUT_API LutWaveform *lut_project_get_waveform(const LutProject *project, uint32_t index);
#define LUT_ANY_SLOT UINT32_MAX
/* Adds an empty waveform for all temperatures. Refuses a slot that is taken or that the chip lacks; LUT_ANY_SLOT takes
 * the first free one. Its rails and VCOM count as assumed until they are set. */
LUT_API LutWaveform *lut_project_add_waveform(LutProject *project, const char *name, uint32_t slot, GError **error);
/* Frees the waveform. */
LUT_API void lut_project_remove_waveform(LutProject *project, LutWaveform *waveform);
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
#define LUT_NO_SLOT UINT32_MAX
/* LUT_NO_SLOT for a waveform that is for firmware only: no temperature picks it, and no image holds it. */
LUT_API uint32_t lut_waveform_get_slot(const LutWaveform *waveform);
/* The chip picks it above `low` and up to `high`, in degrees Celsius. */
LUT_API void lut_waveform_get_range(const LutWaveform *waveform, double *low, double *high);
/* Refuses an empty range, and a temperature that the chip cannot hold exactly. A chip that stores only the upper ends
 * needs its slots in rising order, so there this renumbers them. */
LUT_API bool lut_waveform_set_range(LutWaveform *waveform, double low, double high, GError **error);
/* The display mode: 1, or 2 on a chip that has two. */
LUT_API uint32_t lut_waveform_get_mode(const LutWaveform *waveform);
LUT_API bool lut_waveform_set_mode(LutWaveform *waveform, uint32_t mode, GError **error);

/* Rows may differ in their number of groups and phases, and waveforms in their rows. A row that the waveform lacks has
 * no groups, no phases, and NULL for a name. */
LUT_API uint32_t lut_waveform_count_rows(const LutWaveform *waveform);
LUT_API uint32_t lut_waveform_count_groups(const LutWaveform *waveform, uint32_t row);
/* Phases in each group of the row. */
LUT_API uint32_t lut_waveform_count_phases(const LutWaveform *waveform, uint32_t row);
/* What the row drives: "black to white", "VCOM". */
LUT_API const char *lut_waveform_get_row_name(const LutWaveform *waveform, uint32_t row);

/* The table as a driver sends it; on an UltraChip part, its tables in command order. The bytes belong to the waveform.
 */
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
/* Reads such a field. `is_estimate`, which may be NULL, tells whether the value is assumed, or not from a datasheet. */
LUT_API bool lut_waveform_get_value(const LutWaveform *waveform, const char *key, double *value, bool *is_estimate,
                                    GError **error);
LUT_API double lut_waveform_get_seconds(const LutWaveform *waveform);
/* Source minus VCOM over the whole waveform, without VCOM's DC offset. */
LUT_API double lut_waveform_get_net_volt_seconds(const LutWaveform *waveform, uint32_t row);

/* Design aids. Each leaves the waveform as it was if it fails. */

/* Whether it passes the check "dc-balance". */
LUT_API bool lut_waveform_is_balanced(const LutWaveform *waveform);
/* Makes it pass, with drive ahead of what it already does. */
LUT_API bool lut_waveform_balance(LutWaveform *waveform, GError **error);
/* Multiplies its duration: 0.5 is twice as fast. No phase vanishes, and a balanced waveform stays so. */
LUT_API bool lut_waveform_scale(LutWaveform *waveform, double factor, GError **error);

/* Checks. */

typedef enum {
    LUT_SEVERITY_ERROR,   /* a burn refuses */
    LUT_SEVERITY_WARNING, /* a burn needs its rule to be accepted */
    LUT_SEVERITY_NOTE
} LutSeverity;

/* An array of LutFinding: errors, then warnings, then notes. g_ptr_array_unref() frees it and them. */
LUT_API GPtrArray *lut_project_check(const LutProject *project);
/* A name that never changes, such as "dc-balance". */
LUT_API const char *lut_finding_get_rule(const LutFinding *finding);
LUT_API LutSeverity lut_finding_get_severity(const LutFinding *finding);
/* Where, what, and how to mend it. */
LUT_API const char *lut_finding_get_message(const LutFinding *finding);
/* Each is set to -1 where it does not apply. Any pointer may be NULL. */
LUT_API void lut_finding_get_place(const LutFinding *finding, int32_t *slot, int32_t *row, int32_t *group,
                                   int32_t *phase);

/* OTP images, and dumps, which are images that were read from a module. A function that takes one refuses any length
 * but the chip's. */

/* The waveforms that have a slot, as the bytes that a burn would put in OTP; NULL if the chip has no OTP map. */
LUT_API GBytes *lut_image_build(const LutProject *project);
/* Any image gives a project that builds it again. Its waveforms are named "slot N", and have display mode 1. */
LUT_API LutProject *lut_image_parse(LutChip *chip, GBytes *image, GError **error);
/* Reads a file of raw bytes or, unless `raw` is set, of plain hex. */
LUT_API GBytes *lut_dump_read(const LutChip *chip, const char *path, bool raw, GError **error);
/* The CRC of the bytes that the chip's own CRC covers. `algorithm` is a name such as "XMODEM", or NULL for that of the
 * chip's description, which is only assumed for the Solomon chips. */
LUT_API bool lut_dump_compute_crc(const LutChip *chip, GBytes *dump, const char *algorithm, uint16_t *crc,
                                  GError **error);
/* Compares with the project's image. The message of a LUT_ERROR_MISMATCH counts the bits and names the first. */
LUT_API bool lut_dump_verify(const LutProject *project, GBytes *dump, GError **error);

/* Files of other programs. */

/* Reads the table called `name`, or the only one if that is NULL, into a new project. `chip` is required. */
LUT_API LutProject *lut_import_file(const char *path, LutChip *chip, const char *name, GError **error);
/* The same for a file's contents, which `label` stands for in messages. With NULL for `chip` it takes the built-in chip
 * that the table fits; if several do, the error names them. */
LUT_API LutProject *lut_import_bytes(GBytes *data, const char *label, LutChip *chip, const char *name, GError **error);
/* Writes the project in a format of `epdlut export`, such as "c", with that command's defaults. */
LUT_API bool lut_export_file(const LutProject *project, const char *format, const char *path, GError **error);

G_END_DECLS
