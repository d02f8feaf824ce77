/* `crc --identify`: reads the pairs, and tells what they allow one to conclude. */
#include "dumps/identify.h"
#include "dumps/report.h"

#include "base/text.h"
#include "crc/identify.h"
#include "device.h"
#include "image/dump.h"
#include "remedy.h"

#include <string.h>

enum {
    LISTED_FITS = 20
};

typedef struct {
    GPtrArray *paths, *dumps;
    GArray *pairs; /* of LutCrcPair, which point into `dumps` */
} Evidence;

static void clear_evidence(Evidence *evidence)
{
    g_ptr_array_unref(evidence->paths);
    g_ptr_array_unref(evidence->dumps);
    g_array_unref(evidence->pairs);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Evidence, clear_evidence)

static bool add_pair(Evidence *evidence, const LutChip *chip, const char *argument, bool raw, GError **error)
{
    const char *sign = strrchr(argument, '=');
    uint32_t crc = 0;
    if (sign == NULL || sign == argument || !lut_hex_parse_number(sign + 1, UINT16_MAX, &crc))
        return lut_fail(error, LUT_ERROR_INVALID,
                        "\"%s\" is not DUMP=HEX. Give each dump with the 16-bit CRC that the chip reported, as in "
                        "dump.bin=29B1.",
                        argument);
    g_autofree char *path = g_strndup(argument, (size_t)(sign - argument));
    GBytes *dump = lut_dump_read(chip, path, raw, error);
    if (dump == NULL)
        return false;

    const LutCrcPair pair = {g_bytes_get_data(dump, NULL), (uint16_t)crc};
    g_array_append_val(evidence->pairs, pair);
    g_ptr_array_add(evidence->dumps, dump);
    g_ptr_array_add(evidence->paths, g_steal_pointer(&path));
    return true;
}

/* Another way to write an algorithm, which shows the user what the dumps leave open. */
static char *format_equivalent(const LutCrc *crc, size_t length)
{
    const LutCrc other = lut_crc_with_final_xor(crc, crc->final_xor == 0 ? UINT16_MAX : 0, length);
    return lut_crc_format_parameters(&other);
}

static json_object *to_json(const LutChip *chip, size_t length, const LutCrcIdentity *identity)
{
    static const char *const verdicts[] = {[LUT_CRC_IDENTIFIED] = "identified",
                                           [LUT_CRC_UNDECIDED] = "undecided",
                                           [LUT_CRC_NO_FIT] = "no-fit",
                                           [LUT_CRC_CONFLICT] = "conflict"};
    json_object *report = json_object_new_object();
    lut_json_add_string(report, "chip", lut_chip_get_id(chip));
    lut_json_add_string(report, "result", verdicts[identity->verdict]);
    lut_json_add_int(report, "distinct_dumps", identity->distinct);

    const bool identified = identity->verdict == LUT_CRC_IDENTIFIED;
    const LutCrc *fits = (const LutCrc *)identity->fits->data;
    g_autofree char *algorithm = identified ? lut_crc_format(fits) : NULL;
    g_autofree char *equivalent = identified ? format_equivalent(fits, length) : NULL;
    lut_json_add_string(report, "algorithm", algorithm);
    lut_json_add_string(report, "equivalent", equivalent);
    json_object *list = lut_json_add_array(report, "fits");
    for (uint32_t i = 0; i < identity->fits->len; i++) {
        g_autofree char *name = lut_crc_format(&fits[i]);
        lut_json_add_string(list, NULL, name);
    }
    return report;
}

json_object *cli_crc_samples_to_json(const LutChip *chip, const ProgCrcSamples *samples)
{
    json_object *report = to_json(chip, samples->length, samples->identity);
    lut_json_add_int(report, "length", (int64_t)samples->length);
    json_object *list = lut_json_add_array(report, "samples");
    for (uint32_t i = 0; i < PROG_CRC_SAMPLES; i++)
        cli_add_crc(list, NULL, samples->crcs[i]);
    return report;
}

/* Standard output gets an answer and nothing else, so that a script cannot take a guess for one. */
static void explain_answer(const Cli *cli, const LutChip *chip, size_t length, const LutCrcIdentity *identity)
{
    const LutCrc *crc = &g_array_index(identity->fits, LutCrc, 0);
    g_autofree char *name = lut_crc_format(crc);
    g_autofree char *parameters = lut_crc_format_parameters(crc);
    g_autofree char *equivalent = format_equivalent(crc, length);
    if (!cli->json)
        cli_print("%s", name);
    cli_message("Identified from %u different %s, %s.\n"
                "Dumps of one length cannot tell the initial value from the final XOR. Over %zu bytes these two are "
                "equivalent:\n  %s\n  %s\n"
                "To use it:\n"
                "  on the command line   --algorithm \"%s\"\n"
                "  in a project          \"crc\": \"%s\"\n"
                "  in a chip file        {\"format\": 1, \"id\": \"mine\", \"extends\": \"%s\", "
                "\"crc\": {\"algorithm\": \"%s\", \"evidence\": \"field\"}}",
                identity->distinct, cli->programmer != NULL ? "fillings of the RAM" : "dumps",
                identity->beyond_catalogue ? "by a search beyond the catalogue" : "in the catalogue", length,
                parameters, equivalent, name, name, chip->is_builtin ? lut_chip_get_id(chip) : "CHIP", name);
}

