#include "transfer/form.h"

#include "transfer/offer.h"

GtkWidget *ed_form_name(GtkWidget *control, const char *name, const char *label, const char *tooltip)
{
    gtk_widget_set_name(control, name);
    gtk_widget_set_tooltip_text(control, tooltip);
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return control;
}

GtkLabel *ed_form_text_new(const char *style)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign", 0.0,
                                   "max-width-chars", 20, NULL);
    if (style != NULL)
        gtk_widget_add_css_class(GTK_WIDGET(label), style);
    return label;
}

void ed_form_text_set(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

static void add_label(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                               "max-width-chars", 40, NULL));
}

/* A click binds the item again, and GTK goes on using the label under the pointer, so the label must stay. */
static void bind_string(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkDropDown *ed_form_drop_down_new(GListModel *strings)
{
    GtkDropDown *drop_down = GTK_DROP_DOWN(gtk_drop_down_new(strings, NULL));
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(add_label), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_string), NULL);
    gtk_drop_down_set_factory(drop_down, factory);
    return drop_down;
}

GtkEditable *ed_form_entry_new(const char *placeholder)
{
    return g_object_new(GTK_TYPE_ENTRY, "placeholder-text", placeholder, "activates-default", TRUE, "width-chars", 5,
                        "max-width-chars", 5, "hexpand", TRUE, NULL);
}

GtkGrid *ed_form_new(void)
{
    return g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, NULL);
}

void ed_form_add(GtkGrid *form, const char *label, GtkWidget *control)
{
    GtkWidget *title =
        g_object_new(GTK_TYPE_LABEL, "label", label, "use-underline", TRUE, "xalign", 0.0, "width-chars", 10, NULL);
    gtk_label_set_mnemonic_widget(GTK_LABEL(title),
                                  GTK_IS_BOX(control) ? gtk_widget_get_first_child(control) : control);
    g_object_bind_property(control, "visible", title, "visible", G_BINDING_SYNC_CREATE);
    g_object_bind_property(control, "sensitive", title, "sensitive", G_BINDING_SYNC_CREATE);
    gtk_widget_set_hexpand(control, true);
    gtk_grid_attach_next_to(form, title, NULL, GTK_POS_BOTTOM, 1, 1);
    gtk_grid_attach_next_to(form, control, title, GTK_POS_RIGHT, 1, 1);
}

GtkWidget *ed_form_column_new(int width, GtkBox **column)
{
    *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, "margin-start", 16,
                           "margin-end", 16, "margin-top", 14, "margin-bottom", 14, NULL);
    GtkWidget *view = g_object_new(GTK_TYPE_VIEWPORT, "child", *column, "scroll-to-focus", TRUE, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "hscrollbar-policy", GTK_POLICY_NEVER, "width-request",
                        width, "hexpand", FALSE, "vexpand", TRUE, NULL);
}

static GtkWidget *note_new(const LutNote *note)
{
    static const char mark[] = "warning: ";
    const bool is_warning = g_str_has_prefix(note->text, mark);
    g_autofree char *text = ed_offer_word(note->text + (is_warning ? strlen(mark) : 0), note->remedy);
    GtkLabel *label = ed_form_text_new("caption");
    gtk_label_set_text(label, text);
    gtk_widget_set_hexpand(GTK_WIDGET(label), true);
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name",
                                   is_warning ? "dialog-warning-symbolic" : "dialog-information-symbolic", "valign",
                                   GTK_ALIGN_START, "pixel-size", 14, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(icon), GTK_ACCESSIBLE_PROPERTY_LABEL, is_warning ? "Warning" : "Note",
                                   -1);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_widget_add_css_class(is_warning ? line : icon, is_warning ? "warning" : "dim-label");
    gtk_box_append(GTK_BOX(line), icon);
    gtk_box_append(GTK_BOX(line), GTK_WIDGET(label));
    return line;
}

void ed_form_show_notes(GtkBox *box, const GPtrArray *notes)
{
    for (GtkWidget *old; (old = gtk_widget_get_first_child(GTK_WIDGET(box))) != NULL;)
        gtk_box_remove(box, old);
    /* Warnings come first, where they show without scrolling. */
    GtkWidget *last_warning = NULL;
    for (guint i = 0; notes != NULL && i < notes->len; i++) {
        GtkWidget *line = note_new(notes->pdata[i]);
        gtk_box_append(box, line);
        if (gtk_widget_has_css_class(line, "warning")) {
            gtk_box_reorder_child_after(box, line, last_warning);
            last_warning = line;
        }
    }
}
