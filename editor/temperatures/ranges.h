/* Edits of the list of waveforms and of their ranges. They need no display. Each is one step of undo; one that is
 * refused changes nothing, raises a notice that says why, and returns false. */
#pragma once

#include "document/document.h"

/* The new waveform is selected. It takes a gap in the operating temperatures or, if there is none, the hotter half of
 * another's range. ed_waveforms_add() gives it the selected one's rails and a group that drives nothing. */
bool ed_waveforms_add(EdDocument *document);
bool ed_waveforms_duplicate(EdDocument *document, uint32_t slot);
bool ed_waveforms_rename(EdDocument *document, uint32_t slot, const char *name);
void ed_waveforms_delete(EdDocument *document, uint32_t slot);
/* Swaps it into slot 0, on a chip that has a fallback. */
void ed_waveforms_make_fallback(EdDocument *document, uint32_t slot);
/* As ed_document_commit(), and the overlay stays with its waveform if slots have changed. */
void ed_waveforms_commit(EdDocument *document, LutProject *draft, const LutWaveform *selected, const char *label);

/* One end of a waveform's range. */
typedef struct {
    uint32_t slot;
    bool is_high;
} EdEnd;

int32_t ed_end_temperature(const LutProject *project, EdEnd end);
/* The waveform of the same display mode whose range goes on from this end, or NULL. */
const LutWaveform *ed_end_neighbour(const LutProject *project, EdEnd end);
/* The next end, or the one before, with waveforms ordered by display mode and range. It stops at the last. */
EdEnd ed_end_step(const LutProject *project, EdEnd end, bool forward);

/* Moves an end to whole degrees, with its neighbour's unless `alone`. Past the chip's limit a lone end becomes open.
 * Returns NULL, or why it stopped short; that is no notice. During a gesture, `end` is as the gesture found it. */
char *ed_end_move(EdDocument *document, EdEnd end, int32_t degrees, bool alone, int32_t *reached);
