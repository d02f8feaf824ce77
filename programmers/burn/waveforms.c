/* Deciding a waveform burn on a chip without banks. */
#include "burn/job.h"

#include "base/text.h"
#include "image/compare.h"

static void burn_image(ProgJob *job)
{
    job->data.image = g_bytes_get_data(job->image, NULL);
    job->sequences->waveforms(job->script, &job->data);
    job->stages_image = true;
    job->expected = g_memdup2(job->data.image, job->chip->otp.size);
    prog_job_describe_image(job);
}

static void decide_with_spare(ProgJob *job)
{
    const ProgBurnRequest *request = job->request;
    const ProgContent content =
        job->held.bands ? prog_content_of_sweep(job->held.bands, request->project) : PROG_CONTENT_UNKNOWN;
    if (content == PROG_CONTENT_SAME && !request->again && !request->resume) {
        const ProgCopy copy = job->sequences->get_copy(job->held.state.options, PROG_AREA_WAVEFORMS);
        prog_job_unchanged(job, "these waveforms, as far as it can be read", prog_sweep_coverage());
        job->report->copy = prog_copy_name(copy);
        if (prog_log_shows_unfinished(job, job->report->copy))
            prog_lines_add(job->report->outcome, "The log shows that the last burn of this image did not end well. If "
                                                 "that was on this module, --resume burns the same copy again.");
        else if (copy != PROG_COPY_SPARE)
            prog_lines_add(job->report->outcome, "If what was not compared differs, --again burns the next copy.");
        return;
    }
    if (!prog_job_choose_copy(job, PROG_AREA_WAVEFORMS, content))
        return;
    job->risk = "The selection is burned before the data, so the chip may now point at an incomplete copy.";
    burn_image(job);
}

/* Adds the mode bits that the project needs to the options. Returns whether any is missing from the chip. */
static bool add_modes(ProgJob *job)
{
    const LutProject *project = job->request->project;
    const ProgState *state = &job->held.state;
    uint64_t mode2_slots = 0;
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        if (waveform->mode == 2)
            mode2_slots |= UINT64_C(1) << waveform->slot;
        else if (state->mode2_slots >> waveform->slot & 1)
            prog_lines_add(job->report->obstacles,
                           "Slot %u is burned as display mode 2, and the project has it in mode 1. A burn cannot "
                           "clear that bit.",
                           waveform->slot);
    }
    const LutField *field = lut_chip_field(job->chip, "ping_pong");
    const bool ping_pong = field && lut_panel_get_code(&project->panel, field) != 0;
    if (state->ping_pong && !ping_pong)
        prog_lines_add(job->report->obstacles, "Ping-pong is burned on, and the project has it off. A burn cannot "
                                               "clear that bit; set \"ping_pong\" in the project to agree with it.");
    job->sequences->set_modes(job->data.options, mode2_slots, ping_pong);
    return (mode2_slots & ~state->mode2_slots) != 0 || (ping_pong && !state->ping_pong);
}

static ProgContent read_content(ProgJob *job)
{
    const LutChip *chip = job->chip;
    const uint8_t *image = g_bytes_get_data(job->image, NULL);
    if (!job->held.image) {
        const bool in_use =
            job->held.bands && prog_content_of_sweep(job->held.bands, job->request->project) == PROG_CONTENT_OTHER;
        prog_job_assume_blank(job, in_use);
        return PROG_CONTENT_UNKNOWN;
    }
    const ProgContent content = prog_content_of(job->held.image, image, chip->otp.size, chip->otp.erased);
    if (content == PROG_CONTENT_OTHER) {
        LutComparison comparison;
        lut_image_compare(chip, image, job->held.image, &comparison);
        prog_lines_add(job->report->obstacles,
                       "The module holds other waveforms: %u of its burned bits are not in this image. A burn cannot "
                       "clear them, and the %s has no spare copy. `epdlut read` saves what it holds, and `epdlut try` "
                       "runs a waveform without OTP.",
                       comparison.burned_in_error, chip->name);
    }
    return content;
}

static void decide_without_spare(ProgJob *job)
{
    const ProgContent content = read_content(job);
    if (content == PROG_CONTENT_OTHER)
        return;
    const uint32_t obstacles = job->report->obstacles->len;
    const bool lacks_modes = job->sequences->set_modes && add_modes(job);
    if (job->report->obstacles->len > obstacles)
        return;
    if (content == PROG_CONTENT_SAME && !lacks_modes) {
        prog_job_unchanged(job, "this image", prog_whole_image(job));
        return;
    }

    job->report->copy = prog_copy_name(PROG_COPY_DEFAULT);
    job->report->finishing = content == PROG_CONTENT_PART || content == PROG_CONTENT_SAME;
    job->risk = lacks_modes ? "The module may hold only part of the image, or lack its display-mode bits."
                            : "The module may hold only part of the image.";
    if (content != PROG_CONTENT_SAME) {
        burn_image(job);
        prog_lines_add(job->report->summary, "The %s has no spare copy for waveforms.", job->chip->name);
    }
    if (lacks_modes) {
        job->sequences->options(job->script, &job->data);
        prog_lines_add(job->report->summary, "Burns:  the display-mode bits, which lie outside the image");
    }
}

void prog_decide_waveforms(ProgJob *job)
{
    const LutOtp *otp = &job->chip->otp;
    const uint8_t *ranges = (const uint8_t *)g_bytes_get_data(job->image, NULL) + otp->range_offset;
    if (!job->sequences->ranges_documented && !lut_bytes_all(ranges, otp->size - otp->range_offset, otp->erased))
        prog_job_need(job, "inferred",
                      "the %s's datasheet does not show how a temperature range is packed; this is its siblings' way",
                      job->chip->name);
    if (otp->has_spare)
        decide_with_spare(job);
    else
        decide_without_spare(job);
}
