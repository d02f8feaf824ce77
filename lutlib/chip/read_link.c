/* The link: the pins, the steps, and how far the chip goes. */
#include "chip/read.h"

#include "base/text.h"

enum {
    LONGEST_DELAY_MS = 1000
};

const char *const lut_routine_names[] = {"reset",    "start",    "gates",          "window",    "seek",
                                         "identify", "presence", "stranger",       "busy_test", "setup",
                                         "draw",     "refresh",  "refresh_mode_2", "finish",    NULL};

static const char *const words[] = {"wait",      "expect_busy", "await_refresh", "power_up",
                                    "registers", "ram_test",    "lut_test",      NULL};

static const char *const parameters[] = {"width",  "height", "last_source", "last_column", "last_gate",
                                         "source", "column", "gate",        NULL};

typedef struct {
    LutChip *chip;
    LutJson values;
    LutRoutineId routine;
} Reader;

static bool is_name(const LutJson *node)
{
    return json_object_is_type(node->value, json_type_string) && g_ascii_isalpha(*json_object_get_string(node->value));
}

static uint8_t read_byte(const LutJson *node, const char *key)
{
    return (uint8_t)lut_json_uint(node, key, 0, UINT8_MAX);
}

static LutActionByte read_data(const Reader *reader, const LutJson *node)
{
    if (!is_name(node))
        return (LutActionByte){LUT_PARAMETER_NONE, false, read_byte(node, NULL)};
    const char *name = json_object_get_string(node->value);
    if (lut_json_has(&reader->values, name))
        return (LutActionByte){LUT_PARAMETER_NONE, false, read_byte(&reader->values, name)};
    const bool is_high = g_str_has_suffix(name, "_high");
    g_autofree char *stem = g_strndup(name, strlen(name) - (is_high ? strlen("_high") : 0));
    const int32_t parameter = lut_text_index(stem, parameters);
    if (parameter < 0) {
        g_autofree char *known = lut_text_alternatives(parameters);
        lut_json_fail(node, "expected a byte, a key of \"values\", or %s, each with or without _high", known);
    }
    return (LutActionByte){(LutParameter)MAX(parameter, 0), is_high, 0};
}

static void read_send(const Reader *reader, const LutJson *node, LutAction *action)
{
    const uint32_t count = lut_json_array(node, 1, LUT_MAX_SETTING);
    action->kind = LUT_ACTION_SEND;
    action->data = lut_chip_allocate(reader->chip, count, sizeof *action->data);
    for (uint32_t i = 0; i < count; i++) {
        const LutJson byte = lut_json_element(node, i);
        if (i == 0)
            action->command = read_byte(&byte, NULL);
        else
            action->data[action->length++] = read_data(reader, &byte);
    }
}

static void read_word(const Reader *reader, const LutJson *node, LutAction *action)
{
    const char *word = json_object_get_string(node->value);
    const int32_t kind = lut_text_index(word, words), routine = lut_text_index(word, lut_routine_names);
    action->kind = kind >= 0 ? (LutActionKind)kind : LUT_ACTION_ROUTINE;
    action->value = (uint32_t)MAX(routine, 0);
    if (kind < 0 && (routine < 0 || routine > LUT_ROUTINE_SEEK || reader->routine <= LUT_ROUTINE_SEEK)) {
        g_autofree char *known = lut_text_alternatives(words);
        lut_json_fail(node, "expected %s%s", known,
                      reader->routine > LUT_ROUTINE_SEEK ? "; or the list reset, start, gates, window or seek" : "");
    }
}

