/* What a conversion keeps, changes and refuses, one case at a time. */
#include "support/support.h"

#include "design/convert.h"
#include "design/draft.h"
#include "model/timing.h"

static LutProject *project;
static LutConversion *result;

static void tear_down(void)
{
    lut_project_free(project);
    lut_conversion_free(result);
}

TestSuite(convert, .fini = tear_down);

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

/* On an SSD1680 at 50 Hz: 10 frames away from each colour, then 10 towards it. */
static LutWaveform *add(const char *name, double low, double high)
{
    if (project == NULL)
        project = lut_project_new(test_chip("ssd1680"));
    LutWaveform *waveform = lut_project_add_waveform(project, name, LUT_ANY_SLOT, NULL);
    waveform->range = (LutRange){(int32_t)(low * LUT_DEGREE), (int32_t)(high * LUT_DEGREE)};
    set(waveform, LUT_CELL_RATE, 0, 0, 0, 2);
    for (uint32_t phase = 0; phase < 2; phase++) {
        set(waveform, LUT_CELL_FRAMES, 0, 0, phase, 10);
        set(waveform, LUT_CELL_LEVEL, 0, 0, phase, 2 - phase);
        set(waveform, LUT_CELL_LEVEL, 1, 0, phase, 1 + phase);
    }
    return waveform;
}

static LutWaveform *convert(const char *chip, bool lossy)
{
    g_autoptr(GError) error = NULL;
    lut_conversion_free(result);
    result = lut_convert(project, test_chip(chip), lossy, &error);
    assert_ok(result != NULL, error);
    return lut_project_get_waveform(result->project, 0);
}

static void assert_refused(const char *chip, const char *reason)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(lut_convert(project, test_chip(chip), false, &error));
    assert_contains(error->message, reason);
}

static void assert_reported(const char *topic, bool is_loss, const char *part)
{
    g_autoptr(GString) all = g_string_new(NULL);
    for (guint i = 0; i < result->changes->len; i++) {
        const LutChange *change = result->changes->pdata[i];
        if (strcmp(change->topic, topic) == 0 && change->is_loss == is_loss)
            g_string_append_printf(all, "%s\n", change->message);
    }
    assert_contains(all->str, part);
}

static void assert_value(const LutWaveform *waveform, const char *key, double value, bool assumed)
{
    const LutField *field = lut_chip_field(waveform->chip, key);
    cr_assert_float_eq(lut_waveform_get_field(waveform, field, NULL), value, 1e-9, "%s", key);
    cr_assert_eq(lut_waveform_is_assumed(waveform, field), assumed, "%s", key);
}

Test(convert, rails_go_to_the_nearest_code_and_assumed_ones_stay_assumed)
{
    LutWaveform *source = add("a", 0, 40);
    set_value(source, "vsh1", 17);
    set_value(source, "vgh", 19);
    set_value(source, "vcom", -1.5);
    const LutWaveform *to = convert("uc8253", false);
    assert_value(to, "vsh", 15, false);
    assert_value(to, "vsl", -15, true);
    assert_value(to, "vgh", 19, false);
    assert_value(to, "vcom", -1.5, false);
    assert_value(to, "frame_rate", 50, false);
    assert_reported("rail", false, "VSH1 17 V becomes VSH 15 V");
}

Test(convert, one_rail_for_both_signs_takes_their_mean)
{
    LutWaveform *source = add("a", 0, 40);
    set_value(source, "vsh1", 15);
    set_value(source, "vsl", -13);
    assert_value(convert("ssd1607", false), "vsh", 14, false);
    assert_reported("rail", false, "one rail serves both signs");
}

Test(convert, a_rail_that_the_source_lacks_does_not_hold_back_the_others)
{
    project = lut_project_new(test_chip("ssd1607"));
    set_value(lut_project_add_waveform(project, "a", 0, NULL), "vsh", 14);
    const LutWaveform *to = convert("ssd1619a", false);
    uint8_t data[3];
    cr_assert(lut_waveform_get_register(to, lut_chip_register(to->chip, 0x04), data));
    cr_assert_arr_eq(data, ((uint8_t[]){0x3C, 0xA8, 0x2E}), sizeof data);
}

