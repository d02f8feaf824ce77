/* Reads commands as a chip would, by running its description's steps backwards. */
#include "import/judge/judge.h"

const LutSent *lut_replay_last(const GArray *sent, uint8_t command)
{
    for (guint i = sent != NULL ? sent->len : 0; i-- > 0;) {
        const LutSent *one = &g_array_index(sent, LutSent, i);
        if (one->command == command && (one->data == NULL || g_bytes_get_size(one->data) > 0))
            return one;
    }
    return NULL;
}

const LutAction *lut_replay_find_step(const LutChip *chip, uint8_t command, LutRoutineId first, LutRoutineId last)
{
    for (const LutRoutine *routine = &chip->link.routines[first]; routine <= &chip->link.routines[last]; routine++)
        for (uint32_t i = 0; i < routine->count; i++)
            if (routine->actions[i].kind == LUT_ACTION_SEND && routine->actions[i].command == command)
                return &routine->actions[i];
    return NULL;
}

bool lut_replay_gives_size(const LutAction *step)
{
    for (uint32_t i = 0; step != NULL && i < step->length; i++)
        if (step->data[i].parameter <= LUT_PARAMETER_LAST_GATE)
            return true;
    return false;
}

static bool has_bits(const LutCommandBits *bits, const LutSent *sent)
{
    if (!bits->exists || sent->command != bits->command)
        return false;
    const uint8_t *data = sent->data != NULL ? g_bytes_get_data(sent->data, NULL) : NULL;
    return bits->mask == 0 ||
           (data != NULL && g_bytes_get_size(sent->data) > 0 && (data[0] & bits->mask) == bits->value);
}

uint32_t lut_replay_refresh_mode(const LutChip *chip, const LutSent *sent)
{
    return has_bits(&chip->link.refreshes, sent) ? 1U + has_bits(&chip->link.in_mode_2, sent) : 0;
}

bool lut_replay_chooses_otp(const LutChip *chip, const LutSent *sent)
{
    return has_bits(&chip->link.from_otp, sent);
}

/* A window may be any part of the panel, so the largest counts. The number of gate lines is exact. */
static void read_size(const LutChip *chip, const LutSent *sent, LutReplay *replay, uint32_t *gates)
{
    const LutAction *step = lut_replay_find_step(chip, sent->command, LUT_ROUTINE_GATES, LUT_ROUTINE_SETUP);
    size_t length = 0;
    const uint8_t *data = sent->data != NULL ? g_bytes_get_data(sent->data, &length) : NULL;
    const bool sets_gates = lut_replay_find_step(chip, sent->command, LUT_ROUTINE_GATES, LUT_ROUTINE_GATES) != NULL;
    if (!lut_replay_gives_size(step) || length < step->length || (length > step->length && !sets_gates))
        return;
    const bool is_window = lut_replay_find_step(chip, sent->command, LUT_ROUTINE_WINDOW, LUT_ROUTINE_WINDOW) != NULL;
    int32_t values[LUT_PARAMETER_NONE + 1] = {0};
    /* The first half of a window is its start, which lies beyond its end where the counter runs down. */
    for (uint32_t i = 0, half = step->length / 2; i < step->length; i++)
        values[step->data[i].parameter] +=
            (data[i] - (is_window && i >= half ? data[i - half] : 0)) * (step->data[i].is_high ? 256 : 1);
    const uint32_t column = (uint32_t)abs(values[LUT_PARAMETER_LAST_COLUMN]),
                   source = (uint32_t)abs(values[LUT_PARAMETER_LAST_SOURCE]);
    const uint32_t width = column > 0   ? 8 * (column + 1)
                           : source > 0 ? source + 1
                                        : (uint32_t)abs(values[LUT_PARAMETER_WIDTH]);
    const uint32_t gate = (uint32_t)abs(values[LUT_PARAMETER_LAST_GATE]);
    replay->width = MAX(replay->width, width);
    replay->height = MAX(replay->height, gate > 0 ? gate + 1 : (uint32_t)abs(values[LUT_PARAMETER_HEIGHT]));
    *gates = sets_gates && gate > 0 ? gate + 1 : *gates;
}

/* Commands round a size to whole bytes, and drivers give a window one too many, or the width for the height. Constants
 * are exact, but may be for a panel that is turned, or for something else. */
static void refine_size(const LutFollowed *named, const LutChip *layout, LutReplay *replay)
{
    const bool agrees =
        (replay->width == 0 || (named->width <= replay->width && named->width + 8 >= replay->width)) &&
        (replay->height == 0 || named->height == replay->height || named->height + 1 == replay->height ||
         (replay->height == named->width && replay->height > layout->gates));
    const bool is_confirmed = replay->width > 0 || replay->height > 0;
    if (agrees && named->width > 0 && named->height > 0 &&
        (is_confirmed || (named->width <= layout->sources && named->height <= layout->gates))) {
        replay->width = named->width;
        replay->height = named->height;
    }
}

LutReplay lut_replay(const LutSearch *search, const LutChip *layout, const GArray *sent)
{
    LutReplay replay = {0};
    uint32_t gates = 0;
    for (guint i = 0; sent != NULL && i < sent->len; i++) {
        const LutSent *one = &g_array_index(sent, LutSent, i);
        read_size(layout, one, &replay, &gates);
        const LutCommandBits sign = {layout->sign.mask != 0, layout->sign.command, layout->sign.mask,
                                     layout->sign.mask};
        const bool is_known = one->data != NULL && g_bytes_get_size(one->data) > 0;
        if (sign.exists && one->command == sign.command && is_known)
            replay.sign = has_bits(&sign, one) ? 1 : -1;
        if (one->command == layout->link.from_otp.command && is_known && !one->is_inherited)
            replay.from_otp = lut_replay_chooses_otp(layout, one);
        replay.mode = lut_replay_refresh_mode(layout, one) != 0 ? lut_replay_refresh_mode(layout, one) : replay.mode;
    }
    replay.height = gates > 0 ? gates : replay.height;
    refine_size(&search->followed, layout, &replay);
    return replay;
}
