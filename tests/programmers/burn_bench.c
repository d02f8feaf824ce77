#include "burn_bench.h"

#include "project/templates.h"
#include "virtual/bridge.h"

#include <glib/gstdio.h>

#define MODULE "module.json"

void bench_run_free(BenchRun *run)
{
    if (!run)
        return;
    prog_burn_report_free(run->report);
    g_clear_error(&run->error);
    g_free(run->trace);
    g_free(run);
}

LutProject *bench_sample(const char *chip, const char *name)
{
    g_autoptr(GError) error = NULL;
    LutProject *project = lut_template_open(test_chip(chip), name, &error);
    assert_ok(project, error);
    return project;
}

void bench_set_id(LutProject *project, const char *key, const char *hex)
{
    GBytes **item = &project->panel.items[lut_chip_item(project->chip, key) - project->chip->otp.items];
    g_bytes_unref(*item);
    *item = lut_hex_parse(hex);
}

static bool consent(void *session, const ProgBurnReport *report)
{
    cr_assert_not(((ProgSession *)session)->vpp_on);
    cr_assert_not_null(report->plan);
    cr_assert_not(((ProgSession *)session)->vci_on);
    return true;
}

static void read_trace(BenchRun *run)
{
    g_autofree char *text = test_read_text("trace.txt");
    GString *trace = g_string_new(NULL);
    size_t burn = SIZE_MAX;
    for (char *rest = NULL, *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (g_str_equal(line, "# inspected again")) {
            burn = trace->len;
            run->consent = run->steps;
        }
        run->steps += line[0] != '#';
        if (line[0] != '#' && !g_str_has_prefix(line, "DELAY"))
            g_string_append_printf(trace, "%s, ", g_str_has_prefix(line, "R ") ? "R" : line);
    }
    burn = MIN(burn, trace->len);
    run->trace = g_string_free(trace, false);
    run->burn = run->trace + burn;
}

BenchRun *bench_burn(ProgBurnRequest request, const char *options)
{
    BenchRun *run = g_new0(BenchRun, 1);
    g_autofree char *programmer = g_strconcat("virtual:file=" MODULE, options, NULL);
    const ProgSessionConfig config = {.programmer = programmer, .trace = "trace.txt"};
    ProgSession *session = prog_session_open(request.project->chip, &config, &run->error);
    assert_ok(session, run->error);
    if (!request.confirm) {
        request.confirm = consent;
        request.user = session;
    }
    run->report = prog_burn_report_new();
    const bool ok = prog_burn(session, &request, run->report, &run->error);
    cr_assert_eq(ok, run->error == NULL);
    const VirtualModule *module = prog_virtual_module(session->bus);
    cr_assert_null(virtual_module_violation(module), "%s", virtual_module_violation(module));
    run->vpp_left_on = virtual_module_vpp_is_on(module);
    prog_session_close(session);
    read_trace(run);
    return run;
}

const BenchRun *bench_expect(ProgBurnResult result, ProgBurnRequest request, const char *options)
{
    static BenchRun *run;
    bench_run_free(run);
    run = bench_burn(request, options);
    cr_assert_eq(run->report->result, result, "%s instead of %s: %s", prog_burn_result_names[run->report->result],
                 prog_burn_result_names[result], run->error ? run->error->message : "no error");
    cr_assert_not(run->vpp_left_on);
    if (result == PROG_BURN_REFUSED || result == PROG_BURN_UNCHANGED || result == PROG_BURN_PLANNED)
        cr_assert_null(strstr(run->trace, "VPP on"));
    return run;
}

static VirtualModule *open_module(const char *chip)
{
    g_autoptr(GError) error = NULL;
    VirtualModule *module = virtual_module_open(&(VirtualConfig){.chip = chip, .path = MODULE}, &error);
    assert_ok(module, error);
    return module;
}

GBytes *bench_area(const char *area)
{
    g_autoptr(VirtualModule) module = open_module(NULL);
    size_t length = 0;
    const uint8_t *cells = virtual_module_otp(module, area, &length);
    cr_assert_not_null(cells, "no area %s", area);
    return g_bytes_new(cells, length);
}

uint8_t bench_byte(const char *area, size_t offset)
{
    g_autoptr(GBytes) cells = bench_area(area);
    return ((const uint8_t *)g_bytes_get_data(cells, NULL))[offset];
}

void bench_poke(const char *chip, const char *area, size_t offset, uint8_t value)
{
    g_autoptr(VirtualModule) module = open_module(chip);
    virtual_module_otp(module, area, NULL)[offset] = value;
    cr_assert(virtual_module_save(module, NULL));
}

static char *log_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "epdlut", "burns.jsonl", NULL);
}

void bench_renew(void)
{
    g_autofree char *log = log_path();
    g_remove(MODULE);
    g_remove(log);
}

char *bench_log(void)
{
    g_autofree char *path = log_path();
    return g_file_test(path, G_FILE_TEST_EXISTS) ? test_read_text(path) : g_strdup("");
}
