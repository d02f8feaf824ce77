/* Makes one LUT of a set's rows. */
#include "import/tables/search.h"

#include "base/file.h"
#include "base/text.h"

enum {
    MOST_DOUBTS_TOLD = 10
};

/* The table for each of a chip's registers. */
typedef struct {
    const LutChip *chip;
    const LutTable *rows[LUT_MAX_REGISTERS];
    uint32_t open;         /* registers without one */
    uint32_t spare;        /* tables of the set without a register */
    const LutTable *stray; /* the last of those */
} Placement;

static bool is_placed(const Placement *placement, const LutTable *table)
{
    for (uint32_t r = 0; r < placement->chip->register_count; r++)
        if (placement->rows[r] == table)
            return true;
    return false;
}

/* Drivers for three colours send the row that only black and white has. */
static bool is_for_other_layout(const LutChip *chip, const LutTable *table)
{
    for (uint32_t i = 0; table->sent_length != 0 && i < chip->base->layout_count; i++)
        if (lut_chip_register(lut_chip_layout(chip, i), (uint8_t)table->command) != NULL)
            return true;
    return false;
}

/* Drivers for four greys send a border table to chips that have none. */
static bool is_ignored(const LutSearch *search, const Placement *placement, const LutTable *table)
{
    return table->command != LUT_NO_COMMAND &&
           (!search->is_row[table->command] || is_for_other_layout(placement->chip, table)) &&
           lut_chip_register(placement->chip, (uint8_t)table->command) == NULL;
}

/* Gives each open register the table that is clearly for it, if there is just one. */
static void complete(const LutSearch *search, Placement *placement, const LutCandidate *set)
{
    const guint size = set != NULL ? set->tables->len : 0;
    for (uint32_t r = 0; r < placement->chip->register_count; r++) {
        if (!placement->chip->registers[r].is_table || placement->rows[r] != NULL)
            continue;
        const LutTable *match = NULL;
        uint32_t matches = 0;
        for (guint i = 0; i < size; i++) {
            const LutTable *table = set->tables->pdata[i];
            if (table->command == placement->chip->registers[r].command && !is_placed(placement, table) &&
                matches++ == 0)
                match = table;
        }
        placement->rows[r] = matches == 1 ? match : NULL;
        placement->open += matches != 1 && !placement->chip->registers[r].is_extra;
    }
    for (guint i = 0; i < size; i++) {
        if (!is_placed(placement, set->tables->pdata[i]) && !is_ignored(search, placement, set->tables->pdata[i])) {
            placement->spare++;
            placement->stray = set->tables->pdata[i];
        }
    }
}

/* The index of the first register whose table is unreadable or does not fit it, or -1. */
static int32_t find_misfit(const Placement *placement)
{
    for (uint32_t r = 0; r < placement->chip->register_count; r++) {
        const LutTable *row = placement->rows[r];
        if (row != NULL &&
            (row->kind != LUT_TABLE_ROW || !lut_row_fits(&placement->chip->registers[r], row->bytes, row->sent_length)))
            return (int32_t)r;
    }
    return -1;
}

uint64_t lut_set_chips(const LutSearch *search, const LutCandidate *set)
{
    uint64_t chips = 0;
    for (guint i = 0; i < search->chips->len; i++) {
        Placement placement = {.chip = search->chips->pdata[i]};
        const uint32_t rows = lut_chip_count_tables(placement.chip);
        if (rows < 2 || set->tables->len < rows || set->tables->len > LUT_MAX_REGISTERS)
            continue;
        complete(search, &placement, set);
        chips |= placement.open + placement.spare == 0 && find_misfit(&placement) < 0 ? UINT64_C(1) << i : 0;
    }
    return chips;
}

static size_t length_sent(const LutTable *row)
{
    return row->sent_length != 0 ? MIN(g_bytes_get_size(row->bytes), row->sent_length) : g_bytes_get_size(row->bytes);
}

static void lay(const Placement *placement, uint8_t *setting)
{
    for (uint32_t r = 0; r < placement->chip->register_count; r++) {
        const LutRegister *reg = &placement->chip->registers[r];
        const LutTable *row = placement->rows[r];
        if (row != NULL)
            memcpy(setting + reg->offset, g_bytes_get_data(row->bytes, NULL), MIN(length_sent(row), reg->length));
    }
}

