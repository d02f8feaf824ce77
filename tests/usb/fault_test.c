/* Time-outs, short reads, unplugging and signals during a burn, through real libusb and each kind of emulated bridge.
 */
#include "support/support.h"

#include <json.h>

TestSuite(usb_faults, .init = test_enter_scratch);

enum {
    POINTS = 3 /* spread over the command, and at other places for each mishap */
};

typedef struct {
    const char *bridge, *programmer, *chip, *burn;
} Rig;

typedef struct {
    const char *option, *suffix;
    int untouched_status;
} Mishap;

static const Mishap mishaps[] = {
    {"--unplug-at", "", 4},     {"--timeout-at", "", 4},     {"--short-read-at", "", 4},
    {"--signal-at", ":INT", 3}, {"--signal-at", ":TERM", 3}, {"--signal-at", ":HUP", 3},
};

/* It has two burn commands, switches VPP twice, and moves few bytes. */
#define VCOM "vcom --code 42"
#define PROGRAM "epdlut program %s p.lut.json --yes --accept inferred,unverified"

static TestRun *burn(const Rig *rig, const char *vpp, const char *mishap)
{
    return test_run("rm -rf state trace; cp blank.json module.json; '%s' --bridge %s --chip %s --module module.json "
                    "--report report.json --vpp %s %s -- " PROGRAM " --trace trace -p %svpp=%s",
                    test_build_path("tests/emulate"), rig->bridge, rig->chip, vpp, mishap, rig->burn, rig->programmer,
                    vpp);
}

static int reported(const char *key)
{
    json_object *report = json_object_from_file("report.json"), *value = NULL;
    cr_assert(json_object_object_get_ex(report, key, &value), "the report has no %s", key);
    const int number = json_object_get_int(value);
    json_object_put(report);
    return number;
}

static bool holds(const char *command)
{
    g_autoptr(TestRun) run = test_run("%s", command);
    return run->status == 0;
}

/* Leaves a project, a blank module, and the module as an undisturbed burn leaves it. */
static void prepare(const Rig *rig, const char *vpp)
{
    test_expect(0, "epdlut new --chip %s -o p.lut.json", rig->chip);
    test_expect(0, "epdlut try p.lut.json -p virtual:file=blank.json");
    g_autoptr(TestRun) run = burn(rig, vpp, "");
    cr_assert_eq(run->status, 0, "%s", run->err);
    test_expect(0, "mv module.json wanted.json && ! cmp -s wanted.json blank.json");
}

static bool log_is(const char *results)
{
    return g_str_equal(
        test_expect(0, "cat state/epdlut/burns.jsonl 2>&- | sed 's/.*\"result\":\"\\([^\"]*\\).*/\\1/' | xargs"),
        results);
}

/* What is wrong, or NULL. Where the link fails under a burn command, nobody can know whether that arrived. */
static const char *judge(const TestRun *run, const Mishap *mishap)
{
    if (reported("vpp_on_at_end") && !(reported("unplugged") && strstr(run->err, "VPP may still be on")))
        return "VPP is left on";
    if (run->status == 0)
        return holds("cmp module.json wanted.json") &&
                       (log_is("started verified\n") || log_is("started partly-verified\n"))
                   ? NULL
                   : "false success";
    if (reported("burns") > 0 || holds("grep '^# burning with' trace")) {
        if (run->status != 5 || !strstr(run->err, "finishes the burn"))
            return "not reported as a failed burn";
        return log_is("started failed\n") ? NULL : "a wrong log";
    }
    if (run->status != mishap->untouched_status || !strstr(run->err, "the module is untouched"))
        return "not reported as untouched";
    if (!holds("cmp module.json blank.json"))
        return "the OTP changed";
    return log_is("\n") || log_is("started untouched\n") ? NULL : "a wrong log";
}

static void survive(const Rig *rig, const char *vpp, const Mishap *mishap, const char *moment)
{
    g_autofree char *option = g_strdup_printf("%s %s%s", mishap->option, moment, mishap->suffix);
    g_autoptr(TestRun) run = burn(rig, vpp, option);
    const char *wrong = reported("faults_injected") == 1 ? judge(run, mishap) : "the mishap did not happen";
    cr_expect(!wrong, "%s, %s, vpp=%s, %s: %s. Exit %d: %s", rig->bridge, rig->chip, vpp, option, wrong, run->status,
              run->err);
    test_expect(0, PROGRAM " -p virtual:file=module.json%s && cmp module.json wanted.json", rig->burn,
                strstr(rig->programmer, "8080") ? ",bus=8080" : "");
}

/* The number of BUSY polls varies a little, so the very last transfers are left out. */
static void survive_throughout(const Rig *rig)
{
    prepare(rig, "pin");
    const size_t transfers = (size_t)reported("submitted"), count = G_N_ELEMENTS(mishaps);
    for (size_t i = 0; i < count; i++) {
        for (size_t point = 0; point < POINTS; point++) {
            g_autofree char *moment = g_strdup_printf("%zu", 1 + transfers * (point * count + i) / (POINTS * count));
            survive(rig, "pin", &mishaps[i], moment);
        }
        survive(rig, "pin", &mishaps[i], i % 2 ? "burn" : "burn2");
    }
}

static void survive_at_the_burn_command(const Rig *rig, const char *vpp)
{
    prepare(rig, vpp);
    for (size_t i = 0; i < G_N_ELEMENTS(mishaps); i++)
        survive(rig, vpp, &mishaps[i], "burn");
}

Test(usb_faults, a_burn_through_an_ftdi_survives)
{
    survive_throughout(&(Rig){"ft232h", "ftdi:", "ssd1619a", VCOM});
}

Test(usb_faults, a_burn_through_a_ch341a_survives)
{
    survive_throughout(&(Rig){"ch341a", "ch341a:", "ssd1619a", VCOM});
}

Test(usb_faults, a_burn_through_a_ch347_survives)
{
    survive_throughout(&(Rig){"ch347t", "ch347:", "ssd1619a", VCOM});
}

Test(usb_faults, a_burn_through_an_mcp2210_survives)
{
    survive_throughout(&(Rig){"mcp2210", "mcp2210:", "ssd1619a", VCOM});
}

Test(usb_faults, a_burn_command_on_the_8080_bus_survives)
{
    survive_at_the_burn_command(&(Rig){"ft2232h", "ftdi:bus=8080,", "ssd1607", VCOM}, "pin");
}

Test(usb_faults, a_burn_command_with_vpp_by_hand_survives)
{
    survive_at_the_burn_command(&(Rig){"ch347f", "ch347:", "uc8253", "ws"}, "manual");
}

/* In real time, the transfers that a whole measurement otherwise takes are spent well before its ten seconds end. */
Test(usb_faults, a_signal_ends_the_wait_for_sensing_and_resets_the_chip)
{
    const char *emulate = test_build_path("tests/emulate");
#define SENSE                                                                                                          \
    "'%s' --bridge ft232h --chip ssd1619a --report report.json %s -- epdlut sense --chip ssd1619a -p ftdi --trace "    \
    "trace"
    test_expect(0, SENSE, emulate, "");
    g_autofree char *options = g_strdup_printf("--real-time --signal-at %d:INT", 2 * reported("submitted"));
    test_expect(3, SENSE, emulate, options);
    cr_assert_str_eq(test_expect(0, "grep -v '^#' trace | tail -n 4"), "C 28\nVPP off\nRESET\nVCI off\n");
}
