/* What the commands share. A command parses, calls the libraries and prints. */
#pragma once

#include "base/json.h"
#include "model/project.h"

typedef enum {
    CLI_DONE = 0,
    CLI_FAILED = 1,      /* a check, comparison or CRC failed */
    CLI_BAD_INPUT = 2,   /* bad usage or input */
    CLI_REFUSED = 3,     /* refused or declined; the module is untouched */
    CLI_LINK_FAILED = 4, /* the link or the device failed; the module is untouched */
    CLI_BURN_FAILED = 5, /* failure after a burn command was sent; the module may have changed */
} CliStatus;

/* Flags that several commands take. Every command takes --chip-file. */
typedef enum {
    CLI_TAKES_CHIP = 1 << 0,      /* --chip, -c */
    CLI_TAKES_JSON = 1 << 1,      /* --json */
    CLI_TAKES_OUTPUT = 1 << 2,    /* --output, -o */
    CLI_TAKES_OVERWRITE = 1 << 3, /* --overwrite */
    CLI_TAKES_BRIDGE = 1 << 4,    /* --programmer, -p and --trace */
} CliFlags;

typedef struct CliCommand CliCommand;

/* One run of a command. */
typedef struct {
    const CliCommand *command;
    char **arguments; /* what is left after the flags, NULL-ended */
    uint32_t argument_count;
    char *chip_id, *chip_file, *output, *programmer, *trace;
    gboolean json, overwrite;
    LutChip *chip; /* from --chip-file or --chip; NULL if neither was given */
} Cli;

/* Each command is one file that exports one of these, listed in commands.c. */
struct CliCommand {
    const char *name;
    const char *usage;   /* what follows the name: "PROJECT [--strict]" */
    const char *summary; /* one line */
    const char *details; /* a paragraph for --help; may be NULL */
    const char *example; /* one or more whole command lines */
    CliFlags flags;
    uint32_t min_arguments, max_arguments;
    /* Its own flags; may be NULL. Strings are G_OPTION_ARG_FILENAME, to keep their bytes. */
    const GOptionEntry *options;
    /* On failure, sets `error` and returns cli_status_of() it; main prints the message. CLI_FAILED needs no error. */
    CliStatus (*run)(const Cli *cli, GError **error);
    void (*print_help)(void); /* a section of --help that is made from a table; may be NULL */
};

/* The exit status that an error calls for. */
CliStatus cli_status_of(GError *const *error);
/* Sets an error that points to the command's --help, and returns CLI_BAD_INPUT. */
CliStatus cli_usage_error(const Cli *cli, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The chip, or an error that asks for --chip. Not a new reference. */
LutChip *cli_require_chip(const Cli *cli, GError **error);
/* False if --chip names another chip, or a layout that the project does not use. */
bool cli_is_for_chip(const Cli *cli, const LutProject *project);
/* Refuses a project for another chip than --chip names. */
LutProject *cli_load_project(const Cli *cli, const char *path, GError **error);
/* Requires -o, and refuses a file that exists unless --overwrite was given. */
bool cli_check_output(const Cli *cli, GError **error);
/* cli_check_output(), then saves there. */
bool cli_save_project(const Cli *cli, const LutProject *project, GError **error);
/* Reads a flag's number, with an error that names the flag. */
bool cli_parse_number(const char *flag, const char *text, double *value, GError **error);
/* Reads --mode, and refuses one that the chip lacks. */
bool cli_parse_mode(const LutChip *chip, const char *text, uint32_t *mode, GError **error);
/* Says in a message what a file that was just written holds. */
void cli_report_saved(const LutProject *project, const char *path);
/* "" for 1, else "s". */
const char *cli_plural(uint64_t count);

/* Results go to standard output; messages, summaries and progress to standard error. Both add the newline, and both
 * escape control characters other than newlines, so that users' text stays text. A message begins with "epdlut: ". */
void cli_print(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_message(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_print_json(json_object *value);
/* For text that programs read back: it adds no newline, and escapes control characters only on a terminal. */
void cli_print_verbatim(const char *text);

typedef enum {
    CLI_PLAIN,
    CLI_BOLD,
    CLI_RED,
    CLI_GREEN,
    CLI_YELLOW,
    CLI_CYAN
} CliStyle;
/* Like cli_print(), with `lead` in front. It is styled only on a terminal, and without NO_COLOR. */
void cli_print_styled(CliStyle style, const char *lead, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Prints `lead`, then the text folded to 80 columns, with later lines indented as far as the first. */
void cli_print_wrapped(const char *lead, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Flushes standard output, and fails if anything written to it was lost. */
bool cli_finish_output(GError **error);
