/* Lists in brackets of any kind. One of numbers is a value; one that holds other lists, or has keys, gives out the
 * arrays in it. */
#include "import/source/reader.h"

typedef struct {
    Value value;
    const Place *place;
    const Token *opener;
    size_t index;
    bool is_group;
    Beside beside;
} List;

static Place element_place(const List *list)
{
    Place place = {.outer = list->place, .is_element = true, .index = list->index};
    if (list->place == NULL)
        return place;
    const Shape *shape = &list->place->shape;
    place.shape.is_wide = shape->is_wide;
    for (uint32_t i = 1; i < shape->rank; i++)
        place.shape.sizes[place.shape.rank++] = shape->sizes[i];
    return place;
}

/* The list turns out to be a record or a list of lists. */
static void add_member(List *list, const Place *place, const Value *member)
{
    const GByteArray *numbers = list->value.bytes;
    for (guint i = 0; !list->is_group && i < numbers->len; i++)
        source_beside_add(&list->beside, &(Value){.kind = VALUE_NUMBER, .number = numbers->data[i]}, false);
    source_beside_add(&list->beside, member, !place->is_element);
    list->is_group = true;
}

/* Consumes the element. */
static void add(Reader *reader, List *list, const Place *place, Value *element)
{
    if (!place->is_element || element->kind == VALUE_LIST || element->kind == VALUE_GROUP || element->has_codes) {
        /* A list that is spoilt from outside, as by a comprehension, stands for the whole. */
        if (list->index == 0 && element->problem != NULL && reader->language == LANGUAGE_PYTHON && place->is_element &&
            token_closes(&reader->in.token)) {
            source_join(reader, &list->value, element);
            return;
        }
        source_emit(reader, place, element);
        add_member(list, place, element);
    } else {
        /* Java's bytes are signed. */
        if (reader->dialect == DIALECT_JAVA && element->number >= INT8_MIN && element->number < 0)
            element->number += UINT8_MAX + 1;
        element->is_wide |= element->kind == VALUE_TEXT;
        source_append(reader, &list->value, element);
    }
    source_clear(element);
    list->index++;
}

/* `[4] = ` in C and `4:` in Go. */
static void move_to(Reader *reader, List *list, Place *place, const Value *index, const Token *at)
{
    if (index->kind != VALUE_NUMBER || index->number < (int64_t)list->index) {
        source_spoil(reader, &list->value,
                     index->kind == VALUE_UNKNOWN ? index->fault : token_fault(at, "gives an index out of order"));
        return;
    }
    if (!list->is_group && (place->shape.rank == 0 && reader->in.token.kind != '{'))
        source_fill(reader, &list->value, index->number);
    place->index = list->index = (size_t)index->number;
}

static void name_member(Reader *reader, Place *place, const Token *key)
{
    place->is_element = false;
    place->line = key->line;
    place->name = token_name(key);
    if (key->kind == TOKEN_STRING && key->length >= 2)
        place->name = (Name){key->text + 1, key->length - 2};
    else if (reader->language == LANGUAGE_C && place->shape.rank == 0)
        source_recall_size(reader, place->name, &place->shape);
}

static void read_designators(Reader *reader, List *list, Place *place)
{
    const Token *token = &reader->in.token;
    bool has_any = false;
    for (;; has_any = true) {
        const Token first = *token;
        if (first.kind == '.' && reader->in.next.kind == TOKEN_NAME) {
            source_advance(reader);
            name_member(reader, place, token);
            source_advance(reader);
        } else if (first.kind == '[') {
            Shape index = {0};
            source_read_size(reader, &index);
            source_accept(reader, '=');
            const Size *size = &index.sizes[0];
            const Value value = {.kind = size->fault.cause == NULL ? VALUE_NUMBER : VALUE_UNKNOWN,
                                 .number = has_any ? -1 : size->count,
                                 .fault = size->fault};
            move_to(reader, list, place, &value, &first);
        } else {
            break;
        }
    }
    if (has_any)
        source_accept(reader, '=');
}

