#include "export/listing/constants.h"

#include "export/listing/registers.h"

typedef struct {
    LutListing listing;
    const LutDialect *dialect;
    /* The names that the waveform in hand has been given. */
    const char *arrays[LUT_MAX_REGISTERS]; /* NULL for a register that is left out */
    const char *setting;
} Writer;

static bool is_part(const Writer *writer, const LutRegister *reg)
{
    return writer->listing.request->what == LUT_WHAT_SETTING && lut_register_is_slice(writer->listing.chip, reg);
}

/* Returns the array's name. */
static const char *open_array(Writer *writer, const LutWaveform *waveform, const char *words, uint32_t length,
                              bool is_sent)
{
    const char *name = lut_listing_symbol(&writer->listing, writer->listing.stems[waveform->slot], words);
    writer->dialect->open_array(&writer->listing, name, length, is_sent);
    return name;
}

static void finish_table(Writer *writer, const LutWaveform *waveform, const LutLayout *layout, const uint8_t *data)
{
    GString *out = writer->listing.out;
    lut_layout_append(layout, writer->listing.syntax, g_string_append_c(out, '\n'), "    ", waveform, data);
    g_string_append_printf(out, "%s\n", writer->dialect->close_array);
}

/* The setting, or a LUT that no register carries. */
static void write_whole(Writer *writer, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const bool is_setting = writer->listing.request->what == LUT_WHAT_SETTING;
    for (uint32_t r = 0; r < chip->register_count && !is_setting; r++)
        if (chip->registers[r].is_table)
            return;
    const uint32_t offset = is_setting ? 0 : chip->lut_offset,
                   length = is_setting ? chip->setting_size : chip->lut_size;
    g_autoptr(LutLayout) layout = lut_layout_new(chip, offset, length);
    writer->setting = open_array(writer, waveform, is_setting ? "setting" : "lut", length, false);
    finish_table(writer, waveform, layout, waveform->setting + offset);
}

/* Returns the array that holds the register's data, or NULL if it is not to be sent. */
static const char *write_register(Writer *writer, const LutWaveform *waveform, const LutRegister *reg)
{
    if (!lut_waveform_has_register(waveform, reg))
        return NULL;
    g_autofree uint8_t *data = g_malloc0(reg->length + 1);
    const bool is_sent = lut_waveform_get_register(waveform, reg, data);
    if (is_part(writer, reg) || (!is_sent && !reg->is_table))
        return is_sent ? writer->setting : NULL;

    const char *name = open_array(writer, waveform, reg->name, reg->length, is_sent);
    if (reg->is_table) {
        g_autoptr(LutLayout) layout = lut_layout_new_for_register(waveform->chip, reg);
        finish_table(writer, waveform, layout, data);
        return is_sent ? name : NULL;
    }
    GString *out = writer->listing.out;
    g_autofree char *values = lut_register_describe_values(waveform, reg);
    lut_source_append_bytes(writer->listing.syntax, out, data, reg->length);
    g_string_truncate(out, out->len - (reg->length > 0)); /* the last comma */
    lut_source_append_remark(writer->listing.syntax, g_string_append(out, writer->dialect->close_array), values);
    return name;
}

static void write_waveform(Writer *writer, const LutWaveform *waveform)
{
    LutListing *listing = &writer->listing;
    const LutChip *chip = waveform->chip;
    g_autofree char *title = lut_listing_title(waveform);
    g_string_append_c(listing->out, '\n');
    lut_listing_comment(listing, "", title);
    write_whole(writer, waveform);
    for (uint32_t r = 0; r < chip->register_count; r++)
        writer->arrays[r] = write_register(writer, waveform, &chip->registers[r]);

    writer->dialect->open_waveform(listing, waveform);
    for (uint32_t r = 0; r < chip->register_count; r++) {
        const LutRegister *reg = &chip->registers[r];
        if (writer->arrays[r] != NULL) {
            g_string_append(listing->out, writer->dialect->entry_indent);
            writer->dialect->write_entry(listing, reg, writer->arrays[r], is_part(writer, reg));
            continue;
        }
        if (reg->is_extra)
            continue;
        g_autofree char *name = g_strdup_printf("Command %02Xh", reg->command);
        g_autofree char *omission = lut_register_describe_omission(waveform, reg, name);
        lut_listing_comment(listing, writer->dialect->entry_indent, omission);
    }
    g_string_append(listing->out, writer->dialect->close_waveform);
}

static void write_image(LutListing *listing, const LutDialect *dialect)
{
    g_autofree char *name = g_strconcat(listing->macro_prefix, "_OTP", NULL);
    lut_listing_write_preface(listing, NULL);
    g_string_append_c(listing->out, '\n');
    dialect->open_array(listing, name, listing->chip->otp.size, false);
    g_string_append_c(listing->out, '\n');
    lut_listing_write_image(listing);
    g_string_append_printf(listing->out, "%s\n", dialect->close_array);
}

GBytes *lut_constants_write(const LutExportRequest *request, const LutDialect *dialect)
{
    Writer writer = {.dialect = dialect};
    LutListing *listing = &writer.listing;
    lut_listing_init(listing, request, dialect->syntax);
    if (request->what == LUT_WHAT_OTP) {
        write_image(listing, dialect);
        return lut_listing_finish(listing);
    }
    g_autofree char *usage = dialect->describe_usage(listing);
    lut_listing_write_preface(listing, usage);
    g_string_append(listing->out, dialect->types);
    for (uint32_t i = 0; i < request->count; i++)
        write_waveform(&writer, request->waveforms[i]);
    dialect->write_functions(listing);
    return lut_listing_finish(listing);
}
