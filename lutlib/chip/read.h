/* The parts of the reader of chip descriptions. Each reports through the node's error. */
#pragma once

#include "chip/chip.h"

LutChip *lut_chip_from_json(json_object *given, const char *label, GError **error);
void lut_chip_fail_unknown(const char *id, GError **error);

/* Each gives a new object. A description with what it extends; one of those in a layout, or NULL if it has none of that
 * name; and that of a built-in chip. */
json_object *lut_description_resolve(const LutJson *root);
json_object *lut_description_in_layout(json_object *description, const char *name);
json_object *lut_description_of_builtin(const char *id, GError **error);

/* Zeroed memory that lives as long as the chip. */
void *lut_chip_allocate(LutChip *chip, size_t count, size_t size);
/* Requires `name` to be lower-case letters, digits and underscores, since it goes into keys and generated code. */
const char *lut_chip_read_name(const LutJson *node, const char *name);
/* One line of text. A NULL fallback makes it required. */
const char *lut_chip_read_text(const LutJson *node, const char *key, const char *fallback);
LutEvidence lut_chip_read_evidence(const LutJson *node);
/* The keys of an object that may be missing, NULL-ended; at most `max` of them. */
const char **lut_chip_read_keys(LutChip *chip, const LutJson *node, uint32_t max);
/* The field that a member names; NULL if the member is missing. */
const LutField *lut_chip_read_field_name(const LutChip *chip, const LutJson *node, const char *key);
/* The member "lengths", which may be missing. */
LutLengths lut_chip_read_lengths(const LutJson *node);
/* Takes bits out of `unused`, and fails if they lie outside its `size` bytes or are taken. */
bool lut_chip_claim_bits(const LutJson *node, uint8_t *unused, uint32_t size, int64_t bit, uint32_t width);

/* In the order in which they are called. */
void lut_chip_read_fields(LutChip *chip, const LutJson *root);
void lut_chip_read_table(LutChip *chip, const LutJson *root);
void lut_chip_read_timing(LutChip *chip, const LutJson *root);
void lut_chip_read_registers(LutChip *chip, const LutJson *root);
void lut_chip_read_otp(LutChip *chip, const LutJson *root);
void lut_chip_read_link(LutChip *chip, const LutJson *root);
