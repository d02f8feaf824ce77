/* An OTP image as one array, with each waveform laid out as in a header of settings. */
#include "export/c/header.h"

#include "export/source.h"

enum {
    BYTES_IN_LINE = 16
};

static uint32_t bank_start(const LutProject *project)
{
    return project->bank * project->chip->otp.bank_size;
}

static const LutWaveform *waveform_at(const LutProject *project, uint32_t address)
{
    const uint32_t first = bank_start(project) + project->chip->otp.slot_offset, size = project->chip->setting_size;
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
    if (otp->vendor_size > 0 && address == otp->vendor_offset)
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
static uint32_t write_line(LutHeader *header, const uint8_t *image, uint32_t address)
{
    const LutProject *project = header->job->project;
    const char *title = title_at(project, address);
    if (title != NULL)
        lut_source_append_comment(header->out, "    ", title);
    uint32_t end = address + 1;
    while (end < MIN(address + BYTES_IN_LINE, header->chip->otp.size) && title_at(project, end) == NULL &&
           waveform_at(project, end) == NULL)
        end++;
    g_string_append(header->out, "    ");
    lut_source_append_bytes(header->out, image + address, end - address);
    g_string_append_printf(header->out, " /* at %04Xh */\n", address);
    return end - address;
}

void lut_header_write_image(LutHeader *header)
{
    const LutChip *chip = header->chip;
    g_autoptr(GBytes) bytes = lut_export_bytes(header->job);
    const uint8_t *image = g_bytes_get_data(bytes, NULL);
    g_autoptr(LutLayout) layout = lut_layout_new(chip, 0, chip->setting_size);

    lut_header_append(header, "\n@_MAYBE_UNUSED static const uint8_t $_otp");
    g_string_append_printf(header->out, "[%u] = {\n", chip->otp.size);
    for (uint32_t address = 0; address < chip->otp.size;) {
        const LutWaveform *waveform = waveform_at(header->job->project, address);
        if (waveform == NULL) {
            address += write_line(header, image, address);
            continue;
        }
        g_autofree char *title = g_strdup_printf("Slot %u, \"%s\", at %04Xh", waveform->slot, waveform->name, address);
        g_string_append(header->out, address > 0 ? "\n" : "");
        lut_source_append_comment(header->out, "    ", title);
        lut_layout_append(layout, header->out, waveform, image + address);
        address += chip->setting_size;
    }
    g_string_append(header->out, "};\n");
}
