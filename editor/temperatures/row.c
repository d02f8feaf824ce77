#include "temperatures/row.h"

#include "base/text.h"
#include "temperatures/axis.h"
#include "temperatures/ranges.h"

typedef struct {
    uint8_t setting[LUT_MAX_SETTING], registers[LUT_PANEL_BYTES];
    uint32_t assumed, panel_assumed;
} Timed;

struct _EdWaveformRow {
    GtkListBoxRow parent;
    EdDocument *document;
    uint32_t slot;
    GtkWidget *heading, *name, *tag, *compared, *mark, *range, *duration;
    GtkWidget *entry; /* NULL until the first renaming */
    bool is_renaming;
    LutSeverity severity;
    GString *summary, *findings;
    LutChip *chip; /* with `timed`, what the duration was worked out from */
    Timed timed;
};

G_DEFINE_FINAL_TYPE(EdWaveformRow, ed_waveform_row, GTK_TYPE_LIST_BOX_ROW)

uint32_t ed_waveform_row_get_slot(const EdWaveformRow *self)
{
    return self->slot;
}

static void stop_renaming(EdWaveformRow *self)
{
    if (!self->is_renaming)
        return;
    self->is_renaming = false;
    if (gtk_widget_get_focus_child(self->heading) == self->entry)
        gtk_widget_grab_focus(GTK_WIDGET(self));
    gtk_widget_hide(self->entry);
    gtk_widget_show(self->name);
}

static bool rename_to_entry(EdWaveformRow *self)
{
    return ed_waveforms_rename(self->document, self->slot, gtk_editable_get_text(GTK_EDITABLE(self->entry)));
}

static void accept_name(EdWaveformRow *self)
{
    if (rename_to_entry(self))
        stop_renaming(self);
}

static gboolean hide_entry(void *data)
{
    stop_renaming(data);
    return G_SOURCE_REMOVE;
}

/* A widget cannot be hidden while GTK is moving the focus out of it. */
static void leave_entry(EdWaveformRow *self)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    if (!self->is_renaming || root == NULL)
        return;
    /* The entry is also left when only the window loses the keyboard, as it does while a menu closes. */
    GtkWidget *focus = gtk_root_get_focus(root);
    if (focus != NULL && gtk_widget_is_ancestor(focus, self->entry))
        return;
    rename_to_entry(self);
    g_idle_add_full(G_PRIORITY_HIGH, hide_entry, g_object_ref(self), g_object_unref);
}

static gboolean press_key(EdWaveformRow *self, guint key)
{
    if (key == GDK_KEY_Escape)
        stop_renaming(self);
    return key == GDK_KEY_Escape;
}

static void add_entry(EdWaveformRow *self)
{
    self->entry = g_object_new(GTK_TYPE_ENTRY, "name", "waveform-name", "hexpand", TRUE, "width-chars", 4,
                               "max-width-chars", 4, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->entry), GTK_ACCESSIBLE_PROPERTY_LABEL, "Waveform name", -1);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(accept_name), self);
    GtkEventController *focus = gtk_event_controller_focus_new(), *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(leave_entry), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), self);
    gtk_widget_add_controller(self->entry, focus);
    gtk_widget_add_controller(self->entry, keys);
    gtk_box_prepend(GTK_BOX(self->heading), self->entry);
}

void ed_waveform_row_start_renaming(EdWaveformRow *self)
{
    if (self->entry == NULL)
        add_entry(self);
    gtk_editable_set_text(GTK_EDITABLE(self->entry), gtk_label_get_text(GTK_LABEL(self->name)));
    gtk_widget_hide(self->name);
    gtk_widget_show(self->entry);
    gtk_widget_grab_focus(self->entry);
    self->is_renaming = true;
}

static bool set_label(GtkWidget *label, const char *text)
{
    const bool differs = strcmp(gtk_label_get_text(GTK_LABEL(label)), text) != 0;
    if (differs)
        gtk_label_set_text(GTK_LABEL(label), text);
    return differs;
}

static void show_findings(EdWaveformRow *self)
{
    const GPtrArray *findings = ed_document_get_findings(self->document);
    uint32_t counts[LUT_SEVERITY_NOTE + 1] = {0};
    for (guint i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        counts[lut_finding_get_severity(finding)] += finding->slot == (int32_t)self->slot;
    }
    LutSeverity worst = LUT_SEVERITY_NOTE;
    g_string_truncate(self->findings, 0);
    for (LutSeverity severity = LUT_SEVERITY_ERROR; severity < LUT_SEVERITY_NOTE; severity++) {
        if (counts[severity] == 0)
            continue;
        worst = MIN(worst, severity);
        g_string_append_printf(self->findings, ", %u %s%s", counts[severity], lut_severity_names[severity],
                               counts[severity] == 1 ? "" : "s");
    }
    if (worst == self->severity)
        return;
    self->severity = worst;
    gtk_widget_set_visible(self->mark, worst != LUT_SEVERITY_NOTE);
    gtk_widget_set_css_classes(self->mark, (const char *[]){lut_severity_names[worst], NULL});
    gtk_image_set_from_icon_name(GTK_IMAGE(self->mark),
                                 worst == LUT_SEVERITY_ERROR ? "dialog-error-symbolic" : "dialog-warning-symbolic");
}

static char *duration_text(const LutWaveform *waveform)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    g_autofree char *time = lut_describe_seconds(timing.seconds);
    return g_strconcat(timing.time_estimated ? "≈" : "", time, NULL);
}

