/* What the parts of the source reader share.
 *
 * Tokens stream from the lexer through the preprocessor to a scanner of statements. That looks for declarations and
 * calls, and hands their expressions to one evaluator. Whatever the evaluator does not understand spoils the value that
 * it is part of, so an array is read whole or has a problem. */
#pragma once

#include "import/array.h"
#include "import/source/token.h"

/* Macros, so that messages can quote them. */
#define MAX_NESTING 200             /* of brackets, operators, blocks and #if */
#define MAX_MACRO_DEPTH 64          /* macros that expand to macros */
#define MAX_PARAMETERS 32           /* of a macro */
#define MAX_MACRO_TOKENS 250000     /* from one use of a macro */
#define MAX_EXPANDED_TOKENS 8000000 /* from all macros in a file */
#define MAX_ARRAY_SIZE 16777216     /* elements of one array */
#define MAX_MADE_BYTES 33554432     /* that a file's arrays gain by filling, repeating and copying */
#define MAX_TAPE 300000             /* tokens outside long lists that functions are followed through */
#define MAX_SHORT_ARRAYS 50000      /* too short for a table, and kept as possible parts of one */

/* Why something has no value: a piece of the text, to be quoted, and the words that follow it. */
typedef struct {
    const char *text, *cause;
    uint32_t length, line;
} Fault;

/* The start of every entry in a table made by source_table_new(). */
typedef struct {
    const char *text;
    uint32_t length;
} Name;

/* --- Values --- */

typedef enum {
    VALUE_UNKNOWN,
    VALUE_NUMBER,
    VALUE_LIST,
    VALUE_TEXT,
    VALUE_GROUP, /* a structure, dictionary or list of lists, whose arrays have been given out already */
} ValueKind;

/* How an expression uses the name in it. */
typedef enum {
    USE_NONE,
    USE_WHOLE,   /* lut */
    USE_PART,    /* an element or a slice */
    USE_CHANGED, /* lut.append(...) */
} Use;

typedef struct {
    ValueKind kind;
    Use use;
    int64_t number;
    Fault fault; /* of an unknown value */
    uint32_t line;

    Name name;       /* see `use` */
    LutArray *array; /* what the name stands for; a list without `bytes` is a mere reference to it */

    const char *start; /* of a list or string in the text */
    GByteArray *bytes; /* with a problem, only an outline */
    LutArray *script;  /* holds the commands of a list of u8g2's macros */
    char *problem;
    size_t elements;
    bool is_wide, has_codes, is_cut_off;
} Value;

typedef struct {
    int64_t count; /* negative if the brackets are empty or `fault` is set */
    Fault fault;
} Size;

enum {
    MAX_RANK = 4
};
/* What a declaration says of an array. */
typedef struct {
    Size sizes[MAX_RANK];
    uint32_t rank;
    bool is_wide;
    bool is_bytes;   /* surely, and not structures or pointers */
    bool is_wrapped; /* std::array, which may have two pairs of braces */
} Shape;

/* Where a value is going: a variable, or a member or element of `outer`. */
typedef struct Place Place;
struct Place {
    const Place *outer;
    Name name;
    bool is_element;
    size_t index;
    uint32_t line;
    Shape shape;
};

/* --- The reader --- */

typedef struct {
    Lexer lexer;
    Token previous, token, next;
    GArray *pending; /* of Token, the next one last: what macros have made and is not yet read */
    GArray *origins; /* of the expansions that the pending tokens come from */
    size_t expanded; /* tokens made by the present use of a macro */
    bool is_condition, is_recorded;
} Stream;

typedef enum {
    SCOPE_BLOCK, /* in Python, code that may not run, or run often */
    SCOPE_FUNCTION,
    SCOPE_TYPE, /* class, namespace, module or node */
} ScopeKind;

typedef struct {
    ScopeKind kind;
    Name name;
    uint32_t column;
    guint first_binding;
    bool is_in_function;
} Scope;

typedef struct {
    Name name;
    Name owner; /* the class or namespace that holds it */
    int64_t number;
    LutArray *array;
    const char *cause; /* why it has no value, if so */
    uint32_t branch;
    uint16_t depth;
    bool is_ambiguous; /* unless qualified by its owner */
} Symbol;

/* The tokens, kept for following the functions. */
typedef struct {
    GArray *tokens;     /* NULL if nothing is recorded */
    GHashTable *arrays; /* by the address in the text of their name, and of their first bracket or string */
    bool is_paused;     /* in the middle of a long list of numbers */
    bool is_full;
    uint32_t brackets;
    /* Python's indentation. */
    uint16_t column, columns[MAX_NESTING];
    uint32_t depth;
    bool is_compound;
} Tape;

