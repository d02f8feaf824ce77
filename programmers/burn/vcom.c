/* Deciding a VCOM burn. */
#include "burn/attempt.h"

#include "base/text.h"

#include <math.h>

static const double TOLERANCE_VOLTS = 0.1;
static const double ROOM_CELSIUS = 25;

static const LutScale *vcom_scale(const LutChip *chip)
{
    return &lut_chip_field(chip, "vcom")->scale;
}

uint8_t prog_vcom_tolerance(const LutChip *chip)
{
    const LutScale *scale = vcom_scale(chip);
    const LutChoice *first = scale->choices, *last = first + scale->count - 1;
    const double codes = TOLERANCE_VOLTS * (last->code - first->code) / fabs(last->value - first->value);
    return codes < UINT8_MAX ? (uint8_t)(codes + 1e-6) : 0;
}

static bool sense(ProgAttempt *attempt, GError **error)
{
    if (!prog_sense(attempt->session, attempt->data.waveform, &attempt->data.vcom, error))
        return false;
    const LutScale *scale = vcom_scale(attempt->chip);
    if (attempt->data.vcom > scale->choices[0].code && attempt->data.vcom < scale->choices[scale->count - 1].code)
        return true;
    g_autofree char *value = prog_describe_vcom(attempt->chip, attempt->data.vcom);
    prog_lines_add_as(
        attempt->report->obstacles, PROG_LINE_WITH(PROG_REMEDY_GIVE_VCOM),
        "Sensing gave %s, at or beyond the end of what the chip can measure. Check the panel's connection.", value);
    return true;
}

static bool find_code(ProgAttempt *attempt, GError **error)
{
    const LutProject *project = attempt->request->project;
    attempt->data.sense = attempt->request->vcom_source == PROG_VCOM_SENSED;
    if (!attempt->data.sense) {
        prog_lines_add(prog_attempt_need(attempt, "inferred"),
                       "the datasheets burn only a sensed VCOM; this writes a given one in its place");
        if (!prog_request_vcom(attempt->request, &attempt->data.vcom, error))
            return false;
        if (!lut_scale_find_code(vcom_scale(attempt->chip), attempt->data.vcom))
            prog_lines_add(prog_attempt_need(attempt, "inferred"), "VCOM code 0x%02X is not in the %s's datasheet",
                           attempt->data.vcom, attempt->chip->name);
        return true;
    }
    attempt->data.waveform = lut_project_select(project, ROOM_CELSIUS, 1);
    if (!attempt->data.waveform)
        attempt->data.waveform = lut_project_get_waveform(project, 0);
    return !attempt->data.can_read || sense(attempt, error);
}

static void describe(ProgAttempt *attempt, const char *value)
{
    GPtrArray *summary = attempt->report->summary;
    const ProgState *state = &attempt->held.state;
    prog_lines_add_as(summary, PROG_LINE_BURNS, "VCOM %s, into the %s copy", value, attempt->report->copy);
    if (state->has_vcom && state->vcom != attempt->chip->otp.erased) {
        g_autofree char *held = prog_describe_vcom(attempt->chip, state->vcom);
        prog_lines_add(summary, "The module's VCOM is now %s.", held);
    }
    if (attempt->data.sense && attempt->data.can_read)
        prog_lines_add(summary, "The burn senses again, and falls back on this value if the two are over %s V apart.",
                       lut_number(attempt->data.vcom_slack > 0 ? TOLERANCE_VOLTS : 0).text);
    if (lut_chip_field(attempt->chip, "vcom")->scope == LUT_SCOPE_SETTING)
        prog_lines_add(summary, "On the %s, the VCOM of a loaded waveform is thought to replace this one.",
                       attempt->chip->name);
}

bool prog_decide_vcom(ProgAttempt *attempt, GError **error)
{
    if (!find_code(attempt, error))
        return false;
    ProgBurnData *data = &attempt->data;
    const bool is_known = !data->sense || data->can_read;
    g_autofree char *value =
        is_known ? prog_describe_vcom(attempt->chip, data->vcom) : g_strdup("as the chip senses it");
    if (is_known) {
        attempt->report->vcom_code = data->vcom;
        attempt->report->sha256 = g_compute_checksum_for_data(G_CHECKSUM_SHA256, &data->vcom, 1);
    }
    if (attempt->report->obstacles->len > 0)
        return true;

    const ProgContent content =
        data->can_read ? prog_content_of(&attempt->held.state.vcom, &data->vcom, 1, attempt->chip->otp.erased)
                       : PROG_CONTENT_UNKNOWN;
    if (content == PROG_CONTENT_SAME) {
        g_autofree char *what = g_strconcat("VCOM ", value, NULL);
        attempt->report->copy = prog_copy_name(attempt->sequences->get_copy(data->options, PROG_AREA_VCOM));
        prog_attempt_unchanged(attempt, what, PROG_COMPARED_VCOM);
        return true;
    }
    if (!prog_attempt_choose_copy(attempt, PROG_AREA_VCOM, content))
        return true;
    /* Over bits that are burned already, only the confirmed code is known to come out right. */
    const bool is_blank = content == PROG_CONTENT_BLANK || !attempt->report->finishing;
    data->vcom_slack = data->sense && is_blank ? prog_vcom_tolerance(attempt->chip) : 0;
    attempt->risk =
        "The selection is burned before the value, so the chip may now point at an empty or incomplete VCOM.";
    attempt->sequences->vcom(attempt->procedure, data);
    describe(attempt, value);
    return true;
}
