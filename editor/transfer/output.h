/* What the export dialog makes of the user's choices, without its widgets. */
#pragma once

#include "export/export.h"

/* A choice that does not apply to the format is kept for the next format that takes it. */
typedef struct {
    const LutFormat *format;
    LutWhat what;
    char *waveform; /* a name; NULL for all */
    char *prefix;   /* NULL or empty for the default */
    bool progmem, command_byte;
} EdExportChoices;

/* The mask of LutTakes that apply, given the other choices. */
uint32_t ed_output_takes(const EdExportChoices *choices);
/* The options that apply; they borrow from the arguments. `selected` (which may be NULL) is the waveform for a format
 * that holds only one, where the choices name none. */
LutExportOptions ed_output_options(const EdExportChoices *choices, const LutProject *project,
                                   const LutWaveform *selected, const char *default_prefix);

/* The text to show: binary data as a hex dump. `shown` is set to the bytes that it covers, which is at most `limit`. */
char *ed_output_view(GBytes *data, bool is_text, size_t limit, size_t *shown);
