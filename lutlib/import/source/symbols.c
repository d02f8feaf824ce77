/* Named constants and arrays, and the scopes that they live in. */
#include "import/source/reader.h"

typedef struct {
    Symbol *symbol;
    Symbol before;
} Binding;

typedef struct {
    Name name;
    Size size;
} NotedSize;

static const char not_defined[] = "is not defined in this file";
static const char is_group[] = "is a structure or a list of lists";
static const char many_values[] = "has more than one value in this file";

static guint hash_name(gconstpointer key)
{
    const Name *name = key;
    guint hash = 2166136261U; /* FNV-1a */
    for (uint32_t i = 0; i < name->length; i++)
        hash = (hash ^ (uint8_t)name->text[i]) * 16777619U;
    return hash;
}

static gboolean same_name(gconstpointer one, gconstpointer other)
{
    const Name *a = one, *b = other;
    return a->length == b->length && (a->length == 0 || memcmp(a->text, b->text, a->length) == 0);
}

GHashTable *source_table_new(void)
{
    return g_hash_table_new(hash_name, same_name);
}

void *source_table_add(Reader *reader, GHashTable *table, const void *entry, size_t size)
{
    /* Freeing half a million entries one by one takes as long as reading them. */
    enum {
        BLOCK_SIZE = 16384
    };
    if (reader->block_room < size) {
        g_ptr_array_add(reader->blocks, g_malloc(BLOCK_SIZE));
        reader->block_room = BLOCK_SIZE;
    }
    reader->block_room -= size;
    void *copy = memcpy((char *)reader->blocks->pdata[reader->blocks->len - 1] + reader->block_room, entry, size);
    g_hash_table_add(table, copy);
    return copy;
}

Symbol *source_symbol(const Reader *reader, Name name)
{
    return g_hash_table_lookup(reader->symbols, &name);
}

static bool differ(const Symbol *one, const Symbol *other)
{
    return one->cause != other->cause || one->number != other->number || one->array != other->array;
}

static void set(Reader *reader, Symbol meaning, bool is_member)
{
    Symbol *symbol = source_symbol(reader, meaning.name);
    if (symbol == NULL)
        symbol = source_table_add(reader, reader->symbols, &(Symbol){.name = meaning.name, .cause = not_defined},
                                  sizeof(Symbol));
    const Scope *scope = &reader->scopes[reader->depth];
    meaning.depth = (uint16_t)reader->depth;
    meaning.owner = scope->kind == SCOPE_TYPE ? scope->name : (Name){0};
    /* Only Python runs from top to bottom. Elsewhere two definitions side by side are alternatives, as under cfg. */
    const bool has_rival = symbol->cause != not_defined && meaning.cause == NULL && differ(symbol, &meaning);
    const bool is_alternative = reader->language != LANGUAGE_PYTHON && symbol->depth == meaning.depth &&
                                symbol->branch == meaning.branch && same_name(&symbol->owner, &meaning.owner);
    if (has_rival && meaning.array == NULL && (is_alternative || (is_member && scope->kind == SCOPE_BLOCK)))
        meaning.cause = many_values;

    if (reader->depth > 0 && (!is_member || scope->kind == SCOPE_BLOCK)) {
        if (reader->bindings == NULL)
            reader->bindings = g_array_new(FALSE, FALSE, sizeof(Binding));
        const Binding binding = {symbol, *symbol};
        if (scope->kind != SCOPE_TYPE || symbol->cause != not_defined)
            g_array_append_val(reader->bindings, binding);
    }
    *symbol = meaning;
}

void source_unbind(Reader *reader, const Token *name, const char *cause)
{
    set(reader, (Symbol){.name = token_name(name), .cause = cause}, false);
}

void source_bind(Reader *reader, const Token *name, const Value *value, bool is_member)
{
    Symbol meaning = {.name = token_name(name), .branch = name->branch};
    if (value->kind == VALUE_NUMBER)
        meaning.number = value->number;
    else if (value->kind == VALUE_LIST && value->bytes == NULL)
        meaning.array = value->array;
    else if (value->kind == VALUE_GROUP)
        meaning.cause = is_group;
    else
        meaning.cause = "has no value that can be worked out from this file";
    set(reader, meaning, is_member);
}

