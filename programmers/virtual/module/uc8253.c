/* The UC8253: its command table, its two OTP banks and its program mode. */
#include "model.h"

enum {
    AREA_IMAGE = 0,
    IMAGE_LENGTH = 0x2000,
    BANK_LENGTH = 0x1000,
    VENDOR_START = 0x1FE0,
    CRC_LENGTH = 0x1FF0,
    /* Within a bank. */
    DEFAULTS_KEY = 0x01,
    DEFAULT_PANEL_SETTING = 0x02,
    LUT_VERSION = 0x17,
    FIRST_LUT = 0x2A + 9,
};

enum {
    CHECK_CODE = 0xA5,
    AUTO_THEN_SLEEP = 0xA7,
    CHIP_REVISION = 0x09,
    RAM_LENGTH = 240 / 8 * 480,
    LONG_LUT = 56,
    SHORT_LUT = 42,
    WRITE_NEW_RAM = 0x13,
    WHITE_TO_WHITE_LUT = 0x21,
    PARTIAL_IN = 0x91,
};

enum {
    PANEL_RESET_VALUE = 0x0F,
    PANEL_REGISTER_LUT = 0x20,
    PANEL_BLACK_AND_WHITE = 0x10,
    PANEL_NOT_RESET = 0x01,
    STATUS_PARTIAL = 0x40,
    STATUS_I2C_IDLE = 0x10,
    STATUS_DATA = 0x08,
    STATUS_POWER_ON = 0x04,
    STATUS_POWER_OFF = 0x02,
    STATUS_IDLE = 0x01,
};

/* Only the first is from the datasheet. The others are long enough that a host which does not wait is found out. */
enum {
    VPP_SETTLING_MILLISECONDS = 10,
    POWER_MILLISECONDS = 50,
    BURN_MILLISECONDS = 1000,
};

static const uint8_t *bank_in_use(const VirtualModule *module)
{
    for (size_t start = 0; start < IMAGE_LENGTH; start += BANK_LENGTH)
        if (module->otp[AREA_IMAGE][start] == CHECK_CODE)
            return module->otp[AREA_IMAGE] + start;
    return NULL;
}

static void reset(VirtualModule *module)
{
    const uint8_t *bank = bank_in_use(module);
    const bool has_defaults = bank && bank[DEFAULTS_KEY] == CHECK_CODE;
    module->uc8253 = (Uc8253State){.panel_setting = has_defaults ? bank[DEFAULT_PANEL_SETTING] : PANEL_RESET_VALUE};
}

static void set_panel(VirtualModule *module)
{
    if (module->incoming.data[0] & PANEL_NOT_RESET) {
        module->uc8253.panel_setting = module->incoming.data[0];
        return;
    }
    /* Only a hardware reset ends program mode. */
    const bool program_mode = module->uc8253.program_mode;
    model_reset_registers(module);
    module->uc8253.program_mode = program_mode;
}

static void power_on(VirtualModule *module)
{
    module->uc8253.powered = true;
    model_start(module, OPERATION_OTHER, POWER_MILLISECONDS);
}

static void power_off(VirtualModule *module)
{
    module->uc8253.powered = false;
    model_start(module, OPERATION_OTHER, POWER_MILLISECONDS);
}

static void deep_sleep(VirtualModule *module)
{
    module->asleep = module->incoming.data[0] == CHECK_CODE;
}

static void write_ram(VirtualModule *module, uint8_t data)
{
    const bool new_ram = module->command->code == WRITE_NEW_RAM;
    if (module->position < RAM_LENGTH)
        module->ram[new_ram][module->position] = data;
    module->uc8253.has_data = true;
    if (!module->uc8253.program_mode || new_ram)
        return;
    module->uc8253.staged = module->position + 1;
    model_require(module, module->position < IMAGE_LENGTH, "takes 8192 data bytes in program mode and got more");
}

static bool require_power(VirtualModule *module)
{
    return model_require(module, module->uc8253.powered, "needs the power on (04h)");
}

static void refresh(VirtualModule *module)
{
    const bool has_waveform = module->uc8253.panel_setting & PANEL_REGISTER_LUT || bank_in_use(module);
    if (require_power(module) && has_waveform)
        model_refresh(module);
}

static void run_auto_sequence(VirtualModule *module)
{
    const uint8_t code = module->incoming.data[0];
    if (code != CHECK_CODE && code != AUTO_THEN_SLEEP)
        return;
    power_on(module);
    refresh(module);
    module->uc8253.powered = false;
    module->asleep = code == AUTO_THEN_SLEEP;
}

