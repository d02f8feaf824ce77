/* What cannot be read whole is a problem with a place and a cause, and never part of an array. */
#include "source_support.h"

typedef struct {
    const char *label, *text, *problem;
} Case;

static void expect_problems(const Case *cases, size_t count, const char *next_text)
{
    for (const Case *one = cases; one < cases + count; one++) {
        g_autofree char *text = g_strconcat(one->text, "\n", next_text, NULL);
        g_autofree char *problem = g_strdup_printf("a=!%s:%s", one->label, one->problem);
        const char *read = describe(one->label, text);
        cr_expect(strstr(read, problem) != NULL, "%s\ngives %s", one->text, read);
        cr_expect(*next_text == '\0' || g_str_has_suffix(read, "next=07\n"), "%s\nhides the next: %s", one->text, read);
    }
}

Test(source_problems, a_bad_array_in_c_does_not_hide_the_next)
{
    static const Case cases[] = {
        {"a.c", "byte a[] = {1,\n256};", "2: the value 256 (0x100) is above 255"},
        {"a.c", "byte a[] = {-1};", "1: the value -1 is negative"},
        {"a.c", "byte a[] = {T1};", "1: \"T1\" is not defined"},
        {"a.c", "byte a[] = {F(1)};", "1: \"F\" is not a macro"},
        {"a.c", "byte a[] = {1\n2};", "2: \"2\" has no comma"},
        {"a.c", "byte a[] = {1,,2};", "1: \",\" stands where"},
        {"a.c", "byte a[] = {08};", "1: \"08\" is not a number"},
        {"a.c", "byte a[] = {1.5};", "1: \"1.5\" is not a whole number"},
        {"a.c", "byte a[] = {1 / 0};", "1: \"/\""},
        {"a.c", "byte a[] = {~0u >> 28 & 255};", "1: \">>\""},
        {"a.c", "byte a[] = {1 @ 2};", "1: \"@\" is not understood"},
        {"a.c", "byte a[] = {1, {2}};", "1: an array of bytes holds another"},
        {"a.c", "byte a[] = {1, 2;", "1: \"{\" is not closed"},
        {"a.c", "byte a[1] = {1, 2};", "1: the array is declared with 1 elements but has 2"},
        {"a.c", "byte a[N] = {1};", "1: \"N\" is not defined in this file, so the array's size"},
        {"a.c", "int n = 1; byte a[] = {n};", "1: \"n\" is a variable"},
        {"a.c", "byte a[] = \"\\x100\";", "1: \"\"\\x100\"\" holds an escape above 255"},
        {"a.c", "byte a[] = {1,\n#ifdef FAST\n2,\n#endif\n};", "2: \"FAST\" decides"},
        {"a.c", "#if FAST\n#define T 1\n#else\n#define T 2\n#endif\nbyte a[] = {T};", "6: \"FAST\" decides"},
        {"a.c", "#if FAST\nconst int T = 1;\n#endif\nbyte a[] = {T};", "4: \"T\" is defined under an #if"},
        {"a.c", "byte a[] = {\n#include \"a.inc\"\n};", "2: \"a.inc\" is included here"},
        {"a.c", "#define F(x) x\nbyte a[] = {F(1, 2)};", "2: \"F\" is given the wrong number"},
        {"a.c", "#define T T\nbyte a[] = {T};", "2: \"T\" is not defined"},
        {"a.c", "byte a[] = {U8X8_C(1), 2, U8X8_A(3)};", "1: \"2\" is not one of u8g2's"},
        {"a.c", "byte a[] = {U8X8_CA(1)};", "1: \"U8X8_CA\" is given the wrong number"},
        {"a.c", "byte a[1 << 30] = {0};", "1: the array is larger than the limit of 16777216"},
    };
    expect_problems(cases, G_N_ELEMENTS(cases), "byte next[] = {7};");
}

