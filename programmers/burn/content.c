/* What a copy holds against what it should hold, and which copy a burn goes to. */
#include "burn/attempt.h"

#include "base/text.h"

#include <string.h>

ProgContent prog_content_of(const uint8_t *held, const uint8_t *wanted, size_t length, uint8_t erased)
{
    if (length == 0 || memcmp(held, wanted, length) == 0)
        return PROG_CONTENT_SAME;
    for (size_t i = 0; i < length; i++)
        if ((held[i] ^ erased) & ~(wanted[i] ^ erased))
            return PROG_CONTENT_OTHER;
    return lut_bytes_all(held, length, erased) ? PROG_CONTENT_BLANK : PROG_CONTENT_PART;
}

/* Ranges that are partly burned pick other slots than they should, so a LUT may belong to any waveform. */
static bool is_part_of_a_waveform(const ProgBand *band, const LutProject *project)
{
    const LutChip *chip = project->chip;
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        const uint8_t *wanted = waveform->setting + chip->lut_offset;
        if (prog_content_of(band->lut, wanted, band->length, chip->otp.erased) != PROG_CONTENT_OTHER)
            return true;
    }
    return false;
}

ProgContent prog_content_of_sweep(const GArray *bands, const LutProject *project)
{
    if (prog_sweep_is_blank(project->chip, bands))
        return PROG_CONTENT_BLANK;
    g_autofree char *difference = prog_sweep_compare(bands, project);
    if (!difference)
        return PROG_CONTENT_SAME;
    for (uint32_t i = 0; i < bands->len; i++)
        if (!is_part_of_a_waveform(&g_array_index(bands, ProgBand, i), project))
            return PROG_CONTENT_OTHER;
    return PROG_CONTENT_PART;
}

const char *prog_copy_name(ProgCopy copy)
{
    return copy == PROG_COPY_SPARE ? "spare" : "default";
}

/* A part of the wanted bits may as well be a whole earlier burn: a lower VCOM code, or a LUT with other rails, which a
 * sweep does not show. So it takes the user's word to burn over it. */
static bool can_stay(const ProgAttempt *attempt, ProgCopy selected, ProgContent content)
{
    if (content == PROG_CONTENT_BLANK)
        return true;
    if (content == PROG_CONTENT_UNKNOWN)
        return selected == PROG_COPY_FRESH || attempt->request->resume;
    return content != PROG_CONTENT_OTHER && attempt->request->resume;
}

static ProgLine with_resume_advice(ProgContent content)
{
    return PROG_LINE_WITH(content == PROG_CONTENT_OTHER || content == PROG_CONTENT_SAME ? PROG_REMEDY_NONE
                                                                                        : PROG_REMEDY_RESUME);
}

static bool may_move_on(ProgAttempt *attempt, const char *what, ProgCopy selected, ProgContent content)
{
    if (attempt->request->resume) {
        prog_lines_add_as(attempt->report->obstacles, PROG_LINE_WITH(PROG_REMEDY_DO_NOT_RESUME),
                          "The %s copy cannot be finished: it has bits burned that the new content lacks.",
                          prog_copy_name(selected));
        return false;
    }
    if (selected == PROG_COPY_SPARE) {
        prog_lines_add_as(attempt->report->obstacles, with_resume_advice(content),
                          "Both %s copies are used, and no spare is left.", what);
        return false;
    }
    if (selected == PROG_COPY_FRESH)
        prog_lines_add(prog_attempt_need(attempt, "inferred"),
                       "the selection says fresh, yet the default copy is not blank, so it is skipped");
    return true;
}

bool prog_attempt_choose_copy(ProgAttempt *attempt, ProgArea area, ProgContent content)
{
    const char *what = area == PROG_AREA_VCOM ? "VCOM" : "waveform";
    const ProgCopy selected = attempt->sequences->get_copy(attempt->held.state.options, area);
    const bool stays = can_stay(attempt, selected, content);
    if (!stays && !may_move_on(attempt, what, selected, content))
        return false;

    const ProgCopy copy = stays && selected != PROG_COPY_SPARE ? PROG_COPY_DEFAULT : PROG_COPY_SPARE;
    const bool is_selected_by_a_bit = selected == PROG_COPY_SPARE || attempt->chip->otp.has_spare;
    attempt->sequences->set_copy(attempt->data.options, area, copy);
    attempt->report->copy = prog_copy_name(copy);
    attempt->report->finishing =
        stays && selected != PROG_COPY_FRESH && (is_selected_by_a_bit || content != PROG_CONTENT_BLANK);
    if (!attempt->request->resume)
        attempt->repeat = stays ? PROG_REMEDY_REPEAT_RESUMING : PROG_REMEDY_REPEAT_THEN_RESUME;
    else if (attempt->report->finishing)
        prog_lines_add_as(attempt->report->summary, (ProgLine){.is_vital = true},
                          "A finished burn of other content can look like an interrupted one. If this is not the "
                          "module on which the burn failed, the two are mixed and the copy is ruined.");
    if (copy == PROG_COPY_SPARE)
        prog_lines_add_as(prog_attempt_need(attempt, "spare"), stays ? (ProgLine){0} : with_resume_advice(content),
                          "this uses the last %s copy; no other can be burned after it.", what);
    return true;
}

void prog_attempt_assume_blank(ProgAttempt *attempt, bool is_seen_in_use)
{
    prog_lines_add(prog_attempt_need(attempt, "unverified"),
                   "read-back does not work on this module, so the burn cannot be checked");
    if (is_seen_in_use)
        prog_lines_add(attempt->report->obstacles,
                       "Read-back does not work on this module, but other reads show that it "
                       "is not blank. A burn would mix old and new bits.");
    else if (!attempt->request->assume_blank)
        prog_lines_add_as(attempt->report->obstacles, PROG_LINE_WITH(PROG_REMEDY_ASSUME_BLANK),
                          "Read-back does not work on this module, and a burn over other content would ruin it.");
    else
        prog_lines_add(attempt->report->summary, "The OTP cannot be read, and is taken to be blank.");
}
