/* Every way to write an array gives its bytes. */
#include "source_support.h"

static const char *describe_fixture(const char *path)
{
    g_autofree char *text = test_read_text(path);
    return describe(path, text);
}

Test(source_forms, cpp_gives_the_bytes_that_the_compiler_does, .init = test_enter_scratch)
{
    const char *path = test_source_path("tests/fixtures/source/forms.cpp");
    test_write_text("main.cpp",
                    "#include <cstdio>\n"
                    "#define SHOW(a) printf(#a \"=\"); for (int b : a) printf(\"%02X\", b); puts(\"\");\n"
                    "int main() { auto &qualified = Driver::qualified; auto &sized_in_class = Driver::sized_in_class;\n"
                    "SHOW(qualified) SHOW(sized_in_class) SHOW(macros) SHOW(operators) SHOW(casts) SHOW(filled)\n"
                    "SHOW(braced) SHOW(typed) SHOW(wrapped) SHOW(inferred) SHOW(growing) SHOW(escapes)\n"
                    "SHOW(rows[0]) SHOW(rows[1]) SHOW(flat[0]) SHOW(flat[1]) SHOW(chosen) }\n");
    cr_assert_str_eq(describe_fixture(path), test_expect(0, "g++ -w -include '%s' main.cpp && ./a.out", path));
}

Test(source_forms, python_gives_the_bytes_that_the_interpreter_does, .init = test_enter_scratch)
{
    const char *path = test_source_path("tests/fixtures/source/forms.py");
    test_write_text("show.py", "import runpy, sys\n"
                               "for name, value in runpy.run_path(sys.argv[1]).items():\n"
                               "    if isinstance(value, (list, tuple, bytes, bytearray)):\n"
                               "        print(name + '=' + bytes(value).hex().upper())\n");
    g_autoptr(TestRun) run = test_run("python3 show.py '%s'", path);
    cr_assert_eq(run->status, 0, "%s", run->err);
    cr_assert_str_eq(describe_fixture(path), run->out);
}

Test(source_forms, arduino_binary_names_and_missing_headers_are_known)
{
    assert_reads("a.ino", "byte a[] = {B01010101, B1, SSD1680_WRITE_LUT, BUSY_WAIT, UC8151_LUT_VCOM};",
                 "a=550132FF20\n");
}

Test(source_forms, arrays_are_found_in_structures_and_calls)
{
    assert_reads("a.c",
                 "struct W { uint8_t lut[3]; int n; };\n"
                 "struct W w = {.lut = {1, 2}, .n = 3}, all[] = {{{4, 5, 6}, 7}};\n"
                 "uint8_t sparse[5] = {[2] = 1, 2};\n"
                 "void f(void) { static const uint8_t local[] = {8}; use((uint8_t[2]){9}); }\n",
                 "w/lut=010200\nall[0][0]=040506\nsparse=0000010200\nf/local=08\nf/=0900\n");
    assert_reads("a.py",
                 "T = const(3)\nclass EPD:\n    luts = {'bw': [1, T]}\n"
                 "    def f(self):\n        super().__init__(bus,\n            start=b'\\x05')\n",
                 "luts/bw=0103\nf/start=05\n");
}

Test(source_forms, a_structure_that_points_at_others_is_no_array)
{
    assert_reads("a.h", "byte a[] = {1}; Register all[] = {{0x32, 1, a}}; Waveform w = {all, 1};", "a=01\n");
}

Test(source_forms, wide_arrays_are_marked_and_text_is_no_array)
{
    assert_reads("a.c", "uint16_t a[] = {1}; char s[] = \"hello\"; const uint8_t b[] = \"\\x01\\x02\";",
                 "a=01 wide\nb=0102\n");
}

Test(source_forms, rust_has_no_octal_zero_and_may_define_a_constant_later)
{
    assert_reads("a.rs",
                 "#[cfg(feature = \"a\")]\npub const A: [u8; 3] = [0b01_00, 010, 1u8];\n"
                 "static B: &'static [u8] = &[1_u8, 0x1ff as u8];\n"
                 "const C: [u8; N] = [7; N];\nconst N: usize = 2;\n"
                 "/* /* nested */ const X: [u8; 1] = [1]; */\n"
                 "fn f<'a>(x: &'a [u8]) -> [u8; 2] { const D: &[u8; 2] = b\"\\x01\\\n    \\x02\"; *D }\n",
                 "A=040A01\nB=01FF\nC=0707\nf/D=0102\n");
}

Test(source_forms, go_has_its_own_precedence_iota_and_fields)
{
    assert_reads("a.go",
                 "package x\nconst (\n\ta byte = iota + 1\n\tb\n\tn = 3\n)\n"
                 "var full = [...]byte{a, b, 010, 1<<1 + 1}\nvar short = [n]uint8{1}\n"
                 "var EPD = Opts{\n\tWidth: 3,\n\tFull: LUT{\n\t\t1, 2,\n\t},\n}\n",
                 "full=01020803\nshort=010000\nEPD/Full=0102\n");
}

Test(source_forms, devicetree_gives_the_node_and_its_other_properties)
{
    assert_reads(
        "a.overlay",
        "#include <x.h>\n&spi1 {\n#address-cells = <1>;\nepd: ssd@0 { gpios = <&gpio 1 LOW>;\n"
        "full { lut = [80 0A /* 11 */ 1e\n a0b1]; vcom = <0x26>; };\npartial { lut-default = [08]; };\n}; };\n",
        "full/lut=800A1EA0B1 lut:800A1EA0B1 vcom:26\npartial/lut-default=08 lut-default:08\n");
}

