/* Each burn's steps against the datasheet's table. The wait after a reset, 38h before 36h, and the reads that check
 * staged data and VCOM are the only steps that a table does not have. */
#include "burn_bench.h"

#include "image/image.h"

TestSuite(burn_trace, .init = test_enter_scratch);

#define POWER_ON "VCI on, VPP on, RESET, WAIT, "
#define CLOCK_ON "C 22, D 80, C 20, WAIT, "
#define POWER_OFF "C 22, D 01, C 20, WAIT, VPP off, VCI off, "
#define COUNTERS "C 4E, D 00, C 4F, D 00 00, "
#define SSD1607_RAM "C 11, D 03, C 44, D 00 18, C 45, D 00 00 2B 01, " COUNTERS
#define SSD1619A_RAM "C 11, D 03, C 44, D 00 31, C 45, D 00 00 2B 01, " COUNTERS
#define SSD1680_RAM "C 11, D 03, C 44, D 00 15, C 45, D 00 00 27 01, " COUNTERS
#define SSD1619A_START POWER_ON "C 12, WAIT, C 74, D 54, C 7E, D 3B, " CLOCK_ON
#define SSD1680_START POWER_ON "C 12, WAIT, " CLOCK_ON
#define READ_STAGED COUNTERS "C 41, D 00, C 27, R, R, "
#define NO_USER_ID "C 38, D 00 00 00 00 00 00 00 00 00 00, "
#define CHECK_AND_BURN_VCOM "C 2D, R, VPP on, C 2A, WAIT, " POWER_OFF

/* Requires the steps to go on as the format says, and returns the rest. */
G_GNUC_PRINTF(2, 3) static const char *follow(const char *steps, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *expected = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    size_t same = 0;
    while (expected[same] && expected[same] == steps[same])
        same++;
    const size_t from = same > 30 ? same - 30 : 0;
    cr_assert_eq(expected[same], '\0', "expected ...%.90s\nfound    ...%.90s", expected + from, steps + from);
    return steps + same;
}

static void assert_only_reads(const char *steps)
{
    cr_assert_null(strstr(steps, "VPP on"));
    assert_contains(steps, "RESET");
}

static char *image_hex(const LutProject *project)
{
    g_autoptr(GBytes) image = lut_image_build(project);
    return lut_hex_format(g_bytes_get_data(image, NULL), g_bytes_get_size(image), " ");
}

static char *repeat_hex(uint8_t value, size_t length)
{
    g_autofree uint8_t *bytes = memset(g_malloc(length), value, length);
    return lut_hex_format(bytes, length, " ");
}

static char *lut_hex(const LutProject *project)
{
    return lut_hex_format(lut_project_get_waveform(project, 0)->setting, project->chip->lut_size, " ");
}

static ProgBurnRequest request_for(ProgBurnKind kind, const LutProject *project)
{
    return (ProgBurnRequest){.kind = kind, .project = project};
}

static const char *steps_of(ProgBurnResult result, ProgBurnRequest request, const char *options)
{
    request.accept = ACCEPT_ALL;
    return bench_expect(result, request, options)->burn;
}

static const char *vcom_steps(const LutProject *project, ProgVcomSource source, uint8_t code, const char *options)
{
    const ProgBurnRequest request = {PROG_BURN_VCOM, project, .vcom_source = source, .vcom_code = code};
    return steps_of(PROG_BURN_VERIFIED, request, options);
}

Test(burn_trace, ssd1607_waveforms_follow_section_10_3)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "temperatures");
    g_autofree char *image = image_hex(project);
    bench_poke("ssd1607", "selection", 0, 0x45);
    const char *steps = steps_of(PROG_BURN_PARTLY_VERIFIED, request_for(PROG_BURN_WAVEFORMS, project), ",bus=8080");
    steps = follow(steps, POWER_ON "C 2D, R, C 37, D 55, " CLOCK_ON "C 36, WAIT, " SSD1607_RAM "C 24, D %s, ", image);
    assert_only_reads(follow(steps, COUNTERS "C 25, R, R, " COUNTERS "C 30, WAIT, " POWER_OFF));
}

