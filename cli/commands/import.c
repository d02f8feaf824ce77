#include "import/import.h"
#include "base/file.h"
#include "base/text.h"
#include "commands.h"
#include "remedy.h"
#include "report/tables.h"

static char *name_flag, *line_flag, *assign_flag, *into_flag, *range_flag, *mode_flag, *vcom_flag, *rows_flag,
    *slot_flag;
static gboolean list_flag, all_flag, raw_flag;

static const GOptionEntry flags[] = {
    {"list", 0, 0, G_OPTION_ARG_NONE, &list_flag, "Show the tables in the file, and import none", NULL},
    {"all", 0, 0, G_OPTION_ARG_NONE, &all_flag, "Take every table of the file's chip", NULL},
    {"name", 0, 0, G_OPTION_ARG_FILENAME, &name_flag,
     "The table or set to take; for a table without a name, the waveform's", "NAME"},
    {"line", 0, 0, G_OPTION_ARG_FILENAME, &line_flag, "Take the table that starts on this line", "N"},
    {"assign", 0, 0, G_OPTION_ARG_FILENAME, &assign_flag, "Which table is which row of a set: 23=lut_bb,24=lut_wb",
     "PAIRS"},
    {"into", 0, 0, G_OPTION_ARG_FILENAME, &into_flag, "Add to this project, and create it if need be", "PROJECT"},
    {"range", 0, 0, G_OPTION_ARG_FILENAME, &range_flag, "Use it above LOW and up to HIGH °C (default: always)",
     "LOW:HIGH"},
    {"mode", 0, 0, G_OPTION_ARG_FILENAME, &mode_flag,
     "The display mode, where the chip has two (default: as the file runs it)", "1|2"},
    {"vcom", 0, 0, G_OPTION_ARG_FILENAME, &vcom_flag, "Your panel's VCOM, such as -1.5", "VOLTS"},
    {"rows", 0, 0, G_OPTION_ARG_FILENAME, &rows_flag,
     "What the rows stand for: colours, transitions or greys (default: a guess)", "MEANING"},
    {"slot", 0, 0, G_OPTION_ARG_FILENAME, &slot_flag, "The slot (default: the first free one)", "N"},
    {"raw", 0, 0, G_OPTION_ARG_NONE, &raw_flag, "Read raw bytes even if they look like text", NULL},
    G_OPTION_ENTRY_NULL,
};

/* The options, and the values that they point to. */
typedef struct {
    LutImportOptions options;
    LutRange range;
    double vcom;
    LutRows rows;
    uint32_t slot;
} Request;

static bool parse_rows(LutRows *rows, GError **error)
{
    const int32_t index = lut_text_index(rows_flag, lut_rows_names);
    if (index < 0)
        return lut_fail(error, LUT_ERROR_INVALID, "--rows: \"%s\" is not colours, transitions or greys", rows_flag);
    *rows = (LutRows)index;
    return true;
}

static bool parse_slot(uint32_t *slot, GError **error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(slot_flag, 10, 0, INT32_MAX, &number, NULL))
        return lut_fail(error, LUT_ERROR_INVALID, "--slot: \"%s\" is not a slot's number; they count from 0",
                        slot_flag);
    *slot = (uint32_t)number;
    return true;
}

static bool parse_request(const LutChip *chip, Request *request, GError **error)
{
    request->options = (LutImportOptions){
        .name = name_flag,
        .range = range_flag != NULL ? &request->range : NULL,
        .vcom = vcom_flag != NULL ? &request->vcom : NULL,
        .rows = rows_flag != NULL ? &request->rows : NULL,
        .slot = slot_flag != NULL ? &request->slot : NULL,
    };
    if (range_flag != NULL && !lut_range_parse(chip, range_flag, &request->range, error)) {
        g_prefix_error(error, "--range: ");
        return false;
    }
    return (mode_flag == NULL || cli_parse_mode(chip, mode_flag, &request->options.mode, error)) &&
           (vcom_flag == NULL || cli_parse_number("--vcom", vcom_flag, &request->vcom, error)) &&
           (rows_flag == NULL || parse_rows(&request->rows, error)) &&
           (slot_flag == NULL || parse_slot(&request->slot, error));
}

