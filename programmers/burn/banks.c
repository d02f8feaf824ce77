/* Deciding a waveform burn on a chip with two banks, of which it uses the first that begins with the marker. */
#include "burn/job.h"

#include "base/text.h"
#include "image/image.h"

#include <string.h>

enum {
    BANKS = 2
};

const char *prog_bank_name(uint32_t bank)
{
    return bank == 0 ? "bank 0" : "bank 1";
}

/* The vendor's bytes lie at the end of the last bank. */
static uint32_t own_length(const LutOtp *otp, uint32_t bank)
{
    return otp->vendor_offset / otp->bank_size == bank ? otp->vendor_offset % otp->bank_size : otp->bank_size;
}

void prog_job_burn_toward(ProgJob *job, const uint8_t *target)
{
    const LutOtp *otp = &job->chip->otp;
    g_autofree uint8_t *staged = g_malloc(otp->size);
    for (uint32_t i = 0; i < otp->size; i++)
        staged[i] = i < otp->vendor_offset && target[i] != job->expected[i] ? target[i] : otp->erased;
    if (lut_bytes_all(staged, otp->size, otp->erased))
        return;
    memcpy(job->expected, target, otp->size);
    ProgBurnData data = job->data;
    data.image = staged;
    data.after = job->held.image ? target : NULL;
    job->sequences->waveforms(job->script, &data);
}

/* The module has a whole waveform at every moment: the new bank is burned and compared while the old one is in use, and
 * then a burn of one byte changes over. */
static void burn_bank(ProgJob *job, const uint8_t *wanted, uint32_t bank, int32_t live)
{
    const LutOtp *otp = &job->chip->otp;
    const bool changes_over = live >= 0 && (uint32_t)live != bank;
    g_autofree uint8_t *target = g_memdup2(job->expected, otp->size);
    memcpy(target + bank * otp->bank_size, wanted, own_length(otp, bank));
    if (changes_over)
        target[0] = job->expected[0];
    prog_job_burn_toward(job, target);
    job->report->copy = prog_bank_name(bank);
    prog_job_describe_image(job);
    job->risk = "The bank may hold only part of the image.";
    if (!changes_over)
        return;

    target[0] = bank == 0 ? otp->bank_marker : (uint8_t)~otp->erased;
    prog_job_burn_toward(job, target);
    prog_lines_add(job->report->summary, "Burns:  then, once that has been compared, the byte that retires bank %d",
                   live);
    job->risk = "The chip uses its old bank until the new one is complete, so it still has a whole waveform.";
}

/* The bank in use if burning can reach the content there, else the first in which it can; -1 if there is none. */
static int32_t choose_bank(const ProgContent *contents, int32_t live)
{
    if (live >= 0 && contents[live] != PROG_CONTENT_OTHER)
        return live;
    for (int32_t bank = 0; bank < BANKS; bank++)
        if (contents[bank] != PROG_CONTENT_OTHER)
            return bank;
    return -1;
}

static void decide_by_reading(ProgJob *job, const uint8_t *wanted)
{
    const LutOtp *otp = &job->chip->otp;
    const int32_t live = lut_image_live_bank(job->chip, job->held.image);
    ProgContent contents[BANKS];
    for (uint32_t i = 0; i < BANKS; i++)
        contents[i] = prog_content_of(job->held.image + i * otp->bank_size, wanted, own_length(otp, i), otp->erased);
    const int32_t chosen = choose_bank(contents, live);
    if (chosen < 0) {
        prog_lines_add(job->report->obstacles, "Both banks have bits burned that this image lacks, and no spare is "
                                               "left. `epdlut try` runs a waveform without OTP.");
        return;
    }
    const uint32_t bank = (uint32_t)chosen, length = own_length(otp, bank);
    if (!lut_bytes_all(wanted + length, otp->bank_size - length, otp->erased)) {
        prog_lines_add(job->report->obstacles,
                       "The project's bank has bytes from 0x%04X on, which in bank %u would land on the vendor's area.",
                       length, bank);
        return;
    }
    if (chosen == live && contents[bank] == PROG_CONTENT_SAME) {
        job->report->copy = prog_bank_name(bank);
        prog_job_unchanged(job, "this image", prog_whole_image(job));
        return;
    }

    if (chosen != live && contents[1 - bank] == PROG_CONTENT_OTHER)
        prog_job_need(job, "spare", "bank %u is used, so this takes the last bank", 1 - bank);
    if (bank > 0 || (live >= 0 && chosen != live))
        prog_job_need(job, "inferred", "the datasheet does not give the steps for a second bank");
    job->report->finishing = contents[bank] != PROG_CONTENT_BLANK;
    job->expected = g_memdup2(job->held.image, otp->size);
    burn_bank(job, wanted, bank, live);
}

static void decide_blind(ProgJob *job, const uint8_t *wanted)
{
    const LutOtp *otp = &job->chip->otp;
    const ProgState *state = &job->held.state;
    const LutItem *version = lut_chip_item(job->chip, "version");
    prog_job_assume_blank(job, version && prog_content_of(state->version, wanted + version->offset,
                                                          state->version_length, otp->erased) == PROG_CONTENT_OTHER);
    job->expected = memset(g_malloc(otp->size), otp->erased, otp->size);
    burn_bank(job, wanted, 0, -1);
}

void prog_decide_bank(ProgJob *job)
{
    const LutOtp *otp = &job->chip->otp;
    const uint8_t *image = g_bytes_get_data(job->image, NULL);
    const int32_t source = lut_image_live_bank(job->chip, image);
    if (source < 0) {
        prog_lines_add(job->report->obstacles, "The project's image has no bank that the chip would use.");
        return;
    }
    g_autofree uint8_t *wanted = memset(g_malloc(otp->bank_size), otp->erased, otp->bank_size);
    memcpy(wanted, image + (uint32_t)source * otp->bank_size, own_length(otp, (uint32_t)source));
    if (job->held.image)
        decide_by_reading(job, wanted);
    else
        decide_blind(job, wanted);
}
