#include "bridges/usb.h"
#include "bridges/wiring.h"
#include "commands.h"

static void add_bridge(json_object *entry, const ProgBridge *bridge)
{
    lut_json_add_string(entry, "name", bridge->name);
    lut_json_add_string(entry, "summary", bridge->summary);
    if (bridge->wiring != NULL)
        lut_json_add_string(entry, "default_pins", bridge->wiring);
    json_object *list = lut_json_add_array(entry, "options");
    for (const ProgOption *option = bridge->options; option->key != NULL; option++) {
        json_object *object = lut_json_inline(lut_json_add_object(list, NULL));
        lut_json_add_string(object, "key", option->key);
        lut_json_add_string(object, "values", option->values);
        lut_json_add_string(object, "summary", option->summary);
    }
}

static void add_device(json_object *entry, const ProgUsbDevice *device)
{
    g_autofree char *address = g_strdup_printf("%u:%u", device->bus, device->address);
    lut_json_add_string(entry, "name", device->bridge->name);
    lut_json_add_string(entry, "model", device->id->model);
    lut_json_add_string(entry, "address", address);
    lut_json_add(entry, "serial", device->serial != NULL ? json_object_new_string(device->serial) : NULL);
    lut_json_add_string(entry, "programmer", device->programmer);
    lut_json_add_bool(entry, "permission", !device->denied);
}

/* `devices` is NULL if the bus could not be searched. */
static void print_json(const GPtrArray *devices)
{
    g_autoptr(json_object) report = json_object_new_object();
    json_object *kinds = lut_json_add_array(report, "programmers");
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++)
        add_bridge(lut_json_add_object(kinds, NULL), *bridge);
    json_object *attached = lut_json_add_array(report, "attached");
    for (guint i = 0; devices != NULL && i < devices->len; i++)
        add_device(lut_json_add_object(attached, NULL), devices->pdata[i]);
    cli_print_json(report);
}

static void print_option(const ProgOption *option)
{
    g_autofree char *usage = g_strconcat(option->key, "=", option->values, NULL);
    g_autofree char *lead = g_strdup_printf("  %-19s ", usage);
    cli_print_wrapped(lead, "%s", option->summary);
}

static void print_kinds(void)
{
    static const ProgOption shared[] = {PROG_USB_OPTIONS, {0}};
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++) {
        cli_print_styled(CLI_BOLD, (*bridge)->name, ": %s", (*bridge)->summary);
        if ((*bridge)->wiring != NULL)
            cli_print_wrapped("  default pins        ", "%s", (*bridge)->wiring);
        for (const ProgOption *option = (*bridge)->options; option->key != NULL; option++)
            if (!option->is_shared)
                print_option(option);
    }
    cli_print("%s", "");
    cli_print_styled(CLI_BOLD, "Every USB bridge", " also takes:");
    for (const ProgOption *option = shared; option->key != NULL; option++)
        print_option(option);
}

static void print_devices(const GPtrArray *devices)
{
    cli_print("%s", "");
    cli_print_styled(CLI_BOLD, "Attached", ":%s", devices->len == 0 ? " none" : "");
    for (guint i = 0; i < devices->len; i++) {
        const ProgUsbDevice *device = devices->pdata[i];
        g_autofree char *name = prog_usb_device_describe(device);
        cli_print("  -p %-28s %s", device->programmer, name);
        if (device->denied)
            cli_print_wrapped("     ", "No permission to open it. %s", PROG_USB_PERMISSION_ADVICE);
    }
}

static CliStatus run(const Cli *cli, G_GNUC_UNUSED GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GPtrArray) devices = prog_usb_list(&failure);
    if (cli->json)
        print_json(devices);
    else
        print_kinds();
    if (devices == NULL)
        cli_message("cannot list what is attached: %s", failure->message);
    else if (!cli->json)
        print_devices(devices);
    return CLI_DONE;
}

const CliCommand cli_programmers = {
    .name = "programmers",
    .usage = "[--json]",
    .summary = "List the bridges that -p can name, and those attached",
    .details =
        "Commands that talk to a module take -p NAME[:key=value,...]. Listing claims no bridge and moves no pin.",
    .example = "epdlut programmers",
    .flags = CLI_TAKES_JSON,
    .run = run,
};
