#include "module/controls.h"

GtkWidget *ed_control(GtkWidget *widget, const char *name, const char *label, const char *tooltip)
{
    gtk_widget_set_name(widget, name);
    gtk_widget_set_tooltip_text(widget, tooltip);
    if (label != NULL)
        gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return widget;
}

GtkWidget *ed_paragraph_new(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                    "xalign", 0.0, NULL);
    if (style != NULL)
        gtk_widget_add_css_class(label, style);
    return label;
}

GtkWidget *ed_box_of(GtkOrientation orientation, int spacing, ...)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);
    va_list children;
    va_start(children, spacing);
    for (GtkWidget *child; (child = va_arg(children, GtkWidget *)) != NULL;)
        gtk_box_append(GTK_BOX(box), child);
    va_end(children);
    return box;
}

void ed_set_margins(GtkWidget *widget, int vertical, int horizontal)
{
    g_object_set(widget, "margin-top", vertical, "margin-bottom", vertical, "margin-start", horizontal, "margin-end",
                 horizontal, NULL);
}

void ed_show_text(GtkWidget *label, const char *text)
{
    gtk_label_set_text(GTK_LABEL(label), text != NULL ? text : "");
    gtk_widget_set_visible(label, text != NULL && *text != '\0');
}
