/* The actions for the design aids. */
#pragma once

#include "common/workspace.h"

/* Adds "balance", "scale", "ladder" and "convert". */
void ed_tools_add_actions(GtkWindow *window);
