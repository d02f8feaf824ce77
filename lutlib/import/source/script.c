/* Lists written with u8g2's macros, which say which bytes are commands. Until the list ends, its bytes are the data of
 * the last command. */
#include "import/source/reader.h"

static void end_command(Value *list)
{
    GArray *script = list->script->script;
    if (script == NULL)
        return;
    LutSent *last = &g_array_index(script, LutSent, script->len - 1);
    g_bytes_unref(last->data);
    last->data = g_bytes_new(list->bytes->data, list->bytes->len);
    g_byte_array_set_size(list->bytes, 0);
}

static void start_command(Reader *reader, Value *list, const Value *command)
{
    if (list->script->script == NULL && list->bytes->len > 0)
        source_complain(reader, list, command->line, "the script has data before its first command");
    end_command(list);
    g_byte_array_set_size(list->bytes, 0);
    source_append(reader, list, command);
    if (list->bytes->len > 0)
        lut_array_add_sent(list->script, list->bytes->data[0], NULL, command->line);
    g_byte_array_set_size(list->bytes, 0);
}

static uint32_t read_arguments(Reader *reader, Value *list, const ScriptMacro *macro)
{
    uint32_t count = 0;
    while (reader->in.token.kind != ')') {
        Value argument = source_evaluate_at(reader, NULL);
        source_finish(reader, &argument);
        if (count++ == 0 && macro->has_command)
            start_command(reader, list, &argument);
        else if (macro->bytes > 0)
            source_append(reader, list, &argument);
        source_clear(&argument);
        if (!source_accept(reader, ','))
            break;
    }
    return count;
}

bool source_read_script_macro(Reader *reader, Value *list)
{
    const Token name = reader->in.token;
    ScriptMacro macro;
    if (reader->in.next.kind != '(' || !source_script_macro(&name, &macro)) {
        if (list->script != NULL)
            source_spoil(reader, list,
                         token_fault(&name, "is not one of u8g2's script macros, as the other elements are"));
        return false;
    }
    if (list->script == NULL) {
        if (list->elements > 0)
            source_spoil(reader, list, token_fault(&name, "follows elements that are not script macros"));
        list->script = lut_array_new(NULL, name.line);
    }
    source_advance(reader);
    const Token opener = reader->in.token;
    source_advance(reader);
    const uint32_t count = read_arguments(reader, list, &macro);
    source_close_bracket(reader, &opener, list);
    if (macro.bytes > 0 && count != macro.bytes)
        source_spoil(reader, list, token_fault(&name, "is given the wrong number of arguments"));
    source_finish(reader, list);
    return true;
}

void source_end_script(Value *list)
{
    if (list->script == NULL)
        return;
    end_command(list);
    if (list->script->script == NULL)
        g_clear_pointer(&list->script, lut_array_free);
}
