#include "model/pattern.h"

enum {
    SQUARE = 8
};

uint32_t lut_pattern_row(const LutWaveform *waveform, uint32_t x, uint32_t y)
{
    const LutChip *chip = waveform->chip;
    const LutPanel *panel = &waveform->project->panel;
    const bool has_vcom = chip->vcom_row >= 0;
    const uint32_t sources = chip->row_count - has_vcom;

    uint32_t source = x;
    if (2 * y < panel->height)
        source = x * sources / panel->width;
    else if (4 * y < 3 * panel->height)
        source = x / SQUARE + y / SQUARE;
    source %= sources;
    return has_vcom && source >= (uint32_t)chip->vcom_row ? source + 1 : source;
}
