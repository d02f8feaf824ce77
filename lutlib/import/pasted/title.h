/* What a title line says about the numbers under it. */
#pragma once

#include <epdlut/epdlut.h>

typedef enum {
    LUT_BASE_UNKNOWN,
    LUT_BASE_HEX,
    LUT_BASE_DECIMAL,
} LutBase;

typedef struct {
    char name[64]; /* without the count and the base; may be empty */
    size_t count;  /* 0 unless it is stated */
    LutBase base;
} LutTitle;

LutTitle lut_title_parse(const char *text);
