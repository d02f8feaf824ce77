/* Gathers titles and numbers into arrays, and settles whether bare numbers are hex or decimal. */
#pragma once

#include "import/array.h"
#include "import/pasted/lines.h"

typedef struct LutBlocks LutBlocks;

/* `remedy` is for a word that is no number. */
LutBlocks *lut_blocks_new(const char *label, LutRemedy remedy);
void lut_blocks_free(LutBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutBlocks, lut_blocks_free)

/* Ends the current block. The text gives the next one its name, and perhaps its length and its base. */
void lut_blocks_title(LutBlocks *blocks, const char *text, uint32_t line);
/* Announces a row of `count` numbers. Its label, which may be NULL, names either a table or a row of one. */
void lut_blocks_row(LutBlocks *blocks, const char *label, size_t count, uint32_t line);
void lut_blocks_add_words(LutBlocks *blocks, const char *text, uint32_t line);
/* Bytes that are known to have been hex. */
void lut_blocks_add_bytes(LutBlocks *blocks, const uint8_t *data, size_t length, uint32_t line);
/* Makes the current block unreadable. Only the first cause is kept. */
void lut_blocks_refuse(LutBlocks *blocks, uint32_t line, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The current block's numbers so far, read as hex. */
const GByteArray *lut_blocks_current(const LutBlocks *blocks);
/* Drops them, and keeps the title. */
void lut_blocks_restart(LutBlocks *blocks);
/* Whether the current block holds words of several bytes. */
bool lut_blocks_has_runs(const LutBlocks *blocks);
/* Gives an array of LutArray. */
GPtrArray *lut_blocks_finish(LutBlocks *blocks, GError **error);
