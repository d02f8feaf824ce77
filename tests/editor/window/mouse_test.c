/* Drags in the timeline and in the temperature strip. */
#include "desktop.h"
#include "table.h"

static Spot beside(Spot spot, int x)
{
    spot.x = x;
    return spot;
}

/* To the middle of the phase, which halves it. */
static void hold_edge_halfway(unsigned row, unsigned group, unsigned phase)
{
    const Spot edge = desktop_find_part(ED_TIMELINE_EDGE, row, group, phase);
    desktop_hold(edge, beside(edge, desktop_find_part(ED_TIMELINE_PHASE, row, group, phase).x));
}

DesktopTest(mouse, an_edge_sets_the_length_in_one_step_of_undo_in_each_family)
{
    for (const char *const *chip = TABLE_CHIPS; *chip != NULL; chip++) {
        const Table before = table_start(*chip);
        Table after = before;
        table_set_frames(&after, 1, 1, table_frames(1) / 2);
        const unsigned phases = test_chip(*chip)->phase_count;
        hold_edge_halfway(1, 1 / phases, 1 % phases);
        desktop_release();
        table_save_and_assert(&after);

        desktop_click(desktop_find("name header-undo"));
        table_save_and_assert(&before);
        cr_assert_str_eq(desktop_ask("name header-undo"), "no");
        desktop_click(desktop_find("name header-redo"));
        table_save_and_assert(&after);
        desktop_kill();
    }
}

DesktopTest(mouse, a_length_stops_at_the_limit_of_the_chip_and_says_why)
{
    Table table = table_start("ssd1607");
    const Spot edge = desktop_find_part(ED_TIMELINE_EDGE, 0, 0, 0);
    desktop_drag(edge, beside(edge, desktop_find_part(ED_TIMELINE_ADD, 0, 0, 0).x));
    desktop_find("text at most 15 frames");
    table_set_frames(&table, 0, 0, 15);
    table_save_and_assert(&table);
}

DesktopTest(mouse, escape_abandons_a_drag)
{
    Table table = table_start("ssd1680");
    hold_edge_halfway(0, 0, 1);
    desktop_await_title("•");
    desktop_press("Escape");
    desktop_release();
    table_save_and_assert(&table);
}

DesktopTest(mouse, a_phase_dragged_up_or_down_takes_that_level)
{
    for (const char *const *chip = LUT_KEYS("ssd1680", "uc8253"); *chip != NULL; chip++) {
        Table table = table_start(*chip);
        static const unsigned moves[][3] = {{1, 0, 2}, {2, 3, 1}, {1, 1, 3}, {3, 2, 0}}; /* row, phase, level */
        for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
            const unsigned row = moves[i][0], phase = moves[i][1], level = moves[i][2];
            const Spot body = desktop_find_part(ED_TIMELINE_PHASE, row, 0, phase);
            desktop_drag(body, beside(desktop_find_part(ED_TIMELINE_LEVEL, row, 0, level), body.x));
            table_set_level(&table, row, phase, level);
        }
        table_save_and_assert(&table);
        desktop_kill();
    }
}

/* A badge gains a run for every ten pixels, at first. */
static void drag_badge(Spot badge, int runs)
{
    desktop_drag(badge, beside(badge, badge.x + 10 * runs + 5));
}

DesktopTest(mouse, a_badge_sets_the_runs_of_its_group_or_pair)
{
    for (const char *const *chip = LUT_KEYS("ssd1680", "uc8253-kw"); *chip != NULL; chip++) {
        Table table = table_start(*chip);
        drag_badge(desktop_find_part(ED_TIMELINE_GROUP_BADGE, 2, 1, 0), 2);
        table_set_group_runs(&table, 2, 1, 3);
        drag_badge(desktop_find_part(ED_TIMELINE_PAIR_BADGE, 2, 0, 2), 3);
        table_set_pair_runs(&table, 2, 1, 4);
        table_save_and_assert(&table);
        desktop_kill();
    }
}

DesktopTest(mouse, a_header_moves_its_group)
{
    Table table = table_start("ssd1680");
    const Spot header = desktop_find_part(ED_TIMELINE_GROUP_HEADER, 0, 0, 0);
    desktop_drag(header, beside(header, desktop_find_part(ED_TIMELINE_PHASE, 0, 2, 3).x));
    for (unsigned row = 0; row < table.rows; row++)
        for (unsigned group = 0; group < 3; group++)
            table_fill_group(&table, row, group, (group + 1) % 3);
    table_save_and_assert(&table);
}

/* The 3 bytes of a range in an SSD1680's OTP: two 12-bit numbers, in sixteenths of a degree. */
static void assert_range(unsigned slot, unsigned low_celsius, unsigned high_celsius)
{
    test_expect(0, "epdlut export " PROJECT " --format bin --what otp -o otp.bin");
    g_autoptr(GBytes) image = test_read("otp.bin");
    const uint8_t *range = (const uint8_t *)g_bytes_get_data(image, NULL) + 5724 + (size_t)3 * slot;
    cr_assert_eq(range[0] | (range[1] & 0xF) << 8, (int)low_celsius * 16);
    cr_assert_eq(range[1] >> 4 | range[2] << 4, (int)high_celsius * 16);
}

DesktopTest(mouse, a_boundary_moves_the_ranges_on_both_sides)
{
    const Table table = table_new("ssd1680");
    test_write("lut.bin", table.bytes, table.size);
    test_expect(0, "epdlut import lut.bin --chip ssd1680 --range 0:18 -o " PROJECT
                   " && epdlut import lut.bin --range 18:40 --into " PROJECT);
    desktop_start(PROJECT);
    desktop_drag(desktop_find("temperature 18"), desktop_find("temperature 25"));
    desktop_save();
    assert_range(0, 0, 25);
    assert_range(1, 25, 40);

    desktop_press("ctrl+z");
    desktop_save();
    assert_range(0, 0, 18);
    assert_range(1, 18, 40);
}
