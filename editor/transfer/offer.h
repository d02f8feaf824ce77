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

/* Plain UTF-8. The last three are NULL where there is nothing to say. */
typedef struct {
    char *name, *line, *summary, *verdict, *remarks, *warning;
} EdOfferText;

EdOfferText ed_offer_describe(const LutTables *found, const LutCandidate *candidate);
void ed_offer_text_clear(EdOfferText *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdOfferText, ed_offer_text_clear)

/* The texts are as the user typed them; NULL or an empty one leaves the choice to the import. */
typedef struct {
    const GPtrArray *tables; /* from ed_ticks_take() */
    const LutProject *into;  /* NULL for a new project */
    const char *vcom;
    /* For a single table. */
    const char *low, *high;
    uint32_t mode;
} EdImportRequest;

/* A new project, or a copy of `into` with the tables added. `added` is set to the first new waveform, or to NULL for an
 * empty image. `notes` is as for lut_import_project(). */
LutProject *ed_offer_import(const EdImportRequest *request, const LutWaveform **added, GPtrArray *notes,
                            GError **error);

/* The panel's size and its source, for a new project that begins with a table read as this. */
char *ed_offer_describe_panel(const LutReadingOf *as, const LutProject *project);

/* What the library says, with its remedy in terms of the dialog's controls. Valid UTF-8. */
char *ed_offer_word(const char *facts, LutRemedy remedy);
