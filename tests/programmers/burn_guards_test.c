/* What a burn does with what the module already holds: copies, banks, interrupted burns and refusals. */
#include "burn_bench.h"

#include "image/image.h"
#include "virtual/bridge.h"

TestSuite(burn_guards, .init = test_enter_scratch);

#define WS(...) ((ProgBurnRequest){.kind = PROG_BURN_WAVEFORMS, .project = __VA_ARGS__})
#define IDS(...) ((ProgBurnRequest){.kind = PROG_BURN_IDS, .project = __VA_ARGS__})
#define VCOM(code, ...)                                                                                                \
    ((ProgBurnRequest){                                                                                                \
        .kind = PROG_BURN_VCOM, .vcom_source = PROG_VCOM_GIVEN, .vcom_code = (code), .project = __VA_ARGS__})
#define PARALLEL ",bus=8080"

static void assert_needs(const BenchRun *run, const char *names)
{
    g_autoptr(GString) found = g_string_new(NULL);
    for (uint32_t i = 0; i < run->report->needs->len; i++)
        g_string_append_printf(found, "%s%s", i ? "," : "", ((ProgBurnNeed *)run->report->needs->pdata[i])->name);
    cr_assert_str_eq(found->str, names);
}

static void assert_holds(const char *area, const LutProject *project)
{
    g_autoptr(GBytes) held = bench_area(area), image = lut_image_build(project);
    cr_assert(g_bytes_equal(held, image));
}

static void assert_refused_for(const char *reason, ProgBurnRequest request, const char *options)
{
    assert_contains(bench_expect(PROG_BURN_REFUSED, request, options)->error->message, reason);
}

Test(burn_guards, the_ssd1607_goes_from_default_to_spare_and_stops)
{
    g_autoptr(LutProject) first = bench_sample("ssd1607", "full"), second = bench_sample("ssd1607", "greys");
    assert_needs(bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(first), PARALLEL), "");
    bench_expect(PROG_BURN_UNCHANGED, WS(first), PARALLEL);
    assert_needs(bench_expect(PROG_BURN_REFUSED, WS(second), PARALLEL), "spare");
    assert_refused_for("cannot be finished", WS(second, .resume = true, .accept = ACCEPT_ALL), PARALLEL);
    bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(second, .accept = ACCEPT_ALL), PARALLEL);
    bench_expect(PROG_BURN_UNCHANGED, WS(second), PARALLEL);
    assert_refused_for("no spare is left", WS(first, .accept = ACCEPT_ALL), PARALLEL);
    cr_assert_eq(bench_byte("selection", 0), 0x30);
    assert_holds("waveforms", first);
    assert_holds("spare_waveforms", second);
}

Test(burn_guards, again_takes_the_next_copy_for_rails_that_a_sweep_cannot_see)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "full");
    bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(project), PARALLEL);
    cr_assert(lut_waveform_set_value(lut_project_get_waveform(project, 0), "vsh", 12.5, NULL));
    assert_contains(bench_expect(PROG_BURN_UNCHANGED, WS(project), PARALLEL)->report->compared, "rails");
    bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(project, .again = true, .accept = ACCEPT_ALL), PARALLEL);
    cr_assert_eq(bench_byte("waveforms", 30), 0x0A);
    cr_assert_eq(bench_byte("spare_waveforms", 30), 0x05);
    bench_expect(PROG_BURN_REFUSED, WS(project, .again = true, .accept = ACCEPT_ALL), PARALLEL);
}

