#include "import/tables/script.h"

enum {
    WAIT = 0xFF,
    FIRST_ACTION = 0xFC, /* bb_epaper has steps of one byte from here on: a reset, a wait and others */
    ADAFRUIT_END = 0xFE,
    DELAY_FOLLOWS = 0x80,
    FEWEST_COMMANDS = 3
};

typedef enum {
    STEP_COMMAND,
    STEP_WAIT,
    STEP_END,
} StepKind;

/* Sizes in bytes. A step may claim more than the array has left. */
typedef struct {
    StepKind kind;
    uint8_t command;
    size_t head, data, tail;
} Step;

/* Each is given the next three bytes, with zeros past the end. */
static Step step_bb_epaper(const uint8_t *at)
{
    if (at[0] == 0 || (at[0] >= FIRST_ACTION))
        return (Step){.kind = at[0] == 0 ? STEP_END : STEP_WAIT, .head = 1};
    return (Step){.command = at[1], .head = 2, .data = at[0] - 1U};
}

static Step step_adafruit(const uint8_t *at)
{
    if (at[0] == ADAFRUIT_END)
        return (Step){.kind = STEP_END, .head = 1};
    if (at[0] == WAIT)
        return (Step){.kind = STEP_WAIT, .head = 2};
    return (Step){.command = at[0], .head = 2, .data = at[1]};
}

static Step step_circuitpython(const uint8_t *at)
{
    return (Step){.command = at[0], .head = 2, .data = at[1] % DELAY_FOLLOWS, .tail = at[1] / DELAY_FOLLOWS};
}

static Step step_circuitpython_long(const uint8_t *at)
{
    const size_t count = (size_t)(at[1] % DELAY_FOLLOWS) << 8 | at[2];
    return (Step){.command = at[0], .head = 3, .data = count, .tail = at[1] / DELAY_FOLLOWS};
}

typedef struct {
    const char *name;
    Step (*step)(const uint8_t *at);
    bool has_end;
} Grammar;

static const Grammar grammars[] = {
    {"a bb_epaper script", step_bb_epaper, true},
    {"an Adafruit_EPD script", step_adafruit, true},
    {"a CircuitPython script", step_circuitpython, false},
    {"a CircuitPython script with two-byte counts", step_circuitpython_long, false},
};

/* What one grammar makes of the bytes. */
typedef struct {
    bool is_exact;
    bool is_idle; /* it has command 00h without data, which is how the zeros of a plain table read */
    uint32_t commands, tables, fitting;
    size_t swallowed; /* the length of a table whose count was read as one with a delay */
    Step last;
    size_t held; /* of the last step's data */
} Reading;

bool lut_script_is_table(const LutSearch *search, uint8_t command, size_t length)
{
    if (search->carries[command] == LUT_CARRIES_NO_TABLE)
        return false;
    if (search->carries[command] == LUT_CARRIES_LUT)
        return length >= LUT_SHORTEST_TABLE || lut_search_kind(search, length, command) != LUT_TABLE_MISFIT;
    return (length >= LUT_SHORTEST_TABLE && length <= LUT_LONGEST_ROW) ||
           lut_search_kind(search, length, command) != LUT_TABLE_MISFIT;
}

static void count_command(const LutSearch *search, Step step, Reading *reading)
{
    reading->commands++;
    reading->is_idle |= step.command == 0 && step.data == 0;
    if (step.tail > 0 && step.head == 2 && search->carries[step.command] == LUT_CARRIES_LUT &&
        lut_search_kind(search, step.data + DELAY_FOLLOWS, step.command) != LUT_TABLE_MISFIT)
        reading->swallowed = step.data + DELAY_FOLLOWS;
    if (!lut_script_is_table(search, step.command, step.data))
        return;
    reading->tables++;
    reading->fitting += lut_search_kind(search, step.data, step.command) != LUT_TABLE_MISFIT;
}

/* Adds the commands to `into` unless that is NULL. */
static Reading walk(const LutSearch *search, const Grammar *grammar, GBytes *bytes, LutArray *into)
{
    Reading reading = {0};
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    for (size_t at = 0; at < length;) {
        const uint8_t next[] = {data[at], at + 1 < length ? data[at + 1] : 0, at + 2 < length ? data[at + 2] : 0};
        const Step step = grammar->step(next);
        const size_t start = at + step.head;
        at = start + step.data + step.tail;
        reading.last = step;
        reading.held = start < length ? MIN(length - start, step.data) : 0;
        reading.is_exact = at == length && grammar->has_end == (step.kind == STEP_END);
        if (step.kind == STEP_END)
            break;
        if (step.kind == STEP_COMMAND)
            count_command(search, step, &reading);
        if (step.kind == STEP_COMMAND && into != NULL && at <= length)
            lut_array_add_sent(into, step.command, g_bytes_new_from_bytes(bytes, start, step.data), into->line);
    }
    return reading;
}

