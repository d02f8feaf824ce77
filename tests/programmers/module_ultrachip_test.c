/* Each UltraChip-style chip of the virtual module. Sequences and expected values are typed in from the datasheets. */
#include "module_script.h"

#include <criterion/criterion.h>

TestSuite(module_ultrachip, .fini = stop);

#define POWER " C01 03 00 2b 2b 03 "
#define ROWS(vcom, white_to_white, others)                                                                             \
    " C20 00*" #vcom " C21 00*" #white_to_white " C22 00*" #others " C23 00*" #others " C24 00*" #others " "

Test(module_ultrachip, each_chip_refreshes_from_its_registers)
{
    static const char *const cases[][3] = {
        {"uc8151c", POWER "C06 17 17 17", "C00 bf C61 a0 01 28 C50 97" ROWS(44, 42, 42)},
        {"uc8151d", POWER "C06 17 17 17", "C00 af C61 a0 01 28 C50 57 C2a 00 00" ROWS(60, 36, 60)},
        {"uc8176", "C01 03 00 2b 2b C06 17 17 17", "C00 3f C61 01 90 01 2c C50 97 C25 00*42" ROWS(36, 36, 36)},
        {"uc8179", "C01 07 17 3f 3f 03 C06 17 17 28 17",
         "C00 2f C61 03 20 02 58 C50 11 07 C2a 00 00 C2b 00*3 C52 02 C25 00*60" ROWS(60, 60, 60)},
        {"il91874", POWER "C06 07 07 17 Cf8 60 a5 C16 00", "C00 af C61 01 40 01 2c C50 57 C25 00*42" ROWS(44, 42, 42)},
        {"uc8175", "Cd2 3f C01 03 00 2b 2b C06 3f", "C00 6f C61 50 80 C50 57 C2a 00 C2a 00 00 C23 00*42 C24 00*42"},
        {"uc8276", POWER "C06 17 17 17", "C00 3f C00 3f 0d C61 01 90 01 2c C50 97 C2a 00*5" ROWS(56, 56, 14)},
        {"jd79653a", "C4d 55 Caa 0f Ce9 02 Cb6 11 Cf3 0a" POWER "C06 17 17 17",
         "C00 ff 0e C61 c8 00 c8 C50 97 C2a 00*3 C31 00 C25 3c*8" ROWS(56, 42, 56)},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i][0]);
        runf("%s C04 wait C12", cases[i][1]);
        cr_expect_eq(virtual_module_refreshes(module), 0, "%s has a blank OTP", cases[i][0]);
        runf("%s C30 06 C82 12 C10 ff*1280 C13 00*1280 C12", cases[i][2]);
        cr_expect_not(virtual_module_busy_pin(module));
        run("wait C02 wait C07 a5");
        cr_expect_eq(virtual_module_refreshes(module), 1, "%s", cases[i][0]);
    }
}

