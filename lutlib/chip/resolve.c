/* Makes a description whole: with what it extends, and in one of its layouts. */
#include "chip/read.h"

static void merge(json_object *target, json_object *patch, bool keeps_nulls);

/* A layout is itself a patch, so the nulls within it are for later. */
static void merge_layouts(json_object *target, json_object *patch)
{
    json_object_object_foreach(patch, name, layout)
    {
        json_object *old = json_object_object_get(target, name);
        if (layout == NULL)
            json_object_object_del(target, name);
        else if (old != NULL && json_object_is_type(layout, json_type_object))
            merge(old, layout, true);
        else
            lut_json_add(target, name, json_object_get(layout));
    }
}

/* RFC 7386: objects merge, null deletes, and anything else replaces. */
static void merge(json_object *target, json_object *patch, bool keeps_nulls)
{
    json_object_object_foreach(patch, key, value)
    {
        json_object *old = json_object_object_get(target, key);
        if (value == NULL && !keeps_nulls) {
            json_object_object_del(target, key);
        } else if (!json_object_is_type(value, json_type_object)) {
            json_object_object_add(target, key, json_object_get(value));
        } else {
            old = json_object_is_type(old, json_type_object) ? old : lut_json_add_object(target, key);
            if (strcmp(key, "layouts") == 0)
                merge_layouts(old, value);
            else
                merge(old, value, keeps_nulls);
        }
    }
}

static json_object *copy(json_object *source)
{
    json_object *result = NULL;
    json_object_deep_copy(source, &result, NULL);
    return result;
}

json_object *lut_description_in_layout(json_object *description, const char *name)
{
    json_object *patch = json_object_object_get(json_object_object_get(description, "layouts"), name);
    if (!json_object_is_type(patch, json_type_object))
        return NULL;
    json_object *result = copy(description);
    merge(result, patch, false);
    json_object_object_del(result, "layouts");
    const char *id = json_object_get_string(json_object_object_get(description, "id"));
    g_autofree char *own_id = g_strconcat(id, "-", name, NULL);
    lut_json_add_string(result, "id", own_id);
    return result;
}

static json_object *member_of(json_object *description, const char *object, const char *key)
{
    return json_object_object_get(json_object_object_get(description, object), key);
}

/* A link that has no steps takes them, and whatever else it lacks, from the chip whose sequences it names: in the
 * layout that has its own length of LUT. */
static void complete_link(json_object *description)
{
    json_object *link = json_object_object_get(description, "link");
    const char *name = json_object_get_string(member_of(description, "link", "sequences"));
    g_autoptr(LutChip) known =
        name != NULL && !member_of(description, "link", "steps") ? lut_chip_find(name, NULL) : NULL;
    if (known == NULL)
        return;
    const LutChip *layout = known;
    for (uint32_t i = known->base->layout_count; i-- > 0;)
        if (lut_chip_layout(known, i)->lut_size == json_object_get_uint64(member_of(description, "lut", "size")))
            layout = lut_chip_layout(known, i);
    json_object *whole = copy(json_object_object_get(layout->description, "link"));
    merge(whole, link, false);
    lut_json_add(description, "link", whole);
}

static json_object *inherit(const LutJson *root)
{
    const LutJson name = lut_json_member(root, "extends");
    if (name.value == NULL)
        return json_object_new_object();
    g_autoptr(GError) error = NULL;
    json_object *parent = lut_description_of_builtin(lut_json_string(&name, NULL), &error);
    if (parent == NULL) {
        lut_json_fail(&name, "%s", error->message);
        return json_object_new_object();
    }
    json_object_object_del(parent, "aliases");
    json_object_object_del(parent, "same_layout");
    /* A child that does not speak of layouts has one, and may change what the others stand on. */
    if (!lut_json_has(root, "layouts"))
        json_object_object_del(parent, "layouts");
    return parent;
}

json_object *lut_description_resolve(const LutJson *root)
{
    json_object *whole = inherit(root);
    merge(whole, root->value, false);
    json_object_object_del(whole, "extends");
    complete_link(whole);
    return whole;
}
