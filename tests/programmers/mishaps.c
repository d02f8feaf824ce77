#include "mishaps.h"

#include "virtual/bridge.h"

/* Primes, so that a stride meets every step of a sequence that repeats. */
enum {
    STRIDE = 7,
    SWEEP_STRIDE = 211,
    NEAR = 2,
    WRITE_TEMPERATURE = 0x1A,
};

typedef enum {
    MISHAP_NONE,
    MISHAP_CUT,
    MISHAP_FALTER, /* one step is lost, and the link lives on */
    MISHAP_CANCEL,
    MISHAP_ABSENT,
    MISHAP_NO_VPP,
    MISHAP_STUCK_BIT,
    MISHAP_BUSY_STUCK,
    MISHAP_NO_READBACK,
    MISHAPS,
} Mishap;
static const char *const mishap_names[MISHAPS] = {"nothing", "cut",       "falter",     "cancel",     "absent",
                                                  "no-vpp",  "stuck-bit", "busy-stuck", "no-readback"};
static const char *const areas[] = {"waveforms", "spare_waveforms", "selection", "options",
                                    "vcom",      "spare_vcom",      "user_id",   "image"};

typedef struct {
    Mishap mishap;
    uint32_t at;
    atomic_bool cancel;
    GArray *steps; /* of ProgStep, without data: all that the bridge was given */
    bool is_ultrachip, consented, burn_offered, vpp_left_on;
    ProgBurnReport *report;
    GError *error;
    GBytes *otp; /* afterwards */
    char *violation;
} Attempt;

static const char *bridge_options;
static GBytes *module_otp; /* NULL while blank */
static Attempt *current;
static bool (*virtual_run)(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error);

static void attempt_free(Attempt *attempt)
{
    g_array_unref(attempt->steps);
    prog_burn_report_free(attempt->report);
    g_clear_error(&attempt->error);
    g_bytes_unref(attempt->otp);
    g_free(attempt->violation);
    g_free(attempt);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Attempt, attempt_free)

/* From the datasheets' command tables. */
static bool is_burn_command(const Attempt *attempt, const ProgStep *step)
{
    const uint32_t code = step->value;
    return step->kind == PROG_STEP_COMMAND &&
           (attempt->is_ultrachip ? code == 0xA1 : code == 0x2A || code == 0x30 || code == 0x36);
}

/* Like a USB bridge, it lets a wait be cancelled. */
static bool run_watched(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    for (*done = 0; *done < count; ++*done) {
        const ProgStep *step = &steps[*done];
        g_array_append_vals(current->steps, &(ProgStep){.kind = step->kind, .value = step->value}, 1);
        current->burn_offered |= is_burn_command(current, step);
        const Mishap now = current->steps->len == current->at ? current->mishap : MISHAP_NONE;
        if (now == MISHAP_FALTER)
            return prog_fail(error, PROG_ERROR_LINK, "a transfer timed out.");
        if (now == MISHAP_CANCEL)
            atomic_store(&current->cancel, true);
        if (step->kind == PROG_STEP_WAIT && bus->progress && !bus->progress(bus->progress_user, *done, 0))
            return prog_fail(error, PROG_ERROR_REFUSED, "interrupted.");
        size_t one = 0;
        if (!virtual_run(bus, step, 1, &one, error))
            return false;
    }
    return true;
}

static GBytes *take_otp(VirtualModule *module)
{
    GByteArray *all = g_byte_array_new();
    for (size_t i = 0, length; i < G_N_ELEMENTS(areas); i++) {
        const uint8_t *cells = virtual_module_otp(module, areas[i], &length);
        if (cells)
            g_byte_array_append(all, cells, (guint)length);
    }
    return g_byte_array_free_to_bytes(all);
}

static void put_otp(VirtualModule *module, GBytes *otp)
{
    const uint8_t *next = g_bytes_get_data(otp, NULL);
    for (size_t i = 0, length; i < G_N_ELEMENTS(areas); i++, next += length) {
        uint8_t *cells = virtual_module_otp(module, areas[i], &length);
        if (cells)
            memcpy(cells, next, length);
    }
}

static bool consent(void *attempt, G_GNUC_UNUSED const ProgBurnReport *report)
{
    return ((Attempt *)attempt)->consented = true;
}

static char *name_programmer(Mishap mishap, uint32_t at)
{
    if (mishap == MISHAP_CUT)
        return g_strdup_printf("virtual:%s,unplug=%u", bridge_options, at);
    if (mishap >= MISHAP_ABSENT)
        return g_strdup_printf("virtual:%s,fault=%s,fault-at=%u", bridge_options, mishap_names[mishap], at);
    return g_strconcat("virtual:", bridge_options, NULL);
}

