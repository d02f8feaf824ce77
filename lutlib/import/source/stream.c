/* The tokens in hand: the present one, and one to either side. */
#include "base/text.h"
#include "import/source/macro.h"

void source_refuse(Reader *reader, uint32_t line, const char *cause)
{
    if (reader->error == NULL)
        lut_fail(&reader->error, LUT_ERROR_INVALID, "%s:%u: %s", reader->label, line, cause);
}

bool source_descend(Reader *reader)
{
    if (reader->nesting < MAX_NESTING) {
        reader->nesting++;
        return true;
    }
    source_refuse(reader, reader->in.token.line,
                  "brackets and operators nest deeper than the limit of " G_STRINGIFY(MAX_NESTING));
    source_advance(reader);
    return false;
}

void source_advance(Reader *reader)
{
    Stream *in = &reader->in;
    if (in->is_recorded && in->token.kind != TOKEN_END)
        source_record(reader, &in->token);
    in->previous = in->token;
    in->token = in->next;
    if (reader->error != NULL)
        in->token = in->next = (Token){.text = "", .line = in->token.line};
    else if (reader->preprocessor != NULL)
        source_preprocess(reader, &in->next);
    else
        source_lex(&in->lexer, &in->next);
}

void source_open(Reader *reader, const char *text, size_t length, uint32_t line, bool is_condition)
{
    reader->in = (Stream){
        .lexer = {text, text + length, is_condition ? NULL : text, line, reader->language},
        .pending = g_array_new(FALSE, FALSE, sizeof(Token)),
        .origins = g_array_new(FALSE, FALSE, sizeof(Origin)),
        .is_condition = is_condition,
    };
    source_advance(reader);
    source_advance(reader);
}

void source_close(Reader *reader)
{
    g_array_unref(reader->in.pending);
    g_array_unref(reader->in.origins);
}

bool source_accept(Reader *reader, uint16_t kind)
{
    if (reader->in.token.kind != kind)
        return false;
    source_advance(reader);
    return true;
}

void source_skip_brackets(Reader *reader)
{
    size_t depth = 0;
    do {
        if (token_opens(&reader->in.token))
            depth++;
        else if (token_closes(&reader->in.token))
            depth--;
        source_advance(reader);
    } while (depth > 0 && reader->in.token.kind != TOKEN_END && reader->in.token.kind != TOKEN_UNCLOSED);
}

bool source_at_line_end(const Reader *reader)
{
    return reader->in.token.column != 0 &&
           (reader->language == LANGUAGE_GO ||
            (reader->brackets == 0 &&
             (reader->language == LANGUAGE_PYTHON || (source_is_kin(reader) && reader->in.token.kind == TOKEN_NAME))));
}

Value source_evaluate_text(Reader *reader, Name text, uint32_t line, bool is_condition)
{
    const Stream outer = reader->in;
    source_open(reader, text.text, text.length, line, is_condition);
    Value value = source_evaluate_at(reader, NULL);
    if (reader->in.token.kind != TOKEN_END || value.kind > VALUE_NUMBER) {
        const Fault fault = value.fault;
        source_clear(&value);
        value = source_unknown(&reader->in.token, "is not understood here");
        if (fault.cause != NULL)
            value.fault = fault;
    }
    source_close(reader);
    reader->in = outer;
    return value;
}
