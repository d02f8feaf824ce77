/* The Solomon chips, one row each. */
#include "solomon.h"

/* clang-format off */

#define FIRST_GENERATION \
    .family = &solomon_family, .write_hertz = 4000000, .read_hertz = 2500000, \
    .areas = {{"waveforms", 242}, {"selection", 1}, {"vcom", 1}, {"spare_vcom", 1}, \
              [AREA_SPARE_WAVEFORMS] = {"spare_waveforms", 242}}
#define FIRST_GENERATION_OTP .first_generation = true, .setting_length = 32, .slots = 7
#define SSD1607_SETTING FIRST_GENERATION_OTP, .read_lut_length = 30, .fields = {{0x04, 30, 1, {0x0A}}}
#define VCOM_BY_20_MILLIVOLTS(last, stride) {0.1, -0.02, 0x0F, last, stride}

#define LATER_GENERATION .family = &solomon_family, .write_hertz = 20000000, .read_hertz = 2500000
#define AREAS(image, options) {"waveforms", image}, {"options", options}, {"vcom", 1}
#define SPARE_VCOM [AREA_SPARE_VCOM] = {"spare_vcom", 1}
#define USER_ID [AREA_USER_ID] = {"user_id", 10}
#define VCOM_BY_100_MILLIVOLTS(last) {0, -0.025, 0x08, last, 4}
#define LATER_COMMANDS solomon_two_rams, solomon_readable, solomon_every_chip
#define SSD1675B_COMMANDS solomon_since_ssd1675b, solomon_id_and_crc, LATER_COMMANDS

#define RAM(width, height) .columns = (width) / 8, .rows = (height), .column_mask = 0x3F, .row_mask = 0x1FF
#define SETTINGS(count, length) .slots = (count), .setting_length = (length), .read_lut_length = (length)
#define RAILS(offset, gate) {0x03, offset, 1, {gate}}, {0x04, (offset) + 1, 3, {0x41, 0xA8, 0x32}}
#define SSD1619A_SETTING(dummy_lines) \
    SETTINGS(25, 76), .fields = {RAILS(70, 0x19), {0x3A, 74, 1, {dummy_lines}}, {0x3B, 75, 1, {0x0A}}}, \
    .version_offset = 5, .reset_status = 0x21, .needs_block_control = true
#define TWO_MODES .has_mode_bits = true, .version_offset = 6, .reset_status = 0x01
#define SSD1680_SETTING \
    TWO_MODES, SETTINGS(36, 159), .fields = {{0x3F, 153, 1, {0x02}}, RAILS(154, 0), {0x2C, 158, 1, {0}}}
/* The reset values are assumed to be the SSD1680's. */
#define SSD1683_SETTING \
    TWO_MODES, SETTINGS(24, 233), .fields = {{0x3F, 227, 1, {0x02}}, RAILS(228, 0), {0x2C, 232, 1, {0}}}, \
    .whole_degrees = true

