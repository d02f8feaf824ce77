/* Runs the manual's examples as they stand.
 *
 * In a "console" block, a line that begins with "$ " is a command and the lines under it are its output, in which "..."
 * stands for any text. A command must succeed, unless "$ echo $?" follows and shows another status. */
#include "support/support.h"

TestSuite(examples, .init = test_enter_scratch);

/* The text of all the page's blocks in that language. */
static char *read_blocks(const char *page, const char *language)
{
    g_autofree char *text = test_read_text(test_source_path(page));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GString *blocks = g_string_new(NULL);
    bool is_inside = false;
    for (char **line = lines; *line != NULL; line++) {
        if (g_str_has_prefix(*line, "```"))
            is_inside = g_str_equal(*line + 3, language);
        else if (is_inside)
            g_string_append_printf(blocks, "%s\n", *line);
    }
    cr_assert_gt(blocks->len, 0, "%s has no %s block", page, language);
    return g_string_free(blocks, FALSE);
}

/* In any order, since a terminal mixes standard output and standard error. */
static void assert_shown(const char *command, const char *output, char **shown)
{
    for (; *shown != NULL; shown++) {
        if (**shown == '\0')
            continue;
        g_autofree char *escaped = g_regex_escape_string(*shown, -1);
        g_autoptr(GString) pattern = g_string_new(NULL);
        g_string_printf(pattern, "^%s$", escaped);
        g_string_replace(pattern, "\\.\\.\\.", ".*", 0);
        cr_assert(g_regex_match_simple(pattern->str, output, G_REGEX_MULTILINE, 0), "`%s` does not print\n%s\nbut\n%s",
                  command, *shown, output);
    }
}

static void run_page(const char *page)
{
    static const char echo[] = "echo $?\n";
    g_autofree char *blocks = read_blocks(page, "console");
    cr_assert(g_str_has_prefix(blocks, "$ "), "%s shows output without a command", page);
    g_auto(GStrv) steps = g_strsplit(blocks + 2, "\n$ ", -1);
    for (char **step = steps; *step != NULL; step++) {
        g_auto(GStrv) lines = g_strsplit(*step, "\n", -1);
        int status = 0;
        if (step[1] != NULL && g_str_has_prefix(step[1], echo))
            status = (int)g_ascii_strtoll(*++step + strlen(echo), NULL, 10);
        assert_shown(lines[0], test_expect(status, "%s", lines[0]), lines + 1);
    }
}

static void run_tutorial(void)
{
    g_autofree char *driver = test_read_text(test_source_path("docs/panel_driver.c"));
    test_write_text("panel_driver.c", driver);
    run_page("docs/tutorial.md");
}

Test(examples, the_readme_runs_as_shown)
{
    run_page("README.md");
}

Test(examples, the_worked_burn_runs_as_shown)
{
    run_page("docs/burning.md");
}

Test(examples, the_checksum_list_runs_as_shown)
{
    run_page("docs/command-line.md");
}

Test(examples, the_tutorial_runs_as_shown_and_its_code_sends_what_the_driver_did_then_refreshes)
{
    run_tutorial();
    g_autofree char *snippet = read_blocks("docs/tutorial.md", "c");
    test_write_text("refresh.c", snippet);
    test_write_text("main.c", "#include \"refresh.c\"\n"
                              "#include <stdio.h>\n"
                              "void panel_send(uint8_t command, const uint8_t *data, size_t length)\n"
                              "{ (void)data; printf(\"%02X:%zu \", command, length); }\n"
                              "int main(void) { return !panel_refresh(22); }\n");
    test_expect(0, "cc -std=c11 -Wall -Wextra -Wconversion -Werror main.c -o refresh");
    cr_assert_str_eq(test_expect(0, "./refresh"), "32:153 3F:1 03:1 04:3 2C:1 22:1 20:0 ");
}

Test(examples, the_diagram_is_what_export_draws)
{
    g_autofree char *sample = g_shell_quote(test_source_path("samples/ssd1680-three-colour.lut.json"));
    test_expect(0, "epdlut export %s -o drawn.svg", sample);
    g_autofree char *drawn = test_read_text("drawn.svg");
    g_autofree char *shown = test_read_text(test_source_path("docs/images/three-colour.svg"));
    cr_assert(g_str_equal(drawn, shown), "export %s to docs/images/three-colour.svg again", sample);
}
