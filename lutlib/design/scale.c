/* Tries several ways to scale a table, and keeps the one that is truest to it. */
#include "design/scale.h"

#include "base/text.h"
#include "check/check.h"
#include "design/balance.h"
#include "design/scale_plan.h"

#include <math.h>

/* What each flaw counts for, as a share of the duration by which a result without it may miss instead. */
#define CHANGED_RUNS_COST 0.005
#define LOST_EXACTNESS_COST 0.25
#define MOVED_EDGES_COST 0.25
#define COMPENSATION_COST 1000.0
/* Time that goes to the wrong phase counts for less than time that the whole gains or loses. */
#define DISTORTION_SHARE 0.25

enum {
    NEAR_REACH = 2,
    FAR_REACH = 9
};

typedef struct {
    const LutWaveform *source;
    LutTiming timing;
    double factor;
    bool balanced;
    double limits[LUT_MAX_ROWS]; /* for each row's excess, in tolerances: 0 where it has none now, else 1 */

    LutWaveform best;
    LutScaleReport report;
    double score;   /* of `best`: lower is better, and infinite until there is one */
    bool satisfied; /* `best` has no flaw, and is within a frame */
    GError *cause;  /* why the first failure failed */
} Search;

bool lut_scale_check_factor(double factor, GError **error)
{
    if (factor >= LUT_SCALE_MIN_FACTOR && factor <= LUT_SCALE_MAX_FACTOR)
        return true;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return lut_fail(error, LUT_ERROR_RANGE,
                    "the factor %s is not from %s to %s. It multiplies the duration: 0.5 is twice as fast, and 2 twice "
                    "as slow.",
                    g_ascii_formatd(text, sizeof text, "%g", factor), lut_number(LUT_SCALE_MIN_FACTOR).text,
                    lut_number(LUT_SCALE_MAX_FACTOR).text);
}

static bool is_exact(const LutWaveform *waveform, const LutTiming *timing, uint32_t row)
{
    return fabs(lut_balance_excess(waveform, timing, row)) <= LUT_NO_EXCESS * lut_balance_tolerance(waveform);
}

static LutScaleReport describe(const Search *search, const LutWaveform *result)
{
    const LutTiming timing = lut_waveform_timing(result);
    LutScaleReport report = {
        .frames_before = search->timing.frames,
        .frames_after = timing.frames,
        .seconds_before = search->timing.seconds,
        .seconds_after = timing.seconds,
        .estimated = timing.time_estimated,
        .factor = search->timing.frames > 0 ? timing.seconds / search->timing.seconds : 1,
        .was_balanced = search->balanced,
    };
    for (uint32_t row = 0; search->balanced && row < result->chip->row_count; row++)
        report.lost_exactness |= search->limits[row] == 0 && !is_exact(result, &timing, row);
    return report;
}

static void keep_if_better(Search *search, const LutWaveform *result, const LutScaleReport *report, double distortion)
{
    const double frames = (double)report->frames_before * search->factor;
    const double miss = fabs(report->factor / search->factor - 1);
    const double flaws = report->lost_exactness * LOST_EXACTNESS_COST + report->edges_moved * MOVED_EDGES_COST +
                         (report->compensation_frames > 0) * COMPENSATION_COST;
    const double score =
        miss + flaws + report->runs_changed * CHANGED_RUNS_COST + DISTORTION_SHARE * distortion / frames;
    if (score >= search->score)
        return;
    search->best = *result;
    search->report = *report;
    search->score = score;
    search->satisfied = flaws == 0 && miss * frames <= 1;
}

/* Fits the table that the spans give. True if it is as well balanced as the source without compensation, or does not
 * fit: either way, nudging it further is of no use. */
