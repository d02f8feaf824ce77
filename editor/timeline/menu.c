/* The timeline's context menu. */
#include "timeline/pane.h"

#include "model/timing.h"

#include <math.h>

/* A NULL label is the command's own. */
static void add_item(GMenu *menu, const char *action, const char *label)
{
    const EdCommand *command = ed_timeline_command(action);
    g_autofree char *accelerator = ed_command_accelerator(command);
    g_autoptr(GMenuItem) item = g_menu_item_new(label != NULL ? label : command->label, action);
    g_menu_item_set_attribute(item, "accel", "s", accelerator);
    g_menu_append_item(menu, item);
}

static void add_section(GMenu *menu, const char *const *actions)
{
    g_autoptr(GMenu) section = g_menu_new();
    for (; *actions != NULL; actions++)
        add_item(section, *actions, NULL);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

static char *level_label(const LutWaveform *waveform, uint32_t row, uint32_t code)
{
    bool estimated = false;
    const double volts = lut_waveform_level_volts(waveform, row, code, &estimated);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *name = g_ascii_strup(lut_chip_level(waveform->chip, row, code)->name, -1);
    GString *label = g_string_new(name);
    g_string_replace(label, "_", "__", 0); /* a single one would be a mnemonic */
    g_string_append_printf(label, " (%s%s V)", estimated ? "about " : "",
                           g_ascii_formatd(number, sizeof number, volts > 0 ? "%+g" : "%g", volts));
    return g_string_free(label, false);
}

static GMenu *level_menu(const LutWaveform *waveform, uint32_t row)
{
    GMenu *menu = g_menu_new();
    for (uint32_t code = 0; code < LUT_LEVELS; code++) {
        if (!lut_chip_level(waveform->chip, row, code)->allowed)
            continue;
        g_autofree char *action = g_strdup_printf("timeline.level-%u", code);
        g_autofree char *label = level_label(waveform, row, code);
        add_item(menu, action, label);
    }
    return menu;
}

static GMenu *length_menu(const LutChip *chip)
{
    GMenu *menu = g_menu_new();
    add_section(menu, (const char *const[]){"timeline.longer", "timeline.shorter", "timeline.much-longer",
                                            "timeline.much-shorter", "timeline.skip", NULL});
    if (chip->cells[LUT_CELL_PAIR_RUNS].width > 0)
        add_section(menu, (const char *const[]){"timeline.more-pair-runs", "timeline.fewer-pair-runs", NULL});
    if (chip->cells[LUT_CELL_GROUP_RUNS].width > 0)
        add_section(menu, (const char *const[]){"timeline.more-group-runs", "timeline.fewer-group-runs", NULL});
    return menu;
}

static GMenu *build_menu(const LutWaveform *waveform, uint32_t row)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) levels = level_menu(waveform, row);
    g_autoptr(GMenu) lengths = length_menu(waveform->chip);
    g_menu_append_submenu(menu, "Level", G_MENU_MODEL(levels));
    g_menu_append_submenu(menu, "Frames and Repeats", G_MENU_MODEL(lengths));
    add_section(menu,
                (const char *const[]){"timeline.add-group", "timeline.duplicate-group", "timeline.clear-group",
                                      "timeline.delete-group", "timeline.move-earlier", "timeline.move-later", NULL});
    add_section(menu, (const char *const[]){"timeline.copy-group", "timeline.copy-row", "timeline.paste", NULL});

    g_autoptr(GMenu) module = g_menu_new();
    g_menu_append(module, "Try This Group Alone", "win.try-group");
    g_menu_append(module, "Try Without This Group", "win.try-muted");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(module));
    return menu;
}

static graphene_point_t selection_point(EdTimelinePane *self)
{
    const EdSelection at = ed_document_get_selection(self->document);
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, 0, 0);
    graphene_point_t centre;
    ed_timeline_reveal_selection(self->timeline);
    ed_timeline_locate(self->timeline, ED_TIMELINE_PHASE, at.row, at.group, at.phase, &bounds);
    graphene_rect_get_center(&bounds, &centre);
    return centre;
}

static void on_closed(EdTimelinePane *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->timeline));
}

void ed_timeline_show_menu(EdTimelinePane *self, const graphene_point_t *point)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    if (waveform == NULL)
        return;
    const graphene_point_t inside = point != NULL ? *point : selection_point(self);
    graphene_point_t place;
    if (!gtk_widget_compute_point(GTK_WIDGET(self->timeline), GTK_WIDGET(self), &inside, &place))
        return;

    /* The menu names this row's levels, so it is made anew each time. */
    g_autoptr(GMenu) model = build_menu(waveform, ed_document_get_selection(self->document).row);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    self->menu = gtk_popover_menu_new_from_model(G_MENU_MODEL(model));
    gtk_widget_set_name(self->menu, "timeline-menu");
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    gtk_widget_set_halign(self->menu, GTK_ALIGN_START);
    g_signal_connect_object(self->menu, "closed", G_CALLBACK(on_closed), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    GtkPopover *popover = GTK_POPOVER(self->menu);
    gtk_popover_set_has_arrow(popover, false);
    gtk_popover_set_pointing_to(popover, &(GdkRectangle){(int)lroundf(place.x), (int)lroundf(place.y), 1, 1});
    gtk_popover_popup(popover);
}
