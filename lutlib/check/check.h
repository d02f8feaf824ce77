/* The checks of a project. */
#pragma once

#include "model/timing.h"

extern const char *const lut_severity_names[];

struct LutFinding {
    const char *rule; /* stable: scripts and --accept use it */
    LutSeverity severity;
    char *message;                   /* where, what, and how to mend it; without the file's name */
    int32_t slot, row, group, phase; /* each is -1 where it does not apply */
    const LutField *field;           /* may be NULL */
};

/* What the rule "other-layout" says of a waveform that has `other_layout`. */
char *lut_describe_other_layout(const LutWaveform *waveform);

uint32_t lut_findings_count(const GPtrArray *findings, LutSeverity severity);
/* Every rule's name, NULL-ended. */
const char *const *lut_check_rules(void);

/* What the DC balance rule asks of a row, in volt-seconds: its net drive, or, for the two rows of a transition
 * waveform that change the pixel, the sum of both. 0 for the VCOM row. */
double lut_balance_excess(const LutWaveform *waveform, const LutTiming *timing, uint32_t row);
/* One frame of drive. */
double lut_balance_tolerance(const LutWaveform *waveform);
/* Whether the rule finds fault with the row, given that tolerance. */
bool lut_balance_is_off(const LutWaveform *waveform, const LutTiming *timing, uint32_t row, double tolerance);
