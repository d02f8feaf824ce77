#include "module/burn_dialog.h"

#include "common/dialogs.h"
#include "module/burn_form.h"
#include "module/burn_job.h"
#include "module/burn_review.h"
#include "module/controls.h"
#include "module/progress.h"
#include "module/wording.h"

struct _EdBurnDialog {
    AdwBin parent;
    EdWorker *worker;
    char *programmer;
    LutProject *project;

    EdBurnJob *job;          /* this dialog's, while it runs */
    bool is_stale;           /* the choices changed during the dry run */
    bool accepts_identity;   /* the user lets a module that identifies as another chip be inspected */
    ProgBurnRequest request; /* what was inspected */
    ProgBurnReport *planned; /* on show, and free of obstacles; else NULL */

    GtkWidget *form, *review, *scroller, *verdict, *outcome, *alarm, *details, *consent, *hint, *word, *start, *after,
        *close;
};

G_DEFINE_FINAL_TYPE(EdBurnDialog, ed_burn_dialog, ADW_TYPE_BIN)

static bool is_burning(const EdBurnDialog *self)
{
    return self->job != NULL && self->job->job.burns;
}

static uint32_t count_unaccepted(EdBurnDialog *self)
{
    g_auto(GStrv) accepted = ed_burn_review_list_accepted(ED_BURN_REVIEW(self->review));
    return self->planned->needs->len - g_strv_length(accepted);
}

static bool may_burn(EdBurnDialog *self)
{
    return self->planned != NULL && !ed_worker_is_busy(self->worker) && count_unaccepted(self) == 0 &&
           g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self->word)), "BURN");
}

static void update(EdBurnDialog *self)
{
    const uint32_t missing = self->planned != NULL ? count_unaccepted(self) : 0;
    g_autofree char *hint = missing > 0 ? g_strdup_printf("Accept %u more warning%s above, and type BURN.", missing,
                                                          missing == 1 ? "" : "s")
                                        : g_strdup("A burn cannot be undone. Type BURN to go on.");
    gtk_label_set_text(GTK_LABEL(self->hint), hint);
    gtk_widget_set_visible(self->consent, self->planned != NULL);
    gtk_widget_set_visible(self->after, self->planned == NULL && self->job == NULL);
    gtk_widget_set_sensitive(self->start, may_burn(self));
    gtk_widget_set_sensitive(self->form, !is_burning(self));
    gtk_window_set_deletable(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), !is_burning(self));
}

/* The first line is the heading. NULL shows nothing. */
static void show_verdict(EdBurnDialog *self, EdTone tone, const char *text)
{
    gtk_widget_set_visible(self->verdict, text != NULL);
    g_auto(GStrv) parts = g_strsplit(text != NULL ? text : "", "\n", 2);
    const char *style = tone == ED_TONE_GOOD ? "success" : tone == ED_TONE_ERROR ? "error" : "warning";
    gtk_widget_set_css_classes(self->outcome, (const char *[]){"title-4", style, NULL});
    ed_show_text(self->outcome, parts[0]);
    ed_show_text(self->details, parts[0] != NULL ? parts[1] : NULL);
    gtk_widget_set_visible(self->alarm, false);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller)), 0);
}

static void show_refusal(EdBurnDialog *self, const ProgBurnReport *report, const GError *error)
{
    g_autofree char *cause =
        report->obstacles->len > 0 ? ed_join_lines(report->obstacles) : ed_describe_device_error(error);
    g_autofree char *text = g_strconcat("Cannot burn. The module is untouched.\n", cause, NULL);
    bool lacks_identity = false;
    for (uint32_t i = 0; i < report->needs->len; i++)
        lacks_identity |= !((const ProgBurnNeed *)report->needs->pdata[i])->accepted;
    show_verdict(self, ED_TONE_ERROR,
                 lacks_identity ? "This may be another chip. The module is untouched.\nCheck which chip it has. It is "
                                  "inspected further only if you accept “identity”."
                                : text);
}

