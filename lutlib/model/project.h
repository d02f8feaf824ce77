/* Projects and waveforms in memory. A waveform is its bytes. */
#pragma once

#include "base/text.h"
#include "chip/chip.h"

/* Temperatures are in sixteenths of a degree Celsius. A range holds T where low < T <= high. */
enum {
    LUT_DEGREE = 16,
    LUT_COLDEST = -2048,
    LUT_HOTTEST = 2047
};
typedef struct {
    int32_t low, high;
} LutRange;

/* The smallest step that the chip's ranges have: 1, or LUT_DEGREE. */
int32_t lut_chip_temperature_step(const LutChip *chip);
/* A temperature without the fraction that a chip of whole degrees drops. */
int32_t lut_chip_read_temperature(const LutChip *chip, int32_t temperature);
/* The widest range that the chip can hold. */
LutRange lut_range_all(const LutChip *chip);
/* Refuses a temperature that the chip's ranges cannot hold exactly. */
bool lut_temperature_from_celsius(const LutChip *chip, double celsius, int32_t *temperature, GError **error);
/* Reads "LOW:HIGH" in degrees Celsius, and refuses an inverted range. */
bool lut_range_parse(const LutChip *chip, const char *text, LutRange *range, GError **error);
/* "5 to 15 °C" */
char *lut_range_describe(LutRange range);

/* A waveform for firmware only has no slot in OTP. Its `slot` is LUT_MAX_SLOTS plus its place among those that have
 * none, so that every waveform has a number below LUT_MAX_WAVEFORMS. Users never see that number. */
enum {
    LUT_MAX_FOR_FIRMWARE = 256,
    LUT_MAX_WAVEFORMS = LUT_MAX_SLOTS + LUT_MAX_FOR_FIRMWARE
};

struct LutWaveform {
    LutProject *project;
    const LutChip *chip; /* the project's, in this waveform's layout */
    char *name;
    uint32_t slot;
    uint32_t mode; /* display mode, 1 or 2; at most lut_waveform_count_modes() */
    /* In a fallback slot this is only what the waveform is meant for. Under LUT_SELECT_FIRST_BOUNDARY only `high` is
     * stored in the chip, and the last waveform's is stored as 127 °C, so that the list ends. */
    LutRange range;
    LutRows rows;
    uint32_t assumed; /* a bit for each field, by index */
    uint8_t setting[LUT_MAX_SETTING];
    char *other_layout; /* owned: the layout that the import's evidence spoke for, if another was forced; else NULL */
};

enum {
    LUT_MAX_SETUP = 48,
    LUT_MAX_SETUP_DATA = 16
};
typedef struct {
    uint8_t length;                        /* of `bytes`, so at least 1 */
    uint8_t bytes[1 + LUT_MAX_SETUP_DATA]; /* the command, then its data, then zeros */
} LutSetupCommand;

typedef struct {
    uint32_t width, height; /* sources and gate lines in use */
    LutRange operating;
    double ink_volt_seconds; /* Q of the approximate ink model */
    uint32_t assumed;
    uint8_t registers[LUT_PANEL_BYTES];
    GBytes *items[LUT_MAX_ITEMS];         /* by index in otp.items; NULL if not set */
    LutSetupCommand setup[LUT_MAX_SETUP]; /* as a driver sends them */
    uint32_t setup_length;
} LutPanel;

/* Appends a set-up command. False if the list is full, or the data are longer than LUT_MAX_SETUP_DATA. */
bool lut_panel_add_setup(LutPanel *panel, uint8_t command, const uint8_t *data, size_t length);
/* "3C 05" */
char *lut_panel_describe_setup(const LutPanel *panel, uint32_t index);
/* "3C 05, 18 80"; NULL if there are none. */
char *lut_panel_list_setup(const LutPanel *panel);

struct LutProject {
    LutChip *chip;        /* in the layout that a new waveform gets */
    char *description;    /* may be NULL */
    bool untuned;         /* marked as not tuned on a panel */
    bool chip_is_guessed; /* by an import; a burn refuses */
    LutPanel panel;
    GPtrArray *waveforms; /* by rising `slot`; no two share a slot */
    bool has_crc;         /* `crc` replaces the description's algorithm */
    LutCrc crc;

    /* What an imported image holds besides waveforms and items, so that it exports unchanged. */
    uint32_t bank;     /* the live one */
    bool unterminated; /* the last boundary is stored as it is, even if that leaves erased blocks to be picked */
    uint8_t *underlay; /* otp.size bytes that waveforms and items are written over; NULL if all are erased */
};

#define LUT_DEFAULT_INK_VOLT_SECONDS 0.75

/* Whether the two would save as the same text. */
bool lut_project_equal(const LutProject *first, const LutProject *second);
const LutCrc *lut_project_crc(const LutProject *project);

/* lut_project_add_waveform() in any layout of the project's chip. */
LutWaveform *lut_project_add_in_layout(LutProject *project, const LutChip *chip, const char *name, uint32_t slot,
                                       GError **error);
