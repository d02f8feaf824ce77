#include "common/widgets.h"

void ed_label_update(GtkWidget *label, const char *text)
{
    if (strcmp(gtk_label_get_text(GTK_LABEL(label)), text) != 0)
        gtk_label_set_text(GTK_LABEL(label), text);
}

void ed_widget_set_class(GtkWidget *widget, const char *css_class, gboolean is_set)
{
    if (!is_set == !gtk_widget_has_css_class(widget, css_class))
        return;
    if (is_set)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

GtkWidget *ed_icon_button_new(const char *icon, const char *name, const char *tooltip)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "name", name, "tooltip-text", tooltip, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tooltip, -1);
    return button;
}

GtkWidget *ed_widget_find(GtkWidget *widget, const char *name)
{
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_add(queue, widget);
    for (guint i = 0; i < queue->len; i++) {
        GtkWidget *next = g_ptr_array_index(queue, i);
        if (strcmp(gtk_widget_get_name(next), name) == 0)
            return next;
        for (GtkWidget *child = gtk_widget_get_first_child(next); child != NULL;
             child = gtk_widget_get_next_sibling(child))
            g_ptr_array_add(queue, child);
    }
    return NULL;
}
