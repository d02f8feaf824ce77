/* The virtual module at its pins. Sequences and expected values are typed in from the datasheets. */
#include "module_script.h"

#include <criterion/criterion.h>
#include <glib/gstdio.h>
#include <string.h>

static char *folder, *path;

static void set_up(void)
{
    folder = g_dir_make_tmp("module-XXXXXX", NULL);
    cr_assert_not_null(folder);
    path = g_build_filename(folder, "module.json", NULL);
}

static void tear_down(void)
{
    stop();
    g_remove(path);
    g_rmdir(folder);
    g_free(path);
    g_free(folder);
}

TestSuite(module, .init = set_up, .fini = tear_down);

#define STAGE_BLANK " Ca0 C10 ff*8192 "

Test(module, each_forbidden_act_is_named)
{
    static const Forbidden cases[] = {
        {"ssd1680", "vci-", "C7f", "VCI off"},
        {"ssd1680", "vci- vci+ +9", "C7f", "less than 10 ms"},
        {"uc8253", "reset +9", "C71", "less than 10 ms"},
        {"ssd1680", "C12", "C7f", "busy"},
        {"ssd1680", "C10 01", "C7f", "deep sleep"},
        {"ssd1680", "", "C74", "74h is unknown"},
        {"ssd1607", "", "C2f", "2Fh is unknown"},
        {"uc8253", "", "C1a", "1Ah is unknown"},
        {"ssd1607", "C4f 00", "Cff", "takes 2 data bytes and got 1"},
        {"ssd1619a", "C2c 00", "00", "got more"},
        {"ssd1619a", "C32 00*71 C22 80", "C20", "too long"},
        {"ssd1680", "C2f", "00", "got more"},
        {"ssd1680", "", "00", "no command"},
        {"ssd1680", "C7f", "read", "nothing to read"},
        {"ssd1619a", "C2d =00*8", "read", "nothing more"},
        {"ssd1680", "C2d =00*11", "read", "nothing more"},
        {"ssd1607", "C2d", "read", "over SPI"},
        {"ssd1680", "vpp+", "C30", "clock"},
        {"ssd1680", "vpp+" CLOCK "C22 01 C20 wait", "C2a", "clock"},
        {"ssd1680", "", "C31", "clock"},
        {"ssd1607", CLOCK, "C30", "VPP on"},
        {"ssd1680", "vci-", "vpp+", "without VCI"},
        {"ssd1680", "vpp+", "vci-", "with VPP on"},
        {"ssd1680", CLOCK, "C28", "analog"},
        {"ssd1680", ANALOG "vpp+", "C28", "VPP on"},
        {"ssd1680", ANALOG "C28 +9999", "vpp+", "sensing"},
        {"ssd1680", "vpp+ C22 c7", "C20", "refresh"},
        {"ssd1680", "C22 c7 C20", "vpp+", "refresh"},
        {"ssd1619a", "", "C39", "not documented"},
        {"ssd1607", "C37", "80", "pair 10"},
        {"ssd1607", "C37", "60", "pair 10"},
        {"ssd1619a", BLOCKS "C12 wait vpp+" CLOCK, "C30", "74h"},
        {"ssd1680", "vpp+" CLOCK "C24 01", "C30", "counters"},
        {"ssd1680", "vpp+" CLOCK "C44 00 14", "C30", "window"},
        {"ssd1607", "C37 10" RESET "vpp+" CLOCK, "C36", "37h"},
        {"ssd1680", "vpp+" CLOCK "C37 00*10", "C36", "38h"},
        {"ssd1680", "vpp+" CLOCK "C30", "vpp-", "during a burn"},
        {"ssd1680", "vpp+" CLOCK "C30", "vci-", "during a burn"},
        {"ssd1680", "vpp+" CLOCK "C2a", "reset", "during a burn"},
        {"uc8253", "", "Ca3", "no documented place"},
        {"uc8253", "C80", "11", "power on"},
        {"uc8253", "C04 wait vpp+ C80", "11", "VPP on"},
        {"uc8253", "C20 00*42", "C71", "takes 56"},
        {"uc8253", "C00 3f 0d C20 00*42 C21 00*56 C22 00*43", "C71", "takes 56"},
        {"uc8253", STAGE_BLANK RESET "vpp+ +10", "Ca1", "program mode"},
        {"uc8253", "Ca0 C10 ff*8191 vpp+ +10", "Ca1", "8192"},
        {"uc8253", STAGE_BLANK, "ff", "8192"},
        {"uc8253", STAGE_BLANK, "Ca1", "needs VPP"},
        {"uc8253", STAGE_BLANK "vpp+ +9", "Ca1", "10 ms after VPP on"},
        {"uc8253", "Ca0 C10 ff*8160 fe ff*31 vpp+ +10", "Ca1", "vendor"},
        {"uc8253", "vpp+", "Ca2", "VPP on"},
        {"uc8253", "vpp+ vpp- +99", "Ca2", "100 ms"},
        {"uc8253", "Ca2 read =ff*8192", "read", "nothing more"},
    };
    expect_forbidden(cases, G_N_ELEMENTS(cases), NULL);
}

