/* Finds the waveform tables in a file, and gives the one that the user chooses. */
#pragma once

#include "base/remedy.h"
#include "chip/chip.h"
#include "import/array.h"

/* The bytes of a dump, raw or in any form of pasted text. A file is read as text if it is text, unless `raw` is set or
 * its name ends in ".bin". "-" is standard input. */
GBytes *lut_import_read_bytes(const char *path, bool raw, GError **error);

typedef enum {
    LUT_TABLE_MISFIT,
    LUT_TABLE_LUT,
    LUT_TABLE_SETTING,
    LUT_TABLE_IMAGE,
    LUT_TABLE_ROW /* one of a set, on a chip that takes each row by a command of its own */
} LutTableKind;

/* What so many bytes are on a chip, at its own lengths or at those that drivers send; never a row. */
LutTableKind lut_table_kind(const LutChip *chip, size_t length);
/* "a LUT", "a setting", "an OTP image", "a row". */
extern const char *const lut_table_kind_names[];
/* The built-in chips that so many bytes fit: "a LUT of ssd1607 or il3829". NULL if there is none. */
char *lut_table_describe_fits(size_t length);

enum {
    LUT_NO_COMMAND = -1,
    LUT_MOST_LAYOUTS = 64
};

/* What the evidence says of a table's chip. Layouts go by their index in LutTables.chips. */
typedef struct {
    LutChip *layout; /* the likeliest, if it is clear how the table is laid out; else NULL */
    uint64_t rivals; /* other chips that fit nearly as well, and so make that a guess */
    uint32_t count;
    uint8_t order[LUT_MOST_LAYOUTS]; /* all that it fits, likeliest first */
    int16_t scores[LUT_MOST_LAYOUTS];
} LutVerdict;

/* What a table that has been chosen is read as, and why. */
typedef struct {
    LutChip *layout;
    char *reason;           /* for a chip that the user has not named; else NULL */
    GPtrArray *rivals;      /* of LutChip; not empty if the chip is a guess */
    const LutChip *other;   /* the layout that the evidence speaks for, if that is not like the chosen one */
    uint32_t width, height; /* of the panel; each is 0 if the file does not say */
    uint32_t mode;          /* likewise */
    bool is_overridden;     /* the file has the chip run its OTP's table instead */
} LutReadingOf;

typedef struct LutCandidate LutCandidate;

typedef struct {
    char *path;
    char *name, *scope; /* NULL if the file gives it none */
    uint32_t line;      /* 0 in a file that is not text */
    bool from_text;
    GBytes *bytes;    /* without command or script bytes; NULL if it cannot be read */
    GBytes *behind;   /* for a set: what lies behind the setting, with its extra tables; else NULL */
    char *problem;    /* why it cannot be imported, as "FILE:LINE: cause"; else NULL */
    LutRemedy remedy; /* for the problem */
    LutTableKind kind;
    uint64_t chips;   /* those that it fits: a bit for each of LutTables.chips */
    LutReadingOf *as; /* once it is chosen */
    const LutCandidate *candidate;
    GPtrArray *remarks; /* strings for the user; may be NULL */
    /* Of LutSent: what else the file sends with it; may be NULL. The data is NULL where the file has several values. */
    GArray *registers;
    /* Where its bytes are written: a LutOrigin for each, or else one after another from `start`. Both point into the
     * LutTables. */
    GBytes *origins;
    LutOrigin start;
    uint32_t sent_length; /* how much of it the file's code sends; 0 if that is not known */

    /* For a row. */
    int32_t command; /* the one that it is for, or LUT_NO_COMMAND if that is unclear */
    int32_t guess;   /* then what to offer the user, if anything */
} LutTable;

void lut_table_free(LutTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTable, lut_table_free)
/* "FILE:LINE: NAME", with the parts that it has. */
char *lut_table_describe_place(const LutTable *table);
LutOrigin lut_table_origin(const LutTable *table, size_t index);
/* "30 bytes do not fit the SSD1680, where a LUT is ...". Without a chip, it gives the nearest lengths. */
char *lut_table_describe_misfit(const LutTable *table, const LutChip *chip);

/* What would become one waveform: a table, or a set of rows. It may have a problem. */
struct LutCandidate {
    char *name;        /* for a set, what the names of its rows have in common; may be NULL */
    GPtrArray *tables; /* at least one */
    bool is_set;
    uint64_t chips; /* for a set, those that it fits as its rows stand; 0 if it needs assignments */
};