Test(source_problems, python_that_goes_on_is_never_read_in_part)
{
    static const Case cases[] = {
        {"a.py", "a = [1, 2][::-1]", "1: \"[\" starts a slice"},
        {"a.py", "b = [1, 2]\na = b[1:]", "2: \"[\" starts a slice"},
        {"a.py", "a = b'12'.replace(b'1', b'')", "1: \"replace\""},
        {"a.py", "a = [x for x in [1, 2]]", "1: \"for\""},
        {"a.py", "a = bytes(x ^ 1 for x in [1, 2])", "1: \"for\""},
        {"a.py", "a = [1] if x else [2]", "1: \"if\""},
        {"a.py", "a = list(reversed([1, 2]))", "1: \"reversed\""},
        {"a.py", "a = other + [1]", "1: \"other\" is not defined"},
        {"a.py", "a = [1]\na[0] = 2", "2: \"a\" is changed here"},
        {"a.py", "a = [1]\na.append(2)", "2: \"a\" is changed here"},
        {"a.py", "a = [1]\na *= 2", "2: \"a\" is changed here"},
        {"a.py", "a = [1]\nif x:\n  a += [2]", "3: \"a\" is changed here"},
        {"a.py", "b = [1]\na = list(b)\na[0] = 2", "3: \"a\" is changed here"},
        {"a.py", "T = 1\nif x:\n  T = 2\na = [T]", "4: \"T\" has more than one value"},
        {"a.py", "T = 1\ndef f(T):\n  a = [T]", "3: \"T\" is a parameter"},
        {"a.py", "a = [010]", "1: \"010\" is not a number"},
        {"a.py", "a = [1, 2", "1: \"[\" is not closed"},
        {"a.py", "a = b'\\x01", "1: \"b'\\x01\" opens a string"},
        {"a.py", "a = [0] * 10**9", "1: the array is larger than the limit of 16777216"},
    };
    expect_problems(cases, G_N_ELEMENTS(cases), "next = [7]");
}

Test(source_problems, the_other_languages_keep_their_own_rules)
{
    static const Case cases[] = {
        {"a.rs", "const a: [u8; 3] = [1, 2];", "1: the array is declared with 3 elements but has 2"},
        {"a.rs", "let a = [1, 2].map(f);", "1: \"map\""},
        {"a.rs", "#[cfg(x)] const T: u8 = 1;\n#[cfg(y)] const T: u8 = 2;\nconst a: [u8; 1] = [T];",
         "3: \"T\" has more"},
        {"a.go", "var a = append([]byte{1}, 2)", "1: \"append\""},
        {"a.go", "var a = [1]byte{1, 2}", "1: the array is declared with 1"},
        {"a.dts", "a = [0 1];", "1: \"0\" is not pairs"},
        {"a.inc", "1, 2 3", "1: \"3\" has no comma"},
    };
    expect_problems(cases, G_N_ELEMENTS(cases), "");
}

Test(source_problems, a_file_cut_at_any_place_gives_no_short_array)
{
    static const char *const files[][2] = {
        {"a.c", "const uint8_t a[] = {0x11, /* x */ 0x22, 0x33}"},
        {"a.py", "a = (b'\\x11\\x22' b'\\x33')"},
        {"a.rs", "const a: &[u8] = &[0x11, 0x22, 0x33]"},
        {"a.go", "var a = []byte{0x11, 0x22, 0x33}"},
        {"a.dts", "a = [11 22 33]"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *text = files[i][1];
        assert_contains(describe(files[i][0], text), "a=112233");
        for (size_t length = (size_t)(strstr(text, "11") - text); length < strlen(text); length++) {
            g_autofree char *start = g_strndup(text, length);
            const char *read = describe(files[i][0], start);
            cr_expect(g_str_has_prefix(read, "a=!"), "%s gives %s", start, read);
        }
    }
}

Test(source_problems, an_unclosed_comment_is_reported_with_its_line)
{
    assert_reads("a.c", "byte a[] = {1};\n/* byte b[] = {2};",
                 "a=01\n=!a.c:2: \"/*\" opens a comment that is never closed\n");
}

Test(source_limits, deep_nesting_is_refused)
{
    g_autofree char *brackets = g_strnfill(100000, '(');
    g_autofree char *text = g_strconcat("a = ", brackets, NULL);
    assert_reads("a.py", text, "a.py:1: brackets and operators nest deeper than the limit of 200");
    g_autofree char *braces = g_strnfill(100000, '{');
    assert_reads("a.dts", braces, "a.dts:1: blocks nest deeper than the limit of 200");
}

static const char *describe_chain(uint32_t depth, bool doubles, uint32_t uses)
{
    g_autoptr(GString) text = g_string_new("#define M0 1,\n");
    for (uint32_t i = 0; i < depth; i++) {
        g_string_append_printf(text, "#define M%u M%u", i + 1, i);
        if (doubles)
            g_string_append_printf(text, " M%u", i);
        g_string_append_c(text, '\n');
    }
    for (uint32_t i = 0; i < uses; i++)
        g_string_append_printf(text, "byte a[] = {M%u};\n", depth);
    return describe("a.c", text->str);
}

Test(source_limits, macros_are_bounded_in_depth_and_in_what_they_make)
{
    cr_assert_str_eq(describe_chain(63, false, 1), "a=01\n");
    assert_contains(describe_chain(64, false, 1), "deeper than the limit of 64");
    assert_contains(describe_chain(40, true, 1), "more than the limit of 250000 tokens");
    assert_contains(describe_chain(40, true, 100), "more than the limit of 8000000 tokens");
}
