/* Reporting on what was read from a module. */
#include "base/text.h"
#include "device.h"
#include "dumps/report.h"
#include "image/dump.h"

void cli_add_vcom(json_object *object, const LutChip *chip, uint8_t code)
{
    const LutScale *scale = &lut_chip_field(chip, "vcom")->scale;
    const LutChoice *choice = lut_scale_find_code(scale, code);
    lut_json_add_int(object, "code", code);
    if (choice != NULL)
        lut_json_add_number(object, "volts", choice->value);
    else
        lut_json_add(object, "volts", NULL);
    lut_json_add_string(object, "evidence",
                        lut_evidence_names[choice != NULL ? scale->evidence : LUT_EVIDENCE_UNKNOWN]);
}

char *cli_report_module_crc(const ProgContents *contents, const LutCrc *chosen, json_object *report)
{
    if (contents->image == NULL) {
        if (report != NULL)
            lut_json_add_string(report, "chip", lut_chip_get_id(contents->chip));
        return NULL;
    }
    cli_announce_crc(contents->chip, chosen, report);
    if (contents->crc_remark != NULL)
        cli_message("%s: %s", contents->crcs_disagree ? "warning" : "note", contents->crc_remark);
    return prog_describe_crcs(contents);
}

static void add_strings(json_object *report, const char *key, char **strings)
{
    json_object *list = lut_json_add_array(report, key);
    for (char **text = strings; *text != NULL; text++)
        lut_json_add_string(list, NULL, *text);
}

static int32_t live_bank(const ProgContents *contents)
{
    if (contents->image == NULL || contents->chip->otp.banks == 1)
        return -1;
    return lut_image_live_bank(contents->chip, g_bytes_get_data(contents->image, NULL));
}

static void print_comparison(const ProgContents *contents, char **differences, const char *crcs)
{
    g_autofree char *bank = live_bank(contents) >= 0 ? g_strdup_printf("bank %d, ", live_bank(contents)) : g_strdup("");
    g_autofree char *facts = contents->image != NULL ? g_strdup_printf(" (%s%s)", bank, crcs) : g_strdup("");
    if (differences[0] != NULL)
        cli_print_styled(CLI_RED, "FAILED", "  the module differs from the project%s", facts);
    else if (contents->crcs_disagree)
        cli_print_styled(CLI_RED, "FAILED", "  what was read matches the project, but the chip's CRC does not%s",
                         facts);
    else if (contents->image != NULL)
        cli_print_styled(CLI_GREEN, "OK", "      the module matches the project%s", facts);
    else
        cli_print_styled(CLI_GREEN, "OK", "      the module matches the project as far as it can be read");
    for (char **difference = differences; *difference != NULL; difference++) {
        g_autofree char *line = lut_text_printable(*difference);
        cli_print("  %s", line);
    }
    if (contents->image == NULL)
        cli_print_wrapped("  Compared: ", "%s.", prog_sweep_coverage());
}

/* The module is one entry of "dumps", with the keys of a dump's. A sweep has no CRC and counts no bits. */
static void add_module(json_object *report, const ProgContents *contents, const LutComparison *comparison,
                       char **differences)
{
    json_object *entry = lut_json_add_object(lut_json_add_array(report, "dumps"), NULL);
    lut_json_add(entry, "file", NULL);
    lut_json_add_bool(entry, "match", differences[0] == NULL);
    lut_json_add_bool(entry, "blank", prog_contents_is_blank(contents));
    lut_json_add_string(entry, "method", contents->image != NULL ? "image" : "sweep");
    add_strings(entry, "differences", differences);
    if (contents->image == NULL)
        return;
    cli_add_crc(entry, "crc", contents->host_crc);
    if (contents->state.has_crc)
        cli_add_crc(entry, "chip_crc", contents->state.crc);
    cli_add_comparison(entry, contents->chip, comparison);
}

CliStatus cli_verify_module(const Cli *cli, const LutProject *project, GError **error)
{
    g_autoptr(ProgSession) session = cli_open_session(cli, lut_project_get_chip(project), error);
    const ProgReadRequest request = {.expected = project, .crc = project->has_crc ? &project->crc : NULL};
    g_autoptr(ProgContents) contents = session != NULL ? prog_operation_read(session, &request, error) : NULL;
    if (contents == NULL)
        return cli_status_of(error);

    g_auto(GStrv) differences = prog_contents_compare(contents, project);
    g_auto(GStrv) uncompared = lut_dump_list_unseen(lut_project_get_chip(project), false);
    g_autoptr(json_object) report = cli->json ? json_object_new_object() : NULL;
    g_autofree char *crcs = cli_report_module_crc(contents, request.crc, report);
    const bool passes = differences[0] == NULL && !contents->crcs_disagree;
    if (uncompared[0] != NULL) {
        g_autofree char *names = g_strjoinv(", ", uncompared);
        cli_message("note: Burned apart from the waveforms, and not compared: %s. `epdlut probe` shows them.", names);
    }
    LutComparison comparison = {0};
    g_autoptr(GBytes) expected = lut_image_build(project);
    if (contents->image != NULL)
        lut_project_compare(project, expected, g_bytes_get_data(contents->image, NULL), &comparison);
    cli_report_unstated(&comparison);
    if (report != NULL) {
        add_strings(report, "not_compared", uncompared);
        add_module(report, contents, &comparison, differences);
        lut_json_add_bool(report, "match", passes);
        cli_print_json(report);
    } else {
        print_comparison(contents, differences, crcs);
    }
    return passes ? CLI_DONE : CLI_FAILED;
}
