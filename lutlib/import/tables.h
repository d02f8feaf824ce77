/* Finds the waveform tables in a file, and gives the one that the user chooses. */
#pragma once

#include "base/remedy.h"
#include "chip/chip.h"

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
    LUT_NO_COMMAND = -1
};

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
    uint64_t chips;     /* those that it fits: a bit for each of LutTables.chips */
    LutChip *layout;    /* once it is chosen: the layout of the chip that it is read in */
    GPtrArray *remarks; /* strings for the user; may be NULL */
    /* Of LutSent: what else the file sends with it; may be NULL. The data is NULL where the file has several values. */
    GArray *registers;

    /* For a row. */
    int32_t command;      /* the one that it is for, or LUT_NO_COMMAND if that is unclear */
    int32_t guess;        /* then what to offer the user, if anything */
    uint32_t sent_length; /* how much of it the file's code sends; 0 if that is not known */
} LutTable;

void lut_table_free(LutTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTable, lut_table_free)
/* "FILE:LINE: NAME", with the parts that it has. */
char *lut_table_describe_place(const LutTable *table);
/* "it looks like a table for the IL3895: ...", or NULL if nothing speaks against the chip, which may be NULL. Not to be
 * freed. */
const char *lut_table_lookalike(const LutTable *table, const LutChip *chip);
/* "30 bytes do not fit the SSD1680, where a LUT is ...". Without a chip, it gives the nearest lengths. */
char *lut_table_describe_misfit(const LutTable *table, const LutChip *chip);

/* What would become one waveform: a table, or a set of rows. It may have a problem. */
typedef struct {
    char *name;        /* for a set, what the names of its rows have in common; may be NULL */
    GPtrArray *tables; /* at least one */
    bool is_set;
    uint64_t chips; /* for a set, those that it fits as its rows stand; 0 if it needs assignments */
} LutCandidate;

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
    struct LutSearch *search;
} LutTables;

/* `raw` is as for lut_import_read_bytes(). Finding no table is no error. */
LutTables *lut_tables_read(const char *path, LutChip *chip, bool raw, GError **error);
/* The same for data in memory, such as the clipboard's. `label` stands for the path. */
LutTables *lut_tables_find(GBytes *data, const char *label, LutChip *chip, bool raw, GError **error);
void lut_tables_free(LutTables *found);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTables, lut_tables_free)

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

/* A new table that fits the chip which the search was for: the only candidate that the choice leaves, with a set made
 * into one LUT. A name or line also reaches an array that was passed over. A name that finds nothing in a dump is left
 * for the waveform, and the table then has none. Without a chip this fails, and says which chips fit. */
LutTable *lut_tables_choose(const LutTables *found, const LutTableChoice *choice, GError **error);
/* The same for one of `found->candidates`. `assign` may be NULL. */
LutTable *lut_tables_take(const LutTables *found, const LutCandidate *candidate, const char *assign, GError **error);
