/* The editor's work on a module, without a display. */
#include "image/image.h"
#include "module/burn_job.h"
#include "module/jobs.h"
#include "module/programmer.h"
#include "module/wording.h"
#include "project/templates.h"
#include "support/support.h"

static const char *const chips[] = {"ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw"};

static EdWorker *worker;
static GString *said;
static enum {
    AGREE,
    DECLINE,
    CANCEL
} reply;
static uint32_t questions;

/* Of the last job. */
static struct {
    GError *error;
    LutProject *read;
    const LutChoice *sensed;
    ProgBurnReport *report;
    char *outcome;
    EdTone tone;
} last;

static void on_message(G_GNUC_UNUSED EdWorker *source, G_GNUC_UNUSED guint tone, const char *text)
{
    g_string_append_printf(said, "%s\n", text);
}

static void on_question(G_GNUC_UNUSED EdWorker *source, const EdQuestion *question)
{
    questions++;
    g_string_append(said, question->body);
    if (reply == CANCEL)
        ed_worker_cancel(worker);
    else
        ed_worker_answer(worker, reply == AGREE);
}

static void on_finished(G_GNUC_UNUSED EdWorker *source, EdJob *job)
{
    g_clear_error(&last.error);
    g_clear_pointer(&last.read, lut_project_free);
    last.error = job->error != NULL ? g_error_copy(job->error) : NULL;
    last.read = ed_job_take_project(job);
    last.sensed = ed_job_get_sensed_vcom(job);
    if (job->title != NULL && !job->burns)
        return;
    g_free(last.outcome);
    prog_burn_report_free(last.report);
    last.outcome = ed_burn_job_describe((EdBurnJob *)job, &last.tone);
    last.report = g_steal_pointer(&((EdBurnJob *)job)->report);
}

static void set_up(void)
{
    test_enter_scratch();
    said = g_string_new(NULL);
    worker = ed_worker_new();
    g_signal_connect(worker, "message", G_CALLBACK(on_message), NULL);
    g_signal_connect(worker, "question", G_CALLBACK(on_question), NULL);
    g_signal_connect(worker, "finished", G_CALLBACK(on_finished), NULL);
}

TestSuite(module, .init = set_up);

static void deliver_signals(void)
{
    while (ed_worker_is_busy(worker) || g_main_context_pending(NULL))
        g_main_context_iteration(NULL, true);
}

static bool run(EdJob *job)
{
    g_string_truncate(said, 0);
    ed_worker_start(worker, job);
    deliver_signals();
    return last.error == NULL;
}

static LutProject *sample(const char *chip)
{
    LutProject *project = lut_template_open(test_chip(chip), "full", NULL);
    cr_assert(lut_project_set_vcom(project, -1.5, NULL));
    return project;
}

/* It lasts until the next call. */
static const char *virtual_for(const LutProject *project, const char *options)
{
    static char *text;
    g_autoptr(GPtrArray) bridges = ed_list_bridges();
    g_autoptr(GError) error = NULL;
    g_free(text);
    text = ed_programmer_compose(bridges->pdata[0], options, project->chip, &error);
    assert_ok(text != NULL, error);
    return text;
}

static ProgBurnReport *inspect(const ProgBurnRequest *request, const char *options)
{
    assert_ok(run(&ed_inspect_job_new(virtual_for(request->project, options), request, false)->job), last.error);
    cr_assert_eq(last.report->result, PROG_BURN_PLANNED);
    return g_steal_pointer(&last.report);
}

/* Accepts the names that were shown. */
static EdJob *burn_job(ProgBurnRequest request, const char *options, ProgBurnReport *shown)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (uint32_t i = 0; i < shown->needs->len; i++)
        g_strv_builder_add(builder, ((const ProgBurnNeed *)shown->needs->pdata[i])->name);
    g_auto(GStrv) names = g_strv_builder_end(builder);
    request.accept = (const char *const *)names;
    return &ed_burn_job_new(virtual_for(request.project, options), &request, shown)->job;
}

static bool burn(ProgBurnRequest request, const char *options)
{
    return run(burn_job(request, options, inspect(&request, options)));
}

static bool reads_blank(const LutProject *project)
{
    assert_ok(run(ed_read_job_new(virtual_for(project, ""), project)), last.error);
    return last.read == NULL;
}

Test(module, every_chip_is_probed_and_tried_and_stays_blank)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = sample(chips[i]);
        assert_ok(run(ed_probe_job_new(virtual_for(project, ""), project)), last.error);
        assert_contains(said->str, "Identity: match");
        for (EdTrial trial = ED_TRY_WHOLE; trial <= ED_TRY_GROUP_MUTED; trial++) {
            assert_ok(run(ed_try_job_new(virtual_for(project, ""), project->waveforms->pdata[0], trial, 0)),
                      last.error);
            assert_contains(said->str, "OTP is untouched");
        }
        assert_ok(run(ed_sense_job_new(virtual_for(project, " vcom=-1.2, "), project, project->waveforms->pdata[0])),
                  last.error);
        cr_assert_float_eq(last.sensed->value, -1.2, 1e-6, "%s", chips[i]);
        cr_assert(reads_blank(project));
    }
}

