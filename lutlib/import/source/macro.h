/* What directives (preprocess.c) and the expansion of macros (macro.c) share. */
#pragma once

#include "import/source/reader.h"

typedef struct {
    Name name; /* the text goes on with any parameters, and the body */
    uint32_t length;
    uint32_t branch;
    uint32_t list; /* 1 + its index among the ListMacros, or 0 */
    bool is_defined;
} Macro;

/* A macro that may be a whole table. */
typedef struct {
    Name name, body;
    uint32_t line, branch;
    bool is_used;
} ListMacro;

typedef struct {
    const Macro *macro;
    uint32_t outer, depth;
} Origin;

/* A stretch of text under a condition that the file does not decide. Branches are numbered from 1 as they open. */
typedef struct {
    Name condition;
    uint32_t outer;
    uint32_t last;   /* the last branch inside it; UINT32_MAX while it is open */
    bool is_default; /* #ifndef NAME */
    bool is_trusted; /* ... that defines NAME: an include guard or a default value */
} Branch;

typedef struct {
    Name condition; /* the first name that left a branch undecided */
    uint32_t line, outer_branch;
    bool is_active, is_settled;
} Conditional;

/* Which of the undecided conditions of one #if and its #elifs is taken to hold. */
typedef struct {
    uint32_t wanted, met;
    uint32_t chain, line; /* the lines of the #if and of the branch taken; 0 if there is none */
    bool is_tangled;      /* the text depends on more than that */
} Choice;

typedef struct Headers Headers;

struct Preprocessor {
    GHashTable *macros;
    GArray *branches;
    GArray *doubts; /* of Fault: places where the tokens depend on something outside the file */
    Conditional conditionals[MAX_NESTING];
    uint32_t depth, branch;
    uint32_t floor; /* how many conditionals belong to the files that include the one in hand */
    size_t expanded;
    GArray *lists;           /* of ListMacro */
    Choice *choice;          /* NULL unless an array is being read again */
    size_t reread;           /* bytes */
    uint32_t redefined_line; /* where the file last changed a macro */
    Headers *headers;        /* NULL before the first #include */
};

/* The next token of the active text, with directives obeyed but macros not expanded. */
void source_next_unexpanded(Reader *reader, Token *token);
/* 1 or 0 if the file settles whether the name is defined, else -1. */
int source_is_defined(const Reader *reader, const Token *name);
void source_doubt(Reader *reader, Fault fault);
/* Ends the conditionals that the header in hand has left open. */
void source_close_conditionals(Reader *reader);

/* header.c */
/* Learns the macros, constants and sizes of the header that the token names, if it lies beside the file. */
void source_include(Reader *reader, const Token *file);
void source_headers_free(Headers *headers);

/* defined.c: gives the macro's `list`. */
uint32_t source_note_list_macro(Reader *reader, const Token *name, const Lexer *body);
/* branches.c: makes the truth of a condition 1 or 0. */
int source_choose(Choice *choice, const Conditional *conditional, int truth, uint32_t line);
