#include "timeline/pane.h"

#include "common/workspace.h"

G_DEFINE_FINAL_TYPE(EdTimelinePane, ed_timeline_pane, GTK_TYPE_WIDGET)

/* Says to a screen reader what the drawing shows of the selection. */
static void describe_selection(EdTimelinePane *self)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    GtkAccessible *accessible = GTK_ACCESSIBLE(self->timeline);
    if (waveform == NULL) {
        gtk_accessible_update_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, "Timeline",
                                       GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, "There is no waveform.", -1);
        return;
    }
    const EdSelection at = ed_document_get_selection(self->document);
    const uint32_t level = lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, at.row, at.group, at.phase);
    const uint32_t frames = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, at.row, at.group, at.phase);
    g_autofree char *label =
        g_strdup_printf("Timeline: row %s, group %u, phase %c, level %s, %u frame%s",
                        lut_waveform_get_row_name(waveform, at.row), at.group, (char)('A' + at.phase),
                        lut_chip_level(waveform->chip, at.row, level)->name, frames, frames == 1 ? "" : "s");
    g_autofree char *description = g_strdup_printf(
        "Waveform %s. Level code %u, pair runs %u, group runs %u. Arrows move, plus and minus change the frames, "
        "0 to 3 set the level.",
        waveform->name, level, lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, at.row, at.group, at.phase / 2),
        lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, at.row, at.group, 0));
    gtk_accessible_update_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
}

static bool holds_names(GtkStringList *list, const GPtrArray *names)
{
    for (guint i = 0; i < names->len; i++)
        if (g_strcmp0(gtk_string_list_get_string(list, i), names->pdata[i]) != 0)
            return false;
    return g_list_model_get_n_items(G_LIST_MODEL(list)) == names->len;
}

static void update_compare(EdTimelinePane *self, const LutProject *project)
{
    const LutWaveform *overlay = ed_document_get_overlay(self->document);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, NULL, true);
    guint chosen = 0;
    g_ptr_array_add(names, "None");
    g_array_set_size(self->compare_slots, 1);
    g_array_index(self->compare_slots, int32_t, 0) = -1;
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        if (waveform == ed_document_get_waveform(self->document))
            continue;
        chosen = waveform == overlay ? names->len : chosen;
        g_ptr_array_add(names, waveform->name);
        g_array_append_val(self->compare_slots, waveform->slot);
    }

    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(self->compare)));
    self->updating = true;
    if (!holds_names(list, names))
        gtk_string_list_splice(list, 0, g_list_model_get_n_items(G_LIST_MODEL(list)),
                               (const char *const *)names->pdata);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->compare), chosen);
    self->updating = false;
    gtk_widget_set_sensitive(self->compare, names->len > 1);
}

static void on_changed(EdTimelinePane *self, guint what)
{
    const LutProject *project = ed_document_get_project(self->document);
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_SELECTION)) != 0)
        describe_selection(self);
    gtk_widget_set_sensitive(self->tool_bar, ed_document_get_waveform(self->document) != NULL);
    if (project == NULL)
        return;
    gtk_widget_set_visible(self->one_row, project->chip->cells[LUT_CELL_FRAMES].per_row);
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_WAVEFORM | ED_CHANGE_OVERLAY)) != 0)
        update_compare(self, project);
}

static void on_compare_chosen(EdTimelinePane *self)
{
    const guint chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->compare));
    if (!self->updating && chosen < self->compare_slots->len)
        ed_document_set_overlay(self->document, g_array_index(self->compare_slots, int32_t, chosen));
}

static void on_view_changed(EdTimelinePane *self)
{
    const bool fitted = ed_timeline_is_fitted(self->timeline);
    GtkWidget *button = ed_timeline_is_unrolled(self->timeline) ? self->unrolled : self->folded;
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), true);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "timeline.fit", !fitted);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "timeline.zoom-out", !fitted);
}

static void on_view_toggled(EdTimelinePane *self)
{
    const bool unrolled = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->unrolled));
    if (unrolled != ed_timeline_is_unrolled(self->timeline))
        ed_timeline_set_unrolled(self->timeline, unrolled);
}

static void on_menu(EdTimelinePane *self, double x, double y)
{
    ed_timeline_show_menu(self, &GRAPHENE_POINT_INIT((float)x, (float)y));
}

/* The scrollbar keeps its room while it is not needed, so that zooming does not move the lanes. */
static void on_extent_changed(EdTimelinePane *self, GtkAdjustment *adjustment)
{
    const bool needed = gtk_adjustment_get_upper(adjustment) > gtk_adjustment_get_page_size(adjustment) + 1;
    gtk_widget_set_opacity(self->scrollbar, needed ? 1 : 0);
}

/* A click leaves the focus in the drawing, where the keys are. */
static GtkWidget *add_tool(GtkWidget *box, GtkWidget *tool, const char *name, const char *tooltip)
{
    gtk_widget_set_name(tool, name);
    gtk_widget_set_tooltip_text(tool, tooltip);
    gtk_widget_set_focus_on_click(tool, false);
    gtk_box_append(GTK_BOX(box), tool);
    return tool;
}

static void add_button(GtkWidget *box, const char *icon, const char *action)
{
    const EdCommand *command = ed_timeline_command(action);
    g_autofree char *accelerator = ed_command_accelerator(command);
    guint key = 0;
    GdkModifierType modifiers = 0;
    gtk_accelerator_parse(accelerator, &key, &modifiers);
    g_autofree char *keys = gtk_accelerator_get_label(key, modifiers);
    g_autofree char *tooltip = g_strdup_printf("%s (%s)", command->label, keys);
    g_autofree char *name = g_strdelimit(g_strdup(action), ".", '-');
    GtkWidget *button = add_tool(box, gtk_button_new_from_icon_name(icon), name, tooltip);
    gtk_widget_add_css_class(button, "flat");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, command->label, -1);
}

