/* A driver's functions, followed and judged once in each language. It gets through many more inputs than import.c,
 * which tries every chip on each. */
#include "fuzz.h"

#include "base/text.h"
#include "import/import.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const labels[] = {"d.c", "d.py", "d.rs", "d.go", "d.js"};
    g_autofree char *text = g_malloc0(size + 1);
    memcpy(text, data, size);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, size);
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        g_autoptr(LutTables) found = lut_tables_find(bytes, labels[i], NULL, false, NULL);
        g_autoptr(GPtrArray) notes = lut_notes_new();
        g_autoptr(GPtrArray) tables =
            found != NULL ? lut_tables_take_several(found, lut_tables_list_all(found), notes, NULL) : NULL;
        if (tables != NULL)
            lut_project_free(lut_import_several(NULL, tables, NULL, notes, NULL));
    }
    return 0;
}
