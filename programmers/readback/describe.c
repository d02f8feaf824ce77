#include "readback/describe.h"

#include "base/text.h"
#include "image/image.h"

const char *const prog_verdict_names[] = {
    [PROG_IDENTITY_MATCH] = "match",
    [PROG_IDENTITY_MISMATCH] = "mismatch",
    [PROG_IDENTITY_UNKNOWN] = "unknown",
};

/* Takes the text. */
static void add_fact(GPtrArray *facts, const char *label, char *text)
{
    prog_lines_add_as(facts, (ProgLine){.label = label}, "%s", text);
    g_free(text);
}

static void add_bytes(GPtrArray *facts, const char *label, const uint8_t *bytes, size_t length)
{
    if (length > 0)
        add_fact(facts, label, lut_hex_format(bytes, length, " "));
}

/* The selection byte has a pair of bits for VCOM and a pair for the waveforms. */
static char *describe_selection(uint8_t selection)
{
    static const char *const pairs[] = {"fresh", "default copy burned", "undefined", "spare burned, no copy left"};
    return g_strdup_printf("%02X (waveforms: %s; VCOM: %s)", selection, pairs[selection >> 4 & 3],
                           pairs[selection >> 6]);
}

static char *describe_modes(const LutChip *chip, const ProgState *state)
{
    g_autoptr(GString) slots = g_string_new(NULL);
    for (uint32_t slot = 0; slot < chip->otp.slots; slot++)
        if (state->mode2_slots >> slot & 1)
            g_string_append_printf(slots, "%s%u", slots->len > 0 ? ", " : "slot ", slot);
    return g_strdup_printf("%s; ping-pong %s", slots->len > 0 ? slots->str : "no slot",
                           state->ping_pong ? "on" : "off");
}

GPtrArray *prog_describe_probe(const ProgSession *session, const ProgIdentity *identity, const ProgState *state)
{
    const LutChip *chip = session->chip;
    GPtrArray *facts = prog_lines_new();
    add_fact(facts, "Chip", g_strdup(chip->name));
    prog_lines_add_as(facts, (ProgLine){.label = "Bridge", .is_unbroken = true}, "%s", session->bus->description);
    add_fact(facts, "Identity", g_strdup_printf("%s: %s", prog_verdict_names[identity->verdict], identity->detail));
    if (chip->otp.has_spare && state->options_length > 0)
        add_fact(facts, "Selection", describe_selection(state->options[0]));
    else
        add_bytes(facts, "Options", state->options, state->options_length);
    if (state->has_vcom)
        add_fact(facts, "VCOM",
                 state->vcom != 0 ? prog_describe_vcom(chip, state->vcom) : g_strdup("not burned (code 0x00)"));
    add_bytes(facts, "Version", state->version, state->version_length);
    add_bytes(facts, "User ID", state->user_id, state->user_id_length);
    if (chip->otp.modes > 1 && state->options_length > 0)
        add_fact(facts, "Mode 2", describe_modes(chip, state));
    if (state->has_crc)
        add_fact(facts, "Chip CRC", g_strdup_printf("%04X", state->crc));
    return facts;
}

char *prog_describe_mismatch(const LutChip *chip, const ProgIdentity *identity)
{
    return g_strdup_printf("the module does not identify as the %s: %s", chip->name, identity->detail);
}

char *prog_describe_vcom(const LutChip *chip, uint8_t code)
{
    const LutScale *scale = &lut_chip_field(chip, "vcom")->scale;
    const LutChoice *choice = lut_scale_find_code(scale, code);
    if (choice == NULL)
        return g_strdup_printf("code 0x%02X (undocumented)", code);
    return g_strdup_printf("%s V (code 0x%02X%s)", lut_number(choice->value).text, code,
                           scale->evidence == LUT_EVIDENCE_DATASHEET ? "" : "; the volts are inferred");
}

char **prog_list_trial_bars(const LutWaveform *waveform)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (!waveform->chip->rows[row].is_vcom)
            g_strv_builder_add(names, lut_waveform_get_row_name(waveform, row));
    return g_strv_builder_end(names);
}

char *prog_describe_trial(const LutWaveform *waveform)
{
    const LutPanel *panel = &waveform->project->panel;
    g_autofree char *name = lut_text_printable(waveform->name);
    return g_strdup_printf("Sent waveform \"%s\" and refreshed %u x %u pixels. OTP is untouched.", name, panel->width,
                           panel->height);
}

char *prog_describe_crcs(const ProgContents *contents)
{
    if (!contents->state.has_crc)
        return g_strdup_printf("host CRC %04X", contents->host_crc);
    return g_strdup_printf("host CRC %04X, chip CRC %04X", contents->host_crc, contents->state.crc);
}

const char *prog_describe_blank(const ProgContents *contents)
{
    if (!prog_contents_is_blank(contents))
        return NULL;
    return contents->image != NULL ? "the module is blank" : "the module loads no waveform at any temperature";
}

const char *prog_contents_caveat(const ProgContents *contents)
{
    if (contents->image != NULL)
        return contents->is_partial
                   ? "This dump is perhaps partial: it holds only as much of the OTP as the chip's RAM does, "
                     "without the last slots and the ranges."
                   : NULL;
    return "A sweep shows no slot numbers, and no slot that is never picked. What it could not read is marked as "
           "assumed.";
}

char *prog_layout_caveat(const ProgContents *contents, const LutProject *project, const char **other_id)
{
    const LutChip *chip = project->chip, *other = lut_chip_layout(chip, chip == chip->base ? 1 : 0);
    if (other == NULL || (other->sign.item == NULL && chip->sign.item == NULL) || contents->image == NULL ||
        lut_image_layout(chip, g_bytes_get_data(contents->image, NULL)) == chip)
        return NULL;
    *other_id = other->id;
    return g_strdup_printf("The waveforms are read as %s, and nothing in them tells that from %s.", chip->id,
                           other->id);
}