static ProgSession *open_watched(LutChip *chip, Attempt *attempt)
{
    g_autofree char *programmer = name_programmer(attempt->mishap, attempt->at);
    const ProgSessionConfig config = {.programmer = programmer, .cancel = &attempt->cancel};
    ProgSession *session = prog_session_open(chip, &config, &attempt->error);
    assert_ok(session, attempt->error);
    g_array_append_vals(attempt->steps, &(ProgStep){.kind = PROG_STEP_VPP}, 1); /* the opening's */
    virtual_run = session->bus->run;
    session->bus->run = run_watched;
    current = attempt;
    return session;
}

static Attempt *try_burn(ProgBurnRequest request, GBytes *otp, Mishap mishap, uint32_t at)
{
    Attempt *attempt = g_new0(Attempt, 1);
    attempt->mishap = mishap;
    attempt->at = at;
    attempt->steps = g_array_new(false, false, sizeof(ProgStep));
    attempt->is_ultrachip = g_str_has_prefix(request.project->chip->id, "uc");
    attempt->report = prog_burn_report_new();
    g_autoptr(ProgSession) session = open_watched(request.project->chip, attempt);
    VirtualModule *module = prog_virtual_module(session->bus);
    if (otp)
        put_otp(module, otp);
    request.confirm = consent;
    request.user = attempt;
    prog_burn(session, &request, attempt->report, &attempt->error);
    attempt->otp = take_otp(module);
    attempt->vpp_left_on = virtual_module_vpp_is_on(module);
    attempt->violation = g_strdup(virtual_module_violation(module));
    return attempt;
}

