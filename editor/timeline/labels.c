/* The timeline's wording. */
#include "timeline/scene.h"

#include "base/text.h"

#include <math.h>

static LutNumber round_to(double value, double steps)
{
    return lut_number(round(value * steps) / steps);
}

char *ed_format_level(const EdScene *scene, uint32_t row, uint32_t level)
{
    const LutLevel *found = lut_chip_level(scene->layout.chip, row, level);
    const double volts = scene->layout.lanes[row].track.volts[level];
    if (!found->allowed || (found->rail == NULL && level > 0))
        return g_strdup(found->name);
    return g_strdup_printf("%s%s V", volts > 0 ? "+" : volts < 0 ? "−" : "", round_to(fabs(volts), 100).text);
}

char *ed_format_drive(const EdScene *scene, double volt_seconds)
{
    const double size = fabs(volt_seconds);
    const char *sign = size < 0.005 ? "" : volt_seconds > 0 ? "+" : "−";
    const double shown = size >= 1e6 ? size / 1e6 : size >= 1e3 ? size / 1e3 : size;
    const char *prefix = size >= 1e6 ? "M" : size >= 1e3 ? "k" : "";
    return g_strdup_printf("%s%s%s %sV·s", scene->timing.drive_estimated ? "≈" : "", sign,
                           lut_number_fixed(shown, shown < 10    ? 2
                                                   : shown < 100 ? 1
                                                                 : 0)
                               .text,
                           prefix);
}

static void append_time(GString *text, const EdScene *scene, double seconds)
{
    g_autofree char *time = lut_describe_seconds(seconds);
    g_string_append_printf(text, "%s%s", scene->timing.time_estimated ? "≈" : "", time);
}

static void append_count(GString *text, const EdScene *scene, LutCell cell, uint32_t count)
{
    g_string_append_printf(text, "%u %s%s", count, cell == LUT_CELL_FRAMES ? "frame" : "run", count == 1 ? "" : "s");
    if (count == lut_cell_max(scene->layout.chip, cell))
        g_string_append(text, " (the most)");
    g_string_append(text, " · ");
}

static void describe_phase(const EdScene *scene, const EdTrackGroup *group, GString *details)
{
    const EdPart part = scene->hot;
    const EdTrackPhase *phase = &group->phases[part.phase];
    append_count(details, scene, LUT_CELL_FRAMES, phase->frames);
    if (phase->seconds > 0)
        append_time(details, scene, phase->seconds);
    else
        g_string_append(details, "skipped");

    const LutLevel *level = lut_chip_level(scene->layout.chip, part.row, phase->level);
    g_autofree char *name = g_ascii_strup(level->name, -1), *volts = ed_format_level(scene, part.row, phase->level);
    bool estimated = false;
    lut_waveform_level_volts(scene->waveform, part.row, phase->level, &estimated);
    if (strcmp(volts, level->name) == 0)
        g_string_append_printf(details, " · %s%s", name, level->allowed ? "" : " (not allowed)");
    else
        g_string_append_printf(details, " · %s%s (%s)", estimated ? "≈" : "", volts, name);
    if (phase->seconds > 0 && group->runs * phase->pair_runs > 1)
        g_string_append_printf(details, "\nRuns %u times", group->runs * phase->pair_runs);
    if (phase->gates_on)
        g_string_append(details, "\nAll gates on");
}

static void describe_runs(const EdScene *scene, const EdTrackGroup *group, GString *details)
{
    const EdTrackPhase *pair = &group->phases[scene->hot.phase & ~1U];
    const bool is_pair = scene->hot.kind == ED_PART_PAIR_BADGE;
    const uint32_t runs = is_pair ? pair->pair_runs : group->runs;
    const double seconds = runs * (is_pair ? pair[0].seconds + pair[1].seconds : group->run_seconds);
    if (scene->layout.chip->cells[LUT_CELL_GROUP_RUNS].width > 0 || is_pair)
        append_count(details, scene, is_pair ? LUT_CELL_PAIR_RUNS : LUT_CELL_GROUP_RUNS, runs);
    if (seconds > 0)
        append_time(details, scene, seconds);
    else
        g_string_append(details, "skipped");
    if (scene->hot.kind == ED_PART_HEADER && scene->layout.chip->group_rates.count > 0)
        g_string_append_printf(details, " at %s Hz", round_to(1 / group->frame_seconds, 10).text);
    if (!scene->is_dragging)
        g_string_append(details,
                        scene->hot.kind == ED_PART_HEADER ? "\nDrag to move it" : "\nDrag or scroll to change");
}

static void describe_drive(const EdScene *scene, GString *heading, GString *details)
{
    const uint32_t row = scene->hot.row;
    const double net = scene->timing.rows[row].net_volt_seconds;
    const double excess = lut_balance_excess(scene->waveform, &scene->timing, row);
    g_autofree char *net_text = ed_format_drive(scene, net), *excess_text = ed_format_drive(scene, excess);
    g_string_printf(heading, "Net drive %s", net_text);
    g_string_append(details, "The thin curve shows how it builds up");
    if (scene->layout.chip->rows[row].is_vcom)
        return;
    if (excess != net)
        g_string_append_printf(details, "\n%s with the opposite transition", excess_text);
    g_string_append_printf(details, "\n%s the tolerance of %s V·s",
                           ed_scene_is_unbalanced(scene, row) ? "Beyond" : "Within",
                           lut_number_fixed(scene->tolerance, 2).text);
}

bool ed_describe_hot_part(const EdScene *scene, GString *heading, GString *details)
{
    const EdPart part = scene->hot;
    const LutChip *chip = scene->layout.chip;
    const EdTrackGroup *group = &scene->layout.lanes[part.row].track.groups[part.group];
    const bool has_groups = lut_chip_count_phases(chip) > 1;
    g_string_printf(heading, "%s %u", has_groups ? "Group" : "Phase", part.group);
    switch (part.kind) {
    case ED_PART_PHASE:
    case ED_PART_EDGE:
        if (has_groups)
            g_string_append_printf(heading, ", phase %c", (char)('A' + part.phase));
        describe_phase(scene, group, details);
        return true;
    case ED_PART_PAIR_BADGE:
        g_string_append_printf(heading, ", phases %c%c", (char)('A' + part.phase), (char)('B' + part.phase));
        describe_runs(scene, group, details);
        return true;
    case ED_PART_GROUP_BADGE:
    case ED_PART_HEADER:
        if (part.kind == ED_PART_HEADER && scene->is_dragging)
            g_string_printf(details, scene->drop == part.group ? "Stays at %u" : "Moves to %u", scene->drop);
        else
            describe_runs(scene, group, details);
        return true;
    case ED_PART_ADD:
        g_string_printf(heading, "Add a %s", has_groups ? "group" : "phase");
        g_string_printf(details, "%u of %u in use", scene->layout.lanes[part.row].used, lut_chip_count_groups(chip));
        return true;
    case ED_PART_DRIVE:
        describe_drive(scene, heading, details);
        return true;
    default:
        return false;
    }
}
