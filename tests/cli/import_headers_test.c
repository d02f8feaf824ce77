#include "../lutlib/source_support.h"

TestSuite(import_headers, .init = test_enter_scratch);

static const char *read_file(const char *path, const char *text)
{
    test_write_text(path, text);
    return describe(path, text);
}

Test(import_headers, a_header_beside_the_file_gives_its_constants_and_sizes_but_not_its_arrays)
{
    test_expect(0, "mkdir src");
    test_write_text("src/levels.h",
                    "#if !defined(LEVELS)\n#define LEVELS\n#include \"epd.h\"\n#define HIGH(n) (0x40 | n)\n#endif\n");
    test_write_text("src/epd.h", "#ifndef EPD\n#define EPD\n#include \"./levels.h\"\nenum { LOW = 0x80 };\n"
                                 "const int FRAMES = 9;\nconst uint8_t logo[] = {1, 2};\n"
                                 "class Epd {\npublic:\n  static const uint16_t WIDTH = 128;\n"
                                 "  static const uint8_t lut[6];\n};\n#endif\n");
    cr_assert_str_eq(read_file("src/epd.cpp", "#include \"epd.h\"\n#include \"epd.h\"\n"
                                              "const uint8_t Epd::lut[] = {HIGH(1), LOW, FRAMES, WIDTH / 8};"),
                     "lut=418009100000\n");
}

Test(import_headers, no_other_header_is_read)
{
    test_expect(0,
                "mkdir src src/sub && echo '#define N 7' | tee n.h src/n.h src/sub/n.h && ln -s ../n.h src/link.h && "
                "mkfifo src/pipe.h && (cat n.h; head -c 3000000 /dev/zero | tr '\\0' ' ') > src/large.h");
    for (const char *const *name = LUT_KEYS("<n.h>", "\"../n.h\"", "\"sub/n.h\"", "\"link.h\"", "\"pipe.h\"", "\"sub\"",
                                            "\"large.h\"", "\"absent.h\"", "\"\"");
         *name != NULL; name++) {
        g_autofree char *text = g_strdup_printf("#include %s\nbyte a[] = {N};", *name);
        assert_contains(read_file("src/a.c", text), "\"N\" is not defined");
    }
    assert_contains(read_file("standard input", "#include \"n.h\"\nuint8_t a[] = {N};"), "\"N\" is not defined");
    assert_contains(read_file("a.c", "byte a[] = {\n#include \"n.h\"\n};"), "\"n.h\" is included here");
}

Test(import_headers, the_faults_of_a_header_are_not_the_files)
{
    g_autofree char *deep = g_strnfill(300, '{');
    for (const char *const *fault = LUT_KEYS("#if 0\n", "#ifdef X\n", "#endif\n#else\n", "/* open", "byte b[] = {1,",
                                             deep, "struct E { static byte a[SIZE]; };");
         *fault != NULL; fault++) {
        g_autofree char *header = g_strconcat("#define N 7\n", *fault, NULL);
        test_write_text("n.h", header);
        cr_assert_str_eq(read_file("a.cpp", "#if 1\n#include \"n.h\"\nbyte E::a[] = {N};\n#endif\n"), "a=07\n");
    }
}

Test(import_headers, headers_are_followed_eight_deep)
{
    test_expect(
        0,
        "for i in 1 2 3 4 5 6 7 8 9; do printf '#define N%%d %%d\\n#include \"%%d.h\"\\n' $i $i $((i+1)) > $i.h; done");
    assert_contains(read_file("a.c", "#include \"1.h\"\nbyte a[] = {N8}, b[] = {N9};"), "a=08\nb=!");
}

Test(import_headers, the_constants_of_bb_epaper_are_known_without_its_header)
{
    assert_reads("a.inl",
                 "byte a[] = {EPD_RESET, MAKE_LUTS, SET_ORIENTATION, UC8151_LUT_WB, UC8151_LUT_BB, "
                 "UC8151_LUT_VCOM2, UC8151_PWS, UC8151_TSE, SSD1608_TEMP_CONTROL, SSD1680_TEMP_CONTROL};",
                 "a=FEFDFC232425E3411C18\n");
}
