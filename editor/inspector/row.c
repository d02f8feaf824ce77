#include "inspector/row.h"

#include "base/text.h"
#include "common/widgets.h"

enum {
    CONTROL_WIDTH = 132,
    SEARCH_FROM = 24, /* options */
};

struct _EdPropertyRow {
    GtkBox parent;
    EdDocument *document;
    EdProperty property;
    GtkWidget *note, *control, *confirm;
    EdReading shown;
    GArray *options;
    bool is_quiet; /* what the control reports is not the user's doing */
    bool is_typed; /* the entry holds text that has not been applied */
};

G_DEFINE_FINAL_TYPE(EdPropertyRow, ed_property_row, GTK_TYPE_BOX)

static void ed_property_row_finalize(GObject *object)
{
    EdPropertyRow *self = ED_PROPERTY_ROW(object);
    g_object_unref(self->document);
    ed_reading_clear(&self->shown);
    g_clear_pointer(&self->options, g_array_unref);
    G_OBJECT_CLASS(ed_property_row_parent_class)->finalize(object);
}

static void ed_property_row_class_init(EdPropertyRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_property_row_finalize;
}

static void ed_property_row_init(G_GNUC_UNUSED EdPropertyRow *self)
{
}

static void show_text(EdPropertyRow *self, const char *text)
{
    self->is_typed = false;
    gtk_widget_remove_css_class(self->control, "error");
    if (strcmp(gtk_editable_get_text(GTK_EDITABLE(self->control)), text) != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->control), text);
}

static guint find_option(const GArray *options, uint32_t code)
{
    for (guint i = 0; options != NULL && i < options->len; i++)
        if (g_array_index(options, EdOption, i).code == code)
            return i;
    return GTK_INVALID_LIST_POSITION;
}

static void list_options(EdPropertyRow *self)
{
    g_clear_pointer(&self->options, g_array_unref);
    self->options = ed_property_list(&self->property, self->document);
    GtkStringList *model = GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(self->control)));
    const guint old_count = g_list_model_get_n_items(G_LIST_MODEL(model));
    g_autofree const char **texts = g_new0(const char *, self->options->len + 1);
    bool is_same = old_count == self->options->len;
    for (guint i = 0; i < self->options->len; i++) {
        texts[i] = g_array_index(self->options, EdOption, i).text;
        is_same = is_same && strcmp(texts[i], gtk_string_list_get_string(model, i)) == 0;
    }
    if (is_same)
        return;
    gtk_string_list_splice(model, 0, old_count, texts);
    gtk_drop_down_set_enable_search(GTK_DROP_DOWN(self->control), self->options->len >= SEARCH_FROM);
}

/* An undocumented code stays on offer until another waveform is selected. */
static void show_choice(EdPropertyRow *self, const EdReading *reading, guint what)
{
    if (!self->property.has_fixed_options || (what & ED_CHANGE_WAVEFORM) != 0 ||
        reading->assumed != self->shown.assumed ||
        find_option(self->options, reading->code) == GTK_INVALID_LIST_POSITION)
        list_options(self);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->control), find_option(self->options, reading->code));
}

static void show_reading(EdPropertyRow *self, const EdReading *reading, guint what)
{
    const guint moves = self->property.write == NULL ? ED_CHANGE_SELECTION : ED_CHANGE_WAVEFORM;
    if (self->property.kind == ED_PROPERTY_CHOICE)
        show_choice(self, reading, what);
    else if (self->property.kind == ED_PROPERTY_FLAG)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->control), reading->code != 0);
    else if (self->property.kind == ED_PROPERTY_RESULT)
        ed_label_update(self->control, reading->text);
    else if ((what & moves) != 0 || g_strcmp0(reading->text, self->shown.text) != 0)
        show_text(self, reading->text);
    ed_label_update(self->note, reading->note != NULL ? reading->note : "");
    ed_widget_set_class(self->note, "warning", reading->assumed);
    ed_widget_set_class(self->note, "dim-label", !reading->assumed);
    if (self->confirm != NULL)
        gtk_widget_set_visible(self->confirm, reading->confirmable);
}

bool ed_property_row_update(EdPropertyRow *self, guint what)
{
    const bool applies = ed_property_applies(&self->property, self->document);
    gtk_widget_set_visible(GTK_WIDGET(self), applies);
    if (!applies)
        return false;
    const EdReading reading = ed_property_read(&self->property, self->document);
    self->is_quiet = true;
    show_reading(self, &reading, what);
    self->is_quiet = false;
    ed_reading_clear(&self->shown);
    self->shown = reading;
    return true;
}

static bool apply(EdPropertyRow *self, EdInput input)
{
    return !self->is_quiet && ed_property_applies(&self->property, self->document) &&
           ed_property_set(&self->property, self->document, input);
}

static void revert(EdPropertyRow *self)
{
    ed_property_row_update(self, ED_CHANGE_SELECTION | ED_CHANGE_WAVEFORM);
}