Test(burn_guards, part_of_an_ssd1607_image_is_finished_only_on_the_users_word)
{
    g_autoptr(LutProject) project = bench_sample("ssd1607", "full");
    bench_poke("ssd1607", "selection", 0, 0x10);
    bench_poke("ssd1607", "waveforms", 0, lut_project_get_waveform(project, 0)->setting[0]);
    assert_needs(bench_expect(PROG_BURN_REFUSED, WS(project), PARALLEL), "spare");
    cr_assert(
        bench_expect(PROG_BURN_PLANNED, WS(project, .resume = true, .dry_run = true), PARALLEL)->report->finishing);

    /* A burn that was meant for the spare says nothing about the default copy. */
    bench_expect(PROG_BURN_FAILED, WS(project, .accept = ACCEPT_ALL), PARALLEL ",fault=no-vpp");
    assert_needs(bench_expect(PROG_BURN_REFUSED, WS(project), PARALLEL), "spare");

    bench_expect(PROG_BURN_FAILED, WS(project, .resume = true), PARALLEL ",fault=stuck-bit");
    assert_needs(bench_expect(PROG_BURN_REFUSED, WS(project), PARALLEL), "spare");
    cr_assert(bench_expect(PROG_BURN_PARTLY_VERIFIED, WS(project, .resume = true), PARALLEL)->report->finishing);
    cr_assert_eq(bench_byte("selection", 0), 0x10);
    assert_holds("waveforms", project);
}

Test(burn_guards, over_spi_the_stated_selection_decides)
{
    g_autoptr(LutProject) project = bench_sample("il3829", "full");
    assert_refused_for("selection byte cannot be read", WS(project, .accept = ACCEPT_ALL), "");
    assert_needs(bench_expect(PROG_BURN_REFUSED, WS(project, .has_selection = true, .selection = 0x10), ""),
                 "unverified,spare");
    assert_refused_for("no spare", WS(project, .has_selection = true, .selection = 0x30, .accept = ACCEPT_ALL), "");
    assert_refused_for("undefined", WS(project, .has_selection = true, .selection = 0x80, .accept = ACCEPT_ALL), "");
    assert_refused_for("module's is 00", WS(project, .has_selection = true, .selection = 0x10), PARALLEL);
    bench_expect(
        PROG_BURN_UNVERIFIED,
        WS(project, .has_selection = true, .selection = 0x10, .resume = true, .accept = LUT_KEYS("unverified")), "");
    cr_assert_eq(bench_byte("selection", 0), 0x10);
    assert_holds("waveforms", project);
}

Test(burn_guards, a_chip_without_a_spare_takes_only_more_bits)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full"), other = bench_sample("ssd1619a", "greys");
    bench_poke("ssd1619a", "waveforms", 0, lut_project_get_waveform(project, 0)->setting[0]);
    cr_assert(bench_expect(PROG_BURN_VERIFIED, WS(project), "")->report->finishing);
    bench_expect(PROG_BURN_UNCHANGED, WS(project), "");
    assert_refused_for("no spare", WS(other, .accept = ACCEPT_ALL, .assume_blank = true, .resume = true), "");
    assert_refused_for("not blank", WS(other, .accept = ACCEPT_ALL, .assume_blank = true), ",fault=no-readback");
    assert_holds("waveforms", project);
}

static bool (*sound_run)(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error);

/* Loses the first batch that looks up a LUT. */
static bool lose_a_lookup(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    for (size_t i = 0; i < count; i++) {
        if (steps[i].kind != PROG_STEP_COMMAND || steps[i].value != 0x1A)
            continue;
        bus->run = sound_run;
        *done = 0;
        return prog_fail(error, PROG_ERROR_LINK, "a transfer was lost.");
    }
    return sound_run(bus, steps, count, done, error);
}

Test(burn_guards, a_sweep_that_is_cut_short_is_not_taken_for_a_blank_module)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    g_autoptr(ProgSession) session =
        prog_session_open(project->chip, &(ProgSessionConfig){.programmer = "virtual:fault=no-readback"}, NULL);
    sound_run = session->bus->run;
    session->bus->run = lose_a_lookup;
    g_autoptr(ProgBurnReport) report = prog_burn_report_new();
    g_autoptr(GError) error = NULL;
    const ProgBurnRequest request = WS(project, .accept = ACCEPT_ALL, .assume_blank = true, .dry_run = true);
    cr_assert_not(prog_burn(session, &request, report, &error));
    cr_assert(g_error_matches(error, PROG_ERROR, PROG_ERROR_LINK), "%s", error->message);
}

