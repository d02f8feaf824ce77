#include "timeline/scene.h"

#include <math.h>

double ed_scene_drive_at(const EdScene *scene, uint32_t row, double seconds)
{
    const EdLayout *layout = &scene->layout;
    const int32_t vcom = layout->chip->vcom_row;
    const double own = ed_track_drive_at(&layout->lanes[row].track, seconds);
    return vcom < 0 || (uint32_t)vcom == row ? own : own - ed_track_drive_at(&layout->lanes[vcom].track, seconds);
}

/* Each run adds as much as the one before, so the peak lies at the end of a phase in a first or a last run. */
static double find_peak(const EdScene *scene, uint32_t row, const EdTrackGroup *group)
{
    double peak = 0;
    for (uint32_t i = 0; i < lut_chip_count_phases(scene->layout.chip); i++) {
        const EdTrackPhase *phase = &group->phases[i];
        if (phase->seconds == 0)
            continue;
        const double later_pairs = (phase->seconds + group->phases[i ^ 1].seconds) * (phase->pair_runs - 1);
        const double later_runs = group->run_seconds * (group->runs - 1);
        for (uint32_t corner = 0; corner < 4; corner++) {
            const double later = (corner & 1 ? later_pairs : 0) + (corner & 2 ? later_runs : 0);
            if (corner == 0 || later > 0)
                peak = fmax(peak, fabs(ed_scene_drive_at(scene, row, phase->start + phase->seconds + later)));
        }
    }
    return peak;
}

void ed_scene_read(EdScene *scene, const EdDocument *document)
{
    const LutWaveform *overlay = ed_document_get_overlay(document);
    EdLayout *layout = &scene->layout;
    scene->waveform = ed_document_get_waveform(document);
    ed_layout_read(layout, scene->waveform);
    if (scene->waveform == NULL)
        return;
    scene->timing = lut_waveform_timing(scene->waveform);
    scene->peak_drive = scene->tolerance = lut_balance_tolerance(scene->waveform);
    scene->has_overlay = overlay != NULL;
    layout->least_seconds = overlay != NULL ? lut_waveform_get_seconds(overlay) : 0;
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        const EdLane *lane = &layout->lanes[row];
        for (uint32_t group = 0; group < lane->used; group++)
            scene->peak_drive = fmax(scene->peak_drive, find_peak(scene, row, &lane->track.groups[group]));
        if (overlay != NULL)
            ed_track_read(&scene->overlay[row], overlay, row);
    }
}

bool ed_scene_is_unbalanced(const EdScene *scene, uint32_t row)
{
    return lut_balance_is_off(scene->waveform, &scene->timing, row, scene->tolerance);
}

bool ed_scene_locate_selection(const EdScene *scene, EdBox *box)
{
    const EdSelection at = scene->selection;
    return ed_part_locate(&scene->layout, (EdPart){ED_PART_PHASE, at.row, at.group, at.phase, 0}, box);
}
