/* Finds the bytes in a file, and tells what they could be. */
#include "import/import.h"

#include "base/file.h"
#include "base/text.h"
#include "import/hex.h"

const char *const lut_table_kind_names[] = {"nothing", "a LUT", "a setting", "an OTP image", NULL};

static bool is_named_raw(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension != NULL && g_ascii_strcasecmp(extension, ".bin") == 0;
}

LutTable *lut_table_read(const char *path, bool raw, GError **error)
{
    g_autoptr(GBytes) data = lut_file_read(path, error);
    if (data == NULL)
        return NULL;
    g_autoptr(GBytes) text = raw || is_named_raw(path) ? NULL : lut_file_decode_text(data);
    g_autoptr(GBytes) bytes = text != NULL
                                  ? lut_import_parse_hex(g_bytes_get_data(text, NULL), lut_file_label(path), error)
                                  : g_bytes_ref(data);
    if (bytes == NULL)
        return NULL;
    if (g_bytes_get_size(bytes) == 0) {
        lut_fail(error, LUT_ERROR_INVALID, "%s: it is empty", lut_file_label(path));
        return NULL;
    }
    LutTable *table = g_new(LutTable, 1);
    *table = (LutTable){.path = g_strdup(path), .bytes = g_steal_pointer(&bytes), .from_text = text != NULL};
    return table;
}

void lut_table_free(LutTable *table)
{
    if (table == NULL)
        return;
    g_free(table->path);
    g_free(table->name);
    g_bytes_unref(table->bytes);
    g_free(table);
}

GBytes *lut_import_read_bytes(const char *path, bool raw, GError **error)
{
    g_autoptr(LutTable) table = lut_table_read(path, raw, error);
    return table != NULL ? g_bytes_ref(table->bytes) : NULL;
}

LutTableKind lut_table_kind(const LutChip *chip, size_t length)
{
    if (length == chip->lut_size)
        return LUT_TABLE_LUT;
    if (length == chip->setting_size)
        return LUT_TABLE_SETTING;
    return length > 0 && length == chip->otp.size ? LUT_TABLE_IMAGE : LUT_TABLE_MISFIT;
}

/* "ssd1607 or il3829"; empty if there is none. */
static char *chips_that_fit(size_t length, LutTableKind kind)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const char *const *id = lut_chip_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) chip = lut_chip_find(*id, NULL);
        if (chip != NULL && lut_table_kind(chip, length) == kind)
            g_ptr_array_add(ids, (gpointer)*id);
    }
    return lut_text_alternatives((const char *const *)ids->pdata);
}

char *lut_table_describe_fits(size_t length)
{
    GString *text = g_string_new(NULL);
    for (LutTableKind kind = LUT_TABLE_LUT; kind <= LUT_TABLE_IMAGE; kind++) {
        g_autofree char *ids = chips_that_fit(length, kind);
        if (*ids != '\0')
            g_string_append_printf(text, "%s%s of %s", text->len > 0 ? ", or " : "", lut_table_kind_names[kind], ids);
    }
    return g_string_free(text, text->len == 0);
}
