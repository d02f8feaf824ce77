/* Deciding a waveform burn on a chip with one bank or two, of which it uses one that begins with the marker. */
#include "burn/attempt.h"

#include "base/text.h"
#include "image/compare.h"
#include "image/image.h"

#include <string.h>

enum {
    MOST_BANKS = 2
};

const char *prog_bank_name(uint32_t bank)
{
    return bank == 0 ? "bank 0" : "bank 1";
}

/* Copies a bank into an image or out of it, but for the vendor's bytes of the image's bank. */
static void copy_own(const LutOtp *otp, uint32_t bank, uint8_t *to, const uint8_t *from)
{
    for (uint32_t i = 0; i < otp->bank_size; i++)
        if (!lut_otp_belongs_to_vendor(otp, bank * otp->bank_size + i))
            to[i] = from[i];
}

static uint8_t *new_erased(const LutOtp *otp, uint32_t length)
{
    return memset(g_malloc(length), otp->erased, length);
}

static ProgContent content_of_bank(const LutOtp *otp, const uint8_t *image, uint32_t bank, const uint8_t *wanted)
{
    g_autofree uint8_t *held = new_erased(otp, otp->bank_size), *own = new_erased(otp, otp->bank_size);
    copy_own(otp, bank, held, image + bank * otp->bank_size);
    copy_own(otp, bank, own, wanted);
    return prog_content_of(held, own, otp->bank_size, otp->erased);
}

/* The first byte of the wanted bank that would land on the vendor's area in this one, or -1. */
static int32_t find_clash(const LutOtp *otp, uint32_t bank, const uint8_t *wanted)
{
    for (uint32_t i = 0; i < otp->bank_size; i++)
        if (wanted[i] != otp->erased && lut_otp_belongs_to_vendor(otp, bank * otp->bank_size + i))
            return (int32_t)i;
    return -1;
}

void prog_attempt_burn_toward(ProgAttempt *attempt, const uint8_t *target)
{
    const LutOtp *otp = &attempt->chip->otp;
    g_autofree uint8_t *staged = g_malloc(otp->size);
    for (uint32_t i = 0; i < otp->size; i++)
        staged[i] = !lut_otp_belongs_to_vendor(otp, i) && target[i] != attempt->expected[i] ? target[i] : otp->erased;
    if (lut_bytes_all(staged, otp->size, otp->erased))
        return;
    memcpy(attempt->expected, target, otp->size);
    ProgBurnData data = attempt->data;
    data.image = staged;
    data.after = attempt->held.image ? target : NULL;
    attempt->sequences->waveforms(attempt->procedure, &data);
}

/* The module has a whole waveform at every moment: the new bank is burned and compared while the old one is in use, and
 * then a burn of one byte changes over. */
static void burn_bank(ProgAttempt *attempt, const uint8_t *wanted, uint32_t bank, int32_t live)
{
    const LutOtp *otp = &attempt->chip->otp;
    const bool changes_over = live >= 0 && (uint32_t)live != bank;
    g_autofree uint8_t *target = g_memdup2(attempt->expected, otp->size);
    /* The marker of the bank that wins decides: it is set last in a new bank, or spoilt in the old one. */
    const uint32_t winner = otp->last_bank_wins ? otp->banks - 1 : 0, marker = winner * otp->bank_size;
    copy_own(otp, bank, target + bank * otp->bank_size, wanted);
    if (changes_over)
        target[marker] = attempt->expected[marker];
    prog_attempt_burn_toward(attempt, target);
    attempt->report->copy = prog_bank_name(bank);
    prog_attempt_describe_image(attempt);
    attempt->risk = "The bank may hold only part of the image.";
    if (otp->banks == 1)
        prog_lines_add(attempt->report->summary, "The %s has no second bank.", attempt->chip->name);
    if (!changes_over)
        return;

    target[marker] = bank == winner ? otp->bank_marker : (uint8_t)~otp->erased;
    prog_attempt_burn_toward(attempt, target);
    prog_lines_add_as(attempt->report->summary, PROG_LINE_BURNS,
                      "then, once that has been compared, the byte that retires bank %d", live);
    attempt->risk = "The chip uses its old bank until the new one is complete, so it still has a whole waveform.";
}

