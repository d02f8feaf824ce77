/* UltraChip-style chips: the facts in a chip's row, and the commands that the rows are made of. */
#pragma once

#include "model.h"

enum {
    AREA_IMAGE = 0,
    ULTRACHIP_CHECK_CODE = 0xA5,
    ULTRACHIP_MAX_BANKS = 2,
    ULTRACHIP_FROM_BANK = 0x8000, /* marks a byte of the revision as an address within a bank */
};

typedef struct {
    size_t start, length;
} UltraChipRange;

struct UltraChip {
    size_t banks; /* of equal length */
    bool last_bank_wins;
    size_t defaults_key; /* within a bank; the default of 00h follows it */
    size_t first_lut;    /* within a bank */
    UltraChipRange vendor[ULTRACHIP_MAX_BANKS];
    bool needs_range;      /* from A0h, before the OTP is read */
    bool lacks_dummy_byte; /* in A2h */
    size_t crc_length;     /* of the OTP, on a chip whose 72h covers that */
    uint16_t revision[7];  /* what 70h gives */
    size_t revision_length;
    uint8_t idle_status; /* 71h after a reset */
};

/* A row of the LUT. Bytes beyond it are ignored. */
#define ULTRACHIP_ROW(code, bytes, fewest)                                                                             \
    {                                                                                                                  \
        code, .length = (bytes), .optional = (bytes) - (fewest), .overrun = ultrachip_ignore                           \
    }

/* ultrachip_commands.c */
extern const ModelCommand ultrachip_every_chip[], ultrachip_external_sensor[], ultrachip_partial_mode[],
    ultrachip_since_uc8151d[], ultrachip_rows_of_42[], ultrachip_rows_of_56[];

/* ultrachip.c */
extern const ModelFamily ultrachip_family;
void ultrachip_ignore(VirtualModule *module);
void ultrachip_set_panel(VirtualModule *module);
void ultrachip_power_on(VirtualModule *module);
void ultrachip_power_off(VirtualModule *module);
void ultrachip_start_band_gap(VirtualModule *module);
void ultrachip_sleep(VirtualModule *module);
void ultrachip_write_ram(VirtualModule *module, uint8_t data);
void ultrachip_refresh(VirtualModule *module);
void ultrachip_run_auto_sequence(VirtualModule *module);
/* For a row that must have the whole length of the mode in use. */
void ultrachip_start_whole_row(VirtualModule *module);
void ultrachip_write_whole_row(VirtualModule *module, uint8_t data);
void ultrachip_read_data_flag(VirtualModule *module);
void ultrachip_read_degrees(VirtualModule *module);
void ultrachip_read_temperature(VirtualModule *module);
void ultrachip_read_temperature_if_on(VirtualModule *module);
void ultrachip_read_check_passed(VirtualModule *module);
void ultrachip_read_status(VirtualModule *module);
void ultrachip_sense_vcom(VirtualModule *module);
void ultrachip_read_vcom(VirtualModule *module);
void ultrachip_set_partial(VirtualModule *module);

/* ultrachip_otp.c */
/* NULL if no bank is marked. */
const uint8_t *ultrachip_bank_in_use(const VirtualModule *module);
uint8_t ultrachip_read_revision(VirtualModule *module);
void ultrachip_read_crc(VirtualModule *module);
void ultrachip_enter_program_mode(VirtualModule *module);
void ultrachip_enter_with_check_code(VirtualModule *module);
void ultrachip_enter_with_range(VirtualModule *module);
void ultrachip_stage(VirtualModule *module, uint8_t data);
void ultrachip_burn(VirtualModule *module);
void ultrachip_start_otp_read(VirtualModule *module);
uint8_t ultrachip_read_otp(VirtualModule *module);
void ultrachip_refuse_undocumented(VirtualModule *module);
void ultrachip_refuse_vpp_bit(VirtualModule *module);
void ultrachip_refuse_vpp_code(VirtualModule *module);