static void explain_doubt(const LutCrcIdentity *identity)
{
    const GArray *fits = identity->fits;
    g_autoptr(GString) text = g_string_new("Too few pairs to decide: ");
    if (identity->distinct == 1)
        g_string_append_printf(text,
                               "there is only 1 distinct dump, which any polynomial fits with some initial value. %s",
                               fits->len > 0 ? "In the catalogue, it fits:" : "Nothing in the catalogue fits it.");
    else if (fits->len == 1)
        g_string_append_printf(text,
                               "%u distinct dumps fit one algorithm, which may well be chance:", identity->distinct);
    else
        g_string_append_printf(text, "%u distinct dumps fit %u algorithms:", identity->distinct, fits->len);

    for (uint32_t i = 0; i < MIN(fits->len, LISTED_FITS); i++) {
        g_autofree char *name = lut_crc_format(&g_array_index(fits, LutCrc, i));
        g_string_append_printf(text, "\n  %s", name);
    }
    if (fits->len > LISTED_FITS)
        g_string_append_printf(text, "\n  and %u more, which --json lists", fits->len - LISTED_FITS);
    cli_message("%s\nAdd dumps of other content. A catalogue CRC takes two, and any other takes three or four.",
                text->str);
}

static void explain(const Cli *cli, const LutChip *chip, const Evidence *evidence, const LutCrcIdentity *identity)
{
    switch (identity->verdict) {
    case LUT_CRC_IDENTIFIED:
        explain_answer(cli, chip, chip->crc.length, identity);
        break;
    case LUT_CRC_UNDECIDED:
        explain_doubt(identity);
        break;
    case LUT_CRC_NO_FIT:
        cli_message(
            "No CRC-16 fits these %u distinct dumps, in the catalogue or beyond it. Check that each CRC belongs "
            "to its dump and has its high byte first. The chip may also cover other bytes than the first %u.",
            identity->distinct, chip->crc.length);
        break;
    case LUT_CRC_CONFLICT:
        cli_message("No CRC-16 fits: %s and %s agree in their first %u bytes, but have different CRCs. One pair is "
                    "wrong, or the chip covers other bytes.",
                    (const char *)evidence->paths->pdata[identity->conflict[0]],
                    (const char *)evidence->paths->pdata[identity->conflict[1]], chip->crc.length);
        break;
    }
}

CliStatus cli_identify_crc(const Cli *cli, const LutChip *chip, bool raw)
{
    if (!chip->crc.on_chip)
        cli_message("note: The %s has no CRC of its own, so these figures cannot have come from the chip.",
                    lut_chip_get_name(chip));

    g_auto(Evidence) evidence = {g_ptr_array_new_with_free_func(g_free),
                                 g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
                                 g_array_new(false, false, sizeof(LutCrcPair))};
    for (uint32_t i = 0; i < cli->argument_count; i++) {
        g_autoptr(GError) error = NULL;
        if (!add_pair(&evidence, chip, cli->arguments[i], raw, &error))
            cli_report_error(error);
    }
    if (evidence.pairs->len == 0)
        return CLI_BAD_INPUT;

    g_autoptr(LutCrcIdentity) identity =
        lut_crc_identify(&g_array_index(evidence.pairs, LutCrcPair, 0), evidence.pairs->len, chip->crc.length);
    g_autoptr(json_object) report = to_json(chip, chip->crc.length, identity);
    if (cli->json)
        cli_print_json(report);
    explain(cli, chip, &evidence, identity);
    if (evidence.pairs->len < cli->argument_count)
        return CLI_BAD_INPUT;
    return identity->verdict == LUT_CRC_IDENTIFIED ? CLI_DONE : CLI_FAILED;
}

CliStatus cli_identify_module_crc(const Cli *cli, LutChip *chip, GError **error)
{
    g_autoptr(ProgSession) session = cli_open_session(cli, chip, error);
    g_auto(ProgCrcSamples) samples = {0};
    if (session == NULL || !prog_operation_sample_crcs(session, &samples, error))
        return cli_status_of(error);
    g_autoptr(json_object) report = cli_crc_samples_to_json(chip, &samples);
    if (cli->json)
        cli_print_json(report);
    if (samples.identity->verdict != LUT_CRC_IDENTIFIED) {
        cli_message("No CRC-16 fits what the chip answered, over an image's length or over the whole RAM. `epdlut "
                    "probe --survey` saves its answers for others to study.");
        return CLI_FAILED;
    }
    explain_answer(cli, chip, samples.length, samples.identity);
    if (samples.length != chip->crc.length)
        cli_message("note: The chip's CRC covers the whole RAM, so it cannot be compared with that of a dump.");
    return CLI_DONE;
}
