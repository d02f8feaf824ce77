/* What the files of rules share. */
#pragma once

#include "check/check.h"

typedef enum {
    LUT_RULE_NO_WAVEFORM,
    LUT_RULE_EMPTY_WAVEFORM,
    LUT_RULE_INVERTED_RANGE,
    LUT_RULE_RANGE_GAP,
    LUT_RULE_ERASED_BLOCK,
    LUT_RULE_RAIL_LIMIT,
    LUT_RULE_DC_BALANCE,
    LUT_RULE_NO_DRIVE,
    LUT_RULE_UNDOCUMENTED_CODE,
    LUT_RULE_SHADOWED_RANGE,
    LUT_RULE_RANGE_STRETCHED,
    LUT_RULE_UNEQUAL_ROWS,
    LUT_RULE_EARLY_END,
    LUT_RULE_RAILS_ASSUMED,
    LUT_RULE_UNTUNED,
    LUT_RULE_DURATION_ESTIMATED,
    LUT_RULE_NO_MODE_1,
    LUT_RULE_OTHER_LAYOUT,
    LUT_RULE_COUNT
} LutRule;

/* Adds a finding whose message begins with the waveform's name, unless `waveform` is NULL. The array owns the result,
 * which is returned so that the caller can narrow its place. */
LutFinding *lut_findings_add(GPtrArray *findings, LutRule rule, LutSeverity severity, const LutWaveform *waveform,
                             const char *format, ...) G_GNUC_PRINTF(5, 6);
/* Appends to a list with commas between its entries. */
void lut_list_append(GString *list, const char *format, ...) G_GNUC_PRINTF(2, 3);

void lut_check_ranges(GPtrArray *findings, const LutProject *project);
void lut_check_panel_codes(GPtrArray *findings, const LutProject *project);
void lut_check_waveform_codes(GPtrArray *findings, const LutWaveform *waveform);
void lut_check_drive(GPtrArray *findings, const LutWaveform *waveform, const LutTiming *timing);
