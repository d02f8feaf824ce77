/* Rules about what a table does over time: its balance, and where its rows end. */
#include "check/rules.h"

#include "base/text.h"

#include <math.h>

/* A row that is off by exactly the tolerance passes, however its sum was rounded. */
#define ROUNDING 1e-6

enum {
    BLACK_TO_WHITE = 1,
    WHITE_TO_BLACK = 2
};

/* The row that undoes this one's change of the pixel; -1 if the row must balance by itself. */
static int32_t opposite_row(const LutWaveform *waveform, uint32_t row)
{
    const LutChip *chip = waveform->chip;
    const uint32_t pixel = chip->rows[row].pixel;
    if (waveform->rows != LUT_ROWS_TRANSITIONS || (pixel != BLACK_TO_WHITE && pixel != WHITE_TO_BLACK))
        return -1;
    return lut_chip_find_pixel(chip, pixel == BLACK_TO_WHITE ? WHITE_TO_BLACK : BLACK_TO_WHITE);
}

double lut_balance_excess(const LutWaveform *waveform, const LutTiming *timing, uint32_t row)
{
    if (waveform->chip->rows[row].is_vcom)
        return 0;
    const int32_t opposite = opposite_row(waveform, row);
    return timing->rows[row].net_volt_seconds + (opposite < 0 ? 0 : timing->rows[opposite].net_volt_seconds);
}

/* Where groups differ in rate or rails in strength, the longest frame that runs, at the strongest rail. */
double lut_balance_tolerance(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    double volts = 0;
    double seconds = 0;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        if (chip->rows[row].is_vcom)
            continue;
        for (uint32_t level = 0; level < LUT_LEVELS; level++)
            volts = fmax(volts, fabs(lut_waveform_level_volts(waveform, row, level, NULL)));
        for (uint32_t group = 0; group < chip->group_count; group++)
            if (lut_waveform_group_frames(waveform, row, group) > 0)
                seconds = fmax(seconds, lut_waveform_frame_seconds(waveform, group, NULL));
    }
    return volts * (seconds > 0 ? seconds : lut_waveform_frame_seconds(waveform, 0, NULL));
}

bool lut_balance_is_off(const LutWaveform *waveform, const LutTiming *timing, uint32_t row, double tolerance)
{
    return fabs(lut_balance_excess(waveform, timing, row)) > tolerance + ROUNDING;
}

static void check_balance(GPtrArray *findings, const LutWaveform *waveform, const LutTiming *timing)
{
    const double tolerance = lut_balance_tolerance(waveform);
    g_autoptr(GString) rows = g_string_new(NULL);
    int32_t first = -1;
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        const double excess = lut_balance_excess(waveform, timing, row);
        const int32_t opposite = opposite_row(waveform, row);
        if (!lut_balance_is_off(waveform, timing, row, tolerance) || (opposite >= 0 && opposite < (int32_t)row))
            continue;
        lut_list_append(rows, "%s%s V·s on \"%s\"", excess > 0 ? "+" : "", lut_number_fixed(excess, 2).text,
                        lut_waveform_get_row_name(waveform, row));
        if (opposite >= 0)
            g_string_append_printf(rows, " and \"%s\" together",
                                   lut_waveform_get_row_name(waveform, (uint32_t)opposite));
        if (first < 0)
            first = (int32_t)row;
    }
    if (first < 0)
        return;
    lut_findings_add(findings, LUT_RULE_DC_BALANCE, LUT_SEVERITY_WARNING, waveform,
                     "%snet drive is %s; the tolerance is one frame, %s V·s. Charge that builds up can damage the "
                     "panel. Add as much drive of the opposite sign ahead of each row's last push.",
                     timing->drive_estimated ? "the estimated " : "", rows->str, lut_number_fixed(tolerance, 2).text)
        ->row = first;
}

static void check_any_drive(GPtrArray *findings, const LutWaveform *waveform, const LutTiming *timing)
{
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        for (uint32_t level = 0; level < LUT_LEVELS; level++)
            if (timing->rows[row].frames_by_level[level] > 0 &&
                lut_chip_level(waveform->chip, row, level)->rail != NULL)
                return;
    lut_findings_add(findings, LUT_RULE_NO_DRIVE, LUT_SEVERITY_WARNING, waveform,
                     "every phase that runs is at 0 V, so no pixel would change. Set a level in a phase that has "
                     "frames.");
}

static void check_row_lengths(GPtrArray *findings, const LutWaveform *waveform, const LutTiming *timing)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    int32_t first = -1;
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        if (timing->rows[row].frames == timing->frames)
            continue;
        lut_list_append(rows, "\"%s\" has %" G_GUINT64_FORMAT, lut_waveform_get_row_name(waveform, row),
                        timing->rows[row].frames);
        if (first < 0)
            first = (int32_t)row;
    }
    if (first < 0)
        return;
    lut_findings_add(findings, LUT_RULE_UNEQUAL_ROWS, LUT_SEVERITY_WARNING, waveform,
                     "the longest row has %" G_GUINT64_FORMAT " frames, but %s. A short row waits at 0 V for the "
                     "others. If that is meant, fill it up with a phase at 0 V.",
                     timing->frames, rows->str)
        ->row = first;
}

/* Finds a row's first pair of phases, or group, that does not run, if a later one does. */
static bool find_early_end(const LutWaveform *waveform, uint32_t row, LutPlace *end)
{
    const LutChip *chip = waveform->chip;
    bool ended = false;
    for (uint32_t group = 0; group < chip->group_count; group++) {
        for (uint32_t phase = 0; phase < chip->phase_count; phase += chip->ending_phases) {
            bool runs = false;
            for (uint32_t i = 0; i < chip->ending_phases; i++)
                runs |= lut_waveform_phase_frames(waveform, row, group, phase + i) > 0;
            if (runs && ended)
                return true;
            if (!runs && !ended)
                *end = (LutPlace){LUT_CELL_FRAMES, row, group, phase};
            ended |= !runs;
        }
    }
    return false;
}

static void check_early_end(GPtrArray *findings, const LutWaveform *waveform)
{
    g_autoptr(GString) places = g_string_new(NULL);
    LutPlace first = {0};
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        LutPlace end = {0};
        if (!find_early_end(waveform, row, &end))
            continue;
        if (places->len == 0)
            first = end;
        lut_list_append(places, "\"%s\" (group %u, phase %c)", lut_waveform_get_row_name(waveform, row), end.group,
                        'A' + (int)end.index);
    }
    if (places->len == 0)
        return;
    const bool by_pair = waveform->chip->ending_phases == 2;
    const char *unit = by_pair ? "pair" : "group";
    LutFinding *finding = lut_findings_add(
        findings, LUT_RULE_EARLY_END, LUT_SEVERITY_WARNING, waveform,
        "a %s without frames or runs is followed by more in %s. The %s's datasheet ends the waveform there; the "
        "figures here count the %s as skipped. Move the later phases up, or give the %s a frame and a run.",
        by_pair ? "pair of phases" : unit, places->str, waveform->chip->name, unit, unit);
    finding->row = (int32_t)first.row;
    finding->group = (int32_t)first.group;
    finding->phase = (int32_t)first.index;
}

void lut_check_drive(GPtrArray *findings, const LutWaveform *waveform, const LutTiming *timing)
{
    check_any_drive(findings, waveform, timing);
    check_balance(findings, waveform, timing);
    check_row_lengths(findings, waveform, timing);
    if (waveform->chip->ending_phases > 0)
        check_early_end(findings, waveform);
}
