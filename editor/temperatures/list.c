/* The waveform list, with its buttons. */
#include "temperatures/list.h"
#include "temperatures/menus.h"
#include "temperatures/ranges.h"
#include "temperatures/row.h"

G_DECLARE_FINAL_TYPE(EdWaveformList, ed_waveform_list, ED, WAVEFORM_LIST, GtkBox)

struct _EdWaveformList {
    GtkBox parent;
    EdDocument *document;
    GtkListBox *rows;
    GtkWidget *count, *compare, *scroller;
    GtkWidget *menu; /* NULL until it is first opened */
    bool is_following;
};

G_DEFINE_FINAL_TYPE(EdWaveformList, ed_waveform_list, GTK_TYPE_BOX)

/* As an action's target, in place of a slot. */
enum {
    SELECTED = -1
};

static EdWaveformRow *row_of(const EdWaveformList *self, uint32_t slot)
{
    GtkListBoxRow *row = NULL;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->rows, i)) != NULL; i++)
        if (ed_waveform_row_get_slot(ED_WAVEFORM_ROW(row)) == slot)
            break;
    return ED_WAVEFORM_ROW(row);
}

static char *describe_count(const LutProject *project)
{
    const uint32_t slotted = lut_project_count_slotted(project), others = project->waveforms->len - slotted;
    const uint32_t slots = lut_chip_count_slots(project->chip);
    return others > 0 ? g_strdup_printf("%u of %u, +%u", slotted, slots, others)
                      : g_strdup_printf("%u of %u", slotted, slots);
}

static void show_rows(EdWaveformList *self, const LutProject *project)
{
    const int count = (int)project->waveforms->len;
    bool with_mode = false;
    for (int i = 0; i < count; i++)
        with_mode |= lut_project_get_waveform(project, (uint32_t)i)->mode != 1;
    for (GtkListBoxRow *spare = NULL; (spare = gtk_list_box_get_row_at_index(self->rows, count)) != NULL;)
        gtk_list_box_remove(self->rows, GTK_WIDGET(spare));
    for (int i = 0; i < count; i++) {
        if (gtk_list_box_get_row_at_index(self->rows, i) == NULL)
            gtk_list_box_append(self->rows, ed_waveform_row_new(self->document));
        ed_waveform_row_show(ED_WAVEFORM_ROW(gtk_list_box_get_row_at_index(self->rows, i)),
                             lut_project_get_waveform(project, (uint32_t)i), with_mode);
    }
    g_autofree char *used = describe_count(project);
    if (strcmp(used, gtk_label_get_text(GTK_LABEL(self->count))) == 0)
        return;
    gtk_label_set_text(GTK_LABEL(self->count), used);
    gtk_widget_set_sensitive(self->compare, count > 1);
    static const char *const needy[] = {"waveforms.duplicate", "waveforms.rename", "waveforms.delete",
                                        "waveforms.ladder"};
    for (size_t i = 0; i < G_N_ELEMENTS(needy); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), needy[i], count > 0);
}

static void scroll_to_selected(EdWaveformList *self)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->rows);
    graphene_rect_t bounds;
    if (row != NULL && gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->rows), &bounds))
        gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller)),
                                  bounds.origin.y, bounds.origin.y + bounds.size.height);
}

/* A new row has no place before the next layout, which comes between two ticks. */
static gboolean scroll_once_placed(GtkWidget *widget, GdkFrameClock *clock, void *data)
{
    (void)clock, (void)data;
    GtkListBoxRow *row = gtk_list_box_get_selected_row(ED_WAVEFORM_LIST(widget)->rows);
    if (row != NULL && gtk_widget_get_mapped(GTK_WIDGET(row)) && gtk_widget_get_height(GTK_WIDGET(row)) == 0)
        return G_SOURCE_CONTINUE;
    scroll_to_selected(ED_WAVEFORM_LIST(widget));
    return G_SOURCE_REMOVE;
}

static void follow_document(EdWaveformList *self, guint what)
{
    const LutProject *project = ed_document_get_project(self->document);
    if (project == NULL || (what & (ED_CHANGE_CONTENT | ED_CHANGE_WAVEFORM | ED_CHANGE_OVERLAY)) == 0)
        return;
    const bool had_focus = gtk_widget_get_focus_child(GTK_WIDGET(self->rows)) != NULL;
    self->is_following = true;
    show_rows(self, project);
    GtkListBoxRow *row = GTK_LIST_BOX_ROW(row_of(self, ed_document_get_selection(self->document).slot));
    if (row != gtk_list_box_get_selected_row(self->rows)) {
        gtk_list_box_select_row(self->rows, row);
        if (had_focus && row != NULL)
            gtk_widget_grab_focus(GTK_WIDGET(row));
        gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_once_placed, NULL, NULL);
    }
    self->is_following = false;
}

