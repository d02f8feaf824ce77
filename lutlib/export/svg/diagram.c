/* A timing diagram in black and white: a lane for each row, with every repeat drawn once under a bracket. */
#include "export/formats.h"

#include "base/text.h"
#include "export/listing/registers.h"
#include "export/svg/axis.h"
#include "export/svg/canvas.h"

#include <math.h>

/* In pixels. */
#define MARGIN 20.0
#define LEFT 250.0  /* holds the names of rows and levels */
#define RIGHT 160.0 /* holds the net drive */
#define LINE 16.0
#define LEVEL_PITCH 18.0

enum {
    LONGEST_TITLE = 56,
    LONGEST_ROW_NAME = 16,
    LONGEST_LEVEL_NAME = 8
};

typedef struct {
    const LutWaveform *waveform;
    const LutChip *chip;
    const LutAxis *axis;
    LutTiming timing;
    GString *out;
    double y;                                                 /* how far down it has been drawn */
    bool has_estimate, has_gates_on, has_padding, has_repeat; /* so far, for the notes */
} Diagram;

static const char *about(Diagram *diagram, bool estimated)
{
    diagram->has_estimate = diagram->has_estimate || estimated;
    return estimated ? "≈ " : "";
}

static uint32_t cell(const Diagram *diagram, LutCell kind, uint32_t row, uint32_t group, uint32_t index)
{
    return lut_waveform_get_cell(diagram->waveform, kind, row, group, index);
}

static bool is_drawn(const LutGroupPlace *place, uint32_t phase)
{
    return place->runs && place->edges[phase + 1] > place->edges[phase];
}

static void draw_bracket(Diagram *diagram, double from, double to, const char *label)
{
    g_autoptr(GString) path = g_string_new(NULL);
    lut_svg_step(path, 'M', from + 2, diagram->y + 9);
    lut_svg_step(path, 'L', from + 2, diagram->y + 4);
    lut_svg_step(path, 'L', to - 2, diagram->y + 4);
    lut_svg_step(path, 'L', to - 2, diagram->y + 9);
    lut_svg_path(diagram->out, LUT_PEN_RULE, path);
    lut_svg_text(diagram->out, LUT_FONT_CENTRED, (from + to) / 2, diagram->y, "%s", label);
}

/* The lines of the strip that gives a row's timing. Each draws one group's part. */

static void draw_group(Diagram *diagram, uint32_t row, uint32_t group, const LutGroupPlace *place)
{
    const uint32_t runs = cell(diagram, LUT_CELL_GROUP_RUNS, row, group, 0);
    g_autofree char *label = runs > 1 ? g_strdup_printf("%u (×%u)", group, runs) : g_strdup_printf("%u", group);
    draw_bracket(diagram, place->edges[0], place->edges[diagram->chip->phase_count], label);
    diagram->has_repeat = diagram->has_repeat || runs > 1;
}

static void draw_pairs(Diagram *diagram, uint32_t row, uint32_t group, const LutGroupPlace *place)
{
    for (uint32_t phase = 0; phase < diagram->chip->phase_count; phase += 2) {
        const uint32_t runs = cell(diagram, LUT_CELL_PAIR_RUNS, row, group, phase / 2);
        const double from = place->edges[phase], to = place->edges[MIN(phase + 2, diagram->chip->phase_count)];
        if (runs <= 1 || to <= from)
            continue;
        g_autofree char *label = g_strdup_printf("×%u", runs);
        draw_bracket(diagram, from, to, label);
        diagram->has_repeat = true;
    }
}

static void draw_rate(Diagram *diagram, uint32_t row G_GNUC_UNUSED, uint32_t group, const LutGroupPlace *place)
{
    bool estimated = false;
    const double hertz = 1 / lut_waveform_frame_seconds(diagram->waveform, group, &estimated);
    lut_svg_text(diagram->out, LUT_FONT_FAINT, (place->edges[0] + place->edges[diagram->chip->phase_count]) / 2,
                 diagram->y, "%s%s", about(diagram, estimated), lut_number(round(hertz * 10) / 10).text);
}

