#include "chip/chip.h"

const char *const lut_evidence_names[] = {"datasheet", "field", "inferred", "unknown", NULL};
const char *const lut_rows_names[] = {"colours", "transitions", "greys", NULL};

LutChip *lut_chip_ref(LutChip *chip)
{
    g_atomic_rc_box_acquire(chip->base);
    return chip;
}

static void clear_chip(void *data)
{
    const LutChip *base = data;
    for (uint32_t i = 0; i < base->layout_count; i++) {
        json_object_put(base->layouts[i]->description);
        g_clear_pointer(&base->layouts[i]->allocations, g_ptr_array_unref);
        if (i > 0)
            g_free(base->layouts[i]);
    }
}

void lut_chip_unref(LutChip *chip)
{
    if (chip != NULL)
        g_atomic_rc_box_release_full(chip->base, clear_chip);
}

LutChip *lut_chip_layout(const LutChip *chip, uint32_t index)
{
    return index < chip->base->layout_count ? chip->base->layouts[index] : NULL;
}

/* The chip itself comes first. */
static LutChip *find_layout(const LutChip *chip, bool (*fits)(const LutChip *layout, uint32_t what), uint32_t what)
{
    LutChip *own = NULL, *other = NULL;
    for (uint32_t i = chip->base->layout_count; i-- > 0;) {
        LutChip *layout = lut_chip_layout(chip, i);
        own = layout == chip ? layout : own;
        other = fits(layout, what) ? layout : other;
    }
    return other == NULL || fits(chip, what) ? own : other;
}

static bool has_mode(const LutChip *layout, uint32_t mode)
{
    return layout->mode == mode;
}

static bool has_meaning(const LutChip *layout, uint32_t rows)
{
    return layout->meanings[rows];
}

LutChip *lut_chip_layout_for_mode(const LutChip *chip, uint32_t mode)
{
    return find_layout(chip, has_mode, mode);
}

LutChip *lut_chip_layout_for_rows(const LutChip *chip, LutRows rows)
{
    return find_layout(chip, has_meaning, rows);
}

bool lut_chip_has_mode_2(const LutChip *chip)
{
    return chip->otp.modes > 1 || chip->link.routines[LUT_ROUTINE_REFRESH_MODE_2].count > 0;
}

bool lut_chip_is_called(const LutChip *chip, const char *name)
{
    const char *ending = chip->id + strlen(chip->base->id);
    for (const char **alias = chip->aliases; *alias != NULL; alias++) {
        const size_t length = strlen(*alias);
        if (g_ascii_strncasecmp(name, *alias, length) == 0 &&
            (name[length] == '\0' || g_ascii_strcasecmp(name + length, ending) == 0))
            return true;
    }
    return g_ascii_strcasecmp(name, chip->id) == 0 || g_ascii_strcasecmp(name, chip->base->id) == 0;
}

LutChip *lut_chip_find_layout(const LutChip *chip, const char *name)
{
    for (uint32_t i = 0; i < chip->base->layout_count; i++)
        if (lut_chip_is_called(lut_chip_layout(chip, i), name))
            return lut_chip_layout(chip, i);
    return NULL;
}

bool lut_lengths_include(const LutLengths *lengths, size_t length)
{
    for (uint32_t i = 0; i < lengths->count; i++)
        if (lengths->values[i] == length)
            return true;
    return false;
}

bool lut_otp_belongs_to_vendor(const LutOtp *otp, uint32_t address)
{
    const uint32_t place = otp->vendor_in_each_bank ? address % otp->bank_size : address;
    return place >= otp->vendor_offset && place - otp->vendor_offset < otp->vendor_size;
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
