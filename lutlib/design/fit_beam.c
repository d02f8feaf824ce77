/* A beam search over frames, one group at a time. Taking as much as each group can is not enough, since a repeat folds
 * well only from the right frame, which may lie in the middle of a stretch at one level. */
#include "design/fit_beam.h"

#include "design/fit_group.h"

enum {
    MAX_CUTS = 8,
    /* The ways to fill a group multiply with each pair that it has. */
    MAX_BODIES = 400,
};

/* A way to cover the frames before `end`: a group after an earlier node. */
typedef struct {
    uint64_t end;
    uint32_t parent;
    LutDraftGroup group;
} Node;

typedef struct {
    const LutChip *chip;
    const LutTimeline *timeline;
    uint64_t frames;
    uint32_t width;
    GArray *nodes;
    uint32_t beam; /* the nodes from here on are those being found, the furthest first */
    GHashTable *stretches;

    /* The group being made. */
    uint32_t parent;
    uint64_t start, limit;
    bool to_limit; /* only a run that ends at the limit is wanted */
    uint64_t furthest;
} Beam;

/* Frames in one state, from `start` on. */
typedef struct {
    uint64_t start, frames;
    LutState state;
} Stretch;

static Stretch find_stretch(Beam *beam, uint64_t start)
{
    if (start >= beam->frames)
        return (Stretch){.start = start};
    Stretch *stretch = g_hash_table_lookup(beam->stretches, &start);
    if (stretch == NULL) {
        stretch = g_new(Stretch, 1);
        *stretch = (Stretch){
            .start = start,
            .frames = 1 + lut_timeline_match(beam->timeline, start, start + 1, beam->frames - start - 1),
            .state = lut_timeline_state(beam->timeline, start),
        };
        g_hash_table_add(beam->stretches, stretch);
    }
    return *stretch;
}

static void offer(Beam *beam, const LutDraftGroup *group, uint64_t end)
{
    GArray *nodes = beam->nodes;
    uint32_t place = nodes->len;
    while (place > beam->beam && g_array_index(nodes, Node, place - 1).end < end)
        place--;
    if (place - beam->beam >= beam->width || (place > beam->beam && g_array_index(nodes, Node, place - 1).end == end))
        return;
    Node node = {end, beam->parent, *group};
    if (beam->chip->ending_phases == 2 && !lut_group_fill_pairs(beam->chip, &node.group, end == beam->frames))
        return;
    g_array_insert_val(nodes, place, node);
    g_array_set_size(nodes, MIN(nodes->len, beam->beam + beam->width));
}

/* How often the frames from `start` on run before they change, reach `limit` or fill the cell. */
static uint32_t count_runs(const Beam *beam, LutCell cell, uint64_t start, uint64_t period, uint64_t limit)
{
    g_assert(period > 0);
    const uint64_t most = MIN((limit - start) / period, lut_cell_max(beam->chip, cell));
    return (uint32_t)(1 + lut_timeline_match(beam->timeline, start, start + period, (most - 1) * period) / period);
}

/* The counts worth trying, in turn: all, all but one, one; then 0. */
static uint32_t fewer_runs(uint32_t runs, uint32_t most)
{
    return runs == most || runs == 1 ? runs - 1 : 1;
}

static void offer_body(Beam *beam, LutDraftGroup group, uint64_t end)
{
    beam->furthest = MAX(beam->furthest, end);
    if (beam->to_limit && end != beam->limit)
        return;
    const uint64_t period = end - beam->start;
    const uint32_t most = count_runs(beam, LUT_CELL_GROUP_RUNS, beam->start, period, beam->frames);
    for (group.runs = most; group.runs > 0; group.runs = fewer_runs(group.runs, most))
        offer(beam, &group, beam->start + period * group.runs);
}

typedef struct {
    uint64_t frames[MAX_CUTS];
    uint32_t count;
} Cuts;

static void add_cut(Cuts *cuts, uint64_t frames)
{
    for (uint32_t i = 0; i < cuts->count; i++)
        if (cuts->frames[i] == frames)
            return;
    if (frames > 0 && cuts->count < MAX_CUTS && (cuts->count == 0 || frames < cuts->frames[0]))
        cuts->frames[cuts->count++] = frames;
}

/* Leaves as much of a stretch as another in the same state has, so that a repeat can start there. */
static void add_cut_like(Cuts *cuts, Stretch stretch, Stretch other)
{
    if (other.frames < stretch.frames && lut_state_equal(stretch.state, other.state))
        add_cut(cuts, stretch.frames - other.frames);
}

/* How much of a stretch a pair may end with, the most first. */
static Cuts find_cuts(Beam *beam, Stretch stretch)
{
    Cuts cuts = {0};
    add_cut(&cuts, MIN(stretch.frames, beam->limit - stretch.start));
    if (lut_cell_max(beam->chip, LUT_CELL_GROUP_RUNS) == 1 && lut_cell_max(beam->chip, LUT_CELL_PAIR_RUNS) == 1)
        return cuts;
    add_cut_like(&cuts, stretch, find_stretch(beam, beam->start));
    Stretch later = stretch;
    for (uint32_t i = 0; i < beam->chip->phase_count; i++) {
        later = find_stretch(beam, later.start + later.frames);
        add_cut_like(&cuts, stretch, later);
    }
    return cuts;
}

/* A group that has its first pairs, and where they end. */
typedef struct {
    LutDraftGroup group;
    uint64_t end;
} Body;

