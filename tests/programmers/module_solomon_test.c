/* Each Solomon chip of the virtual module. Sequences and expected values are typed in from the datasheets. */
#include "module_script.h"

#include <criterion/criterion.h>
#include <string.h>

TestSuite(module_solomon, .fini = stop);

#define SHORT_HOME " C4e 00 C4f 00 "
#define PIXEL_HOME " C4e 00 00 C4f 00 00 "

static void start_parallel(const char *chip)
{
    start_with((VirtualConfig){.chip = chip, .parallel = true});
}

Test(module_solomon, each_chip_refreshes_from_its_registers)
{
    static const struct {
        const char *chip, *set_up, *setting, *home;
        size_t ram;
        bool two_rams;
    } cases[] = {
        {"ssd1608", "C0c d7 d6 9d C01 3f 01 00 C44 00 1d C45 00 00 3f 01", "00*30 C03 ea C04 0a C3a 1a C3b 08", HOME,
         9600, false},
        {"il3895", "C01 f9 00 C44 00 12 C45 00 f9", "00*29 C03 10 0a C04 19 C3a 06 C3b 0b", SHORT_HOME, 4750, false},
        {"il3897", BLOCKS "C01 27 01 00 C44 00 13 C45 00 00 27 01", "00*70 C03 15 C04 41 a8 32 C3a 30 C3b 0a", HOME,
         5920, true},
        {"ssd1675b", BLOCKS "C01 27 01 00 C44 00 13 C45 00 00 27 01", "00*100 C03 15 C04 41 a8 32 C3a 30 C3b 0a", HOME,
         5920, true},
        {"ssd1677", "C0c ae c7 c3 c0 80 C01 a7 02 00 C44 00 00 bf 03 C45 00 00 a7 02", "00*105 C03 17 C04 41 a8 32",
         PIXEL_HOME, 81600, true},
        {"ssd1681", "C21 00 C01 c7 00 00 C44 00 18 C45 00 00 c7 00", "00*153 C3f 22 C03 17 C04 41 a8 32", HOME, 5000,
         true},
        {"ssd1683", "C21 00 00 C0c 8b 9c a4 0f C01 2b 01 00 C44 00 31 C45 00 00 2b 01",
         "00*227 C3f 22 C03 17 C04 41 a8 32", HOME, 15000, true},
        {"ssd1680a", "C21 00 00 C01 27 01 00 C44 00 15 C45 00 00 27 01", "00*227 C3f 22 C03 17 C04 41 a8 32", HOME,
         6512, true},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        runf("C12 wait %s C11 03 C3c 80 C32 %s C2c 50", cases[i].set_up, cases[i].setting);
        runf("%s C24 ff*%zu C22 c7 C20 wait", cases[i].home, cases[i].ram);
        if (cases[i].two_rams)
            runf("%s C26 ff*%zu C22 cf C20 wait", cases[i].home, cases[i].ram);
        run("C10 01");
        cr_expect_eq(virtual_module_refreshes(module), cases[i].two_rams ? 2 : 1, "%s", cases[i].chip);
    }
}

