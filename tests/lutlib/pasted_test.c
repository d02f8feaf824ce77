/* Pasted text. Dumps are made by the real tools from bytes that the test chose. */
#include "import/array.h"
#include "support/support.h"

TestSuite(pasted, .init = test_enter_scratch);

static bool is_pasted(const char *label, const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return lut_pasted_recognise(bytes, label);
}

/* "name=8048|=00", with "!problem" for what is refused. The text lives until the next call. */
static const char *read_as(const char *label, const char *text)
{
    static GString *result;
    result = result != NULL ? g_string_truncate(result, 0) : g_string_new(NULL);
    cr_assert(is_pasted(label, text), "taken for a program: %s", text);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) arrays = lut_pasted_read(bytes, label, &error);
    if (arrays == NULL)
        return g_string_append(g_string_append_c(result, '!'), error->message)->str;
    for (guint i = 0; i < arrays->len; i++) {
        const LutArray *array = arrays->pdata[i];
        g_string_append(result, i > 0 ? "|" : "");
        if (array->problem != NULL) {
            g_string_append_printf(result, "!%s", array->problem);
            continue;
        }
        g_autofree char *hex = lut_hex_format(g_bytes_get_data(array->bytes, NULL), g_bytes_get_size(array->bytes), "");
        g_string_append_printf(result, "%s=%s", array->name != NULL ? array->name : "", hex);
    }
    return result->str;
}

static void reads(const char *text, const char *expected)
{
    const char *result = read_as("t", text);
    cr_expect_str_eq(result, expected, "%s\ngave %s, not %s", text, result, expected);
}

static void refuses(const char *text, uint32_t line, const char *cause)
{
    const char *result = read_as("t", text);
    g_autofree char *place = g_strdup_printf("!t:%u: ", line);
    cr_expect(g_str_has_prefix(result, place) && strstr(result, cause) != NULL, "%s\ngave %s, not %s%s", text, result,
              place, cause);
}

Test(pasted, hex_is_read_with_any_separator_or_mark)
{
    static const char *const forms[] = {
        "80 48 0A 00",
        "80,48,0a,00,",
        "80:48:0A:00",
        "80-48-0A-00",
        "80 - 48 - 0A - 00",
        "80480A00",
        "8048 0a00",
        "80\r48\r\n0A\n00\n",
        "0x80, 0X48, 0xA, 0",
        "0x800x480x0A0x00",
        "80h 48H 0Ah 00h",
        "\\x80\\x48\\x0a\\x00",
        "[80 48 0a 00]",
        "80 48 A 0",
        "80;48;0A;00",
        "$80,$48,$0A,$00",
        "80\302\24048 0A 00\x1A",
        "80 48 # first\n0A 00 // second",
        "80:48:\n0A:00",
        "\t80, 48,\n\t0A, 00",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++)
        reads(forms[i], "=80480A00");
    reads("10:20:30\n10:20:31\n", "=102030102031");
    reads("ffffffff\nffff\n", "=FFFFFFFFFFFF");
}

Test(pasted, the_base_comes_from_evidence_or_is_asked_for)
{
    reads("80 48 00 10", "=80480010");
    reads("128 72 0 10", "=8048000A");
    reads("128 072 000 010", "=8048000A");
    reads("1 2 0 9", "=01020009");
    refuses("1 2\n80 48 0 10", 2, "\"80\" could be hex or decimal");
    refuses("80,48,0,10", 1, "a line that says \"hex\" or \"decimal\"");
    reads("hex\n80 48 0 10", "=80480010");
    reads("decimal\n80,48,0,10", "=5030000A");
    reads("LUT (decimal):\n80 48 10 10", "LUT=50300A0A");
    refuses("128 4A 0", 1, "\"128\"");
    refuses("0x80 10", 1, "lacks the 0x");
    refuses("decimal\n10 4A", 2, "is not decimal");
}

Test(pasted, an_unpadded_table_takes_its_base_from_its_neighbours)
{
    const char *result = read_as("t", "one\n1A 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0\ntwo\n10 0 0 0\n");
    assert_contains(result, "|two=10000000");
}

