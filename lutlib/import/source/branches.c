/* An array with an undecided #if inside it is read again for each branch, as if that one held. */
#include "import/source/macro.h"

enum {
    MAX_BRANCHES = 16,
    MAX_REREAD_BYTES = 4 * 1024 * 1024 /* in a file */
};

int source_choose(Choice *choice, const Conditional *conditional, int truth, uint32_t line)
{
    if (truth < 0 && choice->chain == 0)
        choice->chain = conditional->line;
    if (choice->chain != conditional->line) {
        choice->is_tangled |= truth < 0;
        return MAX(truth, 0);
    }
    if (truth < 0)
        truth = choice->met++ == choice->wanted ? 1 : 0;
    if (truth > 0)
        choice->line = line;
    return truth;
}

static Value reread(Reader *reader, Name text, const Token *sign, const Place *place, Choice *choice)
{
    Preprocessor *preprocessor = reader->preprocessor;
    const Stream outer = reader->in;
    const uint32_t floor = preprocessor->floor, branch = preprocessor->branch;
    preprocessor->floor = preprocessor->depth;
    preprocessor->branch = sign->branch;
    preprocessor->choice = choice;
    preprocessor->reread += text.length;

    source_open(reader, text.text, text.length, sign->line, false);
    const Token first = reader->in.token;
    source_accept(reader, '=');
    Value value = source_evaluate_at(reader, place);
    source_check_doubts(reader, &first, &value);
    choice->is_tangled |=
        reader->in.token.kind != TOKEN_END || preprocessor->depth != preprocessor->floor || value.bytes == NULL;
    source_close_conditionals(reader);
    source_close(reader);

    preprocessor->choice = NULL;
    preprocessor->branch = branch;
    preprocessor->floor = floor;
    reader->in = outer;
    return value;
}

static bool can_reread(const Reader *reader, const Token *sign, const Value *value)
{
    const Token *last = &reader->in.previous;
    return reader->language == LANGUAGE_C && last->doubts > sign->doubts && value->bytes != NULL &&
           value->elements >= LUT_SHORTEST_TABLE && last->kind == '}' && last->branch == sign->branch &&
           last->origin == 0 && sign->origin == 0 && last->text > sign->text &&
           reader->preprocessor->redefined_line < sign->line;
}

bool source_emit_branches(Reader *reader, const Token *sign, const Place *place, const Value *value)
{
    if (!can_reread(reader, sign, value))
        return false;
    const Name text = {sign->text, (uint32_t)(reader->in.previous.text + 1 - sign->text)};
    g_autofree Value *values = g_new(Value, MAX_BRANCHES);
    uint32_t lines[MAX_BRANCHES], count = 0;
    bool is_complete = false;
    while (!is_complete && count < MAX_BRANCHES && reader->preprocessor->reread + text.length <= MAX_REREAD_BYTES) {
        Choice choice = {.wanted = count};
        values[count] = reread(reader, text, sign, place, &choice);
        lines[count++] = choice.line;
        if (choice.is_tangled || choice.chain == 0)
            break;
        is_complete = choice.met == choice.wanted; /* no condition held: that was the #else, or nothing */
    }
    for (uint32_t i = 0; i < count; i++) {
        Place own = *place;
        own.line = lines[i] != 0 ? lines[i] : place->line;
        if (is_complete && values[i].elements >= (lines[i] != 0 ? 1 : LUT_SHORTEST_TABLE))
            source_emit(reader, &own, &values[i]);
        source_clear(&values[i]);
    }
    return is_complete;
}
