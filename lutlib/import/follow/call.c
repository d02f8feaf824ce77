/* Calls: of the languages' own functions, of the file's, and of those that are known only by their names. */
#include "import/follow/follower.h"

enum {
    MOST_OVERLOADS = 16
};

static bool apply_builtin(Follower *follower, const Token *name, const Thing *subject, const Thing *arguments,
                          Thing *result)
{
    if (TOKEN_IN(name, "len", "size") && thing_is_sequence(subject)) {
        *result = follow_number(follower, subject->length);
    } else if (token_is(name, "range") && arguments->length <= 2) {
        const Thing from = arguments->length == 2 ? *subject : follow_number(follower, 0);
        *result = follow_operate(follower, PAIR('.', '.'), from, follow_item(arguments, arguments->length - 1L));
    } else if (TOKEN_IN(name, "pgm_read_byte", "pgm_read_byte_near")) {
        *result = subject->is_each ? *subject : follow_item(subject, 0);
    } else if (TOKEN_IN(name, "bytes", "bytearray") && subject->kind == THING_NUMBER) {
        const Thing zero = follow_list(follower, 1);
        zero.items[0] = follow_number(follower, 0);
        *result = follow_operate(follower, '*', zero, *subject);
    } else if (source_type_bits(name) != 0 ||
               TOKEN_IN(name, "bytes", "bytearray", "list", "tuple", "const", "memoryview", "Some", "iter", "to_vec",
                        "as_slice", "copied", "clone")) {
        *result = *subject;
    } else {
        return false;
    }
    return true;
}

typedef struct {
    const Token *name; /* NULL for `self` and `void` */
    uint32_t usual;    /* where its default is, or 0 */
    bool takes_rest;
} Parameter;

static Parameter read_parameter(const Follower *follower, uint32_t from, uint32_t to)
{
    const uint32_t sign = follow_find(follower, from, to, '=');
    const bool is_last_name = follower->reader->language == LANGUAGE_C;
    Parameter parameter = {.usual = sign < to ? sign + 1 : 0, .takes_rest = follower->tokens[from].kind == '*'};
    for (uint32_t at = from; at < sign && (is_last_name || parameter.name == NULL); at = follow_pass(follower, at))
        if (follower->tokens[at].kind == TOKEN_NAME && !token_is(&follower->tokens[at], "mut"))
            parameter.name = &follower->tokens[at];
    if (parameter.name != NULL && TOKEN_IN(parameter.name, "self", "cls", "void"))
        parameter.name = NULL;
    return parameter;
}

static Thing argument_for(Follower *follower, const Parameter *parameter, const Thing *arguments, uint32_t place)
{
    for (uint32_t i = 0; i < arguments->length; i++)
        if (follow_same(arguments->items[i].key, token_name(parameter->name)))
            return arguments->items[i];
    if (parameter->takes_rest)
        return follow_slice(*arguments, place, arguments->length);
    if (place < arguments->length && arguments->items[place].key.length == 0)
        return arguments->items[place];
    follower->at = parameter->usual;
    return parameter->usual != 0 ? follow_expression(follower) : (Thing){0};
}

/* Gives the function its parameters, and says how many it has. Without arguments they are unknown. */
static uint32_t bind_parameters(Follower *follower, const Definition *function, const Thing *arguments, bool binds)
{
    const uint32_t end = follower->partners[function->at];
    uint32_t count = 0;
    for (uint32_t at = function->at + 1; at < end && count < MAX_PARAMETERS; follower->steps++) {
        const uint32_t next = follow_find(follower, at, end, ',');
        const Parameter parameter = read_parameter(follower, at, next);
        if (parameter.name != NULL && binds)
            follow_set(follower, token_name(parameter.name),
                       arguments != NULL ? argument_for(follower, &parameter, arguments, count) : (Thing){0}, true);
        count += parameter.name != NULL;
        at = next + 1;
    }
    return count;
}

