#include "support/support.h"

#include "design/diff.h"
#include "image/image.h"
#include "model/timing.h"
#include "project/templates.h"

static LutDiff *compare(LutProject *before, LutHolds first, LutProject *after, LutHolds second)
{
    g_autoptr(GError) error = NULL;
    LutDiff *diff = lut_diff(&(LutDiffSide){before, first, "A"}, &(LutDiffSide){after, second, "B"}, NULL, &error);
    assert_ok(diff != NULL, error);
    return diff;
}

static LutDiff *compare_projects(LutProject *before, LutProject *after)
{
    return compare(before, LUT_HOLDS_PROJECT, after, LUT_HOLDS_PROJECT);
}

static const LutDifference *find(const GPtrArray *list, const char *field, int32_t row)
{
    for (guint i = 0; i < list->len; i++) {
        const LutDifference *difference = list->pdata[i];
        if (strcmp(difference->field, field) == 0 && difference->place.row == row)
            return difference;
    }
    return NULL;
}

static void set(LutProject *project, LutCell cell, uint32_t row, uint32_t group, uint32_t index, uint32_t value)
{
    cr_assert(lut_waveform_set_cell(lut_project_get_waveform(project, 0), cell, row, group, index, value, NULL));
}

static LutProject *empty(const char *chip)
{
    LutProject *project = lut_project_new(test_chip(chip));
    lut_project_add_waveform(project, "cold", 0, NULL)->rows = LUT_ROWS_COLOURS;
    return project;
}

Test(diff, a_longer_phase_is_told_with_its_place_and_its_effects)
{
    g_autoptr(LutProject) before = empty("ssd1680");
    set(before, LUT_CELL_RATE, 0, 2, 0, 2); /* 50 Hz */
    set(before, LUT_CELL_LEVEL, 1, 2, 1, 1);
    set(before, LUT_CELL_FRAMES, 0, 2, 1, 10);
    g_autoptr(LutProject) after = lut_project_copy(before);
    set(after, LUT_CELL_FRAMES, 0, 2, 1, 12);

    g_autoptr(LutDiff) diff = compare_projects(before, after);
    cr_assert_eq(diff->differences->len, 1);
    const LutDifference *found = diff->differences->pdata[0];
    cr_assert_str_eq(found->message, "waveform \"cold\", group 2, phase B: 10 -> 12 frames");
    cr_assert(found->place.slot == 0 && found->place.row == -1 && found->place.group == 2 && found->place.phase == 1);
    assert_contains(find(diff->effects, "duration", -1)->message, "200 -> 240 ms");
    assert_contains(find(diff->effects, "net_drive", 1)->message, "3 -> 3.6 V·s");
    cr_assert_null(find(diff->effects, "net_drive", 0));
}

Test(diff, waveforms_that_swap_slots_pair_by_name)
{
    g_autoptr(LutProject) before = lut_template_open(test_chip("ssd1680"), "temperatures", NULL);
    g_autoptr(LutProject) after = lut_project_copy(before);
    lut_project_get_waveform(after, 0)->slot = lut_project_get_waveform(before, 1)->slot;
    lut_project_get_waveform(after, 1)->slot = lut_project_get_waveform(before, 0)->slot;
    lut_project_sort(after);
    g_autoptr(LutDiff) diff = compare_projects(before, after);
    cr_assert_eq(diff->differences->len, 2);
    for (guint i = 0; i < 2; i++)
        cr_assert_str_eq(((LutDifference *)diff->differences->pdata[i])->field, "slot");
}

Test(diff, every_bit_of_a_setting_is_exactly_one_difference)
{
    for (const char *const *id = test_chip_ids(test_has_full_refresh); *id != NULL; id++) {
        g_autoptr(LutProject) before = lut_template_open(test_chip(*id), "full", NULL);
        for (uint32_t bit = 0; bit < before->chip->setting_size * 8; bit++) {
            g_autoptr(LutProject) after = lut_project_copy(before);
            lut_project_get_waveform(after, 0)->setting[bit / 8] ^= 1 << bit % 8;
            g_autoptr(LutDiff) diff = compare(before, LUT_HOLDS_PROJECT, after, LUT_HOLDS_SETTING);
            cr_assert_eq(diff->differences->len, 1, "%s, bit %u", *id, bit);
        }
    }
}

static bool has_ranges_and_a_map(const LutChip *chip)
{
    return test_has_otp_map(chip) && test_has_full_refresh(chip);
}

Test(diff, a_project_is_the_same_as_its_dump_until_any_byte_but_the_vendors_changes)
{
    for (const char *const *id = test_chip_ids(has_ranges_and_a_map); *id != NULL; id++) {
        LutChip *chip = test_chip(*id);
        g_autoptr(LutProject) project = lut_template_open(chip, "temperatures", NULL);
        g_autofree uint8_t *image = g_bytes_unref_to_data(lut_image_build(project), &(size_t){0});
        /* Every byte near the ends and around the ranges, and a sample of the rest. The last round changes none. */
        for (uint32_t at = 0; at <= chip->otp.size; at++) {
            if (at > 64 && at + 128 < chip->otp.size && at % 61 != 0)
                continue;
            const uint8_t flip = at < chip->otp.size ? 1 << at % 8 : 0;
            image[flip != 0 ? at : 0] ^= flip;
            g_autoptr(LutProject) dump = lut_image_decode(chip, image);
            image[flip != 0 ? at : 0] ^= flip;
            g_autoptr(LutDiff) diff = compare(project, LUT_HOLDS_PROJECT, dump, LUT_HOLDS_IMAGE);
            const bool is_vendors = lut_otp_belongs_to_vendor(&chip->otp, at);
            cr_assert_eq(diff->differences->len == 0, flip == 0 || is_vendors, "%s, byte %u", *id, at);
        }
    }
}

