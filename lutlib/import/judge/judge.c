/* Scores each layout that a table fits, and says whether one stands clear of the others. */
#include "import/judge/judge.h"

#include "base/text.h"
#include "image/image.h"

enum {
    CLEAR_LEAD = 3, /* over every layout that reads the groups in another way */
    TOO_SMALL = -20,
    WRONG_SIGN = -12,
    WRONG_RESOLUTION = -5,
};

typedef struct {
    int32_t content, tables, commands, named, kind;
    LutReplay replay;
} Evidence;

static int32_t total(const Evidence *evidence)
{
    return evidence->content + evidence->tables + evidence->commands + evidence->named + evidence->kind;
}

static bool is_resolution(const LutAction *step)
{
    for (uint32_t i = 0; i < step->length; i++)
        if (step->data[i].parameter == LUT_PARAMETER_WIDTH)
            return true;
    return false;
}

static int32_t weigh_step(const LutAction *step, const LutSent *sent)
{
    size_t known = 0;
    const uint8_t *data = g_bytes_get_data(sent->data, &known);
    /* A resolution in another form would not work at all, while drivers do get away with a byte too many elsewhere. */
    if (sent->length != step->length)
        return is_resolution(step) ? WRONG_RESOLUTION : -1;
    bool is_same = known == step->length && known > 1;
    for (uint32_t i = 0; is_same && i < known; i++)
        is_same = step->data[i].parameter == LUT_PARAMETER_NONE && step->data[i].constant == data[i];
    return 1 + is_same;
}

static int32_t weigh_register(const LutRegister *reg, const LutSent *sent)
{
    const uint8_t *data = g_bytes_get_data(sent->data, NULL);
    if (sent->length > reg->length)
        return -1;
    return reg->bytes[0].part_count > 0                                   ? 1
           : (data[0] & reg->bytes[0].constant) == reg->bytes[0].constant ? 1 + (data[0] == reg->bytes[0].constant)
                                                                          : -1;
}

static int32_t weigh_commands(const LutChip *chip, const GArray *all)
{
    int32_t score = 0;
    bool is_seen[LUT_COMMANDS] = {0};
    for (guint i = all != NULL ? all->len : 0; i-- > 0;) {
        const LutSent *sent = &g_array_index(all, LutSent, i);
        if (is_seen[sent->command] || sent->data == NULL || g_bytes_get_size(sent->data) == 0)
            continue;
        is_seen[sent->command] = true;
        const LutRegister *reg = lut_chip_register(chip, sent->command);
        const LutAction *step = lut_replay_find_step(chip, sent->command, LUT_ROUTINE_RESET, LUT_ROUTINE_FINISH);
        if (reg != NULL && !reg->is_table)
            score += weigh_register(reg, sent);
        else if (step != NULL)
            score += weigh_step(step, sent);
    }
    return score;
}

/* The length that the code sends says more than the one that the array has. */
static int32_t weigh_lengths(const LutChip *chip, const LutCandidate *candidate)
{
    int32_t score = 0;
    for (guint i = 0; i < candidate->tables->len; i++) {
        const LutTable *table = candidate->tables->pdata[i];
        const size_t length = table->sent_length != 0 ? table->sent_length : g_bytes_get_size(table->bytes);
        const LutRegister *reg = candidate->is_set ? lut_chip_register(chip, (uint8_t)table->command) : NULL;
        if (!candidate->is_set)
            return length == chip->lut_size || length == chip->setting_size ? 0 : -1;
        score -= reg == NULL || (reg->length != length && !lut_lengths_include(&reg->lengths, length));
    }
    return MAX(score, -2);
}

static bool drives_third_rail(const LutChip *chip, const uint8_t *setting)
{
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at) && at.cell == LUT_CELL_LEVEL;)
        if (lut_cell_get(chip, setting, at) == LUT_LEVELS - 1 &&
            lut_chip_level(chip, at.row, LUT_LEVELS - 1)->rail != NULL &&
            lut_cell_get(chip, setting, (LutPlace){LUT_CELL_FRAMES, at.row, at.group, at.index}) > 0)
            return true;
    return false;
}

