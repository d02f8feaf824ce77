/* The widgets of the export dialog. */
#pragma once

#include <adwaita.h>

typedef struct {
    GtkWindow *dialog;
    GtkWidget *save, *copy;
    GtkDropDown *format; /* in the order of lut_export_formats() */
    GtkDropDown *what;   /* from LUT_WHAT_LUT on */
    GtkDropDown *waveform;
    GtkEditable *prefix;
    GtkCheckButton *progmem, *command_byte;
    GtkLabel *description, *error, *status;
    GtkBox *notes;
    GtkStack *pages; /* "text" and "picture" */
    GtkTextView *text;
    GtkPicture *picture;
    GtkToggleButton *as_text;
} EdExportView;

/* Builds the dialog, not yet shown. */
void ed_export_view_init(EdExportView *view, GtkWidget *parent, const char *default_prefix);
