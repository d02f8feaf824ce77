#include "transfer/export_dialog.h"

#include "base/file.h"
#include "base/text.h"
#include "common/dialogs.h"
#include "transfer/export_view.h"
#include "transfer/form.h"
#include "transfer/output.h"

enum {
    MOST_SHOWN = 128 * 1024,
    LARGEST_PICTURE = 256 * 1024 /* in bytes of SVG; more takes too long to draw */
};

typedef struct {
    GtkWindow *window;
    EdExportView view;
    EdExportChoices *choices; /* the window's */
    char *stem, *default_prefix;
    LutProject *project; /* a copy, which no device job can replace under the dialog */
    const LutWaveform *selected;
    GBytes *data;  /* NULL after an error */
    bool is_quiet; /* the controls are being set by code, or are going away */
} Export;

static void free_choices(void *data)
{
    EdExportChoices *choices = data;
    g_free(choices->waveform);
    g_free(choices->prefix);
    g_free(choices);
}

static EdExportChoices *choices_of(GtkWindow *window)
{
    EdExportChoices *choices = g_object_get_data(G_OBJECT(window), "export-choices");
    if (choices != NULL)
        return choices;
    choices = g_new(EdExportChoices, 1);
    *choices = (EdExportChoices){.format = lut_export_find_format(lut_export_formats()[0], NULL)};
    g_object_set_data_full(G_OBJECT(window), "export-choices", choices, free_choices);
    return choices;
}

static LutExportOptions options_of(const Export *self)
{
    return ed_output_options(self->choices, self->project, self->selected, self->default_prefix);
}

static void list_waveforms(Export *self, const LutExportOptions *options)
{
    const bool offers_all = self->choices->format->holds_several || options->what == LUT_WHAT_OTP;
    const GPtrArray *waveforms = self->project->waveforms;
    GListModel *old = gtk_drop_down_get_model(self->view.waveform);
    if (old == NULL || g_list_model_get_n_items(old) != waveforms->len + offers_all) {
        g_autoptr(GtkStringList) names =
            gtk_string_list_new(offers_all ? (const char *[]){"All waveforms", NULL} : NULL);
        for (guint i = 0; i < waveforms->len; i++)
            gtk_string_list_append(names, ((const LutWaveform *)waveforms->pdata[i])->name);
        gtk_drop_down_set_model(self->view.waveform, G_LIST_MODEL(names));
    }
    guint place = 0;
    const bool is_one = g_ptr_array_find(self->project->waveforms, options->waveform, &place);
    gtk_drop_down_set_selected(self->view.waveform, is_one ? place + offers_all : 0);
    gtk_widget_set_sensitive(GTK_WIDGET(self->view.waveform), options->what != LUT_WHAT_OTP && waveforms->len > 0);
}

static void show_options(Export *self, const LutExportOptions *options)
{
    const EdExportView *view = &self->view;
    const uint32_t takes = ed_output_takes(self->choices);
    self->is_quiet = true;
    list_waveforms(self, options);
    gtk_drop_down_set_selected(view->what, options->what - LUT_WHAT_LUT);
    gtk_check_button_set_active(view->progmem, options->progmem);
    gtk_check_button_set_active(view->command_byte, options->command_byte);
    self->is_quiet = false;
    gtk_widget_set_sensitive(GTK_WIDGET(view->what), (takes & LUT_TAKES_WHAT) != 0);
    gtk_widget_set_sensitive(GTK_WIDGET(view->prefix), (takes & LUT_TAKES_PREFIX) != 0);
    gtk_widget_set_sensitive(GTK_WIDGET(view->progmem), (takes & LUT_TAKES_PROGMEM) != 0);
    gtk_widget_set_sensitive(GTK_WIDGET(view->command_byte), (takes & LUT_TAKES_COMMAND_BYTE) != 0);
    g_autofree char *description = g_strconcat(self->choices->format->description, ".", NULL);
    description[0] = g_ascii_toupper(description[0]);
    ed_form_text_set(view->description, description);
}

