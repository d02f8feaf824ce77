/* The UltraChip-style chips, one row each. */
#include "ultrachip.h"

/* clang-format off */

#define IMAGE(length) .family = &ultrachip_family, .areas = {{"image", length}}
#define CLOCKS(read) .write_hertz = 10000000, .read_hertz = (read)
#define VCOM_BY_50_MILLIVOLTS(last) {-0.1, -0.05, 0, last, 1}
#define VCOM_BY_100_MILLIVOLTS {-0.1, -0.1, 0, 126, 1}

#define OTP(address) (ULTRACHIP_FROM_BANK | (address))
#define REVISION(...) \
    .revision = {__VA_ARGS__}, .revision_length = sizeof((uint16_t[]){__VA_ARGS__}) / sizeof(uint16_t)
#define UC8176_MAP .banks = 1, .defaults_key = 0x20, .first_lut = 0x100 + 6, REVISION(OTP(1))

/* The resolution, the first gate and source, and the partial window, whose lengths follow from those of X and Y. */
#define RESOLUTION(x, y) {0x61, .length = (x) + (y)}
#define ORIGIN(x, y) {0x65, .length = (x) + (y)}
#define WINDOW(x, y) {0x90, .length = 2 * ((x) + (y)) + 1}
#define GEOMETRY(x, y) RESOLUTION(x, y), ORIGIN(x, y), WINDOW(x, y)

#define PROGRAM_MODE_WITH_CHECK_CODE {0xA0, .length = 1, .run = ultrachip_enter_with_check_code}
#define TWO_BYTE_PANEL_SETTING(left_out) {0x00, .length = 2, .optional = (left_out), .run = ultrachip_set_panel}
#define OTP_CRC {0x72, .run = ultrachip_read_crc, .read = model_read_reply}
#define WHOLE_ROW(code) {code, .run = ultrachip_start_whole_row, .write = ultrachip_write_whole_row}
/* Four-grey drivers send a border row to chips that have none. */
#define IGNORED_BORDER_ROW {0x25, .overrun = ultrachip_ignore}
#define EARLY_COMMANDS ultrachip_rows_of_42, ultrachip_external_sensor, ultrachip_every_chip
#define LATER_COMMANDS ultrachip_since_uc8151d, ultrachip_partial_mode, ultrachip_external_sensor, ultrachip_every_chip