Test(module, every_chip_gives_back_what_was_burned_until_it_is_discarded)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = sample(chips[i]);
        const LutChip *chip = project->chip;
        assert_ok(burn((ProgBurnRequest){.project = project}, ""), last.error);
        cr_assert_eq(last.tone, chip->otp.has_spare ? ED_TONE_WARNING : ED_TONE_GOOD);
        assert_contains(last.outcome, chip->otp.has_spare ? "verified in part" : "Burned and verified");
        cr_assert(!reads_blank(project));
        cr_assert_arr_eq(lut_project_select(last.read, 25, 1)->setting + chip->lut_offset,
                         lut_project_select(project, 25, 1)->setting + chip->lut_offset, chip->lut_size);
        cr_assert(ed_programmer_discard_kept_module(chip, NULL));
        cr_assert(reads_blank(project));
    }
}

Test(module, every_chip_takes_its_ids_and_a_given_vcom_if_it_has_a_burn_for_it)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = sample(chips[i]);
        assert_ok(burn((ProgBurnRequest){.project = project}, ""), last.error);
        const LutOtp *otp = &project->chip->otp;
        const LutItem *version = lut_chip_item(project->chip, "version");
        project->panel.items[version - otp->items] = g_bytes_new((uint8_t[]){5, 5, 5, 5}, version->length);
        assert_ok(burn((ProgBurnRequest){.kind = PROG_BURN_IDS, .project = project}, ""), last.error);
        cr_assert_eq(last.report->result, PROG_BURN_VERIFIED);

        const ProgBurnRequest vcom = {PROG_BURN_VCOM, project, .vcom_source = PROG_VCOM_GIVEN, .vcom_code = 0x50};
        if (g_str_has_prefix(chips[i], "uc8253")) {
            cr_assert(!run(&ed_inspect_job_new(virtual_for(project, ""), &vcom, false)->job));
            assert_contains(last.outcome, "Measure it with “Sense VCOM”");
        } else {
            assert_ok(burn(vcom, ""), last.error);
            assert_contains(last.outcome, "(code 0x50");
        }
        cr_assert(ed_programmer_discard_kept_module(project->chip, NULL));
    }
}

Test(module, a_stuck_bit_is_never_called_verified)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = sample(chips[i]);
        cr_assert(!burn((ProgBurnRequest){.project = project}, "fault=stuck-bit"), "%s: %s", chips[i], last.outcome);
        cr_assert(g_str_has_prefix(last.outcome, "Failed: the module may have changed."), "%s", last.outcome);
        cr_assert_eq(last.tone, ED_TONE_ERROR);
        cr_assert(ed_programmer_discard_kept_module(project->chip, NULL));
    }
}

Test(module, a_lost_link_says_whether_the_module_is_untouched)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = sample(chips[i]);
        const ProgBurnRequest request = {.project = project};
        cr_assert(!run(ed_probe_job_new(virtual_for(project, "unplug=4"), project)));
        cr_assert(!run(ed_read_job_new(virtual_for(project, "unplug=30"), project)) && last.read == NULL);
        cr_assert(!run(ed_try_job_new(virtual_for(project, "unplug=30"), project->waveforms->pdata[0], 0, 0)));
        cr_assert(!run(ed_sense_job_new(virtual_for(project, "unplug=12"), project, NULL)) && last.sensed == NULL);
        cr_assert(!run(burn_job(request, "unplug=30", inspect(&request, ""))));
        assert_contains(last.outcome, "the module is untouched.\nThe link to the bridge was lost");
        cr_assert(reads_blank(project));
    }
}

Test(module, a_burn_is_refused_unless_it_is_the_one_that_was_shown)
{
    g_autoptr(LutProject) project = sample("ssd1680");
    const ProgBurnRequest request = {.project = project};
    ProgBurnReport *shown = inspect(&request, "");
    cr_assert(lut_project_set_vcom(project, -1.6, NULL));
    cr_assert(!run(burn_job(request, "", shown)));
    assert_contains(last.outcome, "no longer as it was");
    cr_assert(reads_blank(project));
}

Test(module, a_burn_does_not_move_to_a_copy_that_was_not_shown)
{
    g_autoptr(LutProject) project = sample("ssd1607");
    const ProgBurnRequest request = {.kind = PROG_BURN_VCOM, .project = project};
    ProgBurnReport *shown = inspect(&request, "");
    assert_ok(
        burn((ProgBurnRequest){.kind = PROG_BURN_VCOM, .project = project, .vcom_source = PROG_VCOM_SENSED}, "vcom=-2"),
        last.error);
    cr_assert(!run(burn_job(request, "", shown)));
    assert_contains(last.outcome, "no longer as it was");
    cr_assert(run(ed_probe_job_new(virtual_for(project, ""), project)));
    assert_contains(said->str, "VCOM: default copy burned");
}

