/* Where calls end on the wire. What lies outside the file is known by the usual words in its name, and by the D/C pin.
 */
#include "import/follow/follower.h"

static bool has_part(const Token *name, const char *part)
{
    const size_t length = strlen(part);
    for (size_t at = 0; at + length <= name->length; at++)
        if ((name->text[at] | 0x20) == *part && g_ascii_strncasecmp(name->text + at, part, length) == 0)
            return true;
    return false;
}

/* "dc" in EPD_DC_PIN, _dc and dcPin, but not in "broadcast". */
static bool has_word(const Token *name, const char *word)
{
    const size_t length = strlen(word);
    for (size_t at = 0; name->kind == TOKEN_NAME && at + length <= name->length; at++) {
        const char *text = name->text + at;
        const bool starts =
            at == 0 || !g_ascii_isalpha(text[-1]) || (g_ascii_islower(text[-1]) && g_ascii_isupper(*text));
        if (starts && (*text | 0x20) == *word && g_ascii_strncasecmp(text, word, length) == 0 &&
            (at + length == name->length || !g_ascii_islower(text[length])))
            return true;
    }
    return false;
}

Says follow_read_name(const Token *name)
{
    if (has_part(name, "digital") || has_part(name, "gpio") || has_word(name, "read"))
        return SAYS_NOTHING;
    if (has_part(name, "command") || has_part(name, "cmd") || has_part(name, "write_reg") ||
        has_part(name, "writereg") || has_word(name, "com") || has_word(name, "comm"))
        return SAYS_COMMAND;
    if (has_part(name, "data"))
        return SAYS_DATA;
    return has_part(name, "write") || has_part(name, "send") || has_part(name, "transfer") ? SAYS_WRITE : SAYS_NOTHING;
}

bool follow_pin(Follower *follower, uint32_t from, uint32_t to, const Thing *level)
{
    bool is_dc = false, is_other = false, is_low = level->kind == THING_NUMBER && level->number == 0;
    for (uint32_t at = from; at < to && !thing_is_sequence(level); at++) {
        const Token *token = &follower->tokens[at];
        is_dc |= has_word(token, "dc") && !has_part(token, "vc");
        is_other |= has_word(token, "cs") || has_word(token, "rst");
        is_low |= has_word(token, "low") || has_word(token, "off");
    }
    if (is_dc)
        follower->wire.is_command_next = is_low;
    return is_dc || is_other;
}

static void add_sent(Follower *follower, const LutSent *sent)
{
    LutArray *stream = follower->wire.stream;
    if (stream->script != NULL && stream->script->len >= MAX_COMMANDS) {
        follower->is_cut_short = true;
        return;
    }
    const Wire *wire = &follower->wire;
    const uint32_t known = sent->played == NULL ? wire->known : 0;
    LutSent *added = lut_array_add_sent(stream, sent->command, g_bytes_new(wire->data, known), sent->line);
    added->origins =
        g_bytes_new(wire->origins, (sent->played == NULL ? MIN(MAX(known, 1), sent->length) : 0) * sizeof(LutOrigin));
    added->length = sent->length;
    added->played = sent->played;
    follower->steps += known / 4;
}

void follow_end_command(Follower *follower)
{
    Wire *wire = &follower->wire;
    if (wire->is_open)
        add_sent(follower, &(LutSent){.command = wire->command, .line = wire->line, .length = wire->length});
    wire->is_open = false;
}

void follow_hand_over(Follower *follower, const Thing *thing, bool as_command, uint32_t line)
{
    if (thing->kind != THING_BYTES || thing->origin.index != 0 || thing->is_each)
        return;
    follow_end_command(follower);
    add_sent(follower,
             &(LutSent){.line = line, .length = as_command ? thing->length : 0, .played = thing->origin.array});
}

static void send_byte(Wire *wire, const Thing *byte)
{
    wire->calls++;
    if (!wire->is_open || wire->length >= MAX_TURNS)
        return;
    const bool is_known = wire->known == wire->length && byte->kind == THING_NUMBER;
    wire->origins[wire->length] = byte->origin;
    wire->data[wire->length++] = (uint8_t)byte->number;
    wire->known += is_known;
    wire->progress += byte->origin.array != NULL;
}