Test(module_solomon, each_chip_polices_its_own_commands)
{
    static const Forbidden cases[] = {
        {"ssd1608", "C2d", "read", "over SPI"},
        {"ssd1608", "", "C26", "unknown"},
        {"il3895", "C01 f9 00", "00", "got more"},
        {"il3895", "C45 00 f9", "00", "got more"},
        {"il3895", "C4f 00", "00", "got more"},
        {"il3895", "C03 10", "C12", "takes 2"},
        {"il3895", "", "C2d", "unknown"},
        {"il3895", "", "C33", "unknown"},
        {"il3895", "", "C25", "unknown"},
        {"il3895", "C37", "20", "pair 10"},
        {"il3897", "", "C2e", "unknown"},
        {"il3897", "", "C34", "unknown"},
        {"il3897", "", "C38", "unknown"},
        {"il3897", "vpp+" CLOCK, "C30", "74h"},
        {"ssd1675b", "", "C3f", "unknown"},
        {"ssd1677", "", "C3a", "unknown"},
        {"ssd1677", "C0c 00*4", "C12", "takes 5"},
        {"ssd1677", "C44 00 77", "C12", "takes 4"},
        {"ssd1677", "C4e 00", "C12", "takes 2"},
        {"ssd1681", "C21 00", "00", "got more"},
        {"ssd1681", "vpp+" CLOCK, "C30", "not documented"},
        {"ssd1683", "C1a 19", "00", "got more"},
        {"ssd1683", "C1b =7f", "read", "nothing more"},
        {"ssd1683", "C41 00 08 16", "00", "got more"},
        {"ssd1683", "", "C16", "not documented"},
        {"ssd1683", "", "C17", "not documented"},
        {"ssd1683", "", "C1f", "unknown"},
        {"ssd1680a", "C1f =0d C41 00", "00", "got more"},
        {"ssd1680a", "C21 00", "C12", "takes 2"},
    };
    expect_forbidden(cases, G_N_ELEMENTS(cases), NULL);
}

Test(module_solomon, il3895_cannot_be_read_even_on_a_parallel_bus)
{
    start_parallel("il3895");
    run("C2f");
    cr_assert_not(virtual_module_is_sending(module));
    run("=ff C12");
    virtual_module_elapse(module, 10);
    play("=ff");
    cr_assert_str_eq(virtual_module_violation(module), "the il3895 cannot be read");
}

