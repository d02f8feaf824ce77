#include "commands.h"
#include "report/chip.h"
#include "report/columns.h"

static gboolean describe_flag;

static const GOptionEntry flags[] = {
    {"describe", 0, 0, G_OPTION_ARG_NONE, &describe_flag, "Print the chip's description, as a start for a --chip-file",
     NULL},
    G_OPTION_ENTRY_NULL,
};

static bool is_described(const Cli *cli, const char *id)
{
    return cli->chip != NULL && lut_chip_find_layout(cli->chip, id) != NULL;
}

static bool add_chip(const Cli *cli, const char *id, GPtrArray *chips, GError **error)
{
    LutChip *chip =
        is_described(cli, id) ? lut_chip_ref(lut_chip_find_layout(cli->chip, id)) : lut_chip_find(id, error);
    if (chip != NULL)
        g_ptr_array_add(chips, chip);
    return chip != NULL;
}

static bool add_all(const Cli *cli, GPtrArray *chips, GError **error)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        if (!is_described(cli, *id) && !add_chip(cli, *id, chips, error))
            return false;
    for (uint32_t i = 0; cli->chip != NULL && lut_chip_layout(cli->chip, i) != NULL; i++)
        g_ptr_array_add(chips, lut_chip_ref(lut_chip_layout(cli->chip, i)));
    return true;
}

static void print_table(const GPtrArray *chips)
{
    g_autoptr(CliColumns) table =
        cli_columns_new("Chip\tPanel\tLUT\tSetting\tSlots\tOTP image\tRead\tBurn\tAlso sold as");
    for (guint i = 0; i < chips->len; i++) {
        const LutChip *chip = chips->pdata[i];
        g_autofree char *parts = g_strjoinv(", ", (char **)chip->aliases);
        g_autofree char *otp = chip->otp.size > 0
                                   ? g_strdup_printf("%u\t%u", lut_chip_count_slots(chip), chip->otp.size)
                                   : g_strdup("-\t-");
        cli_columns_add(table, "%s\t%u x %u\t%u\t%u\t%s\t%s\t%s\t%s", lut_chip_get_id(chip), chip->sources, chip->gates,
                        chip->lut_size, chip->setting_size, otp, cli_chip_reading(chip), cli_chip_burning(chip), parts);
    }
    cli_print("Supported chips, with sizes in bytes. `epdlut chips CHIP` gives the evidence.");
    cli_columns_print(table);
    cli_print("\nA name with -kw is the chip in black and white. Where a table or a dump tells that, the plain name is "
              "enough.");
}

static void print_json(const GPtrArray *chips)
{
    g_autoptr(json_object) root = json_object_new_object();
    json_object *list = lut_json_add_array(root, "chips");
    for (guint i = 0; i < chips->len; i++)
        cli_chip_add_json(chips->pdata[i], list);
    cli_print_json(root);
}

static CliStatus run(const Cli *cli, GError **error)
{
    const char *id =
        cli->arguments[0] == NULL && describe_flag && cli->chip ? lut_chip_get_id(cli->chip) : cli->arguments[0];
    if (describe_flag && id == NULL)
        return cli_usage_error(cli, error, "--describe needs a chip: epdlut chips CHIP --describe");
    g_autoptr(GPtrArray) chips = g_ptr_array_new_with_free_func((GDestroyNotify)lut_chip_unref);
    if (id != NULL ? !add_chip(cli, id, chips, error) : !add_all(cli, chips, error))
        return cli_status_of(error);

    const LutChip *first = chips->pdata[0];
    if (describe_flag) {
        cli_print_json(first->description);
    } else if (cli->json) {
        print_json(chips);
    } else {
        if (id != NULL)
            cli_chip_print(first);
        else
            print_table(chips);
        cli_print("%sNothing here has been run on silicon.", id != NULL ? "\n" : "");
    }
    return CLI_DONE;
}

const CliCommand cli_chips = {
    .name = "chips",
    .usage = "[CHIP] [--describe] [--json]",
    .summary = "List the supported chips, or tell what is known of one",
    .details = "Evidence is \"datasheet\" (the chip's own), \"field\" (working drivers or real tables), \"inferred\" "
               "(from a sibling chip or by reasoning) or \"unknown\".",
    .example = "epdlut chips\n"
               "epdlut chips ssd1680\n"
               "epdlut chips ssd1680 --describe > my-chip.json",
    .flags = CLI_TAKES_JSON,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
