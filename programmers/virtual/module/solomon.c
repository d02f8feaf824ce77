/* Solomon chips: the registers, the update sequence, the choice of a waveform and VCOM sensing. */
#include "solomon.h"

#include <string.h>

/* The stages of command 22h, in the order in which they run. */
enum {
    STAGE_CLOCK_ON = 0x80,
    STAGE_ANALOG_ON = 0x40,
    STAGE_LOAD_TEMPERATURE = 0x20,
    STAGE_LOAD_LUT = 0x10,
    STAGE_MODE_2 = 0x08, /* in the first generation, the initial display */
    STAGE_DISPLAY = 0x04,
    STAGE_ANALOG_OFF = 0x02,
    STAGE_CLOCK_OFF = 0x01,
};

enum {
    SHORT_MILLISECONDS = 2,
    RAILS_ON_MILLISECONDS = 90, /* as measured on later chips */
    RESET_TEMPERATURE = 0x7FF,
    RESET_SENSE_DURATION = 9,
    BEYOND_SETTING = 0x61,
    STATUS_HIGH_VOLTAGE_NOT_READY = 0x20,
};

static const SolomonField *find_field(const SolomonChip *chip, uint8_t command)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chip->fields); i++)
        if (chip->fields[i].command == command)
            return &chip->fields[i];
    return NULL;
}

/* Where a setting holds VCOM, the two are one register. */
static void set_vcom(VirtualModule *module, uint8_t code)
{
    const SolomonField *field = find_field(module->chip->solomon, SOLOMON_WRITE_VCOM);
    module->solomon.vcom = code;
    if (field)
        module->solomon.setting[field->offset] = code;
}

static void reset(VirtualModule *module)
{
    const SolomonChip *chip = module->chip->solomon;
    SolomonState *state = &module->solomon;
    *state = (SolomonState){
        .x.end = (uint16_t)((chip->reset_columns ? chip->reset_columns : chip->columns) - 1),
        .y.end = (uint16_t)((chip->reset_rows ? chip->reset_rows : chip->rows) - 1),
        .temperature = chip->whole_degrees ? RESET_TEMPERATURE / 16 * 16 : RESET_TEMPERATURE,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(chip->fields); i++)
        memcpy(state->setting + chip->fields[i].offset, chip->fields[i].reset, chip->fields[i].length);
    memcpy(state->options, module->otp[AREA_OPTIONS], module->chip->areas[AREA_OPTIONS].length);
    if (model_has_area(module, AREA_USER_ID))
        memcpy(state->user_id, module->otp[AREA_USER_ID], sizeof state->user_id);
    set_vcom(module, module->otp[solomon_vcom_area(module)][0]);
}

static size_t ram_length(const ModelChip *chip)
{
    return (size_t)chip->solomon->columns * chip->solomon->rows;
}

const ModelFamily solomon_family = {
    .erased = 0x00,
    .busy_level = true,
    .burn_commands = {0x08, 0x16, 0x17, 0x2A, 0x30, 0x36, 0x39},
    .ram_length = ram_length,
    .reset = reset,
};

void solomon_software_reset(VirtualModule *module)
{
    model_reset_registers(module);
    model_start(module, OPERATION_OTHER, SHORT_MILLISECONDS);
}

void solomon_sleep(VirtualModule *module)
{
    module->asleep = module->incoming.data[0] & 1;
}

bool solomon_require_clock(VirtualModule *module)
{
    return model_require(module, module->solomon.clock, "needs the clock on");
}

static bool require_clock_and_analog(VirtualModule *module)
{
    return solomon_require_clock(module) && model_require(module, module->solomon.analog, "needs the analog block on");
}

static int from_12_bits(int bits)
{
    return bits >= 0x800 ? bits - 0x1000 : bits;
}

void solomon_write_temperature(VirtualModule *module)
{
    const uint8_t fraction = model_incoming(module, 1, (uint8_t)((unsigned)module->solomon.temperature << 4));
    module->solomon.temperature = from_12_bits(module->incoming.data[0] << 4 | fraction >> 4);
}

void solomon_read_temperature(VirtualModule *module)
{
    const unsigned bits = (unsigned)module->solomon.temperature;
    model_reply_byte(module, (uint8_t)(bits >> 4));
    if (!module->chip->solomon->whole_degrees)
        model_reply_byte(module, (uint8_t)(bits << 4));
}

void solomon_measure_temperature(VirtualModule *module)
{
    if (!solomon_require_clock(module))
        return;
    module->solomon.temperature = MODEL_AMBIENT_CELSIUS * 16;
    model_start(module, OPERATION_OTHER, SHORT_MILLISECONDS);
}

static bool range_matches(const SolomonChip *chip, const uint8_t *range, int temperature)
{
    const int low = from_12_bits(chip->whole_degrees ? range[0] << 4 : (range[1] & 0x0F) << 8 | range[0]);
    const int high = from_12_bits(chip->whole_degrees ? range[1] << 4 : range[2] << 4 | range[1] >> 4);
    return low < temperature && temperature <= high;
}

