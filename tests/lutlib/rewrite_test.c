#include "base/file.h"
#include "import/update/rewrite.h"

#include <criterion/criterion.h>
#include <string.h>

/* Sets the elements of the last array of that name, from `first` on, to the hex bytes of `values`. */
static GBytes *rewrite(const char *label, GBytes *file, const char *name, uint32_t first, const char *values,
                       GError **error)
{
    g_autoptr(GBytes) text = lut_file_decode_text(file);
    g_autoptr(GPtrArray) arrays = lut_source_read(text, label, NULL);
    const LutArray *array = NULL;
    for (guint i = 0; i < arrays->len; i++)
        if (g_strcmp0(((const LutArray *)arrays->pdata[i])->name, name) == 0)
            array = arrays->pdata[i];
    cr_assert(array != NULL && array->bytes != NULL, "%s cannot be read", name);
    const uint8_t *old = g_bytes_get_data(array->bytes, NULL);
    g_auto(GStrv) words = g_strsplit(values, " ", -1);
    const guint count = g_strv_length(words);
    g_autofree LutEdit *edits = g_new(LutEdit, count);
    for (guint i = 0; i < count; i++)
        edits[i] =
            (LutEdit){{array, first + i, array->line}, old[first + i], (uint8_t)g_ascii_strtoull(words[i], NULL, 16)};
    return lut_text_rewrite(file, label, edits, count, error);
}

static void expect_result(GBytes *result, const GError *error, const char *expected)
{
    g_autofree char *text =
        result != NULL ? g_strndup(g_bytes_get_data(result, NULL), g_bytes_get_size(result)) : g_strdup(error->message);
    cr_expect(strcmp(text, expected) == 0, "got\n%s\nexpected\n%s", text, expected);
}

/* `expected` is the new text or the error. */
static void expect(const char *label, const char *text, const char *name, uint32_t first, const char *values,
                   const char *expected)
{
    g_autoptr(GBytes) file = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) result = rewrite(label, file, name, first, values, &error);
    expect_result(result, error, expected);
}

static void expect_edits(const char *label, const char *text, const LutEdit *edits, size_t count, const char *expected)
{
    g_autoptr(GBytes) file = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) result = lut_text_rewrite(file, label, edits, count, &error);
    expect_result(result, error, expected);
}

Test(rewrite, numbers_keep_their_spelling)
{
    expect("a.c", "char t[] = {0x0a, 0XFF, 0x1, 0x0001, 12, 7u, 017, 0b0001, B0101, (uint8_t)3, 'a'};", "t", 0,
           "bc 0d 2e 20 05 c8 08 06 03 04 10",
           "char t[] = {0xbc, 0X0D, 0x2E, 0x0020, 5, 200u, 010, 0b0110, B0011, (uint8_t)4, '\\x10'};");
    expect("a.rs", "const T: [u8; 4] = [0b_0000_0001, 0x10_u8, 007, 1 as u8];", "T", 0, "a5 11 0c 02",
           "const T: [u8; 4] = [0b_1010_0101, 0x11_u8, 012, 2 as u8];");
    expect("a.go", "var t = [3]byte{0o17, byte(2), 2: 9}", "t", 0, "08 03 0a", "var t = [3]byte{0o10, byte(3), 2: 10}");
}

Test(rewrite, hex_digits_and_bare_zeros_follow_their_neighbours)
{
    expect("a.c", "char t[] = {0xab, 0x00, 0, 0,\n0, 12};", "t", 1, "cd 00 1f 20",
           "char t[] = {0xab, 0xcd, 0, 0x1f,\n32, 12};");
}

Test(rewrite, comments_and_branches_not_taken_stay)
{
    expect("a.c", "char t[3] = { // 1, 2\r\n1, /* 2, */\r\n#if 0\r\n2,\r\n#else\r\n2,\r\n#endif\r\n3};", "t", 1,
           "07 08", "char t[3] = { // 1, 2\r\n1, /* 2, */\r\n#if 0\r\n2,\r\n#else\r\n7,\r\n#endif\r\n8};");
}

