/* Decides whether an array is a table, holds some, is a faulty one, or is something else. */
#include "base/text.h"
#include "import/judge/judge.h"
#include "import/tables/names.h"
#include "import/tables/registers.h"
#include "import/tables/script.h"
#include "import/tables/streams.h"

enum {
    /* Scripts without a table are shorter than this. */
    LONG_SCRIPT = 100,
    /* Below this, an array such as WRITE_LUT holds a command, and is no table with bytes missing. */
    SHORTEST_MISFIT = 3
};

typedef struct {
    LutSearch *search;
    const LutArray *array;
    GPtrArray *entries;
    LutNameKind named;
    bool is_meant; /* by its name, by the code or by the user */
} Subject;

void lut_entry_free(LutEntry *entry)
{
    lut_table_free(entry->table);
    g_free(entry->set_name);
    g_free(entry);
}

static LutEntry *add_entry(const Subject *subject, LutTable *table)
{
    LutEntry *entry = g_new0(LutEntry, 1);
    entry->table = table;
    g_ptr_array_add(subject->entries, entry);
    return entry;
}

/* The command of this kind that stands beside the array, if any. */
static int32_t command_beside(const Subject *subject, LutCarries carries)
{
    const LutArray *array = subject->array;
    return array->sent_to_count > 0 && subject->search->carries[array->sent_to[0]] == carries ? array->sent_to[0]
                                                                                              : LUT_NO_COMMAND;
}

/* Settles a row's command. `stated` is the one that leads its bytes, if any. */
static void place_row(const Subject *subject, LutEntry *entry, int32_t stated)
{
    LutTable *table = entry->table;
    const int32_t sent = stated != LUT_NO_COMMAND ? stated : command_beside(subject, LUT_CARRIES_ROW);
    const LutRowName name = lut_name_read_row(subject->search, table->name);
    if (table->kind != LUT_TABLE_ROW &&
        (subject->array->elements > LUT_LONGEST_ROW || (!name.names_row && sent == LUT_NO_COMMAND))) {
        g_free(name.rest);
        return;
    }
    entry->set_name = name.rest;
    table->guess = sent != LUT_NO_COMMAND ? sent : name.guess;
    table->command = sent != LUT_NO_COMMAND ? sent : name.command;
    if (stated == LUT_NO_COMMAND && subject->array->sent_to_count > 1) {
        table->command = LUT_NO_COMMAND;
        lut_table_remark(table, "the code sends it to more than one command");
    } else if (table->command == LUT_NO_COMMAND) {
        lut_table_remark(table, "nothing says which command it is for");
    } else if (sent == LUT_NO_COMMAND && name.may_mislead) {
        lut_table_remark(
            table, "warning: %s is taken for %02Xh by its name, but drivers differ in what such a name stands for",
            table->name, (unsigned)table->command);
    }
}

static void refuse_misfit(const Subject *subject, LutTable *table)
{
    g_autofree char *cause = lut_table_describe_misfit(table, subject->search->chip);
    lut_table_refuse(table, cause);
}

static void add_refused(const Subject *subject, const char *cause)
{
    LutTable *table = lut_table_new(subject->search, subject->array);
    lut_table_refuse(table, cause);
    add_entry(subject, table);
}

/* How much sense the bytes make as a LUT, on the chip that they suit best; INT32_MIN if they fit none. */
static int32_t judge_as_lut(const LutSearch *search, const uint8_t *data, size_t length)
{
    int32_t best = INT32_MIN;
    for (guint i = 0; i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        if (lut_table_kind(chip, length) != LUT_TABLE_LUT)
            continue;
        uint8_t setting[LUT_MAX_SETTING] = {0};
        memcpy(setting + chip->lut_offset, data, MIN(length, chip->lut_size));
        const int32_t score = lut_judge_content(chip, setting);
        best = MAX(best, score);
    }
    return best;
}

/* A LUT with its command may be as long as one with a stray byte, or as another chip's. */
static bool may_have_command(const LutSearch *search, const uint8_t *data, size_t length)
{
    if (search->chip != NULL)
        return length == search->chip->lut_size + 1 && length != search->chip->setting_size;
    return search->carries[data[0]] == LUT_CARRIES_LUT &&
           judge_as_lut(search, data + 1, length - 1) >= MAX(judge_as_lut(search, data, length), LUT_SENSIBLE);
}