Test(module_solomon, status_options_and_lut_length_tell_the_chips_apart)
{
    static const char *const cases[][3] = {
        {"ssd1608", "C2d =00*2", "=a5*30 =61"},
        {"il3897", "C2f =21 C2d =00*8", "=a5*70 =19 =41 =a8 =32 =30 =0a"},
        {"ssd1675b", "C2f =01 C2d =00*11 C2e =00*10", "=a5*100 =00 =41 =a8 =32 =00 =30 =0a"},
        {"ssd1677", "C2f =01 C2d =00*11 C2e =00*10", "=a5*105 =00 =41 =a8 =32 =00*3"},
        {"ssd1681", "C2f =01 C2d =00*11 C2e =00*10", "=a5*153 =02 =00 =41 =a8 =32 =00"},
        {"ssd1683", "C2f =01 C2d =00*11 C2e =00*10", "=a5*227 =02"},
        {"ssd1680a", "C2f =01 C2d =00*11 C2e =00*10", "=a5*227 =02"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start_parallel(cases[i][0]);
        runf("%s C32 a5*250 C33 %s", cases[i][1], cases[i][2]);
    }
}

Test(module_solomon, ram_ends_at_each_chips_last_column_and_row)
{
    static const struct {
        const char *chip, *read, *last_x, *beyond_x, *last_y, *beyond_y;
    } cases[] = {
        {"ssd1608", "C25", "1d", "1e", "3f 01", "40 01"},  {"il3897", "C27", "13", "14", "27 01", "28 01"},
        {"ssd1675b", "C27", "13", "14", "27 01", "28 01"}, {"ssd1677", "C27", "b8 03", "c0 03", "a7 02", "a8 02"},
        {"ssd1681", "C27", "18", "19", "c7 00", "c8 00"},  {"ssd1683", "C27", "31", "32", "2b 01", "2c 01"},
        {"ssd1680a", "C27", "15", "16", "27 01", "28 01"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *const cells[][3] = {{cases[i].last_x, cases[i].last_y, "=77"},
                                        {cases[i].beyond_x, cases[i].last_y, "=00"},
                                        {cases[i].last_x, cases[i].beyond_y, "=00"}};
        start_parallel(cases[i].chip);
        for (size_t cell = 0; cell < G_N_ELEMENTS(cells); cell++) {
            runf("C4e %s C4f %s C24 77", cells[cell][0], cells[cell][1]);
            runf("C4e %s C4f %s %s read %s", cells[cell][0], cells[cell][1], cases[i].read, cells[cell][2]);
        }
    }
}

Test(module_solomon, ssd1677_moves_on_eight_pixels_with_each_byte)
{
    start("ssd1677");
    run("C44 08 00 17 00 C4e 08 00 C24 01 02 03 C4e 10 00 C4f 00 00 C27 read =02 =03");
}

Test(module_solomon, a_load_finds_the_last_slot_by_its_range)
{
    /* Each range is from -25 to 25 degrees. */
    static const struct {
        const char *chip, *above, *within, *range;
        size_t slot_at, range_at, length;
    } cases[] = {
        {"ssd1608", "19 10", "19 00", "\x70\x0E\x19", 6 * 32, 239, 30},
        {"il3897", "19 10", "19 00", "\x70\x0E\x19", 24 * 76, 1972, 76},
        {"ssd1675b", "19 10", "19 00", "\x70\x0E\x19", 35 * 107, 3957, 107},
        {"ssd1677", "19 10", "19 00", "\x70\x0E\x19", 33 * 112, 3907, 112},
        {"ssd1681", "19 10", "19 00", "\x70\x0E\x19", 35 * 159, 5829, 159},
        {"ssd1683", "1a", "19", "\xE7\x19", 23 * 233, 5638, 233},
        {"ssd1680a", "e7", "e8", "\xE7\x19", 23 * 233, 5638, 233},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start_parallel(cases[i].chip);
        memset(otp("waveforms") + cases[i].slot_at, 0x44, cases[i].length);
        for (size_t k = 0; cases[i].range[k]; k++)
            otp("waveforms")[cases[i].range_at + k] = (uint8_t)cases[i].range[k];
        runf("C1a %s C22 91 C20 wait C33 =00", cases[i].above);
        runf("C1a %s C20 wait C33 =44*%zu =61", cases[i].within, cases[i].length);
    }
}

Test(module_solomon, ssd1683_loads_a_slot_only_in_its_mode_and_takes_its_vcom)
{
    start("ssd1683");
    memset(otp("waveforms") + 23 * 233, 0x44, 233);
    otp("waveforms")[5638] = 0x80;
    otp("waveforms")[5639] = 0x7F;
    otp("options")[3] = 0x80;
    run(RESET "C22 91 C20 wait C33 =00 C22 99 C20 wait C33 =44 C2d =00 =44 =00 =00 =80");
}

Test(module_solomon, the_image_is_read_back_as_far_as_the_ram_goes)
{
    static const struct {
        const char *chip, *set_up, *home;
        size_t length;
    } cases[] = {
        {"il3897", "", HOME, 1975},
        {"ssd1675b", "", HOME, 3960},
        {"ssd1677", "", PIXEL_HOME, 3910},
        {"ssd1681", "C44 00 18 C45 00 00 c7 00", HOME, 5000},
        {"ssd1683", "C41 00 08 16", HOME, 5640},
        {"ssd1680a", "C41 00", HOME, 5640},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        otp("waveforms")[0] = 0x11;
        otp("waveforms")[cases[i].length - 1] = 0x22;
        runf(CLOCK "%s C31 wait %s C27 read =11 =00*%zu =22", cases[i].set_up, cases[i].home, cases[i].length - 2);
    }
}

Test(module_solomon, ssd1681_starts_with_the_window_of_an_ssd1680)
{
    start("ssd1681");
    run("C4e 15 C24 01 02 C4e 00 C4f 01 00 C27 read =02");
}

/* The figures are from Python's binascii.crc_hqx. */
Test(module_solomon, the_crc_covers_the_image_or_on_the_ssd1683_the_window_or_a_count)
{
    static const char *const cases[][3] = {
        {"ssd1675b", "C24 5a*5920", "=88 =17"},          {"ssd1677", "C24 5a*4000", "=f0 =f3"},
        {"ssd1681", "C44 00 18 C24 5a*5000", "=c2 =a2"}, {"ssd1680a", "C24 5a*6512", "=d5 =fb"},
        {"ssd1683", "C24 5a*15000", "=3d =ae"},          {"ssd1683", "C24 5a*15000 C41 10", "=d5 =fb"},
        {"ssd1683", "C24 5a*9 C41 10 09 00", "=83 =52"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i][0]);
        runf("%s C34 wait C35 %s", cases[i][1], cases[i][2]);
    }
}

Test(module_solomon, sensing_uses_each_chips_scale)
{
    static const struct {
        const char *chip, *before_burn;
        double volts;
        uint8_t code;
    } cases[] = {
        {"ssd1608", "", -3.26, 0xA8}, {"il3895", "", -1.53, 0x50}, {"il3895", "", -9, 0x9B},
        {"il3897", BLOCKS, -2, 0x50}, {"ssd1675b", "", -9, 0x78},  {"ssd1677", "", -9, 0xA0},
        {"ssd1681", "", -0.1, 0x08},  {"ssd1683", "", -1, 0x28},   {"ssd1680a", "", -1, 0x28},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start_with((VirtualConfig){.chip = cases[i].chip, .vcom_volts = cases[i].volts});
        runf("%s" CLOCK "C22 40 C20 wait C29 49 C28 wait C22 02 C20 wait vpp+ C2a wait", cases[i].before_burn);
        cr_expect_eq(otp("vcom")[0], cases[i].code, "%s", cases[i].chip);
    }
}

Test(module_solomon, a_chip_without_a_spare_vcom_ignores_the_bit_for_it)
{
    start("ssd1677");
    otp("options")[0] = 0x80;
    otp("vcom")[0] = 0x3C;
    run(RESET "C2d =80 =3c");
}

Test(module_solomon, the_documented_burns_work_and_show_the_faults)
{
    static const struct {
        const char *chip, *script;
        size_t length;
    } cases[] = {
        {"ssd1608", "C37 10" CLOCK "C36 wait C11 03 C44 00 1d C45 00 00 3f 01" HOME "C24 06*242" HOME, 242},
        {"il3895", "C12 wait" CLOCK "C11 03 C44 00 12 C45 00 f9" SHORT_HOME "C37 10 C36 wait C24 06*242" SHORT_HOME,
         242},
        {"il3897", "C12 wait" BLOCKS CLOCK "C11 03 C44 00 13 C45 00 00 27 01" HOME "C24 06*1975" HOME, 1975},
    };
    static const struct {
        VirtualFault fault;
        uint8_t first, last;
    } outcomes[] = {{VIRTUAL_FAULT_NONE, 6, 6}, {VIRTUAL_FAULT_STUCK_BIT, 4, 6}, {VIRTUAL_FAULT_NO_VPP, 0, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(outcomes); k++) {
            start(cases[i].chip);
            virtual_module_set_fault(module, outcomes[k].fault);
            runf("vpp+" RESET "%s C30 wait C22 01 C20 wait vpp- vci-", cases[i].script);
            cr_expect_eq(otp("waveforms")[0], outcomes[k].first, "%s", cases[i].chip);
            cr_expect_eq(otp("waveforms")[cases[i].length - 1], outcomes[k].last, "%s", cases[i].chip);
        }
    }
}

Test(module_solomon, a_second_burn_goes_to_the_spare_copy)
{
    start("il3895");
    run("vpp+" CLOCK "C37 30 C36 wait C24 22*242" SHORT_HOME "C30 wait");
    cr_assert_eq(otp("waveforms")[241], 0x00);
    cr_assert_eq(otp("spare_waveforms")[241], 0x22);
    start("il3897");
    run("vpp+" BLOCKS CLOCK "C37 80 00*6 C36 wait C2c 44 C2a wait" RESET "C2d =80 =44");
    cr_assert_eq(otp("vcom")[0], 0x00);
}
