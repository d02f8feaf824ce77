/* Runs of bytes found in a text, before anything is known of what they are for. */
#pragma once

#include "base/remedy.h"

/* A command and its data, where the text itself says which bytes are which. */
typedef struct {
    uint8_t command;
    GBytes *data;
    uint32_t line;
} LutSent;

/* A named number beside an array: a sibling property in devicetree. */
typedef struct {
    char *name;
    GBytes *data;
} LutProperty;

enum {
    /* No chip has a shorter table, so fewer bytes after a table's command, or in a line of text, are something else. */
    LUT_SHORTEST_TABLE = 20,
    /* Far beyond any script, and it spares reading every picture as one. */
    LUT_LONGEST_SCRIPT = 16384,
    /* Stands in an outline for an element that has no value as a byte. */
    LUT_UNREAD = 0xFD
};

typedef struct {
    char *name;  /* without any Class:: qualifier; NULL if it has none */
    char *scope; /* the class, function, node or outer variable that holds it; may be NULL */
    uint32_t line;

    /* Exactly one of these three is set. */
    GBytes *bytes;
    GArray *script; /* of LutSent: an array written with macros that name commands and arguments */
    char *problem;  /* why it cannot be read: "FILE:LINE: cause" */

    LutRemedy remedy; /* for the problem */

    /* With a problem, the elements as far as they can be read: enough to tell what it is, never to import. Commands
     * written as macros are each followed by their count. May be NULL. */
    GBytes *outline;

    size_t elements;    /* how many it has, as far as that is known even with a problem */
    bool is_wide;       /* declared with elements wider than a byte, or holding text or fractions */
    bool is_cut_off;    /* its problem is that the file ends too soon */
    GArray *properties; /* of LutProperty; may be NULL */
    /* The commands that the file's code sends this array after, without repeats, and how many bytes it sends
     * (0 if that is not plain). */
    uint8_t sent_to[4];
    uint32_t sent_to_count, sent_length;
} LutArray;

#define LUT_NO_PLACE UINT32_MAX

/* Where a byte is written. With `array`, `index` is the element; in a script, each command and each data byte counts as
 * one. Without, it is the offset of a number in the text from lut_file_decode_text(), or LUT_NO_PLACE if the value is
 * computed or comes from a macro at `line`. */
typedef struct {
    const LutArray *array;
    uint32_t index;
    uint32_t line;
} LutOrigin;

LutArray *lut_array_new(const char *name, uint32_t line);
void lut_array_free(LutArray *array);
/* Each creates the list if need be, and takes the reference to `data`. */
void lut_array_add_sent(LutArray *array, uint8_t command, GBytes *data, uint32_t line);
void lut_array_add_property(LutArray *array, const char *name, GBytes *data);

/* Puts a list of LutArray in the order of their lines. */
void lut_arrays_sort(GPtrArray *arrays);

/* Both readers take text from lut_file_decode_text() and the file's name, and give an array of LutArray, in the order
 * of the text, that frees its elements. They fail only where the text as a whole cannot be read. */

/* Whether the extension is that of a language that lut_source_read() knows. */
bool lut_source_is_named(const char *label);
/* A program, a bare list of numbers, or a post or diff with code. If `label` is a path, headers beside it are read. */
GPtrArray *lut_source_read(GBytes *text, const char *label, GError **error);

/* Whether the text is a dump, a log or a spreadsheet, and not a program. */
bool lut_pasted_recognise(GBytes *text, const char *label);
GPtrArray *lut_pasted_read(GBytes *text, const char *label, GError **error);
