/* The commands that a file sends, as its functions and scripts give them, and the tables among those. */
#pragma once

#include "import/tables/search.h"

typedef struct {
    const LutArray *source; /* the function or the script, for its name, scope and line */
    GArray *sent;           /* of LutSent, with any scripts that a function plays spelt out */
    bool is_script;
    uint32_t loads;
} LutStream;

/* One waveform's tables as a stream sends them. */
typedef struct {
    const LutStream *stream;
    const LutSent *tables[LUT_MAX_REGISTERS];
    uint32_t count;
    guint first, end; /* in the stream: the first table, and the end of what is sent until the waveform has run */
    uint32_t number;  /* from 1 in its stream */
    bool has_variant; /* another branch sends the same tables to other commands */
} LutLoad;

/* streams.c. Each adds to `search->streams` and `search->loads`. */
void lut_search_add_function(LutSearch *search, const LutArray *function);
/* `commands` are those that the array reads as. Gives the number of waveforms in it. */
uint32_t lut_search_add_script(LutSearch *search, const LutArray *array, const GArray *commands);
void lut_stream_free(LutStream *stream);
/* Where the data's first byte is written. */
LutOrigin lut_sent_origin(const LutSent *sent);

/* loads.c: appends a LutEntry for each table of each load. */
void lut_search_enter_loads(const LutSearch *search, GPtrArray *entries);

/* context.c: a list for LutTable.registers. */
GArray *lut_load_context(const LutSearch *search, const LutLoad *load, const char *name);
/* For a table that no stream sends: what the file's only way to set a panel up says of that. NULL if there is none. */
GArray *lut_search_panel_context(const LutSearch *search);
