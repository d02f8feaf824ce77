#include "report/plot.h"

#include "base/text.h"
#include "cli.h"

#include <math.h>

enum {
    MARGIN = 16,
    WIDTH = 64,
    TICK = 16,
    /* A column that holds more steps than this is not walked, so that the cost does not depend on the counts. */
    STEPS_PER_COLUMN = 8
};

/* Keeps an edge that falls on a column's boundary in the later column, whatever the rounding. */
#define NUDGE 1e-6

/* What a row does during one column of the plot. */
typedef struct {
    uint32_t first, last; /* the level on entering and on leaving */
    uint32_t levels;      /* a bit for each level that it is at */
    uint32_t edges;
} Column;

typedef struct {
    const LutWaveform *waveform;
    uint32_t row;
    LutStep step;
    bool running;
} Cursor;

/* A row that has ended rests at level 0. */
static uint32_t level_at(const Cursor *cursor)
{
    return cursor->running ? cursor->step.level : 0;
}

static bool ends_before(const Cursor *cursor, double seconds)
{
    return cursor->running && cursor->step.start_seconds + cursor->step.frames * cursor->step.frame_seconds < seconds;
}

static uint32_t levels_in_groups(const LutWaveform *waveform, uint32_t row, uint32_t first, uint32_t last)
{
    uint32_t levels = 0;
    for (uint32_t group = first; group <= last; group++)
        for (uint32_t phase = 0; phase < lut_chip_count_phases(waveform->chip); phase++)
            if (lut_waveform_phase_frames(waveform, row, group, phase) > 0)
                levels |= 1U << lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase);
    return levels;
}

static void skip_to(Cursor *cursor, double seconds, Column *column)
{
    const uint32_t from = cursor->step.group;
    cursor->running = lut_waveform_step_at_time(cursor->waveform, cursor->row, seconds, &cursor->step);
    const uint32_t to = cursor->running ? cursor->step.group : lut_chip_count_groups(cursor->waveform->chip) - 1;
    column->last = level_at(cursor);
    column->levels |= levels_in_groups(cursor->waveform, cursor->row, from, to) | 1U << column->last;
    if (column->levels != 1U << column->last)
        column->edges += LUT_LEVELS; /* more than any one slope has */
}

static Column advance(Cursor *cursor, double seconds)
{
    Column column = {.first = level_at(cursor), .last = level_at(cursor), .levels = 1U << level_at(cursor)};
    for (uint32_t i = 0; i < STEPS_PER_COLUMN && ends_before(cursor, seconds); i++) {
        const uint64_t next = cursor->step.first_frame + cursor->step.frames;
        cursor->running = lut_waveform_step_at_frame(cursor->waveform, cursor->row, next, &cursor->step);
        column.edges += level_at(cursor) != column.last;
        column.last = level_at(cursor);
        column.levels |= 1U << column.last;
    }
    if (ends_before(cursor, seconds))
        skip_to(cursor, seconds, &column);
    return column;
}

/* The lines of a lane, from the top. */
typedef struct {
    uint32_t count, level_on[LUT_LEVELS], line_of[LUT_LEVELS];
} Lane;

static bool has_voltage(const LutLevel *level, uint32_t code)
{
    return code == 0 || level->rail != NULL;
}

/* Ground and the two main rails always get a line, so that lanes compare at a glance. */
static Lane lay_out(const LutWaveform *waveform, uint32_t row, const LutRowTiming *timing)
{
    Lane lane = {0};
    double heights[LUT_LEVELS];
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        if (level == LUT_LEVELS - 1 && timing->frames_by_level[level] == 0)
            continue;
        heights[level] = has_voltage(lut_chip_level(waveform->chip, row, level), level)
                             ? lut_waveform_level_volts(waveform, row, level, NULL)
                             : G_MAXDOUBLE;
        uint32_t line = lane.count++;
        for (; line > 0 && heights[lane.level_on[line - 1]] < heights[level]; line--)
            lane.level_on[line] = lane.level_on[line - 1];
        lane.level_on[line] = level;
    }
    for (uint32_t line = 0; line < lane.count; line++)
        lane.line_of[lane.level_on[line]] = line;
    return lane;
}

/* A column can be drawn as one edge if it only rises or only falls, as through a brief rest at ground. */
static bool needs_shade(const Lane *lane, const Column *column)
{
    const uint32_t from = lane->line_of[column->first], to = lane->line_of[column->last];
    uint32_t levels_on_the_way = 0;
    for (uint32_t line = MIN(from, to); line <= MAX(from, to); line++)
        levels_on_the_way += column->levels >> lane->level_on[line] & 1;
    return column->edges >= levels_on_the_way;
}

static const char *glyph(const Lane *lane, const Column *column, uint32_t line)
{
    bool reaches_above = false, reaches_below = false;
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        const bool is_used = (column->levels >> level & 1) != 0;
        reaches_above |= is_used && lane->line_of[level] <= line;
        reaches_below |= is_used && lane->line_of[level] >= line;
    }
    if (!reaches_above || !reaches_below)
        return " ";
    if (column->edges == 0)
        return "─";
    if (needs_shade(lane, column))
        return "▒";
    const uint32_t from = lane->line_of[column->first], to = lane->line_of[column->last];
    if (line == from)
        return to > from ? "┐" : "┘";
    if (line == to)
        return to > from ? "└" : "┌";
    return "│";
}