Test(burn_guards, missing_mode_bits_are_an_interrupted_burn_and_extra_ones_refuse)
{
    g_autoptr(LutProject) project = bench_sample("ssd1680", "partial");
    bench_expect(PROG_BURN_VERIFIED, WS(project, .accept = ACCEPT_ALL), "");
    bench_poke("ssd1680", "options", 1, 0x00);
    bench_expect(PROG_BURN_FAILED, WS(project, .accept = ACCEPT_ALL), ",fault=no-vpp");
    const BenchRun *run = bench_expect(PROG_BURN_VERIFIED, WS(project, .accept = ACCEPT_ALL), "");
    cr_assert(run->report->finishing);
    cr_assert_null(strstr(run->trace, "C 30,"));
    cr_assert_eq(bench_byte("options", 1), 0x02);
    bench_poke("ssd1680", "options", 1, 0x03);
    assert_refused_for("Slot 0 is burned as display mode 2", WS(project, .accept = ACCEPT_ALL), "");
}

static void use_both_vcom_copies(const char *chip, const char *options)
{
    g_autoptr(LutProject) project = bench_sample(chip, "full");
    g_autofree char *stuck = g_strconcat(options, ",fault=stuck-bit", NULL);
    const char *const *inferred = LUT_KEYS("inferred");
    bench_renew();
    assert_needs(bench_expect(PROG_BURN_REFUSED, VCOM(0x38, project), options), "inferred");
    bench_expect(PROG_BURN_VERIFIED, VCOM(0x38, project, .accept = inferred), options);
    bench_expect(PROG_BURN_UNCHANGED, VCOM(0x38, project, .accept = inferred), options);
    /* 38h is part of 3Ch, and here it is a whole earlier burn. */
    assert_needs(bench_expect(PROG_BURN_REFUSED, VCOM(0x3C, project, .accept = inferred), options), "inferred,spare");
    bench_expect(PROG_BURN_FAILED, VCOM(0x3C, project, .accept = ACCEPT_ALL), stuck);
    assert_refused_for("no spare is left", VCOM(0x3C, project, .accept = ACCEPT_ALL), options);
    cr_assert(bench_expect(PROG_BURN_VERIFIED, VCOM(0x3C, project, .resume = true, .accept = ACCEPT_ALL), options)
                  ->report->finishing);
    assert_refused_for("no spare is left", VCOM(0x50, project, .accept = ACCEPT_ALL), options);
    cr_assert_eq(bench_byte("vcom", 0), 0x38);
    cr_assert_eq(bench_byte("spare_vcom", 0), 0x3C);
}

Test(burn_guards, vcom_has_one_spare_and_a_failed_burn_of_it_is_finished)
{
    use_both_vcom_copies("ssd1607", PARALLEL);
    use_both_vcom_copies("ssd1619a", "");
    use_both_vcom_copies("ssd1680", "");
}

Test(burn_guards, a_spare_vcom_that_is_selected_and_empty_is_an_interrupted_burn)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    bench_poke("ssd1619a", "vcom", 0, 0x38);
    bench_poke("ssd1619a", "options", 0, 0x80);
    cr_assert(bench_expect(PROG_BURN_VERIFIED, VCOM(0x50, project, .accept = ACCEPT_ALL), "")->report->finishing);
    cr_assert_eq(bench_byte("spare_vcom", 0), 0x50);
}

Test(burn_guards, a_measurement_at_the_end_of_the_range_is_not_burned)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    const ProgBurnRequest request = {PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_SENSED};
    assert_refused_for("Sensing gave -3 V", request, ",vcom=-5");
    assert_refused_for("Sensing gave -0.2 V", request, ",vcom=-0.01");
}

static uint32_t sensings;
static uint8_t drifted;

