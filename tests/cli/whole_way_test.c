/* The whole way for every chip, on the virtual bridge. */
#include "cli/whole_way.h"

TestSuite(whole_way, .init = test_enter_scratch);

Test(whole_way, a_sample_goes_the_whole_way_on_every_chip)
{
    for (const char *const *chip = lut_chip_list_ids(); *chip != NULL; chip++)
        way_follow_sample(&(Way){.chip = *chip});
}

Test(whole_way, a_vendors_table_goes_the_whole_way_on_every_chip_that_has_one)
{
    for (const char *const *chip = LUT_KEYS("ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253-kw"); *chip != NULL;
         chip++)
        way_follow_vendors_table(&(Way){.chip = *chip});
}
