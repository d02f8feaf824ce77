#include "transfer/table_list.h"

#include "transfer/form.h"
#include "transfer/offer.h"

static const LutTables *found_of(GtkListView *list)
{
    return g_object_get_data(G_OBJECT(list), "found");
}

static GtkSingleSelection *selection_of(GtkListView *list)
{
    return GTK_SINGLE_SELECTION(gtk_list_view_get_model(list));
}

static void add_text(GtkWidget *box, const char *text, const char *style)
{
    if (text == NULL)
        return;
    GtkLabel *label = ed_form_text_new(style);
    gtk_widget_add_css_class(GTK_WIDGET(label), "caption");
    gtk_label_set_text(label, text);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(label));
}

static GtkWidget *heading_new(const EdOfferText *text, bool is_sound)
{
    GtkWidget *name = g_object_new(GTK_TYPE_LABEL, "label", text->name, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                   PANGO_ELLIPSIZE_MIDDLE, "sensitive", is_sound, NULL);
    GtkWidget *line = gtk_label_new(text->line);
    gtk_widget_add_css_class(name, "heading");
    gtk_widget_set_css_classes(line, (const char *[]){"dim-label", "caption", "numeric", NULL});
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    gtk_box_append(GTK_BOX(box), name);
    gtk_box_append(GTK_BOX(box), line);
    return box;
}

static void bind_line(GtkListView *list, GtkListItem *item)
{
    const LutTables *found = found_of(list);
    const LutCandidate *candidate = found->candidates->pdata[gtk_list_item_get_position(item)];
    const bool is_sound = ed_offer_problem(found, candidate) == NULL;
    g_auto(EdOfferText) text = ed_offer_describe(found, candidate);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, "margin-top", 7,
                                  "margin-bottom", 7, "margin-start", 2, "margin-end", 2, NULL);
    gtk_box_append(GTK_BOX(box), heading_new(&text, is_sound));
    add_text(box, text.summary, is_sound ? NULL : "dim-label");
    add_text(box, text.warning, is_sound ? "warning" : "error");
    add_text(box, text.remarks, "dim-label");
    gtk_list_item_set_child(item, box);
    gtk_list_item_set_selectable(item, is_sound);
    gtk_list_item_set_activatable(item, is_sound);
}

GtkListView *ed_table_list_new(void)
{
    GtkSelectionModel *selection = g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, NULL);
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    GtkWidget *list = gtk_list_view_new(selection, factory);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_line), list);
    gtk_widget_add_css_class(list, "navigation-sidebar");
    return GTK_LIST_VIEW(ed_form_name(list, "import-list", "Tables found", NULL));
}

void ed_table_list_show(GtkListView *list, const LutTables *found, int32_t selected)
{
    gtk_single_selection_set_model(selection_of(list), NULL);
    g_object_set_data(G_OBJECT(list), "found", (void *)found);
    if (found == NULL)
        return;
    /* The items only stand for places. */
    g_autoptr(GtkStringList) places = gtk_string_list_new(NULL);
    for (guint i = 0; i < found->candidates->len; i++)
        gtk_string_list_append(places, "");
    gtk_single_selection_set_model(selection_of(list), G_LIST_MODEL(places));
    if (selected < 0)
        return;
    gtk_single_selection_set_selected(selection_of(list), (guint)selected);
    gtk_widget_activate_action(GTK_WIDGET(list), "list.scroll-to-item", "u", (guint)selected);
}

const LutCandidate *ed_table_list_get_selected(GtkListView *list)
{
    const guint place = gtk_single_selection_get_selected(selection_of(list));
    const LutTables *found = found_of(list);
    if (found == NULL || place >= found->candidates->len)
        return NULL;
    return ed_offer_problem(found, found->candidates->pdata[place]) == NULL ? found->candidates->pdata[place] : NULL;
}

void ed_table_list_focus(GtkListView *list)
{
    /* A list's own focus goes to its first line, whichever is selected. */
    for (GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(list)); line != NULL;
         line = gtk_widget_get_next_sibling(line))
        if ((gtk_widget_get_state_flags(line) & GTK_STATE_FLAG_SELECTED) != 0 && gtk_widget_grab_focus(line))
            return;
    gtk_widget_grab_focus(GTK_WIDGET(list));
}
