/* Runs one job at a time on a module, off the main thread. It knows no widget.
 *
 * Signals, all on the main thread and in the order in which they arose:
 *   "started" (EdJob *job), "finished" (EdJob *job): the job is freed after the second, when its bridge is closed.
 *   "progress" (const char *task, double fraction)
 *   "message" (guint tone, const char *text): plain text, with an EdTone.
 *   "question" (const EdQuestion *question): the job waits for ed_worker_answer() or ed_worker_cancel(). */
#pragma once

#include "bus/session.h"
#include "model/project.h"

#include <gio/gio.h>

#define ED_TYPE_WORKER (ed_worker_get_type())
G_DECLARE_FINAL_TYPE(EdWorker, ed_worker, ED, WORKER, GObject)

typedef enum {
    ED_TONE_PLAIN,
    ED_TONE_HEADING,
    ED_TONE_NOTE,
    ED_TONE_GOOD,
    ED_TONE_WARNING,
    ED_TONE_ERROR,
} EdTone;

typedef struct {
    const char *heading, *body;
    const char *yes; /* the label of the button that agrees */
    bool insists;    /* it has no other button, and cancelling the job does not answer it */
} EdQuestion;

/* A kind of job begins its own struct with this. Between "started" and "finished" only `run` may change it. */
typedef struct EdJob EdJob;
struct EdJob {
    /* On the worker's thread, with the bridge open. */
    bool (*run)(EdJob *job, ProgSession *session, GError **error);
    void (*clear)(EdJob *job); /* frees what the kind adds; may be NULL */
    char *title;
    char *programmer;    /* "NAME[:key=value,...]" */
    LutProject *project; /* the job's own copy */
    bool burns;          /* it may change the module for good */
    EdWorker *worker;
    GError *error; /* why it failed, or NULL */
};

/* `size` is that of the kind's struct. */
void *ed_job_new(size_t size, const char *title, const char *programmer, const LutProject *project);

EdWorker *ed_worker_new(void);
/* Takes the job. The worker must be idle, which it is again when it emits "finished". */
void ed_worker_start(EdWorker *self, EdJob *job);
bool ed_worker_is_busy(const EdWorker *self);
/* The job stops at the next safe moment, with the power off, and a question that allows it is answered with no. */
void ed_worker_cancel(EdWorker *self);
/* For a signal: cancels. If a question is waiting, even one that insists, that and any later one go unanswered. */
void ed_worker_interrupt(EdWorker *self);
bool ed_worker_is_cancelled(const EdWorker *self);
/* Cancels, and blocks until the bridge is closed: for when the main loop will not run again. */
void ed_worker_stop(EdWorker *self);
void ed_worker_answer(EdWorker *self, bool yes);

/* From any thread. */
void ed_worker_say(EdWorker *self, EdTone tone, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* From a job: blocks until the user has answered. False if the job is cancelled, unless the question insists. */
bool ed_worker_ask(EdWorker *self, const EdQuestion *question);
