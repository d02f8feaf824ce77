/* Conversions judged by their timelines, unrolled here frame by frame from the cells. */
#include "support/support.h"

#include "check/check.h"
#include "design/convert.h"
#include "design/draft.h"
#include "project/templates.h"

enum {
    VCOM = 4, /* after the four pixels */
    CHIPS = 7,
    SEEDS = 40
};

/* The built-in chips, and one that the code has never heard of. */
static LutChip *chip_at(uint32_t index)
{
    static const char *const ids[] = {"ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw"};
    static LutChip *made_up;
    if (made_up == NULL)
        made_up = lut_chip_load(test_source_path("tests/fixtures/made-up-chip.json"), NULL);
    return index < G_N_ELEMENTS(ids) ? test_chip(ids[index]) : made_up;
}

static int32_t row_of(const LutChip *chip, uint32_t pixel)
{
    for (uint32_t row = 0; row < chip->row_count; row++)
        if ((chip->rows[row].is_vcom ? VCOM : chip->rows[row].pixel) == pixel)
            return (int32_t)row;
    return -1;
}

static void unroll_pair(GString *frames, const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t pair)
{
    const char *names = lut_waveform_get_cell(waveform, LUT_CELL_GATES_ON, row, group, pair) != 0 ? "abcd" : "0123";
    for (uint32_t run = lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, pair); run > 0; run--) {
        for (uint32_t phase = 2 * pair; phase < 2 * pair + 2; phase++) {
            const char level = names[lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase)];
            for (uint32_t left = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase); left > 0; left--)
                g_string_append_c(frames, level);
        }
    }
}

/* A character for each frame, without the zeros at the end. A row that the chip lacks is empty. */
static char *unroll(const LutWaveform *waveform, uint32_t pixel)
{
    GString *frames = g_string_new(NULL);
    const int32_t row = row_of(waveform->chip, pixel);
    for (uint32_t group = 0; row >= 0 && group < waveform->chip->group_count; group++)
        for (uint32_t run = lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, (uint32_t)row, group, 0); run > 0;
             run--)
            for (uint32_t pair = 0; 2 * pair < waveform->chip->phase_count; pair++)
                unroll_pair(frames, waveform, (uint32_t)row, group, pair);
    while (frames->len > 0 && frames->str[frames->len - 1] == '0')
        g_string_truncate(frames, frames->len - 1);
    return g_string_free(frames, FALSE);
}

static bool same_row(const LutWaveform *first, uint32_t first_pixel, const LutWaveform *second, uint32_t second_pixel)
{
    g_autofree char *one = unroll(first, first_pixel);
    g_autofree char *other = unroll(second, second_pixel);
    /* A missing row is at level 0, whatever the gates do. */
    if (row_of(first->chip, first_pixel) < 0 || row_of(second->chip, second_pixel) < 0)
        return one[strspn(one, "0a")] == '\0' && other[strspn(other, "0a")] == '\0';
    return strcmp(one, other) == 0;
}

/* Each pixel of the source must get its own drive on the target. */
static void assert_same_drive(const LutWaveform *from, const LutWaveform *to, const char *label)
{
    cr_assert_eq(lut_waveform_timing(from).frames, lut_waveform_timing(to).frames, "%s", label);
    cr_assert(same_row(from, VCOM, to, VCOM), "%s: VCOM", label);
    for (uint32_t pixel = 0; pixel < 4; pixel++) {
        bool same = true;
        if (from->rows == to->rows)
            same = row_of(from->chip, pixel) < 0 || row_of(to->chip, pixel) < 0 || same_row(from, pixel, to, pixel);
        else if (from->rows == LUT_ROWS_COLOURS)
            same = same_row(from, pixel & 1, to, pixel);
        else if (from->rows == LUT_ROWS_TRANSITIONS)
            same = same_row(from, pixel, to, pixel & 1);
        else
            same = (pixel != 3 && same_row(from, pixel, to, 0)) || (pixel != 0 && same_row(from, pixel, to, 1));
        cr_assert(same, "%s: pixel %u", label, pixel);
    }
}

static void assert_sound(const LutProject *project, const char *label)
{
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    for (guint i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        cr_assert(finding->severity != LUT_SEVERITY_ERROR && strcmp(finding->rule, "early-end") != 0 &&
                      (strcmp(finding->rule, "unequal-rows") != 0 || !project->chip->ending_phases),
                  "%s: %s", label, finding->message);
    }
}

