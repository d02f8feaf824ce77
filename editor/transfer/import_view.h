/* The widgets of the import dialog. */
#pragma once

#include "common/chip_chooser.h"
#include "import/tables.h"

#include <adwaita.h>

enum {
    ED_INTO_NEW,
    ED_INTO_OPEN
};

typedef struct {
    GtkWindow *dialog;
    GtkWidget *confirm;
    GtkStack *pages; /* "reading", "list" and "nothing" */
    GtkListView *list;
    GtkLabel *count, *nothing, *cut_short, *advice, *error;
    GtkLabel *chip_reason, *mode_reason, *panel;
    GtkCheckButton *raw;
    EdChipChooser *chip;
    GtkDropDown *destination, *mode;
    GtkWidget *side, *range, *thumbnail;
    GtkEditable *low, *high, *vcom;
    AdwBin *set_rows;
    GtkBox *notes;
} EdImportView;

/* Builds the dialog, not yet shown. `custom` is a chip from a file, or NULL. */
void ed_import_view_init(EdImportView *view, GtkWidget *parent, const char *title, LutChip *custom);
/* Fills in the chip that the evidence speaks for, unless one is chosen. `as` may be NULL. */
void ed_import_view_show_chip(const EdImportView *view, const LutReadingOf *as);
/* Fills in the display mode: `chosen` unless that is 0. `as` is NULL where there is no waveform. */
void ed_import_view_show_mode(const EdImportView *view, const LutReadingOf *as, uint32_t chosen);