/* Whatever was agreed to before counts no longer. */
static void inspect(EdBurnDialog *self)
{
    g_clear_pointer(&self->planned, prog_burn_report_free);
    ed_burn_review_show(ED_BURN_REVIEW(self->review), NULL);
    gtk_editable_set_text(GTK_EDITABLE(self->word), "");
    show_verdict(self, ED_TONE_PLAIN, NULL);
    self->is_stale = self->job != NULL;
    g_autoptr(ProgBurnReport) report = prog_burn_report_new();
    g_autoptr(GError) error = NULL;
    if (self->is_stale) {
        ed_worker_cancel(self->worker);
    } else if (ed_burn_form_read(ED_BURN_FORM(self->form), &self->request, &error) &&
               prog_burn_check(&self->request, report, &error)) {
        self->job = ed_inspect_job_new(self->programmer, &self->request, self->accepts_identity);
        ed_worker_start(self->worker, &self->job->job);
    } else {
        show_refusal(self, report, error);
    }
    update(self);
}

static void show_outcome(EdBurnDialog *self, const EdBurnJob *job)
{
    EdTone tone = ED_TONE_PLAIN;
    g_autofree char *text = ed_burn_job_describe(job, &tone);
    show_verdict(self, tone, text);
    const ProgErrorDetails *details = job->job.error != NULL ? prog_error_details(job->job.error) : NULL;
    gtk_widget_set_visible(self->alarm, details != NULL && details->vpp_may_be_on);
}

static void show_inspection(EdBurnDialog *self, EdBurnJob *job)
{
    ed_burn_review_show(ED_BURN_REVIEW(self->review), job->report);
    if (job->job.error != NULL)
        show_refusal(self, job->report, job->job.error);
    else if (job->report->result == PROG_BURN_PLANNED)
        self->planned = g_steal_pointer(&job->report);
    else
        show_outcome(self, job);
}

static void on_finished(EdBurnDialog *self, const EdJob *finished)
{
    if (self->job == NULL || finished != &self->job->job)
        return;
    EdBurnJob *job = g_steal_pointer(&self->job);
    if (self->is_stale) {
        inspect(self);
        return;
    }
    if (finished->burns) {
        ed_burn_review_show(ED_BURN_REVIEW(self->review), NULL);
        show_outcome(self, job);
    } else {
        show_inspection(self, job);
    }
    update(self);
    if (finished->burns)
        gtk_widget_grab_focus(self->close);
}

static void on_accepted(EdBurnDialog *self, const char *name)
{
    if (!g_str_equal(name, "identity")) {
        update(self);
        return;
    }
    self->accepts_identity = !self->accepts_identity;
    inspect(self);
}

/* The next module on the programmer may be another one. */
static void inspect_afresh(EdBurnDialog *self)
{
    self->accepts_identity = false;
    inspect(self);
}

static void burn(EdBurnDialog *self)
{
    if (!may_burn(self))
        return;
    g_auto(GStrv) accepted = ed_burn_review_list_accepted(ED_BURN_REVIEW(self->review));
    ProgBurnRequest request = self->request;
    request.accept = (const char *const *)accepted;
    self->job = ed_burn_job_new(self->programmer, &request, g_steal_pointer(&self->planned));
    self->accepts_identity = false;
    ed_burn_review_lock(ED_BURN_REVIEW(self->review), true);
    ed_worker_start(self->worker, &self->job->job);
    update(self);
}

static gboolean on_close_request(EdBurnDialog *self)
{
    if (is_burning(self)) {
        gtk_widget_error_bell(GTK_WIDGET(self));
        return GDK_EVENT_STOP;
    }
    if (g_steal_pointer(&self->job) != NULL)
        ed_worker_cancel(self->worker);
    return GDK_EVENT_PROPAGATE;
}

