#include "import/update/update.h"

#include "base/file.h"
#include "import/import.h"
#include "import/judge/judge.h"
#include "import/update/rewrite.h"

/* A waveform as the file has it. */
typedef struct {
    LutTable *table;
    LutProject *project;
    const LutWaveform *waveform;
} Original;

static void clear_original(Original *original)
{
    g_clear_pointer(&original->project, lut_project_free);
    g_clear_pointer(&original->table, lut_table_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Original, clear_original)

/* The second "lut" of a file is imported as "lut 2". A file's only table needs no name. */
static bool may_be_source(const LutTables *found, const LutCandidate *candidate, const LutWaveform *waveform)
{
    const char *rest = candidate->name != NULL && g_str_has_prefix(waveform->name, candidate->name)
                           ? waveform->name + strlen(candidate->name)
                           : "?";
    return *rest == '\0' || (*rest == ' ' && rest[1 + strspn(rest + 1, "0123456789")] == '\0') ||
           (found->candidates->len == 1 && waveform->project->waveforms->len == 1 &&
            candidate == found->candidates->pdata[0]);
}

static uint32_t count_differences(const LutWaveform *one, const LutWaveform *other)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < one->chip->setting_size; i++)
        count += one->setting[i] != other->setting[i];
    return count;
}

static bool read_candidate(const LutTables *found, const LutCandidate *candidate, const LutWaveform *waveform,
                           Original *original)
{
    LutChip *layout = lut_chip_find_layout(found->chip, waveform->chip->id);
    guint index = 0;
    if (!g_ptr_array_find(found->chips, layout, &index) || (candidate->chips >> index & 1) == 0)
        return false;
    original->table = lut_tables_take_as(found, candidate, layout, NULL, NULL);
    if (original->table != NULL && original->table->kind != LUT_TABLE_IMAGE)
        original->project = lut_import_project(layout, original->table, &(LutImportOptions){0}, NULL, NULL);
    original->waveform = original->project != NULL ? lut_project_get_waveform(original->project, 0) : NULL;
    return original->waveform != NULL;
}

/* Of namesakes, the one that is nearest in its bytes, if one is. */
static bool read_original(const LutTables *found, const LutWaveform *waveform, Original *original, GError **error)
{
    const GPtrArray *all = lut_tables_list_all(found);
    uint32_t least = UINT32_MAX;
    bool is_tied = false;
    for (guint i = 0; i < all->len; i++) {
        g_auto(Original) one = {0};
        if (!may_be_source(found, all->pdata[i], waveform) || !read_candidate(found, all->pdata[i], waveform, &one))
            continue;
        const uint32_t differences = count_differences(waveform, one.waveform);
        is_tied = differences == least ? differences > 0 : is_tied && differences > least;
        if (differences < least) {
            clear_original(original);
            *original = one;
            one = (Original){0};
            least = differences;
        }
    }
    if (original->waveform != NULL && !is_tied)
        return true;
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_WAVEFORM, NULL,
               "%s: it has %s for the %s called \"%s\". A waveform is written to the table of its name.",
               lut_file_label(found->path), is_tied ? "several tables" : "no table", waveform->chip->label,
               waveform->name);
    return false;
}

static void add_edit(GArray *edits, LutOrigin origin, uint8_t old, uint8_t value)
{
    const LutEdit edit = {origin, old, value};
    g_array_append_val(edits, edit);
}

static void edit_table(const Original *original, const LutWaveform *waveform, GArray *edits)
{
    const LutChip *chip = waveform->chip;
    const LutTable *table = original->table;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    const bool is_setting = table->kind == LUT_TABLE_SETTING;
    const uint32_t offset = is_setting ? 0 : chip->lut_offset;
    for (size_t i = 0; i < MIN(length, is_setting ? chip->setting_size : chip->lut_size); i++) {
        /* Where a register replaces the table's byte, it is the register that is changed. */
        const bool stands = data[i] == original->waveform->setting[offset + i];
        add_edit(edits, lut_table_origin(table, i), data[i], stands ? waveform->setting[offset + i] : data[i]);
    }
}

