#pragma once

#include "cli.h"
#include "readback/survey.h"

/* `crc --identify`: the arguments are DUMP=HEX. It prints its own errors. */
CliStatus cli_identify_crc(const Cli *cli, const LutChip *chip, bool raw);
/* `crc --identify -p`: the same from the CRCs that a module gives for known data in its RAM. */
CliStatus cli_identify_module_crc(const Cli *cli, LutChip *chip, GError **error);
json_object *cli_crc_samples_to_json(const LutChip *chip, const ProgCrcSamples *samples);
