#include "design/balance.h"

#include "base/text.h"
#include "check/check.h"
#include "design/draft.h"

#include <math.h>

/* Volt-seconds, or frames, that only the rounding of sums gives. */
#define ROUNDING 1e-6

enum {
    BLACK_TO_WHITE = 1,
    WHITE_TO_BLACK = 2
};

/* The drive that each row needs at one frame rate. */
typedef struct {
    uint32_t rate;
    uint8_t levels[LUT_MAX_ROWS];
    uint64_t best[LUT_MAX_ROWS];                      /* the frames that come nearest to no net drive */
    uint64_t least[LUT_MAX_ROWS], most[LUT_MAX_ROWS]; /* those that stay within the tolerance */
    double residue;                                   /* what `best` leaves on all rows, in volt-seconds */
} Need;

/* One way to meet a need. The rows drive side by side; with `runs` above 1, in as many equal parts and a remainder. */
typedef struct {
    uint32_t rate, runs;
    uint8_t levels[LUT_MAX_ROWS];
    uint64_t frames[LUT_MAX_ROWS];
} LeadIn;

bool lut_waveform_is_balanced(const LutWaveform *waveform)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    const double tolerance = lut_balance_tolerance(waveform);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (lut_balance_is_off(waveform, &timing, row, tolerance))
            return false;
    return true;
}

/* The row whose net drive the rule adds to this one's; the row itself if it must balance alone. */
static uint32_t partner_of(const LutWaveform *waveform, uint32_t row)
{
    for (uint32_t other = 0; other < waveform->chip->row_count; other++) {
        LutTiming probe = {0};
        probe.rows[other].net_volt_seconds = 1;
        if (other != row && lut_balance_excess(waveform, &probe, row) != 0)
            return other;
    }
    return row;
}

/* Of two opposite transitions, the one whose pixel already has the colour that the compensation drives to takes it.
 * Nothing shows there, and the drive that follows starts from the state that it was made for. */
static bool takes_compensation(const LutWaveform *waveform, uint32_t row, double excess)
{
    return partner_of(waveform, row) == row ||
           waveform->chip->rows[row].pixel == (excess > 0 ? WHITE_TO_BLACK : BLACK_TO_WHITE);
}

/* The lowest such code is the main rail: a third rail would move the red ink. 0 if there is none. */
static uint8_t opposing_level(const LutWaveform *waveform, uint32_t row, double excess)
{
    for (uint32_t level = 1; level < LUT_LEVELS; level++)
        if (lut_chip_level(waveform->chip, row, level)->allowed &&
            lut_waveform_level_volts(waveform, row, level, NULL) * excess < 0)
            return (uint8_t)level;
    return 0;
}

static Need find_need(const LutWaveform *waveform, const LutTiming *timing, uint32_t group)
{
    Need need = {.rate = lut_waveform_get_cell(waveform, LUT_CELL_RATE, 0, group, 0)};
    const double seconds = lut_waveform_frame_seconds(waveform, group, NULL);
    const double tolerance = lut_balance_tolerance(waveform);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        const double excess = lut_balance_excess(waveform, timing, row);
        need.levels[row] = opposing_level(waveform, row, excess);
        if (need.levels[row] == 0 || !takes_compensation(waveform, row, excess))
            continue;
        const double frame = fabs(lut_waveform_level_volts(waveform, row, need.levels[row], NULL)) * seconds;
        need.best[row] = (uint64_t)(fabs(excess) / frame + 0.5 - ROUNDING);
        need.least[row] = (uint64_t)fmax(0, ceil((fabs(excess) - tolerance) / frame - ROUNDING));
        need.most[row] = (uint64_t)((fabs(excess) + tolerance) / frame + ROUNDING);
        need.residue += fabs(fabs(excess) - (double)need.best[row] * frame);
    }
    return need;
}

static int compare_residues(const void *first, const void *second)
{
    const double difference = ((const Need *)first)->residue - ((const Need *)second)->residue;
    return (difference > ROUNDING) - (difference < -ROUNDING);
}

/* One for each frame rate in use, the most exact first. A slower rate would only widen the tolerance. */
static GArray *find_needs(const LutWaveform *waveform, const LutTiming *timing)
{
    GArray *needs = g_array_new(FALSE, FALSE, sizeof(Need));
    for (uint32_t group = 0; group < waveform->chip->group_count; group++) {
        bool wanted = false;
        for (uint32_t row = 0; row < waveform->chip->row_count; row++)
            wanted |= lut_waveform_group_frames(waveform, row, group) > 0;
        for (uint32_t i = 0; i < needs->len; i++)
            wanted &= g_array_index(needs, Need, i).rate != lut_waveform_get_cell(waveform, LUT_CELL_RATE, 0, group, 0);
        if (!wanted)
            continue;
        const Need need = find_need(waveform, timing, group);
        g_array_append_val(needs, need);
    }
    g_array_sort(needs, compare_residues);
    return needs;
}