static void show_page(Export *self)
{
    const bool has_picture = gtk_picture_get_paintable(self->view.picture) != NULL;
    gtk_widget_set_visible(GTK_WIDGET(self->view.as_text), has_picture);
    gtk_stack_set_visible_child_name(
        self->view.pages, has_picture && !gtk_toggle_button_get_active(self->view.as_text) ? "picture" : "text");
}

static void show_data(Export *self)
{
    const EdExportView *view = &self->view;
    const LutFormat *format = self->choices->format;
    const size_t size = self->data != NULL ? g_bytes_get_size(self->data) : 0;
    size_t shown = 0;
    g_autofree char *text = size > 0 ? ed_output_view(self->data, format->is_text, MOST_SHOWN, &shown) : NULL;
    g_autofree char *status =
        shown < size ? g_strdup_printf("%zu bytes. Only the first %zu are shown; Copy and Save take all.", size, shown)
                     : g_strdup_printf("%zu bytes%s", size, format->is_text ? "" : ", shown as hex");
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(view->text), text != NULL ? text : "", -1);
    gtk_label_set_text(view->status, self->data != NULL ? status : "Nothing to export");
    gtk_button_set_label(GTK_BUTTON(view->copy), format->is_text ? "C_opy" : "C_opy as Hex");
    gtk_widget_set_sensitive(view->copy, self->data != NULL);
    gtk_widget_set_sensitive(view->save, self->data != NULL);

    /* A system without a loader for SVG gives no picture, and the text shows. */
    const bool is_picture = strcmp(format->name, "svg") == 0 && size > 0 && size <= LARGEST_PICTURE;
    g_autoptr(GdkTexture) picture = is_picture ? gdk_texture_new_from_bytes(self->data, NULL) : NULL;
    gtk_picture_set_paintable(view->picture, GDK_PAINTABLE(picture));
    show_page(self);
}

static void update(Export *self)
{
    const LutExportOptions options = options_of(self);
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->data, g_bytes_unref);
    self->data = lut_export_render(self->project, &options, notes, &error);
    show_options(self, &options);
    show_data(self);
    ed_form_text_set(self->view.error, error != NULL ? error->message : NULL);
    ed_form_show_notes(self->view.notes, notes);
}

static char *chosen_waveform(const Export *self)
{
    const GPtrArray *waveforms = self->project->waveforms;
    const guint lead = g_list_model_get_n_items(gtk_drop_down_get_model(self->view.waveform)) - waveforms->len;
    const guint item = gtk_drop_down_get_selected(self->view.waveform);
    const LutWaveform *waveform = item >= lead && item - lead < waveforms->len ? waveforms->pdata[item - lead] : NULL;
    return waveform != NULL ? g_strdup(lut_waveform_get_name(waveform)) : NULL;
}

/* Only the control that the user moved is read: the others may show what applies rather than what was chosen. */
static void on_control_changed(void *control, GParamSpec *property G_GNUC_UNUSED, Export *self)
{
    if (self->is_quiet)
        return;
    const EdExportView *view = &self->view;
    EdExportChoices *choices = self->choices;
    if (control == view->format) {
        choices->format = lut_export_find_format(lut_export_formats()[gtk_drop_down_get_selected(view->format)], NULL);
    } else if (control == view->what) {
        choices->what = (LutWhat)(LUT_WHAT_LUT + gtk_drop_down_get_selected(view->what));
    } else if (control == view->waveform) {
        g_free(choices->waveform);
        choices->waveform = chosen_waveform(self);
    } else if (control == view->prefix) {
        g_free(choices->prefix);
        choices->prefix = g_strdup(gtk_editable_get_text(view->prefix));
    } else {
        *(control == view->progmem ? &choices->progmem : &choices->command_byte) = gtk_check_button_get_active(control);
    }
    update(self);
}

