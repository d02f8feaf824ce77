/* The command tables and dimensions of the SSD1607, SSD1619A and SSD1680. */
#include "solomon.h"

enum {
    WRITE_INITIAL_CODE = 0x09,
    INITIAL_CODE_LENGTH = 4,
};

static void read_initial_code(VirtualModule *module)
{
    for (size_t i = 0; i < INITIAL_CODE_LENGTH; i++)
        model_reply_byte(module, model_register(module, WRITE_INITIAL_CODE, i, 0));
}

static const ModelCommand every_chip[] = {
    {0x01, .length = 3}, /* driver output */
    {0x10, .length = 1, .run = solomon_sleep},
    {0x11, .length = 1}, /* data entry mode */
    {0x12, .run = solomon_software_reset},
    {0x1A, .length = 2, .run = solomon_write_temperature},
    {0x1B, .run = solomon_read_temperature, .read = model_read_reply},
    {0x1C, .length = 3}, /* command to the external sensor */
    {0x20, .run = solomon_activate},
    {0x22, .length = 1}, /* update sequence */
    {0x24, .write = solomon_write_ram},
    {0x28, .run = solomon_sense_vcom},
    {0x29, .length = 1}, /* sensing time */
    {0x2A, .run = solomon_burn_vcom},
    {0x2C, .length = 1, .run = solomon_write_setting},
    {0x2D, .run = solomon_read_options, .read = model_read_reply},
    {0x30, .run = solomon_burn_waveforms},
    /* Only the SSD1607's datasheet has 33h. It is seen to work on the others. */
    {0x33, .read = solomon_read_setting},
    {0x36, .run = solomon_burn_options},
    {0x3C, .length = 1}, /* border */
    {0x44, .length = 2, .run = solomon_set_x_window},
    {0x45, .length = 4, .run = solomon_set_y_window},
    {0x4E, .length = 1, .run = solomon_set_x_counter},
    {0x4F, .length = 2, .run = solomon_set_y_counter},
};

static const ModelCommand ssd1607_only[] = {
    {0x03, .length = 1}, /* gate voltages */
    {0x04, .length = 1, .run = solomon_write_setting},
    {0x07, .length = 1}, /* display control */
    {0x0B, .length = 1}, /* gate and source non-overlap */
    {0x0C, .length = 3}, /* soft start */
    {0x0F, .length = 2}, /* first gate */
    {0x1D, .run = solomon_measure_temperature},
    {0x21, .length = 1}, /* update options */
    {0x25, .read = solomon_read_ram},
    {0x32, .length = 30, .run = solomon_write_setting, .overrun = solomon_overrun_lut},
    {0x37, .length = 1, .run = solomon_write_options},
    {0x3A, .length = 1}, /* dummy lines */
    {0x3B, .length = 1}, /* line time */
    {0xFF, .length = 0}, /* no operation */
};

static const ModelCommand later_chips[] = {
    {0x03, .length = 1, .run = solomon_write_setting},
    {0x04, .length = 3, .run = solomon_write_setting},
    {0x0C, .length = 4}, /* soft start */
    {0x15, .length = 1}, /* VCI detection */
    {0x18, .length = 1}, /* choice of sensor */
    {0x26, .write = solomon_write_ram},
    {0x27, .read = solomon_read_ram},
    {0x2E, .run = solomon_read_user_id, .read = model_read_reply},
    {0x2F, .run = solomon_read_status, .read = model_read_reply},
    {0x31, .run = solomon_copy_waveforms_to_ram},
    {0x34, .run = solomon_compute_crc},
    {0x35, .run = solomon_read_crc, .read = model_read_reply},
    {0x38, .length = 10, .run = solomon_write_user_id},
    {0x39, .run = solomon_refuse_undocumented}, /* internal VPP */
    {0x41, .length = 1},                        /* which RAM 27h reads */
    {0x46, .length = 1, .run = solomon_fill_ram},
    {0x47, .length = 1, .run = solomon_fill_ram},
    {0x7F, .length = 0}, /* no operation */
};

static const ModelCommand ssd1619a_only[] = {
    {0x0F, .length = 2}, /* first gate */
    {0x14, .run = solomon_detect_high_voltage},
    {0x21, .length = 1}, /* update options */
    {0x32, .length = 70, .run = solomon_write_setting, .overrun = solomon_overrun_lut},
    {0x37, .length = 7, .run = solomon_write_options},
    {0x3A, .length = 1, .run = solomon_write_setting},
    {0x3B, .length = 1, .run = solomon_write_setting},
    {0x74, .length = 1}, /* analog block */
    {0x7E, .length = 1}, /* digital block */
};

static const ModelCommand ssd1680_only[] = {
    {0x08, .run = solomon_refuse_undocumented}, /* burn the initial code */
    {WRITE_INITIAL_CODE, .length = INITIAL_CODE_LENGTH},
    {0x0A, .run = read_initial_code, .read = model_read_reply},
    {0x14, .length = 1, .run = solomon_detect_high_voltage},
    {0x21, .length = 2}, /* update options */
    {0x2B, .length = 2}, /* VCOM control */
    {0x32, .length = 153, .run = solomon_write_setting, .overrun = solomon_overrun_lut},
    {0x37, .length = 10, .run = solomon_write_options},
    {0x3F, .length = 1, .run = solomon_write_setting},
};

