/* A table's bytes in their natural lines, worked out from where the chip's cells lie. */
#pragma once

#include "model/project.h"

typedef struct LutLayout LutLayout;

/* The layout of `length` bytes of the setting from `offset` on. */
LutLayout *lut_layout_new(const LutChip *chip, uint32_t offset, uint32_t length);
/* The layout of a register's data. */
LutLayout *lut_layout_new_for_register(const LutChip *chip, const LutRegister *reg);
void lut_layout_free(LutLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutLayout, lut_layout_free)

/* Appends the bytes as the indented lines of a C initialiser, with comments. The waveform gives the rows' names. */
void lut_layout_append(const LutLayout *layout, GString *out, const LutWaveform *waveform, const uint8_t *bytes);