Test(burn_trace, il3829_over_spi_follows_section_10_3_without_its_read)
{
    g_autoptr(LutProject) project = bench_sample("il3829", "full");
    g_autofree char *image = image_hex(project);
    const ProgBurnRequest request = {PROG_BURN_WAVEFORMS, project, .has_selection = true, .selection = 0x10};
    const char *steps = steps_of(PROG_BURN_UNVERIFIED, request, "");
    steps = follow(steps, POWER_ON "C 37, D 30, " CLOCK_ON "C 36, WAIT, " SSD1607_RAM "C 24, D %s, ", image);
    cr_assert_str_empty(follow(steps, COUNTERS "C 30, WAIT, " POWER_OFF));
}

Test(burn_trace, ssd1607_sensed_vcom_follows_section_10_2)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "full");
    g_autofree char *lut = lut_hex(project);
    const char *steps = vcom_steps(project, PROG_VCOM_SENSED, 0, ",bus=8080");
    steps = follow(steps, POWER_ON "C 2D, R, C 37, D 40, " CLOCK_ON "C 36, WAIT, VPP off, ");
    steps = follow(steps, "C 01, D 2B 01 00, C 03, D AA, C 04, D 0A, C 3A, D 16, C 3B, D 08, C 32, D %s, ", lut);
    steps = follow(steps, "C 22, D 40, C 20, WAIT, C 28, WAIT, C 22, D 02, C 20, WAIT, ");
    assert_only_reads(follow(steps, CHECK_AND_BURN_VCOM));
    cr_assert_eq(bench_byte("vcom", 0), 0x50);
}

Test(burn_trace, ssd1607_given_vcom_replaces_steps_7_to_9)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "full");
    assert_only_reads(follow(vcom_steps(project, PROG_VCOM_GIVEN, 0xA8, ",bus=8080"), POWER_ON
                             "C 2D, R, C 37, D 40, " CLOCK_ON "C 36, WAIT, VPP off, C 2C, D A8, " CHECK_AND_BURN_VCOM));
}

Test(burn_trace, ssd1607_version_keeps_both_pairs)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "full");
    bench_set_id(project, "version", "09");
    bench_poke("ssd1607", "selection", 0, 0xD0);
    assert_only_reads(follow(steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_IDS, project), ",bus=8080"),
                             POWER_ON "C 2D, R, C 37, D D9, " CLOCK_ON "C 36, WAIT, " POWER_OFF));
}

Test(burn_trace, ssd1619a_waveforms_follow_section_9_3_after_the_ram_is_cleared)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "temperatures");
    g_autofree char *image = image_hex(project), *zeros = repeat_hex(0x00, 50 * 300);
    const char *steps = steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, project), "");
    steps =
        follow(steps, "VCI on, RESET, WAIT, C 12, WAIT, C 74, D 54, C 7E, D 3B, " SSD1619A_RAM "C 24, D %s, ", zeros);
    steps = follow(steps, SSD1619A_START SSD1619A_RAM "C 24, D %s, " READ_STAGED, image);
    assert_only_reads(follow(steps, COUNTERS "C 30, WAIT, " POWER_OFF));
}

Test(burn_trace, ssd1619a_sensed_vcom_follows_section_9_2)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    g_autofree char *lut = lut_hex(project);
    const char *steps = vcom_steps(project, PROG_VCOM_SENSED, 0, ",vcom=-2.1");
    steps = follow(steps, SSD1619A_START "C 37, D 00 00 00 00 00 00 00, " NO_USER_ID "C 36, WAIT, VPP off, ");
    steps = follow(steps, "C 01, D 2B 01 00, C 03, D 17, C 04, D 41 A8 32, C 3A, D 2C, C 3B, D 0A, C 32, D %s, ", lut);
    steps = follow(steps, "C 22, D 40, C 20, WAIT, C 29, D 49, C 28, WAIT, C 22, D 02, C 20, WAIT, ");
    assert_only_reads(follow(steps, CHECK_AND_BURN_VCOM));
    cr_assert_eq(bench_byte("vcom", 0), 0x54);
}

Test(burn_trace, ssd1619a_spare_vcom_reloads_the_version_and_the_user_id)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    bench_poke("ssd1619a", "vcom", 0, 0x3C);
    bench_poke("ssd1619a", "options", 6, 0x07);
    bench_poke("ssd1619a", "user_id", 0, 0x42);
    assert_only_reads(follow(vcom_steps(project, PROG_VCOM_GIVEN, 0x50, ""),
                             SSD1619A_START "C 37, D 80 00 00 00 00 00 07, C 38, D 42 00 00 00 00 00 00 00 00 00, "
                                            "C 36, WAIT, VPP off, C 2C, D 50, " CHECK_AND_BURN_VCOM));
}

