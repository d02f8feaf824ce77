/* Makes one project of several of a file's tables. */
#include "import/import.h"

#include "base/file.h"
#include "import/judge/judge.h"

static uint64_t layouts_of(const LutTables *found, const LutChip *chip)
{
    uint64_t layouts = 0;
    for (guint i = 0; i < found->chips->len; i++)
        layouts |= (uint64_t)(((const LutChip *)found->chips->pdata[i])->base == chip->base) << i;
    return layouts;
}

/* How far the chip lies behind the likeliest one for a table; negative if the table is not for it. */
static int32_t lag_of(const LutTables *found, const LutVerdict *verdict, const LutChip *chip)
{
    const LutChip *layout = lut_verdict_choose(found, verdict, layouts_of(found, chip));
    guint index = 0;
    if (layout == NULL || lut_verdict_is_against(verdict, layout) || !g_ptr_array_find(found->chips, layout, &index))
        return -1;
    return verdict->scores[verdict->order[0]] - verdict->scores[index];
}

typedef struct {
    uint32_t clear;                                            /* tables whose layout is clear */
    uint32_t firsts[LUT_MOST_LAYOUTS], fits[LUT_MOST_LAYOUTS]; /* by each chip's first layout */
    int32_t lags[LUT_MOST_LAYOUTS];
} Poll;

static Poll take_poll(const LutTables *found, const GPtrArray *candidates)
{
    enum {
        OTHER_CHIP = 10 /* points behind: more than a missing name costs */
    };
    Poll poll = {0};
    for (guint i = 0; i < candidates->len; i++) {
        const LutVerdict verdict = lut_tables_judge(found, candidates->pdata[i], NULL);
        poll.clear += verdict.layout != NULL;
        for (guint c = 0; verdict.layout != NULL && c < found->chips->len; c++) {
            const LutChip *chip = found->chips->pdata[c];
            const int32_t lag = chip == chip->base ? lag_of(found, &verdict, chip) : -1;
            poll.firsts[c] += chip == verdict.layout->base;
            poll.fits[c] += lag >= 0 && lag < OTHER_CHIP;
            poll.lags[c] += MAX(lag, 0);
        }
    }
    return poll;
}

static void fail_for_several(const LutTables *found, const Poll *poll, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint c = 0; c < found->chips->len; c++)
        if (poll->firsts[c] > 0)
            g_string_append_printf(list, "\n  %s: %u", ((const LutChip *)found->chips->pdata[c])->id, poll->firsts[c]);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_CHIP, NULL,
               "%s: it holds tables for several chips, and a project is for one. They are likeliest for:%s",
               lut_file_label(found->path), list->str);
}

/* The chip that suits all of the tables best. Those that suit them nearly as well go to `rivals`. */
static LutChip *elect(const LutTables *found, const GPtrArray *candidates, GPtrArray *rivals, GError **error)
{
    const Poll poll = take_poll(found, candidates);
    if (poll.clear == 0) {
        lut_table_free(lut_tables_take(found, candidates->pdata[0], NULL, error));
        return NULL;
    }
    int32_t best = -1;
    for (int32_t c = 0; c < (int32_t)found->chips->len; c++)
        if (poll.fits[c] == poll.clear && (best < 0 || poll.lags[c] < poll.lags[best] ||
                                           (poll.lags[c] == poll.lags[best] && poll.firsts[c] > poll.firsts[best])))
            best = c;
    if (best < 0) {
        fail_for_several(found, &poll, error);
        return NULL;
    }
    for (int32_t c = 0; c < (int32_t)found->chips->len; c++)
        if (c != best && poll.fits[c] == poll.clear &&
            poll.lags[c] - poll.lags[best] < LUT_SURE_LEAD * (int32_t)poll.clear)
            g_ptr_array_add(rivals, lut_chip_ref(found->chips->pdata[c]));
    return found->chips->pdata[best];
}

