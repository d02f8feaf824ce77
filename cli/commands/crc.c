#include "commands.h"
#include "dumps/batch.h"
#include "dumps/checksums.h"
#include "dumps/identify.h"
#include "dumps/report.h"

#include "base/text.h"
#include "image/dump.h"

static char *expect_text, *algorithm_text, *project_path;
static gboolean check, strict, quiet, identify, raw;

static const GOptionEntry options[] = {
    {"expect", 0, 0, G_OPTION_ARG_FILENAME, &expect_text, "Fail unless each dump has this CRC", "HEX"},
    {"check", 0, 0, G_OPTION_ARG_NONE, &check, "Read lists that crc wrote, and check the dumps that they name", NULL},
    {"strict", 0, 0, G_OPTION_ARG_NONE, &strict, "With --check, fail on an improperly formatted line", NULL},
    {"quiet", 0, 0, G_OPTION_ARG_NONE, &quiet, "With --check or --expect, leave out the dumps that match", NULL},
    {"algorithm", 0, 0, G_OPTION_ARG_FILENAME, &algorithm_text,
     "A name such as XMODEM, or \"poly=0x1021 init=0xFFFF refin=false refout=false xorout=0x0000\"", "CRC"},
    {"project", 0, 0, G_OPTION_ARG_FILENAME, &project_path, "Take the chip and the algorithm from a project",
     "PROJECT"},
    {"identify", 0, 0, G_OPTION_ARG_NONE, &identify,
     "Find the algorithm from a module, or from dumps and the chip's CRCs for them", NULL},
    {"raw", 0, 0, G_OPTION_ARG_NONE, &raw, "Read dumps as raw bytes even if they look like text", NULL},
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const LutChip *chip;
    const LutCrc *algorithm, *chosen;
    const uint16_t *expected; /* from --expect; else NULL */
    bool mismatched;
} Context;

static void add_result(const CliDump *dump, uint16_t crc, const uint16_t *expected)
{
    cli_add_crc(dump->entry, "crc", crc);
    if (dump->listed != NULL)
        cli_add_crc(dump->entry, "expected", *dump->listed);
    if (expected != NULL)
        lut_json_add_bool(dump->entry, "match", crc == *expected);
}

static void print_result(const CliDump *dump, uint16_t crc, bool passed)
{
    if (dump->listed != NULL)
        cli_checksum_print_verdict(dump->path, passed ? "OK" : "FAILED");
    else
        cli_checksum_print(crc, dump->path);
}

static bool report_dump(const CliDump *dump, void *context)
{
    Context *self = context;
    const uint16_t crc = lut_dump_crc(self->chip, self->algorithm, dump->bytes);
    const uint16_t *expected = dump->listed != NULL ? dump->listed : self->expected;
    const bool passed = expected == NULL || crc == *expected;
    if (dump->entry != NULL)
        add_result(dump, crc, expected);
    else if (!quiet || !passed)
        print_result(dump, crc, passed);
    if (passed)
        return true;

    g_autofree char *label = lut_text_printable(dump->path);
    const bool swapped = GUINT16_SWAP_LE_BE(crc) == *expected;
    cli_message("%s: mismatch: the CRC is %04X, not the expected %04X%s", label, crc, *expected,
                swapped ? ", which has the same bytes in the other order" : "");
    self->mismatched = true;
    return false;
}

/* Gives the reasons, other than a bad module, for which the chip's own figure may differ. */
static void explain_mismatch(void *context)
{
    const Context *self = context;
    const LutChip *chip = self->chip;
    if (!self->mismatched || !chip->crc.on_chip)
        return;
    if (self->chosen == NULL && chip->crc.evidence == LUT_EVIDENCE_UNKNOWN)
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
    const uint16_t crc = (uint16_t)expected;
    Context context = {chip, cli_announce_crc(chip, chosen, report), chosen, expect_text != NULL ? &crc : NULL, false};
    if (report != NULL && context.expected != NULL)
        cli_add_crc(report, "expected", crc);
    const CliBatch batch = {
        .chip = chip,
        .project_path = project_path,
        .raw = raw,
        .lists = check,
        .strict = strict,
        .compares = check || context.expected != NULL,
        .quiet = quiet,
        .report = report,
        .visit = report_dump,
        .conclude = check ? NULL : explain_mismatch,
        .context = &context,
    };
    return cli_batch_run(cli, &batch);
}

/* Why the flags and arguments do not go together, or NULL. */
static const char *find_misuse(const Cli *cli)
{
    if (identify && (expect_text != NULL || algorithm_text != NULL))
        return "--identify finds the algorithm, and takes neither --algorithm nor --expect";
    if (check && (identify || expect_text != NULL))
        return "--check takes the CRCs from lists, and goes with neither --expect nor --identify";
    if (strict && !check)
        return "--strict is about the lines of a list, and so needs --check";
    if (quiet && !check && expect_text == NULL)
        return "--quiet leaves out the dumps that match, and so needs --check or --expect";
    if ((cli->programmer != NULL || cli->trace != NULL) && (!identify || cli->argument_count > 0))
        return "-p and --trace go with --identify, in place of dumps";
    return cli->argument_count == 0 && !check && cli->programmer == NULL
               ? "an argument is missing. crc needs dumps or folders of them"
               : NULL;
}

static CliStatus run(const Cli *cli, GError **error)
{
    const char *misuse = find_misuse(cli);
    if (misuse != NULL)
        return cli_usage_error(cli, error, "%s", misuse);
    g_autoptr(LutProject) project = project_path != NULL ? cli_load_project(cli, project_path, error) : NULL;
    if (project_path != NULL && project == NULL)
        return cli_status_of(error);
    LutChip *chip = project != NULL ? lut_project_get_chip(project) : cli_require_chip(cli, error);
    if (chip == NULL || (chip->otp.dump_size == 0 && !lut_dump_check_chip(chip, error)))
        return cli_status_of(error);

    if (identify)
        return cli->programmer != NULL ? cli_identify_module_crc(cli, chip, error) : cli_identify_crc(cli, chip, raw);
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
    .usage = "(DUMP... | FOLDER... | --check [LIST...] | --identify (DUMP=HEX... | -p PROGRAMMER)) --chip CHIP",
    .summary = "Compute the CRC of dumps, or find a chip's algorithm",
    .details =
        "Prints the CRC of each dump, over the bytes that the chip's own CRC covers. A dump is a whole OTP image, "
        "raw or as plain hex. Where the chip's algorithm is not documented, one is assumed, and --identify finds "
        "the real one: from two different dumps if it is a usual one, else from three or four. With -p it needs no "
        "dump and no burn: it fills the RAM of an SSD1619A or SSD1680 with known data, and asks the chip.\n\n"
        "A folder stands for the files under it, in order of name. Hidden files, links to folders, pipes, devices and "
        "checksum lists in it are left out. The output is a list in sha256sum's form, which --check reads back; with "
        "no LIST, from standard input.",
    .example = "epdlut crc dump.bin --chip uc8253 --expect 29B1\n"
               "epdlut crc dumps/ --chip uc8253 > dumps.crc\n"
               "epdlut crc --check dumps.crc --chip uc8253 --quiet\n"
               "epdlut crc --identify a.bin=1F2E b.bin=90C4 c.bin=77A0 --chip ssd1680\n"
               "epdlut crc --identify --chip ssd1680 -p virtual\n"
               "epdlut crc *.bin --chip ssd1680 --algorithm XMODEM",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .min_arguments = 0,
    .max_arguments = UINT32_MAX,
    .options = options,
    .run = run,
};