/* Between the layouts of one chip: what the driver says counts most, then a red that is driven, then the number of
 * tables. None earns points, so that chips with one layout are not at a loss. */
static int32_t weigh_kind(const LutSearch *search, const LutChip *layout, const LutCandidate *candidate,
                          const uint8_t *setting, Evidence *evidence)
{
    const GArray *sent = ((const LutTable *)candidate->tables->pdata[0])->registers;
    int32_t told = layout->mode != 0 && evidence->replay.mode != 0 ? (layout->mode == evidence->replay.mode ? 1 : -1)
                                                                   : evidence->replay.sign;
    for (uint32_t i = 0; told == 0 && i < layout->base->layout_count; i++)
        told =
            lut_chip_layout(layout, i)->sign.mask != 0 ? -lut_replay(search, lut_chip_layout(layout, i), sent).sign : 0;
    if (told != 0 || !candidate->is_set || layout->base->layout_count == 1)
        return told < 0 ? WRONG_SIGN : 0;
    const bool has_red = lut_chip_find_pixel(layout, 2) >= 0 && layout->meanings[LUT_ROWS_COLOURS];
    const bool has_all = lut_chip_count_tables(layout) >= MIN(candidate->tables->len, 5);
    return drives_third_rail(layout, setting) ? -2 * !has_red : -!has_all;
}

/* Twins read a table in just the same way, so one of them need do it. */
static const Evidence *find_twin(const LutSearch *search, const LutCandidate *candidate, const Evidence *all,
                                 uint32_t index)
{
    const LutChip *layout = search->chips->pdata[index];
    for (uint32_t i = 0; !layout->cells[LUT_CELL_FRAMES].per_row && i < index; i++)
        if ((candidate->chips >> i & 1) != 0 && lut_judge_are_alike(layout, search->chips->pdata[i]))
            return &all[i];
    return NULL;
}

static Evidence gather(const LutSearch *search, const LutCandidate *candidate, const Evidence *twin, uint32_t index)
{
    const LutChip *layout = search->chips->pdata[index];
    const LutTable *first = candidate->tables->pdata[0];
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(first->bytes, &length);
    Evidence evidence = {.named = lut_mentions_weigh(search, index, first->line)};
    if (first->kind == LUT_TABLE_IMAGE) {
        evidence.kind = -(lut_image_layout(layout, data) != layout);
        return evidence;
    }
    uint8_t setting[LUT_MAX_SETTING] = {0};
    const uint32_t offset = lut_table_kind(layout, length) == LUT_TABLE_LUT ? layout->lut_offset : 0;
    if (candidate->is_set)
        lut_set_lay(search, layout, candidate, setting);
    else
        memcpy(setting + offset, data, MIN(length, LUT_MAX_SETTING - offset));
    evidence.replay = lut_replay(search, layout, first->registers);
    evidence.content = twin != NULL ? twin->content : lut_judge_content(layout, setting);
    evidence.tables = weigh_lengths(layout, candidate);
    evidence.commands = weigh_commands(layout, first->registers);
    if (evidence.replay.width > (layout->sources + 7) / 8 * 8 || evidence.replay.height > layout->gates)
        evidence.commands += TOO_SMALL;
    const uint32_t longer = MAX(search->followed.width, search->followed.height);
    if (evidence.replay.height == 0 && longer > MAX(layout->sources, layout->gates))
        evidence.commands -= LUT_SURE_LEAD;
    evidence.kind = weigh_kind(search, layout, candidate, setting, &evidence);
    return evidence;
}

/* Of two that score the same, a panel is likelier to have the smaller chip that can drive it. */
static bool is_likelier(const LutSearch *search, const Evidence *all, uint32_t one, uint32_t other)
{
    const LutChip *a = search->chips->pdata[one], *b = search->chips->pdata[other];
    if (total(&all[one]) != total(&all[other]))
        return total(&all[one]) > total(&all[other]);
    return all[one].replay.height > 0 && a->sources * a->gates < b->sources * b->gates;
}