/* The bank in use if burning can reach the content there, else the first in which it can; -1 if there is none. */
static int32_t choose_bank(const ProgContent *contents, uint32_t banks, int32_t live)
{
    if (live >= 0 && contents[live] != PROG_CONTENT_OTHER)
        return live;
    for (int32_t bank = 0; bank < (int32_t)banks; bank++)
        if (contents[bank] != PROG_CONTENT_OTHER)
            return bank;
    return -1;
}

static void decide_by_reading(ProgAttempt *attempt, uint8_t *wanted)
{
    const LutOtp *otp = &attempt->chip->otp;
    g_autofree char *carried = lut_bank_carry_items(attempt->request->project, attempt->held.image, wanted);
    const int32_t live = lut_image_live_bank(attempt->chip, attempt->held.image);
    ProgContent contents[MOST_BANKS] = {0};
    for (uint32_t i = 0; i < otp->banks; i++)
        contents[i] = content_of_bank(otp, attempt->held.image, i, wanted);
    const int32_t chosen = choose_bank(contents, otp->banks, live);
    if (chosen < 0) {
        prog_lines_add_as(attempt->report->obstacles, PROG_LINE_WITH(PROG_REMEDY_TRY_INSTEAD),
                          "%s bits burned that this image lacks, and no spare is left.",
                          otp->banks > 1 ? "Both banks have" : "The only bank has");
        return;
    }
    const uint32_t bank = (uint32_t)chosen;
    const int32_t clash = find_clash(otp, bank, wanted);
    if (clash >= 0) {
        prog_lines_add(attempt->report->obstacles,
                       "%s has bytes from 0x%04X on, which in bank %u would land on the vendor's area.%s",
                       carried ? "With what is carried over, the bank" : "The project's bank", (unsigned)clash, bank,
                       carried ? " To leave the module's user bytes behind, state user_id in the project." : "");
        return;
    }
    if (chosen == live && contents[bank] == PROG_CONTENT_SAME) {
        attempt->report->copy = prog_bank_name(bank);
        prog_attempt_unchanged(attempt, "this image", prog_whole_image(attempt));
        return;
    }

    if (chosen != live && contents[1 - bank] == PROG_CONTENT_OTHER)
        prog_lines_add(prog_attempt_need(attempt, "spare"), "bank %u is used, so this takes the last bank", 1 - bank);
    if (bank > 0 || (live >= 0 && chosen != live))
        prog_lines_add(prog_attempt_need(attempt, "inferred"),
                       "the datasheet does not give the steps for a second bank");
    attempt->report->finishing = contents[bank] != PROG_CONTENT_BLANK;
    attempt->expected = g_memdup2(attempt->held.image, otp->size);
    burn_bank(attempt, wanted, bank, live);
    if (carried)
        prog_lines_add_as(attempt->report->summary, (ProgLine){.label = "Keeps"},
                          "%s from bank %d, which the project does not state", carried, live);
}

static void decide_blind(ProgAttempt *attempt, const uint8_t *wanted)
{
    const LutOtp *otp = &attempt->chip->otp;
    const ProgState *state = &attempt->held.state;
    const LutItem *version = lut_chip_item(attempt->chip, "version");
    prog_attempt_assume_blank(attempt,
                              version && prog_content_of(state->version, wanted + version->offset,
                                                         state->version_length, otp->erased) == PROG_CONTENT_OTHER);
    attempt->expected = new_erased(otp, otp->size);
    burn_bank(attempt, wanted, 0, -1);
}

void prog_decide_bank(ProgAttempt *attempt)
{
    const LutOtp *otp = &attempt->chip->otp;
    const uint8_t *image = g_bytes_get_data(attempt->image, NULL);
    const int32_t source = lut_image_live_bank(attempt->chip, image);
    if (source < 0) {
        prog_lines_add(attempt->report->obstacles, "The project's image has no bank that the chip would use.");
        return;
    }
    g_autofree uint8_t *wanted = new_erased(otp, otp->bank_size);
    copy_own(otp, (uint32_t)source, wanted, image + (uint32_t)source * otp->bank_size);
    if (attempt->held.image)
        decide_by_reading(attempt, wanted);
    else
        decide_blind(attempt, wanted);
}