/* Adds an empty waveform for firmware only, after all others. It takes no slot, and no temperature picks it. */
LutWaveform *lut_project_add_for_firmware(LutProject *project, const LutChip *layout, const char *name, GError **error);
bool lut_waveform_is_for_firmware(const LutWaveform *waveform);
/* Takes the waveform's slot away, or gives it the first free one. Refuses a slot for a mode that slots cannot have. */
bool lut_waveform_set_for_firmware(LutWaveform *waveform, bool for_firmware, GError **error);
/* The waveforms that have a slot. They come first in the list. */
uint32_t lut_project_count_slotted(const LutProject *project);
/* Whether it has waveforms, and all are for firmware only. */
bool lut_project_is_for_firmware(const LutProject *project);
/* A copy without the waveforms for firmware only. */
LutProject *lut_project_copy_slotted(const LutProject *project);
/* "slot 3" or "firmware only" */
LutNumber lut_waveform_describe_slot(const LutWaveform *waveform);
/* Adds the key "slot", which is null for firmware only. */
void lut_waveform_add_slot_json(const LutWaveform *waveform, json_object *object);
/* 2 if it can be in display mode 2, else 1. */
uint32_t lut_waveform_count_modes(const LutWaveform *waveform);
/* Refuses a slot that is taken or that the chip lacks, and turns LUT_ANY_SLOT into the first free one. */
bool lut_project_choose_slot(const LutProject *project, uint32_t *slot, GError **error);
/* The number for one more waveform for firmware only. */
bool lut_project_choose_no_slot(const LutProject *project, uint32_t *slot, GError **error);
/* Reads the same bytes in another layout of the chip, as the chip itself would. */
void lut_waveform_set_layout(LutWaveform *waveform, const LutChip *layout);
/* Adds a copy of a waveform of the same chip, under a name that is not yet in use. It takes the first free slot, unless
 * the source is for firmware only. */
LutWaveform *lut_project_add_copy(LutProject *project, const LutWaveform *source, GError **error);
/* Restores the order of the list after slots have been changed. */
void lut_project_sort(LutProject *project);
/* Where the chip picks by the first boundary, renumbers the slots from 0 by rising range; else does nothing. */
void lut_project_arrange(LutProject *project);
/* `name`, or "name 2" and so on if it is taken. */
char *lut_project_unique_name(const LutProject *project, const char *name);
LutWaveform *lut_project_at_slot(const LutProject *project, uint32_t slot);
/* By name, else by slot number; NULL asks for the only one. The error lists what there is. */
LutWaveform *lut_project_find(const LutProject *project, const char *name_or_slot, GError **error);
/* Sets VCOM wherever the chip keeps it: in the panel, or in every waveform. */
bool lut_project_set_vcom(LutProject *project, double volts, GError **error);

/* The slot that the chip would pick, whether or not a waveform is in it; -1 if it would pick none. */
int32_t lut_project_select_slot(const LutProject *project, int32_t temperature, uint32_t mode);
/* The boundary that the chip holds for a slot, in whole degrees, under LUT_SELECT_FIRST_BOUNDARY. */
int32_t lut_project_boundary(const LutProject *project, uint32_t slot);

typedef struct {
    LutRange range;
    int32_t slot; /* -1 where none is picked */
} LutBand;
/* What the chip picks over lut_range_all(), coldest first, with neighbours of one slot joined. An array of LutBand. */
GArray *lut_project_bands(const LutProject *project, uint32_t mode);

/* Fields of either scope. Setting one clears its mark as assumed. */
uint32_t lut_waveform_get_code(const LutWaveform *waveform, const LutField *field);
void lut_waveform_set_code(LutWaveform *waveform, const LutField *field, uint32_t code);
bool lut_waveform_is_assumed(const LutWaveform *waveform, const LutField *field);
/* The field's value; for an undocumented code, an estimate from its neighbours or the assumed value. `estimated` (which
 * may be NULL) is set, and never cleared, if the value is assumed, undocumented or not from the datasheet. */
double lut_waveform_get_field(const LutWaveform *waveform, const LutField *field, bool *estimated);
/* The same for a panel field of a project that may have no waveform. */
uint32_t lut_panel_get_code(const LutPanel *panel, const LutField *field);
void lut_panel_set_code(LutPanel *panel, const LutField *field, uint32_t code);
bool lut_panel_is_assumed(const LutPanel *panel, const LutField *field);

/* What the reserved bits of a byte hold unless an import has brought others. */
uint8_t lut_waveform_usual_reserved(const LutWaveform *waveform, uint32_t offset);

/* Takes lut_size bytes and leaves the fields outside them alone, or setting_size bytes, which set them all. Guesses
 * `rows`. */
void lut_waveform_set_bytes(LutWaveform *waveform, const uint8_t *bytes, size_t length);
LutRows lut_waveform_guess_rows(const LutWaveform *waveform);

/* False for an extra table that is empty. */
bool lut_waveform_has_register(const LutWaveform *waveform, const LutRegister *reg);
/* The bits of a field that a part of a register takes, where they lie in its byte of the setting or the panel. */
uint32_t lut_register_part_bits(const LutRegisterPart *part, const LutField *field);
bool lut_register_holds(const LutRegister *reg, const LutField *field);
/* The panel's, unless some of its bits come from the setting. */
LutScope lut_register_scope(const LutRegister *reg);
/* Fills `data` with the register's `length` bytes. False if it holds an assumed field, and so must not be sent. */
bool lut_waveform_get_register(const LutWaveform *waveform, const LutRegister *reg, uint8_t *data);
/* The reverse: takes the fields and cells that the first `length` bytes of a register hold. A byte with bits that the
 * waveform has no place for is left out. The result is false if the waveform would not send the same. */
bool lut_waveform_set_register(LutWaveform *waveform, const LutRegister *reg, const uint8_t *data, size_t length);