Test(rewrite, rows_members_and_designators_are_found)
{
    expect("a.c", "char t[2][2] = {{1, 2}, {1, 2}};", "t[1]", 0, "03 04", "char t[2][2] = {{1, 2}, {3, 4}};");
    expect("a.c", "char t[2][2] = {1, 2, 1, 2};", "t[1]", 1, "04", "char t[2][2] = {1, 2, 1, 4};");
    expect("a.c", "S s = {.a = {1, 2}, .b = {1, 2}};", "b", 0, "05", "S s = {.a = {1, 2}, .b = {5, 2}};");
    expect("a.c", "char t[8] = {4, [4] = 4, 4};", "t", 4, "05 06", "char t[8] = {4, [4] = 5, 6};");
}

Test(rewrite, python_lists_are_followed_through_concatenation)
{
    expect("a.py", "t = [1] + [0] * 2 + [2, 2]\nt += [3]\n", "t", 3, "04 05 06",
           "t = [1] + [0] * 2 + [4, 5]\nt += [6]\n");
    expect("a.py", "t = 1, 2\nu = 1\n", "t", 0, "03 04", "t = 3, 4\nu = 1\n");
    expect("a.py", "t = bytes((1, 2))\n", "t", 0, "03 04", "t = bytes((3, 4))\n");
}

Test(rewrite, strings_get_escapes_that_end_where_they_should)
{
    expect("a.py", "t = (b'\\x0A\\0a'\n  b\"\\n\")\n", "t", 0, "1b 09 27 5c",
           "t = (b'\\x1B\\011\\x27'\n  b\"\\x5C\")\n");
    expect("a.c", "char t[] = \"\\x1f\\na\";", "t", 0, "2a 01", "char t[] = \"\\x2a\\001a\";");
}

Test(rewrite, hex_text_and_devicetree_keep_their_pairs)
{
    expect("a.py", "t = bytes.fromhex('0a 00'\n '1122')\n", "t", 1, "bc 11 0d",
           "t = bytes.fromhex('0a bc'\n '110d')\n");
    expect("a.dts", "/ { lut = [0A 00 1e22]; };", "lut", 1, "bc 2f 03", "/ { lut = [0A BC 2f03]; };");
    expect("a.dts", "/ { lut = /bits/ 8 <8 0x08>; };", "lut", 0, "09 10", "/ { lut = /bits/ 8 <9 0x10>; };");
}

Test(rewrite, scripts_count_commands_and_data_but_no_delays)
{
    const char text[] = "char t[] = {U8X8_CA(0x02c, 0x005), U8X8_DLY(5), U8X8_C(0x032), U8X8_A(5), U8X8_END()};";
    g_autoptr(GBytes) file = g_bytes_new_static(text, strlen(text));
    g_autoptr(GPtrArray) arrays = lut_source_read(file, "a.c", NULL);
    const LutEdit edits[] = {{{arrays->pdata[0], 3, 1}, 5, 6}, {{arrays->pdata[0], 1, 1}, 5, 0x7B}};
    expect_edits("a.c", text, edits, 2,
                 "char t[] = {U8X8_CA(0x02c, 0x07b), U8X8_DLY(5), U8X8_C(0x032), U8X8_A(6), U8X8_END()};");
}

