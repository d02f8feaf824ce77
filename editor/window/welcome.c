/* The page that shows until a project is open, and the form for a new project. */
#include "common/chip_chooser.h"
#include "common/dialogs.h"
#include "project/templates.h"
#include "window/application.h"
#include "window/private.h"

#define FIRST_CHIP "ssd1607"
#define EMPTY "empty"
#define NOT_TUNED "Starting points that are DC balanced, but not tuned on a panel."

/* Lives as long as its group. */
typedef struct {
    EdWindow *window;
    EdChipChooser *chip;
    AdwPreferencesGroup *group;
    AdwComboRow *template_row;
    GtkListBox *samples; /* only on the welcome page */
} Form;

static LutChip *chosen_chip(const Form *form)
{
    return ed_chip_chooser_get(form->chip);
}

/* A template that has not been edited holds no work, so closing it asks nothing. */
static void start(EdWindow *window, LutChip *chip, const char *template_name, const char *stem)
{
    g_autoptr(GError) error = NULL;
    LutProject *project =
        strcmp(template_name, EMPTY) == 0 ? lut_project_new(chip) : lut_template_open(chip, template_name, &error);
    if (error != NULL)
        ed_show_message(GTK_WIDGET(window), "Cannot Start the Project", error->message);
    else
        ed_window_replace(window, (EdSuccessor){.project = project, .origin.stem = g_strdup(stem)});
}

static void create(Form *form)
{
    EdWindow *window = form->window;
    g_autoptr(LutChip) chip = lut_chip_ref(chosen_chip(form));
    g_autofree char *name = g_strdup(gtk_string_object_get_string(adw_combo_row_get_selected_item(form->template_row)));
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(form->group));
    if (root != GTK_ROOT(window))
        gtk_window_destroy(GTK_WINDOW(root));
    start(window, chip, name, NULL);
}

static void list_templates(Form *form)
{
    g_auto(GStrv) names = lut_template_names(chosen_chip(form));
    g_autoptr(GtkStringList) model = gtk_string_list_new((const char *const *)names);
    gtk_string_list_append(model, EMPTY);
    adw_combo_row_set_model(form->template_row, G_LIST_MODEL(model));
}

static Form *form_new(EdWindow *window)
{
    Form *form = g_new0(Form, 1);
    form->window = window;
    form->group = ADW_PREFERENCES_GROUP(adw_preferences_group_new());
    g_object_set_data_full(G_OBJECT(form->group), "form", form, g_free);
    LutChip *custom = ed_workspace_of(window)->custom_chip;
    form->chip = ed_chip_chooser_new(custom, false);
    gtk_widget_set_name(GTK_WIDGET(form->chip), "new-chip");
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", "Chip", "tooltip-text", "The module’s controller",
                                     "activatable-widget", form->chip, NULL);
    adw_action_row_add_suffix(row, GTK_WIDGET(form->chip));
    form->template_row = g_object_new(ADW_TYPE_COMBO_ROW, "name", "new-template", "title", "Template", "tooltip-text",
                                      "The waveforms to start from", NULL);
    adw_preferences_group_add(form->group, GTK_WIDGET(row));
    adw_preferences_group_add(form->group, GTK_WIDGET(form->template_row));

    const LutProject *open = ed_document_get_project(window->document);
    g_autoptr(LutChip) usual = open == NULL && custom == NULL ? lut_chip_find(FIRST_CHIP, NULL) : NULL;
    ed_chip_chooser_set(form->chip, open != NULL ? open->chip : custom != NULL ? custom : usual);
    list_templates(form);
    g_signal_connect_swapped(form->chip, "changed", G_CALLBACK(list_templates), form);
    return form;
}

static void offer_creation(Form *form, GtkWidget *button)
{
    gtk_widget_set_name(button, "new-create");
    gtk_widget_set_tooltip_text(button, "Start a project for this chip from this template");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(create), form);
}

void ed_show_new_dialog(EdWindow *window)
{
    Form *form = form_new(window);
    g_object_set(form->group, "description", NOT_TUNED, "margin-start", 18, "margin-end", 18, "margin-top", 18,
                 "margin-bottom", 18, "width-request", 420, NULL);
    GtkWidget *button = NULL;
    GtkWindow *dialog = ed_dialog_new(GTK_WIDGET(window), "New Project", GTK_WIDGET(form->group), "C_reate", &button);
    offer_creation(form, button);
    gtk_window_set_focus(dialog, button);
    gtk_window_present(dialog);
}

static GtkWidget *link_row_new(const char *name, const char *title, const char *subtitle)
{
    g_autofree char *escaped = g_markup_escape_text(subtitle, -1);
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "name", name, "title", title, "subtitle", escaped, "activatable", TRUE, NULL);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), gtk_image_new_from_icon_name("go-next-symbolic"));
    return row;
}

