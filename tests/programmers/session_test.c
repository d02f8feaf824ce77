#include "bus/options.h"
#include "sequences/family.h"
#include "support/support.h"
#include "virtual/bridge.h"

TestSuite(session, .init = test_enter_scratch);

static atomic_bool cancel;

static ProgSession *open_session(const char *programmer)
{
    g_autoptr(GError) error = NULL;
    const ProgSessionConfig config = {.programmer = programmer, .trace = "trace", .cancel = &cancel};
    ProgSession *session = prog_session_open(test_chip("ssd1680"), &config, &error);
    assert_ok(session != NULL, error);
    return session;
}

/* The trace without its comments, on one line. */
static char *traced_steps(void)
{
    g_autofree char *text = test_read_text("trace");
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    GString *steps = g_string_new(NULL);
    for (char **line = lines; *line != NULL; line++)
        if (**line != '#' && **line != '\0')
            g_string_append_printf(steps, "%s;", *line);
    return g_string_free(steps, false);
}

/* After the session's own VPP off, which is step 1, VPP on is step 7 and the burn command step 12. */
static ProgPlan *plan_vcom_burn(void)
{
    ProgPlan *plan = prog_plan_new();
    prog_plan_power_up(plan);
    prog_plan_vpp(plan, true);
    PROG_PLAN_SEND(plan, 0x22, 0x80);
    prog_plan_command(plan, 0x20);
    prog_plan_wait(plan, 100);
    prog_plan_burn(plan, 0x2A, 1000);
    prog_plan_command(plan, 0x7F);
    return plan;
}

Test(session, a_plan_prints_a_step_a_line_and_keeps_users_text_on_its_line)
{
    uint8_t answer[2];
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "name %s", "x\nVPP on");
    prog_plan_power_up(plan);
    PROG_PLAN_SEND(plan, 0x22, 0x80, 0x00);
    prog_plan_read(plan, 0x2D, answer, sizeof answer);
    prog_plan_vpp(plan, false);
    g_autofree char *text = prog_plan_format(plan);
    cr_assert_str_eq(text, "# name x\\x0AVPP on\nVCI on\nDELAY 10\nRESET\nDELAY 10\nWAIT\nC 22\nD 80 00\nC 2D\n"
                           "# read 2 bytes\nVPP off\n");
}

Test(session, the_trace_holds_what_ran_before_the_session_ends_and_vpp_off_comes_first_and_last)
{
    uint8_t status = 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_power_up(plan);
    prog_plan_read(plan, 0x2F, &status, 1);
    ProgSession *session = open_session("virtual");
    assert_ok(prog_session_run(session, plan, NULL, &error), error);
    cr_assert_eq(status, 0x01);
    g_autofree char *before = traced_steps();
    cr_assert_str_eq(before, "VPP off;VCI on;DELAY 10;RESET;DELAY 10;WAIT;C 2F;R 01;");
    prog_session_close(session);
    g_autofree char *after = traced_steps();
    cr_assert_str_eq(after + strlen(before), "VPP off;VCI off;");
}

Test(session, a_lost_link_is_a_burn_error_from_the_burn_command_on)
{
    g_autoptr(ProgPlan) plan = plan_vcom_burn();
    for (uint32_t step = 2; step <= 14; step++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *programmer = g_strdup_printf("virtual:unplug=%u", step);
        g_autoptr(ProgSession) session = open_session(programmer);
        cr_assert_not(prog_session_run(session, plan, NULL, &error));
        cr_assert_eq(error->code, step >= 12 ? PROG_ERROR_BURN : PROG_ERROR_LINK, "step %u", step);
        cr_assert_eq(session->burn_sent, step >= 12);
        if (virtual_module_vpp_is_on(prog_virtual_module(session->bus)))
            assert_contains(error->message, "VPP may still be on");
    }
}