static void add_body(GArray *bodies, const LutDraftGroup *group, uint64_t end)
{
    for (uint32_t i = 0; i < bodies->len; i++)
        if (g_array_index(bodies, Body, i).end == end)
            return;
    const Body body = {*group, end};
    g_array_append_val(bodies, body);
}

/* Pairs whose first phase takes a whole stretch, and whose second has another state. */
static void add_changing_pairs(Beam *beam, LutDraftGroup group, uint32_t phase, Stretch first, GArray *bodies)
{
    const uint64_t longest = lut_cell_max(beam->chip, LUT_CELL_FRAMES);
    const Stretch second = find_stretch(beam, first.start + first.frames);
    if (phase + 1 >= beam->chip->phase_count || first.frames > longest || second.start >= beam->limit ||
        second.state.rate != first.state.rate || second.state.gates_on != first.state.gates_on)
        return;
    lut_state_to_phase(first.state, first.frames, &group, phase);
    const Cuts cuts = find_cuts(beam, second);
    for (uint32_t i = 0; i < cuts.count; i++) {
        lut_state_to_phase(second.state, MIN(cuts.frames[i], longest), &group, phase + 1);
        const uint64_t period = first.frames + group.frames[phase + 1];
        const uint32_t most = count_runs(beam, LUT_CELL_PAIR_RUNS, first.start, period, beam->limit);
        for (uint32_t runs = most; runs > 0; runs = fewer_runs(runs, most)) {
            group.pair_runs[phase / 2] = runs;
            add_body(bodies, &group, first.start + period * runs);
        }
    }
}

static void add_pairs(Beam *beam, const Body *body, uint32_t phase, GArray *bodies)
{
    const Stretch first = find_stretch(beam, body->end);
    if (body->end >= beam->limit || (phase > 0 && first.state.rate != body->group.rate))
        return;
    add_changing_pairs(beam, body->group, phase, first, bodies);
    const Cuts cuts = find_cuts(beam, first);
    for (uint32_t i = 0; i < cuts.count; i++) {
        LutDraftGroup group = body->group;
        const uint64_t frames = lut_group_hold_in_pair(beam->chip, first.state, cuts.frames[i], &group, phase);
        add_body(bodies, &group, body->end + frames);
    }
}

static void offer_bodies(Beam *beam, uint64_t limit, bool to_limit)
{
    beam->limit = limit;
    beam->to_limit = to_limit;
    g_autoptr(GArray) bodies = g_array_new(FALSE, FALSE, sizeof(Body));
    add_body(bodies, &LUT_DRAFT_GROUP_EMPTY, beam->start);
    for (uint32_t phase = 0, done = 0; phase < beam->chip->phase_count; phase += 2) {
        for (const uint32_t shorter = bodies->len; done < shorter; done++) {
            const Body body = g_array_index(bodies, Body, done);
            if (bodies->len < MAX_BODIES)
                add_pairs(beam, &body, phase, bodies);
        }
    }
    for (uint32_t i = 1; i < bodies->len; i++)
        offer_body(beam, g_array_index(bodies, Body, i).group, g_array_index(bodies, Body, i).end);
}

static void extend(Beam *beam, uint32_t parent)
{
    beam->parent = parent;
    beam->start = beam->furthest = g_array_index(beam->nodes, Node, parent).end;
    offer_bodies(beam, beam->frames, false);

    uint64_t hints[LUT_MAX_HINTS];
    const uint32_t hint_count = lut_timeline_hints(beam->timeline, beam->start, hints);
    for (uint32_t i = 0; i < hint_count; i++)
        if (beam->start + hints[i] < beam->furthest)
            offer_bodies(beam, beam->start + hints[i], true);

    beam->limit = beam->frames;
    const Stretch stretch = find_stretch(beam, beam->start);
    const Cuts cuts = find_cuts(beam, stretch);
    for (uint32_t i = 0; i < cuts.count && cuts.frames[0] > lut_cell_max(beam->chip, LUT_CELL_FRAMES); i++) {
        LutDraftGroup group;
        const uint64_t frames = lut_group_hold(beam->chip, stretch.state, cuts.frames[i], &group);
        offer(beam, &group, beam->start + frames);
    }
}

static GArray *trace_back(const GArray *nodes, uint32_t last)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(LutDraftGroup));
    for (uint32_t i = last; i > 0; i = g_array_index(nodes, Node, i).parent)
        g_array_prepend_val(groups, g_array_index(nodes, Node, i).group);
    return groups;
}

GArray *lut_fit_beam(const LutChip *chip, const LutTimeline *timeline, uint64_t frames, uint32_t most_groups,
                     uint32_t width)
{
    g_autoptr(GArray) nodes = g_array_new(FALSE, TRUE, sizeof(Node));
    g_autoptr(GHashTable) stretches = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    g_array_set_size(nodes, 1);
    Beam beam = {
        .chip = chip, .timeline = timeline, .frames = frames, .width = width, .nodes = nodes, .stretches = stretches};
    for (uint32_t groups = 0; beam.beam < nodes->len; groups++) {
        if (g_array_index(nodes, Node, beam.beam).end == frames)
            return trace_back(nodes, beam.beam);
        if (groups == most_groups)
            break;
        const uint32_t first = beam.beam;
        beam.beam = nodes->len;
        for (uint32_t parent = first; parent < beam.beam; parent++)
            extend(&beam, parent);
    }
    return NULL;
}
