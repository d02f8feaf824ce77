/* The timeline's keys, its menu and its tool bar. */
#include "desktop.h"
#include "table.h"

static void press_and_expect(const char *keys, const Table *table)
{
    desktop_press(keys);
    table_save_and_assert(table);
}

/* A save replaces the file in one step, so a file that differs is complete. */
static void press_in_shipped_editor(const char *keys, const Table *table)
{
    test_expect(0, "cp " PROJECT " before.json");
    desktop_xdotool("key %s ctrl+s", keys);
    desktop_await("! cmp " PROJECT " before.json");
    table_assert_saved(table);
}

DesktopTest(keyboard, a_phase_is_shortened_and_saved_on_every_chip)
{
    for (const char *const *chip = lut_chip_list_ids(); *chip != NULL; chip++) {
        test_expect(0, "epdlut new --chip %s --overwrite -o " PROJECT " && cp " PROJECT " before.json", *chip);
        desktop_start_shipped(PROJECT);
        desktop_xdotool("key minus ctrl+s");
        desktop_await("! cmp " PROJECT " before.json");
        assert_contains(test_expect(1, "epdlut diff before.json " PROJECT), "frames");
        desktop_kill();
    }
}

DesktopTest(keyboard, the_shipped_editor_opens_ready_for_the_basic_keys_in_each_family)
{
    for (const char *const *chip = TABLE_CHIPS; *chip != NULL; chip++) {
        Table table = table_new(*chip);
        table_set_frames(&table, 0, 0, 0);
        table_write_project(&table);
        desktop_start_shipped(PROJECT);

        table_set_frames(&table, 0, 1, table_frames(1) + 2);
        press_in_shipped_editor("plus plus plus minus", &table);
        table_set_level(&table, 0, 0, 2);
        press_in_shipped_editor("Left Left Up 2", &table);

        table_set_frames(&table, 1, 5, table_frames(5) - 1);
        table_set_level(&table, 1, 5, 1);
        table_set_level(&table, 2, 4, table.layout == LAYOUT_SSD1607 ? 2 : 3);
        const Table before_last = table;
        table_set_level(&table, 1, 4, 0);
        desktop_xdotool("key Right Right Right Right Right Down minus 1 Down Left 2 3");
        press_in_shipped_editor("Up 0", &table);
        press_in_shipped_editor("ctrl+z", &before_last);
        press_in_shipped_editor("ctrl+shift+z", &table);
        desktop_kill();
    }
}

DesktopTest(keyboard, moves_stop_at_the_last_group_in_use)
{
    Table table = table_start("ssd1680");
    table_set_frames(&table, 0, 11, table_frames(11) + 12);
    table_set_frames(&table, 0, 0, 0);
    table_set_frames(&table, 0, 8, table_frames(8) - 1);
    table_set_frames(&table, 0, 4, 0);
    press_and_expect("End Right shift+Right equal KP_Add Home shift+Left ctrl+Right ctrl+Right ctrl+Right KP_Subtract "
                     "ctrl+Left s",
                     &table);
}

DesktopTest(keyboard, repeats_change_by_one_and_a_limit_says_why)
{
    Table table = table_start("ssd1680");
    table_set_group_runs(&table, 0, 1, 3);
    table_set_pair_runs(&table, 0, 3, 2);
    press_and_expect("ctrl+Right bracketright bracketright bracketright bracketleft Right Right period period comma",
                     &table);
    press_and_expect("Home bracketleft", &table);
    desktop_find("text runs at least once");
}

DesktopTest(keyboard, groups_are_moved_duplicated_and_deleted)
{
    Table table = table_start("ssd1619a");
    for (unsigned row = 0; row < table.rows; row++) {
        table_fill_group(&table, row, 0, 1);
        table_fill_group(&table, row, 1, 0);
        table_fill_group(&table, row, 2, 0);
    }
    press_and_expect("alt+Right ctrl+d End Delete", &table);
    for (unsigned row = 0; row < table.rows; row++)
        for (unsigned phase = 0; phase < 4; phase++) {
            table_set_level(&table, row, phase, 0);
            table_set_frames(&table, row, phase, 0);
        }
    press_and_expect("Home BackSpace", &table);
}

