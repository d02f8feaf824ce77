/* The parts of a C header. Each is one file of this folder. */
#pragma once

#include "export/listing/listing.h"

void lut_header_write_waveforms(LutListing *listing);
void lut_header_write_selector(LutListing *listing);
/* What follows the name of an array in its definition. */
void lut_header_append_initialiser(LutListing *listing);
