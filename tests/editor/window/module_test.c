/* Burning the virtual module from the window, judged by the command line on the module's file. */
#include "desktop.h"
#include "table.h"

#include <signal.h>

#define VERIFY "epdlut verify --against " PROJECT " -p virtual:file=state/epdlut/virtual/%s.json"

static void start(const char *chip)
{
    test_expect(0, "epdlut new --chip %s -o " PROJECT, chip);
    desktop_start(PROJECT);
}

static void open_plan(void)
{
    desktop_click(desktop_find("name header-program"));
    desktop_find("name burn-word");
}

static void type_word(const char *word)
{
    desktop_click(desktop_find("name burn-word"));
    desktop_press("ctrl+a");
    desktop_type(word);
}

static void burn(void)
{
    desktop_click(desktop_find("name burn-start"));
    desktop_find("name burn-close");
    desktop_find("text verified");
    desktop_click(desktop_find("name burn-close"));
    desktop_await_gone("dialog");
}

DesktopTest(module, a_burn_needs_the_typed_word_and_then_verifies)
{
    start("ssd1619a");
    open_plan();
    type_word("burn");
    desktop_press("Return");
    cr_assert_str_eq(desktop_ask("name burn-start"), "no");
    test_expect(0, "test ! -e state/epdlut/burns.jsonl");

    type_word("BURN");
    burn();
    test_expect(0, VERIFY, "ssd1619a");
    assert_contains(test_expect(0, "cat state/epdlut/burns.jsonl"), "ssd1619a");
}

DesktopTest(module, a_burn_holds_the_edits_on_screen_and_needs_each_warning_accepted)
{
    start("ssd1680");
    desktop_press("plus plus plus");
    open_plan();
    type_word("BURN");
    desktop_click(desktop_find("name burn-accept-dc-balance"));
    cr_assert_str_eq(desktop_ask("name burn-start"), "no");
    desktop_click(desktop_find("name burn-accept-inferred"));
    burn();

    test_expect(1, VERIFY, "ssd1680");
    desktop_save();
    test_expect(0, VERIFY, "ssd1680");
}

static void answer(const char *button)
{
    desktop_click(desktop_find("text %s", button));
}

static void burn_up_to_the_question_to_connect(void)
{
    start("ssd1619a");
    desktop_click(desktop_find("text Module"));
    desktop_click(desktop_find("name module-options"));
    desktop_type("vpp=manual");
    open_plan();
    type_word("BURN");
    desktop_click(desktop_find("name burn-start"));
    answer("VPP Is Disconnected");
    desktop_find("text Connect VPP now: 7.5 V");
}

DesktopTest(module, vpp_by_hand_is_asked_for_and_the_question_to_disconnect_stays_until_it_is_answered)
{
    burn_up_to_the_question_to_connect();
    answer("VPP Is Connected");
    desktop_find("text VPP Is Disconnected");
    desktop_press("Escape");
    answer("VPP Is Disconnected");
    desktop_find("text verified");
    test_expect(0, VERIFY, "ssd1619a");
}

/* The burn writes this record itself, after it has switched the power off. */
#define ENDED_IN_ORDER "tail -1 state/epdlut/burns.jsonl | grep untouched"

DesktopTest(module, a_burn_is_not_frozen_by_sigtstp_and_is_ended_in_order_by_sigquit)
{
    burn_up_to_the_question_to_connect();
    desktop_signal(SIGTSTP);
    desktop_find("text Connect VPP now");
    desktop_signal(SIGQUIT);
    desktop_await_exit();
    test_expect(0, ENDED_IN_ORDER);
}

DesktopTest(module, a_burn_is_ended_in_order_when_the_display_goes)
{
    burn_up_to_the_question_to_connect();
    desktop_take_display_away();
    test_expect(0, ENDED_IN_ORDER);
}

DesktopTest(module, a_chip_without_a_burn_says_why_and_offers_no_override)
{
    start("ssd1683");
    desktop_click(desktop_find("name header-program"));
    desktop_find("text gives no burn sequence");
    cr_assert_str_eq(desktop_ask("name burn-assume-blank"), "no");
}
