/* Strict reading of JSON with messages that name the place, and writing in a layout that diffs well. */
#pragma once

#include <epdlut/epdlut.h>
#include <json.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_object, json_object_put)

/* Takes a BOM, UTF-16 and CRLF. Syntax errors and repeated keys give "LABEL:LINE:COLUMN: cause". The root is an object.
 */
json_object *lut_json_parse(GBytes *data, const char *label, GError **error);

/* A value and the way to it. Nodes live on the stack, and a child must not outlive its parent.
 *
 * The first failure is kept in the root's error and later ones are dropped, so a reader can go on with the fallback
 * values that it is given and test lut_json_ok() where it needs sound ones. */
typedef struct LutJson LutJson;
struct LutJson {
    json_object *value; /* NULL if the key is missing or null */
    const LutJson *parent;
    const char *key; /* NULL for an array's element; the file's label for the root */
    size_t index;
    const char *place; /* if set, stands in messages for the way from the root to here: `waveform "cold", group 2` */
    GError **error;
};

/* `error` must not be NULL. */
LutJson lut_json_root(json_object *value, const char *label, GError **error);
LutJson lut_json_member(const LutJson *object, const char *key);
LutJson lut_json_element(const LutJson *array, size_t index);
bool lut_json_ok(const LutJson *node);
bool lut_json_has(const LutJson *object, const char *key);
/* Fails with "LABEL: PLACE: cause" and returns false. */
bool lut_json_fail(const LutJson *node, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Requires an object with no key outside the NULL-ended list; any keys if the list is NULL. */
bool lut_json_object(const LutJson *node, const char *const *keys);
#define LUT_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})
/* Requires an array of `min` to `max` elements and returns its length; 0 on failure. */
uint32_t lut_json_array(const LutJson *node, uint32_t min, uint32_t max);
/* Requires the root's "format" to be at most `newest`. Call it first, since a newer file may have unknown keys. */
bool lut_json_format(const LutJson *root, uint32_t newest);

/* Each requires the member `key` of `node`, or reads the node itself if `key` is NULL. On failure they give "", `min`,
 * 0, false or NULL. An integer may also be written as a hex string, "0x1F". */
const char *lut_json_string(const LutJson *node, const char *key);
int32_t lut_json_int(const LutJson *node, const char *key, int32_t min, int32_t max);
uint32_t lut_json_uint(const LutJson *node, const char *key, uint32_t min, uint32_t max);
double lut_json_number(const LutJson *node, const char *key, double min, double max);
uint32_t lut_json_choice(const LutJson *node, const char *key, const char *const *names);
GBytes *lut_json_hex(const LutJson *node, const char *key, size_t min_length, size_t max_length);
/* These allow the member to be missing. */
bool lut_json_flag(const LutJson *node, const char *key, bool fallback);
const char *lut_json_string_or(const LutJson *node, const char *key, const char *fallback);
uint32_t lut_json_uint_or(const LutJson *node, const char *key, uint32_t min, uint32_t max, uint32_t fallback);

/* Writing. A NULL key appends to an array. The parent owns what is added. */
json_object *lut_json_add(json_object *parent, const char *key, json_object *value);
json_object *lut_json_add_object(json_object *parent, const char *key);
json_object *lut_json_add_array(json_object *parent, const char *key);
/* Bad UTF-8 is replaced; a NULL text is written as null. */
void lut_json_add_string(json_object *parent, const char *key, const char *text);
void lut_json_add_int(json_object *parent, const char *key, int64_t value);
void lut_json_add_number(json_object *parent, const char *key, double value);
void lut_json_add_bool(json_object *parent, const char *key, bool value);
/* Has a container printed on one line. Arrays of plain values always are. Returns it. */
json_object *lut_json_inline(json_object *container);
/* Indented text that ends in a newline. */
char *lut_json_print(json_object *value);