Test(module, a_refused_burn_changes_nothing_and_the_first_violation_is_kept)
{
    start("ssd1680");
    play(CLOCK "C2c 3c C2a wait C74");
    cr_assert_str_eq(virtual_module_violation(module), "command 2Ah needs VPP on");
    cr_assert_eq(otp("vcom")[0], 0);
}

Test(module, ssd1619a_burns_by_section_9_3_and_bits_never_come_back)
{
    start("ssd1619a");
    run("vpp+" RESET "C12 wait" BLOCKS CLOCK "C11 03 C44 00 31 C45 00 00 2b 01" HOME "C24 a1*1976" HOME "C30");
    cr_assert(virtual_module_busy_pin(module));
    run("wait C24 06 00*1974" HOME "C30 wait C22 01 C20 wait vpp- vci-");
    cr_assert_not(virtual_module_busy_pin(module));
    run("vci+ +10" CLOCK "C24 33*1976" HOME "C31 wait" HOME "C41 00 C27 read =a7 =a1*1974 =33");
}

Test(module, ssd1607_burns_the_copy_that_the_selection_points_at)
{
    start_with((VirtualConfig){.chip = "ssd1607", .parallel = true});
    run("vpp+" RESET "C2d =00 =00 C37 10" CLOCK "C36 wait C24 11*242" HOME "C30 wait");
    run(RESET "C2d =10 C22 90 C20 wait C33 =11*30");
    run("C37 30 C36 wait C24 22*242" HOME "C30 wait" RESET "C2d =30 C22 90 C20 wait C33 =22*30");
    cr_assert_eq(otp("waveforms")[241], 0x11);
    cr_assert_eq(otp("spare_waveforms")[241], 0x22);
}

Test(module, ssd1607_falls_back_to_slot_0)
{
    start_with((VirtualConfig){.chip = "ssd1607", .parallel = true});
    static const uint8_t from_0_to_25[] = {0x00, 0x00, 0x19};
    otp("waveforms")[0] = 0xA0;
    otp("waveforms")[32] = 0xA1;
    memcpy(otp("waveforms") + 224, from_0_to_25, 3);
    run("C1a 19 00 C22 90 C20 wait C33 =a1 C1a 19 10 C20 wait C33 =a0");
}

Test(module, the_last_range_that_matches_wins_and_no_match_keeps_the_lut)
{
    start("ssd1619a");
    static const uint8_t ranges[] = {0x70, 0x0E, 0x19, 0x00, 0x00, 0x0A}; /* -25 to 25, then 0 to 10 */
    memset(otp("waveforms"), 0xB0, 76);
    memset(otp("waveforms") + 76, 0xB1, 76);
    memcpy(otp("waveforms") + 1900, ranges, sizeof ranges);
    run("C32 77*70 C22 91 C1a e7 00 C20 wait C33 =77*70 =19 =41 =a8 =32 =2c =0a");
    run("C1a e7 10 C20 wait C33 =b0*76 C1b =e7 =10");
    run("C1a 0a 00 C20 wait C33 =b1*76 C1a 00 00 C20 wait C33 =b0*76");
}

