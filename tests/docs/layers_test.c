/* The rules of docs/architecture.md that a search of the source can hold. */
#include "support/support.h"

TestSuite(layers, .init = test_enter_scratch);

static void assert_nowhere(const char *pattern, const char *places)
{
    test_expect(1, "cd '%s' && grep -rnE --include='*.[ch]' '%s' %s", test_source_path(""), pattern, places);
}

Test(layers, no_string_in_the_libraries_names_a_flag_or_a_command)
{
    assert_nowhere("^[^*]*\"[^\"]*( --[a-z]{2}|`epdlut )|\"--[a-z]{2}", "lutlib programmers");
}

Test(layers, no_code_searches_or_rewrites_a_message)
{
    assert_nowhere("(strstr|g_str_has_prefix|g_string_replace)\\([^,]*(>message|error)",
                   "lutlib programmers cli editor");
}

Test(layers, the_editors_parts_do_not_know_the_window)
{
    assert_nowhere("#include \"window/", "editor --exclude-dir=window --exclude=main.c");
}
