/* What two projects of one chip hold outside their waveforms. */
#include "design/diff_parts.h"

#include "base/text.h"
#include "image/image.h"

static char *format_item(GBytes *item)
{
    return item != NULL ? lut_hex_format(g_bytes_get_data(item, NULL), g_bytes_get_size(item), " ") : NULL;
}

static void compare_items(LutDiffAt at, const LutProject *before, const LutProject *after, LutHolds holds)
{
    const LutOtp *otp = &after->chip->otp;
    for (uint32_t i = 0; i < otp->item_count; i++) {
        g_autofree char *from = format_item(before->panel.items[i]), *to = format_item(after->panel.items[i]);
        if (holds == LUT_HOLDS_PROJECT || otp->items[i].in_image)
            lut_diff_text(at, otp->items[i].key, otp->items[i].label, from, to);
    }
}

static void compare_panel(LutDiffAt at, const LutChip *chip, const LutPanel *before, const LutPanel *after)
{
    lut_diff_number(at, "width", "panel, width", before->width, after->width, "pixels");
    lut_diff_number(at, "height", "panel, height", before->height, after->height, "pixels");
    lut_diff_range(at, "operating", "panel, operating temperatures", before->operating, after->operating);
    lut_diff_number(at, "ink_volt_seconds", "panel, ink constant", before->ink_volt_seconds, after->ink_volt_seconds,
                    "V·s");
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (field->scope != LUT_SCOPE_PANEL)
            continue;
        g_autofree char *where = g_strconcat("panel, ", field->label, NULL);
        lut_diff_code(at, field->key, where, &field->scale,
                      (LutDiffCode){lut_panel_get_code(before, field), lut_panel_is_assumed(before, field)},
                      (LutDiffCode){lut_panel_get_code(after, field), lut_panel_is_assumed(after, field)});
    }
}

static void compare_headings(LutDiffAt at, const LutProject *before, const LutProject *after)
{
    g_autofree char *from = lut_crc_format(lut_project_crc(before)), *to = lut_crc_format(lut_project_crc(after));
    lut_diff_text(at, "description", "description", before->description, after->description);
    lut_diff_text(at, "tuned", "tuned on a panel", before->untuned ? "no" : "yes", after->untuned ? "no" : "yes");
    lut_diff_text(at, "crc", "CRC algorithm", from, to);
    lut_diff_number(at, "bank", "live bank", before->bank, after->bank, "");
    lut_diff_text(at, "unterminated", "last range", before->unterminated ? "as written" : "extended to the hottest",
                  after->unterminated ? "as written" : "extended to the hottest");
}

typedef struct {
    const LutProject *project;
    const uint8_t *image;
} Built;

static uint8_t underlay_at(const LutProject *project, uint32_t address)
{
    return project->underlay != NULL ? project->underlay[address] : project->chip->otp.erased;
}

/* A byte that differs in the images and not in the underlays belongs to a waveform or an item, and is told as that. */
static bool differs_raw(Built before, uint32_t from, Built after, uint32_t to)
{
    const LutOtp *otp = &after.project->chip->otp;
    const bool is_vendors = lut_otp_belongs_to_vendor(otp, from) || lut_otp_belongs_to_vendor(otp, to);
    return !is_vendors && before.image[from] != after.image[to] &&
           underlay_at(before.project, from) != underlay_at(after.project, to);
}

static void add_raw_run(LutDiffAt at, const LutChip *chip, const uint8_t *before, const uint8_t *after, uint32_t length)
{
    enum {
        SHOWN = 8
    };
    const uint32_t address = (uint32_t)at.place.byte;
    const uint32_t bit = (uint32_t)g_bit_nth_lsf(before[0] ^ after[0], -1);
    g_autofree char *place = lut_image_describe_bit(chip, address * 8 + bit);
    g_autofree char *where =
        length == 1 ? g_strdup_printf("raw byte 0x%04X (%s)", address, place)
                    : g_strdup_printf("raw bytes 0x%04X to 0x%04X (from %s)", address, address + length - 1, place);
    g_autofree char *from = lut_hex_format(before, MIN(length, SHOWN), " ");
    g_autofree char *to = lut_hex_format(after, MIN(length, SHOWN), " ");
    const char *more = length > SHOWN ? " ..." : "";
    g_autofree char *first = g_strconcat(from, more, NULL), *second = g_strconcat(to, more, NULL);
    lut_diff_text(at, "raw", where, first, second);
}

static void compare_bank(LutDiffAt at, Built before, uint32_t before_bank, Built after, uint32_t after_bank)
{
    const LutChip *chip = after.project->chip;
    const uint32_t size = chip->otp.bank_size, from = before_bank * size, to = after_bank * size;
    for (uint32_t start = 0; start < size; start++) {
        uint32_t end = start;
        while (end < size && differs_raw(before, from + end, after, to + end))
            end++;
        at.place.byte = (int32_t)(to + start);
        if (end > start)
            add_raw_run(at, chip, before.image + from + start, after.image + to + start, end - start);
        start = end;
    }
}

static void compare_raw(LutDiff *diff, const LutProject *before, const LutProject *after, bool with_retired)
{
    const LutDiffAt at = lut_diff_at(diff->differences, NULL);
    g_autoptr(GBytes) first = lut_image_build(before), second = lut_image_build(after);
    const Built from = {before, g_bytes_get_data(first, NULL)}, to = {after, g_bytes_get_data(second, NULL)};
    compare_bank(at, from, before->bank, to, after->bank);
    if (before->bank != after->bank || (after->bank > 0 && !with_retired)) {
        g_ptr_array_add(diff->notes, g_strdup_printf("only the live banks are compared: bank %u with bank %u",
                                                     before->bank, after->bank));
        return;
    }
    for (uint32_t bank = 0; bank < after->chip->otp.banks; bank++)
        if (bank != after->bank)
            compare_bank(at, from, bank, to, bank);
}

void lut_diff_panels(LutDiff *diff, const LutProject *before, const LutProject *after, LutHolds holds,
                     bool with_retired)
{
    const LutDiffAt at = lut_diff_at(diff->differences, NULL);
    if (holds == LUT_HOLDS_PROJECT) {
        compare_headings(at, before, after);
        compare_panel(at, after->chip, &before->panel, &after->panel);
        g_autofree char *from = lut_panel_list_setup(&before->panel), *to = lut_panel_list_setup(&after->panel);
        lut_diff_text(at, "setup", "panel, set-up commands", from, to);
        lut_diff_text(at, "chip_guessed", "chip is guessed", before->chip_is_guessed ? "yes" : "no",
                      after->chip_is_guessed ? "yes" : "no");
    }
    compare_items(at, before, after, holds);
    if (after->chip->otp.size > 0)
        compare_raw(diff, before, after, with_retired);
}
