/* Makes a table that is too long fit, giving up first what matters least: repeats that add no net drive, then the order
 * of the early phases, then drive that cancels out, and only then the length of every push. */
#include "design/convert_steps.h"
#include "design/fit_timeline.h"
#include "model/timing.h"

#include <math.h>

#define ROUNDING 1e-6

enum {
    MOST_PHASES_KEPT = 32
};

typedef struct {
    LutDraft *draft;
    double volts[LUT_MAX_ROWS][LUT_LEVELS];
} Table;

/* Whether one run of the phases from `first` up to `end` nets zero on every row. */
static bool is_balanced(const Table *table, const LutDraftGroup *group, uint32_t first, uint32_t end)
{
    for (uint32_t row = 0; row < table->draft->row_count; row++) {
        double net = 0;
        for (uint32_t phase = first; phase < end; phase++) {
            const uint64_t frames = group->frames[phase] * group->pair_runs[phase / 2];
            net += (double)frames * table->volts[row][group->levels[row][phase]];
        }
        if (fabs(net) > ROUNDING)
            return false;
    }
    return true;
}

static bool reduce(uint32_t *runs, uint32_t most)
{
    const bool is_more = *runs > most;
    *runs = MIN(*runs, most);
    return is_more;
}

/* False if no balanced repeat ran more often than that. */
static bool limit_repeats(Table *table, uint32_t most)
{
    bool changed = false;
    for (uint32_t track = 0; track < lut_draft_count_tracks(table->draft); track++) {
        for (uint32_t i = 0; i < table->draft->tracks[track]->len; i++) {
            LutDraftGroup *group = &g_array_index(table->draft->tracks[track], LutDraftGroup, i);
            for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase += 2)
                changed |= is_balanced(table, group, phase, phase + 2) && reduce(&group->pair_runs[phase / 2], most);
            changed |= is_balanced(table, group, 0, LUT_MAX_PHASES) && reduce(&group->runs, most);
        }
    }
    return changed;
}

/* What a row does before some frame, without the order. */
typedef struct {
    uint64_t frames[LUT_LEVELS];
    uint32_t last_level;  /* of its last push; 0 if it has none */
    uint64_t last_frames; /* of that push, if it is the row's final one */
} Outline;

typedef struct {
    uint32_t phases_kept; /* at the end, as they are */
    double cancelled;     /* the share that goes of the drive that cancels out */
    double divisor;       /* of all frames */
} Recipe;

static void add_phase(GArray *track, LutState state, uint64_t frames, uint32_t place)
{
    LutDraftGroup group = LUT_DRAFT_GROUP_EMPTY;
    lut_state_to_phase(state, frames, &group, 0);
    g_array_insert_val(track, place, group);
}

/* The outline of a row up to `cut`, where `tail` starts. */
static Outline make_outline(const Table *table, uint32_t row, uint64_t cut, const GArray *tail)
{
    Outline outline = {0};
    const GArray *track = lut_draft_track(table->draft, row);
    uint64_t start = 0;
    for (uint32_t i = 0; i < track->len; i++) {
        const LutDraftGroup *group = &g_array_index(track, LutDraftGroup, i);
        for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
            const uint32_t level = group->levels[row][phase];
            outline.frames[level] += lut_draft_phase_frames(group, phase);
            if (start < cut && table->volts[row][level] != 0 && group->frames[phase] > 0) {
                outline.last_frames = group->frames[phase];
                outline.last_level = level;
            }
        }
        start += lut_draft_group_frames(group);
    }
    for (uint32_t i = 0; i < tail->len; i++) {
        const LutDraftGroup *group = &g_array_index(tail, LutDraftGroup, i);
        outline.frames[group->levels[row][0]] -= group->frames[0];
        if (table->volts[row][group->levels[row][0]] != 0)
            outline.last_frames = 0;
    }
    return outline;
}

static void shrink_outline(Outline *outline, const double *volts, Recipe recipe)
{
    uint64_t *frames = outline->frames;
    const uint64_t spared = MIN(outline->last_frames, frames[outline->last_level]);
    frames[outline->last_level] -= spared;
    for (uint32_t up = 1; up < LUT_LEVELS; up++) {
        for (uint32_t down = 1; volts[up] > 0 && down < LUT_LEVELS; down++) {
            if (volts[down] >= 0)
                continue;
            const double drive =
                recipe.cancelled * fmin((double)frames[up] * volts[up], (double)frames[down] * -volts[down]);
            frames[up] -= (uint64_t)llround(drive / volts[up]);
            frames[down] -= (uint64_t)llround(drive / -volts[down]);
        }
    }
    frames[outline->last_level] += spared;
    for (uint32_t level = 0; level < LUT_LEVELS; level++)
        frames[level] = volts[level] != 0 ? (uint64_t)ceil((double)frames[level] / recipe.divisor) : 0;
}