static void select_row(EdWaveformList *self, GtkListBoxRow *row)
{
    if (row != NULL && !self->is_following)
        ed_document_select_slot(self->document, ed_waveform_row_get_slot(ED_WAVEFORM_ROW(row)));
}

static gboolean start_renaming(void *row)
{
    if (gtk_widget_get_mapped(row))
        ed_waveform_row_start_renaming(row);
    return G_SOURCE_REMOVE;
}

/* The entry waits until a menu that asked for it has closed, since that moves the focus. */
static void rename_row(EdWaveformList *self, EdWaveformRow *row)
{
    if (row == NULL)
        return;
    select_row(self, GTK_LIST_BOX_ROW(row));
    g_idle_add_full(G_PRIORITY_HIGH, start_renaming, g_object_ref(row), g_object_unref);
}

static void focus_selected(EdWaveformList *self)
{
    GtkListBoxRow *row = self->is_following ? NULL : gtk_list_box_get_selected_row(self->rows);
    if (row != NULL)
        gtk_widget_grab_focus(GTK_WIDGET(row));
}

static void open_menu(EdWaveformList *self, EdWaveformRow *row, double x, double y)
{
    if (row == NULL)
        return;
    const LutProject *project = ed_document_get_project(self->document);
    g_autoptr(GMenuModel) model =
        ed_waveform_menu_new(self->document, lut_project_at_slot(project, ed_waveform_row_get_slot(row)));
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    self->menu = gtk_popover_menu_new_from_model(model);
    g_object_set(self->menu, "name", "waveform-menu", "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
    g_signal_connect_swapped(self->menu, "closed", G_CALLBACK(focus_selected), self);
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    gtk_widget_translate_coordinates(GTK_WIDGET(self->rows), GTK_WIDGET(self), x, y, &x, &y);
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

/* On the release: a menu that opened on the press would leave the row looking pressed. */
static void click_secondary(EdWaveformList *self, int presses, double x, double y)
{
    (void)presses;
    open_menu(self, ED_WAVEFORM_ROW(gtk_list_box_get_row_at_y(self->rows, (int)y)), x, y);
}

static void open_menu_by_key(EdWaveformList *self, EdWaveformRow *row)
{
    graphene_rect_t bounds;
    if (row != NULL && gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->rows), &bounds))
        open_menu(self, row, bounds.size.width / 2, bounds.origin.y + bounds.size.height / 2);
}

static void run_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    EdWaveformList *self = ED_WAVEFORM_LIST(widget);
    EdDocument *document = self->document;
    const char *verb = strchr(name, '.') + 1;
    const int32_t target = g_variant_get_int32(parameter);
    const uint32_t slot = target == SELECTED ? ed_document_get_selection(document).slot : (uint32_t)target;
    if (ed_document_get_project(document) == NULL || ed_document_is_in_gesture(document))
        return;
    if (g_str_equal(verb, "add")) {
        ed_waveforms_add(document);
    } else if (g_str_equal(verb, "duplicate")) {
        ed_waveforms_duplicate(document, slot);
    } else if (g_str_equal(verb, "rename")) {
        rename_row(self, row_of(self, slot));
    } else if (g_str_equal(verb, "delete")) {
        ed_waveforms_delete(document, slot);
    } else if (g_str_equal(verb, "fallback")) {
        ed_waveforms_make_fallback(document, slot);
    } else if (g_str_equal(verb, "compare")) {
        ed_document_set_overlay(document, target);
    } else if (g_str_equal(verb, "menu")) {
        open_menu_by_key(self, row_of(self, slot));
    } else {
        g_autofree char *tool = g_strconcat("win.", verb, NULL);
        ed_document_select_slot(document, slot);
        gtk_widget_activate_action(widget, tool, NULL);
    }
}

static void fill_compare_menu(GtkMenuButton *button, void *self)
{
    g_autoptr(GMenuModel) model = ed_compare_menu_new(ED_WAVEFORM_LIST(self)->document);
    gtk_menu_button_set_menu_model(button, model);
}

static void ed_waveform_list_dispose(GObject *object)
{
    EdWaveformList *self = ED_WAVEFORM_LIST(object);
    self->is_following = true;
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(ed_waveform_list_parent_class)->dispose(object);
}

