/* Solomon chips: the facts in a chip's row, and the commands that the rows are made of. */
#pragma once

#include "model.h"

/* Indices of the OTP areas. */
enum {
    AREA_WAVEFORMS,
    AREA_OPTIONS,
    AREA_VCOM,
    AREA_SPARE_VCOM,
    AREA_USER_ID,
    AREA_SPARE_WAVEFORMS,
};

/* The commands whose data is looked up later. */
enum {
    SOLOMON_DATA_ENTRY = 0x11,
    SOLOMON_UPDATE_CONTROL = 0x22,
    SOLOMON_WRITE_RED_RAM = 0x26,
    SOLOMON_SENSE_DURATION = 0x29,
    SOLOMON_WRITE_VCOM = 0x2C,
    SOLOMON_WRITE_OPTIONS = 0x37,
    SOLOMON_WRITE_USER_ID = 0x38,
    SOLOMON_READ_RAM_OPTION = 0x41,
    SOLOMON_FILL_RED_RAM = 0x46,
    SOLOMON_ANALOG_BLOCK = 0x74,
    SOLOMON_DIGITAL_BLOCK = 0x7E,
};

/* A register that a setting loads besides the LUT. */
typedef struct {
    uint8_t command, offset, length;
    uint8_t reset[3];
} SolomonField;

struct SolomonChip {
    uint16_t columns, rows;             /* of the RAM; a column is one byte */
    uint16_t reset_columns, reset_rows; /* of the window after a reset, where that is not the whole RAM */
    uint16_t column_mask, row_mask;     /* the bits that the counters have */
    bool x_counts_pixels;               /* in 44h and 4Eh; otherwise X counts columns */
    size_t setting_length, slots;
    size_t read_lut_length; /* what 33h gives */
    size_t version_offset;  /* in the options */
    SolomonField fields[5];
    uint8_t reset_status;
    uint8_t revision;      /* what 1Fh gives, on a chip that has it */
    bool first_generation; /* selection pairs, a fallback slot, and an initial display instead of a mode 2 */
    bool whole_degrees;    /* a temperature is one byte and a range two, instead of 12 bits and three bytes */
    bool has_mode_bits;
    bool needs_block_control; /* before a burn */
};

#define SOLOMON_LUT(bytes)                                                                                             \
    {                                                                                                                  \
        0x32, .length = (bytes), .run = solomon_write_lut, .overrun = solomon_overrun_lut                              \
    }

/* solomon_commands.c */
extern const ModelCommand solomon_every_chip[], solomon_readable[], solomon_like_ssd1607[], solomon_two_rams[],
    solomon_line_timing[], solomon_id_and_crc[], solomon_since_ssd1675b[], solomon_like_ssd1683[];

/* solomon.c */
extern const ModelFamily solomon_family;
void solomon_software_reset(VirtualModule *module);
void solomon_sleep(VirtualModule *module);
void solomon_write_temperature(VirtualModule *module);
void solomon_read_temperature(VirtualModule *module);
void solomon_measure_temperature(VirtualModule *module);
void solomon_activate(VirtualModule *module);
void solomon_write_setting(VirtualModule *module);
void solomon_write_lut(VirtualModule *module);
void solomon_overrun_lut(VirtualModule *module);
uint8_t solomon_read_setting(VirtualModule *module);
void solomon_sense_vcom(VirtualModule *module);
void solomon_detect_high_voltage(VirtualModule *module);
void solomon_read_status(VirtualModule *module);
void solomon_read_revision(VirtualModule *module);
bool solomon_require_clock(VirtualModule *module);

/* solomon_ram.c */
void solomon_set_x_window(VirtualModule *module);
void solomon_set_y_window(VirtualModule *module);
void solomon_set_x_counter(VirtualModule *module);
void solomon_set_y_counter(VirtualModule *module);
void solomon_write_ram(VirtualModule *module, uint8_t data);
/* Writes at the address counters, and moves them on. */
void solomon_put_cell(VirtualModule *module, size_t plane, uint8_t data);
uint8_t solomon_read_ram(VirtualModule *module);
void solomon_fill_ram(VirtualModule *module);
void solomon_compute_crc(VirtualModule *module);
void solomon_compute_window_crc(VirtualModule *module);
void solomon_read_crc(VirtualModule *module);

/* solomon_otp.c */
/* The copies that the burned selection points at. */
size_t solomon_waveform_area(const VirtualModule *module);
size_t solomon_vcom_area(const VirtualModule *module);
void solomon_write_options(VirtualModule *module);
void solomon_write_user_id(VirtualModule *module);
void solomon_read_options(VirtualModule *module);
void solomon_read_user_id(VirtualModule *module);
void solomon_burn_waveforms(VirtualModule *module);
void solomon_burn_vcom(VirtualModule *module);
void solomon_burn_options(VirtualModule *module);
void solomon_copy_waveforms_to_ram(VirtualModule *module);
void solomon_refuse_undocumented(VirtualModule *module);
