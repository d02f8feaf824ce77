#include "transfer/search.h"

#include "base/file.h"
#include "project/format.h"
#include "transfer/offer.h"

typedef struct {
    EdSearch search;
    EdSearchDone done;
} Job;

static void free_job(void *data)
{
    EdSearch *search = &((Job *)data)->search;
    g_clear_pointer(&search->found, lut_tables_free);
    g_clear_pointer(&search->project, lut_project_free);
    g_clear_error(&search->error);
    g_clear_pointer(&search->chip, lut_chip_unref);
    g_clear_pointer(&search->custom, lut_chip_unref);
    g_clear_pointer(&search->data, g_bytes_unref);
    g_free(search->path);
    g_free(search->label);
    g_free(data);
}

static void find(EdSearch *search)
{
    /* The whole path lets the search read the headers beside a driver. */
    const char *path = search->path != NULL ? search->path : search->label;
    if (!search->is_first) {
        search->found = lut_tables_find(search->data, path, search->chip, search->raw, &search->error);
    } else if (ed_offer_is_project(search->data)) {
        search->project = lut_project_parse(search->data, search->label, search->custom, &search->error);
    } else {
        LutChip *const chips[] = {search->chip, search->custom != search->chip ? search->custom : NULL, NULL};
        search->found =
            ed_offer_search(search->data, path, chips + (search->chip == NULL), search->raw, &search->error);
    }
}

static void work(GTask *task, void *source G_GNUC_UNUSED, void *data, GCancellable *cancellable)
{
    EdSearch *search = &((Job *)data)->search;
    if (search->data == NULL)
        search->data = lut_file_read(search->path, &search->error);
    if (search->data != NULL && !g_cancellable_is_cancelled(cancellable))
        find(search);
    g_task_return_boolean(task, true);
}

static void finish(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data)
{
    Job *job = g_task_get_task_data(G_TASK(result));
    if (g_task_propagate_boolean(G_TASK(result), NULL))
        job->done(&job->search, data);
}

void ed_search_start(const EdSearch *request, GCancellable *cancellable, EdSearchDone done, void *data)
{
    Job *job = g_new(Job, 1);
    job->done = done;
    job->search = (EdSearch){
        .path = g_strdup(request->path),
        .data = request->data != NULL ? g_bytes_ref(request->data) : NULL,
        .label = g_strdup(request->label),
        .raw = request->raw,
        .chip = request->chip != NULL ? lut_chip_ref(request->chip) : NULL,
        .is_first = request->is_first,
        .custom = request->custom != NULL ? lut_chip_ref(request->custom) : NULL,
    };
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, finish, data);
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, work);
}