const ModelChip model_solomon_chips[] = {
    {
        .name = "ssd1607", FIRST_GENERATION,
        .reads = READS_ON_PARALLEL_BUS,
        .vcom = VCOM_BY_20_MILLIVOLTS(0xCD, 1),
        .commands = {solomon_like_ssd1607, solomon_readable, solomon_every_chip},
        .solomon = &(const SolomonChip){
            .columns = 25, .rows = 300, .column_mask = 0x1F, .row_mask = 0x1FF, SSD1607_SETTING,
        },
    },
    {
        .name = "ssd1608", FIRST_GENERATION,
        .reads = READS_ON_PARALLEL_BUS, .asked_in_vain = 0x1B,
        .vcom = VCOM_BY_20_MILLIVOLTS(0xCD, 1),
        .commands = {solomon_like_ssd1607, solomon_readable, solomon_every_chip},
        .solomon = &(const SolomonChip){
            .columns = 30, .rows = 320, .column_mask = 0x1F, .row_mask = 0x1FF, SSD1607_SETTING,
        },
    },
    {
        .name = "il3895", FIRST_GENERATION,
        .reads = READS_ON_NO_BUS, .asked_in_vain = 0x2F,
        .vcom = VCOM_BY_20_MILLIVOLTS(0x9B, 5),
        .commands = {
            MODEL_COMMANDS(
                {0x01, .length = 2}, /* driver output */
                {0x03, .length = 2}, /* gate voltages */
                {0x04, .length = 1, .run = solomon_write_setting},
                {0x0F, .length = 1}, /* first gate */
                {0x2F, .length = 0}, /* the status, which comes out of another pin */
                SOLOMON_LUT(29),
                {0x37, .length = 1, .run = solomon_write_options},
                {0x3A, .length = 1, .run = solomon_write_setting},
                {0x3B, .length = 1, .run = solomon_write_setting},
                {0x45, .length = 2, .run = solomon_set_y_window},
                {0x4F, .length = 1, .run = solomon_set_y_counter}),
            solomon_every_chip,
        },
        .solomon = &(const SolomonChip){
            .columns = 19, .rows = 250, .column_mask = 0x1F, .row_mask = 0xFF, FIRST_GENERATION_OTP,
            .fields = {{0x3A, 29, 1, {0x06}}, {0x04, 30, 1, {0x19}}, {0x3B, 31, 1, {0x0B}}},
        },
    },
    {
        .name = "ssd1619a", LATER_GENERATION,
        .areas = {AREAS(1975, 7), SPARE_VCOM, USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {MODEL_COMMANDS(SOLOMON_LUT(70)), solomon_line_timing, solomon_id_and_crc, LATER_COMMANDS},
        .solomon = &(const SolomonChip){RAM(400, 300), SSD1619A_SETTING(0x2C)},
    },
    {
        .name = "il3897", LATER_GENERATION,
        .areas = {AREAS(1975, 7), SPARE_VCOM},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {MODEL_COMMANDS(SOLOMON_LUT(70)), solomon_line_timing, LATER_COMMANDS},
        .solomon = &(const SolomonChip){RAM(160, 296), SSD1619A_SETTING(0x30)},
    },
    {
        .name = "ssd1675b", LATER_GENERATION,
        .areas = {AREAS(3960, 10), USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {MODEL_COMMANDS(SOLOMON_LUT(100)), solomon_line_timing, SSD1675B_COMMANDS},
        .solomon = &(const SolomonChip){
            RAM(160, 296), TWO_MODES, SETTINGS(36, 107),
            .fields = {RAILS(100, 0), {0x2C, 104, 1, {0}}, {0x3A, 105, 1, {0x30}}, {0x3B, 106, 1, {0x0A}}},
        },
    },
    {
        .name = "ssd1677", LATER_GENERATION,
        .areas = {AREAS(3910, 10), USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0xA0),
        .commands = {
            /* Its dithering engine, 25h and 4Dh, is not modelled. */
            MODEL_COMMANDS(
                {0x0C, .length = 5}, /* soft start */
                SOLOMON_LUT(105),
                {0x44, .length = 4, .run = solomon_set_x_window},
                {0x4E, .length = 2, .run = solomon_set_x_counter}),
            SSD1675B_COMMANDS,
        },
        .solomon = &(const SolomonChip){
            .columns = 120, .rows = 680, .column_mask = 0x7F, .row_mask = 0x3FF, .x_counts_pixels = true,
            TWO_MODES, SETTINGS(34, 112), .fields = {RAILS(105, 0), {0x2C, 109, 1, {0}}},
        },
    },
    {
        .name = "ssd1680", LATER_GENERATION,
        .areas = {AREAS(5832, 10), SPARE_VCOM, USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {
            MODEL_COMMANDS(
                {0x21, .length = 2}, /* update options */
                SOLOMON_LUT(153),
                {0x3F, .length = 1, .run = solomon_write_setting}),
            SSD1675B_COMMANDS,
        },
        .solomon = &(const SolomonChip){RAM(176, 296), SSD1680_SETTING},
    },
    {
        .name = "ssd1681", LATER_GENERATION,
        .areas = {AREAS(5832, 10), SPARE_VCOM, USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {
            MODEL_COMMANDS(
                {0x30, .run = solomon_refuse_undocumented}, /* the image does not fit the RAM that it burns from */
                SOLOMON_LUT(153),
                {0x3F, .length = 1, .run = solomon_write_setting}),
            SSD1675B_COMMANDS,
        },
        .solomon = &(const SolomonChip){RAM(200, 200), .reset_columns = 22, .reset_rows = 296, SSD1680_SETTING},
    },
    {
        .name = "ssd1683", LATER_GENERATION,
        .areas = {AREAS(5640, 10), SPARE_VCOM, USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {
            MODEL_COMMANDS(
                {0x16, .run = solomon_refuse_undocumented}, /* burn a password */
                {0x17, .run = solomon_refuse_undocumented}, /* burn with the internal VPP */
                {0x34, .run = solomon_compute_window_crc},
                {0x41, .length = 3, .optional = 2}), /* a read-back is seen to work without the CRC's count */
            solomon_like_ssd1683, SSD1675B_COMMANDS,
        },
        .solomon = &(const SolomonChip){RAM(400, 300), SSD1683_SETTING},
    },
    {
        .name = "ssd1680a", LATER_GENERATION,
        .areas = {AREAS(5640, 10), SPARE_VCOM, USER_ID},
        .vcom = VCOM_BY_100_MILLIVOLTS(0x78),
        .commands = {
            MODEL_COMMANDS({0x1F, .run = solomon_read_revision, .read = model_read_reply}),
            solomon_like_ssd1683, SSD1675B_COMMANDS,
        },
        .solomon = &(const SolomonChip){RAM(176, 296), SSD1683_SETTING, .revision = 0x0D},
    },
    {0},
};

/* clang-format on */
