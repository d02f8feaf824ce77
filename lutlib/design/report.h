/* What the design aids did, in words. Each appends whole lines, in which users' names are made printable. */
#pragma once

#include "design/balance.h"
#include "design/convert.h"
#include "design/ladder.h"

/* `waveform` is as the aid left it. */
void lut_report_balance(GString *text, const LutWaveform *waveform, const LutBalanceReport *report);
void lut_report_scale(GString *text, const LutWaveform *waveform, double factor, const LutScaleReport *report);
/* The bands and the notes; what is left uncovered is for lut_report_uncovered(). */
void lut_report_ladder(GString *text, const LutLadder *ladder, const LutLadderReport *report);
void lut_report_conversion(GString *text, const LutProject *source, const LutConversion *conversion);

/* A warning about operating temperatures that a ladder leaves out, with no line end. */
char *lut_report_uncovered(const LutProject *project, LutRange gap);
uint32_t lut_conversion_count_losses(const LutConversion *conversion);
