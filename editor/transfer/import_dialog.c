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
#include "transfer/ticks.h"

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
    GError *indecision; /* why no table was ticked at first, if the file is at fault */
    bool has_ticked;    /* the ticks are the user's own */
    bool wants_new;     /* the user's own choice of destination */
    uint32_t mode;      /* likewise, or 0 */
    bool is_quiet;      /* the controls are being set by code, or are going away */

    GPtrArray *tables;  /* the ticked ones; NULL if they cannot be read */
    LutProject *result; /* NULL while the choices do not make one */
    const LutWaveform *added;
    LutProject *preview; /* of the selected table, unless `result` shows it */
} Import;

static const LutProject *open_project(const Import *self)
{
    return ed_document_get_project(ed_workspace_of(self->window)->document);
}

static const LutTable *first_table(const Import *self)
{
    return self->tables != NULL ? self->tables->pdata[0] : NULL;
}

static bool is_single(const Import *self)
{
    return self->tables != NULL && self->tables->len == 1;
}

/* NULL for a new project. */
static const LutProject *destination(const Import *self)
{
    return gtk_drop_down_get_selected(self->view.destination) == ED_INTO_OPEN ? open_project(self) : NULL;
}

static bool can_add(const Import *self)
{
    const LutChip *chip = self->found != NULL ? self->found->chip : NULL;
    return chip != NULL && open_project(self) != NULL && chip->base == open_project(self)->chip->base;
}

static void enable_options(Import *self)
{
    const EdImportView *view = &self->view;
    const LutTable *first = first_table(self);
    const bool is_image = first != NULL && first->kind == LUT_TABLE_IMAGE, is_open = can_add(self) && !is_image;
    const bool is_one_waveform = first != NULL && is_single(self) && !is_image;
    const LutField *vcom = first != NULL ? lut_chip_field(first->as->layout, "vcom") : NULL;
    self->is_quiet = true;
    gtk_drop_down_set_selected(view->destination, is_open && !self->wants_new ? ED_INTO_OPEN : ED_INTO_NEW);
    self->is_quiet = false;
    gtk_widget_set_sensitive(GTK_WIDGET(view->destination), is_open);
    gtk_widget_set_sensitive(view->range, is_one_waveform);
    gtk_widget_set_sensitive(GTK_WIDGET(view->mode), is_one_waveform && first->as->layout->mode == 0);
    gtk_widget_set_sensitive(GTK_WIDGET(view->vcom), vcom != NULL && (!is_image || vcom->scope == LUT_SCOPE_PANEL));
}

static const char *typed_in(GtkEditable *entry)
{
    return gtk_widget_is_sensitive(GTK_WIDGET(entry)) ? gtk_editable_get_text(entry) : NULL;
}

static GPtrArray *take_ticks(const Import *self, const GPtrArray *ticks, GPtrArray *notes, GError **error)
{
    GtkWidget *rows = adw_bin_get_child(self->view.set_rows);
    g_autofree char *assign = rows != NULL ? ed_set_rows_get_assignments(rows, error) : NULL;
    return rows == NULL || assign != NULL ? ed_ticks_take(self->found, ticks, assign, notes, error) : NULL;
}

static LutProject *try_choices(Import *self, GPtrArray *notes, GError **error)
{
    const EdImportRequest request = {
        .tables = self->tables,
        .into = destination(self),
        .low = typed_in(self->view.low),
        .high = typed_in(self->view.high),
        .vcom = typed_in(self->view.vcom),
        .mode = self->mode,
    };
    return ed_offer_import(&request, &self->added, notes, error);
}

static bool is_only_tick(const Import *self, const LutCandidate *candidate)
{
    g_autoptr(GPtrArray) ticks = ed_table_list_get_ticks(self->view.list);
    return ticks->len == 1 && ticks->pdata[0] == candidate;
}

