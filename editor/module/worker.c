#include "module/worker.h"

#include "sequences/family.h"

struct _EdWorker {
    GObject parent;
    EdJob *job;
    atomic_bool cancelled;

    /* The job's thread alone uses these, to tell of progress only when it shows. */
    char *task;
    int32_t percent;

    GMutex lock; /* guards what follows */
    GCond changed;
    bool running, asking, answer;
    bool deserted; /* nobody will answer a question of this job */
};

G_DEFINE_FINAL_TYPE(EdWorker, ed_worker, G_TYPE_OBJECT)

typedef enum {
    SIGNAL_STARTED,
    SIGNAL_FINISHED,
    SIGNAL_PROGRESS,
    SIGNAL_MESSAGE,
    SIGNAL_QUESTION,
    SIGNAL_COUNT
} Signal;
static guint signals[SIGNAL_COUNT];

/* A signal on its way to the main thread. It owns its texts. */
typedef struct {
    EdWorker *worker;
    Signal signal;
    char *text, *heading, *yes;
    EdTone tone;
    double fraction;
    bool insists;
} Event;

static void event_free(void *data)
{
    Event *event = data;
    g_object_unref(event->worker);
    g_free(event->text);
    g_free(event->heading);
    g_free(event->yes);
    g_free(event);
}

/* Whether a question can still be answered. Only the main thread sets `deserted`, so it needs no lock for this. */
static bool is_heeded(const EdWorker *self, bool insists)
{
    return insists ? !self->deserted : !ed_worker_is_cancelled(self);
}

static gboolean deliver(void *data)
{
    const Event *event = data;
    EdWorker *self = event->worker;
    if (event->signal == SIGNAL_PROGRESS)
        g_signal_emit(self, signals[SIGNAL_PROGRESS], 0, event->text, event->fraction);
    else if (event->signal == SIGNAL_MESSAGE)
        g_signal_emit(self, signals[SIGNAL_MESSAGE], 0, (guint)event->tone, event->text);
    else if (is_heeded(self, event->insists))
        g_signal_emit(self, signals[SIGNAL_QUESTION], 0,
                      &(EdQuestion){event->heading, event->text, event->yes, event->insists});
    return G_SOURCE_REMOVE;
}

/* At the priority of the task's result, which therefore comes last. */
static void post(EdWorker *self, Event event)
{
    event.worker = g_object_ref(self);
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, g_memdup2(&event, sizeof event), event_free);
}

void ed_worker_say(EdWorker *self, EdTone tone, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    post(self, (Event){.signal = SIGNAL_MESSAGE, .tone = tone, .text = g_utf8_make_valid(text, -1)});
}

bool ed_worker_ask(EdWorker *self, const EdQuestion *question)
{
    g_mutex_lock(&self->lock);
    self->asking = true;
    post(self, (Event){.signal = SIGNAL_QUESTION,
                       .heading = g_strdup(question->heading),
                       .text = g_utf8_make_valid(question->body, -1),
                       .yes = g_strdup(question->yes),
                       .insists = question->insists});
    while (self->asking && is_heeded(self, question->insists))
        g_cond_wait(&self->changed, &self->lock);
    const bool yes = !self->asking && self->answer && is_heeded(self, question->insists);
    self->asking = false;
    g_mutex_unlock(&self->lock);
    return yes;
}

void ed_worker_answer(EdWorker *self, bool yes)
{
    g_mutex_lock(&self->lock);
    if (self->asking)
        self->answer = yes;
    self->asking = false;
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->lock);
}

static void cancel(EdWorker *self, bool deserts, bool deserts_if_asked)
{
    g_mutex_lock(&self->lock);
    atomic_store(&self->cancelled, true);
    self->deserted |= deserts || (deserts_if_asked && self->asking);
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->lock);
}

void ed_worker_cancel(EdWorker *self)
{
    cancel(self, false, false);
}

void ed_worker_interrupt(EdWorker *self)
{
    cancel(self, false, true);
}

bool ed_worker_is_cancelled(const EdWorker *self)
{
    return atomic_load(&self->cancelled);
}

void ed_worker_stop(EdWorker *self)
{
    cancel(self, true, true);
    g_mutex_lock(&self->lock);
    while (self->running)
        g_cond_wait(&self->changed, &self->lock);
    g_mutex_unlock(&self->lock);
}

static void on_progress(void *user, const char *task, double fraction)
{
    EdWorker *self = user;
    const int32_t percent = (int32_t)(100 * fraction);
    if (task == NULL || (percent == self->percent && g_strcmp0(task, self->task) == 0))
        return;
    g_free(self->task);
    self->task = g_strdup(task);
    self->percent = percent;
    post(self, (Event){.signal = SIGNAL_PROGRESS, .text = g_strdup(task), .fraction = fraction});
}

