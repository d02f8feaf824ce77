/* The widgets of the import dialog. */
#pragma once

#include "common/chip_chooser.h"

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
    GtkLabel *count, *nothing, *advice, *error;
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
