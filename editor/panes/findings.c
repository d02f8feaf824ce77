/* The list of findings. It is patched, not rebuilt, since it follows every step of a drag. */
#include "panes/panes.h"

#include "common/widgets.h"
#include "inspector/inspector.h"
#include "panes/wrapped_text.h"

#define ED_TYPE_FINDING (ed_finding_get_type())
G_DECLARE_FINAL_TYPE(EdFinding, ed_finding, ED, FINDING, GObject)

struct _EdFinding {
    GObject parent;
    LutFinding finding; /* a copy */
    GtkWidget *row;     /* that shows it now, or NULL */
};

G_DEFINE_FINAL_TYPE(EdFinding, ed_finding, G_TYPE_OBJECT)

#define ED_TYPE_FINDINGS_PANE (ed_findings_pane_get_type())
G_DECLARE_FINAL_TYPE(EdFindingsPane, ed_findings_pane, ED, FINDINGS_PANE, GtkBox)

struct _EdFindingsPane {
    GtkBox parent;
    EdDocument *document;
    GListStore *store;
    GtkWidget *scroller, *empty;
};

G_DEFINE_FINAL_TYPE(EdFindingsPane, ed_findings_pane, GTK_TYPE_BOX)

static void ed_finding_finalize(GObject *object)
{
    g_free(ED_FINDING(object)->finding.message);
    G_OBJECT_CLASS(ed_finding_parent_class)->finalize(object);
}

static void ed_finding_class_init(EdFindingClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_finding_finalize;
}

static void ed_finding_init(G_GNUC_UNUSED EdFinding *self)
{
}

static void show_finding(GtkWidget *row, const LutFinding *finding)
{
    static const char *const icons[] = {"dialog-error-symbolic", "dialog-warning-symbolic",
                                        "dialog-information-symbolic"};
    GtkWidget *icon = gtk_widget_get_first_child(row), *rule = gtk_widget_get_next_sibling(icon);
    if (g_strcmp0(gtk_image_get_icon_name(GTK_IMAGE(icon)), icons[lut_finding_get_severity(finding)]) != 0) {
        gtk_image_set_from_icon_name(GTK_IMAGE(icon), icons[lut_finding_get_severity(finding)]);
        gtk_widget_set_tooltip_text(icon, lut_severity_names[lut_finding_get_severity(finding)]);
        gtk_accessible_update_property(GTK_ACCESSIBLE(icon), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                       lut_severity_names[lut_finding_get_severity(finding)], -1);
        ed_widget_set_class(icon, "error", lut_finding_get_severity(finding) == LUT_SEVERITY_ERROR);
        ed_widget_set_class(icon, "warning", lut_finding_get_severity(finding) == LUT_SEVERITY_WARNING);
    }
    ed_label_update(rule, lut_finding_get_rule(finding));
    ed_wrapped_text_set_text(ED_WRAPPED_TEXT(gtk_widget_get_next_sibling(rule)), lut_finding_get_message(finding));
    gtk_widget_set_visible(gtk_widget_get_last_child(row), strcmp(lut_finding_get_rule(finding), "dc-balance") == 0);
}

static void set_finding(EdFinding *item, const LutFinding *finding)
{
    g_free(item->finding.message);
    item->finding = *finding;
    item->finding.message = g_strdup(lut_finding_get_message(finding));
    if (item->row != NULL)
        show_finding(item->row, finding);
}

static bool is_shown_at(EdFindingsPane *self, guint position, const LutFinding *finding)
{
    g_autoptr(EdFinding) item = g_list_model_get_item(G_LIST_MODEL(self->store), position);
    const LutFinding *old = &item->finding;
    return old->rule == lut_finding_get_rule(finding) && old->severity == lut_finding_get_severity(finding) &&
           old->slot == finding->slot && old->row == finding->row && old->group == finding->group &&
           old->phase == finding->phase && old->field == finding->field &&
           strcmp(old->message, lut_finding_get_message(finding)) == 0;
}

static void refresh(EdFindingsPane *self)
{
    const GPtrArray *findings = ed_document_get_findings(self->document);
    if (findings == NULL)
        return;
    guint start = 0, old_end = g_list_model_get_n_items(G_LIST_MODEL(self->store)), new_end = findings->len;
    while (old_end > 0 && new_end > 0 && is_shown_at(self, old_end - 1, findings->pdata[new_end - 1])) {
        old_end--;
        new_end--;
    }
    for (; start < MIN(old_end, new_end); start++) {
        g_autoptr(EdFinding) item = g_list_model_get_item(G_LIST_MODEL(self->store), start);
        if (!is_shown_at(self, start, findings->pdata[start]))
            set_finding(item, findings->pdata[start]);
    }
    g_autoptr(GPtrArray) added = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = start; i < new_end; i++) {
        g_ptr_array_add(added, g_object_new(ED_TYPE_FINDING, NULL));
        set_finding(added->pdata[i - start], findings->pdata[i]);
    }
    if (old_end != new_end)
        g_list_store_splice(self->store, start, old_end - start, added->pdata, added->len);
    gtk_widget_set_visible(self->scroller, findings->len > 0);
    gtk_widget_set_visible(self->empty, findings->len == 0);
}

