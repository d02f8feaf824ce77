/* What JavaScript, Java, C#, Dart and Lua add to C's ways of writing an array. */
#include "import/source/reader.h"

/* `<int>` before a list. */
static void pass_type_arguments(Reader *reader)
{
    if (reader->in.token.kind != '<' || reader->in.next.kind != TOKEN_NAME)
        return;
    source_advance(reader);
    source_advance(reader);
    source_accept(reader, '>');
}

bool source_read_new(Reader *reader, Value *value)
{
    const Token *token = &reader->in.token;
    const Token first = *token;
    if (TOKEN_IN(token, "new", "const") && reader->in.next.kind != '(')
        source_advance(reader);
    pass_type_arguments(reader);
    if (!token_is(&first, "new") || (token->kind != '[' && reader->in.next.kind != '['))
        return false;
    source_accept(reader, TOKEN_NAME);
    Shape shape = {0};
    while (token->kind == '[')
        source_read_size(reader, &shape);
    /* Without braces it is only room, which the program fills. */
    *value =
        token->kind == '{' ? source_read_typed_list(reader, &shape) : (Value){.kind = VALUE_GROUP, .line = first.line};
    return true;
}

Value source_read_kin_call(Reader *reader, const Token *name)
{
    if (TOKEN_IN(name, "of", "char", "byteArrayOf", "ubyteArrayOf", "intArrayOf", "listOf"))
        return source_read_list(reader);
    if (!TOKEN_IN(name, "Uint8Array", "Uint8ClampedArray", "Buffer", "from", "fromList", "freeze", "unmodifiable"))
        return source_read_call(reader, name);
    const Token opener = reader->in.token;
    source_advance(reader);
    reader->brackets++;
    Value value = source_evaluate(reader);
    source_finish(reader, &value);
    if (value.kind == VALUE_NUMBER)
        source_spoil(reader, &value, token_fault(name, "is given a length, not bytes"));
    while (source_accept(reader, ','))
        source_finish(reader, &value);
    reader->brackets--;
    source_close_bracket(reader, &opener, &value);
    return value;
}

void source_pass_annotation(Reader *reader)
{
    const Token *token = &reader->in.token;
    source_advance(reader);
    while (token->column == 0 &&
           ((token->kind == TOKEN_NAME && reader->in.next.kind != '(') || token->kind == '<' || token->kind == '>' ||
            token->kind == ']' || (token->kind == '[' && reader->in.next.kind == ']')))
        source_advance(reader);
}
