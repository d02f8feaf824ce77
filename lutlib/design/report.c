#include "design/report.h"

#include "base/text.h"

#include <math.h>

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void describe_row(GString *text, const LutWaveform *waveform, uint32_t row, const LutBalanceRow *added)
{
    g_string_append_printf(text, "  %s: ", lut_waveform_get_row_name(waveform, row));
    if (added->frames == 0) {
        g_string_append(text, "waits at 0 V\n");
        return;
    }
    g_string_append_printf(text, "added %" G_GUINT64_FORMAT " frame%s of %s; imbalance %s%s -> %s%s V·s\n",
                           added->frames, plural(added->frames),
                           lut_chip_level(waveform->chip, row, added->level)->name, added->excess_before > 0 ? "+" : "",
                           lut_number_fixed(added->excess_before, 2).text, added->excess_after >= 0.005 ? "+" : "",
                           lut_number_fixed(added->excess_after, 2).text);
}

void lut_report_balance(GString *text, const LutWaveform *waveform, const LutBalanceReport *report)
{
    g_autofree char *name = lut_text_printable(waveform->name);
    if (report->added_frames == 0) {
        g_string_append_printf(text, "\"%s\": already balanced; left as it is\n", name);
        return;
    }
    const char *about = report->estimated ? "about " : "";
    g_string_append_printf(text,
                           "\"%s\": %" G_GUINT64_FORMAT " frame%s longer, %s%s ms -> %s%s ms. Ahead of the drive:\n",
                           name, report->added_frames, plural(report->added_frames), about,
                           lut_number_fixed(report->seconds_before * 1000, 0).text, about,
                           lut_number_fixed(report->seconds_after * 1000, 0).text);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (!waveform->chip->rows[row].is_vcom)
            describe_row(text, waveform, row, &report->rows[row]);
    if (waveform->rows == LUT_ROWS_TRANSITIONS)
        g_string_append(text, "  The two rows that change a pixel are balanced as a sum.\n");
    if (report->estimated)
        g_string_append(text, "  These are estimates: a rail or the frame time is assumed or not documented.\n");
}

static void explain_scale(GString *text, double factor, const LutScaleReport *report)
{
    const double frames = (double)report->frames_before * factor;
    if (fabs(report->factor / factor - 1) * frames > fmax(0.5, frames / 20))
        g_string_append_printf(text, "  %s was not reached: each phase needs whole frames, one at least%s\n",
                               lut_number(factor).text, report->was_balanced ? ", and the DC balance must hold" : "");
    if (report->runs_changed)
        g_string_append(text, "  changed how often phases repeat, which came nearer than their frames alone\n");
    if (report->nudged_phases > 0)
        g_string_append_printf(text, "  nudged %u phase%s to keep the DC balance\n", report->nudged_phases,
                               plural(report->nudged_phases));
    if (report->compensation_frames > 0)
        g_string_append_printf(text,
                               "  put %" G_GUINT64_FORMAT " frame%s of compensation ahead of the drive, since nudging "
                               "phases did not keep the DC balance\n",
                               report->compensation_frames, plural(report->compensation_frames));
    if (report->lost_exactness)
        g_string_append(text, "  the DC balance is no longer exact, but within the tolerance of one frame\n");
    if (report->edges_moved)
        g_string_append(text, "  the rows differ in timing and were rounded one by one, so their edges may shift\n");
}

void lut_report_scale(GString *text, const LutWaveform *waveform, double factor, const LutScaleReport *report)
{
    g_autofree char *name = lut_text_printable(waveform->name);
    const char *about = report->estimated ? "about " : "";
    g_string_append_printf(text, "\"%s\": %s%s ms -> %s%s ms (%" G_GUINT64_FORMAT " -> %" G_GUINT64_FORMAT " frames), ",
                           name, about, lut_number_fixed(report->seconds_before * 1000, 0).text, about,
                           lut_number_fixed(report->seconds_after * 1000, 0).text, report->frames_before,
                           report->frames_after);
    if (report->factor == 1)
        g_string_append(text, "as long as before\n");
    else
        g_string_append_printf(text, "%s times as long: %s\n", lut_number(round(report->factor * 1000) / 1000).text,
                               report->factor < 1 ? "faster" : "slower");
    explain_scale(text, factor, report);
}

void lut_report_ladder(GString *text, const LutLadder *ladder, const LutLadderReport *report)
{
    for (uint32_t i = 0; i < report->band_count; i++) {
        const LutLadderBand *band = &report->bands[i];
        g_string_append_printf(text, "slot %u, ", band->waveform->slot);
        lut_report_scale(text, band->waveform, ladder->factors[i], &band->scale);
    }
    for (uint32_t i = 0; i < report->notes->len; i++) {
        g_autofree char *note = lut_text_printable(report->notes->pdata[i]);
        g_string_append_printf(text, "%s\n", note);
    }
}

char *lut_report_uncovered(const LutProject *project, LutRange gap)
{
    g_autofree char *operating = lut_range_describe(project->panel.operating);
    g_autofree char *uncovered = lut_range_describe(gap);
    return g_strdup_printf("the bands do not cover %s, although the panel operates from %s. Move the outer "
                           "boundaries, or leave them out.",
                           uncovered, operating);
}

uint32_t lut_conversion_count_losses(const LutConversion *conversion)
{
    const GPtrArray *changes = conversion->changes;
    uint32_t losses = 0;
    for (guint i = 0; i < changes->len; i++)
        losses += ((const LutChange *)changes->pdata[i])->is_loss;
    return losses;
}

static void describe_changes(GString *text, const GPtrArray *changes, const char *waveform, const char *indent)
{
    for (guint i = 0; i < changes->len; i++) {
        const LutChange *change = changes->pdata[i];
        if (g_strcmp0(change->waveform, waveform) != 0)
            continue;
        g_autofree char *message = lut_text_printable(change->message);
        g_string_append_printf(text, "%s%s%s\n", indent, change->is_loss ? "loss: " : "", message);
    }
}

void lut_report_conversion(GString *text, const LutProject *source, const LutConversion *conversion)
{
    const GPtrArray *changes = conversion->changes;
    const uint32_t losses = lut_conversion_count_losses(conversion);
    g_string_append_printf(text, "%s to %s: ", source->chip->id, conversion->project->chip->id);
    if (losses == 0)
        g_string_append(text, "every row has the same level in every frame\n");
    else
        g_string_append_printf(text, "approximated, with %u loss%s\n", losses, losses == 1 ? "" : "es");
    describe_changes(text, changes, NULL, "");
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < changes->len; i++) {
        char *waveform = ((const LutChange *)changes->pdata[i])->waveform;
        if (waveform == NULL || !g_hash_table_add(seen, waveform))
            continue;
        g_autofree char *name = lut_text_printable(waveform);
        g_string_append_printf(text, "\"%s\":\n", name);
        describe_changes(text, changes, waveform, "  ");
    }
}
