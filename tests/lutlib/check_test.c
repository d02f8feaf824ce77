#include "support/support.h"

#include "check/checker.h"

enum {
    GND,
    VSH,
    VSL,
    THIRD
};

static void set(LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group, uint32_t index, uint32_t value)
{
    g_autoptr(GError) error = NULL;
    assert_ok(lut_waveform_set_cell(waveform, cell, row, group, index, value, &error), error);
}

static void set_value(LutWaveform *waveform, const char *key, double value)
{
    g_autoptr(GError) error = NULL;
    assert_ok(lut_waveform_set_value(waveform, key, value, &error), error);
}

static void set_code(LutWaveform *waveform, const char *key, uint32_t code)
{
    lut_waveform_set_code(waveform, lut_chip_field(waveform->chip, key), code);
}

/* Has the table's nth phase run once, on every row. VCOM stays at DC. */
static void set_phase(LutWaveform *waveform, uint32_t n, uint32_t level, uint32_t frames)
{
    const LutChip *chip = waveform->chip;
    const uint32_t group = n / chip->phase_count;
    const uint32_t phase = n % chip->phase_count;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        set(waveform, LUT_CELL_LEVEL, row, group, phase, chip->rows[row].is_vcom ? GND : level);
        set(waveform, LUT_CELL_FRAMES, row, group, phase, frames);
        if (chip->cells[LUT_CELL_GROUP_RUNS].width > 0)
            set(waveform, LUT_CELL_GROUP_RUNS, row, group, 0, 1);
        if (chip->cells[LUT_CELL_PAIR_RUNS].width > 0)
            set(waveform, LUT_CELL_PAIR_RUNS, row, group, phase / 2, 1);
    }
}

/* Adds a waveform that earns nothing: ten frames each way, and every field set. */
static LutWaveform *add(LutProject *project, const char *name, uint32_t slot)
{
    LutWaveform *waveform = lut_project_add_waveform(project, name, slot, NULL);
    const LutChip *chip = project->chip;
    for (uint32_t i = 0; i < chip->field_count; i++)
        lut_waveform_set_code(waveform, &chip->fields[i], chip->fields[i].initial);
    set_value(waveform, "vcom", -2);
    set_phase(waveform, 0, VSH, 10);
    set_phase(waveform, 1, VSL, 10);
    return waveform;
}

static LutRange degrees(int32_t low, int32_t high)
{
    return (LutRange){low * LUT_DEGREE, high * LUT_DEGREE};
}

static LutProject *new_project(const char *chip)
{
    LutProject *project = lut_project_new(test_chip(chip));
    project->panel.operating = degrees(0, 50);
    return project;
}

/* The rules of all errors and warnings, in order, must be exactly these. */
static void expect_rules(const LutProject *project, const char *expected)
{
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    g_autoptr(GString) rules = g_string_new(NULL);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        cr_assert_geq(lut_text_index(finding->rule, lut_check_rules()), 0);
        if (finding->severity != LUT_SEVERITY_NOTE)
            g_string_append_printf(rules, "%s%s:%s", rules->len > 0 ? " " : "", lut_severity_names[finding->severity],
                                   finding->rule);
    }
    cr_assert_str_eq(rules->str, expected, "%s: got \"%s\", not \"%s\"", project->chip->id, rules->str, expected);
}

static const LutFinding *find(const GPtrArray *findings, const char *rule)
{
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        if (strcmp(finding->rule, rule) == 0)
            return finding;
    }
    return NULL;
}

/* Returns the finding's place, without its message. */
static LutFinding expect_message(const LutProject *project, const char *rule, const char *part)
{
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    const LutFinding *finding = find(findings, rule);
    cr_assert_not_null(finding, "no %s", rule);
    assert_contains(finding->message, part);
    LutFinding place = *finding;
    place.message = NULL;
    return place;
}

Test(check, every_chip_needs_a_waveform_that_runs_and_drives)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutProject) project = new_project(*id);
        expect_rules(project, "error:no-waveform");
        LutWaveform *waveform = add(project, "a", 0);
        expect_rules(project, "");
        set_phase(waveform, 0, GND, 10);
        set_phase(waveform, 1, VSL, 0);
        expect_rules(project, "warning:no-drive");
        set_phase(waveform, 0, VSH, 0);
        expect_rules(project, "error:empty-waveform");
    }
}