static void read_question(const LutJson *node, LutAction *action)
{
    lut_json_object(node, LUT_KEYS("read", "length", "label", "byte", "mask", "expect", "ends_after", "version"));
    action->kind = LUT_ACTION_READ;
    action->command = read_byte(node, "read");
    action->length = lut_json_uint_or(node, "length", 1, LUT_MAX_ANSWER, 1);
    const uint32_t last = action->length - 1;
    action->expects = (LutExpectation){
        .label = lut_chip_read_text(node, "label", NULL),
        .byte = lut_json_uint_or(node, "byte", 0, last, 0),
        .mask = (uint8_t)lut_json_uint_or(node, "mask", 1, UINT8_MAX, lut_json_has(node, "expect") ? UINT8_MAX : 0),
        .end = lut_json_uint_or(node, "ends_after", 0, last, 0),
        .version = lut_json_has(node, "version") ? lut_json_int(node, "version", 0, (int32_t)last) : -1,
    };
    action->expects.value = action->expects.mask != 0 ? read_byte(node, "expect") : 0;
    if ((action->expects.value & ~action->expects.mask) != 0)
        lut_json_fail(node, "expects bits that its mask leaves out");
}

static void read_action(const Reader *reader, const LutJson *node, LutAction *action)
{
    if (is_name(node)) {
        read_word(reader, node, action);
    } else if (!json_object_is_type(node->value, json_type_object)) {
        read_send(reader, node, action);
    } else if (lut_json_has(node, "read")) {
        read_question(node, action);
    } else if (lut_json_has(node, "picture")) {
        lut_json_object(node, LUT_KEYS("picture", "bit"));
        action->kind = LUT_ACTION_PICTURE;
        action->command = read_byte(node, "picture");
        action->value = lut_json_uint(node, "bit", 0, 1);
    } else {
        lut_json_object(node, LUT_KEYS("read", "picture", "delay"));
        action->kind = LUT_ACTION_DELAY;
        action->value = lut_json_uint(node, "delay", 1, LONGEST_DELAY_MS);
    }
}

/* Only identifying looks at answers, and only a trial has a waveform. */
static bool has_its_place(LutActionKind kind, LutRoutineId routine)
{
    if (kind == LUT_ACTION_READ)
        return routine >= LUT_ROUTINE_IDENTIFY && routine <= LUT_ROUTINE_STRANGER;
    if (kind == LUT_ACTION_RAM_TEST || kind == LUT_ACTION_LUT_TEST)
        return routine == LUT_ROUTINE_IDENTIFY;
    if (kind == LUT_ACTION_PICTURE)
        return routine == LUT_ROUTINE_DRAW;
    return (kind != LUT_ACTION_REGISTERS && kind != LUT_ACTION_AWAIT_REFRESH) || routine >= LUT_ROUTINE_SETUP;
}

static void read_routine(const Reader *reader, const LutJson *node, LutRoutine *routine)
{
    const bool is_needed = reader->routine >= LUT_ROUTINE_SETUP && reader->routine <= LUT_ROUTINE_REFRESH;
    routine->count = node->value != NULL || is_needed ? lut_json_array(node, is_needed, LUT_MAX_STEPS) : 0;
    routine->actions = lut_chip_allocate(reader->chip, routine->count, sizeof *routine->actions);
    for (uint32_t i = 0; i < routine->count; i++) {
        const LutJson step = lut_json_element(node, i);
        read_action(reader, &step, &routine->actions[i]);
        if (!has_its_place(routine->actions[i].kind, reader->routine))
            lut_json_fail(&step, "this kind of step has no place in \"%s\"", node->key);
    }
}

static void read_routines(LutChip *chip, const LutJson *link)
{
    const LutJson steps = lut_json_member(link, "steps");
    Reader reader = {.chip = chip, .values = lut_json_member(link, "values")};
    if (!lut_json_object(&steps, lut_routine_names) ||
        (reader.values.value != NULL && !lut_json_object(&reader.values, NULL)))
        return;
    for (reader.routine = 0; reader.routine < LUT_ROUTINES; reader.routine++) {
        const LutJson node = lut_json_member(&steps, lut_routine_names[reader.routine]);
        read_routine(&reader, &node, &chip->link.routines[reader.routine]);
    }
}