static void on_changed(EdFindingsPane *self, guint what)
{
    if ((what & ED_CHANGE_CONTENT) != 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
        refresh(self);
}

static void select_place(EdDocument *document, const LutFinding *finding)
{
    if (finding->slot >= 0)
        ed_document_select_slot(document, (uint32_t)finding->slot);
    EdSelection at = ed_document_get_selection(document);
    at.row = finding->row >= 0 ? (uint32_t)finding->row : at.row;
    if (finding->group >= 0) {
        at.group = (uint32_t)finding->group;
        at.phase = (uint32_t)MAX(finding->phase, 0);
    }
    ed_document_select(document, at);
}

/* The inspector's property that mends a finding, or NULL. */
static char *property_of(const LutFinding *finding)
{
    static const char *const by_rule[][2] = {
        {"inverted-range", "range-low"}, {"shadowed-range", "range-low"}, {"range-stretched", "range-high"},
        {"no-mode-1", "mode"},           {"untuned", "untuned"},          {"other-layout", "other-layout"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(by_rule); i++)
        if (strcmp(lut_finding_get_rule(finding), by_rule[i][0]) == 0)
            return g_strdup(by_rule[i][1]);
    return finding->field != NULL ? g_strconcat("field-", finding->field->key, NULL) : NULL;
}

static void on_activated(EdFindingsPane *self, guint position)
{
    g_autoptr(EdFinding) item = g_list_model_get_item(G_LIST_MODEL(self->store), position);
    const LutFinding finding = item->finding;
    select_place(self->document, &finding);
    g_autofree char *property = property_of(&finding);
    if (property != NULL)
        ed_inspector_reveal(GTK_WIDGET(self), property);
    else if (finding.slot >= 0)
        ed_workspace_focus_timeline(ed_workspace_of(self));
}

static void on_balance(GtkWidget *button, GtkListItem *cell)
{
    EdFindingsPane *self = ED_FINDINGS_PANE(gtk_widget_get_ancestor(button, ED_TYPE_FINDINGS_PANE));
    select_place(self->document, &ED_FINDING(gtk_list_item_get_item(cell))->finding);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.balance", NULL);
}

static void on_setup(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *cell)
{
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "spacing", 8, "height-request", 24, NULL);
    GtkWidget *rule = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "width-request", 136, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", "Balance", "name", "finding-balance", "valign",
                                     GTK_ALIGN_CENTER, "tooltip-text", "Bring this waveform's net drive to zero", NULL);
    gtk_widget_add_css_class(rule, "caption-heading");
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_balance), cell, 0);
    gtk_box_append(row, gtk_image_new());
    gtk_box_append(row, rule);
    gtk_box_append(row, ed_wrapped_text_new());
    gtk_box_append(row, button);
    gtk_list_item_set_child(cell, GTK_WIDGET(row));
}

static void on_bind(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *cell)
{
    EdFinding *item = gtk_list_item_get_item(cell);
    item->row = gtk_list_item_get_child(cell);
    show_finding(item->row, &item->finding);
}

static void on_unbind(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *cell)
{
    ED_FINDING(gtk_list_item_get_item(cell))->row = NULL;
}

static GtkWidget *new_empty_state(void)
{
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "name", "findings-empty", "spacing", 12, "hexpand", TRUE, "halign",
                               GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name", "emblem-ok-symbolic", "pixel-size", 24, NULL);
    GtkWidget *label = gtk_label_new("No findings. The checks run again with every edit.");
    gtk_widget_add_css_class(icon, "success");
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(box, icon);
    gtk_box_append(box, label);
    return GTK_WIDGET(box);
}

static void ed_findings_pane_init(EdFindingsPane *self)
{
    self->store = g_list_store_new(ED_TYPE_FINDING);
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    g_signal_connect(factory, "unbind", G_CALLBACK(on_unbind), NULL);
    GtkWidget *list =
        gtk_list_view_new(GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(g_object_ref(self->store)))), factory);
    g_object_set(list, "name", "findings-list", "single-click-activate", TRUE, "show-separators", TRUE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(list), GTK_ACCESSIBLE_PROPERTY_LABEL, "Findings", -1);
    g_signal_connect_object(list, "activate", G_CALLBACK(on_activated), self, G_CONNECT_SWAPPED);
    self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "hexpand", TRUE,
                                  "child", list, NULL);
    self->empty = new_empty_state();
    gtk_box_append(GTK_BOX(self), self->scroller);
    gtk_box_append(GTK_BOX(self), self->empty);
    gtk_widget_add_css_class(GTK_WIDGET(self), "findings");
    g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
}

static void ed_findings_pane_finalize(GObject *object)
{
    g_object_unref(ED_FINDINGS_PANE(object)->store);
    g_object_unref(ED_FINDINGS_PANE(object)->document);
    G_OBJECT_CLASS(ed_findings_pane_parent_class)->finalize(object);
}

static void ed_findings_pane_class_init(EdFindingsPaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_findings_pane_finalize;
}

GtkWidget *ed_findings_pane_new(EdDocument *document)
{
    EdFindingsPane *self = g_object_new(ED_TYPE_FINDINGS_PANE, "name", "findings", NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