/* Some chips' frame time depends on the panel, so the plot takes that of the result. */
static const LutWaveform *make_preview(Import *self, const LutTable *table)
{
    self->preview = lut_import_project(NULL, table, &(LutImportOptions){0}, NULL, NULL);
    if (self->preview == NULL || lut_project_count_waveforms(self->preview) == 0)
        return NULL;
    if (self->result != NULL && self->result->chip->base == self->preview->chip->base) {
        self->preview->panel.width = self->result->panel.width;
        self->preview->panel.height = self->result->panel.height;
    }
    return lut_project_get_waveform(self->preview, 0);
}

/* The plot is of the selected table, and so is the mode unless a single table is ticked. */
static void show_selected(Import *self)
{
    if (self->is_quiet)
        return;
    const EdImportView *view = &self->view;
    const LutCandidate *candidate = ed_table_list_get_selected(view->list);
    const LutTable *first = first_table(self);
    const bool is_result = self->result != NULL && is_only_tick(self, candidate);
    g_autoptr(LutTable) table = candidate != NULL && !is_result
                                    ? ed_ticks_peek(self->found, candidate, first != NULL ? first->as->layout : NULL)
                                    : NULL;
    g_clear_pointer(&self->preview, lut_project_free);
    ed_thumbnail_show(view->thumbnail, is_result ? self->added : table != NULL ? make_preview(self, table) : NULL);
    const LutTable *told = is_single(self) ? first : table;
    self->is_quiet = true;
    ed_import_view_show_mode(view, told != NULL && told->kind != LUT_TABLE_IMAGE ? told->as : NULL, self->mode);
    self->is_quiet = false;
}

static char *describe_panel(const Import *self)
{
    if (self->result == NULL)
        return NULL;
    const LutPanel *panel = &self->result->panel;
    return destination(self) != NULL && lut_project_count_waveforms(destination(self)) > 0
               ? g_strdup_printf("%u × %u, as in the open project", panel->width, panel->height)
               : ed_offer_describe_panel(first_table(self)->as, self->result);
}

/* A question for the user is not shown as a fault. */
static void show_obstacle(const Import *self, const GError *error, bool has_ticks)
{
    const GError *cause = has_ticks ? error : self->indecision;
    const LutRemedy remedy = cause != NULL ? lut_error_get_remedy(cause) : LUT_REMEDY_NONE;
    const bool is_question = remedy == LUT_REMEDY_CHOOSE_CHIP;
    const bool can_tick = !has_ticks && self->found != NULL && ed_offer_pick(self->found, NULL) >= 0;
    g_autofree char *message = cause != NULL ? ed_offer_word(cause->message, remedy) : NULL;
    ed_form_text_set(self->view.advice, is_question ? message : can_tick ? "Tick the tables to import." : NULL);
    ed_form_text_set(self->view.error, is_question ? NULL : message);
}

static void update(Import *self)
{
    if (self->is_quiet)
        return;
    const EdImportView *view = &self->view;
    g_autoptr(GPtrArray) ticks = ed_table_list_get_ticks(view->list);
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->result, lut_project_free);
    g_clear_pointer(&self->tables, g_ptr_array_unref);
    if (ticks->len > 0)
        self->tables = take_ticks(self, ticks, notes, &error);
    enable_options(self);
    if (self->tables != NULL && self->search == NULL)
        self->result = try_choices(self, notes, &error);

    g_autofree char *panel = describe_panel(self);
    ed_import_view_show_chip(view, self->tables != NULL ? first_table(self)->as : NULL);
    ed_form_text_set(view->panel, panel);
    show_obstacle(self, error, ticks->len > 0);
    ed_form_show_notes(view->notes, self->result != NULL ? notes : NULL);
    gtk_widget_set_sensitive(view->confirm, self->result != NULL);
    show_selected(self);
}

static void show_ticks(Import *self)
{
    g_autoptr(GPtrArray) ticks = ed_table_list_get_ticks(self->view.list);
    const bool is_unclear = ticks->len == 1 && ed_offer_is_unclear(self->found, ticks->pdata[0]);
    adw_bin_set_child(self->view.set_rows,
                      is_unclear ? ed_set_rows_new(self->found, ticks->pdata[0], G_CALLBACK(update), self) : NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->view.set_rows), is_unclear);
    self->mode = 0;
    update(self);
}

