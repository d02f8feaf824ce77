#include "module/pane.h"

#include "base/text.h"
#include "common/dialogs.h"
#include "module/burn_dialog.h"
#include "module/burn_job.h"
#include "module/chooser.h"
#include "module/controls.h"
#include "module/guard.h"
#include "module/jobs.h"
#include "module/progress.h"
#include "module/transcript.h"
#include "module/wording.h"

struct _EdModulePane {
    GtkBox parent;
    GtkWindow *window; /* NULL once the pane has left it */
    EdDocument *document;
    EdWorker *worker;
    GSimpleActionGroup *actions;
    GtkWidget *chooser, *offer;
    GWeakRef burn_dialog, question;
    bool is_interrupted; /* by a signal, so the window closes before anyone can read it */

    /* What the last result offers: at most one is set. */
    const LutChoice *sensed;
    LutProject *dump;
};

G_DEFINE_FINAL_TYPE(EdModulePane, ed_module_pane, GTK_TYPE_BOX)

static const LutProject *project_of(const EdModulePane *self)
{
    return ed_document_get_project(self->document);
}

static void withdraw_offer(EdModulePane *self)
{
    self->sensed = NULL;
    g_clear_pointer(&self->dump, lut_project_free);
    gtk_widget_hide(self->offer);
}

static void make_offer(EdModulePane *self, const char *label, const char *tooltip)
{
    gtk_button_set_label(GTK_BUTTON(self->offer), label);
    gtk_widget_set_tooltip_text(self->offer, tooltip);
    gtk_widget_show(self->offer);
}

static void begin_entry(EdModulePane *self, const char *title)
{
    withdraw_offer(self);
    ed_workspace_show_pane(ed_workspace_of(self->window), "module");
    ed_worker_say(self->worker, ED_TONE_HEADING, "%s", title);
}

static void say_error(EdModulePane *self, const GError *error)
{
    g_autofree char *text = ed_describe_device_error(error);
    ed_worker_say(self->worker, ED_TONE_ERROR, "%s", text);
}

/* NULL, with the reason in the transcript, if none can be used. */
static char *choose_programmer(EdModulePane *self)
{
    g_autoptr(GError) error = NULL;
    char *programmer = ed_chooser_get_programmer(ED_CHOOSER(self->chooser), project_of(self)->chip, &error);
    if (programmer == NULL) {
        begin_entry(self, "Programmer");
        say_error(self, error);
    }
    return programmer;
}

static EdJob *job_for(EdModulePane *self, const char *action, const char *programmer)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    if (g_str_equal(action, "probe"))
        return ed_probe_job_new(programmer, project_of(self));
    if (g_str_equal(action, "read"))
        return ed_read_job_new(programmer, project_of(self));
    if (g_str_equal(action, "sense"))
        return ed_sense_job_new(programmer, project_of(self), waveform);
    const EdTrial trial = g_str_equal(action, "try-group")   ? ED_TRY_GROUP_ALONE
                          : g_str_equal(action, "try-muted") ? ED_TRY_GROUP_MUTED
                                                             : ED_TRY_WHOLE;
    return ed_try_job_new(programmer, waveform, trial, ed_document_get_selection(self->document).group);
}

static void on_job_action(EdModulePane *self, G_GNUC_UNUSED GVariant *parameter, GAction *action)
{
    g_autofree char *programmer = choose_programmer(self);
    if (programmer != NULL)
        ed_worker_start(self->worker, job_for(self, g_action_get_name(action), programmer));
}

static void on_program(EdModulePane *self)
{
    g_autoptr(GtkWindow) open = g_weak_ref_get(&self->burn_dialog);
    g_autofree char *programmer =
        open == NULL || !gtk_widget_get_visible(GTK_WIDGET(open)) ? choose_programmer(self) : NULL;
    if (programmer != NULL)
        g_weak_ref_set(&self->burn_dialog,
                       ed_burn_dialog_present(GTK_WIDGET(self), self->worker, programmer, project_of(self)));
}

static void on_blank(EdModulePane *self)
{
    g_autoptr(GError) error = NULL;
    begin_entry(self, "Blank module");
    if (ed_programmer_discard_kept_module(project_of(self)->chip, &error))
        ed_worker_say(self->worker, ED_TONE_PLAIN, "The virtual %s is now a blank one.", project_of(self)->chip->name);
    else
        say_error(self, error);
}

