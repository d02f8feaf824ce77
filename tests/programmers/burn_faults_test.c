/* Every kind of burn on every chip, against a cut link, a lost transfer, an interrupt and each fault of the virtual
 * module. mishaps.h says at which steps, and mishaps.c what must hold. */
#include "mishaps.h"

TestSuite(burn_faults, .init = test_enter_scratch);

enum {
    OTHER_VCOM = 0x42 /* shares no bit with 3Ch, which the virtual module senses */
};

/* `request` holds what every burn has in common. Where nothing can be read, the selection byte is that after a burn of
 * the default VCOM. */
static void survive_vcom_and_ids(ProgBurnRequest request, const char *options)
{
    for (int sensed_first = 0; sensed_first <= 1; sensed_first++) {
        ProgBurnRequest vcom = request;
        vcom.kind = PROG_BURN_VCOM;
        vcom.vcom_code = OTHER_VCOM;
        mishaps_begin(options);
        vcom.vcom_source = sensed_first ? PROG_VCOM_SENSED : PROG_VCOM_GIVEN;
        mishaps_survive(vcom);
        vcom.vcom_source = sensed_first ? PROG_VCOM_GIVEN : PROG_VCOM_SENSED;
        vcom.selection = request.has_selection ? 0x40 : 0;
        mishaps_survive(vcom);
    }
    request.kind = PROG_BURN_IDS;
    request.selection = request.has_selection ? 0xC0 : 0;
    mishaps_survive(request);
}

static void survive_two_copies(const char *chip, bool parallel)
{
    const char *options = parallel ? "bus=8080" : "bus=spi";
    g_autoptr(LutProject) first = bench_sample(chip, "temperatures"), second = bench_sample(chip, "greys");
    mishaps_begin(options);
    mishaps_survive((ProgBurnRequest){.project = first, .has_selection = !parallel});
    mishaps_survive((ProgBurnRequest){.project = second, .has_selection = !parallel, .selection = parallel ? 0 : 0x10});
    bench_set_id(first, "version", "05");
    survive_vcom_and_ids((ProgBurnRequest){.project = first, .has_selection = !parallel}, options);
}

static void survive_one_copy(const char *chip, const char *sample, const char *version)
{
    g_autoptr(LutProject) project = bench_sample(chip, sample);
    mishaps_begin("");
    mishaps_survive((ProgBurnRequest){.project = project});
    bench_set_id(project, "version", version);
    bench_set_id(project, "user_id", "0102030405060708090A");
    survive_vcom_and_ids((ProgBurnRequest){.project = project}, "");
}

static void survive_two_banks(const char *chip, const char *version)
{
    g_autoptr(LutProject) first = bench_sample(chip, "full"), second = bench_sample(chip, "temperatures");
    mishaps_begin("");
    mishaps_survive((ProgBurnRequest){.project = first});
    mishaps_survive((ProgBurnRequest){.project = second});
    bench_set_id(second, g_str_has_prefix(chip, "uc8253") ? "chip_id" : "version", version);
    mishaps_survive((ProgBurnRequest){.kind = PROG_BURN_IDS, second});
}

Test(burn_faults, every_ssd1607_burn_over_spi_survives)
{
    survive_two_copies("ssd1607", false);
}

Test(burn_faults, every_ssd1607_burn_on_the_8080_bus_survives)
{
    survive_two_copies("ssd1607", true);
}

Test(burn_faults, every_il3829_burn_over_spi_survives)
{
    survive_two_copies("il3829", false);
}

Test(burn_faults, every_il3829_burn_on_the_8080_bus_survives)
{
    survive_two_copies("il3829", true);
}

Test(burn_faults, burning_the_same_waveforms_again_into_the_spare_survives)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "full");
    mishaps_begin("bus=8080");
    mishaps_survive((ProgBurnRequest){.project = project});
    mishaps_survive((ProgBurnRequest){.project = project, .again = true});
}

Test(burn_faults, every_ssd1619a_burn_survives)
{
    survive_one_copy("ssd1619a", "full", "0102");
}

Test(burn_faults, every_ssd1680_burn_survives_with_its_mode_bits)
{
    survive_one_copy("ssd1680", "partial", "01020304");
}

Test(burn_faults, every_uc8253_burn_survives)
{
    survive_two_banks("uc8253", "123456");
}

Test(burn_faults, every_uc8253_kw_burn_survives)
{
    survive_two_banks("uc8253-kw", "123456");
}

Test(burn_faults, every_ssd1608_burn_over_spi_survives)
{
    survive_two_copies("ssd1608", false);
}

Test(burn_faults, every_ssd1608_burn_on_the_8080_bus_survives)
{
    survive_two_copies("ssd1608", true);
}

Test(burn_faults, every_il3895_burn_survives)
{
    survive_two_copies("il3895", false);
}

Test(burn_faults, every_il3897_burn_survives)
{
    g_autoptr(LutProject) project = bench_sample("il3897", "full");
    mishaps_begin("");
    mishaps_survive((ProgBurnRequest){.project = project});
    bench_set_id(project, "version", "0102");
    survive_vcom_and_ids((ProgBurnRequest){.project = project}, "");
}

Test(burn_faults, every_uc8176_burn_survives)
{
    g_autoptr(LutProject) project = bench_sample("uc8176", "temperatures");
    mishaps_begin("");
    mishaps_survive((ProgBurnRequest){.project = project});
    bench_set_id(project, "version", "12");
    mishaps_survive((ProgBurnRequest){.kind = PROG_BURN_IDS, project});
}

Test(burn_faults, every_uc8179_burn_survives)
{
    survive_two_banks("uc8179", "123456");
}

Test(burn_faults, every_uc8179_kw_burn_survives)
{
    survive_two_banks("uc8179-kw", "123456");
}

Test(burn_faults, every_uc8175_burn_survives)
{
    survive_two_banks("uc8175", "1234");
}

Test(burn_faults, every_uc8276_burn_survives)
{
    survive_two_banks("uc8276", "123456");
}
