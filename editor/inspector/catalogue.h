/* What the files that define properties share. */
#pragma once

#include "inspector/property.h"

void ed_add_selection_properties(EdProperties *properties, const LutChip *chip);
void ed_add_field_properties(EdProperties *properties, const LutChip *chip);
void ed_add_waveform_properties(EdProperties *properties, const LutChip *chip);
void ed_add_panel_properties(EdProperties *properties, const LutChip *chip);

void ed_properties_add(EdProperties *properties, EdSection section, EdProperty property);
/* Formats a text that lasts as long as the program. */
const char *ed_lasting_text(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Takes the text. */
void ed_options_add(GArray *options, uint32_t code, char *text);
/* Every documented code, by rising value. */
void ed_options_add_scale(GArray *options, const LutScale *scale);
/* "inferred" and the like, or NULL for a scale from the datasheet. */
char *ed_scale_note(const LutScale *scale);

EdReading ed_reading_of_number(double value);
/* Each refuses what is no number, or lies outside the limits. */
bool ed_input_number(EdInput input, double min, double max, double *value, GError **error);
bool ed_input_count(EdInput input, uint32_t min, uint32_t max, uint32_t *value, GError **error);
/* Sets the low (0) or the high (1) end. Refuses what the chip cannot hold, and a range that would be empty. */
bool ed_input_range_end(EdInput input, const LutChip *chip, uint32_t end, LutRange *range, GError **error);
EdReading ed_reading_of_range_end(LutRange range, uint32_t end);
