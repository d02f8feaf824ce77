#include "tables_text.h"

static const char *keep(char *text)
{
    g_autofree char *owned = text;
    return g_intern_string(owned);
}

static const char *expand(const char *hex, const char *before, const char *after)
{
    GString *text = g_string_new(NULL);
    g_auto(GStrv) words = g_strsplit(hex, " ", -1);
    for (char **word = words; *word != NULL; word++) {
        const guint64 count = strlen(*word) > 2 ? g_ascii_strtoull(*word + 3, NULL, 10) : **word != '\0';
        for (guint64 i = 0; i < count; i++)
            g_string_append_printf(text, "%s%.2s%s", before, *word, after);
    }
    return keep(g_strchomp(g_string_free(text, FALSE)));
}

const char *text_list(const char *hex)
{
    return expand(hex, "0x", ", ");
}

const char *text_hex(const char *hex)
{
    return expand(hex, "", " ");
}

const char *text_hex_of(GBytes *bytes)
{
    return keep(lut_hex_format(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), " "));
}

const char *text_array(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *hex = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return keep(g_strdup_printf("const uint8_t %s[] = {%s};\n", name, text_list(hex)));
}

LutTables *text_search_parts(const char *label, const char *chip, const char *const *parts)
{
    char *text = g_strjoinv("", (char **)parts);
    g_autoptr(GBytes) data = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;
    LutTables *found = lut_tables_find(data, label, chip != NULL ? test_chip(chip) : NULL, false, &error);
    assert_ok(found != NULL, error);
    return found;
}

void assert_chooses(const LutTables *found, LutTableChoice choice, const char *hex)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutTable) table = lut_tables_choose(found, &choice, &error);
    assert_ok(table != NULL, error);
    cr_assert_str_eq(text_hex_of(table->bytes), text_hex(hex));
}

const char *text_refusal(const LutTables *found, LutTableChoice choice)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutTable) table = lut_tables_choose(found, &choice, &error);
    cr_assert_null(table, "a table was chosen");
    return g_intern_string(error->message);
}
