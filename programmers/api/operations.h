/* The operations that leave a module as it is. Each powers it up, identifies it, does its work and powers it down.
 *
 * The command line, the editor and the public functions all call these. Those whose result needs no private type are
 * public as they are: prog_programmer_try() and prog_programmer_sense(). A burn is in burn/burn.h. */
#pragma once

#include "readback/describe.h"
#include "readback/survey.h"

typedef struct {
    ProgIdentity identity;
    ProgState state; /* empty unless the chip is the expected one, and can be read */
} ProgProbe;

/* A mismatch is a result, which prog_probe_check() makes an error of. */
bool prog_operation_probe(ProgSession *session, ProgProbe *probe, GError **error);
bool prog_probe_check(const ProgSession *session, const ProgProbe *probe, GError **error);
/* A probe, and the experiments. A module that answers as another chip gets them all only if that is accepted. */
bool prog_operation_survey(ProgSession *session, ProgProbe *probe, ProgSurvey *survey, GError **error);
bool prog_operation_sample_crcs(ProgSession *session, ProgCrcSamples *samples, GError **error);

ProgContents *prog_operation_read(ProgSession *session, const ProgReadRequest *request, GError **error);
