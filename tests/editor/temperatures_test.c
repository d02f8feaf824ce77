/* Ranges, what the strip says of them, and the design aids' proposals, without a display. */
#include "project/templates.h"
#include "support/support.h"
#include "temperatures/axis.h"
#include "temperatures/ranges.h"
#include "tools/proposal.h"

#define DEGREES(celsius) ((celsius)*LUT_DEGREE)
#define RANGES(...) (const int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}) / sizeof(int32_t) / 2

/* Waveforms "a", "b" and so on, from pairs of whole degrees, in a panel that operates from 0 to 40 °C. */
static EdDocument *open_ranges(const char *chip, const int32_t *ends, size_t count)
{
    LutProject *project = lut_template_open(test_chip(chip), "full", NULL);
    project->panel.operating = (LutRange){0, DEGREES(40)};
    for (size_t i = 0; i < count; i++) {
        LutWaveform *first = lut_project_get_waveform(project, 0);
        LutWaveform *waveform = i == 0 ? first : lut_project_add_copy(project, first, NULL);
        g_free(waveform->name);
        waveform->name = g_strdup_printf("%c", (char)('a' + i));
        waveform->range = (LutRange){DEGREES(ends[2 * i]), DEGREES(ends[2 * i + 1])};
    }
    EdDocument *document = ed_document_new();
    ed_document_open(document, project, NULL, false);
    return document;
}

static void expect_list(const EdDocument *document, const char *expected)
{
    const LutProject *project = ed_document_get_project(document);
    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        g_autofree char *range = ed_range_text(waveform->range);
        g_string_append_printf(list, "%s%s %s", i > 0 ? "; " : "", waveform->name, range);
    }
    cr_expect_str_eq(list->str, expected);
}

static void expect_picks(const EdDocument *document, uint32_t mode, const char *expected)
{
    static const char *const kinds[] = {"own", "overlap", "fallback", "stretched", "erased", "nothing"};
    g_autoptr(GArray) picks = ed_list_picks(ed_document_get_project(document), mode);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < picks->len; i++) {
        const EdPick pick = g_array_index(picks, EdPick, i);
        g_string_append_printf(list, "%s:%d <=%d ", kinds[pick.kind], pick.slot, pick.range.high / LUT_DEGREE);
    }
    cr_expect_str_eq(g_strchomp(list->str), expected);
}

static bool moves_freely(EdDocument *document, EdEnd end, int32_t degrees, bool alone)
{
    int32_t reached = 0;
    g_autofree char *reason = ed_end_move(document, end, degrees, alone, &reached);
    return reason == NULL;
}

static void set_mode_2(EdDocument *document, uint32_t slot)
{
    LutProject *draft = ed_document_draft(document, NULL);
    lut_project_at_slot(draft, slot)->mode = 2;
    ed_document_commit(document, draft, NULL, "Mode");
}

Test(axis, spans_the_operating_temperatures_and_finite_ends_but_no_open_ones)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(-128, -20, -20, 127));
    const EdAxis axis = ed_axis_fit(ed_document_get_project(document), 100, 900);
    cr_expect_eq(axis.span.low, DEGREES(-30));
    cr_expect_eq(axis.span.high, DEGREES(50));
    cr_expect_float_eq(ed_axis_x(&axis, 0), 400, 1e-9);
    cr_expect_float_eq(ed_axis_x(&axis, LUT_COLDEST), 100, 1e-9);
    cr_expect_float_eq(ed_axis_celsius(&axis, 650), 25, 1e-9);
}

Test(picks, show_gaps_and_that_the_last_match_wins)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1619a", RANGES(0, 20, 10, 25, 30, 40));
    expect_picks(document, 1,
                 "nothing:-1 <=0 own:0 <=10 overlap:1 <=20 own:1 <=25 nothing:-1 <=30 own:2 <=40 nothing:-1 <=127");
    g_autofree char *text = ed_describe_pick(ed_document_get_project(document), 1, DEGREES(15));
    cr_expect_not_null(strstr(text, "picks \"b\" (10 to 25 °C) and not \"a\""), "%s", text);
}

Test(picks, fill_the_gaps_of_an_ssd1607_with_its_fallback)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1607", RANGES(10, 30, 0, 15));
    expect_picks(document, 1, "fallback:0 <=0 own:1 <=15 own:0 <=30 fallback:0 <=127");
    ed_waveforms_delete(document, 0);
    expect_picks(document, 1, "erased:0 <=0 own:1 <=15 erased:0 <=127");
    ed_waveforms_make_fallback(document, 1);
    expect_picks(document, 1, "fallback:0 <=0 own:0 <=15 fallback:0 <=127");
}

Test(picks, stretch_on_a_uc8253_to_the_ends_and_over_gaps)
{
    g_autoptr(EdDocument) document = open_ranges("uc8253", RANGES(0, 10, 20, 30));
    expect_picks(document, 1, "stretched:0 <=0 own:0 <=10 stretched:1 <=20 own:1 <=30 stretched:1 <=127");
}