typedef struct Preprocessor Preprocessor;

typedef struct {
    const char *label;
    uint32_t header_depth; /* 0 for the file itself */
    Language language;
    Dialect dialect;
    GPtrArray *arrays;
    GError *error; /* once set, the stream gives only its end */

    Stream in;
    Preprocessor *preprocessor; /* NULL where the language has none */

    GPtrArray *blocks; /* that hold the entries of all tables */
    size_t block_room;
    GHashTable *symbols;
    GHashTable *sizes; /* of members and types that were declared as arrays */
    GArray *bindings;  /* what to undo as scopes close */
    Scope scopes[MAX_NESTING + 1];
    uint32_t depth;
    Name parameters[MAX_PARAMETERS];
    uint32_t parameter_count;
    bool has_problems;

    const Place *place;
    uint32_t nesting, brackets;
    bool is_in_header; /* between `if` or `for` and its block */
    bool has_reported_end;
    int64_t iota; /* negative outside Go's constants */
    size_t made_bytes;
    uint32_t short_arrays;
    LutArray *surplus; /* stands for every short array past the limit */
    Tape tape;
} Reader;

static inline bool source_is_kin(const Reader *reader)
{
    return reader->dialect != DIALECT_NONE && reader->language == LANGUAGE_C;
}

static inline Name token_name(const Token *token)
{
    return (Name){token->text, token->length};
}

static inline Fault token_fault(const Token *token, const char *cause)
{
    return (Fault){token->text, cause, token->length, token->line};
}

/* source.c */
/* Reads a whole text into a new reader->arrays. */
void source_scan(Reader *reader, const char *text, size_t length);

/* stream.c */
void source_open(Reader *reader, const char *text, size_t length, uint32_t line, bool is_condition);
void source_close(Reader *reader);
void source_advance(Reader *reader);
bool source_accept(Reader *reader, uint16_t kind);
/* Passes the bracket in hand and all up to its partner. */
void source_skip_brackets(Reader *reader);
/* Whether a line end, where statements need no semicolon, has ended the expression before the token in hand. */
bool source_at_line_end(const Reader *reader);
/* Evaluates a piece of text apart from the stream. */
Value source_evaluate_text(Reader *reader, Name text, uint32_t line, bool is_condition);
/* Gives up on the file. */
void source_refuse(Reader *reader, uint32_t line, const char *cause);
/* False, having refused the file, if that is too deep. Otherwise the caller must decrement reader->nesting. */
bool source_descend(Reader *reader);

/* preprocess.c and macro.c */
Preprocessor *source_preprocessor_new(void);
void source_preprocessor_free(Preprocessor *preprocessor);
/* The next token, with directives obeyed and macros expanded. */
void source_preprocess(Reader *reader, Token *token);
/* Spoils the value if the tokens read since `since` depend on anything outside the file. */
void source_check_doubts(Reader *reader, const Token *since, Value *value);
/* Whether what was defined in one branch is sure to hold in another. */
bool source_branch_holds(const Reader *reader, uint32_t defined_in, uint32_t used_in);

/* defined.c and branches.c */
/* Adds the lists that are defined as macros and never used, once the whole text has been read. */
void source_read_list_macros(Reader *reader);
/* If the list just read since `sign` holds one undecided #if, adds an array for each branch and returns true. */
bool source_emit_branches(Reader *reader, const Token *sign, const Place *place, const Value *value);

/* beside.c: the members of one record, or the arguments of one call. */
typedef struct {
    LutArray *array;
    int64_t numbers[2];
    size_t array_count, number_count;
} Beside;
void source_beside_add(Beside *beside, const Value *value, bool is_named);
/* Gives the only array the command that stands beside it, if there is one. */
void source_beside_end(const Beside *beside);

/* kin.c */
/* Passes what may stand before a list or a constructor. True if that was `new TYPE[]`, whose value it then gives. */
bool source_read_new(Reader *reader, Value *value);
Value source_read_kin_call(Reader *reader, const Token *name);
/* Passes the `: TYPE` after a name. */
void source_pass_annotation(Reader *reader);