Test(convert, an_undocumented_code_is_kept_on_the_same_scale_and_else_becomes_an_assumption)
{
    const LutField *vcom = lut_chip_field(test_chip("ssd1680"), "vcom");
    lut_waveform_set_code(add("a", 0, 40), vcom, 0x37);
    const LutWaveform *to = convert("ssd1619a", false);
    cr_assert_eq(lut_waveform_get_code(to, lut_chip_field(to->chip, "vcom")), 0x37);
    assert_value(convert("uc8253", false), "vcom", -1.4, true);
    assert_reported("rail", false, "0x37 (undocumented)");
}

Test(convert, a_limit_of_the_target_is_respected)
{
    project = lut_project_new(test_chip("uc8253"));
    LutWaveform *source = lut_project_add_waveform(project, "a", 0, NULL);
    set_value(source, "vsh", 10);
    set_value(source, "vdhr", 12);
    assert_value(convert("ssd1680", false), "vsh2", 10, false);
    assert_reported("rail", false, "VSH1 must not be below VSH2");
}

Test(convert, a_panel_wide_field_follows_the_waveform_for_room_temperature)
{
    set_value(add("cold", 0, 10), "vcom", -2);
    set_value(add("room", 10, 40), "vcom", -1);
    assert_value(convert("ssd1619a", false), "vcom", -1, false);
    assert_reported("rail", false, "VCOM -2 V becomes VCOM -1 V; one value serves all waveforms");
}

Test(convert, a_frame_rate_without_a_code_is_reported_with_the_new_duration)
{
    set(add("a", 0, 40), LUT_CELL_RATE, 0, 0, 0, 7);
    assert_value(convert("uc8253", false), "frame_rate", 180, false);
    assert_reported("timing", false, "114.3 ms at 175 Hz (estimated) becomes 111.1 ms at 180 Hz, 2.8% shorter");
}

Test(convert, mixed_frame_rates_are_a_loss_that_keeps_the_duration)
{
    LutWaveform *source = add("a", 0, 40);
    set(source, LUT_CELL_FRAMES, 0, 1, 0, 7);
    set(source, LUT_CELL_RATE, 0, 1, 0, 4);
    assert_refused("uc8253", "50 to 100 Hz");
    cr_assert_float_eq(lut_waveform_get_seconds(convert("uc8253", true)), 0.47, 1e-9);
}

Test(convert, what_the_target_lacks_is_refused_with_every_reason)
{
    LutWaveform *source = add("a", 0, 40);
    set(source, LUT_CELL_LEVEL, 0, 0, 0, 3);
    set(source, LUT_CELL_LEVEL, 2, 0, 0, 3);
    set(source, LUT_CELL_LEVEL, 4, 0, 1, 1);
    set(source, LUT_CELL_GATES_ON, 0, 0, 0, 1);
    add("fast", 0, 40)->mode = 2;
    assert_refused("ssd1607", "\"black\" uses VSH2");
    assert_refused("ssd1607", "\"red\" has a drive of its own");
    assert_refused("ssd1607", "has no VCOM row");
    assert_refused("ssd1607", "all gates on");
    assert_refused("ssd1607", "\"fast\": it is for display mode 2");
}

Test(convert, a_floating_vcom_is_not_taken_for_a_rail)
{
    project = lut_project_new(test_chip("uc8253"));
    LutWaveform *source = lut_project_add_waveform(project, "a", 0, NULL);
    set(source, LUT_CELL_GROUP_RUNS, 0, 0, 0, 1);
    set(source, LUT_CELL_PAIR_RUNS, 0, 0, 0, 1);
    set(source, LUT_CELL_FRAMES, 0, 0, 0, 5);
    set(source, LUT_CELL_LEVEL, 0, 0, 0, 3);
    assert_refused("ssd1680", "floats");
    cr_assert_eq(lut_waveform_timing(convert("uc8253-kw", false)).rows[0].frames_by_level[3], 5);
}

