/* Runs the user's command. */
#pragma once

#include "device.h"

/* From now on SIGINT, SIGTERM and SIGHUP are kept for the command instead of ending this process. */
void emu_command_catch_signals(void);

/* Waits for the command and gives its exit status, or 128 + its signal. If `by_hand` is not NULL, plays a user who
 * connects and disconnects that device's VPP when the command asks. */
bool emu_command_run(char **arguments, char **environment, EmuDevice *by_hand, int *status, GError **error);
