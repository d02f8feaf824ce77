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
/* From staging the image to the end of a waveform burn. It goes on in `stage`, with the clock on and the RAM open. */
void ssd_procedure_burn_waveforms(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data);
/* From VPP off after 36h to the end of a VCOM burn. It goes on in `stage`. */
void ssd_procedure_burn_vcom(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data);
/* Without VPP: leaves zeros in the RAM, so that nothing but the image is staged. */
void ssd_procedure_clear_ram(ProgProcedure *procedure, const ProgBurnData *data);
/* A stage that powers up with VPP, initialises the chip and starts its clock. */
ProgStage *ssd_procedure_begin(ProgProcedure *procedure, const ProgBurnData *data, const char *task);
