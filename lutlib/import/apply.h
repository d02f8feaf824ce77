/* Puts what a file sends with a table into a waveform and its panel. Each appends what users should be told. */
#pragma once

#include "import/tables.h"
#include "model/project.h"

/* In a project that has other waveforms, the panel keeps the values that it has been given. */
void lut_apply_registers(const LutTable *table, LutWaveform *waveform, GPtrArray *notes);
/* The size and the set-up commands, unless the project has them from another table. */
void lut_apply_panel(const LutTable *table, LutWaveform *waveform, GPtrArray *notes);
/* Says which chip was chosen and why, and marks a guess or a choice against the evidence. */
void lut_apply_verdict(const LutTable *table, LutWaveform *waveform, GPtrArray *notes);
/* Whether the field is in the table's bytes, but beyond those that the code sends. */
bool lut_table_leaves_unsent(const LutTable *table, const LutField *field);