Thing follow_function(Follower *follower, const Definition *function, const Thing *arguments)
{
    const uint32_t at = follower->at, frame = follower->frame;
    const Name owner = follower->owner;
    follower->frame = follower->local_count;
    follower->owner = function->owner.length > 0 ? function->owner : owner;
    follower->depth++;
    bind_parameters(follower, function, arguments, true);
    follower->at = function->body;
    follow_statement(follower);
    const bool has_result = follower->flow == FLOW_RETURN || follower->reader->language == LANGUAGE_RUST;
    follower->flow = follower->path_steps >= MAX_STEPS_OF_PATH ? FLOW_RETURN : FLOW_ON;
    follower->depth--;
    follower->owner = owner;
    follower->local_count = follower->frame;
    follower->frame = frame;
    follower->at = at;
    return has_result ? follower->result : (Thing){0};
}

/* Of several with one name, that of the class in hand, and then one that takes so many arguments. */
static Definition *find_function(Follower *follower, const Token *name, uint32_t count)
{
    const Name key = token_name(name);
    Definition *best = NULL;
    uint32_t most = 0, seen = 0;
    for (Definition *one = g_hash_table_lookup(follower->functions, &key); one != NULL && seen++ < MOST_OVERLOADS;
         one = one->next) {
        const uint32_t weight = one->next == NULL && best == NULL
                                    ? 0
                                    : 2U * follow_same(one->owner, follower->owner) +
                                          (bind_parameters(follower, one, NULL, false) == count);
        best = weight >= most ? one : best;
        most = MAX(most, weight);
    }
    return best;
}

/* Follows one of the file's functions. False if that tells less than its name does. */
static bool enter(Follower *follower, Definition *function, Says says, const Thing *arguments, Thing *result)
{
    Wire *wire = &follower->wire;
    const uint32_t commands = wire->commands, calls = wire->calls, length = wire->length, known = wire->known;
    if (function == NULL || function->sends_only_data || follower->depth >= MAX_CALL_DEPTH)
        return false;
    *result = follow_function(follower, function, arguments);
    if (wire->commands != commands || says != SAYS_DATA)
        return wire->calls != calls || says == SAYS_NOTHING;
    const Thing first = follow_item(arguments, arguments->length - 1L);
    function->sends_only_data = first.kind == THING_NUMBER && arguments->length == 1;
    wire->length = length;
    wire->known = known;
    return false;
}

Thing follow_call(Follower *follower, uint32_t chain, const Thing *receiver)
{
    const uint32_t opener = follower->at;
    const Token *name = &follower->tokens[opener - 1];
    const Thing arguments = follow_items(follower);
    const bool is_method = receiver != NULL && thing_is_sequence(receiver);
    const Thing subject = is_method ? *receiver : follow_item(&arguments, 0);
    Thing result = {0};
    if (arguments.kind != THING_LIST || apply_builtin(follower, name, &subject, &arguments, &result))
        return result;
    if (is_method)
        return token_is(name, "data") ? subject : result;
    if (follower->muted > 0 || follower->flow != FLOW_ON)
        return result;

    const Says says = follow_read_name(name);
    const Thing level = follow_item(&arguments, arguments.length - 1L);
    const uint32_t named_to = arguments.length == 2 ? follow_find(follower, opener + 1, follower->at, ',') : opener;
    if (says < SAYS_DATA && follow_pin(follower, chain, named_to, &level))
        return result;
    if (says == SAYS_COMMAND && follow_send_command(follower, &arguments, name->line))
        return result;
    /* `spi.write()` is not the `write` that this file defines, nor is `super().init()` its `init`. */
    const bool is_own = receiver == NULL || (opener - chain == 3 && TOKEN_IN(name - 2, "self", "this"));
    const bool may_be_own = is_own || (says == SAYS_NOTHING && name[-2].kind != ')');
    if (!enter(follower, may_be_own ? find_function(follower, name, arguments.length) : NULL, says, &arguments,
               &result))
        follow_send(follower, says, &arguments, name->line);
    return result;
}