Test(picks, keep_the_display_modes_apart)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(0, 20, 20, 40, 10, 20));
    set_mode_2(document, 2);
    expect_picks(document, 1, "nothing:-1 <=0 own:0 <=20 own:1 <=40 nothing:-1 <=127");
    expect_picks(document, 2, "nothing:-1 <=10 own:2 <=20 nothing:-1 <=127");
    cr_expect(moves_freely(document, (EdEnd){2, true}, 25, false));
    expect_list(document, "a 0 to 20 °C; b 20 to 40 °C; c 10 to 25 °C");
}

Test(picks, clicks_reach_a_range_that_another_hides)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(10, 20, 0, 30, 30, 40));
    const LutProject *project = ed_document_get_project(document);
    cr_expect_eq(ed_slot_for_click(project, 1, DEGREES(15), 2), 1);
    cr_expect_eq(ed_slot_for_click(project, 1, DEGREES(15), 1), 0);
    cr_expect_eq(ed_slot_for_click(project, 1, DEGREES(15), 0), 1);
    cr_expect_eq(ed_slot_for_click(project, 1, DEGREES(45), 0), -1);
}

Test(boundary, moves_both_ranges_that_share_it_or_one_alone)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(0, 20, 20, 40));
    cr_expect(moves_freely(document, (EdEnd){0, true}, 25, false));
    expect_list(document, "a 0 to 25 °C; b 25 to 40 °C");
    cr_expect(moves_freely(document, (EdEnd){1, false}, 30, true));
    expect_list(document, "a 0 to 25 °C; b 30 to 40 °C");
    cr_expect(moves_freely(document, (EdEnd){0, false}, -1000, true));
    expect_list(document, "a up to 25 °C; b 30 to 40 °C");
}

Test(boundary, stops_where_a_range_would_be_empty_and_says_which)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(-10, 20, 20, 40));
    int32_t reached = 0;
    g_autofree char *hot = ed_end_move(document, (EdEnd){0, true}, 60, false, &reached);
    cr_expect_str_eq(hot, "\"b\" must keep at least one degree");
    cr_expect_eq(reached, DEGREES(39));
    g_autofree char *cold = ed_end_move(document, (EdEnd){0, true}, -10, false, &reached);
    cr_expect_str_eq(cold, "\"a\" must keep at least one degree");
    expect_list(document, "a -10 to -9 °C; b -9 to 40 °C");
}

Test(boundary, a_drag_that_reorders_a_uc8253_keeps_selection_and_overlay_and_is_one_step)
{
    g_autoptr(EdDocument) document = open_ranges("uc8253", RANGES(0, 10, 10, 20, 20, 40));
    ed_document_set_overlay(document, 1);
    ed_document_begin_gesture(document);
    for (int32_t degrees = 11; degrees <= 25; degrees++)
        cr_expect(moves_freely(document, (EdEnd){0, true}, degrees, true));
    ed_document_end_gesture(document, true);
    expect_list(document, "b 10 to 20 °C; a 0 to 25 °C; c 20 to 40 °C");
    cr_expect_str_eq(ed_document_get_waveform(document)->name, "a");
    cr_expect_str_eq(ed_document_get_overlay(document)->name, "b");
    ed_document_undo(document);
    cr_expect_not(ed_document_is_modified(document));
}

Test(boundary, keys_walk_the_ends_from_cold_to_hot_whatever_the_slots)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(20, 40, 0, 20));
    const EdEnd expected[] = {{1, true}, {0, false}, {0, true}, {0, true}};
    EdEnd end = {1, false};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
        end = ed_end_step(ed_document_get_project(document), end, true);
        cr_expect(end.slot == expected[i].slot && end.is_high == expected[i].is_high, "step %zu", i);
    }
}

Test(waveforms, a_new_one_takes_a_gap_and_else_half_a_range)
{
    g_autoptr(EdDocument) document = open_ranges("uc8253", RANGES(-128, 10, 20, 127));
    cr_assert(ed_waveforms_add(document));
    expect_list(document, "a up to 10 °C; waveform 10 to 20 °C; b above 20 °C");
    cr_expect_str_eq(ed_document_get_waveform(document)->name, "waveform");
    cr_assert(ed_waveforms_duplicate(document, 2));
    expect_list(document, "a up to 10 °C; waveform 10 to 20 °C; b 20 to 30 °C; b 2 above 30 °C");
}

Test(waveforms, duplicates_fill_every_slot_without_a_gap_or_an_overlap)
{
    for (const char *const *id = test_chip_ids(test_has_full_refresh); *id != NULL; id++) {
        g_autoptr(EdDocument) document = open_ranges(*id, RANGES(-128, 127));
        while (ed_waveforms_duplicate(document, ed_document_get_selection(document).slot))
            continue;
        const LutProject *project = ed_document_get_project(document);
        cr_expect_eq(project->waveforms->len, project->chip->otp.slots, "%s", *id);
        const GPtrArray *findings = ed_document_get_findings(document);
        for (guint i = 0; i < findings->len; i++) {
            const LutFinding *finding = findings->pdata[i];
            cr_expect_null(strstr(finding->rule, "range"), "%s: %s", *id, finding->message);
        }
    }
}

