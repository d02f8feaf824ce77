/* UltraChip-style chips: the banks of the OTP, program mode, and reading the OTP back. */
#include "ultrachip.h"

#include <string.h>

/* Only the first is from the datasheets. The other is long enough that a host which does not wait is found out. */
enum {
    VPP_SETTLING_MILLISECONDS = 10,
    BURN_MILLISECONDS = 1000,
};

enum {
    RANGE_MASK = 0x07,
    RANGE_BANK_0 = 2,
    RANGE_BANK_1 = 3,
    RANGE_FIRST_RESERVED = 4,
    RANGE_LAST_RESERVED = 5,
    INTERNAL_VPP_BIT = 0x80,
    INTERNAL_VPP_CODE = 0xA7,
};

static size_t image_length(const VirtualModule *module)
{
    return module->chip->areas[AREA_IMAGE].length;
}

static size_t bank_length(const VirtualModule *module)
{
    return image_length(module) / module->chip->ultrachip->banks;
}

const uint8_t *ultrachip_bank_in_use(const VirtualModule *module)
{
    const uint8_t *chosen = NULL;
    for (size_t start = 0; start < image_length(module); start += bank_length(module)) {
        const uint8_t *bank = module->otp[AREA_IMAGE] + start;
        if (bank[0] == ULTRACHIP_CHECK_CODE && (!chosen || module->chip->ultrachip->last_bank_wins))
            chosen = bank;
    }
    return chosen;
}

/* A chip with one bank reads fixed addresses. One with two is assumed to give FFh while neither is marked. */
uint8_t ultrachip_read_revision(VirtualModule *module)
{
    const UltraChip *chip = module->chip->ultrachip;
    if (module->position >= chip->revision_length)
        return MODEL_FLOATING_BUS;
    const uint16_t entry = chip->revision[module->position];
    if (!(entry & ULTRACHIP_FROM_BANK))
        return (uint8_t)entry;
    const uint8_t *bank = chip->banks == 1 ? module->otp[AREA_IMAGE] : ultrachip_bank_in_use(module);
    return bank ? bank[entry & ~ULTRACHIP_FROM_BANK] : 0xFF;
}

void ultrachip_read_crc(VirtualModule *module)
{
    const uint16_t crc = model_crc(&model_crc_ibm_3740, module->otp[AREA_IMAGE], module->chip->ultrachip->crc_length);
    model_reply_byte(module, (uint8_t)(crc >> 8));
    model_reply_byte(module, (uint8_t)crc);
}

void ultrachip_enter_program_mode(VirtualModule *module)
{
    module->ultrachip.program_mode = true;
}

void ultrachip_enter_with_check_code(VirtualModule *module)
{
    if (module->incoming.data[0] == ULTRACHIP_CHECK_CODE)
        ultrachip_enter_program_mode(module);
}

/* That the data of 10h and A2h then starts at the start of the range is assumed. */
void ultrachip_enter_with_range(VirtualModule *module)
{
    UltraChipState *state = &module->ultrachip;
    const int range = module->incoming.data[0] & RANGE_MASK;
    if (!model_require(module, range < RANGE_FIRST_RESERVED || range > RANGE_LAST_RESERVED, "has a reserved range"))
        return;
    state->range_start = range == RANGE_BANK_1 ? bank_length(module) : 0;
    state->range_length = range == RANGE_BANK_0 || range == RANGE_BANK_1 ? bank_length(module) : image_length(module);
    state->staged = 0;
    ultrachip_enter_program_mode(module);
}

static bool require_range(VirtualModule *module)
{
    return model_require(module, module->ultrachip.range_length > 0, "needs a range from A0h");
}

void ultrachip_stage(VirtualModule *module, uint8_t data)
{
    UltraChipState *state = &module->ultrachip;
    state->staged = module->position + 1;
    if (model_require(module, module->position < state->range_length,
                      "takes %zu data bytes in program mode and got more", state->range_length))
        module->ram[0][module->position] = data;
}