static GtkWidget *consent_new(EdBurnDialog *self)
{
    self->hint = ed_paragraph_new("", NULL);
    gtk_widget_set_hexpand(self->hint, true);
    self->word = g_object_new(GTK_TYPE_ENTRY, "width-chars", 7, "max-width-chars", 7, "valign", GTK_ALIGN_CENTER, NULL);
    ed_control(self->word, "burn-word", "Type BURN to go on", "Type BURN, in capitals");
    self->start = ed_control(gtk_button_new_with_label("Burn"), "burn-start", NULL, "Burn the module, for good");
    gtk_widget_add_css_class(self->start, "destructive-action");
    gtk_widget_set_valign(self->start, GTK_ALIGN_CENTER);
    g_signal_connect_swapped(self->word, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(self->word, "activate", G_CALLBACK(burn), self);
    g_signal_connect_swapped(self->start, "clicked", G_CALLBACK(burn), self);
    return ed_box_of(GTK_ORIENTATION_HORIZONTAL, 8, self->hint, self->word, self->start, NULL);
}

static GtkWidget *after_new(EdBurnDialog *self)
{
    GtkWidget *again = ed_control(gtk_button_new_with_mnemonic("Inspect _Again"), "burn-inspect", NULL,
                                  "Read the module that is connected now, and plan anew");
    g_signal_connect_swapped(again, "clicked", G_CALLBACK(inspect_afresh), self);
    self->close = ed_control(gtk_button_new_with_mnemonic("_Close"), "burn-close", NULL, "Go back to the editor");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->close), "window.close");
    GtkWidget *box = ed_box_of(GTK_ORIENTATION_HORIZONTAL, 8, again, self->close, NULL);
    gtk_widget_set_halign(box, GTK_ALIGN_END);
    return box;
}

static void build(EdBurnDialog *self)
{
    self->form = ed_burn_form_new(self->project);
    self->review = ed_burn_review_new();
    self->outcome = ed_control(ed_paragraph_new("", NULL), "burn-outcome", NULL, NULL);
    self->details = ed_control(ed_paragraph_new("", NULL), "burn-details", NULL, NULL);
    g_object_set(self->details, "selectable", TRUE, "focusable", FALSE, NULL);
    self->alarm =
        ed_control(ed_paragraph_new("VPP may still be on. Disconnect it now.", "title-4"), "burn-alarm", NULL, NULL);
    self->verdict = ed_box_of(GTK_ORIENTATION_VERTICAL, 6, self->outcome, self->alarm, self->details, NULL);
    GtkWidget *page = ed_box_of(GTK_ORIENTATION_VERTICAL, 12, self->form, self->verdict, self->review, NULL);
    ed_set_margins(page, 12, 18);
    self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", page, "hscrollbar-policy", GTK_POLICY_NEVER,
                                  "overlay-scrolling", FALSE, "vexpand", TRUE, NULL);
    gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(gtk_widget_get_parent(page)), true);

    self->consent = consent_new(self);
    self->after = after_new(self);
    GtkWidget *foot = ed_box_of(GTK_ORIENTATION_VERTICAL, 0, self->consent, self->after,
                                ed_progress_new(self->worker, "burn-cancel"), NULL);
    ed_set_margins(foot, 10, 18);
    adw_bin_set_child(ADW_BIN(self), ed_box_of(GTK_ORIENTATION_VERTICAL, 0, self->scroller,
                                               gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), foot, NULL));
    g_signal_connect_swapped(self->form, "changed", G_CALLBACK(inspect), self);
    g_signal_connect_swapped(self->review, "toggled", G_CALLBACK(on_accepted), self);
}

static void ed_burn_dialog_init(G_GNUC_UNUSED EdBurnDialog *self)
{
}

static void finalize(GObject *object)
{
    EdBurnDialog *self = ED_BURN_DIALOG(object);
    g_object_unref(self->worker);
    g_free(self->programmer);
    lut_project_free(self->project);
    prog_burn_report_free(self->planned);
    G_OBJECT_CLASS(ed_burn_dialog_parent_class)->finalize(object);
}

static void ed_burn_dialog_class_init(EdBurnDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

GtkWindow *ed_burn_dialog_present(GtkWidget *widget, EdWorker *worker, const char *programmer,
                                  const LutProject *project)
{
    EdBurnDialog *self = g_object_new(ED_TYPE_BURN_DIALOG, NULL);
    self->worker = g_object_ref(worker);
    self->programmer = g_strdup(programmer);
    self->project = lut_project_copy(project);
    build(self);
    GtkWindow *dialog = ed_dialog_new(widget, "Program the Module", GTK_WIDGET(self), NULL, NULL);
    gtk_widget_set_name(GTK_WIDGET(dialog), "burn-dialog");
    gtk_window_set_default_size(dialog, 700, 640);
    g_signal_connect_object(dialog, "close-request", G_CALLBACK(on_close_request), self, G_CONNECT_SWAPPED);
    /* After the other handlers, since it may start the next job. */
    g_signal_connect_object(worker, "finished", G_CALLBACK(on_finished), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    inspect(self);
    gtk_window_present(dialog);
    return dialog;
}
