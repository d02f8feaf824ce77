/* What the steps of a conversion share. */
#pragma once

#include "design/convert.h"
#include "design/draft.h"

typedef struct {
    const LutProject *source;
    LutProject *target;
    bool lossy;
    GPtrArray *changes;
    GString *reasons; /* a line for each loss */

    /* The waveform in hand; NULL in steps that concern the whole project. */
    const LutWaveform *from;
    LutWaveform *to;
    /* The target's first waveform to be filled, which sets what the target keeps once for the whole panel. */
    const LutWaveform *lead;
    int32_t rows[LUT_MAX_ROWS]; /* for each row of the target, the source's; -1 for one that stays at level 0 */
} LutConverter;

void lut_convert_note(LutConverter *converter, const char *topic, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The format gives the reason, and `instead` what a lossy conversion does about it. */
void lut_convert_lose(LutConverter *converter, const char *topic, const char *instead, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Adds the target's waveforms, still empty, and gives each one's source, by slot. */
void lut_convert_slots(LutConverter *converter, const LutWaveform *sources[LUT_MAX_WAVEFORMS]);

/* The waveform's table with the target's rows and level codes, and the source's rate codes. */
LutDraft *lut_convert_rows(LutConverter *converter);
/* The level of `to` that does the job of a level of `from`: the first negative rail, say, or floating. -1 if none. */
int32_t lut_convert_level(const LutLevel from[LUT_LEVELS], uint32_t level, const LutLevel to[LUT_LEVELS]);

/* Sets the rails and options. */
void lut_convert_fields(LutConverter *converter);
/* Sets a field of the waveform in hand, unless it belongs to the panel and the lead has set it. */
void lut_convert_set_code(LutConverter *converter, const LutField *field, uint32_t code, bool assumed);
bool lut_convert_same_scale(const LutScale *first, const LutScale *second);

/* Sets the frame time, and gives the draft the target's rate codes. */
void lut_convert_rate(LutConverter *converter, LutDraft *draft);
/* Once the table is written. */
void lut_convert_report_duration(LutConverter *converter);

/* Writes as much of a draft that does not fit as the waveform holds, keeping each row's final push and net drive as far
 * as it can. Returns what it did, or NULL if not even an outline fits. */
char *lut_convert_shorten(const LutDraft *draft, LutWaveform *waveform);
