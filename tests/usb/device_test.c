/* The commands that change nothing, and the options of the USB bridges. */
#include "rig.h"

#include "base/json.h"

#define AN_SSD1680 LUT_KEYS("ssd1680")
#define PROBE "probe --chip ssd1680"

TestSuite(usb, .init = test_enter_scratch);

/* What the module was told, and what it answered, must not depend on the bridge. */
static void compare_with_virtual(const Rig *rig, const char *arguments)
{
    g_autofree char *traced = g_strconcat(arguments, " --trace usb.trace", NULL);
    test_expect(0, "epdlut %s --trace virtual.trace -p virtual:file=m.json,bus=%s && rm -f read.json", arguments,
                rig->bus);
    rig_run(rig, 0, "", traced, "vpp=pin");
    cr_assert(rig_reported("vpp_high_first"));
    cr_assert_not(rig_reported("vpp_ever_on"));
    test_expect(0, "sed -i '/^#/d' usb.trace virtual.trace && diff usb.trace virtual.trace");
}

static void use_harmlessly(const Rig *rig)
{
    rig_start(rig);
    test_expect(0, "epdlut program ws p.json --yes -p virtual:file=m.json,bus=%s && cp m.json burned.json", rig->bus);
    for (const char *const *verb = LUT_KEYS("probe", "sense", "read -o read.json"); *verb != NULL; verb++) {
        g_autofree char *arguments = g_strconcat(*verb, " --chip ", rig->chip, NULL);
        compare_with_virtual(rig, arguments);
    }
    test_expect(0, "epdlut verify --against read.json -p virtual:file=m.json,bus=%s", rig->bus);
    compare_with_virtual(rig, "try p.json");
    test_expect(0, "cmp m.json burned.json");
}

RIG_TEST(usb, probe_sense_read_and_try_work_and_change_nothing, RIGS_EACH_DRIVER, LUT_KEYS("ssd1619a", "uc8253"))
{
    use_harmlessly(rig);
}

Test(usb, probe_sense_read_and_try_work_on_the_8080_bus)
{
    use_harmlessly(&(const Rig){"ft232h", "ftdi", "8080", "il3829", ""});
}

static const char *text_of(json_object *object, const char *key)
{
    const char *text = json_object_get_string(json_object_object_get(object, key));
    return text != NULL ? text : "(null)";
}

RIG_TEST(usb, programmers_lists_what_is_attached_and_how_to_choose_it, RIGS_EACH_BRIDGE, AN_SSD1680)
{
    g_autofree char *model = g_ascii_strup(rig->bridge, -1);
    assert_contains(strstr(rig_emulate(rig, 0, "", "epdlut programmers"), "Attached"), model);

    g_autoptr(json_object) report = json_tokener_parse(rig_emulate(rig, 0, "--second", "epdlut programmers --json"));
    cr_assert_eq(rig_reported("submitted"), 0);
    json_object *attached = json_object_object_get(report, "attached");
    cr_assert_eq(json_object_array_length(attached), 2);
    json_object *first = json_object_array_get_idx(attached, 0);
    cr_assert_str_eq(text_of(first, "model"), model);
    cr_assert_str_eq(text_of(first, "address"), "1:2");
    cr_assert_str_eq(text_of(first, "serial"), strcmp(rig->bridge, "ch341a") == 0 ? "(null)" : "EMULATED1");
    g_autofree char *probe = g_strconcat("epdlut " PROBE " -p ", text_of(first, "programmer"), NULL);
    rig_emulate(rig, 0, "--second", probe);
}

RIG_TEST(usb, of_two_bridges_one_must_be_chosen, RIGS_EACH_DRIVER, AN_SSD1680)
{
    assert_contains(rig_run(rig, 2, "--second", PROBE, ""), "Choose one");
    cr_assert_eq(rig_reported("submitted"), 0);
    rig_run(rig, 0, "--second", PROBE, "address=1:2");
    assert_contains(rig_run(rig, 4, "--second", PROBE, "address=1:9"), "choose one of these");
    assert_contains(rig_run(rig, 4, "--second", PROBE, "serial=ANOTHER"), "choose one of these");
    /* The second bridge has no module, and the CH341A has no serial number. */
    rig_run(rig, 4, "--second", "probe --chip uc8253",
            strcmp(rig->bridge, "ch341a") == 0 ? "address=1:3" : "serial=EMULATED2");
    cr_assert_eq(rig_reported("submitted"), 0);
}

RIG_TEST(usb, a_bridge_that_cannot_be_opened_says_what_to_do, RIGS_EACH_DRIVER, AN_SSD1680)
{
    assert_contains(rig_run(rig, 4, "--no-permission", PROBE, ""), "udev rules");
    assert_contains(rig_emulate(rig, 0, "--no-permission", "epdlut programmers"), "udev rules");
    assert_contains(rig_run(rig, 4, "--busy", PROBE, ""), "Close that program");
    const char *other = strcmp(rig->driver, "ftdi") == 0 ? "epdlut " PROBE " -p ch347" : "epdlut " PROBE " -p ftdi";
    assert_contains(rig_emulate(rig, 4, "", other), "Plug one in");
}

