/* Lines that start with an offset: xxd, hexdump -C, and the like from firmware. */
#pragma once

#include "import/pasted/blocks.h"

typedef struct {
    LutBlocks *blocks;
    size_t repeated; /* bytes that "*" lines have stood for in the whole text */
    struct {
        uint32_t rows, line;
        uint32_t ruled_out; /* a bit for each way to read the offsets */
        char first_offset[17];
        size_t row_length;
        uint32_t star_line, unordered_line;
        bool is_ordered; /* the text column has shown that groups are not little-endian */
    } run;
} LutDump;

/* Takes the line and returns true if it belongs to a dump. */
bool lut_dump_read_line(LutDump *dump, const char *text, uint32_t line);
/* Call it before the current block ends. */
void lut_dump_end(LutDump *dump);