Test(module_ultrachip, a_row_keeps_only_the_bytes_that_the_chip_takes)
{
    static const struct {
        const char *chip;
        size_t lengths[6]; /* of 20h to 25h; 0 where there is no row */
    } cases[] = {
        {"uc8151c", {44, 42, 42, 42, 42}},    {"uc8151d", {60, 36, 60, 60, 60}},  {"uc8176", {44, 42, 42, 42, 42}},
        {"uc8179", {60, 42, 60, 60, 60, 42}}, {"il91874", {44, 42, 42, 42, 42}},  {"uc8175", {0, 0, 0, 42, 42}},
        {"uc8276", {56, 42, 56, 56, 56}},     {"jd79653a", {56, 42, 56, 56, 56}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        for (uint8_t row = 0; row < 6; row++) {
            if (cases[i].lengths[row] == 0)
                continue;
            size_t length = 0;
            runf("C2%d 11*70", row);
            virtual_module_register(module, (uint8_t)(0x20 + row), &length);
            cr_expect_eq(length, cases[i].lengths[row], "%s 2%dh", cases[i].chip, row);
        }
    }
}

Test(module_ultrachip, a_short_row_leaves_the_rest_as_it_was)
{
    start("uc8176");
    run("C20 11*44 C20 22*36 C71");
    const uint8_t *row = virtual_module_register(module, 0x20, NULL);
    cr_assert(row[35] == 0x22 && row[36] == 0x11);
}

Test(module_ultrachip, each_chip_polices_its_own_commands)
{
    static const Forbidden cases[] = {
        {"uc8151c", "C00 bf", "0d", "got more"},
        {"uc8151c", "C01 03 00 2b", "C71", "at least 4"},
        {"uc8151c", "C20 00*35", "C71", "at least 36"},
        {"uc8151c", "", "C2a", "unknown"},
        {"uc8151d", "C61 a0 01 28", "00", "got more"},
        {"uc8151d", "C2a 00", "C71", "takes 2"},
        {"uc8176", "C61 01 90 01", "C71", "takes 4"},
        {"uc8176", "", "C72", "unknown"},
        {"uc8176", "Ca0", "C10", "takes 1"},
        {"uc8176", "Ca0 00 C10 ff*4096 vpp+ +10", "Ca1", "program mode"},
        {"uc8176", "Ca0 a5 C10 ff*4095 vpp+ +10", "Ca1", "4096"},
        {"uc8176", "Ca0 a5 C10 ff*240 a5 ff*3855 vpp+ +10", "Ca1", "00F0h-00FFh"},
        {"uc8179", "C06 17 17 17", "C71", "takes 4"},
        {"uc8179", "C50 21", "C71", "takes 2"},
        {"uc8179", "Ca0", "a5", "got more"},
        {"uc8179", "C01 07 97 3f", "3f", "internal VPP"},
        {"uc8179", "Ca0 C10 ff*3071 fe ff*3072 vpp+ +10", "Ca1", "0BF0h-0BFFh"},
        {"uc8179", "vpp+ vpp- +99", "Ca2", "100 ms"},
        {"il91874", "", "C40", "04h or 05h"},
        {"il91874", "C05 C40 =19 =00", "C91", "unknown"},
        {"uc8175", "", "C20", "unknown"},
        {"uc8175", "", "C72", "unknown"},
        {"uc8175", "C01 03 00 2b 2b", "03", "got more"},
        {"uc8175", "C40 =19", "read", "nothing more"},
        {"uc8175", "", "Ca2", "range"},
        {"uc8175", "Ca0", "04", "reserved"},
        {"uc8175", "Ca0 02 C10 ff*1024", "ff", "1024"},
        {"uc8175", "Ca0 02 C10 ff*1008 fe ff*15 vpp+ +10", "Ca1", "03F0h-03FFh"},
        {"uc8175", "Ca0 03 C10 ff*1008 fe ff*15 vpp+ +10", "Ca1", "07F0h-07FFh"},
        {"uc8276", "Ca0 C10 ff*6112 fe ff*31 vpp+ +10", "Ca1", "17E0h-17FFh"},
        {"uc8276", "Ca0 C10 ff*6144 vpp+ +9", "Ca1", "10 ms after VPP on"},
        {"jd79653a", "C25 3c*6", "C71", "takes 8"},
        {"jd79653a", "C68", "a7", "internal VPP"},
    };
    expect_forbidden(cases, G_N_ELEMENTS(cases), NULL);
}

Test(module_ultrachip, the_revision_comes_from_the_otp_and_is_followed_by_ff)
{
    /* The version's bytes are staged as 1, 2, 3 and so on. */
    static const struct {
        const char *chip, *status, *blank, *programmed;
        size_t bank, version, length;
    } cases[] = {
        {"uc8151c", "=02", "=ff", "=01", 0, 0x001, 1},
        {"uc8151d", "=13", "=ff =0d", "=01 =0d", 0x800, 0x801, 1},
        {"uc8176", "=02", "=ff", "=01", 0, 0x001, 1},
        {"uc8179", "=13", "=ff*6 =0c", "=01 =02 =03 =04 =05 =06 =0c", 0xC00, 0x17DD, 6},
        {"il91874", "=02", "=ff", "=01", 0, 0x001, 1},
        {"uc8175", "=02", "=ff*2 =0e", "=01 =02 =0e", 0x400, 0x401, 2},
        {"uc8253", "=13", "=ff =09 =ff*3", "=ff =09 =01 =02 =03", 0x1000, 0x1017, 3},
        {"uc8276", "=13", "=ff =07 =ff*3", "=ff =07 =01 =02 =03", 0xC00, 0xC1A, 3},
        {"jd79653a", "=02", "=ff*2 =f0", "=01 =02 =f0", 0xC00, 0x174C, 2},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        runf("C71 %s C70 %s =ff*8", cases[i].status, cases[i].blank);
        otp("image")[cases[i].bank] = 0xA5;
        for (size_t k = 0; k < cases[i].length; k++)
            otp("image")[cases[i].version + k] = (uint8_t)(k + 1);
        runf("C70 %s =ff*8", cases[i].programmed);
    }
}

Test(module_ultrachip, bank_0_wins_except_on_the_uc8175)
{
    static const struct {
        const char *chip, *revision;
        size_t bank, version;
    } cases[] = {
        {"uc8151d", "=b0", 0x800, 0x01},
        {"uc8179", "=b0", 0xC00, 0xBDD},
        {"uc8276", "=ff =07 =b0", 0xC00, 0x1A},
        {"uc8175", "=b1", 0x400, 0x01},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        otp("image")[0] = otp("image")[cases[i].bank] = 0xA5;
        otp("image")[cases[i].version] = 0xB0;
        otp("image")[cases[i].bank + cases[i].version] = 0xB1;
        runf("C70 %s", cases[i].revision);
    }
}

Test(module_ultrachip, the_whole_otp_is_read_and_no_more)
{
    static const struct {
        const char *chip, *start;
        size_t first, length;
    } cases[] = {
        {"uc8151c", "Ca2 read", 0, 4096},       {"uc8151d", "Ca2 read", 0, 4096},
        {"uc8176", "Ca2 read", 0, 4096},        {"uc8179", "Ca2", 0, 6144},
        {"il91874", "Ca2 read", 0, 4096},       {"uc8175", "Ca0 00 Ca2 read", 0, 2048},
        {"uc8175", "Ca0 02 Ca2 read", 0, 1024}, {"uc8175", "Ca0 03 Ca2 read", 1024, 1024},
        {"uc8276", "Ca2 read", 0, 6144},        {"jd79653a", "Ca2 read", 0, 6144},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        otp("image")[cases[i].first] = 0x11;
        otp("image")[cases[i].first + cases[i].length - 1] = 0x22;
        runf("%s =11 =ff*%zu =22", cases[i].start, cases[i].length - 2);
        play("read");
        cr_expect_not_null(virtual_module_violation(module), "%s", cases[i].chip);
    }
}

/* The figure is from Python's binascii.crc_hqx. */
Test(module_ultrachip, the_uc8276s_crc_leaves_out_the_last_16_bytes)
{
    start("uc8276");
    otp("image")[0x17EF] = otp("image")[0x17F0] = 0;
    run("C72 =fc =c6");
}

Test(module_ultrachip, sensing_uses_each_chips_scale)
{
    static const struct {
        const char *chip;
        unsigned at_1_5_volts, last;
    } cases[] = {
        {"uc8151c", 28, 58}, {"uc8151d", 28, 58}, {"uc8176", 28, 58},  {"uc8179", 28, 79},
        {"il91874", 28, 78}, {"uc8175", 28, 58},  {"uc8276", 14, 126}, {"jd79653a", 28, 58},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start(cases[i].chip);
        runf("C04 wait C80 11 +5000 C81 =%02x", cases[i].at_1_5_volts);
        start_with((VirtualConfig){.chip = cases[i].chip, .vcom_volts = -13});
        runf("C04 wait C80 11 +5000 C81 =%02x", cases[i].last);
    }
}

Test(module_ultrachip, the_documented_burns_work_and_show_the_faults)
{
    /* Each burns the mark of a bank, the byte after it, and one byte in the first slot's rows. */
    static const struct {
        const char *chip, *enter;
        size_t start, row, length;
    } cases[] = {
        {"uc8176", "Ca0 a5", 0, 0x110, 4096},   {"uc8179", "Ca0", 0, 0x60, 6144}, {"uc8175", "Ca0 00", 0, 0x40, 2048},
        {"uc8175", "Ca0 03", 1024, 0x40, 1024}, {"uc8276", "Ca0", 0, 0x40, 6144},
    };
    static const struct {
        VirtualFault fault;
        uint8_t mark, header, row;
    } outcomes[] = {{VIRTUAL_FAULT_NONE, 0xA5, 0x00, 0x00},
                    {VIRTUAL_FAULT_STUCK_BIT, 0xA5, 0x00, 0x01},
                    {VIRTUAL_FAULT_NO_VPP, 0xFF, 0xFF, 0xFF}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(outcomes); k++) {
            start(cases[i].chip);
            virtual_module_set_fault(module, outcomes[k].fault);
            runf("%s C10 a5 00 ff*%zu 00 ff*%zu" UC_BURN "Ca2", cases[i].enter, cases[i].row - 2,
                 cases[i].length - cases[i].row - 1);
            const uint8_t *bank = otp("image") + cases[i].start;
            cr_expect(bank[0] == outcomes[k].mark && bank[1] == outcomes[k].header &&
                          bank[cases[i].row] == outcomes[k].row,
                      "%s, outcome %zu", cases[i].chip, k);
        }
    }
}

Test(module_ultrachip, a_swapped_module_is_a_programmed_one)
{
    for (const char *const *chip = virtual_module_list_chips(); *chip; chip++) {
        start(*chip);
        virtual_module_swap(module);
        if (virtual_module_otp(module, "image", NULL) == NULL)
            continue;
        run("C04 wait C12");
        cr_expect_eq(virtual_module_refreshes(module), 1, "%s", *chip);
    }
}
