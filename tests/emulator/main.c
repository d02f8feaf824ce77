/* emulate: runs a command against an emulated USB bridge that is wired to the virtual module. */
#include "command.h"
#include "options.h"
#include "report.h"
#include "testbed.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FAILED = 125,
    KILLED = 128 + SIGKILL,
    FIRST_ADDRESS = 2,
};

static int fail(const char *reason)
{
    (void)fprintf(stderr, "emulate: %s\n", reason);
    return FAILED;
}

/* The testbed is gone when this returns, so the devices can be judged without their locks. */
static bool run(const EmuOptions *options, EmuDevice *first, EmuDevice *second, int *status, GError **error)
{
    emu_command_catch_signals();
    g_autoptr(EmuTestbed) testbed = emu_testbed_new(options->preload);
    return emu_testbed_plug(testbed, first, error) && (!options->second || emu_testbed_plug(testbed, second, error)) &&
           emu_testbed_prove(testbed, error) &&
           emu_command_run(options->command, emu_testbed_environment(testbed), options->bench.manual_vpp ? first : NULL,
                           status, error);
}

static int judge(const EmuDevice *device, int status)
{
    if (device->wires->failure != NULL)
        return fail(device->wires->failure);
    if (emu_wires_vpp_is_on(device->wires) && !device->unplugged && !device->killed_its_user && status != KILLED)
        return fail("the command left VPP on");
    return status;
}

int main(int count, char **arguments)
{
    if (count == 2 && strcmp(arguments[1], EMU_LOOK_AROUND) == 0)
        return emu_look_around();

    g_autoptr(GError) error = NULL;
    EmuOptions options;
    if (!emu_options_parse(count, arguments, &options, &error))
        return fail(error->message);
    if (options.help) {
        emu_options_print_help();
        return EXIT_SUCCESS;
    }
    EmuWires *wires = emu_wires_new(&options.bench, &error);
    if (wires == NULL)
        return fail(error->message);
    EmuWires *loose_wires = emu_wires_new(&(const EmuBench){.wiring = options.model->wiring}, NULL);
    g_autoptr(EmuDevice) first = emu_device_new(options.model, wires, options.serial, FIRST_ADDRESS);
    g_autoptr(EmuDevice) second = emu_device_new(options.model, loose_wires, "EMULATED2", FIRST_ADDRESS + 1);
    first->faults = options.faults;

    int status = 0;
    if (!run(&options, first, second, &status, &error) ||
        (options.report != NULL && !emu_report_write(first, options.report, &error)))
        return fail(error->message);
    return judge(second, judge(first, status));
}