static void on_ticked(void *data)
{
    Import *self = data;
    self->has_ticked = true;
    show_ticks(self);
}

static void on_mode_chosen(Import *self)
{
    if (!self->is_quiet)
        self->mode = gtk_drop_down_get_selected(self->view.mode) + 1;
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
    const char *action = is_single(self) ? "Import a waveform" : "Import waveforms";
    gtk_window_destroy(self->view.dialog);
    ed_document_commit(ed_workspace_of(window)->document, result, added, action);
    ed_workspace_focus_timeline(ed_workspace_of(window));
}

/* Enter or a double click must not import other tables than the one that it is aimed at. */
static void on_line_activated(Import *self)
{
    g_autoptr(GPtrArray) ticks = ed_table_list_get_ticks(self->view.list);
    if (g_ptr_array_find(ticks, ed_table_list_get_selected(self->view.list), NULL))
        confirm(self);
    else
        ed_table_list_toggle(self->view.list);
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

/* The user's own ticks if they still apply, else a whole driver for a new project, else the selected table. */
static GPtrArray *choose_ticks(Import *self, int32_t selected)
{
    g_autoptr(GPtrArray) old = ed_table_list_get_ticks(self->view.list);
    g_autoptr(GPtrArray) carried = self->has_ticked ? ed_ticks_carry(self->found, old) : NULL;
    self->has_ticked = carried != NULL && carried->len > 0;
    if (self->has_ticked)
        return g_steal_pointer(&carried);
    const bool is_new = !can_add(self) || self->wants_new;
    GPtrArray *ticks = is_new ? ed_ticks_propose(self->found, &self->indecision) : g_ptr_array_new();
    if (ticks != NULL && ticks->len == 0 && selected >= 0)
        g_ptr_array_add(ticks, self->found->candidates->pdata[selected]);
    return ticks;
}

/* Takes `found`, which is NULL if the search failed. */
static void show_found(Import *self, LutTables *found, const GError *error)
{
    const EdImportView *view = &self->view;
    const LutCandidate *was = ed_table_list_get_selected(view->list);
    g_autoptr(LutTables) old = g_steal_pointer(&self->found);
    self->found = found;
    g_clear_error(&self->indecision);
    const int32_t selected = found != NULL ? ed_offer_pick(found, was != NULL ? was->tables->pdata[0] : NULL) : -1;
    g_autoptr(GPtrArray) ticks = found != NULL ? choose_ticks(self, selected) : NULL;
    self->is_quiet = true;
    if (found != NULL)
        ed_chip_chooser_set(view->chip, found->chip);
    ed_table_list_show(view->list, found, selected, ticks);
    self->is_quiet = false;
    show_ticks(self);
    gtk_widget_set_visible(GTK_WIDGET(view->cut_short), found != NULL && found->is_cut_short);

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
    g_clear_pointer(&self->preview, lut_project_free);
    g_clear_pointer(&self->tables, g_ptr_array_unref);
    g_clear_error(&self->indecision);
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
    g_signal_connect_swapped(gtk_list_view_get_model(view->list), "notify::selected", G_CALLBACK(show_selected), self);
    g_signal_connect_swapped(view->list, "activate", G_CALLBACK(on_line_activated), self);
    ed_table_list_on_tick(view->list, on_ticked, self);
    g_signal_connect_swapped(view->confirm, "clicked", G_CALLBACK(confirm), self);
    g_signal_connect_swapped(view->chip, "changed", G_CALLBACK(search_again), self);
    g_signal_connect_swapped(view->raw, "toggled", G_CALLBACK(search_again), self);
    g_signal_connect_swapped(view->destination, "notify::selected", G_CALLBACK(on_destination_chosen), self);
    g_signal_connect_swapped(view->mode, "notify::selected", G_CALLBACK(on_mode_chosen), self);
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
