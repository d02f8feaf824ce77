#include "import/array.h"
#include "support/support.h"

#define ZEROS "0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0"
#define HEX_ZEROS "000000000000000000000000000000000000"
#define SPACED_ZEROS "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"
#define WHOLE                                                                                                          \
    "020201111212222266696959589999880000"                                                                             \
    "0000F8B41351355151190100"

TestSuite(import_forms, .init = test_enter_scratch);

static void append_hex(GString *out, GBytes *bytes)
{
    g_autofree char *hex = lut_hex_format(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), "");
    g_string_append(out, hex);
}

/* One line for each array: `LINE name=HEX >COMMAND`, with `!problem` or ` COMMAND:DATA` in place of the hex. */
static const char *read_text(const char *label, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GPtrArray) arrays = lut_pasted_recognise(bytes, label) ? lut_pasted_read(bytes, label, &error)
                                                                     : lut_source_read(bytes, label, &error);
    g_autoptr(GString) out = g_string_new(arrays == NULL ? error->message : "");
    for (guint i = 0; arrays != NULL && i < arrays->len; i++) {
        const LutArray *array = arrays->pdata[i];
        g_string_append_printf(out, "%u %s=", array->line, array->name != NULL ? array->name : "");
        if (array->bytes != NULL)
            append_hex(out, array->bytes);
        if (array->problem != NULL)
            g_string_append_printf(out, "!%s", array->problem);
        for (guint k = 0; array->script != NULL && k < array->script->len; k++) {
            const LutSent *sent = &g_array_index(array->script, LutSent, k);
            g_string_append_printf(out, " %02X:", sent->command);
            append_hex(out, sent->data);
        }
        if (array->sent_to_count > 0)
            g_string_append_printf(out, " >%02X", array->sent_to[0]);
        g_string_append_c(out, '\n');
    }
    return g_intern_string(out->str);
}

static const char *read_case(const char *name)
{
    g_autofree char *path = g_build_filename("tests/fixtures/cases", name, NULL);
    g_autofree char *text = test_read_text(test_source_path(path));
    return read_text(name, text);
}

#define assert_gives(label, text, expected) cr_assert_str_eq(read_text(label, text), expected)

Test(import_forms, each_case_imports)
{
    for (const char *const *arguments =
             LUT_KEYS("macro-literal.h -c ssd1680", "if-inside-array.c -c ssd1607 --line 3",
                      "if-inside-array.c -c ssd1619a --line 7", "typed-array.js -c ssd1607", "attribute.ex -c ssd1607",
                      "descriptor.ini -c ssd1607 --name lut_partial", "fragment.txt -c ssd1619a",
                      "post-with-code.txt -c ssd1607", "diff.txt -c ssd1680", "value-first.csv -c ssd1607",
                      "capture.csv -c ssd1607", "capture-dc.csv -c ssd1619a");
         *arguments != NULL; arguments++)
        test_expect(0, "epdlut import %s/%s -o p.json && rm p.json", test_source_path("tests/fixtures/cases"),
                    *arguments);
}

Test(import_forms, a_list_that_is_only_a_macro_is_an_array)
{
    assert_contains(read_case("macro-literal.h"), "1 PAPER_WHOLE_WAVE=80484000");
    assert_gives("a.h",
                 "#define PART " ZEROS ", 0, 9\n#define BRACED {N, PART}\nbyte a[] = {1};\n#define BARE 1, 2, " ZEROS
                 "\n#define N 7\n",
                 "2 BRACED=07" HEX_ZEROS "0009\n3 a=01\n4 BARE=0102" HEX_ZEROS "\n");
    assert_gives("a.h", "#define USED {1, 2, " ZEROS "}\nbyte a[] = USED;", "2 a=0102" HEX_ZEROS "\n");
    assert_gives("a.h", "#ifdef X\n#define W {1, 1, " ZEROS "}\n#else\n#define W {2, 2, " ZEROS "}\n#endif",
                 "2 W=0101" HEX_ZEROS "\n4 W=0202" HEX_ZEROS "\n");
}

Test(import_forms, each_branch_inside_an_array_is_an_array)
{
    assert_contains(read_case("if-inside-array.c"), "3 paper_lut=" WHOLE "\n7 paper_lut=80604000");
    assert_gives("a.c",
                 "byte a[22] = {1,\n#ifdef FAST\n2,\n#elif 0\n3,\n#else\n#if 1\n4,\n#endif\n#endif\n" ZEROS ", 5};",
                 "2 a=0102" HEX_ZEROS "0500\n6 a=0104" HEX_ZEROS "0500\n");
    assert_gives("a.c", "byte a[] = {1, 2, " ZEROS ",\n#if RAILS\n3\n#endif\n};",
                 "2 a=0102" HEX_ZEROS "03\n1 a=0102" HEX_ZEROS "\n");
}

