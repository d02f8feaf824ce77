#include "base/text.h"
#include "commands.h"
#include "device.h"
#include "dumps/report.h"

static void add_bytes(json_object *report, const char *key, const uint8_t *bytes, size_t length)
{
    g_autofree char *hex = lut_hex_format(bytes, length, "");
    if (length > 0)
        lut_json_add_string(report, key, hex);
}

static void print_json(const ProgSession *session, const ProgIdentity *identity, const ProgState *state)
{
    const LutChip *chip = session->chip;
    g_autoptr(json_object) report = json_object_new_object();
    lut_json_add_string(report, "chip", chip->id);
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
        for (uint32_t slot = 0; slot < chip->otp.slots; slot++)
            if (state->mode2_slots >> slot & 1)
                lut_json_add_int(slots, NULL, slot);
        lut_json_add_bool(report, "ping_pong", state->ping_pong);
    }
    if (state->has_crc)
        cli_add_crc(report, "chip_crc", state->crc);
    cli_print_json(report);
}

static void print_text(const ProgSession *session, const ProgIdentity *identity, const ProgState *state)
{
    g_autoptr(GPtrArray) facts = prog_describe_probe(session, identity, state);
    for (uint32_t i = 0; i < facts->len; i++) {
        const ProgLine *fact = facts->pdata[i];
        g_autofree char *lead = g_strdup_printf("%-11s", fact->label);
        /* A bridge is described with its path, which must stay in one piece. */
        if (g_str_equal(fact->label, "Bridge"))
            cli_print("%s%s", lead, fact->text);
        else
            cli_print_wrapped(lead, "%s", fact->text);
    }
}

static CliStatus run(const Cli *cli, GError **error)
{
    LutChip *chip = cli_require_chip(cli, error);
    g_autoptr(ProgSession) session = chip != NULL ? cli_open_session(cli, chip, error) : NULL;
    ProgProbe probe;
    if (session == NULL || !prog_operation_probe(session, &probe, error))
        return cli_status_of(error);

    if (cli->json)
        print_json(session, &probe.identity, &probe.state);
    else
        print_text(session, &probe.identity, &probe.state);
    return prog_probe_check(session, &probe, error) ? CLI_DONE : cli_status_of(error);
}

const CliCommand cli_probe = {
    .name = "probe",
    .usage = "--chip CHIP -p PROGRAMMER",
    .summary = "Test the link, identify the chip, and show its IDs and VCOM",
    .details =
        "Changes nothing. No command names these chips, so a match means that the status, the RAM's size or the "
        "revision fit. An SSD1607 or IL3829 answers only on the 8080 bus; over SPI just its BUSY line is tested.",
    .example = "epdlut probe --chip ssd1680 -p virtual:file=module.otp",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .run = run,
};
