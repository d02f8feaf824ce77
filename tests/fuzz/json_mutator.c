/* Changing bytes mostly breaks JSON's syntax. Changing whole values gets past it, to the readers themselves. */
#include "base/json.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed);

typedef struct {
    json_object *parent, *value;
    const char *key; /* NULL in an array */
    size_t index;
} Place;

static void collect(json_object *parent, GArray *places)
{
    if (json_object_is_type(parent, json_type_array)) {
        for (size_t i = 0; i < json_object_array_length(parent); i++) {
            const Place place = {parent, json_object_array_get_idx(parent, i), NULL, i};
            g_array_append_val(places, place);
            collect(place.value, places);
        }
    } else if (json_object_is_type(parent, json_type_object)) {
        json_object_iter member;
        json_object_object_foreachC(parent, member)
        {
            const Place place = {parent, member.val, member.key, 0};
            g_array_append_val(places, place);
            collect(place.value, places);
        }
    }
}

static Place pick(const GArray *places, GRand *random)
{
    return g_array_index(places, Place, g_rand_int(random) % places->len);
}

static json_object *another_value(json_object *old, const GArray *places, GRand *random)
{
    static const int32_t edges[] = {0, 1, 2, 3, 4, 7, 8, 9, 16, 32, 127, 128, 255, 256, 2047, 4096, 65535, -1, -128};
    if (json_object_is_type(old, json_type_int) || json_object_is_type(old, json_type_double))
        return json_object_new_int64(g_rand_boolean(random)
                                         ? edges[g_rand_int(random) % G_N_ELEMENTS(edges)]
                                         : (int64_t)json_object_get_int(old) + g_rand_int_range(random, -2, 3));
    if (json_object_is_type(old, json_type_boolean))
        return json_object_new_boolean(!json_object_get_boolean(old));
    json_object *model = NULL, *copy = NULL;
    for (uint32_t tries = 0; tries < 8 && json_object_get_type(model) != json_object_get_type(old); tries++)
        model = pick(places, random).value;
    if (model != NULL)
        json_object_deep_copy(model, &copy, NULL);
    return copy;
}

static void change(const GArray *places, GRand *random)
{
    const Place place = pick(places, random);
    const bool remove = g_rand_int_range(random, 0, 6) == 0;
    if (remove && place.key != NULL)
        json_object_object_del(place.parent, place.key);
    else if (remove)
        json_object_array_del_idx(place.parent, place.index, 1);
    else if (place.key != NULL)
        json_object_object_add(place.parent, place.key, another_value(place.value, places, random));
    else
        json_object_array_put_idx(place.parent, place.index, another_value(place.value, places, random));
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(json_object) root = g_rand_int_range(random, 0, 4) > 0 ? json_tokener_parse(text) : NULL;
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(Place));
    collect(root, places);
    if (places->len == 0)
        return LLVMFuzzerMutate(data, size, max_size);
    change(places, random);
    size_t length = 0;
    const char *changed = json_object_to_json_string_length(root, JSON_C_TO_STRING_PLAIN, &length);
    memcpy(data, changed, MIN(length, max_size));
    return MIN(length, max_size);
}
