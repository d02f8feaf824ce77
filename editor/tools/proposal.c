#include "tools/proposal.h"

#include "design/report.h"
#include "temperatures/ranges.h"

#include <math.h>

enum {
    USUAL_BAND_DEGREES = 10,
    ROOM_DEGREES = 25,
    /* Only a starting point: panels differ. */
    DEGREES_TO_DOUBLE = 20,
    SLOPES_TO_TRY = 4,
};

static EdProposal *proposal_new(LutProject *draft, const char *label)
{
    EdProposal *proposal = g_new(EdProposal, 1);
    *proposal = (EdProposal){.draft = draft, .label = label, .report = g_string_new(NULL)};
    return proposal;
}

void ed_proposal_free(EdProposal *proposal)
{
    if (proposal == NULL)
        return;
    lut_project_free(proposal->draft);
    g_string_free(proposal->report, TRUE);
    g_free(proposal);
}

void ed_proposal_apply(EdProposal *proposal, EdDocument *document)
{
    ed_waveforms_commit(document, g_steal_pointer(&proposal->draft), proposal->selected, proposal->label);
}

EdProposal *ed_propose_balance(const EdDocument *document, GError **error)
{
    LutWaveform *waveform = NULL;
    g_autoptr(EdProposal) proposal = proposal_new(ed_document_draft(document, &waveform), "Balance");
    LutBalanceReport report;
    if (!lut_balance_waveform(waveform, &report, error))
        return NULL;
    lut_report_balance(proposal->report, waveform, &report);
    return g_steal_pointer(&proposal);
}

EdProposal *ed_propose_scale(const EdDocument *document, double factor, bool all, GError **error)
{
    LutWaveform *selected = NULL;
    g_autoptr(EdProposal) proposal = proposal_new(ed_document_draft(document, &selected), "Scale");
    if (!lut_scale_check_factor(factor, error))
        return NULL;
    for (uint32_t i = 0; i < lut_project_count_waveforms(proposal->draft); i++) {
        LutWaveform *waveform = lut_project_get_waveform(proposal->draft, i);
        LutScaleReport report;
        if (!all && waveform != selected)
            continue;
        if (!lut_scale_waveform(waveform, factor, &report, error))
            return NULL;
        lut_report_scale(proposal->report, waveform, factor, &report);
    }
    return g_steal_pointer(&proposal);
}

EdProposal *ed_propose_ladder(const EdDocument *document, const EdLadder *ladder, GError **error)
{
    LutWaveform *source = NULL;
    g_autoptr(EdProposal) proposal = proposal_new(ed_document_draft(document, &source), "Ladder");
    const LutLadder steps = {
        .boundaries = ladder->has_open_ends ? ladder->boundaries + 1 : ladder->boundaries,
        .boundary_count = ladder->has_open_ends ? ladder->bands - 1 : ladder->bands + 1,
        .factors = ladder->factors,
        .factor_count = ladder->bands,
    };
    g_autoptr(LutLadderReport) report = lut_project_ladder(proposal->draft, source, &steps, error);
    if (report == NULL)
        return NULL;
    uint32_t most_alike = 0;
    for (uint32_t i = 1; i < ladder->bands; i++)
        if (fabs(log(ladder->factors[i])) < fabs(log(ladder->factors[most_alike])))
            most_alike = i;
    proposal->selected = report->bands[most_alike].waveform;
    for (guint i = 0; i < report->uncovered->len; i++) {
        g_autofree char *warning = lut_report_uncovered(proposal->draft, g_array_index(report->uncovered, LutRange, i));
        g_string_append_printf(proposal->report, "warning: %s\n", warning);
    }
    const uint32_t others = ed_document_get_project(document)->waveforms->len - 1;
    proposal->has_warning =
        report->uncovered->len > 0 || lut_project_count_waveforms(proposal->draft) < others + ladder->bands;
    lut_report_ladder(proposal->report, &steps, report);
    return g_steal_pointer(&proposal);
}

EdProposal *ed_propose_convert(const EdDocument *document, LutChip *target, bool lossy, GError **error)
{
    const LutProject *source = ed_document_get_project(document);
    g_autoptr(LutConversion) conversion = lut_convert(source, target, lossy, error);
    if (conversion == NULL)
        return NULL;
    EdProposal *proposal = proposal_new(lut_project_copy(conversion->project), "Convert");
    const LutWaveform *selected = ed_document_get_waveform(document);
    proposal->selected = selected != NULL ? lut_project_find(proposal->draft, selected->name, NULL) : NULL;
    proposal->has_warning = lut_conversion_count_losses(conversion) > 0;
    lut_report_conversion(proposal->report, source, conversion);
    return proposal;
}

/* In whole degrees, and at least one wide. */
static void find_span(const LutProject *project, double *low, double *high)
{
    const double top = floor((double)LUT_HOTTEST / LUT_DEGREE);
    *low = fmin(floor((double)project->panel.operating.low / LUT_DEGREE), top - 1);
    *high = fmax(*low + 1, fmin(ceil((double)project->panel.operating.high / LUT_DEGREE), top));
}

uint32_t ed_ladder_most_bands(const EdDocument *document)
{
    const LutWaveform *source = ed_document_get_waveform(document);
    uint32_t slots = lut_chip_count_slots(source->chip);
    for (uint32_t i = 0; i < lut_project_count_slotted(source->project); i++)
        slots -= lut_project_get_waveform(source->project, i)->mode != source->mode;
    double low = 0, high = 0;
    find_span(source->project, &low, &high);
    return MIN(MAX(slots, 1), (uint32_t)(high - low));
}

/* The band that holds the temperature for which the source was made keeps its speed. */
static void suggest_factors(EdLadder *ladder, const LutWaveform *source, double slope)
{
    const double *edges = ladder->boundaries;
    const double made_for =
        fmin(fmax(ROOM_DEGREES, (double)(source->range.low + 1) / LUT_DEGREE), (double)source->range.high / LUT_DEGREE);
    uint32_t home = 0;
    while (home + 1 < ladder->bands && edges[home + 1] < made_for)
        home++;
    for (uint32_t i = 0; i < ladder->bands; i++) {
        const double colder_by = (edges[home] + edges[home + 1] - edges[i] - edges[i + 1]) / 2;
        ladder->factors[i] = fmin(8, fmax(0.25, round(exp2(slope * colder_by / DEGREES_TO_DOUBLE) * 20) / 20));
    }
}

EdLadder ed_ladder_suggest(const EdDocument *document, uint32_t bands)
{
    const LutWaveform *source = ed_document_get_waveform(document);
    double low = 0, high = 0;
    find_span(source->project, &low, &high);
    if (bands == 0)
        bands = (uint32_t)fmax(2, round((high - low) / USUAL_BAND_DEGREES));
    EdLadder ladder = {.bands = MIN(bands, ed_ladder_most_bands(document)), .has_open_ends = true};
    for (uint32_t i = 0; i <= ladder.bands; i++)
        ladder.boundaries[i] = low + round((high - low) * i / ladder.bands);
    for (int attempt = 0; attempt < SLOPES_TO_TRY; attempt++) {
        suggest_factors(&ladder, source, ldexp(1, -attempt));
        g_autoptr(EdProposal) proposal = ed_propose_ladder(document, &ladder, NULL);
        if (proposal != NULL)
            return ladder;
    }
    suggest_factors(&ladder, source, 0);
    return ladder;
}
