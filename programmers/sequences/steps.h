/* Turns the steps of a chip's description into a plan. */
#pragma once

#include "bus/plan.h"
#include "model/project.h"

enum {
    PROG_LONGEST_REFRESH_MS = 600000,
    PROG_SETTLE_MS = 10,      /* after VCI comes on and after a reset */
    PROG_SHORT_WAIT_MS = 5000 /* the deadline for anything but a refresh, sensing or a burn */
};

/* What the parameters of the steps stand for. */
typedef struct {
    const LutChip *chip;
    uint32_t width, height;      /* in pixels */
    uint32_t column, gate;       /* where a seek goes */
    const LutWaveform *waveform; /* for the steps of a trial */
    bool draws_old_picture;      /* which takes each pixel to the colour that its row starts from */
} ProgScene;

/* The whole chip, or a waveform on its panel. */
ProgScene prog_scene_of_chip(const LutChip *chip);
ProgScene prog_scene_of_waveform(const LutWaveform *waveform);

/* Reads and tests add nothing: identifying makes those. */
void prog_plan_action(ProgPlan *plan, const ProgScene *scene, const LutAction *action);
void prog_plan_routine(ProgPlan *plan, const ProgScene *scene, LutRoutineId routine);
/* VCI on, a reset, and the pauses and the wait that follow them. */
void prog_plan_power_up(ProgPlan *plan);
/* What follows that on a chip that is known. */
void prog_plan_initialise(ProgPlan *plan, const LutChip *chip);
/* Adds nothing for a register that holds an assumed value. */
void prog_plan_register(ProgPlan *plan, const LutWaveform *waveform, const LutRegister *reg);
/* Loads a waveform into registers, draws the test pattern at its panel's size and refreshes; twice where rows are
 * transitions, so that each pixel starts from the colour that its row expects. */
void prog_plan_trial(ProgPlan *plan, const LutWaveform *waveform);

/* The first command of a description that burns on chips of its kind, or -1. */
int32_t prog_find_burn_command(const LutChip *chip);
