/* The test picture that `try` and the preview draw. */
#pragma once

#include "model/project.h"

/* The source row that drives a pixel of the panel. The upper half has a wide bar for each row, in table order; below it
 * come a chequerboard and then lines one pixel wide, which show blur. Where rows are transitions, the row's `pixel`
 * holds the pixel both before and after. */
uint32_t lut_pattern_row(const LutWaveform *waveform, uint32_t x, uint32_t y);
