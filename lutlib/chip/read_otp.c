/* The OTP map. */
#include "chip/read.h"

enum {
    LARGEST_IMAGE = 65536
};

/* `taken` has a byte for each byte of a bank. */
static void claim(const LutJson *node, const char *what, GByteArray *taken, uint32_t offset, uint32_t length)
{
    if (offset + length > taken->len)
        lut_json_fail(node, "%s would end at byte %u, outside the %u bytes of a bank", what, offset + length,
                      taken->len);
    else if (memchr(taken->data + offset, 1, length) != NULL)
        lut_json_fail(node, "%s would overlap something else", what);
    else
        memset(taken->data + offset, 1, length);
}

static void read_item(const LutJson *node, LutItem *item, GByteArray *taken)
{
    item->in_image = lut_json_has(node, "offset");
    lut_json_object(node, item->in_image ? LUT_KEYS("label", "length", "offset", "marker", "cleared")
                                         : LUT_KEYS("label", "length", "offset", "mask"));
    item->key = lut_chip_read_name(node, node->key);
    item->label = lut_chip_read_text(node, "label", item->key);
    item->length = lut_json_uint(node, "length", 1, 256);
    item->mask = (uint8_t)lut_json_uint_or(node, "mask", 1, 255, 255);
    item->has_marker = lut_json_has(node, "marker");
    item->marker = (uint8_t)lut_json_uint_or(node, "marker", 0, 255, 0);
    item->is_cleared = lut_json_flag(node, "cleared", false);
    if (!item->in_image)
        return;
    item->offset = lut_json_uint(node, "offset", item->has_marker, LARGEST_IMAGE);
    claim(node, "it", taken, item->offset - item->has_marker, item->length + item->has_marker);
}

static void read_banks(LutOtp *otp, const LutJson *node)
{
    otp->banks = lut_json_uint_or(node, "banks", 1, 2, 1);
    otp->bank_size = otp->size / otp->banks;
    if (otp->size % otp->banks != 0)
        lut_json_fail(node, "%u bytes do not make %u equal banks", otp->size, otp->banks);
    otp->has_marker = otp->banks > 1 || lut_json_has(node, "bank_marker");
    otp->bank_marker = otp->has_marker ? (uint8_t)lut_json_uint(node, "bank_marker", 0, 255) : 0;
    if (otp->has_marker && otp->bank_marker == otp->erased)
        lut_json_fail(node, "the bank marker must differ from an erased byte");
    otp->last_bank_wins = lut_json_flag(node, "last_bank_wins", false);

    const LutJson vendor = lut_json_member(node, "vendor");
    if (vendor.value == NULL || !lut_json_object(&vendor, LUT_KEYS("offset", "size", "in_each_bank")))
        return;
    otp->vendor_in_each_bank = lut_json_flag(&vendor, "in_each_bank", false);
    otp->vendor_offset = lut_json_uint(&vendor, "offset", 0, otp->size - 1);
    otp->vendor_size = lut_json_uint(&vendor, "size", 1, otp->size - otp->vendor_offset);
}

static void read_slots(LutChip *chip, const LutJson *node, GByteArray *taken)
{
    LutOtp *otp = &chip->otp;
    otp->slots = lut_json_uint(node, "slots", 1, LUT_MAX_SLOTS);
    otp->slot_offset = lut_json_uint(node, "slot_offset", 0, LARGEST_IMAGE);
    otp->range_offset = lut_json_uint(node, "range_offset", 0, LARGEST_IMAGE);
    otp->selection = (LutSelection)lut_json_choice(node, "selection", LUT_KEYS("last-match", "first-boundary"));
    otp->has_fallback = lut_json_flag(node, "fallback", false);
    otp->modes = lut_json_uint_or(node, "modes", 1, 2, 1);
    const bool by_range = otp->selection == LUT_SELECT_LAST_MATCH;
    if (!by_range && (otp->has_fallback || otp->modes > 1))
        lut_json_fail(node, "a fallback slot and display modes need the selection \"last-match\"");
    otp->slot_stride = lut_json_uint_or(node, "slot_stride", chip->setting_size, LARGEST_IMAGE, chip->setting_size);
    otp->range_size = by_range ? lut_json_uint_or(node, "range_bytes", 2, 3, 3) : 1;
    claim(node, "the slots", taken, otp->slot_offset, (otp->slots - 1) * otp->slot_stride + chip->setting_size);
    claim(node, "the ranges", taken, otp->range_offset,
          otp->range_size * (otp->slots - (otp->has_fallback || !by_range)));
}

