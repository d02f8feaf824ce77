/* The whole way for every chip, on the virtual bridge. */
#include "cli/whole_way.h"

TestSuite(whole_way, .init = test_enter_scratch);

static bool burns_and_reads(const LutChip *chip)
{
    return chip->link.burning.strategy != LUT_STRATEGY_NONE && chip->link.reading != LUT_READING_NONE &&
           test_has_full_refresh(chip);
}

Test(whole_way, a_sample_goes_the_whole_way_on_every_chip_that_burns_and_reads)
{
    for (const char *const *chip = test_chip_ids(burns_and_reads); *chip != NULL; chip++)
        way_follow_sample(&(Way){.chip = *chip});
}

Test(whole_way, a_vendors_table_goes_the_whole_way_on_every_chip_that_has_one)
{
    const char *const *chips =
        LUT_KEYS("ssd1607", "il3829", "ssd1608", "ssd1619a", "il3897", "ssd1680", "uc8253-kw", "uc8276-kw");
    for (const char *const *chip = chips; *chip != NULL; chip++)
        way_follow_vendors_table(&(Way){.chip = *chip});
}