const ModelChip model_ultrachip_chips[] = {
    {
        .name = "uc8151c", IMAGE(0x1000), CLOCKS(6666666),
        .vcom = VCOM_BY_50_MILLIVOLTS(58),
        .commands = {
            MODEL_COMMANDS(RESOLUTION(1, 2), WINDOW(1, 2), PROGRAM_MODE_WITH_CHECK_CODE),
            ultrachip_partial_mode, EARLY_COMMANDS,
        },
        /* Of its map only the version byte is documented. The rest is assumed. */
        .ultrachip = &(const UltraChip){UC8176_MAP, .idle_status = 0x02},
    },
    {
        .name = "uc8151d", IMAGE(0x1000), CLOCKS(6666666),
        .vcom = VCOM_BY_50_MILLIVOLTS(58),
        .commands = {
            MODEL_COMMANDS(
                /* The datasheet omits the rows. These lengths are from drivers. */
                ULTRACHIP_ROW(0x20, 60, 36), ULTRACHIP_ROW(0x21, 36, 36), ULTRACHIP_ROW(0x22, 60, 36),
                ULTRACHIP_ROW(0x23, 60, 36), ULTRACHIP_ROW(0x24, 60, 36),
                {0x2A, .length = 2}, /* LUT options */
                GEOMETRY(1, 2)),
            LATER_COMMANDS,
        },
        .ultrachip = &(const UltraChip){
            .banks = 2, .defaults_key = 0x0B, .vendor = {{0xFF0, 16}},
            .first_lut = 0x1E, /* assumed: just after the defaults */
            REVISION(OTP(1), 0x0D), .idle_status = 0x13,
        },
    },
    {
        .name = "uc8176", IMAGE(0x1000), CLOCKS(6666666),
        .vcom = VCOM_BY_50_MILLIVOLTS(58),
        .commands = {
            MODEL_COMMANDS(
                IGNORED_BORDER_ROW, GEOMETRY(2, 2), PROGRAM_MODE_WITH_CHECK_CODE,
                {0xE3, .length = 1}), /* power saving */
            ultrachip_partial_mode, EARLY_COMMANDS,
        },
        /* The rows are from drivers, and the vendor's bytes are inferred from dumps. */
        .ultrachip = &(const UltraChip){UC8176_MAP, .vendor = {{0x0F0, 16}}, .idle_status = 0x02},
    },
    {
        .name = "uc8179", IMAGE(0x1800), CLOCKS(6666666),
        .vcom = VCOM_BY_50_MILLIVOLTS(79),
        .commands = {
            MODEL_COMMANDS(
                {0x01, .length = 5, .optional = 1, .run = ultrachip_refuse_vpp_bit}, /* as on the GD7965 edition */
                {0x06, .length = 4}, /* soft start */
                {0x15, .length = 1}, /* dual SPI */
                ULTRACHIP_ROW(0x20, 60, 42), ULTRACHIP_ROW(0x21, 42, 42), ULTRACHIP_ROW(0x22, 60, 42),
                ULTRACHIP_ROW(0x23, 60, 42), ULTRACHIP_ROW(0x24, 60, 42), ULTRACHIP_ROW(0x25, 42, 42),
                {0x2A, .length = 2}, /* LUT options */
                {0x2B, .length = 3}, /* black-and-white groups */
                {0x50, .length = 2}, /* VCOM and data interval */
                {0x52, .length = 1}, /* end voltages */
                GEOMETRY(2, 2),
                {0xE7, .length = 1}), /* temperature boundary of the soft start */
            LATER_COMMANDS,
        },
        .ultrachip = &(const UltraChip){
            .banks = 2, .defaults_key = 0x0C, .first_lut = 0x49 + 7, .vendor = {{0xBF0, 16}}, .lacks_dummy_byte = true,
            REVISION(OTP(0xBDD), OTP(0xBDE), OTP(0xBDF), OTP(0xBE0), OTP(0xBE1), OTP(0xBE2), 0x0C),
            .idle_status = 0x13,
        },
    },
    {
        .name = "il91874", IMAGE(0x1000), CLOCKS(6666666),
        .vcom = VCOM_BY_50_MILLIVOLTS(78),
        .commands = {
            /* Its partial updates, 14h to 16h, are not modelled. */
            MODEL_COMMANDS(
                {0x16, .length = 1}, /* drivers send just its first byte, as a setting */
                IGNORED_BORDER_ROW,
                {0x40, .run = ultrachip_read_temperature_if_on, .read = model_read_reply},
                RESOLUTION(2, 2),
                {0x62, .length = 4}, /* first gate and source */
                PROGRAM_MODE_WITH_CHECK_CODE,
                {0xF8, .length = 2}), /* undocumented; drivers send it */
            EARLY_COMMANDS,
        },
        .ultrachip = &(const UltraChip){UC8176_MAP, .idle_status = 0x02},
    },
    {
        .name = "uc8175", IMAGE(0x800), CLOCKS(5000000),
        .vcom = VCOM_BY_50_MILLIVOLTS(58),
        .commands = {
            /* Its 72h, a CRC of the pixels, is left out, so that a host which takes it for the OTP's is found out. */
            MODEL_COMMANDS(
                {0x01, .length = 4}, /* power setting */
                {0x06, .length = 1}, /* charge pump */
                ULTRACHIP_ROW(0x23, 42, 36), ULTRACHIP_ROW(0x24, 42, 36),
                {0x2A, .length = 2, .optional = 1}, /* LUT options; only drivers have the second byte */
                {0x40, .run = ultrachip_read_degrees, .read = model_read_reply},
                GEOMETRY(1, 1),
                {0xA0, .length = 1, .run = ultrachip_enter_with_range},
                {0xD2, .length = 1}), /* undocumented; drivers send it */
            ultrachip_since_uc8151d, ultrachip_partial_mode, ultrachip_every_chip,
        },
        .ultrachip = &(const UltraChip){
            .banks = 2, .last_bank_wins = true, .defaults_key = 0x11, .first_lut = 0x30 + 6,
            .vendor = {{0x3F0, 16}, {0x7F0, 16}}, .needs_range = true,
            REVISION(OTP(1), OTP(2), 0x0E), .idle_status = 0x02,
        },
    },
    {
        .name = "uc8253", IMAGE(0x2000), .write_hertz = 5000000, .read_hertz = 2500000,
        .vcom = VCOM_BY_100_MILLIVOLTS,
        .commands = {
            MODEL_COMMANDS(
                TWO_BYTE_PANEL_SETTING(0),
                {0x01, .length = 5}, /* power setting */
                WHOLE_ROW(0x20), WHOLE_ROW(0x21), WHOLE_ROW(0x22), WHOLE_ROW(0x23), WHOLE_ROW(0x24),
                {0x2A, .length = 5}, /* LUT options */
                GEOMETRY(1, 2), OTP_CRC,
                {0xA3, .run = ultrachip_refuse_undocumented}), /* address range */
            LATER_COMMANDS,
        },
        .ultrachip = &(const UltraChip){
            .banks = 2, .defaults_key = 0x01, .first_lut = 0x2A + 9, .vendor = {{0x1FE0, 32}}, .crc_length = 0x1FF0,
            REVISION(0xFF, 0x09, OTP(0x17), OTP(0x18), OTP(0x19)), .idle_status = 0x13,
        },
    },
    {
        .name = "uc8276", IMAGE(0x1800), CLOCKS(2857142),
        .vcom = VCOM_BY_100_MILLIVOLTS,
        .commands = {
            MODEL_COMMANDS(
                TWO_BYTE_PANEL_SETTING(1),
                {0x2A, .length = 5}, /* LUT options */
                GEOMETRY(2, 2), OTP_CRC),
            ultrachip_rows_of_56, LATER_COMMANDS,
        },
        .ultrachip = &(const UltraChip){
            .banks = 2, .defaults_key = 0x01, .first_lut = 0x28 + 9, .vendor = {{0x17E0, 32}},
            /* Assumed: all but the last 16 bytes, as on the UC8253. The datasheet's range ends beyond the OTP. */
            .crc_length = 0x17F0,
            REVISION(0xFF, 0x07, OTP(0x1A), OTP(0x1B), OTP(0x1C)), .idle_status = 0x13,
        },
    },
    {
        .name = "jd79653a", IMAGE(0x1800), CLOCKS(6666666),
        .vcom = VCOM_BY_50_MILLIVOLTS(58),
        .commands = {
            /* Its self-test, user bytes, CRCs, read key and choice of a bank to burn are not modelled. */
            MODEL_COMMANDS(
                TWO_BYTE_PANEL_SETTING(1),
                {0x25, .length = 8}, /* a frame rate for each group */
                {0x26, .length = 1}, /* number of groups */
                {0x2A, .length = 3}, /* LUT options */
                {0x31, .length = 1}, /* whether 25h or 30h sets the frame rate */
                GEOMETRY(1, 2),
                {0x68, .length = 1, .run = ultrachip_refuse_vpp_code},
                /* Undocumented; drivers send them. */
                {0x4D, .length = 1}, {0xAA, .length = 1}, {0xB6, .length = 1}, {0xE9, .length = 1},
                {0xF3, .length = 1}),
            ultrachip_rows_of_56, LATER_COMMANDS,
        },
        /* Assumed: that bank 0 wins, the chip's revision in the low half of F0h, and the status. */
        .ultrachip = &(const UltraChip){
            .banks = 2, .defaults_key = 0xB50, .first_lut = 0x0C + 16,
            REVISION(OTP(0xB4C), OTP(0xB4D), 0xF0), .idle_status = 0x02,
        },
    },
    {0},
};

/* clang-format on */
