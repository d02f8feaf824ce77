#include "help.h"

#include "commands.h"
#include "options.h"

static void print_heading(const char *heading)
{
    cli_print("%s", "");
    cli_print_styled(CLI_BOLD, heading, "%s", "");
}

static void print_examples(const char *examples)
{
    g_auto(GStrv) lines = g_strsplit(examples, "\n", -1);
    print_heading("Examples:");
    for (char **line = lines; *line != NULL; line++)
        if (**line != '\0')
            cli_print("  %s", *line);
}

void cli_help_overview(void)
{
    cli_print_styled(CLI_BOLD, "Usage:", " epdlut COMMAND [ARGUMENTS] [FLAGS]\n");
    cli_print("Design, check and export e-paper waveforms, and burn them into a module's OTP.");
    print_heading("Commands:");
    for (const CliCommand *const *command = cli_commands; *command != NULL; command++) {
        g_autofree char *lead = g_strdup_printf("  %-13s", (*command)->name);
        cli_print_wrapped(lead, "%s", (*command)->summary);
    }
    print_heading("Flags:");
    cli_print("  --chip-file FILE  A chip description of your own\n"
              "  -h, --help        This text; after a command, its flags and examples\n"
              "  --version         The version");
    print_examples("epdlut import vendor.hex --chip ssd1680 -o panel.lut.json\n"
                   "epdlut show panel.lut.json\n"
                   "epdlut export panel.lut.json --format c -o panel_lut.h");
    print_heading("Exit status:");
    cli_print("  0  done\n"
              "  1  a check, comparison or CRC failed\n"
              "  2  bad usage or input\n"
              "  3  refused or declined; the module is untouched\n"
              "  4  the link or the device failed; the module is untouched\n"
              "  5  failure after a burn command was sent; the module may have changed");
}

static char *spell_flag(const GOptionEntry *entry)
{
    GString *text = g_string_new("  ");
    if (entry->short_name != '\0')
        g_string_append_printf(text, "-%c, ", entry->short_name);
    g_string_append_printf(text, "--%s", entry->long_name);
    if (entry->arg_description != NULL)
        g_string_append_printf(text, " %s", entry->arg_description);
    return g_string_free(text, FALSE);
}

static void print_flags(const CliCommand *command)
{
    Cli cli = {.command = command};
    g_autoptr(GArray) entries = cli_options_list(&cli);
    int width = 0;
    for (guint i = 0; i < entries->len; i++) {
        g_autofree char *flag = spell_flag(&g_array_index(entries, GOptionEntry, i));
        width = MAX(width, (int)strlen(flag));
    }
    print_heading("Flags:");
    for (guint i = 0; i < entries->len; i++) {
        const GOptionEntry *entry = &g_array_index(entries, GOptionEntry, i);
        g_autofree char *flag = spell_flag(entry);
        g_autofree char *lead = g_strdup_printf("%-*s  ", width, flag);
        if ((entry->flags & G_OPTION_FLAG_HIDDEN) == 0)
            cli_print_wrapped(lead, "%s", entry->description);
    }
}

void cli_help_command(const CliCommand *command)
{
    g_autofree char *lead = g_strdup_printf("Usage: epdlut %s ", command->name);
    cli_print_wrapped(lead, "%s", command->usage);
    cli_print_wrapped("", "\n%s%s", command->summary, g_str_has_suffix(command->summary, ".") ? "" : ".");
    if (command->details != NULL)
        cli_print_wrapped("", "\n%s", command->details);
    if (command->print_help != NULL) {
        cli_print("%s", "");
        command->print_help();
    }
    print_flags(command);
    print_examples(command->example);
}