static void on_dump_chosen(GtkWidget *widget, const char *path)
{
    EdModulePane *self = ED_MODULE_PANE(widget);
    g_autofree char *name = g_filename_display_basename(path), *title = g_strconcat("Dump ", name, NULL);
    g_autoptr(GError) error = NULL;
    begin_entry(self, title);
    self->dump = ed_report_dump(self->worker, project_of(self), path, &error);
    if (self->dump == NULL)
        say_error(self, error);
    else if (lut_project_count_waveforms(self->dump) > 0)
        make_offer(self, "Open the Dump as a Project", "Edit the waveforms that the dump holds");
}

static void on_dump(EdModulePane *self)
{
    ed_choose_file_to_open(GTK_WIDGET(self), "Open a Dump", NULL, on_dump_chosen);
}

static void use_sensed_vcom(EdModulePane *self)
{
    g_autoptr(LutProject) draft = ed_document_draft(self->document, NULL);
    g_autoptr(GError) error = NULL;
    if (!lut_project_set_vcom(draft, self->sensed->value, &error)) {
        ed_document_notice(self->document, "%s", error->message);
        return;
    }
    ed_worker_say(self->worker, ED_TONE_PLAIN, "The project’s VCOM is now %s V.", lut_number(self->sensed->value).text);
    ed_document_commit(self->document, g_steal_pointer(&draft), NULL, "Set VCOM");
    withdraw_offer(self);
}

static void on_offer_taken(EdModulePane *self)
{
    if (self->sensed != NULL)
        use_sensed_vcom(self);
    else if (self->dump != NULL)
        ed_workspace_adopt(ed_workspace_of(self->window), lut_project_copy(self->dump), "dump");
}

static const struct {
    const char *name;
    GCallback activate;
    bool in_window, needs_waveform;
} actions[] = {
    {"probe", G_CALLBACK(on_job_action), false, false},   {"read", G_CALLBACK(on_job_action), false, false},
    {"sense", G_CALLBACK(on_job_action), false, false},   {"dump", G_CALLBACK(on_dump), false, false},
    {"blank", G_CALLBACK(on_blank), false, false},        {"try", G_CALLBACK(on_job_action), true, true},
    {"try-group", G_CALLBACK(on_job_action), true, true}, {"try-muted", G_CALLBACK(on_job_action), true, true},
    {"program", G_CALLBACK(on_program), true, false},
};

static void update_actions(EdModulePane *self)
{
    const bool is_ready = project_of(self) != NULL && !ed_worker_is_busy(self->worker) && self->window != NULL;
    const bool has_waveform = ed_document_get_waveform(self->document) != NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), actions[i].name);
        g_simple_action_set_enabled(G_SIMPLE_ACTION(action), is_ready && (has_waveform || !actions[i].needs_waveform));
    }
}

static void on_document_changed(EdModulePane *self, guint what)
{
    if (what & ED_CHANGE_CHIP)
        withdraw_offer(self);
    if (what & (ED_CHANGE_CHIP | ED_CHANGE_WAVEFORM | ED_CHANGE_CONTENT))
        update_actions(self);
}

static void on_started(EdModulePane *self, const EdJob *job)
{
    if (job->title != NULL)
        begin_entry(self, job->title);
    if (job->burns) {
        ed_guard_raise(self->worker, self->window);
        ed_workspace_hold(ed_workspace_of(self->window), "A burn is under way. Wait for it to end, or cancel it.");
    }
    update_actions(self);
}

static void tell_outcome(EdModulePane *self, const EdBurnJob *job)
{
    EdTone tone = ED_TONE_PLAIN;
    g_autofree char *text = ed_burn_job_describe(job, &tone);
    if (self->is_interrupted)
        g_printerr("epdlut-editor: %s\n", text);
    g_auto(GStrv) parts = g_strsplit(text, "\n", 2);
    ed_worker_say(self->worker, tone, "%s", parts[0]);
    if (parts[1] != NULL)
        ed_worker_say(self->worker, ED_TONE_PLAIN, "%s", parts[1]);
}

