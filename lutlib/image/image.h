/* OTP images: a project as the bytes that are burned, and back. An image is always otp.size bytes long. */
#pragma once

#include "model/project.h"

/* Any bytes give a project that builds them again. Waveforms are named "slot N" and get the chip's layout, and its
 * display mode or else mode 1. */
LutProject *lut_image_decode(LutChip *chip, const uint8_t *image);
/* Refuses a project whose waveforms are all for firmware only. */
bool lut_image_check_slots(const LutProject *project, GError **error);
/* A sentence that names the waveforms that an image leaves out; NULL if there are none. */
char *lut_image_describe_left_out(const LutProject *project);
/* The layout that the image's register defaults name; NULL if it has none that do. */
LutChip *lut_image_layout(const LutChip *chip, const uint8_t *image);
/* The bank that the chip would use; -1 if it would use none. Always 0 on a chip without banks. */
int32_t lut_image_live_bank(const LutChip *chip, const uint8_t *image);
/* What a bit of the image belongs to: "slot 3, group 2, phase B, frames". */
char *lut_image_describe_bit(const LutChip *chip, uint32_t bit);
