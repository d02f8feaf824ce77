/* An OTP image as the body of one array, with each waveform laid out as a setting is. */
#include "export/listing/listing.h"

enum {
    BYTES_IN_LINE = 16
};

static uint32_t bank_start(const LutProject *project)
{
    return project->bank * project->chip->otp.bank_size;
}

static const LutWaveform *waveform_at(const LutProject *project, uint32_t address)
{
    const uint32_t first = bank_start(project) + project->chip->otp.slot_offset, size = project->chip->otp.slot_stride;
    if (address < first || (address - first) % size != 0)
        return NULL;
    return lut_project_at_slot(project, (address - first) / size);
}

/* The title of the area that begins at an address, or NULL. */
static const char *title_at(const LutProject *project, uint32_t address)
{
    const LutOtp *otp = &project->chip->otp;
    if (address == bank_start(project) + otp->range_offset)
        return otp->selection == LUT_SELECT_FIRST_BOUNDARY ? "Temperature boundaries" : "Temperature ranges";
    if (lut_otp_belongs_to_vendor(otp, address) && (address == 0 || !lut_otp_belongs_to_vendor(otp, address - 1)))
        return "The vendor's bytes";
    for (uint32_t i = 0; i < otp->item_count; i++)
        if (otp->items[i].in_image && address == bank_start(project) + otp->items[i].offset)
            return otp->items[i].label;
    for (uint32_t bank = 0; bank < otp->banks && otp->banks > 1; bank++)
        if (address == bank * otp->bank_size)
            return bank == project->bank ? "The bank that holds these waveforms" : "Another bank";
    return NULL;
}

/* Returns the number of bytes in the line, which ends where an area begins. */
static uint32_t write_line(LutListing *listing, const uint8_t *image, uint32_t address)
{
    const LutProject *project = listing->request->project;
    const char *title = title_at(project, address);
    if (title != NULL)
        lut_listing_comment(listing, "    ", title);
    uint32_t end = address + 1;
    while (end < MIN(address + BYTES_IN_LINE, listing->chip->otp.size) && title_at(project, end) == NULL &&
           waveform_at(project, end) == NULL)
        end++;
    g_string_append(listing->out, "    ");
    lut_source_append_bytes(listing->syntax, listing->out, image + address, end - address);
    g_autofree char *remark = g_strdup_printf("at %04Xh", address);
    lut_source_append_remark(listing->syntax, listing->out, remark);
    return end - address;
}

void lut_listing_write_image(LutListing *listing)
{
    const LutChip *chip = listing->chip;
    g_autoptr(GBytes) bytes = lut_export_bytes(listing->request);
    const uint8_t *image = g_bytes_get_data(bytes, NULL);
    for (uint32_t address = 0; address < chip->otp.size;) {
        const LutWaveform *waveform = waveform_at(listing->request->project, address);
        if (waveform == NULL) {
            address += write_line(listing, image, address);
            continue;
        }
        g_autofree char *title = g_strdup_printf("Slot %u, \"%s\", at %04Xh", waveform->slot, waveform->name, address);
        g_string_append(listing->out, address > 0 ? "\n" : "");
        lut_listing_comment(listing, "    ", title);
        g_autoptr(LutLayout) layout = lut_layout_new(waveform->chip, 0, chip->setting_size);
        lut_layout_append(layout, listing->syntax, listing->out, "    ", waveform, image + address);
        address += chip->setting_size;
    }
}
