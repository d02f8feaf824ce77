/* Directives. A file comes without most of its headers and its compiler's options, so a condition may be true, false or
 * undecided. Every undecided branch is read, and leaves a doubt at its edges. */
#include "import/source/macro.h"

static const char undecided[] = "decides what is here through #if, and this file does not define it";

Preprocessor *source_preprocessor_new(void)
{
    Preprocessor *preprocessor = g_new0(Preprocessor, 1);
    preprocessor->macros = source_table_new();
    preprocessor->branches = g_array_new(FALSE, TRUE, sizeof(Branch));
    g_array_set_size(preprocessor->branches, 1);
    preprocessor->doubts = g_array_new(FALSE, FALSE, sizeof(Fault));
    preprocessor->lists = g_array_new(FALSE, FALSE, sizeof(ListMacro));
    return preprocessor;
}

void source_preprocessor_free(Preprocessor *preprocessor)
{
    if (preprocessor == NULL)
        return;
    g_hash_table_unref(preprocessor->macros);
    g_array_unref(preprocessor->branches);
    g_array_unref(preprocessor->doubts);
    g_array_unref(preprocessor->lists);
    source_headers_free(preprocessor->headers);
    g_free(preprocessor);
}

void source_doubt(Reader *reader, Fault fault)
{
    g_array_append_val(reader->preprocessor->doubts, fault);
}

void source_check_doubts(Reader *reader, const Token *since, Value *value)
{
    if (reader->in.previous.doubts <= since->doubts)
        return;
    g_clear_pointer(&value->problem, g_free); /* any other is likely to follow from this one */
    source_spoil(reader, value, g_array_index(reader->preprocessor->doubts, Fault, since->doubts));
}

static Branch *branch_at(const Preprocessor *preprocessor, uint32_t index)
{
    return &g_array_index(preprocessor->branches, Branch, index);
}

bool source_branch_holds(const Reader *reader, uint32_t defined_in, uint32_t used_in)
{
    while (defined_in != 0) {
        const Branch *branch = branch_at(reader->preprocessor, defined_in);
        if (used_in >= defined_in && used_in <= branch->last)
            return true;
        if (!branch->is_trusted)
            return false;
        defined_in = branch->outer;
    }
    return true;
}

int source_is_defined(const Reader *reader, const Token *name)
{
    const Name key = token_name(name);
    const Macro *macro = g_hash_table_lookup(reader->preprocessor->macros, &key);
    if (macro == NULL || !source_branch_holds(reader, macro->branch, reader->preprocessor->branch))
        return -1;
    return macro->is_defined ? 1 : 0;
}

static bool is_active(const Preprocessor *preprocessor)
{
    return preprocessor->depth == 0 || preprocessor->conditionals[preprocessor->depth - 1].is_active;
}

static void define(Reader *reader, Lexer *line, bool is_defined)
{
    Preprocessor *preprocessor = reader->preprocessor;
    Token name;
    ScriptMacro known;
    if (preprocessor->choice != NULL) {
        preprocessor->choice->is_tangled = true;
        return;
    }
    source_lex(line, &name);
    if (name.kind != TOKEN_NAME || source_script_macro(&name, &known))
        return;
    Branch *branch = branch_at(preprocessor, preprocessor->branch);
    const Token condition = {.text = branch->condition.text, .length = branch->condition.length};
    branch->is_trusted |= is_defined && branch->is_default && token_same(&name, &condition);

    const Macro macro = {token_name(&name), (uint32_t)(line->end - name.text), preprocessor->branch,
                         source_note_list_macro(reader, &name, line), is_defined};
    Macro *earlier = g_hash_table_lookup(preprocessor->macros, &macro);
    if (earlier != NULL && reader->header_depth == 0)
        preprocessor->redefined_line = name.line;
    if (earlier != NULL)
        *earlier = macro;
    else
        source_table_add(reader, preprocessor->macros, &macro, sizeof macro);
}

/* 1, 0, or -1 with the name that is lacking. */
static int decide(Reader *reader, const Token *word, Lexer *line, Name *lacking)
{
    if (token_is(word, "else"))
        return 1;
    if (!TOKEN_IN(word, "if", "elif")) {
        Token name;
        source_lex(line, &name);
        *lacking = token_name(&name);
        const int defined = source_is_defined(reader, &name);
        return defined >= 0 && TOKEN_IN(word, "ifndef", "elifndef") ? 1 - defined : defined;
    }
    const Value value =
        source_evaluate_text(reader, (Name){line->at, (uint32_t)(line->end - line->at)}, word->line, true);
    if (value.kind == VALUE_NUMBER)
        return value.number != 0 ? 1 : 0;
    *lacking = (Name){value.fault.text, value.fault.length};
    return -1;
}

static void end_branch(Reader *reader, const Conditional *conditional, uint32_t line)
{
    Preprocessor *preprocessor = reader->preprocessor;
    if (preprocessor->branch == conditional->outer_branch)
        return;
    branch_at(preprocessor, preprocessor->branch)->last = preprocessor->branches->len - 1;
    preprocessor->branch = conditional->outer_branch;
    source_doubt(reader, (Fault){conditional->condition.text, undecided, conditional->condition.length, line});
}

