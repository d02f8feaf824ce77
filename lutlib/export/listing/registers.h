/* How a register relates to the fields of a waveform. */
#pragma once

#include "model/project.h"

/* The panel's, unless one of its bytes comes from the setting. */
LutScope lut_register_scope(const LutRegister *reg);
/* The bits of the field that a register's byte sends. */
uint32_t lut_register_field_bits(const LutRegisterByte *byte, const LutField *field);
bool lut_register_holds(const LutRegister *reg, const LutField *field);
/* Whether its bytes lie in the setting as they are sent. */
bool lut_register_is_slice(const LutRegister *reg);

/* "VSH1: 15 V", "VCOM: an undocumented code". */
char *lut_field_describe_value(const LutWaveform *waveform, const LutField *field);
/* The same for each field that the register holds, or else its name. */
char *lut_register_describe_values(const LutWaveform *waveform, const LutRegister *reg);
/* The sentence that says why a register, called `name` in the file, is not sent. */
char *lut_register_describe_omission(const LutWaveform *waveform, const LutRegister *reg, const char *name);