Test(check, an_inverted_range_is_an_error_and_an_unused_one_a_warning)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    add(project, "all", 0);
    LutWaveform *odd = add(project, "odd", 1);
    odd->range = degrees(30, 10);
    expect_rules(project, "error:inverted-range");
    odd->range = degrees(0, 0);
    expect_rules(project, "warning:shadowed-range");
    project->panel.operating = degrees(50, 0);
    expect_rules(project, "error:inverted-range warning:shadowed-range");
}

Test(check, a_gap_counts_only_inside_the_operating_temperatures)
{
    g_autoptr(LutProject) project = new_project("ssd1619a");
    add(project, "cold", 0)->range = degrees(0, 20);
    LutWaveform *hot = add(project, "hot", 1);
    hot->range = degrees(20, 50);
    expect_rules(project, "");
    hot->range.low++;
    expect_rules(project, "error:range-gap");
    expect_message(project, "range-gap", "20 to 20.0625 °C");
}

Test(check, display_modes_are_judged_apart)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    LutWaveform *partial = add(project, "partial", 1);
    partial->mode = 2;
    expect_rules(project, "");
    expect_message(project, "no-mode-1", "mode 1");
    add(project, "full", 0);
    expect_rules(project, "");
    partial->range = degrees(10, 60);
    expect_rules(project, "error:range-gap");
    expect_message(project, "range-gap", "0 to 10 °C in display mode 2");
}

Test(check, the_ssd1607_needs_its_fallback_which_others_may_overlap)
{
    g_autoptr(LutProject) project = new_project("ssd1607");
    add(project, "room", 1)->range = degrees(-10, 30);
    expect_rules(project, "error:erased-block");
    add(project, "fallback", 0)->range = degrees(20, 40);
    expect_rules(project, "");
    expect_message(project, "range-stretched", "40 to 50 °C");
}

Test(check, a_uc8253_must_never_pick_an_erased_block)
{
    g_autoptr(LutProject) project = new_project("uc8253");
    add(project, "cold", 0)->range = degrees(0, 20);
    LutWaveform *hot = add(project, "hot", 1);
    hot->range = degrees(20, 60);
    expect_rules(project, "");
    project->unterminated = true;
    expect_message(project, "erased-block", "60 to 127");
    project->unterminated = false;
    memset(hot->setting, 0xFF, project->chip->setting_size);
    expect_rules(project, "error:erased-block");
    expect_message(project, "erased-block", "waveform \"hot\"");
}

/* An erased boundary is FFh, which the chip reads as -1 °C. */
Test(check, a_hole_in_a_uc8253s_slots_is_an_error_if_its_erased_boundary_can_be_reached)
{
    g_autoptr(LutProject) project = new_project("uc8253");
    LutWaveform *cold = add(project, "cold", 0);
    LutWaveform *hot = add(project, "hot", 2);
    cold->range = degrees(0, 20);
    hot->range = degrees(20, 60);
    expect_rules(project, "");
    cold->range = degrees(-20, -10);
    hot->range = degrees(-10, 60);
    expect_rules(project, "error:erased-block");
    expect_message(project, "erased-block", "slot 1 has no waveform, yet the chip would pick it from -10 to -1 °C");
}

Test(check, an_import_without_vcom_is_not_told_a_value_for_it)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    LutWaveform *waveform = lut_project_add_waveform(project, "a", 0, NULL);
    set_phase(waveform, 0, VSH, 1);
    expect_rules(project, "warning:rails-assumed");
    expect_message(project, "rails-assumed", "vsl (-15 V), vcom (no safe default)");
}

Test(check, an_overlap_names_the_waveform_that_wins)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    LutWaveform *first = add(project, "first", 0);
    LutWaveform *second = add(project, "second", 1);
    expect_rules(project, "warning:shadowed-range");
    cr_expect_eq(expect_message(project, "shadowed-range", "never picks it").slot, 0);
    second->range = degrees(20, 50);
    expect_rules(project, "");
    first->range = degrees(0, 25);
    expect_rules(project, "warning:shadowed-range");
    expect_message(project, "shadowed-range", "\"second\" from 20 to 25 °C");
}

Test(check, a_list_of_boundaries_stretches_a_range_over_a_gap)
{
    g_autoptr(LutProject) project = new_project("uc8253-kw");
    add(project, "cold", 0)->range = degrees(0, 10);
    add(project, "hot", 1)->range = degrees(20, 40);
    expect_rules(project, "warning:range-stretched");
    expect_message(project, "range-stretched", "10 to 20 °C, 40 to 50 °C");
}

