/* A burn as two jobs: a dry run whose report is shown, then the burn of just what that report says. */
#pragma once

#include "burn/burn.h"
#include "module/worker.h"

typedef struct {
    EdJob job;
    ProgBurnRequest request;
    char **accept;
    ProgBurnReport *shown;  /* NULL in a dry run */
    ProgBurnReport *report; /* may be taken once the job has finished */
    bool has_changed;       /* refused, since the module is no longer as it was shown */
} EdBurnJob;

/* `request` gives the project, which is copied, and the choices. The report lists every name that the burn needs; its
 * result is PROG_BURN_PLANNED if nothing else stands in the way. A module that identifies as another chip is looked at
 * no further without `accept_identity`. */
EdBurnJob *ed_inspect_job_new(const char *programmer, const ProgBurnRequest *request, bool accept_identity);
/* Takes `shown`, the report that the user agreed to, and copies the request's accepted names. If the module now calls
 * for anything else, the burn is refused; only about another sensed VCOM is the user asked again. */
EdBurnJob *ed_burn_job_new(const char *programmer, const ProgBurnRequest *request, ProgBurnReport *shown);

/* What came of a finished burn, as lines of plain text. The first says what state the module is in. */
char *ed_burn_job_describe(const EdBurnJob *self, EdTone *tone);