static void copy(Export *self)
{
    size_t size = 0;
    const void *bytes = g_bytes_get_data(self->data, &size);
    g_autofree char *text = self->choices->format->is_text ? g_strndup(bytes, size) : lut_hex_format(bytes, size, " ");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(self->view.copy), text);
    g_autofree char *status = g_strdup_printf("Copied %zu bytes to the clipboard", size);
    gtk_label_set_text(self->view.status, status);
}

static bool write_file(const Export *self, const char *path, GError **error)
{
    const char *own = ed_document_get_path(ed_workspace_of(self->window)->document);
    if (own != NULL && lut_file_is_same(own, path))
        return lut_fail(error, LUT_ERROR_INVALID, "%s: this is the project itself; choose another file", path);
    return lut_file_write(path, g_bytes_get_data(self->data, NULL), g_bytes_get_size(self->data), error);
}

static void on_file_chosen(GtkWidget *dialog, const char *path)
{
    Export *self = g_object_get_data(G_OBJECT(dialog), "export");
    g_autoptr(GError) error = NULL;
    if (self->is_quiet || self->data == NULL)
        return;
    if (!write_file(self, path, &error)) {
        ed_form_text_set(self->view.error, error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path);
    ed_document_notice(ed_workspace_of(self->window)->document, "Exported %s (%zu bytes)", name,
                       g_bytes_get_size(self->data));
    gtk_window_destroy(self->view.dialog);
}

static void save(Export *self)
{
    g_autofree char *name = g_strconcat(self->stem, self->choices->format->extensions[0], NULL);
    ed_choose_file_to_save(GTK_WIDGET(self->view.dialog), "Save the Export", name, on_file_chosen);
}

static void on_closed(Export *self)
{
    self->is_quiet = true;
}

static void free_export(void *data)
{
    Export *self = data;
    g_clear_pointer(&self->data, g_bytes_unref);
    lut_project_free(self->project);
    g_free(self->stem);
    g_free(self->default_prefix);
    g_free(self);
}

static void connect_controls(Export *self)
{
    const EdExportView *view = &self->view;
    g_signal_connect(view->format, "notify::selected", G_CALLBACK(on_control_changed), self);
    g_signal_connect(view->what, "notify::selected", G_CALLBACK(on_control_changed), self);
    g_signal_connect(view->waveform, "notify::selected", G_CALLBACK(on_control_changed), self);
    g_signal_connect(view->prefix, "notify::text", G_CALLBACK(on_control_changed), self);
    g_signal_connect(view->progmem, "notify::active", G_CALLBACK(on_control_changed), self);
    g_signal_connect(view->command_byte, "notify::active", G_CALLBACK(on_control_changed), self);
    g_signal_connect_swapped(view->as_text, "toggled", G_CALLBACK(show_page), self);
    g_signal_connect_swapped(view->copy, "clicked", G_CALLBACK(copy), self);
    g_signal_connect_swapped(view->save, "clicked", G_CALLBACK(save), self);
    g_signal_connect_swapped(view->dialog, "unrealize", G_CALLBACK(on_closed), self);
}

void ed_export_dialog_show(GtkWindow *window)
{
    LutWaveform *selected = NULL;
    Export *self = g_new(Export, 1);
    *self = (Export){
        .window = window, .choices = choices_of(window), .stem = ed_workspace_get_stem(ed_workspace_of(window))};
    self->project = ed_document_draft(ed_workspace_of(window)->document, &selected);
    self->selected = selected;
    self->default_prefix = lut_export_prefix_of(self->stem);

    EdExportView *view = &self->view;
    ed_export_view_init(view, GTK_WIDGET(window), self->default_prefix);
    g_object_set_data_full(G_OBJECT(view->dialog), "export", self, free_export);
    gtk_drop_down_set_selected(view->format, (guint)lut_text_index(self->choices->format->name, lut_export_formats()));
    gtk_editable_set_text(view->prefix, self->choices->prefix != NULL ? self->choices->prefix : "");
    connect_controls(self);
    update(self);
    gtk_window_set_focus(view->dialog, view->save);
    gtk_window_present(view->dialog);
}
