#include "tables.h"

#include "project/templates.h"

void set_cell(LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group, uint32_t index, uint32_t value)
{
    g_autoptr(GError) error = NULL;
    if (waveform->chip->cells[cell].width > 0)
        assert_ok(lut_waveform_set_cell(waveform, cell, row, group, index, value, &error), error);
}

static void set_phase(LutWaveform *waveform, uint32_t row, uint32_t at, uint32_t frames, uint32_t level)
{
    const uint32_t group = at / waveform->chip->phase_count, phase = at % waveform->chip->phase_count;
    set_cell(waveform, LUT_CELL_FRAMES, row, group, phase, frames);
    set_cell(waveform, LUT_CELL_LEVEL, row, group, phase, level);
    set_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, phase / 2, 1);
    set_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0, 1);
    set_cell(waveform, LUT_CELL_RATE, row, group, 0, 2);
}

static LutProject *empty_table(LutChip *chip)
{
    LutProject *project = lut_project_new(chip);
    cr_assert_not_null(lut_project_add_waveform(project, "test", 0, NULL));
    return project;
}

LutProject *table_of(const char *chip, LutRows rows, const Phase *phases, size_t count)
{
    static const char codes[] = "0+-3";
    LutProject *project = empty_table(test_chip(chip));
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    waveform->rows = rows;
    for (uint32_t at = 0; at < count; at++)
        for (uint32_t row = 0; phases[at].levels[row] != '\0'; row++)
            set_phase(waveform, row, at, phases[at].frames, (uint32_t)(strchr(codes, phases[at].levels[row]) - codes));
    return project;
}

char *row_text(const LutWaveform *waveform, uint32_t row)
{
    GString *text = g_string_new(NULL);
    LutStep step, next;
    for (uint64_t frame = 0; lut_waveform_step_at_frame(waveform, row, frame, &step);) {
        while (lut_waveform_step_at_frame(waveform, row, frame, &next) && next.level == step.level)
            frame += next.frames;
        g_string_append_printf(text, "%s%c%" G_GUINT64_FORMAT, text->len > 0 ? " " : "", "o+-^"[step.level],
                               frame - step.first_frame);
    }
    return g_string_free(text, FALSE);
}

void assert_row(const LutWaveform *waveform, uint32_t row, const char *expected)
{
    g_autofree char *text = row_text(waveform, row);
    cr_assert_str_eq(text, expected, "%s, row %u: \"%s\", not \"%s\"", waveform->chip->id, row, text, expected);
}

bool has_finding(const LutWaveform *waveform, const char *rule)
{
    g_autoptr(LutProject) alone = lut_project_new(waveform->project->chip);
    alone->panel = waveform->project->panel;
    memset(alone->panel.items, 0, sizeof alone->panel.items);
    lut_project_add_copy(alone, waveform, NULL)->range = lut_range_all(waveform->chip);
    g_autoptr(GPtrArray) findings = lut_project_check(alone);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        if (rule != NULL ? strcmp(finding->rule, rule) == 0 : finding->severity == LUT_SEVERITY_ERROR)
            return true;
    }
    return false;
}

void assert_no_new_findings(const LutWaveform *before, const LutWaveform *after, const char *what)
{
    cr_assert(has_finding(before, NULL) || !has_finding(after, NULL), "%s: a new error", what);
    for (const char *const *rule = LUT_KEYS("dc-balance", "unequal-rows", "undocumented-code"); *rule != NULL; rule++)
        cr_assert(!has_finding(after, *rule) || has_finding(before, *rule), "%s: new %s", what, *rule);
    if (memcmp(before->setting, after->setting, sizeof after->setting) != 0)
        cr_assert_not(has_finding(after, "early-end"), "%s: may end early", what);
    for (const LutField *field = after->chip->fields; field < after->chip->fields + after->chip->field_count; field++)
        cr_assert_eq(lut_waveform_get_code(after, field), lut_waveform_get_code(before, field), "%s", what);
}

