#include "sequences/steps.h"

#include "model/pattern.h"

ProgScene prog_scene_of_chip(const LutChip *chip)
{
    return (ProgScene){.chip = chip, .width = chip->sources, .height = chip->gates};
}

ProgScene prog_scene_of_waveform(const LutWaveform *waveform)
{
    const LutPanel *panel = &waveform->project->panel;
    return (ProgScene){.chip = waveform->chip, .width = panel->width, .height = panel->height, .waveform = waveform};
}

void prog_plan_power_up(ProgPlan *plan)
{
    prog_plan_vci(plan, true);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_reset(plan);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

void prog_plan_register(ProgPlan *plan, const LutWaveform *waveform, const LutRegister *reg)
{
    g_autofree uint8_t *data = g_malloc(reg->length);
    if (lut_waveform_has_register(waveform, reg) && lut_waveform_get_register(waveform, reg, data))
        prog_plan_write(plan, reg->command, data, reg->length);
}

static void plan_send(ProgPlan *plan, const ProgScene *scene, const LutAction *action)
{
    const uint32_t columns = (scene->width + 7) / 8;
    const uint32_t values[] = {
        [LUT_PARAMETER_WIDTH] = 8 * columns,
        [LUT_PARAMETER_HEIGHT] = scene->height,
        [LUT_PARAMETER_LAST_SOURCE] = 8 * columns - 1,
        [LUT_PARAMETER_LAST_COLUMN] = columns - 1,
        [LUT_PARAMETER_LAST_GATE] = scene->height - 1,
        [LUT_PARAMETER_SOURCE] = 8 * scene->column,
        [LUT_PARAMETER_COLUMN] = scene->column,
        [LUT_PARAMETER_GATE] = scene->gate,
        [LUT_PARAMETER_NONE] = 0,
    };
    uint8_t data[LUT_MAX_SETTING];
    for (uint32_t i = 0; i < action->length; i++) {
        const LutActionByte *byte = &action->data[i];
        data[i] = (uint8_t)(byte->constant | values[byte->parameter] >> (byte->is_high ? 8 : 0));
    }
    if (action->length > 0)
        prog_plan_write(plan, action->command, data, action->length);
    else
        prog_plan_command(plan, action->command);
}

/* The old picture shows each pixel's old colour, and reaches it by a change. */
static void plan_picture(ProgPlan *plan, const ProgScene *scene, const LutAction *action)
{
    const size_t stride = (scene->width + 7) / 8;
    g_autofree uint8_t *ram = g_malloc0(stride * scene->height);
    for (uint32_t y = 0; y < scene->height; y++) {
        for (uint32_t x = 0; x < scene->width; x++) {
            uint32_t pixel = scene->chip->rows[lut_pattern_row(scene->waveform, x, y)].pixel;
            if (scene->draws_old_picture)
                pixel = pixel >> 1 ? 1 : 2;
            if (pixel >> action->value & 1)
                ram[y * stride + x / 8] |= (uint8_t)(0x80 >> x % 8);
        }
    }
    prog_plan_write(plan, action->command, ram, stride * scene->height);
}

static void plan_await_refresh(ProgPlan *plan, const LutWaveform *waveform)
{
    /* A shorter one may be over before a USB bridge has looked. */
    const double visible_seconds = 0.25, seconds = lut_waveform_get_seconds(waveform);
    if (seconds >= visible_seconds)
        prog_plan_expect_busy(plan);
    /* Frame times can be estimates, and the slowest rate is about a quarter of the usual one. */
    prog_plan_wait(plan, (uint32_t)MIN(4000 * seconds + PROG_SHORT_WAIT_MS, PROG_LONGEST_REFRESH_MS));
}

void prog_plan_action(ProgPlan *plan, const ProgScene *scene, const LutAction *action)
{
    switch (action->kind) {
    case LUT_ACTION_WAIT:
        prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
        break;
    case LUT_ACTION_EXPECT_BUSY:
        prog_plan_expect_busy(plan);
        break;
    case LUT_ACTION_AWAIT_REFRESH:
        plan_await_refresh(plan, scene->waveform);
        break;
    case LUT_ACTION_POWER_UP:
        prog_plan_power_up(plan);
        break;
    case LUT_ACTION_REGISTERS:
        for (uint32_t i = 0; i < scene->chip->register_count; i++)
            prog_plan_register(plan, scene->waveform, &scene->chip->registers[i]);
        break;
    case LUT_ACTION_ROUTINE:
        prog_plan_routine(plan, scene, (LutRoutineId)action->value);
        break;
    case LUT_ACTION_SEND:
        plan_send(plan, scene, action);
        break;
    case LUT_ACTION_PICTURE:
        plan_picture(plan, scene, action);
        break;
    case LUT_ACTION_DELAY:
        prog_plan_delay(plan, action->value);
        break;
    case LUT_ACTION_READ:
    case LUT_ACTION_RAM_TEST:
    case LUT_ACTION_LUT_TEST:
        break;
    }
}

void prog_plan_routine(ProgPlan *plan, const ProgScene *scene, LutRoutineId routine)
{
    const LutRoutine *steps = &scene->chip->link.routines[routine];
    for (uint32_t i = 0; i < steps->count; i++)
        prog_plan_action(plan, scene, &steps->actions[i]);
}

void prog_plan_initialise(ProgPlan *plan, const LutChip *chip)
{
    const ProgScene scene = prog_scene_of_chip(chip);
    prog_plan_routine(plan, &scene, LUT_ROUTINE_RESET);
    prog_plan_routine(plan, &scene, LUT_ROUTINE_START);
}

/* A chip that is given only one of the two bits that choose a row takes the picture before as the other. */
static bool keeps_old_picture(const LutChip *chip)
{
    const LutRoutine *draw = &chip->link.routines[LUT_ROUTINE_DRAW];
    for (uint32_t i = 0; i < draw->count; i++)
        if (draw->actions[i].kind == LUT_ACTION_PICTURE && draw->actions[i].value == 1)
            return false;
    return lut_chip_find_pixel(chip, 2) >= 0;
}

void prog_plan_trial(ProgPlan *plan, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const bool transitions = waveform->rows == LUT_ROWS_TRANSITIONS;
    const bool mode_2 = chip->link.routines[LUT_ROUTINE_REFRESH_MODE_2].count > 0 &&
                        (waveform->mode == 2 || (lut_waveform_count_modes(waveform) == 1 && transitions));
    ProgScene scene = prog_scene_of_waveform(waveform);
    prog_plan_power_up(plan);
    prog_plan_initialise(plan, chip);
    prog_plan_routine(plan, &scene, LUT_ROUTINE_SETUP);
    for (uint32_t left = transitions || keeps_old_picture(chip) ? 2 : 1; left > 0; left--) {
        scene.draws_old_picture = left > 1;
        prog_plan_routine(plan, &scene, LUT_ROUTINE_DRAW);
        prog_plan_routine(plan, &scene, mode_2 ? LUT_ROUTINE_REFRESH_MODE_2 : LUT_ROUTINE_REFRESH);
    }
    prog_plan_routine(plan, &scene, LUT_ROUTINE_FINISH);
}

/* The level of BUSY tells the two kinds apart, since a chip of the other kind never seems ready for a command. Some of
 * these make their own VPP. */
static bool burns(const LutChip *chip, uint8_t command)
{
    static const uint8_t solomon[] = {0x08, 0x16, 0x17, 0x2A, 0x30, 0x36, 0x39}, ultrachip[] = {0x68, 0xA0, 0xA1};
    return chip->link.busy_high ? memchr(solomon, command, sizeof solomon) != NULL
                                : memchr(ultrachip, command, sizeof ultrachip) != NULL;
}

int32_t prog_find_burn_command(const LutChip *chip)
{
    for (uint32_t i = 0; i < chip->register_count; i++)
        if (burns(chip, chip->registers[i].command))
            return chip->registers[i].command;
    for (const LutRoutine *routine = chip->link.routines; routine < chip->link.routines + LUT_ROUTINES; routine++)
        for (const LutAction *action = routine->actions; action < routine->actions + routine->count; action++)
            if (action->kind >= LUT_ACTION_SEND && action->kind != LUT_ACTION_DELAY && burns(chip, action->command))
                return action->command;
    return -1;
}
