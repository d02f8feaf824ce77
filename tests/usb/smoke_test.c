/* One burn and one fault for each driver. The other suites here have the rest. */
#include "rig.h"

TestSuite(usb_smoke, .init = test_enter_scratch);

#define BURN "program ws p.json --yes"

RIG_TEST(usb_smoke, a_burn_is_verified, RIGS_EACH_DRIVER, LUT_KEYS("ssd1619a"))
{
    rig_start(rig);
    assert_contains(rig_run(rig, 0, "", BURN, "vpp=pin"), "Burned and verified");
    test_expect(0, "epdlut verify --against p.json -p virtual:file=m.json");
}

RIG_TEST(usb_smoke, a_busy_line_that_never_goes_busy_stops_the_burn, RIGS_EACH_DRIVER, LUT_KEYS("ssd1619a"))
{
    rig_start(rig);
    assert_contains(rig_run(rig, 4, "--fault busy-idle", BURN, "vpp=pin"), "BUSY");
    cr_assert_not(rig_reported("vpp_ever_on"));
    rig_assert_untouched();
}

/* The emulator objects to a byte that is read without a fall of CS before it. */
RIG_TEST(usb_smoke, an_ultrachip_is_read_with_cs_pulsed_for_each_byte, RIGS_EACH_DRIVER, LUT_KEYS("uc8253"))
{
    assert_contains(rig_run(rig, 0, "", "probe --chip uc8253", ""), "chip revision 09h");
}

Test(usb_smoke, the_ch347t_switches_vpp_on_its_rts_pin_only_if_it_can_take_the_serial_port)
{
    const Rig rig = {"ch347t", "ch347", "spi", "ssd1619a", ""};
    rig_start(&rig);
    assert_contains(rig_run(&rig, 3, "--uart-busy", BURN, "vpp=pin"), "vpp-pin=GPIO6,dc=GPIO7");
    rig_assert_untouched();
    rig_run(&rig, 0, "--uart-busy", "probe --chip ssd1619a", "");
    rig_run(&rig, 0, "--uart-busy --swap-vpp-dc", BURN, "vpp=pin,vpp-pin=GPIO6,dc=GPIO7");
}