void source_enter(Reader *reader, ScopeKind kind, Name name)
{
    if (reader->depth == MAX_NESTING) {
        source_refuse(reader, reader->in.token.line, "blocks nest deeper than the limit of " G_STRINGIFY(MAX_NESTING));
        return;
    }
    const Scope *outer = &reader->scopes[reader->depth++];
    reader->scopes[reader->depth] = (Scope){
        .kind = kind,
        .name = name.length > 0 ? name : outer->name,
        .first_binding = reader->bindings != NULL ? reader->bindings->len : 0,
        .is_in_function = kind == SCOPE_FUNCTION || outer->is_in_function,
    };
    if (kind != SCOPE_FUNCTION)
        return;
    for (uint32_t i = 0; i < reader->parameter_count; i++)
        set(reader, (Symbol){.name = reader->parameters[i], .cause = "is a parameter, not a constant"}, false);
}

static void undo(const Reader *reader, const Scope *scope, const Binding *binding)
{
    Symbol *symbol = binding->symbol;
    if (scope->kind == SCOPE_TYPE)
        symbol->is_ambiguous |= differ(symbol, &binding->before);
    else if (scope->kind == SCOPE_FUNCTION || reader->language != LANGUAGE_PYTHON)
        *symbol = binding->before;
    else if (binding->before.cause != not_defined && differ(symbol, &binding->before))
        *symbol = (Symbol){.name = symbol->name, .cause = many_values};
}

void source_leave(Reader *reader)
{
    if (reader->depth == 0)
        return;
    const Scope *scope = &reader->scopes[reader->depth--];
    if (reader->bindings != NULL) {
        for (guint i = reader->bindings->len; i > scope->first_binding; i--)
            undo(reader, scope, &g_array_index(reader->bindings, Binding, i - 1));
        /* What a block of Python sets belongs to the function around it. */
        if (reader->language != LANGUAGE_PYTHON || scope->kind != SCOPE_BLOCK || !scope->is_in_function)
            g_array_set_size(reader->bindings, scope->first_binding);
    }
}

static const char *find_fault(const Reader *reader, const Symbol *symbol, const Token *name, const Token *owner)
{
    const Name qualifier = owner != NULL ? token_name(owner) : (Name){0};
    const bool is_own = owner == NULL || TOKEN_IN(owner, "self", "Self", "cls", "this", "crate", "super");
    if (symbol == NULL || (!is_own && !same_name(&qualifier, &symbol->owner)))
        return not_defined;
    if (symbol->cause != NULL)
        return symbol->cause;
    if (is_own && symbol->is_ambiguous)
        return many_values;
    if (!source_branch_holds(reader, symbol->branch, name->branch))
        return "is defined under an #if that this file does not decide";
    return NULL;
}

Value source_look_up(Reader *reader, const Token *name, const Token *owner)
{
    const Symbol *symbol = reader->in.is_condition ? NULL : source_symbol(reader, token_name(name));
    const char *cause = find_fault(reader, symbol, name, owner);
    Value value = source_unknown(name, cause);
    if (cause == NULL) {
        value.kind = symbol->array != NULL ? VALUE_LIST : VALUE_NUMBER;
        value.number = symbol->number;
        value.array = symbol->array;
    } else if (cause == is_group && reader->language == LANGUAGE_C) {
        value.kind = VALUE_GROUP;
    } else if (cause == not_defined && !reader->in.is_condition && source_known_constant(name, &value.number)) {
        value.kind = VALUE_NUMBER;
    } else if (reader->iota >= 0 && token_is(name, "iota")) {
        value = source_number(reader->iota, name->line);
    }
    value.use = USE_WHOLE;
    value.name = token_name(name);
    return value;
}

void source_note_size(Reader *reader, const Token *name, const Shape *shape)
{
    if (shape->rank != 1 || (shape->sizes[0].count < 0 && shape->sizes[0].fault.cause == NULL))
        return;
    /* What a header leaves in doubt is as if the header were not there. */
    const bool is_header = reader->header_depth > 0;
    if (is_header && shape->sizes[0].count < 0)
        return;
    const NotedSize noted = {token_name(name), shape->sizes[0]};
    NotedSize *earlier = g_hash_table_lookup(reader->sizes, &noted);
    if (earlier == NULL)
        source_table_add(reader, reader->sizes, &noted, sizeof noted);
    else if (earlier->size.count != noted.size.count)
        earlier->size = (Size){-1, is_header ? (Fault){0} : token_fault(name, "is declared with several sizes")};
}

void source_recall_size(const Reader *reader, Name name, Shape *shape)
{
    const NotedSize *noted = g_hash_table_lookup(reader->sizes, &name);
    if (noted != NULL && shape->rank < MAX_RANK)
        shape->sizes[shape->rank++] = noted->size;
}