RIG_TEST(usb, a_missing_module_says_what_to_check, RIGS_EACH_DRIVER, LUT_KEYS("ssd1680", "uc8253"))
{
    rig_start(rig);
    assert_contains(rig_run(rig, 4, "--fault absent", "program ws p.json --yes --accept inferred", "vpp=pin"), "Check");
    cr_assert_not(rig_reported("vpp_ever_on"));
}

RIG_TEST(usb, a_wrong_busy_polarity_is_named, RIGS_EACH_DRIVER, LUT_KEYS("ssd1680", "uc8253"))
{
    rig_start(rig);
    assert_contains(rig_run(rig, 4, "--invert-busy", "program ws p.json --yes --accept inferred", "vpp=pin"),
                    "polarity");
    cr_assert_not(rig_reported("vpp_ever_on"));
}

static void assert_clock_within(const char *key, int64_t least, int64_t most)
{
    const int64_t hertz = rig_reported(key);
    cr_assert(hertz >= least && hertz <= most, "%s is %" G_GINT64_FORMAT, key, hertz);
}

/* The SSD1680 is written at up to 20 MHz, and read at up to 2.5 MHz. The CH341A's only clock is 1.5 MHz. */
RIG_TEST(usb, the_clock_follows_speed_but_never_passes_the_chips_limits, RIGS_EACH_BRIDGE, AN_SSD1680)
{
    const bool fixed = strcmp(rig->bridge, "ch341a") == 0;
    rig_run(rig, 0, "", PROBE, "speed=20M");
    assert_clock_within("fastest_write_hertz", fixed ? 1500000 : 10000001, 20000000);
    assert_clock_within("fastest_read_hertz", 1250001, 2500000);
    assert_contains(rig_run(rig, 2, "", PROBE, "speed=20.1M"), "at most 20 MHz");

    const char *output = rig_run(rig, fixed ? 2 : 0, "", PROBE, "speed=700k");
    if (fixed) {
        assert_contains(output, "no clock below 1.5 MHz");
        return;
    }
    assert_clock_within("fastest_write_hertz", 350001, 700000);
    assert_clock_within("fastest_read_hertz", 350001, 700000);
}

RIG_TEST(usb, vci_can_be_switched_by_a_spare_pin, RIGS_EACH_BRIDGE, AN_SSD1680)
{
    if (rig->spare_pin[0] == '\0') {
        rig_run(rig, 2, "", PROBE, strcmp(rig->driver, "ftdi") == 0 ? "vci-pin=AC0" : "vci-pin=D6");
        return;
    }
    g_autofree char *flags = g_strconcat("--vci-pin ", rig->spare_pin, NULL);
    g_autofree char *options = g_strconcat("vci-pin=", rig->spare_pin, NULL);
    rig_run(rig, 0, flags, PROBE, options);
}

Test(usb, a_pin_that_cannot_take_its_role_is_refused_before_any_moves)
{
    static const struct {
        Rig rig;
        const char *options, *reason;
    } cases[] = {
        {{"ft232h", "ftdi", "spi", "ssd1680", ""}, "vpp-pin=AD4,dc=AD7", "serial driver"},
        {{"ft232h", "ftdi", "spi", "ssd1680", ""}, "cs=AD5", "also the pin of reset="},
        {{"ft232h", "ftdi", "spi", "ssd1680", ""}, "channel=B", "only channel A"},
        {{"ft232h", "ftdi", "8080", "ssd1680", ""}, "reset=AC3", "data line"},
        {{"ft4232h", "ftdi", "8080", "ssd1680", ""}, "", "too few pins"},
        {{"ch341a", "ch341a", "spi", "ssd1680", ""}, "vpp-pin=D6,busy=D4", "input only"},
        {{"ch341a", "ch341a", "spi", "ssd1680", ""}, "dc=D3", "is SCK"},
        {{"ch347t", "ch347", "spi", "ssd1680", ""}, "dc=GPIO1", "is MISO"},
        {{"ch347f", "ch347", "spi", "ssd1680", ""}, "dc=GPIO8", "no such pin"},
        {{"mcp2210", "mcp2210", "spi", "ssd1680", ""}, "reset=GP8,busy=GP2", "input only"},
        {{"mcp2210", "mcp2210", "spi", "ssd1680", ""}, "cs=GP7", "unconnected"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_contains(rig_run(&cases[i].rig, 2, "", PROBE, cases[i].options), cases[i].reason);
        cr_assert_eq(rig_reported("submitted"), 0);
    }
}
