/* `crc` and `verify`. Expected CRCs come from Python's binascii, whose polynomial is 1021h. */
#include "support/support.h"

#include "base/json.h"

enum {
    SSD1680_SIZE = 5832,
    UC8253_SIZE = 8192
};

static void write_dump(const char *path, size_t length, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree uint8_t *data = g_malloc(length);
    for (size_t i = 0; i < length; i++)
        data[i] = (uint8_t)g_rand_int(random);
    test_write(path, data, length);
}

/* Four hex digits that are never freed. */
static const char *python_crc(const char *path, size_t length, uint16_t initial)
{
    return g_intern_string(test_expect(
        0, "python3 -c 'import binascii; print(end=\"%%04X\" %% binascii.crc_hqx(open(\"%s\", \"rb\").read(%zu), %u))'",
        path, length, initial));
}

static const char *ssd1680_crc(const char *path, uint16_t initial)
{
    return python_crc(path, SSD1680_SIZE, initial);
}

static void assert_line(const char *text, const char *crc, const char *path)
{
    g_autofree char *line = g_strdup_printf("%s  %s\n", crc, path);
    assert_contains(text, line);
}

/* Compares what a JSON pointer finds in the run's output, as text. */
static void assert_json(const TestRun *run, const char *pointer, const char *expected)
{
    g_autoptr(json_object) root = json_tokener_parse(run->out);
    json_object *value = NULL;
    cr_assert(root != NULL && json_pointer_get(root, pointer, &value) == 0, "no %s in %s%s", pointer, run->out,
              run->err);
    cr_assert_str_eq(value != NULL ? json_object_get_string(value) : "null", expected, "%s in %s", pointer, run->out);
}

static void make_dumps(void)
{
    test_enter_scratch();
    write_dump("a.bin", SSD1680_SIZE, 1);
    write_dump("b.bin", SSD1680_SIZE, 2);
    write_dump("c.bin", SSD1680_SIZE, 3);
    write_dump("uc.bin", UC8253_SIZE, 4);
}

TestSuite(crc, .init = make_dumps);

Test(crc, the_uc8253_covers_up_to_1fef_and_is_partly_inferred)
{
    g_autoptr(TestRun) run = test_run("epdlut crc uc.bin --chip UC8253");
    g_autofree char *line = g_strdup_printf("%s  uc.bin\n", python_crc("uc.bin", 0x1FF0, 0xFFFF));
    cr_assert_eq(run->status, 0);
    cr_assert_str_eq(run->out, line);
    assert_contains(run->err, "partly inferred");
}

Test(crc, an_assumed_algorithm_is_said_once)
{
    g_autoptr(TestRun) run = test_run("epdlut crc a.bin b.bin --chip ssd1680");
    assert_line(run->out, ssd1680_crc("a.bin", 0xFFFF), "a.bin");
    assert_line(run->out, ssd1680_crc("b.bin", 0xFFFF), "b.bin");
    assert_contains(run->err, "assumed");
    cr_assert_eq(strstr(run->err, "assumed"), g_strrstr(run->err, "assumed"));
}

Test(crc, a_chip_without_one_is_said_to_have_none)
{
    write_dump("old.bin", test_chip("il3829")->otp.size, 5);
    assert_contains(test_expect(0, "epdlut crc old.bin --chip il3829"), "has no CRC");
}

Test(crc, a_mismatch_fails_and_is_no_proof_where_the_algorithm_is_assumed)
{
    test_expect(0, "epdlut crc a.bin --chip ssd1680 --expect 0x%s", ssd1680_crc("a.bin", 0xFFFF));
    const char *other = ssd1680_crc("a.bin", 1);
    assert_contains(test_expect(1, "epdlut crc a.bin --chip ssd1680 --expect %s", other), "no proof");
    cr_assert_null(
        strstr(test_expect(1, "epdlut crc a.bin -c ssd1680 --algorithm xmodem --expect %s", other), "no proof"));
}

Test(crc, hex_text_and_standard_input_give_the_same_crc)
{
    const char *crc = ssd1680_crc("a.bin", 0xFFFF);
    assert_line(test_expect(0, "od -An -v -tx1 a.bin > a.txt && epdlut crc a.txt --chip ssd1680"), crc, "a.txt");
    assert_line(test_expect(0, "epdlut crc - --chip ssd1680 < a.bin"), crc, "-");
    assert_contains(test_expect(2, "epdlut crc a.txt --raw --chip ssd1680"), "5832");
}

