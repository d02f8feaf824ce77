/* The user's side of a session: signals, progress, messages and questions. */
#pragma once

#include "bus/session.h"

/* Fills in the callbacks and the cancellation flag. From then on SIGINT, SIGTERM, SIGHUP and SIGQUIT cancel the session
 * instead of ending the program. */
void cli_terminal_attend(ProgSessionConfig *config);
/* Waits for a line on standard input. False if it is not `word`, or if a signal has come. */
bool cli_terminal_reads(const char *word);
/* Ctrl+Z would stop the program with VPP on. */
void cli_terminal_forbid_suspending(void);