Test(source_forms, a_bare_list_is_named_after_its_file)
{
    assert_reads("luts/fast.inc", "// 0x55\n0x01, 0x02,\n3\n", "fast=010203\n");
}

Test(source_forms, text_without_a_name_shows_its_language)
{
    assert_reads("-", "#define A 010\nuint8_t a[] = {A}; // 1", "a=08\n");
    assert_reads("-", "a = [1, # 2,\n 7 // 2]", "a=0103\n");
    assert_reads("-", "[16 // 2\n, 3]", "=1003\n");
    assert_reads("-", "const A: [u8; 1] = [010];", "A=0A\n");
    assert_reads("-", "var a = []byte{010}", "a=08\n");
    assert_reads("-", "lut = [\n10 20\n30 40\n];", "lut=10203040 lut:10203040\n");
}

Test(source_forms, any_line_end_and_any_encoding_of_comments_will_do)
{
    assert_reads("a.c", "#define A 1\r\nuint8_t a[] = {A, // \xE9\r2, // \xB9\\\r\n3};\rbyte b[] = {X};",
                 "a=010203\nb=!a.c:5: \"X\" is not defined in this file\n");
}

Test(source_forms, u8g2_macros_give_commands_and_their_data)
{
    assert_reads("a.c",
                 "#define L(a, b) ((a) << 4 | (b))\n"
                 "uint8_t s[] = {U8X8_START_TRANSFER(), U8X8_CA(0x2c, 0xa8), U8X8_C(0x32), U8X8_A(L(1, 2)),\n"
                 "U8X8_A4(1, 2, 3, 4), U8X8_DLY(300), U8X8_CAA(4, 5, 6), U8X8_END_TRANSFER(), U8X8_END()};\n"
                 "uint8_t plain[] = {U8X8_A(1), U8X8_A(2)};",
                 "s= 2C:A8 32:1201020304 04:0506\nplain=0102\n");
}

Test(source_forms, each_undecided_branch_gives_its_own_array)
{
    assert_reads("a.h",
                 "#ifndef GUARD\n#define GUARD\n#ifdef FAST\n#define T 1\nbyte a[] = {T};\n"
                 "#else\n#define T 2\nbyte a[] = {T};\n#endif\n#endif\n",
                 "a=01\na=02\n");
}

Test(source_sends, a_command_and_then_the_data_say_where_an_array_goes)
{
    cr_expect_str_eq(describe_sends("a.cpp",
                                    "byte a[42] = {1}, b[] = {2, 3}, c[7] = {4};\n"
                                    "void f() { SendCommand(0x20); for (i = 0; i < 42; i++) { SendData(a[i]); }\n"
                                    "_writeCommand(0x21); _writeDataPGM(b, sizeof(b)); write(0x22, c, 7);\n"
                                    "SendCommand(0x24); for (i = 0; i <= 2; i++) SendData(pgm_read_byte(&late[i])); }\n"
                                    "byte late[] = {5, 6, 7, 8};"),
                     "a[0] >20/42\nb[0] >21/2\nc[0] >22/7\nlate[0] >24/3\n");
    cr_expect_str_eq(
        describe_sends(
            "a.py",
            "class E:\n  a = [1] * 44\n  b = [2] * 76\n  def f(self):\n    self.send_command(0x23)\n"
            "    for i in range(0, 42):\n      self.send_data(self.a[i])\n    self._command(0x32, self.b[:70])\n"),
        "a[0] >23/42\nb[0] >32/70\n");
}

Test(source_sends, a_picture_that_is_sent_line_by_line_passes_no_limit)
{
    cr_assert_str_eq(describe_sends("a.py",
                                    "a = [1] * 30\ndef f():\n  for y in range(296):\n    command(0x4F)\n"
                                    "    data(y)\n    command(0x24)\n    data(0xFF)\n  command(0x32)\n  data(a)\n"),
                     "a[0] >32/30\n");
}

static const char *sends_of(const char *functions)
{
    g_autofree char *text = g_strconcat("byte a[84] = {1};", functions, NULL);
    return describe_sends("a.c", text);
}

Test(source_sends, nothing_is_said_where_the_code_does_not_tell)
{
    static const char *const bodies[] = {
        "void f() { command(0x20); } void g() { data(a, 1); }",
        "void f(byte *a) { command(0x20); data(a, 1); }",
        "void f() { command(0x20); command(x); data(a, 1); }",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(bodies); i++)
        cr_expect_str_eq(sends_of(bodies[i]), "", "%s gives %s", bodies[i], sends_of(bodies[i]));
}

Test(source_sends, branches_and_parts_of_an_array_are_followed)
{
    static const char *const cases[][2] = {
        {"void f() { if (x) command(0x22); else command(0x23); data(a, 42); }", "a[0] >22/42\na[0] >23/42\n"},
        {"void f() { if (x) { command(0x22); } data(a, 42); }", "a[0] >22/42\n"},
        {"void f() { command(0x03); data(a[0]); }", "a[0] >03/1\n"},
        {"void f() { command(0x21); data(a + 42, 42); }", "a[42] >21/42\n"},
        {"void f() { command(0x21); for (i = 42; i < 84; i++) data(a[i]); }", "a[42] >21/42\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        cr_expect_str_eq(sends_of(cases[i][0]), cases[i][1], "%s gives %s", cases[i][0], sends_of(cases[i][0]));
}
