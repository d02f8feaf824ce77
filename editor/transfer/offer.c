#include "transfer/offer.h"

#include "base/text.h"

enum {
    MOST_REMARKS = 3
};

static bool has_choice(const LutTables *found)
{
    for (guint i = 0; i < found->candidates->len; i++)
        if (ed_offer_problem(found, found->candidates->pdata[i]) == NULL)
            return true;
    return false;
}

LutTables *ed_offer_search(GBytes *data, const char *label, LutChip *const *chips, bool raw, GError **error)
{
    for (; *chips != NULL; chips++) {
        g_autoptr(LutTables) found = lut_tables_find(data, label, *chips, raw, error);
        if (found == NULL || has_choice(found))
            return g_steal_pointer(&found);
    }
    return lut_tables_find(data, label, NULL, raw, error);
}

bool ed_offer_is_project(GBytes *data)
{
    size_t length = 0;
    const char *text = g_bytes_get_data(data, &length);
    const char *start = text;
    while (start < text + length && (g_ascii_isspace(*start) || (uint8_t)*start >= 0x80)) /* a byte-order mark */
        start++;
    return start < text + length && *start == '{' && g_strstr_len(text, (gssize)length, "\"waveforms\"") != NULL;
}

const char *ed_offer_problem(const LutTables *found, const LutCandidate *candidate)
{
    const char *problem = NULL;
    bool has_sound_row = false;
    for (guint i = 0; i < candidate->tables->len; i++) {
        const LutTable *table = candidate->tables->pdata[i];
        problem = problem != NULL ? problem : table->problem;
        has_sound_row |= table->problem == NULL;
    }
    /* Another table can be assigned in place of a faulty row. */
    const bool can_be_mended = has_sound_row && candidate->is_set && found->tables->len >= candidate->tables->len;
    return can_be_mended ? NULL : problem;
}

int32_t ed_offer_pick(const LutTables *found, const LutTable *like)
{
    int32_t first = -1;
    for (guint i = 0; i < found->candidates->len; i++) {
        const LutCandidate *candidate = found->candidates->pdata[i];
        const LutTable *table = candidate->tables->pdata[0];
        if (ed_offer_problem(found, candidate) != NULL)
            continue;
        if (like == NULL || (table->line == like->line && g_strcmp0(table->name, like->name) == 0))
            return (int32_t)i;
        first = first < 0 ? (int32_t)i : first;
    }
    return first;
}

bool ed_offer_is_unclear(const LutTables *found, const LutCandidate *candidate)
{
    return found->chip != NULL && candidate->is_set && candidate->chips == 0;
}

static char *summarise(const LutTables *found, const LutCandidate *candidate)
{
    const LutTable *first = candidate->tables->pdata[0];
    const guint rows = candidate->tables->len;
    g_autofree char *chips = lut_tables_describe_chips(found, candidate->chips != 0 ? candidate->chips : first->chips);
    if (!candidate->is_set)
        return g_strdup_printf("%zu bytes, %s of %s", g_bytes_get_size(first->bytes), lut_table_kind_names[first->kind],
                               chips);
    return g_strdup_printf("A set of %u row%s%s%s%s", rows, rows == 1 ? "" : "s", *chips != '\0' ? " for " : "", chips,
                           candidate->chips == 0 ? ", incomplete or unclear" : "");
}

static char *join_remarks(const LutCandidate *candidate)
{
    g_autoptr(GString) text = g_string_new(NULL);
    uint32_t count = 0;
    for (guint i = 0; i < candidate->tables->len && count <= MOST_REMARKS; i++) {
        const LutTable *table = candidate->tables->pdata[i];
        for (guint k = 0; table->remarks != NULL && k < table->remarks->len && count++ < MOST_REMARKS; k++) {
            g_string_append(text, text->len > 0 ? "\n" : "");
            if (candidate->is_set && table->name != NULL)
                g_string_append_printf(text, "%s: ", table->name);
            g_string_append(text, table->remarks->pdata[k]);
        }
    }
    g_string_append(text, count > MOST_REMARKS ? " …" : "");
    return count > 0 ? g_utf8_make_valid(text->str, -1) : NULL;
}

static char *find_warning(const LutTables *found, const LutCandidate *candidate)
{
    const LutTable *faulty = lut_candidate_find_faulty(candidate);
    const LutVerdict verdict = lut_tables_judge(found, candidate, NULL);
    return faulty != NULL ? g_utf8_make_valid(faulty->problem, -1) : lut_verdict_describe_other(&verdict, found->chip);
}

static char *name_likeliest(const LutTables *found, const LutCandidate *candidate)
{
    const LutVerdict verdict = lut_tables_judge(found, candidate, NULL);
    return verdict.layout != NULL ? g_strdup_printf("Likeliest for the %s%s", verdict.layout->label,
                                                    verdict.rivals != 0 ? ", a guess" : "")
                                  : NULL;
}

