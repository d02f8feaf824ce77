#include "aids.h"
#include "base/file.h"
#include "base/text.h"
#include "commands.h"
#include "design/report.h"

static char *to_flag;
static gboolean lossy_flag;

static const GOptionEntry flags[] = {
    {"to", 0, 0, G_OPTION_ARG_FILENAME, &to_flag, "A chip that `epdlut chips` lists, or that of --chip-file", "CHIP"},
    {"lossy", 0, 0, G_OPTION_ARG_NONE, &lossy_flag, "Approximate what does not fit, and list each loss", NULL},
    G_OPTION_ENTRY_NULL,
};

static LutChip *open_target(const Cli *cli, GError **error)
{
    if (to_flag == NULL) {
        cli_usage_error(cli, error, "convert needs --to CHIP; `epdlut chips` lists them");
        return NULL;
    }
    if (cli->chip != NULL && lut_chip_find_layout(cli->chip, to_flag) != NULL)
        return lut_chip_ref(lut_chip_find_layout(cli->chip, to_flag));
    LutChip *chip = lut_chip_find(to_flag, error);
    if (chip == NULL && cli->chip != NULL)
        g_prefix_error(error, "%s describes %s; ", cli->chip_file, lut_chip_get_id(cli->chip));
    return chip;
}

static json_object *make_json(const LutProject *source, const LutConversion *conversion)
{
    json_object *root = json_object_new_object();
    lut_json_add_string(root, "from", lut_chip_get_id(source->chip));
    lut_json_add_string(root, "to", lut_chip_get_id(lut_project_get_chip(conversion->project)));
    lut_json_add_int(root, "losses", lut_conversion_count_losses(conversion));
    json_object *list = lut_json_add_array(root, "changes");
    for (guint i = 0; i < conversion->changes->len; i++) {
        const LutChange *change = conversion->changes->pdata[i];
        json_object *entry = lut_json_add_object(list, NULL);
        lut_json_add_string(entry, "waveform", change->waveform);
        lut_json_add_string(entry, "topic", change->topic);
        lut_json_add_bool(entry, "loss", change->is_loss);
        lut_json_add_string(entry, "message", change->message);
    }
    return root;
}

static CliStatus run(const Cli *cli, GError **error)
{
    g_autoptr(LutChip) target = open_target(cli, error);
    g_autoptr(LutProject) source = target != NULL ? cli_aid_open(cli, error) : NULL;
    if (source == NULL)
        return cli_status_of(error);
    g_autoptr(GError) refusal = NULL;
    g_autoptr(LutConversion) conversion = lut_convert(source, target, lossy_flag, &refusal);
    if (conversion == NULL) {
        const bool can_approximate = !lossy_flag && refusal->code == LUT_ERROR_RANGE;
        lut_fail(error, (LutError)refusal->code, "%s: %s%s", lut_file_label(cli->arguments[0]), refusal->message,
                 can_approximate ? "\nNothing was written. --lossy approximates it and lists each loss." : "");
        return cli_status_of(error);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    lut_report_conversion(text, source, conversion);
    g_autoptr(json_object) json = make_json(source, conversion);
    return cli_aid_finish(cli, conversion->project, text, json, error);
}

const CliCommand cli_convert = {
    .name = "convert",
    .usage = "PROJECT --to CHIP [--lossy] -o OUT [--json]",
    .summary = "Move a project to another chip",
    .details = "Every row gets the same level in every frame: phases are split, merged and folded into repeats to fit. "
               "Rails and the frame rate go to the nearest code, and each change is reported. What the chip cannot "
               "hold is refused with the reason and exit status 2, or approximated under --lossy. A waveform is tuned "
               "for its panel, so the result is only a starting point on another. OUT may be the project itself.",
    .example = "epdlut convert panel.lut.json --to ssd1619a -o ssd1619a.lut.json\n"
               "epdlut convert panel.lut.json --to ssd1607 --lossy -o ssd1607.lut.json",
    .flags = CLI_TAKES_JSON | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
