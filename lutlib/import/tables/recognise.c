/* Decides whether an array is a table, holds some, is a faulty one, or is something else. */
#include "base/text.h"
#include "import/tables/names.h"
#include "import/tables/registers.h"
#include "import/tables/script.h"

enum {
    /* Scripts without a table are shorter than this. */
    LONG_SCRIPT = 100,
    /* Below this, an array such as WRITE_LUT holds a command, and is no table with bytes missing. */
    SHORTEST_MISFIT = 3
};

typedef struct {
    const LutSearch *search;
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

/* How many commands of this kind the code sends the array to, and the first of them. */
static uint32_t count_sent(const Subject *subject, LutCarries carries, int32_t *first)
{
    const LutArray *array = subject->array;
    uint32_t count = 0;
    for (uint32_t i = 0; i < array->sent_to_count; i++) {
        /* Drivers send a row once more as the border's table. */
        const bool is_repeat = count > 0 && !subject->search->is_row[array->sent_to[i]];
        if (subject->search->carries[array->sent_to[i]] == carries && !is_repeat && count++ == 0 && first != NULL)
            *first = array->sent_to[i];
    }
    return count;
}

/* Settles a row's command. `stated` is the one that leads its bytes, if any. */
static void place_row(const Subject *subject, LutEntry *entry, int32_t stated)
{
    LutTable *table = entry->table;
    int32_t sent = stated;
    const uint32_t count = stated != LUT_NO_COMMAND ? 1 : count_sent(subject, LUT_CARRIES_ROW, &sent);
    const LutRowName name = lut_name_read_row(subject->search, table->name);
    if (table->kind != LUT_TABLE_ROW &&
        (subject->array->elements > LUT_LONGEST_ROW || (!name.names_row && count == 0))) {
        g_free(name.rest);
        return;
    }
    /* Rows whose names say nothing can only be told apart by their scope. */
    entry->set_name = name.rest;
    if (!name.names_row)
        name.rest[0] = '\0';
    entry->is_sent = count > 0;
    table->guess = count == 1 || (count > 1 && name.guess == LUT_NO_COMMAND) ? sent : name.guess;

    if (count > 1)
        lut_table_remark(table, "the code sends it to more than one command");
    else if (count == 1 && name.command != LUT_NO_COMMAND && name.command != sent)
        lut_table_remark(table, "it is named for %02Xh, but sent to %02Xh", (unsigned)name.command, (unsigned)sent);
    else if (count == 0 && name.command == LUT_NO_COMMAND)
        lut_table_remark(table, name.names_row ? "drivers differ in the command that such a name stands for"
                                               : "nothing says which command it is for");
    else
        table->command = count == 1 ? sent : name.command;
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

/* Numbers the waveforms of a script from 1: each LUT is one, and so are rows until a command comes again. */
static uint32_t number_waveforms(const LutSearch *search, const GArray *commands, uint32_t *numbers)
{
    uint32_t count = 0, seen_in[LUT_COMMANDS] = {0};
    bool in_set = false;
    for (guint i = 0; i < commands->len; i++) {
        const LutSent *sent = &g_array_index(commands, LutSent, i);
        if (!lut_script_is_table(search, sent->command, g_bytes_get_size(sent->data)))
            continue;
        const bool is_row = search->carries[sent->command] == LUT_CARRIES_ROW;
        count += !is_row || !in_set || seen_in[sent->command] == count;
        in_set = is_row;
        numbers[i] = seen_in[sent->command] = count;
    }
    return count;
}

/* Gives the number of waveforms. */
static uint32_t add_script(const Subject *subject, const GArray *commands)
{
    const LutSearch *search = subject->search;
    g_autofree uint32_t *numbers = g_new0(uint32_t, commands->len + 1);
    const uint32_t count = number_waveforms(search, commands, numbers);
    g_autoptr(GArray) registers = count > 0 ? lut_registers_of_script(search, commands, count > 1) : NULL;
    for (guint i = 0; i < commands->len; i++) {
        const LutSent *sent = &g_array_index(commands, LutSent, i);
        if (numbers[i] == 0)
            continue;
        LutTable *table = lut_table_new(search, subject->array);
        if (count > 1) {
            g_autofree char *name = table->name;
            table->name = g_strdup_printf("%s#%u", name != NULL ? name : "", numbers[i]);
        }
        table->bytes = g_bytes_ref(sent->data);
        table->sent_length = 0;
        table->registers = registers != NULL ? g_array_ref(registers) : NULL;
        lut_search_fit(search, table, sent->command);
        if (table->chips == 0)
            refuse_misfit(subject, table);
        LutEntry *entry = add_entry(subject, table);
        entry->script = subject->array;
        if (search->carries[sent->command] == LUT_CARRIES_ROW) {
            table->command = table->guess = sent->command;
            entry->set_name = g_strdup(table->name != NULL ? table->name : "");
        }
    }
    return count;
}

/* The array as one table, without any command that leads it. */
static LutTable *read_plain(const Subject *subject, int32_t *command)
{
    const LutSearch *search = subject->search;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(subject->array->bytes, &length);
    /* A LUT with a stray byte is as long as one with its command. */
    const bool has_one_more =
        search->chip != NULL && length == search->chip->lut_size + 1 && length != search->chip->setting_size;
    const bool is_led = length > 1 &&
                        (has_one_more || lut_search_kind(search, length, LUT_NO_COMMAND) == LUT_TABLE_MISFIT) &&
                        lut_search_kind(search, length - 1, data[0]) != LUT_TABLE_MISFIT;
    LutTable *table = lut_table_new(search, subject->array);
    table->bytes = g_bytes_new_from_bytes(subject->array->bytes, is_led, length - is_led);
    table->registers = lut_registers_of_properties(subject->array->properties);
    *command = is_led ? data[0] : LUT_NO_COMMAND;
    if (is_led) {
        table->sent_length = 0;
        lut_table_remark(table, "its first byte is the command %02Xh, and is left out", data[0]);
    }
    if (search->has_preamble && subject->array == search->arrays->pdata[0])
        lut_table_remark(table, "the lines before line %u are no bytes, and are left out", table->line);
    lut_search_fit(search, table, *command);
    const bool is_whole = table->kind == LUT_TABLE_LUT || table->kind == LUT_TABLE_SETTING;
    if (is_whole && !is_led && search->carries[data[0]] == LUT_CARRIES_LUT &&
        lut_table_lookalike(table, search->chip) == NULL)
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

/* Whether the array is dealt with as a script. `fits` says that it also has the length of a table. */
static bool take_as_script(const Subject *subject, bool fits)
{
    g_auto(LutScript) script = lut_script_read(subject->search, subject->array->bytes, subject->array->line);
    const bool may_be_script = subject->named == LUT_NAME_SCRIPT || (!fits && subject->is_meant);
    const bool is_short = subject->array->elements <= LUT_MAX_SETTING && subject->named == LUT_NAME_SILENT;
    if (script.verdict == LUT_SCRIPT_TABLES || (script.verdict == LUT_SCRIPT_MISFIT && (may_be_script || !fits))) {
        add_script(subject, script.commands);
        return true;
    }
    if (script.verdict == LUT_SCRIPT_AMBIGUOUS ||
        (script.verdict == LUT_SCRIPT_BROKEN && (may_be_script || (!fits && is_short)))) {
        add_refused(subject, script.cause);
        return true;
    }
    return script.verdict == LUT_SCRIPT_UNRELATED && !subject->is_meant;
}

static void recognise_bytes(const Subject *subject)
{
    int32_t command = LUT_NO_COMMAND;
    g_autoptr(LutTable) table = read_plain(subject, &command);
    const bool fits = table->chips != 0;
    if (!(fits && subject->search->is_dump) && take_as_script(subject, fits))
        return;
    if (!subject->is_meant && !(fits && passes_for_table(subject, table, command != LUT_NO_COMMAND)))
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
    const char *problem = subject->array->problem;
    table->problem = table->name != NULL ? g_strdup_printf("%s (in %s)", problem, table->name) : g_strdup(problem);
    table->remedy = subject->array->remedy;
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
    if (subject->named == LUT_NAME_TABLE || count_sent(subject, LUT_CARRIES_LUT, NULL) > 0 ||
        (is_long && is_exported(subject)))
        return true;
    if (subject->named != LUT_NAME_SILENT || !is_long)
        return false;
    return (array->elements <= LUT_LONGEST_ROW && count_sent(subject, LUT_CARRIES_ROW, NULL) > 0) ||
           lut_name_kind(array->scope) == LUT_NAME_TABLE;
}

void lut_search_recognise(const LutSearch *search, const LutArray *array, bool is_wanted, GPtrArray *entries)
{
    Subject subject = {search, array, entries, lut_name_kind(array->name), is_wanted || search->is_dump};
    subject.is_meant = subject.is_meant || is_meant_as_table(&subject);
    if (array->problem != NULL)
        recognise_unreadable(&subject);
    else if (array->script != NULL && add_script(&subject, array->script) == 0 && is_wanted)
        add_refused(&subject, "this script sends no table.");
    else if (array->bytes != NULL &&
             (subject.is_meant || (subject.named != LUT_NAME_OTHER && array->elements >= LUT_SHORTEST_TABLE)))
        recognise_bytes(&subject);
}

void lut_search_recognise_by_length(const LutSearch *search, const LutArray *array, GPtrArray *entries)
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
