/* Deciding a waveform burn on a chip without banks. */
#include "burn/attempt.h"

#include "base/text.h"
#include "image/compare.h"

static void burn_image(ProgAttempt *attempt)
{
    attempt->data.image = g_bytes_get_data(attempt->image, NULL);
    attempt->sequences->waveforms(attempt->procedure, &attempt->data);
    attempt->stages_image = true;
    attempt->expected = g_memdup2(attempt->data.image, attempt->chip->otp.size);
    prog_attempt_describe_image(attempt);
}

static void decide_with_spare(ProgAttempt *attempt)
{
    const ProgBurnRequest *request = attempt->request;
    const ProgContent content =
        attempt->held.bands ? prog_content_of_sweep(attempt->held.bands, request->project) : PROG_CONTENT_UNKNOWN;
    if (content == PROG_CONTENT_SAME && !request->again && !request->resume) {
        const ProgCopy copy = attempt->sequences->get_copy(attempt->held.state.options, PROG_AREA_WAVEFORMS);
        prog_attempt_unchanged(attempt, "these waveforms, as far as it can be read", prog_sweep_coverage());
        attempt->report->copy = prog_copy_name(copy);
        if (prog_log_shows_unfinished(attempt, attempt->report->copy))
            prog_lines_add_as(attempt->report->outcome, PROG_LINE_WITH(PROG_REMEDY_RESUME),
                              "The log shows that the last burn of this image, on some module, did not end well.");
        else if (copy != PROG_COPY_SPARE)
            prog_lines_add_as(attempt->report->outcome, PROG_LINE_WITH(PROG_REMEDY_AGAIN), "Another copy is left.");
        return;
    }
    if (!prog_attempt_choose_copy(attempt, PROG_AREA_WAVEFORMS, content))
        return;
    attempt->risk = "The selection is burned before the data, so the chip may now point at an incomplete copy.";
    burn_image(attempt);
}

/* Adds the mode bits that the project needs to the options. Returns whether any is missing from the chip. */
static bool add_modes(ProgAttempt *attempt)
{
    const LutProject *project = attempt->request->project;
    const ProgState *state = &attempt->held.state;
    uint64_t mode2_slots = 0;
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        if (waveform->mode == 2)
            mode2_slots |= UINT64_C(1) << waveform->slot;
        else if (state->mode2_slots >> waveform->slot & 1)
            prog_lines_add(attempt->report->obstacles,
                           "Slot %u is burned as display mode 2, and the project has it in mode 1. A burn cannot "
                           "clear that bit.",
                           waveform->slot);
    }
    const LutField *field = lut_chip_field(attempt->chip, "ping_pong");
    const bool ping_pong = field && lut_panel_get_code(&project->panel, field) != 0;
    if (state->ping_pong && !ping_pong)
        prog_lines_add(attempt->report->obstacles,
                       "Ping-pong is burned on, and the project has it off. A burn cannot "
                       "clear that bit; set \"ping_pong\" in the project to agree with it.");
    attempt->sequences->set_modes(attempt->data.options, mode2_slots, ping_pong);
    return (mode2_slots & ~state->mode2_slots) != 0 || (ping_pong && !state->ping_pong);
}

static ProgContent read_content(ProgAttempt *attempt)
{
    const LutChip *chip = attempt->chip;
    const uint8_t *image = g_bytes_get_data(attempt->image, NULL);
    if (!attempt->held.image) {
        const bool in_use = attempt->held.bands &&
                            prog_content_of_sweep(attempt->held.bands, attempt->request->project) == PROG_CONTENT_OTHER;
        prog_attempt_assume_blank(attempt, in_use);
        return PROG_CONTENT_UNKNOWN;
    }
    const ProgContent content = prog_content_of(attempt->held.image, image, chip->otp.size, chip->otp.erased);
    if (content == PROG_CONTENT_OTHER) {
        LutComparison comparison;
        lut_image_compare(chip, image, attempt->held.image, &comparison);
        prog_lines_add_as(attempt->report->obstacles, PROG_LINE_WITH(PROG_REMEDY_TRY_INSTEAD),
                          "The module holds other waveforms: %u of its burned bits are not in this image. A burn "
                          "cannot clear them, and the %s has no spare copy.",
                          comparison.burned_in_error, chip->name);
    }
    return content;
}

static void decide_without_spare(ProgAttempt *attempt)
{
    const ProgContent content = read_content(attempt);
    if (content == PROG_CONTENT_OTHER)
        return;
    const uint32_t obstacles = attempt->report->obstacles->len;
    const bool lacks_modes = attempt->chip->otp.modes > 1 && add_modes(attempt);
    if (attempt->report->obstacles->len > obstacles)
        return;
    if (content == PROG_CONTENT_SAME && !lacks_modes) {
        prog_attempt_unchanged(attempt, "this image", prog_whole_image(attempt));
        return;
    }

    attempt->report->copy = prog_copy_name(PROG_COPY_DEFAULT);
    attempt->report->finishing = content == PROG_CONTENT_PART || content == PROG_CONTENT_SAME;
    attempt->risk = lacks_modes ? "The module may hold only part of the image, or lack its display-mode bits."
                                : "The module may hold only part of the image.";
    if (content != PROG_CONTENT_SAME) {
        burn_image(attempt);
        prog_lines_add(attempt->report->summary, "The %s has no spare copy for waveforms.", attempt->chip->name);
    }
    if (lacks_modes) {
        attempt->sequences->options(attempt->procedure, &attempt->data);
        prog_lines_add_as(attempt->report->summary, PROG_LINE_BURNS,
                          "the display-mode bits, which lie outside the image");
    }
}

void prog_decide_waveforms(ProgAttempt *attempt)
{
    const LutOtp *otp = &attempt->chip->otp;
    const uint8_t *ranges = (const uint8_t *)g_bytes_get_data(attempt->image, NULL) + otp->range_offset;
    if (attempt->chip->link.burning.ranges_inferred &&
        !lut_bytes_all(ranges, otp->size - otp->range_offset, otp->erased))
        prog_lines_add(prog_attempt_need(attempt, "inferred"),
                       "the %s's datasheet does not show how a temperature range is packed; this is its siblings' way",
                       attempt->chip->name);
    if (otp->has_spare)
        decide_with_spare(attempt);
    else
        decide_without_spare(attempt);
}
