/* The command line. */
#pragma once

#include "device.h"

/* The strings point into the arguments. */
typedef struct {
    const EmuModel *model;
    EmuBench bench;
    EmuFaults faults;
    const char *serial, *report, *preload;
    bool second, help;
    char **command;
} EmuOptions;

bool emu_options_parse(int count, char **arguments, EmuOptions *options, GError **error);
void emu_options_print_help(void);
