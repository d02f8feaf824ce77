/* Burns with more than one module, or with a module that is not what it is said to be. */
#include "burn_bench.h"

#include "check/check.h"
#include "virtual/bridge.h"

#include <glib/gstdio.h>
#include <unistd.h>

TestSuite(burn_modules, .init = test_enter_scratch);

#define WS(...) ((ProgBurnRequest){.kind = PROG_BURN_WAVEFORMS, .project = __VA_ARGS__})
#define PARALLEL ",bus=8080"

/* Changes the module for another, and keeps the log. */
static void change_module(const char *away, const char *back)
{
    cr_assert_eq(g_rename("module.json", away), 0);
    cr_assert(back == NULL || g_rename(back, "module.json") == 0);
}

static void assert_untouched_by(ProgBurnRequest request, const char *options)
{
    g_autofree char *before = test_read_text("module.json");
    bench_expect(PROG_BURN_REFUSED, request, options);
    g_autofree char *after = test_read_text("module.json");
    cr_assert_str_eq(before, after);
}

Test(burn_modules, a_failure_on_one_module_never_justifies_burning_over_anothers_waveforms)
{
    g_autoptr(LutProject) first = bench_sample("ssd1607", "full"), second = bench_sample("ssd1607", "full");
    const uint32_t rail = 30; /* the byte after the LUT */
    lut_project_get_waveform(first, 0)->setting[rail] = 0x07;
    lut_project_get_waveform(second, 0)->setting[rail] = 0x08;
    lut_project_get_waveform(second, 0)->setting[19] |= 0x01;
    bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(first), PARALLEL);
    change_module("b.json", NULL);
    bench_expect(PROG_BURN_FAILED, WS(second), PARALLEL ",fault=stuck-bit");
    change_module("a.json", "b.json");
    assert_untouched_by(WS(second), PARALLEL);
    bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(second, .accept = LUT_KEYS("spare")), PARALLEL);
    cr_assert_eq(bench_byte("waveforms", rail), 0x07);
    cr_assert_eq(bench_byte("spare_waveforms", rail), 0x08);
}

Test(burn_modules, nor_over_its_vcom_or_its_ids)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    ProgBurnRequest vcom = {PROG_BURN_VCOM, project, .accept = LUT_KEYS("inferred"), .vcom_source = PROG_VCOM_GIVEN,
                            .vcom_code = 0x38};
    const ProgBurnRequest ids = {PROG_BURN_IDS, project, .accept = LUT_KEYS("inferred")};
    bench_set_id(project, "user_id", "01000000000000000000");
    bench_expect(PROG_BURN_VERIFIED, vcom, "");
    bench_expect(PROG_BURN_VERIFIED, ids, "");
    change_module("b.json", NULL);
    vcom.vcom_code = 0x3C;
    bench_set_id(project, "user_id", "06000000000000000000");
    bench_expect(PROG_BURN_FAILED, vcom, ",fault=stuck-bit");
    bench_expect(PROG_BURN_FAILED, ids, ",fault=stuck-bit");
    change_module("a.json", "b.json");
    assert_untouched_by(vcom, "");
    assert_untouched_by(ids, "");
}

static void clear_items(LutProject *project)
{
    for (uint32_t i = 0; i < project->chip->otp.item_count; i++)
        g_clear_pointer(&project->panel.items[i], g_bytes_unref);
}

Test(burn_modules, a_second_bank_keeps_what_the_project_does_not_state)
{
    g_autoptr(LutProject) maker = bench_sample("uc8253-kw", "full"), mine = bench_sample("uc8253-kw", "partial");
    const LutOtp *otp = &maker->chip->otp;
    clear_items(mine);
    for (uint32_t i = 0; i < otp->item_count; i++) {
        uint8_t *bytes = memset(g_malloc(otp->items[i].length), 0xFF, otp->items[i].length);
        bytes[0] = (uint8_t)(0x10 + i);
        g_bytes_unref(maker->panel.items[i]);
        maker->panel.items[i] = g_bytes_new_take(bytes, otp->items[i].length);
    }
    bench_expect(PROG_BURN_VERIFIED, WS(maker, .accept = ACCEPT_ALL), "");
    const BenchRun *run = bench_expect(PROG_BURN_VERIFIED, WS(mine, .accept = ACCEPT_ALL), "");
    g_autofree char *summary = prog_lines_word(run->report->summary, NULL);
    cr_assert_str_eq(run->report->copy, "bank 1");
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const LutItem *item = &otp->items[i];
        assert_contains(summary, item->key);
        cr_assert_eq(bench_byte("image", otp->bank_size + item->offset), 0x10 + i);
        cr_assert(!item->has_marker || bench_byte("image", otp->bank_size + item->offset - 1) == item->marker);
    }
    bench_expect(PROG_BURN_UNCHANGED, WS(mine, .accept = ACCEPT_ALL), "");
    cr_assert(lut_project_save(mine, "p.lut.json", NULL));
    assert_contains(test_expect(0, "epdlut verify --against p.lut.json -p virtual:file=module.json"), "not compared");
    test_expect(
        0, "epdlut read -c uc8253-kw -p virtual:file=module.json -o d.bin && epdlut verify --against p.lut.json d.bin");
}

