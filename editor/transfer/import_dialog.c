/* The chooser of tables. Each choice is tried on a copy at once, so the dialog shows just what Import will do. */
#include "transfer/import_dialog.h"
#include "common/dialogs.h"
#include "transfer/form.h"
#include "transfer/import_view.h"
#include "transfer/offer.h"
#include "transfer/search.h"
#include "transfer/set_rows.h"
#include "transfer/table_list.h"
#include "transfer/thumbnail.h"

enum {
    /* A search that ends sooner never shows its spinner. */
    PATIENCE_MS = 200
};

static const char looked_for[] =
    "The search was for arrays and command scripts in C, C++, Python, Rust, Go or devicetree, and for hex, hex dumps, "
    "CSV, Intel HEX or raw bytes, with the length of a LUT, a setting, a row or an OTP image.";

typedef struct {
    GtkWindow *window;
    EdImportView view;
    char *path, *label;
    GBytes *data;
    GCancellable *search; /* NULL unless one runs */
    guint patience;
    LutTables *found;
    bool wants_new; /* the user's own choice of destination */
    bool is_quiet;  /* the controls are being set by code, or are going away */

    LutProject *result; /* NULL while the choices do not make one */
    const LutWaveform *added;
} Import;

static const LutProject *open_project(const Import *self)
{
    return ed_document_get_project(ed_workspace_of(self->window)->document);
}

static void enable_options(Import *self, const LutCandidate *candidate)
{
    const EdImportView *view = &self->view;
    const LutChip *chip = candidate != NULL ? self->found->chip : NULL;
    const LutTable *first = candidate != NULL ? candidate->tables->pdata[0] : NULL;
    const bool is_waveform = chip != NULL && first->kind != LUT_TABLE_IMAGE;
    const bool can_add = is_waveform && open_project(self) != NULL && chip->base == open_project(self)->chip->base;
    const LutField *vcom = chip != NULL ? lut_chip_field(chip, "vcom") : NULL;
    self->is_quiet = true;
    gtk_drop_down_set_selected(view->destination, can_add && !self->wants_new ? ED_INTO_OPEN : ED_INTO_NEW);
    self->is_quiet = false;
    gtk_widget_set_sensitive(GTK_WIDGET(view->destination), can_add);
    gtk_widget_set_sensitive(view->range, is_waveform);
    gtk_widget_set_sensitive(GTK_WIDGET(view->vcom), vcom != NULL && (is_waveform || vcom->scope == LUT_SCOPE_PANEL));
    gtk_widget_set_visible(GTK_WIDGET(view->mode), is_waveform && chip->otp.modes > 1 && chip->mode == 0);
}

static const char *typed_in(GtkEditable *entry)
{
    return gtk_widget_is_sensitive(GTK_WIDGET(entry)) ? gtk_editable_get_text(entry) : NULL;
}

static LutProject *try_choices(Import *self, const LutCandidate *candidate, GPtrArray *notes, GError **error)
{
    const EdImportView *view = &self->view;
    GtkWidget *rows = adw_bin_get_child(view->set_rows);
    g_autofree char *assign = rows != NULL ? ed_set_rows_get_assignments(rows, error) : NULL;
    if (rows != NULL && assign == NULL)
        return NULL;
    const EdImportRequest request = {
        .found = self->found,
        .candidate = candidate,
        .assign = assign,
        .into = gtk_drop_down_get_selected(view->destination) == ED_INTO_OPEN ? open_project(self) : NULL,
        .low = typed_in(view->low),
        .high = typed_in(view->high),
        .vcom = typed_in(view->vcom),
        .mode = gtk_widget_get_visible(GTK_WIDGET(view->mode)) ? gtk_drop_down_get_selected(view->mode) + 1 : 0,
    };
    return ed_offer_import(&request, &self->added, notes, error);
}

static char *ask_for_chip(const LutTables *found, const LutCandidate *candidate)
{
    const LutTable *first = candidate->tables->pdata[0];
    g_autofree char *chips = lut_tables_describe_chips(found, candidate->chips != 0 ? candidate->chips : first->chips);
    return g_strdup_printf("Choose the chip that this table was written for. It could be for %s, but length alone does "
                           "not tell: other controllers have tables of the same size.",
                           *chips != '\0' ? chips : "a chip that takes rows");
}

static void update(Import *self)
{
    if (self->is_quiet)
        return;
    const EdImportView *view = &self->view;
    const LutCandidate *candidate = self->found != NULL ? ed_table_list_get_selected(view->list) : NULL;
    enable_options(self, candidate);
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *advice = NULL;
    g_clear_pointer(&self->result, lut_project_free);
    if (candidate != NULL && self->found->chip == NULL)
        advice = ask_for_chip(self->found, candidate);
    else if (candidate != NULL && self->search == NULL)
        self->result = try_choices(self, candidate, notes, &error);

    g_autofree char *message = error != NULL ? ed_offer_word(error->message, lut_error_get_remedy(error)) : NULL;
    ed_form_text_set(view->advice, advice);
    ed_form_text_set(view->error, message);
    ed_form_show_notes(view->notes, self->result != NULL ? notes : NULL);
    ed_thumbnail_show(view->thumbnail, self->result != NULL ? self->added : NULL);
    gtk_widget_set_sensitive(view->confirm, self->result != NULL);
}

