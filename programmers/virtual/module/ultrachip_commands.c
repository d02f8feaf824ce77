/* UltraChip-style chips: the lists of commands that relatives share. */
#include "ultrachip.h"

const ModelCommand ultrachip_every_chip[] = {
    {0x00, .length = 1, .run = ultrachip_set_panel},
    {0x01, .length = 5, .optional = 1}, /* power setting; many drivers leave VDHR out */
    {0x02, .run = ultrachip_power_off},
    {0x03, .length = 1}, /* power-off sequence */
    {0x04, .run = ultrachip_power_on},
    {0x05, .run = ultrachip_start_band_gap},
    {0x06, .length = 3}, /* soft start */
    {0x07, .length = 1, .run = ultrachip_sleep},
    {0x10, .write = ultrachip_write_ram},
    {0x11, .run = ultrachip_read_data_flag, .read = model_read_reply},
    {0x12, .run = ultrachip_refresh},
    {0x13, .write = ultrachip_write_ram},
    {0x30, .length = 1}, /* frame rate */
    {0x40, .run = ultrachip_read_temperature, .read = model_read_reply},
    {0x41, .length = 1},                                                  /* choice of sensor */
    {0x50, .length = 1},                                                  /* VCOM and data interval */
    {0x51, .run = ultrachip_read_check_passed, .read = model_read_reply}, /* supply */
    {0x60, .length = 1},                                                  /* gate and source non-overlap */
    {0x70, .read = ultrachip_read_revision},
    {0x71, .run = ultrachip_read_status, .read = model_read_reply},
    {0x80, .length = 1, .run = ultrachip_sense_vcom},
    {0x81, .run = ultrachip_read_vcom, .read = model_read_reply},
    {0x82, .length = 1}, /* VCOM */
    {0xA0, .run = ultrachip_enter_program_mode},
    {0xA1, .run = ultrachip_burn},
    {0xA2, .run = ultrachip_start_otp_read, .read = ultrachip_read_otp},
    {0xE0, .length = 1}, /* cascade */
    {0xE5, .length = 1}, /* forced temperature */
    {.ends_list = true},
};

const ModelCommand ultrachip_external_sensor[] = {
    {0x42, .length = 3},
    {0x43, .run = ultrachip_read_temperature, .read = model_read_reply},
    {.ends_list = true},
};

const ModelCommand ultrachip_partial_mode[] = {
    {0x91, .run = ultrachip_set_partial},
    {0x92, .run = ultrachip_set_partial},
    {.ends_list = true},
};

const ModelCommand ultrachip_since_uc8151d[] = {
    {0x17, .length = 1, .run = ultrachip_run_auto_sequence},
    {0x44, .run = ultrachip_read_check_passed, .read = model_read_reply}, /* glass */
    {0xE3, .length = 1},                                                  /* power saving */
    {0xE4, .length = 1},                                                  /* low-voltage level */
    {.ends_list = true},
};

/* Seven groups of 6 bytes, and two more bytes for VCOM. Drivers send as few as six groups. */
const ModelCommand ultrachip_rows_of_42[] = {
    ULTRACHIP_ROW(0x20, 44, 36), ULTRACHIP_ROW(0x21, 42, 36), ULTRACHIP_ROW(0x22, 42, 36),
    ULTRACHIP_ROW(0x23, 42, 36), ULTRACHIP_ROW(0x24, 42, 36), {.ends_list = true},
};

/* Eight groups of 7 bytes. The chip pads a short row. */
const ModelCommand ultrachip_rows_of_56[] = {
    ULTRACHIP_ROW(0x20, 56, 1), ULTRACHIP_ROW(0x21, 42, 1), ULTRACHIP_ROW(0x22, 56, 1),
    ULTRACHIP_ROW(0x23, 56, 1), ULTRACHIP_ROW(0x24, 56, 1), {.ends_list = true},
};
