#include "sequences/identify.h"

#include "base/text.h"
#include "sequences/solomon.h"

bool prog_fail_silent(const ProgSession *session, const char *what, uint8_t answer, GError **error)
{
    return prog_session_fail(session, error, PROG_ERROR_LINK,
                             "no module answers: %s reads %02Xh. Check that the module is connected and has power, and "
                             "that the bridge can read its data line.",
                             what, answer);
}

static const LutAction *find_action(const LutRoutine *routine, LutActionKind kind)
{
    for (uint32_t i = 0; i < routine->count; i++)
        if (routine->actions[i].kind == kind)
            return &routine->actions[i];
    return NULL;
}

static void plan_question(ProgPlan *plan, ProgAnswers *answers, uint32_t step)
{
    const LutAction *action = &answers->routine->actions[step];
    if (action->kind == LUT_ACTION_READ)
        prog_plan_read(plan, action->command, answers->bytes[step], action->length);
}

void prog_plan_questions(ProgPlan *plan, const LutChip *chip, ProgAnswers *answers)
{
    *answers = (ProgAnswers){.routine = &chip->link.routines[LUT_ROUTINE_IDENTIFY]};
    for (uint32_t i = 0; i < answers->routine->count; i++)
        plan_question(plan, answers, i);
}

static bool are_all(const ProgAnswers *answers, uint8_t value)
{
    const LutRoutine *routine = answers->routine;
    for (uint32_t i = 0; i < routine->count; i++)
        if (routine->actions[i].kind == LUT_ACTION_READ &&
            !lut_bytes_all(answers->bytes[i], routine->actions[i].length, value))
            return false;
    return true;
}

bool prog_answers_check(const ProgSession *session, const ProgAnswers *answers, GError **error)
{
    const LutAction *first = find_action(answers->routine, LUT_ACTION_READ);
    if (first == NULL || (!are_all(answers, 0x00) && !are_all(answers, 0xFF)))
        return true;
    g_autofree char *what = g_strconcat("the ", first->expects.label, NULL);
    return prog_fail_silent(session, what, are_all(answers, 0x00) ? 0x00 : 0xFF, error);
}

uint32_t prog_answers_take_version(const LutChip *chip, const ProgAnswers *answers, uint8_t *version)
{
    const LutItem *item = lut_chip_item(chip, "version");
    for (uint32_t i = 0; item != NULL && i < answers->routine->count; i++) {
        const LutAction *action = &answers->routine->actions[i];
        if (action->kind != LUT_ACTION_READ || action->expects.version < 0)
            continue;
        const uint32_t start = (uint32_t)action->expects.version;
        const uint32_t length = MIN(MIN(item->length, action->length - start), PROG_MAX_VERSION);
        memcpy(version, answers->bytes[i] + start, length);
        return length;
    }
    return 0;
}

/* Past its end an answer is whatever the line rests at, or its last byte again. */
static bool ends_in_time(const LutAction *action, const uint8_t *answer)
{
    const uint32_t end = action->expects.end;
    const uint8_t rest = answer[end];
    return end == 0 || (lut_bytes_all(answer + end, action->length - end, rest) &&
                        (rest == 0x00 || rest == 0xFF || rest == answer[end - 1]));
}

static bool judge_answer(const LutAction *action, const uint8_t *answer, GString *detail)
{
    const LutExpectation *expects = &action->expects;
    const uint8_t found = answer[expects->byte] & expects->mask;
    const char *unit = expects->mask == UINT8_MAX ? "h" : "";
    g_string_append_printf(detail, "%s%s", detail->len > 0 ? ", " : "", expects->label);
    if (expects->mask != 0)
        g_string_append_printf(detail, " %02X%s", found, unit);
    if (found != expects->value)
        g_string_append_printf(detail, " instead of %02X%s", expects->value, unit);
    if (expects->end != 0)
        g_string_append_printf(detail, " of %s%u byte%s", ends_in_time(action, answer) ? "" : "more than ",
                               expects->end, expects->end == 1 ? "" : "s");
    return found == expects->value && ends_in_time(action, answer);
}

static bool judge_answers(const ProgAnswers *answers, GString *detail)
{
    bool fits = true;
    for (uint32_t i = 0; i < answers->routine->count; i++)
        if (answers->routine->actions[i].kind == LUT_ACTION_READ)
            fits &= judge_answer(&answers->routine->actions[i], answers->bytes[i], detail);
    return fits;
}

typedef struct {
    ProgAnswers answers;
    SsdRamTest ram;
    bool is_gentle;
} Inquiry;

