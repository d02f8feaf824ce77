/* From a bridge and the options that the user typed to what a session opens. */
#pragma once

#include "bus/options.h"

/* The virtual one, then the others. The array does not own them. */
GPtrArray *ed_list_bridges(void);
/* "NAME:key=value,...". Unless the options say otherwise, the virtual bridge keeps a module for each family of chips
 * in the user's state folder, wired so that it can be read. Refuses a chip that is for authoring only. */
char *ed_programmer_compose(const ProgBridge *bridge, const char *options, const LutChip *chip, GError **error);
/* Whether these options use the module that the editor keeps. */
bool ed_programmer_uses_kept_module(const ProgBridge *bridge, const char *options);
/* The next job finds a blank module in place of the kept one. */
bool ed_programmer_discard_kept_module(const LutChip *chip, GError **error);