static void draw_letters(Diagram *diagram, uint32_t row, uint32_t group, const LutGroupPlace *place)
{
    for (uint32_t phase = 0; phase < diagram->chip->phase_count; phase++) {
        if (!is_drawn(place, phase))
            continue;
        const bool gates_on = cell(diagram, LUT_CELL_GATES_ON, row, group, phase / 2) != 0;
        lut_svg_text(diagram->out, LUT_FONT_FAINT, (place->edges[phase] + place->edges[phase + 1]) / 2, diagram->y,
                     "%c%s", (char)('A' + phase), gates_on ? "†" : "");
        diagram->has_gates_on = diagram->has_gates_on || gates_on;
    }
}

static void draw_frames(Diagram *diagram, uint32_t row, uint32_t group, const LutGroupPlace *place)
{
    for (uint32_t phase = 0; phase < diagram->chip->phase_count; phase++)
        if (is_drawn(place, phase))
            lut_svg_text(diagram->out, LUT_FONT_CENTRED, (place->edges[phase] + place->edges[phase + 1]) / 2,
                         diagram->y, "%u", cell(diagram, LUT_CELL_FRAMES, row, group, phase));
}

typedef void DrawPart(Diagram *diagram, uint32_t row, uint32_t group, const LutGroupPlace *place);

/* A line with nothing to show takes no room. */
static void draw_strip_line(Diagram *diagram, uint32_t row, const char *caption, DrawPart *draw, double height)
{
    const size_t before = diagram->out->len;
    for (uint32_t group = 0; group < diagram->chip->group_count; group++)
        if (diagram->axis->groups[row][group].runs)
            draw(diagram, row, group, &diagram->axis->groups[row][group]);
    if (diagram->out->len == before)
        return;
    lut_svg_text(diagram->out, LUT_FONT_CAPTION, LEFT - 10, diagram->y, "%s", caption);
    diagram->y += height;
}

static void draw_strip(Diagram *diagram, uint32_t row)
{
    draw_strip_line(diagram, row, "group", draw_group, LINE + 4);
    if (diagram->chip->group_rates.count > 0)
        draw_strip_line(diagram, row, "frame rate, Hz", draw_rate, LINE);
    draw_strip_line(diagram, row, "repeat", draw_pairs, LINE + 4);
    if (diagram->chip->phase_count > 1)
        draw_strip_line(diagram, row, "phase", draw_letters, LINE - 2);
    draw_strip_line(diagram, row, "frames", draw_frames, LINE);
}

/* Source rows show the same levels, so that they can be compared by eye. */
static bool shows_level(const Diagram *diagram, uint32_t row, uint32_t code)
{
    for (uint32_t other = 0; other < diagram->chip->row_count; other++)
        if (diagram->chip->rows[other].is_vcom == diagram->chip->rows[row].is_vcom &&
            diagram->timing.rows[other].frames_by_level[code] > 0)
            return true;
    return code == 0;
}

/* A level without volts goes above the others. */
static double height_of(const Diagram *diagram, uint32_t row, uint32_t code)
{
    const bool has_volts = lut_export_level_has_volts(lut_chip_level(diagram->chip, row, code), code);
    return has_volts ? lut_waveform_level_volts(diagram->waveform, row, code, NULL) : HUGE_VAL;
}

static void label_level(Diagram *diagram, uint32_t row, uint32_t code, double y)
{
    const LutLevel *level = lut_chip_level(diagram->chip, row, code);
    g_autofree char *upper = g_ascii_strup(level->name, -1);
    g_autofree char *name = lut_svg_shorten(upper, LONGEST_LEVEL_NAME);
    bool estimated = false;
    const double volts = lut_waveform_level_volts(diagram->waveform, row, code, &estimated);
    if (!lut_export_level_has_volts(level, code) || (code == 0 && diagram->chip->rows[row].is_vcom))
        lut_svg_text(diagram->out, LUT_FONT_CAPTION, LEFT - 10, y + 4, "%s%s", name,
                     level->allowed ? "" : " (not allowed)");
    else
        lut_svg_text(diagram->out, LUT_FONT_CAPTION, LEFT - 10, y + 4, "%s %s%s%s V", name, about(diagram, estimated),
                     volts > 0 ? "+" : "", lut_number(volts).text);
}

