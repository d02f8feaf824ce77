#include "base/file.h"
#include "base/text.h"
#include "commands.h"
#include "device.h"
#include "dumps/report.h"
#include "readback/guess.h"
#include "survey.h"

static char *survey_path, *accept_flag;

static const GOptionEntry options[] = {
    {"survey", 0, 0, G_OPTION_ARG_FILENAME, &survey_path, "Run every harmless experiment too, and write a report",
     "FILE"},
    CLI_ACCEPT_IDENTITY_OPTION(&accept_flag),
    G_OPTION_ENTRY_NULL,
};

static void add_bytes(json_object *report, const char *key, const uint8_t *bytes, size_t length)
{
    g_autofree char *hex = lut_hex_format(bytes, length, "");
    if (length > 0)
        lut_json_add_string(report, key, hex);
}

static json_object *to_json(const ProgSession *session, const ProgIdentity *identity, const ProgState *state)
{
    const LutChip *chip = session->chip;
    json_object *report = json_object_new_object();
    lut_json_add_string(report, "chip", lut_chip_get_id(chip));
    lut_json_add_string(report, "bridge", session->bus->description);
    lut_json_add_string(report, "identity", prog_verdict_names[identity->verdict]);
    lut_json_add_string(report, "detail", identity->detail);
    add_bytes(report, chip->otp.has_spare ? "selection" : "options", state->options, state->options_length);
    if (state->has_vcom)
        cli_add_vcom(lut_json_inline(lut_json_add_object(report, "vcom")), chip, state->vcom);
    add_bytes(report, "version", state->version, state->version_length);
    add_bytes(report, "user_id", state->user_id, state->user_id_length);
    if (chip->otp.modes > 1 && state->options_length > 0) {
        json_object *slots = lut_json_add_array(report, "mode_2_slots");
        for (uint32_t slot = 0; slot < lut_chip_count_slots(chip); slot++)
            if (state->mode2_slots >> slot & 1)
                lut_json_add_int(slots, NULL, slot);
        lut_json_add_bool(report, "ping_pong", state->ping_pong);
    }
    if (state->has_crc)
        cli_add_crc(report, "chip_crc", state->crc);
    return report;
}

static void print_text(const ProgSession *session, const ProgIdentity *identity, const ProgState *state)
{
    g_autoptr(GPtrArray) facts = prog_describe_probe(session, identity, state);
    for (uint32_t i = 0; i < facts->len; i++) {
        const ProgLine *fact = facts->pdata[i];
        g_autofree char *lead = g_strdup_printf("%-11s", fact->label);
        if (fact->is_unbroken)
            cli_print("%s%s", lead, fact->text);
        else
            cli_print_wrapped(lead, "%s", fact->text);
    }
}

static bool is_survey(const char *path)
{
    g_autoptr(GBytes) data = lut_file_read(path, NULL);
    g_autoptr(json_object) root = data != NULL ? lut_json_parse(data, path, NULL) : NULL;
    return json_object_object_get(root, "epdlut") != NULL && json_object_object_get(root, "probe") != NULL;
}

/* The file comes first: it is worth the most when the module is not the chip that was expected. */
static CliStatus survey(const Cli *cli, LutChip *chip, GError **error)
{
    Cli writer = *cli;
    writer.output = survey_path;
    if (*survey_path == '\0' || strcmp(survey_path, "-") == 0)
        return cli_usage_error(cli, error, "--survey needs the name of a file; --json prints the report too");
    if (g_file_test(survey_path, G_FILE_TEST_IS_REGULAR) && !is_survey(survey_path))
        return cli_usage_error(cli, error, "%s: --survey would replace this file, which is not a survey", survey_path);
    g_autoptr(ProgSession) session = cli_open_accepting(&writer, chip, accept_flag, error);
    ProgProbe probe;
    g_auto(ProgSurvey) results = {0};
    if (session == NULL || !prog_operation_survey(session, &probe, &results, error))
        return cli_status_of(error);

    g_autoptr(json_object) report = cli_survey_to_json(chip, &results, to_json(session, &probe.identity, &probe.state));
    g_autofree char *text = lut_json_print(report);
    if (!lut_file_write(survey_path, text, strlen(text), error))
        return cli_status_of(error);
    if (cli->json) {
        cli_print_json(report);
    } else {
        print_text(session, &probe.identity, &probe.state);
        cli_print_survey(chip, &results);
    }
    cli_message("Wrote %s. It holds the module's IDs, and none of its waveforms.", survey_path);
    return accept_flag != NULL || prog_probe_check(session, &probe, error) ? CLI_DONE : cli_status_of(error);
}

