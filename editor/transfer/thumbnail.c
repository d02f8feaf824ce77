#include "transfer/thumbnail.h"

#include "base/text.h"
#include "common/palette.h"
#include "model/timing.h"

#include <math.h>

enum {
    LANE_HEIGHT = 26,
    CAPTION_HEIGHT = 20,
    NAME_WIDTH = 96,
    MARGIN = 8,
    SAMPLES_PER_PIXEL = 2
};

static char *describe_duration(const LutWaveform *waveform)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    return g_strdup_printf("%s: %s%s s, %" G_GUINT64_FORMAT " frames", lut_waveform_get_name(waveform),
                           timing.time_estimated ? "about " : "", lut_number_fixed(timing.seconds, 2).text,
                           timing.frames);
}

static void draw_text(GtkWidget *widget, cairo_t *cr, const char *text, double middle, int width)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    pango_layout_set_width(layout, width * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_MIDDLE);
    pango_layout_set_single_paragraph_mode(layout, true);
    int height = 0;
    pango_layout_get_pixel_size(layout, NULL, &height);
    cairo_move_to(cr, MARGIN, round(middle - height / 2.0));
    pango_cairo_show_layout(cr, layout);
}

/* By samples, so that the cost does not depend on the repeats. */
static void draw_lane(cairo_t *cr, const LutWaveform *waveform, uint32_t row, double middle, int width)
{
    const EdPalette *palette = ed_palette();
    double heights[LUT_LEVELS], highest = 1;
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        heights[level] = lut_waveform_level_volts(waveform, row, level, NULL);
        highest = MAX(highest, fabs(heights[level]));
    }
    ed_set_colour(cr, &palette->dim_text, 0.4);
    cairo_rectangle(cr, NAME_WIDTH, middle, width, 1);
    cairo_fill(cr);

    const int samples = width * SAMPLES_PER_PIXEL;
    const double seconds = lut_waveform_timing(waveform).seconds;
    LutStep step;
    for (int i = 0, end; i < samples && lut_waveform_step_at_time(waveform, row, seconds * (i + 0.5) / samples, &step);
         i = end) {
        const double until = step.start_seconds + step.frames * step.frame_seconds;
        end = MAX(i + 1, (int)lround(until / seconds * samples));
        ed_set_colour(cr, &palette->levels[step.level], 0.9);
        cairo_rectangle(cr, NAME_WIDTH + (double)i / SAMPLES_PER_PIXEL, middle, (double)(end - i) / SAMPLES_PER_PIXEL,
                        -round(heights[step.level] / highest * (LANE_HEIGHT / 2.0 - 4)));
        cairo_fill(cr);
    }
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height G_GNUC_UNUSED, void *data)
{
    const LutWaveform *waveform = data;
    g_autofree char *duration = describe_duration(waveform);
    ed_set_colour(cr, &ed_palette()->text, 1);
    draw_text(GTK_WIDGET(area), cr, duration, MARGIN + CAPTION_HEIGHT / 2.0 - 2, width - 2 * MARGIN);
    for (uint32_t row = 0; row < lut_waveform_count_rows(waveform); row++) {
        const double middle = MARGIN + CAPTION_HEIGHT + (row + 0.5) * LANE_HEIGHT;
        ed_set_colour(cr, &ed_palette()->dim_text, 1);
        draw_text(GTK_WIDGET(area), cr, lut_waveform_get_row_name(waveform, row), middle, NAME_WIDTH - MARGIN - 2);
        draw_lane(cr, waveform, row, middle, width - NAME_WIDTH - MARGIN);
    }
}

GtkWidget *ed_thumbnail_new(void)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, "visible", FALSE,
                                   "name", "import-plot", NULL);
    gtk_widget_set_css_classes(area, (const char *[]){"card", "caption", NULL});
    return area;
}

void ed_thumbnail_show(GtkWidget *thumbnail, const LutWaveform *waveform)
{
    GtkDrawingArea *area = GTK_DRAWING_AREA(thumbnail);
    gtk_widget_set_visible(thumbnail, waveform != NULL);
    gtk_drawing_area_set_draw_func(area, waveform != NULL ? draw : NULL, (void *)waveform, NULL);
    if (waveform == NULL)
        return;
    g_autofree char *duration = describe_duration(waveform);
    gtk_accessible_update_property(GTK_ACCESSIBLE(area), GTK_ACCESSIBLE_PROPERTY_LABEL, duration, -1);
    gtk_drawing_area_set_content_height(area,
                                        2 * MARGIN + CAPTION_HEIGHT + (int)waveform->chip->row_count * LANE_HEIGHT);
}