static char *label_level(const LutWaveform *waveform, uint32_t row, uint32_t code)
{
    const LutLevel *level = lut_chip_level(waveform->chip, row, code);
    if (!has_voltage(level, code))
        return g_strdup_printf("  %-5.5s %7s ", level->name, "?");
    bool estimated = false;
    const double volts = lut_waveform_level_volts(waveform, row, code, &estimated);
    g_autofree char *value = g_strdup_printf("%s%s%s V", estimated ? "~" : "", volts > 0 ? "+" : "",
                                             lut_number(round(volts * 10) / 10).text);
    return g_strdup_printf("  %-5.5s%8s ", level->name, value);
}

static void print_lane_heading(const LutWaveform *waveform, const LutTiming *timing, uint32_t row)
{
    const char *key = waveform->chip->rows[row].key, *name = lut_waveform_get_row_name(waveform, row);
    g_autofree char *title =
        g_ascii_strcasecmp(key, name) == 0 ? g_strdup(name) : g_strdup_printf("%s (%s)", name, key);
    const LutRowTiming *own = &timing->rows[row];
    const LutNumber net = lut_number_fixed(own->net_volt_seconds, 3);
    cli_print_styled(CLI_BOLD, title, ": %" G_GUINT64_FORMAT " frame%s, net drive %s%s%s V·s", own->frames,
                     cli_plural(own->frames), timing->drive_estimated ? "about " : "",
                     own->net_volt_seconds >= 0.0005 ? "+" : "", net.text);
}

/* Returns whether any column is shaded. */
static bool print_lane(const LutWaveform *waveform, const LutTiming *timing, uint32_t row)
{
    Cursor cursor = {.waveform = waveform, .row = row};
    cursor.running = lut_waveform_step_at_frame(waveform, row, 0, &cursor.step);
    const Lane lane = lay_out(waveform, row, &timing->rows[row]);
    Column columns[WIDTH];
    bool shaded = false;
    for (uint32_t x = 0; x < WIDTH; x++) {
        columns[x] = advance(&cursor, timing->seconds * (x + 1 - NUDGE) / WIDTH);
        shaded |= needs_shade(&lane, &columns[x]);
    }

    print_lane_heading(waveform, timing, row);
    for (uint32_t line = 0; line < lane.count; line++) {
        g_autofree char *label = label_level(waveform, row, lane.level_on[line]);
        g_autoptr(GString) text = g_string_new(label);
        for (uint32_t x = 0; x < WIDTH; x++)
            g_string_append(text, glyph(&lane, &columns[x], line));
        cli_print_styled(waveform->chip->rows[row].is_vcom ? CLI_YELLOW : CLI_CYAN, g_strchomp(text->str), "%s", "");
    }
    return shaded;
}

/* Writes ASCII text at a column of a line, or as far right as fits, unless it would touch what is there. */
static void place(GString *line, size_t column, const char *text)
{
    const size_t start = MIN(MARGIN + column, MARGIN + WIDTH - strlen(text));
    if (start > line->len)
        g_string_append_printf(line, "%*s%s", (int)(start - line->len), "", text);
}

static void print_time_axis(const LutTiming *timing)
{
    g_autoptr(GString) rule = g_string_new("└");
    for (uint32_t x = 1; x < WIDTH - 1; x++)
        g_string_append(rule, x % TICK == 0 ? "┴" : "─");
    cli_print("%*s%s┘", MARGIN, "", rule->str);

    g_autoptr(GString) labels = g_string_new(timing->time_estimated ? "  time, about" : "  time");
    for (uint32_t x = 0; x <= WIDTH; x += TICK) {
        g_autofree char *time = lut_describe_seconds(timing->seconds * x / WIDTH);
        place(labels, x, x == 0 ? "0" : time);
    }
    cli_print("%s", labels->str);
}

static void print_group_starts(const LutWaveform *waveform, const LutTiming *timing)
{
    g_autoptr(GString) labels = g_string_new("  group");
    LutStep step;
    for (uint64_t frame = 0; lut_waveform_step_at_frame(waveform, 0, frame, &step);
         frame += lut_waveform_group_frames(waveform, 0, step.group))
        place(labels, (size_t)(step.start_seconds / timing->seconds * WIDTH + NUDGE), lut_number(step.group).text);
    cli_print("%s", labels->str);
}

void cli_plot(const LutWaveform *waveform, const LutTiming *timing)
{
    const LutChip *chip = waveform->chip;
    bool shaded = false;
    for (uint32_t row = 0; row < lut_chip_count_rows(chip); row++)
        shaded |= print_lane(waveform, timing, row);
    print_time_axis(timing);
    /* Where each row has its own timing, its groups start at other times than the next row's. */
    if (!chip->cells[LUT_CELL_FRAMES].per_row && lut_chip_count_phases(chip) > 1)
        print_group_starts(waveform, timing);
    if (shaded)
        cli_print("%*s▒ changes too quickly to draw", MARGIN, "");
}