void lut_set_lay(const LutSearch *search, const LutChip *layout, const LutCandidate *set, uint8_t *setting)
{
    Placement placement = {.chip = layout};
    complete(search, &placement, set);
    lay(&placement, setting);
}

static void append_row(GString *text, const LutTable *row)
{
    g_string_append_printf(text, "%s (line %u)", row->name != NULL ? row->name : "the row", row->line);
}

static void append_doubts(GString *text, const Placement *placement, const LutCandidate *set)
{
    for (guint i = 0, told = 0; i < set->tables->len && told < MOST_DOUBTS_TOLD; i++) {
        const LutTable *row = set->tables->pdata[i];
        if (is_placed(placement, row))
            continue;
        told++;
        append_row(g_string_append(text, "\n  "), row);
        /* The doubt about a row's command is the last remark that it was given. */
        if (row->command == LUT_NO_COMMAND && row->remarks != NULL)
            g_string_append_printf(text, ": %s", (const char *)row->remarks->pdata[row->remarks->len - 1]);
        else if (lut_chip_register(placement->chip, (uint8_t)row->command) == NULL)
            g_string_append_printf(text, ": it is for %02Xh, which %s does not have", (unsigned)row->command,
                                   placement->chip->id);
        else
            g_string_append_printf(text, ": another table is for %02Xh too", (unsigned)row->command);
    }
}

static bool fail_unclear(const LutTables *found, const Placement *placement, const LutCandidate *set, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const char *separator = placement->spare > 0 ? "it is unclear which table is for " : "the set has no table for ";
    for (uint32_t r = 0; r < placement->chip->register_count; r++) {
        const LutRegister *reg = &placement->chip->registers[r];
        if (reg->is_table && !reg->is_extra && placement->rows[r] == NULL) {
            g_string_append_printf(text, "%s%02Xh (%s)", separator, reg->command, reg->name);
            separator = ", ";
        }
    }
    if (placement->open == 0)
        g_string_append_printf(text, "the set has more tables than %s takes", placement->chip->id);
    g_string_append_c(text, '.');
    const char *label = lut_file_label(found->path);
    if (set == NULL)
        return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_ASSIGN_ROWS, NULL, "%s: %s", label, text->str);
    append_doubts(text, placement, set);
    g_autofree char *offer = lut_set_offer_assignments(placement->chip, set, placement->rows);
    const LutTable *first = set->tables->pdata[0];
    return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_ASSIGN_ROWS, offer, "%s:%u: %s", label, first->line,
                      text->str);
}

static bool check_lengths(const Placement *placement, GError **error)
{
    const int32_t r = find_misfit(placement);
    if (r < 0)
        return true;
    const LutTable *row = placement->rows[r];
    if (row->kind != LUT_TABLE_ROW)
        return lut_refuse(error, LUT_ERROR_INVALID, row->remedy, NULL, "%s", row->problem);
    const LutRegister *reg = &placement->chip->registers[r];
    const size_t length = g_bytes_get_size(row->bytes);
    g_autofree char *place = lut_table_describe_place(row);
    return lut_fail(error, LUT_ERROR_INVALID, "%s: it has %zu bytes, but %02Xh takes %u on %s%s.", place, length,
                    reg->command, reg->length, placement->chip->id,
                    length > reg->length ? ", and the rest are not zero" : "");
}

/* The set that holds every assigned row, or NULL. */
static const LutCandidate *find_assigned_set(const LutTables *found, const Placement *placement)
{
    for (guint i = 0; i < found->candidates->len; i++) {
        const LutCandidate *set = found->candidates->pdata[i];
        bool holds_all = set->is_set;
        for (uint32_t r = 0; holds_all && r < placement->chip->register_count; r++)
            holds_all = placement->rows[r] == NULL || g_ptr_array_find(set->tables, placement->rows[r], NULL);
        if (holds_all)
            return set;
    }
    return NULL;
}

static bool check_readable(const Placement *placement, const LutCandidate *set, GError **error)
{
    for (guint i = 0; set != NULL && i < set->tables->len; i++) {
        const LutTable *row = set->tables->pdata[i];
        if (row->kind != LUT_TABLE_ROW && !is_placed(placement, row))
            return lut_refuse(error, LUT_ERROR_INVALID, row->remedy, NULL, "%s", row->problem);
    }
    return true;
}

