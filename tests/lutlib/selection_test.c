/* Temperature ranges in the image, and the waveform that each chip picks. */
#include "image/image.h"
#include "support/support.h"

static LutProject *with_ranges(const char *chip, const char *const *ranges)
{
    LutProject *project = lut_project_new(test_chip(chip));
    for (; *ranges != NULL; ranges++) {
        LutWaveform *waveform = lut_project_add_waveform(project, *ranges, LUT_ANY_SLOT, NULL);
        cr_assert(lut_range_parse(project->chip, *ranges, &waveform->range, NULL));
    }
    return project;
}

static int32_t picked(const LutProject *project, double celsius, uint32_t mode)
{
    const LutWaveform *waveform = lut_project_select(project, celsius, mode);
    return waveform != NULL ? (int32_t)waveform->slot : -1;
}

static void expect_image(const LutProject *project, size_t offset, const char *hex)
{
    g_autoptr(GBytes) image = lut_image_build(project);
    g_autofree char *found =
        lut_hex_format((const uint8_t *)g_bytes_get_data(image, NULL) + offset, strlen(hex) / 2, "");
    cr_expect_str_eq(found, hex);
}

Test(selection, the_last_match_wins_as_in_the_ssd1680_example)
{
    g_autoptr(LutProject) project =
        with_ranges("ssd1680", LUT_KEYS("-128:5", "5:10", "10:15", "15:20", "20:25", "25:30", "30:35", "33:127.9375"));
    cr_expect_eq(picked(project, 23, 1), 4);
    cr_expect_eq(picked(project, 34, 1), 7);
    cr_expect_eq(picked(project, 5, 1), 0);
    cr_expect_eq(picked(project, 5.0625, 1), 1);
    expect_image(project, 5724, "00080550000A");
    expect_image(project, 5724 + 21, "10F27F000000");
}

Test(selection, only_slots_of_the_requested_mode_count)
{
    g_autoptr(LutProject) project = with_ranges("ssd1680", LUT_KEYS("0:50", "10:40"));
    lut_project_at_slot(project, 1)->mode = 2;
    cr_expect_eq(picked(project, 20, 1), 0);
    cr_expect_eq(picked(project, 20, 2), 1);
    cr_expect_eq(picked(project, 5, 2), -1);
}

Test(selection, the_ssd1607_falls_back_to_slot_0_which_has_no_range)
{
    g_autoptr(LutProject) project = with_ranges("ssd1607", LUT_KEYS("30:40", "-25:25"));
    cr_expect_eq(picked(project, 25, 1), 1);
    cr_expect_eq(picked(project, -25, 1), 0);
    cr_expect_eq(picked(project, 90, 1), 0);
    expect_image(project, 224, "700E19000000");
}

Test(selection, the_first_boundary_wins_as_in_the_uc8253_example)
{
    g_autoptr(LutProject) project =
        with_ranges("uc8253", LUT_KEYS("-40:-15", "-15:-5", "-5:0", "0:10", "10:30", "30:60"));
    static const int32_t rows[][2] = {{-20, 0}, {-10, 1}, {0, 2}, {20, 4}, {40, 5}, {127, 5}, {-128, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        cr_expect_eq(picked(project, rows[i][0], 1), rows[i][1], "%d", rows[i][0]);
    expect_image(project, 0, "A5FF");
    expect_image(project, 0x1A, "F1FB000A1E7FFF");
}

Test(selection, a_uc8253_list_without_its_end_picks_the_erased_last_slot)
{
    g_autoptr(LutProject) project = with_ranges("uc8253", LUT_KEYS("0:30"));
    project->unterminated = true;
    g_autoptr(GArray) bands = lut_project_bands(project, 1);
    cr_assert_eq(bands->len, 2);
    cr_expect_eq(g_array_index(bands, LutBand, 1).slot, 16);
    cr_expect_eq(g_array_index(bands, LutBand, 1).range.low, 30 * 16);
}

Test(selection, a_range_that_does_not_fit_is_refused)
{
    static const char *const rows[][3] = {{"ssd1680", "0:128", "outside"},
                                          {"ssd1680", "0:20.1", "20.0625 and 20.125"},
                                          {"uc8253", "0:20.5", "whole degrees"},
                                          {"ssd1680", "9:9", "LOW must be below"},
                                          {"ssd1680", "0,5:9", "LOW:HIGH"}};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        LutRange range;
        cr_assert_not(lut_range_parse(test_chip(rows[i][0]), rows[i][1], &range, &error));
        assert_contains(error->message, rows[i][2]);
    }
}
