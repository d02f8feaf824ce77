/* What the timeline can do without a drag, and the keys for it. */
#include "timeline/pane.h"

enum {
    LARGE_STEP = 10, /* frames */
    FAR = LUT_MAX_GROUPS * LUT_MAX_PHASES,
};

/* The rows that an edit of a group changes. */
static uint32_t group_rows(EdTimelinePane *self)
{
    const bool one_row = ed_document_get_layout(self->document)->cells[LUT_CELL_FRAMES].per_row &&
                         gtk_check_button_get_active(GTK_CHECK_BUTTON(self->one_row));
    return one_row ? ed_document_get_selection(self->document).row : LUT_ALL_ROWS;
}

static uint32_t step_within(uint32_t value, int step, uint32_t count)
{
    return (uint32_t)CLAMP((int64_t)value + step, 0, (int64_t)MAX(count, 1) - 1);
}

static void select_place(EdTimelinePane *self, EdSelection place)
{
    ed_document_select(self->document, place);
    ed_timeline_reveal_selection(self->timeline);
}

static void step_phase(EdTimelinePane *self, int step)
{
    const uint32_t phases = ed_document_get_layout(self->document)->phase_count;
    EdSelection at = ed_document_get_selection(self->document);
    const uint32_t index =
        step_within(at.group * phases + at.phase, step, ed_timeline_count_groups(self->timeline, at.row) * phases);
    at.group = index / phases;
    at.phase = index % phases;
    select_place(self, at);
}

static void step_group(EdTimelinePane *self, int step)
{
    EdSelection at = ed_document_get_selection(self->document);
    at.group = step_within(at.group, step, ed_timeline_count_groups(self->timeline, at.row));
    at.phase = 0;
    select_place(self, at);
}

static void step_row(EdTimelinePane *self, int step)
{
    EdSelection at = ed_document_get_selection(self->document);
    at.row = step_within(at.row, step, ed_document_get_layout(self->document)->row_count);
    select_place(self, at);
}

static void step_waveform(EdTimelinePane *self, int step)
{
    const LutProject *project = ed_document_get_project(self->document);
    guint index = 0;
    g_ptr_array_find(project->waveforms, ed_document_get_waveform(self->document), &index);
    index = step_within(index, step, lut_project_count_waveforms(project));
    ed_document_select_slot(self->document, lut_project_get_waveform(project, index)->slot);
}

static void step_cell(EdTimelinePane *self, LutCell cell, int step)
{
    const LutPlace at = ed_edit_place(self->document, cell);
    const uint32_t value =
        lut_waveform_get_cell(ed_document_get_waveform(self->document), cell, at.row, at.group, at.index);
    ed_edit_drag(self->document, at, (int64_t)value + step);
    ed_timeline_reveal_selection(self->timeline);
}

static void step_frames(EdTimelinePane *self, int step)
{
    step_cell(self, LUT_CELL_FRAMES, step);
}

static void step_pair_runs(EdTimelinePane *self, int step)
{
    step_cell(self, LUT_CELL_PAIR_RUNS, step);
}

static void step_group_runs(EdTimelinePane *self, int step)
{
    step_cell(self, LUT_CELL_GROUP_RUNS, step);
}

static void set_frames(EdTimelinePane *self, int frames)
{
    ed_edit_set(self->document, LUT_CELL_FRAMES, (uint32_t)frames);
}

static void set_level(EdTimelinePane *self, int code)
{
    ed_edit_set(self->document, LUT_CELL_LEVEL, (uint32_t)code);
    ed_timeline_reveal_selection(self->timeline);
}

static void edit_group(EdTimelinePane *self, int edit)
{
    ed_edit_group(self->document, (EdGroupEdit)edit, group_rows(self));
}

static void move_group(EdTimelinePane *self, int step)
{
    const EdSelection at = ed_document_get_selection(self->document);
    const uint32_t rows = group_rows(self);
    const uint32_t used = lut_waveform_count_used_groups(ed_document_get_waveform(self->document), rows);
    const uint32_t to = step_within(at.group, step, MAX(used, at.group + 1));
    if (to == at.group)
        ed_document_notice(self->document, "This group is already the %s.", step < 0 ? "first" : "last");
    else
        ed_edit_move_group(self->document, rows, at.group, to);
}

static void copy(EdTimelinePane *self, int is_row)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    const EdSelection at = ed_document_get_selection(self->document);
    g_autofree char *what = is_row ? g_strdup_printf("the row \"%s\"", lut_waveform_get_row_name(waveform, at.row))
                                   : g_strdup_printf("group %u", at.group);
    ed_clip_free(self->clip);
    self->clip = is_row ? ed_clip_row(self->document) : ed_clip_group(self->document, group_rows(self));
    g_free(self->clip_text);
    self->clip_text = g_strdup_printf("epdlut: %s of the waveform \"%s\"", what, lut_waveform_get_name(waveform));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), self->clip_text);
    ed_document_notice(self->document, "Copied %s.", what);
}

static void paste_as_import(EdTimelinePane *self)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "win.paste", NULL);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(EdTimelinePane) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (gtk_widget_get_root(GTK_WIDGET(self)) == NULL)
        return;
    if (g_strcmp0(text, self->clip_text) == 0)
        ed_edit_paste(self->document, self->clip);
    else
        paste_as_import(self);
}

/* The text tells whether the clipboard is still ours; its owner does not, since clipboard managers take it over. */
static void paste(EdTimelinePane *self, G_GNUC_UNUSED int argument)
{
    if (self->clip == NULL)
        paste_as_import(self);
    else
        gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_clipboard_read,
                                      g_object_ref(self));
}

