/* Frames, duration and net drive, in closed form: the cost does not depend on the counts. */
#pragma once

#include "model/project.h"

/* The frame rate where nothing sets it. */
#define LUT_ASSUMED_HERTZ 50.0

typedef struct {
    uint64_t frames;
    double seconds;
    uint64_t frames_by_level[LUT_LEVELS];
    double net_volt_seconds; /* source minus VCOM; on the VCOM row, its own */
} LutRowTiming;

typedef struct {
    uint64_t frames; /* of the longest row */
    double seconds;
    bool time_estimated;  /* the frame time is assumed, inferred or undocumented */
    bool drive_estimated; /* that, or a rail in use is */
    LutRowTiming rows[LUT_MAX_ROWS];
} LutTiming;

LutTiming lut_waveform_timing(const LutWaveform *waveform);

/* `estimated` is as for lut_waveform_get_field(). */
double lut_waveform_frame_seconds(const LutWaveform *waveform, uint32_t group, bool *estimated);
/* On a VCOM row, without the DC offset. A level without a rail gives 0. */
double lut_waveform_level_volts(const LutWaveform *waveform, uint32_t row, uint32_t level, bool *estimated);

/* The frames that a phase lasts in all, with its pair's and its group's runs. */
uint64_t lut_waveform_phase_frames(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase);
uint64_t lut_waveform_group_frames(const LutWaveform *waveform, uint32_t row, uint32_t group);

/* One run of one phase. */
typedef struct {
    uint32_t group, phase, level;
    uint32_t frames;
    uint64_t first_frame;
    double start_seconds, frame_seconds;
} LutStep;

/* The step that a row is in at a frame or a moment; false once the row has ended.
 * To walk a row, ask again for step.first_frame + step.frames. */
bool lut_waveform_step_at_frame(const LutWaveform *waveform, uint32_t row, uint64_t frame, LutStep *step);
bool lut_waveform_step_at_time(const LutWaveform *waveform, uint32_t row, double seconds, LutStep *step);
