/* The bytes pane: the setting in hex, its legend, and the selection's bytes bit by bit. */
#include "panes/panes.h"

#include "base/text.h"
#include "common/widgets.h"
#include "panes/byte_grid.h"
#include "panes/byte_map.h"

#define ED_TYPE_BYTES_PANE (ed_bytes_pane_get_type())
G_DECLARE_FINAL_TYPE(EdBytesPane, ed_bytes_pane, ED, BYTES_PANE, GtkBox)

/* The bits are three labels: those above the lit ones, the lit ones, and those below. */
typedef struct {
    GtkWidget *box, *name, *offset, *above, *lit, *below;
} BitLine;

struct _EdBytesPane {
    GtkBox parent;
    EdDocument *document;
    GtkWidget *lut, *fields, *assumed, *differs, *copy;
    BitLine lines[ED_MAX_LIT_BYTES];
};

G_DEFINE_FINAL_TYPE(EdBytesPane, ed_bytes_pane, GTK_TYPE_BOX)

/* Shows the bits from `end` - 1 down to `start`. */
static void show_bits(GtkWidget *label, uint8_t byte, int end, int start)
{
    char text[9] = "";
    for (int bit = end - 1; bit >= start; bit--)
        text[end - 1 - bit] = byte >> bit & 1 ? '1' : '0';
    ed_label_update(label, text);
}

static void show_line(const BitLine *line, const EdLitByte *lit, uint8_t byte)
{
    const int start = g_bit_nth_lsf(lit->mask, -1), end = g_bit_nth_msf(lit->mask, -1) + 1;
    ed_label_update(line->name, ed_cell_titles[lit->cell]);
    ed_label_update(line->offset, lut_number(lit->offset).text);
    show_bits(line->above, byte, 8, end);
    show_bits(line->lit, byte, end, start);
    show_bits(line->below, byte, start, 0);
}

static void show_legend(EdBytesPane *self, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const LutWaveform *overlay = ed_document_get_overlay(self->document);
    g_autofree char *lut =
        g_strdup_printf("LUT: bytes %u to %u", chip->lut_offset, chip->lut_offset + chip->lut_size - 1);
    ed_label_update(self->lut, lut);
    gtk_widget_set_visible(self->fields, chip->setting_size > chip->lut_size);
    gtk_widget_set_visible(self->assumed, waveform->assumed != 0);
    gtk_widget_set_visible(self->differs, overlay != NULL);
    if (overlay == NULL)
        return;
    uint32_t count = 0;
    for (uint32_t i = 0; i < chip->setting_size; i++)
        count += overlay->setting[i] != waveform->setting[i];
    g_autofree char *differs = g_strdup_printf("%u differ%s from %s", count, count == 1 ? "s" : "", overlay->name);
    ed_label_update(self->differs, differs);
}

static void refresh(EdBytesPane *self)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    EdLitByte lit[ED_MAX_LIT_BYTES];
    const uint32_t count = waveform != NULL ? ed_list_lit_bytes(self->document, lit) : 0;
    for (uint32_t i = 0; i < ED_MAX_LIT_BYTES; i++) {
        gtk_widget_set_visible(self->lines[i].box, i < count);
        if (i < count)
            show_line(&self->lines[i], &lit[i], waveform->setting[lit[i].offset]);
    }
    gtk_widget_set_visible(gtk_widget_get_parent(self->lut), waveform != NULL);
    gtk_widget_set_sensitive(self->copy, waveform != NULL);
    if (waveform != NULL)
        show_legend(self, waveform);
}

static void on_changed(EdBytesPane *self, guint what)
{
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_SELECTION | ED_CHANGE_OVERLAY)) != 0 &&
        gtk_widget_get_mapped(GTK_WIDGET(self)))
        refresh(self);
}

static void on_copy(EdBytesPane *self)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    g_autofree char *text = lut_hex_format(waveform->setting, waveform->chip->setting_size, " ");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
    ed_document_notice(self->document, "Copied %u bytes%s.", waveform->chip->setting_size,
                       waveform->assumed != 0 ? ", some of them assumed" : "");
}

static GtkWidget *add_label(GtkWidget *box, const char *text, const char *first_style, const char *second_style)
{
    const char *styles[] = {first_style, second_style, NULL};
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "css-classes", styles, NULL);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

static GtkWidget *new_scroller(GtkWidget *child)
{
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand", TRUE, "child",
                        child, NULL);
}

static GtkWidget *build_setting(EdBytesPane *self)
{
    GtkWidget *legend = g_object_new(GTK_TYPE_BOX, "spacing", 12, "margin-start", 32, NULL);
    self->lut = add_label(legend, "", "caption", NULL);
    self->fields = add_label(legend, "Other fields", "caption", "field-bytes");
    self->assumed = add_label(legend, "Assumed", "caption", "dim-label");
    self->differs = add_label(legend, "", "caption", "differing-bytes");
    gtk_label_set_ellipsize(GTK_LABEL(self->differs), PANGO_ELLIPSIZE_END);
    GtkWidget *column =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, "hexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(column), new_scroller(ed_byte_grid_new(self->document)));
    gtk_box_append(GTK_BOX(column), legend);
    return column;
}

static GtkWidget *build_bits(EdBytesPane *self)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 1), *heading = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_hexpand(add_label(heading, "Selection", "caption-heading", NULL), TRUE);
    self->copy = ed_icon_button_new("edit-copy-symbolic", "bytes-copy", "Copy all the bytes as hex");
    gtk_button_set_has_frame(GTK_BUTTON(self->copy), FALSE);
    g_signal_connect_object(self->copy, "clicked", G_CALLBACK(on_copy), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(heading), self->copy);
    gtk_box_append(GTK_BOX(column), heading);
    for (BitLine *line = self->lines; line < self->lines + ED_MAX_LIT_BYTES; line++) {
        line->box =
            g_object_new(GTK_TYPE_BOX, "tooltip-text", "The byte's offset, and its bits from 7 down to 0", NULL);
        line->name = add_label(line->box, "", "caption", NULL);
        line->offset = add_label(line->box, "", "caption", "dim-label");
        line->above = add_label(line->box, "", "bits", "dim-label");
        line->lit = add_label(line->box, "", "bits", "lit-bits");
        line->below = add_label(line->box, "", "bits", "dim-label");
        gtk_widget_set_hexpand(line->name, TRUE);
        gtk_widget_set_margin_end(line->offset, 8);
        gtk_box_append(GTK_BOX(column), line->box);
    }
    GtkWidget *scroller = new_scroller(column);
    g_object_set(scroller, "hexpand", FALSE, "width-request", 166, NULL);
    return scroller;
}

static void ed_bytes_pane_init(EdBytesPane *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "bytes");
    gtk_widget_add_css_class(GTK_WIDGET(self), "view");
    g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
}

static void ed_bytes_pane_finalize(GObject *object)
{
    g_object_unref(ED_BYTES_PANE(object)->document);
    G_OBJECT_CLASS(ed_bytes_pane_parent_class)->finalize(object);
}

static void ed_bytes_pane_class_init(EdBytesPaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_bytes_pane_finalize;
}

GtkWidget *ed_bytes_pane_new(EdDocument *document)
{
    EdBytesPane *self = g_object_new(ED_TYPE_BYTES_PANE, "name", "bytes", "spacing", 8, NULL);
    self->document = g_object_ref(document);
    gtk_box_append(GTK_BOX(self), build_setting(self));
    gtk_box_append(GTK_BOX(self), build_bits(self));
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