/* The measurement that goes with the burn is the third. Its result is replaced before it is read. */
static bool drift(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    for (*done = 0; *done < count; ++*done) {
        const uint32_t command = steps[*done].kind == PROG_STEP_COMMAND ? steps[*done].value : 0;
        sensings += command == 0x28;
        if (command == 0x2D && sensings == 3) {
            sensings++;
            virtual_module_command(prog_virtual_module(bus), 0x2C);
            virtual_module_write(prog_virtual_module(bus), drifted);
        }
        size_t one = 0;
        if (!sound_run(bus, &steps[*done], 1, &one, error))
            return false;
    }
    return true;
}

static bool consent_to_3c(G_GNUC_UNUSED void *user, const ProgBurnReport *report)
{
    cr_assert_eq(report->vcom_code, 0x3C);
    return true;
}

static uint8_t burn_with_drift(uint8_t later)
{
    sensings = 0;
    drifted = later;
    bench_renew();
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    g_autoptr(ProgSession) session =
        prog_session_open(project->chip, &(ProgSessionConfig){.programmer = "virtual:vcom=-1.5"}, NULL);
    const ProgBurnRequest request = {PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_SENSED,
                                     .confirm = consent_to_3c};
    sound_run = session->bus->run;
    session->bus->run = drift;
    g_autoptr(ProgBurnReport) report = prog_burn_report_new();
    g_autoptr(GError) error = NULL;
    assert_ok(prog_burn(session, &request, report, &error), error);
    const uint8_t code = virtual_module_otp(prog_virtual_module(session->bus), "vcom", NULL)[0];
    cr_assert_eq(report->vcom_code, code);
    return code;
}

Test(burn_guards, a_second_measurement_counts_only_within_a_tenth_of_a_volt)
{
    cr_assert_eq(burn_with_drift(0x40), 0x40);
    cr_assert_eq(burn_with_drift(0x44), 0x3C);
}

Test(burn_guards, ids_take_more_bits_and_refuse_fewer)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    bench_set_id(project, "version", "0100");
    bench_expect(PROG_BURN_VERIFIED, IDS(project, .accept = ACCEPT_ALL), "");
    bench_expect(PROG_BURN_UNCHANGED, IDS(project, .accept = ACCEPT_ALL), "");
    bench_set_id(project, "version", "0200");
    assert_refused_for("version is 0100", IDS(project, .accept = ACCEPT_ALL), "");
    bench_set_id(project, "version", "0300");
    bench_expect(PROG_BURN_VERIFIED, IDS(project, .accept = ACCEPT_ALL), "");
    cr_assert_eq(bench_byte("options", 5), 0x03);
}

Test(burn_guards, the_uc8253_goes_from_bank_0_to_bank_1_and_stops)
{
    g_autoptr(LutProject) first = bench_sample("uc8253-kw", "full"), second = bench_sample("uc8253-kw", "greys");
    bench_poke("uc8253", "image", 0x1FE5, 0x12);
    bench_set_id(second, "version", "FFFFFF");
    assert_refused_for("has none yet", IDS(second), "");
    assert_needs(bench_expect(PROG_BURN_VERIFIED, WS(first), ""), "");
    assert_needs(bench_expect(PROG_BURN_REFUSED, WS(second), ""), "spare,inferred");
    bench_expect(PROG_BURN_FAILED, WS(second, .accept = ACCEPT_ALL), ",fault=stuck-bit");
    cr_assert_eq(bench_byte("image", 0), 0xA5, "bank 0 was retired before bank 1 was right");
    cr_assert(bench_expect(PROG_BURN_VERIFIED, WS(second, .accept = ACCEPT_ALL), "")->report->finishing);
    cr_assert_eq(bench_byte("image", 0), 0x00);
    bench_expect(PROG_BURN_UNCHANGED, WS(second), "");
    assert_refused_for("no spare is left", WS(first, .accept = ACCEPT_ALL), "");

    bench_set_id(second, "version", "010203");
    bench_expect(PROG_BURN_VERIFIED, IDS(second), "");
    cr_assert_eq(bench_byte("image", 0x1017), 0x01);
    cr_assert_eq(bench_byte("image", 0x0017), 0xFF);
    cr_assert_eq(bench_byte("image", 0x1FE5), 0x12);
}

