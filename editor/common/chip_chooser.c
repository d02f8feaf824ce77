#include "common/chip_chooser.h"

#define NONE "Not chosen"

struct _EdChipChooser {
    AdwBin parent;
    LutChip *chip, *custom;
    bool allows_none, is_laid_out;
    GtkMenuButton *button;
    GtkEditable *search;
    GtkListBox *list; /* filled when it first opens, since that reads every description */
};

G_DEFINE_FINAL_TYPE(EdChipChooser, ed_chip_chooser, ADW_TYPE_BIN)

static guint changed_signal;

static LutChip *chip_of(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "chip");
}

static const char *group_of(GtkListBoxRow *row)
{
    const LutChip *chip = chip_of(row);
    return chip == NULL ? "" : chip->is_builtin ? chip->maker : "From a file";
}

/* In lower case, and without what people may or may not type between the parts of a name. */
static char *fold(const char *text)
{
    GString *folded = g_string_new(NULL);
    for (; *text != '\0'; text++)
        if (strchr(" -_", *text) == NULL)
            g_string_append_c(folded, g_ascii_tolower(*text));
    return g_string_free(folded, FALSE);
}

static gboolean matches(GtkListBoxRow *row, void *data)
{
    const EdChipChooser *self = data;
    g_autofree char *wanted = fold(gtk_editable_get_text(self->search));
    return strstr(g_object_get_data(G_OBJECT(row), "words"), wanted) != NULL;
}

/* Chips from a file come ahead of the makers. */
static int compare(GtkListBoxRow *first, GtkListBoxRow *second, G_GNUC_UNUSED void *data)
{
    const LutChip *a = chip_of(first), *b = chip_of(second);
    if (a == NULL || b == NULL || a->is_builtin != b->is_builtin)
        return (a == NULL ? 0 : 1 + a->is_builtin) - (b == NULL ? 0 : 1 + b->is_builtin);
    const int by_maker = strcmp(group_of(first), group_of(second));
    return by_maker != 0 ? by_maker : strcmp(a->id, b->id);
}

static void set_header(GtkListBoxRow *row, GtkListBoxRow *before, G_GNUC_UNUSED void *data)
{
    GtkWidget *header = NULL;
    if (chip_of(row) != NULL && (before == NULL || strcmp(group_of(row), group_of(before)) != 0)) {
        header = g_object_new(GTK_TYPE_LABEL, "label", group_of(row), "xalign", 0.0, "margin-start", 8, "margin-top",
                              10, "margin-bottom", 2, NULL);
        gtk_widget_add_css_class(header, "heading");
    }
    gtk_list_box_row_set_header(row, header);
}

static char *describe(const LutChip *chip)
{
    const bool has_kinds = chip->base->layout_count > 1;
    const char *kind = chip->meanings[LUT_ROWS_COLOURS] && lut_chip_find_pixel(chip, 2) >= 0 ? ", three colours"
                       : lut_chip_find_pixel(chip, 0) >= 0                                   ? ", black and white"
                                                                                             : ", changes only";
    g_autofree char *aliases = g_strjoinv(", ", (char **)chip->aliases);
    return g_strdup_printf("up to %u × %u%s%s%s", chip->sources, chip->gates, has_kinds ? kind : "",
                           *aliases != '\0' ? "; also " : "", aliases);
}

static void add_row(EdChipChooser *self, LutChip *chip)
{
    g_autofree char *detail = chip != NULL ? describe(chip) : g_strdup("");
    g_autofree char *name = g_strconcat("chip-", chip != NULL ? chip->id : "none", NULL);
    g_autofree char *words =
        chip != NULL ? g_strjoin(",", chip->id, chip->name, chip->maker, detail, NULL) : g_strdup(NONE);
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "spacing", 18, NULL);
    GtkWidget *hint = g_object_new(GTK_TYPE_LABEL, "label", detail, "xalign", 1.0, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(hint, "dim-label");
    gtk_box_append(box, gtk_label_new(chip != NULL ? chip->label : NONE));
    gtk_box_append(box, hint);
    GObject *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", name, "child", box, NULL);
    g_object_set_data(row, "chip", chip);
    g_object_set_data_full(row, "words", fold(words), g_free);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
}

static void add_layouts(EdChipChooser *self, const LutChip *chip)
{
    for (uint32_t i = 0; chip != NULL && i < chip->base->layout_count; i++)
        add_row(self, lut_chip_layout(chip, i));
}

/* Waits one frame, since the rows have no places until the list has been laid out. */
static gboolean scroll_to_chosen(GtkWidget *list, G_GNUC_UNUSED GdkFrameClock *clock, void *data)
{
    EdChipChooser *self = data;
    if (!self->is_laid_out) {
        self->is_laid_out = true;
        return G_SOURCE_CONTINUE;
    }
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    GtkAdjustment *adjustment = gtk_list_box_get_adjustment(self->list);
    graphene_rect_t bounds;
    if (row != NULL && gtk_widget_compute_bounds(GTK_WIDGET(row), list, &bounds))
        gtk_adjustment_set_value(adjustment,
                                 bounds.origin.y + (bounds.size.height - gtk_adjustment_get_page_size(adjustment)) / 2);
    return G_SOURCE_REMOVE;
}