static void take_result(EdModulePane *self, EdJob *job)
{
    LutProject *read = ed_job_take_project(job);
    if (read != NULL) {
        ed_workspace_adopt(ed_workspace_of(self->window), read, "factory");
    } else if (ed_job_get_sensed_vcom(job) != NULL && lut_project_get_chip(job->project) == project_of(self)->chip) {
        self->sensed = ed_job_get_sensed_vcom(job);
        g_autofree char *label = g_strdup_printf("Put %s V in the Project", lut_number(self->sensed->value).text);
        make_offer(self, label, "Make this the VCOM of every waveform");
    }
}

static void dismiss_question(EdModulePane *self)
{
    g_autoptr(GtkWindow) question = g_weak_ref_get(&self->question);
    g_weak_ref_set(&self->question, NULL);
    if (question != NULL)
        gtk_window_destroy(question);
}

/* The burn dialog shows what its dry runs find, and they have no title. */
static void on_finished(EdModulePane *self, EdJob *job)
{
    ed_guard_lower(self->worker);
    dismiss_question(self);
    update_actions(self);
    if (self->window == NULL || job->title == NULL)
        return;
    if (job->burns) {
        ed_workspace_hold(ed_workspace_of(self->window), NULL);
        tell_outcome(self, (EdBurnJob *)job);
    } else if (g_error_matches(job->error, PROG_ERROR, PROG_ERROR_REFUSED) && ed_worker_is_cancelled(self->worker)) {
        ed_worker_say(self->worker, ED_TONE_WARNING, "Cancelled: %s", job->error->message);
    } else if (job->error != NULL) {
        say_error(self, job->error);
    } else if (!ed_worker_is_cancelled(self->worker)) {
        take_result(self, job);
    }
}

static gboolean stay_open(void)
{
    return GDK_EVENT_STOP;
}

static void on_answer(EdModulePane *self, const char *response)
{
    if (g_str_equal(response, "yes"))
        dismiss_question(self);
    g_weak_ref_set(&self->question, NULL);
    ed_worker_answer(self->worker, g_str_equal(response, "yes"));
}

static void on_question(EdModulePane *self, const EdQuestion *question)
{
    dismiss_question(self);
    g_autoptr(GtkWindow) burn_dialog = g_weak_ref_get(&self->burn_dialog);
    const bool is_open = burn_dialog != NULL && gtk_widget_get_visible(GTK_WIDGET(burn_dialog));
    GtkWidget *dialog = adw_message_dialog_new(is_open ? burn_dialog : self->window, question->heading, question->body);
    g_object_set(dialog, "name", "module-question", "title", question->heading, "destroy-with-parent", TRUE, NULL);
    if (question->insists)
        g_signal_connect(dialog, "close-request", G_CALLBACK(stay_open), NULL);
    else
        adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", "_Cancel");
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "yes", question->yes);
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), question->insists ? "yes" : "close");
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_answer), self, G_CONNECT_SWAPPED);
    g_weak_ref_set(&self->question, dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}

static GtkWidget *button_new(const char *label, const char *action, const char *tooltip)
{
    g_autofree char *name = g_strconcat("module-", strchr(action, '.') + 1, NULL);
    return ed_control(g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, "hexpand", TRUE, NULL), name,
                      NULL, tooltip);
}

static GtkWidget *controls_new(EdModulePane *self)
{
    GtkWidget *reads = ed_box_of(
        GTK_ORIENTATION_HORIZONTAL, 6,
        button_new("Probe", "module.probe", "Test the link, identify the chip, and show its IDs and VCOM"),
        button_new("Read", "module.read", "Read the module’s waveforms into a new project"),
        button_new("Sense VCOM", "module.sense", "Have the chip measure the panel’s VCOM, with this waveform’s rails"),
        button_new("Dump…", "module.dump", "Open a dump, to see its CRC and how it differs from the project"), NULL);
    GtkWidget *trials =
        ed_box_of(GTK_ORIENTATION_HORIZONTAL, 0,
                  button_new("Try", "win.try", "Show a test picture with this waveform, without burning it"),
                  button_new("Group Alone", "win.try-group", "Try only the selected group"),
                  button_new("Muted", "win.try-muted", "Try this waveform with the selected group at 0 V"), NULL);
    gtk_widget_add_css_class(trials, "linked");
    GtkWidget *runs =
        ed_box_of(GTK_ORIENTATION_HORIZONTAL, 6, trials,
                  button_new("Program…", "win.program", "Burn waveforms, VCOM or IDs, after seeing the plan"), NULL);
    self->chooser = ed_chooser_new();
    GtkWidget *box = ed_box_of(GTK_ORIENTATION_VERTICAL, 6, self->chooser, reads, runs, NULL);
    gtk_widget_set_hexpand(box, false);
    ed_set_margins(box, 8, 8);
    return box;
}