static void read_reading(LutLink *link, const LutJson *node)
{
    link->program_mode_byte = -1;
    if (node->value == NULL || !lut_json_object(node, LUT_KEYS("method", "ram_option_bytes", "dummy_byte",
                                                               "in_program_mode", "program_mode_byte")))
        return;
    link->reading = (LutReading)lut_json_choice(node, "method", LUT_KEYS("none", "sweep", "ram", "direct"));
    link->ram_option_bytes = lut_json_uint_or(node, "ram_option_bytes", 1, 3, 1);
    link->has_dummy_byte = lut_json_flag(node, "dummy_byte", true);
    link->reads_in_program_mode = lut_json_flag(node, "in_program_mode", false);
    if (lut_json_has(node, "program_mode_byte"))
        link->program_mode_byte = read_byte(node, "program_mode_byte");
}

static void read_burning(LutBurning *burning, const LutJson *node)
{
    burning->reason = "its description names no way to burn it";
    if (node->value == NULL || !lut_json_object(node, LUT_KEYS("strategy", "evidence", "ranges_inferred", "text")))
        return;
    burning->strategy = (LutStrategy)lut_json_choice(
        node, "strategy", LUT_KEYS("none", "spare-copy", "blind-spare-copy", "single-copy", "banks"));
    burning->evidence = lut_chip_read_evidence(node);
    burning->ranges_inferred = lut_json_flag(node, "ranges_inferred", false);
    const bool needs_reason = burning->strategy == LUT_STRATEGY_NONE || burning->evidence != LUT_EVIDENCE_DATASHEET;
    burning->reason = lut_chip_read_text(node, "text", needs_reason ? NULL : "");
}

static void read_signs(LutLink *link, const LutJson *parent)
{
    const char *const *keys = LUT_KEYS("refresh", "mode_2", "from_otp");
    LutCommandBits *const all[] = {&link->refreshes, &link->in_mode_2, &link->from_otp};
    const LutJson signs = lut_json_member(parent, "signs");
    for (size_t i = 0; signs.value != NULL && lut_json_object(&signs, keys) && i < G_N_ELEMENTS(all); i++) {
        const LutJson node = lut_json_member(&signs, keys[i]);
        if (node.value == NULL || !lut_json_object(&node, LUT_KEYS("command", "mask", "value")))
            continue;
        const uint8_t mask = lut_json_has(&node, "mask") ? read_byte(&node, "mask") : 0;
        *all[i] = (LutCommandBits){true, read_byte(&node, "command"), mask,
                                   lut_json_has(&node, "value") ? read_byte(&node, "value") : mask};
    }
}

void lut_chip_read_link(LutChip *chip, const LutJson *root)
{
    const LutJson node = lut_json_member(root, "link");
    const LutJson reading = lut_json_member(&node, "read"), burning = lut_json_member(&node, "burn");
    LutLink *link = &chip->link;
    if (node.value == NULL ||
        !lut_json_object(&node, LUT_KEYS("sequences", "busy", "reads_over_spi", "read_framing", "write_hz", "read_hz",
                                         "values", "steps", "signs", "read", "burn")))
        return;
    *link = (LutLink){
        .sequences = lut_json_has(&node, "sequences") ? lut_chip_read_text(&node, "sequences", NULL) : NULL,
        .busy_high = lut_json_choice(&node, "busy", LUT_KEYS("low", "high")) == 1,
        .reads_over_spi = lut_json_flag(&node, "reads_over_spi", true),
        .write_hz = lut_json_uint(&node, "write_hz", 1000, 100000000),
        .read_hz = lut_json_uint(&node, "read_hz", 1000, 100000000),
    };
    if (lut_json_has(&node, "read_framing"))
        link->read_framing = lut_json_choice(&node, "read_framing", LUT_KEYS("cs-held", "cs-per-byte"));
    /* A link that names the sequences of no built-in chip gets no steps from one, and serves only for authoring. */
    link->exists = link->sequences == NULL || lut_json_has(&node, "steps");
    if (link->exists)
        read_routines(chip, &node);
    read_signs(link, &node);
    read_reading(link, &reading);
    read_burning(&link->burning, &burning);
}