static void on_shown(EdChipChooser *self)
{
    if (gtk_list_box_get_row_at_index(self->list, 0) == NULL) {
        if (self->allows_none)
            add_row(self, NULL);
        add_layouts(self, self->custom);
        for (LutChip *const *chip = lut_chip_list_builtin(); *chip != NULL; chip++)
            add_layouts(self, *chip);
    }
    gtk_editable_set_text(self->search, "");
    GtkListBoxRow *row = NULL;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL && chip_of(row) != self->chip;)
        i++;
    gtk_list_box_select_row(self->list, row);
    self->is_laid_out = false;
    gtk_widget_add_tick_callback(GTK_WIDGET(self->list), scroll_to_chosen, self, NULL);
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void on_row_activated(EdChipChooser *self, GtkListBoxRow *row)
{
    gtk_menu_button_popdown(self->button);
    ed_chip_chooser_set(self, chip_of(row));
}

static void on_search_changed(GtkListBox *list)
{
    gtk_list_box_invalidate_filter(list);
    gtk_adjustment_set_value(gtk_list_box_get_adjustment(list), 0);
}

/* Enter takes the chip whose id was typed, or else the first that is left. */
static void on_search_activated(EdChipChooser *self)
{
    GtkListBoxRow *row = NULL, *best = NULL;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++) {
        const LutChip *chip = chip_of(row);
        const bool is_named = chip != NULL && lut_chip_find_layout(chip, gtk_editable_get_text(self->search)) == chip;
        if (is_named || (best == NULL && matches(row, self)))
            best = row;
        if (is_named)
            break;
    }
    if (best != NULL && *gtk_editable_get_text(self->search) != '\0')
        on_row_activated(self, best);
}

static GtkWidget *popover_new(EdChipChooser *self)
{
    self->search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", "chip-search", "placeholder-text", "Search chips", NULL);
    self->list = GTK_LIST_BOX(gtk_list_box_new());
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "navigation-sidebar");
    gtk_list_box_set_filter_func(self->list, matches, self, NULL);
    gtk_list_box_set_sort_func(self->list, compare, NULL, NULL);
    gtk_list_box_set_header_func(self->list, set_header, NULL, NULL);
    gtk_list_box_set_placeholder(self->list, g_object_new(GTK_TYPE_LABEL, "label", "No such chip is described",
                                                          "margin-top", 24, "valign", GTK_ALIGN_START, NULL));
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    gtk_box_append(box, GTK_WIDGET(self->search));
    gtk_box_append(box, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "hscrollbar-policy",
                                     GTK_POLICY_NEVER, "min-content-height", 320, "width-request", 540, NULL));
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", box, NULL);
    g_signal_connect_swapped(popover, "show", G_CALLBACK(on_shown), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_row_activated), self);
    g_signal_connect_swapped(self->search, "changed", G_CALLBACK(on_search_changed), self->list);
    g_signal_connect_swapped(self->search, "activate", G_CALLBACK(on_search_activated), self);
    g_signal_connect_swapped(self->search, "stop-search", G_CALLBACK(gtk_popover_popdown), popover);
    return popover;
}

static void ed_chip_chooser_init(EdChipChooser *self)
{
    self->button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", NONE, "popover", popover_new(self), NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->button));
    gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
}

static void finalize(GObject *object)
{
    lut_chip_unref(ED_CHIP_CHOOSER(object)->chip);
    lut_chip_unref(ED_CHIP_CHOOSER(object)->custom);
    G_OBJECT_CLASS(ed_chip_chooser_parent_class)->finalize(object);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(ED_CHIP_CHOOSER(widget)->button));
}

static gboolean mnemonic_activate(GtkWidget *widget, G_GNUC_UNUSED gboolean is_cycling)
{
    ed_chip_chooser_open(ED_CHIP_CHOOSER(widget));
    return TRUE;
}

static void ed_chip_chooser_class_init(EdChipChooserClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
    GTK_WIDGET_CLASS(class)->mnemonic_activate = mnemonic_activate;
    changed_signal =
        g_signal_new("changed", ED_TYPE_CHIP_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

EdChipChooser *ed_chip_chooser_new(LutChip *custom, bool allows_none)
{
    EdChipChooser *self = g_object_new(ED_TYPE_CHIP_CHOOSER, NULL);
    self->custom = custom != NULL ? lut_chip_ref(custom) : NULL;
    self->allows_none = allows_none;
    return self;
}

LutChip *ed_chip_chooser_get(const EdChipChooser *self)
{
    return self->chip;
}

void ed_chip_chooser_set(EdChipChooser *self, LutChip *chip)
{
    if (chip == self->chip)
        return;
    G_GNUC_UNUSED g_autoptr(LutChip) old = self->chip;
    self->chip = chip != NULL ? lut_chip_ref(chip) : NULL;
    gtk_menu_button_set_label(self->button, chip != NULL ? chip->label : NONE);
    g_signal_emit(self, changed_signal, 0);
}

void ed_chip_chooser_open(EdChipChooser *self)
{
    gtk_menu_button_popup(self->button);
}