static void read_stored_size(LutChip *chip, const LutJson *node)
{
    LutStoredSize *size = &chip->stored_size;
    if (node->value == NULL ||
        !lut_json_object(node, LUT_KEYS("item", "width_at", "width_bytes", "width_unit", "height_at", "height_bytes")))
        return;
    size->item = lut_chip_item(chip, lut_json_string(node, "item"));
    if (size->item == NULL || size->item->length < 2) {
        lut_json_fail(node, "names no item of the OTP that could hold a size");
        return;
    }
    size->width_length = lut_json_uint(node, "width_bytes", 1, 2);
    size->width_offset = lut_json_uint(node, "width_at", 0, size->item->length - size->width_length);
    size->width_unit = lut_json_uint_or(node, "width_unit", 1, 8, 1);
    size->height_length = lut_json_uint(node, "height_bytes", 1, 2);
    size->height_offset = lut_json_uint(node, "height_at", 0, size->item->length - size->height_length);
}

static void read_vpp(LutOtp *otp, const LutJson *node)
{
    if (node->value == NULL || !lut_json_object(node, LUT_KEYS("min", "max", "text")))
        return;
    otp->vpp_min = lut_json_number(node, "min", 0, 30);
    otp->vpp_max = lut_json_number(node, "max", otp->vpp_min, 30);
    otp->vpp_warning = lut_json_has(node, "text") ? lut_chip_read_text(node, "text", NULL) : NULL;
}

static void read_map(LutChip *chip, const LutJson *node)
{
    LutOtp *otp = &chip->otp;
    const LutJson items = lut_json_member(node, "items"), stored_size = lut_json_member(node, "stored_size");
    otp->size = otp->dump_size;
    otp->has_spare = lut_json_has(node, "spare_offset");
    otp->spare_offset = lut_json_uint_or(node, "spare_offset", otp->size, LARGEST_IMAGE, 0);
    read_banks(otp, node);

    g_autoptr(GByteArray) taken = g_byte_array_new_take(g_malloc0(otp->bank_size), otp->bank_size);
    claim(node, "the bank marker", taken, 0, otp->has_marker);
    read_slots(chip, node, taken);
    for (const char **key = lut_chip_read_keys(chip, &items, LUT_MAX_ITEMS); *key != NULL; key++) {
        const LutJson item = lut_json_member(&items, *key);
        read_item(&item, &otp->items[otp->item_count++], taken);
    }
    read_stored_size(chip, &stored_size);
}

void lut_chip_read_otp(LutChip *chip, const LutJson *root)
{
    LutOtp *otp = &chip->otp;
    const LutJson node = lut_json_member(root, "otp"), vpp = lut_json_member(&node, "vpp");
    /* Without a map, a project may still hold several waveforms for firmware to pick from. */
    *otp = (LutOtp){.slots = LUT_MAX_SLOTS, .range_size = 3, .modes = 1, .banks = 1};
    if (node.value == NULL)
        return;

    lut_json_object(&node, LUT_KEYS("size", "erased", "slots", "slot_offset", "slot_stride", "range_offset",
                                    "range_bytes", "selection", "fallback", "modes", "spare_offset", "banks",
                                    "bank_marker", "last_bank_wins", "vendor", "vpp", "items", "stored_size"));
    otp->dump_size = lut_json_uint(&node, "size", chip->setting_size + 1, LARGEST_IMAGE);
    otp->erased = (uint8_t)lut_json_uint(&node, "erased", 0, 255);
    if (otp->erased != 0x00 && otp->erased != 0xFF)
        lut_json_fail(&node, "an erased byte is 0x00 or 0xFF");
    read_vpp(otp, &vpp);
    if (json_object_object_length(node.value) > 2 + (vpp.value != NULL))
        read_map(chip, &node);
}
