#include "commands.h"
#include "dumps.h"

#include "base/text.h"
#include "image/dump.h"

static char *expect_text, *algorithm_text, *project_path;
static gboolean identify, raw;

static const GOptionEntry options[] = {
    {"expect", 0, 0, G_OPTION_ARG_FILENAME, &expect_text, "Fail unless each dump has this CRC", "HEX"},
    {"algorithm", 0, 0, G_OPTION_ARG_FILENAME, &algorithm_text,
     "A name such as XMODEM, or \"poly=0x1021 init=0xFFFF refin=false refout=false xorout=0x0000\"", "CRC"},
    {"project", 0, 0, G_OPTION_ARG_FILENAME, &project_path, "Take the chip and the algorithm from a project",
     "PROJECT"},
    {"identify", 0, 0, G_OPTION_ARG_NONE, &identify,
     "Find the algorithm from dumps and the CRCs that the chip reported", NULL},
    {"raw", 0, 0, G_OPTION_ARG_NONE, &raw, "Read dumps as raw bytes even if they look like text", NULL},
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const LutChip *chip;
    const LutCrc *algorithm;
    bool has_expected;
    uint16_t expected;
    bool mismatched;
} Job;

static bool report_dump(const CliDump *dump, void *context)
{
    Job *job = context;
    const uint16_t crc = lut_dump_crc(job->chip, job->algorithm, dump->bytes);
    const bool passed = !job->has_expected || crc == job->expected;
    if (dump->entry == NULL)
        cli_print("%04X  %s", crc, dump->label);
    else
        cli_add_crc(dump->entry, "crc", crc);
    if (dump->entry != NULL && job->has_expected)
        lut_json_add_bool(dump->entry, "match", passed);
    if (passed)
        return true;

    const bool swapped = GUINT16_SWAP_LE_BE(crc) == job->expected;
    cli_message("%s: mismatch: the CRC is %04X, not the expected %04X%s", dump->label, crc, job->expected,
                swapped ? ", which has the same bytes in the other order" : "");
    job->mismatched = true;
    return false;
}

/* Gives the reasons, other than a bad module, for which the chip's own figure may differ. */
static void explain_mismatch(const LutChip *chip, const LutCrc *chosen)
{
    if (!chip->crc.on_chip)
        return;
    if (chosen == NULL && chip->crc.evidence == LUT_EVIDENCE_UNKNOWN)
        cli_message("note: If the expected CRC came from the chip, a mismatch alone is no proof of a bad module, since "
                    "the chip may use another algorithm. `epdlut verify` compares the bytes themselves.");
    if (chip->otp.vendor_size > 0 && chip->otp.vendor_offset < chip->crc.length)
        cli_message("note: This CRC takes in bytes that belong to the vendor, so a module's differs from that of an "
                    "exported image. `epdlut verify` leaves them out.");
}

static CliStatus compute(const Cli *cli, const LutChip *chip, const LutCrc *chosen, GError **error)
{
    uint32_t expected = 0;
    if (expect_text != NULL && !lut_hex_parse_number(expect_text, UINT16_MAX, &expected))
        return cli_usage_error(cli, error, "--expect \"%s\": a CRC is a hex number up to FFFF, such as 29B1",
                               expect_text);

    g_autoptr(json_object) report = cli->json ? json_object_new_object() : NULL;
    Job job = {chip, cli_announce_crc(chip, chosen, report), expect_text != NULL, (uint16_t)expected, false};
    if (report != NULL && job.has_expected)
        cli_add_crc(report, "expected", job.expected);
    const CliStatus status =
        cli_walk_dumps(cli, &(CliDumpWalk){chip, raw, report, report_dump, &job, job.has_expected});
    if (job.mismatched)
        explain_mismatch(chip, chosen);
    if (report != NULL)
        cli_print_json(report);
    return status;
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (identify && (expect_text != NULL || algorithm_text != NULL))
        return cli_usage_error(cli, error,
                               "--identify finds the algorithm, and takes neither --algorithm nor --expect");
    g_autoptr(LutProject) project = project_path != NULL ? cli_load_project(cli, project_path, error) : NULL;
    if (project_path != NULL && project == NULL)
        return cli_status_of(error);
    const LutChip *chip = project != NULL ? project->chip : cli_require_chip(cli, error);
    if (chip == NULL || !lut_dump_check_chip(chip, error))
        return cli_status_of(error);

    if (identify)
        return cli_identify_crc(cli, chip, raw);
    if (algorithm_text == NULL)
        return compute(cli, chip, project != NULL && project->has_crc ? &project->crc : NULL, error);
    LutCrc algorithm;
    if (!lut_crc_parse(algorithm_text, &algorithm, error)) {
        g_prefix_error(error, "--algorithm: ");
        return cli_status_of(error);
    }
    return compute(cli, chip, &algorithm, error);
}

const CliCommand cli_crc = {
    .name = "crc",
    .usage = "DUMP... --chip CHIP [--expect HEX] | --identify DUMP=HEX... --chip CHIP",
    .summary = "Compute the CRC of dumps, or find a chip's algorithm",
    .details =
        "Prints the CRC of each dump, over the bytes that the chip's own CRC covers. A dump is a whole OTP image, "
        "raw or as plain hex. Where the chip's algorithm is not documented, one is assumed, and --identify finds "
        "the real one: from two different dumps if it is a usual one, else from three or four.",
    .example = "epdlut crc dump.bin --chip uc8253 --expect 29B1\n"
               "epdlut crc --identify a.bin=1F2E b.bin=90C4 c.bin=77A0 --chip ssd1680\n"
               "epdlut crc *.bin --chip ssd1680 --algorithm XMODEM",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON,
    .min_arguments = 1,
    .max_arguments = UINT32_MAX,
    .options = options,
    .run = run,
};