static void assert_same_choice(const LutProject *source, const LutProject *result, bool is_exact, const char *label)
{
    const LutWaveform *checked = NULL;
    for (int32_t celsius = -40; celsius <= 80; celsius++) {
        const LutWaveform *from = lut_project_select(source, celsius, lut_project_get_waveform(source, 0)->mode);
        const LutWaveform *to = lut_project_select(result, celsius, lut_project_get_waveform(result, 0)->mode);
        if (from == NULL)
            continue;
        cr_assert_not_null(to, "%s at %d", label, celsius);
        cr_assert(!is_exact || g_str_has_prefix(to->name, from->name), "%s at %d: %s", label, celsius, to->name);
        if (is_exact && to != checked)
            assert_same_drive(from, to, label);
        checked = to;
    }
}

/* Converts there and back. False if it was refused, in which case it must convert with a stated loss. */
static bool check_conversion(const LutProject *source, LutChip *target, const char *name)
{
    g_autofree char *label = g_strdup_printf("%s, %s to %s", name, source->chip->id, target->id);
    g_autoptr(GError) error = NULL;
    g_autoptr(LutConversion) there = lut_convert(source, target, false, &error);
    if (there == NULL) {
        cr_assert(source->chip != target && error->code == LUT_ERROR_RANGE, "%s: %s", label, error->message);
        g_clear_error(&error);
        g_autoptr(LutConversion) lossy = lut_convert(source, target, true, &error);
        cr_assert_not_null(lossy, "%s: %s", label, error->message);
        uint32_t losses = 0;
        for (guint i = 0; i < lossy->changes->len; i++)
            losses += ((const LutChange *)lossy->changes->pdata[i])->is_loss;
        cr_assert_gt(losses, 0, "%s", label);
        assert_sound(lossy->project, label);
        assert_same_choice(source, lossy->project, false, label);
        return false;
    }
    assert_same_choice(source, there->project, true, label);
    if (source->chip == target)
        return true;
    assert_sound(there->project, label);
    g_autoptr(LutConversion) back = lut_convert(there->project, source->chip, false, &error);
    cr_expect_not_null(back, "%s and back: %s", label, error->message);
    if (back != NULL)
        assert_same_choice(there->project, back->project, true, label);
    return true;
}

static uint32_t draw(GRand *random, uint32_t low, uint32_t high)
{
    return (uint32_t)g_rand_int_range(random, (gint32)low, (gint32)high + 1);
}

static uint32_t draw_cell(GRand *random, const LutChip *chip, LutPlace place, uint32_t seed)
{
    const uint32_t most = lut_cell_max(chip, place.cell);
    if (place.cell == LUT_CELL_LEVEL)
        return chip->rows[place.row].is_vcom && seed % 8 != 7 ? 0 : draw(random, 0, 2);
    if (place.cell == LUT_CELL_FRAMES)
        return draw(random, 0, 4) == 0 ? 0 : draw(random, 1, MIN(most, seed % 3 == 0 ? 255U : 6U));
    if (place.cell == LUT_CELL_RATE)
        return 2;
    if (place.cell == LUT_CELL_GATES_ON)
        return seed % 10 == 9 && !chip->cells[LUT_CELL_FRAMES].per_row ? draw(random, 0, 1) : 0;
    return draw(random, 0, 1) == 0 ? 1 : draw(random, 1, MIN(most, 5));
}

/* Half of them drive black and white alone, so that every chip has rows for them. */
static LutProject *draw_project(LutChip *chip, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    LutProject *project = lut_project_new(chip);
    LutWaveform *waveform = lut_project_add_waveform(project, "random", 0, NULL);
    const uint32_t groups = draw(random, 1, chip->ending_phases ? chip->group_count / 2 : chip->group_count);
    for (LutPlace place = LUT_PLACE_START; lut_place_next(chip, &place);)
        if (place.group < groups)
            cr_assert(lut_waveform_set_cell(waveform, place.cell, place.row, place.group, place.index,
                                            draw_cell(random, chip, place, seed), NULL));
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, (uint32_t)row_of(chip, 0), 0, 0, 3, NULL));
    for (LutPlace place = LUT_PLACE_START; seed % 2 == 0 && lut_place_next(chip, &place);) {
        const uint32_t twin = (uint32_t)row_of(chip, chip->rows[place.row].pixel & 1);
        if (chip->cells[place.cell].per_row && !chip->rows[place.row].is_vcom)
            cr_assert(lut_waveform_set_cell(waveform, place.cell, place.row, place.group, place.index,
                                            lut_waveform_get_cell(waveform, place.cell, twin, place.group, place.index),
                                            NULL));
    }
    do
        waveform->rows = (LutRows)draw(random, 0, LUT_ROWS_COUNT - 1);
    while (!chip->meanings[waveform->rows]);
    return project;
}

