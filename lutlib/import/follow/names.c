/* What a name stands for on the path in hand. */
#include "import/follow/follower.h"
#include "import/source/macro.h"

enum {
    MOST_NAMESAKES = 16
};

static Thing *find(Variable *variables, uint32_t from, uint32_t to, Name name)
{
    for (uint32_t i = to; i-- > from;)
        if (follow_same(variables[i].name, name))
            return &variables[i].value;
    return NULL;
}

Thing *follow_variable(Follower *follower, Name name, bool is_member)
{
    Thing *local = is_member ? NULL : find(follower->locals, follower->frame, follower->local_count, name);
    return local != NULL ? local : find(follower->members, 0, follower->member_count, name);
}

void follow_set(Follower *follower, Name name, Thing value, bool is_local)
{
    Variable *variables = is_local ? follower->locals : follower->members;
    uint32_t *count = is_local ? &follower->local_count : &follower->member_count;
    Thing *old = find(variables, is_local ? follower->frame : 0, *count, name);
    value.key = (Name){0};
    if (old != NULL)
        *old = value;
    else if (*count < MAX_VARIABLES)
        variables[(*count)++] = (Variable){name, value};
}

/* Definitions side by side, as under #if, are alternatives. Those of the class in hand hide the others. */
static const Definition *choose_definition(Follower *follower, const Token *name)
{
    const Name key = token_name(name);
    const Definition *all[MOST_NAMESAKES];
    uint32_t count = 0, seen = 0;
    bool is_own = false;
    for (const Definition *one = g_hash_table_lookup(follower->values, &key); one != NULL && seen++ < MOST_NAMESAKES;
         one = one->next) {
        if (!is_own && follow_same(one->owner, follower->owner))
            count = 0;
        is_own |= follow_same(one->owner, follower->owner);
        if (!is_own || follow_same(one->owner, follower->owner))
            all[count++] = one;
    }
    if (count <= 1)
        return count == 1 ? all[0] : NULL;
    const uint32_t at = (uint32_t)(name - follower->tokens);
    const bool has_choice = token_opens(&follower->tokens[all[0]->at]) || !all[0]->is_variable;
    return has_choice ? all[count - 1 - follow_decide(follower, at, at + 1, count, 0)] : NULL;
}

static Thing evaluate_definition(Follower *follower, const Definition *definition)
{
    const uint32_t at = follower->at, frame = follower->frame;
    const Token name = {.text = definition->name.text, .length = definition->name.length, .line = definition->line};
    Thing thing = {0};
    follower->at = definition->at;
    follower->frame = follower->local_count;
    follower->depth++;
    follower->muted++;
    if (follower->depth < MAX_CALL_DEPTH && !follow_array(follower, &name, &thing))
        thing = follow_expression(follower);
    follower->muted--;
    follower->depth--;
    follower->frame = frame;
    follower->at = at;
    /* A variable's first value says nothing of its later ones, but a member is given its size once. */
    const bool may_change = definition->is_variable && follower->reader->language == LANGUAGE_C;
    return may_change && !thing_is_sequence(&thing) ? (Thing){0} : thing;
}

static Thing look_up_constant(Follower *follower, const Token *name)
{
    const Definition *definition = choose_definition(follower, name);
    const Name key = token_name(name);
    if (definition != NULL || g_hash_table_contains(follower->values, &key))
        return definition != NULL ? evaluate_definition(follower, definition) : (Thing){0};
    const Symbol *symbol = source_symbol(follower->reader, key);
    int64_t number = 0;
    if (symbol != NULL && symbol->cause == NULL && symbol->array == NULL && !symbol->is_ambiguous)
        return follow_number(follower, symbol->number);
    if (TOKEN_IN(name, "None", "NULL", "nullptr", "nil", "null"))
        return (Thing){.kind = THING_NULL};
    if (TOKEN_IN(name, "HIGH", "LOW"))
        return follow_number(follower, name->text[0] == 'H');
    return source_known_constant(name, &number) ? follow_number(follower, number) : (Thing){0};
}

Thing follow_look_up(Follower *follower, const Token *name, bool is_member)
{
    const Thing *variable = follow_variable(follower, token_name(name), is_member);
    if (variable != NULL)
        return *variable;
    Thing thing = look_up_constant(follower, name);
    /* Others may use a constant too, so its number is not this byte's own. */
    if (thing.kind == THING_NUMBER && thing.origin.array == NULL)
        thing.origin = (LutOrigin){NULL, LUT_NO_PLACE, name->line};
    if (thing.kind != THING_TEXT)
        thing.text = token_name(name);
    return thing;
}

static bool ends_with(Name name, const char *ending)
{
    const size_t length = strlen(ending), stem = name.length - length;
    return name.length >= length && memcmp(name.text + stem, ending, length) == 0 &&
           (stem == 0 || name.text[stem - 1] == '_');
}

static void note_measure(int64_t *found, int64_t number)
{
    enum {
        SMALLEST_PANEL = 64,
        LARGEST_PANEL = 4096
    };
    if (number >= SMALLEST_PANEL && number <= LARGEST_PANEL)
        *found = *found == 0 || *found == number ? number : -1;
}

uint32_t follow_find_measure(const Reader *reader, const char *ending)
{
    int64_t found = 0;
    GHashTableIter entries;
    void *entry = NULL;
    for (g_hash_table_iter_init(&entries, reader->symbols); g_hash_table_iter_next(&entries, &entry, NULL);) {
        const Symbol *symbol = entry;
        if (symbol->cause == NULL && symbol->array == NULL && ends_with(symbol->name, ending))
            note_measure(&found, symbol->number);
    }
    if (reader->preprocessor != NULL)
        g_hash_table_iter_init(&entries, reader->preprocessor->macros);
    while (reader->preprocessor != NULL && g_hash_table_iter_next(&entries, &entry, NULL)) {
        const Macro *macro = entry;
        if (macro->is_defined && macro->length > macro->name.length && ends_with(macro->name, ending))
            note_measure(&found, g_ascii_strtoll(macro->name.text + macro->name.length, NULL, 10));
    }
    return (uint32_t)MAX(found, 0);
}