Test(session, a_wait_that_times_out_leaves_vpp_off)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ProgPlan) plan = plan_vcom_burn();
    g_autoptr(ProgSession) session = open_session("virtual:fault=busy-stuck,fault-at=12");
    cr_assert_not(prog_session_run(session, plan, NULL, &error));
    cr_assert_eq(error->code, PROG_ERROR_BURN);
    assert_contains(error->message, "BUSY stayed high for 1 s");
    cr_assert_not(virtual_module_vpp_is_on(prog_virtual_module(session->bus)));
    g_autofree char *steps = traced_steps();
    cr_assert(g_str_has_suffix(steps, "C 2A;VPP off;DELAY 100;VCI off;"), "%s", steps);
}

Test(session, a_violation_fails_its_step_and_the_supplies_still_go_off)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_power_up(plan);
    prog_plan_vpp(plan, true);
    prog_plan_command(plan, 0xEE);
    g_autoptr(ProgSession) session = open_session("virtual");
    cr_assert_not(prog_session_run(session, plan, NULL, &error));
    assert_contains(error->message, "command EEh is unknown");
    g_autofree char *steps = traced_steps();
    cr_assert(g_str_has_suffix(steps, "VPP on;VPP off;DELAY 100;VCI off;"), "%s", steps);
}

static bool (*virtual_run)(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error);
static uint32_t cancel_at_command;

static bool run_and_cancel(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    for (size_t i = 0; i < count; i++)
        if (steps[i].kind == PROG_STEP_COMMAND && steps[i].value == cancel_at_command)
            atomic_store(&cancel, true);
    return virtual_run(bus, steps, count, done, error);
}

static void expect_cancellation(uint32_t command, ProgError code, const char *ending)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ProgPlan) plan = plan_vcom_burn();
    g_autoptr(ProgSession) session = open_session("virtual");
    cancel_at_command = command;
    virtual_run = session->bus->run;
    session->bus->run = run_and_cancel;
    cr_assert_not(prog_session_run(session, plan, NULL, &error));
    cr_assert_eq(error->code, (int)code);
    cr_assert_null(virtual_module_violation(prog_virtual_module(session->bus)));
    g_autofree char *steps = traced_steps();
    cr_assert(g_str_has_suffix(steps, ending), "%s", steps);
}

Test(session, cancelling_just_before_a_burn_command_keeps_it_from_being_sent)
{
    expect_cancellation(0x20, PROG_ERROR_REFUSED, "C 20;WAIT;VPP off;DELAY 100;VCI off;");
}

Test(session, cancelling_during_a_burn_command_waits_for_its_end)
{
    expect_cancellation(0x2A, PROG_ERROR_BURN, "C 2A;WAIT;VPP off;DELAY 100;VCI off;");
}

Test(session, a_trace_that_cannot_be_written_stops_the_session_from_opening)
{
    g_autoptr(GError) error = NULL;
    const ProgSessionConfig config = {.programmer = "virtual", .trace = "/dev/full"};
    cr_assert_null(prog_session_open(test_chip("ssd1680"), &config, &error));
    cr_assert(g_error_matches(error, LUT_ERROR, LUT_ERROR_IO));
    assert_contains(error->message, "/dev/full");
}

Test(session, bad_programmer_text_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"virtul", "Did you mean \"virtual\""}, {"virtual:fiel=x", "Did you mean \"file\""},
        {"virtual:file", "file needs a value"}, {"virtual:bus=spi,bus=8080", "bus is given twice"},
        {"virtual:bus=i2c", "spi or 8080"},     {"virtual:unplug=-1", "whole number"},
        {"virtual:vcom=1.5", "vcom=1.5"},       {"virtual:fault=fire", "stuck-bit"},
        {"virtual:fault-at=3", "needs fault="}, {"virtual:crc=nothing", "crc=nothing"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(
            prog_session_open(test_chip("ssd1680"), &(ProgSessionConfig){.programmer = cases[i][0]}, &error));
        cr_assert(g_error_matches(error, PROG_ERROR, PROG_ERROR_USAGE), "%s", cases[i][0]);
        assert_contains(error->message, cases[i][1]);
    }
}