/* Ends the plan with a routine, and runs it. */
static bool ask(ProgSession *session, ProgPlan *plan, LutRoutineId id, Inquiry *inquiry, GError **error)
{
    const ProgScene scene = prog_scene_of_chip(session->chip);
    const LutRoutine *routine = inquiry->answers.routine = &session->chip->link.routines[id];
    for (uint32_t i = 0; i < routine->count; i++) {
        const LutAction *action = &routine->actions[i];
        if (!inquiry->is_gentle || action->kind != LUT_ACTION_ROUTINE || action->value != LUT_ROUTINE_RESET)
            prog_plan_action(plan, &scene, action);
        if (action->kind == LUT_ACTION_RAM_TEST)
            ssd_plan_ram_test(plan, session->chip, &inquiry->ram);
        plan_question(plan, &inquiry->answers, i);
    }
    return prog_session_run(session, plan, NULL, error);
}

/* Whether a routine has questions, and they get the answers that it expects. */
static bool passes(ProgSession *session, LutRoutineId id, bool *result, GError **error)
{
    Inquiry inquiry = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    g_autoptr(GString) unused = g_string_new(NULL);
    *result = false;
    if (session->chip->link.routines[id].count == 0)
        return true;
    if (!ask(session, plan, id, &inquiry, error))
        return false;
    *result = judge_answers(&inquiry.answers, unused);
    return true;
}

static bool identify(ProgSession *session, bool is_gentle, ProgIdentity *identity, GError **error)
{
    Inquiry inquiry = {.is_gentle = is_gentle};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "identify");
    prog_plan_power_up(plan);
    if (!ask(session, plan, LUT_ROUTINE_IDENTIFY, &inquiry, error))
        return false;

    const LutRoutine *routine = inquiry.answers.routine;
    const bool tests_ram = find_action(routine, LUT_ACTION_RAM_TEST) != NULL;
    g_autoptr(GError) silence = NULL;
    bool is_there = tests_ram ? ssd_check_ram_answer(session, &inquiry.ram, &silence)
                              : prog_answers_check(session, &inquiry.answers, &silence);
    if (!is_there && !passes(session, LUT_ROUTINE_PRESENCE, &is_there, error))
        return false;
    if (!is_there && !is_gentle) {
        g_propagate_error(error, g_steal_pointer(&silence));
        return false;
    }

    g_autoptr(GString) detail = g_string_new(NULL);
    bool fits = judge_answers(&inquiry.answers, detail) && is_there;
    fits &= !tests_ram || ssd_judge_ram(session->chip, &inquiry.ram, detail);
    *identity = (ProgIdentity){.verdict = fits ? PROG_IDENTITY_MATCH : PROG_IDENTITY_MISMATCH, .is_silent = !is_there};
    g_strlcpy(identity->detail, detail->str, sizeof identity->detail);
    return !fits || find_action(routine, LUT_ACTION_LUT_TEST) == NULL || ssd_judge_lut(session, identity, error);
}

bool prog_identify(ProgSession *session, ProgIdentity *identity, GError **error)
{
    *identity = (ProgIdentity){.verdict = PROG_IDENTITY_UNKNOWN};
    if (prog_session_can_read(session))
        return identify(session, false, identity, error);

    const LutChip *chip = session->chip;
    g_snprintf(identity->detail, sizeof identity->detail,
               chip->link.routines[LUT_ROUTINE_IDENTIFY].count > 0
                   ? "the %s cannot be read over SPI, so only BUSY was tested; the 8080 bus (bus=8080) can read it"
                   : "the %s cannot be read, so only BUSY was tested",
               chip->name);
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_power_up(plan);
    return prog_session_run(session, plan, NULL, error);
}

bool prog_identify_thoroughly(ProgSession *session, ProgIdentity *identity, GError **error)
{
    bool is_stranger = false;
    if (!prog_identify(session, identity, error) ||
        (identity->verdict == PROG_IDENTITY_UNKNOWN && !passes(session, LUT_ROUTINE_STRANGER, &is_stranger, error)))
        return false;
    if (is_stranger) {
        identity->verdict = PROG_IDENTITY_MISMATCH;
        g_snprintf(identity->detail, sizeof identity->detail, "it answers a read, which the %s cannot",
                   session->chip->name);
    }
    return true;
}

bool prog_identify_gently(ProgSession *session, ProgIdentity *identity, GError **error)
{
    return identify(session, true, identity, error);
}

bool prog_identity_is_weak(const LutChip *chip)
{
    const LutAction *first = find_action(&chip->link.routines[LUT_ROUTINE_IDENTIFY], LUT_ACTION_READ);
    return first != NULL && first->expects.mask == first->expects.value;
}

bool prog_test_busy(ProgSession *session, GError **error)
{
    const ProgScene scene = prog_scene_of_chip(session->chip);
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "test BUSY");
    prog_plan_routine(plan, &scene, LUT_ROUTINE_BUSY_TEST);
    return prog_session_run(session, plan, NULL, error);
}
