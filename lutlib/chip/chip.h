/* A chip description in memory: where each field of a waveform lies and what its codes mean. It never changes once
 * read. A LutChip is a chip in one of its layouts; those of one chip share its OTP map, its panel and their life.
 *
 * A bit position is byte * 8 + bit, and a field's lowest bit comes first. */
#pragma once

#include "chip/link.h"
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
    LUT_MAX_LAYOUTS = 4,
    LUT_MAX_LENGTHS = 4,
    LUT_MAX_SLOTS = 64,
    LUT_MAX_SETTING = 512,
    LUT_PANEL_BYTES = 32,
};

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
    uint32_t copies; /* the bytes after it that repeat it, unless an import has brought other values for them */
    LutScale scale;
    uint32_t initial;        /* the code that a new project, or an import without this field, gets */
    bool initial_is_assumed; /* that code is a guess, and is marked so until it is set */
} LutField;

/* Where one kind of cell lies in the setting: at bit + row[r] + group[g] + index[i]. */
typedef struct {
    uint32_t width; /* 0 if the chip has none */
    uint32_t bias;  /* added to the stored value: 1 where a repeat runs value + 1 times */
    bool per_row;
    bool per_group;      /* all indices of a group are one bit */
    uint32_t count;      /* indices in a group */
    uint32_t low_width;  /* less than `width` in a cell that is split */
    int32_t high_offset; /* from the cell's position to the rest of its bits */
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

/* Some bits of a byte of the setting or the panel, and how far they move left on their way into a register. */
typedef struct {
    LutScope scope;
    uint32_t offset;
    uint8_t mask;
    int8_t shift;
} LutRegisterPart;

/* A constant and the parts, joined by OR. */
typedef struct {
    uint8_t constant, part_count;
    LutRegisterPart parts[2];
} LutRegisterByte;

/* Other lengths at which drivers send a table. */
typedef struct {
    uint32_t values[LUT_MAX_LENGTHS], count;
} LutLengths;

/* A command that loads a waveform without OTP. */
typedef struct {
    uint8_t command;
    const char *name; /* an identifier: "lut", "source_voltage" */
    bool is_table;    /* it carries the LUT, or one row of it: the bytes of the setting from `offset` on */
    bool is_extra;    /* a table that is no row. It is kept as plain bytes, and sent unless they are all zero */
    uint32_t offset;
    LutRegisterByte *bytes;
    uint32_t length;
    LutLengths lengths;
} LutRegister;

/* A stated limit between two fields: min <= value(first) - value(second) <= max. */
typedef struct {
    const LutField *first, *second;
    double min, max;
    const char *text;
    bool is_advice; /* working drivers break it, so that is no error */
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
    bool is_cleared; /* it must not stay erased beside waveforms, and is zeros unless the project states it */
} LutItem;

typedef enum {
    LUT_SELECT_LAST_MATCH,     /* the last range with low < T <= high wins */
    LUT_SELECT_FIRST_BOUNDARY, /* signed whole degrees; the first with T <= boundary wins, else the last slot */
} LutSelection;

/* Offsets count from the start of a bank, but for the vendor's bytes. */
typedef struct {
    uint32_t size;      /* of the image; 0 if the description has no OTP map */
    uint32_t dump_size; /* the same, but also where only the size is known */
    uint8_t erased;
    uint32_t slots, slot_offset, slot_stride, range_offset;
    uint32_t range_size; /* 3 bytes in sixteenths of a degree, 2 in whole degrees, or 1 for a boundary */
    LutSelection selection;
    bool has_fallback; /* slot 0 has no range, and is picked when none matches */
    uint32_t modes;    /* 2 where each slot has a display-mode bit, outside the image; else 1 */
    bool has_spare;    /* a second copy of the image, chosen by a selection byte */
    uint32_t spare_offset;
    uint32_t banks, bank_size; /* 1 and `size` on a chip without banks */
    bool has_marker;           /* a bank counts only if its first byte is `bank_marker` */
    uint8_t bank_marker;
    bool last_bank_wins; /* of those that count; else the first */
    uint32_t vendor_offset, vendor_size;
    bool vendor_in_each_bank;
    const char *vpp_warning; /* may be NULL */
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

/* Where an item holds the panel's size: big-endian numbers, of which the width may count several sources at once. */
typedef struct {
    const LutItem *item; /* NULL if none does */
    uint32_t width_offset, width_length, width_unit, height_offset, height_length;
} LutStoredSize;

/* The bits that, set in the first byte of a command's data or of an item, put the chip in this layout. */
typedef struct {
    uint8_t mask; /* 0 if there are none */
    uint8_t command;
    const LutItem *item; /* may be NULL */
} LutLayoutSign;

/* Something that users should know about a chip, and what it rests on. */
typedef struct {
    const char *topic, *text;
    LutEvidence evidence;
} LutFact;

struct LutChip {
    const char *id, *name, *maker, *summary;
    const char *label;        /* the name, with the id where that says more: "UC8253 (uc8253-kw)" */
    const char **aliases;     /* NULL-ended: the names under which others sell it */
    const char **same_layout; /* NULL-ended: other parts whose LUTs are laid out alike */
    uint32_t sources, gates;
    uint32_t setting_size, lut_offset, lut_size;
    LutLengths lengths;

    LutChip *base;                     /* the chip under its plain name; may be this one */
    LutChip *layouts[LUT_MAX_LAYOUTS]; /* in the base alone, which is the first */
    uint32_t layout_count;
    uint32_t mode; /* the display mode that this layout belongs to, or 0 */
    LutLayoutSign sign;

    uint32_t row_count, group_count, phase_count;
    LutRow rows[LUT_MAX_ROWS];
    int32_t vcom_row;              /* -1 if there is none */
    bool meanings[LUT_ROWS_COUNT]; /* those that the rows can have */
    LutLevel source_levels[LUT_LEVELS], vcom_levels[LUT_LEVELS];
    LutCellLayout cells[LUT_CELLS]; /* cells[LUT_CELL_FRAMES].per_row: each row has its own timing */
    /* The datasheet ends a waveform at the first run of so many phases, a pair or a group, that is idle. 0 if not. */
    uint32_t ending_phases;

    /* The frame time comes from one of: each group's rate cell; a field in hertz; lines times the line time. */
    LutScale group_rates;
    const LutField *frame_rate, *line_time, *dummy_lines;

    LutField fields[LUT_MAX_FIELDS];
    LutRegister registers[LUT_MAX_REGISTERS]; /* in the order in which they are sent */
    const char *loader_note;                  /* what firmware must do besides sending the registers; may be NULL */
    LutLimit limits[LUT_MAX_LIMITS];
    uint32_t field_count, register_count, limit_count;
    uint8_t reserved[LUT_MAX_SETTING]; /* the bits of the setting that no cell, field or extra table covers */

    LutOtp otp;
    LutStoredSize stored_size;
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

/* The chip in each of its layouts, and NULL after the last. They live as long as `chip`. */
LutChip *lut_chip_layout(const LutChip *chip, uint32_t index);
/* The layout for a display mode: `chip` itself, unless that belongs to the other mode. */
LutChip *lut_chip_layout_for_mode(const LutChip *chip, uint32_t mode);
/* The layout whose rows can have this meaning: `chip` itself if it can, or if none can. */
LutChip *lut_chip_layout_for_rows(const LutChip *chip, LutRows rows);
/* The layout that an id or an alias names, or NULL. */
LutChip *lut_chip_find_layout(const LutChip *chip, const char *name);
/* Whether an id or an alias stands for this layout, or is the chip's plain name. */
bool lut_chip_is_called(const LutChip *chip, const char *name);
/* The built-in chips, each in its first layout. The list is not to be freed, and NULL-ended. */
LutChip *const *lut_chip_list_builtin(void);

/* Whether it can refresh in display mode 2, even if its slots have no modes. */
bool lut_chip_has_mode_2(const LutChip *chip);

bool lut_lengths_include(const LutLengths *lengths, size_t length);
bool lut_otp_belongs_to_vendor(const LutOtp *otp, uint32_t address);

/* The codec. */
uint32_t lut_bits_get(const uint8_t *bytes, uint32_t bit, uint32_t width);
void lut_bits_set(uint8_t *bytes, uint32_t bit, uint32_t width, uint32_t value);
/* A byte of the setting or the panel as its bits stand in the register, and the reverse. */
uint8_t lut_register_part_send(const LutRegisterPart *part, uint8_t stored);
uint8_t lut_register_part_take(const LutRegisterPart *part, uint8_t sent);
/* Writes a field and its copies into the bytes of its scope. */
void lut_field_put(const LutField *field, uint8_t *bytes, uint32_t code);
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

/* For a cell that the chip has: the position in the setting of one bit of its value, and the value as it is stored. */
uint32_t lut_cell_bit(const LutChip *chip, LutPlace place, uint32_t bit);
uint32_t lut_cell_get(const LutChip *chip, const uint8_t *setting, LutPlace place);
void lut_cell_put(const LutChip *chip, uint8_t *setting, LutPlace place, uint32_t value);
/* The bits of the setting's byte at `offset` that the cell takes. */
uint8_t lut_cell_mask(const LutChip *chip, LutPlace place, uint32_t offset);

/* Steps through every cell of the setting once: LutPlace place = LUT_PLACE_START; while (lut_place_next(chip, &place))
 */
#define LUT_PLACE_START ((LutPlace){.index = UINT32_MAX})
bool lut_place_next(const LutChip *chip, LutPlace *place);

/* The first place, such as "otp.vpp.max", in which a description differs from a known one; NULL if none does. Names and
 * other text for people do not count, nor does a CRC algorithm that is only assumed in `known`. */
char *lut_chip_find_difference(const LutChip *chip, const LutChip *known);
