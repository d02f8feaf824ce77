/* UltraChip-style chips: the registers, the power, the refresh and VCOM sensing. */
#include "ultrachip.h"

enum {
    AUTO_THEN_SLEEP = 0xA7,
    LONG_ROW = 56,
    SHORT_ROW = 42,
    WRITE_OLD_RAM = 0x10,
    WHITE_TO_WHITE_ROW = 0x21,
    PARTIAL_IN = 0x91,
    POWER_MILLISECONDS = 50, /* long enough that a host which does not wait is found out */
};

enum {
    PANEL_RESET_VALUE = 0x0F, /* the chips differ only in bits that are not modelled */
    PANEL_REGISTER_LUT = 0x20,
    PANEL_BLACK_AND_WHITE = 0x10,
    PANEL_NOT_RESET = 0x01,
    STATUS_PARTIAL = 0x40,
    STATUS_DATA = 0x08,
    STATUS_POWER_ON = 0x04,
    STATUS_POWER_OFF = 0x02,
};

static void reset(VirtualModule *module)
{
    const UltraChip *chip = module->chip->ultrachip;
    const uint8_t *bank = ultrachip_bank_in_use(module);
    const bool has_defaults = bank && bank[chip->defaults_key] == ULTRACHIP_CHECK_CODE;
    module->ultrachip = (UltraChipState){
        .panel_setting = has_defaults ? bank[chip->defaults_key + 1] : PANEL_RESET_VALUE,
        .range_length = chip->needs_range ? 0 : module->chip->areas[AREA_IMAGE].length,
    };
}

/* No command reads the pixels back, so only as much RAM is kept as a burn stages. */
static size_t ram_length(const ModelChip *chip)
{
    return chip->areas[AREA_IMAGE].length;
}

const ModelFamily ultrachip_family = {
    .erased = 0xFF,
    .busy_level = false,
    .frames_each_read_byte = true,
    .burn_commands = {0xA0, 0xA1},
    .ram_length = ram_length,
    .reset = reset,
};

void ultrachip_ignore(G_GNUC_UNUSED VirtualModule *module)
{
}

void ultrachip_set_panel(VirtualModule *module)
{
    if (module->incoming.data[0] & PANEL_NOT_RESET) {
        module->ultrachip.panel_setting = module->incoming.data[0];
        return;
    }
    /* Only a hardware reset ends program mode. */
    const bool program_mode = module->ultrachip.program_mode;
    model_reset_registers(module);
    module->ultrachip.program_mode = program_mode;
}

void ultrachip_power_on(VirtualModule *module)
{
    module->ultrachip.powered = true;
    model_start(module, OPERATION_OTHER, POWER_MILLISECONDS);
}

void ultrachip_power_off(VirtualModule *module)
{
    module->ultrachip.powered = module->ultrachip.band_gap = false;
    model_start(module, OPERATION_OTHER, POWER_MILLISECONDS);
}

void ultrachip_start_band_gap(VirtualModule *module)
{
    module->ultrachip.band_gap = true;
}

void ultrachip_sleep(VirtualModule *module)
{
    module->asleep = module->incoming.data[0] == ULTRACHIP_CHECK_CODE;
}

void ultrachip_write_ram(VirtualModule *module, uint8_t data)
{
    module->ultrachip.has_data = true;
    if (module->ultrachip.program_mode && module->command->code == WRITE_OLD_RAM)
        ultrachip_stage(module, data);
}

static bool require_power(VirtualModule *module)
{
    return model_require(module, module->ultrachip.powered, "needs the power on (04h)");
}

void ultrachip_refresh(VirtualModule *module)
{
    const bool has_waveform = module->ultrachip.panel_setting & PANEL_REGISTER_LUT || ultrachip_bank_in_use(module);
    if (require_power(module) && has_waveform)
        model_refresh(module);
}

void ultrachip_run_auto_sequence(VirtualModule *module)
{
    const uint8_t code = module->incoming.data[0];
    if (code != ULTRACHIP_CHECK_CODE && code != AUTO_THEN_SLEEP)
        return;
    ultrachip_power_on(module);
    ultrachip_refresh(module);
    module->ultrachip.powered = false;
    module->asleep = code == AUTO_THEN_SLEEP;
}

/* Drivers send 56 bytes in black-and-white mode too, where the chip uses 42. */
void ultrachip_start_whole_row(VirtualModule *module)
{
    const bool is_short =
        module->ultrachip.panel_setting & PANEL_BLACK_AND_WHITE || module->command->code == WHITE_TO_WHITE_ROW;
    module->expected = is_short ? SHORT_ROW : LONG_ROW;
}

void ultrachip_write_whole_row(VirtualModule *module, uint8_t data)
{
    if (!model_require(module, module->position < LONG_ROW, "takes at most %d data bytes and got more", LONG_ROW))
        return;
    ModelBytes *row = &module->registers[module->command->code];
    row->data[module->position] = data;
    row->length = MAX(module->position + 1, module->mistaken ? row->length : 0);
    if (row->length > SHORT_ROW)
        module->expected = LONG_ROW;
}

void ultrachip_read_data_flag(VirtualModule *module)
{
    model_reply_byte(module, module->ultrachip.has_data ? 0x80 : 0x00);
}

void ultrachip_read_degrees(VirtualModule *module)
{
    model_reply_byte(module, MODEL_AMBIENT_CELSIUS);
}

void ultrachip_read_temperature(VirtualModule *module)
{
    ultrachip_read_degrees(module);
    model_reply_byte(module, 0);
}

void ultrachip_read_temperature_if_on(VirtualModule *module)
{
    const UltraChipState *state = &module->ultrachip;
    if (model_require(module, state->powered || state->band_gap, "needs the power on (04h or 05h)"))
        ultrachip_read_temperature(module);
}

void ultrachip_read_check_passed(VirtualModule *module)
{
    model_reply_byte(module, 0x01);
}

void ultrachip_read_status(VirtualModule *module)
{
    const UltraChipState *state = &module->ultrachip;
    const int idle = module->chip->ultrachip->idle_status & ~STATUS_POWER_OFF;
    model_reply_byte(module,
                     (uint8_t)(idle | (state->partial ? STATUS_PARTIAL : 0) | (state->has_data ? STATUS_DATA : 0) |
                               (state->powered ? STATUS_POWER_ON : STATUS_POWER_OFF)));
}

/* Bit 0 starts the measurement and bits 5:4 choose its time. */
void ultrachip_sense_vcom(VirtualModule *module)
{
    static const uint64_t milliseconds[] = {3000, 5000, 8000, 10000};
    const uint8_t control = module->incoming.data[0];
    if (!(control & 1) || !require_power(module) || !model_insist(module, !module->vpp, "senses VCOM with VPP on"))
        return;
    module->ultrachip.sensed_vcom = model_sensed_vcom(module);
    model_start(module, OPERATION_SENSING, milliseconds[control >> 4 & 3]);
}

void ultrachip_read_vcom(VirtualModule *module)
{
    model_reply_byte(module, module->ultrachip.sensed_vcom);
}

void ultrachip_set_partial(VirtualModule *module)
{
    module->ultrachip.partial = module->command->code == PARTIAL_IN;
}
