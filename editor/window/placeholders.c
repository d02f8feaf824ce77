#include "window/parts.h"

#define PART(name, type, text) __attribute__((weak)) GtkWidget *name(type *unused G_GNUC_UNUSED) { return gtk_label_new(text); }
PART(ed_timeline_pane_new, EdDocument, "Timeline")
PART(ed_inspector_new, EdDocument, "Inspector")
PART(ed_waveform_list_new, EdDocument, "Waveforms")
PART(ed_temperature_strip_new, EdDocument, "Temperatures")
PART(ed_preview_pane_new, EdDocument, "Preview")
PART(ed_findings_pane_new, EdDocument, "Findings")
PART(ed_bytes_pane_new, EdDocument, "Bytes")
PART(ed_module_pane_new, EdWindow, "Module")
__attribute__((weak)) void ed_tools_add_actions(EdWindow *window G_GNUC_UNUSED) {}
__attribute__((weak)) void ed_transfer_add_actions(EdWindow *window G_GNUC_UNUSED) {}
__attribute__((weak)) void ed_import_file(EdWindow *window G_GNUC_UNUSED, const char *path G_GNUC_UNUSED) {}
__attribute__((weak)) void ed_import_text(EdWindow *window G_GNUC_UNUSED, const char *text G_GNUC_UNUSED) {}