/* The last match wins. In the first generation, slot 0 has no range and serves when nothing matches. */
static const uint8_t *select_setting(const VirtualModule *module, bool mode_2)
{
    const SolomonChip *chip = module->chip->solomon;
    const uint8_t *image = module->otp[solomon_waveform_area(module)];
    const uint8_t *range = image + chip->slots * chip->setting_length;
    const size_t range_length = chip->whole_degrees ? 2 : 3;
    const uint8_t *chosen = chip->first_generation ? image : NULL;
    for (size_t slot = chip->first_generation ? 1 : 0; slot < chip->slots; slot++, range += range_length) {
        const bool slot_is_mode_2 = module->solomon.options[1 + slot / 8] >> slot % 8 & 1;
        if (chip->has_mode_bits && slot_is_mode_2 != mode_2)
            continue;
        if (range_matches(chip, range, module->solomon.temperature))
            chosen = image + slot * chip->setting_length;
    }
    return chosen;
}

static bool load_setting(VirtualModule *module, bool mode_2)
{
    const SolomonChip *chip = module->chip->solomon;
    const uint8_t *setting = select_setting(module, mode_2);
    if (!setting)
        return false;
    memcpy(module->solomon.setting, setting, chip->setting_length);
    const SolomonField *vcom = find_field(chip, SOLOMON_WRITE_VCOM);
    if (vcom)
        set_vcom(module, setting[vcom->offset]);
    return true;
}

void solomon_activate(VirtualModule *module)
{
    SolomonState *state = &module->solomon;
    const uint8_t stages = model_register(module, SOLOMON_UPDATE_CONTROL, 0, 0xFF);
    const uint8_t display = module->chip->solomon->first_generation ? STAGE_DISPLAY | STAGE_MODE_2 : STAGE_DISPLAY;
    bool has_waveform = true;
    if (!model_require(module, !state->lut_overrun, "follows a LUT that was too long, with no reset between"))
        return;

    model_start(module, OPERATION_OTHER, stages & STAGE_ANALOG_ON ? RAILS_ON_MILLISECONDS : SHORT_MILLISECONDS);
    if (stages & STAGE_CLOCK_ON)
        state->clock = true;
    if (stages & STAGE_ANALOG_ON)
        state->analog = true;
    if (stages & STAGE_LOAD_TEMPERATURE)
        solomon_measure_temperature(module);
    if (stages & STAGE_LOAD_LUT)
        has_waveform = solomon_require_clock(module) && load_setting(module, stages & STAGE_MODE_2);
    if (stages & display && require_clock_and_analog(module) && has_waveform)
        model_refresh(module);
    if (stages & STAGE_ANALOG_OFF)
        state->analog = false;
    if (stages & STAGE_CLOCK_OFF)
        state->clock = false;
}

/* Serves VCOM, and every command that writes one of the setting's fields. */
void solomon_write_setting(VirtualModule *module)
{
    const ModelBytes *incoming = &module->incoming;
    const SolomonField *field = find_field(module->chip->solomon, module->command->code);
    if (module->command->code == SOLOMON_WRITE_VCOM)
        set_vcom(module, incoming->data[0]);
    else if (field)
        memcpy(module->solomon.setting + field->offset, incoming->data, incoming->length);
}

void solomon_write_lut(VirtualModule *module)
{
    memcpy(module->solomon.setting, module->incoming.data, module->incoming.length);
}

void solomon_overrun_lut(VirtualModule *module)
{
    module->solomon.lut_overrun = true;
}

/* Past the end, chips are seen to repeat one byte. */
uint8_t solomon_read_setting(VirtualModule *module)
{
    if (module->fault == VIRTUAL_FAULT_NO_LUT_READ)
        return 0x00;
    return module->position < module->chip->solomon->read_lut_length ? module->solomon.setting[module->position]
                                                                     : BEYOND_SETTING;
}

void solomon_sense_vcom(VirtualModule *module)
{
    if (!require_clock_and_analog(module) || !model_insist(module, !module->vpp, "senses VCOM with VPP on"))
        return;
    set_vcom(module, model_sensed_vcom(module));
    const unsigned seconds = (model_register(module, SOLOMON_SENSE_DURATION, 0, RESET_SENSE_DURATION) & 0x0FU) + 1;
    model_start(module, OPERATION_SENSING, seconds * 1000);
}

void solomon_detect_high_voltage(VirtualModule *module)
{
    if (!require_clock_and_analog(module))
        return;
    module->solomon.high_voltage_checked = true;
    model_start(module, OPERATION_OTHER, SHORT_MILLISECONDS);
}

void solomon_read_status(VirtualModule *module)
{
    const unsigned cleared = module->solomon.high_voltage_checked ? STATUS_HIGH_VOLTAGE_NOT_READY : 0;
    model_reply_byte(module, (uint8_t)(module->chip->solomon->reset_status & ~cleared));
}

void solomon_read_revision(VirtualModule *module)
{
    model_reply_byte(module, module->chip->solomon->revision);
}
