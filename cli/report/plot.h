/* A waveform as voltage over time, a lane for each row, in 80 columns. */
#pragma once

#include "model/timing.h"

/* The waveform must last at least one frame. */
void cli_plot(const LutWaveform *waveform, const LutTiming *timing);