static bool settle(const LutTables *found, Placement *placement, const LutCandidate *set, bool is_assigned,
                   GError **error)
{
    complete(found->search, placement, set);
    /* Once the user has spoken, the last table is for the last command. */
    if (is_assigned && placement->open == 1 && placement->spare == 1 && placement->stray->command == LUT_NO_COMMAND) {
        for (uint32_t r = 0; r < placement->chip->register_count; r++)
            if (placement->chip->registers[r].is_table && !placement->chip->registers[r].is_extra &&
                placement->rows[r] == NULL)
                placement->rows[r] = placement->stray;
        placement->open = 0;
    }
    if (placement->open == 0 && (is_assigned || placement->spare == 0))
        return check_lengths(placement, error);
    return check_lengths(placement, error) && check_readable(placement, set, error) &&
           fail_unclear(found, placement, set, error);
}

static void add_row(LutTable *table, const LutRegister *reg, const LutTable *row, LutOrigin *origins)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(row->bytes, &length);
    const size_t taken = MIN(length_sent(row), reg->length);
    for (size_t i = 0; i < reg->length; i++)
        origins[reg->offset + i] = i < taken ? lut_table_origin(row, i) : (LutOrigin){NULL, LUT_NO_PLACE, row->line};
    table->sent_length += row->sent_length;
    table->line = table->line == 0 ? row->line : MIN(table->line, row->line);
    if (table->registers == NULL && row->registers != NULL)
        table->registers = g_array_ref(row->registers);
    for (guint i = 0; row->command == reg->command && row->remarks != NULL && i < row->remarks->len; i++)
        lut_table_remark(table, "%s", (const char *)row->remarks->pdata[i]);
    if (taken < reg->length)
        lut_table_remark(table, "the table for %02Xh has %zu bytes, and is padded with zeros to %u", reg->command,
                         taken, reg->length);
    if (!lut_bytes_all(data + taken, length - taken, 0))
        lut_table_remark(table,
                         "the table for %02Xh has %zu bytes, but the code sends only %zu, so the rest is left out",
                         reg->command, length, taken);
}

static LutTable *join(const LutTables *found, LutChip *chip, const Placement *placement, const LutCandidate *set)
{
    const LutTable *first = set != NULL ? set->tables->pdata[0] : NULL;
    const LutArray whole = {.name = set != NULL ? set->name : NULL, .scope = first != NULL ? first->scope : NULL};
    LutTable *table = lut_table_new(found->search, &whole);
    uint8_t setting[LUT_MAX_SETTING] = {0};
    LutOrigin origins[LUT_MAX_SETTING] = {0};
    lay(placement, setting);
    g_autoptr(GString) sources = g_string_new(NULL);
    for (uint32_t r = 0; r < chip->register_count; r++) {
        if (placement->rows[r] == NULL)
            continue;
        add_row(table, &chip->registers[r], placement->rows[r], origins);
        g_string_append_printf(sources, ", %02Xh from ", chip->registers[r].command);
        append_row(sources, placement->rows[r]);
    }
    lut_table_remark(table, "a set for %s:%s", chip->id, sources->str + 1);
    for (guint i = 0; set != NULL && i < set->tables->len; i++) {
        const LutTable *row = set->tables->pdata[i];
        if (is_ignored(found->search, placement, row))
            lut_table_remark(table, "the table for %02Xh is left out, since the %s has no such command",
                             (unsigned)row->command, chip->label);
    }
    table->origins = g_bytes_new(origins + chip->lut_offset, sizeof origins - chip->lut_offset * sizeof *origins);
    table->behind = g_bytes_new(setting + chip->setting_size, LUT_MAX_SETTING - chip->setting_size);
    table->bytes = g_bytes_new(setting + chip->lut_offset, chip->lut_size);
    table->kind = LUT_TABLE_LUT;
    table->chips = 1;
    return table;
}

LutTable *lut_set_assemble(const LutTables *found, LutChip *chip, const LutCandidate *set, const char *assign,
                           GError **error)
{
    Placement placement = {.chip = chip};
    if (assign != NULL && !lut_set_read_assignments(found, chip, set, assign, placement.rows, error))
        return NULL;
    set = set != NULL ? set : find_assigned_set(found, &placement);
    return settle(found, &placement, set, assign != NULL, error) ? join(found, chip, &placement, set) : NULL;
}
