/* Runs of bytes found in a text, before anything is known of what they are for. */
#pragma once

#include "base/remedy.h"

typedef struct LutArray LutArray;

/* Where a byte is written. With `array`, `index` is the element; in an array with `script` it counts commands and data
 * alike. Without one it is the offset of a number in the decoded text, or LUT_NO_PLACE for a value that is computed. */
typedef struct {
    const LutArray *array;
    uint32_t index, line;
} LutOrigin;
#define LUT_NO_PLACE UINT32_MAX

/* A command and its data, where the text itself says which bytes are which. */
typedef struct {
    uint8_t command;
    bool is_inherited; /* from another function than the one that sends the table */
    GBytes *data;      /* as far as it is known */
    uint32_t line;
    uint32_t length; /* of all the data */
    GBytes *origins; /* a LutOrigin for each known byte; may be NULL */
    /* Instead of a command: a function hands this array on. If to something that sends commands, `length` is set. */
    const LutArray *played;
} LutSent;

GArray *lut_sent_list_new(void);
/* Gives the copy, which shares the data. */
LutSent *lut_sent_append(GArray *list, const LutSent *sent);
/* For a run of an array's elements. */
GBytes *lut_origins_new(const LutArray *array, uint32_t first, size_t count);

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

struct LutArray {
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
    /* For a row that the code sends outside any whole set: the first command, and how much. The count is 2 if there is
     * another command too. */
    uint8_t sent_to[1];
    uint32_t sent_to_count, sent_length;
};

LutArray *lut_array_new(const char *name, uint32_t line);
void lut_array_free(LutArray *array);
/* Each creates the list if need be, and takes the reference to `data`. */
LutSent *lut_array_add_sent(LutArray *array, uint8_t command, GBytes *data, uint32_t line);
void lut_array_add_property(LutArray *array, const char *name, GBytes *data);

/* Puts a list of LutArray in the order of their lines. */
void lut_arrays_sort(GPtrArray *arrays);

/* Both readers take text from lut_file_decode_text() and the file's name, and give an array of LutArray, in the order
 * of the text, that frees its elements. They fail only where the text as a whole cannot be read. */

/* Whether the extension is that of a language that lut_source_read() knows. */
bool lut_source_is_named(const char *label);
/* A program, a bare list of numbers, or a post or diff with code. If `label` is a path, headers beside it are read. */
GPtrArray *lut_source_read(GBytes *text, const char *label, GError **error);
typedef struct {
    GPtrArray *functions;   /* the caller's, which gets a LutArray with a script for each way through each function */
    bool is_cut_short;      /* by a limit */
    uint32_t width, height; /* from constants of such names, where there is one value for each; else 0 */
} LutFollowed;
/* The same, and follows the functions. */
GPtrArray *lut_source_follow(GBytes *text, const char *label, LutFollowed *followed, GError **error);

/* Whether the text is a dump, a log or a spreadsheet, and not a program. */
bool lut_pasted_recognise(GBytes *text, const char *label);
GPtrArray *lut_pasted_read(GBytes *text, const char *label, GError **error);