static bool try_spans(Search *search, const LutScalePlan *plan, const GArray *spans)
{
    g_autoptr(LutDraft) draft = lut_scale_plan_draft(plan, spans);
    GError **cause = search->cause == NULL ? &search->cause : NULL;
    LutWaveform result = *search->source;
    LutBalanceReport balance = {0};
    if (!lut_draft_fit(draft, &result, cause))
        return true;
    if (search->balanced && !lut_balance_waveform(&result, &balance, NULL))
        return false;

    LutScaleReport report = describe(search, &result);
    report.runs_changed = plan->runs_changed;
    report.edges_moved = draft->own_timing;
    report.compensation_frames = balance.added_frames;
    double distortion = 0;
    for (uint32_t i = 0; i < spans->len; i++) {
        const LutSpan *span = &g_array_index(spans, LutSpan, i);
        report.nudged_phases += span->frames != g_array_index(plan->spans, LutSpan, i).frames;
        distortion += fabs((double)span->frames - span->ideal) * span->weight / lut_draft_count_tracks(draft);
    }
    keep_if_better(search, &result, &report, distortion);
    return balance.added_frames == 0 && !report.lost_exactness;
}

static bool try_nudging(Search *search, const LutScalePlan *plan, const double *limits, uint32_t reach)
{
    g_autoptr(GArray) spans = g_array_copy(plan->spans);
    return lut_spans_nudge(spans, limits, reach) && try_spans(search, plan, spans);
}

static bool is_within(const GArray *spans, const double *limits)
{
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++) {
        double excess = 0;
        for (uint32_t i = 0; i < spans->len; i++)
            excess += (double)g_array_index(spans, LutSpan, i).frames * g_array_index(spans, LutSpan, i).effect[row];
        if (fabs(excess) > limits[row] + LUT_NO_EXCESS)
            return false;
    }
    return true;
}

static void try_plan(Search *search, const LutScalePlan *plan)
{
    static const double tolerated[LUT_MAX_ROWS] = {1, 1, 1, 1, 1, 1, 1, 1};
    if (!search->balanced || is_within(plan->spans, search->limits)) {
        try_spans(search, plan, plan->spans);
        return;
    }
    if (!try_nudging(search, plan, search->limits, NEAR_REACH))
        try_nudging(search, plan, search->limits, FAR_REACH);
    if (search->score > LOST_EXACTNESS_COST)
        try_nudging(search, plan, tolerated, FAR_REACH);
    if (search->score > LOST_EXACTNESS_COST)
        try_spans(search, plan, plan->spans);
}

static void try_all(Search *search)
{
    for (uint32_t policy = LUT_RUNS_KEEP; policy < LUT_RUNS_COUNT && !search->satisfied; policy++) {
        g_autoptr(LutScalePlan) plan = lut_scale_plan_groups(search->source, search->factor, (LutRunsPolicy)policy);
        if (policy == LUT_RUNS_KEEP && plan->draft->own_timing) {
            g_autoptr(LutScalePlan) aligned = lut_scale_plan_edges(search->source, search->factor);
            if (aligned != NULL)
                try_plan(search, aligned);
        }
        const bool can_win = !plan->draft->own_timing || search->score > MOVED_EDGES_COST;
        if (can_win && (policy == LUT_RUNS_KEEP || plan->runs_changed))
            try_plan(search, plan);
    }
}

bool lut_scale_waveform(LutWaveform *waveform, double factor, LutScaleReport *report, GError **error)
{
    if (!lut_scale_check_factor(factor, error))
        return false;
    Search search = {
        .source = waveform,
        .timing = lut_waveform_timing(waveform),
        .factor = factor,
        .balanced = lut_waveform_is_balanced(waveform),
        .score = INFINITY,
    };
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        search.limits[row] = is_exact(waveform, &search.timing, row) ? 0 : 1;
    *report = describe(&search, waveform);
    if (factor == 1 || search.timing.frames == 0)
        return true;

    try_all(&search);
    g_autoptr(GError) cause = search.cause;
    if (isinf(search.score))
        return lut_fail(error, LUT_ERROR_RANGE, "waveform \"%s\" cannot be made %s times as long: %s", waveform->name,
                        lut_number(factor).text,
                        cause != NULL ? cause->message
                                      : "rounding upsets its DC balance, and there is no room to compensate");
    *waveform = search.best;
    *report = search.report;
    return true;
}
