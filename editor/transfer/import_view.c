#include "transfer/import_view.h"

#include "common/dialogs.h"
#include "transfer/form.h"
#include "transfer/table_list.h"
#include "transfer/thumbnail.h"

static GtkWidget *nothing_page_new(EdImportView *view)
{
    view->nothing = ed_form_text_new(NULL);
    g_object_set(view->nothing, "name", "import-nothing", "justify", GTK_JUSTIFY_CENTER, "xalign", 0.5, NULL);
    GtkWidget *page = g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "edit-find-symbolic", "title", "No Table Found",
                                   "child", view->nothing, NULL);
    gtk_widget_add_css_class(page, "compact");
    return page;
}

static GtkWidget *tables_new(EdImportView *view)
{
    view->list = ed_table_list_new();
    GtkWidget *spinner = g_object_new(GTK_TYPE_SPINNER, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER,
                                      "width-request", 32, "height-request", 32, NULL);
    g_signal_connect(spinner, "map", G_CALLBACK(gtk_spinner_start), NULL);
    g_signal_connect(spinner, "unmap", G_CALLBACK(gtk_spinner_stop), NULL);
    view->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    gtk_stack_add_named(view->pages, spinner, "reading");
    gtk_stack_add_named(
        view->pages,
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view->list, "hscrollbar-policy", GTK_POLICY_NEVER, NULL),
        "list");
    gtk_stack_add_named(view->pages, nothing_page_new(view), "nothing");

    view->count = ed_form_text_new("dim-label");
    g_object_set(view->count, "name", "import-count", "hexpand", TRUE, NULL);
    view->raw = GTK_CHECK_BUTTON(gtk_check_button_new_with_mnemonic("Read as raw _bytes"));
    ed_form_name(GTK_WIDGET(view->raw), "import-raw", "Read as raw bytes",
                 "Take the file's bytes as they are, even if they look like text");
    GtkBox *footer = g_object_new(GTK_TYPE_BOX, "spacing", 12, "margin-start", 16, "margin-end", 12, "margin-top", 8,
                                  "margin-bottom", 8, NULL);
    gtk_box_append(footer, GTK_WIDGET(view->count));
    gtk_box_append(footer, GTK_WIDGET(view->raw));

    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(box), "view");
    view->thumbnail = ed_thumbnail_new();
    g_object_set(view->thumbnail, "margin-start", 8, "margin-end", 8, "margin-top", 8, "margin-bottom", 8, NULL);
    gtk_box_append(box, GTK_WIDGET(view->pages));
    gtk_box_append(box, view->thumbnail);
    gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(box, GTK_WIDGET(footer));
    return GTK_WIDGET(box);
}

static GtkWidget *range_new(EdImportView *view)
{
    view->low = ed_form_entry_new("coldest");
    view->high = ed_form_entry_new("hottest");
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    gtk_box_append(box, ed_form_name(GTK_WIDGET(view->low), "import-low", "Lower end of the range in °C",
                                     "The waveform is for temperatures above this (optional)"));
    gtk_box_append(box, gtk_label_new("to"));
    gtk_box_append(box, ed_form_name(GTK_WIDGET(view->high), "import-high", "Upper end of the range in °C",
                                     "The waveform is for temperatures up to this (optional)"));
    return GTK_WIDGET(box);
}

static GtkDropDown *choice_new(const char *first, const char *second)
{
    return ed_form_drop_down_new(G_LIST_MODEL(gtk_string_list_new((const char *[]){first, second, NULL})));
}

/* Under the control that was added last. */
static GtkLabel *add_reason(GtkGrid *form, GtkWidget *control, const char *name)
{
    GtkLabel *reason = ed_form_text_new("caption");
    g_object_set(reason, "name", name, "visible", FALSE, NULL);
    gtk_grid_attach_next_to(form, GTK_WIDGET(reason), control, GTK_POS_BOTTOM, 1, 1);
    /* The next line goes below the first column's last child. */
    GtkWidget *filler = g_object_new(ADW_TYPE_BIN, "visible", FALSE, NULL);
    gtk_grid_attach_next_to(form, filler, GTK_WIDGET(reason), GTK_POS_LEFT, 1, 1);
    return reason;
}

