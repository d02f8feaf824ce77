#include "bus/options.h"
#include "commands.h"

/* A bridge lists each option as "key=VALUES  what it does". */
static char **split_option(const char *option)
{
    return g_strsplit(option, "  ", 2);
}

static void add_bridge(json_object *entry, const ProgBridge *bridge)
{
    lut_json_add_string(entry, "name", bridge->name);
    lut_json_add_string(entry, "summary", bridge->summary);
    json_object *list = lut_json_add_array(entry, "options");
    for (const char *const *option = bridge->options; *option != NULL; option++) {
        g_auto(GStrv) parts = split_option(*option);
        g_auto(GStrv) pair = g_strsplit(parts[0], "=", 2);
        json_object *object = lut_json_inline(lut_json_add_object(list, NULL));
        lut_json_add_string(object, "key", pair[0]);
        lut_json_add_string(object, "values", pair[1]);
        lut_json_add_string(object, "summary", parts[1]);
    }
}

static void print_bridge(const ProgBridge *bridge)
{
    cli_print_styled(CLI_BOLD, bridge->name, ": %s", bridge->summary);
    for (const char *const *option = bridge->options; *option != NULL; option++) {
        g_auto(GStrv) parts = split_option(*option);
        g_autofree char *lead = g_strdup_printf("  %-14s ", parts[0]);
        cli_print_wrapped(lead, "%s", parts[1]);
    }
}

static CliStatus run(const Cli *cli, G_GNUC_UNUSED GError **error)
{
    g_autoptr(json_object) report = json_object_new_object();
    json_object *list = lut_json_add_array(report, "programmers");
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++) {
        if (cli->json)
            add_bridge(lut_json_add_object(list, NULL), *bridge);
        else
            print_bridge(*bridge);
    }
    if (cli->json)
        cli_print_json(report);
    return CLI_DONE;
}

const CliCommand cli_programmers = {
    .name = "programmers",
    .usage = "[--json]",
    .summary = "List the bridges that -p can name, and their options",
    .details = "Commands that talk to a module take -p NAME[:key=value,...].",
    .example = "epdlut programmers",
    .flags = CLI_TAKES_JSON,
    .run = run,
};
