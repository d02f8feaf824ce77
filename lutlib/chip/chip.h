/* A chip description in memory: where each field of a waveform lies and what its codes mean. It never changes once
 * read.
 *
 * A bit position is byte * 8 + bit, and a field's lowest bit comes first. */
#pragma once

#include "crc/crc.h"

enum {
    LUT_LEVELS = 4,
    LUT_CELLS = LUT_CELL_GATES_ON + 1,
    LUT_MAX_ROWS = 8,
    LUT_MAX_GROUPS = 32,
    LUT_MAX_PHASES = 8,
    LUT_MAX_FIELDS = 32,
    LUT_MAX_REGISTERS = 16,
    LUT_MAX_ITEMS = 8,
    LUT_MAX_LIMITS = 4,
    LUT_MAX_SLOTS = 64,
    LUT_MAX_SETTING = 512,
    LUT_PANEL_BYTES = 32,
};

typedef enum {
    LUT_EVIDENCE_DATASHEET,
    LUT_EVIDENCE_FIELD,
    LUT_EVIDENCE_INFERRED,
    LUT_EVIDENCE_UNKNOWN
} LutEvidence;
extern const char *const lut_evidence_names[];

/* One documented code. */
typedef struct {
    uint32_t code;
    double value;
    const char *name; /* for codes that are options rather than amounts; else NULL */
    bool is_measured; /* on real chips, whatever the evidence for the rest of its scale */
} LutChoice;

typedef struct {
    const char *unit; /* "V", "Hz", "us", "lines"; "" for options */
    LutEvidence evidence;
    LutChoice *choices; /* by rising code */
    uint32_t count;
} LutScale;

/* The documented choice for a code, or NULL. */
const LutChoice *lut_scale_find_code(const LutScale *scale, uint32_t code);
/* The choice with this value, or NULL. Of several codes with one value, the highest. */
const LutChoice *lut_scale_find_value(const LutScale *scale, double value);
const LutChoice *lut_scale_find_name(const LutScale *scale, const char *name);
const LutChoice *lut_scale_nearest(const LutScale *scale, double value);
/* Like lut_scale_find_value(), with an error that gives the nearest values. `what` names the field in it. */
const LutChoice *lut_scale_require(const LutScale *scale, const char *what, double value, GError **error);
/* "15 V", "normal" or "0x36 (undocumented)". */
char *lut_scale_describe(const LutScale *scale, uint32_t code);

typedef enum {
    LUT_SCOPE_SETTING, /* in each waveform's bytes */
    LUT_SCOPE_PANEL,   /* a register outside the setting, kept once in the project */
} LutScope;

/* A rail or another value outside the table, at most 8 bits wide. The keys "vcom" and "vgh" mean the same on all chips.
 */
typedef struct {
    const char *key, *label;
    uint32_t index; /* in LutChip.fields */
    LutScope scope;
    uint32_t bit, width;
    LutScale scale;
    uint32_t initial;        /* the code that a new project, or an import without this field, gets */
    bool initial_is_assumed; /* that code is a guess, and is marked so until it is set */
} LutField;

/* Where one kind of cell lies in the setting: at bit + row[r] + group[g] + index[i]. */
typedef struct {
    uint32_t width; /* 0 if the chip has none */
    uint32_t bias;  /* added to the stored value: 1 where a repeat runs value + 1 times */
    bool per_row;
    uint32_t count; /* indices in a group */
    int32_t bit, row[LUT_MAX_ROWS], group[LUT_MAX_GROUPS], index[LUT_MAX_PHASES];
} LutCellLayout;

/* What the source rows of a waveform stand for. */
typedef enum {
    LUT_ROWS_COLOURS,
    LUT_ROWS_TRANSITIONS,
    LUT_ROWS_GREYS,
    LUT_ROWS_COUNT
} LutRows;
extern const char *const lut_rows_names[];

