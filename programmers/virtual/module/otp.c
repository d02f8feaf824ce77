/* The one-time memory: its areas, how a burn changes them, and the CRC over them. */
#include "model.h"

#include <string.h>

enum {
    OTHER_MODULE_SEED = 8253,
    LIVE_BANK = 0xA5,
};

const VirtualCrc model_crc_ibm_3740 = {.polynomial = 0x1021, .initial = 0xFFFF};

static unsigned reflect(unsigned value, unsigned bits)
{
    unsigned reflected = 0;
    for (unsigned bit = 0; bit < bits; bit++)
        reflected = reflected << 1 | (value >> bit & 1);
    return reflected;
}

uint16_t model_crc(const VirtualCrc *crc, const uint8_t *data, size_t length)
{
    unsigned remainder = crc->initial;
    for (size_t i = 0; i < length; i++) {
        remainder ^= (crc->reflect_in ? reflect(data[i], 8) : data[i]) << 8;
        for (int bit = 0; bit < 8; bit++)
            remainder = (remainder << 1 ^ (remainder & 0x8000 ? crc->polynomial : 0U)) & 0xFFFF;
    }
    return (uint16_t)((crc->reflect_out ? reflect(remainder, 16) : remainder) ^ crc->final_xor);
}

bool model_has_area(const VirtualModule *module, size_t area)
{
    return module->chip->areas[area].name != NULL;
}

/* Every cell of the waveforms differs from the one that it replaces, and most ranges match some temperature. */
void model_replace_otp(VirtualModule *module)
{
    g_autoptr(GRand) noise = g_rand_new_with_seed(OTHER_MODULE_SEED);
    for (size_t i = 0; i < module->chip->areas[0].length; i++)
        module->otp[0][i] ^= (uint8_t)g_rand_int_range(noise, 1, 256);
    if (module->chip->ultrachip)
        module->otp[0][0] = LIVE_BANK;
    for (size_t area = 1; area < MODEL_MAX_AREAS; area++)
        if (model_has_area(module, area))
            memset(module->otp[area], module->chip->family->erased, module->chip->areas[area].length);
}

uint8_t *virtual_module_otp(VirtualModule *module, const char *area, size_t *length)
{
    if (length)
        *length = 0;
    for (size_t i = 0; i < MODEL_MAX_AREAS; i++) {
        if (!model_has_area(module, i) || g_strcmp0(area, module->chip->areas[i].name) != 0)
            continue;
        if (length)
            *length = module->chip->areas[i].length;
        return module->otp[i];
    }
    return NULL;
}

static bool drop_one_flip(uint8_t *flips, const ModelSpan *spans, size_t span_count)
{
    for (size_t span = 0; span < span_count; span++) {
        for (size_t i = spans[span].start; i < spans[span].end; i++) {
            const int bit = g_bit_nth_lsf(flips[i] & spans[span].mask, -1);
            if (bit >= 0) {
                flips[i] ^= (uint8_t)(1U << bit);
                return true;
            }
        }
    }
    return false;
}

bool model_burn(VirtualModule *module, size_t area, const uint8_t *data, const ModelSpan *spans, size_t span_count)
{
    if (module->fault == VIRTUAL_FAULT_NO_VPP)
        return false;

    /* A bit flips if the data wants it burned and it is still erased. */
    const size_t length = module->chip->areas[area].length;
    const uint8_t erased = module->chip->family->erased;
    uint8_t *cells = module->otp[area];
    g_autofree uint8_t *flips = g_malloc0(length);
    for (size_t i = 0; i < length; i++)
        flips[i] = (uint8_t)((data[i] ^ erased) & ~(cells[i] ^ erased));
    const bool stuck = module->fault == VIRTUAL_FAULT_STUCK_BIT && drop_one_flip(flips, spans, span_count);

    bool changed = false;
    for (size_t i = 0; i < length; i++) {
        cells[i] ^= flips[i];
        changed = changed || flips[i] != 0;
    }
    g_autoptr(GError) error = NULL;
    if (changed && !virtual_module_save(module, &error))
        model_violate(module, "%s", error->message);
    return stuck;
}