/* Draws the guides, and gives each level's y. Returns that of the lowest. */
static double draw_levels(Diagram *diagram, uint32_t row, double *ys)
{
    double bottom = diagram->y;
    for (uint32_t code = 0; code < LUT_LEVELS; code++) {
        const double height = height_of(diagram, row, code);
        ys[code] = diagram->y;
        for (uint32_t other = 0; other < LUT_LEVELS; other++) {
            const double other_height = height_of(diagram, row, other);
            if (shows_level(diagram, row, other) && (other_height > height || (other_height >= height && other < code)))
                ys[code] += LEVEL_PITCH;
        }
        if (!shows_level(diagram, row, code))
            continue;
        lut_svg_line(diagram->out, LUT_PEN_GUIDE, LEFT - 5, ys[code], diagram->axis->right, ys[code]);
        label_level(diagram, row, code, ys[code]);
        bottom = MAX(bottom, ys[code]);
    }
    return bottom;
}

static void draw_trace(Diagram *diagram, uint32_t row, const double *ys, double bottom)
{
    const double top = diagram->y - 9, end = diagram->axis->marks[diagram->axis->mark_count - 1].x;
    g_autoptr(GString) trace = g_string_new(NULL);
    double x = LEFT;
    lut_svg_line(diagram->out, LUT_PEN_EDGE, x, top, x, bottom + 9);
    for (uint32_t group = 0; group < diagram->chip->group_count; group++) {
        const LutGroupPlace *place = &diagram->axis->groups[row][group];
        for (uint32_t phase = 0; phase < diagram->chip->phase_count; phase++) {
            if (!is_drawn(place, phase))
                continue;
            const double y = ys[cell(diagram, LUT_CELL_LEVEL, row, group, phase)];
            lut_svg_step(trace, trace->len > 0 ? 'L' : 'M', x, y);
            x = place->edges[phase + 1];
            lut_svg_step(trace, 'L', x, y);
            lut_svg_line(diagram->out, x < place->edges[diagram->chip->phase_count] ? LUT_PEN_GUIDE : LUT_PEN_EDGE, x,
                         top, x, bottom + 9);
        }
    }
    if (diagram->timing.rows[row].frames < diagram->timing.frames) {
        lut_svg_step(trace, trace->len > 0 ? 'L' : 'M', x, ys[0]);
        lut_svg_line(diagram->out, LUT_PEN_PADDING, x, ys[0], end, ys[0]);
        diagram->has_padding = true;
    }
    lut_svg_path(diagram->out, LUT_PEN_TRACE, trace);
}

static void draw_lane(Diagram *diagram, uint32_t row)
{
    if (row == 0 || !diagram->axis->shared)
        draw_strip(diagram, row);
    double ys[LUT_LEVELS];
    const double bottom = draw_levels(diagram, row, ys), middle = (diagram->y + bottom) / 2 + 4;
    draw_trace(diagram, row, ys, bottom);

    const char *key = diagram->chip->rows[row].key, *name = lut_waveform_get_row_name(diagram->waveform, row);
    g_autofree char *short_name = lut_svg_shorten(name, LONGEST_ROW_NAME),
                    *short_key = lut_svg_shorten(key, LONGEST_ROW_NAME);
    lut_svg_text(diagram->out, LUT_FONT_NAME, MARGIN, middle, "%s", short_name);
    if (g_ascii_strcasecmp(key, name) != 0)
        lut_svg_text(diagram->out, LUT_FONT_NOTE, MARGIN, middle + 13, "%s", short_key);
    const double net = diagram->timing.rows[row].net_volt_seconds;
    lut_svg_text(diagram->out, LUT_FONT_NOTE, diagram->axis->right + 12, middle, "net %s%s%s V·s",
                 about(diagram, diagram->timing.drive_estimated), net > 0 ? "+" : "",
                 lut_number_fixed(net, net == 0 || fabs(net) >= 1000 ? 0 : 3).text);
    diagram->y = bottom + (diagram->axis->shared ? 32 : 38);
}