typedef struct {
    const char *key;                   /* as the datasheet has it: "lut0", "vcom", "ww" */
    const char *names[LUT_ROWS_COUNT]; /* what it drives under each meaning: "black", "black to white" */
    bool is_vcom;
    /* The two RAM bits that choose a source row. As transitions, old << 1 | new with 0 black and 1 white; as colours,
     * 0 black, 1 white, 2 and 3 red (or black and white again, where the chip has no third rail). */
    uint32_t pixel;
} LutRow;

typedef struct {
    const char *name;     /* "gnd", "vsh1"; on a VCOM row "dc", "vsh1" */
    const LutField *rail; /* NULL for 0 V */
    bool negated;         /* the level is minus the rail */
    bool allowed;
} LutLevel;

typedef enum {
    LUT_SOURCE_CONSTANT,
    LUT_SOURCE_SETTING,
    LUT_SOURCE_PANEL
} LutSource;

typedef struct {
    LutSource source;
    uint32_t offset; /* in the setting or the panel's bytes */
    uint8_t value;   /* the constant, or the mask of the bits that are sent */
} LutRegisterByte;

/* A command that loads a waveform without OTP. */
typedef struct {
    uint8_t command;
    const char *name; /* an identifier: "lut", "source_voltage" */
    bool is_table;    /* it carries the LUT, or one row of it */
    LutRegisterByte *bytes;
    uint32_t length;
} LutRegister;

/* A stated limit between two fields: min <= value(first) - value(second) <= max. */
typedef struct {
    const LutField *first, *second;
    double min, max;
    const char *text;
} LutLimit;

/* Bytes in OTP beside the waveforms: "version", "user_id", "chip_id", "register_defaults". */
typedef struct {
    const char *key, *label;
    uint32_t length;
    uint8_t mask;  /* the bits that each byte has */
    bool in_image; /* else it is burned through a register */
    uint32_t offset;
    bool has_marker; /* it counts only if the byte before it is `marker` */
    uint8_t marker;
} LutItem;

typedef enum {
    LUT_SELECT_LAST_MATCH,     /* 3-byte ranges; the last with low < T <= high wins */
    LUT_SELECT_FIRST_BOUNDARY, /* signed whole degrees; the first with T <= boundary wins, else the last slot */
} LutSelection;

/* Offsets count from the start of a bank, but for the vendor's bytes. */
typedef struct {
    uint32_t size; /* of the image; 0 if the description has no OTP map */
    uint8_t erased;
    uint32_t slots, slot_offset, range_offset;
    LutSelection selection;
    bool has_fallback; /* slot 0 has no range, and is picked when none matches */
    uint32_t modes;    /* 2 where each slot has a display-mode bit, outside the image; else 1 */
    bool has_spare;    /* a second copy of the image, chosen by a selection byte */
    uint32_t spare_offset;
    uint32_t banks, bank_size; /* 1 and `size` on a chip without banks */
    uint8_t bank_marker;       /* the first byte of a live bank */
    uint32_t vendor_offset, vendor_size;
    double vpp_min, vpp_max;
    LutItem items[LUT_MAX_ITEMS];
    uint32_t item_count;
} LutOtp;

typedef struct {
    bool on_chip; /* false: the chip computes none, and the figure serves only to compare files */
    LutCrc algorithm;
    LutEvidence evidence; /* of the algorithm; unknown means that it is assumed */
    uint32_t length;      /* of the part of the image that it covers, from the start */
} LutChipCrc;

typedef enum {
    LUT_READ_CS_HELD,     /* CS stays low from the command to the last byte */
    LUT_READ_CS_PER_BYTE, /* each byte that is read starts when CS falls */
} LutReadFraming;

/* How the host talks to the chip. */
typedef struct {
    const char *sequences; /* "ssd1607", "ssd1619a", "ssd1680", "uc8253"; NULL if the chip is for authoring only */
    bool busy_high, reads_over_spi;
    LutReadFraming read_framing;
    uint32_t write_hz, read_hz;
} LutLink;

/* Something that users should know about a chip, and what it rests on. */
typedef struct {
    const char *topic, *text;
    LutEvidence evidence;
} LutFact;

