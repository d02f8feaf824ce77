/* Tables that a file only defines as macros, for another file to use. */
#include "import/source/macro.h"

static bool may_be_list(const char *at, const char *end)
{
    bool has_several = false;
    for (; at < end && *at != ';' && !(at[0] == '/' && at[1] == '/'); at++)
        has_several |= *at == ',' || (at[0] == '\\' && at[1] == 'x');
    return has_several;
}

uint32_t source_note_list_macro(Reader *reader, const Token *name, const Lexer *body)
{
    Preprocessor *preprocessor = reader->preprocessor;
    if (reader->header_depth > 0 || reader->language != LANGUAGE_C || *body->at == '(' ||
        !may_be_list(body->at, body->end))
        return 0;
    const ListMacro macro = {
        token_name(name), {body->at, (uint32_t)(body->end - body->at)}, name->line, preprocessor->branch, false};
    g_array_append_val(preprocessor->lists, macro);
    return preprocessor->lists->len;
}

static void read_body(Reader *reader, const ListMacro *macro)
{
    const Place place = {.name = macro->name, .line = macro->line};
    reader->preprocessor->branch = macro->branch;
    source_open(reader, macro->body.text, macro->body.length, macro->line, false);
    const Token first = reader->in.token;
    reader->place = &place;
    Value value = source_evaluate(reader);
    source_finish(reader, &value);
    if (reader->in.token.kind == ',')
        value = source_read_elements(reader, NULL, &value);
    reader->place = NULL;
    source_check_doubts(reader, &first, &value);
    /* The end of a macro is not the end of the file. */
    value.is_cut_off = false;
    reader->in.token.kind = ';';
    if (value.elements >= LUT_SHORTEST_TABLE)
        source_emit(reader, &place, &value);
    source_clear(&value);
    source_close(reader);
}

void source_read_list_macros(Reader *reader)
{
    Preprocessor *preprocessor = reader->preprocessor;
    if (preprocessor == NULL || preprocessor->lists->len == 0)
        return;
    source_close_conditionals(reader);
    /* Backwards, so that a macro that is only a part of a later one is known to be used. */
    for (guint i = preprocessor->lists->len; i-- > 0 && reader->error == NULL;) {
        const ListMacro macro = g_array_index(preprocessor->lists, ListMacro, i);
        if (!macro.is_used)
            read_body(reader, &macro);
    }
    lut_arrays_sort(reader->arrays);
}
