/* The manual's links and lists, against the tree and the programs. */
#include "check/check.h"
#include "support/support.h"

TestSuite(pages, .init = test_enter_scratch);

/* The first group of each match. */
static GPtrArray *find_all(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GPtrArray *found = g_ptr_array_new_with_free_func(g_free);
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL))
        g_ptr_array_add(found, g_match_info_fetch(match, 1));
    return found;
}

/* Paths from the top of the tree. */
static GPtrArray *list_pages(void)
{
    g_autoptr(GDir) folder = g_dir_open(test_source_path("docs"), 0, NULL);
    cr_assert_not_null(folder);
    GPtrArray *pages = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = g_dir_read_name(folder); name != NULL; name = g_dir_read_name(folder))
        if (g_str_has_suffix(name, ".md"))
            g_ptr_array_add(pages, g_strconcat("docs/", name, NULL));
    cr_assert_gt(pages->len, 0);
    return pages;
}

static bool has_anchor(const char *path, const char *anchor)
{
    g_autofree char *text = test_read_text(path);
    g_autoptr(GPtrArray) headings = find_all("^#+ (.*)$", text);
    for (guint i = 0; i < headings->len; i++) {
        g_autoptr(GString) name = g_string_new(NULL);
        for (const char *at = headings->pdata[i]; *at != '\0'; at++)
            if (g_ascii_isalnum(*at) || strchr(" -_", *at) != NULL)
                g_string_append_c(name, *at == ' ' ? '-' : g_ascii_tolower(*at));
        if (g_str_equal(name->str, anchor))
            return true;
    }
    return false;
}

static void check_links(const char *page)
{
    const char *path = test_source_path(page);
    g_autofree char *text = test_read_text(path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GPtrArray) links = find_all("\\]\\(([^):]+)\\)", text);
    for (guint i = 0; i < links->len; i++) {
        const char *link = links->pdata[i];
        g_auto(GStrv) parts = g_strsplit(link, "#", 2);
        g_autofree char *target = *parts[0] != '\0' ? g_build_filename(folder, parts[0], NULL) : g_strdup(path);
        const bool exists = g_file_test(target, G_FILE_TEST_EXISTS);
        cr_expect(exists && (parts[1] == NULL || has_anchor(target, parts[1])), "%s: %s leads nowhere", page, link);
    }
}

static void expect_table_row(const char *page, const char *name)
{
    g_autofree char *row = g_strdup_printf("\n| `%s` |", name);
    cr_expect(strstr(page, row) != NULL, "no row describes %s", name);
}

Test(pages, every_relative_link_leads_to_a_file_and_its_heading)
{
    g_autoptr(GPtrArray) pages = list_pages();
    check_links("README.md");
    for (guint i = 0; i < pages->len; i++)
        check_links(pages->pdata[i]);
}

Test(pages, the_readme_lists_every_page)
{
    g_autofree char *readme = test_read_text(test_source_path("README.md"));
    g_autoptr(GPtrArray) pages = list_pages();
    for (guint i = 0; i < pages->len; i++) {
        g_autofree char *cell = g_strdup_printf("](%s) |", (const char *)pages->pdata[i]);
        cr_expect(strstr(readme, cell) != NULL, "the table lacks %s", (const char *)pages->pdata[i]);
    }
}

Test(pages, dev_has_the_commands_that_the_readme_gives)
{
    g_autofree char *readme = test_read_text(test_source_path("README.md"));
    g_autofree char *script = test_read_text(test_source_path("dev"));
    g_autoptr(GPtrArray) commands = find_all("\\./dev (\\w+)", readme);
    cr_assert_geq(commands->len, 2);
    for (guint i = 0; i < commands->len; i++) {
        g_autofree char *label = g_strdup_printf("\n%s)\n", (const char *)commands->pdata[i]);
        cr_expect(strstr(script, label) != NULL, "./dev has no command %s", (const char *)commands->pdata[i]);
    }
}

Test(pages, the_command_line_page_describes_every_command)
{
    g_autofree char *page = test_read_text(test_source_path("docs/command-line.md"));
    g_autoptr(GPtrArray) commands = find_all("^  ([a-z]+)  +[A-Z]", test_expect(0, "epdlut --help"));
    cr_assert_geq(commands->len, 20);
    for (guint i = 0; i < commands->len; i++)
        expect_table_row(page, commands->pdata[i]);
}

Test(pages, the_command_line_page_describes_every_rule)
{
    g_autofree char *page = test_read_text(test_source_path("docs/command-line.md"));
    cr_assert_not_null(lut_check_rules()[0]);
    for (const char *const *rule = lut_check_rules(); *rule != NULL; rule++)
        expect_table_row(page, *rule);
}
