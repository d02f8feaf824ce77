/* What can be said of a burn from the request alone. */
#include "burn/attempt.h"

#include "base/text.h"
#include "check/check.h"
#include "image/image.h"

bool prog_request_accepts(const ProgBurnRequest *request, const char *name)
{
    return request->accept && g_strv_contains(request->accept, name);
}

static bool check_names(const char *const *accept, GError **error)
{
    static const char *const own[] = {"identity", "inferred", "spare", "unverified", NULL};
    for (; accept && *accept; accept++) {
        if (g_strv_contains(own, *accept) || g_strv_contains(lut_check_rules(), *accept))
            continue;
        const char *nearest = lut_text_nearest(*accept, own);
        nearest = nearest ? nearest : lut_text_nearest(*accept, lut_check_rules());
        g_autofree char *name = lut_text_printable(*accept);
        if (nearest)
            return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_ACCEPTED,
                                  "unknown name \"%s\". Did you mean %s?", name, nearest);
        return prog_fail_with(
            error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_ACCEPTED,
            "unknown name \"%s\". The names are identity, inferred, spare, unverified and the rules of the checks.",
            name);
    }
    return true;
}

static bool check_choices(const ProgBurnRequest *request, GError **error)
{
    const LutChip *chip = request->project->chip;
    if (request->resume && request->again)
        return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_RESUME_OR_AGAIN,
                              "a burn cannot both finish the selected copy and go to the next.");
    if (request->has_selection && !chip->otp.has_spare)
        return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_SELECTION, "the %s has no selection byte.",
                              chip->name);
    return true;
}

static bool project_vcom(const LutProject *project, const LutField *field, uint8_t *code, GError **error)
{
    if (field->scope == LUT_SCOPE_PANEL) {
        *code = (uint8_t)lut_panel_get_code(&project->panel, field);
        return !lut_panel_is_assumed(&project->panel, field) ||
               prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_CHOOSE_VCOM, "the project does not set VCOM.");
    }
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        if (lut_waveform_is_assumed(waveform, field))
            return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_CHOOSE_VCOM, "the project does not set VCOM.");
        if (i > 0 && lut_waveform_get_code(waveform, field) != *code)
            return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_CHOOSE_VCOM,
                                  "the project's waveforms differ in VCOM.");
        *code = (uint8_t)lut_waveform_get_code(waveform, field);
    }
    return true;
}

bool prog_request_vcom(const ProgBurnRequest *request, uint8_t *code, GError **error)
{
    const LutChip *chip = request->project->chip;
    const LutField *field = lut_chip_field(chip, "vcom");
    *code = request->vcom_code;
    if (request->vcom_source == PROG_VCOM_FROM_PROJECT && !project_vcom(request->project, field, code, error))
        return false;
    const LutChoice *first = field->scale.choices, *last = first + field->scale.count - 1;
    if (*code >= first->code && *code <= last->code)
        return true;
    return prog_fail(error, PROG_ERROR_USAGE, "VCOM code 0x%02X: the %s takes 0x%02X (%s V) to 0x%02X (%s V).", *code,
                     chip->name, first->code, lut_number(first->value).text, last->code, lut_number(last->value).text);
}

static bool check_vcom(const ProgBurnRequest *request, const ProgBurnFamily *sequences, GError **error)
{
    const LutChip *chip = request->project->chip;
    const LutField *field = lut_chip_field(chip, "vcom");
    if (!sequences->vcom)
        return prog_fail_with(error, PROG_ERROR_REFUSED, PROG_REMEDY_VCOM_IN_WAVEFORMS,
                              "the %s has no VCOM burn: it keeps VCOM in each waveform.", chip->name);
    if (!field || field->scale.count < 2)
        return prog_fail(error, PROG_ERROR_REFUSED, "the description of the %s has no VCOM codes.", chip->name);
    uint8_t code;
    return request->vcom_source == PROG_VCOM_SENSED || prog_request_vcom(request, &code, error);
}

