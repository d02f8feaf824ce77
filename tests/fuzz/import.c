/* Any bytes as a file to import: source code, pasted text or a raw dump, all the way to a project. */
#include "import/import.h"
#include "fuzz.h"
#include "import/tables.h"
#include "import/update/update.h"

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

static void judge(const LutTables *found, const LutCandidate *candidate)
{
    g_autoptr(GString) reason = g_string_new(NULL);
    const LutVerdict verdict = lut_tables_judge(found, candidate, reason);
    g_free(lut_verdict_describe_other(&verdict, found->chip));
}

static void write_back(const LutProject *project, GBytes *bytes, const char *label)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notes = lut_notes_new();
    uint32_t changes = 0;
    g_autoptr(GBytes) updated = lut_update_driver(project, NULL, bytes, label, &changes, notes, &error);
    fuzz_require_outcome(updated, error);
}

/* As `import --all`, then `export --update` before and after an edit. */
static void take_all(const LutTables *found, GBytes *bytes, const char *label)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GPtrArray) tables = lut_tables_take_several(found, found->candidates, notes, &error);
    fuzz_require_outcome(tables, error);
    if (tables == NULL)
        return;
    g_autoptr(LutProject) project = lut_import_several(NULL, tables, NULL, notes, &error);
    fuzz_require_outcome(project, error);
    if (project == NULL || lut_project_count_waveforms(project) == 0)
        return;
    write_back(project, bytes, label);
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    waveform->setting[waveform->chip->lut_offset + g_bytes_get_size(bytes) % waveform->chip->lut_size] ^= 1;
    write_back(project, bytes, label);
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
        judge(found, found->candidates->pdata[i]);
        if (i < MOST_TAKEN)
            take(found, found->candidates->pdata[i]);
    }
    g_autoptr(LutTable) only = lut_tables_choose(found, &(LutTableChoice){0}, &error);
    fuzz_require_outcome(only, error);
    take_all(found, bytes, label);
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
