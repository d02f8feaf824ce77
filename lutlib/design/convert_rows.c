/* Which row of the source each row of the target takes, and what its levels become. */
#include "base/text.h"
#include "design/convert_steps.h"
#include "design/fit_group.h"
#include "model/timing.h"

#include <math.h>

/* Pixels. As transitions, RED is white to black and SECOND_RED white to white; as greys, SECOND_RED is white. */
enum {
    BLACK,
    WHITE,
    RED,
    SECOND_RED
};

/* Appends a source row's groups to a track, as the row `to_row`. Row -1 has the timing of the longest, at level 0. */
static void copy_row(const LutDraft *source, int32_t row, GArray *track, uint32_t to_row)
{
    uint32_t timed = row >= 0 ? (uint32_t)row : 0;
    while (row < 0 && lut_draft_row_frames(source, timed) < lut_draft_frames(source))
        timed++;
    const GArray *groups = lut_draft_track(source, timed);
    for (uint32_t i = 0; i < groups->len; i++) {
        LutDraftGroup group = g_array_index(groups, LutDraftGroup, i);
        memset(group.levels, 0, sizeof group.levels);
        if (i == track->len)
            g_array_append_val(track, group);
        if (row >= 0)
            memcpy(g_array_index(track, LutDraftGroup, i).levels[to_row],
                   g_array_index(groups, LutDraftGroup, i).levels[row], sizeof group.levels[0]);
    }
}

/* Whether two rows have the same level in every frame. Row -1 stays at level 0. */
static bool same_rows(const LutDraft *source, int32_t first, int32_t second)
{
    /* One after the other in one track, the rows are the same if that track repeats itself. */
    const uint64_t frames = lut_draft_frames(source);
    g_autoptr(LutDraft) both = lut_draft_new(1, false);
    for (uint32_t i = 0; i < 2; i++) {
        g_autoptr(LutDraft) one = lut_draft_new(1, false);
        copy_row(source, i == 0 ? first : second, one->tracks[0], 0);
        LutDraftGroup rest = LUT_DRAFT_GROUP_EMPTY;
        rest.frames[0] = frames - lut_draft_frames(one);
        g_array_append_vals(both->tracks[0], one->tracks[0]->data, one->tracks[0]->len);
        g_array_append_val(both->tracks[0], rest);
    }
    for (uint32_t i = 0; i < both->tracks[0]->len; i++)
        memset(g_array_index(both->tracks[0], LutDraftGroup, i).gates_on, 0, sizeof(bool[LUT_MAX_PAIRS]));
    g_autoptr(LutTimeline) timeline = lut_timeline_new(both, 0);
    return lut_timeline_match(timeline, 0, frames, frames) == frames;
}

static LutRows choose_meaning(LutRows meaning, const LutChip *chip)
{
    if (chip->meanings[meaning])
        return meaning;
    if (chip->meanings[LUT_ROWS_TRANSITIONS])
        return LUT_ROWS_TRANSITIONS;
    return chip->meanings[LUT_ROWS_COLOURS] ? LUT_ROWS_COLOURS : LUT_ROWS_GREYS;
}

static uint32_t choose_pixel(const LutConverter *converter, const LutDraft *source, uint32_t pixel)
{
    const LutChip *chip = converter->from->chip;
    const LutRows from = converter->from->rows, to = converter->to->rows;
    if (from == LUT_ROWS_COLOURS && to != LUT_ROWS_COLOURS)
        return to == LUT_ROWS_TRANSITIONS ? pixel & 1 : pixel >> 1;
    /* Without the old pixel to go by, only the rows that change it are sure to arrive. */
    if (from == LUT_ROWS_TRANSITIONS && to == LUT_ROWS_COLOURS)
        return (pixel & 1) == BLACK ? RED : WHITE;
    if (from == LUT_ROWS_GREYS && to == LUT_ROWS_COLOURS)
        return (pixel & 1) == BLACK ? BLACK : SECOND_RED;
    /* A transition without a row of its own is not driven. */
    if (lut_chip_find_pixel(chip, pixel) >= 0 || from == LUT_ROWS_TRANSITIONS)
        return pixel;
    const int32_t red = lut_chip_find_pixel(chip, RED);
    return pixel == SECOND_RED && red >= 0 && !same_rows(source, red, lut_chip_find_pixel(chip, BLACK)) ? RED
                                                                                                        : pixel & 1;
}