Test(burn_guards, a_dump_whose_live_bank_is_1_goes_to_bank_0_of_a_blank_module)
{
    g_autoptr(LutProject) first = bench_sample("uc8253", "full"), second = bench_sample("uc8253", "three-colour");
    bench_poke("uc8253", "image", 0x1FE5, 0x12);
    bench_expect(PROG_BURN_VERIFIED, WS(first), "");
    bench_expect(PROG_BURN_VERIFIED, WS(second, .accept = ACCEPT_ALL), "");
    g_autoptr(GBytes) dump = bench_area("image");
    g_autoptr(LutProject) copy = lut_image_decode(first->chip, g_bytes_get_data(dump, NULL));
    bench_renew();
    bench_expect(PROG_BURN_VERIFIED, WS(copy, .accept = LUT_KEYS("dc-balance")), "");
    assert_holds("image", second);
}

Test(burn_guards, bytes_that_would_land_on_the_vendors_area_refuse)
{
    g_autoptr(LutProject) first = bench_sample("uc8253", "full"), second = bench_sample("uc8253", "three-colour");
    second->underlay = memset(g_malloc(0x2000), 0xFF, 0x2000);
    second->underlay[0xFE0] = 0x00;
    bench_expect(PROG_BURN_VERIFIED, WS(first), "");
    assert_refused_for("vendor's area", WS(second, .accept = ACCEPT_ALL), "");
}

Test(burn_guards, another_chip_is_refused_before_it_is_read)
{
    g_autoptr(LutProject) project = bench_sample("ssd1680", "full");
    bench_poke("ssd1619a", "vcom", 0, 0x00);
    const BenchRun *run = bench_expect(PROG_BURN_REFUSED, WS(project), "");
    assert_needs(run, "inferred,identity");
    cr_assert_null(strstr(run->trace, "C 31,"));
}

static uint32_t count_steps(const char *plan)
{
    uint32_t steps = 0;
    for (const char *line = plan; *line; line = strchr(line, '\n') + 1)
        steps += *line != '#' || g_str_has_prefix(line, "# read ");
    return steps;
}

Test(burn_guards, staged_data_that_does_not_read_back_is_not_burned)
{
    g_autoptr(LutProject) project = bench_sample("ssd1619a", "full");
    const ProgBurnRequest request = {.kind = PROG_BURN_WAVEFORMS, project};
    g_autoptr(BenchRun) whole = bench_burn(request, "");
    g_autofree char *to_the_read = g_strdup(whole->report->plan);
    strstr(to_the_read, "C 27\n")[strlen("C 27\n")] = '\0';
    g_autofree char *fault = g_strdup_printf(",fault=absent,fault-at=%u", whole->consent + count_steps(to_the_read));
    bench_renew();
    const BenchRun *run = bench_expect(PROG_BURN_UNTOUCHED, request, fault);
    assert_contains(run->error->message, "staged image");
    cr_assert_null(strstr(run->trace, "C 30,"));
}

Test(burn_guards, a_bridge_without_vpp_refuses_along_with_the_other_reasons_and_still_plans)
{
    g_autoptr(LutProject) project = bench_sample("ssd1680", "full");
    g_autoptr(GError) error = NULL;
    g_autoptr(ProgBurnReport) report = prog_burn_report_new();
    g_autoptr(ProgSession) session =
        prog_session_open(project->chip, &(ProgSessionConfig){.programmer = "virtual"}, NULL);
    session->bus->vpp = PROG_VPP_NONE;
    cr_assert_not(prog_burn(session, &WS(project, .dry_run = true), report, &error));
    cr_assert_eq(error->code, PROG_ERROR_REFUSED);
    for (const char *const *part = LUT_KEYS("7.5 V", "vpp=pin", "vpp=manual", "needs inferred"); *part; part++)
        assert_contains(error->message, *part);
    assert_contains(report->plan, "C 30\n");
}