static uint64_t longest(const uint64_t *frames)
{
    uint64_t most = 0;
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
        most = MAX(most, frames[row]);
    return most;
}

static LeadIn lead_in_of(const Need *need, const uint64_t *frames, uint32_t runs)
{
    LeadIn lead = {.rate = need->rate, .runs = runs};
    memcpy(lead.levels, need->levels, sizeof lead.levels);
    memcpy(lead.frames, frames, sizeof lead.frames);
    return lead;
}

/* As short, and with as few different lengths, as the tolerance allows: each length costs a phase. */
static LeadIn shortest_lead_in(const Need *need)
{
    LeadIn lead = lead_in_of(need, need->least, 1);
    uint64_t left[LUT_MAX_ROWS];
    memcpy(left, need->least, sizeof left);
    for (uint64_t frames = longest(left); frames > 0; frames = longest(left)) {
        for (uint32_t row = 0; row < LUT_MAX_ROWS; row++) {
            if (left[row] > 0 && (left[row] == frames || need->most[row] >= frames)) {
                lead.frames[row] = frames;
                left[row] = 0;
            }
        }
    }
    return lead;
}

/* Within the tolerance and without a remainder, so that one group holds it. */
static bool find_even_lead_in(const Need *need, uint32_t runs, LeadIn *lead)
{
    *lead = lead_in_of(need, need->least, runs);
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++) {
        lead->frames[row] = (need->least[row] + runs - 1) / runs * runs;
        if (lead->frames[row] > need->most[row])
            return false;
    }
    return true;
}

/* Opposite transitions take half each, which halves the time. */
static LeadIn share_between_partners(const LutWaveform *waveform, const LeadIn *whole)
{
    LeadIn lead = *whole;
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        lead.frames[row] -= whole->frames[row] / 2;
        lead.frames[partner_of(waveform, row)] += whole->frames[row] / 2;
    }
    return lead;
}

/* Adds the ways to meet a need, the best first. */
static void list_lead_ins(const LutWaveform *waveform, const Need *need, GArray *leads)
{
    const uint64_t max_frames = lut_cell_max(waveform->chip, LUT_CELL_FRAMES);
    const uint32_t max_runs = lut_cell_max(waveform->chip, LUT_CELL_GROUP_RUNS);
    const uint32_t runs = (uint32_t)CLAMP((longest(need->best) + max_frames - 1) / max_frames, 1, max_runs);
    const LeadIn exact = lead_in_of(need, need->best, 1), shortest = shortest_lead_in(need);
    const LeadIn plain[] = {exact, lead_in_of(need, need->best, runs), share_between_partners(waveform, &exact),
                            shortest, share_between_partners(waveform, &shortest)};
    g_array_append_vals(leads, plain, G_N_ELEMENTS(plain));
    for (uint32_t count = MAX(runs, 2); count <= max_runs; count++) {
        LeadIn even;
        if (find_even_lead_in(need, count, &even)) {
            g_array_append_val(leads, even);
            break;
        }
    }
}

/* Appends groups in which all rows start together, and each goes to 0 V when it has had its frames. Where the chip's
 * own phases can hold that, it is cut to their size: a draft that fits as it is keeps the user's groups as they are. */
static void append_stairs(GArray *groups, const LutChip *chip, const LeadIn *lead, const uint64_t *frames,
                          uint32_t runs)
{
    const uint64_t end = longest(frames), max_frames = lut_cell_max(chip, LUT_CELL_FRAMES);
    const bool cut = runs == 1 && end <= max_frames * chip->phase_count * chip->group_count;
    for (uint64_t done = 0; done < end;) {
        LutDraftGroup group = LUT_DRAFT_GROUP_EMPTY;
        group.runs = runs;
        group.rate = lead->rate;
        for (uint32_t phase = 0; done < end && phase < (cut ? chip->phase_count : LUT_MAX_PHASES); phase++) {
            group.frames[phase] = cut ? max_frames : end;
            for (uint32_t row = 0; row < LUT_MAX_ROWS; row++) {
                if (frames[row] <= done)
                    continue;
                group.levels[row][phase] = lead->levels[row];
                group.frames[phase] = MIN(group.frames[phase], frames[row] - done);
            }
            done += group.frames[phase];
        }
        g_array_append_val(groups, group);
    }
}