static void read_splat(Reader *reader, List *list)
{
    Value tail = source_evaluate_at(reader, NULL);
    source_finish(reader, &tail);
    if (tail.kind == VALUE_LIST)
        source_join(reader, &list->value, &tail);
    else
        source_append(reader, &list->value,
                      tail.kind == VALUE_NUMBER ? &(Value){.kind = VALUE_GROUP, .line = tail.line} : &tail);
    source_clear(&tail);
    list->index++;
}

/* Rust's `[value; count]`. */
static void read_repeat(Reader *reader, List *list)
{
    Value count = source_evaluate_at(reader, NULL);
    source_finish(reader, &count);
    if (count.kind == VALUE_NUMBER)
        source_repeat(reader, &list->value, count.number);
    else
        source_append(reader, &list->value, &count);
    source_clear(&count);
}

static void read_element(Reader *reader, List *list)
{
    Place place = element_place(list);
    const bool is_kin = source_is_kin(reader);
    if (is_kin && reader->in.token.kind == TOKEN_NAME && reader->in.next.kind == '=') {
        name_member(reader, &place, &reader->in.token);
        source_advance(reader);
        source_advance(reader);
    } else if (reader->language == LANGUAGE_C && !is_kin) {
        if (source_read_script_macro(reader, &list->value))
            return;
        read_designators(reader, list, &place);
    } else if (is_kin ? source_accept(reader, TOKEN_ELLIPSIS)
                      : reader->language == LANGUAGE_PYTHON && source_accept(reader, '*')) {
        read_splat(reader, list);
        return;
    }
    const Token first = reader->in.token;
    Value element = source_evaluate_at(reader, &place);
    const Token key = reader->in.previous;
    if (list->opener != NULL && list->opener->kind == '{' && source_accept(reader, ':')) {
        if (reader->language == LANGUAGE_GO && element.kind == VALUE_NUMBER &&
            (first.kind != TOKEN_NAME || (list->place != NULL && list->place->shape.rank > 0)))
            move_to(reader, list, &place, &element, &first);
        else
            name_member(reader, &place, &key);
        source_clear(&element);
        element = source_evaluate_at(reader, &place);
    }
    source_finish(reader, &element);
    add(reader, list, &place, &element);
}

/* Nearly all of a large file is numbers with commas after them. */
static void read_plain_run(Reader *reader, List *list)
{
    uint8_t run[256];
    guint length = sizeof run;
    Stream *in = &reader->in;
    while (length == sizeof run && list->value.script == NULL && list->value.elements <= MAX_ARRAY_SIZE - sizeof run) {
        for (length = 0; length < sizeof run && in->token.kind == TOKEN_NUMBER && in->next.kind == ',' &&
                         in->token.number <= UINT8_MAX;) {
            reader->tape.is_paused = list->value.elements + length >= LUT_SHORTEST_TABLE && list->value.problem == NULL;
            run[length++] = (uint8_t)in->token.number;
            source_advance(reader);
            source_advance(reader);
        }
        if (list->value.problem == NULL || list->value.elements <= LUT_LONGEST_SCRIPT)
            g_byte_array_append(list->value.bytes, run, length);
        list->value.elements += length;
        list->index += length;
    }
    reader->tape.is_paused = false;
}

static void read_all(Reader *reader, List *list)
{
    const bool has_statements =
        (reader->language != LANGUAGE_C || source_is_kin(reader)) && list->opener != NULL && list->opener->kind == '{';
    for (;;) {
        read_plain_run(reader, list);
        const uint16_t kind = reader->in.token.kind;
        if (source_at_separator(reader) && kind != ',' && !(has_statements && kind == ';'))
            return;

        read_element(reader, list);
        if (source_accept(reader, ','))
            continue;
        if (has_statements && source_accept(reader, ';')) {
            list->is_group = true; /* the body of a closure */
            continue;
        }
        if (reader->language == LANGUAGE_RUST && list->opener != NULL && list->opener->kind == '[' &&
            list->index == 1 && source_accept(reader, ';'))
            read_repeat(reader, list);
        return;
    }
}

