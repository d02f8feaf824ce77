#include "transfer/export_view.h"

#include "common/dialogs.h"
#include "export/export.h"
#include "transfer/form.h"

static GListModel *name_formats(void)
{
    GtkStringList *names = gtk_string_list_new(NULL);
    for (const char *const *name = lut_export_formats(); *name != NULL; name++)
        gtk_string_list_take(names,
                             g_strdup_printf("%s (%s)", *name, lut_export_find_format(*name, NULL)->extensions[0]));
    return G_LIST_MODEL(names);
}

static GtkCheckButton *add_check(GtkGrid *form, const char *name, const char *label, const char *tooltip)
{
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", label, "use-underline", TRUE, "name", name,
                                    "tooltip-text", tooltip, NULL);
    gtk_grid_attach_next_to(form, check, NULL, GTK_POS_BOTTOM, 2, 1);
    return GTK_CHECK_BUTTON(check);
}

static GtkWidget *options_new(EdExportView *view, const char *default_prefix)
{
    static const char *const parts[] = {"LUT", "Setting (with rails)", "OTP image", NULL};
    view->format = ed_form_drop_down_new(name_formats());
    view->what = ed_form_drop_down_new(G_LIST_MODEL(gtk_string_list_new(parts)));
    view->waveform = ed_form_drop_down_new(NULL);
    view->prefix = ed_form_entry_new(default_prefix);

    GtkGrid *form = ed_form_new();
    ed_form_add(form, "_Format",
                ed_form_name(GTK_WIDGET(view->format), "export-format", "Format", "The kind of file to write"));
    ed_form_add(form, "_What",
                ed_form_name(GTK_WIDGET(view->what), "export-what", "What to export",
                             "The LUT alone, the LUT with its rails, or the whole OTP image"));
    ed_form_add(form, "Wa_veform",
                ed_form_name(GTK_WIDGET(view->waveform), "export-waveform", "Waveform",
                             "One waveform, or all where the format holds several"));
    ed_form_add(form, "_Prefix",
                ed_form_name(GTK_WIDGET(view->prefix), "export-prefix", "Prefix", "Symbols begin with this"));
    view->progmem = add_check(form, "export-progmem", "Keep arrays in flash (PROG_MEM)", "For AVR and ESP8266");
    view->command_byte = add_check(form, "export-command-byte", "_Begin tables with their command",
                                   "Put the command byte in front of each LUT");
    return GTK_WIDGET(form);
}

static GtkWidget *side_new(EdExportView *view, const char *default_prefix)
{
    GtkBox *column = NULL;
    GtkWidget *side = ed_form_column_new(330, &column);
    view->description = ed_form_text_new("dim-label");
    view->error = ed_form_text_new("error");
    gtk_widget_set_name(GTK_WIDGET(view->error), "export-error");
    view->notes =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "name", "export-notes", NULL);
    gtk_box_append(column, options_new(view, default_prefix));
    gtk_box_append(column, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(column, GTK_WIDGET(view->description));
    gtk_box_append(column, GTK_WIDGET(view->error));
    gtk_box_append(column, GTK_WIDGET(view->notes));
    return side;
}

static GtkWidget *footer_new(EdExportView *view)
{
    view->status = ed_form_text_new("dim-label");
    g_object_set(view->status, "name", "export-status", "hexpand", TRUE, NULL);
    view->as_text = GTK_TOGGLE_BUTTON(gtk_toggle_button_new_with_mnemonic("Show _Text"));
    view->copy = gtk_button_new_with_mnemonic("C_opy");
    GtkBox *footer = g_object_new(GTK_TYPE_BOX, "spacing", 8, "margin-start", 14, "margin-end", 8, "margin-top", 6,
                                  "margin-bottom", 6, NULL);
    gtk_box_append(footer, GTK_WIDGET(view->status));
    gtk_box_append(footer, ed_form_name(GTK_WIDGET(view->as_text), "export-as-text", "Show text",
                                        "Show the file's text in place of the picture"));
    gtk_box_append(footer, ed_form_name(view->copy, "export-copy", "Copy", "Copy all of it to the clipboard"));
    return GTK_WIDGET(footer);
}

static GtkWidget *output_new(EdExportView *view)
{
    view->text = g_object_new(GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE, "monospace", TRUE,
                              "left-margin", 14, "right-margin", 14, "top-margin", 12, "bottom-margin", 12, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(view->text), "export-text");
    ed_form_name(GTK_WIDGET(view->text), "export-text", "The exported text", NULL);
    view->picture = g_object_new(GTK_TYPE_PICTURE, "name", "export-picture", "alternative-text", "The exported diagram",
                                 "valign", GTK_ALIGN_START, NULL);
    GtkWidget *sheet =
        g_object_new(GTK_TYPE_VIEWPORT, "child", view->picture, "vscroll-policy", GTK_SCROLL_NATURAL, NULL);
    view->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    gtk_stack_add_named(view->pages, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view->text, NULL), "text");
    gtk_stack_add_named(
        view->pages,
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", sheet, "hscrollbar-policy", GTK_POLICY_NEVER, NULL), "picture");

    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
    gtk_box_append(box, GTK_WIDGET(view->pages));
    gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(box, footer_new(view));
    return GTK_WIDGET(box);
}

void ed_export_view_init(EdExportView *view, GtkWidget *parent, const char *default_prefix)
{
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(content), side_new(view, default_prefix));
    gtk_box_append(GTK_BOX(content), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(content), output_new(view));
    view->dialog = ed_dialog_new(parent, "Export", content, "_Save…", &view->save);
    ed_form_name(view->save, "export-save", "Save", "Write it to a file");
    gtk_widget_set_name(GTK_WIDGET(view->dialog), "export-dialog");
    gtk_window_set_default_size(view->dialog, 1100, 620);
}
