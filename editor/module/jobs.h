/* The jobs that leave a module as it is. Each tells its results through the worker's "message". */
#pragma once

#include "module/worker.h"

typedef enum {
    ED_TRY_WHOLE,
    ED_TRY_GROUP_ALONE,
    ED_TRY_GROUP_MUTED,
} EdTrial;

EdJob *ed_probe_job_new(const char *programmer, const LutProject *project);
EdJob *ed_read_job_new(const char *programmer, const LutProject *project);
EdJob *ed_try_job_new(const char *programmer, const LutWaveform *waveform, EdTrial trial, uint32_t group);
/* With the waveform's rails, or with the chip's own if it is NULL. */
EdJob *ed_sense_job_new(const char *programmer, const LutProject *project, const LutWaveform *waveform);

/* For a finished job of any kind. The project that it read, which the caller takes; NULL if it read no waveform. */
LutProject *ed_job_take_project(EdJob *job);
/* The documented VCOM that it sensed, or NULL. It lasts as long as the chip. */
const LutChoice *ed_job_get_sensed_vcom(const EdJob *job);

/* Tells a dump's CRC and how it differs from the project, and returns it as a project. No job is needed. */
LutProject *ed_report_dump(EdWorker *worker, const LutProject *project, const char *path, GError **error);
