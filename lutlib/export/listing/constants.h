/* A file of constants, for languages without a preprocessor: each waveform's arrays, and the list that sends them. */
#pragma once

#include "export/listing/listing.h"

typedef struct {
    const LutSyntax *syntax;
    char *(*describe_usage)(const LutListing *listing);
    const char *types; /* what comes ahead of the waveforms */
    /* Up to the bracket that the bytes follow. `is_sent` tells whether a waveform's list will use the array. */
    void (*open_array)(LutListing *listing, const char *name, uint32_t length, bool is_sent);
    const char *close_array;
    void (*open_waveform)(LutListing *listing, const LutWaveform *waveform);
    /* With `is_part`, the register's data is only a slice of the array. */
    void (*write_entry)(LutListing *listing, const LutRegister *reg, const char *array, bool is_part);
    const char *entry_indent, *close_waveform;
    void (*write_functions)(LutListing *listing);
} LutDialect;

GBytes *lut_constants_write(const LutExportRequest *request, const LutDialect *dialect);
