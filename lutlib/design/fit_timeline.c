#include "design/fit_timeline.h"

/* Frames from `start` up to `end` that repeat themselves every `period`. */
typedef struct {
    uint64_t start, end, period;
} Loop;

/* A group that runs. */
typedef struct {
    Loop loop;
    const LutDraftGroup *group;
    LutState states[LUT_MAX_PHASES];
} Span;

/* Each lane is the spans of one track. */
struct LutTimeline {
    GArray *lanes[LUT_MAX_ROWS];
    uint32_t lane_count;
};

enum {
    PHASE,
    PAIR,
    GROUP,
    DEPTHS
};

typedef struct {
    LutState state;
    Loop loops[DEPTHS];
} Position;

bool lut_state_equal(LutState first, LutState second)
{
    return first.levels == second.levels && first.gates_on == second.gates_on && first.rate == second.rate;
}

void lut_state_to_phase(LutState state, uint64_t frames, LutDraftGroup *group, uint32_t phase)
{
    group->frames[phase] = frames;
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
        group->levels[row][phase] = (uint8_t)(state.levels >> 2 * row & 3);
    group->gates_on[phase / 2] = state.gates_on;
    group->rate = state.rate;
}

static GArray *make_lane(const GArray *track, uint32_t first_row, uint32_t row_count)
{
    GArray *lane = g_array_new(FALSE, FALSE, sizeof(Span));
    uint64_t start = 0;
    for (uint32_t i = 0; i < track->len; i++) {
        const LutDraftGroup *group = &g_array_index(track, LutDraftGroup, i);
        const uint64_t frames = lut_draft_group_frames(group);
        if (frames == 0)
            continue;
        Span span = {.loop = {start, start + frames, frames / group->runs}, .group = group};
        for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
            span.states[phase] = (LutState){.gates_on = group->gates_on[phase / 2], .rate = group->rate};
            for (uint32_t row = first_row; row < first_row + row_count; row++)
                span.states[phase].levels |= (uint16_t)((group->levels[row][phase] & 3U) << 2 * row);
        }
        g_array_append_val(lane, span);
        start += frames;
    }
    return lane;
}

LutTimeline *lut_timeline_new(const LutDraft *draft, uint32_t row)
{
    LutTimeline *timeline = g_new0(LutTimeline, 1);
    timeline->lane_count = row == LUT_ALL_ROWS ? lut_draft_count_tracks(draft) : 1;
    const uint32_t rows_in_lane = row == LUT_ALL_ROWS && !draft->own_timing ? draft->row_count : 1;
    for (uint32_t lane = 0; lane < timeline->lane_count; lane++) {
        const uint32_t first_row = row == LUT_ALL_ROWS ? lane : row;
        timeline->lanes[lane] = make_lane(lut_draft_track(draft, first_row), first_row, rows_in_lane);
    }
    return timeline;
}

void lut_timeline_free(LutTimeline *timeline)
{
    if (timeline == NULL)
        return;
    for (uint32_t lane = 0; lane < timeline->lane_count; lane++)
        g_array_unref(timeline->lanes[lane]);
    g_free(timeline);
}

/* NULL once the lane has ended. */
static const Span *find_span(const GArray *lane, uint64_t frame)
{
    uint32_t low = 0, high = lane->len;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        if (g_array_index(lane, Span, middle).loop.end <= frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low < lane->len ? &g_array_index(lane, Span, low) : NULL;
}

static Position locate(const GArray *lane, uint64_t frame)
{
    const Span *span = find_span(lane, frame);
    if (span == NULL) {
        const Loop rest = {lane->len > 0 ? g_array_index(lane, Span, lane->len - 1).loop.end : 0, UINT64_MAX, 1};
        return (Position){.loops = {rest, rest, rest}};
    }
    const uint64_t *frames = span->group->frames;
    Loop pair = {.end = frame - (frame - span->loop.start) % span->loop.period};
    uint32_t phase = 0;
    for (;; phase += 2) {
        const uint64_t both = frames[phase] + frames[phase + 1];
        pair = (Loop){pair.end, pair.end + both * span->group->pair_runs[phase / 2], both};
        if (both > 0 && frame < pair.end)
            break;
    }
    uint64_t start = frame - (frame - pair.start) % pair.period;
    if (frame - start >= frames[phase])
        start += frames[phase++];
    return (Position){span->states[phase], {{start, start + frames[phase], 1}, pair, span->loop}};
}

LutState lut_timeline_state(const LutTimeline *timeline, uint64_t frame)
{
    LutState all = {0};
    for (uint32_t lane = 0; lane < timeline->lane_count; lane++) {
        const LutState state = locate(timeline->lanes[lane], frame).state;
        all.levels |= state.levels;
        all.gates_on |= state.gates_on;
        all.rate = MAX(all.rate, state.rate);
    }
    return all;
}

uint64_t lut_timeline_edge(const LutTimeline *timeline, uint64_t frame)
{
    uint64_t edge = 0;
    for (uint32_t lane = 0; lane < timeline->lane_count; lane++) {
        const uint64_t start = locate(timeline->lanes[lane], frame).loops[PHASE].start;
        edge = MAX(edge, start);
    }
    return edge;
}

/* Two loops that have agreed for the sum of their periods agree until one of them ends (Fine and Wilf's theorem). */
static uint64_t match_lane(const GArray *lane, uint64_t first, uint64_t second, uint64_t limit)
{
    uint64_t done = 0;
    while (done < limit) {
        const uint64_t here = first + done, there = second + done;
        const Position left = locate(lane, here), right = locate(lane, there);
        if (!lut_state_equal(left.state, right.state))
            break;
        uint64_t step = MIN(left.loops[PHASE].end - here, right.loops[PHASE].end - there);
        for (const Loop *one = left.loops; done > 1 && one < left.loops + DEPTHS; one++) {
            for (const Loop *other = right.loops; other < right.loops + DEPTHS; other++) {
                const uint64_t needed = one->period + other->period;
                const uint64_t left_over = MIN(one->end - here, other->end - there);
                if (done >= needed && here - one->start >= needed && there - other->start >= needed)
                    step = MAX(step, left_over);
            }
        }
        done += MIN(step, limit - done);
    }
    return done;
}

uint64_t lut_timeline_match(const LutTimeline *timeline, uint64_t first, uint64_t second, uint64_t limit)
{
    for (uint32_t lane = 0; lane < timeline->lane_count; lane++)
        limit = match_lane(timeline->lanes[lane], first, second, limit);
    return limit;
}

static uint32_t add_hint(uint64_t *lengths, uint32_t count, uint64_t length)
{
    for (uint32_t i = 0; i < count; i++)
        if (lengths[i] == length)
            return count;
    lengths[count] = length;
    return count + 1;
}

uint32_t lut_timeline_hints(const LutTimeline *timeline, uint64_t frame, uint64_t lengths[LUT_MAX_HINTS])
{
    uint32_t count = 0;
    for (uint32_t lane = 0; lane < timeline->lane_count; lane++) {
        const Span *span = find_span(timeline->lanes[lane], frame);
        if (span == NULL)
            continue;
        count = add_hint(lengths, count, MIN(span->loop.period, span->loop.end - frame));
        count = add_hint(lengths, count, span->loop.end - frame);
    }
    return count;
}