Test(rewrite, every_encoding_stays)
{
    expect("a.c", "\xEF\xBB\xBF/* \xB5 \xB2\xA8 */ char t[] = {9};", "t", 0, "0a",
           "\xEF\xBB\xBF/* \xB5 \xB2\xA8 */ char t[] = {10};");
    for (size_t i = 0; i < 4; i++) {
        const char *encoding = i % 2 == 0 ? "UTF-16LE" : "UTF-16BE";
        const size_t skip = i < 2 ? 0 : strlen("\uFEFF");
        size_t length = 0;
        char *data =
            g_convert(&"\uFEFF/* 25 \u00B0C */\r\nchar t[] = {9};"[skip], -1, encoding, "UTF-8", NULL, &length, NULL);
        g_autoptr(GBytes) file = g_bytes_new_take(data, length);
        data =
            g_convert(&"\uFEFF/* 25 \u00B0C */\r\nchar t[] = {10};"[skip], -1, encoding, "UTF-8", NULL, &length, NULL);
        g_autoptr(GBytes) expected = g_bytes_new_take(data, length);
        g_autoptr(GBytes) result = rewrite("a.c", file, "t", 0, "0a", NULL);
        cr_expect(result != NULL && g_bytes_equal(result, expected), "case %zu", i);
    }
}

#define COMPUTED ": cannot change 0x05 to 0x06: the value comes from a macro, a constant or an expression"
#define UNWRITTEN                                                                                                      \
    ": cannot change 0x00 to 0x06: the value is not written out, but filled in, repeated or taken from elsewhere"

Test(rewrite, macros_constants_and_expressions_are_refused_with_their_line)
{
    expect("a.c", "#define N 5\nchar t[] = {5,\nN,\nN,\n5};", "t", 2, "06", "a.c:4" COMPUTED);
    expect("a.c", "#define P(a, b) (a << 4 | b)\nchar t[] = {5,\nP(0, 5)};", "t", 1, "06", "a.c:3" COMPUTED);
    expect("a.c", "char t[] = {\n5 | 0,\n5};", "t", 0, "06", "a.c:2" COMPUTED);
    expect("a.rs", "const T: [u8; 2] = [5,\nN];\nconst N: u8 = 5;", "T", 1, "06", "a.rs:2" COMPUTED);
    expect("a.py", "t = [1]\nN = const(5)\nt += [N]\n", "t", 1, "06", "a.py:3" COMPUTED);
}

Test(rewrite, a_macro_that_stays_hinders_nothing)
{
    expect("a.c", "#define N 5\nchar t[] = {5, N, 5};", "t", 0, "06 05 07", "#define N 5\nchar t[] = {6, N, 7};");
}

Test(rewrite, values_that_are_not_written_are_refused)
{
    expect("a.c", "char t[4] = {1,\n2};\nchar u[] = {0, 0};", "t", 2, "06", "a.c:2" UNWRITTEN);
    expect("a.py", "t = [1] + [0] * 2\n", "t", 1, "06 06", "a.py:1" UNWRITTEN);
}

Test(rewrite, a_number_is_found_by_its_offset)
{
    const char *text = "void f(void) {\ndata(0x05);\n}";
    const LutOrigin origin = {NULL, (uint32_t)(strstr(text, "0x05") - text), 2};
    expect_edits("a.c", text, (LutEdit[]){{origin, 5, 6}, {origin, 5, 6}}, 2, "void f(void) {\ndata(0x06);\n}");
    expect_edits("a.c", text, (LutEdit[]){{origin, 4, 6}}, 1, "a.c:2: the file has 0x05 where 0x04 was expected");
    expect_edits("a.c", text, (LutEdit[]){{{NULL, LUT_NO_PLACE, 2}, 5, 6}}, 1, "a.c:2" COMPUTED);
    expect_edits("a.c", text, (LutEdit[]){{origin, 5, 6}, {origin, 5, 5}}, 2,
                 "a.c:2: one number is used twice, and would have to be both 0x06 and 0x05");
}

Test(rewrite, a_dump_is_refused)
{
    expect_edits("a.txt", "00000000: 05 05 05 05 05 05 05 05\n00000008: 05 05 05 05 05 05 05 05\n",
                 (LutEdit[]){{{NULL, 10, 1}, 5, 6}}, 1,
                 "a.txt: only source code can be updated, and not a dump, a log or a spreadsheet");
}
