/* Deciding a burn of the version and the IDs. An ID that the project does not set stays as it is. */
#include "burn/attempt.h"

#include "base/text.h"
#include "image/image.h"

/* Where the bytes that will be burned hold an item; NULL if the chip's sequences have no place for it. `bank` is NULL
 * for a chip that keeps its IDs in registers, where the version ends the options. */
static uint8_t *find_place(ProgAttempt *attempt, const LutItem *item, uint8_t *bank)
{
    const ProgState *state = &attempt->held.state;
    if (item->in_image)
        return bank ? bank + item->offset : NULL;
    if (g_str_equal(item->key, "version") && item->length == state->version_length)
        return attempt->data.options + state->options_length - item->length;
    if (g_str_equal(item->key, "user_id") && item->length == state->user_id_length)
        return attempt->data.user_id;
    return NULL;
}

/* Returns whether the bytes change. */
static bool put_item(ProgAttempt *attempt, const LutItem *item, const uint8_t *wanted, uint8_t *place)
{
    g_autofree uint8_t *held = g_memdup2(place, item->length);
    for (uint32_t i = 0; i < item->length; i++) {
        held[i] &= item->mask;
        place[i] = (uint8_t)((place[i] & ~item->mask) | (wanted[i] & item->mask));
    }
    g_autofree char *from = lut_hex_format(held, item->length, ""), *to = lut_hex_format(wanted, item->length, "");
    const ProgContent content = prog_content_of(held, wanted, item->length, attempt->chip->otp.erased);
    if (content == PROG_CONTENT_OTHER)
        prog_lines_add(attempt->report->obstacles, "The module's %s is %s, and a burn cannot clear bits to make it %s.",
                       item->key, from, to);
    else if (content != PROG_CONTENT_SAME || !attempt->data.can_read)
        prog_lines_add_as(attempt->report->summary, PROG_LINE_BURNS, "%s %s, over %s", item->key, to, from);
    return content != PROG_CONTENT_SAME;
}

/* False if there is nothing to burn, or no way to. */
static bool put_items(ProgAttempt *attempt, uint8_t *bank)
{
    const LutOtp *otp = &attempt->chip->otp;
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    bool changes = false;
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const uint8_t *wanted = prog_project_id(attempt->request->project, i);
        if (!wanted)
            continue;
        g_checksum_update(hash, wanted, otp->items[i].length);
        uint8_t *place = find_place(attempt, &otp->items[i], bank);
        if (place)
            changes = put_item(attempt, &otp->items[i], wanted, place) || changes;
        else
            prog_lines_add(attempt->report->obstacles, "There is no sequence that burns %s.", otp->items[i].key);
    }
    attempt->report->sha256 = g_strdup(g_checksum_get_string(hash));
    attempt->risk = "The module may hold only part of the IDs.";
    if (attempt->report->obstacles->len > 0)
        return false;
    if (!changes && attempt->data.can_read)
        prog_attempt_unchanged(attempt, "these IDs", PROG_COMPARED_IDS);
    return changes || !attempt->data.can_read;
}

static void decide_in_bank(ProgAttempt *attempt)
{
    const LutOtp *otp = &attempt->chip->otp;
    const int32_t live = attempt->held.image ? lut_image_live_bank(attempt->chip, attempt->held.image) : -1;
    if (live < 0) {
        prog_lines_add_as(attempt->report->obstacles, PROG_LINE_WITH(PROG_REMEDY_BURN_WAVEFORMS),
                          "The %s keeps its IDs in the bank in use, and %s.", attempt->chip->name,
                          attempt->held.image ? "this module has none yet" : "read-back does not show which");
        return;
    }
    attempt->report->copy = prog_bank_name((uint32_t)live);
    g_autofree uint8_t *target = g_memdup2(attempt->held.image, otp->size);
    if (!put_items(attempt, target + (uint32_t)live * otp->bank_size))
        return;
    attempt->expected = g_memdup2(attempt->held.image, otp->size);
    prog_attempt_burn_toward(attempt, target);
}

void prog_decide_ids(ProgAttempt *attempt)
{
    if (!attempt->sequences->options) {
        decide_in_bank(attempt);
        return;
    }
    prog_lines_add(prog_attempt_need(attempt, "inferred"),
                   "no datasheet gives a sequence for IDs alone; this is the start of the VCOM burn");
    if (put_items(attempt, NULL))
        attempt->sequences->options(attempt->procedure, &attempt->data);
}
