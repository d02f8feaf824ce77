#include "design/scale_round.h"

#include <math.h>

enum {
    BEAM = 160 /* the partial choices that are kept after each span */
};

/* A choice for the spans so far. Those still to come count at their ideal lengths. */
typedef struct {
    double excess[LUT_MAX_ROWS];
    double drift; /* of the total, in frames */
    double cost, rank;
    uint64_t frames; /* for the latest span */
    uint32_t parent; /* the choice for the spans before it */
} Choice;

static double attainable(const LutSpan *span)
{
    return fmax(span->ideal, 1);
}

/* Spans that run often move the sums in coarse steps, so they come first, and the fine ones make up for them. */
static int compare_spans(const void *first, const void *second)
{
    const LutSpan *a = *(LutSpan *const *)first, *b = *(LutSpan *const *)second;
    if (a->track != b->track)
        return a->track < b->track ? -1 : 1;
    if ((a->ideal < 1) != (b->ideal < 1))
        return a->ideal < 1 ? -1 : 1;
    return (a->weight < b->weight) - (a->weight > b->weight);
}

static GPtrArray *order_spans(GArray *spans)
{
    GPtrArray *order = g_ptr_array_new();
    for (uint32_t i = 0; i < spans->len; i++)
        g_ptr_array_add(order, &g_array_index(spans, LutSpan, i));
    g_ptr_array_sort(order, compare_spans);
    return order;
}

void lut_spans_round(GArray *spans)
{
    g_autoptr(GPtrArray) order = order_spans(spans);
    double owed[LUT_MAX_ROWS] = {0};
    for (uint32_t i = 0; i < order->len; i++) {
        LutSpan *span = order->pdata[i];
        const double wanted = round(span->ideal + owed[span->track] / span->weight);
        const double frames = fmax(1, CLAMP(wanted, floor(span->ideal + 1e-9), ceil(span->ideal - 1e-9)));
        span->frames = (uint64_t)frames;
        owed[span->track] += (span->ideal - frames) * span->weight;
    }
}

/* What the spans after the one in hand can still mend. */
typedef struct {
    const double *limits;
    double slack[LUT_MAX_ROWS];
    uint32_t reach;
} Goal;

static void add_slack(Goal *goal, const LutSpan *span, double sign)
{
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
        goal->slack[row] += sign * fabs(span->effect[row]) * (goal->reach + 1);
}

/* False if the goal is then out of reach. A frame more or less costs a long phase less than a short one. */
static bool extend(Choice *choice, const LutSpan *span, uint64_t frames, const Goal *goal)
{
    const double change = (double)frames - attainable(span);
    choice->frames = frames;
    choice->drift += change * span->weight;
    choice->cost += span->weight * change * change / (1 + span->ideal / 10);
    choice->rank = choice->cost + fabs(choice->drift);
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++) {
        choice->excess[row] += change * span->effect[row];
        const double over = fabs(choice->excess[row]) - goal->limits[row];
        if (over > goal->slack[row] + LUT_NO_EXCESS)
            return false;
        choice->rank += fmax(over, 0);
    }
    return true;
}

static int compare_ranks(const void *first, const void *second)
{
    const double a = ((const Choice *)first)->rank, b = ((const Choice *)second)->rank;
    return (a > b) - (a < b);
}

/* The drift is left out: a beam of different excesses finds an exact balance more often. */
static bool same_excess(const Choice *a, const Choice *b)
{
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
        if (fabs(a->excess[row] - b->excess[row]) > LUT_NO_EXCESS)
            return false;
    return true;
}

/* Appends the best ways to go on from the choices at `from` and after it, the very best first. */
static void advance(GArray *choices, uint32_t from, const LutSpan *span, const Goal *goal)
{
    const uint32_t end = choices->len;
    const uint64_t fewest = span->frames > goal->reach ? span->frames - goal->reach : 1;
    g_autoptr(GArray) next = g_array_new(FALSE, FALSE, sizeof(Choice));
    for (uint32_t parent = from; parent < end; parent++) {
        for (uint64_t frames = fewest; frames <= span->frames + goal->reach; frames++) {
            Choice choice = g_array_index(choices, Choice, parent);
            choice.parent = parent;
            if (extend(&choice, span, frames, goal))
                g_array_append_val(next, choice);
        }
    }
    g_array_sort(next, compare_ranks);
    for (uint32_t i = 0; i < next->len && choices->len < end + BEAM; i++) {
        const Choice *choice = &g_array_index(next, Choice, i);
        uint32_t twin = end;
        while (twin < choices->len && !same_excess(choice, &g_array_index(choices, Choice, twin)))
            twin++;
        if (twin == choices->len)
            g_array_append_vals(choices, choice, 1);
    }
}

bool lut_spans_nudge(GArray *spans, const double limits[LUT_MAX_ROWS], uint32_t reach)
{
    g_autoptr(GPtrArray) order = order_spans(spans);
    Goal goal = {.limits = limits, .reach = reach};
    Choice start = {0};
    for (uint32_t i = 0; i < order->len; i++) {
        const LutSpan *span = order->pdata[i];
        add_slack(&goal, span, 1);
        start.drift += (attainable(span) - span->ideal) * span->weight;
        for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
            start.excess[row] += attainable(span) * span->effect[row];
    }
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(Choice));
    g_array_append_val(choices, start);
    uint32_t best = 0;
    for (uint32_t i = 0; i < order->len; i++) {
        const uint32_t end = choices->len;
        add_slack(&goal, order->pdata[i], -1);
        advance(choices, best, order->pdata[i], &goal);
        if (choices->len == end)
            return false;
        best = end;
    }
    for (uint32_t i = order->len; i-- > 0; best = g_array_index(choices, Choice, best).parent)
        ((LutSpan *)order->pdata[i])->frames = g_array_index(choices, Choice, best).frames;
    return true;
}
