#include "common/chip_chooser.h"
#include "common/workspace.h"
#include "tools/dialog.h"

typedef struct {
    EdChipChooser *chip;
    GtkWidget *lossy;
} Controls;

static EdProposal *proposal(const EdDocument *document, void *data, GError **error)
{
    const Controls *controls = data;
    LutChip *target = ed_chip_chooser_get(controls->chip);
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
    .free_controls = g_free,
};

void ed_convert_dialog_show(GtkWindow *window)
{
    const LutChip *present = ed_document_get_project(ed_workspace_of(window)->document)->chip;
    Controls *controls = g_new0(Controls, 1);
    EdToolDialog *dialog = ed_tool_dialog_new(window, &tool, controls);
    g_autoptr(LutChip) first =
        lut_chip_find(lut_chip_list_ids()[strcmp(present->id, lut_chip_list_ids()[0]) == 0], NULL);
    controls->chip = ed_chip_chooser_new(ed_workspace_of(window)->custom_chip, false);
    ed_chip_chooser_set(controls->chip, first);
    gtk_widget_set_name(GTK_WIDGET(controls->chip), "convert-chip");
    g_signal_connect_swapped(controls->chip, "changed", G_CALLBACK(ed_tool_dialog_update), dialog);
    g_autofree char *now = g_strdup_printf("The project is now for the %s", present->label);
    ed_tool_dialog_add_row(dialog, "Target chip", now, GTK_WIDGET(controls->chip));
    controls->lossy = ed_tool_switch_new(dialog, "convert-lossy", false);
    ed_tool_dialog_add_row(dialog, "Allow losses", "Approximate what the chip cannot hold", controls->lossy);
    ed_tool_dialog_present(dialog, GTK_WIDGET(controls->chip));
}
