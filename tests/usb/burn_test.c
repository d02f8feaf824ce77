/* Burns through every bridge. What a burn leaves in the module's file is judged without the bridge. */
#include "rig.h"

#include "virtual/module/module.h"

TestSuite(usb_burn, .init = test_enter_scratch);

static void assert_otp_holds(const Rig *rig, const char *area, const char *hex)
{
    g_autoptr(GBytes) expected = lut_hex_parse(hex);
    g_autoptr(VirtualModule) module = virtual_module_open(&(VirtualConfig){.chip = rig->chip, .path = "m.json"}, NULL);
    size_t length = 0;
    const uint8_t *otp = virtual_module_otp(module, area, &length);
    cr_assert_eq(length, g_bytes_get_size(expected));
    cr_assert_arr_eq(otp, g_bytes_get_data(expected, NULL), length, "%s on %s is not %s", area, rig->bridge, hex);
}

/* The file must be the very one that the same burn leaves without USB, which also covers what no chip reads back. */
static void burn_waveforms(const Rig *rig, const char *flags, const char *result)
{
    g_autofree char *burn = g_strconcat("program ws p.json --yes --json ", flags, NULL);
    test_expect(0, "epdlut new --chip %s --template temperatures -o p.json", rig->chip);
    assert_contains(rig_run(rig, 0, "", burn, "vpp=pin"), result);
    cr_assert(rig_reported("vpp_high_first"));
    test_expect(0, "epdlut verify --against p.json -p virtual:file=m.json,bus=8080");
    test_expect(0, "epdlut %s -p virtual:file=twin.json,bus=%s && cmp m.json twin.json", burn, rig->bus);
}

RIG_TEST(usb_burn, a_chip_that_reads_over_spi_is_burned_and_verified, RIGS_EACH_BRIDGE,
         LUT_KEYS("ssd1619a", "ssd1680", "uc8253", "uc8253-kw"))
{
    burn_waveforms(rig, "--accept inferred", "\"result\": \"verified\"");
}

RIG_TEST(usb_burn, an_ssd1607_is_verified_on_the_8080_bus_and_burned_blind_over_spi, RIGS_EACH_WIRING,
         LUT_KEYS("ssd1607", "il3829"))
{
    if (rig_is_parallel(rig))
        burn_waveforms(rig, "--accept inferred", "\"result\": \"partly-verified\"");
    else
        burn_waveforms(rig, "--selection 00 --accept inferred,unverified", "\"result\": \"unverified\"");
}

/* VCOM is -0.025 V times the code, so -2.1 V is 54h. */
RIG_TEST(usb_burn, the_sensed_vcom_is_burned, RIGS_EACH_DRIVER, LUT_KEYS("ssd1619a"))
{
    rig_start(rig);
    rig_run(rig, 0, "--vcom -2.1", "program vcom p.json --sense --yes", "vpp=pin");
    assert_otp_holds(rig, "vcom", "54");
}

RIG_TEST(usb_burn, an_id_is_burned_with_vpp_connected_by_hand, RIGS_EACH_DRIVER, LUT_KEYS("ssd1680"))
{
    rig_start(rig);
    test_expect(0, "sed -i 's/\"panel\": {/&\"ids\": {\"user_id\": \"0123456789ABCDEF8001\"},/' p.json");
    assert_contains(rig_run(rig, 0, "--vpp manual", "program id p.json --yes --accept inferred", "vpp=manual"),
                    "7.5 V");
    assert_otp_holds(rig, "user_id", "0123456789ABCDEF8001");
}

/* VCOM is 0.1 V less 0.02 V times the code, so -1.5 V is 50h. The selection byte's 40h says that it is burned. */
Test(usb_burn, vcom_and_a_version_are_burned_on_the_8080_bus_of_channel_b)
{
    const Rig *rig = &(const Rig){"ft2232h", "ftdi", "8080", "ssd1607", ""};
    rig_start(rig);
    test_expect(0, "sed -i 's/\"panel\": {/&\"ids\": {\"version\": \"09\"},/' p.json");
    rig_run(rig, 0, "--channel B", "program vcom p.json --sense --yes --accept inferred", "vpp=pin,channel=B");
    rig_run(rig, 0, "--channel B", "program id p.json --yes --accept inferred", "vpp=pin,channel=B");
    assert_otp_holds(rig, "vcom", "50");
    assert_otp_holds(rig, "selection", "49");
}

RIG_TEST(usb_burn, a_burn_without_the_vpp_option_is_refused, RIGS_EACH_DRIVER, LUT_KEYS("ssd1619a", "uc8253"))
{
    rig_start(rig);
    const char *output = rig_run(rig, 3, "", "program ws p.json --yes", "");
    assert_contains(output, "vpp=pin");
    assert_contains(output, "vpp=manual");
    assert_contains(output, strcmp(rig->chip, "uc8253") == 0 ? "8.25 V" : "7.5 V");
    cr_assert_not(rig_reported("vpp_ever_on"));
    rig_assert_untouched();
}
