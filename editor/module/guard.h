/* Keeps a burn from being frozen or cut off with VPP on: by Ctrl+Z, by suspend, or by the loss of the display. */
#pragma once

#include "module/worker.h"

#include <gtk/gtk.h>

/* Once, on the main thread. It takes GLib's log writer. */
void ed_guard_install(void);
/* For as long as the worker burns. */
void ed_guard_raise(EdWorker *worker, GtkWindow *window);
void ed_guard_lower(EdWorker *worker);
