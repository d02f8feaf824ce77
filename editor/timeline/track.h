/* One row of a waveform laid out in time. Nothing here costs more for higher counts. */
#pragma once

#include "model/timing.h"

typedef struct {
    uint32_t frames, level;
    uint32_t pair_runs;
    bool gates_on;
    double start;   /* of its first run */
    double seconds; /* of one run; 0 if it is skipped */
} EdTrackPhase;

typedef struct {
    uint32_t runs;
    double frame_seconds, start, end;
    double run_seconds, run_drive; /* of one run, with the repeats of its pairs */
    double drive_before;
    EdTrackPhase phases[LUT_MAX_PHASES + 1]; /* one to spare, so that a last odd phase has an empty partner */
} EdTrackGroup;

typedef struct {
    uint32_t group_count, phase_count;
    double seconds;
    double volts[LUT_LEVELS];
    EdTrackGroup groups[LUT_MAX_GROUPS];
} EdTrack;

void ed_track_read(EdTrack *track, const LutWaveform *waveform, uint32_t row);
/* The row's own volt-seconds from the start to a moment. */
double ed_track_drive_at(const EdTrack *track, double seconds);
/* The moment of a first run that a moment repeats, and its phase. False once the row has ended. */
bool ed_track_fold(const EdTrack *track, double *seconds, uint32_t *group, uint32_t *phase);

/* One run of a phase, or an envelope: many runs that are too short to tell apart. */
typedef struct {
    double start, end;  /* in seconds */
    double left, right; /* in pixels; the layout fills these in */
    uint32_t group, phase;
    uint32_t levels; /* a bit for each */
    uint32_t run;    /* how often the phase has run before */
    bool is_envelope;
} EdSpan;

/* Appends the EdSpans that touch a stretch of time. Repeats whose phases average less than `finest` seconds become an
 * envelope after their first run. */
void ed_track_walk(const EdTrack *track, double from, double to, double finest, GArray *spans);
