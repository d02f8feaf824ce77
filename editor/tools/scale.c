#include "design/scale.h"
#include "tools/dialog.h"

typedef struct {
    GtkWidget *factor, *all;
} Controls;

static EdProposal *proposal(const EdDocument *document, void *data, GError **error)
{
    const Controls *controls = data;
    double factor = 0;
    if (!ed_tool_number_read(controls->factor, &factor, error))
        return NULL;
    return ed_propose_scale(document, factor, controls->all != NULL && gtk_switch_get_active(GTK_SWITCH(controls->all)),
                            error);
}

static const EdTool tool = {
    .id = "scale",
    .title = "Scale",
    .action = "_Scale",
    .description = "Frames and repeats change; levels, rails and frame rates do not. No phase vanishes, and a balanced "
                   "waveform stays balanced.",
    .proposal = proposal,
    .free_controls = g_free,
};

void ed_scale_dialog_show(GtkWindow *window)
{
    const LutWaveform *selected = ed_document_get_waveform(ed_workspace_of(window)->document);
    Controls *controls = g_new0(Controls, 1);
    EdToolDialog *dialog = ed_tool_dialog_new(window, &tool, controls);
    controls->factor =
        ed_tool_number_new(dialog, "scale-factor", "Factor", LUT_SCALE_MIN_FACTOR, LUT_SCALE_MAX_FACTOR, 0.05, 1);
    ed_tool_dialog_add_row(dialog, "Factor", "Multiplies the duration: 0.5 is twice as fast, and 2 is twice as slow",
                           controls->factor);
    if (lut_project_count_waveforms(selected->project) > 1) {
        g_autofree char *otherwise = g_strdup_printf("Otherwise only \"%s\"", selected->name);
        controls->all = ed_tool_switch_new(dialog, "scale-all", false);
        ed_tool_dialog_add_row(dialog, "All waveforms", otherwise, controls->all);
    }
    ed_tool_dialog_present(dialog, controls->factor);
}
