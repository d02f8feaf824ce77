#include "image/image.h"

#include "base/text.h"

static bool has_range(const LutOtp *otp, uint32_t slot)
{
    return otp->selection == LUT_SELECT_LAST_MATCH ? slot > 0 || !otp->has_fallback : slot + 1 < otp->slots;
}

static size_t range_offset(const LutOtp *otp, uint32_t slot)
{
    return otp->range_offset + otp->range_size * (slot - otp->has_fallback);
}

static size_t slot_offset(const LutChip *chip, uint32_t slot)
{
    return chip->otp.slot_offset + slot * chip->otp.slot_stride;
}

static int32_t extend_sign(uint32_t value, uint32_t bits)
{
    const uint32_t sign = (1U << bits) / 2;
    return (int32_t)(value & (sign - 1)) - (int32_t)(value & sign);
}

/* A range is its two ends, the low one first, in 12 bits each or in 8 of whole degrees. */
static void write_range(const LutChip *chip, uint8_t *bytes, LutRange range)
{
    const uint32_t bits = 4 * chip->otp.range_size;
    const int32_t step = lut_chip_temperature_step(chip);
    const uint32_t both = ((uint32_t)(range.low / step) & ((1U << bits) - 1)) | (uint32_t)(range.high / step) << bits;
    for (uint32_t i = 0; i < chip->otp.range_size; i++)
        bytes[i] = (uint8_t)(both >> 8 * i);
}

static LutRange read_range(const LutChip *chip, const uint8_t *bytes)
{
    const uint32_t bits = 4 * chip->otp.range_size;
    const int32_t step = lut_chip_temperature_step(chip);
    uint32_t both = 0;
    for (uint32_t i = 0; i < chip->otp.range_size; i++)
        both |= (uint32_t)bytes[i] << 8 * i;
    return (LutRange){extend_sign(both, bits) * step, extend_sign(both >> bits, bits) * step};
}

/* Writes what the project models over an image. */
static void paint(const LutProject *project, uint8_t *image)
{
    const LutChip *chip = project->chip;
    const LutOtp *otp = &chip->otp;
    uint8_t *bank = image + (size_t)project->bank * otp->bank_size;
    if (otp->has_marker && lut_project_count_slotted(project) > 0)
        bank[0] = otp->bank_marker;
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const LutItem *item = &otp->items[i];
        if (item->is_cleared && lut_project_count_slotted(project) > 0)
            memset(bank + item->offset, 0, item->length);
        if (!item->in_image || project->panel.items[i] == NULL)
            continue;
        const size_t length = MIN(item->length, g_bytes_get_size(project->panel.items[i]));
        memcpy(bank + item->offset, g_bytes_get_data(project->panel.items[i], NULL), length);
        if (item->has_marker)
            bank[item->offset - 1] = item->marker;
    }
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        memcpy(bank + slot_offset(chip, waveform->slot), waveform->setting, chip->setting_size);
        if (!has_range(otp, waveform->slot))
            continue;
        if (otp->selection == LUT_SELECT_LAST_MATCH)
            write_range(chip, bank + range_offset(otp, waveform->slot), waveform->range);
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
    const LutOtp *otp = &chip->otp;
    for (uint32_t i = 0; i < otp->banks; i++) {
        const uint32_t bank = otp->last_bank_wins ? otp->banks - 1 - i : i;
        if (!otp->has_marker || image[(size_t)bank * otp->bank_size] == otp->bank_marker)
            return (int32_t)bank;
    }
    return -1;
}

static bool has_item(const LutOtp *otp, const uint8_t *bank, const LutItem *item)
{
    if (item->has_marker)
        return bank[item->offset - 1] == item->marker;
    return item->in_image && !lut_bytes_all(bank + item->offset, item->length, item->is_cleared ? 0 : otp->erased);
}

LutChip *lut_image_layout(const LutChip *chip, const uint8_t *image)
{
    const int32_t live = lut_image_live_bank(chip, image);
    const uint8_t *bank = image + (size_t)MAX(live, 0) * chip->otp.bank_size;
    LutChip *told = NULL;
    for (uint32_t i = 0; live >= 0 && i < chip->base->layout_count; i++) {
        const LutLayoutSign *sign = &lut_chip_layout(chip, i)->sign;
        if (sign->item == NULL || !has_item(&chip->otp, bank, sign->item))
            continue;
        if ((bank[sign->item->offset] & sign->mask) == sign->mask)
            return lut_chip_layout(chip, i);
        told = chip->base;
    }
    return told;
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
        if (!lut_bytes_all(range, chip->otp.range_size, chip->otp.erased))
            take_slot(project, bank, slot, read_range(chip, range));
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

static uint32_t read_big_endian(const uint8_t *bytes, uint32_t length)
{
    return length > 1 ? (uint32_t)bytes[0] << 8 | bytes[1] : bytes[0];
}

static void take_size(LutProject *project, const uint8_t *bank)
{
    const LutChip *chip = project->chip;
    const LutStoredSize *size = &chip->stored_size;
    if (size->item == NULL || !has_item(&chip->otp, bank, size->item))
        return;
    const uint8_t *bytes = bank + size->item->offset;
    const uint32_t width = read_big_endian(bytes + size->width_offset, size->width_length) * size->width_unit;
    const uint32_t height = read_big_endian(bytes + size->height_offset, size->height_length);
    if (width > 0 && width <= chip->sources && height > 0 && height <= chip->gates) {
        project->panel.width = width;
        project->panel.height = height;
    }
}

static void take_items(LutProject *project, const uint8_t *bank)
{
    const LutOtp *otp = &project->chip->otp;
    for (uint32_t i = 0; i < otp->item_count; i++)
        if (has_item(otp, bank, &otp->items[i]))
            project->panel.items[i] = g_bytes_new(bank + otp->items[i].offset, otp->items[i].length);
    take_size(project, bank);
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
        if (!(lut_cell_mask(chip, at, bit / 8) >> bit % 8 & 1))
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
    if (otp->has_marker && offset == 0)
        return g_strdup("the marker of a live bank");
    for (const LutItem *item = otp->items; item < otp->items + otp->item_count; item++)
        if (item->in_image && is_within(offset, item->offset - item->has_marker, item->length + item->has_marker))
            return g_strdup(item->key);
    for (uint32_t slot = 0; slot < otp->slots; slot++) {
        if (is_within(offset, slot_offset(chip, slot), chip->setting_size))
            return describe_setting_bit(chip, slot, bit - (uint32_t)slot_offset(chip, slot) * 8);
        if (!has_range(otp, slot) || !is_within(offset, range_offset(otp, slot), otp->range_size))
            continue;
        const bool is_low = otp->range_size > 1 && bit - range_offset(otp, slot) * 8 < 4 * otp->range_size;
        return g_strdup_printf("slot %u, range, %s temperature", slot, is_low ? "low" : "high");
    }
    return g_strdup("unassigned bytes");
}

char *lut_image_describe_bit(const LutChip *chip, uint32_t bit)
{
    const LutOtp *otp = &chip->otp;
    if (lut_otp_belongs_to_vendor(otp, bit / 8))
        return g_strdup("the vendor's bytes");
    g_autofree char *place = describe_bank_bit(chip, bit % (otp->bank_size * 8));
    return otp->banks > 1 ? g_strdup_printf("bank %u, %s", bit / 8 / otp->bank_size, place) : g_steal_pointer(&place);
}
