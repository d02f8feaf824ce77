/* For every chip: a table in, a C header out, OTP burned, the dump verified. */
#include "support/support.h"

TestSuite(whole_way, .init = test_enter_scratch);

typedef struct {
    const char *chip, *table; /* the id of a vendor's table in the corpus */
    bool gives_dump;
    const char *needs; /* besides the table's own warnings */
} Route;

static const Route routes[] = {
    {"ssd1607", "ws-1in54-full", false, ""},    {"il3829", "ws-2in9-full", false, ""},
    {"ssd1619a", "ws-2in13-v2-full", true, ""}, {"ssd1680", "ws-2in13-v3-full", true, "inferred"},
    {"uc8253-kw", "ws-3in52-gc", true, ""},     {"uc8253", NULL, true, ""},
};

static char *names_to_accept(const Route *route)
{
    g_autoptr(TestRun) run = test_run("epdlut check p.lut.json --json");
    cr_assert_eq(run->status, 0, "%s: %s", route->chip, run->out);
    g_autoptr(json_object) root = json_tokener_parse(run->out);
    json_object *findings = json_object_object_get(root, "findings");
    GString *names = g_string_new(route->needs);
    for (size_t i = 0; i < json_object_array_length(findings); i++) {
        json_object *finding = json_object_array_get_idx(findings, i);
        if (g_str_equal(json_object_get_string(json_object_object_get(finding, "severity")), "warning"))
            g_string_append_printf(names, ",%s", json_object_get_string(json_object_object_get(finding, "rule")));
    }
    return g_string_free(names, false);
}

static void assert_file_holds(const char *path, size_t offset, const void *bytes, size_t length)
{
    g_autoptr(GBytes) file = test_read(path);
    cr_assert_geq(g_bytes_get_size(file), offset + length);
    cr_assert_arr_eq((const uint8_t *)g_bytes_get_data(file, NULL) + offset, bytes, length, "%s", path);
}

static void follow(const Route *route, GBytes *table)
{
    const char *module = route->gives_dump ? "virtual:file=m.json" : "virtual:file=m.json,bus=8080";
    const LutChip *chip = test_chip(route->chip);
    const void *bytes = g_bytes_get_data(table, NULL);
    test_write("table.bin", bytes, g_bytes_get_size(table));
    test_expect(0, "rm -f p.lut.json back.lut.json m.json dump.bin lut.h lut.bin");
    test_expect(0, "epdlut import table.bin --chip %s --vcom -2 -o p.lut.json", route->chip);
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "frames");
    g_autofree char *accept = names_to_accept(route);
    test_expect(0,
                "epdlut export p.lut.json --format c -o lut.h && cc -std=c99 -Wall -Werror -fsyntax-only -x c lut.h");

    test_expect(1, "epdlut verify --against p.lut.json -p %s", module);
    g_autofree char *burned =
        g_strdup(test_expect(0, "epdlut program ws p.lut.json -p %s --yes --accept '%s'", module, accept));
    assert_contains(burned, "verified");
    test_expect(0, "epdlut verify --against p.lut.json -p %s", module);
    test_expect(0, "epdlut read --chip %s -p %s -o back.lut.json", route->chip, module);
    test_expect(0, "epdlut export back.lut.json --format bin --what lut -o lut.bin");
    assert_file_holds("lut.bin", 0, bytes, chip->lut_size);

    if (route->gives_dump)
        test_expect(0, "epdlut read --chip %s -p %s -o dump.bin", route->chip, module);
    else
        test_expect(0, "epdlut export p.lut.json --format bin --what otp -o dump.bin");
    /* The UC8253's first block is at 2Ah, and its tables begin 9 bytes into it. */
    assert_file_holds("dump.bin", g_str_has_prefix(route->chip, "uc") ? 0x2A + 9 : 0, bytes, chip->lut_size);
    test_expect(0, "epdlut verify --against p.lut.json dump.bin");
    g_autofree char *crc = g_strdup_printf(": %.4s (", test_expect(0, "epdlut crc dump.bin --chip %s", route->chip));
    assert_contains(burned, crc);
}

Test(whole_way, a_sample_goes_the_whole_way_on_every_chip)
{
    for (size_t i = 0; i < G_N_ELEMENTS(routes); i++) {
        test_expect(0, "rm -f s.lut.json s.bin && epdlut new --chip %s -o s.lut.json", routes[i].chip);
        test_expect(0, "epdlut export s.lut.json --format bin --what lut -o s.bin");
        g_autoptr(GBytes) table = test_read("s.bin");
        follow(&routes[i], table);
    }
}

Test(whole_way, a_vendors_table_goes_the_whole_way_on_every_chip_that_has_one)
{
    const TestTable *corpus = test_corpus();
    for (size_t i = 0; i < G_N_ELEMENTS(routes); i++) {
        if (!routes[i].table)
            continue;
        const TestTable *table = corpus;
        while (table->id && !g_str_equal(table->id, routes[i].table))
            table++;
        cr_assert_not_null(table->id, "the corpus has no table %s", routes[i].table);
        follow(&routes[i], table->bytes);
    }
}
