/* The private /sys and /dev that the command sees, and the proof that it does see them. */
#pragma once

#include "device.h"

/* The first argument with which this program runs itself to make the proof. */
#define EMU_LOOK_AROUND "--look-around"

typedef struct EmuTestbed EmuTestbed;

/* There can be one in a process. `preload` is umockdev's library, by name or path. */
EmuTestbed *emu_testbed_new(const char *preload);
/* Stops serving the devices and removes the folder. */
void emu_testbed_free(EmuTestbed *testbed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EmuTestbed, emu_testbed_free)

/* The device must outlive the testbed. */
bool emu_testbed_plug(EmuTestbed *testbed, EmuDevice *device, GError **error);
/* The environment for the command; not a copy. */
char **emu_testbed_environment(const EmuTestbed *testbed);
/* Shows that a program with that environment sees the plugged devices and no others. */
bool emu_testbed_prove(const EmuTestbed *testbed, GError **error);
/* The other half of the proof: prints what this process sees, and returns its exit status. */
int emu_look_around(void);