/* It goes before the tables that have a shorter LUT. */
static const ModelCommand long_lut[] = {
    {0x32, .length = 227, .run = solomon_write_setting, .overrun = solomon_overrun_lut},
};

static const SolomonChip ssd1607 = {
    .columns = 25,
    .rows = 300,
    .column_mask = 0x1F,
    .lut_length = 30,
    .setting_length = 32,
    .slots = 7,
    .read_lut_length = 30,
    .fields = {{0x04, 30, 1, {0x0A}}},
    .first_generation = true,
};

static const SolomonChip ssd1619a = {
    .columns = 50,
    .rows = 300,
    .column_mask = 0x3F,
    .lut_length = 70,
    .setting_length = 76,
    .slots = 25,
    .read_lut_length = 76,
    .version_offset = 5,
    .fields = {{0x03, 70, 1, {0x19}}, {0x04, 71, 3, {0x41, 0xA8, 0x32}}, {0x3A, 74, 1, {0x2C}}, {0x3B, 75, 1, {0x0A}}},
    .reset_status = 0x21,
    .needs_block_control = true,
};

static const SolomonChip ssd1680 = {
    .columns = 22,
    .rows = 296,
    .column_mask = 0x3F,
    .lut_length = 153,
    .setting_length = 159,
    .slots = 36,
    .read_lut_length = 159,
    .version_offset = 6,
    .fields = {{0x3F, 153, 1, {0x02}}, {0x03, 154, 1, {0}}, {0x04, 155, 3, {0x41, 0xA8, 0x32}}, {0x2C, 158, 1, {0}}},
    .reset_status = 0x01,
    .has_mode_bits = true,
};

static const SolomonChip ssd1680a = {
    .columns = 22,
    .rows = 296,
    .column_mask = 0x3F,
    .lut_length = 227,
    .setting_length = 233,
    .read_lut_length = 233,
    .version_offset = 6,
    .reset_status = 0x01,
};

static const SolomonChip ssd1683 = {
    .columns = 50,
    .rows = 300,
    .column_mask = 0x3F,
    .lut_length = 227,
    .setting_length = 233,
    .read_lut_length = 233,
    .version_offset = 6,
    .reset_status = 0x01,
};

const ModelChip model_ssd1607 = {
    .name = "ssd1607",
    .areas = {{"waveforms", 242}, {"selection", 1}, {"vcom", 1}, {"spare_vcom", 1}, {"spare_waveforms", 242}},
    .busy_level = true,
    .write_hertz = 4000000,
    .commands = {{every_chip, G_N_ELEMENTS(every_chip)}, {ssd1607_only, G_N_ELEMENTS(ssd1607_only)}},
    .reset = solomon_reset,
    .solomon = &ssd1607,
};

const ModelChip model_ssd1619a = {
    .name = "ssd1619a",
    .areas = {{"waveforms", 1975}, {"options", 7}, {"vcom", 1}, {"spare_vcom", 1}, {"user_id", 10}},
    .busy_level = true,
    .reads_over_spi = true,
    .write_hertz = 20000000,
    .commands = {{every_chip, G_N_ELEMENTS(every_chip)},
                 {later_chips, G_N_ELEMENTS(later_chips)},
                 {ssd1619a_only, G_N_ELEMENTS(ssd1619a_only)}},
    .reset = solomon_reset,
    .solomon = &ssd1619a,
};

const ModelChip model_ssd1680 = {
    .name = "ssd1680",
    .areas = {{"waveforms", 5832}, {"options", 10}, {"vcom", 1}, {"spare_vcom", 1}, {"user_id", 10}},
    .busy_level = true,
    .reads_over_spi = true,
    .write_hertz = 20000000,
    .commands = {{every_chip, G_N_ELEMENTS(every_chip)},
                 {later_chips, G_N_ELEMENTS(later_chips)},
                 {ssd1680_only, G_N_ELEMENTS(ssd1680_only)}},
    .reset = solomon_reset,
    .solomon = &ssd1680,
};

const ModelChip model_ssd1680a = {
    .name = "ssd1680a",
    .areas = {{"waveforms", 5640}, {"options", 10}, {"vcom", 1}, {"spare_vcom", 1}, {"user_id", 10}},
    .busy_level = true,
    .reads_over_spi = true,
    .write_hertz = 20000000,
    .commands = {{long_lut, G_N_ELEMENTS(long_lut)},
                 {every_chip, G_N_ELEMENTS(every_chip)},
                 {later_chips, G_N_ELEMENTS(later_chips)},
                 {ssd1680_only, G_N_ELEMENTS(ssd1680_only)}},
    .reset = solomon_reset,
    .solomon = &ssd1680a,
};

const ModelChip model_ssd1683 = {
    .name = "ssd1683",
    .areas = {{"waveforms", 5640}, {"options", 10}, {"vcom", 1}, {"spare_vcom", 1}, {"user_id", 10}},
    .busy_level = true,
    .reads_over_spi = true,
    .write_hertz = 20000000,
    .commands = {{long_lut, G_N_ELEMENTS(long_lut)},
                 {every_chip, G_N_ELEMENTS(every_chip)},
                 {later_chips, G_N_ELEMENTS(later_chips)},
                 {ssd1680_only, G_N_ELEMENTS(ssd1680_only)}},
    .reset = solomon_reset,
    .solomon = &ssd1683,
};
