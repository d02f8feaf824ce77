/* The panel, its IDs, and what the project says of itself. */
#include "inspector/catalogue.h"

#include "base/text.h"

static bool is_blank(const char *text)
{
    return text[strspn(text, " \t\n")] == '\0';
}

static bool is_guessed(const EdView *view)
{
    return view->project->chip_is_guessed;
}

static EdReading read_guessed(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.code = view->project->chip_is_guessed};
}

static bool write_guessed(G_GNUC_UNUSED const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform,
                          EdInput input, G_GNUC_UNUSED GError **error)
{
    draft->chip_is_guessed = input.code != 0;
    return true;
}

static EdReading read_size(const EdProperty *self, const EdView *view)
{
    const LutPanel *panel = &view->project->panel;
    EdReading reading = ed_reading_of_number(self->index == 0 ? panel->width : panel->height);
    reading.note = g_strdup(self->index == 0 ? "sources" : "gate lines");
    return reading;
}

static bool write_size(const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform, EdInput input,
                       GError **error)
{
    if (self->index == 0)
        return ed_input_count(input, 1, draft->chip->sources, &draft->panel.width, error);
    return ed_input_count(input, 1, draft->chip->gates, &draft->panel.height, error);
}

static EdReading read_operating(const EdProperty *self, const EdView *view)
{
    return ed_reading_of_range_end(view->project->panel.operating, self->index);
}

static bool write_operating(const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform,
                            EdInput input, GError **error)
{
    return ed_input_range_end(input, draft->chip, self->index, &draft->panel.operating, error);
}

static EdReading read_ink(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    EdReading reading = ed_reading_of_number(view->project->panel.ink_volt_seconds);
    reading.note = g_strdup("V·s");
    return reading;
}

static bool write_ink(G_GNUC_UNUSED const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform,
                      EdInput input, GError **error)
{
    double *value = &draft->panel.ink_volt_seconds, saved = 0;
    if (!ed_input_number(input, 0.001, 1000, value, error))
        return false;
    return (lut_number_parse(lut_number(*value).text, &saved) && saved == *value) ||
           lut_fail(error, LUT_ERROR_RANGE, "a project keeps at most six decimals");
}

static EdReading read_item(const EdProperty *self, const EdView *view)
{
    GBytes *bytes = view->project->panel.items[self->index];
    const uint32_t length = view->project->chip->otp.items[self->index].length;
    return (EdReading){.text =
                           bytes != NULL ? lut_hex_format(g_bytes_get_data(bytes, NULL), length, " ") : g_strdup(""),
                       .note = g_strdup_printf("%u byte%s of hex", length, length == 1 ? "" : "s")};
}

static bool write_item(const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform, EdInput input,
                       GError **error)
{
    const LutItem *item = &draft->chip->otp.items[self->index];
    g_clear_pointer(&draft->panel.items[self->index], g_bytes_unref);
    if (is_blank(input.text))
        return true;
    g_autoptr(GBytes) bytes = lut_hex_parse(input.text);
    if (bytes == NULL)
        return lut_fail(error, LUT_ERROR_INVALID, "write each byte as two hex digits, such as 0A 1F");
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    return lut_project_set_id(draft, item->key, data, length, error);
}

static EdReading read_description(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.text = g_strdup(view->project->description != NULL ? view->project->description : "")};
}

static bool write_description(G_GNUC_UNUSED const EdProperty *self, LutProject *draft,
                              G_GNUC_UNUSED LutWaveform *waveform, EdInput input, G_GNUC_UNUSED GError **error)
{
    g_free(draft->description);
    draft->description = is_blank(input.text) ? NULL : g_strdup(input.text);
    return true;
}

static EdReading read_untuned(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.code = view->project->untuned};
}

static bool write_untuned(G_GNUC_UNUSED const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform,
                          EdInput input, G_GNUC_UNUSED GError **error)
{
    draft->untuned = input.code != 0;
    return true;
}

static EdReading read_crc(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    const LutProject *project = view->project;
    if (project->has_crc)
        return (EdReading){.text = lut_crc_format(&project->crc)};
    const LutChipCrc *crc = &project->chip->crc;
    const bool assumed = crc->on_chip && crc->evidence == LUT_EVIDENCE_UNKNOWN;
    const char *note = !crc->on_chip ? "the chip has none" : assumed ? "assumed" : lut_evidence_names[crc->evidence];
    return (EdReading){.text = g_strdup(""), .note = g_strdup(note), .assumed = assumed};
}

static bool write_crc(G_GNUC_UNUSED const EdProperty *self, LutProject *draft, G_GNUC_UNUSED LutWaveform *waveform,
                      EdInput input, GError **error)
{
    g_autofree char *text = g_strstrip(g_strdup(input.text));
    draft->has_crc = *text != '\0';
    return !draft->has_crc || lut_crc_parse(text, &draft->crc, error);
}

static void add_all(EdProperties *properties, EdSection section, const EdProperty *list, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        EdProperty property = list[i];
        property.of_panel = true;
        ed_properties_add(properties, section, property);
    }
}

static void add_items(EdProperties *properties, const LutOtp *otp)
{
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const LutItem *item = &otp->items[i];
        const EdProperty property = {
            .name = ed_lasting_text("id-%s", item->key),
            .label = ed_lasting_text("%.*s", (int)strcspn(item->label, ",("), item->label),
            .tooltip = ed_lasting_text("%s. Leave it empty to set none.", item->label),
            .placeholder = "not set",
            .kind = ED_PROPERTY_LONG_TEXT,
            .index = i,
            .read = read_item,
            .write = write_item,
        };
        add_all(properties, ED_SECTION_REGISTERS, &property, 1);
    }
}

void ed_add_panel_properties(EdProperties *properties, const LutChip *chip)
{
    static const EdProperty panel[] = {
        {"chip-guessed", "Chip is guessed",
         "A guessed chip is never burned. Untick this once you know that it is right.", .kind = ED_PROPERTY_FLAG,
         .applies = is_guessed, .read = read_guessed, .write = write_guessed},
        {"width", "Width", "The source lines in use", .index = 0, .read = read_size, .write = write_size},
        {"height", "Height", "The gate lines in use", .index = 1, .read = read_size, .write = write_size},
        {"operating-low", "Operates from", "The coldest temperature that needs a waveform", .index = 0,
         .read = read_operating, .write = write_operating},
        {"operating-high", "Operates to", "The hottest temperature that needs a waveform", .index = 1,
         .read = read_operating, .write = write_operating},
        {"ink", "Ink Q", "How much drive moves the ink in the approximate preview. More is slower.", .read = read_ink,
         .write = write_ink},
    };
    g_autofree char *usual_crc = lut_crc_format(&chip->crc.algorithm);
    const EdProperty project[] = {
        {"description", "Description", "What the project is for", .kind = ED_PROPERTY_LONG_TEXT,
         .read = read_description, .write = write_description},
        {"untuned", "Not tuned on a panel", "Marks the waveforms as a starting point that nobody has tuned yet",
         .kind = ED_PROPERTY_FLAG, .read = read_untuned, .write = write_untuned},
        {"crc", "CRC algorithm",
         "A name such as xmodem, or parameters such as poly=0x1021 init=0xFFFF. Leave it empty for the chip's usual "
         "one.",
         g_intern_string(usual_crc), ED_PROPERTY_LONG_TEXT, .read = read_crc, .write = write_crc},
    };
    add_all(properties, ED_SECTION_PANEL, panel, G_N_ELEMENTS(panel));
    add_items(properties, &chip->otp);
    add_all(properties, ED_SECTION_PROJECT, project, G_N_ELEMENTS(project));
}