Test(crc, a_bad_file_does_not_stop_the_others)
{
    g_autoptr(TestRun) run = test_run("epdlut crc missing.bin uc.bin a.bin --chip ssd1680 --expect 0 --json");
    cr_assert_eq(run->status, 2);
    assert_contains(run->err, "missing.bin: cannot read");
    assert_json(run, "/dumps/1/error", "uc.bin: 8192 bytes, but a dump of the SSD1680 has 5832");
    assert_json(run, "/dumps/2/crc", ssd1680_crc("a.bin", 0xFFFF));
    assert_json(run, "/dumps/2/match", "false");
    assert_json(run, "/crc/evidence", "unknown");
}

Test(crc, a_file_name_cannot_forge_a_line)
{
    write_dump("x\n0000  y.bin", SSD1680_SIZE, 1);
    g_autoptr(TestRun) run = test_run("epdlut crc x*.bin --chip ssd1680");
    cr_assert_eq(run->status, 0);
    cr_assert_eq(strchr(run->out, '\n'), strrchr(run->out, '\n'));
}

Test(crc, bad_usage_names_its_cause)
{
    assert_contains(test_expect(2, "epdlut crc a.bin"), "--chip");
    assert_contains(test_expect(2, "epdlut crc a.bin -c ssd1680 --expect 12345"), "--expect");
    assert_contains(test_expect(2, "epdlut crc a.bin -c ssd1680 --algorithm modbos"), "MODBUS");
    assert_contains(test_expect(2, "epdlut crc --identify a.bin -c ssd1680"), "DUMP=HEX");
    assert_contains(test_expect(2, "epdlut crc --identify a.bin=1 -c ssd1680 --expect 1"), "neither");
}

Test(crc, identify_names_a_catalogue_algorithm)
{
    g_autoptr(TestRun) run = test_run("epdlut crc --identify a.bin=%s b.bin=%s --chip ssd1680",
                                      ssd1680_crc("a.bin", 0x1D0F), ssd1680_crc("b.bin", 0x1D0F));
    cr_assert_eq(run->status, 0);
    cr_assert_str_eq(run->out, "CRC-16/SPI-FUJITSU\n");
    assert_contains(run->err, "cannot tell the initial value from the final XOR");
}

Test(crc, what_identify_finds_works_as_a_flag_in_a_project_and_in_a_chip_file)
{
    g_autoptr(TestRun) run =
        test_run("epdlut crc --identify a.bin=%s b.bin=%s c.bin=%s --chip ssd1680", ssd1680_crc("a.bin", 0x1234),
                 ssd1680_crc("b.bin", 0x1234), ssd1680_crc("c.bin", 0x1234));
    cr_assert_eq(run->status, 0);
    cr_assert_str_eq(g_strchomp(run->out), "poly=0x1021 init=0x1234 refin=false refout=false xorout=0x0000");
    test_write_text("advice", run->err);
    test_expect(0, "sed -n 's/^ *in a chip file *//p' advice > mine.json && epdlut new --chip ssd1680 -o plain.json && "
                   "sed \"1a $(sed -n 's/^ *in a project *//p' advice),\" plain.json > p.json");

    write_dump("d.bin", SSD1680_SIZE, 6);
    g_autofree char *line = g_strdup_printf("%s  d.bin\n", ssd1680_crc("d.bin", 0x1234));
    cr_assert_str_eq(test_expect(0, "epdlut crc d.bin --chip ssd1680 --algorithm '%s'", run->out), line);
    cr_assert_str_eq(test_expect(0, "epdlut crc d.bin --project p.json"), line);
    cr_assert_str_eq(test_expect(0, "epdlut crc d.bin --chip-file mine.json"), line);
}

Test(crc, identify_says_when_the_pairs_are_too_few)
{
    const char *crc = ssd1680_crc("a.bin", 0);
    g_autoptr(TestRun) run =
        test_run("cp a.bin x=y.bin; epdlut crc --identify a.bin=%s x=y.bin=%s -c ssd1680 --json", crc, crc);
    cr_assert_eq(run->status, 1);
    assert_contains(run->err, "Too few pairs");
    assert_json(run, "/distinct_dumps", "1");
    assert_json(run, "/algorithm", "null");
    assert_json(run, "/fits/0", "CRC-16/XMODEM");
}

