#include "image/image.h"

#include "base/text.h"

enum {
    RANGE_BYTES = 3,
    TEMPERATURE_BITS = 12
};

static bool has_range(const LutOtp *otp, uint32_t slot)
{
    return otp->selection == LUT_SELECT_LAST_MATCH ? slot > 0 || !otp->has_fallback : slot + 1 < otp->slots;
}

static uint32_t range_size(const LutOtp *otp)
{
    return otp->selection == LUT_SELECT_LAST_MATCH ? RANGE_BYTES : 1;
}

static size_t range_offset(const LutOtp *otp, uint32_t slot)
{
    return otp->range_offset + range_size(otp) * (slot - otp->has_fallback);
}

static size_t slot_offset(const LutChip *chip, uint32_t slot)
{
    return chip->otp.slot_offset + slot * chip->setting_size;
}

static int32_t extend_sign(uint32_t value, uint32_t bits)
{
    const uint32_t sign = 1U << (bits - 1);
    return (int32_t)(value & (sign - 1)) - (int32_t)(value & sign);
}

static void write_range(uint8_t *bytes, LutRange range)
{
    const uint32_t both = ((uint32_t)range.low & 0xFFF) | (uint32_t)range.high << TEMPERATURE_BITS;
    for (uint32_t i = 0; i < RANGE_BYTES; i++)
        bytes[i] = (uint8_t)(both >> 8 * i);
}

static LutRange read_range(const uint8_t *bytes)
{
    const uint32_t both = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16;
    return (LutRange){extend_sign(both, TEMPERATURE_BITS), extend_sign(both >> TEMPERATURE_BITS, TEMPERATURE_BITS)};
}

/* Writes what the project models over an image. */
static void paint(const LutProject *project, uint8_t *image)
{
    const LutChip *chip = project->chip;
    const LutOtp *otp = &chip->otp;
    uint8_t *bank = image + (size_t)project->bank * otp->bank_size;
    if (otp->banks > 1 && project->waveforms->len > 0)
        bank[0] = otp->bank_marker;
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const LutItem *item = &otp->items[i];
        if (!item->in_image || project->panel.items[i] == NULL)
            continue;
        const size_t length = MIN(item->length, g_bytes_get_size(project->panel.items[i]));
        memcpy(bank + item->offset, g_bytes_get_data(project->panel.items[i], NULL), length);
        if (item->has_marker)
            bank[item->offset - 1] = item->marker;
    }
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        memcpy(bank + slot_offset(chip, waveform->slot), waveform->setting, chip->setting_size);
        if (!has_range(otp, waveform->slot))
            continue;
        if (otp->selection == LUT_SELECT_LAST_MATCH)
            write_range(bank + range_offset(otp, waveform->slot), waveform->range);
        else
            bank[range_offset(otp, waveform->slot)] = (uint8_t)lut_project_boundary(project, waveform->slot);
    }
}

GBytes *lut_image_build(const LutProject *project)
{
    if (project->chip->otp.size == 0)
        return NULL;
    const LutOtp *otp = &project->chip->otp;
    g_return_val_if_fail(otp->size > 0, NULL);
    uint8_t *image = g_malloc(otp->size);
    if (project->underlay != NULL)
        memcpy(image, project->underlay, otp->size);
    else
        memset(image, otp->erased, otp->size);
    paint(project, image);
    return g_bytes_new_take(image, otp->size);
}

int32_t lut_image_live_bank(const LutChip *chip, const uint8_t *image)
{
    for (uint32_t bank = 0; bank < chip->otp.banks; bank++)
        if (chip->otp.banks == 1 || image[(size_t)bank * chip->otp.bank_size] == chip->otp.bank_marker)
            return (int32_t)bank;
    return -1;
}

static bool is_erased(const LutChip *chip, const uint8_t *bank, uint32_t slot)
{
    return lut_bytes_all(bank + slot_offset(chip, slot), chip->setting_size, chip->otp.erased);
}

static void take_slot(LutProject *project, const uint8_t *bank, uint32_t slot, LutRange range)
{
    g_autofree char *name = g_strdup_printf("slot %u", slot);
    LutWaveform *waveform = lut_project_add_waveform(project, name, slot, NULL);
    waveform->range = range;
    lut_waveform_set_bytes(waveform, bank + slot_offset(project->chip, slot), project->chip->setting_size);
}

static void take_ranged_slots(LutProject *project, const uint8_t *bank)
{
    const LutChip *chip = project->chip;
    for (uint32_t slot = 0; slot < chip->otp.slots; slot++) {
        if (!has_range(&chip->otp, slot)) {
            if (!is_erased(chip, bank, slot))
                take_slot(project, bank, slot, lut_range_all(chip));
            continue;
        }
        const uint8_t *range = bank + range_offset(&chip->otp, slot);
        if (!lut_bytes_all(range, RANGE_BYTES, chip->otp.erased))
            take_slot(project, bank, slot, read_range(range));
    }
}

