/* Edits of whole groups and rows. Each leaves the waveform alone if it fails. */
#pragma once

#include "model/project.h"

/* In place of a row: every row. On a chip whose rows share their timing, a group always spans every row. */
#define LUT_ALL_ROWS UINT32_MAX

/* The groups up to and including the last one that has frames or a level. */
uint32_t lut_waveform_count_used_groups(const LutWaveform *waveform, uint32_t row);

/* Each moves the groups that follow, and fails if that would push a used one off the end of the table.
 * A new group has a few frames at 0 V, runs once, and takes its neighbour's frame rate. */
bool lut_waveform_insert_group(LutWaveform *waveform, uint32_t row, uint32_t group, GError **error);
/* The copy follows the original. */
bool lut_waveform_duplicate_group(LutWaveform *waveform, uint32_t row, uint32_t group, GError **error);
void lut_waveform_delete_group(LutWaveform *waveform, uint32_t row, uint32_t group);
/* Leaves it in its place, with no frames and no levels. */
void lut_waveform_clear_group(LutWaveform *waveform, uint32_t row, uint32_t group);
void lut_waveform_move_group(LutWaveform *waveform, uint32_t row, uint32_t from, uint32_t to);
/* Keeps its timing, and sets every level to 0 V. */
void lut_waveform_mute_group(LutWaveform *waveform, uint32_t row, uint32_t group);
/* Leaves only this group, as the first. */
void lut_waveform_isolate_group(LutWaveform *waveform, uint32_t group);

/* The source is any waveform of the same chip. `row` and `source_row` are both LUT_ALL_ROWS, or neither is. */
void lut_waveform_copy_group(LutWaveform *waveform, uint32_t row, uint32_t group, const LutWaveform *source,
                             uint32_t source_row, uint32_t source_group);
/* Copies the levels, and the timing too where each row has its own. Fails for a level that the row cannot have. */
bool lut_waveform_copy_row(LutWaveform *waveform, uint32_t row, const LutWaveform *source, uint32_t source_row,
                           GError **error);

/* Sets a phase's frames so that they run: repeats of 0 around it become 1, and a group that had no frames and no frame
 * rate takes its neighbour's. */
bool lut_waveform_set_frames(LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase, uint32_t frames,
                             GError **error);