static void add_reason(GString *reason, bool holds, const char *text)
{
    if (holds)
        g_string_append_printf(reason, "%s%s", reason->len > 0 ? "; " : "", text);
}

static void explain(const LutCandidate *candidate, const Evidence *evidence, GString *reason)
{
    const LutTable *first = candidate->tables->pdata[0];
    g_autofree char *sent = candidate->is_set
                                ? g_strdup_printf("the code sends %u rows", candidate->tables->len)
                                : g_strdup_printf("the code sends %u bytes as the LUT", first->sent_length);
    g_autofree char *size =
        g_strdup_printf("a panel of %u x %u fits it", evidence->replay.width, evidence->replay.height);
    add_reason(reason, evidence->named > 1, "the file names it");
    add_reason(reason, first->sent_length != 0, sent);
    add_reason(reason, evidence->commands > 1, "the other commands have its lengths");
    add_reason(reason, evidence->commands >= 0 && evidence->replay.width > 0 && evidence->replay.height > 0, size);
    add_reason(reason, evidence->content >= LUT_SENSIBLE, "the table makes sense in its layout");
}

static void decide(const LutSearch *search, const LutCandidate *candidate, const Evidence *all, LutVerdict *verdict)
{
    const LutTable *first = candidate->tables->pdata[0];
    const Evidence *best = &all[verdict->order[0]];
    LutChip *likeliest = search->chips->pdata[verdict->order[0]];
    bool is_clear = first->kind != LUT_TABLE_IMAGE &&
                    (best->content >= LUT_SENSIBLE || best->named > 1 || best->commands > CLEAR_LEAD);
    for (uint32_t i = 1; i < verdict->count; i++) {
        const LutChip *other = search->chips->pdata[verdict->order[i]];
        const int32_t lead = total(best) - total(&all[verdict->order[i]]);
        is_clear &= lead >= CLEAR_LEAD || lut_judge_are_alike(likeliest, other);
        verdict->rivals |=
            lead < LUT_SURE_LEAD && other->base != likeliest->base ? UINT64_C(1) << verdict->order[i] : 0;
    }
    verdict->layout = is_clear ? likeliest : NULL;
}

LutVerdict lut_tables_judge(const LutTables *found, const LutCandidate *candidate, GString *reason)
{
    const LutSearch *search = found->search;
    LutVerdict verdict = {0};
    Evidence all[LUT_MOST_LAYOUTS];
    for (uint32_t i = 0; lut_candidate_find_faulty(candidate) == NULL && i < search->chips->len; i++) {
        if ((candidate->chips >> i & 1) == 0)
            continue;
        all[i] = gather(search, candidate, find_twin(search, candidate, all, i), i);
        verdict.scores[i] = (int16_t)total(&all[i]);
        uint32_t place = verdict.count++;
        for (; place > 0 && is_likelier(search, all, i, verdict.order[place - 1]); place--)
            verdict.order[place] = verdict.order[place - 1];
        verdict.order[place] = (uint8_t)i;
    }
    if (verdict.count == 0)
        return verdict;
    decide(search, candidate, all, &verdict);
    if (reason != NULL)
        explain(candidate, &all[verdict.order[0]], reason);
    return verdict;
}

LutChip *lut_verdict_choose(const LutTables *found, const LutVerdict *verdict, uint64_t layouts)
{
    for (uint32_t i = 0; i < verdict->count; i++)
        if ((layouts >> verdict->order[i] & 1) != 0)
            return found->chips->pdata[verdict->order[i]];
    return NULL;
}

bool lut_verdict_is_against(const LutVerdict *verdict, const LutChip *layout)
{
    return verdict->layout != NULL && layout != NULL && !lut_judge_are_alike(verdict->layout, layout);
}

char *lut_verdict_describe_other(const LutVerdict *verdict, const LutChip *layout)
{
    return lut_verdict_is_against(verdict, layout)
               ? g_strdup_printf("it looks like a table for another controller, such as the %s, which reads it in "
                                 "another layout",
                                 verdict->layout->name)
               : NULL;
}
