/* An approximate model of the ink: a picture of the idea, not a prediction. It never decides a check or a burn, and
 * whatever shows it says "approximate".
 *
 * While source minus VCOM is V for a time t, a row's ink moves by 1 - exp(-|V| t / Q) of the way that is left: toward
 * black if V is positive, else toward white. Q is the panel's ink_volt_seconds.
 *
 * Red: on the red rows of a waveform of colours, a push at the third rail (level 3) moves the ink toward red by the
 * same share, and any other push moves it away from red.
 *
 * A transition starts from its old colour. Where the rows do not tell what was there, white starts from black, and
 * all else from white. */
#pragma once

#include "model/project.h"

typedef struct {
    double lightness; /* 0 is black, 1 white */
    double red;       /* the share that red covers, 0 to 1 */
} LutInk;

/* Where the VCOM row has its own timing, so many of its steps before a moment are followed, and VCOM is taken to have
 * been at DC before them. By then the ink has all but forgotten, unless it was hardly driven. */
enum {
    LUT_INK_VCOM_STEPS = 2048
};

/* The ink of a source row at a moment, which is clamped to the waveform. The cost does not depend on the counts. */
LutInk lut_ink_at(const LutWaveform *waveform, uint32_t row, double seconds);
/* Whether the row is meant to show red, and the waveform has the third rail to do it with. */
bool lut_ink_row_is_red(const LutWaveform *waveform, uint32_t row);