void visit_samples(Visit visit)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_auto(GStrv) names = lut_template_names(test_chip(*id));
        for (char **name = names; *name != NULL; name++) {
            g_autoptr(LutProject) project = lut_template_open(test_chip(*id), *name, NULL);
            for (uint32_t i = 0; i < project->waveforms->len; i++) {
                g_autofree char *what = g_strdup_printf("%s %s, waveform %u", *id, *name, i);
                visit(lut_project_get_waveform(project, i), what);
            }
        }
    }
}

static uint32_t between(GRand *random, uint32_t low, uint32_t high)
{
    return (uint32_t)g_rand_int_range(random, (gint32)low, (gint32)high + 1);
}

/* Rows with their own timing get the same in two tables of three. One table of four drives VCOM. */
static void fill_row(LutWaveform *waveform, uint32_t row, uint32_t seed)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(GRand) timing = g_rand_new_with_seed(seed % 3 == 0 ? seed + 1000 * row : seed);
    g_autoptr(GRand) levels = g_rand_new_with_seed(seed * 8 + row);
    const uint32_t groups = 1 + seed % (chip->group_count / 2);
    const uint32_t top = chip->rows[row].is_vcom ? (seed % 4 == 0) * 2U : 2U + chip->source_levels[3].allowed;
    for (uint32_t at = 0; at < groups * chip->phase_count; at++)
        set_phase(waveform, row, at, between(timing, 1, 15), between(levels, 0, top));
    for (uint32_t group = 0; group < groups; group++) {
        set_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0, between(timing, 1, 5));
        set_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, 0, between(timing, 1, 2));
        set_cell(waveform, LUT_CELL_RATE, row, group, 0, seed % 5 == 0 ? between(timing, 1, 4) : 2);
    }
}

static void visit_random_tables_of(LutChip *chip, Visit visit, uint32_t seeds)
{
    for (uint32_t seed = 0; seed < seeds; seed++) {
        g_autoptr(LutProject) project = empty_table(chip);
        LutWaveform *waveform = lut_project_get_waveform(project, 0);
        if (chip->meanings[seed % LUT_ROWS_COUNT])
            waveform->rows = (LutRows)(seed % LUT_ROWS_COUNT);
        if (seed % 7 == 0 && lut_chip_field(chip, "vsl") != NULL)
            cr_assert(lut_waveform_set_value(waveform, "vsl", -11, NULL));
        for (uint32_t row = 0; row < chip->row_count; row++)
            fill_row(waveform, row, seed);
        g_autofree char *what = g_strdup_printf("%s, seed %u", chip->id, seed);
        visit(waveform, what);
    }
}

void visit_random_tables(Visit visit, uint32_t seeds)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        visit_random_tables_of(test_chip(*id), visit, seeds);
    g_autoptr(LutChip) described = lut_chip_load(test_source_path("tests/fixtures/made-up-chip.json"), NULL);
    visit_random_tables_of(described, visit, seeds);
}

void visit_real_tables(Visit visit)
{
    for (const TestTable *table = test_corpus(); table->id != NULL; table++) {
        if (table->malformed || g_str_has_prefix(table->layout, "foreign"))
            continue;
        g_autoptr(LutProject) project =
            test_project(table->layout, g_bytes_get_data(table->bytes, NULL), g_bytes_get_size(table->bytes));
        visit(lut_project_get_waveform(project, 0), table->id);
    }
}

LutProject *longest_table(const char *chip_id, uint32_t groups_left)
{
    LutChip *chip = test_chip(chip_id);
    LutProject *project = empty_table(chip);
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    for (uint32_t row = 0; row < chip->row_count; row++) {
        for (uint32_t at = 0; at < (chip->group_count - groups_left) * chip->phase_count; at++) {
            const uint32_t group = at / chip->phase_count, pair = at % chip->phase_count / 2;
            set_phase(waveform, row, at, lut_cell_max(chip, LUT_CELL_FRAMES), chip->rows[row].is_vcom ? 0 : at % 2);
            set_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, pair, lut_cell_max(chip, LUT_CELL_PAIR_RUNS));
            set_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0, lut_cell_max(chip, LUT_CELL_GROUP_RUNS));
        }
    }
    return project;
}
