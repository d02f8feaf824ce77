#pragma once

#include "cli.h"

/* `crc --identify`: the arguments are DUMP=HEX. It prints its own errors. */
CliStatus cli_identify_crc(const Cli *cli, const LutChip *chip, bool raw);
