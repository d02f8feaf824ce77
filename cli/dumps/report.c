#include "dumps/report.h"

#include "base/text.h"
#include "image/dump.h"
#include "remedy.h"

void cli_add_crc(json_object *parent, const char *key, uint16_t crc)
{
    char text[sizeof "FFFF"];
    g_snprintf(text, sizeof text, "%04X", crc);
    lut_json_add_string(parent, key, text);
}

void cli_add_comparison(json_object *entry, const LutChip *chip, const LutComparison *comparison)
{
    if (chip->otp.banks > 1)
        lut_json_add(entry, "bank", comparison->bank >= 0 ? json_object_new_int(comparison->bank) : NULL);
    lut_json_add_int(entry, "not_burned", comparison->not_burned);
    lut_json_add_int(entry, "burned_in_error", comparison->burned_in_error);

    json_object *faults = lut_json_add_array(entry, "faults");
    for (uint32_t i = 0; i < comparison->fault_count; i++) {
        const LutBitFault *fault = &comparison->faults[i];
        g_autofree char *place = lut_image_describe_bit(chip, fault->bit);
        json_object *object = lut_json_inline(lut_json_add_object(faults, NULL));
        lut_json_add_int(object, "byte", fault->bit / 8);
        lut_json_add_int(object, "bit", fault->bit % 8);
        lut_json_add_string(object, "place", place);
        lut_json_add_string(object, "kind", fault->not_burned ? "not_burned" : "burned_in_error");
        lut_json_add_int(object, "expected", fault->expected);
        lut_json_add_int(object, "found", fault->actual);
    }
}

const LutCrc *cli_announce_crc(const LutChip *chip, const LutCrc *chosen, json_object *report)
{
    g_autoptr(LutNote) caveat = lut_dump_crc_caveat(chip, chosen);
    if (caveat != NULL)
        cli_report_note("note: ", caveat);

    const LutCrc *algorithm = chosen != NULL ? chosen : &chip->crc.algorithm;
    if (report != NULL) {
        g_autofree char *name = lut_crc_format(algorithm);
        lut_json_add_string(report, "chip", lut_chip_get_id(chip));
        json_object *crc = lut_json_add_object(report, "crc");
        lut_json_add_string(crc, "algorithm", name);
        lut_json_add_string(crc, "evidence", chosen != NULL ? "given" : lut_evidence_names[chip->crc.evidence]);
        lut_json_add_bool(crc, "on_chip", chip->crc.on_chip);
        lut_json_add_int(crc, "length", chip->crc.length);
    }
    return algorithm;
}

void cli_report_unstated(const LutComparison *comparison)
{
    if (comparison->unstated[0] != '\0')
        cli_message("note: Not in the project, and so not compared: %s.", comparison->unstated);
}
