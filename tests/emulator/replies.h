/* The IN packets that a bridge model has made and the host has not read yet, and the fields of such packets. */
#pragma once

#include "model.h"

void emu_replies_add(GQueue *replies, const uint8_t *packet, size_t length);
/* Moves the oldest reply into `packet` and returns its length, or EMU_NAK. */
int emu_replies_take(GQueue *replies, uint8_t *packet);
void emu_replies_clear(GQueue *replies);

/* The little-endian number in `size` bytes, at most 4. */
uint32_t emu_field(const uint8_t *bytes, size_t size);
bool emu_all_zero(const uint8_t *bytes, size_t length);