Test(module, ssd1680_searches_only_the_slots_of_the_requested_mode)
{
    start("ssd1680");
    static const uint8_t any[] = {0x00, 0xF8, 0x7F};
    memset(otp("waveforms"), 0x10, 159);
    memset(otp("waveforms") + 35 * 159, 0x35, 159);
    memcpy(otp("waveforms") + 5724, any, 3);
    memcpy(otp("waveforms") + 5724 + 35 * 3, any, 3);
    run("C22 ff C20 wait");
    cr_assert_eq(virtual_module_refreshes(module), 0);
    run("vpp+" CLOCK "C37 00*5 08 00*4 C38 00*10 C36 wait vpp-" RESET);
    run("C22 b1 C20 wait C33 =10*159 C22 b9 C20 wait C33 =35*159 C2d =00 =35");
}

Test(module, a_reset_loads_vcom_options_and_id_from_the_otp)
{
    start("ssd1619a");
    run("C2c 50 C2d =00 =50" RESET "C2d =00 =00");
    run("vpp+" BLOCKS CLOCK "C2c 3c C37 80 00*6 C2a wait" RESET "C2d =00 =3c");
    run(BLOCKS CLOCK "C37 80 00*4 12 34 C38 01 00*8 0a C36 wait C2c 44 C2a wait");
    run("C12 wait C2d =80 =44 =00*4 =12 =34 C2e =01 =00*8 =0a");
    cr_assert_eq(otp("vcom")[0], 0x3C);
    cr_assert_eq(otp("spare_vcom")[0], 0x44);
}

