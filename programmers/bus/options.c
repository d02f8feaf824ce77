#include "bus/options.h"

#include "base/text.h"

struct ProgOptions {
    const ProgBridge *bridge;
    GHashTable *values;
};

/* `bridge` is NULL if the name is a programmer's. */
static bool refuse_name(const char *bridge, const char *name, const char *const *names, GError **error)
{
    const char *nearest = lut_text_nearest(name, names);
    g_autofree char *shown = lut_text_printable(name);
    g_autofree char *hint = nearest ? g_strdup_printf(" Did you mean \"%s\"?", nearest) : g_strdup("");
    g_autofree char *all = lut_text_alternatives(names);
    if (bridge == NULL)
        return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_CHOOSE_PROGRAMMER,
                              "unknown programmer \"%s\".%s Use %s.", shown, hint, all);
    return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_LIST_PROGRAMMERS, "%s: unknown option \"%s\".%s Use %s.",
                          bridge, shown, hint, all);
}

static const ProgBridge *find_bridge(const char *name, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++) {
        if (g_ascii_strcasecmp(name, (*bridge)->name) == 0)
            return *bridge;
        g_strv_builder_add(builder, (*bridge)->name);
    }
    g_auto(GStrv) names = g_strv_builder_end(builder);
    refuse_name(NULL, name, (const char *const *)names, error);
    return NULL;
}

static char **list_keys(const ProgBridge *bridge)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const ProgOption *option = bridge->options; option->key != NULL; option++)
        g_strv_builder_add(builder, option->key);
    return g_strv_builder_end(builder);
}

static bool add_pair(ProgOptions *options, const char *pair, GError **error)
{
    const char *place = options->bridge->name;
    g_auto(GStrv) keys = list_keys(options->bridge);
    const size_t key_length = strcspn(pair, "=");
    g_autofree char *key = g_strndup(pair, key_length);
    if (!g_strv_contains((const char *const *)keys, key))
        return refuse_name(place, key, (const char *const *)keys, error);
    if (pair[key_length] == '\0' || pair[key_length + 1] == '\0')
        return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_OPTIONS, "%s: %s needs a value, as %s=VALUE",
                              place, key, key);
    if (g_hash_table_contains(options->values, key))
        return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_OPTIONS, "%s: %s is given twice", place, key);
    g_hash_table_insert(options->values, g_steal_pointer(&key), g_strdup(pair + key_length + 1));
    return true;
}

ProgOptions *prog_options_parse(const char *text, GError **error)
{
    const size_t name_length = strcspn(text, ":");
    g_autofree char *name = g_strndup(text, name_length);
    const ProgBridge *bridge = find_bridge(name, error);
    if (bridge == NULL)
        return NULL;

    g_autoptr(ProgOptions) options = g_new0(ProgOptions, 1);
    options->bridge = bridge;
    options->values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_auto(GStrv) pairs = g_strsplit(text[name_length] == ':' ? text + name_length + 1 : "", ",", -1);
    for (char **pair = pairs; *pair != NULL; pair++)
        if (**pair != '\0' && !add_pair(options, *pair, error))
            return NULL;
    return g_steal_pointer(&options);
}

void prog_options_free(ProgOptions *options)
{
    if (options == NULL)
        return;
    g_hash_table_unref(options->values);
    g_free(options);
}

const ProgBridge *prog_options_bridge(const ProgOptions *options)
{
    return options->bridge;
}

const char *prog_options_text(const ProgOptions *options, const char *key)
{
    return g_hash_table_lookup(options->values, key);
}

bool prog_options_refuse(const ProgOptions *options, const char *key, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *value = lut_text_printable(prog_options_text(options, key));
    return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_OPTIONS, "%s: %s=%s: %s", options->bridge->name,
                          key, value, cause);
}

bool prog_options_choice(const ProgOptions *options, const char *key, const char *const *names, uint32_t *value,
                         GError **error)
{
    const char *text = prog_options_text(options, key);
    if (text == NULL)
        return true;
    const int32_t index = lut_text_index(text, names);
    if (index < 0) {
        g_autofree char *all = lut_text_alternatives(names);
        return prog_options_refuse(options, key, error, "expected %s", all);
    }
    *value = (uint32_t)index;
    return true;
}

bool prog_options_uint(const ProgOptions *options, const char *key, uint32_t min, uint32_t max, uint32_t *value,
                       GError **error)
{
    const char *text = prog_options_text(options, key);
    if (text == NULL)
        return true;
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text, 10, min, max, &number, NULL))
        return prog_options_refuse(options, key, error, "expected a whole number from %u to %u", min, max);
    *value = (uint32_t)number;
    return true;
}

bool prog_options_number(const ProgOptions *options, const char *key, double min, double max, double *value,
                         GError **error)
{
    const char *text = prog_options_text(options, key);
    if (text == NULL)
        return true;
    double number = 0;
    if (!lut_number_parse(text, &number) || number < min || number > max)
        return prog_options_refuse(options, key, error, "expected a number from %s to %s", lut_number(min).text,
                                   lut_number(max).text);
    *value = number;
    return true;
}
