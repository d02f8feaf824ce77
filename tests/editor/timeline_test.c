/* The timeline's layout and hit testing, without a display. */
#include "project/templates.h"
#include "support/support.h"
#include "timeline/scene.h"

#include <math.h>

static EdScene scene;
static EdLayout *const layout = &scene.layout;

static void show(LutProject *project, bool unrolled)
{
    static EdDocument *document;
    g_clear_object(&document);
    document = ed_document_new();
    ed_document_open(document, project, NULL, false);
    ed_scene_read(&scene, document);
    layout->width = 780;
    layout->height = 380;
    layout->unrolled = unrolled;
    layout->scale = ed_layout_fitting_scale(layout);
    ed_layout_arrange(layout);
}

static void set(LutProject *project, LutPlace at, uint32_t value)
{
    LutWaveform *waveform = lut_project_at_slot(project, 0);
    cr_assert(lut_waveform_set_cell(waveform, at.cell, at.row, at.group, at.index, value, NULL));
}

/* At 50 Hz. Group 0 runs 3 times: (10 frames at +15 V, 5 at -15 V) twice, a skipped phase, 1 frame at 0 V.
 * Group 1 runs once: 100 frames at -15 V. */
static LutProject *nested_repeats(void)
{
    LutProject *project =
        test_project("ssd1680", (uint8_t[153]){0x60, 0x80, [60] = 10, 5, 1, 0, 1, 0, 2, 100, [144] = 0x22}, 153);
    cr_assert_float_eq(lut_waveform_get_seconds(lut_project_at_slot(project, 0)), 3.86, 1e-9);
    return project;
}

static LutProject *every_count_at_its_most(const char *id)
{
    const LutChip *chip = test_chip(id);
    LutProject *project = test_project(id, (uint8_t[LUT_MAX_SETTING]){0}, chip->lut_size);
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at);)
        if (at.cell <= LUT_CELL_GROUP_RUNS)
            set(project, at, at.cell == LUT_CELL_LEVEL ? 1 + at.index % 2 : lut_cell_max(chip, at.cell));
    return project;
}

static EdBox locate(EdPart part)
{
    EdBox box;
    cr_assert(ed_part_locate(layout, part, &box));
    return box;
}

static void assert_found_at_its_centre(EdPart part)
{
    EdBox box;
    if (!ed_part_locate(layout, part, &box)) {
        cr_assert(part.kind != ED_PART_PHASE && part.kind != ED_PART_EDGE);
        return;
    }
    const double x = part.kind == ED_PART_HEADER ? box.left + 2 : (box.left + box.right) / 2;
    const EdPart found = ed_part_at(layout, x, (box.top + box.bottom) / 2, part.row);
    cr_assert(memcmp(&found, &part, sizeof part) == 0, "%s: part %d of row %u, group %u, phase %u", layout->chip->id,
              part.kind, part.row, part.group, part.phase);
}

Test(timeline, every_part_of_every_chip_can_be_grabbed_where_it_is_drawn)
{
    for (const char *const *id = test_chip_ids(test_has_full_refresh); *id != NULL; id++) {
        show(lut_template_open(test_chip(*id), "full", NULL), false);
        cr_assert_leq(layout->length, layout->right - layout->left);
        for (uint32_t row = 0; row < layout->chip->row_count; row++) {
            assert_found_at_its_centre((EdPart){.kind = ED_PART_ADD, .row = row});
            for (uint32_t group = 0; group < layout->lanes[row].shown; group++) {
                assert_found_at_its_centre((EdPart){ED_PART_HEADER, row, group, 0, 0});
                assert_found_at_its_centre((EdPart){ED_PART_GROUP_BADGE, row, group, 0, 0});
                for (uint32_t phase = 0; phase < layout->chip->phase_count; phase++) {
                    assert_found_at_its_centre((EdPart){ED_PART_PHASE, row, group, phase, 0});
                    assert_found_at_its_centre((EdPart){ED_PART_EDGE, row, group, phase, 0});
                    assert_found_at_its_centre((EdPart){ED_PART_PAIR_BADGE, row, group, phase & ~1U, 0});
                }
            }
        }
    }
}

Test(timeline, levels_have_their_own_heights_even_at_the_same_voltage)
{
    LutProject *project = nested_repeats();
    LutWaveform *waveform = lut_project_at_slot(project, 0);
    const LutField *vsh2 = lut_chip_field(project->chip, "vsh2");
    lut_waveform_set_code(waveform, vsh2, lut_scale_find_value(&vsh2->scale, 15)->code);
    show(project, false);
    for (uint32_t level = 0; level < LUT_LEVELS; level++)
        cr_assert_eq(ed_level_at(layout, 0, ed_layout_level_y(layout, 0, level) + 2), level);
    cr_assert_eq(ed_level_at(layout, 0, -1000), 1);
    cr_assert_eq(ed_level_at(layout, 0, 1000), 2);
}

Test(timeline, a_drag_never_reaches_a_level_that_the_row_cannot_have)
{
    show(nested_repeats(), false);
    for (int y = 0; y < 380; y++)
        cr_assert_neq(ed_level_at(layout, (uint32_t)layout->chip->vcom_row, y), 3);
}