Test(module, sensing_gives_the_nearest_documented_code)
{
    static const struct {
        const char *chip;
        double volts;
        const char *script;
    } cases[] = {
        {"ssd1680", 0, ANALOG "C28 +10000 C2d =00 =3c"},   {"ssd1619a", -1.97, ANALOG "C29 42 C28 +3000 C2d =00 =50"},
        {"ssd1619a", -9, ANALOG "C28 wait C2d =00 =78"},   {"ssd1619a", 1, ANALOG "C28 wait C2d =00 =08"},
        {"ssd1607", -3.26, ANALOG "C28 wait C2d =00 =a8"}, {"uc8253", -4.4, "C04 wait C80 11 +5000 C81 =2b"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start_with((VirtualConfig){.chip = cases[i].chip, .vcom_volts = cases[i].volts, .parallel = true});
        run(cases[i].script);
    }
}

Test(module, ram_has_its_true_size_and_outlives_a_reset_but_not_vci)
{
    start("ssd1680");
    run("C44 00 3f C4e 15 C4f 27 01 C24 12 34" RESET "C44 00 3f C4e 15 C4f 27 01 C27 read =12 =00");
    run("C4e 00 C4f 28 01 C24 56 C4e 00 C27 read =00");
    run(RESET "C26 99" HOME "C24 00*64" HOME "C41 01 C27 read =99 vci- vci+ +10 C27 read");
    unsigned bits = 0;
    for (int i = 0; i < 64; i++)
        bits |= virtual_module_read(module);
    cr_assert_neq(bits, 0);
}

Test(module, ram_follows_the_entry_mode_and_the_fill_pattern)
{
    start("ssd1619a");
    run("C11 07 C24 01 02 C11 03 C4e 00 C4f 01 00 C27 read =02");
    run("C47 81 wait" HOME "C27 read =ff*2 =00*2 C4e 00 C4f 08 00 C27 read =00*2 =ff*2");
}

Test(module, a_refresh_takes_500_ms_and_a_reset_may_end_it)
{
    start("ssd1680");
    run("C32 07*153 C22 c7 C20");
    cr_assert_eq(virtual_module_busy_milliseconds(module), 500);
    cr_assert_eq(virtual_module_refreshes(module), 1);
    size_t length = 0;
    cr_assert_eq(virtual_module_register(module, 0x32, &length)[152], 0x07);
    cr_assert_eq(length, 153);
    run(RESET "C2f =01");
    cr_assert(virtual_module_is_sending(module));
    cr_assert_null(virtual_module_register(module, 0x32, &length));
}

/* The figures are from Python's binascii.crc_hqx; for the reflected one, with each byte and the result reversed. */
Test(module, the_crc_covers_the_waveform_otp_which_a_solomon_chip_must_first_copy_to_ram)
{
    start("ssd1619a");
    run(CLOCK "C31 wait C34 wait C35 =04 =37");
    start("uc8253");
    otp("image")[0x1FF0] = 0;
    run("C72 =be =bb");
    const VirtualCrc x25 = {0x1021, 0xFFFF, 0xFFFF, true, true};
    start_with((VirtualConfig){.chip = "ssd1619a", .crc = &x25});
    otp("waveforms")[1974] = 0x01;
    run(CLOCK "C31 wait C34 wait C35 =02 =56");
    run(HOME "C24 00*1974 01 C34 wait C35 =02 =56");
}

Test(module, uc8253_burns_clear_bits_and_the_first_valid_bank_is_used)
{
    start("uc8253");
    run("C71 =13 C70 =ff =09 =ff*3 C04 wait C12");
    cr_assert_eq(virtual_module_refreshes(module), 0);
    run(RESET "Ca0 C10 a5 ff*22 01 02 03 ff*4070 a5 ff*22 04 05 06 ff*4070 vpp+ +10 Ca1");
    cr_assert_not(virtual_module_busy_pin(module));
    run("wait vpp- +100 Ca2 read =a5 =ff*22 =01" RESET "C70 =ff =09 =01 =02 =03");
    run("Ca0 C10 00 ff*8191" UC_BURN "Ca2 read =00 =ff*22 =01" RESET "C70 =ff =09 =04 =05 =06 C04 wait C12");
    cr_assert_eq(virtual_module_refreshes(module), 1);
}

static void start_faulty(const char *chip, const char *name)
{
    VirtualFault fault = VIRTUAL_FAULT_NONE;
    cr_assert(virtual_fault_parse(name, &fault));
    start(chip);
    virtual_module_set_fault(module, fault);
}

Test(module, an_absent_module_reads_ff_and_never_complains)
{
    start_faulty("ssd1680", "absent");
    run("C2f =ff*3 C39 vpp+ vci-");
    cr_assert(virtual_module_busy_pin(module));
    VirtualFault fault = VIRTUAL_FAULT_NONE;
    cr_assert_not(virtual_fault_parse("none", &fault));
}

Test(module, stuck_busy_shows_the_chips_busy_level)
{
    start_faulty("ssd1680", "busy-stuck");
    cr_assert(virtual_module_busy_pin(module));
    start_faulty("uc8253", "busy-stuck");
    cr_assert_not(virtual_module_busy_pin(module));
}

Test(module, without_vpp_a_burn_changes_nothing)
{
    start_faulty("ssd1680", "no-vpp");
    run("vpp+" CLOCK "C24 ff*5832" HOME "C30 wait" HOME "C31 wait" HOME "C27 read =00*5832");
}

Test(module, without_readback_the_otp_stays_hidden)
{
    start_faulty("ssd1680", "no-readback");
    run(CLOCK "C24 77*8" HOME "C31 wait" HOME "C27 read =77*8");
    start_faulty("uc8253", "no-readback");
    run("Ca2 read =00*8192");
}

Test(module, a_stuck_bit_is_one_needed_bit_and_never_a_selection_bit)
{
    start_faulty("ssd1680", "stuck-bit");
    run("vpp+" CLOCK "C24 00 06*5831" HOME "C30 wait" HOME "C31 wait" HOME "C27 read =00 =04 =06*5830");
    run("C37 80 01 00*7 01 C38 03*10 C36 wait C2c 3c C2a wait" RESET "C2d =80 =38 =01 =00*7 =01 C2e =02 =03*9");
    start_faulty("ssd1607", "stuck-bit");
    run("vpp+" CLOCK "C37 50 C36 wait");
    cr_assert_eq(otp("selection")[0], 0x50);
    start_faulty("uc8253", "stuck-bit");
    run("Ca0 C10 a5 00*258 ff*7933" UC_BURN "Ca2 read =a5 =00*50 =01 =00*207");
}

Test(module, the_file_keeps_the_chip_and_its_otp)
{
    start_with((VirtualConfig){.chip = "ssd1680", .path = path});
    cr_assert(g_file_test(path, G_FILE_TEST_IS_REGULAR));
    run("vpp+" CLOCK "C2c 3c C2a wait");
    start_with((VirtualConfig){.chip = "uc8253", .path = path});
    cr_assert_str_eq(virtual_module_chip(module), "ssd1680");

    cr_assert_eq(g_remove(path), 0);
    run("C2d =00 =3c vpp+" CLOCK "C2a wait");
    cr_assert_not(g_file_test(path, G_FILE_TEST_EXISTS), "a burn that changes nothing saves nothing");
}

Test(module, a_failure_to_save_is_reported)
{
    start_with((VirtualConfig){.chip = "ssd1680", .path = path});
    cr_assert_eq(g_remove(path), 0);
    cr_assert_eq(g_rmdir(folder), 0);
    play("vpp+" CLOCK "C2c 3c C2a wait");
    const char *violation = virtual_module_violation(module);
    cr_assert(violation && strstr(violation, "cannot save"));
}

Test(module, a_bad_file_is_explained_and_left_alone)
{
    static const char *const cases[][3] = {
        {"{", "[", "invalid JSON"},
        {"\"format\": 1", "\"format\": 2", "newer"},
        {"\"format\": 1", "\"format\": \"1\"", "\"format\" is missing"},
        {"ssd1607", "ssd9", "chip \"ssd9\""},
        {"\"vcom\": \"00\"", "\"vcom\": \"000\"", "3 hex digits instead of 2"},
        {"\"vcom\": \"00\"", "\"vcom\": \"0g\"", "not hex"},
        {"\"vcom\"", "\"vcon\"", "\"vcom\" is missing"},
        {"\"vcom\"", "\"more\": \"\", \"vcom\"", "lacks"},
    };
    const VirtualConfig config = {.chip = "ssd1607", .path = path};
    g_autofree char *good = NULL;
    start_with(config);
    cr_assert(g_file_get_contents(path, &good, NULL, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) bad = g_string_new(good);
        g_autoptr(GError) error = NULL;
        g_autofree char *after = NULL;
        g_string_replace(bad, cases[i][0], cases[i][1], 1);
        cr_assert(g_file_set_contents(path, bad->str, -1, NULL));
        cr_assert_null(virtual_module_open(&config, &error));
        cr_expect(strstr(error->message, path) && strstr(error->message, cases[i][2]), "%s", error->message);
        cr_assert(g_file_get_contents(path, &after, NULL, NULL));
        cr_expect_str_eq(after, bad->str);
    }
}

Test(module, every_listed_chip_is_kept_in_a_file_with_its_areas)
{
    static const char *const areas[] = {"waveforms",  "selection", "options",         "vcom",
                                        "spare_vcom", "user_id",   "spare_waveforms", "image"};
    static const struct {
        const char *chip;
        size_t lengths[G_N_ELEMENTS(areas)];
    } cases[] = {
        {"ssd1607", {242, 1, 0, 1, 1, 0, 242}},
        {"ssd1608", {242, 1, 0, 1, 1, 0, 242}},
        {"il3895", {242, 1, 0, 1, 1, 0, 242}},
        {"ssd1619a", {1975, 0, 7, 1, 1, 10}},
        {"il3897", {1975, 0, 7, 1, 1}},
        {"ssd1675b", {3960, 0, 10, 1, 0, 10}},
        {"ssd1677", {3910, 0, 10, 1, 0, 10}},
        {"ssd1680", {5832, 0, 10, 1, 1, 10}},
        {"ssd1681", {5832, 0, 10, 1, 1, 10}},
        {"ssd1683", {5640, 0, 10, 1, 1, 10}},
        {"ssd1680a", {5640, 0, 10, 1, 1, 10}},
        {"uc8151c", {[7] = 4096}},
        {"uc8151d", {[7] = 4096}},
        {"uc8176", {[7] = 4096}},
        {"uc8179", {[7] = 6144}},
        {"il91874", {[7] = 4096}},
        {"uc8175", {[7] = 2048}},
        {"uc8253", {[7] = 8192}},
        {"uc8276", {[7] = 6144}},
        {"jd79653a", {[7] = 6144}},
    };
    const char *const *names = virtual_module_list_chips();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        cr_assert_str_eq(names[i], cases[i].chip);
        start_with((VirtualConfig){.chip = cases[i].chip, .path = path});
        start_with((VirtualConfig){.path = path});
        cr_assert_str_eq(virtual_module_chip(module), cases[i].chip);
        for (size_t area = 0; area < G_N_ELEMENTS(areas); area++) {
            size_t length = 1;
            const uint8_t *cells = virtual_module_otp(module, areas[area], &length);
            cr_expect(length == cases[i].lengths[area] && (cells != NULL) == (length > 0), "%s %s", names[i],
                      areas[area]);
        }
        cr_assert_eq(g_remove(path), 0);
    }
    cr_assert_null(names[G_N_ELEMENTS(cases)]);
}