/* value.c */
Value source_number(int64_t number, uint32_t line);
Value source_unknown(const Token *token, const char *cause);
Value source_list(uint32_t line);
void source_clear(Value *value);
bool source_has_bytes(const Value *value);
/* Gives a list a problem unless it has one. */
void source_complain(Reader *reader, Value *list, uint32_t line, const char *format, ...) G_GNUC_PRINTF(4, 5);
/* Gives a list a problem, and makes a number unknown. */
void source_spoil(Reader *reader, Value *value, Fault fault);
/* Makes a reference into a list of its own. */
void source_own(Reader *reader, Value *list);
void source_append(Reader *reader, Value *list, const Value *element);
/* Clears `tail`. */
void source_join(Reader *reader, Value *list, Value *tail);
void source_repeat(Reader *reader, Value *list, int64_t times);
/* Fills with zeros up to `count` elements. */
void source_fill(Reader *reader, Value *list, int64_t count);
/* Holds a list to its declared size. */
void source_fit(Reader *reader, Value *list, const Size *size);

/* result.c */
/* Adds the value to the results if it is a new array, and leaves it a reference to that. */
void source_emit(Reader *reader, const Place *place, Value *value);
/* Moves the contents of a list into an array. */
void source_store(Value *list, LutArray *array);
/* Reports a comment or string that takes the rest of the file, unless an array already has. */
void source_report_unclosed(Reader *reader);

/* symbols.c */
GHashTable *source_table_new(void);
/* Adds a copy of the entry, which lives as long as the reader, and returns it. */
void *source_table_add(Reader *reader, GHashTable *table, const void *entry, size_t size);
void source_enter(Reader *reader, ScopeKind kind, Name name);
void source_leave(Reader *reader);
void source_bind(Reader *reader, const Token *name, const Value *value, bool is_member);
/* Has the name stand for nothing known, for the reason given. */
void source_unbind(Reader *reader, const Token *name, const char *cause);
Symbol *source_symbol(const Reader *reader, Name name);
/* `owner` is the name before a "." or "::", or NULL. */
Value source_look_up(Reader *reader, const Token *name, const Token *owner);
void source_note_size(Reader *reader, const Token *name, const Shape *shape);
/* Adds the size that was noted for the name, if any. */
void source_recall_size(const Reader *reader, Name name, Shape *shape);

/* known.c */
bool source_known_constant(const Token *name, int64_t *number);
typedef struct {
    bool has_command;
    uint32_t bytes; /* with the command */
} ScriptMacro;
bool source_script_macro(const Token *name, ScriptMacro *macro);
/* The bits of an integer type, negative if it is signed; 0 if the name is not known as one. */
int32_t source_type_bits(const Token *name);
bool source_is_wide_type(const Token *name);

/* expression.c, operand.c, types.c, list.c, script.c and call.c: each starts at the token in hand. */
Value source_evaluate(Reader *reader);
Value source_evaluate_at(Reader *reader, const Place *place);
Value source_unary(Reader *reader);
Value source_operand(Reader *reader);
bool source_starts_operand(const Reader *reader);
bool source_at_separator(const Reader *reader);
/* Spoils the value with whatever stands before the next separator, and passes that. */
void source_finish(Reader *reader, Value *value);
/* Passes the closing bracket, or spoils the value for the lack of it. */
void source_close_bracket(Reader *reader, const Token *opener, Value *value);
void source_cast(Reader *reader, Value *value, const Token *type, int32_t bits);
void source_read_size(Reader *reader, Shape *shape);
/* Reads the <...> of std::array and its kin, and returns the bits of the type in it. */
int32_t source_read_template(Reader *reader, Shape *shape);
Value source_read_cast(Reader *reader);
Value source_read_go_type(Reader *reader, Shape *shape);
void source_read_rust_type(Reader *reader, Shape *shape);
Value source_read_list(Reader *reader);
/* A list whose type is written before its brace. */
Value source_read_typed_list(Reader *reader, const Shape *shape);
/* The rest of a list, up to the closing bracket. `opener` and `first`, which is consumed, may be NULL. */
Value source_read_elements(Reader *reader, const Token *opener, Value *first);
/* Reads one of u8g2's macros, if that is what is in hand. */
bool source_read_script_macro(Reader *reader, Value *list);
void source_end_script(Value *list);
Value source_read_call(Reader *reader, const Token *name);

/* import/follow */
void source_record(Reader *reader, const Token *token);
void source_follow(Reader *reader, Name text, LutFollowed *followed);

/* The scanners of statements. */
void source_scan_braces(Reader *reader);
void source_scan_python(Reader *reader);
void source_scan_devicetree(Reader *reader);
/* constants.c */
void source_read_enum(Reader *reader);
void source_read_go_constants(Reader *reader);