Test(pasted, what_is_not_a_byte_is_refused_with_its_line)
{
    refuses("80 48\n40 4O 00", 2, "\"4O\" is not a hex byte");
    refuses("80 48\nO0 40 00", 2, "\"O0\" is not a hex byte");
    refuses("80 48\n40 zz", 2, "\"zz\"");
    refuses("128 256", 1, "above 255");
    refuses("128,1000,3", 1, "above 255");
    refuses("0x100", 1, "wider than a byte");
    refuses("80480", 1, "odd number of digits");
    refuses("128 -5 3", 1, "\"-5\"");
    refuses("0b00000001 0b00000010", 1, "not a hex byte");
    refuses("\nhello world", 2, "\"hello\"");
}

Test(pasted, a_title_names_its_block_and_is_never_data)
{
    reads("LUT 4 bytes:\n80 48 0A 00\nDone.\n", "LUT=80480A00");
    reads("4 bytes\n80 48 0A 00\n", "=80480A00");
    reads("face add\n80 48 0A 00\n", "face add=80480A00");
    reads("decade\n80 48 0A 00\n", "decade=80480A00");
    reads("2.13 inch LUT\n-----\n80 48 0A 00\n", "2.13 inch LUT=80480A00");
    reads("Dump at 12:30:00\n80 48 0A 00\n", "Dump at 12 30 00=80480A00");
    reads("Date: 2024-01-02\n80 48 0A 00\n", "Date 2024-01-02=80480A00");
    reads("face\n128,72,10\n0,1,2\n", "face=80480A000102");
    reads("# bw\n0102030405060708091011121314151617181920\n# wb\n0102\n# more\n0304",
          "bw=0102030405060708091011121314151617181920|wb=01020304");
    reads("LUT 2\n80 48 0A 00\n", "LUT 2=80480A00");
    reads("LUT length: 4\n80 48 0A 00\n", "LUT=80480A00");
    reads("LUT: 80 48\n0A 00\n", "LUT=80480A00");
    reads("Temperature: 25\nLUT: 80 48 0A 00\nBusy: 1\n", "LUT=80480A00");
    reads("bw:\n01 02 03 04\nbb\n05 06 07 08\n\nlut_ww\n09 0A\n", "bw=01020304|bb=05060708|lut_ww=090A");
    refuses("boot\nLUT 153 bytes:\n80 48\n", 2, "says 153 bytes, but 2 follow");
}

Test(pasted, what_loggers_add_is_passed_over)
{
    static const char *const prefixes[] = {
        "12:34:56.789 -> ",
        "12:34:56 ",
        "[12:34:56.789] ",
        "[  1.234567] ",
        "2024-01-02T12:34:56Z ",
        "\x1B[0;32mI (312) epd: ",
        "[00:00:01.000,000] <inf> epd: ",
        "[12:00:00][D][epd:12]: ",
        "12:34:56.789 > ",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        const char *p = prefixes[i];
        g_autofree char *log = g_strdup_printf("%sLUT:\r\n%s80 48\x1B[0m\r\n%s0A 00\r\n%s\r\n", p, p, p, p);
        reads(log, "LUT=80480A00");
    }
    reads("LUT\n00: 80 48\n02: 0A 00\n", "LUT=80480A00");
    reads("LUT\n0x3ffb0000   80 48  |.H|\n0x3ffb0002   0a 00  |..|\n", "LUT=80480A00");
    reads("lut[0] = 0x80\nlut[1] = 0x48\nlut[2] = 0xA\nlut[3] = 0x0\n", "lut 0=80480A00");
    refuses("00: 80 48\n04: 0A 00\n", 2, "offset 04 does not follow");
}

/* Text that looks like hex, code and a dump's own marks, then repeated lines, then a short last line. */
static char *write_sample(void)
{
    uint8_t bytes[153] = "12 34  ab {|/*= [\x80\x48  00 11 22 33 44 ";
    memcpy(bytes + 144, "\x22\x17\x41\xA8\x32  ab", 9); // NOLINT(bugprone-not-null-terminated-result)
    test_write("lut.bin", bytes, sizeof bytes);
    g_autofree char *hex = lut_hex_format(bytes, sizeof bytes, "");
    return g_strconcat("=", hex, NULL);
}