static void add_separator(GtkWidget *box)
{
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_SEPARATOR, "orientation", GTK_ORIENTATION_VERTICAL, "margin-top",
                                              5, "margin-bottom", 5, "margin-start", 4, "margin-end", 4, NULL));
}

static void add_view_switch(EdTimelinePane *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(box, "linked");
    self->folded = add_tool(box, gtk_toggle_button_new_with_label("Folded"), "timeline-folded",
                            "Draw each group once, with its repeats as badges (U)");
    self->unrolled = add_tool(box, gtk_toggle_button_new_with_label("Unrolled"), "timeline-unrolled",
                              "Draw every run at its true time (U)");
    gtk_toggle_button_set_group(GTK_TOGGLE_BUTTON(self->unrolled), GTK_TOGGLE_BUTTON(self->folded));
    g_signal_connect_object(self->unrolled, "toggled", G_CALLBACK(on_view_toggled), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self->tool_bar), box);
}

/* A long name must not widen the tool bar. */
static void set_up_name(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                                    20, "single-line-mode", true, NULL);
    gtk_list_item_set_child(item, label);
}

static void bind_name(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static void add_compare(EdTimelinePane *self)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_name), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_name), NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", "Compare", "hexpand", true, "xalign", 1.0, "margin-end", 4,
                                    "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(GTK_BOX(self->tool_bar), label);
    self->compare = add_tool(self->tool_bar, gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL),
                             "timeline-compare", "Draw another waveform behind this one");
    gtk_drop_down_set_factory(GTK_DROP_DOWN(self->compare), factory);
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), self->compare);
    g_signal_connect_object(self->compare, "notify::selected", G_CALLBACK(on_compare_chosen), self, G_CONNECT_SWAPPED);
}

static void add_tool_bar(EdTimelinePane *self)
{
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_TOOLBAR, "spacing", 2, NULL);
    self->tool_bar = bar;
    gtk_widget_add_css_class(bar, "timeline-tools");
    gtk_widget_set_parent(bar, GTK_WIDGET(self));
    add_view_switch(self);
    add_separator(bar);
    add_button(bar, "zoom-out-symbolic", "timeline.zoom-out");
    add_button(bar, "zoom-in-symbolic", "timeline.zoom-in");
    add_button(bar, "zoom-fit-best-symbolic", "timeline.fit");
    add_separator(bar);
    add_button(bar, "list-add-symbolic", "timeline.add-group");
    add_button(bar, "edit-copy-symbolic", "timeline.duplicate-group");
    add_button(bar, "edit-clear-symbolic", "timeline.clear-group");
    add_button(bar, "user-trash-symbolic", "timeline.delete-group");
    self->one_row =
        add_tool(bar, gtk_check_button_new_with_label("This row only"), "timeline-one-row",
                 "Add, duplicate, clear, delete, move and copy groups in the selected row, not in all rows");
    add_compare(self);
}

GtkWidget *ed_timeline_pane_new(EdDocument *document)
{
    EdTimelinePane *self = g_object_new(ED_TYPE_TIMELINE_PANE, "hexpand", true, "vexpand", true, NULL);
    GtkWidget *timeline = ed_timeline_new(document);
    self->document = g_object_ref(document);
    self->timeline = ED_TIMELINE(timeline);
    GtkAdjustment *adjustment = ed_timeline_get_adjustment(self->timeline);
    self->scrollbar = gtk_scrollbar_new(GTK_ORIENTATION_HORIZONTAL, adjustment);

    add_tool_bar(self);
    gtk_widget_set_name(timeline, "timeline");
    gtk_widget_set_vexpand(timeline, true);
    gtk_widget_set_parent(timeline, GTK_WIDGET(self));
    gtk_widget_set_parent(self->scrollbar, GTK_WIDGET(self));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->scrollbar), GTK_ACCESSIBLE_PROPERTY_LABEL, "Time", -1);
    ed_timeline_bind_keys(self);

    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(timeline, "view-changed", G_CALLBACK(on_view_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(timeline, "menu", G_CALLBACK(on_menu), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(adjustment, "changed", G_CALLBACK(on_extent_changed), self, G_CONNECT_SWAPPED);
    on_changed(self, ED_CHANGE_CONTENT);
    on_view_changed(self);
    on_extent_changed(self, adjustment);
    return GTK_WIDGET(self);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(ED_TIMELINE_PANE(widget)->timeline));
}

static void dispose(GObject *object)
{
    EdTimelinePane *self = ED_TIMELINE_PANE(object);
    if (self->menu != NULL)
        g_signal_handlers_disconnect_by_data(self->menu, self);
    self->updating = true;
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL;)
        gtk_widget_unparent(child);
    self->menu = NULL;
    G_OBJECT_CLASS(ed_timeline_pane_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    EdTimelinePane *self = ED_TIMELINE_PANE(object);
    g_object_unref(self->document);
    g_array_unref(self->compare_slots);
    ed_clip_free(self->clip);
    g_free(self->clip_text);
    G_OBJECT_CLASS(ed_timeline_pane_parent_class)->finalize(object);
}

static void ed_timeline_pane_class_init(EdTimelinePaneClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    G_OBJECT_CLASS(klass)->finalize = finalize;
    widget_class->grab_focus = grab_focus;
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BOX_LAYOUT);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    ed_timeline_install_actions(widget_class);
}

static void ed_timeline_pane_init(EdTimelinePane *self)
{
    self->compare_slots = g_array_new(false, false, sizeof(int32_t));
    gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_layout_manager(GTK_WIDGET(self))),
                                   GTK_ORIENTATION_VERTICAL);
}
