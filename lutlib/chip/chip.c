#include "chip/chip.h"

const char *const lut_evidence_names[] = {"datasheet", "field", "inferred", "unknown", NULL};
const char *const lut_rows_names[] = {"colours", "transitions", "greys", NULL};

LutChip *lut_chip_ref(LutChip *chip)
{
    return g_atomic_rc_box_acquire(chip);
}

static void clear_chip(void *data)
{
    LutChip *chip = data;
    json_object_put(chip->description);
    g_ptr_array_unref(chip->allocations);
}

void lut_chip_unref(LutChip *chip)
{
    if (chip != NULL)
        g_atomic_rc_box_release_full(chip, clear_chip);
}

const char *lut_chip_get_id(const LutChip *chip)
{
    return chip->id;
}

uint32_t lut_chip_count_rows(const LutChip *chip)
{
    return chip->row_count;
}

uint32_t lut_chip_count_groups(const LutChip *chip)
{
    return chip->group_count;
}

uint32_t lut_chip_count_phases(const LutChip *chip)
{
    return chip->phase_count;
}

const LutField *lut_chip_field(const LutChip *chip, const char *key)
{
    for (uint32_t i = 0; i < chip->field_count; i++)
        if (strcmp(chip->fields[i].key, key) == 0)
            return &chip->fields[i];
    return NULL;
}

const LutItem *lut_chip_item(const LutChip *chip, const char *key)
{
    for (uint32_t i = 0; i < chip->otp.item_count; i++)
        if (strcmp(chip->otp.items[i].key, key) == 0)
            return &chip->otp.items[i];
    return NULL;
}

const LutRegister *lut_chip_register(const LutChip *chip, uint8_t command)
{
    for (uint32_t i = 0; i < chip->register_count; i++)
        if (chip->registers[i].command == command)
            return &chip->registers[i];
    return NULL;
}

const LutLevel *lut_chip_level(const LutChip *chip, uint32_t row, uint32_t level)
{
    return chip->rows[row].is_vcom ? &chip->vcom_levels[level] : &chip->source_levels[level];
}

int32_t lut_chip_find_pixel(const LutChip *chip, uint32_t pixel)
{
    for (uint32_t row = 0; row < chip->row_count; row++)
        if (!chip->rows[row].is_vcom && chip->rows[row].pixel == pixel)
            return (int32_t)row;
    return -1;
}
