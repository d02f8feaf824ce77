/* The public burn: a request and its last report, behind an opaque type. */
#include "burn/burn.h"

struct ProgBurn {
    const LutProject *project;
    ProgBurnKind kind;
    uint32_t flags;
    GPtrArray *accept;
    bool has_selection;
    uint8_t selection;
    ProgBurnReport *report;
};

typedef struct {
    ProgConfirmFunc confirm;
    void *user;
} Consent;

ProgBurn *prog_burn_new(const LutProject *project, ProgBurnKind kind, uint32_t flags)
{
    g_return_val_if_fail(project != NULL && (uint32_t)kind <= PROG_BURN_IDS, NULL);
    ProgBurn *burn = g_new(ProgBurn, 1);
    *burn = (ProgBurn){
        .project = project,
        .kind = kind,
        .flags = flags,
        .accept = g_ptr_array_new_null_terminated(1, g_free, true),
    };
    return burn;
}

void prog_burn_free(ProgBurn *burn)
{
    if (burn == NULL)
        return;
    g_ptr_array_unref(burn->accept);
    prog_burn_report_free(burn->report);
    g_free(burn);
}

void prog_burn_accept(ProgBurn *burn, const char *name)
{
    g_return_if_fail(name != NULL);
    g_ptr_array_add(burn->accept, g_strdup(name));
}

void prog_burn_set_selection(ProgBurn *burn, uint8_t selection)
{
    burn->has_selection = true;
    burn->selection = selection;
}

static bool ask_consent(void *user, const ProgBurnReport *report)
{
    const Consent *consent = user;
    g_autofree char *summary = prog_lines_word(report->summary, NULL);
    return consent->confirm != NULL && consent->confirm(consent->user, summary);
}

/* A flag of a later release may be one that holds a burn back, so it is never ignored. */
static bool check_flags(const ProgBurn *burn, GError **error)
{
    const uint32_t known =
        PROG_BURN_DRY_RUN | PROG_BURN_SENSE | PROG_BURN_ASSUME_BLANK | PROG_BURN_RESUME | PROG_BURN_AGAIN;
    if (burn->flags & ~known)
        return prog_fail(error, PROG_ERROR_USAGE, "unknown burn flags 0x%X.", burn->flags & ~known);
    if ((burn->flags & PROG_BURN_SENSE) && burn->kind != PROG_BURN_VCOM)
        return prog_fail(error, PROG_ERROR_USAGE, "PROG_BURN_SENSE belongs to a burn of VCOM.");
    return true;
}

bool prog_burn_run(ProgBurn *burn, ProgProgrammer *programmer, ProgConfirmFunc confirm, void *user, GError **error)
{
    g_return_val_if_fail(burn != NULL && programmer != NULL, false);
    prog_burn_report_free(burn->report);
    burn->report = prog_burn_report_new();
    burn->report->kind = burn->kind;
    Consent consent = {confirm, user};
    const ProgBurnRequest request = {
        .kind = burn->kind,
        .project = burn->project,
        .accept = (const char *const *)burn->accept->pdata,
        .vcom_source = burn->flags & PROG_BURN_SENSE ? PROG_VCOM_SENSED : PROG_VCOM_FROM_PROJECT,
        .dry_run = burn->flags & PROG_BURN_DRY_RUN,
        .assume_blank = burn->flags & PROG_BURN_ASSUME_BLANK,
        .resume = burn->flags & PROG_BURN_RESUME,
        .again = burn->flags & PROG_BURN_AGAIN,
        .has_selection = burn->has_selection,
        .selection = burn->selection,
        .confirm = ask_consent,
        .user = &consent,
    };
    return check_flags(burn, error) && prog_burn(programmer, &request, burn->report, error);
}

const char *prog_burn_get_result(const ProgBurn *burn)
{
    return burn->report != NULL ? prog_burn_result_names[burn->report->result] : NULL;
}

char *prog_burn_to_json(const ProgBurn *burn)
{
    if (burn->report == NULL)
        return NULL;
    g_autoptr(json_object) root = prog_burn_report_to_json(burn->report, burn->project->chip, NULL);
    if ((burn->flags & PROG_BURN_DRY_RUN) && burn->report->plan != NULL)
        lut_json_add_string(root, "plan", burn->report->plan);
    return lut_json_print(root);
}