static GtkWidget *results_new(EdModulePane *self)
{
    GtkWidget *progress = ed_progress_new(self->worker, "module-cancel");
    ed_set_margins(progress, 4, 10);
    self->offer =
        g_object_new(GTK_TYPE_BUTTON, "name", "module-offer", "visible", FALSE, "halign", GTK_ALIGN_START, NULL);
    gtk_widget_add_css_class(self->offer, "suggested-action");
    ed_set_margins(self->offer, 4, 10);
    g_signal_connect_swapped(self->offer, "clicked", G_CALLBACK(on_offer_taken), self);
    GtkWidget *box =
        ed_box_of(GTK_ORIENTATION_VERTICAL, 0, ed_transcript_new(self->worker), progress, self->offer, NULL);
    gtk_widget_add_css_class(box, "view");
    return box;
}

static void on_interrupt(EdModulePane *self)
{
    self->is_interrupted = true;
    ed_worker_interrupt(self->worker);
}

static void add_actions(EdModulePane *self)
{
    g_autoptr(GSimpleAction) interrupt = g_simple_action_new("interrupt", NULL);
    g_signal_connect_object(interrupt, "activate", G_CALLBACK(on_interrupt), self, G_CONNECT_SWAPPED);
    g_action_map_add_action(G_ACTION_MAP(self->window), G_ACTION(interrupt));
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(actions[i].name, NULL);
        g_signal_connect_object(action, "activate", actions[i].activate, self, G_CONNECT_SWAPPED);
        g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
        if (actions[i].in_window)
            g_action_map_add_action(G_ACTION_MAP(self->window), G_ACTION(action));
    }
    gtk_widget_insert_action_group(GTK_WIDGET(self), "module", G_ACTION_GROUP(self->actions));
    update_actions(self);
}

/* The program may end with its window, and must not before the power is off and the bridge closed. */
static void on_window_gone(EdModulePane *self)
{
    self->window = NULL;
    ed_worker_stop(self->worker);
    ed_guard_lower(self->worker);
}

static void ed_module_pane_init(EdModulePane *self)
{
    self->worker = ed_worker_new();
    self->actions = g_simple_action_group_new();
    g_weak_ref_init(&self->burn_dialog, NULL);
    g_weak_ref_init(&self->question, NULL);
    gtk_box_append(GTK_BOX(self), controls_new(self));
    gtk_box_append(GTK_BOX(self), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(self), results_new(self));
    g_signal_connect_object(self->worker, "started", G_CALLBACK(on_started), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->worker, "finished", G_CALLBACK(on_finished), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->worker, "question", G_CALLBACK(on_question), self, G_CONNECT_SWAPPED);
}

static void finalize(GObject *object)
{
    EdModulePane *self = ED_MODULE_PANE(object);
    g_weak_ref_clear(&self->burn_dialog);
    g_weak_ref_clear(&self->question);
    g_clear_pointer(&self->dump, lut_project_free);
    g_object_unref(self->actions);
    g_object_unref(self->worker);
    g_object_unref(self->document);
    G_OBJECT_CLASS(ed_module_pane_parent_class)->finalize(object);
}

static void ed_module_pane_class_init(EdModulePaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

GtkWidget *ed_module_pane_new(GtkWindow *window)
{
    EdModulePane *self = g_object_new(ED_TYPE_MODULE_PANE, NULL);
    self->window = window;
    self->document = g_object_ref(ed_workspace_of(window)->document);
    add_actions(self);
    g_signal_connect_object(self->document, "changed", G_CALLBACK(on_document_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(window, "unrealize", G_CALLBACK(on_window_gone), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(g_application_get_default(), "shutdown", G_CALLBACK(on_window_gone), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