Test(check, vsh2_may_reach_vsh1_on_the_ssd1680_but_not_pass_it)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    LutWaveform *waveform = add(project, "a", 0);
    set_value(waveform, "vsh2", 15);
    expect_rules(project, "");
    set_value(waveform, "vsh2", 15.2);
    expect_rules(project, "error:rail-limit");
    waveform->assumed = 1U << lut_chip_field(project->chip, "vsh1")->index;
    expect_rules(project, "warning:rails-assumed");
    set_code(waveform, "vsh1", 0x00);
    expect_rules(project, "warning:undocumented-code");
}

Test(check, a_panels_fields_are_judged_once_however_many_waveforms_there_are)
{
    g_autoptr(LutProject) project = new_project("ssd1619a");
    add(project, "a", 0)->range = degrees(0, 20);
    LutWaveform *waveform = add(project, "b", 1);
    waveform->range = degrees(20, 50);
    set_code(waveform, "vcom", 0x36);
    expect_rules(project, "warning:undocumented-code");
    project->panel.assumed = 1U << lut_chip_field(project->chip, "vcom")->index;
    expect_rules(project, "");
    expect_message(project, "rails-assumed", "panel: ");
}

Test(check, balance_allows_one_frame_of_drive_and_no_more)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutProject) project = new_project(*id);
        LutWaveform *waveform = add(project, "a", 0);
        waveform->rows = LUT_ROWS_GREYS;
        if (!project->chip->meanings[LUT_ROWS_GREYS])
            waveform->rows = LUT_ROWS_COLOURS;
        set_phase(waveform, 0, VSH, 11);
        expect_rules(project, "");
        set_phase(waveform, 0, VSH, 12);
        expect_rules(project, "warning:dc-balance");
    }
}

Test(check, opposite_transitions_balance_each_other)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    LutWaveform *waveform = add(project, "a", 0);
    set(waveform, LUT_CELL_RATE, 0, 0, 0, 2);
    set(waveform, LUT_CELL_LEVEL, 1, 0, 0, VSL);
    set(waveform, LUT_CELL_LEVEL, 2, 0, 1, VSH);
    waveform->rows = LUT_ROWS_TRANSITIONS;
    expect_rules(project, "");
    waveform->rows = LUT_ROWS_COLOURS;
    expect_rules(project, "warning:dc-balance");
    /* 20 frames at 50 Hz and 15 V. */
    cr_expect_eq(expect_message(project, "dc-balance", "-6.00 V·s on \"white\"").row, 1);
    cr_expect_float_eq(lut_balance_tolerance(waveform), 0.3, 1e-9);
}

Test(check, an_undocumented_level_or_rate_counts_only_where_it_runs)
{
    static const char few_rates[] = "{\"format\": 1, \"id\": \"few\", \"extends\": \"ssd1680\", \"timing\": "
                                    "{\"group_rates\": {\"codes\": [{\"first\": 0, \"values\": [15, 25, 50]}]}}}";
    g_autoptr(GBytes) description = g_bytes_new_static(few_rates, strlen(few_rates));
    g_autoptr(LutProject) project = new_project("ssd1680");
    lut_chip_unref(project->chip);
    project->chip = lut_chip_parse(description, "few.json", NULL);
    LutWaveform *waveform = add(project, "a", 0);
    set(waveform, LUT_CELL_LEVEL, 4, 3, 2, THIRD);
    set(waveform, LUT_CELL_RATE, 0, 3, 0, 9);
    expect_rules(project, "");
    set(waveform, LUT_CELL_FRAMES, 0, 3, 2, 1);
    set_code(waveform, "vsh2", 0x00);
    expect_rules(project, "warning:undocumented-code");
    expect_message(project, "undocumented-code", "frame rate code 9");
    const LutFinding place = expect_message(project, "undocumented-code", "vsh2 0x00");
    cr_expect(place.row == 4 && place.group == 3 && place.phase == 2);
}

Test(check, uc8253_rows_should_end_together_and_skip_no_pair)
{
    g_autoptr(LutProject) project = new_project("uc8253-kw");
    LutWaveform *waveform = add(project, "a", 0);
    set_phase(waveform, 4, GND, 5);
    expect_rules(project, "warning:early-end");
    const LutFinding place = expect_message(project, "early-end", "group 0, phase C");
    cr_expect(place.row == 0 && place.group == 0 && place.phase == 2);
    set_phase(waveform, 3, GND, 1);
    expect_rules(project, "");
    set(waveform, LUT_CELL_PAIR_RUNS, 2, 0, 1, 0);
    expect_rules(project, "warning:unequal-rows warning:early-end");
    cr_expect_eq(expect_message(project, "unequal-rows", "has 25").row, 2);
}