Test(module, an_unknown_chip_is_named_without_a_list)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(virtual_module_open(&(VirtualConfig){.chip = "ssd9"}, &error));
    cr_assert_str_eq(error->message, "there is no virtual module for chip \"ssd9\"");
}

Test(module, a_chip_taken_for_another_ignores_what_it_cannot_take)
{
    static const char *const cases[][2] = {
        {"ssd1680", "C74 54 00 =ff C2f =01 =ff"},
        {"ssd1680", "C2c 3c 55 C2d =00 =3c"},
        {"ssd1680", "C32 11*250 C32 22*70 C04 33 C33 =22*70 =11*83 =02 =00 =33 =a8 =32 C22 c7 C20"},
        {"ssd1680", "C44 02 C4e 15 C24 12 34 C4e 02 C4f 01 C27 read =34"},
        {"ssd1680", "C12 C2c 3c C2f =ff wait C2d =00 =00"},
        {"ssd1680", "C10 01 C2f =ff" RESET "C2f =01"},
        {"ssd1680", "C31 C28 C7f =ff"},
        {"ssd1683", "C1a 19 80 C1b =19 =ff"},
        {"ssd1607", "C2d =ff C37 80"},
        {"il3895", "C2f =ff C01 27 01 00"},
        {"uc8253", "C12 C00 1f C20 00*3 C21 00*60 C2f =ff C71 =13"},
        {"uc8175", "Ca2 =ff*3 C72 =ff*2"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start_with((VirtualConfig){.chip = cases[i][0], .expected_chip = "ssd1619a"});
        run(cases[i][1]);
    }
}

Test(module, a_chip_taken_for_another_still_reports_supplies_and_burns)
{
    static const Forbidden cases[] = {
        {"ssd1680", "vci-", "C7f", "VCI off"},
        {"ssd1680", "vci-", "vpp+", "without VCI"},
        {"ssd1680", "vpp+ C22 c7", "C20", "VPP on"},
        {"ssd1680", ANALOG "vpp+", "C28", "VPP on"},
        {"ssd1680", "", "C2a", "burn"},
        {"ssd1680", "C12", "C30", "burn"},
        {"ssd1680", "", "C36", "burn"},
        {"ssd1607", "", "C39", "burn"},
        {"ssd1607", "", "C08", "burn"},
        {"il3897", "", "C16", "burn"},
        {"ssd1683", "", "C17", "burn"},
        {"uc8176", "C30 3c C2a C36", "Ca0", "burn"},
        {"uc8179", "", "Ca1", "burn"},
        {"uc8179", "vpp+", "Ca2", "VPP on"},
        {"uc8179", "C01 07", "97", "internal VPP"},
    };
    expect_forbidden(cases, G_N_ELEMENTS(cases), "ssd1619a");

    start_with((VirtualConfig){.chip = "ssd1680", .expected_chip = "ssd1619a"});
    play("vpp+" CLOCK "C2c 3c C2a wait");
    cr_assert_eq(otp("vcom")[0], 0);
}

Test(module, the_expected_chip_is_compared_with_the_one_in_the_file)
{
    start_with((VirtualConfig){.chip = "ssd1680", .path = path});
    start_with((VirtualConfig){.chip = "ssd1619a", .path = path, .expected_chip = "ssd1619a"});
    run("C74 54");
    start_with((VirtualConfig){.chip = "ssd1619a", .path = path, .expected_chip = "ssd1680"});
    play("C74 54");
    cr_assert_not_null(virtual_module_violation(module));
}
