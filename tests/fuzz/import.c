/* Any bytes as a file to import: source code, pasted text or a raw dump, all the way to a project. */
#include "import/import.h"
#include "fuzz.h"
#include "import/tables.h"

enum {
    MOST_TAKEN = 3
};

static void take(const LutTables *found, const LutCandidate *candidate)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutTable) table = lut_tables_take(found, candidate, NULL, &error);
    fuzz_require_outcome(table, error);
    if (table == NULL)
        return;
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(LutProject) project = lut_import_project(found->chip, table, &(LutImportOptions){0}, notes, &error);
    fuzz_require_outcome(project, error);
}

static void search(GBytes *bytes, const char *label, LutChip *chip)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutTables) found = lut_tables_find(bytes, label, chip, false, &error);
    fuzz_require_outcome(found, error);
    if (found == NULL)
        return;
    for (guint i = 0; i < found->candidates->len; i++) {
        g_free(lut_tables_describe_candidate(found, found->candidates->pdata[i]));
        if (chip != NULL && i < MOST_TAKEN)
            take(found, found->candidates->pdata[i]);
    }
    g_autoptr(LutTable) only = lut_tables_choose(found, &(LutTableChoice){0}, &error);
    fuzz_require_outcome(only, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A file's extension picks its reader; without one, its content does. */
    static const char *const labels[] = {"input.c",   "input.py",  "input.rs", "input.go",
                                         "input.dts", "input.csv", "input.inc"};
    const char *const *ids = lut_chip_list_ids();
    g_autoptr(LutChip) chip = lut_chip_find(ids[size % g_strv_length((char **)ids)], NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    search(bytes, "input", chip);
    search(bytes, labels[size % G_N_ELEMENTS(labels)], size % 5 == 0 ? NULL : chip);
    return 0;
}