/* The array as one table, without any command that leads it. */
static LutTable *read_plain(const Subject *subject, int32_t *command)
{
    const LutSearch *search = subject->search;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(subject->array->bytes, &length);
    const bool is_led = length > 1 &&
                        (may_have_command(search, data, length) ||
                         lut_search_kind(search, length, LUT_NO_COMMAND) == LUT_TABLE_MISFIT) &&
                        lut_search_kind(search, length - 1, data[0]) != LUT_TABLE_MISFIT;
    LutTable *table = lut_table_new(search, subject->array);
    table->bytes = g_bytes_new_from_bytes(subject->array->bytes, is_led, length - is_led);
    table->start = (LutOrigin){subject->array, is_led, table->line};
    table->registers = lut_registers_of_properties(subject->array->properties);
    *command = is_led ? data[0] : LUT_NO_COMMAND;
    if (is_led)
        lut_table_remark(table, "its first byte is the command %02Xh, and is left out", data[0]);
    if (search->has_preamble && subject->array == search->arrays->pdata[0])
        lut_table_remark(table, "the lines before line %u are no bytes, and are left out", table->line);
    const int32_t beside = is_led ? LUT_NO_COMMAND : command_beside(subject, LUT_CARRIES_ROW);
    if (beside != LUT_NO_COMMAND && length <= LUT_LONGEST_ROW && subject->array->sent_length <= length)
        table->sent_length = subject->array->sent_length;
    lut_search_fit(search, table, table->sent_length != 0 ? beside : *command);
    const bool is_whole = table->kind == LUT_TABLE_LUT || table->kind == LUT_TABLE_SETTING;
    if (is_whole && !is_led && search->carries[data[0]] == LUT_CARRIES_LUT)
        lut_table_remark(table,
                         "warning: its first byte, %02Xh, is read as levels. If it is the command, the table is "
                         "a byte short and all of it is shifted",
                         data[0]);
    return table;
}

static bool names_row(const Subject *subject)
{
    const LutRowName name = lut_name_read_row(subject->search, subject->array->name);
    g_free(name.rest);
    return name.names_row;
}

/* For an array of a fitting length that nothing marks as a table. */
static bool passes_for_table(const Subject *subject, const LutTable *table, bool is_led)
{
    if (subject->named != LUT_NAME_SILENT && subject->named != LUT_NAME_SCRIPT)
        return false;
    if (subject->named == LUT_NAME_SCRIPT)
        return (is_led || subject->array->elements >= LONG_SCRIPT) && lut_search_is_plausible(subject->search, table);
    if (subject->array->is_wide || subject->array->sent_to_count > 0)
        return false;
    const bool is_alone = subject->search->arrays->len == 1 && table->kind != LUT_TABLE_IMAGE;
    return is_led || is_alone || (table->kind == LUT_TABLE_ROW && names_row(subject)) ||
           lut_search_is_plausible(subject->search, table);
}

/* One of an array of rows in a length that no chip takes: it begins with a group, and ends in unused ones. */
static bool is_row_of_bank(const Subject *subject)
{
    const LutArray *array = subject->array;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(array->bytes, &length);
    return subject->named == LUT_NAME_SILENT && array->name != NULL && g_str_has_suffix(array->name, "]") &&
           !array->is_wide && length <= LUT_LONGEST_ROW && (length % 6 == 0 || length % 7 == 0) &&
           !lut_bytes_all(data, 2, 0) && lut_bytes_all(data + length / 2, length - length / 2, 0);
}

/* Whether the array is dealt with as a script. `fits` says that it also has the length of a table. */
static bool take_as_script(const Subject *subject, bool fits)
{
    g_auto(LutScript) script = lut_script_read(subject->search, subject->array->bytes, subject->array->line);
    const bool may_be_script = subject->named == LUT_NAME_SCRIPT || (!fits && subject->is_meant);
    const bool is_short = subject->array->elements <= LUT_MAX_SETTING && subject->named == LUT_NAME_SILENT;
    if (script.verdict == LUT_SCRIPT_TABLES || (script.verdict == LUT_SCRIPT_MISFIT && (may_be_script || !fits))) {
        lut_search_add_script(subject->search, subject->array, script.commands);
        return true;
    }
    if (script.verdict == LUT_SCRIPT_AMBIGUOUS ||
        (script.verdict == LUT_SCRIPT_OVERFLOWS && (may_be_script || !fits)) ||
        (script.verdict == LUT_SCRIPT_BROKEN && (may_be_script || (!fits && is_short)))) {
        add_refused(subject, script.cause);
        return true;
    }
    if (script.verdict != LUT_SCRIPT_UNRELATED || subject->is_meant)
        return false;
    lut_search_add_script(subject->search, subject->array, script.commands);
    return true;
}

static void recognise_bytes(const Subject *subject)
{
    int32_t command = LUT_NO_COMMAND;
    g_autoptr(LutTable) table = read_plain(subject, &command);
    const bool fits = table->chips != 0;
    if (!(fits && subject->search->is_dump) && take_as_script(subject, fits))
        return;
    if (!subject->is_meant &&
        !(fits ? passes_for_table(subject, table, command != LUT_NO_COMMAND) : is_row_of_bank(subject)))
        return;
    if (!fits)
        refuse_misfit(subject, table);
    const bool may_be_row = table->kind == LUT_TABLE_ROW || !fits;
    LutEntry *entry = add_entry(subject, g_steal_pointer(&table));
    if (may_be_row)
        place_row(subject, entry, command);
}

