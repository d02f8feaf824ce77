/* Says why a file gives no table. */
#include "import/tables/names.h"

#include "base/file.h"

static size_t difference(size_t one, size_t other)
{
    return MAX(one, other) - MIN(one, other);
}

/* How many elements the array is from the nearest length of a LUT or a setting. */
static size_t distance_of(const LutTables *found, const LutArray *array)
{
    size_t least = SIZE_MAX;
    for (guint i = 0; i < (found->chip != NULL ? 1 : found->chips->len); i++) {
        const LutChip *chip = found->chips->pdata[i];
        least = MIN(least, difference(array->elements, chip->lut_size));
        least = MIN(least, difference(array->elements, chip->setting_size));
    }
    return least;
}

/* Lower is likelier: a name for something else counts against an array, and less so its being too short to tell. */
static uint32_t rank_of(const LutArray *array)
{
    const LutNameKind named = lut_name_kind(array->name);
    if (named == LUT_NAME_OTHER || (named == LUT_NAME_SCRIPT && array->problem == NULL))
        return 2;
    return array->elements < LUT_SHORTEST_TABLE && (array->problem == NULL || array->is_wide) ? 1 : 0;
}

static const LutArray *find_nearest(const LutTables *found)
{
    const GPtrArray *arrays = found->search->arrays;
    const LutArray *nearest = NULL;
    uint32_t best_rank = UINT32_MAX;
    size_t best_distance = SIZE_MAX;
    for (guint i = 0; i < arrays->len; i++) {
        const LutArray *array = arrays->pdata[i];
        const uint32_t rank = rank_of(array);
        const size_t distance = distance_of(found, array);
        if (array->script != NULL || rank > best_rank || (rank == best_rank && distance >= best_distance))
            continue;
        nearest = array;
        best_rank = rank;
        best_distance = distance;
    }
    return nearest;
}

LutNote *lut_tables_explain_absence(const LutTables *found)
{
    const char *label = lut_file_label(found->path);
    const LutArray *array = find_nearest(found);
    if (found->search->arrays->len == 0)
        return lut_note_new(LUT_REMEDY_NONE, NULL, "%s: no table found.", label);
    if (array == NULL)
        return lut_note_new(LUT_REMEDY_NONE, NULL, "%s: no table found. Its scripts send none.", label);
    if (array->problem != NULL)
        return lut_note_new(array->remedy, NULL, "%s: no table found, but an array cannot be read: %s", label,
                            array->problem);

    g_autoptr(LutTable) table = lut_table_new(found->search, array);
    table->bytes = g_bytes_ref(array->bytes);
    g_autofree char *place = lut_table_describe_place(table);
    g_autofree char *misfit = distance_of(found, array) > 0 ? lut_table_describe_misfit(table, found->chip) : NULL;
    return lut_note_new(misfit != NULL ? LUT_REMEDY_NONE : LUT_REMEDY_INSIST_ON_TABLE, NULL,
                        "%s: no table found. The array that comes nearest is at %s: %s", label, place,
                        misfit != NULL ? misfit : "it has a table's length, but seems to be something else.");
}