Test(burn_trace, ssd1619a_ids_go_to_bytes_f_and_g_and_to_38h)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    bench_set_id(project, "version", "1234");
    bench_set_id(project, "user_id", "0102030405060708090A");
    assert_only_reads(follow(steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_IDS, project), ""),
                             SSD1619A_START "C 37, D 00 00 00 00 00 12 34, C 38, D 01 02 03 04 05 06 07 08 09 0A, "
                                            "C 36, WAIT, " POWER_OFF));
}

Test(burn_trace, ssd1680_waveforms_leave_out_74h_and_7eh_and_end_with_the_mode_bits)
{
    g_autoptr(LutProject) project = bench_sample("ssd1680", "partial");
    lut_project_get_waveform(project, 1)->slot = 33;
    lut_panel_set_code(&project->panel, lut_chip_field(project->chip, "ping_pong"), 1);
    g_autofree char *image = image_hex(project), *zeros = repeat_hex(0x00, 22 * 296);
    const char *steps = steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, project), "");
    steps = follow(steps, "VCI on, RESET, WAIT, C 12, WAIT, " SSD1680_RAM "C 24, D %s, ", zeros);
    steps =
        follow(steps, SSD1680_START SSD1680_RAM "C 24, D %s, " READ_STAGED COUNTERS "C 30, WAIT, " POWER_OFF, image);
    assert_only_reads(
        follow(steps, SSD1680_START "C 37, D 00 00 00 00 00 42 00 00 00 00, " NO_USER_ID "C 36, WAIT, " POWER_OFF));
}

Test(burn_trace, ssd1680_vcom_and_version_keep_the_mode_bits)
{
    g_autoptr(LutProject) project = bench_sample("ssd1680", "full");
    bench_poke("ssd1680", "options", 1, 0x02);
    follow(vcom_steps(project, PROG_VCOM_FROM_PROJECT, 0, ""),
           SSD1680_START "C 37, D 00 02 00 00 00 00 00 00 00 00, " NO_USER_ID
                         "C 36, WAIT, VPP off, C 2C, D 50, " CHECK_AND_BURN_VCOM);
    bench_set_id(project, "version", "A1B2C3D4");
    follow(steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_IDS, project), ""),
           SSD1680_START "C 37, D 00 02 00 00 00 00 A1 B2 C3 D4, " NO_USER_ID "C 36, WAIT, " POWER_OFF);
}

#define UC8253_FLOW "VCI on, RESET, WAIT, C A0, C 10, D %s %s, VPP on, C A1, WAIT, VPP off, C A2, R, R, RESET, WAIT, "

static char *bank_hex(const LutProject *project)
{
    g_autoptr(GBytes) image = lut_image_build(project);
    return lut_hex_format(g_bytes_get_data(image, NULL), 0x1000, " ");
}

Test(burn_trace, uc8253_follows_its_flow_and_retires_bank_0_only_after_bank_1_is_compared)
{
    g_autoptr(LutProject) first = bench_sample("uc8253", "full"), second = bench_sample("uc8253", "three-colour");
    g_autofree char *old = bank_hex(first), *new = bank_hex(second);
    g_autofree char *erased = repeat_hex(0xFF, 0x1000), *rest = repeat_hex(0xFF, 0x1FFF);
    const char *steps = steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, first), "");
    assert_only_reads(follow(steps, UC8253_FLOW, old, erased));

    steps = steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, second), "");
    steps = follow(steps, UC8253_FLOW, erased, new);
    assert_only_reads(follow(steps, UC8253_FLOW, "00", rest));
}

Test(burn_trace, ssd1608_waveforms_follow_the_ssd1607s_table_in_its_own_window)
{
    g_autoptr(LutProject) project = bench_sample("ssd1608", "full");
    g_autofree char *image = image_hex(project);
    const ProgBurnRequest request = {PROG_BURN_WAVEFORMS, project, .has_selection = true};
    const char *steps = follow(steps_of(PROG_BURN_UNVERIFIED, request, ""), POWER_ON "C 37, D 10, " CLOCK_ON);
    steps =
        follow(steps, "C 36, WAIT, C 11, D 03, C 44, D 00 1D, C 45, D 00 00 3F 01, " COUNTERS "C 24, D %s, ", image);
    cr_assert_str_empty(follow(steps, COUNTERS "C 30, WAIT, " POWER_OFF));
}

