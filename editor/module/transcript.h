/* The record of what a worker has said. */
#pragma once

#include "module/worker.h"

#include <adwaita.h>

#define ED_TYPE_TRANSCRIPT (ed_transcript_get_type())
G_DECLARE_FINAL_TYPE(EdTranscript, ed_transcript, ED, TRANSCRIPT, AdwBin)

/* A heading begins an entry, which is scrolled to the top. */
GtkWidget *ed_transcript_new(EdWorker *worker);