Test(waveforms, a_name_must_be_its_own_and_not_empty)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(0, 20, 20, 40));
    cr_expect_not(ed_waveforms_rename(document, 0, "b"));
    cr_expect_not(ed_waveforms_rename(document, 0, "  "));
    cr_expect(ed_waveforms_rename(document, 0, " <cold> "));
    expect_list(document, "<cold> 0 to 20 °C; b 20 to 40 °C");
}

Test(waveforms, deleting_ends_its_overlay_and_an_empty_project_can_be_filled_again)
{
    g_autoptr(EdDocument) document = open_ranges("uc8253", RANGES(0, 10, 10, 20, 20, 40));
    ed_document_set_overlay(document, 1);
    ed_waveforms_delete(document, 1);
    cr_expect_null(ed_document_get_overlay(document));
    ed_waveforms_delete(document, 0);
    ed_waveforms_delete(document, 0);
    cr_assert(ed_waveforms_add(document));
    expect_list(document, "waveform all temperatures");
}

Test(proposals, the_suggested_ladder_fits_every_chip_and_is_one_step)
{
    for (const char *const *id = test_chip_ids(test_has_full_refresh); *id != NULL; id++) {
        g_autoptr(EdDocument) document = open_ranges(*id, RANGES(-128, 127));
        const EdLadder fullest = ed_ladder_suggest(document, LUT_MAX_SLOTS), usual = ed_ladder_suggest(document, 0);
        g_autoptr(EdProposal) full = ed_propose_ladder(document, &fullest, NULL);
        g_autoptr(EdProposal) proposal = ed_propose_ladder(document, &usual, NULL);
        cr_assert(full != NULL && proposal != NULL, "%s", *id);
        cr_expect(usual.bands == 4 && usual.factors[0] > 1 && usual.factors[2] == 1 && usual.factors[3] < 1, "%s", *id);
        cr_expect_not(proposal->has_warning || ed_document_is_modified(document));
        ed_proposal_apply(proposal, document);
        cr_expect_str_eq(ed_document_get_waveform(document)->name, "a 20 to 30 °C");
        ed_document_undo(document);
        cr_expect_not(ed_document_is_modified(document));
    }
}

Test(proposals, a_ladder_warns_of_what_it_leaves_uncovered)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(0, 40));
    g_autoptr(EdProposal) proposal = ed_propose_ladder(document, &(EdLadder){2, false, {0, 10, 30}, {2, 1}}, NULL);
    cr_assert_not_null(proposal);
    cr_expect(proposal->has_warning);
    cr_expect_not_null(strstr(proposal->report->str, "do not cover 30 to 40 °C"));
}

static uint64_t frames_at(const LutProject *project, uint32_t slot)
{
    return lut_waveform_timing(lut_project_at_slot(project, slot)).frames;
}

Test(proposals, scale_takes_the_selected_waveform_or_all)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(0, 20, 20, 40));
    const uint64_t frames = frames_at(ed_document_get_project(document), 0);
    g_autoptr(EdProposal) one = ed_propose_scale(document, 2, false, NULL);
    g_autoptr(EdProposal) all = ed_propose_scale(document, 2, true, NULL);
    cr_expect(frames_at(one->draft, 0) == 2 * frames && frames_at(one->draft, 1) == frames);
    cr_expect(frames_at(all->draft, 0) == 2 * frames && frames_at(all->draft, 1) == 2 * frames);
    cr_expect_null(ed_propose_scale(document, 0, false, NULL));
}

Test(proposals, convert_keeps_the_selected_waveform_in_its_new_slot)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(20, 40, 0, 20));
    g_autoptr(EdProposal) proposal = ed_propose_convert(document, test_chip("uc8253"), true, NULL);
    cr_assert_not_null(proposal);
    ed_proposal_apply(proposal, document);
    cr_expect_str_eq(ed_document_get_project(document)->chip->id, "uc8253");
    cr_expect_str_eq(ed_document_get_waveform(document)->name, "a");
    cr_expect_eq(ed_document_get_selection(document).slot, 1);
}

Test(temperatures, a_waveform_for_firmware_only_is_not_on_the_strip)
{
    g_autoptr(EdDocument) document = open_ranges("ssd1680", RANGES(0, 40, 10, 20));
    LutProject *draft = ed_document_draft(document, NULL);
    LutWaveform *waveform = lut_project_get_waveform(draft, 1);
    cr_assert(lut_waveform_set_for_firmware(waveform, true, NULL));
    ed_document_commit(document, draft, waveform, "Test");
    cr_assert(ed_waveforms_duplicate(document, ed_document_get_selection(document).slot));
    cr_assert(lut_waveform_is_for_firmware(ed_document_get_waveform(document)));
    cr_assert_str_eq(ed_document_get_waveform(document)->name, "b 2");
    expect_picks(document, 1, "nothing:-1 <=0 own:0 <=40 nothing:-1 <=127");
    ed_waveforms_delete(document, LUT_MAX_SLOTS);
    cr_assert_str_eq(ed_document_get_waveform(document)->name, "b 2");
}