Test(module, another_sensed_vcom_is_burned_only_after_a_new_yes)
{
    g_autoptr(LutProject) project = sample("ssd1619a");
    const ProgBurnRequest request = {.kind = PROG_BURN_VCOM, .project = project, .vcom_source = PROG_VCOM_SENSED};
    for (reply = DECLINE; reply <= CANCEL; reply++) {
        cr_assert(!run(burn_job(request, "vcom=-2", inspect(&request, "vcom=-1"))));
        assert_contains(said->str, "VCOM -2 V");
        assert_contains(last.outcome, "untouched");
    }
    reply = AGREE;
    assert_ok(run(burn_job(request, "vcom=-2", inspect(&request, "vcom=-1"))), last.error);
    cr_assert(questions == 3 && last.report->vcom_code == 0x50);
}

Test(module, another_chip_is_worked_on_only_if_the_user_agrees)
{
    g_autoptr(LutProject) first = sample("ssd1619a");
    g_autoptr(LutProject) second = sample("ssd1680");
    cr_assert(run(ed_probe_job_new(virtual_for(first, "file=m.json"), first)));
    reply = DECLINE;
    cr_assert(!run(ed_sense_job_new(virtual_for(second, "file=m.json"), second, NULL)));
    cr_assert(questions == 1 && last.error->code == PROG_ERROR_REFUSED);
    cr_assert(!run(&ed_inspect_job_new("virtual:file=m.json", &(ProgBurnRequest){.project = second}, false)->job));
    cr_assert(last.report->plan == NULL);
}

static bool wait_for_an_answer(EdJob *job, G_GNUC_UNUSED ProgSession *session, GError **error)
{
    return ed_worker_ask(job->worker, &(EdQuestion){"Ready?", "", "Yes", false}) ||
           prog_fail(error, PROG_ERROR_REFUSED, "no");
}

Test(module, stopping_ends_a_job_that_waits_for_an_answer)
{
    g_autoptr(LutProject) project = sample("ssd1680");
    EdJob *job = ed_job_new(sizeof *job, "Wait", "virtual", project);
    job->run = wait_for_an_answer;
    ed_worker_start(worker, job);
    ed_worker_stop(worker);
    deliver_signals();
    cr_assert(last.error != NULL && questions == 0);
}

/* The third question is the one to disconnect VPP after the burn. */
static void cancel_with_vpp_connected(G_GNUC_UNUSED EdWorker *source, const EdQuestion *question, const bool *signals)
{
    questions++;
    if (questions == 3)
        ed_worker_cancel(worker);
    if (questions == 3 && *signals)
        ed_worker_interrupt(worker);
    else
        ed_worker_answer(worker, true);
    cr_assert_eq(question->insists, questions != 2);
}

Test(module, only_a_signal_ends_the_question_to_disconnect_vpp_without_an_answer)
{
    g_autoptr(LutProject) project = sample("ssd1619a");
    static bool signals;
    g_signal_handlers_disconnect_by_func(worker, G_CALLBACK(on_question), NULL);
    g_signal_connect(worker, "question", G_CALLBACK(cancel_with_vpp_connected), &signals);
    for (int round = 0; round < 2; round++) {
        signals = round == 1;
        questions = 0;
        cr_assert(ed_programmer_discard_kept_module(project->chip, NULL));
        cr_assert(!burn((ProgBurnRequest){.project = project}, "vpp=manual"));
        cr_assert_eq(last.error->code, PROG_ERROR_BURN);
        cr_assert_eq(strstr(last.outcome, "VPP may still be on") != NULL, signals, "%s", last.outcome);
    }
}

Test(module, a_dump_is_held_against_the_project)
{
    g_autoptr(LutProject) project = sample("ssd1680");
    g_autoptr(GBytes) image = lut_image_build(project);
    test_write("dump.bin", g_bytes_get_data(image, NULL), g_bytes_get_size(image));
    lut_project_free(ed_report_dump(worker, project, "dump.bin", NULL));
    cr_assert(lut_project_set_vcom(project, -1.6, NULL));
    lut_project_free(ed_report_dump(worker, project, "dump.bin", NULL));
    deliver_signals();
    assert_contains(said->str, "matches the project");
    assert_contains(said->str, "-1.6 -> -1.5 V");

    g_autoptr(GError) error = NULL;
    test_write("short.bin", g_bytes_get_data(image, NULL), 100);
    cr_assert(ed_report_dump(worker, project, "short.bin", &error) == NULL);
    assert_contains(error->message, "short.bin");
}

Test(module, a_plan_keeps_its_commands_and_counts_long_data)
{
    g_autofree char *text = ed_shorten_plan("C 24\nD 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10\nWAIT\n");
    cr_assert_str_eq(text, "C 24\nD 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F … (17 bytes)\nWAIT");
}
