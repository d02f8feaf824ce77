/* Follows a driver's functions to learn what they send. Nothing is run: what cannot be worked out is unknown, and a
 * branch that cannot be decided is followed once each way.
 *
 * The source reader records its tokens on a tape. Python and Go get the braces and semicolons of C there, so that one
 * model of statements serves every language. */
#pragma once

#include "import/source/reader.h"

enum {
    MAX_CALL_DEPTH = 12,
    MAX_FOLLOW_NESTING = 100, /* of statements and operands, through all calls */
    MAX_PATHS = 40,           /* through one function */
    MAX_STEPS_OF_PATH = 200000,
    MAX_STEPS = 3000000,
    MAX_TURNS = 300, /* of a loop; also the items of a list, and the data of a command that is kept */
    MAX_COMMANDS = 400,
    MAX_VARIABLES = 512,
    MAX_DECISIONS = 64,
};

typedef enum {
    THING_UNKNOWN,
    THING_NULL,
    THING_NUMBER,
    THING_TEXT,
    THING_BYTES, /* a stretch of one of the file's arrays */
    THING_LIST,
    THING_RANGE,
} ThingKind;

typedef struct Thing Thing;
struct Thing {
    ThingKind kind;
    bool is_each;     /* bytes that stand for one of their own, in a loop that cannot be counted */
    uint32_t length;  /* of bytes, a list or a range */
    int64_t number;   /* or the start of a range */
    LutOrigin origin; /* of a number, or of the first of the bytes */
    Thing *items;
    Name text; /* of a text; of anything else, the last name that it went by */
    Name key;  /* under which it stands in a list or among arguments */
};

/* A function, or a value that is given to a name outside any function or to a member. */
typedef struct Definition Definition;
struct Definition {
    Name name, owner;
    uint32_t at;   /* a function's parameters, or the value */
    uint32_t body; /* 0 for a value */
    uint32_t line;
    bool is_variable;
    bool sends_only_data;
    Definition *next; /* of the same name */
};

typedef struct {
    Name name;
    Thing value;
} Variable;

typedef struct {
    guint key;
    uint32_t arm;
} Decision;

typedef struct {
    Decision decisions[MAX_DECISIONS];
    uint32_t count;
} Path;

typedef enum {
    FLOW_ON,
    FLOW_BREAK,
    FLOW_CONTINUE,
    FLOW_RETURN
} Flow;

/* What has been sent on the path in hand. */
typedef struct {
    LutArray *stream;
    bool is_open; /* a command is taking data */
    uint8_t command;
    uint32_t line, length, known;
    uint8_t data[MAX_TURNS];
    LutOrigin origins[MAX_TURNS];
    bool is_command_next; /* the D/C pin has been pulled low */
    uint32_t commands, calls;
    uint32_t progress; /* grows with each byte that is taken from one of the file's arrays */
} Wire;

typedef struct {
    Reader *reader;
    Name text;     /* empty if the tokens are not read from the file as it is written */
    Token *tokens; /* ended by TOKEN_END */
    uint32_t *partners;
    uint32_t count;
    GHashTable *functions, *values, *fields; /* of Definition; a field's `at` is its place in its structure */
    GPtrArray *all_functions;

    uint32_t at;
    Flow flow;
    Thing result; /* of the last expression, or of a return */
    Name owner;
    uint32_t depth, nesting, muted;
    uint32_t steps, path_steps;
    bool is_cut_short;
    Variable locals[MAX_VARIABLES], members[MAX_VARIABLES];
    uint32_t local_count, frame, member_count;
    GPtrArray *arena;

    Path path;
    GArray *paths;     /* that are still to be followed */
    GHashTable *tried; /* decisions that some path has taken */
    uint32_t doubts;
    Wire wire;
} Follower;

static inline const Token *follow_token(const Follower *follower)
{
    return &follower->tokens[MIN(follower->at, follower->count)];
}

static inline bool follow_same(Name one, Name other)
{
    return one.length == other.length && (one.length == 0 || memcmp(one.text, other.text, one.length) == 0);
}

static inline bool thing_is_sequence(const Thing *thing)
{
    return thing->kind == THING_BYTES || thing->kind == THING_LIST;
}

/* tape.c */
void follow_index(Follower *follower);
/* The position after the token, or after its brackets. */
uint32_t follow_pass(const Follower *follower, uint32_t at);
/* The first token of this kind outside brackets, from `at` on; `end` if there is none. */
uint32_t follow_find(const Follower *follower, uint32_t at, uint32_t end, uint16_t kind);

/* follow.c */
/* Counts a step and one level of nesting, which the caller must take back. False past a limit. */
bool follow_descend(Follower *follower);
bool follow_accept(Follower *follower, uint16_t kind);
/* One of so many arms. Tokens that read the same give the same answer on one path. */
uint32_t follow_decide(Follower *follower, uint32_t from, uint32_t to, uint32_t arms, uint32_t usual);
/* A list of unknown items, which lives as long as the path. */
Thing follow_list(Follower *follower, uint32_t length);

/* names.c */
Thing follow_look_up(Follower *follower, const Token *name, bool is_member);
/* NULL unless it has been set on this path. */
Thing *follow_variable(Follower *follower, Name name, bool is_member);
void follow_set(Follower *follower, Name name, Thing value, bool is_local);

/* The one number that the constants with this ending have; else 0. */
uint32_t follow_find_measure(const Reader *reader, const char *ending);

/* expression.c and operand.c: each starts at the token in hand. */
Thing follow_expression(Follower *follower);
Thing follow_operand(Follower *follower);
Thing follow_operate(Follower *follower, uint16_t sign, Thing left, Thing right);
/* 1, 0, or -1 if it is not known. */
int32_t follow_truth(const Thing *thing);
Thing follow_number(const Follower *follower, int64_t number);
Thing follow_item(const Thing *sequence, int64_t index);
Thing follow_slice(Thing sequence, int64_t from, int64_t to);
/* The items between the bracket in hand and its partner. */
Thing follow_items(Follower *follower);
/* Whether what is in hand has been read as an array already. It then passes the whole expression. */
bool follow_array(Follower *follower, const Token *name, Thing *thing);

/* statement.c and loop.c */
void follow_statement(Follower *follower);
void follow_simple(Follower *follower, uint32_t end);
void follow_loop(Follower *follower);
Thing follow_match(Follower *follower);
uint32_t follow_end_of(Follower *follower, uint32_t at);
/* Where the body of the `if`, `for` or the like at `at` begins. */
uint32_t follow_body_of(const Follower *follower, uint32_t at);

/* call.c: the parentheses are in hand. `chain` is where the expression before them starts. */
Thing follow_call(Follower *follower, uint32_t chain, const Thing *receiver);
Thing follow_function(Follower *follower, const Definition *function, const Thing *arguments);

/* send.c */
typedef enum {
    SAYS_NOTHING,
    SAYS_WRITE,
    SAYS_DATA,
    SAYS_COMMAND
} Says;
Says follow_read_name(const Token *name);
/* Whether the tokens name a pin. Its level is noted if that is D/C. */
bool follow_pin(Follower *follower, uint32_t from, uint32_t to, const Thing *level);
/* False if the arguments hold no command. */
bool follow_send_command(Follower *follower, const Thing *arguments, uint32_t line);
void follow_send(Follower *follower, Says says, const Thing *arguments, uint32_t line);
/* Notes that a whole array is handed to something, which may play it as a script. */
void follow_hand_over(Follower *follower, const Thing *thing, bool as_command, uint32_t line);
void follow_end_command(Follower *follower);