/* Refused text stays, marked, so that it can be mended. */
static void on_entered(EdPropertyRow *self)
{
    g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->control)));
    self->is_typed = false;
    if (g_strcmp0(text, self->shown.text) == 0 || apply(self, (EdInput){.text = text}))
        revert(self);
    else
        gtk_widget_add_css_class(self->control, "error");
}

void ed_property_row_flush(EdPropertyRow *self)
{
    if (self->is_typed)
        on_entered(self);
}

void ed_property_row_retire(EdPropertyRow *self)
{
    self->is_typed = false;
    self->is_quiet = true;
}

static void on_typed(EdPropertyRow *self)
{
    self->is_typed = !self->is_quiet;
}

static void step(EdPropertyRow *self, int32_t by)
{
    ed_property_row_flush(self);
    if (apply(self, (EdInput){.text = lut_number((double)self->shown.code + by).text}))
        revert(self);
}

static void on_less(EdPropertyRow *self)
{
    step(self, -1);
}

static void on_more(EdPropertyRow *self)
{
    step(self, 1);
}

static gboolean on_key(EdPropertyRow *self, guint key)
{
    if (key == GDK_KEY_Escape)
        revert(self);
    else if (self->property.kind == ED_PROPERTY_COUNT && (key == GDK_KEY_Up || key == GDK_KEY_Down))
        step(self, key == GDK_KEY_Up ? 1 : -1);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

/* Typed text has been applied by now, unless it was refused. Then that text is what there is to take back. */
static gboolean undo(G_GNUC_UNUSED GtkWidget *entry, G_GNUC_UNUSED GVariant *arguments, void *row)
{
    EdPropertyRow *self = row;
    if (gtk_widget_has_css_class(self->control, "error"))
        revert(self);
    else
        ed_document_undo(self->document);
    return TRUE;
}

/* An entry swallows these keys even when it keeps no history of its own. */
static void add_history_keys(EdPropertyRow *self)
{
    GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(keys), GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut(keys, gtk_shortcut_new(gtk_shortcut_trigger_parse_string("<Control>z"),
                                                                gtk_callback_action_new(undo, self, NULL)));
    gtk_shortcut_controller_add_shortcut(
        keys, gtk_shortcut_new(gtk_shortcut_trigger_parse_string("<Control><Shift>z|<Control>y"),
                               gtk_named_action_new("win.redo")));
    gtk_widget_add_controller(self->control, GTK_EVENT_CONTROLLER(keys));
}

static void on_chosen(EdPropertyRow *self)
{
    const guint position = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->control));
    if (self->is_quiet || position == GTK_INVALID_LIST_POSITION)
        return;
    const uint32_t code = g_array_index(self->options, EdOption, position).code;
    if (code != self->shown.code && !apply(self, (EdInput){.code = code}))
        revert(self);
}

static void on_confirmed(EdPropertyRow *self)
{
    gtk_widget_grab_focus(self->control); /* the button is about to go */
    apply(self, (EdInput){.code = self->shown.code});
}

static void on_toggled(EdPropertyRow *self)
{
    apply(self, (EdInput){.code = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->control)) != FALSE});
}

/* GTK 4.8 opens a drop-down at its top, however far down the selected item is. */
static gboolean reveal_selected(GtkWidget *list, G_GNUC_UNUSED GdkFrameClock *clock, void *data)
{
    const guint selected = gtk_drop_down_get_selected(GTK_DROP_DOWN(data));
    const guint count = g_list_model_get_n_items(gtk_drop_down_get_model(GTK_DROP_DOWN(data)));
    if (selected == GTK_INVALID_LIST_POSITION || !gtk_widget_get_mapped(list))
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_height(list) == 0)
        return G_SOURCE_CONTINUE;
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(list));
    gtk_adjustment_set_value(scroll, gtk_adjustment_get_upper(scroll) * (selected + 0.5) / count -
                                         gtk_adjustment_get_page_size(scroll) / 2);
    for (GtkWidget *item = gtk_widget_get_first_child(list); item != NULL; item = gtk_widget_get_next_sibling(item))
        if ((gtk_widget_get_state_flags(item) & GTK_STATE_FLAG_SELECTED) != 0)
            gtk_widget_grab_focus(item);
    return G_SOURCE_REMOVE;
}

/* A viewport would also scroll after the focus as it moves through an open list. */
static void follow_focus(EdPropertyRow *self, bool follows)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_VIEWPORT);
    if (viewport != NULL)
        gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(viewport), follows);
}

static void on_list_unmapped(EdPropertyRow *self)
{
    follow_focus(self, true);
}

static void on_list_mapped(EdPropertyRow *self, GtkWidget *list)
{
    follow_focus(self, false);
    gtk_widget_add_tick_callback(list, reveal_selected, self->control, NULL);
}

