/* VPP by hand, and signals at each question, on the virtual module. */
#include "dialogue.h"

#include <signal.h>

#define BY_HAND "p.lut.json --accept inferred --trace trace -p virtual:file=module.json,vpp=manual"
#define BURN_VCOM "epdlut program vcom --sense --yes " BY_HAND
#define WARNING "VPP may still be on. Disconnect VPP"

TestSuite(vpp, .init = test_enter_scratch, .timeout = 300);

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};

static void begin(const char *chip)
{
    test_expect(0, "rm -rf p.lut.json module.json state; epdlut new --chip %s -o p.lut.json", chip);
}

/* The questions and the burn commands, in the order of the trace. */
static const char *moments(void)
{
    return test_expect(0, "grep -oE '^(# (Connect|Disconnect)|C (28|2A|30|36|A1))' trace | cut -c3- | tr '\\n' ' '");
}

Test(vpp, the_questions_come_at_the_moments_of_the_datasheets_and_name_the_chips_voltage)
{
    begin("ssd1619a");
    assert_contains(test_expect(0, "yes '' | epdlut program ws --yes " BY_HAND),
                    "Connect VPP now: 7.5 V (7.25 to 7.75 V)");
    cr_assert_str_eq(moments(), "Disconnect Connect 30 Disconnect ");
    test_expect(0, "yes '' | " BURN_VCOM);
    cr_assert_str_eq(moments(), "Disconnect 28 28 Connect 36 Disconnect 28 Connect 2A Disconnect ");

    begin("uc8253");
    assert_contains(test_expect(0, "yes '' | epdlut program ws --yes " BY_HAND), "Connect VPP now: 8.25 V");
    cr_assert_str_eq(moments(), "Disconnect Connect A1 Disconnect ");
}

Test(vpp, a_dry_run_and_a_probe_ask_nothing)
{
    begin("ssd1619a");
    test_expect(0, "epdlut program ws --dry-run " BY_HAND);
    cr_assert_str_eq(moments(), "");
    test_expect(0, "epdlut probe --chip ssd1619a -p virtual:vpp=manual");
}

Test(vpp, the_end_of_input_stops_the_burn_at_any_question_in_spite_of_yes)
{
    for (int answers = 0; answers < 5; answers++) {
        begin("ssd1619a");
        assert_contains(test_expect(answers < 2 ? 3 : 5, "yes '' | head -n %d | " BURN_VCOM, answers), WARNING);
        test_expect(0, "yes '' | " BURN_VCOM);
    }
}

Test(vpp, a_signal_stops_the_burn_at_any_question)
{
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        for (int answers = 0; answers < 5; answers++) {
            begin("ssd1619a");
            g_autoptr(Dialogue) burn = dialogue_start("exec " BURN_VCOM);
            for (int answer = 0; answer < answers; answer++)
                dialogue_answer(burn, "press Enter");
            dialogue_await(burn, answers % 2 ? "Connect VPP" : "Disconnect VPP");
            kill(burn->pid, signals[i]);
            cr_assert_eq(dialogue_finish(burn), answers < 2 ? 3 : 5, "%s", burn->said->str);
            assert_contains(burn->said->str, WARNING);
        }
    }
}

Test(vpp, two_signals_at_the_burn_prompt_leave_the_module_untouched)
{
    begin("ssd1619a");
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        g_autoptr(Dialogue) burn = dialogue_start("exec epdlut program ws p.lut.json -p virtual --trace trace");
        dialogue_await(burn, "Type BURN");
        kill(burn->pid, signals[i]);
        kill(burn->pid, SIGTERM);
        cr_assert_eq(dialogue_finish(burn), 3, "%s", burn->said->str);
        assert_contains(burn->said->str, "untouched");
        cr_assert_str_eq(test_expect(0, "grep '^VPP' trace | uniq; tail -n 2 trace"), "VPP off\nVPP off\nVCI off\n");
    }
}

Test(vpp, a_dead_link_still_has_the_user_disconnect_vpp)
{
    begin("ssd1619a");
    test_expect(0, "yes '' | epdlut program ws --yes " BY_HAND "; rm module.json");
    const char *said = test_expect(5, "step=$(grep -v '^#' trace | grep -n '^C 30' | cut -d: -f1); "
                                      "yes '' | epdlut program ws --yes " BY_HAND ",unplug=$step");
    assert_contains(said, "Disconnect VPP from the module now. Then press Enter.");
    cr_assert_null(strstr(said, WARNING));
}

Test(vpp, closed_streams_neither_stop_a_burn_nor_leak_into_its_trace)
{
    begin("ssd1619a");
    test_expect(3, BURN_VCOM " <&-");
    assert_contains(test_expect(0, "yes '' | " BURN_VCOM " 2>&-"), "Burned and verified");
    test_expect(1, "grep '^epdlut:' trace");
}