static void ed_waveform_list_class_init(EdWaveformListClass *class)
{
    static const struct {
        const char *name;
        guint key;
        GdkModifierType modifiers;
    } actions[] = {
        {"waveforms.add", GDK_KEY_Insert, 0}, {"waveforms.duplicate", GDK_KEY_d, GDK_CONTROL_MASK},
        {"waveforms.rename", GDK_KEY_F2, 0},  {"waveforms.delete", GDK_KEY_Delete, 0},
        {"waveforms.menu", GDK_KEY_Menu, 0},  {.name = "waveforms.fallback"},
        {.name = "waveforms.compare"},        {.name = "waveforms.balance"},
        {.name = "waveforms.scale"},          {.name = "waveforms.ladder"},
    };
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = ed_waveform_list_dispose;
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        gtk_widget_class_install_action(widget_class, actions[i].name, "i", run_action);
        if (actions[i].key != 0)
            gtk_widget_class_add_binding_action(widget_class, actions[i].key, actions[i].modifiers, actions[i].name,
                                                "i", SELECTED);
    }
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F10, GDK_SHIFT_MASK, "waveforms.menu", "i", SELECTED);
}

static void add_to_bar(GtkWidget *bar, GtkWidget *button, const char *verb, const char *icon, const char *tooltip)
{
    g_autofree char *name = g_strconcat("waveform-", verb, NULL);
    g_object_set(button, "name", name, "icon-name", icon, "tooltip-text", tooltip, "has-frame", FALSE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tooltip, -1);
    gtk_box_append(GTK_BOX(bar), button);
}

static void add_button(GtkWidget *bar, const char *verb, const char *icon, const char *tooltip)
{
    g_autofree char *action = g_strdup_printf("waveforms.%s(%d)", verb, SELECTED);
    GtkWidget *button = gtk_button_new();
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
    add_to_bar(bar, button, verb, icon, tooltip);
}

static GtkWidget *new_heading(EdWaveformList *self)
{
    GtkWidget *bar =
        g_object_new(GTK_TYPE_BOX, "spacing", 6, "margin-start", 14, "margin-end", 6, "margin-top", 4, NULL);
    GtkWidget *title = gtk_label_new("Waveforms");
    gtk_widget_add_css_class(title, "heading");
    self->count = g_object_new(GTK_TYPE_LABEL, "hexpand", TRUE, "xalign", 1.0, "tooltip-text", "Slots in use",
                               "css-classes", (const char *[]){"caption", "dim-label", NULL}, NULL);
    gtk_box_append(GTK_BOX(bar), title);
    gtk_box_append(GTK_BOX(bar), self->count);
    add_button(bar, "add", "list-add-symbolic", "Add a Waveform");
    return bar;
}

static GtkWidget *new_buttons(EdWaveformList *self)
{
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "margin-start", 6, "margin-end", 6, "margin-top",
                                  3, "margin-bottom", 3, NULL);
    add_button(bar, "duplicate", "edit-copy-symbolic", "Duplicate the Waveform");
    add_button(bar, "rename", "document-edit-symbolic", "Rename the Waveform");
    add_button(bar, "ladder", "view-sort-ascending-symbolic", "Make a Temperature Ladder");
    self->compare = g_object_new(GTK_TYPE_MENU_BUTTON, "direction", GTK_ARROW_UP, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->compare), fill_compare_menu, self, NULL);
    add_to_bar(bar, self->compare, "compare", "view-dual-symbolic", "Compare With Another Waveform");
    add_button(bar, "delete", "user-trash-symbolic", "Delete the Waveform");
    return bar;
}

static void ed_waveform_list_init(EdWaveformList *self)
{
    self->rows = g_object_new(GTK_TYPE_LIST_BOX, "name", "waveform-list", "selection-mode", GTK_SELECTION_BROWSE,
                              "activate-on-single-click", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->rows), "navigation-sidebar");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->rows), GTK_ACCESSIBLE_PROPERTY_LABEL, "Waveforms", -1);
    g_signal_connect_swapped(self->rows, "row-selected", G_CALLBACK(select_row), self);
    g_signal_connect_swapped(self->rows, "row-activated", G_CALLBACK(rename_row), self);
    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(click, "released", G_CALLBACK(click_secondary), self);
    gtk_widget_add_controller(GTK_WIDGET(self->rows), GTK_EVENT_CONTROLLER(click));
    self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand", TRUE,
                                  "child", self->rows, NULL);

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);
    gtk_box_append(GTK_BOX(self), new_heading(self));
    gtk_box_append(GTK_BOX(self), self->scroller);
    gtk_box_append(GTK_BOX(self), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(self), new_buttons(self));
}

GtkWidget *ed_waveform_list_new(EdDocument *document)
{
    EdWaveformList *self = g_object_new(ed_waveform_list_get_type(), NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self, G_CONNECT_SWAPPED);
    follow_document(self, ED_CHANGE_CONTENT);
    return GTK_WIDGET(self);
}
