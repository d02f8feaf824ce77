/* The comment at the top of a listing: what it holds, how to use it and how to read it. */
#include "export/listing/listing.h"

static void add_line(LutListing *listing, const char *text)
{
    g_string_append(g_string_append(listing->out, listing->syntax->margin), *text != '\0' ? " " : "");
    lut_source_append_text(listing->out, text);
    g_string_append_c(listing->out, '\n');
}

static void add_wrapped(LutListing *listing, const char *text)
{
    g_autofree char *margin = g_strconcat(listing->syntax->margin, " ", NULL);
    lut_source_append_wrapped(listing->out, margin, text);
}

static void add_paragraph(LutListing *listing, const char *text)
{
    add_line(listing, "");
    add_wrapped(listing, text);
}

static void add_title(LutListing *listing)
{
    const LutProject *project = listing->request->project;
    g_autofree char *title = g_strdup_printf("%s for the %s, on a panel of %u x %u.",
                                             listing->request->what == LUT_WHAT_OTP ? "OTP image" : "E-paper waveforms",
                                             listing->chip->label, project->panel.width, project->panel.height);
    add_wrapped(listing, title);
    add_line(listing, "Written by epdlut: change the project and export it again, rather than this file.");
    if (project->description != NULL && *project->description != '\0')
        add_paragraph(listing, project->description);
    if (project->untuned)
        add_paragraph(listing, "These waveforms are not tuned on a panel.");
}

static void add_contents(LutListing *listing)
{
    if (listing->request->count > 0)
        add_line(listing, "");
    for (uint32_t i = 0; i < listing->request->count; i++) {
        const LutWaveform *waveform = listing->request->waveforms[i];
        g_autofree char *summary = lut_export_summarise(waveform, "C");
        g_autofree char *line =
            g_strdup_printf("  %s, \"%s\": %s", lut_waveform_describe_slot(waveform).text, waveform->name, summary);
        add_line(listing, line);
    }
}

static void add_usage(LutListing *listing, const char *usage)
{
    g_auto(GStrv) lines = g_strsplit(usage, "\n", -1);
    add_line(listing, "");
    for (char **line = lines; *line != NULL; line++)
        add_line(listing, *line);
    const char *last = NULL;
    for (guint i = 0; listing->request->format->has_loader && i < listing->layouts->len; i++) {
        const LutChip *layout = listing->layouts->pdata[i];
        g_autofree char *note = g_strconcat("For ", layout->id, ": ", layout->loader_note, NULL);
        const bool is_alone = listing->layouts->len == 1 || layout->mode != 0;
        if (layout->loader_note != NULL && g_strcmp0(layout->loader_note, last) != 0)
            add_paragraph(listing, is_alone ? layout->loader_note : note);
        last = layout->loader_note;
    }
}

static void append_levels(GString *text, const char *title, const LutLevel *levels)
{
    g_string_append(text, title);
    for (uint32_t code = 0; code < LUT_LEVELS; code++)
        g_string_append_printf(text, "%s %u %s", code > 0 ? "," : "", code,
                               levels[code].allowed ? levels[code].name : "not allowed");
    g_string_append_c(text, '.');
}

static void add_key(LutListing *listing)
{
    g_autoptr(GString) text =
        g_string_new("In the tables' comments, \"|\" parts the values within a byte, high bits first. ");
    append_levels(text, "Levels:", listing->chip->source_levels);
    if (listing->chip->vcom_row >= 0)
        append_levels(text, " On the VCOM row:", listing->chip->vcom_levels);
    add_paragraph(listing, text->str);
}

void lut_listing_write_preface(LutListing *listing, const char *usage)
{
    g_string_append(listing->out, listing->syntax->has_blocks ? "/*\n" : "");
    add_title(listing);
    add_contents(listing);
    if (listing->request->what != LUT_WHAT_OTP)
        add_usage(listing, usage);
    else if (listing->chip->otp.modes > 1)
        add_paragraph(listing, "The slots' display modes are not part of the image.");
    add_key(listing);
    g_string_append(listing->out, listing->syntax->has_blocks ? " */\n" : "");
}