void source_close_conditionals(Reader *reader)
{
    Preprocessor *preprocessor = reader->preprocessor;
    for (; preprocessor->depth > preprocessor->floor; preprocessor->depth--) {
        const Conditional *conditional = &preprocessor->conditionals[preprocessor->depth - 1];
        end_branch(reader, conditional, conditional->line);
    }
}

/* `#ifndef NAME` or `#if !defined(NAME)`. */
static bool asks_if_undefined(const Token *word, Lexer line)
{
    Token sign, name;
    source_lex(&line, &sign);
    source_lex(&line, &name);
    const size_t rest = (size_t)(line.end - line.at);
    return token_is(word, "ifndef") || (token_is(word, "if") && sign.kind == '!' && token_is(&name, "defined") &&
                                        memchr(line.at, '&', rest) == NULL && memchr(line.at, '|', rest) == NULL);
}

static void start_branch(Reader *reader, Conditional *conditional, const Token *word, Lexer *line)
{
    Preprocessor *preprocessor = reader->preprocessor;
    Name lacking = {"", 0};
    int truth = conditional->is_settled ? 0 : decide(reader, word, line, &lacking);
    if (preprocessor->choice != NULL)
        truth = source_choose(preprocessor->choice, conditional, truth, word->line);
    conditional->is_active = truth != 0;
    conditional->is_settled |= truth > 0;
    if (truth < 0 && conditional->condition.text == NULL)
        conditional->condition = lacking;
    if (truth == 0 || conditional->condition.text == NULL)
        return;

    const Branch branch = {conditional->condition, preprocessor->branch, UINT32_MAX, asks_if_undefined(word, *line),
                           false};
    preprocessor->branch = preprocessor->branches->len;
    g_array_append_val(preprocessor->branches, branch);
    source_doubt(reader, (Fault){branch.condition.text, undecided, branch.condition.length, word->line});
}

static void open_conditional(Reader *reader, const Token *word, Lexer *line)
{
    Preprocessor *preprocessor = reader->preprocessor;
    if (preprocessor->depth == MAX_NESTING) {
        source_refuse(reader, word->line, "#if nests deeper than the limit of " G_STRINGIFY(MAX_NESTING));
        return;
    }
    Conditional conditional = {
        .line = word->line, .outer_branch = preprocessor->branch, .is_settled = !is_active(preprocessor)};
    start_branch(reader, &conditional, word, line);
    preprocessor->conditionals[preprocessor->depth++] = conditional;
}

static void obey(Reader *reader, const Token *directive)
{
    Preprocessor *preprocessor = reader->preprocessor;
    Lexer line = {directive->text, directive->text + directive->length, NULL, directive->line, reader->language};
    Token word;
    source_lex(&line, &word);
    const bool goes_on = TOKEN_IN(&word, "else", "elif", "elifdef", "elifndef");
    if (TOKEN_IN(&word, "if", "ifdef", "ifndef")) {
        open_conditional(reader, &word, &line);
    } else if (preprocessor->depth > preprocessor->floor && (goes_on || token_is(&word, "endif"))) {
        Conditional *conditional = &preprocessor->conditionals[preprocessor->depth - 1];
        end_branch(reader, conditional, word.line);
        if (goes_on)
            start_branch(reader, conditional, &word, &line);
        else
            preprocessor->depth--;
    } else if (!is_active(preprocessor)) {
        return;
    } else if (TOKEN_IN(&word, "define", "undef")) {
        define(reader, &line, token_is(&word, "define"));
    } else if (TOKEN_IN(&word, "include", "embed")) {
        const char *file = line.at + strspn(line.at, " \t\"<");
        source_doubt(reader, (Fault){file, "is included here; import that file itself",
                                     (uint32_t)strcspn(file, "\">\r\n"), word.line});
        Token name;
        source_lex(&line, &name);
        if (token_is(&word, "include"))
            source_include(reader, &name);
    } else if (!TOKEN_IN(&word, "pragma", "line", "warning", "error") && word.kind != TOKEN_END) {
        source_doubt(reader, token_fault(&word, "follows a # that does not belong here"));
    }
}

void source_next_unexpanded(Reader *reader, Token *token)
{
    Preprocessor *preprocessor = reader->preprocessor;
    GArray *pending = reader->in.pending;
    if (pending->len > 0) {
        *token = g_array_index(pending, Token, pending->len - 1);
        g_array_remove_index_fast(pending, pending->len - 1);
        return;
    }
    for (;;) {
        source_lex(&reader->in.lexer, token);
        if (reader->in.is_condition || token->kind == TOKEN_END || token->kind == TOKEN_UNCLOSED ||
            reader->error != NULL)
            break;
        if (token->kind == TOKEN_DIRECTIVE)
            obey(reader, token);
        else if (is_active(preprocessor))
            break;
    }
    if (token->kind == TOKEN_END && !reader->in.is_condition && !is_active(preprocessor)) {
        *token = (Token){.text = "#if", .length = 3, .kind = TOKEN_UNCLOSED, .cause = "has no #endif"};
        token->line = preprocessor->conditionals[preprocessor->depth - 1].line;
        source_close_conditionals(reader);
    }
}