/* The results in the log, each followed by a space. */
static char *logged_results(void)
{
    g_autofree char *log = bench_log();
    GString *results = g_string_new(NULL);
    for (char *rest = NULL, *line = strtok_r(log, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        g_autoptr(json_object) record = json_tokener_parse(line);
        g_string_append_printf(results, "%s ", json_object_get_string(json_object_object_get(record, "result")));
    }
    return g_string_free(results, false);
}

/* Each of these gives what is wrong, or NULL. */
static const char *judge_success(const Attempt *attempt, GBytes *wanted)
{
    if (attempt->report->result < PROG_BURN_UNVERIFIED)
        return "success, though the result is no burn";
    if (attempt->report->result != PROG_BURN_UNVERIFIED && !g_bytes_equal(attempt->otp, wanted))
        return "false success";
    return NULL;
}

static bool is_repeat(const Attempt *attempt)
{
    const ProgRemedy remedy = prog_error_details(attempt->error)->remedy;
    return remedy >= PROG_REMEDY_REPEAT && remedy <= PROG_REMEDY_REPEAT_SAME_SELECTION;
}

static const char *judge_failure(const Attempt *attempt, GBytes *before)
{
    const char *message = attempt->error->message;
    const int code = attempt->error->domain == PROG_ERROR ? attempt->error->code : -1;
    if (attempt->burn_offered && (code != PROG_ERROR_BURN || attempt->report->result != PROG_BURN_FAILED))
        return "not a failed burn, though a burn command went out";
    if (attempt->burn_offered)
        return strstr(message, "untouched") || !is_repeat(attempt) ? "a wrong message" : NULL;
    if (code != PROG_ERROR_REFUSED && code != PROG_ERROR_LINK)
        return "neither a refusal nor a link failure, though no burn command went out";
    if (attempt->mishap <= MISHAP_CANCEL && (code == PROG_ERROR_REFUSED) != (attempt->mishap == MISHAP_CANCEL))
        return "a refusal taken for a link failure, or the reverse";
    if (!g_bytes_equal(attempt->otp, before))
        return "the OTP changed";
    return attempt->report->result == (code == PROG_ERROR_LINK ? PROG_BURN_UNTOUCHED : PROG_BURN_REFUSED)
               ? NULL
               : "the module's state is not told";
}

static const char *judge(const Attempt *attempt, GBytes *before, GBytes *wanted, const char *logged)
{
    const bool warns = attempt->error && strstr(attempt->error->message, "VPP may still be on");
    if (attempt->violation)
        return attempt->violation;
    if (attempt->mishap == MISHAP_CUT ? attempt->vpp_left_on && !warns : attempt->vpp_left_on || warns)
        return "VPP is left on, or is wrongly said to be";
    const char *result =
        attempt->error && !attempt->burn_offered ? "untouched" : prog_burn_result_names[attempt->report->result];
    g_autofree char *records = attempt->consented ? g_strdup_printf("started %s ", result) : g_strdup("");
    if (!g_str_equal(logged, records))
        return "a wrong log";
    return attempt->error ? judge_failure(attempt, before) : judge_success(attempt, wanted);
}

/* A second run depends only on the OTP and the log, so each pair of them is finished once. */
static const char *finish(ProgBurnRequest request, const Attempt *attempt, GBytes *wanted, const char *logged,
                          GHashTable *finished)
{
    if (!attempt->error || !g_hash_table_add(finished, g_strdup_printf("%08X %s", g_bytes_hash(attempt->otp), logged)))
        return NULL;
    /* As the user would, who does what the failure says. */
    const ProgRemedy remedy = prog_error_details(attempt->error)->remedy;
    request.resume |= remedy == PROG_REMEDY_REPEAT_RESUMING;
    request.again &= !request.resume;
    g_autoptr(Attempt) again = try_burn(request, attempt->otp, MISHAP_NONE, 0);
    if (remedy == PROG_REMEDY_REPEAT_THEN_RESUME && again->report->result == PROG_BURN_REFUSED) {
        request.resume = true;
        request.again = false;
        attempt_free(again);
        again = try_burn(request, attempt->otp, MISHAP_NONE, 0);
    }
    if (again->error)
        return g_intern_string(again->error->message);
    return g_bytes_equal(again->otp, wanted) ? NULL : "the second run left another OTP";
}

static bool is_lookup(const ProgStep *step)
{
    return step->kind == PROG_STEP_COMMAND && step->value == WRITE_TEMPERATURE;
}

/* For each step, whether it lies in a sweep between the first lookup and the last. */
static bool *mark_repeats(const GArray *steps)
{
    bool *repeats = g_new0(bool, steps->len);
    for (uint32_t i = 0, lookups = 0, previous = 0; i < steps->len; i++) {
        const ProgStep *step = &g_array_index(steps, ProgStep, i);
        if (step->kind == PROG_STEP_RESET)
            lookups = 0;
        if (!is_lookup(step))
            continue;
        while (lookups >= 2 && previous < i)
            repeats[previous++] = true;
        previous = i;
        lookups++;
    }
    return repeats;
}

static bool is_chosen(const Attempt *whole, const bool *repeats, Mishap mishap, uint32_t index)
{
    if (index == 0)
        return mishap >= MISHAP_ABSENT; /* a session does not open without its first step */
    if (repeats[index])
        return index % (mishap == MISHAP_CUT ? SWEEP_STRIDE : SWEEP_STRIDE * STRIDE) == 0;
    if (mishap == MISHAP_CUT || index % STRIDE == mishap % STRIDE)
        return true;
    for (uint32_t i = MAX(index, NEAR) - NEAR; i <= index + NEAR && i < whole->steps->len; i++) {
        const ProgStep *step = &g_array_index(whole->steps, ProgStep, i);
        if (step->kind == PROG_STEP_VPP || is_burn_command(whole, step))
            return true;
    }
    return false;
}

void mishaps_begin(const char *options)
{
    bridge_options = options;
    g_clear_pointer(&module_otp, g_bytes_unref);
}

void mishaps_survive(ProgBurnRequest request)
{
    request.accept = ACCEPT_ALL;
    bench_renew();
    g_autoptr(Attempt) untouched = try_burn(request, module_otp, MISHAP_CUT, 2);
    g_autoptr(Attempt) whole = try_burn(request, module_otp, MISHAP_NONE, 0);
    assert_ok(!whole->error, whole->error);
    cr_assert(whole->burn_offered && !g_bytes_equal(whole->otp, untouched->otp));

    g_autofree bool *repeats = mark_repeats(whole->steps);
    g_autoptr(GHashTable) finished = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (Mishap mishap = MISHAP_CUT; mishap < MISHAPS; mishap++) {
        const char *wrong = NULL;
        for (uint32_t index = 0; index < whole->steps->len && !wrong; index++) {
            if (!is_chosen(whole, repeats, mishap, index))
                continue;
            bench_renew();
            g_autoptr(Attempt) attempt = try_burn(request, module_otp, mishap, index + 1);
            g_autofree char *logged = logged_results();
            wrong = judge(attempt, untouched->otp, whole->otp, logged);
            wrong = wrong ? wrong : finish(request, attempt, whole->otp, logged, finished);
            cr_expect(!wrong, "%s (%s), %s into %s, %s at step %u of %u: %s. Log: %s. Said: %s",
                      request.project->chip->id, bridge_options, prog_burn_kind_names[request.kind],
                      whole->report->copy, mishap_names[mishap], index + 1, whole->steps->len, wrong, logged,
                      attempt->error ? attempt->error->message : "nothing");
        }
    }
    g_bytes_unref(module_otp);
    module_otp = g_bytes_ref(whole->otp);
}