static void take_bounded_slots(LutProject *project, const uint8_t *bank)
{
    const LutChip *chip = project->chip;
    const LutRange all = lut_range_all(chip);
    int32_t covered = all.low;
    for (uint32_t slot = 0; slot < chip->otp.slots && covered < all.high; slot++) {
        const int32_t high =
            has_range(&chip->otp, slot) ? extend_sign(bank[range_offset(&chip->otp, slot)], 8) * LUT_DEGREE : all.high;
        if (!is_erased(chip, bank, slot)) {
            /* A boundary that does not rise still gets a range of one degree, which then shows as shadowed. */
            take_slot(project, bank, slot, (LutRange){MAX(MIN(covered, high - LUT_DEGREE), all.low), high});
            project->unterminated = high != all.high;
        }
        covered = MAX(covered, high);
    }
}

static void take_items(LutProject *project, const uint8_t *bank)
{
    const LutOtp *otp = &project->chip->otp;
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const LutItem *item = &otp->items[i];
        if (item->in_image && (item->has_marker ? bank[item->offset - 1] == item->marker
                                                : !lut_bytes_all(bank + item->offset, item->length, otp->erased)))
            project->panel.items[i] = g_bytes_new(bank + item->offset, item->length);
    }
}

static void take_underlay(LutProject *project, const uint8_t *image)
{
    const LutOtp *otp = &project->chip->otp;
    g_autoptr(GBytes) modelled = lut_image_build(project);
    const uint8_t *painted = g_bytes_get_data(modelled, NULL);
    if (memcmp(painted, image, otp->size) == 0)
        return;
    project->underlay = g_malloc(otp->size);
    for (uint32_t i = 0; i < otp->size; i++)
        project->underlay[i] = painted[i] == image[i] ? otp->erased : image[i];
}

LutProject *lut_image_decode(LutChip *chip, const uint8_t *image)
{
    LutProject *project = lut_project_new(chip);
    const int32_t live = lut_image_live_bank(chip, image);
    if (live >= 0) {
        project->bank = (uint32_t)live;
        const uint8_t *bank = image + (size_t)project->bank * chip->otp.bank_size;
        if (chip->otp.selection == LUT_SELECT_LAST_MATCH)
            take_ranged_slots(project, bank);
        else
            take_bounded_slots(project, bank);
        take_items(project, bank);
    }
    take_underlay(project, image);
    return project;
}

static bool is_within(size_t position, size_t start, size_t length)
{
    return position >= start && position < start + length;
}

static char *describe_setting_bit(const LutChip *chip, uint32_t slot, uint32_t bit)
{
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (field->scope == LUT_SCOPE_SETTING && is_within(bit, field->bit, field->width))
            return g_strdup_printf("slot %u, %s", slot, field->label);
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at);) {
        if (!is_within(bit, lut_cell_bit(chip, at.cell, at.row, at.group, at.index), chip->cells[at.cell].width))
            continue;
        g_autofree char *place = lut_cell_describe(chip, at.cell, at.row, at.group, at.index);
        return g_strdup_printf("slot %u, %s, %s", slot, place, lut_cell_names[at.cell]);
    }
    return g_strdup_printf("slot %u, a reserved bit of byte %u", slot, bit / 8);
}

static char *describe_bank_bit(const LutChip *chip, uint32_t bit)
{
    const LutOtp *otp = &chip->otp;
    const uint32_t offset = bit / 8;
    if (otp->banks > 1 && offset == 0)
        return g_strdup("the marker of a live bank");
    for (const LutItem *item = otp->items; item < otp->items + otp->item_count; item++)
        if (item->in_image && is_within(offset, item->offset - item->has_marker, item->length + item->has_marker))
            return g_strdup(item->key);
    for (uint32_t slot = 0; slot < otp->slots; slot++) {
        if (is_within(offset, slot_offset(chip, slot), chip->setting_size))
            return describe_setting_bit(chip, slot, bit - (uint32_t)slot_offset(chip, slot) * 8);
        if (!has_range(otp, slot) || !is_within(offset, range_offset(otp, slot), range_size(otp)))
            continue;
        const bool is_low = range_size(otp) > 1 && bit - range_offset(otp, slot) * 8 < TEMPERATURE_BITS;
        return g_strdup_printf("slot %u, range, %s temperature", slot, is_low ? "low" : "high");
    }
    return g_strdup("unassigned bytes");
}

char *lut_image_describe_bit(const LutChip *chip, uint32_t bit)
{
    const LutOtp *otp = &chip->otp;
    if (is_within(bit / 8, otp->vendor_offset, otp->vendor_size))
        return g_strdup("the vendor's bytes");
    g_autofree char *place = describe_bank_bit(chip, bit % (otp->bank_size * 8));
    return otp->banks > 1 ? g_strdup_printf("bank %u, %s", bit / 8 / otp->bank_size, place) : g_steal_pointer(&place);
}
