/* Solomon chips: burning the OTP and reading it back. */
#include "solomon.h"

#include <string.h>

enum {
    SPARE_VCOM = 0x80,
    VCOM_PAIR = 0xC0,
    SPARE_WAVEFORMS = 0x20,
    WAVEFORM_PAIR = 0x30,
    SELECTION_VERSION = 0x0F,
    ANALOG_BLOCK_VALUE = 0x54,
    DIGITAL_BLOCK_VALUE = 0x3B,
};

/* No datasheet gives these times. They are long enough that a host which does not wait is found out. */
enum {
    BURN_WAVEFORMS_MILLISECONDS = 1000,
    BURN_REGISTER_MILLISECONDS = 100,
    READ_OTP_MILLISECONDS = 20,
};

size_t solomon_waveform_area(const VirtualModule *module)
{
    const bool spare = model_has_area(module, AREA_SPARE_WAVEFORMS) && module->otp[AREA_OPTIONS][0] & SPARE_WAVEFORMS;
    return spare ? AREA_SPARE_WAVEFORMS : AREA_WAVEFORMS;
}

size_t solomon_vcom_area(const VirtualModule *module)
{
    const bool spare = model_has_area(module, AREA_SPARE_VCOM) && module->otp[AREA_OPTIONS][0] & SPARE_VCOM;
    return spare ? AREA_SPARE_VCOM : AREA_VCOM;
}

static bool require_defined_pairs(VirtualModule *module)
{
    const uint8_t selection = module->solomon.options[0];
    const bool undefined = (selection & VCOM_PAIR) == SPARE_VCOM || (selection & WAVEFORM_PAIR) == SPARE_WAVEFORMS;
    return model_require(module, !module->chip->solomon->first_generation || !undefined,
                         "has the undefined selection pair 10");
}

void solomon_write_options(VirtualModule *module)
{
    memcpy(module->solomon.options, module->incoming.data, module->incoming.length);
    require_defined_pairs(module);
}

void solomon_write_user_id(VirtualModule *module)
{
    memcpy(module->solomon.user_id, module->incoming.data, module->incoming.length);
}

void solomon_read_options(VirtualModule *module)
{
    model_reply_byte(module, module->solomon.options[0]);
    model_reply_byte(module, module->solomon.vcom);
    model_reply(module, module->solomon.options + 1, module->chip->areas[AREA_OPTIONS].length - 1);
}

void solomon_read_user_id(VirtualModule *module)
{
    model_reply(module, module->solomon.user_id, sizeof module->solomon.user_id);
}

static bool may_burn(VirtualModule *module)
{
    const bool blocks_set = model_register(module, SOLOMON_ANALOG_BLOCK, 0, 0) == ANALOG_BLOCK_VALUE &&
                            model_register(module, SOLOMON_DIGITAL_BLOCK, 0, 0) == DIGITAL_BLOCK_VALUE;
    return solomon_require_clock(module) && model_require(module, module->vpp, "needs VPP on") &&
           model_require(module, blocks_set || !module->chip->solomon->needs_block_control,
                         "needs 74h = 54h and 7Eh = 3Bh since the last reset");
}

void solomon_burn_waveforms(VirtualModule *module)
{
    const SolomonChip *chip = module->chip->solomon;
    const SolomonAxis *x = &module->solomon.x, *y = &module->solomon.y;
    const bool full = x->start == 0 && x->end == chip->columns - 1 && y->start == 0 && y->end == chip->rows - 1;
    if (!may_burn(module) || !model_require(module, full, "needs the full RAM window") ||
        !model_require(module, x->counter == 0 && y->counter == 0, "needs both RAM counters at 0"))
        return;
    const ModelSpan settings = {0, chip->slots * chip->setting_length, 0xFF};
    model_burn(module, solomon_waveform_area(module), module->ram[0], &settings, 1);
    model_start(module, OPERATION_BURN, BURN_WAVEFORMS_MILLISECONDS);
}

void solomon_burn_vcom(VirtualModule *module)
{
    if (!may_burn(module))
        return;
    const ModelSpan code = {0, 1, 0xFF};
    model_burn(module, solomon_vcom_area(module), &module->solomon.vcom, &code, 1);
    model_start(module, OPERATION_BURN, BURN_REGISTER_MILLISECONDS);
}

static bool was_written(const VirtualModule *module, uint8_t command)
{
    return virtual_module_register(module, command, NULL) != NULL;
}

void solomon_burn_options(VirtualModule *module)
{
    const SolomonChip *chip = module->chip->solomon;
    const bool has_user_id = model_has_area(module, AREA_USER_ID);
    if (!may_burn(module) || !require_defined_pairs(module) ||
        !model_require(module, was_written(module, SOLOMON_WRITE_OPTIONS), "needs 37h since the last reset") ||
        !model_require(module, !has_user_id || was_written(module, SOLOMON_WRITE_USER_ID),
                       "needs 38h since the last reset"))
        return;
    const ModelSpan user_id = {0, sizeof module->solomon.user_id, 0xFF};
    const ModelSpan version = {chip->version_offset, module->chip->areas[AREA_OPTIONS].length,
                               chip->first_generation ? SELECTION_VERSION : 0xFF};
    const bool stuck = has_user_id && model_burn(module, AREA_USER_ID, module->solomon.user_id, &user_id, 1);
    model_burn(module, AREA_OPTIONS, module->solomon.options, &version, stuck ? 0 : 1);
    model_start(module, OPERATION_BURN, BURN_REGISTER_MILLISECONDS);
}

void solomon_copy_waveforms_to_ram(VirtualModule *module)
{
    if (!solomon_require_clock(module))
        return;
    /* Where the image is larger than the RAM, the rest is assumed to be lost. */
    const size_t length = MIN(module->chip->areas[AREA_WAVEFORMS].length, module->ram_length);
    for (size_t i = 0; i < length && module->fault != VIRTUAL_FAULT_NO_READBACK; i++)
        solomon_put_cell(module, 0, module->otp[AREA_WAVEFORMS][i]);
    model_start(module, OPERATION_OTHER, READ_OTP_MILLISECONDS);
}

void solomon_refuse_undocumented(VirtualModule *module)
{
    model_require(module, false, "belongs to a burn whose sequence is not documented");
}
