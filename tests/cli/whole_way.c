#include "cli/whole_way.h"

typedef struct {
    const char *chip, *table; /* the id of a vendor's table in the corpus */
    bool gives_dump;
    size_t tables_at;  /* in a dump, as the datasheet's map has it */
    const char *needs; /* besides the table's own warnings */
} Route;

static const Route routes[] = {
    {"ssd1607", "ws-1in54-full", false, 0, ""},
    {"il3829", "ws-2in9-full", false, 0, ""},
    {"ssd1608", "ws-2in9-full", false, 0, ""},
    {"il3820", "ws-2in9-full", false, 0, ""},
    {"ssd1619a", "ws-2in13-v2-full", true, 0, ""},
    {"il3897", "ws-2in13-v2-full", true, 0, ""},
    {"ssd1675a", "ws-2in13-v2-full", true, 0, "inferred"},
    {"ssd1680", "ws-2in13-v3-full", true, 0, "inferred"},
    {"uc8253-kw", "ws-3in52-gc", true, 0x2A + 9, ""},
    {"uc8253", NULL, true, 0x2A + 9, ""},
    {"uc8276-kw", "ws-3in52-gc", true, 0x28 + 9, ""},
    {"uc8276", NULL, true, 0x28 + 9, ""},
    {"uc8176", NULL, true, 0x100 + 6, "inferred"},
    {"uc8176-kw", NULL, true, 0x100 + 6, "inferred"},
    {"uc8179", NULL, true, 0x49 + 7, ""},
    {"uc8179-kw", NULL, true, 0x49 + 6, ""},
    {"uc8175", NULL, true, 0x30 + 6, ""},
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

static const Route *find_route(const char *chip)
{
    for (size_t i = 0; i < G_N_ELEMENTS(routes); i++)
        if (g_str_equal(routes[i].chip, chip))
            return &routes[i];
    cr_assert_fail("no route for %s", chip);
    return NULL;
}

G_GNUC_PRINTF(4, 5) static const char *on_module(const Way *way, bool reads, int status, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    g_autofree char *arguments = g_strdup_vprintf(format, list);
    va_end(list);
    if (way->link != NULL && !(reads && way->is_blind))
        return way->link(way->user, status, arguments);
    return test_expect(status, "epdlut %s -p virtual:file=m.json%s", arguments,
                       find_route(way->chip)->gives_dump ? "" : ",bus=8080");
}

static void follow(const Way *way, GBytes *table)
{
    const Route *route = find_route(way->chip);
    const LutChip *chip = test_chip(route->chip);
    const void *bytes = g_bytes_get_data(table, NULL);
    test_write("table.bin", bytes, g_bytes_get_size(table));
    test_expect(0, "rm -f p.lut.json back.lut.json m.json dump.bin lut.h lut.bin");
    test_expect(0, "epdlut import table.bin --chip %s --vcom -2 -o p.lut.json", route->chip);
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "frames");
    g_autofree char *accept = names_to_accept(route);
    test_expect(0,
                "epdlut export p.lut.json --format c -o lut.h && cc -std=c99 -Wall -Werror -fsyntax-only -x c lut.h");

    on_module(way, true, 1, "verify --against p.lut.json");
    g_autofree char *burned = g_strdup(on_module(way, false, 0, "program ws p.lut.json --yes --accept '%s' %s", accept,
                                                 way->is_blind ? "--accept unverified --selection 00" : ""));
    assert_contains(burned, way->is_blind ? "could not be read back" : "verified");
    on_module(way, true, 0, "verify --against p.lut.json");
    on_module(way, true, 0, "read --chip %s -o back.lut.json", route->chip);
    test_expect(0, "epdlut export back.lut.json --format bin --what lut -o lut.bin");
    assert_file_holds("lut.bin", 0, bytes, chip->lut_size);

    if (route->gives_dump)
        on_module(way, true, 0, "read --chip %s -o dump.bin", route->chip);
    else
        test_expect(0, "epdlut export p.lut.json --format bin --what otp -o dump.bin");
    assert_file_holds("dump.bin", route->tables_at, bytes, chip->lut_size);
    test_expect(0, "epdlut verify --against p.lut.json dump.bin");
    g_autofree char *crc = g_strdup_printf(": %.4s (", test_expect(0, "epdlut crc dump.bin --chip %s", route->chip));
    if (!way->is_blind)
        assert_contains(burned, crc);
}

void way_follow_sample(const Way *way)
{
    test_expect(0, "rm -f s.lut.json s.bin && epdlut new --chip %s -o s.lut.json", way->chip);
    test_expect(0, "epdlut export s.lut.json --format bin --what lut -o s.bin");
    g_autoptr(GBytes) table = test_read("s.bin");
    follow(way, table);
}

void way_follow_vendors_table(const Way *way)
{
    const char *id = find_route(way->chip)->table;
    const TestTable *table = test_corpus();
    while (table->id && !g_str_equal(table->id, id))
        table++;
    cr_assert_not_null(table->id, "the corpus has no table %s", id);
    follow(way, table->bytes);
}
