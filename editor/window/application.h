/* The application: its command line, its one window, and leaving on a signal. */
#pragma once

#include <gtk/gtk.h>

#define ED_APPLICATION_ID "org.epdlut.Editor"

/* To be given to g_application_run(). */
GtkApplication *ed_application_new(void);
