/* What is special to the FTDI bridge, through real libftdi and the emulated chips. */
#include "rig.h"

TestSuite(ftdi, .init = test_enter_scratch);

#define BURN "program ws p.lut.json --yes --accept inferred"

/* `rig` is the emulator's options. */
static const char *expect(int status, const char *rig, const char *arguments)
{
    return test_expect(status, "'%s' --module module.json --report report.json %s -- epdlut %s",
                       test_build_path("tests/emulate"), rig, arguments);
}

static void use_sample(const char *name)
{
    test_expect(0, "cp '%s/%s.lut.json' p.lut.json", test_source_path("samples"), name);
}

static void assert_refused(const char *bridge, const char *options, const char *cause)
{
    g_autofree char *rig = g_strdup_printf("--bridge %s --chip ssd1680", bridge);
    g_autofree char *arguments = g_strdup_printf("probe --chip ssd1680 -p ftdi:%s", options);
    const char *text = expect(2, rig, arguments);
    assert_contains(text, cause);
    cr_assert_eq(rig_reported("submitted"), 0);
}

Test(ftdi, vpp_and_busy_stay_off_the_lines_that_a_serial_port_drives)
{
    assert_refused("ft232h", "vpp-pin=AD0", "serial driver");
    assert_refused("ft232h", "vpp-pin=AD2", "serial driver");
    assert_refused("ft232h", "vpp-pin=AD4,dc=AD7", "serial driver");
    assert_refused("ft232h", "busy=AD4,dc=AD6", "serial driver");
    assert_refused("ft2232h", "vpp-pin=AC0", "serial port");
}

Test(ftdi, what_a_model_lacks_is_refused_before_any_transfer)
{
    assert_refused("ft4232h", "bus=8080", "too few pins");
    assert_refused("ft4232h", "vci-pin=AC0", "does not exist on the FT4232H");
    assert_refused("ft232h", "channel=B", "only channel A");
    assert_refused("ft232h", "bus=8080,vci-pin=AC3", "data line");
}

Test(ftdi, channel_b_reaches_a_module_that_channel_a_does_not)
{
    expect(0, "--bridge ft2232h --chip ssd1680 --channel B", "probe --chip ssd1680 -p ftdi:channel=B");
    expect(0, "--bridge ft4232h --chip ssd1680 --channel B", "probe --chip ssd1680 -p ftdi:channel=B");
    expect(4, "--bridge ft2232h --chip ssd1680 --channel B", "probe --chip ssd1680 -p ftdi:channel=A");
}

Test(ftdi, writing_and_reading_each_get_the_fastest_clock_within_their_limit)
{
    /* The SSD1680 allows 20 MHz and 2.5 MHz; the bridge has 30 MHz over a whole number. */
    expect(0, "--bridge ft232h --chip ssd1680", "probe --chip ssd1680 -p ftdi:speed=20M");
    cr_assert_eq(rig_reported("fastest_write_hertz"), 15000000);
    cr_assert_eq(rig_reported("fastest_read_hertz"), 2500000);
}

Test(ftdi, an_image_larger_than_the_fifo_is_read_whole_at_any_speed)
{
    use_sample("uc8253-temperatures");
    test_expect(0, "epdlut " BURN " -p virtual:file=module.json");
    test_expect(0, "epdlut read --chip uc8253 -o direct.bin -p virtual:file=module.json");
    expect(0, "--bridge ft232h --chip uc8253", "read --chip uc8253 -o fast.bin -p ftdi:speed=5M");
    expect(0, "--bridge ft232h --chip uc8253", "read --chip uc8253 -o slow.bin -p ftdi:speed=10k");
    test_expect(0, "cmp direct.bin fast.bin && cmp direct.bin slow.bin");
}

Test(ftdi, the_8080_bus_reads_an_ssd1607_that_spi_cannot)
{
    expect(3, "--bridge ft2232h --chip ssd1607 --bus spi", "sense --chip ssd1607 -p ftdi");
    const char *text =
        expect(0, "--bridge ft2232h --chip ssd1607 --bus 8080 --vcom -2", "sense --chip ssd1607 -p ftdi:bus=8080");
    assert_contains(text, "-2");
}

Test(ftdi, a_burn_switches_vci_and_holds_vpp_off_first_and_last)
{
    use_sample("ssd1680-temperatures");
    const char *text = expect(0, "--bridge ft232h --chip ssd1680 --vci-pin AC2", BURN " -p ftdi:vpp=pin,vci-pin=AC2");
    assert_contains(text, "verified");
    cr_assert(rig_reported("vpp_high_first") && rig_reported("vpp_ever_on") && !rig_reported("vpp_on_at_end"));
}

Test(ftdi, an_answer_lost_after_the_burn_command_leaves_vpp_off_and_burns_once)
{
    use_sample("ssd1680-temperatures");
    expect(5, "--bridge ft232h --chip ssd1680 --short-read-at burn", BURN " -p ftdi:vpp=pin");
    cr_assert_eq(rig_reported("burns"), 1);
    cr_assert_not(rig_reported("vpp_on_at_end"));
}

/* The transfer that carries the command is the last at which unplugging keeps it from the module. */
Test(ftdi, a_burn_command_that_timed_out_never_goes_out_later)
{
    use_sample("uc8253-temperatures");
    int before = 0, after = 256;
    while (after - before > 1) {
        const int middle = (before + after) / 2;
        g_autoptr(TestRun) run = test_run("'%s' --bridge ft232h --chip uc8253 --report report.json --unplug-at %d -- "
                                          "epdlut " BURN " -p ftdi:vpp=pin",
                                          test_build_path("tests/emulate"), middle);
        *(rig_reported("burns") == 0 ? &before : &after) = middle;
    }
    g_autofree char *rig = g_strdup_printf("--bridge ft232h --chip uc8253 --timeout-at %d", before);
    expect(5, rig, BURN " -p ftdi:vpp=pin");
    cr_assert_eq(rig_reported("burns"), 0);
    cr_assert(rig_reported("vpp_ever_on") && !rig_reported("vpp_on_at_end"));
}
