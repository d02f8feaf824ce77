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
    lut_json_object(node, item->in_image ? LUT_KEYS("label", "length", "offset", "marker")
                                         : LUT_KEYS("label", "length", "offset", "mask"));
    item->key = lut_chip_read_name(node, node->key);
    item->label = lut_chip_read_text(node, "label", item->key);
    item->length = lut_json_uint(node, "length", 1, 256);
    item->mask = (uint8_t)lut_json_uint_or(node, "mask", 1, 255, 255);
    item->has_marker = lut_json_has(node, "marker");
    item->marker = (uint8_t)lut_json_uint_or(node, "marker", 0, 255, 0);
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
    if (otp->banks > 1)
        otp->bank_marker = (uint8_t)lut_json_uint(node, "bank_marker", 0, 255);
    if (otp->banks > 1 && otp->bank_marker == otp->erased)
        lut_json_fail(node, "the bank marker must differ from an erased byte");

    const LutJson vendor = lut_json_member(node, "vendor");
    if (vendor.value == NULL || !lut_json_object(&vendor, LUT_KEYS("offset", "size")))
        return;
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
    claim(node, "the slots", taken, otp->slot_offset, otp->slots * chip->setting_size);
    claim(node, "the ranges", taken, otp->range_offset,
          by_range ? 3 * (otp->slots - otp->has_fallback) : otp->slots - 1);
}

void lut_chip_read_otp(LutChip *chip, const LutJson *root)
{
    LutOtp *otp = &chip->otp;
    const LutJson node = lut_json_member(root, "otp");
    const LutJson vpp = lut_json_member(&node, "vpp"), items = lut_json_member(&node, "items");
    /* Without a map, a project may still hold several waveforms for firmware to pick from. */
    *otp = (LutOtp){.slots = LUT_MAX_SLOTS, .modes = 1, .banks = 1};
    if (node.value == NULL)
        return;

    lut_json_object(&node, LUT_KEYS("size", "erased", "slots", "slot_offset", "range_offset", "selection", "fallback",
                                    "modes", "spare_offset", "banks", "bank_marker", "vendor", "vpp", "items"));
    otp->size = lut_json_uint(&node, "size", chip->setting_size + 1, LARGEST_IMAGE);
    otp->erased = chip->reserved_fill = (uint8_t)lut_json_uint(&node, "erased", 0, 255);
    if (otp->erased != 0x00 && otp->erased != 0xFF)
        lut_json_fail(&node, "an erased byte is 0x00 or 0xFF");
    otp->has_spare = lut_json_has(&node, "spare_offset");
    otp->spare_offset = lut_json_uint_or(&node, "spare_offset", otp->size, LARGEST_IMAGE, 0);
    if (vpp.value != NULL && lut_json_object(&vpp, LUT_KEYS("min", "max"))) {
        otp->vpp_min = lut_json_number(&vpp, "min", 0, 30);
        otp->vpp_max = lut_json_number(&vpp, "max", otp->vpp_min, 30);
    }
    read_banks(otp, &node);

    g_autoptr(GByteArray) taken = g_byte_array_new_take(g_malloc0(otp->bank_size), otp->bank_size);
    claim(&node, "the bank marker", taken, 0, otp->banks > 1);
    read_slots(chip, &node, taken);
    for (const char **key = lut_chip_read_keys(chip, &items, LUT_MAX_ITEMS); *key != NULL; key++) {
        const LutJson item = lut_json_member(&items, *key);
        read_item(&item, &otp->items[otp->item_count++], taken);
    }
}