const uint8_t *prog_project_id(const LutProject *project, uint32_t item)
{
    GBytes *bytes = project->panel.items[item];
    return bytes && !project->chip->otp.items[item].has_marker ? g_bytes_get_data(bytes, NULL) : NULL;
}

static bool check_ids(const LutProject *project, GError **error)
{
    const LutOtp *otp = &project->chip->otp;
    const char *keys[LUT_MAX_ITEMS + 1] = {NULL};
    for (uint32_t i = 0, count = 0; i < otp->item_count; i++) {
        if (prog_project_id(project, i))
            return true;
        if (!otp->items[i].has_marker)
            keys[count++] = otp->items[i].key;
    }
    g_autofree char *list = lut_text_alternatives(keys);
    return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_SET_IDS, "the project has no ID to burn. Set %s.", list);
}

static void find_assumed_vcom(const LutProject *project, GPtrArray *obstacles)
{
    const LutField *field = lut_chip_field(project->chip, "vcom");
    for (uint32_t i = 0; field && field->scope == LUT_SCOPE_SETTING && i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        g_autofree char *name = lut_text_printable(waveform->name);
        if (lut_waveform_is_assumed(waveform, field))
            prog_lines_add_as(obstacles, PROG_LINE_WITH(PROG_REMEDY_SET_VCOM),
                              "waveform \"%s\": its VCOM is assumed, and VCOM has no safe default.", name);
    }
}

static void find_errors(const LutProject *project, GPtrArray *obstacles)
{
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        if (finding->severity == LUT_SEVERITY_ERROR)
            prog_lines_add(obstacles, "error %s: %s", finding->rule, finding->message);
    }
}

/* No accepted name overrides these. */
static bool check_burnable(const LutProject *project, ProgBurnReport *report, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (project->chip_is_guessed)
        prog_lines_add_as(report->obstacles, PROG_LINE_WITH(PROG_REMEDY_CONFIRM_CHIP),
                          "That the chip is the %s is only a guess, and a guessed chip is never burned.",
                          project->chip->name);
    if (!lut_image_check_slots(project, &cause))
        prog_lines_add_as(report->obstacles, PROG_LINE_WITH(PROG_REMEDY_GIVE_SLOT), "%s", cause->message);
    return prog_report_refuse(report, error);
}

bool prog_burn_check(const ProgBurnRequest *request, ProgBurnReport *report, GError **error)
{
    g_autoptr(LutProject) project = lut_project_copy_slotted(request->project);
    report->kind = request->kind;
    if (!check_burnable(request->project, report, error) || !check_names(request->accept, error) ||
        !check_choices(request, error))
        return false;
    const ProgBurnFamily *sequences = prog_burn_family_find(project->chip, error);
    if (!sequences || (request->kind == PROG_BURN_VCOM && !check_vcom(request, sequences, error)) ||
        (request->kind == PROG_BURN_IDS && !check_ids(project, error)))
        return false;
    find_errors(project, report->obstacles);
    if (request->kind == PROG_BURN_WAVEFORMS)
        find_assumed_vcom(project, report->obstacles);
    return prog_report_refuse(report, error);
}

void prog_attempt_need_for_project(ProgAttempt *attempt)
{
    g_autoptr(GPtrArray) findings = lut_project_check(attempt->request->project);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        if (finding->severity == LUT_SEVERITY_WARNING)
            prog_lines_add(prog_attempt_need(attempt, finding->rule), "%s", finding->message);
    }
    if (!attempt->chip->is_builtin)
        prog_lines_add(prog_attempt_need(attempt, "inferred"),
                       "the chip's description comes from a file, and the sequence is the %s's",
                       attempt->chip->link.sequences);
    if (attempt->chip->link.burning.evidence != LUT_EVIDENCE_DATASHEET)
        prog_lines_add(prog_attempt_need(attempt, "inferred"), "%s", attempt->chip->link.burning.reason);
}
