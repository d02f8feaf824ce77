#include "survey.h"

#include "cli.h"
#include "dumps/identify.h"
#include "dumps/report.h"

enum {
    SURVEY_FORMAT = 1
};

void cli_print_survey(const LutChip *chip, const ProgSurvey *survey)
{
    if (survey->has_geometry) {
        cli_print("%-11s%u bytes came back; the %s has %u", "LUT", survey->lut_length, lut_chip_get_name(chip),
                  chip->lut_size);
        cli_print("%-11s%u x %u; the %s has %u x %u", "RAM", survey->ram_width, survey->ram_height,
                  lut_chip_get_name(chip), chip->sources, chip->gates);
    }
    if (survey->tried_read_back)
        cli_print("%-11s%s", "Read-back", survey->reads_back ? "works" : "does not work");
    if (survey->reads_back)
        cli_print("%-11sthe longest run is %u bytes of %02Xh; %02Xh is expected", "Unused OTP", survey->run_length,
                  survey->run_value, chip->otp.erased);
    const LutCrcIdentity *identity = survey->samples.identity;
    if (identity == NULL)
        return;
    g_autofree char *name =
        identity->verdict == LUT_CRC_IDENTIFIED ? lut_crc_format(&g_array_index(identity->fits, LutCrc, 0)) : NULL;
    if (name != NULL)
        cli_print("%-11s%s, over %zu bytes", "Algorithm", name, survey->samples.length);
    else
        cli_print("%-11sno CRC-16 fits the chip's answers", "Algorithm");
}

static json_object *read_back_to_json(const ProgSurvey *survey)
{
    json_object *object = json_object_new_object();
    lut_json_add_bool(object, "works", survey->reads_back);
    if (survey->reads_back) {
        lut_json_add_int(object, "longest_run_value", survey->run_value);
        lut_json_add_int(object, "longest_run_length", survey->run_length);
        cli_add_crc(object, "host_crc", survey->host_crc);
    }
    return object;
}

json_object *cli_survey_to_json(const LutChip *chip, const ProgSurvey *survey, json_object *probe)
{
    json_object *root = json_object_new_object();
    lut_json_add_int(root, "format", SURVEY_FORMAT);
    lut_json_add_string(root, "epdlut", lut_version());
    lut_json_add(root, "probe", probe);
    if (survey->has_geometry) {
        lut_json_add_int(root, "lut_length", survey->lut_length);
        json_object *ram = lut_json_add_object(root, "ram");
        lut_json_add_int(ram, "width", survey->ram_width);
        lut_json_add_int(ram, "height", survey->ram_height);
    }
    if (survey->tried_read_back)
        lut_json_add(root, "read_back", read_back_to_json(survey));
    if (survey->samples.identity != NULL)
        lut_json_add(root, "crc", cli_crc_samples_to_json(chip, &survey->samples));
    return root;
}
