/* How a register relates to the fields of a waveform. */
#pragma once

#include "model/project.h"

/* Whether it is a table that lies within the setting. */
bool lut_register_is_slice(const LutChip *chip, const LutRegister *reg);

/* "VSH1: 15 V", "VCOM: an undocumented code". */
char *lut_field_describe_value(const LutWaveform *waveform, const LutField *field);
/* The same for each field that the register holds, or else its name. */
char *lut_register_describe_values(const LutWaveform *waveform, const LutRegister *reg);
/* The sentence that says why a register, called `name` in the file, is not sent. */
char *lut_register_describe_omission(const LutWaveform *waveform, const LutRegister *reg, const char *name);