/* Whether the target does what a source row does. A red row that is idle, or drives as another does, is no third
 * colour. A transition that is idle, though, keeps a pixel from flashing. */
static bool is_kept(const LutConverter *converter, const LutDraft *source, uint32_t row)
{
    const LutWaveform *from = converter->from;
    const LutChip *target = converter->to->chip;
    const uint32_t pixel = from->chip->rows[row].pixel;
    for (uint32_t other = 0; other < target->row_count; other++) {
        const bool can_stand_in = from->rows != LUT_ROWS_TRANSITIONS || (target->rows[other].pixel & 1) == (pixel & 1);
        if (!target->rows[other].is_vcom && can_stand_in && same_rows(source, (int32_t)row, converter->rows[other]))
            return true;
    }
    return from->rows == LUT_ROWS_COLOURS && pixel >= RED && same_rows(source, (int32_t)row, -1);
}

static void report_rows(LutConverter *converter, const LutDraft *source)
{
    const LutWaveform *from = converter->from, *to = converter->to;
    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t row = 0; row < to->chip->row_count; row++) {
        const int32_t taken = converter->rows[row];
        if (taken >= 0 && (from->rows != to->rows || from->chip->rows[taken].pixel != to->chip->rows[row].pixel) &&
            !to->chip->rows[row].is_vcom)
            g_string_append_printf(list, "%s\"%s\" takes \"%s\"", list->len > 0 ? ", " : "",
                                   lut_waveform_get_row_name(to, row),
                                   lut_waveform_get_row_name(from, (uint32_t)taken));
    }
    if (list->len > 0)
        lut_convert_note(converter, "rows", "the rows are %s: %s", lut_rows_names[to->rows], list->str);
    for (uint32_t row = 0; row < from->chip->row_count; row++)
        if (!from->chip->rows[row].is_vcom && !is_kept(converter, source, row))
            lut_convert_lose(converter, "rows", "It is left out.",
                             "the row \"%s\" has a drive of its own, and the %s has no row for it among its %s",
                             lut_waveform_get_row_name(from, row), to->chip->name, lut_rows_names[to->rows]);
}

/* 1 or -1 for a level on a rail, else 0. */
static int32_t find_sign(const LutLevel *level)
{
    if (level->rail == NULL)
        return 0;
    return (level->rail->scale.choices[0].value < 0) != level->negated ? -1 : 1;
}

static bool is_like(const LutLevel *first, const LutLevel *second)
{
    return find_sign(first) == find_sign(second) && first->allowed == second->allowed &&
           (first->allowed || strcmp(first->name, second->name) == 0);
}

int32_t lut_convert_level(const LutLevel from[LUT_LEVELS], uint32_t level, const LutLevel to[LUT_LEVELS])
{
    uint32_t rank = 0;
    for (uint32_t earlier = 0; earlier < level; earlier++)
        rank += is_like(&from[earlier], &from[level]);
    for (uint32_t other = 0; other < LUT_LEVELS; other++)
        if (is_like(&to[other], &from[level]) && rank-- == 0)
            return (int32_t)other;
    return -1;
}

/* Of a source row's levels that the target has too, the one nearest to a voltage. */
static uint32_t nearest_level(const LutWaveform *from, uint32_t row, const LutLevel *targets, double volts)
{
    const LutLevel *levels = lut_chip_level(from->chip, row, 0);
    uint32_t nearest = 0;
    for (uint32_t level = 1; level < LUT_LEVELS; level++)
        if (lut_convert_level(levels, level, targets) >= 0 &&
            fabs(lut_waveform_level_volts(from, row, level, NULL) - volts) <
                fabs(lut_waveform_level_volts(from, row, nearest, NULL) - volts))
            nearest = level;
    return nearest;
}

