/* Tries several ways to scale a table, and keeps the one that is truest to it. */
#include "design/scale.h"

#include "base/text.h"
#include "check/check.h"
#include "design/balance.h"
#include "design/scale_spans.h"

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
} Scaling;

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

static LutScaleReport describe(const Scaling *scaling, const LutWaveform *result)
{
    const LutTiming timing = lut_waveform_timing(result);
    LutScaleReport report = {
        .frames_before = scaling->timing.frames,
        .frames_after = timing.frames,
        .seconds_before = scaling->timing.seconds,
        .seconds_after = timing.seconds,
        .estimated = timing.time_estimated,
        .factor = scaling->timing.frames > 0 ? timing.seconds / scaling->timing.seconds : 1,
        .was_balanced = scaling->balanced,
    };
    for (uint32_t row = 0; scaling->balanced && row < result->chip->row_count; row++)
        report.lost_exactness |= scaling->limits[row] == 0 && !is_exact(result, &timing, row);
    return report;
}

static void keep_if_better(Scaling *scaling, const LutWaveform *result, const LutScaleReport *report, double distortion)
{
    const double frames = (double)report->frames_before * scaling->factor;
    const double miss = fabs(report->factor / scaling->factor - 1);
    const double flaws = report->lost_exactness * LOST_EXACTNESS_COST + report->edges_moved * MOVED_EDGES_COST +
                         (report->compensation_frames > 0) * COMPENSATION_COST;
    const double score =
        miss + flaws + report->runs_changed * CHANGED_RUNS_COST + DISTORTION_SHARE * distortion / frames;
    if (score >= scaling->score)
        return;
    scaling->best = *result;
    scaling->report = *report;
    scaling->score = score;
    scaling->satisfied = flaws == 0 && miss * frames <= 1;
}

/* Fits the table that the spans give. True if it is as well balanced as the source without compensation, or does not
 * fit: either way, nudging it further is of no use. */
static bool try_spans(Scaling *scaling, const LutScaleLayout *layout, const GArray *spans)
{
    g_autoptr(LutDraft) draft = lut_scale_layout_draft(layout, spans);
    GError **cause = scaling->cause == NULL ? &scaling->cause : NULL;
    LutWaveform result = *scaling->source;
    LutBalanceReport balance = {0};
    if (!lut_draft_fit(draft, &result, cause))
        return true;
    if (scaling->balanced && !lut_balance_waveform(&result, &balance, NULL))
        return false;

    LutScaleReport report = describe(scaling, &result);
    report.runs_changed = layout->runs_changed;
    report.edges_moved = draft->own_timing;
    report.compensation_frames = balance.added_frames;
    double distortion = 0;
    for (uint32_t i = 0; i < spans->len; i++) {
        const LutSpan *span = &g_array_index(spans, LutSpan, i);
        report.nudged_phases += span->frames != g_array_index(layout->spans, LutSpan, i).frames;
        distortion += fabs((double)span->frames - span->ideal) * span->weight / lut_draft_count_tracks(draft);
    }
    keep_if_better(scaling, &result, &report, distortion);
    return balance.added_frames == 0 && !report.lost_exactness;
}

static bool try_nudging(Scaling *scaling, const LutScaleLayout *layout, const double *limits, uint32_t reach)
{
    g_autoptr(GArray) spans = g_array_copy(layout->spans);
    return lut_spans_nudge(spans, limits, reach) && try_spans(scaling, layout, spans);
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

static void try_layout(Scaling *scaling, const LutScaleLayout *layout)
{
    static const double tolerated[LUT_MAX_ROWS] = {1, 1, 1, 1, 1, 1, 1, 1};
    if (!scaling->balanced || is_within(layout->spans, scaling->limits)) {
        try_spans(scaling, layout, layout->spans);
        return;
    }
    if (!try_nudging(scaling, layout, scaling->limits, NEAR_REACH))
        try_nudging(scaling, layout, scaling->limits, FAR_REACH);
    if (scaling->score > LOST_EXACTNESS_COST)
        try_nudging(scaling, layout, tolerated, FAR_REACH);
    if (scaling->score > LOST_EXACTNESS_COST)
        try_spans(scaling, layout, layout->spans);
}

static void try_all(Scaling *scaling)
{
    for (uint32_t policy = LUT_RUNS_KEEP; policy < LUT_RUNS_COUNT && !scaling->satisfied; policy++) {
        g_autoptr(LutScaleLayout) layout =
            lut_scale_layout_groups(scaling->source, scaling->factor, (LutRunsPolicy)policy);
        if (policy == LUT_RUNS_KEEP && layout->draft->own_timing) {
            g_autoptr(LutScaleLayout) aligned = lut_scale_layout_edges(scaling->source, scaling->factor);
            if (aligned != NULL)
                try_layout(scaling, aligned);
        }
        const bool can_win = !layout->draft->own_timing || scaling->score > MOVED_EDGES_COST;
        if (can_win && (policy == LUT_RUNS_KEEP || layout->runs_changed))
            try_layout(scaling, layout);
    }
}

bool lut_scale_waveform(LutWaveform *waveform, double factor, LutScaleReport *report, GError **error)
{
    if (!lut_scale_check_factor(factor, error))
        return false;
    Scaling scaling = {
        .source = waveform,
        .timing = lut_waveform_timing(waveform),
        .factor = factor,
        .balanced = lut_waveform_is_balanced(waveform),
        .score = INFINITY,
    };
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        scaling.limits[row] = is_exact(waveform, &scaling.timing, row) ? 0 : 1;
    *report = describe(&scaling, waveform);
    if (factor == 1 || scaling.timing.frames == 0)
        return true;

    try_all(&scaling);
    g_autoptr(GError) cause = scaling.cause;
    if (isinf(scaling.score))
        return lut_fail(error, LUT_ERROR_RANGE, "waveform \"%s\" cannot be made %s times as long: %s", waveform->name,
                        lut_number(factor).text,
                        cause != NULL ? cause->message
                                      : "rounding upsets its DC balance, and there is no room to compensate");
    *waveform = scaling.best;
    *report = scaling.report;
    return true;
}