static void zoom(EdTimelinePane *self, int direction)
{
    if (direction == 0)
        ed_timeline_fit(self->timeline);
    else
        ed_timeline_zoom(self->timeline, direction > 0 ? G_SQRT2 : 1 / G_SQRT2);
}

static void switch_view(EdTimelinePane *self, G_GNUC_UNUSED int argument)
{
    ed_timeline_set_unrolled(self->timeline, !ed_timeline_is_unrolled(self->timeline));
}

static void open_menu(EdTimelinePane *self, G_GNUC_UNUSED int argument)
{
    ed_timeline_show_menu(self, NULL);
}

static const EdCommand commands[] = {
    {"timeline.previous-phase", "Previous Phase", "Left|KP_Left", step_phase, -1},
    {"timeline.next-phase", "Next Phase", "Right|KP_Right", step_phase, 1},
    {"timeline.first-phase", "First Phase", "Home|KP_Home", step_phase, -FAR},
    {"timeline.last-phase", "Last Phase", "End|KP_End", step_phase, FAR},
    {"timeline.previous-group", "Previous Group", "<Control>Left", step_group, -1},
    {"timeline.next-group", "Next Group", "<Control>Right", step_group, 1},
    {"timeline.previous-row", "Previous Row", "Up|KP_Up", step_row, -1},
    {"timeline.next-row", "Next Row", "Down|KP_Down", step_row, 1},
    {"timeline.previous-waveform", "Previous Waveform", "Page_Up", step_waveform, -1},
    {"timeline.next-waveform", "Next Waveform", "Page_Down", step_waveform, 1},

    {"timeline.longer", "One Frame More", "plus|equal|KP_Add", step_frames, 1},
    {"timeline.shorter", "One Frame Less", "minus|KP_Subtract", step_frames, -1},
    {"timeline.much-longer", "Ten Frames More", "<Shift>Right", step_frames, LARGE_STEP},
    {"timeline.much-shorter", "Ten Frames Less", "<Shift>Left", step_frames, -LARGE_STEP},
    {"timeline.skip", "Skip Phase", "s", set_frames, 0},
    {"timeline.level-0", "Level 0", "0|KP_0", set_level, 0},
    {"timeline.level-1", "Level 1", "1|KP_1", set_level, 1},
    {"timeline.level-2", "Level 2", "2|KP_2", set_level, 2},
    {"timeline.level-3", "Level 3", "3|KP_3", set_level, 3},
    {"timeline.more-group-runs", "Run Group Once More", "bracketright", step_group_runs, 1},
    {"timeline.fewer-group-runs", "Run Group Once Less", "bracketleft", step_group_runs, -1},
    {"timeline.more-pair-runs", "Run Pair Once More", "period", step_pair_runs, 1},
    {"timeline.fewer-pair-runs", "Run Pair Once Less", "comma", step_pair_runs, -1},

    {"timeline.add-group", "Add Group", "Insert|a", edit_group, ED_GROUP_ADD},
    {"timeline.duplicate-group", "Duplicate Group", "<Control>d", edit_group, ED_GROUP_DUPLICATE},
    {"timeline.clear-group", "Clear Group", "BackSpace", edit_group, ED_GROUP_CLEAR},
    {"timeline.delete-group", "Delete Group", "Delete|KP_Delete", edit_group, ED_GROUP_DELETE},
    {"timeline.move-earlier", "Move Group Earlier", "<Alt>Left", move_group, -1},
    {"timeline.move-later", "Move Group Later", "<Alt>Right", move_group, 1},
    {"timeline.copy-group", "Copy Group", "<Control>c", copy, false},
    {"timeline.copy-row", "Copy Row", "<Control><Shift>c", copy, true},
    {"timeline.paste", "Paste", "<Control>v", paste, 0},

    {"timeline.zoom-in", "Zoom In", "<Control>plus|<Control>equal|<Control>KP_Add", zoom, 1},
    {"timeline.zoom-out", "Zoom Out", "<Control>minus|<Control>KP_Subtract", zoom, -1},
    {"timeline.fit", "Fit to Window", "<Control>0|<Control>KP_0", zoom, 0},
    {"timeline.switch-view", "Fold or Unroll", "u", switch_view, 0},
    {"timeline.menu", "Menu", "Menu|<Shift>F10", open_menu, 0},
};

const EdCommand *ed_timeline_command(const char *action)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(commands[i].action, action))
            return &commands[i];
    g_error("the timeline has no action %s", action);
}

char *ed_command_accelerator(const EdCommand *command)
{
    return g_strndup(command->keys, strcspn(command->keys, "|"));
}

static void activate(GtkWidget *widget, const char *action, G_GNUC_UNUSED GVariant *parameter)
{
    EdTimelinePane *self = ED_TIMELINE_PANE(widget);
    const EdCommand *command = ed_timeline_command(action);
    /* A drag works from the project as it found it, and would discard what a key did meanwhile. */
    if (ed_document_is_in_gesture(self->document))
        return;
    if (ed_document_get_waveform(self->document) != NULL || command->run == paste)
        command->run(self, command->argument);
}

void ed_timeline_install_actions(GtkWidgetClass *pane_class)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        gtk_widget_class_install_action(pane_class, commands[i].action, NULL, activate);
}

void ed_timeline_bind_keys(EdTimelinePane *self)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller),
                                             gtk_shortcut_new(gtk_shortcut_trigger_parse_string(commands[i].keys),
                                                              gtk_named_action_new(commands[i].action)));
    gtk_widget_add_controller(GTK_WIDGET(self->timeline), controller);
}