Test(crc, identify_says_when_nothing_fits)
{
    assert_contains(test_expect(1, "epdlut crc --identify a.bin=1 b.bin=2 c.bin=3 -c ssd1680"), "No CRC-16 fits");
    assert_contains(test_expect(1, "epdlut crc --identify a.bin=1 a.bin=2 -c ssd1680"), "different CRCs");
}

static void make_image(const char *chip)
{
    test_expect(
        0, "epdlut new --chip %s --overwrite -o p.json && epdlut export p.json --format bin --what otp -o good.bin",
        chip);
}

static void flip(const char *path, size_t address, uint8_t mask)
{
    size_t length = 0;
    g_autofree uint8_t *data = g_bytes_unref_to_data(test_read("good.bin"), &length);
    data[address] ^= mask;
    test_write(path, data, length);
}

TestSuite(verify, .init = test_enter_scratch);

Test(verify, each_chips_image_matches_its_project_and_gives_its_crc)
{
    for (const char *const *id = test_chip_ids(test_has_otp_map); *id != NULL; id++) {
        make_image(*id);
        g_autoptr(TestRun) run = test_run("epdlut verify --against p.json good.bin");
        cr_assert_eq(run->status, 0, "%s: %s", *id, run->err);
        assert_contains(run->out, python_crc("good.bin", test_chip(*id)->crc.length, 0xFFFF));
    }
}

Test(verify, says_what_a_dump_cannot_show)
{
    make_image("ssd1680");
    assert_contains(test_expect(0, "epdlut verify --against p.json good.bin"), "cannot show its display mode bits");
    make_image("ssd1619a");
    assert_contains(test_expect(0, "epdlut verify --against p.json good.bin"), "user ID or VCOM");
    make_image("uc8253");
    cr_assert_null(strstr(test_expect(0, "epdlut verify --against p.json good.bin"), "cannot show"));
}

Test(verify, a_mismatch_names_slot_field_and_bit)
{
    make_image("ssd1680");
    flip("extra.bin", 159 * 30 + 60, 0x04);
    const char *text = test_expect(1, "epdlut verify --against p.json extra.bin good.bin");
    assert_contains(text, "bit 2 (slot 30, group 0, phase A, frames): burned in error");
    assert_contains(text, "1 matched, 1 differed");

    flip("weak.bin", 155, 0x01); /* VSH1 is 15 V, code 41h */
    g_autoptr(TestRun) run = test_run("epdlut verify --against p.json weak.bin --json");
    cr_assert_eq(run->status, 1);
    assert_json(run, "/dumps/0/match", "false");
    assert_json(run, "/dumps/0/not_burned", "1");
    assert_json(run, "/dumps/0/faults/0/byte", "155");
    assert_json(run, "/dumps/0/faults/0/kind", "not_burned");
}

Test(verify, a_blank_dump_is_called_blank)
{
    make_image("ssd1680");
    assert_contains(test_expect(1, "head -c 5832 /dev/zero | epdlut verify --against p.json -"), "The dump is blank");
}

Test(verify, a_bad_file_does_not_stop_the_others)
{
    make_image("uc8253-kw");
    flip("vendor.bin", 0x1FE0, 0xFF);
    const char *text =
        test_expect(2, "head -c 100 good.bin > cut.bin; epdlut verify --against p.json cut.bin vendor.bin");
    assert_contains(text, "has 8192");
    assert_contains(text, "vendor.bin: matches");
}

Test(verify, a_blank_module_fails)
{
    make_image("ssd1680");
    test_expect(1, "epdlut verify --against p.json -p virtual:file=module");
}

Test(verify, bad_usage_names_its_cause)
{
    make_image("ssd1680");
    assert_contains(test_expect(2, "epdlut verify good.bin"), "--against");
    assert_contains(test_expect(2, "epdlut verify --against p.json"), "needs dumps");
    assert_contains(test_expect(2, "epdlut verify --against p.json good.bin -p virtual"), "not both");
    assert_contains(test_expect(2, "epdlut verify --against p.json good.bin --chip uc8253"), "ssd1680");
}