static void draw_axis(Diagram *diagram)
{
    const double y = diagram->y - 12;
    lut_svg_line(diagram->out, LUT_PEN_RULE, LEFT, y, diagram->axis->right, y);
    for (uint32_t i = 0; i < diagram->axis->mark_count; i++) {
        const LutMark *mark = &diagram->axis->marks[i];
        g_autofree char *label = lut_mark_label(mark);
        lut_svg_line(diagram->out, LUT_PEN_RULE, mark->x, y - 4, mark->x, y + 4);
        lut_svg_text(diagram->out, LUT_FONT_CENTRED, mark->x, y + LINE, "%s", label);
    }
    lut_svg_text(diagram->out, LUT_FONT_CAPTION, LEFT - 10, y + LINE, "%stime, ms",
                 about(diagram, diagram->timing.time_estimated));
    diagram->y += 2 * LINE;
}

static void add_note(Diagram *diagram, bool applies, const char *text)
{
    if (!applies)
        return;
    lut_svg_text(diagram->out, LUT_FONT_NOTE, MARGIN, diagram->y, "%s", text);
    diagram->y += LINE - 1;
}

static void draw_notes(Diagram *diagram)
{
    if (diagram->chip->group_rates.count == 0) {
        bool estimated = false;
        const double seconds = lut_waveform_frame_seconds(diagram->waveform, 0, &estimated);
        g_autofree char *text = g_strdup_printf("A frame lasts %s%s ms.", about(diagram, estimated),
                                                lut_number_fixed(seconds * 1000, 2).text);
        add_note(diagram, true, text);
    }
    const LutField *vcom = lut_chip_field(diagram->chip, "vcom");
    if (vcom != NULL && !lut_waveform_is_assumed(diagram->waveform, vcom)) {
        g_autofree char *value = lut_field_describe_value(diagram->waveform, vcom);
        g_autofree char *text =
            g_strdup_printf("DC level of %s.%s", value,
                            diagram->chip->vcom_row >= 0 ? " The VCOM row's other levels are added to it." : "");
        add_note(diagram, true, text);
    }
    add_note(diagram, true,
             "Not to scale. Times are where groups begin and end. Net drive is source minus VCOM over all runs, "
             "without VCOM's DC level.");
    add_note(diagram, !diagram->axis->shared, "Each row has its own timing: lanes line up only at the marked times.");
    add_note(diagram, diagram->has_repeat, "×n: drawn once, runs n times in all.");
    add_note(diagram, diagram->has_padding, "Dashed trace: the row has ended.");
    add_note(diagram, diagram->has_gates_on, "†: all gates are on.");
    add_note(diagram, diagram->has_estimate,
             "≈: an estimate, from a value that is assumed, undocumented or not from the chip's datasheet.");
    add_note(diagram, diagram->waveform->project->untuned, "This waveform is not tuned on a panel.");
}

static GBytes *write_svg(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    const LutWaveform *waveform = request->waveforms[0];
    g_autofree LutAxis *axis = lut_axis_new(waveform, LEFT);
    g_autoptr(GString) body = g_string_new(NULL);
    Diagram diagram = {.waveform = waveform,
                       .chip = request->chip,
                       .axis = axis,
                       .timing = lut_waveform_timing(waveform),
                       .out = body,
                       .y = MARGIN + 66};

    g_autofree char *title = lut_svg_shorten(waveform->name, LONGEST_TITLE),
                    *summary = lut_export_summarise(waveform, "°C");
    lut_svg_text(body, LUT_FONT_TITLE, MARGIN, MARGIN + 12, "%s", title);
    lut_svg_text(body, LUT_FONT_PLAIN, MARGIN, MARGIN + 32, "%s, %s: %s", request->chip->name,
                 lut_waveform_describe_slot(waveform).text, summary);
    for (uint32_t row = 0; row < request->chip->row_count; row++)
        draw_lane(&diagram, row);
    draw_axis(&diagram);
    draw_notes(&diagram);
    return lut_svg_finish(body, title, axis->right + RIGHT, diagram.y + 4);
}

const LutFormat lut_format_svg = {
    .name = "svg",
    .description = "A labelled timing diagram, with repeats folded",
    .extensions = (const char *const[]){".svg", NULL},
    .is_text = true,
    .write = write_svg,
};
