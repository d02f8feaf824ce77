/* `probe --survey`: the results, for the user and for the file. */
#pragma once

#include "api/operations.h"
#include "base/json.h"

void cli_print_survey(const LutChip *chip, const ProgSurvey *survey);
/* Takes `probe`, which is what `probe --json` prints. */
json_object *cli_survey_to_json(const LutChip *chip, const ProgSurvey *survey, json_object *probe);