struct LutChip {
    const char *id, *name, *summary;
    const char *label;        /* the name, with the id where that says more: "UC8253 (uc8253-kw)" */
    const char **same_layout; /* NULL-ended: parts that can be authored under this id, never burned */
    uint32_t sources, gates;
    uint32_t setting_size, lut_offset, lut_size;

    uint32_t row_count, group_count, phase_count;
    LutRow rows[LUT_MAX_ROWS];
    int32_t vcom_row;              /* -1 if there is none */
    bool meanings[LUT_ROWS_COUNT]; /* those that the rows can have */
    LutLevel source_levels[LUT_LEVELS], vcom_levels[LUT_LEVELS];
    LutCellLayout cells[LUT_CELLS]; /* cells[LUT_CELL_FRAMES].per_row: each row has its own timing */
    bool may_end_early;             /* the datasheet ends a waveform at the first pair without frames or runs */

    /* The frame time comes from one of: each group's rate cell; a field in hertz; lines times the line time. */
    LutScale group_rates;
    const LutField *frame_rate, *line_time, *dummy_lines;

    LutField fields[LUT_MAX_FIELDS];
    LutRegister registers[LUT_MAX_REGISTERS]; /* in the order in which they are sent */
    const char *loader_note;                  /* what firmware must do besides sending the registers; may be NULL */
    LutLimit limits[LUT_MAX_LIMITS];
    uint32_t field_count, register_count, limit_count;
    uint8_t reserved[LUT_MAX_SETTING]; /* the bits of the setting that no cell or field covers */
    uint8_t reserved_fill;             /* what wholly reserved bytes hold in a new waveform */

    LutOtp otp;
    LutChipCrc crc;
    LutLink link;
    LutFact *facts;
    uint32_t fact_count;
    bool is_builtin;

    json_object *description; /* with "extends" resolved; it owns the strings above */
    GPtrArray *allocations;
};

LutChip *lut_chip_parse(GBytes *data, const char *label, GError **error);

/* NULL if the chip has none by that key or command. */
const LutField *lut_chip_field(const LutChip *chip, const char *key);
const LutItem *lut_chip_item(const LutChip *chip, const char *key);
const LutRegister *lut_chip_register(const LutChip *chip, uint8_t command);
const LutLevel *lut_chip_level(const LutChip *chip, uint32_t row, uint32_t level);
/* The source row with this `pixel`, or -1. */
int32_t lut_chip_find_pixel(const LutChip *chip, uint32_t pixel);

/* The codec. */
uint32_t lut_bits_get(const uint8_t *bytes, uint32_t bit, uint32_t width);
void lut_bits_set(uint8_t *bytes, uint32_t bit, uint32_t width, uint32_t value);
/* The position in the setting of a cell that the chip has. */
uint32_t lut_cell_bit(const LutChip *chip, LutCell cell, uint32_t row, uint32_t group, uint32_t index);
/* The values that a cell can take. Both are the value that it reads as if the chip lacks it. */
uint32_t lut_cell_min(const LutChip *chip, LutCell cell);
uint32_t lut_cell_max(const LutChip *chip, LutCell cell);
/* "row lut1, group 2, phase B", with only the parts by which this kind of cell varies. */
char *lut_cell_describe(const LutChip *chip, LutCell cell, uint32_t row, uint32_t group, uint32_t index);
/* "level", "frames", "runs", "runs", "frame rate", "all gates on". */
extern const char *const lut_cell_names[];

typedef struct {
    LutCell cell;
    uint32_t row, group, index;
} LutPlace;

/* Steps through every cell of the setting once: LutPlace place = LUT_PLACE_START; while (lut_place_next(chip, &place))
 */
#define LUT_PLACE_START ((LutPlace){.index = UINT32_MAX})
bool lut_place_next(const LutChip *chip, LutPlace *place);

/* The first place, such as "otp.vpp.max", in which a description differs from a known one; NULL if none does. Names and
 * other text for people do not count, nor does a CRC algorithm that is only assumed in `known`. */
char *lut_chip_find_difference(const LutChip *chip, const LutChip *known);
