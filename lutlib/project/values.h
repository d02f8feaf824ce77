/* Codes, fields and temperatures as a project file spells them. Readers fail through the node, as in base/json.h. */
#pragma once

#include "model/project.h"

/* Fails at the node with the cause's message and code. Returns false. */
bool lut_format_fail_with(const LutJson *node, const GError *cause);
void lut_format_add_raw(json_object *parent, const char *key, uint32_t code);

/* A code is spelt as its name or its value, or raw if neither would read back as that code. */
void lut_format_add_code(json_object *parent, const char *key, const LutScale *scale, uint32_t code);
uint32_t lut_format_read_code(const LutJson *node, const LutScale *scale, uint32_t width);

/* The objects that hold fields. */
typedef enum {
    LUT_SECTION_RAILS,
    LUT_SECTION_SETTINGS,
    LUT_SECTION_REGISTERS,
} LutSection;

/* `bytes` and `assumed` are a waveform's or, for the registers, the panel's. A section without fields is not added, and
 * a field that is not in the file is left as it is. */
void lut_format_add_fields(json_object *parent, const LutChip *chip, LutSection section, const uint8_t *bytes,
                           uint32_t assumed);
void lut_format_read_fields(const LutJson *parent, const LutChip *chip, LutSection section, uint8_t *bytes,
                            uint32_t *assumed);

void lut_format_add_range(json_object *parent, const char *key, LutRange range);
/* An end that is not in the file is left as it is. */
void lut_format_read_range(const LutJson *parent, const char *key, const LutChip *chip, LutRange *range);