DesktopTest(keyboard, a_copied_group_or_row_is_pasted_over_the_selected_one)
{
    Table table = table_start("ssd1619a");
    for (unsigned row = 0; row < table.rows; row++)
        table_fill_group(&table, row, 2, 0);
    desktop_press("ctrl+c End ctrl+v");
    desktop_await_title("•");
    table_save_and_assert(&table);

    for (unsigned phase = 0; phase < TABLE_PHASES; phase++)
        table_set_level(&table, 1, phase, phase % 8 % 3);
    desktop_press("ctrl+shift+c Down ctrl+v");
    desktop_await_title("•");
    table_save_and_assert(&table);
}

DesktopTest(keyboard, a_group_edit_can_be_kept_to_a_row_that_has_its_own_timing)
{
    Table table = table_start("uc8253-kw");
    desktop_click(desktop_find("name timeline-one-row"));
    desktop_press("Down");
    desktop_click(desktop_find("name timeline-duplicate-group"));
    for (unsigned group = 1; group <= 3; group++)
        table_fill_group(&table, 1, group, group - 1);
    table_set_level(&table, 1, 4, 2);
    press_and_expect("2", &table); /* the clicks have left the focus in the timeline */
}

DesktopTest(keyboard, the_menu_opens_by_mouse_and_by_key_and_gives_the_focus_back)
{
    Table table = table_start("ssd1619a");
    desktop_right_click(desktop_find_part(ED_TIMELINE_PHASE, 0, 2, 1));
    desktop_click(desktop_find("label Duplicate Group"));
    desktop_await_gone("name timeline-menu");
    desktop_press("shift+F10");
    desktop_click(desktop_find("label Move Group Earlier"));
    desktop_await_gone("name timeline-menu");
    for (unsigned row = 0; row < table.rows; row++)
        table_fill_group(&table, row, 3, 2);
    table_set_frames(&table, 0, 8, table_frames(8) + 1);
    press_and_expect("plus", &table);
}

DesktopTest(keyboard, the_selection_stays_in_view_when_zoomed_in)
{
    table_start("ssd1680");
    const Spot first = desktop_find_part(ED_TIMELINE_PHASE, 0, 0, 0);
    const Spot last = desktop_find_part(ED_TIMELINE_PHASE, 0, 2, 3);
    desktop_press("ctrl+plus ctrl+plus ctrl+plus ctrl+plus End");
    const Spot zoomed = desktop_find_part(ED_TIMELINE_PHASE, 0, 2, 3);
    cr_assert(zoomed.x > first.x && zoomed.x < desktop_find_part(ED_TIMELINE_ADD, 0, 0, 0).x);
    cr_assert_neq(zoomed.x, last.x);
    desktop_press("ctrl+0");
    cr_assert_eq(desktop_find_part(ED_TIMELINE_PHASE, 0, 2, 3).x, last.x);
}

DesktopTest(keyboard, the_shortcuts_window_lists_the_keys_of_the_timeline)
{
    table_start("ssd1680");
    desktop_press("ctrl+question");
    desktop_find("label Set the level code");
}

DesktopTest(keyboard, page_keys_change_the_waveform_and_edits_work_when_unrolled)
{
    Table table = table_new("ssd1680");
    table_write_project(&table);
    test_expect(0, "epdlut import start.bin --range 30:40 --into " PROJECT);
    desktop_start(PROJECT);
    desktop_press("u Page_Down Page_Down minus Page_Up plus");
    desktop_save();
    for (unsigned slot = 0; slot < 2; slot++) {
        table_set_frames(&table, 0, 0, slot == 0 ? table_frames(0) + 1 : table_frames(0) - 1);
        table_assert_saved_as(&table, slot == 0 ? "0" : "1");
    }
}

DesktopTest(keyboard, undo_and_redo_work_from_a_field_of_the_inspector)
{
    const Table before = table_start("ssd1680");
    Table after = before;
    table_set_frames(&after, 0, 0, 77);
    desktop_click(desktop_find("name inspector-frames"));
    press_and_expect("ctrl+a 7 7 Return", &after);
    press_and_expect("ctrl+z", &before);
    press_and_expect("ctrl+shift+z", &after);

    /* Text that was not entered, and text that was refused, are taken back without the edit before them. */
    press_and_expect("ctrl+a 5 ctrl+z", &after);
    press_and_expect("ctrl+a 9 9 9 Return ctrl+z", &after);
    press_and_expect("ctrl+z", &before);
}