static void on_table_selected(Import *self)
{
    if (self->is_quiet)
        return;
    const LutCandidate *candidate = ed_table_list_get_selected(self->view.list);
    const bool is_unclear = candidate != NULL && ed_offer_is_unclear(self->found, candidate);
    adw_bin_set_child(self->view.set_rows,
                      is_unclear ? ed_set_rows_new(self->found, candidate, G_CALLBACK(update), self) : NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->view.set_rows), is_unclear);
    update(self);
}

static void on_destination_chosen(Import *self)
{
    if (!self->is_quiet)
        self->wants_new = gtk_drop_down_get_selected(self->view.destination) == ED_INTO_NEW;
    update(self);
}

/* Closes the dialog, which frees `self`. */
static void adopt(Import *self, LutProject *project)
{
    GtkWindow *window = self->window;
    const char *extension = strrchr(self->label, '.');
    g_autofree char *name =
        extension != NULL ? g_strndup(self->label, (size_t)(extension - self->label)) : g_strdup(self->label);
    gtk_window_destroy(self->view.dialog);
    ed_workspace_adopt(ed_workspace_of(window), project, name);
}

static void confirm(Import *self)
{
    if (self->result == NULL) {
        if (self->found != NULL && self->found->chip == NULL)
            ed_chip_chooser_open(self->view.chip);
        return;
    }
    ed_thumbnail_show(self->view.thumbnail, NULL);
    LutProject *result = g_steal_pointer(&self->result);
    if (gtk_drop_down_get_selected(self->view.destination) == ED_INTO_NEW) {
        adopt(self, result);
        return;
    }
    GtkWindow *window = self->window;
    const LutWaveform *added = self->added;
    gtk_window_destroy(self->view.dialog);
    ed_document_commit(ed_workspace_of(window)->document, result, added, "Import a waveform");
    ed_workspace_focus_timeline(ed_workspace_of(window));
}

static char *count_tables(const LutTables *found)
{
    if (found == NULL || found->candidates->len == 0)
        return g_strdup("");
    const guint count = found->candidates->len;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u table%s", count, count == 1 ? "" : "s");
    if (found->left_out > 0)
        g_string_append_printf(text, ", and %u more for other chips", found->left_out);
    return g_string_free(text, FALSE);
}

static char *explain_nothing(const LutTables *found, const GError *error, bool is_pasted)
{
    g_assert(found != NULL || error != NULL);
    g_autoptr(LutNote) note = found != NULL ? lut_tables_explain_absence(found)
                                            : lut_note_new(lut_error_get_remedy(error), NULL, "%s", error->message);
    g_autofree char *cause =
        ed_offer_word(note->text, is_pasted && note->remedy == LUT_REMEDY_READ_RAW ? LUT_REMEDY_NONE : note->remedy);
    return g_strdup_printf("%s\n\n%s", cause, looked_for);
}

/* Takes `found`, which is NULL if the search failed. */
static void show_found(Import *self, LutTables *found, const GError *error)
{
    const EdImportView *view = &self->view;
    const LutCandidate *was = ed_table_list_get_selected(view->list);
    g_autoptr(LutTables) old = g_steal_pointer(&self->found);
    self->found = found;
    self->is_quiet = true;
    if (found != NULL)
        ed_chip_chooser_set(view->chip, found->chip);
    ed_table_list_show(view->list, found,
                       found != NULL ? ed_offer_pick(found, was != NULL ? was->tables->pdata[0] : NULL) : -1);
    self->is_quiet = false;
    on_table_selected(self);

    g_autofree char *count = count_tables(found);
    g_autofree char *cause = *count == '\0' ? explain_nothing(found, error, self->path == NULL) : g_strdup("");
    gtk_label_set_text(view->count, count);
    gtk_label_set_text(view->nothing, cause);
    gtk_stack_set_visible_child_name(view->pages, *count != '\0' ? "list" : "nothing");
    gtk_widget_set_sensitive(GTK_WIDGET(view->chip), true);
    gtk_widget_set_sensitive(GTK_WIDGET(view->raw), true);
}

