/* The steps that the Solomon chips' burn sequences share. */
#pragma once

#include "sequences/burn_family.h"
#include "sequences/solomon.h"

/* VCI on, VPP on and a reset. */
void ssd_plan_burn_power_up(ProgPlan *plan);
/* Clock off, VPP off, VCI off. */
void ssd_plan_burn_power_down(ProgPlan *plan);
/* Stages the image and reads it back, with VPP off. */
void ssd_procedure_rehearse(ProgProcedure *procedure, const ProgBurnData *data);
/* From the RAM set-up to the end of a waveform burn. It goes on in `stage`, where the clock must be on. */
void ssd_procedure_burn_waveforms(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data);
/* From VPP off after 36h to the end of a VCOM burn. It goes on in `stage`. */
void ssd_procedure_burn_vcom(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data);
