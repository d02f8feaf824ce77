/* What a worker is doing, with a button that cancels it. It is hidden while the worker is idle. */
#pragma once

#include "module/worker.h"

#include <adwaita.h>

#define ED_TYPE_PROGRESS (ed_progress_get_type())
G_DECLARE_FINAL_TYPE(EdProgress, ed_progress, ED, PROGRESS, GtkBox)

GtkWidget *ed_progress_new(EdWorker *worker, const char *cancel_name);