Test(timeline, net_drive_counts_every_run)
{
    show(nested_repeats(), false);
    cr_assert_float_eq(ed_scene_drive_at(&scene, 0, 0.2), 3, 1e-9);
    cr_assert_float_eq(ed_scene_drive_at(&scene, 0, 0.4), 3, 1e-9);
    cr_assert_float_eq(ed_scene_drive_at(&scene, 0, 0.62 + 0.2), 6, 1e-9);
    cr_assert_float_eq(ed_scene_drive_at(&scene, 0, 1.86), 9, 1e-9);
    cr_assert_float_eq(ed_scene_drive_at(&scene, 0, 99), -21, 1e-9);
    cr_assert_float_eq(scene.peak_drive, 21, 1e-9);
    cr_assert(ed_scene_is_unbalanced(&scene, 0) && !ed_scene_is_unbalanced(&scene, 1));
}

Test(timeline, folded_a_later_run_lies_on_the_first_and_group_edges_are_true)
{
    show(nested_repeats(), false);
    cr_assert_eq(ed_layout_x_at_time(layout, 0, 0.62 + 0.3 + 0.1), ed_layout_x_at_time(layout, 0, 0.1));
    const EdBox second = locate((EdPart){ED_PART_HEADER, 0, 1, 0, 0});
    cr_assert_eq(ed_layout_x_at_time(layout, 0, 1.8601), second.left);
    cr_assert_float_eq(ed_layout_time_at_x(layout, 0, second.left + 1), 1.86, 0.01);
}

Test(timeline, unrolled_every_run_is_at_its_time)
{
    show(nested_repeats(), true);
    g_autoptr(GArray) spans = ed_layout_spans(layout, 0);
    cr_assert_eq(spans->len, 3 * 5 + 1);
    const EdSpan *span = &g_array_index(spans, EdSpan, 8);
    cr_assert(span->phase == 1 && span->run == 3 && !span->is_envelope);
    cr_assert_float_eq(span->start, 0.62 + 0.3 + 0.2, 1e-9);
    const EdPart edge = ed_part_at(layout, span->right, ed_layout_y(layout, 0, 0), 0);
    cr_assert(edge.kind == ED_PART_EDGE && edge.phase == 1);
    cr_assert_eq(ed_frames_for_distance(layout, edge, 4 * 2 * 0.02 * layout->scale), 2);
}

Test(timeline, the_highest_counts_cover_the_view_with_few_spans_at_any_zoom)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        show(every_count_at_its_most(*id), true);
        while (layout->scale < ed_layout_largest_scale(layout)) {
            layout->scale *= 1.7;
            ed_layout_arrange(layout);
            layout->scroll = floor(layout->lanes[0].length / 4);
            g_autoptr(GArray) spans = ed_layout_spans(layout, 0);
            cr_assert_leq(spans->len, 200);
            cr_assert_leq(g_array_index(spans, EdSpan, 0).left, layout->left);
            for (guint i = 1; i < spans->len; i++)
                cr_assert_float_eq(g_array_index(spans, EdSpan, i).left, g_array_index(spans, EdSpan, i - 1).right, 1);
            cr_assert_geq(g_array_index(spans, EdSpan, spans->len - 1).right, layout->right);
        }
    }
}

Test(timeline, an_edge_follows_the_pointer_while_the_scale_stands)
{
    show(nested_repeats(), false);
    const EdPart edge = {ED_PART_EDGE, 0, 0, 0, 0};
    const double before = locate(edge).left;
    LutProject *longer = nested_repeats();
    set(longer, ed_part_place(edge), (uint32_t)(10 + ed_frames_for_distance(layout, edge, 90)));
    ed_layout_read(layout, lut_project_at_slot(longer, 0));
    ed_layout_arrange(layout);
    cr_assert_float_eq(locate(edge).left, before + 90, 3);
    lut_project_free(longer);
}

Test(timeline, rows_whose_groups_take_the_same_time_line_up)
{
    LutProject *project = every_count_at_its_most("uc8253");
    for (uint32_t phase = 0; phase < 4; phase++) {
        set(project, (LutPlace){LUT_CELL_FRAMES, 0, 0, phase}, 15);
        set(project, (LutPlace){LUT_CELL_FRAMES, 1, 0, phase}, phase == 0 ? 60 : 0);
    }
    show(project, false);
    const double first = locate((EdPart){ED_PART_HEADER, 0, 1, 0, 0}).left;
    cr_assert_eq(locate((EdPart){ED_PART_HEADER, 1, 1, 0, 0}).left, first);
    cr_assert_gt(locate((EdPart){ED_PART_HEADER, 2, 1, 0, 0}).left, first);
}

Test(timeline, a_waveform_laid_over_itself_falls_on_its_own_phases)
{
    show(nested_repeats(), false);
    g_autoptr(GArray) spans = ed_layout_ghost_spans(layout, 0, &layout->lanes[0].track);
    uint32_t seen = 0;
    for (guint i = 0; i < spans->len; i++) {
        const EdSpan *span = &g_array_index(spans, EdSpan, i);
        if (span->right == span->left)
            continue;
        const EdBox own = locate((EdPart){ED_PART_PHASE, 0, span->group, span->phase, 0});
        cr_assert(span->left == own.left && span->right == own.right);
        seen++;
    }
    cr_assert_eq(seen, 4);
}

Test(timeline, a_badge_counts_one_by_one_at_first_and_reaches_256_within_a_hand_span)
{
    cr_assert_eq(ed_runs_for_distance(5), 0);
    cr_assert_eq(ed_runs_for_distance(12), 1);
    cr_assert_eq(ed_runs_for_distance(-22), -2);
    cr_assert_geq(ed_runs_for_distance(320), 255);
}