/* What a level that a source row uses becomes in a row of the target. */
static uint8_t choose_level(LutConverter *converter, uint32_t row, uint32_t level, const LutLevel *targets, bool report)
{
    const LutWaveform *from = converter->from;
    const LutLevel *levels = lut_chip_level(from->chip, row, 0), *used = &levels[level];
    const char *name = lut_waveform_get_row_name(from, row);
    const int32_t same = lut_convert_level(levels, level, targets);
    if (same >= 0 && !used->allowed && report)
        lut_convert_note(converter, "level", "the row \"%s\" keeps level code %u, which is undocumented", name, level);
    if (same >= 0)
        return (uint8_t)same;

    const double volts = lut_waveform_level_volts(from, row, level, NULL);
    const uint32_t nearest = nearest_level(from, row, targets, volts);
    const uint8_t chosen = (uint8_t)lut_convert_level(levels, nearest, targets);
    if (!report || (used->rail != NULL && volts == lut_waveform_level_volts(from, row, nearest, NULL)))
        return chosen;
    g_autofree char *instead = g_strdup_printf("It is at %s instead.", targets[chosen].name);
    if (used->rail != NULL)
        lut_convert_lose(converter, "level", instead, "the row \"%s\" uses %s (%s V), and the %s has no such rail",
                         name, used->rail->label, lut_number(volts).text, converter->to->chip->name);
    else if (used->allowed)
        lut_convert_lose(converter, "level", instead, "the row \"%s\" floats, which it cannot on the %s", name,
                         converter->to->chip->name);
    else
        lut_convert_lose(converter, "level", instead,
                         "the row \"%s\" uses level code %u, which the %s does not document", name, level,
                         from->chip->name);
    return chosen;
}

static void convert_levels(LutConverter *converter, LutDraft *draft, uint32_t row)
{
    bool is_first = true;
    for (uint32_t earlier = 0; earlier < row; earlier++)
        is_first &= converter->rows[earlier] != converter->rows[row];
    const LutLevel *targets = lut_chip_level(converter->to->chip, row, 0);
    const GArray *track = lut_draft_track(draft, row);
    uint8_t chosen[LUT_LEVELS] = {0};
    bool known[LUT_LEVELS] = {true};
    for (uint32_t i = 0; i < track->len; i++) {
        for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
            uint8_t *level = &g_array_index(track, LutDraftGroup, i).levels[row][phase];
            if (!known[*level])
                chosen[*level] = choose_level(converter, (uint32_t)converter->rows[row], *level, targets, is_first);
            known[*level] = true;
            *level = chosen[*level];
        }
    }
}

/* The ink sees source minus VCOM. Where rows share their timing, the source rows can come near to that alone. */
static void lose_vcom_row(LutConverter *converter, LutDraft *source, uint32_t vcom)
{
    const LutWaveform *from = converter->from;
    lut_convert_lose(converter, "rows",
                     source->own_timing
                         ? "VCOM stays at DC."
                         : "VCOM stays at DC, and each row takes the level nearest to source minus VCOM.",
                     "the VCOM row leaves DC, and the %s has no VCOM row", converter->to->chip->name);
    for (uint32_t i = 0; !source->own_timing && i < source->tracks[0]->len; i++) {
        LutDraftGroup *group = &g_array_index(source->tracks[0], LutDraftGroup, i);
        for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
            const double offset = lut_waveform_level_volts(from, vcom, group->levels[vcom][phase], NULL);
            for (uint32_t row = 0; offset != 0 && row < source->row_count; row++) {
                const double volts = lut_waveform_level_volts(from, row, group->levels[row][phase], NULL) - offset;
                group->levels[row][phase] =
                    (uint8_t)nearest_level(from, row, converter->to->chip->source_levels, volts);
            }
        }
    }
}