/* The layout that the flags ask for, if they do. */
static LutChip *find_layout(const Cli *cli, const LutChip *chip, const LutImportOptions *options)
{
    if (cli->chip != NULL && cli->chip != cli->chip->base)
        return lut_chip_find_layout(chip, cli->chip->id);
    if (options->mode != 0 && chip->mode != 0)
        return lut_chip_layout_for_mode(chip, options->mode);
    return options->rows != NULL ? lut_chip_layout_for_rows(chip, *options->rows) : NULL;
}

static LutTables *search(const Cli *cli, LutChip *chip, const LutImportOptions *options, GError **error)
{
    LutChip *layout = chip != NULL ? find_layout(cli, chip, options) : NULL;
    LutTables *found = lut_tables_read(cli->arguments[0], layout != NULL ? layout : chip, raw_flag, error);
    if (found != NULL)
        found->layout = layout;
    return found;
}

static LutTable *choose_table(const LutTables *found, GError **error)
{
    guint64 line = 0;
    if (line_flag != NULL && !g_ascii_string_to_unsigned(line_flag, 10, 1, UINT32_MAX, &line, NULL)) {
        lut_fail(error, LUT_ERROR_INVALID, "--line: \"%s\" is not a line's number; they count from 1", line_flag);
        return NULL;
    }
    return lut_tables_choose(found, &(LutTableChoice){name_flag, (uint32_t)line, assign_flag}, error);
}

/* Without --chip, the flags can be read only once the table has told its chip. They may then ask for another layout. */
static LutProject *import_one(const Cli *cli, const LutTables *found, const LutProject *into, Request *request,
                              GPtrArray *notes, GError **error)
{
    g_autoptr(LutTable) table = choose_table(found, error);
    if (table == NULL || (found->chip == NULL && !parse_request(table->as->layout, request, error)))
        return NULL;
    if (into == NULL && into_flag == NULL && !cli_check_output(cli, error))
        return NULL;
    if (into == NULL)
        return lut_import_project(found->chip, table, &request->options, notes, error);
    g_autoptr(LutProject) project = lut_project_copy(into);
    return lut_import_waveform(project, table, &request->options, notes, error) != NULL ? g_steal_pointer(&project)
                                                                                        : NULL;
}

static LutProject *import_all(const Cli *cli, const LutTables *found, const LutProject *into, GPtrArray *notes,
                              GError **error)
{
    double vcom = 0;
    g_autoptr(GPtrArray) tables = lut_tables_take_several(found, lut_tables_list_all(found), notes, error);
    if (tables == NULL || (vcom_flag != NULL && !cli_parse_number("--vcom", vcom_flag, &vcom, error)) ||
        (into_flag == NULL && !cli_check_output(cli, error)))
        return NULL;
    return lut_import_several(into, tables, vcom_flag != NULL ? &vcom : NULL, notes, error);
}

/* `into` may be NULL. */
static LutProject *import(const Cli *cli, const LutProject *into, GPtrArray *notes, GError **error)
{
    LutChip *chip = into != NULL ? lut_project_get_chip(into) : cli->chip;
    Request request = {0};
    if (chip != NULL && !parse_request(chip, &request, error))
        return NULL;
    g_autoptr(LutTables) found = search(cli, chip, &request.options, error);
    if (found != NULL && found->is_cut_short)
        lut_notes_add(notes, "%s", CLI_CUT_SHORT);
    LutProject *project = found == NULL ? NULL
                          : all_flag    ? import_all(cli, found, into, notes, error)
                                        : import_one(cli, found, into, &request, notes, error);
    if (project == NULL && into != NULL)
        g_prefix_error(error, "cannot add to %s: ", lut_file_label(into_flag));
    else if (project == NULL && chip == NULL && into_flag != NULL)
        g_prefix_error(error, "%s does not exist yet, so its chip is unknown. ", into_flag);
    return project;
}