/* Each row's outline, all ending together, and then the tail. */
static LutDraft *follow_recipe(const Table *table, const LutTimeline *timeline, Recipe recipe)
{
    g_autoptr(GArray) tail = g_array_new(FALSE, FALSE, sizeof(LutDraftGroup));
    uint64_t cut = lut_draft_frames(table->draft);
    while (cut > 0 && tail->len < recipe.phases_kept) {
        const uint64_t start = lut_timeline_edge(timeline, cut - 1);
        add_phase(tail, lut_timeline_state(timeline, start), cut - start, 0);
        cut = start;
    }
    LutDraft *draft = lut_draft_new(table->draft->row_count, true);
    const uint32_t rate = lut_timeline_state(timeline, 0).rate;
    for (uint32_t row = 0; row < draft->row_count; row++) {
        Outline outline = make_outline(table, row, cut, tail);
        shrink_outline(&outline, table->volts[row], recipe);
        for (uint32_t level = 1; level < LUT_LEVELS; level++)
            add_phase(draft->tracks[row], (LutState){.levels = (uint16_t)(level << 2 * row), .rate = rate},
                      outline.frames[level], level == outline.last_level ? draft->tracks[row]->len : 0);
    }
    const uint64_t longest = lut_draft_frames(draft);
    for (uint32_t row = 0; row < draft->row_count; row++) {
        add_phase(draft->tracks[row], (LutState){.rate = rate}, longest - lut_draft_row_frames(draft, row), 0);
        g_array_append_vals(draft->tracks[row], tail->data, tail->len);
    }
    return draft;
}

static bool try_recipe(const Table *table, Recipe recipe, LutWaveform *waveform)
{
    g_autoptr(LutTimeline) timeline = lut_timeline_new(table->draft, LUT_ALL_ROWS);
    g_autoptr(LutDraft) draft = follow_recipe(table, timeline, recipe);
    return lut_draft_fit_quickly(draft, waveform);
}

static bool find_recipe(const Table *table, LutWaveform *waveform, Recipe *recipe)
{
    static const double shares[] = {0, 0.5, 0.75, 1};
    for (uint32_t kept = 2 * MOST_PHASES_KEPT; kept > 0;) {
        kept /= 2;
        for (size_t i = 0; i < G_N_ELEMENTS(shares); i++) {
            *recipe = (Recipe){kept, shares[i], 1};
            if (try_recipe(table, *recipe, waveform))
                return true;
        }
    }
    while (recipe->divisor < (double)lut_draft_frames(table->draft)) {
        recipe->divisor *= 1.25;
        if (try_recipe(table, *recipe, waveform))
            return true;
    }
    return false;
}

static void describe_recipe(GString *text, Recipe recipe)
{
    if (recipe.phases_kept > 0)
        g_string_append_printf(text, "Ahead of the last %u phase%s, each", recipe.phases_kept,
                               recipe.phases_kept > 1 ? "s" : "");
    else
        g_string_append(text, "Each");
    g_string_append(text, " row has one push for each rail, and no pauses. ");
    if (recipe.cancelled > 0)
        g_string_append_printf(text, "Of the drive there that cancels out, %ld%% is left out. ",
                               lround(recipe.cancelled * 100));
    if (recipe.divisor > 1)
        g_string_append_printf(text, "Every push is cut to about %ld%% of its length. ",
                               lround(ceil(100 / recipe.divisor)));
}

char *lut_convert_shorten(const LutDraft *draft, LutWaveform *waveform)
{
    g_autoptr(LutDraft) copy = lut_draft_copy(draft);
    Table table = {.draft = copy};
    for (uint32_t row = 0; row < draft->row_count; row++)
        for (uint32_t level = 0; level < LUT_LEVELS; level++)
            table.volts[row][level] = lut_waveform_level_volts(waveform, row, level, NULL);

    g_autoptr(GString) text = g_string_new(NULL);
    bool fits = false;
    for (uint32_t most = UINT8_MAX; most > 0 && !fits; most = most * 3 / 4) {
        if (!limit_repeats(&table, most))
            continue;
        g_string_printf(text, "Repeats that add no net drive are cut to %u run%s. ", most, most > 1 ? "s" : "");
        fits = lut_draft_fit_quickly(copy, waveform);
    }
    Recipe recipe = {0};
    if (!fits && !find_recipe(&table, waveform, &recipe))
        return NULL;
    if (!fits)
        describe_recipe(text, recipe);
    return g_strdup_printf("%sIt has %" G_GUINT64_FORMAT " frames now.", text->str,
                           lut_waveform_timing(waveform).frames);
}