Test(convert_properties, random_waveforms_keep_every_frame_between_all_chips_and_convert_back)
{
    for (uint32_t from = 0; from < CHIPS; from++) {
        for (uint32_t to = 0; to < CHIPS; to++) {
            uint32_t converted = 0;
            for (uint32_t seed = 0; seed < SEEDS; seed++) {
                g_autoptr(LutProject) project = draw_project(chip_at(from), seed);
                g_autofree char *name = g_strdup_printf("seed %u", seed);
                converted += check_conversion(project, chip_at(to), name);
            }
            cr_expect_gt(converted, 0, "%s to %s", chip_at(from)->id, chip_at(to)->id);
        }
    }
}

Test(convert_properties, samples_keep_every_frame_and_the_choice_by_temperature)
{
    for (uint32_t from = 0; from < CHIPS; from++) {
        g_auto(GStrv) names = lut_template_names(chip_at(from));
        for (char **name = names; *name != NULL; name++) {
            g_autoptr(LutProject) project = lut_template_open(chip_at(from), *name, NULL);
            for (uint32_t to = 0; to < CHIPS; to++)
                cr_expect(check_conversion(project, chip_at(to), *name) || strcmp(*name, "full") != 0, "%s to %s",
                          chip_at(from)->id, chip_at(to)->id);
        }
    }
}

Test(convert_properties, real_tables_keep_every_frame_and_convert_back)
{
    for (uint32_t to = 0; to < CHIPS; to++) {
        uint32_t count = 0, converted = 0;
        for (const TestTable *table = test_corpus(); table->id != NULL; table++) {
            if (table->malformed || g_str_has_prefix(table->layout, "foreign"))
                continue;
            g_autoptr(LutProject) project =
                test_project(table->layout, g_bytes_get_data(table->bytes, NULL), g_bytes_get_size(table->bytes));
            converted += check_conversion(project, chip_at(to), table->id);
            count++;
        }
        cr_log_info("%u of %u real tables convert to %s without loss", converted, count, chip_at(to)->id);
        cr_expect_gt(converted, 0);
    }
}

Test(convert_properties, a_table_that_fits_keeps_its_bytes)
{
    for (uint32_t index = 0; index < CHIPS; index++) {
        for (uint32_t seed = 0; seed < SEEDS && !chip_at(index)->ending_phases; seed++) {
            g_autoptr(LutProject) project = draw_project(chip_at(index), seed);
            const LutWaveform *waveform = lut_project_get_waveform(project, 0);
            LutWaveform copy = *waveform;
            g_autoptr(LutDraft) draft = lut_draft_from_waveform(waveform);
            cr_assert(lut_draft_fit(draft, &copy, NULL));
            cr_assert_arr_eq(copy.setting, waveform->setting, sizeof copy.setting);
        }
    }
}

/* Unrolling any of these would take hours, so the suite's time limit is all the clock that is needed. */
Test(convert_properties, a_table_with_every_count_at_its_maximum_is_not_unrolled)
{
    for (uint32_t from = 0; from < CHIPS; from++) {
        LutChip *chip = chip_at(from);
        g_autoptr(LutProject) project = lut_project_new(chip);
        LutWaveform *waveform = lut_project_add_waveform(project, "longest", 0, NULL);
        for (LutPlace place = LUT_PLACE_START; lut_place_next(chip, &place);) {
            const uint32_t level =
                chip->rows[place.row].is_vcom ? 0 : (place.index + place.group + chip->rows[place.row].pixel % 2) % 3;
            if (place.cell != LUT_CELL_GATES_ON)
                cr_assert(lut_waveform_set_cell(waveform, place.cell, place.row, place.group, place.index,
                                                place.cell == LUT_CELL_LEVEL ? level : lut_cell_max(chip, place.cell),
                                                NULL));
        }
        for (uint32_t to = 0; to < CHIPS; to++) {
            g_autoptr(LutConversion) exact = lut_convert(project, chip_at(to), false, NULL);
            g_autoptr(LutConversion) lossy = lut_convert(project, chip_at(to), true, NULL);
            cr_assert_not_null(lossy, "%s to %s", chip->id, chip_at(to)->id);
            cr_assert(exact != NULL || strcmp(chip_at(to)->id, "ssd1680") != 0, "%s", chip->id);
            if (exact != NULL)
                cr_assert_eq(lut_waveform_timing(lut_project_get_waveform(exact->project, 0)).frames,
                             lut_waveform_timing(waveform).frames);
        }
    }
}