Test(import_forms, branches_that_depend_on_more_than_one_choice_are_a_problem)
{
    for (const char *const *rest = LUT_KEYS("#if B\n2,\n#endif\n};", "#define N 2\n};", "#include \"more.inc\"\n};",
                                            "};\n#undef M\n#define M 3\n");
         *rest != NULL; rest++) {
        g_autofree char *text =
            g_strconcat("#define M 2\nbyte a[] = {M, M, " ZEROS ",\n#if A\n1,\n#endif\n", *rest, NULL);
        const char *result = read_text("a.c", text);
        assert_contains(result, "a=!");
        cr_assert_null(strstr(result, "a=0"), "%s", result);
    }
}

Test(import_forms, the_kin_of_c_and_elixir_are_read_with_or_without_an_extension)
{
    assert_contains(read_case("typed-array.js"), "2 wholeLut=" WHOLE);
    cr_assert_str_eq(read_case("attribute.ex"), "3 whole=" WHOLE "\n");
    static const char *const forms[][2] = {
        {"a.js", "const HIGH = 0x80\nconst lut = new Uint8Array([HIGH, 10]) // it's\nconst s = `{ [1, 2]`"},
        {"a.mjs", "const head = Buffer.alloc(2);\nexport const lut = [0x80, 10];"},
        {"a.ts", "class A { private readonly HIGH: number = 0x80;\n  static lut: Uint8Array = Uint8Array.from([HIGH, "
                 "10] as const); }"},
        {"a.java", "class A { static final int TEN = 012;\n  static final byte[] lut = {-128, (byte) TEN}; }"},
        {"a.kt", "val TEN = 10\nval lut = byteArrayOf(0x80.toByte(), TEN)\n"},
        {"a.cs", "class A { byte[] buffer = new byte[30];\n  static readonly byte[] lut = new byte[] {0x80, 010}; }"},
        {"a.dart", "const high = 0x80;\nfinal List<int> lut = const <int>[high, 10];"},
        {"a.lua", "local HIGH = 0x80 -- it's { high\nlocal lut = {HIGH, --[[ 1, ]] 10}\nlocal n = #lut"},
        {"a.exs", "  @high 0x40 # <<\n  @lut <<@high <<< 1>> <> <<10>>\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        assert_gives(forms[i][0], forms[i][1], "2 lut=800A\n");
        assert_gives("standard input", forms[i][1], "2 lut=800A\n");
    }
}

Test(import_forms, what_another_language_means_differently_is_a_problem)
{
    assert_contains(read_text("a.lua", "local lut = {2 ^ 3, 1}"), "lut=!");
    assert_contains(read_text("a.ex", "@lut <<1, 0::size(80)>>"), "lut=!");
    assert_contains(read_text("a.js", "const lut = Uint8Array.from([1, 2], x => x + 1);"), "lut=!");
    assert_contains(read_text("a.js", "const lut = [1, ...Array(9).fill(0)];"), "lut=!");
}

Test(import_forms, a_command_beside_a_list_is_kept)
{
    const char *rows = read_case("dart.dart");
    for (const char *const *part = LUT_KEYS("8 bytes=010C0C00000101", ">20\n18 bytes=018CCC00000101",
                                            ">22\n28 bytes=014C8C00000101", ">23\n38 bytes=018C4C00000101", ">24\n");
         *part != NULL; part++)
        assert_contains(rows, *part);
    assert_gives("a.c", "Row r[] = {{0x21, 2, {1, 2}}, {.data = {3}, .command = 0x22}, {25, {4}}, {{5}, 0x24}};",
                 "1 r[0][2]=0102 >21\n1 data=03 >22\n1 r[2][1]=04\n1 r[3][0]=05\n");
    assert_gives("a.py", "ww = [1]\nrows = [(0x21, ww), Row(0x22, [2])]", "1 ww=01 >21\n2 =02 >22\n");
    assert_gives("a.lua", "local row = {command = 0x23, data = {1}}", "1 data=01 >23\n");
}

Test(import_forms, a_descriptor_gives_each_table_after_its_set_up)
{
    assert_contains(read_case("descriptor.ini"),
                    "6 lut_full= 2C:A8 3A:1A 3B:08 32:" WHOLE "\n9 lut_partial= 2C:A8 3A:1A 3B:08 32:10181808");
    assert_gives("display.txt",
                 "; 4.2\"\r\n:H,E,400,300,1,SPI\r\n:L1,2,20\r\n00,17 ; "
                 "VCOM\r\n:L2,21\r\n40\r\n:I\r\n04,80\r\n30,1,3C\r\n:T,9\r\n#\r\n:l\r\n",
                 "3 lut= 04: 30:3C 20:0017 21:40\n");
    assert_contains(read_text("d.ini", ":H,E\n:I\n2C,2,A8\n:L,30,32\n00"), "!d.ini:3: ");
    assert_contains(read_text("d.ini", ":H,E\n:L,30,32\n00,1G"), "!d.ini:3: ");
}

Test(import_forms, a_fragment_of_code_is_code)
{
    assert_contains(read_case("fragment.txt"), "=9000000000000060");
    assert_gives("pasted", "\"slow\": [\n  128, 2 * 5,  # first\n],", "1 =800A\n");
    assert_gives("pasted", "0b10000000, 0b00001010,\n", "1 pasted=800A\n");
}

Test(import_forms, the_blocks_of_a_post_are_read_and_its_prose_is_not)
{
    cr_assert_str_eq(read_case("post-with-code.txt"),
                     "3 =101818080000000000000000000000000000000024330000000000000000\n");
    assert_gives("post.md",
                 "It's 2 of {3}:\n```c\n#define N 7\n```\nThen\n```\n11 12 " SPACED_ZEROS
                 "\n```\n```\n13 14 " SPACED_ZEROS
                 "\n```\n```c\n0x01, 2, // bare\n```\n  ```c\n  uint8_t a[] = {N};\n  ```\n",
                 "7 =1112" HEX_ZEROS "\n10 =1314" HEX_ZEROS "\n12 =0102\n16 a=07\n");
    assert_contains(read_text("post.md", "11 12 " SPACED_ZEROS "\n```\nvoid f() {}\n```\n"), "1 =1112" HEX_ZEROS);
}

Test(import_forms, a_diff_gives_the_text_after_the_change)
{
    assert_contains(read_case("diff.txt"), "7 new_wave=80400000");
    assert_gives("a.patch",
                 "Subject: use {1, 2}\n--- a/e.py\n+++ b/e.py\n@@ -7,4 +7,4 @@ class E:\n lut = [\n-  1, 2,\n+  3, "
                 "4,\n   5,\n ]\n-- \n2.39\n",
                 "5 lut=030405\n");
    assert_contains(read_text("a.diff", "@@ -1,2 +1,2 @@\n uint8_t a[30] = {\n+1,\n@@ -9,2 +9,2 @@\n+2,\n };\n"),
                    "a=!a.diff:4: \"...\"");
}

Test(import_forms, columns_go_by_their_titles)
{
    assert_contains(read_case("value-first.csv"), "=669966990000000000000000000000000000000088440000000000000000\n");
    assert_gives("a.csv", "Byte;Address\n0x80;0\n0x0A;1\n", "2 =800A\n");
    assert_gives("a.csv", "hex,remark,index,decimal\n80,first,0,128\n0A,second,1,10\n", "2 =800A\n");
}

Test(import_forms, a_capture_is_a_script)
{
    assert_contains(read_case("capture.csv"),
                    "2 = 11:03 32:128800000000000000000000000000000000000055000000000000000000 22:C4 20:\n");
    assert_contains(read_case("capture-dc.csv"), "2 = 2C:50 32:80000000");
    assert_gives("pasted",
                 "name,type,start_time,\"miso\",\"mosi\"\n\"SPI\",\"enable\",0.1,,\n\"SPI\",\"result\",0.2,0xFF,0x07\n"
                 "\"SPI\",\"result\",0.3,0x00,0x32\n\"SPI\",\"result\",0.4,0xFF,0x80\n",
                 "4 = 32:80\n");
    assert_gives("a.tsv", "D/C\tMOSI\n0\t50\n1\t128\n", "2 = 32:80\n");
    assert_gives("a.txt", "Time, Name, Result\n0.1,SPI,MOSI: 0x32;  MISO: 0x00\n0.2,SPI,MOSI: 0x80;  MISO: 0xFF\n",
                 "2 = 32:80\n");
    assert_contains(read_text("a.csv", "Time,MOSI,MISO\n0.1,0x32,0xFF\n0.2,0x80,0xFF\n"),
                    "nothing in this capture tells commands from data");
    assert_contains(read_text("a.csv", "MOSI,DC\n32,0\n0A,1\n"), "!a.csv:3: MOSI is not a word");
}

Test(import_forms, a_trace_is_a_script)
{
    assert_gives("t.txt", "# a = {1}\nVCI on\nRESET\nWAIT\nC 32\nD 80 00\nD 0A\nDELAY 10\nC 2F\nR 01\nVCI off\n",
                 "5 = 32:80000A 2F:\n");
    assert_contains(read_text("t.txt", "C 32\nD 80\nE 00\n"), "!t.txt:3: ");
    test_expect(0, "epdlut import %s -c ssd1680 -o a.json && epdlut try a.json -p virtual --trace t.txt",
                test_source_path("tests/fixtures/cases/macro-literal.h"));
    g_autofree char *trace = test_read_text("t.txt");
    assert_contains(read_text("t.txt", trace), " 32:8048400000000000000000004048");
}

Test(import_forms, raw_is_advised_only_for_what_may_not_be_text)
{
    test_write_text("words.txt", "Nothing but words here.\n");
    test_write_text("typo.txt", "8O 48 " SPACED_ZEROS " 00 00 00 00 00 00 00 00 00 00\n");
    test_write_text("bytes", "\x99\x88\x66\x69\x59\x58\x99\x88");
    cr_assert_null(strstr(test_expect(2, "epdlut import words.txt -c ssd1607 -o p.json"), "--raw"));
    cr_assert_null(strstr(test_expect(2, "epdlut import typo.txt -c ssd1607 -o p.json"), "--raw"));
    assert_contains(test_expect(2, "epdlut import bytes -c ssd1607 -o p.json"), "--raw");
}
