/* Users' text as parts of a program's source. */
#pragma once

#include <epdlut/epdlut.h>

enum {
    LUT_SOURCE_COLUMNS = 120
};

/* How a language writes comments and lists of bytes. */
typedef struct {
    const char *open, *close; /* around a comment that ends a line */
    const char *margin;       /* begins each line of a longer comment */
    bool has_blocks;          /* a longer comment is enclosed as in C */
    bool bare_bytes;          /* "01 02" rather than "0x01, 0x02," */
    bool upper_case;          /* the names of all constants are */
} LutSyntax;

extern const LutSyntax lut_syntax_c, lut_syntax_python, lut_syntax_rust, lut_syntax_devicetree;

/* An ASCII letter or underscore, then any of those or digits. */
bool lut_source_is_identifier(const char *text);
/* The text's letters and digits in lower-case ASCII, words joined by one underscore. It may be empty or begin with a
 * digit, and is cut short if long. */
char *lut_source_words(const char *text);
/* Appends the text so that it can neither end a comment nor draw a compiler's warning inside one. */
void lut_source_append_text(GString *out, const char *text);
/* The same, as lines that each begin with `margin` and end with a newline, broken between words. */
void lut_source_append_wrapped(GString *out, const char *margin, const char *text);
/* A whole comment at an indent: one line if it fits, else a block. */
void lut_source_append_comment(const LutSyntax *syntax, GString *out, const char *indent, const char *text);
/* Ends a line of code with a comment, however long. */
void lut_source_append_remark(const LutSyntax *syntax, GString *out, const char *text);
/* "0x01, 0x02," */
void lut_source_append_bytes(const LutSyntax *syntax, GString *out, const uint8_t *bytes, size_t length);
