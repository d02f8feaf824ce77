#include "transfer/table_list.h"

#include "transfer/form.h"
#include "transfer/offer.h"

typedef struct {
    const LutTables *found;
    bool *ticks; /* for each candidate */
    GHookFunc ticked;
    void *data;
} State;

static State *state_of(GtkListView *list)
{
    return g_object_get_data(G_OBJECT(list), "state");
}

static void free_state(void *data)
{
    g_free(((State *)data)->ticks);
    g_free(data);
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

static void on_toggled(GtkCheckButton *check, GtkListView *list)
{
    const State *state = state_of(list);
    const guint place = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(check), "place"));
    if (state->ticks[place] == (bool)gtk_check_button_get_active(check))
        return;
    state->ticks[place] = !state->ticks[place];
    state->ticked(state->data);
    gtk_single_selection_set_selected(selection_of(list), place);
}

/* Selecting a line binds it again, and the check box must outlast the click on it. */
static void set_up_line(GtkListView *list, GtkListItem *item)
{
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "valign", GTK_ALIGN_START, "margin-top", 3, NULL);
    g_signal_connect(check, "toggled", G_CALLBACK(on_toggled), list);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(line), check);
    gtk_box_append(GTK_BOX(line), adw_bin_new());
    gtk_list_item_set_child(item, line);
}

static void bind_check(GtkWidget *check, const State *state, guint place, const char *label)
{
    g_autofree char *name = g_strdup_printf("import-tick-%u", place);
    ed_form_name(check, name, label, NULL);
    g_object_set_data(G_OBJECT(check), "place", GUINT_TO_POINTER(place));
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), state->ticks[place]);
}

static void bind_line(GtkListView *list, GtkListItem *item)
{
    const LutTables *found = state_of(list)->found;
    const guint place = gtk_list_item_get_position(item);
    const LutCandidate *candidate = found->candidates->pdata[place];
    const bool is_sound = ed_offer_problem(found, candidate) == NULL;
    g_auto(EdOfferText) text = ed_offer_describe(found, candidate);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, "margin-top", 7,
                                  "margin-bottom", 7, "margin-start", 2, "margin-end", 2, NULL);
    gtk_box_append(GTK_BOX(box), heading_new(&text, is_sound));
    add_text(box, text.summary, is_sound ? NULL : "dim-label");
    add_text(box, text.verdict, "dim-label");
    add_text(box, text.warning, is_sound ? "warning" : "error");
    add_text(box, text.remarks, "dim-label");
    GtkWidget *check = gtk_widget_get_first_child(gtk_list_item_get_child(item));
    bind_check(check, state_of(list), place, text.name);
    gtk_widget_set_sensitive(check, is_sound);
    adw_bin_set_child(ADW_BIN(gtk_widget_get_next_sibling(check)), box);
    gtk_list_item_set_selectable(item, is_sound);
    gtk_list_item_set_activatable(item, is_sound);
}

/* The list's own use of Space is to select the line, which the arrows have done already. */
static gboolean on_key(GtkListView *list, guint key)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(list)));
    if (key != GDK_KEY_space || GTK_IS_CHECK_BUTTON(focus))
        return FALSE;
    ed_table_list_toggle(list);
    return TRUE;
}

GtkListView *ed_table_list_new(void)
{
    GtkSelectionModel *selection = g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, NULL);
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    GtkWidget *list = gtk_list_view_new(selection, factory);
    g_object_set_data_full(G_OBJECT(list), "state", g_new0(State, 1), free_state);
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_line), list);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_line), list);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), list);
    gtk_widget_add_controller(list, keys);
    gtk_widget_add_css_class(list, "navigation-sidebar");
    return GTK_LIST_VIEW(ed_form_name(list, "import-list", "Tables found", NULL));
}

void ed_table_list_on_tick(GtkListView *list, GHookFunc ticked, void *data)
{
    state_of(list)->ticked = ticked;
    state_of(list)->data = data;
}

void ed_table_list_show(GtkListView *list, const LutTables *found, int32_t selected, const GPtrArray *ticks)
{
    State *state = state_of(list);
    gtk_single_selection_set_model(selection_of(list), NULL);
    state->found = found;
    if (found == NULL)
        return;
    g_free(state->ticks);
    state->ticks = g_new(bool, found->candidates->len);
    for (guint i = 0; i < found->candidates->len; i++)
        state->ticks[i] = ticks != NULL && g_ptr_array_find((GPtrArray *)ticks, found->candidates->pdata[i], NULL);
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
    const LutTables *found = state_of(list)->found;
    if (found == NULL || place >= found->candidates->len)
        return NULL;
    return ed_offer_problem(found, found->candidates->pdata[place]) == NULL ? found->candidates->pdata[place] : NULL;
}

GPtrArray *ed_table_list_get_ticks(GtkListView *list)
{
    const State *state = state_of(list);
    GPtrArray *ticks = g_ptr_array_new();
    for (guint i = 0; state->found != NULL && i < state->found->candidates->len; i++)
        if (state->ticks[i])
            g_ptr_array_add(ticks, state->found->candidates->pdata[i]);
    return ticks;
}

static GtkWidget *find_selected_line(GtkListView *list)
{
    GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(list));
    while (line != NULL && (gtk_widget_get_state_flags(line) & GTK_STATE_FLAG_SELECTED) == 0)
        line = gtk_widget_get_next_sibling(line);
    return line;
}

void ed_table_list_toggle(GtkListView *list)
{
    GtkWidget *line = find_selected_line(list);
    if (line == NULL || ed_table_list_get_selected(list) == NULL)
        return;
    GtkCheckButton *check = GTK_CHECK_BUTTON(gtk_widget_get_first_child(gtk_widget_get_first_child(line)));
    gtk_check_button_set_active(check, !gtk_check_button_get_active(check));
}

void ed_table_list_focus(GtkListView *list)
{
    /* A list's own focus goes to its first line, whichever is selected. */
    GtkWidget *line = find_selected_line(list);
    if (line == NULL || !gtk_widget_grab_focus(line))
        gtk_widget_grab_focus(GTK_WIDGET(list));
}