static void start_command(Follower *follower, const Thing *command, uint32_t line)
{
    Wire *wire = &follower->wire;
    follow_end_command(follower);
    wire->is_open = command->kind == THING_NUMBER;
    wire->command = (uint8_t)command->number;
    wire->line = line;
    wire->length = wire->known = 0;
    wire->is_command_next = false;
    wire->commands++;
    wire->calls++;
    wire->progress += command->origin.array != NULL && wire->commands < MAX_COMMANDS;
}

static int32_t find_sequence(const Thing *arguments, uint32_t from)
{
    for (uint32_t i = from; i < arguments->length; i++)
        if (thing_is_sequence(&arguments->items[i]))
            return (int32_t)i;
    return -1;
}

/* The sequence among the arguments, as far as a count on either side of it says. */
static Thing take_sequence(const Follower *follower, const Thing *arguments, uint32_t from, uint32_t at)
{
    const Thing after = follow_item(arguments, at + 1), before = follow_item(arguments, at > from ? at - 1L : -1);
    const Thing *count =
        after.kind == THING_NUMBER && after.key.length == 0 && after.number > (follower->reader->language != LANGUAGE_C)
            ? &after
            : &before;
    const bool is_counted = count->kind == THING_NUMBER && count->number > 0;
    return follow_slice(arguments->items[at], 0, is_counted ? count->number : arguments->items[at].length);
}

static void send_sequence(Follower *follower, const Thing *data, uint32_t from)
{
    for (uint32_t i = from; i < MIN(data->length, MAX_TURNS + from); i++) {
        const Thing byte = follow_item(data, i);
        send_byte(&follower->wire, &byte);
    }
    follower->steps += MIN(data->length, MAX_TURNS) / 4;
}

bool follow_send_command(Follower *follower, const Thing *arguments, uint32_t line)
{
    /* A device or a bus may come before the command. */
    const Thing first = follow_item(arguments, 0), second = follow_item(arguments, 1);
    const uint32_t at = first.kind == THING_UNKNOWN && second.kind == THING_NUMBER;
    const Thing command = follow_item(arguments, at);
    if (command.kind != THING_NUMBER || command.number < 0 || command.number > UINT8_MAX)
        return false;
    start_command(follower, &command, line);
    const int32_t found = find_sequence(arguments, at + 1);
    const Thing data = found >= 0 ? take_sequence(follower, arguments, at + 1, (uint32_t)found) : (Thing){0};
    send_sequence(follower, &data, 0);
    for (uint32_t i = at + 1; found < 0 && i < arguments->length && arguments->items[i].kind != THING_NULL; i++)
        if (arguments->items[i].key.length == 0)
            send_byte(&follower->wire, &arguments->items[i]);
    return true;
}

/* A number before the data, which may be none at all. */
static bool has_command(const Thing *arguments, int32_t data_at)
{
    if (data_at >= 0)
        return follow_item(arguments, data_at - 1L).kind == THING_NUMBER;
    return follow_item(arguments, 0).kind == THING_NUMBER &&
           (follow_item(arguments, 1).kind == THING_NULL ||
            (arguments->length == 3 && arguments->items[1].kind == THING_UNKNOWN));
}

void follow_send(Follower *follower, Says says, const Thing *arguments, uint32_t line)
{
    const int32_t found = find_sequence(arguments, 0);
    const Thing data = found >= 0 ? take_sequence(follower, arguments, 0, (uint32_t)found) : (Thing){0};
    const Thing first = follow_item(arguments, 0), last = follow_item(arguments, arguments->length - 1L);
    const bool is_low = says == SAYS_WRITE && follower->wire.is_command_next;
    if (says == SAYS_NOTHING || (says == SAYS_COMMAND && found >= 0)) {
        for (uint32_t i = 0; i < arguments->length; i++)
            follow_hand_over(follower, &arguments->items[i], says == SAYS_COMMAND && i == 0, line);
    } else if (is_low || (says == SAYS_COMMAND && arguments->length > 0)) {
        const Thing command = found >= 0 ? follow_item(&data, 0) : is_low ? last : (Thing){0};
        start_command(follower, &command, line);
        send_sequence(follower, &data, 1);
    } else if (says == SAYS_WRITE && has_command(arguments, found)) {
        follow_send_command(follower, arguments, line);
    } else if (found >= 0) {
        send_sequence(follower, &data, 0);
    } else if (arguments->length > 0 && first.kind != THING_TEXT) {
        send_byte(&follower->wire, first.kind == THING_NUMBER ? &first : &last);
    }
}