static bool require_vendor_bytes_spared(VirtualModule *module, const uint8_t *image)
{
    for (size_t i = 0; i < ULTRACHIP_MAX_BANKS; i++) {
        const UltraChipRange *vendor = &module->chip->ultrachip->vendor[i];
        const size_t end = vendor->start + vendor->length;
        for (size_t address = vendor->start; address < end; address++)
            if (!model_require(module, image[address] == 0xFF, "would burn the vendor's bytes, %04zXh-%04zXh",
                               vendor->start, end - 1))
                return false;
    }
    return true;
}

static void burn_image(VirtualModule *module, const uint8_t *image)
{
    /* A bit may stick in the tables first, then in a bank's header, but never in the byte that selects the bank. */
    const UltraChip *chip = module->chip->ultrachip;
    ModelSpan may_stick[2 * ULTRACHIP_MAX_BANKS];
    for (size_t bank = 0; bank < chip->banks; bank++) {
        const size_t start = bank * bank_length(module);
        may_stick[bank] = (ModelSpan){start + chip->first_lut, start + bank_length(module), 0xFF};
        may_stick[chip->banks + bank] = (ModelSpan){start + 1, start + chip->first_lut, 0xFF};
    }
    model_burn(module, AREA_IMAGE, image, may_stick, 2 * chip->banks);
    model_start(module, OPERATION_BURN, BURN_MILLISECONDS);
}

void ultrachip_burn(VirtualModule *module)
{
    const UltraChipState *state = &module->ultrachip;
    const bool settled = module->now - module->vpp_on_at >= VPP_SETTLING_MILLISECONDS;
    if (!model_require(module, state->program_mode, "needs program mode (A0h)") || !require_range(module) ||
        !model_require(module, state->staged == state->range_length, "needs %zu bytes staged with 10h",
                       state->range_length) ||
        !model_insist(module, module->vpp, "needs VPP on") ||
        !model_insist(module, settled, "came less than 10 ms after VPP on"))
        return;
    g_autofree uint8_t *image = memset(g_malloc(image_length(module)), 0xFF, image_length(module));
    memcpy(image + state->range_start, module->ram[0], state->range_length);
    if (require_vendor_bytes_spared(module, image))
        burn_image(module, image);
}

/* Only some datasheets wait for VPP to fall. It is inferred for the others. */
void ultrachip_start_otp_read(VirtualModule *module)
{
    if (model_insist(module, !module->vpp, "reads the OTP with VPP on") &&
        model_insist(module, module->now >= module->vpp_gone_at, "came less than 100 ms after VPP off"))
        require_range(module);
}

uint8_t ultrachip_read_otp(VirtualModule *module)
{
    const UltraChipState *state = &module->ultrachip;
    const size_t dummies = module->chip->ultrachip->lacks_dummy_byte ? 0 : 1;
    if (!require_range(module) ||
        !model_require(module, module->position < dummies + state->range_length, "has nothing more to read"))
        return MODEL_FLOATING_BUS;
    if (module->fault == VIRTUAL_FAULT_NO_READBACK)
        return 0x00;
    if (module->position < dummies)
        return MODEL_DUMMY_BYTE;
    return module->otp[AREA_IMAGE][state->range_start + module->position - dummies];
}

void ultrachip_refuse_undocumented(VirtualModule *module)
{
    model_require(module, false, "has no documented place in the burn sequence");
}

/* The bit is in the second byte of 01h. */
void ultrachip_refuse_vpp_bit(VirtualModule *module)
{
    model_insist(module, !(model_incoming(module, 1, 0) & INTERNAL_VPP_BIT), "switches the internal VPP on");
}

void ultrachip_refuse_vpp_code(VirtualModule *module)
{
    model_insist(module, module->incoming.data[0] != INTERNAL_VPP_CODE, "switches the internal VPP on");
}
