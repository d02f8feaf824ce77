/* The places in a source file where a byte is spelled out. */
#pragma once

#include "import/array.h"
#include "import/source/token.h"

typedef enum {
    FORM_OTHER,     /* the start of an element that is a name or an expression */
    FORM_NUMBER,    /* 0x1F, 31u, 037, B11111 */
    FORM_PAIR,      /* two hex digits, in devicetree or in the text of fromhex() */
    FORM_CHARACTER, /* a character or an escape, between quotes */
} LiteralForm;

typedef struct {
    uint32_t offset, length, line;
    LiteralForm form;
    uint8_t value;
    bool is_element; /* stands alone in a list, and not in an expression or a call */
    bool is_inner;   /* is no element, nor the start of one */
    bool is_last;    /* of its list */
} Literal;

typedef struct {
    GBytes *text;
    const char *label;
    Language language;
    GArray *literals; /* of Literal, in the order of the text */
} Source;

typedef struct {
    guint literal;
    uint8_t value;
} Change;

static inline const Literal *update_literal(const Source *source, guint index)
{
    return &g_array_index(source->literals, Literal, index);
}

/* literals.c: the caller frees the result. */
GArray *update_scan(GBytes *text, Language language);

/* spell.c: the text with the changes made, followed by a NUL. They are in the order of the text, one to a literal. */
GBytes *update_spell(const Source *source, const Change *changes, size_t count);

/* locate.c */
/* An array's bytes, or a script's commands and data in a row. NULL if it has a problem. */
GBytes *update_elements(const LutArray *array);
/* The elements of the array that has the same name and line as `array` in `text`, or NULL if there is none. Where
 * several have, the one that holds `before` counts; `twin` then says which that is, for the calls without `before`. */
GBytes *update_reread(GBytes *text, const char *label, const LutArray *array, GBytes *before, guint *twin);
/* For each element, the index of the literal that spells it and no other element, or LUT_NO_PLACE. The caller frees
 * the result. */
guint *update_locate(const Source *source, const LutArray *array, GBytes *elements, guint twin);
