/* The edits that the mouse, the keyboard, menus and the inspector share. Each works on the selection and is one step of
 * undo. What the chip cannot hold changes nothing, raises a notice that says why, and returns false. */
#pragma once

#include "document/document.h"
#include "model/edit.h"

/* Sets a cell of the selected phase, or of its pair or group. */
bool ed_edit_set(EdDocument *document, LutCell cell, uint32_t value);
/* The same at any place of the selected waveform. A value past a limit stops at the limit, and still gives the notice.
 */
bool ed_edit_drag(EdDocument *document, LutPlace place, int64_t value);
/* The place of the selection's cell of one kind. */
LutPlace ed_edit_place(const EdDocument *document, LutCell cell);

typedef enum {
    ED_GROUP_ADD,    /* after the selected one */
    ED_GROUP_APPEND, /* after the last that is used */
    ED_GROUP_DUPLICATE,
    ED_GROUP_DELETE,
    ED_GROUP_CLEAR,
} EdGroupEdit;

/* `row` is LUT_ALL_ROWS, or the one row to change on a chip whose rows have their own timing. */
bool ed_edit_group(EdDocument *document, EdGroupEdit edit, uint32_t row);
bool ed_edit_move_group(EdDocument *document, uint32_t row, uint32_t from, uint32_t to);

/* A copied row or group, which can be pasted into any waveform of the same chip. */
typedef struct EdClip EdClip;
/* NULL if no waveform is selected. */
EdClip *ed_clip_row(const EdDocument *document);
EdClip *ed_clip_group(const EdDocument *document, uint32_t row);
void ed_clip_free(EdClip *clip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdClip, ed_clip_free)
/* Replaces the selected row or group. */
bool ed_edit_paste(EdDocument *document, const EdClip *clip);