Test(pasted, dumps_by_the_real_tools_give_the_bytes_that_were_dumped)
{
    static const char *const commands[] = {
        "xxd",
        "xxd -u",
        "xxd -g1",
        "xxd -g4",
        "xxd -g0",
        "xxd -c8",
        "xxd -c 32 -g 8",
        "xxd -p",
        "xxd -p -u -c 256",
        "xxd -a",
        "xxd -d",
        "xxd -o 4096",
        "hexdump -C",
        "hexdump -Cv",
        "od -Ax -tx1",
        "od -v -tx1",
        "od -An -v -tx1",
        "od -An -v -tu1",
        "srec_cat - -binary -o - -intel <",
        "srec_cat - -binary -offset 0x1FFC0 -o - -intel <",
        "srec_cat - -binary -offset 0x1FFC0 -o - -intel -address-length=3 <",
    };
    g_autofree char *expected = write_sample();
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        reads(test_expect(0, "%s lut.bin", commands[i]), expected);
}

Test(pasted, dumps_with_swapped_bytes_are_refused)
{
    g_free(write_sample());
    static const char *const commands[] = {"xxd -e", "xxd -e -g2", "hexdump", "hexdump -x", "od", "od -x"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        refuses(test_expect(0, "%s lut.bin", commands[i]), 1, "swapped");
    test_write("dots.bin", "\x80\x01\x02\x03\x04\x05\x06\x07", 8);
    refuses(test_expect(0, "xxd -e dots.bin"), 1, "may be swapped");
    reads(test_expect(0, "xxd dots.bin"), "=8001020304050607");
}

Test(pasted, a_dump_that_lost_lines_is_refused)
{
    g_free(write_sample());
    refuses(test_expect(0, "xxd lut.bin | sed 2d"), 2, "offset 00000020 does not follow");
    refuses(test_expect(0, "hexdump -C lut.bin | sed '/^\\*/q'"), 5, "cut off");
    refuses("00000000  00 00  |..|\n*\nffffff00\n", 2, "more than 1 MiB");
}

Test(pasted, intel_hex_must_be_whole_and_unbroken)
{
    g_free(write_sample());
    test_expect(0, "srec_cat lut.bin -binary -o lut.hex -intel");
    refuses(test_expect(0, "sed 3d lut.hex"), 3, "gap");
    refuses(test_expect(0, "sed 3p lut.hex"), 4, "overlaps");
    refuses(test_expect(0, "sed '$d' lut.hex"), 6, "lacks the end record");
    refuses(test_expect(0, "sed '2s/3132/3133/' lut.hex"), 2, "checksum");
    refuses(test_expect(0, "sed '2s/3132//' lut.hex"), 2, "not as long");
    refuses(test_expect(0, "cat lut.hex lut.hex"), 8, "after the end record");
}

Test(pasted, spreadsheets_are_read_without_their_headings_and_labels)
{
    static const char *const sheets[] = {
        "128,72\n10,0\n",
        "sep=;\n\"128\";\"72\";;\r\n10;0;;\r\n;;;\r\n",
        "A,B\n128,72\n10,0\n",
        "Name\tTPA\tTPB\nfirst\t80\t48\nsecond\t0A\t00\n",
        "Group,A,B\n0,128,72\n1,10,0\n",
        "row,a,b,note\nBW,0x80,0x48,\"fast, dark\"\nBB,0x0A,0x00,\n",
        "Index;Hex;Dec\n0;80;128\n1;48;72\n2;A;10\n3;0;0\n",
        "Row,0,1,2,3\nLUT0,128,72,10,0\n",
        "Name,B,A,Z\nx,128,72\ny,10,0\nTotal,138,72\n",
        "128.0,72.0\n10.0,0.0\n",
        ",x,y\n0,128,72\n1,10,0\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(sheets); i++)
        reads(sheets[i], "=80480A00");
    reads("full;;\n128;72;1\n;;\npartial;;\n200;0;1\n", "full=804801|partial=C80001");
    refuses("128,72,1\n10,,1\n", 2, "cell 2 is empty");
    refuses("128;72\n1,5;0\n", 2, "cell 1 is not a whole number");
    refuses("128,72\n1.5,0\n", 2, "\"1.5\"");
    refuses("128,72,1\n10,oops,1\n", 2, "\"oops\"");
}

Test(pasted, programs_are_left_to_the_source_reader)
{
    static const char *const programs[] = {
        "const uint8_t lut[] = {1, 2};",
        "lut = [\n1, 2]",
        "0x80, 0x48, // VS\n",
        "/* VS */ 1, 2",
        "[128, 72]",
        "LUT = b'\\x80'",
        "lut = <1 2>;",
        "#define A 1\nA, A",
        "lut = (1, 2)",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++)
        cr_expect_not(is_pasted("t", programs[i]), "%s", programs[i]);
    cr_expect_not(is_pasted("lut.INC", "80, 48"));
}