Test(convert, a_table_that_is_too_long_keeps_its_balance_and_final_push_when_shortened)
{
    LutWaveform *source = add("a", 0, 40);
    set(source, LUT_CELL_GROUP_RUNS, 0, 0, 0, 30);
    assert_refused("ssd1607", "needs 60 phases of up to 15 frames for its 600 frames; the SSD1607 has 20");
    const LutWaveform *to = convert("ssd1607", true);
    assert_reported("table", true, "Repeats that add no net drive");
    const LutTiming timing = lut_waveform_timing(to);
    for (uint32_t row = 0; row < 4; row++) {
        LutStep last;
        cr_assert(lut_waveform_step_at_frame(to, row, timing.frames - 1, &last));
        cr_assert(last.frames == 10 && last.level == 1 + row % 2);
        cr_assert_float_eq(timing.rows[row].net_volt_seconds, 0, 1e-9);
    }
}

Test(convert, a_waveform_on_both_sides_of_another_gets_two_boundaries)
{
    add("wide", -10, 60);
    add("narrow", 10.5, 20);
    convert("uc8253", false);
    cr_assert_eq(lut_project_count_waveforms(result->project), 3);
    cr_assert_str_eq(lut_project_select(result->project, 10, 1)->name, "wide");
    cr_assert_str_eq(lut_project_select(result->project, 11, 1)->name, "narrow");
    cr_assert_str_eq(lut_project_select(result->project, 21, 1)->name, "wide 2");
}

Test(convert, too_many_waveforms_lose_those_outside_the_operating_temperatures)
{
    for (int32_t i = 0; i < 8; i++)
        add((char[]){(char)('a' + i), '\0'}, 6 * i, 6 * i + 6);
    assert_refused("ssd1607", "need 8 slots; the SSD1607 has 7");
    convert("ssd1607", true);
    cr_assert_str_eq(lut_project_select(result->project, 45, 1)->name, "g");
}

Test(convert, the_panel_carries_over_and_its_ids_are_said_to_be_dropped)
{
    add("a", 0, 40);
    project->untuned = true;
    project->panel.width = 122;
    project->panel.operating = (LutRange){5 * LUT_DEGREE, 35 * LUT_DEGREE};
    project->panel.items[0] = g_bytes_new("1234", 4);
    convert("ssd1619a", false);
    const LutPanel *panel = &result->project->panel;
    cr_assert(result->project->untuned && panel->width == 122 && panel->height == 296);
    cr_assert(panel->operating.low == 5 * LUT_DEGREE && panel->operating.high == 35 * LUT_DEGREE);
    assert_reported("dropped", false, "\"version\"");
}

Test(convert, fit_folds_repeats_within_repeats_into_one_group)
{
    static const uint8_t levels[] = {1, 2, 1, 2, 1, 2, 0, 3, 0, 3};
    g_autoptr(LutDraft) draft = lut_draft_new(5, false);
    for (uint32_t i = 0; i < 9 * G_N_ELEMENTS(levels); i++) {
        LutDraftGroup group = LUT_DRAFT_GROUP_EMPTY;
        group.levels[0][0] = levels[i % G_N_ELEMENTS(levels)];
        group.frames[0] = 4U + group.levels[0][0];
        g_array_append_val(draft->tracks[0], group);
    }
    LutWaveform *waveform = add("a", 0, 40);
    cr_assert(lut_draft_fit(draft, waveform, NULL));
    cr_assert_arr_eq(waveform->setting + 60, ((uint8_t[14]){5, 6, 2, 4, 7, 1, 8}), 14);
}

Test(convert, fit_turns_a_long_phase_into_repeats_and_leaves_a_waveform_alone_when_it_cannot)
{
    g_autoptr(LutDraft) draft = lut_draft_new(5, false);
    g_array_append_vals(draft->tracks[0], &LUT_DRAFT_GROUP_EMPTY, 1);
    LutWaveform *waveform = add("a", 0, 40);
    g_array_index(draft->tracks[0], LutDraftGroup, 0).frames[0] = 100000007;
    cr_assert(lut_draft_fit(draft, waveform, NULL));
    g_array_index(draft->tracks[0], LutDraftGroup, 0).frames[0] = UINT64_MAX;
    cr_assert_not(lut_draft_fit(draft, waveform, NULL));
    cr_assert_eq(lut_waveform_timing(waveform).frames, 100000007);
}
