#include "base/text.h"
#include "design/scale.h"
#include "tools/dialog.h"

typedef struct {
    EdToolDialog *dialog;
    const EdDocument *document;
    GtkWidget *count, *open_ends, *scroller;
    uint32_t bands;
    GtkWidget *boundaries[LUT_MAX_SLOTS + 1], *factors[LUT_MAX_SLOTS];
} Controls;

static EdProposal *proposal(const EdDocument *document, void *data, GError **error)
{
    const Controls *controls = data;
    double count = 0;
    if (!ed_tool_number_read(controls->count, &count, error))
        return NULL;
    if (count != controls->bands) {
        lut_fail(error, LUT_ERROR_RANGE, "Bands: give a whole number from 1 to %u", ed_ladder_most_bands(document));
        return NULL;
    }
    EdLadder ladder = {.bands = controls->bands,
                       .has_open_ends = gtk_switch_get_active(GTK_SWITCH(controls->open_ends))};
    for (uint32_t i = 0; i <= ladder.bands; i++)
        if (!ed_tool_number_read(controls->boundaries[i], &ladder.boundaries[i], error) ||
            (i < ladder.bands && !ed_tool_number_read(controls->factors[i], &ladder.factors[i], error)))
            return NULL;
    return ed_propose_ladder(document, &ladder, error);
}

static const EdTool tool = {
    .id = "ladder",
    .title = "Temperature Ladder",
    .action = "_Make Bands",
    .description = "Replaces the waveform with a scaled copy for each band of temperatures. A factor of 2 is twice as "
                   "slow. The suggested factors are only a starting point: tune them on your panel.",
    .proposal = proposal,
    .free_controls = g_free,
};

static GtkWidget *new_caption(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 1.0, "hexpand", TRUE, "css-classes",
                        (const char *[]){"dim-label", "numeric", NULL}, NULL);
}

static GtkWidget *new_boundary(Controls *controls, const EdLadder *ladder, uint32_t index)
{
    g_autofree char *name = g_strdup_printf("ladder-boundary-%u", index);
    g_autofree char *label =
        index == 0 ? g_strdup("Cold end of band 1, in °C") : g_strdup_printf("Hot end of band %u, in °C", index);
    controls->boundaries[index] = ed_tool_number_new(controls->dialog, name, label, (double)LUT_COLDEST / LUT_DEGREE,
                                                     (double)LUT_HOTTEST / LUT_DEGREE, 1, ladder->boundaries[index]);
    if (index == 0 || index == ladder->bands)
        g_object_bind_property(controls->open_ends, "active", controls->boundaries[index], "visible",
                               G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
    return controls->boundaries[index];
}

/* Stands where an outer boundary would, while the ends are open. */
static GtkWidget *new_open_end(const Controls *controls, const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "margin-start", 9, NULL);
    g_object_bind_property(controls->open_ends, "active", label, "visible", G_BINDING_SYNC_CREATE);
    return label;
}

static GtkWidget *new_echo(GtkWidget *boundary)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 9, NULL);
    g_object_bind_property(boundary, "text", label, "label", G_BINDING_SYNC_CREATE);
    return label;
}

static void add_band(Controls *controls, GtkGrid *grid, const EdLadder *ladder, uint32_t band)
{
    const int line = (int)band;
    g_autofree char *title = g_strdup_printf("Band %u", band + 1);
    g_autofree char *name = g_strdup_printf("ladder-factor-%u", band);
    g_autofree char *label = g_strdup_printf("Factor of band %u", band + 1);
    gtk_grid_attach(grid, g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL), 0, line, 1, 1);
    gtk_grid_attach(grid, new_caption("above"), 1, line, 1, 1);
    gtk_grid_attach(grid, band == 0 ? new_boundary(controls, ladder, 0) : new_echo(controls->boundaries[band]), 2, line,
                    1, 1);
    gtk_grid_attach(grid, new_caption("up to"), 3, line, 1, 1);
    gtk_grid_attach(grid, new_boundary(controls, ladder, band + 1), 4, line, 1, 1);
    gtk_grid_attach(grid, new_caption("°C, duration ×"), 5, line, 1, 1);
    controls->factors[band] = ed_tool_number_new(controls->dialog, name, label, LUT_SCALE_MIN_FACTOR,
                                                 LUT_SCALE_MAX_FACTOR, 0.05, ladder->factors[band]);
    gtk_grid_attach(grid, controls->factors[band], 6, line, 1, 1);
}

static void show_bands(Controls *controls, const EdLadder *ladder)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 8, "margin-start", 12, "margin-end",
                                 12, "margin-top", 6, "margin-bottom", 6, "valign", GTK_ALIGN_START, NULL);
    for (uint32_t band = 0; band < ladder->bands; band++)
        add_band(controls, grid, ladder, band);
    gtk_grid_attach(grid, new_open_end(controls, "open end"), 2, 0, 1, 1);
    gtk_grid_attach(grid, new_open_end(controls, "open end"), 4, (int)ladder->bands - 1, 1, 1);
    controls->bands = ladder->bands;
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", grid, NULL);
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(controls->scroller), viewport);
}

static void change_count(Controls *controls)
{
    double count = 0;
    if (!ed_tool_number_read(controls->count, &count, NULL) || count < 1 ||
        count > ed_ladder_most_bands(controls->document) || (uint32_t)count == controls->bands)
        return;
    const EdLadder ladder = ed_ladder_suggest(controls->document, (uint32_t)count);
    show_bands(controls, &ladder);
}

void ed_ladder_dialog_show(GtkWindow *window)
{
    Controls *controls = g_new0(Controls, 1);
    EdToolDialog *dialog = ed_tool_dialog_new(window, &tool, controls);
    controls->dialog = dialog;
    controls->document = ed_workspace_of(window)->document;
    const EdLadder ladder = ed_ladder_suggest(controls->document, 0);
    const uint32_t most = ed_ladder_most_bands(controls->document);

    controls->count = ed_tool_number_new(dialog, "ladder-bands", "Bands", 1, most, 1, ladder.bands);
    g_signal_connect_swapped(controls->count, "changed", G_CALLBACK(change_count), controls);
    g_autofree char *source = g_strdup_printf("At most %u, spread over the operating temperatures, from \"%s\"", most,
                                              ed_document_get_waveform(controls->document)->name);
    ed_tool_dialog_add_row(dialog, "Bands", source, controls->count);
    controls->open_ends = ed_tool_switch_new(dialog, "ladder-open-ends", ladder.has_open_ends);
    ed_tool_dialog_add_row(dialog, "Open ends", "Leave out the outer boundaries, so that every temperature has a band",
                           controls->open_ends);
    controls->scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "min-content-height", 180, NULL);
    gtk_widget_add_css_class(controls->scroller, "card");
    ed_tool_dialog_add(dialog, controls->scroller);
    show_bands(controls, &ladder);
    ed_tool_dialog_present(dialog, controls->count);
}
