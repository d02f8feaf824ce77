#include "design/fit_group.h"

static bool holds(const LutChip *chip, LutCell cell, uint64_t value)
{
    return value >= lut_cell_min(chip, cell) && value <= lut_cell_max(chip, cell);
}

/* Where a group has one bit for all gates on, its phases that run must agree on it. */
static bool has_one_gate_bit(const LutChip *chip, const LutDraftGroup *group)
{
    bool seen[2] = {false};
    for (uint32_t phase = 0; chip->cells[LUT_CELL_GATES_ON].per_group && phase < LUT_MAX_PHASES; phase++)
        seen[group->gates_on[phase / 2]] |= group->frames[phase] > 0;
    return !seen[0] || !seen[1];
}

bool lut_group_fits(const LutChip *chip, const LutDraftGroup *group)
{
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
        if (phase >= chip->phase_count ? group->frames[phase] > 0
                                       : !holds(chip, LUT_CELL_FRAMES, group->frames[phase]) ||
                                             !holds(chip, LUT_CELL_PAIR_RUNS, group->pair_runs[phase / 2]) ||
                                             !holds(chip, LUT_CELL_GATES_ON, group->gates_on[phase / 2]))
            return false;
    }
    return has_one_gate_bit(chip, group) && holds(chip, LUT_CELL_GROUP_RUNS, group->runs) &&
           holds(chip, LUT_CELL_RATE, group->rate);
}

static void copy_phase(LutDraftGroup *to, uint32_t to_phase, const LutDraftGroup *from, uint32_t from_phase)
{
    to->frames[to_phase] = from->frames[from_phase];
    to->pair_runs[to_phase / 2] = from->pair_runs[from_phase / 2];
    to->gates_on[to_phase / 2] = from->gates_on[from_phase / 2];
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
        to->levels[row][to_phase] = from->levels[row][from_phase];
}

void lut_group_clean(LutDraftGroup *group)
{
    const LutDraftGroup old = *group;
    *group = LUT_DRAFT_GROUP_EMPTY;
    group->runs = MAX(old.runs, 1);
    group->rate = old.rate;
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++)
        if (lut_draft_phase_frames(&old, phase) > 0)
            copy_phase(group, phase, &old, phase);
}

static void copy_pair(LutDraftGroup *to, uint32_t to_phase, const LutDraftGroup *from, uint32_t from_phase)
{
    copy_phase(to, to_phase, from, from_phase);
    copy_phase(to, to_phase + 1, from, from_phase + 1);
}

/* Shares a pair of two frames or more between itself and the next, which holds a copy of it. */
static void split_pair(LutDraftGroup *group, uint32_t phase)
{
    uint64_t *frames = group->frames + phase;
    uint32_t *runs = group->pair_runs + phase / 2;
    if (runs[0] > 1) {
        runs[0]--;
        runs[1] = 1;
    } else if (frames[0] > 0 && frames[1] > 0) {
        copy_phase(group, phase + 2, group, phase + 1);
        frames[1] = frames[3] = 0;
    } else {
        const uint32_t used = frames[0] > 0 ? 0 : 1;
        frames[used + 2] = frames[used] / 2;
        frames[used] -= frames[used + 2];
    }
}

bool lut_group_fill_pairs(const LutChip *chip, LutDraftGroup *group, bool is_last)
{
    const LutDraftGroup old = *group, empty = LUT_DRAFT_GROUP_EMPTY;
    uint32_t used = 0;
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase += 2) {
        copy_pair(group, phase, &empty, 0);
        if (old.frames[phase] + old.frames[phase + 1] > 0) {
            copy_pair(group, used, &old, phase);
            used += 2;
        }
    }
    for (uint32_t phase = 0; !is_last && used < chip->phase_count;) {
        if (phase >= used)
            return false;
        if ((group->frames[phase] + group->frames[phase + 1]) * group->pair_runs[phase / 2] < 2) {
            phase += 2;
            continue;
        }
        for (uint32_t later = used; later > phase; later -= 2)
            copy_pair(group, later, group, later - 2);
        split_pair(group, phase);
        used += 2;
    }
    return lut_group_fits(chip, group);
}

static uint64_t divide_up(uint64_t dividend, uint64_t divisor)
{
    return (dividend + divisor - 1) / divisor;
}

uint64_t lut_group_hold_in_pair(const LutChip *chip, LutState state, uint64_t frames, LutDraftGroup *group,
                                uint32_t phase)
{
    const uint64_t longest = lut_cell_max(chip, LUT_CELL_FRAMES), most_runs = lut_cell_max(chip, LUT_CELL_PAIR_RUNS);
    const uint64_t room = phase + 1 < chip->phase_count ? 2 * longest : longest;
    uint64_t best_runs = 1, best_period = MIN(frames, room);
    for (uint64_t runs = CLAMP(frames / room, 1, most_runs); runs <= most_runs && best_runs * best_period < frames;
         runs++) {
        const uint64_t period = MIN(frames / runs, room);
        if (runs * period > best_runs * best_period) {
            best_runs = runs;
            best_period = period;
        }
    }
    lut_state_to_phase(state, MIN(best_period, longest), group, phase);
    if (best_period > longest)
        lut_state_to_phase(state, best_period - longest, group, phase + 1);
    group->pair_runs[phase / 2] = (uint32_t)best_runs;
    return best_runs * best_period;
}

uint64_t lut_group_hold(const LutChip *chip, LutState state, uint64_t frames, LutDraftGroup *group)
{
    const uint64_t most_runs = lut_cell_max(chip, LUT_CELL_GROUP_RUNS);
    const uint64_t room =
        (uint64_t)chip->phase_count * lut_cell_max(chip, LUT_CELL_FRAMES) * lut_cell_max(chip, LUT_CELL_PAIR_RUNS);
    uint64_t best = 0;
    *group = LUT_DRAFT_GROUP_EMPTY;
    for (uint64_t runs = CLAMP(divide_up(frames, room), 1, most_runs); runs <= most_runs && best < frames; runs++) {
        LutDraftGroup attempt = LUT_DRAFT_GROUP_EMPTY;
        attempt.runs = (uint32_t)runs;
        uint64_t period = 0;
        for (uint32_t phase = 0; phase < chip->phase_count && period < frames / runs; phase += 2)
            period += lut_group_hold_in_pair(chip, state, frames / runs - period, &attempt, phase);
        if (period * runs > best) {
            best = period * runs;
            *group = attempt;
        }
    }
    return best;
}