static bool put_ahead(LutWaveform *waveform, const LeadIn *lead, GError **error)
{
    uint64_t part[LUT_MAX_ROWS], remainder[LUT_MAX_ROWS];
    for (uint32_t row = 0; row < LUT_MAX_ROWS; row++) {
        part[row] = lead->frames[row] / lead->runs;
        remainder[row] = lead->frames[row] % lead->runs;
    }
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(LutDraftGroup));
    append_stairs(groups, waveform->chip, lead, part, lead->runs);
    append_stairs(groups, waveform->chip, lead, remainder, 1);

    g_autoptr(LutDraft) draft = lut_draft_from_waveform(waveform);
    for (uint32_t i = 0; i < lut_draft_count_tracks(draft); i++) {
        GArray *track = draft->tracks[i];
        for (uint32_t at = track->len; at-- > 0 && track->len + groups->len > waveform->chip->group_count;)
            if (lut_draft_group_frames(&g_array_index(track, LutDraftGroup, at)) == 0)
                g_array_remove_index(track, at);
        g_array_prepend_vals(track, groups->data, groups->len);
    }
    return lut_draft_fit(draft, waveform, error);
}

static LutBalanceReport make_report(const LutWaveform *old, const LutWaveform *new, const LeadIn *lead)
{
    const LutTiming before = lut_waveform_timing(old), after = lut_waveform_timing(new);
    LutBalanceReport report = {
        .added_frames = after.frames - before.frames,
        .seconds_before = before.seconds,
        .seconds_after = after.seconds,
        .estimated = after.drive_estimated,
    };
    for (uint32_t row = 0; row < old->chip->row_count; row++)
        report.rows[row] = (LutBalanceRow){
            .frames = lead->frames[row],
            .level = lead->frames[row] > 0 ? lead->levels[row] : 0,
            .excess_before = lut_balance_excess(old, &before, row),
            .excess_after = lut_balance_excess(new, &after, row),
        };
    return report;
}

static bool refuse(const LutWaveform *waveform, const Need *need, const GError *cause, GError **error)
{
    if (cause == NULL)
        return lut_fail(error, LUT_ERROR_RANGE, "waveform \"%s\": the %s has no level that opposes its net drive",
                        waveform->name, waveform->chip->name);
    g_autoptr(GString) rows = g_string_new(NULL);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (need->best[row] > 0)
            g_string_append_printf(rows, "%s%" G_GUINT64_FORMAT " frame%s of %s on \"%s\"", rows->len > 0 ? ", " : "",
                                   need->best[row], need->best[row] == 1 ? "" : "s",
                                   lut_chip_level(waveform->chip, row, need->levels[row])->name,
                                   lut_waveform_get_row_name(waveform, row));
    return lut_fail(error, LUT_ERROR_RANGE,
                    "waveform \"%s\": no room ahead of the drive for %s: %s%s Free %s, "
                    "or lengthen the phases that already drive those rows that way.",
                    waveform->name, rows->str, cause->message, g_str_has_suffix(cause->message, ".") ? "" : ".",
                    waveform->chip->phase_count > 1 ? "a group" : "some phases");
}

bool lut_balance_waveform(LutWaveform *waveform, LutBalanceReport *report, GError **error)
{
    *report = make_report(waveform, waveform, &(LeadIn){0});
    if (lut_waveform_is_balanced(waveform))
        return true;
    const LutTiming timing = lut_waveform_timing(waveform);
    g_autoptr(GArray) needs = find_needs(waveform, &timing);
    g_autoptr(GArray) leads = g_array_new(FALSE, FALSE, sizeof(LeadIn));
    for (uint32_t i = 0; i < needs->len; i++)
        list_lead_ins(waveform, &g_array_index(needs, Need, i), leads);

    g_autoptr(GError) cause = NULL;
    for (uint32_t i = 0; i < leads->len; i++) {
        const LeadIn *lead = &g_array_index(leads, LeadIn, i);
        LutWaveform trial = *waveform;
        if (!put_ahead(&trial, lead, cause == NULL ? &cause : NULL) || !lut_waveform_is_balanced(&trial))
            continue;
        *report = make_report(waveform, &trial, lead);
        *waveform = trial;
        return true;
    }
    return refuse(waveform, &g_array_index(needs, Need, 0), cause, error);
}
