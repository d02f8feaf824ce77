/* Projects as the files that firmware and other tools take. */
#pragma once

#include "base/remedy.h"
#include "model/project.h"

typedef enum {
    LUT_WHAT_DEFAULT,
    LUT_WHAT_LUT,
    LUT_WHAT_SETTING,
    LUT_WHAT_OTP
} LutWhat;

typedef struct {
    const char *format;
    LutWhat what;
    const LutWaveform *waveform; /* NULL for all, in a format that holds several; else for the only one */
    const char *prefix;          /* of symbols; NULL for the default */
    bool progmem;                /* the arrays stay in flash */
    bool command_byte;           /* each table begins with the command that it is sent to */
} LutExportOptions;

/* The options that apply to a format. It refuses the others. */
typedef enum {
    LUT_TAKES_WHAT = 1 << 0, /* a setting or an image in place of the LUT */
    LUT_TAKES_PREFIX = 1 << 1,
    LUT_TAKES_PROGMEM = 1 << 2,
    LUT_TAKES_COMMAND_BYTE = 1 << 3,
} LutTakes;

typedef struct LutExportRequest LutExportRequest;

typedef struct {
    const char *name, *description;
    const char *const *extensions; /* NULL-ended, in lower case and with the dot; the usual one first */
    bool is_text, holds_several;
    uint32_t takes;  /* of LutTakes */
    bool has_loader; /* it sends a waveform's registers, but for those that are assumed */
    GBytes *(*write)(const LutExportRequest *request, GError **error);
} LutFormat;

/* The names of the formats, NULL-ended. */
const char *const *lut_export_formats(void);
/* The format that a file's extension stands for, or NULL. */
const char *lut_export_format_of(const char *path);
/* In any letter case. The error lists what there is. */
const LutFormat *lut_export_find_format(const char *name, GError **error);
/* A prefix made of a project file's name: "panel_a" for "boards/Panel A.lut.json". */
char *lut_export_prefix_of(const char *path);
/* The same project and options give the same bytes. What users should be told (an assumed VCOM in a setting, mode bits
 * that an image cannot carry) is appended to `notes`, from lut_notes_new(), unless that is NULL. */
GBytes *lut_export_render(const LutProject *project, const LutExportOptions *options, GPtrArray *notes, GError **error);