/* C lets the rows of an array go without their braces. */
static void split_rows(Reader *reader, List *list)
{
    const Shape *shape = &list->place->shape;
    const int64_t width = shape->sizes[1].count;
    Value *all = &list->value;
    if (shape->sizes[1].fault.cause != NULL)
        source_spoil(reader, all, shape->sizes[1].fault);
    else if (width <= 0 || shape->rank > 2)
        source_complain(reader, all, all->line, "the rows of this array need their braces");
    if (all->problem != NULL || width <= 0)
        return;
    list->index = 0;
    for (size_t at = 0; at < all->bytes->len; at += (size_t)width, list->index++) {
        const Place place = element_place(list);
        Value row = source_list(all->line);
        row.elements = MIN((size_t)width, all->bytes->len - at);
        g_byte_array_append(row.bytes, all->bytes->data + at, (guint)row.elements);
        source_emit(reader, &place, &row);
        source_clear(&row);
    }
    list->is_group = true;
}

Value source_read_elements(Reader *reader, const Token *opener, Value *first)
{
    const Token start = opener != NULL ? *opener : reader->in.token;
    List list = {.value = source_list(first != NULL && opener == NULL ? first->line : start.line),
                 .place = reader->place,
                 .opener = opener};
    list.value.start = opener != NULL ? opener->text : NULL;
    if (first != NULL) {
        const Place place = element_place(&list);
        add(reader, &list, &place, first);
        source_accept(reader, ',');
    }
    read_all(reader, &list);
    source_end_script(&list.value);
    source_beside_end(&list.beside);

    const Token *token = &reader->in.token;
    const bool is_whole = opener == NULL || token_closes(token);
    if (!list.is_group && is_whole && reader->language == LANGUAGE_C && list.place != NULL &&
        list.place->shape.rank > 1 && token->doubts == start.doubts)
        split_rows(reader, &list);
    if (list.is_group && list.place != NULL && list.place->shape.is_bytes && list.place->shape.rank == 1) {
        source_complain(reader, &list.value, start.line, "an array of bytes holds another array");
        return list.value;
    }
    if (!list.is_group || (opener != NULL && token->kind == TOKEN_END))
        return list.value;
    source_clear(&list.value);
    return (Value){.kind = VALUE_GROUP, .line = start.line};
}

Value source_read_list(Reader *reader)
{
    const Token opener = reader->in.token;
    source_advance(reader);
    reader->brackets++;
    Value value;
    const Place *outer = reader->place;
    if (outer != NULL && outer->shape.is_wrapped && reader->in.token.kind == '{' &&
        (outer->shape.rank == 1 || reader->in.next.kind == '{')) {
        Place inner = *outer;
        inner.shape.is_wrapped = false;
        value = source_evaluate_at(reader, &inner);
        source_accept(reader, ',');
    } else {
        value = source_read_elements(reader, &opener, NULL);
    }
    reader->brackets--;
    source_close_bracket(reader, &opener, &value);
    source_check_doubts(reader, &opener, &value);
    if (reader->language == LANGUAGE_PYTHON && opener.kind == '{' && value.kind == VALUE_LIST)
        source_spoil(reader, &value, token_fault(&opener, "makes a set, which keeps neither order nor repeats"));
    return value;
}

Value source_read_typed_list(Reader *reader, const Shape *shape)
{
    const Place *outer = reader->place;
    Place place = outer != NULL ? *outer : (Place){0};
    place.shape = *shape;
    reader->place = &place;
    Value value = source_read_list(reader);
    reader->place = outer;
    if (shape->rank > 0)
        source_fit(reader, &value, &shape->sizes[0]);
    value.is_wide |= shape->is_wide;
    return value;
}