#define IL3895_COUNTERS "C 4E, D 00, C 4F, D 00, "
#define IL3895_RAM "C 11, D 03, C 44, D 00 12, C 45, D 00 F9, " IL3895_COUNTERS

Test(burn_trace, il3895_waveforms_follow_section_9_3_after_the_ram_is_cleared)
{
    g_autoptr(LutProject) project = bench_sample("il3895", "temperatures");
    g_autofree char *image = image_hex(project), *zeros = repeat_hex(0x00, 19 * 250);
    const ProgBurnRequest request = {PROG_BURN_WAVEFORMS, project, .has_selection = true};
    const char *steps = steps_of(PROG_BURN_UNVERIFIED, request, "");
    steps = follow(steps, "VCI on, RESET, WAIT, C 12, WAIT, " IL3895_RAM "C 24, D %s, ", zeros);
    steps = follow(steps, SSD1680_START IL3895_RAM "C 37, D 10, C 36, WAIT, C 24, D %s, ", image);
    cr_assert_str_empty(follow(steps, IL3895_COUNTERS "C 30, WAIT, " POWER_OFF));
}

Test(burn_trace, il3895_sensed_vcom_follows_section_9_2)
{
    g_autoptr(LutProject) project = bench_sample("il3895", "full");
    g_autofree char *lut = lut_hex(project);
    const ProgBurnRequest request = {PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_SENSED, .has_selection = true};
    const char *steps = follow(steps_of(PROG_BURN_UNVERIFIED, request, ""), SSD1680_START "C 37, D 40, C 36, WAIT, ");
    steps =
        follow(steps, "VPP off, C 01, D F9 00, C 03, D 10 0A, C 04, D 19, C 3A, D 06, C 3B, D 0B, C 32, D %s, ", lut);
    steps = follow(steps, "C 22, D 40, C 20, WAIT, C 29, D 09, C 28, WAIT, C 22, D 02, C 20, WAIT, ");
    cr_assert_str_empty(follow(steps, "VPP on, C 2A, WAIT, " POWER_OFF));
}

Test(burn_trace, il3897_waveforms_follow_the_ssd1619as_table_in_its_own_window)
{
    g_autoptr(LutProject) project = bench_sample("il3897", "temperatures");
    g_autofree char *image = image_hex(project);
    const char *steps = strstr(steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, project), ""), POWER_ON);
    steps = follow(steps, SSD1619A_START "C 11, D 03, C 44, D 00 13, C 45, D 00 00 27 01, " COUNTERS);
    assert_only_reads(follow(steps, "C 24, D %s, " READ_STAGED COUNTERS "C 30, WAIT, " POWER_OFF, image));
}

Test(burn_trace, each_ultrachip_part_enters_program_mode_and_reads_back_in_its_own_way)
{
    static const struct {
        const char *chip, *enter, *read;
    } flows[] = {{"uc8176", "C A0, D A5", "R, R"},
                 {"uc8179", "C A0", "R"},
                 {"uc8175", "C A0, D 00", "R, R"},
                 {"uc8276", "C A0", "R, R"}};
    for (size_t i = 0; i < G_N_ELEMENTS(flows); i++) {
        bench_renew();
        g_autoptr(LutProject) project = bench_sample(flows[i].chip, "temperatures");
        g_autofree char *image = image_hex(project);
        const char *steps = steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, project), "");
        steps = follow(steps, "VCI on, RESET, WAIT, %s, C 10, D %s, ", flows[i].enter, image);
        assert_only_reads(follow(steps, "VPP on, C A1, WAIT, VPP off, C A2, %s, RESET, WAIT, ", flows[i].read));
    }
}

Test(burn_trace, a_second_uc8175_burn_leaves_bank_0_alone_since_bank_1_wins)
{
    g_autoptr(LutProject) first = bench_sample("uc8175", "full"), second = bench_sample("uc8175", "temperatures");
    g_autofree char *erased = repeat_hex(0xFF, 0x400);
    steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, first), "");
    const char *steps = steps_of(PROG_BURN_VERIFIED, request_for(PROG_BURN_WAVEFORMS, second), "");
    steps = follow(steps, "VCI on, RESET, WAIT, C A0, D 00, C 10, D %s FF ", erased);
    /* The marker goes last, so that bank 1 wins only once it is whole. */
    steps = follow(strstr(steps, "C A0, D 00, C 10"), "C A0, D 00, C 10, D %s A5 FF ", erased);
    assert_only_reads(strstr(steps, "VPP off"));
}
