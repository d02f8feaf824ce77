/* The open project, its selection and its undo history. It knows no widget: widgets draw it and send it edits.
 *
 * An edit is made on a draft and then committed, which replaces the project. Pointers into the project therefore last
 * only until the next change, and a waveform is remembered by its slot.
 *
 * Signals:
 *   "changed" (guint what): a mask of EdChange.
 *   "notice" (const char *text): plain text for the user, such as why an edit was refused. */
#pragma once

#include "check/check.h"

#include <glib-object.h>

#define ED_TYPE_DOCUMENT (ed_document_get_type())
G_DECLARE_FINAL_TYPE(EdDocument, ed_document, ED, DOCUMENT, GObject)

typedef enum {
    ED_CHANGE_CONTENT = 1 << 0,
    ED_CHANGE_SELECTION = 1 << 1,
    ED_CHANGE_WAVEFORM = 1 << 2, /* another waveform is selected */
    ED_CHANGE_CHIP = 1 << 3,     /* another project is open, or this one is for another chip now */
    ED_CHANGE_FILE = 1 << 4,     /* the path, or whether there are unsaved changes */
    ED_CHANGE_OVERLAY = 1 << 5,
    ED_CHANGE_CURSOR = 1 << 6,
} EdChange;

typedef struct {
    uint32_t slot, row, group, phase;
} EdSelection;

/* It starts with no project. */
EdDocument *ed_document_new(void);
/* Takes the project, forgets the history, and selects the first running phase of the first row. With a NULL path the
 * project has no file yet; `modified` says whether closing it would lose work. */
void ed_document_open(EdDocument *self, LutProject *project, const char *path, bool modified);
bool ed_document_save(EdDocument *self, const char *path, GError **error);

/* Each is NULL where there is none. */
const LutProject *ed_document_get_project(const EdDocument *self);
const LutWaveform *ed_document_get_waveform(const EdDocument *self);
const char *ed_document_get_path(const EdDocument *self);
bool ed_document_is_modified(const EdDocument *self);
/* Of LutFinding; worked out once for each change. */
const GPtrArray *ed_document_get_findings(EdDocument *self);

EdSelection ed_document_get_selection(const EdDocument *self);
/* That of the selected waveform, or else the project's. A project must be open. */
const LutChip *ed_document_get_layout(const EdDocument *self);
/* Moves to the nearest place that exists. */
void ed_document_select(EdDocument *self, EdSelection selection);
/* Selects the first running phase of that waveform. */
void ed_document_select_slot(EdDocument *self, uint32_t slot);

/* The waveform that is drawn behind the selected one, or NULL. -1 turns it off. */
const LutWaveform *ed_document_get_overlay(const EdDocument *self);
void ed_document_set_overlay(EdDocument *self, int32_t slot);
/* The moment that the timeline and the preview share, in seconds; negative where there is none. */
double ed_document_get_cursor(const EdDocument *self);
void ed_document_set_cursor(EdDocument *self, double seconds);

/* A copy of the project to edit; during a gesture, of the project as the gesture found it. `selected` (which may be
 * NULL) is set to its selected waveform, or to NULL. */
LutProject *ed_document_draft(const EdDocument *self, LutWaveform **selected);
/* Takes the draft, as one step of undo unless nothing differs. It may be any project, also for another chip. `selected`
 * is a waveform of the draft to select, or NULL to stay at the same slot. */
void ed_document_commit(EdDocument *self, LutProject *draft, const LutWaveform *selected, const char *label);
void ed_document_notice(EdDocument *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* All commits between the two make one step of undo, or none if `keep` is false. */
void ed_document_begin_gesture(EdDocument *self);
void ed_document_end_gesture(EdDocument *self, bool keep);
bool ed_document_is_in_gesture(const EdDocument *self);

/* The label of the step that would be undone or redone, or NULL if there is none. */
const char *ed_document_get_undo_label(const EdDocument *self);
const char *ed_document_get_redo_label(const EdDocument *self);
void ed_document_undo(EdDocument *self);
void ed_document_redo(EdDocument *self);
