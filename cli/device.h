/* What the commands that talk to a module share. */
#pragma once

#include "api/operations.h"
#include "cli.h"
#include "device_remedy.h"

/* Checks -p and --trace, and has the terminal attend to the session. */
bool cli_configure_session(const Cli *cli, ProgSessionConfig *config, GError **error);
/* Requires -p, and opens a session with --trace, messages and progress. From then on SIGINT, SIGTERM and SIGHUP cancel
 * the session instead of ending the program. */
ProgSession *cli_open_session(const Cli *cli, LutChip *chip, GError **error);
/* The same for a command that takes --accept, whose value may be NULL. */
ProgSession *cli_open_accepting(const Cli *cli, LutChip *chip, const char *accept, GError **error);

/* The entry for --accept in a command that opens with cli_open_accepting(). */
#define CLI_ACCEPT_IDENTITY_OPTION(text)                                                                               \
    {                                                                                                                  \
        "accept", 0, 0, G_OPTION_ARG_FILENAME, text, "Go on even if the module does not identify as the chip",         \
            "identity"                                                                                                 \
    }

/* The waveform to load: by name or slot, else what the chip would pick at a temperature, else the only one, else what
 * it would pick at 25 °C. Each flag's text may be NULL. */
LutWaveform *cli_choose_waveform(const LutProject *project, const char *name, const char *temperature, const char *mode,
                                 GError **error);
/* Adds the "code" and "volts" of a VCOM to an object. Volts are null for an undocumented code. */
void cli_add_vcom(json_object *object, const LutChip *chip, uint8_t code);

/* "host CRC 1234, chip CRC 5678", or NULL where no image was read. A report, unless NULL, gains the chip and the
 * algorithm; notes go to standard error. `chosen` is the user's algorithm or NULL. */
char *cli_report_module_crc(const ProgContents *contents, const LutCrc *chosen, json_object *report);
/* `verify -p`: compares the module with the project and prints the result. */
CliStatus cli_verify_module(const Cli *cli, const LutProject *project, GError **error);