Test(burn_modules, a_module_that_is_swapped_during_the_confirmation_is_refused)
{
    for (const char *const *chip = LUT_KEYS("ssd1607", "ssd1619a", "ssd1680", "uc8253"); *chip; chip++) {
        g_autoptr(LutProject) project = bench_sample(*chip, "full");
        bench_renew();
        assert_contains(bench_expect(PROG_BURN_REFUSED, WS(project, .accept = ACCEPT_ALL), PARALLEL ",fault=swapped")
                            ->error->message,
                        "not the module that was inspected");
    }
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    cr_assert(lut_project_save(project, "p.lut.json", NULL));
    assert_contains(test_expect(3, "epdlut program ws p.lut.json --yes -p virtual:fault=swapped"), "is untouched");
}

static bool put_another_panel(void *user, G_GNUC_UNUSED const ProgBurnReport *report)
{
    ProgSession *session = user;
    g_autoptr(ProgSession) other =
        prog_session_open(session->chip, &(ProgSessionConfig){.programmer = "virtual:vcom=-1.7"}, NULL);
    ProgBus *earlier = session->bus;
    session->bus = other->bus;
    other->bus = earlier;
    return true;
}

Test(burn_modules, a_blank_module_with_another_panel_does_not_get_the_first_ones_vcom)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    g_autoptr(ProgSession) session =
        prog_session_open(project->chip, &(ProgSessionConfig){.programmer = "virtual"}, NULL);
    const ProgBurnRequest request = {PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_SENSED,
                                     .confirm = put_another_panel, .user = session};
    g_autoptr(ProgBurnReport) report = prog_burn_report_new();
    cr_assert_not(prog_burn(session, &request, report, NULL));
    cr_assert_eq(report->result, PROG_BURN_REFUSED);
    cr_assert_eq(virtual_module_otp(prog_virtual_module(session->bus), "vcom", NULL)[0], 0);
}

static bool agree(G_GNUC_UNUSED void *user, G_GNUC_UNUSED const ProgBurnReport *report)
{
    return true;
}

static bool swap_when_connecting(void *user, bool connect, G_GNUC_UNUSED const char *text)
{
    if (connect)
        virtual_module_swap(prog_virtual_module(((ProgSession *)user)->bus));
    return true;
}

Test(burn_modules, a_module_that_is_swapped_while_vpp_is_connected_by_hand_is_refused)
{
    for (const char *const *chip = LUT_KEYS("ssd1607", "ssd1619a", "ssd1680", "uc8253"); *chip; chip++) {
        g_autoptr(LutProject) project = bench_sample(*chip, "full");
        g_autoptr(ProgSession) session =
            prog_session_open(project->chip, &(ProgSessionConfig){.programmer = "virtual:vpp=manual" PARALLEL}, NULL);
        session->callbacks = (ProgCallbacks){.ask_vpp = swap_when_connecting, .user = session};
        g_autoptr(ProgBurnReport) report = prog_burn_report_new();
        g_autoptr(GError) error = NULL;
        cr_assert_not(prog_burn(session, &WS(project, .accept = ACCEPT_ALL, .confirm = agree), report, &error));
        cr_assert_eq(report->result, PROG_BURN_REFUSED, "%s: %s", *chip, error->message);
        assert_contains(error->message, "the module was changed");
        cr_assert_not(virtual_module_vpp_is_on(prog_virtual_module(session->bus)));
    }
}

