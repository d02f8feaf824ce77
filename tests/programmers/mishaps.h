/* Runs a burn on a module in memory again and again, with one mishap at one bus step each time.
 *
 * The link is cut at every step of the whole command. The exception is a temperature sweep, which repeats one lookup
 * hundreds of times: there it is every step of the first and the last lookup, and a stride through the others. The
 * other mishaps come at the first step, at a stride, and at each step around a burn command or a change of VPP. */
#pragma once

#include "burn_bench.h"

/* Starts with a blank module. `options` follow "virtual:" in -p. */
void mishaps_begin(const char *options);
/* Asserts what must hold after each mishap, and that the same request then ends with the OTP of an undisturbed burn.
 * The next call starts from that OTP. */
void mishaps_survive(ProgBurnRequest request);
