/* What the USB bridges share, short of USB itself: nothing here opens a bridge. */
#include "bridges/timing.h"
#include "bridges/wiring.h"
#include "support/support.h"

static const ProgPin pins[] = {
    {"P0", 0, NULL},
    {"P1", 0, NULL},
    {"P2", 0, NULL},
    {"P3", 0, NULL},
    {"P4", PROG_ROLES_OUTPUT, "is an input only"},
    {"P5", PROG_ROLE(PROG_PIN_VPP), "is unsafe"},
};
static const ProgPinout pinout = {
    .pins = pins,
    .count = G_N_ELEMENTS(pins),
    .defaults = {"P0", "P1", "P2", "P4", "P3", NULL},
    .min_hz = 1500,
    .max_hz = 12000000,
    .default_hz = 1000000,
};

static bool parse(const char *chip, const char *text, ProgWiring *wiring, GError **error)
{
    g_autofree char *programmer = g_strconcat("mcp2210:", text, NULL);
    g_autoptr(ProgOptions) options = prog_options_parse(programmer, NULL);
    cr_assert_not_null(options, "%s", programmer);
    return prog_wiring_parse(options, &pinout, test_chip(chip), wiring, error);
}

static ProgWiring wiring_of(const char *chip, const char *text)
{
    g_autoptr(GError) error = NULL;
    ProgWiring wiring;
    assert_ok(parse(chip, text, &wiring, &error), error);
    return wiring;
}

static void assert_refused(const char *chip, const char *text, const char *cause)
{
    g_autoptr(GError) error = NULL;
    ProgWiring wiring;
    cr_assert_not(parse(chip, text, &wiring, &error), "%s was taken", text);
    cr_assert(g_error_matches(error, PROG_ERROR, PROG_ERROR_USAGE));
    assert_contains(error->message, cause);
}

Test(wiring, pins_can_trade_places_in_any_letter_case)
{
    const ProgWiring wiring = wiring_of("ssd1680", "cs=p1,dc=P0,vci-pin=P5");
    cr_assert_eq(wiring.pin[PROG_PIN_CS], 0x02);
    cr_assert_eq(wiring.pin[PROG_PIN_DC], 0x01);
    cr_assert_eq(wiring.outputs, 0x2F);
    cr_assert_eq(wiring.idle, 0x0F);
}

Test(wiring, a_pin_that_is_unknown_unfit_or_taken_is_refused)
{
    assert_refused("ssd1680", "cs=P9", "cs=P9: no such pin; use P0, P1, P2, P3 or P5");
    assert_refused("ssd1680", "reset=P4", "P4 is an input only");
    assert_refused("ssd1680", "vpp-pin=P5", "P5 is unsafe");
    assert_refused("ssd1680", "cs=P3", "cs=P3: P3 is also the pin of vpp-pin= by default");
    assert_refused("ssd1680", "busy=P5,vci-pin=P5", "vci-pin=P5: P5 is also the pin of busy=;");
}

Test(wiring, clocks_stay_within_the_chip_and_the_bridge)
{
    cr_assert_eq(wiring_of("ssd1680", "").write_hz, 1000000);
    cr_assert_eq(wiring_of("ssd1680", "speed=500k").read_hz, 500000);
    cr_assert_eq(wiring_of("ssd1680", "speed=4.1M").write_hz, 4100000);
    cr_assert_eq(wiring_of("ssd1680", "speed=20M").write_hz, 12000000);
    cr_assert_eq(wiring_of("ssd1680", "speed=20M").read_hz, 2500000);
    cr_assert_eq(wiring_of("ssd1607", "speed=4000000").write_hz, 4000000);
    assert_refused("ssd1607", "speed=4000001", "at most 4 MHz");
    assert_refused("uc8253", "speed=6M", "at most 5 MHz");
    assert_refused("uc8253", "speed=1k", "no clock below 1.5 kHz");
    assert_refused("uc8253", "speed=M", "expected a clock");
    assert_refused("uc8253", "speed=-1M", "expected a clock");
}

