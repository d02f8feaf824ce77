/* The emulate command itself. Where it needs a program that speaks USB, that is flashrom. */
#include "support/support.h"

#define EMULATE "\"$EMULATE\" --bridge ftdi --chip SSD1680 "
#define WITH_FLASH "\"$EMULATE\" --bridge ftdi --chip flash --module flash.bin "
#define FLASHROM "flashrom -p ft2232_spi:type=232H -c W25X10"

static void set_up(void)
{
    test_enter_scratch();
    g_autofree char *path = g_strconcat(g_getenv("PATH"), ":/usr/sbin", NULL);
    g_setenv("PATH", path, TRUE);
    g_setenv("EMULATE", test_build_path("tests/emulate"), TRUE);
}

TestSuite(harness, .init = set_up);

static void need_flashrom(void)
{
    g_autofree char *found = g_find_program_in_path("flashrom");
    if (found == NULL)
        cr_skip_test("flashrom is not installed");
    test_expect(0, "head -c 131072 /dev/zero >flash.bin");
}

Test(harness, the_status_and_the_streams_pass_through)
{
    g_autoptr(TestRun) run = test_run("echo in | " EMULATE "-- sh -c 'cat; echo err >&2; exit 7'");
    cr_assert_eq(run->status, 7);
    cr_assert_str_eq(run->out, "in\n");
    cr_assert_str_eq(run->err, "err\n");
    test_expect(143, EMULATE "-- sh -c 'kill -TERM $$'");
}

Test(harness, signals_reach_the_command)
{
    for (const char *const *name = LUT_KEYS("INT", "TERM", "HUP"); *name != NULL; name++)
        test_expect(9, EMULATE "-- sh -c 'trap \"exit 9\" %s; kill -%s $PPID; for i in $(seq 99); do sleep 0.1; done'",
                    *name, *name);
}

Test(harness, nothing_runs_without_the_preload)
{
    assert_contains(test_expect(125, EMULATE "--preload libm.so.6 -- touch ran"), "preload is not active");
    assert_contains(test_expect(125, EMULATE "--preload ./missing.so -- touch ran"), "preload is not active");
    test_expect(0, "test ! -e ran");
}

Test(harness, the_command_sees_only_the_emulated_bridges)
{
    cr_assert_str_eq(test_expect(0, EMULATE "--second -- sh -c 'cat /sys/bus/usb/devices/*/serial'"),
                     "EMULATED1\nEMULATED2\n");
}

Test(harness, it_leaves_no_files_behind)
{
    test_expect(0, "mkdir t && TMPDIR=$PWD/t " EMULATE "-- sh -c 'echo $UMOCKDEV_DIR >dir' && test ! -e $(cat dir)");
    test_expect(0, "rmdir t");
}

Test(harness, a_report_replaces_a_longer_file)
{
    test_expect(0, "seq 999 >r.json && " EMULATE "--report r.json -- true && python3 -m json.tool r.json");
}

Test(harness, bad_options_are_named)
{
    for (const char *const *option = LUT_KEYS("--bridge ch340", "--chip ssd1", "--bus i2c", "--channel B", "--vcom 2",
                                              "--vci-pin AD3", "--unplug-at 0", "--signal-at 3", "--colour");
         *option != NULL; option++)
        assert_contains(test_expect(125, EMULATE "%s -- true", *option), *option);
    assert_contains(test_expect(125, EMULATE "-- ./missing"), "./missing");
}

Test(harness, vpp_left_on_fails_unless_the_command_was_killed)
{
#define CONNECT EMULATE "--vpp manual --report r.json -- sh -c 'printf \"Connect VPP: \" >&2; read answer"
    assert_contains(test_expect(125, CONNECT "'"), "Connect VPP: emulate: the command left VPP on");
    test_expect(125, CONNECT "; kill -TERM $$'");
    test_expect(137, CONNECT "; kill -KILL $$'");
    assert_contains(test_expect(0, "cat r.json"), "\"vpp_on_at_end\": true");
    test_expect(0, CONNECT "; printf \"\\nDisconnect VPP\\n\" >&2; read answer'");
    assert_contains(test_expect(0, "cat r.json"), "\"vpp_ever_on\": true,\n  \"vpp_on_at_end\": false");
}

Test(harness, a_violation_fails_a_command_that_succeeded)
{
    need_flashrom();
    assert_contains(test_expect(125, EMULATE "-- sh -c '" FLASHROM "; true'"), "emulate: the module saw a violation");
}

Test(harness, a_long_tmpdir_does_no_harm)
{
    need_flashrom();
    test_expect(0, "export TMPDIR=$PWD/%080d && mkdir $TMPDIR && " WITH_FLASH "-- " FLASHROM, 0);
}

Test(harness, a_bridge_can_be_forbidden_busy_or_unplugged)
{
    need_flashrom();
    assert_contains(test_expect(1, WITH_FLASH "--no-permission -- " FLASHROM), "usb_open() failed");
    assert_contains(test_expect(1, WITH_FLASH "--bridge ch341a --busy -- flashrom -p ch341a_spi"), "LIBUSB_ERROR_BUSY");
    assert_contains(test_expect(1, WITH_FLASH "--unplug-at 2 -- " FLASHROM), "usb bulk write failed");
}

Test(harness, a_signal_hits_the_program_that_uses_the_bridge_and_the_next_one_works)
{
    need_flashrom();
    const char *output = test_expect(0, WITH_FLASH "--signal-at 3:KILL -- sh -c '" FLASHROM "; echo $?; " FLASHROM "'");
    assert_contains(output, "137\n");
    assert_contains(output, "Found Winbond");
}