/* Drivers send 56 bytes in black-and-white mode too, where the chip uses 42. */
static void start_lut(VirtualModule *module)
{
    const bool is_short =
        module->uc8253.panel_setting & PANEL_BLACK_AND_WHITE || module->command->code == WHITE_TO_WHITE_LUT;
    module->expected = is_short ? SHORT_LUT : LONG_LUT;
}

static void write_lut(VirtualModule *module, uint8_t data)
{
    if (!model_require(module, module->position < LONG_LUT, "takes at most 56 data bytes and got more"))
        return;
    ModelBytes *lut = &module->registers[module->command->code];
    lut->data[module->position] = data;
    lut->length = module->position + 1;
    if (lut->length > SHORT_LUT)
        module->expected = LONG_LUT;
}

static void read_data_flag(VirtualModule *module)
{
    model_reply_byte(module, module->uc8253.has_data ? 0x80 : 0x00);
}

static void read_temperature(VirtualModule *module)
{
    model_reply_byte(module, MODEL_AMBIENT_CELSIUS);
    model_reply_byte(module, 0);
}

static void read_check_passed(VirtualModule *module)
{
    model_reply_byte(module, 0x01);
}

static void read_revision(VirtualModule *module)
{
    static const uint8_t no_version[3] = {0xFF, 0xFF, 0xFF};
    const uint8_t *bank = bank_in_use(module);
    model_reply_byte(module, 0xFF);
    model_reply_byte(module, CHIP_REVISION);
    model_reply(module, bank ? bank + LUT_VERSION : no_version, sizeof no_version);
}

static void read_status(VirtualModule *module)
{
    const Uc8253State *state = &module->uc8253;
    model_reply_byte(module, (uint8_t)(STATUS_IDLE | STATUS_I2C_IDLE | (state->partial ? STATUS_PARTIAL : 0) |
                                       (state->has_data ? STATUS_DATA : 0) |
                                       (state->powered ? STATUS_POWER_ON : STATUS_POWER_OFF)));
}

static void read_crc(VirtualModule *module)
{
    const uint16_t crc = model_crc(&model_crc_ibm_3740, module->otp[AREA_IMAGE], CRC_LENGTH);
    model_reply_byte(module, (uint8_t)(crc >> 8));
    model_reply_byte(module, (uint8_t)crc);
}

/* Bit 0 starts the measurement and bits 5:4 choose its time. A code c means -0.1 (c + 1) V. */
static void sense_vcom(VirtualModule *module)
{
    static const uint64_t milliseconds[] = {3000, 5000, 8000, 10000};
    const uint8_t control = module->incoming.data[0];
    if (!(control & 1) || !require_power(module) || !model_require(module, !module->vpp, "senses VCOM with VPP on"))
        return;
    module->uc8253.sensed_vcom = model_nearest_code(module->vcom_volts / -0.1 - 1, 0, 126);
    model_start(module, OPERATION_SENSING, milliseconds[control >> 4 & 3]);
}

static void read_vcom(VirtualModule *module)
{
    model_reply_byte(module, module->uc8253.sensed_vcom);
}

static void set_partial(VirtualModule *module)
{
    module->uc8253.partial = module->command->code == PARTIAL_IN;
}

static void enter_program_mode(VirtualModule *module)
{
    module->uc8253.program_mode = true;
}

static bool spares_vendor_bytes(const uint8_t *image)
{
    for (size_t i = VENDOR_START; i < IMAGE_LENGTH; i++)
        if (image[i] != 0xFF)
            return false;
    return true;
}

static void burn(VirtualModule *module)
{
    /* The tables first, then a bank's header, but never the byte that selects the bank. */
    static const ModelSpan may_stick[] = {
        {FIRST_LUT, BANK_LENGTH, 0xFF},
        {BANK_LENGTH + FIRST_LUT, VENDOR_START, 0xFF},
        {1, FIRST_LUT, 0xFF},
        {BANK_LENGTH + 1, BANK_LENGTH + FIRST_LUT, 0xFF},
    };
    const bool settled = module->now - module->vpp_on_at >= VPP_SETTLING_MILLISECONDS;
    if (!model_require(module, module->uc8253.program_mode, "needs program mode (A0h)") ||
        !model_require(module, module->uc8253.staged == IMAGE_LENGTH, "needs 8192 bytes staged with 10h") ||
        !model_require(module, module->vpp, "needs VPP on") ||
        !model_require(module, settled, "came less than 10 ms after VPP on") ||
        !model_require(module, spares_vendor_bytes(module->ram[0]), "would burn the vendor's bytes, 1FE0h-1FFFh"))
        return;
    model_burn(module, AREA_IMAGE, module->ram[0], may_stick, G_N_ELEMENTS(may_stick));
    model_start(module, OPERATION_BURN, BURN_MILLISECONDS);
}

