#include "module/progress.h"

#include "module/controls.h"

struct _EdProgress {
    GtkBox parent;
    EdWorker *worker;
    GtkWidget *task, *bar, *cancel;
};

G_DEFINE_FINAL_TYPE(EdProgress, ed_progress, GTK_TYPE_BOX)

static void on_progress(EdProgress *self, const char *task, double fraction)
{
    if (!ed_worker_is_cancelled(self->worker))
        gtk_label_set_text(GTK_LABEL(self->task), task);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->bar), fraction);
}

static void on_started(EdProgress *self, const EdJob *job)
{
    on_progress(self, "Talking to the module", 0);
    gtk_widget_set_tooltip_text(self->cancel, job->burns ? "Stop at the next safe moment, with VPP off. A burn that "
                                                           "has begun is left unfinished"
                                                         : "Stop at the next safe moment");
    gtk_widget_set_sensitive(self->cancel, true);
    gtk_widget_show(GTK_WIDGET(self));
}

static void on_finished(EdProgress *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), ed_worker_is_busy(self->worker));
}

static void on_cancel(EdProgress *self)
{
    ed_worker_cancel(self->worker);
    gtk_label_set_text(GTK_LABEL(self->task), "Stopping safely");
    gtk_widget_set_sensitive(self->cancel, false);
}

static void ed_progress_init(EdProgress *self)
{
    self->task = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "xalign", 0.0, NULL);
    self->bar = g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE, NULL);
    ed_control(self->bar, "progress", "Progress", NULL);
    self->cancel = gtk_button_new_with_label("Cancel");
    g_signal_connect_swapped(self->cancel, "clicked", G_CALLBACK(on_cancel), self);
    gtk_box_append(GTK_BOX(self), ed_box_of(GTK_ORIENTATION_VERTICAL, 4, self->task, self->bar, NULL));
    gtk_box_append(GTK_BOX(self), self->cancel);
}

static void finalize(GObject *object)
{
    g_object_unref(ED_PROGRESS(object)->worker);
    G_OBJECT_CLASS(ed_progress_parent_class)->finalize(object);
}

static void ed_progress_class_init(EdProgressClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

GtkWidget *ed_progress_new(EdWorker *worker, const char *cancel_name)
{
    EdProgress *self = g_object_new(ED_TYPE_PROGRESS, "spacing", 12, "visible", FALSE, NULL);
    self->worker = g_object_ref(worker);
    gtk_widget_set_name(self->cancel, cancel_name);
    g_signal_connect_object(worker, "started", G_CALLBACK(on_started), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(worker, "progress", G_CALLBACK(on_progress), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(worker, "finished", G_CALLBACK(on_finished), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
