/* A table's bytes in their natural lines, worked out from where the chip's cells lie. */
#pragma once

#include "export/listing/source.h"
#include "model/project.h"

typedef struct LutLayout LutLayout;

/* The layout of `length` bytes of the setting from `offset` on. */
LutLayout *lut_layout_new(const LutChip *chip, uint32_t offset, uint32_t length);
/* The layout of a register's data. */
LutLayout *lut_layout_new_for_register(const LutChip *chip, const LutRegister *reg);
void lut_layout_free(LutLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutLayout, lut_layout_free)

/* Appends the bytes as the lines of an initialiser, with comments. The waveform gives the rows' names. */
void lut_layout_append(const LutLayout *layout, const LutSyntax *syntax, GString *out, const char *indent,
                       const LutWaveform *waveform, const uint8_t *bytes);
