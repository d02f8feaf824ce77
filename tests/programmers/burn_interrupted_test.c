/* The link is cut at each step from consent to the end of the last burn sequence, and the same request is run again. */
#include "burn_bench.h"

TestSuite(burn_interrupted, .init = test_enter_scratch);

static void restore(const char *module)
{
    bench_renew();
    test_write_text("module.json", module);
}

static bool sent_a_burn_command(const char *trace_text)
{
    return strstr(trace_text, "# burning with") != NULL;
}

static void cut_once(ProgBurnRequest request, const char *options, uint32_t step, const char *before)
{
    g_autofree char *cut = g_strdup_printf("%s,unplug=%u", options, step);
    g_autoptr(BenchRun) run = bench_burn(request, cut);
    g_autofree char *trace = test_read_text("trace.txt"), *module = test_read_text("module.json"), *log = bench_log();
    const bool sent = sent_a_burn_command(trace);
    cr_assert(g_error_matches(run->error, PROG_ERROR, sent ? PROG_ERROR_BURN : PROG_ERROR_LINK), "step %u", step);
    cr_assert(sent || g_str_equal(module, before), "step %u changed the module", step);
    assert_contains(log, sent ? "\"result\":\"failed\"" : "\"result\":\"untouched\"");
    assert_contains(run->error->message, sent ? "same command again" : "untouched");
    if (run->vpp_left_on)
        assert_contains(run->error->message, "VPP may still be on");
}

static uint32_t count_steps(const char *plan)
{
    uint32_t steps = 0;
    for (const char *line = plan; *line; line = strchr(line, '\n') + 1)
        steps += *line != '#' || g_str_has_prefix(line, "# read ");
    return steps;
}

/* Starts from the module in the scratch folder, and leaves it burned. */
static void cut_everywhere(ProgBurnRequest request, const char *options)
{
    request.accept = ACCEPT_ALL;
    request.dry_run = true;
    bench_expect(PROG_BURN_PLANNED, request, options);
    request.dry_run = false;
    g_autofree char *before = test_read_text("module.json");
    g_autoptr(BenchRun) whole = bench_burn(request, options);
    assert_ok(!whole->error, whole->error);
    g_autofree char *after = test_read_text("module.json");
    cr_assert_str_neq(before, after);

    const uint32_t last = MIN(whole->consent + count_steps(whole->report->plan) + 1, whole->steps);
    for (uint32_t step = whole->consent + 1; step <= last; step++) {
        restore(before);
        cut_once(request, options, step, before);
        g_autoptr(BenchRun) again = bench_burn(request, options);
        assert_ok(!again->error, again->error);
        g_autofree char *finished = test_read_text("module.json");
        cr_assert(g_str_equal(finished, after), "after a cut at step %u, the second run left another module", step);
    }
}

static void cut_every_kind(const char *chip, const char *sample, const char *version, const char *options)
{
    g_autoptr(LutProject) project = bench_sample(chip, sample);
    bench_set_id(project, "version", version);
    cut_everywhere((ProgBurnRequest){.kind = PROG_BURN_WAVEFORMS, project}, options);
    cut_everywhere((ProgBurnRequest){PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_SENSED}, options);
    cut_everywhere((ProgBurnRequest){PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_GIVEN, .vcom_code = 0x74},
                   options);
    cut_everywhere((ProgBurnRequest){.kind = PROG_BURN_IDS, project}, options);
}

Test(burn_interrupted, every_ssd1607_burn_on_the_8080_bus_is_finished)
{
    cut_every_kind("ssd1607", "temperatures", "05", ",bus=8080");
    g_autoptr(LutProject) project = bench_sample("ssd1607", "temperatures");
    cut_everywhere((ProgBurnRequest){PROG_BURN_WAVEFORMS, project, .again = true}, ",bus=8080");
}

Test(burn_interrupted, both_ssd1607_copies_are_finished_over_spi)
{
    g_autoptr(LutProject) first = bench_sample("ssd1607", "full"), second = bench_sample("ssd1607", "greys");
    cut_everywhere((ProgBurnRequest){PROG_BURN_WAVEFORMS, first, .has_selection = true}, "");
    cut_everywhere((ProgBurnRequest){PROG_BURN_WAVEFORMS, second, .has_selection = true, .selection = 0x10}, "");
}

Test(burn_interrupted, every_ssd1619a_burn_is_finished)
{
    cut_every_kind("ssd1619a", "full", "0102", "");
}

Test(burn_interrupted, staged_data_that_does_not_read_back_is_not_burned)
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

Test(burn_interrupted, every_ssd1680_burn_is_finished)
{
    cut_every_kind("ssd1680", "partial", "01020304", "");
}

Test(burn_interrupted, both_uc8253_banks_and_its_ids_are_finished)
{
    g_autoptr(LutProject) first = bench_sample("uc8253", "full"), second = bench_sample("uc8253", "three-colour");
    cut_everywhere((ProgBurnRequest){.kind = PROG_BURN_WAVEFORMS, first}, "");
    cut_everywhere((ProgBurnRequest){.kind = PROG_BURN_WAVEFORMS, second}, "");
    bench_set_id(second, "chip_id", "123456");
    cut_everywhere((ProgBurnRequest){.kind = PROG_BURN_IDS, second}, "");
}