/* The one that a panel starts with: it is sent along with the set-up, or is called the full one. */
static int32_t rank_of(const LutTable *table)
{
    g_autofree char *name = g_ascii_strdown(table->name != NULL ? table->name : "", -1);
    int32_t rank = 4 * (strstr(name, "full") != NULL) -
                   4 * (strstr(name, "gray") != NULL || strstr(name, "grey") != NULL) -
                   2 * (strstr(name, "part") != NULL || strstr(name, "fast") != NULL) - 8 * (table->as->mode == 2);
    bool is_own = false;
    for (guint i = 0; table->registers != NULL && i < table->registers->len; i++) {
        const LutSent *sent = &g_array_index(table->registers, LutSent, i);
        is_own |= !sent->is_inherited && lut_replay_gives_size(lut_replay_find_step(
                                             table->as->layout, sent->command, LUT_ROUTINE_GATES, LUT_ROUTINE_SETUP));
    }
    return rank + is_own + (table->sent_length != 0);
}

static int compare_ranks(const void *one, const void *other)
{
    return rank_of(*(LutTable *const *)other) - rank_of(*(LutTable *const *)one);
}

static void leave_out(const LutTables *found, const LutCandidate *candidate, const char *why, GPtrArray *notes)
{
    g_autofree char *what = lut_tables_describe_candidate(found, candidate);
    lut_notes_add(notes, "warning: left out%s: %s", why, what);
}

GPtrArray *lut_tables_take_several(const LutTables *found, const GPtrArray *candidates, GPtrArray *notes,
                                   GError **error)
{
    g_autoptr(GPtrArray) rivals = g_ptr_array_new_with_free_func((GDestroyNotify)lut_chip_unref);
    if (candidates->len == 0) {
        lut_table_free(lut_tables_choose(found, &(LutTableChoice){0}, error));
        return NULL;
    }
    const LutChip *chip = found->chip != NULL ? found->chip : elect(found, candidates, rivals, error);
    if (chip == NULL)
        return NULL;
    const uint64_t layouts = found->chip != NULL ? lut_tables_open_layouts(found) : layouts_of(found, chip);
    g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func((GDestroyNotify)lut_table_free);
    for (guint i = 0; i < candidates->len; i++) {
        const LutVerdict verdict = lut_tables_judge(found, candidates->pdata[i], NULL);
        LutChip *layout = lut_verdict_choose(found, &verdict, layouts);
        const bool is_foreign = lut_verdict_is_against(&verdict, layout) && candidates->len > 1;
        LutTable *table =
            layout != NULL && !is_foreign ? lut_tables_take_as(found, candidates->pdata[i], layout, NULL, NULL) : NULL;
        if (table == NULL) {
            leave_out(found, candidates->pdata[i],
                      is_foreign || (layout == NULL && verdict.count > 0) ? ", since it is for another chip" : "",
                      notes);
            continue;
        }
        g_ptr_array_unref(table->as->rivals);
        table->as->rivals = g_ptr_array_ref(rivals);
        g_ptr_array_add(tables, table);
    }
    g_ptr_array_sort(tables, compare_ranks);
    if (tables->len > 0)
        return g_steal_pointer(&tables);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_TABLE, NULL,
               "%s: none of its tables is clearly one for the %s.", lut_file_label(found->path), chip->label);
    return NULL;
}

static bool has_slot_for(const LutProject *project, uint32_t mode)
{
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++)
        if (lut_project_get_waveform(project, i)->mode == mode)
            return true;
    return false;
}

LutProject *lut_import_several(const LutProject *into, const GPtrArray *tables, const double *vcom, GPtrArray *notes,
                               GError **error)
{
    const LutTable *first = tables->pdata[0];
    if (into == NULL && first->kind == LUT_TABLE_IMAGE && tables->len == 1)
        return lut_import_project(NULL, first, &(LutImportOptions){.vcom = vcom}, notes, error);
    g_autoptr(LutProject) project = into != NULL ? lut_project_copy(into) : lut_project_new(first->as->layout);
    for (guint i = 0; i < tables->len; i++) {
        const LutTable *table = tables->pdata[i];
        const LutImportOptions options = {
            .vcom = vcom,
            .is_for_firmware = has_slot_for(project, MAX(table->as->mode, 1)),
            .is_brief = true,
        };
        if (lut_import_waveform(project, table, &options, notes, error) == NULL)
            return NULL;
    }
    return g_steal_pointer(&project);
}