Test(check, a_name_cannot_put_control_characters_in_a_message)
{
    g_autoptr(LutProject) project = new_project("ssd1680");
    add(project, "a\033[2J", 0);
    add(project, "b\033[2J", 1);
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    cr_assert_null(strchr(find(findings, "shadowed-range")->message, '\033'));
}

static bool fits(const TestTable *table)
{
    return !table->malformed && !g_str_has_prefix(table->layout, "foreign:");
}

static GPtrArray *check_table(const TestTable *table, size_t length)
{
    g_autoptr(LutProject) project = test_project(table->layout, g_bytes_get_data(table->bytes, NULL), length);
    return lut_project_check(project);
}

Test(check, no_real_table_earns_an_error_as_a_lut_or_as_a_setting)
{
    uint32_t count = 0;
    for (const TestTable *table = test_corpus(); table->id != NULL; table++) {
        if (!fits(table))
            continue;
        const LutChip *chip = test_chip(table->layout);
        const size_t lengths[] = {chip->lut_size, chip->setting_size};
        for (size_t i = 0; i < G_N_ELEMENTS(lengths) && lengths[i] <= g_bytes_get_size(table->bytes); i++) {
            g_autoptr(GPtrArray) findings = check_table(table, lengths[i]);
            cr_expect_eq(lut_findings_count(findings, LUT_SEVERITY_ERROR), 0, "%s: %s", table->id,
                         ((const LutFinding *)findings->pdata[0])->message);
            count++;
        }
    }
    cr_assert_gt(count, 0);
}

Test(check, common_vendor_tables_are_balanced)
{
    const char *const ids[] = {"ws-1in54-full",
                               "ws-2in9-full",
                               "ws-2in13-v2-full",
                               "ws-2in13-v2-partial",
                               "ws-2in9-v2-full",
                               "ws-2in13-v3-full",
                               "ws-1in54-v2-full",
                               "ws-2in13-v3-partial",
                               "ws-2in9-v2-gray4",
                               "ws-3in52-gc",
                               NULL};
    uint32_t count = 0;
    for (const TestTable *table = test_corpus(); table->id != NULL; table++) {
        if (lut_text_index(table->id, ids) < 0)
            continue;
        g_autoptr(GPtrArray) findings = check_table(table, test_chip(table->layout)->lut_size);
        const LutFinding *finding = find(findings, "dc-balance");
        cr_expect_null(finding, "%s: %s", table->id, finding != NULL ? finding->message : "");
        count++;
    }
    cr_assert_eq(count, G_N_ELEMENTS(ids) - 1);
}

static void expect_as_if_fresh(LutChecker *checker, const LutProject *project)
{
    g_autoptr(GPtrArray) kept = lut_checker_check(checker, project);
    g_autoptr(GPtrArray) fresh = lut_project_check(project);
    cr_assert_eq(kept->len, fresh->len);
    for (uint32_t i = 0; i < kept->len; i++) {
        const LutFinding *got = kept->pdata[i], *expected = fresh->pdata[i];
        cr_assert_str_eq(got->message, expected->message);
        cr_assert_eq(got->slot, expected->slot);
    }
}

Test(check, a_checker_keeps_no_finding_past_an_edit_that_bears_on_it)
{
    g_autoptr(LutChecker) checker = lut_checker_new();
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutProject) project = new_project(*id);
        expect_as_if_fresh(checker, project);
        LutWaveform *waveform = add(project, "first", 0);
        expect_as_if_fresh(checker, project);
        set_phase(waveform, 0, VSH, 14);
        expect_as_if_fresh(checker, project);
        waveform->name[0] = 'F';
        expect_as_if_fresh(checker, project);
        waveform->assumed = 1;
        expect_as_if_fresh(checker, project);
        project->panel.height /= 2;
        expect_as_if_fresh(checker, project);
        for (uint32_t rows = 0; rows < LUT_ROWS_COUNT; rows++) {
            waveform->rows = project->chip->meanings[rows] ? (LutRows)rows : waveform->rows;
            expect_as_if_fresh(checker, project);
        }
        for (uint32_t i = 0; i < LUT_PANEL_BYTES; i++) {
            project->panel.registers[i] ^= 0x11;
            expect_as_if_fresh(checker, project);
        }
        project->panel.assumed = 0;
        expect_as_if_fresh(checker, project);
        waveform->slot = project->chip->otp.slots > 1;
        expect_as_if_fresh(checker, project);
    }
}