static LutScriptVerdict judge(const Reading *reading)
{
    if (reading->is_exact && reading->fitting > 0)
        return LUT_SCRIPT_TABLES;
    if (reading->swallowed > 0)
        return LUT_SCRIPT_OVERFLOWS;
    if (reading->is_exact && !reading->is_idle && reading->tables > 0)
        return LUT_SCRIPT_MISFIT;
    if (reading->fitting > 0)
        return LUT_SCRIPT_BROKEN;
    const bool is_script = reading->is_exact && !reading->is_idle && reading->commands >= FEWEST_COMMANDS;
    return is_script ? LUT_SCRIPT_UNRELATED : LUT_SCRIPT_NONE;
}

static GArray *list_commands(const LutSearch *search, const Grammar *grammar, GBytes *bytes, uint32_t line)
{
    LutArray *holder = lut_array_new(NULL, line);
    walk(search, grammar, bytes, holder);
    GArray *commands = g_steal_pointer(&holder->script);
    lut_array_free(holder);
    return commands;
}

static bool are_equal(const GArray *first, const GArray *second)
{
    for (guint i = 0; i < MIN(first->len, second->len); i++) {
        const LutSent *a = &g_array_index(first, LutSent, i), *b = &g_array_index(second, LutSent, i);
        if (a->command != b->command || !g_bytes_equal(a->data, b->data))
            return false;
    }
    return first->len == second->len;
}

static char *describe_break(const Grammar *grammar, const Reading *reading)
{
    if (reading->swallowed > 0)
        return g_strdup_printf(
            "as %s, it gives the table the count %02zXh. But displayio reads bit 7 of that as \"a delay "
            "follows\", and would send only %zu bytes. It needs two-byte counts.",
            grammar->name, reading->swallowed, reading->swallowed - DELAY_FOLLOWS);
    if (reading->held < reading->last.data)
        return g_strdup_printf("as %s, it announces %zu bytes for command %02Xh, but ends after %zu.", grammar->name,
                               reading->last.data, reading->last.command, reading->held);
    return g_strdup_printf("as %s, it announces a table, but does not end where its counts say, so a count is wrong "
                           "or bytes are missing.",
                           grammar->name);
}

static bool announces_table(const LutSearch *search, Step step, size_t left)
{
    if (step.kind != STEP_COMMAND || step.data < LUT_SHORTEST_TABLE || step.head + step.data > left)
        return false;
    if (step.command == LUT_UNREAD)
        return lut_search_kind(search, step.data, LUT_NO_COMMAND) != LUT_TABLE_MISFIT;
    return search->carries[step.command] != LUT_CARRIES_NO_TABLE &&
           lut_search_kind(search, step.data, step.command) != LUT_TABLE_MISFIT;
}

bool lut_script_may_hold_table(const LutSearch *search, GBytes *outline)
{
    size_t length = 0;
    const uint8_t *data = outline != NULL ? g_bytes_get_data(outline, &length) : NULL;
    /* An unknown macro may stand for any number of bytes, so a step may start anywhere. */
    for (size_t at = 0; at + LUT_SHORTEST_TABLE < length; at++)
        for (size_t i = 0; i < G_N_ELEMENTS(grammars); i++)
            if (announces_table(search, grammars[i].step(data + at), length - at))
                return true;
    return false;
}

void lut_script_clear(LutScript *script)
{
    g_clear_pointer(&script->commands, g_array_unref);
    g_clear_pointer(&script->cause, g_free);
}

LutScript lut_script_read(const LutSearch *search, GBytes *bytes, uint32_t line)
{
    LutScript best = {0};
    for (size_t i = 0; g_bytes_get_size(bytes) <= LUT_LONGEST_SCRIPT && i < G_N_ELEMENTS(grammars); i++) {
        const Grammar *grammar = &grammars[i];
        const Reading reading = walk(search, grammar, bytes, NULL);
        const LutScriptVerdict verdict = judge(&reading);
        if (verdict > best.verdict) {
            lut_script_clear(&best);
            best = (LutScript){
                .verdict = verdict,
                .grammar = grammar->name,
                .commands = verdict != LUT_SCRIPT_BROKEN ? list_commands(search, grammar, bytes, line) : NULL,
                .cause = verdict == LUT_SCRIPT_BROKEN || verdict == LUT_SCRIPT_OVERFLOWS
                             ? describe_break(grammar, &reading)
                             : NULL,
            };
        } else if (verdict == LUT_SCRIPT_TABLES && best.verdict == LUT_SCRIPT_TABLES) {
            g_autoptr(GArray) other = list_commands(search, grammar, bytes, line);
            if (are_equal(best.commands, other))
                continue;
            best.verdict = LUT_SCRIPT_AMBIGUOUS;
            best.cause = g_strdup_printf("it reads both as %s and as %s, with different results. Copy the table's "
                                         "bytes into a file of their own.",
                                         best.grammar, grammar->name);
        }
    }
    return best;
}
