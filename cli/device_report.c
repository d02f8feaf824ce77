/* Reporting on what was read from a module. */
#include "base/text.h"
#include "device.h"
#include "dumps.h"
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

char *cli_describe_vcom(const LutChip *chip, uint8_t code)
{
    const LutScale *scale = &lut_chip_field(chip, "vcom")->scale;
    const LutChoice *choice = lut_scale_find_code(scale, code);
    if (choice == NULL)
        return g_strdup_printf("code 0x%02X (undocumented)", code);
    return g_strdup_printf("%s V (code 0x%02X%s)", lut_number(choice->value).text, code,
                           scale->evidence == LUT_EVIDENCE_DATASHEET ? "" : "; the volts are inferred");
}

char *cli_report_module_crc(const ProgContents *contents, const LutCrc *chosen, json_object *report, bool *agree)
{
    const LutChip *chip = contents->chip;
    if (contents->image == NULL) {
        if (report != NULL)
            lut_json_add_string(report, "chip", chip->id);
        return g_strdup("");
    }
    const uint16_t host = lut_dump_crc(chip, cli_announce_crc(chip, chosen, report), contents->image);
    if (report != NULL) {
        cli_add_crc(report, "host_crc", host);
        cli_add_crc(report, "chip_crc", contents->state.crc);
    }
    if (host != contents->state.crc && chosen == NULL && chip->crc.evidence == LUT_EVIDENCE_UNKNOWN) {
        cli_message("note: The two CRCs differ, which is no failure, since the algorithm is only assumed.");
    } else if (host != contents->state.crc) {
        cli_message("warning: The chip's CRC differs from that of what was read. Check the wiring and read again.");
        *agree = false;
    }
    return g_strdup_printf("host CRC %04X, chip CRC %04X", host, contents->state.crc);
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

CliStatus cli_verify_module(const Cli *cli, const LutProject *project, GError **error)
{
    g_autoptr(ProgSession) session = cli_open_identified(cli, project->chip, NULL, error);
    g_autoptr(ProgContents) contents = session != NULL ? prog_contents_read(session, project, error) : NULL;
    if (contents == NULL)
        return cli_status_of(error);

    g_auto(GStrv) differences = prog_contents_compare(contents, project);
    g_auto(GStrv) uncompared = prog_contents_list_uncompared(contents);
    g_autoptr(json_object) report = cli->json ? json_object_new_object() : NULL;
    bool crcs_agree = true;
    g_autofree char *crcs =
        cli_report_module_crc(contents, project->has_crc ? &project->crc : NULL, report, &crcs_agree);
    if (uncompared[0] != NULL) {
        g_autofree char *names = g_strjoinv(", ", uncompared);
        cli_message("note: Burned apart from the waveforms, and not compared: %s. `epdlut probe` shows them.", names);
    }
    if (report != NULL) {
        lut_json_add_bool(report, "match", differences[0] == NULL);
        lut_json_add_string(report, "method", contents->image != NULL ? "image" : "sweep");
        if (contents->chip->otp.banks > 1)
            lut_json_add(report, "bank", live_bank(contents) >= 0 ? json_object_new_int(live_bank(contents)) : NULL);
        add_strings(report, "differences", differences);
        add_strings(report, "not_compared", uncompared);
        cli_print_json(report);
    } else {
        print_comparison(contents, differences, crcs);
    }
    return differences[0] == NULL && crcs_agree ? CLI_DONE : CLI_FAILED;
}