static CliStatus guess(const Cli *cli, GError **error)
{
    ProgSessionConfig config;
    g_auto(ProgGuess) guess = {0};
    if (!cli_configure_session(cli, &config, error) || !prog_guess_chips(&config, &guess, error))
        return cli_status_of(error);
    g_autoptr(json_object) report = json_object_new_object();
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    lut_json_add_string(report, "bridge", guess.bridge);
    lut_json_add_string(report, "detail", guess.detail);
    json_object *chips = lut_json_add_array(report, "chips");
    for (guint i = 0; i < guess.chips->len; i++) {
        g_ptr_array_add(ids, (gpointer)lut_chip_get_id(guess.chips->pdata[i]));
        lut_json_add_string(chips, NULL, ids->pdata[i]);
    }
    g_autofree char *list = lut_text_alternatives((const char *const *)ids->pdata);
    if (cli->json) {
        cli_print_json(report);
    } else {
        cli_print("%-11s%s", "Bridge", guess.bridge);
        cli_print_wrapped("Seen       ", "%s", guess.detail);
        cli_print_wrapped("Could be   ", "%s", ids->len > 0 ? list : "no built-in chip");
    }
    if (ids->len > 0)
        cli_message("Probe again with --chip for the module's IDs and VCOM.");
    return ids->len > 0 ? CLI_DONE : CLI_REFUSED;
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (accept_flag != NULL && survey_path == NULL)
        return cli_usage_error(cli, error, "--accept belongs to --survey");
    if (cli->chip == NULL && survey_path == NULL)
        return guess(cli, error);
    LutChip *chip = cli_require_chip(cli, error);
    if (chip != NULL && survey_path != NULL)
        return survey(cli, chip, error);
    g_autoptr(ProgSession) session = chip != NULL ? cli_open_session(cli, chip, error) : NULL;
    ProgProbe probe;
    if (session == NULL || !prog_operation_probe(session, &probe, error))
        return cli_status_of(error);

    g_autoptr(json_object) report = to_json(session, &probe.identity, &probe.state);
    if (cli->json)
        cli_print_json(report);
    else
        print_text(session, &probe.identity, &probe.state);
    return prog_probe_check(session, &probe, error) ? CLI_DONE : cli_status_of(error);
}

const CliCommand cli_probe = {
    .name = "probe",
    .usage = "[--chip CHIP] -p PROGRAMMER [--survey FILE]",
    .summary = "Test the link, identify the chip, and show its IDs and VCOM",
    .details = "Changes nothing. Without --chip it says which chips the module could have. No command names these "
               "chips, so a match means that the status, the RAM's size and "
               "the LUT's length, or the revision, fit. An SSD1607 or SSD1608 answers only on the 8080 bus, and an "
               "IL3895 on none; "
               "there just the BUSY line is tested.\n\n"
               "Run --survey first on new wiring or a new kind of module. It measures the LUT and the RAM, tries "
               "read-back, looks at unused OTP and finds the CRC algorithm, all without VPP. Its report can settle "
               "facts that no datasheet gives, so please send it in.",
    .example = "epdlut probe -p virtual:chip=uc8179\n"
               "epdlut probe --chip ssd1680 -p virtual:file=module.otp\n"
               "epdlut probe --chip ssd1680 -p virtual:file=module.otp --survey survey.json",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .options = options,
    .run = run,
};
