/* Saving, and everything that keeps work from being lost. */
#include "desktop.h"
#include "table.h"

#define RECOVERY "state/epdlut/recovery"

/* Gives the table as it is in the editor; the file has one frame less. */
static Table start_with_unsaved_change(void)
{
    Table table = table_start("ssd1680");
    desktop_press("plus");
    desktop_await_title("• " PROJECT);
    table_set_frames(&table, 0, 0, table_frames(0) + 1);
    return table;
}

static void assert_file_is_unchanged(void)
{
    const Table table = table_new("ssd1680");
    table_assert_saved(&table);
}

DesktopTest(files, closing_asks_and_can_be_cancelled_or_save_first)
{
    const Table table = start_with_unsaved_change();
    desktop_press("ctrl+w");
    desktop_find("label Save Changes?");
    desktop_click(desktop_find("label Cancel"));
    desktop_await_gone("dialog");
    assert_file_is_unchanged();

    desktop_press("ctrl+w");
    desktop_find("label Save Changes?");
    desktop_click(desktop_find("label Save"));
    desktop_await_exit();
    table_assert_saved(&table);
}

DesktopTest(files, discarded_changes_leave_neither_file_nor_recovery_copy)
{
    start_with_unsaved_change();
    desktop_await("ls " RECOVERY "/*.lut.json");
    desktop_press("ctrl+q");
    desktop_click(desktop_find("label Discard"));
    desktop_await_exit();
    assert_file_is_unchanged();
    cr_assert_str_eq(test_expect(0, "ls -A " RECOVERY), "");
}

DesktopTest(files, undoing_back_to_the_saved_state_closes_without_a_question)
{
    start_with_unsaved_change();
    desktop_press("ctrl+z ctrl+w");
    desktop_await_exit();
    assert_file_is_unchanged();
}

DesktopTest(files, unsaved_changes_are_recovered_after_a_kill)
{
    const Table table = start_with_unsaved_change();
    desktop_await("ls " RECOVERY "/*.lut.json");
    desktop_kill();
    assert_file_is_unchanged();

    desktop_start(NULL);
    desktop_click(desktop_find("label Recover"));
    desktop_await_gone("dialog");
    desktop_await_title("• " PROJECT);
    table_save_and_assert(&table);
    cr_assert_str_eq(test_expect(0, "ls -A " RECOVERY), "");
}

DesktopTest(files, a_bad_file_shows_its_message_and_leaves_the_project_alone)
{
    const Table table = start_with_unsaved_change();
    test_expect(0, "sed 's/\"frames\": 12,/\"frames\": 300,/' " PROJECT " >bad.lut.json");
    desktop_press("ctrl+o");
    desktop_choose_file("bad.lut.json");
    desktop_find("text bad.lut.json");
    desktop_find("text 255");
    desktop_click(desktop_find("label Close"));
    desktop_await_gone("dialog");
    table_save_and_assert(&table);

    desktop_press("ctrl+z");
    desktop_save();
    assert_file_is_unchanged();
}

DesktopTest(files, save_as_leaves_the_first_file_as_it_was)
{
    const Table table = start_with_unsaved_change();
    desktop_press("ctrl+shift+s");
    desktop_choose_file("other.lut.json");
    desktop_await_title("other.lut.json");
    assert_file_is_unchanged();
    test_expect(0, "mv other.lut.json " PROJECT);
    table_assert_saved(&table);
}

DesktopTest(files, a_bare_name_gets_the_extension_unless_that_would_replace_a_file)
{
    start_with_unsaved_change();
    desktop_press("ctrl+shift+s");
    desktop_choose_file("other");
    desktop_await_title("other.lut.json");

    test_expect(0, "echo kept >taken.lut.json");
    desktop_press("ctrl+shift+s");
    desktop_choose_file("taken");
    desktop_await("cmp taken other.lut.json");
    cr_assert_str_eq(test_expect(0, "cat taken.lut.json"), "kept\n");
}

/* Markup that was parsed would lose its tags, or be a warning in the log. */
DesktopTest(files, names_that_look_like_markup_stay_text)
{
#define NAME "<b>a_b</b> &amp; <i %s%n"
#define FILE_NAME "<u>&_%s.lut.json"
    const Table table = table_new("ssd1680");
    test_write("lut.bin", table.bytes, table.size);
    test_expect(0, "epdlut import lut.bin --chip ssd1680 --range 0:20 -o " PROJECT
                   " && epdlut import lut.bin --range 20:30 --into " PROJECT);
    test_expect(0, "%s",
                "sed 's|\"name\": \"lut|\"name\": \"<b>a_b</b> \\&amp; <i %s%n|' " PROJECT " >'" FILE_NAME "'");
    desktop_start(FILE_NAME);
    desktop_find("label %s", FILE_NAME);
    desktop_find("label %s", NAME);
    desktop_click(desktop_find("name timeline-compare"));
    desktop_press("Down Return");
    desktop_click(desktop_find("name pane-bytes"));
    desktop_click(desktop_find("name pane-module"));
    desktop_click(desktop_find("name header-export"));
    desktop_find("name export-save");
    desktop_press("Escape");
    desktop_await_gone("dialog");

    desktop_click(desktop_find_part(ED_TIMELINE_PHASE, 0, 0, 0));
    desktop_press("plus ctrl+w");
    desktop_find("dialog");
    desktop_find("text %s", FILE_NAME);
    desktop_click(desktop_find("label Save"));
    desktop_await_exit();
    g_autofree char *saved = test_read_text(FILE_NAME);
    const char *entry = "\"name\": \"" NAME "\"";
    assert_contains(saved, entry);
}

DesktopTest(files, the_list_of_chips_opens_at_the_chosen_one_and_a_search_at_its_first_match)
{
    test_expect(0, "epdlut new --chip uc8179 -o " PROJECT);
    desktop_start(PROJECT);
    desktop_press("ctrl+n");
    desktop_find("dialog");
    desktop_click(desktop_find("name new-chip"));
    desktop_find("name chip-uc8179");
    desktop_type("ssd");
    desktop_find("name chip-ssd1607");
}