static void on_searched(EdSearch *search, void *data)
{
    Import *self = data;
    g_clear_object(&self->search);
    g_clear_handle_id(&self->patience, g_source_remove);
    if (search->project != NULL) {
        adopt(self, g_steal_pointer(&search->project));
        return;
    }
    if (search->data == NULL || (search->is_first && search->error != NULL && ed_offer_is_project(search->data))) {
        GtkWidget *window = GTK_WIDGET(self->window);
        gtk_window_destroy(self->view.dialog);
        ed_show_message(window, "Cannot Import", search->error->message);
        return;
    }
    if (self->data == NULL)
        self->data = g_bytes_ref(search->data);
    show_found(self, g_steal_pointer(&search->found), search->error);
    gtk_window_present(self->view.dialog);
    if (ed_table_list_get_selected(self->view.list) != NULL)
        ed_table_list_focus(self->view.list);
}

static void show_spinner(void *data)
{
    Import *self = data;
    self->patience = 0;
    gtk_stack_set_visible_child_name(self->view.pages, "reading");
    gtk_label_set_text(self->view.count, "Looking for tables…");
    gtk_window_present(self->view.dialog);
}

static void stop_search(Import *self)
{
    g_cancellable_cancel(self->search);
    g_clear_object(&self->search);
    g_clear_handle_id(&self->patience, g_source_remove);
}

static void start_search(Import *self, LutChip *chip, bool is_first)
{
    stop_search(self);
    self->search = g_cancellable_new();
    self->patience = g_timeout_add_once(PATIENCE_MS, show_spinner, self);
    const EdSearch request = {
        .path = self->path,
        .data = self->data,
        .label = self->label,
        .raw = gtk_check_button_get_active(self->view.raw),
        .chip = chip,
        .is_first = is_first,
        .custom = ed_workspace_of(self->window)->custom_chip,
    };
    ed_search_start(&request, self->search, on_searched, self);
    update(self);
}

static void search_again(Import *self)
{
    if (!self->is_quiet)
        start_search(self, ed_chip_chooser_get(self->view.chip), false);
}

static void on_closed(Import *self)
{
    self->is_quiet = true;
    stop_search(self);
}

static void free_import(void *data)
{
    Import *self = data;
    stop_search(self);
    g_clear_pointer(&self->result, lut_project_free);
    g_clear_pointer(&self->found, lut_tables_free);
    g_clear_pointer(&self->data, g_bytes_unref);
    g_free(self->path);
    g_free(self->label);
    g_free(self);
}

/* A device job can change the project under the dialog, and the result must not undo that. */
static void on_document_changed(GObject *dialog, guint what)
{
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_CHIP)) != 0)
        update(g_object_get_data(dialog, "import"));
}

static void connect_controls(Import *self)
{
    const EdImportView *view = &self->view;
    g_signal_connect_swapped(gtk_list_view_get_model(view->list), "notify::selected", G_CALLBACK(on_table_selected),
                             self);
    g_signal_connect_swapped(view->list, "activate", G_CALLBACK(confirm), self);
    g_signal_connect_swapped(view->confirm, "clicked", G_CALLBACK(confirm), self);
    g_signal_connect_swapped(view->chip, "changed", G_CALLBACK(search_again), self);
    g_signal_connect_swapped(view->raw, "toggled", G_CALLBACK(search_again), self);
    g_signal_connect_swapped(view->destination, "notify::selected", G_CALLBACK(on_destination_chosen), self);
    g_signal_connect_swapped(view->mode, "notify::selected", G_CALLBACK(update), self);
    g_signal_connect_swapped(view->low, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(view->high, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(view->vcom, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(view->dialog, "unrealize", G_CALLBACK(on_closed), self);
    g_signal_connect_object(ed_workspace_of(self->window)->document, "changed", G_CALLBACK(on_document_changed),
                            view->dialog, G_CONNECT_SWAPPED);
}

/* Takes what `source` points to. */
static void begin(Import source, const char *title)
{
    Import *self = g_memdup2(&source, sizeof source);
    ed_import_view_init(&self->view, GTK_WIDGET(self->window), title, ed_workspace_of(self->window)->custom_chip);
    g_object_set_data_full(G_OBJECT(self->view.dialog), "import", self, free_import);
    gtk_widget_set_visible(GTK_WIDGET(self->view.raw), self->path != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->view.chip), false);
    gtk_widget_set_sensitive(GTK_WIDGET(self->view.raw), false);
    connect_controls(self);
    start_search(self, open_project(self) != NULL ? open_project(self)->chip : NULL, true);
}

void ed_import_file(GtkWindow *window, const char *path)
{
    char *label = g_filename_display_basename(path);
    g_autofree char *title = g_strdup_printf("Import from %s", label);
    begin((Import){.window = window, .path = g_canonicalize_filename(path, NULL), .label = label}, title);
}

void ed_import_text(GtkWindow *window, const char *text)
{
    GBytes *data = g_bytes_new_take(g_strdup(text), strlen(text));
    begin((Import){.window = window, .data = data, .label = g_strdup("pasted")}, "Import Pasted Text");
}