static void on_message(void *user, const char *text)
{
    ed_worker_say(user, ED_TONE_WARNING, "%s", text);
}

static void on_note(void *user, const char *text)
{
    ed_worker_say(user, ED_TONE_NOTE, "%s", text);
}

static bool on_mismatch(void *user, const char *mismatch)
{
    g_autofree char *body =
        g_strdup_printf("Another chip may take these commands for something else, and %s.", mismatch);
    return ed_worker_ask(user, &(EdQuestion){"Is This the Right Chip?", body, "Go On Anyway", false});
}

static bool on_vpp_question(void *user, bool connect, const char *text)
{
    const EdQuestion to_connect = {"Connect VPP", text, "VPP Is C_onnected", false};
    const EdQuestion to_disconnect = {"Disconnect VPP", text, "VPP Is _Disconnected", true};
    return ed_worker_ask(user, connect ? &to_connect : &to_disconnect);
}

static void set_running(EdWorker *self, bool running)
{
    g_mutex_lock(&self->lock);
    self->running = running;
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->lock);
}

static void run_job(GTask *task, void *worker, void *data, G_GNUC_UNUSED GCancellable *cancellable)
{
    EdWorker *self = worker;
    EdJob *job = data;
    const ProgSessionConfig config = {
        .programmer = job->programmer,
        .callbacks = {on_progress, on_message, on_note, on_mismatch, on_vpp_question, self},
        .cancel = &self->cancelled,
    };
    LutChip *chip = lut_project_get_chip(job->project);
    ProgSession *session = prog_family_find(chip, &job->error) ? prog_session_open(chip, &config, &job->error) : NULL;
    const bool ok = session != NULL && job->run(job, session, &job->error);
    prog_session_close(session);
    g_clear_pointer(&self->task, g_free);
    set_running(self, false);
    g_task_return_boolean(task, ok);
}

void *ed_job_new(size_t size, const char *title, const char *programmer, const LutProject *project)
{
    EdJob *job = g_malloc0(size);
    job->title = g_strdup(title);
    job->programmer = g_strdup(programmer);
    job->project = lut_project_copy(project);
    return job;
}

static void job_free(EdJob *job)
{
    if (job->clear != NULL)
        job->clear(job);
    g_free(job->title);
    g_free(job->programmer);
    lut_project_free(job->project);
    g_clear_error(&job->error);
    g_free(job);
}

static void on_done(GObject *worker, G_GNUC_UNUSED GAsyncResult *result, G_GNUC_UNUSED void *user)
{
    EdJob *job = g_steal_pointer(&ED_WORKER(worker)->job);
    g_signal_emit(worker, signals[SIGNAL_FINISHED], 0, job);
    job_free(job);
}

void ed_worker_start(EdWorker *self, EdJob *job)
{
    g_return_if_fail(self->job == NULL);
    self->job = job;
    job->worker = self;
    atomic_store(&self->cancelled, false);
    self->deserted = false;
    set_running(self, true);
    g_signal_emit(self, signals[SIGNAL_STARTED], 0, job);
    g_autoptr(GTask) task = g_task_new(self, NULL, on_done, NULL);
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, run_job);
}

bool ed_worker_is_busy(const EdWorker *self)
{
    return self->job != NULL;
}

static void finalize(GObject *object)
{
    g_mutex_clear(&ED_WORKER(object)->lock);
    g_cond_clear(&ED_WORKER(object)->changed);
    G_OBJECT_CLASS(ed_worker_parent_class)->finalize(object);
}

static guint add_signal(const char *name, guint count, GType first, GType second)
{
    return g_signal_new(name, ED_TYPE_WORKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, count, first,
                        second);
}

static void ed_worker_class_init(EdWorkerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    signals[SIGNAL_STARTED] = add_signal("started", 1, G_TYPE_POINTER, G_TYPE_NONE);
    signals[SIGNAL_FINISHED] = add_signal("finished", 1, G_TYPE_POINTER, G_TYPE_NONE);
    signals[SIGNAL_PROGRESS] = add_signal("progress", 2, G_TYPE_STRING, G_TYPE_DOUBLE);
    signals[SIGNAL_MESSAGE] = add_signal("message", 2, G_TYPE_UINT, G_TYPE_STRING);
    signals[SIGNAL_QUESTION] = add_signal("question", 1, G_TYPE_POINTER, G_TYPE_NONE);
}

static void ed_worker_init(EdWorker *self)
{
    g_mutex_init(&self->lock);
    g_cond_init(&self->changed);
}

EdWorker *ed_worker_new(void)
{
    return g_object_new(ED_TYPE_WORKER, NULL);
}
