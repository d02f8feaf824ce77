/* The comment at the top of a header: what it holds, how to use it and how to read it. */
#include "export/c/header.h"

#include "base/text.h"
#include "export/source.h"
#include "model/timing.h"

static void add_paragraph(LutHeader *header, const char *text)
{
    g_string_append(header->out, " *\n");
    lut_source_append_wrapped(header->out, " * ", text);
}

static void add_title(LutHeader *header)
{
    const LutProject *project = header->job->project;
    g_autofree char *title = g_strdup_printf("%s for the %s, on a panel of %u x %u.",
                                             header->job->what == LUT_WHAT_OTP ? "OTP image" : "E-paper waveforms",
                                             header->chip->name, project->panel.width, project->panel.height);
    lut_source_append_wrapped(header->out, " * ", title);
    g_string_append(header->out,
                    " * Written by epdlut: change the project and export it again, rather than this file.\n");
    if (project->description != NULL && *project->description != '\0')
        add_paragraph(header, project->description);
    if (project->untuned)
        add_paragraph(header, "These waveforms are not tuned on a panel.");
}

static void append_range(GString *out, const LutWaveform *waveform)
{
    const LutRange all = lut_range_all(waveform->chip), range = waveform->range;
    if (range.low <= all.low && range.high >= all.high)
        g_string_append(out, "all temperatures");
    else
        g_string_append_printf(out, "%s to %s C", lut_number((double)range.low / LUT_DEGREE).text,
                               lut_number((double)range.high / LUT_DEGREE).text);
    if (waveform->chip->otp.has_fallback && waveform->slot == 0)
        g_string_append(out, " (the fallback)");
    if (waveform->chip->otp.modes > 1)
        g_string_append_printf(out, ", display mode %u", waveform->mode);
}

static void add_contents(LutHeader *header)
{
    GString *out = header->out;
    g_string_append(out, header->job->count > 0 ? " *\n" : "");
    for (uint32_t i = 0; i < header->job->count; i++) {
        const LutWaveform *waveform = header->job->waveforms[i];
        const LutTiming timing = lut_waveform_timing(waveform);
        g_string_append_printf(out, " *   slot %u, \"", waveform->slot);
        lut_source_append_text(out, waveform->name);
        g_string_append(out, "\": ");
        append_range(out, waveform);
        g_string_append_printf(out, ", %" G_GUINT64_FORMAT " frames, %s ms%s\n", timing.frames,
                               lut_number_fixed(timing.seconds * 1000, 0).text,
                               timing.time_estimated ? " (an estimate)" : "");
    }
}

static void add_usage(LutHeader *header)
{
    const LutWaveform *first = header->job->waveforms[0];
    lut_header_append(
        header,
        " *\n"
        " * Usage, once the chip is reset and set up, with your own function that sends a command and its data:\n"
        " *\n"
        " *   void send(uint8_t command, const uint8_t *data, size_t length);\n"
        " *\n"
        " *   $_load(send, $_select(@_CELSIUS(22)");
    if (header->chip->otp.modes > 1)
        g_string_append_printf(header->out, ", %u", first->mode);
    lut_header_append(header, ")); // by temperature; false if none fits\n"
                              " *   $_load(send, &");
    g_string_append_printf(header->out, "%s); // or by name\n", header->objects[first->slot]);
    if (header->chip->loader_note != NULL)
        add_paragraph(header, header->chip->loader_note);
}

static void append_levels(GString *text, const char *title, const LutLevel *levels)
{
    g_string_append(text, title);
    for (uint32_t code = 0; code < LUT_LEVELS; code++)
        g_string_append_printf(text, "%s %u %s", code > 0 ? "," : "", code,
                               levels[code].allowed ? levels[code].name : "not allowed");
    g_string_append_c(text, '.');
}

static void add_key(LutHeader *header)
{
    g_autoptr(GString) text =
        g_string_new("In the tables' comments, \"|\" parts the values within a byte, high bits first. ");
    append_levels(text, "Levels:", header->chip->source_levels);
    if (header->chip->vcom_row >= 0)
        append_levels(text, " On the VCOM row:", header->chip->vcom_levels);
    add_paragraph(header, text->str);
}

void lut_header_write_preface(LutHeader *header)
{
    g_string_append(header->out, "/*\n");
    add_title(header);
    add_contents(header);
    if (header->job->what != LUT_WHAT_OTP)
        add_usage(header);
    else if (header->chip->otp.modes > 1)
        add_paragraph(header, "The slots' display modes are not part of the image.");
    add_key(header);
    g_string_append(header->out, " */\n");
}
