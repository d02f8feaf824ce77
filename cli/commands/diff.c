#include "design/diff.h"
#include "base/text.h"
#include "commands.h"

static char *waveform_flag;
static gboolean raw_flag;

static const GOptionEntry flags[] = {
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "Only this waveform", "NAME_OR_SLOT"},
    {"raw", 0, 0, G_OPTION_ARG_NONE, &raw_flag, "Read dumps as raw bytes even if they look like text", NULL},
    G_OPTION_ENTRY_NULL,
};

static void add_index(json_object *entry, const char *key, int64_t index)
{
    if (index >= 0)
        lut_json_add_int(entry, key, index);
}

static void add_value(json_object *entry, const char *key, const char *text, bool is_number)
{
    double number = 0;
    if (is_number && text != NULL && lut_number_parse(text, &number))
        lut_json_add_number(entry, key, number);
    else
        lut_json_add_string(entry, key, text);
}

static void add_list(json_object *root, const char *key, const GPtrArray *differences)
{
    json_object *list = lut_json_add_array(root, key);
    for (guint i = 0; i < differences->len; i++) {
        const LutDifference *difference = differences->pdata[i];
        json_object *entry = lut_json_add_object(list, NULL);
        if (difference->waveform != NULL)
            lut_json_add_string(entry, "waveform", difference->waveform);
        if (difference->waveform != NULL && difference->place.slot < 0)
            lut_json_add(entry, "slot", NULL);
        add_index(entry, "slot", difference->place.slot);
        add_index(entry, "row", difference->place.row);
        add_index(entry, "group", difference->place.group);
        add_index(entry, "phase", difference->place.phase);
        add_index(entry, "frame", difference->place.frame);
        add_index(entry, "byte", difference->place.byte);
        lut_json_add_string(entry, "field", difference->field);
        add_value(entry, "before", difference->before, difference->unit != NULL);
        add_value(entry, "after", difference->after, difference->unit != NULL);
        if (difference->unit != NULL && *difference->unit != '\0')
            lut_json_add_string(entry, "unit", difference->unit);
        lut_json_add_string(entry, "message", difference->message);
    }
}

static void print_json(const LutDiff *diff)
{
    g_autoptr(json_object) root = json_object_new_object();
    lut_json_add_bool(root, "same", diff->differences->len == 0);
    add_list(root, "differences", diff->differences);
    add_list(root, "effects", diff->effects);
    json_object *notes = lut_json_add_array(root, "notes");
    for (guint i = 0; i < diff->notes->len; i++)
        lut_json_add_string(notes, NULL, diff->notes->pdata[i]);
    cli_print_json(root);
}

static void print_text(const LutDiff *diff, const LutDiffSide *sides)
{
    const uint32_t count = diff->differences->len;
    for (guint i = 0; i < diff->notes->len; i++)
        cli_message("note: %s", (const char *)diff->notes->pdata[i]);
    for (guint i = 0; i < count; i++)
        cli_print("%s", ((const LutDifference *)diff->differences->pdata[i])->message);
    if (diff->effects->len > 0)
        cli_print_styled(CLI_BOLD, "As a result:", "%s", "");
    for (guint i = 0; i < diff->effects->len; i++)
        cli_print("  %s", ((const LutDifference *)diff->effects->pdata[i])->message);
    if (count == 0)
        cli_message("%s and %s are the same", sides[0].label, sides[1].label);
    else
        cli_message("%u difference%s from %s to %s", count, cli_plural(count), sides[0].label, sides[1].label);
}

static CliStatus compare(const Cli *cli, LutDiffSide *sides, GError **error)
{
    if (!lut_diff_read((const char *const *)cli->arguments, cli->chip, raw_flag, sides, error))
        return cli_status_of(error);
    if (!cli_is_for_chip(cli, sides[0].project) && !cli_is_for_chip(cli, sides[1].project))
        return cli_usage_error(cli, error, "--chip names %s, but neither project is for it", cli->chip_id);
    g_autoptr(LutDiff) diff = lut_diff(&sides[0], &sides[1], waveform_flag, error);
    if (diff == NULL)
        return cli_status_of(error);
    if (cli->json)
        print_json(diff);
    else
        print_text(diff, sides);
    return diff->differences->len == 0 ? CLI_DONE : CLI_FAILED;
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (strcmp(cli->arguments[0], "-") == 0 && strcmp(cli->arguments[1], "-") == 0)
        return cli_usage_error(cli, error, "only one side can be standard input");
    LutDiffSide sides[2] = {0};
    const CliStatus status = compare(cli, sides, error);
    lut_diff_side_clear(&sides[0]);
    lut_diff_side_clear(&sides[1]);
    return status;
}

const CliCommand cli_diff = {
    .name = "diff",
    .usage = "A B [--chip CHIP] [--waveform NAME_OR_SLOT] [--raw] [--json]",
    .summary = "Tell what differs between two projects or dumps",
    .details = "Each side is a project, a dump, a setting or a LUT, and only what both hold is compared. Bytes are "
               "taken to be for --chip, or else for the other side's chip. Waveforms pair by name, or else by slot. "
               "Sides of different chips are compared by what each row gets in each frame, counted from 0. The exit "
               "status is 0 if they are the same, 1 if they differ and 2 if one cannot be read.",
    .example = "epdlut diff old.lut.json new.lut.json\n"
               "epdlut diff panel.lut.json dump.bin\n"
               "epdlut diff good.bin bad.bin --chip ssd1680 --json",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON,
    .min_arguments = 2,
    .max_arguments = 2,
    .options = flags,
    .run = run,
};
