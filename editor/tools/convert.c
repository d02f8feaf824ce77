#include "common/dialogs.h"
#include "tools/dialog.h"

typedef struct {
    GPtrArray *chips;
    GtkWidget *chip, *lossy;
} Controls;

static void free_controls(void *data)
{
    Controls *controls = data;
    g_ptr_array_unref(controls->chips);
    g_free(controls);
}

static EdProposal *proposal(const EdDocument *document, void *data, GError **error)
{
    const Controls *controls = data;
    LutChip *target = g_ptr_array_index(controls->chips, gtk_drop_down_get_selected(GTK_DROP_DOWN(controls->chip)));
    const bool lossy = gtk_switch_get_active(GTK_SWITCH(controls->lossy));
    g_autoptr(GError) refusal = NULL;
    EdProposal *made = ed_propose_convert(document, target, lossy, &refusal);
    if (made == NULL)
        g_set_error(error, refusal->domain, refusal->code, "%s%s",
                    !lossy && refusal->code == LUT_ERROR_RANGE
                        ? "\"Allow losses\" approximates it and lists each loss.\n\n"
                        : "",
                    refusal->message);
    return made;
}

static const EdTool tool = {
    .id = "convert",
    .title = "Convert to Another Chip",
    .action = "Con_vert",
    .description = "Every row gets the same level in every frame; rails and the frame rate go to the nearest code. A "
                   "waveform is tuned for its panel, so the result is only a starting point on another.",
    .proposal = proposal,
    .free_controls = free_controls,
};

void ed_convert_dialog_show(GtkWindow *window)
{
    const LutChip *present = ed_document_get_project(ed_workspace_of(window)->document)->chip;
    Controls *controls = g_new0(Controls, 1);
    controls->chips = ed_list_chips(ed_workspace_of(window)->custom_chip);
    g_ptr_array_remove(controls->chips, (void *)present);
    EdToolDialog *dialog = ed_tool_dialog_new(window, &tool, controls);
    controls->chip = gtk_drop_down_new(ed_chip_names(controls->chips), NULL);
    gtk_widget_set_name(controls->chip, "convert-chip");
    g_signal_connect_swapped(controls->chip, "notify::selected", G_CALLBACK(ed_tool_dialog_update), dialog);
    g_autofree char *now = g_strdup_printf("The project is now for the %s", present->label);
    ed_tool_dialog_add_row(dialog, "Target chip", now, controls->chip);
    controls->lossy = ed_tool_switch_new(dialog, "convert-lossy", false);
    ed_tool_dialog_add_row(dialog, "Allow losses", "Approximate what the chip cannot hold", controls->lossy);
    ed_tool_dialog_present(dialog, controls->chip);
}