/* An array that cannot be read is known only by its name and size. */
static bool may_hide_table(const Subject *subject)
{
    const LutArray *array = subject->array;
    /* Whatever the file ends in, tables may have followed. */
    if (array->is_cut_off)
        return true;
    if (subject->named != LUT_NAME_OTHER && !array->is_wide &&
        lut_script_may_hold_table(subject->search, array->outline))
        return true;
    if (subject->named == LUT_NAME_SCRIPT)
        return array->elements >= LONG_SCRIPT;
    if (subject->named != LUT_NAME_SILENT || array->is_wide || lut_registers_include(subject->search, array))
        return false;
    const LutTableKind whole = lut_search_kind(subject->search, array->elements, LUT_NO_COMMAND);
    const LutTableKind led = lut_search_kind(subject->search, array->elements - 1, LUT_NO_COMMAND);
    return (whole != LUT_TABLE_MISFIT && whole != LUT_TABLE_IMAGE) ||
           (led != LUT_TABLE_MISFIT && led != LUT_TABLE_IMAGE);
}

static void recognise_unreadable(const Subject *subject)
{
    if (!subject->is_meant && !may_hide_table(subject))
        return;
    LutTable *table = lut_table_new(subject->search, subject->array);
    lut_table_take_problem(table, subject->array);
    place_row(subject, add_entry(subject, table), LUT_NO_COMMAND);
}

/* An exported array is PROJECT_WAVEFORM_lut or _setting, and the user's part of that may hold any word. */
static bool is_exported(const Subject *subject)
{
    const LutArray *array = subject->array;
    const char *ending = array->name != NULL && !array->is_wide ? strchr(array->name, '_') : NULL;
    if (ending == NULL)
        return false;
    const LutTableKind kind = lut_search_kind(subject->search, array->elements, LUT_NO_COMMAND);
    if (kind == LUT_TABLE_SETTING)
        return lut_name_stem_length(ending, "setting") > 0;
    return kind == LUT_TABLE_LUT && lut_name_stem_length(ending, "lut") > 0;
}

static bool is_meant_as_table(const Subject *subject)
{
    const LutArray *array = subject->array;
    const bool is_long = array->elements >= LUT_SHORTEST_TABLE;
    if (!is_long && (array->is_wide || (subject->named != LUT_NAME_TABLE && array->sent_to_count == 0)))
        return false;
    if ((array->bytes != NULL && array->elements < SHORTEST_MISFIT) || lut_registers_include(subject->search, array))
        return false;
    if (subject->named == LUT_NAME_TABLE || command_beside(subject, LUT_CARRIES_LUT) != LUT_NO_COMMAND ||
        (is_long && is_exported(subject)))
        return true;
    if (subject->named != LUT_NAME_SILENT || !is_long)
        return false;
    return (array->elements <= LUT_LONGEST_ROW && command_beside(subject, LUT_CARRIES_ROW) != LUT_NO_COMMAND) ||
           lut_name_kind(array->scope) == LUT_NAME_TABLE;
}

void lut_search_recognise(LutSearch *search, const LutArray *array, bool is_wanted, GPtrArray *entries)
{
    Subject subject = {search, array, entries, lut_name_kind(array->name), is_wanted || search->is_dump};
    subject.is_meant = subject.is_meant || is_meant_as_table(&subject);
    if (array->problem != NULL)
        recognise_unreadable(&subject);
    else if (array->script != NULL && lut_search_add_script(search, array, array->script) == 0 && is_wanted)
        add_refused(&subject, "this script sends no table.");
    else if (array->bytes != NULL &&
             (subject.is_meant || (subject.named != LUT_NAME_OTHER && array->elements >= LUT_SHORTEST_TABLE)))
        recognise_bytes(&subject);
}

void lut_search_recognise_by_length(LutSearch *search, const LutArray *array, GPtrArray *entries)
{
    if (array->bytes == NULL || array->sent_to_count > 0 || array->name == NULL)
        return;
    const LutTableKind kind = lut_search_kind(search, array->elements, LUT_NO_COMMAND);
    const Subject subject = {search, array, entries, lut_name_kind(array->name), false};
    if ((kind != LUT_TABLE_LUT && kind != LUT_TABLE_SETTING) || subject.named != LUT_NAME_SILENT ||
        lut_name_kind(array->scope) == LUT_NAME_OTHER)
        return;
    const uint8_t *data = g_bytes_get_data(array->bytes, NULL);
    if (lut_bytes_all(data, array->elements, data[0]) || take_as_script(&subject, true))
        return;
    int32_t command = LUT_NO_COMMAND;
    g_autoptr(LutTable) table = read_plain(&subject, &command);
    if (array->is_wide && !lut_search_is_plausible(search, table))
        return;
    lut_table_remark(table, "warning: little but its length marks it as a table");
    add_entry(&subject, g_steal_pointer(&table));
}
