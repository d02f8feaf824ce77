/* The whole way for every chip, through every driver. */
#include "cli/whole_way.h"
#include "rig.h"

TestSuite(usb_whole_way, .init = test_enter_scratch);

static const char *through_bridge(const void *rig, int status, const char *arguments)
{
    return rig_run(rig, status, "", arguments, "vpp=pin");
}

RIG_TEST(usb_whole_way, a_vendors_table_goes_the_whole_way, RIGS_EACH_DRIVER,
         LUT_KEYS("ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253-kw"))
{
    Rig wired = *rig;
    const bool needs_8080 = !test_chip(rig->chip)->link.reads_over_spi;
    if (needs_8080 && g_str_equal(rig->driver, "ftdi"))
        g_strlcpy(wired.bus, "8080", sizeof wired.bus);
    way_follow_vendors_table(&(Way){rig->chip, through_bridge, &wired, needs_8080 && !rig_is_parallel(&wired)});
}
