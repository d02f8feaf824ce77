/* Which of a file's tables are ticked for import, and what they are read as. */
#pragma once

#include "import/import.h"

/* Lists of ticks hold candidates of `found`, in its order. */

/* The ticks for a new project: every table of the search's chip, or else of the likeliest. It fails if the user must
 * choose the chip. The list is empty if there are too many, or none that can be taken as it stands. */
GPtrArray *ed_ticks_propose(const LutTables *found, GError **error);
/* The candidates that were ticked in another search of the same file, and can still be chosen. */
GPtrArray *ed_ticks_carry(const LutTables *found, const GPtrArray *old);
/* New tables for at least one tick. `assign` (which may be NULL) is for a single one. */
GPtrArray *ed_ticks_take(const LutTables *found, const GPtrArray *ticks, const char *assign, GPtrArray *notes,
                         GError **error);
/* A new table for one candidate, read for `chip` (which may be NULL) if it suits that; NULL if it cannot be read. */
LutTable *ed_ticks_peek(const LutTables *found, const LutCandidate *candidate, const LutChip *chip);