static void start_otp_read(VirtualModule *module)
{
    if (model_require(module, !module->vpp, "reads the OTP with VPP on"))
        model_require(module, module->now >= module->vpp_gone_at, "came less than 100 ms after VPP off");
}

static uint8_t read_otp(VirtualModule *module)
{
    if (!model_require(module, module->position <= IMAGE_LENGTH, "has nothing more to read"))
        return 0xFF;
    if (module->fault == VIRTUAL_FAULT_NO_READBACK)
        return 0x00;
    return module->position == 0 ? MODEL_DUMMY_BYTE : module->otp[AREA_IMAGE][module->position - 1];
}

static void refuse_address_range(VirtualModule *module)
{
    model_require(module, false, "has no documented place in the burn sequence");
}

static const ModelCommand commands[] = {
    {0x00, .length = 2, .run = set_panel},
    {0x01, .length = 5}, /* power setting */
    {0x02, .run = power_off},
    {0x03, .length = 1}, /* power-off sequence */
    {0x04, .run = power_on},
    {0x05, .length = 0}, /* band gap on */
    {0x06, .length = 3}, /* soft start */
    {0x07, .length = 1, .run = deep_sleep},
    {0x10, .write = write_ram},
    {0x11, .run = read_data_flag, .read = model_read_reply},
    {0x12, .run = refresh},
    {0x13, .write = write_ram},
    {0x17, .length = 1, .run = run_auto_sequence},
    {0x20, .run = start_lut, .write = write_lut},
    {0x21, .run = start_lut, .write = write_lut},
    {0x22, .run = start_lut, .write = write_lut},
    {0x23, .run = start_lut, .write = write_lut},
    {0x24, .run = start_lut, .write = write_lut},
    {0x2A, .length = 5}, /* LUT options */
    {0x30, .length = 1}, /* frame rate */
    {0x40, .run = read_temperature, .read = model_read_reply},
    {0x41, .length = 1}, /* choice of sensor */
    {0x42, .length = 3}, /* command to the external sensor */
    {0x43, .run = read_temperature, .read = model_read_reply},
    {0x44, .run = read_check_passed, .read = model_read_reply}, /* glass */
    {0x50, .length = 1},                                        /* VCOM and data interval */
    {0x51, .run = read_check_passed, .read = model_read_reply}, /* supply */
    {0x60, .length = 1},                                        /* gate and source non-overlap */
    {0x61, .length = 3},                                        /* resolution */
    {0x65, .length = 3},                                        /* first gate and source */
    {0x70, .run = read_revision, .read = model_read_reply},
    {0x71, .run = read_status, .read = model_read_reply},
    {0x72, .run = read_crc, .read = model_read_reply},
    {0x80, .length = 1, .run = sense_vcom},
    {0x81, .run = read_vcom, .read = model_read_reply},
    {0x82, .length = 1}, /* VCOM */
    {0x90, .length = 7}, /* partial window */
    {0x91, .run = set_partial},
    {0x92, .run = set_partial},
    {0xA0, .run = enter_program_mode},
    {0xA1, .run = burn},
    {0xA2, .run = start_otp_read, .read = read_otp},
    {0xA3, .run = refuse_address_range},
    {0xE0, .length = 1}, /* cascade */
    {0xE3, .length = 1}, /* power saving */
    {0xE4, .length = 1}, /* low-voltage level */
    {0xE5, .length = 1}, /* forced temperature */
};

const ModelChip model_uc8253 = {
    .name = "uc8253",
    .areas = {{"image", IMAGE_LENGTH}},
    .erased = 0xFF,
    .busy_level = false,
    .reads_over_spi = true,
    .frames_each_read_byte = true,
    .write_hertz = 5000000,
    .commands = {{commands, G_N_ELEMENTS(commands)}},
    .reset = reset,
};
