#include "image/dump.h"

#include "base/file.h"
#include "base/text.h"
#include "import/import.h"

#include <fcntl.h>
#include <unistd.h>

bool lut_dump_check_chip(const LutChip *chip, GError **error)
{
    return chip->otp.size > 0 ||
           lut_fail(error, LUT_ERROR_INVALID, "the description of the %s has no OTP map, so %s", chip->name,
                    chip->otp.dump_size > 0 ? "a dump of it cannot be decoded or compared with a project"
                                            : "it has no dumps");
}

GBytes *lut_dump_read(const LutChip *chip, const char *path, bool raw, GError **error)
{
    if (chip->otp.dump_size == 0 && !lut_dump_check_chip(chip, error))
        return NULL;
    g_autoptr(GBytes) dump = lut_import_read_bytes(path, raw, error);
    if (dump == NULL)
        return NULL;
    const size_t length = g_bytes_get_size(dump);
    if (length == chip->otp.dump_size)
        return g_steal_pointer(&dump);

    const bool is_waveform = length == chip->lut_size || length == chip->setting_size;
    lut_refuse(error, LUT_ERROR_INVALID, is_waveform ? LUT_REMEDY_EXPORT_IMAGE : LUT_REMEDY_NONE, NULL,
               "%s: %zu byte%s, but a dump of the %s has %u%s", lut_file_label(path), length, length == 1 ? "" : "s",
               chip->name, chip->otp.dump_size, is_waveform ? ". This is the length of one waveform." : "");
    return NULL;
}

/* NULL unless the file has just this length. Asking for a byte more shows that in one read. */
static GBytes *read_exactly(const char *path, size_t length)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    g_autofree uint8_t *data = g_malloc(length + 1);
    const ssize_t count = read(descriptor, data, length + 1);
    close(descriptor);
    return count == (ssize_t)length ? g_bytes_new_take(g_steal_pointer(&data), length) : NULL;
}

GBytes *lut_dump_read_regular(const LutChip *chip, const char *path, bool raw, GError **error)
{
    g_autoptr(GBytes) dump = read_exactly(path, chip->otp.dump_size);
    g_autoptr(GBytes) text = dump == NULL || raw || g_str_has_suffix(path, ".bin") ? NULL : lut_file_decode_text(dump);
    return dump != NULL && text == NULL ? g_steal_pointer(&dump) : lut_dump_read(chip, path, raw, error);
}

uint16_t lut_dump_crc(const LutChip *chip, const LutCrc *crc, GBytes *dump)
{
    return lut_crc_compute(crc, g_bytes_get_data(dump, NULL), MIN(chip->crc.length, g_bytes_get_size(dump)));
}

LutNote *lut_dump_crc_caveat(const LutChip *chip, const LutCrc *chosen)
{
    g_autofree char *name = lut_crc_format(chosen != NULL ? chosen : &chip->crc.algorithm);
    if (!chip->crc.on_chip)
        return lut_note_new(LUT_REMEDY_NONE, NULL,
                            "The %s has no CRC of its own; this one (%s) serves only to compare files.", chip->name,
                            name);
    if (chosen == NULL && chip->crc.evidence == LUT_EVIDENCE_UNKNOWN)
        return lut_note_new(LUT_REMEDY_IDENTIFY_CRC, NULL, "The %s's CRC algorithm is not documented; %s is assumed.",
                            chip->name, name);
    if (chosen == NULL && chip->crc.evidence == LUT_EVIDENCE_INFERRED)
        return lut_note_new(LUT_REMEDY_SEE_EVIDENCE, chip->id, "The %s's CRC algorithm, %s, is partly inferred.",
                            chip->name, name);
    return NULL;
}

/* "User ID" becomes "user ID", and "ID" stays. */
static char *label_in_sentence(const char *label)
{
    char *text = g_strdup(label);
    if (text[0] != '\0' && g_ascii_islower(text[1]))
        text[0] = g_ascii_tolower(text[0]);
    return text;
}

char **lut_dump_list_unseen(const LutChip *chip, bool with_modes)
{
    g_autoptr(GStrvBuilder) unseen = g_strv_builder_new();
    if (with_modes && chip->otp.modes > 1)
        g_strv_builder_add(unseen, "display mode bits");

    bool burns_registers = false;
    for (uint32_t i = 0; i < chip->otp.item_count; i++) {
        if (!chip->otp.items[i].in_image) {
            g_autofree char *label = label_in_sentence(chip->otp.items[i].label);
            g_strv_builder_add(unseen, label);
            burns_registers = true;
        }
    }
    const LutField *vcom = lut_chip_field(chip, "vcom");
    if (vcom != NULL && vcom->scope == LUT_SCOPE_PANEL)
        g_strv_builder_add(unseen, "VCOM");
    else if (vcom != NULL && burns_registers)
        g_strv_builder_add(unseen, "VCOM burned apart from the waveforms");
    return g_strv_builder_end(unseen);
}

char *lut_dump_comparison_caveat(const LutChip *chip)
{
    g_auto(GStrv) unseen = lut_dump_list_unseen(chip, true);
    if (unseen[0] == NULL)
        return NULL;
    g_autofree char *names = lut_text_alternatives((const char *const *)unseen);
    return g_strdup_printf("Only the image is compared. A dump of the %s cannot show its %s.", chip->name, names);
}
