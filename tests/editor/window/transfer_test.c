/* Import and export through their dialogs. */
#include "desktop.h"
#include "table.h"

static Table write_driver(const char *path)
{
    Table table = table_new("ssd1680");
    table_set_frames(&table, 0, 2, 99);
    table_set_level(&table, 1, 7, 3);
    g_autoptr(GString) text = g_string_new("// A driver\nconst unsigned char lut_pasted[] = {");
    for (unsigned i = 0; i < table.size; i++)
        g_string_append_printf(text, "%s0x%02X,", i % 12 == 0 ? "\n    " : " ", table.bytes[i]);
    g_string_append(text, "\n};\n");
    test_write_text(path, text->str);
    return table;
}

static void confirm_import_and_expect(const Table *table)
{
    desktop_click(desktop_find("name import-confirm"));
    desktop_await_gone("dialog");
    desktop_save();
    table_assert_saved_as(table, "lut_pasted");
}

DesktopTest(transfer, pasted_text_is_imported_although_a_group_was_copied_before)
{
    const Table first = table_start("ssd1680"), pasted = write_driver("driver.c");
    desktop_press("ctrl+c");
    desktop_find("text Copied group 0");
    desktop_set_clipboard("driver.c");
    desktop_press("ctrl+v");
    confirm_import_and_expect(&pasted);

    desktop_press("ctrl+z");
    table_save_and_assert(&first);
}

DesktopTest(transfer, a_file_is_imported_through_the_chooser)
{
    table_start("ssd1680");
    const Table table = write_driver("driver.c");
    desktop_click(desktop_find("name header-import"));
    desktop_choose_file("driver.c");
    confirm_import_and_expect(&table);
}

static void confirm_and_save_new_project(void)
{
    desktop_click(desktop_find("name import-confirm"));
    desktop_await_gone("dialog");
    desktop_press("ctrl+s");
    desktop_choose_file(PROJECT);
    desktop_await("ls " PROJECT);
}

DesktopTest(transfer, a_guessed_chip_is_filled_in_and_stays_marked)
{
    const Table table = write_driver("driver.c");
    desktop_start("driver.c");
    desktop_find("label SSD1680, a guess");
    desktop_find("name import-chip-reason");
    confirm_and_save_new_project();
    table_assert_saved(&table);
    test_expect(0, "grep -q chip_guessed " PROJECT);
}

DesktopTest(transfer, a_guessed_chip_is_no_guess_once_it_is_clicked)
{
    const Table table = write_driver("driver.c");
    desktop_start("driver.c");
    desktop_click(desktop_find("name import-chip"));
    desktop_find("name chip-search");
    desktop_type("1680z");
    desktop_click(desktop_find("name chip-ssd1680"));
    desktop_await_gone("name import-chip-reason");
    confirm_and_save_new_project();
    table_assert_saved(&table);
    test_expect(1, "grep -q chip_guessed " PROJECT);
}

DesktopTest(transfer, only_the_tables_that_stay_ticked_are_imported)
{
    const Table table = write_driver("one.c");
    test_expect(0, "for name in a b c d; do sed s/lut_pasted/lut_$name/ one.c; done >driver.c");
    desktop_start("driver.c");
    desktop_find("name import-plot");
    desktop_press("Down space");
    desktop_click(desktop_find("name import-tick-2"));
    confirm_and_save_new_project();
    table_assert_saved_as(&table, "lut_a");
    table_assert_saved_as(&table, "lut_d");
    test_expect(1, "grep -q 'lut_[bc]' " PROJECT);
}

DesktopTest(transfer, the_panel_is_filled_in_from_a_header_beside_the_driver)
{
    test_expect(0, "mkdir vendor");
    write_driver("table.c");
    test_write_text("vendor/size.h", "#define WIDTH 128\n#define HEIGHT 250\n");
    test_write_text("code.c", "#include \"size.h\"\n"
                              "void start(void) {\n"
                              "  send_command(0x01); send_data(HEIGHT - 1); send_data(0); send_data(0);\n"
                              "  send_command(0x44); send_data(0); send_data(WIDTH / 8 - 1);\n"
                              "  send_command(0x32); send_data(lut_pasted, 153);\n"
                              "  send_command(0x22); send_data(0xCF); send_command(0x20);\n"
                              "}\n");
    test_expect(0, "cat table.c code.c >vendor/driver.c");
    desktop_start("vendor/driver.c");
    desktop_find("label 128 × 250, as the file sets it up");
    desktop_find("label Display mode 2");
}

DesktopTest(transfer, a_chosen_mode_replaces_the_one_that_was_filled_in)
{
    write_driver("driver.c");
    desktop_start("driver.c");
    desktop_find("text the file does not say");
    desktop_click(desktop_find("name import-mode"));
    desktop_click(desktop_find("label Display mode 2"));
    desktop_await_gone("name import-mode-reason");
    confirm_and_save_new_project();
    test_expect(0, "grep -q '\"mode\": 2' " PROJECT);
}

DesktopTest(transfer, pasted_text_without_a_table_changes_nothing)
{
    const Table table = table_start("ssd1680");
    test_write_text("prose.txt", "<b>no table & no markup");
    desktop_set_clipboard("prose.txt");
    desktop_press("ctrl+v");
    desktop_find("name import-nothing");
    cr_assert_str_eq(desktop_ask("name import-confirm"), "no");
    desktop_press("Escape");
    desktop_await_gone("dialog");
    table_save_and_assert(&table);
}

/* The bytes of the first array in C source. */
static GByteArray *read_array(const char *source)
{
    g_autoptr(GRegex) comments = g_regex_new("/\\*.*?\\*/|//[^\n]*", G_REGEX_DOTALL, 0, NULL);
    g_autofree char *code = g_regex_replace_literal(comments, source, -1, 0, "", 0, NULL);
    char *next = strstr(code, "= {");
    cr_assert_not_null(next, "no array in: %s", source);
    const char *end = strchr(next, '}');
    GByteArray *bytes = g_byte_array_new();
    while ((next = strstr(next, "0x")) != NULL && next < end)
        g_byte_array_append(bytes, &(uint8_t){(uint8_t)strtoul(next, &next, 16)}, 1);
    return bytes;
}

DesktopTest(transfer, an_export_holds_the_unsaved_edits_in_the_file_and_on_the_clipboard)
{
    Table table = table_start("ssd1680");
    desktop_press("Right shift+Right ctrl+e");
    table_set_frames(&table, 0, 1, table_frames(1) + 10);
    desktop_click(desktop_find("name export-copy"));
    desktop_find("text Copied");
    test_expect(0, "timeout 60 xclip -selection clipboard -o >copied.h");
    desktop_click(desktop_find("name export-save"));
    desktop_choose_file("out.h");
    desktop_await("cmp out.h copied.h");

    g_autofree char *header = test_read_text("out.h");
    g_autoptr(GByteArray) bytes = read_array(header);
    cr_assert_geq(bytes->len, table.size);
    cr_assert_arr_eq(bytes->data, table.bytes, table.size);
}