static LutProject *extend_project(const Cli *cli, GPtrArray *notes, GError **error)
{
    /* --chip may name a layout that the project does not use yet. */
    Cli plain = *cli;
    plain.chip_id = cli->chip_id != NULL && cli->chip != NULL ? (char *)cli->chip->base->id : NULL;
    g_autoptr(LutProject) project = cli_load_project(&plain, into_flag, error);
    return project != NULL ? import(cli, project, notes, error) : NULL;
}

static bool has_flag_for_one(void)
{
    return name_flag != NULL || line_flag != NULL || assign_flag != NULL || range_flag != NULL || mode_flag != NULL ||
           rows_flag != NULL || slot_flag != NULL;
}

static CliStatus list(const Cli *cli, GError **error)
{
    if (has_flag_for_one() || all_flag || cli->output != NULL || into_flag != NULL || vcom_flag != NULL)
        return cli_usage_error(cli, error, "--list imports nothing, and goes only with --chip, --raw and --json");
    g_autoptr(LutTables) found = lut_tables_read(cli->arguments[0], cli->chip, raw_flag, error);
    if (found == NULL)
        return cli_status_of(error);
    cli_list_tables(found, cli->json);
    return CLI_DONE;
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (list_flag)
        return list(cli, error);
    if (cli->json)
        return cli_usage_error(cli, error, "--json goes with --list");
    const bool into_stream = g_strcmp0(into_flag, "-") == 0;
    if (into_flag != NULL && cli->output != NULL)
        return cli_usage_error(cli, error, "give -o for a new project or --into to add to one, not both");
    if (into_flag == NULL && cli->output == NULL)
        return cli_usage_error(cli, error,
                               "import needs -o PROJECT for a new project, or --into PROJECT; --list only looks");
    if (all_flag && has_flag_for_one())
        return cli_usage_error(cli, error, "--all takes every table, so it goes with no flag that speaks of one");
    if (into_stream && strcmp(cli->arguments[0], "-") == 0)
        return cli_usage_error(cli, error, "the table and the project cannot both come from standard input");

    const bool extends = into_stream || (into_flag != NULL && g_file_test(into_flag, G_FILE_TEST_EXISTS));
    const char *target = into_flag != NULL ? into_flag : cli->output;
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(LutProject) project = extends ? extend_project(cli, notes, error) : import(cli, NULL, notes, error);
    if (project == NULL || !lut_project_save(project, target, error))
        return cli_status_of(error);

    for (guint i = 0; i < notes->len; i++)
        cli_report_note("", notes->pdata[i]);
    cli_report_saved(project, target);
    return CLI_DONE;
}

const CliCommand cli_import = {
    .name = "import",
    .usage = "FILE [--all] [--chip CHIP] (--list | -o PROJECT | --into PROJECT) [FLAGS]",
    .summary = "Make a project from a driver, a table or a dump, or add to one",
    .details =
        "FILE is a driver's source as it is (C, C++, Python, Rust, Go or devicetree), pasted hex, a hex dump, "
        "CSV, Intel HEX or raw bytes; - is standard input. It is read as text if it is text, unless its name "
        "ends in .bin or --raw is given. A driver's functions are followed, to learn the chip, the panel, and the "
        "rails and display "
        "mode of each table. Take all of its tables with --all, or one with --name or --line; any row stands for "
        "its set. Rails that the file does not send are assumed, and stay marked so until you set them.",
    .example = "epdlut import EPD_2in9_V2.c --all -o panel.lut.json\n"
               "epdlut import EPD_2in9_V2.c --list\n"
               "epdlut import cold.bin --into panel.lut.json --range -20:5",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