static void edit_register(const Original *original, const LutWaveform *waveform, const LutRegister *reg, GArray *edits)
{
    const LutSent *sent = lut_replay_last(original->table->registers, reg->command);
    if (sent == NULL || sent->data == NULL || sent->origins == NULL)
        return;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(sent->data, &length);
    const LutOrigin *origins = g_bytes_get_data(sent->origins, NULL);
    uint8_t was[LUT_MAX_SETTING] = {0}, is[LUT_MAX_SETTING] = {0};
    lut_waveform_get_register(original->waveform, reg, was);
    /* The panel has one value where a driver may have one for each table, so only the first table's is written. */
    LutWaveform edited = *waveform;
    if (waveform != lut_project_get_waveform(waveform->project, 0))
        edited.project = original->project;
    lut_waveform_get_register(&edited, reg, is);
    for (size_t i = 0; i < MIN(length, reg->length); i++)
        add_edit(edits, origins[i], data[i], data[i] ^ was[i] ^ is[i]);
}

/* What of the waveform the file would still not give. */
static bool check_written(const Original *written, const LutWaveform *waveform, const char *path, GError **error)
{
    const LutChip *chip = waveform->chip;
    const bool is_first = waveform == lut_project_get_waveform(waveform->project, 0);
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        const bool is_sent = !lut_waveform_is_assumed(written->waveform, field);
        if (!lut_waveform_is_assumed(waveform, field) && is_sent && (is_first || field->scope == LUT_SCOPE_SETTING) &&
            lut_waveform_get_code(waveform, field) != lut_waveform_get_code(written->waveform, field))
            return lut_fail(error, LUT_ERROR_INVALID, "%s:%u: the file has no number of its own for the %s of \"%s\"",
                            lut_file_label(path), written->table->line, field->label, waveform->name);
    }
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
        if (reg->is_table &&
            memcmp(waveform->setting + reg->offset, written->waveform->setting + reg->offset, reg->length) != 0)
            return lut_fail(
                error, LUT_ERROR_INVALID,
                "%s:%u: the file's table for %02Xh is shorter than the chip's, and has no room for all of \"%s\"",
                lut_file_label(path), written->table->line, reg->command, waveform->name);
    return true;
}

static void note_unsent(const Original *written, const LutWaveform *waveform, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (!lut_waveform_is_assumed(waveform, field) && lut_waveform_is_assumed(written->waveform, field))
            lut_notes_add(notes, "warning: the file does not send the %s of \"%s\"", field->label, waveform->name);
}

/* With `edits`, gathers them; without, checks that the file needs none. */
static bool compare(const LutProject *project, const LutWaveform *only, const LutTables *found, GArray *edits,
                    GPtrArray *notes, GError **error)
{
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        const LutChip *chip = waveform->chip;
        g_auto(Original) original = {0};
        if (only != NULL && waveform != only)
            continue;
        if (!read_original(found, waveform, &original, error) ||
            (edits == NULL && !check_written(&original, waveform, found->path, error)))
            return false;
        if (edits == NULL) {
            note_unsent(&original, waveform, notes);
            continue;
        }
        edit_table(&original, waveform, edits);
        for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
            if (!reg->is_table)
                edit_register(&original, waveform, reg, edits);
    }
    return true;
}

static uint32_t count_changes(const GArray *edits)
{
    uint32_t count = 0;
    for (guint i = 0; i < edits->len; i++) {
        const LutEdit *edit = &g_array_index(edits, LutEdit, i);
        bool is_new = edit->old != edit->value;
        for (const LutEdit *earlier = edit - i; is_new && earlier < edit; earlier++)
            is_new = earlier->old == earlier->value || earlier->origin.array != edit->origin.array ||
                     earlier->origin.index != edit->origin.index;
        count += is_new;
    }
    return count;
}

GBytes *lut_update_driver(const LutProject *project, const LutWaveform *only, GBytes *file, const char *path,
                          uint32_t *changes, GPtrArray *notes, GError **error)
{
    g_autoptr(LutTables) found = lut_tables_find(file, path, project->chip->base, false, error);
    g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(LutEdit));
    if (found == NULL || !compare(project, only, found, edits, notes, error))
        return NULL;
    *changes = count_changes(edits);
    g_autoptr(GBytes) result = *changes == 0 ? g_bytes_ref(file)
                                             : lut_text_rewrite(file, lut_file_label(path),
                                                                &g_array_index(edits, LutEdit, 0), edits->len, error);
    g_autoptr(LutTables) written =
        result != NULL ? lut_tables_find(result, path, project->chip->base, false, error) : NULL;
    return written != NULL && compare(project, only, written, NULL, notes, error) ? g_steal_pointer(&result) : NULL;
}