/* The first of its tables that has a problem, or NULL. */
const LutTable *lut_candidate_find_faulty(const LutCandidate *candidate);

/* All lists are in the order of the file, and belong to this object. */
typedef struct {
    char *path;
    LutChip *chip; /* may be NULL */
    /* A chip under its plain name takes a table in the layout that this tells. The caller may set one instead. */
    LutChip *layout;
    GPtrArray *chips;      /* `chip`, its other layouts, then those of the other built-in chips */
    GPtrArray *tables;     /* of LutTable: those that fit `chip`, or any chip if that is NULL */
    GPtrArray *problems;   /* of LutTable: what seems meant as a table, but is unreadable or of a wrong length */
    GPtrArray *candidates; /* of LutCandidate: both kinds, with rows gathered into sets */
    uint32_t left_out;     /* candidates that are not listed since they are for other chips */
    bool is_cut_short;     /* a limit on following functions may be why a table is not seen to be sent */
    struct LutSearch *search;
} LutTables;

/* `raw` is as for lut_import_read_bytes(). Finding no table is no error. */
LutTables *lut_tables_read(const char *path, LutChip *chip, bool raw, GError **error);
/* The same for data in memory, such as the clipboard's. `label` stands for the path. */
LutTables *lut_tables_find(GBytes *data, const char *label, LutChip *chip, bool raw, GError **error);
void lut_tables_free(LutTables *found);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTables, lut_tables_free)

/* Weighs the evidence. `reason`, unless it is NULL, gets what speaks for the likeliest chip. */
LutVerdict lut_tables_judge(const LutTables *found, const LutCandidate *candidate, GString *reason);
/* The likeliest among a mask of layouts; NULL if the table fits none of them. */
LutChip *lut_verdict_choose(const LutTables *found, const LutVerdict *verdict, uint64_t layouts);
/* Whether the table is clearly laid out in another way than this. `layout` may be NULL. */
bool lut_verdict_is_against(const LutVerdict *verdict, const LutChip *layout);
/* "it looks like a table for another controller, ..." if so, and else NULL. */
char *lut_verdict_describe_other(const LutVerdict *verdict, const LutChip *layout);

/* The ids for a mask of chips: "ssd1607 or il3829". */
char *lut_tables_describe_chips(const LutTables *found, uint64_t chips);
/* "lut_full (line 12): 30 bytes, a LUT of ssd1607 or il3829" */
char *lut_tables_describe_candidate(const LutTables *found, const LutCandidate *candidate);
/* For a file without candidates: "FILE: no table found", and what is wrong with the array that comes nearest. */
LutNote *lut_tables_explain_absence(const LutTables *found);

/* Zero or NULL leaves a part open. */
typedef struct {
    const char *name; /* "NAME" or "SCOPE.NAME", of a table, a set or one of its rows */
    uint32_t line;
    const char *assign; /* "20=lut_vcom,ww=57": a command or a row's key, then a table's name or line */
} LutTableChoice;

/* A new table: the only candidate that the choice leaves, with a set made
 * into one LUT. A name or line also reaches an array that was passed over. A name that finds nothing in a dump is left
 * for the waveform, and the table then has none. Without a chip it is read as the likeliest; if no layout is clear,
 * this fails and says which chips fit. */
LutTable *lut_tables_choose(const LutTables *found, const LutTableChoice *choice, GError **error);
/* The same for one of `found->candidates`. `assign` may be NULL. */
LutTable *lut_tables_take(const LutTables *found, const LutCandidate *candidate, const char *assign, GError **error);
/* The same in a layout that the caller has chosen. */
LutTable *lut_tables_take_as(const LutTables *found, const LutCandidate *candidate, LutChip *layout, const char *assign,
                             GError **error);
/* New tables for those of the candidates that are for one chip: the search's, or else the likeliest for them all. The
 * one that a panel starts with comes first, and each that is left out gets a note. Fails if they are for several. */
GPtrArray *lut_tables_take_several(const LutTables *found, const GPtrArray *candidates, GPtrArray *notes,
                                   GError **error);
/* Every candidate of the file, those for other chips too. */
const GPtrArray *lut_tables_list_all(const LutTables *found);