Test(diff, a_second_burn_in_the_other_bank_is_the_same_as_the_project)
{
    g_autoptr(LutProject) project = lut_template_open(test_chip("uc8253"), "temperatures", NULL);
    g_autofree uint8_t *image = g_bytes_unref_to_data(lut_image_build(project), &(size_t){0});
    memcpy(image + 0x1000, image, 0x1000);
    memset(image, 0, 0x100);
    g_autoptr(LutProject) dump = lut_image_decode(project->chip, image);
    g_autoptr(LutDiff) diff = compare(project, LUT_HOLDS_PROJECT, dump, LUT_HOLDS_IMAGE);
    cr_assert_eq(diff->differences->len, 0);
}

/* Row 0 as one level for each frame. */
static GByteArray *expand(const LutProject *project)
{
    const LutWaveform *w = lut_project_get_waveform(project, 0);
    GByteArray *levels = g_byte_array_new();
    for (uint32_t g = 0; g < w->chip->group_count; g++)
        for (uint32_t run = lut_waveform_get_cell(w, LUT_CELL_GROUP_RUNS, 0, g, 0); run > 0; run--)
            for (uint32_t pair = 0; pair < 2; pair++)
                for (uint32_t i = 0; i < 2 * lut_waveform_get_cell(w, LUT_CELL_PAIR_RUNS, 0, g, pair); i++) {
                    const uint8_t level = lut_waveform_get_cell(w, LUT_CELL_LEVEL, 0, g, 2 * pair + i % 2);
                    for (uint32_t f = lut_waveform_get_cell(w, LUT_CELL_FRAMES, 0, g, 2 * pair + i % 2); f > 0; f--)
                        g_byte_array_append(levels, &level, 1);
                }
    return levels;
}

/* Mostly one frame up and one down, so that two of them agree for a long time under different repeats. */
static LutProject *nearly_alternating(const char *chip, GRand *random)
{
    LutProject *project = empty(chip);
    for (uint32_t group = 0; group < 3; group++) {
        set(project, LUT_CELL_GROUP_RUNS, 0, group, 0, g_rand_int_range(random, 1, 9));
        for (uint32_t phase = 0; phase < 4; phase++) {
            const bool is_odd_one = g_rand_int_range(random, 0, 20) == 0;
            set(project, LUT_CELL_LEVEL, 0, group, phase, 1 + phase % 2);
            set(project, LUT_CELL_FRAMES, 0, group, phase, is_odd_one ? g_rand_int_range(random, 0, 3) : 1);
            if (project->chip->cells[LUT_CELL_PAIR_RUNS].width > 0)
                set(project, LUT_CELL_PAIR_RUNS, 0, group, phase / 2, g_rand_int_range(random, 1, 6));
        }
    }
    return project;
}

Test(diff, across_chips_the_first_differing_frame_is_that_of_the_expanded_timelines)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (uint32_t round = 0; round < 500; round++) {
        g_autoptr(LutProject) before = nearly_alternating("ssd1619a", random);
        g_autoptr(LutProject) after = nearly_alternating("ssd1680", random);
        g_autoptr(GByteArray) first = expand(before), second = expand(after);
        int64_t expected = 0;
        while (expected < MIN(first->len, second->len) && first->data[expected] == second->data[expected])
            expected++;
        const bool are_same = expected == first->len && expected == second->len;
        g_autoptr(LutDiff) diff = compare_projects(before, after);
        const LutDifference *found = find(diff->differences, "level", 0);
        cr_assert_eq(found != NULL ? found->place.frame : -1, are_same ? -1 : expected, "round %u", round);
    }
}

Test(diff, across_chips_a_difference_is_found_after_the_largest_repeats)
{
    g_autoptr(LutProject) before = empty("uc8253"), after = empty("ssd1680");
    const uint32_t black = 3;
    for (uint32_t group = 0; group < 8; group++) {
        set(before, LUT_CELL_GROUP_RUNS, black, group, 0, 255);
        set(after, LUT_CELL_GROUP_RUNS, 0, group, 0, 256);
        for (uint32_t phase = 0; phase < 4; phase++) {
            set(before, LUT_CELL_PAIR_RUNS, black, group, phase / 2, 255);
            set(before, LUT_CELL_LEVEL, black, group, phase, 1 + phase % 2);
            set(before, LUT_CELL_FRAMES, black, group, phase, 1);
            set(after, LUT_CELL_PAIR_RUNS, 0, group, phase / 2, 256);
            set(after, LUT_CELL_LEVEL, 0, group, phase, 1 + phase % 2);
            set(after, LUT_CELL_FRAMES, 0, group, phase, 1);
        }
    }
    g_autoptr(LutDiff) diff = compare_projects(before, after);
    cr_assert_eq(find(diff->differences, "level", 0)->place.frame, 8 * 255 * 255 * 4);
}