static GtkWidget *options_new(EdImportView *view, LutChip *custom)
{
    view->chip = ed_chip_chooser_new(custom, true);
    view->destination = choice_new("A new project", "The open project");
    view->mode = choice_new("Display mode 1", "Display mode 2");
    view->panel = ed_form_text_new(NULL);
    view->range = range_new(view);
    view->vcom = ed_form_entry_new("optional, such as -1.5");

    GtkGrid *form = ed_form_new();
    ed_form_add(form, "C_hip",
                ed_form_name(GTK_WIDGET(view->chip), "import-chip", "Chip",
                             "The chip that the table was written for. With none chosen, all tables are listed and the "
                             "likeliest chip is filled in."));
    view->chip_reason = add_reason(form, GTK_WIDGET(view->chip), "import-chip-reason");
    ed_form_add(form, "_Mode",
                ed_form_name(GTK_WIDGET(view->mode), "import-mode", "Display mode",
                             "The display mode in which the chip picks this waveform"));
    view->mode_reason = add_reason(form, GTK_WIDGET(view->mode), "import-mode-reason");
    ed_form_add(form, "Panel", GTK_WIDGET(view->panel));
    ed_form_add(form, "In_to",
                ed_form_name(GTK_WIDGET(view->destination), "import-destination", "Destination",
                             "A LUT or a setting can be added to an open project for the same chip"));
    ed_form_add(form, "_Range, °C", view->range);
    ed_form_add(form, "_VCOM, V",
                ed_form_name(GTK_WIDGET(view->vcom), "import-vcom", "VCOM in volts", "Your panel's VCOM (optional)"));
    return GTK_WIDGET(form);
}

static GtkWidget *side_new(EdImportView *view, LutChip *custom)
{
    GtkBox *column = NULL;
    GtkWidget *side = ed_form_column_new(420, &column);
    view->cut_short = ed_form_text_new("warning");
    g_object_set(view->cut_short, "visible", FALSE, "label",
                 "Not all of the file's functions could be followed, so some of what it sends may be missed.", NULL);
    view->advice = ed_form_text_new("accent");
    view->error = ed_form_text_new("error");
    gtk_widget_set_name(GTK_WIDGET(view->advice), "import-advice");
    gtk_widget_set_name(GTK_WIDGET(view->error), "import-error");
    view->set_rows = g_object_new(ADW_TYPE_BIN, "visible", FALSE, NULL);
    view->notes =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "name", "import-notes", NULL);
    gtk_box_append(column, options_new(view, custom));
    gtk_box_append(column, GTK_WIDGET(view->cut_short));
    gtk_box_append(column, GTK_WIDGET(view->advice));
    gtk_box_append(column, GTK_WIDGET(view->set_rows));
    gtk_box_append(column, GTK_WIDGET(view->error));
    gtk_box_append(column, GTK_WIDGET(view->notes));
    return side;
}

void ed_import_view_init(EdImportView *view, GtkWidget *parent, const char *title, LutChip *custom)
{
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    view->side = side_new(view, custom);
    gtk_box_append(GTK_BOX(content), tables_new(view));
    gtk_box_append(GTK_BOX(content), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(content), view->side);
    view->dialog = ed_dialog_new(parent, title, content, "_Import", &view->confirm);
    ed_form_name(view->confirm, "import-confirm", "Import", "Import the ticked tables");
    gtk_widget_set_name(GTK_WIDGET(view->dialog), "import-dialog");
    gtk_window_set_default_size(view->dialog, 980, 640);
}

/* Only the button's label is set. The chooser stays empty, so that picking the same chip counts as a choice. */
void ed_import_view_show_chip(const EdImportView *view, const LutReadingOf *as)
{
    const bool is_open = ed_chip_chooser_get(view->chip) == NULL;
    const bool is_filled = is_open && as != NULL && as->reason != NULL, is_guess = is_filled && as->rivals->len > 0;
    g_autofree char *label = is_filled ? g_strconcat(as->layout->label, is_guess ? ", a guess" : "", NULL) : NULL;
    g_autofree char *reason =
        is_filled ? g_strdup_printf("Since %s.%s", as->reason, is_guess ? " Pick it from the list to confirm it." : "")
                  : NULL;
    if (is_open)
        gtk_menu_button_set_label(GTK_MENU_BUTTON(adw_bin_get_child(ADW_BIN(view->chip))),
                                  is_filled ? label : "Not chosen");
    ed_form_text_set(view->chip_reason, reason);
}

void ed_import_view_show_mode(const EdImportView *view, const LutReadingOf *as, uint32_t chosen)
{
    const bool has_modes = as != NULL && (as->layout->mode != 0 || lut_chip_has_mode_2(as->layout));
    gtk_widget_set_visible(GTK_WIDGET(view->mode), has_modes);
    if (has_modes)
        gtk_drop_down_set_selected(view->mode, (chosen != 0 ? chosen : MAX(as->mode, 1)) - 1);
    ed_form_text_set(view->mode_reason, !has_modes || chosen != 0 ? NULL
                                        : as->layout->mode != 0   ? "The table's layout belongs to this mode."
                                        : as->mode != 0           ? "The file runs the table in this mode."
                                                                  : "Assumed: the file does not say.");
}
