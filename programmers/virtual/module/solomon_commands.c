/* Solomon chips: the lists of commands that relatives share. */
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

const ModelCommand solomon_every_chip[] = {
    {0x01, .length = 3}, /* driver output */
    {0x10, .length = 1, .run = solomon_sleep},
    {0x11, .length = 1}, /* data entry mode */
    {0x12, .run = solomon_software_reset},
    {0x1A, .length = 2, .run = solomon_write_temperature},
    {0x20, .run = solomon_activate},
    {0x21, .length = 1}, /* update options */
    {0x22, .length = 1}, /* update sequence */
    {0x24, .write = solomon_write_ram},
    {0x28, .run = solomon_sense_vcom},
    {0x29, .length = 1}, /* sensing time */
    {0x2A, .run = solomon_burn_vcom},
    {0x2C, .length = 1, .run = solomon_write_setting},
    {0x30, .run = solomon_burn_waveforms},
    {0x36, .run = solomon_burn_options},
    {0x3C, .length = 1}, /* border */
    {0x44, .length = 2, .run = solomon_set_x_window},
    {0x45, .length = 4, .run = solomon_set_y_window},
    {0x4E, .length = 1, .run = solomon_set_x_counter},
    {0x4F, .length = 2, .run = solomon_set_y_counter},
    {.ends_list = true},
};

const ModelCommand solomon_readable[] = {
    {0x1B, .run = solomon_read_temperature, .read = model_read_reply},
    {0x1C, .length = 3}, /* command to the external sensor */
    {0x2D, .run = solomon_read_options, .read = model_read_reply},
    /* Only the first generation's datasheets have 33h. It is seen to work on later chips. */
    {0x33, .read = solomon_read_setting},
    {.ends_list = true},
};

const ModelCommand solomon_like_ssd1607[] = {
    {0x03, .length = 1}, /* gate voltages */
    {0x04, .length = 1, .run = solomon_write_setting},
    {0x07, .length = 1}, /* display control */
    {0x0B, .length = 1}, /* gate and source non-overlap */
    {0x0C, .length = 3}, /* soft start */
    {0x0F, .length = 2}, /* first gate */
    {0x1D, .run = solomon_measure_temperature},
    {0x25, .read = solomon_read_ram},
    SOLOMON_LUT(30),
    {0x37, .length = 1, .run = solomon_write_options},
    {0x3A, .length = 1}, /* dummy lines */
    {0x3B, .length = 1}, /* line time */
    {0xFF, .length = 0}, /* no operation */
    {.ends_list = true},
};

/* Every chip after the first generation. */
const ModelCommand solomon_two_rams[] = {
    {0x03, .length = 1, .run = solomon_write_setting},
    {0x04, .length = 3, .run = solomon_write_setting},
    {0x0C, .length = 4}, /* soft start */
    {0x14, .run = solomon_detect_high_voltage},
    {0x15, .length = 1}, /* VCI detection */
    /* The choice of sensor. The IL3897's datasheet lacks it, but drivers send it to chips of that layout. */
    {0x18, .length = 1},
    {0x26, .write = solomon_write_ram},
    {0x27, .read = solomon_read_ram},
    {0x2F, .run = solomon_read_status, .read = model_read_reply},
    {0x31, .run = solomon_copy_waveforms_to_ram},
    {0x37, .length = 7, .run = solomon_write_options},
    {0x41, .length = 1}, /* which RAM 27h reads */
    {0x46, .length = 1, .run = solomon_fill_ram},
    {0x47, .length = 1, .run = solomon_fill_ram},
    {0x7F, .length = 0}, /* no operation */
    {.ends_list = true},
};

/* The chips among those whose frame rate comes from a line time. */
const ModelCommand solomon_line_timing[] = {
    {0x0F, .length = 2}, /* first gate */
    {0x3A, .length = 1, .run = solomon_write_setting},
    {0x3B, .length = 1, .run = solomon_write_setting},
    {0x74, .length = 1}, /* analog block */
    {0x7E, .length = 1}, /* digital block */
    {.ends_list = true},
};

const ModelCommand solomon_id_and_crc[] = {
    {0x2E, .run = solomon_read_user_id, .read = model_read_reply},
    {0x34, .run = solomon_compute_crc},
    {0x35, .run = solomon_read_crc, .read = model_read_reply},
    {0x38, .length = 10, .run = solomon_write_user_id},
    {0x39, .run = solomon_refuse_undocumented}, /* internal VPP */
    {.ends_list = true},
};

const ModelCommand solomon_since_ssd1675b[] = {
    {0x08, .run = solomon_refuse_undocumented}, /* burn the initial code */
    {WRITE_INITIAL_CODE, .length = INITIAL_CODE_LENGTH},
    {0x0A, .run = read_initial_code, .read = model_read_reply},
    {0x14, .length = 1, .run = solomon_detect_high_voltage},
    {0x2B, .length = 2}, /* VCOM control */
    {0x37, .length = 10, .run = solomon_write_options},
    {.ends_list = true},
};

const ModelCommand solomon_like_ssd1683[] = {
    {0x1A, .length = 1, .run = solomon_write_temperature},
    {0x21, .length = 2}, /* update options */
    SOLOMON_LUT(227),
    {0x3F, .length = 1, .run = solomon_write_setting},
    {.ends_list = true},
};
