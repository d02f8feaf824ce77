/* Deciding a burn of the version and the IDs. An ID that the project does not set stays as it is. */
#include "burn/job.h"

#include "base/text.h"
#include "image/image.h"

/* Where the bytes that will be burned hold an item; NULL if the chip's sequences have no place for it. `bank` is NULL
 * for a chip that keeps its IDs in registers, where the version ends the options. */
static uint8_t *find_place(ProgJob *job, const LutItem *item, uint8_t *bank)
{
    const ProgState *state = &job->held.state;
    if (item->in_image)
        return bank ? bank + item->offset : NULL;
    if (g_str_equal(item->key, "version") && item->length == state->version_length)
        return job->data.options + state->options_length - item->length;
    if (g_str_equal(item->key, "user_id") && item->length == state->user_id_length)
        return job->data.user_id;
    return NULL;
}

/* Returns whether the bytes change. */
static bool put_item(ProgJob *job, const LutItem *item, const uint8_t *wanted, uint8_t *place)
{
    g_autofree uint8_t *held = g_memdup2(place, item->length);
    for (uint32_t i = 0; i < item->length; i++) {
        held[i] &= item->mask;
        place[i] = (uint8_t)((place[i] & ~item->mask) | (wanted[i] & item->mask));
    }
    g_autofree char *from = lut_hex_format(held, item->length, ""), *to = lut_hex_format(wanted, item->length, "");
    const ProgContent content = prog_content_of(held, wanted, item->length, job->chip->otp.erased);
    if (content == PROG_CONTENT_OTHER)
        prog_lines_add(job->report->obstacles, "The module's %s is %s, and a burn cannot clear bits to make it %s.",
                       item->key, from, to);
    else if (content != PROG_CONTENT_SAME || !job->data.can_read)
        prog_lines_add(job->report->summary, "Burns:  %s %s, over %s", item->key, to, from);
    return content != PROG_CONTENT_SAME;
}

/* False if there is nothing to burn, or no way to. */
static bool put_items(ProgJob *job, uint8_t *bank)
{
    const LutOtp *otp = &job->chip->otp;
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    bool changes = false;
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const uint8_t *wanted = prog_project_id(job->request->project, i);
        if (!wanted)
            continue;
        g_checksum_update(hash, wanted, otp->items[i].length);
        uint8_t *place = find_place(job, &otp->items[i], bank);
        if (place)
            changes = put_item(job, &otp->items[i], wanted, place) || changes;
        else
            prog_lines_add(job->report->obstacles, "There is no sequence that burns %s.", otp->items[i].key);
    }
    job->report->sha256 = g_strdup(g_checksum_get_string(hash));
    job->risk = "The module may hold only part of the IDs.";
    if (job->report->obstacles->len > 0)
        return false;
    if (!changes && job->data.can_read)
        prog_job_unchanged(job, "these IDs", PROG_COMPARED_IDS);
    return changes || !job->data.can_read;
}

static void decide_in_bank(ProgJob *job)
{
    const LutOtp *otp = &job->chip->otp;
    const int32_t live = job->held.image ? lut_image_live_bank(job->chip, job->held.image) : -1;
    if (live < 0) {
        prog_lines_add(job->report->obstacles,
                       "The %s keeps its IDs in the bank in use, and %s. `epdlut program ws` burns them with the bank.",
                       job->chip->name, job->held.image ? "this module has none yet" : "read-back does not show which");
        return;
    }
    job->report->copy = prog_bank_name((uint32_t)live);
    g_autofree uint8_t *target = g_memdup2(job->held.image, otp->size);
    if (!put_items(job, target + (uint32_t)live * otp->bank_size))
        return;
    job->expected = g_memdup2(job->held.image, otp->size);
    prog_job_burn_toward(job, target);
}

void prog_decide_ids(ProgJob *job)
{
    if (!job->sequences->options) {
        decide_in_bank(job);
        return;
    }
    prog_job_need(job, "inferred", "no datasheet gives a sequence for IDs alone; this is the start of the VCOM burn");
    if (put_items(job, NULL))
        job->sequences->options(job->script, &job->data);
}
