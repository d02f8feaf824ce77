/* What the temperature strip shows: its scale, and what the chip does at each temperature. It needs no display. */
#pragma once

#include "model/project.h"

/* Whether a range that ends here has no end that matters. */
bool ed_temperature_is_open(int32_t temperature);
/* "5 to 15 °C", "up to 5 °C", "above 15 °C" or "all temperatures". */
char *ed_range_text(LutRange range);
bool ed_is_fallback(const LutWaveform *waveform);

typedef struct {
    LutRange span;
    double left, right; /* where the span's ends lie, in pixels */
} EdAxis;

/* Spans the operating temperatures and every end that is not open, with a margin, in whole degrees. */
EdAxis ed_axis_fit(const LutProject *project, double left, double right);
/* A temperature outside the span lies at its end. */
double ed_axis_x(const EdAxis *axis, int32_t temperature);
/* Goes on past the ends. */
double ed_axis_celsius(const EdAxis *axis, double x);

typedef enum {
    ED_PICK_OWN,       /* the only waveform whose range this is */
    ED_PICK_OVERLAP,   /* one of several */
    ED_PICK_FALLBACK,  /* outside its range, since no range matches */
    ED_PICK_STRETCHED, /* outside its range, since a list of boundaries has no gaps */
    ED_PICK_ERASED,    /* a slot without a waveform */
    ED_PICK_NOTHING,
} EdPickKind;

typedef struct {
    LutRange range;
    EdPickKind kind;
    int32_t slot; /* -1 for ED_PICK_NOTHING */
} EdPick;

/* lut_project_bands(), split wherever the reason changes. An array of EdPick. */
GArray *ed_list_picks(const LutProject *project, uint32_t mode);
/* "At 20 °C the SSD1680 picks "room" (15 to 30 °C).", and why if that is not plain. */
char *ed_describe_pick(const LutProject *project, uint32_t mode, int32_t temperature);
/* The waveform to select on a click. Where ranges overlap it is the one after `selected`, so that clicks go through all
 * of them. -1 if there is none. */
int32_t ed_slot_for_click(const LutProject *project, uint32_t mode, int32_t temperature, uint32_t selected);