static void convert_gates(LutConverter *converter, LutDraft *draft)
{
    if (!lut_draft_uses_gates(draft))
        return;
    if (converter->to->chip->cells[LUT_CELL_GATES_ON].width > 0) {
        if (draft->own_timing)
            lut_convert_note(converter, "gates",
                             "all gates are taken to be on while any row is in a pair so marked (inferred)");
        return;
    }
    lut_convert_lose(converter, "gates", "The gates are scanned as in the other phases.",
                     "it turns all gates on, which the %s cannot", converter->to->chip->name);
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++)
        for (uint32_t i = 0; i < draft->tracks[track]->len; i++)
            memset(g_array_index(draft->tracks[track], LutDraftGroup, i).gates_on, 0, sizeof(bool[LUT_MAX_PAIRS]));
}

/* Where a chip's table is a plain list of phases, that is no shape to keep: they fill the target's groups. */
static void join_phases(const LutChip *from, const LutChip *to, GArray *track)
{
    for (LutCell cell = LUT_CELL_PAIR_RUNS; cell <= LUT_CELL_GATES_ON; cell++)
        if (from->phase_count > 1 || from->cells[cell].width > 0)
            return;
    uint32_t count = 0;
    for (uint32_t i = 0; i < track->len; i++) {
        const LutDraftGroup single = g_array_index(track, LutDraftGroup, i);
        g_array_index(track, LutDraftGroup, i) = LUT_DRAFT_GROUP_EMPTY;
        if (single.frames[0] == 0)
            continue;
        LutDraftGroup *group = &g_array_index(track, LutDraftGroup, count / to->phase_count);
        const uint32_t phase = count++ % to->phase_count;
        group->frames[phase] = single.frames[0];
        for (uint32_t row = 0; row < LUT_MAX_ROWS; row++)
            group->levels[row][phase] = single.levels[row][0];
    }
}

/* Only what runs: the rest may hold anything, and must not stand in the way. */
static LutDraft *read_source(const LutWaveform *waveform, const LutChip *target)
{
    LutDraft *draft = lut_draft_from_waveform(waveform);
    for (uint32_t row = 0; row < lut_draft_count_tracks(draft); row++) {
        GArray *track = draft->tracks[row];
        for (uint32_t i = 0; i < track->len; i++)
            lut_group_clean(&g_array_index(track, LutDraftGroup, i));
        join_phases(waveform->chip, target, track);
        while (track->len > 0 && lut_draft_group_frames(&g_array_index(track, LutDraftGroup, track->len - 1)) == 0)
            g_array_set_size(track, track->len - 1);
    }
    return draft;
}

LutDraft *lut_convert_rows(LutConverter *converter)
{
    const LutChip *from = converter->from->chip, *to = converter->to->chip;
    g_autoptr(LutDraft) source = read_source(converter->from, to);
    converter->to->rows = choose_meaning(converter->from->rows, to);
    for (uint32_t row = 0; row < to->row_count; row++)
        converter->rows[row] = to->rows[row].is_vcom
                                   ? from->vcom_row
                                   : lut_chip_find_pixel(from, choose_pixel(converter, source, to->rows[row].pixel));
    report_rows(converter, source);
    if (to->vcom_row < 0 && from->vcom_row >= 0 && !same_rows(source, from->vcom_row, -1))
        lose_vcom_row(converter, source, (uint32_t)from->vcom_row);

    LutDraft *draft = lut_draft_new(to->row_count, source->own_timing);
    for (uint32_t row = 0; row < to->row_count; row++) {
        copy_row(source, converter->rows[row], lut_draft_track(draft, row), row);
        convert_levels(converter, draft, row);
    }
    /* The longest row may have had no place, and the waveform is to last as long all the same. */
    LutDraftGroup rest = LUT_DRAFT_GROUP_EMPTY;
    rest.frames[0] = lut_draft_frames(source) - lut_draft_row_frames(draft, 0);
    if (lut_draft_frames(draft) < lut_draft_frames(source))
        g_array_append_val(draft->tracks[0], rest);
    convert_gates(converter, draft);
    return draft;
}
