#include "module/burn_review.h"

#include "module/controls.h"
#include "module/wording.h"

enum {
    LISTED_REASONS = 3
};

struct _EdBurnReview {
    GtkBox parent;
    GPtrArray *checks;
};

G_DEFINE_FINAL_TYPE(EdBurnReview, ed_burn_review, GTK_TYPE_BOX)

static guint toggled_signal;

static const char *name_of(GtkCheckButton *check)
{
    return g_object_get_data(G_OBJECT(check), "accepts");
}

static GtkWidget *card_new(GtkWidget *content)
{
    GtkWidget *card = ed_box_of(GTK_ORIENTATION_VERTICAL, 0, content, NULL);
    gtk_widget_add_css_class(card, "card");
    ed_set_margins(content, 10, 12);
    return card;
}

static GtkWidget *summary_new(const GPtrArray *lines)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "name", "burn-summary", "row-spacing", 4, "column-spacing", 12, NULL);
    for (uint32_t i = 0; i < lines->len; i++) {
        const ProgLine *line = lines->pdata[i];
        g_autofree char *text = g_utf8_make_valid(line->text, -1);
        if (line->label != NULL) {
            GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", line->label, "xalign", 1.0, "yalign", 0.0, NULL);
            gtk_widget_add_css_class(label, "dim-label");
            gtk_widget_set_valign(label, GTK_ALIGN_BASELINE);
            gtk_grid_attach(grid, label, 0, (int)i, 1, 1);
        }
        GtkWidget *value = ed_paragraph_new(text, line->is_vital ? "heading" : NULL);
        /* Every burn has vital values. A vital sentence is a warning that most do not have. */
        if (line->is_vital && line->label == NULL)
            gtk_widget_add_css_class(value, "error");
        g_object_set(value, "hexpand", TRUE, "valign", GTK_ALIGN_BASELINE, NULL);
        gtk_grid_attach(grid, value, 1, (int)i, 1, 1);
    }
    return card_new(GTK_WIDGET(grid));
}

static GtkWidget *reasons_new(const GPtrArray *reasons)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    g_autoptr(GPtrArray) rest = g_ptr_array_new();
    for (uint32_t i = 0; i < reasons->len; i++) {
        g_autofree char *reason = ed_word_line(reasons->pdata[i]);
        if (i < LISTED_REASONS)
            gtk_box_append(GTK_BOX(box), ed_paragraph_new(reason, NULL));
        else
            g_ptr_array_add(rest, reasons->pdata[i]);
    }
    if (rest->len > 0) {
        g_autofree char *title = g_strdup_printf("%u more", rest->len), *text = ed_join_lines(rest);
        gtk_box_append(GTK_BOX(box),
                       g_object_new(GTK_TYPE_EXPANDER, "label", title, "child", ed_paragraph_new(text, NULL), NULL));
    }
    gtk_widget_set_margin_start(box, 28);
    return box;
}

static void on_toggled(EdBurnReview *self, GtkCheckButton *check)
{
    g_signal_emit(self, toggled_signal, 0, name_of(check));
}

static GtkWidget *need_new(EdBurnReview *self, const ProgBurnNeed *need)
{
    g_autofree char *label = g_strdup_printf("Accept “%s”", need->name);
    g_autofree char *name = g_strconcat("burn-accept-", need->name, NULL);
    GtkWidget *check = ed_control(gtk_check_button_new_with_label(label), name, NULL, "Burn in spite of this");
    gtk_widget_add_css_class(check, "heading");
    gtk_widget_set_halign(check, GTK_ALIGN_START);
    g_object_set_data_full(G_OBJECT(check), "accepts", g_strdup(need->name), g_free);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), need->accepted && g_str_equal(need->name, "identity"));
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
    g_ptr_array_add(self->checks, check);
    return ed_box_of(GTK_ORIENTATION_VERTICAL, 0, check, reasons_new(need->reasons), NULL);
}

static GtkWidget *needs_new(EdBurnReview *self, const GPtrArray *needs)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    for (uint32_t i = 0; i < needs->len; i++)
        gtk_box_append(GTK_BOX(box), need_new(self, needs->pdata[i]));
    return card_new(box);
}

static GtkWidget *plan_new(const char *plan)
{
    g_autofree char *text = ed_shorten_plan(plan);
    GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE, "monospace", TRUE,
                                   "accepts-tab", FALSE, "left-margin", 8, "top-margin", 6, "bottom-margin", 6, NULL);
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(view)), text, -1);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", ed_control(view, "burn-steps", "Plan", NULL),
                                       "has-frame", TRUE, "height-request", 220, "margin-top", 6, NULL);
    return ed_control(g_object_new(GTK_TYPE_EXPANDER, "label", "Plan: each step on the bus", "child", scroller, NULL),
                      "burn-plan", NULL, "C is a command and D its data, in hex");
}

void ed_burn_review_show(EdBurnReview *self, const ProgBurnReport *report)
{
    GtkBox *box = GTK_BOX(self);
    g_ptr_array_set_size(self->checks, 0);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL;)
        gtk_box_remove(box, child);
    if (report == NULL)
        return;
    if (report->summary->len > 0)
        gtk_box_append(box, summary_new(report->summary));
    if (report->needs->len > 0 && report->result != PROG_BURN_UNCHANGED)
        gtk_box_append(box, needs_new(self, report->needs));
    if (report->plan != NULL)
        gtk_box_append(box, plan_new(report->plan));
}

char **ed_burn_review_list_accepted(EdBurnReview *self)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (uint32_t i = 0; i < self->checks->len; i++)
        if (gtk_check_button_get_active(self->checks->pdata[i]))
            g_strv_builder_add(names, name_of(self->checks->pdata[i]));
    return g_strv_builder_end(names);
}

void ed_burn_review_lock(EdBurnReview *self, bool locked)
{
    for (uint32_t i = 0; i < self->checks->len; i++)
        gtk_widget_set_sensitive(self->checks->pdata[i], !locked);
}

static void ed_burn_review_init(EdBurnReview *self)
{
    self->checks = g_ptr_array_new();
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(ED_BURN_REVIEW(object)->checks);
    G_OBJECT_CLASS(ed_burn_review_parent_class)->finalize(object);
}

static void ed_burn_review_class_init(EdBurnReviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    toggled_signal = g_signal_new("toggled", ED_TYPE_BURN_REVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                  1, G_TYPE_STRING);
}

GtkWidget *ed_burn_review_new(void)
{
    return g_object_new(ED_TYPE_BURN_REVIEW, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
}