EdOfferText ed_offer_describe(const LutTables *found, const LutCandidate *candidate)
{
    const LutTable *first = candidate->tables->pdata[0];
    const char *name = candidate->tables->len == 1 ? first->name : candidate->name;
    g_autofree char *whole =
        g_strconcat(name != NULL ? name : "No name", first->scope != NULL ? " in " : NULL, first->scope, NULL);
    const bool is_sound = ed_offer_problem(found, candidate) == NULL;
    return (EdOfferText){
        .name = g_utf8_make_valid(whole, -1),
        .line = first->line > 0 ? g_strdup_printf("line %u", first->line) : g_strdup("raw bytes"),
        .summary = is_sound ? summarise(found, candidate) : g_strdup("Cannot be imported"),
        .verdict = is_sound && found->chip == NULL ? name_likeliest(found, candidate) : NULL,
        .remarks = is_sound ? join_remarks(candidate) : NULL,
        .warning = find_warning(found, candidate),
    };
}

void ed_offer_text_clear(EdOfferText *text)
{
    g_free(text->name);
    g_free(text->line);
    g_free(text->summary);
    g_free(text->verdict);
    g_free(text->remarks);
    g_free(text->warning);
}

/* Leaves `value` alone if nothing was typed. */
static bool read_number(const char *typed, const char *what, double *value, bool *given, GError **error)
{
    g_autofree char *text = g_strstrip(g_strdup(typed != NULL ? typed : ""));
    if (*text == '\0')
        return true;
    *given = true;
    return lut_number_parse(text, value) ||
           lut_fail(error, LUT_ERROR_INVALID, "%s: \"%s\" is not a number such as -1.5", what, text);
}

static bool read_range(const EdImportRequest *request, const LutChip *chip, LutRange *range, bool *given,
                       GError **error)
{
    const LutRange all = lut_range_all(chip);
    double low = (double)all.low / LUT_DEGREE, high = (double)all.high / LUT_DEGREE;
    if (!read_number(request->low, "Range", &low, given, error) ||
        !read_number(request->high, "Range", &high, given, error))
        return false;
    g_autofree char *text = g_strdup_printf("%s:%s", lut_number(low).text, lut_number(high).text);
    if (!*given || lut_range_parse(chip, text, range, error))
        return true;
    g_prefix_error(error, "Range: ");
    return false;
}

static LutProject *import_one(const EdImportRequest *request, const double *vcom, GPtrArray *notes, GError **error)
{
    const LutTable *table = request->tables->pdata[0];
    LutRange range = {0};
    bool has_range = false;
    if (!read_range(request, table->as->layout, &range, &has_range, error))
        return NULL;
    const LutImportOptions options = {.range = has_range ? &range : NULL, .vcom = vcom, .mode = request->mode};
    if (request->into == NULL)
        return lut_import_project(NULL, table, &options, notes, error);
    g_autoptr(LutProject) draft = lut_project_copy(request->into);
    return lut_import_waveform(draft, table, &options, notes, error) != NULL ? g_steal_pointer(&draft) : NULL;
}

static const LutWaveform *find_added(const LutProject *project, const LutProject *before)
{
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        bool is_old = false;
        for (uint32_t k = 0; before != NULL && k < lut_project_count_waveforms(before); k++)
            is_old |= strcmp(lut_project_get_waveform(before, k)->name, waveform->name) == 0;
        if (!is_old)
            return waveform;
    }
    return NULL;
}

LutProject *ed_offer_import(const EdImportRequest *request, const LutWaveform **added, GPtrArray *notes, GError **error)
{
    double volts = 0;
    bool has_vcom = false;
    if (!read_number(request->vcom, "VCOM", &volts, &has_vcom, error))
        return NULL;
    const double *vcom = has_vcom ? &volts : NULL;
    LutProject *project = request->tables->len == 1
                              ? import_one(request, vcom, notes, error)
                              : lut_import_several(request->into, request->tables, vcom, notes, error);
    *added = project != NULL ? find_added(project, request->into) : NULL;
    return project;
}

char *ed_offer_describe_panel(const LutReadingOf *as, const LutProject *project)
{
    const LutPanel *panel = &project->panel;
    /* A driver may round the width up to whole bytes. */
    const bool has_width = (as->width + 7) / 8 == (panel->width + 7) / 8, has_height = as->height == panel->height;
    return g_strdup_printf("%u × %u, %s", panel->width, panel->height,
                           has_width && has_height ? "as the file sets it up"
                           : has_width             ? "of which the height is assumed"
                           : has_height            ? "of which the width is assumed"
                                                   : "assumed: the chip's largest");
}

static const char *word_remedy(LutRemedy remedy)
{
    if (remedy == LUT_REMEDY_CHOOSE_CHIP)
        return "Choose the chip above.";
    if (remedy == LUT_REMEDY_GIVE_VCOM)
        return "Enter yours above, or later in the inspector.";
    if (remedy == LUT_REMEDY_GIVE_MODE)
        return "To keep that mode, for firmware only, choose it above.";
    if (remedy == LUT_REMEDY_READ_RAW)
        return "If the file holds raw bytes, choose “Read as raw bytes”.";
    if (remedy == LUT_REMEDY_INSIST_ON_TABLE)
        return "If it is a table all the same, copy just its numbers and paste them.";
    return NULL;
}

char *ed_offer_word(const char *facts, LutRemedy remedy)
{
    g_autofree char *text = lut_remedy_join(facts, word_remedy(remedy));
    return g_utf8_make_valid(text, -1);
}
