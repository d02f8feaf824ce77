/* What the import dialog offers and does, without its widgets. */
#pragma once

#include "import/import.h"

/* Searches for the first of the NULL-ended `chips` that has a table in the data, else for no chip in particular. */
LutTables *ed_offer_search(GBytes *data, const char *label, LutChip *const *chips, bool raw, GError **error);
/* Whether the data is meant as a project's file, sound or not. */
bool ed_offer_is_project(GBytes *data);

/* Why a candidate cannot be chosen, or NULL. */
const char *ed_offer_problem(const LutTables *found, const LutCandidate *candidate);
/* The place of the candidate that starts like `like` (which may be NULL), else of the first that can be chosen; or -1.
 */
int32_t ed_offer_pick(const LutTables *found, const LutTable *like);
/* Whether it is a set for which the user must say which table is which row. */
bool ed_offer_is_unclear(const LutTables *found, const LutCandidate *candidate);

/* Plain UTF-8. The last two are NULL where there is nothing to say. */
typedef struct {
    char *name, *line, *summary, *remarks, *warning;
} EdOfferText;

EdOfferText ed_offer_describe(const LutTables *found, const LutCandidate *candidate);
void ed_offer_text_clear(EdOfferText *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdOfferText, ed_offer_text_clear)

/* The texts are as the user typed them; NULL or an empty one leaves the choice to the import. */
typedef struct {
    const LutTables *found; /* searched for a chip */
    const LutCandidate *candidate;
    const char *assign;
    const LutProject *into; /* NULL for a new project */
    const char *low, *high, *vcom;
    uint32_t mode;
} EdImportRequest;

/* A new project, or a copy of `into` with the table added. `added` is set to the waveform, or to an image's first, or
 * to NULL for an empty image. `notes` is as for lut_import_project(). */
LutProject *ed_offer_import(const EdImportRequest *request, const LutWaveform **added, GPtrArray *notes,
                            GError **error);

/* What the library says, with its remedy in terms of the dialog's controls. Valid UTF-8. */
char *ed_offer_word(const char *facts, LutRemedy remedy);