static void open_sample(AdwPreferencesRow *row, Form *form)
{
    const char *name = g_object_get_data(G_OBJECT(row), "template");
    g_autofree char *stem = g_strdup_printf("%s-%s", chosen_chip(form)->id, name);
    start(form->window, chosen_chip(form), name, stem);
}

static GtkWidget *sample_row_new(Form *form, const char *name)
{
    g_autoptr(LutProject) sample = lut_template_open(chosen_chip(form), name, NULL);
    const char *description = sample != NULL && sample->description != NULL ? sample->description : "";
    /* What follows the colon is the same warning in each, and the heading gives it once. */
    g_autofree char *summary = g_strndup(description, strcspn(description, ":"));
    g_autofree char *widget_name = g_strconcat("sample-", name, NULL);
    g_autofree char *title = g_strdup_printf("%c%s", g_ascii_toupper(name[0]), name + 1);
    GtkWidget *row = link_row_new(widget_name, title, summary);
    gtk_widget_set_tooltip_text(row, description);
    g_object_set_data_full(G_OBJECT(row), "template", g_strdup(name), g_free);
    g_signal_connect(row, "activated", G_CALLBACK(open_sample), form);
    return row;
}

static void list_samples(Form *form)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(form->samples, 0)) != NULL;)
        gtk_list_box_remove(form->samples, GTK_WIDGET(row));
    g_auto(GStrv) names = lut_template_names(chosen_chip(form));
    for (char **name = names; *name != NULL; name++)
        gtk_list_box_append(form->samples, sample_row_new(form, *name));

    g_autofree char *title = g_markup_printf_escaped("Samples for the %s", chosen_chip(form)->label);
    GtkWidget *group = gtk_widget_get_ancestor(GTK_WIDGET(form->samples), ADW_TYPE_PREFERENCES_GROUP);
    g_object_set(group, "title", title, "description", NOT_TUNED, NULL);
    gtk_widget_set_visible(GTK_WIDGET(form->samples), names[0] != NULL);
}

static GtkWidget *samples_group_new(Form *form)
{
    GtkWidget *group = adw_preferences_group_new();
    form->samples = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(form->samples), "boxed-list");
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(group), GTK_WIDGET(form->samples));
    list_samples(form);
    g_signal_connect_swapped(form->chip, "changed", G_CALLBACK(list_samples), form);
    return group;
}

static GtkWidget *files_group_new(void)
{
    static const struct {
        const char *name, *action, *title, *subtitle, *tooltip;
    } links[] = {
        {"welcome-open", "win.open", "Open a Project", "A .lut.json file", "Open a project (Ctrl+O)"},
        {"welcome-import", "win.import", "Import Tables", "From driver code, a dump or a spreadsheet",
         "Import a file (Ctrl+I), or drop it on the window"},
        {"welcome-paste", "win.paste", "Paste a Table", "From text on the clipboard",
         "Import from the clipboard (Ctrl+V)"},
    };
    GtkWidget *group = adw_preferences_group_new();
    for (size_t i = 0; i < G_N_ELEMENTS(links); i++) {
        GtkWidget *row = link_row_new(links[i].name, links[i].title, links[i].subtitle);
        g_object_set(row, "action-name", links[i].action, "tooltip-text", links[i].tooltip, NULL);
        adw_preferences_group_add(ADW_PREFERENCES_GROUP(group), row);
    }
    return group;
}

static GtkWidget *columns_new(EdWindow *window)
{
    Form *form = form_new(window);
    GtkWidget *button = gtk_button_new_with_mnemonic("C_reate");
    gtk_widget_add_css_class(button, "suggested-action");
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    offer_creation(form, button);
    g_object_set(form->group, "title", "New Project", "description", "For one chip and one panel.", "header-suffix",
                 button, NULL);

    GtkWidget *left = gtk_box_new(GTK_ORIENTATION_VERTICAL, 18);
    gtk_box_append(GTK_BOX(left), GTK_WIDGET(form->group));
    gtk_box_append(GTK_BOX(left), files_group_new());
    GtkWidget *columns = g_object_new(GTK_TYPE_BOX, "spacing", 36, "homogeneous", TRUE, NULL);
    gtk_box_append(GTK_BOX(columns), left);
    gtk_box_append(GTK_BOX(columns), samples_group_new(form));
    return g_object_new(ADW_TYPE_CLAMP, "maximum-size", 940, "tightening-threshold", 940, "child", columns, NULL);
}

GtkWidget *ed_welcome_page_new(EdWindow *window)
{
    GtkWidget *page = g_object_new(ADW_TYPE_STATUS_PAGE, "name", "welcome", "icon-name", ED_APPLICATION_ID, "title",
                                   "Design an E-Paper Waveform", "child", columns_new(window), NULL);
    gtk_widget_add_css_class(page, "welcome");
    return page;
}
