/* What an array's name says of it. */
#pragma once

#include "import/tables/search.h"

typedef enum {
    LUT_NAME_SILENT,
    LUT_NAME_TABLE,  /* lut_full, WF_PARTIAL */
    LUT_NAME_SCRIPT, /* epd_init_sequence */
    LUT_NAME_OTHER,  /* gImage_2in9, Font12, gamma_lut */
} LutNameKind;

/* `name` may be NULL. */
LutNameKind lut_name_kind(const char *name);

typedef struct {
    bool names_row; /* it has a word or a number for a row, even if a misleading one */
    bool may_mislead;
    int32_t command; /* LUT_NO_COMMAND if it gives none for sure */
    int32_t guess;
    char *rest; /* what it shares with the other rows of its set; the caller frees it */
} LutRowName;

LutRowName lut_name_read_row(const LutSearch *search, const char *name);
/* The length of what comes before "_ENDING" in either case; 0 if the name does not end so. */
size_t lut_name_stem_length(const char *name, const char *ending);
/* Higher for each word of `name` whose first letters are in `names`, and lower for each other. `name` may be NULL. */
int32_t lut_name_likeness(const char *names, const char *name);