Test(burn_modules, a_chip_file_burns_only_if_it_says_what_is_built_in)
{
    static const char *const cases[][2] = {
        {"\"otp\": {\"vpp\": {\"min\": 24, \"max\": 25}}", "otp.vpp."},
        {"\"link\": {\"write_hz\": 50000000}", "link.write_hz"},
        {"\"fields\": {\"vcom\": {\"codes\": [{\"first\": 0, \"last\": 255, \"value\": 0, \"increment\": -0.025}]}}",
         "fields.vcom.codes"},
        {"\"limits\": []", "limits"},
        {"\"name\": \"Mine\", \"crc\": {\"algorithm\": \"XMODEM\", \"evidence\": \"field\"}", NULL},
    };
    g_autoptr(LutProject) project = bench_sample("ssd1680", "full");
    cr_assert(lut_project_save(project, "p.lut.json", NULL));
    test_expect(0, "sed -i 's/\"chip\": \"ssd1680\"/\"chip\": \"mine\"/' p.lut.json");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("{\"format\": 1, \"id\": \"mine\", \"extends\": \"ssd1680\", %s}", cases[i][0]);
        cr_assert(g_file_set_contents("mine.json", text, -1, NULL));
        const char *said =
            test_expect(cases[i][1] ? 3 : 0,
                        "epdlut program ws p.lut.json --chip-file mine.json --yes --accept inferred -p virtual");
        assert_contains(said, cases[i][1] ? cases[i][1] : "verified");
    }
}

Test(burn_modules, a_look_alike_or_a_silent_lut_is_an_identity_mismatch)
{
    static const char *const cases[][3] = {
        {"ssd1680", ",chip=ssd1680a", "227 bytes instead of 153"},
        {"ssd1619a", ",chip=ssd1683", "227 bytes instead of 70"},
        {"ssd1680", ",fault=no-lut-read", "no answer"},
        {"ssd1607", PARALLEL ",fault=no-lut-read", "no answer"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutProject) project = bench_sample(cases[i][0], "full");
        bench_renew();
        const BenchRun *run = bench_expect(PROG_BURN_REFUSED, WS(project, .accept = ACCEPT_ALL), cases[i][1]);
        assert_contains(run->error->message, "identity: ");
        assert_contains(run->error->message, cases[i][2]);
    }
    test_expect(0, "epdlut read -c ssd1680 -p virtual:fault=no-lut-read -o d.bin");
}

Test(burn_modules, a_busy_line_that_never_goes_busy_is_a_link_failure)
{
    for (const char *const *chip = LUT_KEYS("ssd1607", "ssd1619a", "ssd1680", "uc8253"); *chip; chip++) {
        g_autoptr(LutProject) project = bench_sample(*chip, "full");
        bench_renew();
        const BenchRun *run =
            bench_expect(PROG_BURN_UNTOUCHED, WS(project, .accept = ACCEPT_ALL), PARALLEL ",fault=busy-idle");
        cr_assert_eq(run->error->code, PROG_ERROR_LINK);
        assert_contains(run->error->message, "BUSY");
        cr_assert_null(strstr(run->trace, "VPP on"));
    }
    test_expect(4, "epdlut probe -c il3829 -p virtual:fault=busy-idle");
}

Test(burn_modules, a_change_that_only_adds_bits_is_not_called_an_interrupted_burn)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    bench_expect(PROG_BURN_VERIFIED, WS(project), "");
    cr_assert(lut_waveform_set_cell(lut_project_get_waveform(project, 0), LUT_CELL_FRAMES, 0, 6, 3, 1, NULL));
    g_autofree char *summary = prog_lines_word(
        bench_expect(PROG_BURN_VERIFIED, WS(project, .accept = lut_check_rules()), "")->report->summary, NULL);
    assert_contains(summary, "the rest are added");
    cr_assert_null(strstr(summary, "interrupted"));
}

static GString *synced;

/* Takes the place of the C library's in this program, to note what is put on disk. */
int fsync(int fd)
{
    g_autofree char *link = g_strdup_printf("/proc/self/fd/%d", fd), *path = g_file_read_link(link, NULL);
    if (synced != NULL)
        g_string_append_printf(synced, "%s\n", path);
    return fdatasync(fd);
}

static bool check_backup_is_on_disk(G_GNUC_UNUSED void *user, G_GNUC_UNUSED const ProgBurnReport *report)
{
    assert_contains(synced->str, "/epdlut/backups/");
    assert_contains(synced->str, "/epdlut/backups\n");
    assert_contains(synced->str, "/epdlut\n");
    return true;
}

Test(burn_modules, a_new_backup_and_its_new_folders_are_on_disk_before_the_burn)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    synced = g_string_new(NULL);
    bench_expect(PROG_BURN_VERIFIED, WS(project, .confirm = check_backup_is_on_disk), "");
}
