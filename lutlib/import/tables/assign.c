/* The user's word on which table is which row: "20=lut_vcom,ww=57". */
#include "import/tables/names.h"

#include "base/file.h"
#include "base/text.h"

static bool is_called(const LutRegister *reg, const char *text)
{
    uint32_t command = 0;
    return g_ascii_strcasecmp(reg->name, text) == 0 || lut_name_stem_length(reg->name, text) > 0 ||
           (lut_hex_parse_number(text, UINT8_MAX, &command) && command == reg->command);
}

static const LutRegister *find_register(const LutChip *chip, const char *text, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
        if (!reg->is_table)
            continue;
        if (is_called(reg, text))
            return reg;
        const char *key = strrchr(reg->name, '_');
        g_string_append_printf(known, ", %02X or %s", reg->command, key != NULL ? key + 1 : reg->name);
    }
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CORRECT_ASSIGNMENT, NULL, "\"%s\" is not a row of %s, which has%s.",
               text, chip->id, known->str + 1);
    return NULL;
}

/* Counts the rows that the text names, and gives the last. In a script they share name and line, so that the command
 * must tell them apart. */
static uint32_t match_rows(const LutCandidate *set, const char *text, uint8_t command, const LutTable **row)
{
    guint64 line = 0;
    const bool by_line = g_ascii_string_to_unsigned(text, 10, 1, UINT32_MAX, &line, NULL);
    uint32_t count = 0, exact = 0;
    const LutTable *for_command = NULL;
    for (guint i = 0; set->is_set && i < set->tables->len; i++) {
        const LutTable *table = set->tables->pdata[i];
        if (by_line ? table->line != line : !lut_table_is_called(table->name, table->scope, text))
            continue;
        count++;
        *row = table;
        exact += table->command == command;
        for_command = table->command == command ? table : for_command;
    }
    if (exact != 1)
        return count;
    *row = for_command;
    return 1;
}

static const LutTable *find_row(const LutTables *found, const LutCandidate *set, const char *text, uint8_t command,
                                GError **error)
{
    const LutTable *row = NULL;
    uint32_t count = set != NULL ? match_rows(set, text, command, &row) : 0;
    const bool look_further = count == 0;
    for (guint i = 0; look_further && i < found->candidates->len; i++)
        count += match_rows(found->candidates->pdata[i], text, command, &row);
    if (count == 1)
        return row;
    lut_refuse(error, LUT_ERROR_INVALID, count == 0 ? LUT_REMEDY_CORRECT_ASSIGNMENT : LUT_REMEDY_NARROW_ASSIGNMENT,
               NULL, count == 0 ? "%s: no row has the name or line \"%s\"." : "%s: \"%s\" stands for several rows.",
               lut_file_label(found->path), text);
    return NULL;
}

bool lut_set_read_assignments(const LutTables *found, const LutChip *chip, const LutCandidate *set, const char *assign,
                              const LutTable **rows, GError **error)
{
    g_auto(GStrv) pairs = g_strsplit(assign, ",", -1);
    if (*pairs == NULL)
        return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CORRECT_ASSIGNMENT, NULL,
                          "the assignment of rows is empty");
    for (char **pair = pairs; *pair != NULL; pair++) {
        char *equals = strchr(*pair, '=');
        if (equals == NULL)
            return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CORRECT_ASSIGNMENT, NULL,
                              "\"%s\" is not a pair of a row and a table", *pair);
        *equals = '\0';
        const LutRegister *reg = find_register(chip, g_strstrip(*pair), error);
        if (reg == NULL)
            return false;
        const LutTable **row = &rows[reg - chip->registers];
        if (*row != NULL)
            return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CORRECT_ASSIGNMENT, NULL, "%02Xh is given twice",
                              reg->command);
        *row = find_row(found, set, g_strstrip(equals + 1), reg->command, error);
        if (*row == NULL)
            return false;
    }
    return true;
}

/* The first row not yet in `rows` with this guess, or with any for LUT_NO_COMMAND. */
static const LutTable *find_spare(const LutCandidate *set, const LutTable *const *rows, int32_t guess)
{
    for (guint i = 0; i < set->tables->len; i++) {
        const LutTable *table = set->tables->pdata[i];
        bool is_spare = guess == LUT_NO_COMMAND || table->guess == guess;
        for (size_t r = 0; r < LUT_MAX_REGISTERS; r++)
            is_spare &= rows[r] != table;
        if (is_spare)
            return table;
    }
    return NULL;
}

char *lut_set_offer_assignments(const LutChip *chip, const LutCandidate *set, const LutTable *const *settled)
{
    const LutTable *rows[LUT_MAX_REGISTERS];
    memcpy((void *)rows, (const void *)settled, sizeof rows);
    for (uint32_t r = 0; r < chip->register_count; r++)
        if (chip->registers[r].is_table && rows[r] == NULL)
            rows[r] = find_spare(set, rows, chip->registers[r].command);

    GString *text = g_string_new(NULL);
    for (uint32_t r = 0; r < chip->register_count; r++) {
        if (!chip->registers[r].is_table || (chip->registers[r].is_extra && rows[r] == NULL))
            continue;
        rows[r] = rows[r] != NULL ? rows[r] : find_spare(set, rows, LUT_NO_COMMAND);
        g_string_append_printf(text, "%s%02X=", text->len > 0 ? "," : "", chip->registers[r].command);
        if (rows[r] != NULL && rows[r]->name == NULL)
            g_string_append_printf(text, "%u", rows[r]->line);
        else
            g_string_append(text, rows[r] != NULL ? rows[r]->name : "NAME");
    }
    return g_string_free(text, FALSE);
}
