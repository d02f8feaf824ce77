/* What the steps from arrays to tables share. */
#pragma once

#include "import/array.h"
#include "import/tables.h"

enum {
    LUT_COMMANDS = 256,
    LUT_LONGEST_ROW = 64
};

typedef enum {
    LUT_CARRIES_NO_TABLE,
    LUT_CARRIES_LUT,
    LUT_CARRIES_ROW
} LutCarries;

typedef struct LutSearch {
    const char *path; /* a GRefString wherever tables are made, which share it */
    const LutChip *chip;
    const GPtrArray *chips;
    bool from_text;
    bool is_dump;      /* raw bytes, pasted text or a bare list: whatever it holds is meant as a table */
    bool has_preamble; /* unreadable lines ahead of the first array were left out */
    GPtrArray *arrays;
    GPtrArray *entries;    /* of LutEntry */
    GPtrArray *candidates; /* those for other chips too */
    LutFollowed followed;
    GPtrArray *streams;      /* of LutStream */
    GArray *loads;           /* of LutLoad */
    GHashTable *sent_arrays; /* those that hold a load's tables */
    GArray *mentions;        /* of LutMention */

    /* What each command is on some chip. */
    const LutChip *carrier[LUT_COMMANDS]; /* one that takes a table by it */
    bool starts_panel[LUT_COMMANDS], gives_size[LUT_COMMANDS], refreshes[LUT_COMMANDS];
    LutCarries carries[LUT_COMMANDS];
    bool is_row[LUT_COMMANDS]; /* its table is more than an extra one */
} LutSearch;

/* A table, and what sets are gathered by. */
typedef struct {
    LutTable *table;
    char *set_name;   /* NULL unless it is a row, or seems meant as one */
    const void *load; /* the same for rows that the file sends together; else NULL */
} LutEntry;

/* table.c */
LutTable *lut_table_new(const LutSearch *search, const LutArray *array);
void lut_table_remark(LutTable *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Sets the problem, with the table's place in front. */
void lut_table_refuse(LutTable *table, const char *cause);
/* Gives it the problem of an array that cannot be read. */
void lut_table_take_problem(LutTable *table, const LutArray *array);
/* Whether the table is called "NAME" or "SCOPE.NAME". */
bool lut_table_is_called(const char *name, const char *scope, const char *wanted);

/* lengths.c */
/* How many commands carry the chip's LUT, without extra tables. */
uint32_t lut_chip_count_tables(const LutChip *chip);
/* Whether the bytes can be this row: the code sends them or they have a length that drivers send, and what they have
 * beyond its own is zero or is not sent. */
bool lut_row_fits(const LutRegister *reg, GBytes *bytes, uint32_t sent_length);
/* What so many bytes are on the first chip that they fit, after this command or after LUT_NO_COMMAND. */
LutTableKind lut_search_kind(const LutSearch *search, size_t length, int32_t command);
/* Sets the table's kind and chips from its bytes. */
void lut_search_fit(const LutSearch *search, LutTable *table, int32_t command);
/* Whether bytes of a fitting length have what a waveform has, and a picture or a font seldom does. */
bool lut_search_is_plausible(const LutSearch *search, const LutTable *table);

/* recognise.c: for an array that no function sends. Appends a LutEntry if it is a table, or with `is_wanted`. A script
 * goes to the streams instead. */
void lut_search_recognise(LutSearch *search, const LutArray *array, bool is_wanted, GPtrArray *entries);
/* For a file in which that finds nothing: appends the array if it has no more than a table's length. */
void lut_search_recognise_by_length(LutSearch *search, const LutArray *array, GPtrArray *entries);
void lut_entry_free(LutEntry *entry);

/* sets.c: a LutCandidate for each table or set. They borrow the entries' tables. */
GPtrArray *lut_search_gather(const LutSearch *search, const GPtrArray *entries);

/* choose.c */
/* A bit for each layout of the search's chip that a table may be read in. */
uint64_t lut_tables_open_layouts(const LutTables *found);

/* assemble.c */
/* The chips that a set's rows make a whole LUT for. */
uint64_t lut_set_chips(const LutSearch *search, const LutCandidate *set);
/* Writes the rows of a set that fits the layout into a setting. */
void lut_set_lay(const LutSearch *search, const LutChip *layout, const LutCandidate *set, uint8_t *setting);
/* The LUT in a layout of the search's chip. `set` may be NULL if there are assignments. */
LutTable *lut_set_assemble(const LutTables *found, LutChip *chip, const LutCandidate *set, const char *assign,
                           GError **error);

/* assign.c: fills `rows`, by index in the chip's registers. A name is looked for in `set` first, if there is one. */
bool lut_set_read_assignments(const LutTables *found, const LutChip *chip, const LutCandidate *set, const char *assign,
                              const LutTable **rows, GError **error);
/* "20=lut_vcom,21=lut_ww,..." for the rows that are settled, and a guess at the others. */
char *lut_set_offer_assignments(const LutChip *chip, const LutCandidate *set, const LutTable *const *settled);