static GtkWidget *add_button(EdPropertyRow *self, GtkWidget *box, const char *icon, const char *suffix,
                             const char *purpose, GCallback clicked)
{
    g_autofree char *name = g_strdup_printf("inspector-%s-%s", self->property.name, suffix);
    g_autofree char *tooltip = g_strdup_printf("%s: %s", self->property.label, purpose);
    GtkWidget *button = ed_icon_button_new(icon, name, tooltip);
    g_signal_connect_object(button, "clicked", clicked, self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static void build_entry(EdPropertyRow *self, GtkWidget *box)
{
    self->control = g_object_new(GTK_TYPE_ENTRY, "width-chars", 3, "max-width-chars", 3, "enable-undo", FALSE,
                                 "placeholder-text", self->property.placeholder, NULL);
    gtk_box_append(GTK_BOX(box), self->control);
    g_signal_connect_object(self->control, "changed", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->control, "activate", G_CALLBACK(on_entered), self, G_CONNECT_SWAPPED);
    GtkEventController *focus = gtk_event_controller_focus_new(), *keys = gtk_event_controller_key_new();
    g_signal_connect_object(focus, "leave", G_CALLBACK(ed_property_row_flush), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key), self, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(self->control, focus);
    gtk_widget_add_controller(self->control, keys);
    add_history_keys(self);
    if (self->property.kind != ED_PROPERTY_COUNT)
        return;
    /* A spin button would change with the wheel, and would snap what does not fit. Up and Down stand in for these. */
    gtk_widget_set_focusable(add_button(self, box, "list-remove-symbolic", "less", "one less", G_CALLBACK(on_less)),
                             FALSE);
    gtk_widget_set_focusable(add_button(self, box, "list-add-symbolic", "more", "one more", G_CALLBACK(on_more)),
                             FALSE);
}

static void build_choice(EdPropertyRow *self, GtkWidget *box)
{
    self->control = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)),
                                      gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string"));
    gtk_box_append(GTK_BOX(box), self->control);
    g_signal_connect_object(self->control, "notify::selected", G_CALLBACK(on_chosen), self, G_CONNECT_SWAPPED);
    GtkWidget *list = ed_widget_find(self->control, "GtkListView");
    if (list != NULL) {
        g_signal_connect_object(list, "map", G_CALLBACK(on_list_mapped), self, G_CONNECT_SWAPPED);
        g_signal_connect_object(list, "unmap", G_CALLBACK(on_list_unmapped), self, G_CONNECT_SWAPPED);
    }
    self->confirm = add_button(self, box, "object-select-symbolic", "confirm", "confirm the assumed value as it is",
                               G_CALLBACK(on_confirmed));
}

static GtkWidget *build_control(EdPropertyRow *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(box, "linked");
    if (self->property.kind == ED_PROPERTY_CHOICE) {
        build_choice(self, box);
    } else if (self->property.kind == ED_PROPERTY_FLAG) {
        self->control = g_object_new(GTK_TYPE_CHECK_BUTTON, "halign", GTK_ALIGN_START, NULL);
        g_signal_connect_object(self->control, "toggled", G_CALLBACK(on_toggled), self, G_CONNECT_SWAPPED);
        gtk_box_append(GTK_BOX(box), self->control);
    } else if (self->property.kind == ED_PROPERTY_RESULT) {
        self->control = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 8, "height-request", 24, NULL);
        gtk_box_append(GTK_BOX(box), self->control);
    } else {
        build_entry(self, box);
    }
    gtk_widget_set_hexpand(self->control, TRUE);
    gtk_widget_set_hexpand(box, FALSE);
    gtk_widget_set_size_request(box, CONTROL_WIDTH, -1);
    return box;
}

EdPropertyRow *ed_property_row_new(EdDocument *document, const EdProperty *property)
{
    const bool is_long = property->kind == ED_PROPERTY_LONG_TEXT;
    EdPropertyRow *self = g_object_new(ED_TYPE_PROPERTY_ROW, "orientation",
                                       is_long ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, "spacing",
                                       is_long ? 2 : 6, "margin-top", is_long ? 4 : 0, NULL);
    self->document = g_object_ref(document);
    self->property = *property;
    GtkWidget *words = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", property->label, "xalign", 0.0, "hexpand", TRUE, "wrap",
                                    TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    self->note = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, NULL);
    gtk_widget_add_css_class(self->note, "caption");
    gtk_box_append(GTK_BOX(words), label);
    gtk_box_append(GTK_BOX(words), self->note);
    gtk_box_append(GTK_BOX(self), words);
    gtk_box_append(GTK_BOX(self), build_control(self));

    g_autofree char *name = g_strconcat("inspector-", property->name, NULL);
    gtk_widget_set_name(self->control, name);
    gtk_widget_set_tooltip_text(words, property->tooltip);
    /* A tooltip on the drop-down itself would also show over its open list. */
    gtk_widget_set_tooltip_text(
        GTK_IS_DROP_DOWN(self->control) ? gtk_widget_get_first_child(self->control) : self->control, property->tooltip);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->control), GTK_ACCESSIBLE_PROPERTY_LABEL, property->label,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, property->tooltip, -1);
    return self;
}
