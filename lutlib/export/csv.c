/* The timeline for a spreadsheet: repeats unrolled, and a line for each stretch in which no row begins a phase. */
#include "export/formats.h"

#include "base/text.h"
#include "export/listing/source.h"
#include "model/timing.h"

/* Counts at their maximum would give millions of lines. */
#define MOST_STEPS 100000

typedef struct {
    const LutWaveform *waveform;
    GString *out;
    char *cells[LUT_MAX_ROWS][LUT_LEVELS]; /* each level's name and volts */
    bool volts_estimated[LUT_MAX_ROWS][LUT_LEVELS];
    LutStep steps[LUT_MAX_ROWS];
    bool ended[LUT_MAX_ROWS];
    uint64_t frame;
} Sheet;

/* Words that begin with a letter or a digit need no quotes, and are never a formula. */
static char *describe_level(const LutWaveform *waveform, uint32_t row, uint32_t code, bool *estimated)
{
    const LutLevel *level = lut_chip_level(waveform->chip, row, code);
    g_autofree char *name = lut_source_words(level->name);
    const LutNumber volts = lut_number(lut_waveform_level_volts(waveform, row, code, estimated));
    return g_strdup_printf(",%s,%s", name, lut_export_level_has_volts(level, code) ? volts.text : "");
}

static bool shares_timing(const Sheet *sheet)
{
    return !sheet->waveform->chip->cells[LUT_CELL_FRAMES].per_row;
}

static void write_heading(const Sheet *sheet)
{
    g_string_append(sheet->out, "start_frame,frames,start_ms,duration_ms");
    g_string_append(sheet->out, shares_timing(sheet) ? ",group,phase" : "");
    for (uint32_t row = 0; row < sheet->waveform->chip->row_count; row++) {
        g_autofree char *name = lut_source_words(lut_waveform_get_row_name(sheet->waveform, row));
        g_string_append_printf(sheet->out, ",%s_level,%s_volts", name, name);
    }
    g_string_append(sheet->out, ",estimated\n");
}

static uint64_t end_of(const LutStep *step)
{
    return step->first_frame + step->frames;
}

/* Brings every row to the sheet's frame. Returns the step that ends first, or NULL once all rows have ended. */
static const LutStep *advance(Sheet *sheet)
{
    const LutStep *first = NULL;
    for (uint32_t row = 0; row < sheet->waveform->chip->row_count; row++) {
        LutStep *step = &sheet->steps[row];
        if (!sheet->ended[row] && end_of(step) <= sheet->frame)
            sheet->ended[row] = !lut_waveform_step_at_frame(sheet->waveform, row, sheet->frame, step);
        if (!sheet->ended[row] && (first == NULL || end_of(step) < end_of(first)))
            first = step;
    }
    return first;
}

static void write_line(const Sheet *sheet, const LutStep *step)
{
    static const char *const estimates[2][2] = {{"", "volts"}, {"time", "time and volts"}};
    const uint64_t frames = end_of(step) - sheet->frame;
    const double start = step->start_seconds + (double)(sheet->frame - step->first_frame) * step->frame_seconds;
    g_string_append_printf(sheet->out, "%" G_GUINT64_FORMAT ",%" G_GUINT64_FORMAT ",%s,%s", sheet->frame, frames,
                           lut_number(start * 1000).text, lut_number((double)frames * step->frame_seconds * 1000).text);
    if (shares_timing(sheet))
        g_string_append_printf(sheet->out, ",%u,%c", step->group, (char)('A' + step->phase));
    bool time_estimated = false, volts_estimated = false;
    lut_waveform_frame_seconds(sheet->waveform, step->group, &time_estimated);
    for (uint32_t row = 0; row < sheet->waveform->chip->row_count; row++) {
        const uint32_t level = sheet->ended[row] ? 0 : sheet->steps[row].level; /* the chip pads short rows */
        g_string_append(sheet->out, sheet->cells[row][level]);
        volts_estimated = volts_estimated || sheet->volts_estimated[row][level];
    }
    g_string_append_printf(sheet->out, ",%s\n", estimates[time_estimated][volts_estimated]);
}

static bool write_lines(Sheet *sheet, GError **error)
{
    uint32_t count = 0;
    for (const LutStep *step = advance(sheet); step != NULL; step = advance(sheet)) {
        if (++count > MOST_STEPS)
            return lut_fail(error, LUT_ERROR_INVALID,
                            "with its repeats unrolled, the waveform has more than %d steps, the limit of the format "
                            "csv; lower the repeats, or export svg, which keeps them folded",
                            MOST_STEPS);
        write_line(sheet, step);
        sheet->frame = end_of(step);
    }
    return true;
}

static GBytes *write_csv(const LutExportRequest *request, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    Sheet sheet = {.waveform = request->waveforms[0], .out = out};
    for (uint32_t row = 0; row < request->chip->row_count; row++) {
        for (uint32_t code = 0; code < LUT_LEVELS; code++) {
            sheet.cells[row][code] = describe_level(sheet.waveform, row, code, &sheet.volts_estimated[row][code]);
            g_ptr_array_add(texts, sheet.cells[row][code]);
        }
    }
    write_heading(&sheet);
    return write_lines(&sheet, error) ? g_string_free_to_bytes(g_steal_pointer(&out)) : NULL;
}

const LutFormat lut_format_csv = {
    .name = "csv",
    .description =
        "The timeline, unrolled into at most " G_STRINGIFY(MOST_STEPS) " steps; VCOM's volts are without its DC offset",
    .extensions = (const char *const[]){".csv", NULL},
    .is_text = true,
    .write = write_csv,
};