static void show_duration(EdWaveformRow *self, const LutWaveform *waveform)
{
    const LutProject *project = waveform->project;
    Timed timed = {.assumed = waveform->assumed, .panel_assumed = project->panel.assumed};
    memcpy(timed.setting, waveform->setting, sizeof timed.setting);
    memcpy(timed.registers, project->panel.registers, sizeof timed.registers);
    if (self->chip == lut_project_get_chip(project) && memcmp(&timed, &self->timed, sizeof timed) == 0)
        return;
    g_clear_pointer(&self->chip, lut_chip_unref);
    self->chip = lut_chip_ref(lut_project_get_chip(project));
    self->timed = timed;
    g_autofree char *text = duration_text(waveform);
    set_label(self->duration, text);
}

void ed_waveform_row_show(EdWaveformRow *self, const LutWaveform *waveform, bool with_mode)
{
    const bool is_renamed = set_label(self->name, lut_waveform_get_name(waveform));
    if (is_renamed && self->is_renaming)
        g_idle_add_full(G_PRIORITY_HIGH, hide_entry, g_object_ref(self), g_object_unref);
    self->slot = waveform->slot;
    g_autofree char *range =
        lut_waveform_is_for_firmware(waveform) ? g_strdup("firmware only") : ed_range_text(waveform->range);
    show_duration(self, waveform);
    const char *duration = gtk_label_get_text(GTK_LABEL(self->duration));
    const char *mode = lut_waveform_get_mode(waveform) == 2 ? "mode 2" : "mode 1";
    const char *tag = with_mode ? mode : "";
    if (ed_is_fallback(waveform) && lut_project_count_slotted(waveform->project) > 1)
        tag = "fallback";
    const bool is_compared = waveform == ed_document_get_overlay(self->document);
    set_label(self->range, range);
    set_label(self->tag, tag);
    gtk_widget_set_visible(self->tag, *tag != '\0');
    gtk_widget_set_visible(self->compared, is_compared);
    show_findings(self);

    g_autofree char *slot =
        lut_waveform_is_for_firmware(waveform) ? g_strdup("No slot") : g_strdup_printf("Slot %u", waveform->slot);
    g_autofree char *summary =
        g_strdup_printf("%s\n%s%s%s, %s, %s%s%s", lut_waveform_get_name(waveform), slot, *tag != '\0' ? ", " : "", tag,
                        range, duration, self->findings->str, is_compared ? ", overlaid on the timeline" : "");
    if (strcmp(summary, self->summary->str) == 0)
        return;
    g_string_assign(self->summary, summary);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, summary, -1);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    (void)x, (void)y, (void)by_keyboard;
    gtk_tooltip_set_text(tooltip, ED_WAVEFORM_ROW(widget)->summary->str);
    return !ED_WAVEFORM_ROW(widget)->is_renaming;
}

static void ed_waveform_row_dispose(GObject *object)
{
    ED_WAVEFORM_ROW(object)->is_renaming = false;
    G_OBJECT_CLASS(ed_waveform_row_parent_class)->dispose(object);
}

static void ed_waveform_row_finalize(GObject *object)
{
    EdWaveformRow *self = ED_WAVEFORM_ROW(object);
    g_object_unref(self->document);
    g_clear_pointer(&self->chip, lut_chip_unref);
    g_string_free(self->summary, TRUE);
    g_string_free(self->findings, TRUE);
    G_OBJECT_CLASS(ed_waveform_row_parent_class)->finalize(object);
}

static void ed_waveform_row_class_init(EdWaveformRowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = ed_waveform_row_dispose;
    G_OBJECT_CLASS(class)->finalize = ed_waveform_row_finalize;
    GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
}

static GtkWidget *append(GtkWidget *box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

static GtkWidget *new_caption(void)
{
    return g_object_new(GTK_TYPE_LABEL, "css-classes", (const char *[]){"caption", "dim-label", "numeric", NULL}, NULL);
}

static GtkWidget *let_shrink(GtkWidget *label)
{
    g_object_set(label, "xalign", 0.0, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "single-line-mode", TRUE,
                 "max-width-chars", 8, NULL);
    return label;
}

static void ed_waveform_row_init(EdWaveformRow *self)
{
    self->summary = g_string_new(NULL);
    self->findings = g_string_new(NULL);
    self->severity = LUT_SEVERITY_NOTE;
    GtkWidget *lines = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 1, "margin-top",
                                    5, "margin-bottom", 5, NULL);
    self->heading = append(lines, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
    self->name = append(self->heading, let_shrink(gtk_label_new(NULL)));
    self->tag = append(self->heading, new_caption());
    self->compared = append(self->heading, gtk_image_new_from_icon_name("view-dual-symbolic"));
    gtk_widget_add_css_class(self->compared, "accent");
    self->mark = append(self->heading, g_object_new(GTK_TYPE_IMAGE, "visible", FALSE, NULL));
    GtkWidget *details = append(lines, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    self->range = append(details, let_shrink(new_caption()));
    self->duration = append(details, new_caption());
    gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(self), lines);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
}

GtkWidget *ed_waveform_row_new(EdDocument *document)
{
    EdWaveformRow *self = g_object_new(ED_TYPE_WAVEFORM_ROW, NULL);
    self->document = g_object_ref(document);
    return GTK_WIDGET(self);
}
