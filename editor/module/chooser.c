#include "module/chooser.h"

#include "module/controls.h"

struct _EdChooser {
    GtkBox parent;
    GPtrArray *bridges;
    GPtrArray *typed; /* a GtkEntryBuffer for each bridge, since their keys differ */
    GtkWidget *kinds, *options, *help, *blank;
};

G_DEFINE_FINAL_TYPE(EdChooser, ed_chooser, GTK_TYPE_BOX)

static const ProgBridge *chosen_bridge(EdChooser *self)
{
    return self->bridges->pdata[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->kinds))];
}

static const char *typed_options(EdChooser *self)
{
    return gtk_editable_get_text(GTK_EDITABLE(self->options));
}

char *ed_chooser_get_programmer(EdChooser *self, const LutChip *chip, GError **error)
{
    return ed_programmer_compose(chosen_bridge(self), typed_options(self), chip, error);
}

static GtkWidget *help_line(const char *text, const char *style)
{
    GtkWidget *label = ed_paragraph_new(text, style);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 52);
    return label;
}

/* A bridge lists each option as "key=VALUES  what it does". */
static GtkWidget *help_new(const ProgBridge *bridge)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 12, NULL);
    g_autofree char *title = g_strdup_printf("%s: %s", bridge->name, bridge->summary);
    gtk_grid_attach(grid, help_line(title, "heading"), 0, 0, 2, 1);
    int row = 1;
    for (const ProgOption *option = bridge->options; option->key != NULL; option++, row++) {
        g_autofree char *usage = g_strconcat(option->key, "=", option->values, NULL);
        GtkWidget *key = g_object_new(GTK_TYPE_LABEL, "label", usage, "xalign", 0.0, "yalign", 0.0, NULL);
        gtk_widget_add_css_class(key, "monospace");
        gtk_grid_attach(grid, key, 0, row, 1, 1);
        gtk_grid_attach(grid, help_line(option->summary, NULL), 1, row, 1, 1);
    }
    gtk_grid_attach(grid, help_line("Separate options with commas.", "dim-label"), 0, row, 2, 1);
    if (ed_programmer_uses_kept_module(bridge, ""))
        gtk_grid_attach(grid,
                        help_line("Unless you give file= or bus=, the editor keeps a module for each family of chips, "
                                  "on the 8080 bus if the chip cannot be read over SPI.",
                                  "dim-label"),
                        0, row + 1, 2, 1);
    ed_set_margins(GTK_WIDGET(grid), 6, 6);
    return GTK_WIDGET(grid);
}

static void on_options_changed(EdChooser *self)
{
    gtk_widget_set_visible(self->blank, ed_programmer_uses_kept_module(chosen_bridge(self), ""));
    gtk_widget_set_sensitive(self->blank, ed_programmer_uses_kept_module(chosen_bridge(self), typed_options(self)));
}

static void on_bridge_changed(EdChooser *self)
{
    gtk_entry_set_buffer(GTK_ENTRY(self->options),
                         self->typed->pdata[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->kinds))]);
    gtk_popover_set_child(GTK_POPOVER(self->help), help_new(chosen_bridge(self)));
    on_options_changed(self);
}

static GtkWidget *kinds_new(EdChooser *self)
{
    GtkStringList *names = gtk_string_list_new(NULL);
    for (uint32_t i = 0; i < self->bridges->len; i++) {
        gtk_string_list_append(names, ((const ProgBridge *)self->bridges->pdata[i])->name);
        g_ptr_array_add(self->typed, gtk_entry_buffer_new(NULL, 0));
    }
    return ed_control(gtk_drop_down_new(G_LIST_MODEL(names), NULL), "module-programmer", "Programmer",
                      "The programmer that the module is connected to");
}

static void ed_chooser_init(EdChooser *self)
{
    self->bridges = ed_list_bridges();
    self->typed = g_ptr_array_new_with_free_func(g_object_unref);
    self->kinds = kinds_new(self);
    self->options = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "Options", "hexpand", TRUE, "width-chars", 8,
                                 "max-width-chars", 8, NULL);
    ed_control(self->options, "module-options", "Programmer options", "Options of the programmer: key=value,key=value");
    self->help = gtk_popover_new();
    GtkWidget *help = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "help-about-symbolic", "popover", self->help,
                                   "direction", GTK_ARROW_UP, NULL);
    ed_control(help, "module-help", "List the options", "List this programmer’s options");
    GtkWidget *linked = ed_box_of(GTK_ORIENTATION_HORIZONTAL, 0, self->kinds, self->options, help, NULL);
    gtk_widget_add_css_class(linked, "linked");

    GtkWidget *blank = gtk_button_new_with_label("Blank");
    ed_control(blank, "module-blank", NULL,
               "Discard the virtual module that the editor keeps, and start with a blank one");
    /* The action decides whether the button is sensitive, so the options act on a box around it. */
    self->blank = ed_box_of(GTK_ORIENTATION_HORIZONTAL, 0, blank, NULL);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(blank), "module.blank");
    gtk_box_append(GTK_BOX(self), linked);
    gtk_box_append(GTK_BOX(self), self->blank);

    g_signal_connect_object(self->kinds, "notify::selected", G_CALLBACK(on_bridge_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->options, "changed", G_CALLBACK(on_options_changed), self, G_CONNECT_SWAPPED);
    on_bridge_changed(self);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(ED_CHOOSER(object)->bridges);
    g_ptr_array_unref(ED_CHOOSER(object)->typed);
    G_OBJECT_CLASS(ed_chooser_parent_class)->finalize(object);
}

static void ed_chooser_class_init(EdChooserClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

GtkWidget *ed_chooser_new(void)
{
    return g_object_new(ED_TYPE_CHOOSER, "spacing", 6, NULL);
}