Test(wiring, the_vpp_enable_falls_only_under_vpp_pin)
{
    const ProgStep on = {.kind = PROG_STEP_VPP, .value = 1}, off = {.kind = PROG_STEP_VPP};
    const ProgWiring pin = wiring_of("ssd1680", "vpp=pin"), manual = wiring_of("ssd1680", "vpp=manual");
    const ProgWiring none = wiring_of("ssd1680", "");
    cr_assert(pin.vpp == PROG_VPP_SWITCHED && manual.vpp == PROG_VPP_MANUAL && none.vpp == PROG_VPP_NONE);
    cr_assert_eq(prog_wiring_supply(&pin, 0x0F, &on), 0x07);
    cr_assert_eq(prog_wiring_supply(&pin, 0x07, &off), 0x0F);
    cr_assert_eq(prog_wiring_supply(&manual, 0x0F, &on), 0x0F);
    cr_assert_eq(prog_wiring_supply(&none, 0x0F, &on), 0x0F);
}

typedef struct {
    ProgBus bus;
    const char *levels; /* of BUSY, poll by poll; the last one stays */
    size_t polls;
} ScriptedBus;

static bool read_scripted(ProgBus *bus, bool *high, G_GNUC_UNUSED GError **error)
{
    ScriptedBus *self = (ScriptedBus *)bus;
    *high = self->levels[MIN(self->polls, strlen(self->levels) - 1)] == '1';
    self->polls++;
    return true;
}

static bool stop(G_GNUC_UNUSED void *user, G_GNUC_UNUSED size_t step, G_GNUC_UNUSED double fraction)
{
    return false;
}

Test(waiting, ends_at_the_idle_level_of_the_chip)
{
    ScriptedBus solomon = {.levels = "1110"}, ultrachip = {.levels = "001"};
    cr_assert(prog_wait_until_idle(&solomon.bus, test_chip("ssd1680"), read_scripted, 0, 60000, NULL));
    cr_assert_eq(solomon.polls, 4);
    cr_assert(prog_wait_until_idle(&ultrachip.bus, test_chip("uc8253"), read_scripted, 0, 60000, NULL));
    cr_assert_eq(ultrachip.polls, 3);
}

Test(waiting, ends_at_its_deadline_or_when_the_owner_says_so)
{
    g_autoptr(GError) late = NULL, stopped = NULL;
    ScriptedBus stuck = {.levels = "1"};
    cr_assert_not(prog_wait_until_idle(&stuck.bus, test_chip("ssd1680"), read_scripted, 0, 20, &late));
    cr_assert(g_error_matches(late, PROG_ERROR, PROG_ERROR_LINK));
    stuck.bus.progress = stop;
    cr_assert_not(prog_wait_until_idle(&stuck.bus, test_chip("ssd1680"), read_scripted, 0, 600000, &stopped));
    cr_assert(g_error_matches(stopped, PROG_ERROR, PROG_ERROR_REFUSED));
}

Test(udev, the_rules_cover_every_usb_id_and_no_other)
{
    g_autofree char *rules = test_read_text(test_source_path("packaging/udev/60-epdlut.rules"));
    guint count = 0;
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++)
        for (const ProgUsbId *id = (*bridge)->usb_ids; id != NULL && id->model != NULL; id++, count++) {
            g_autofree char *rule =
                g_strdup_printf("\nATTR{idVendor}==\"%04x\", ATTR{idProduct}==\"%04x\", "
                                "MODE=\"0660\", GROUP=\"plugdev\", TAG+=\"uaccess\", ENV{ID_MM_DEVICE_IGNORE}=\"1\"\n",
                                id->vendor, id->product);
            assert_contains(rules, rule);
        }
    g_auto(GStrv) pieces = g_strsplit(rules, "idProduct", -1);
    cr_assert_eq(g_strv_length(pieces), count + 1);
}
