#include "module/burn_form.h"

#include "base/text.h"
#include "module/controls.h"
#include "readback/describe.h"
#include "sequences/burn_family.h"

struct _EdBurnForm {
    GtkBox parent;
    const LutProject *project;
    bool burns, burns_vcom; /* the chip has any burn, and one for VCOM */
    GtkWidget *kinds[PROG_BURN_IDS + 1];
    GtkWidget *vcom, *source, *value;
    GtkWidget *special, *selection_row, *selection, *resume, *again, *assume_blank;
};

G_DEFINE_FINAL_TYPE(EdBurnForm, ed_burn_form, GTK_TYPE_BOX)

static guint changed_signal;

static ProgBurnKind chosen_kind(const EdBurnForm *self)
{
    for (uint32_t kind = 0; kind < G_N_ELEMENTS(self->kinds); kind++)
        if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->kinds[kind])))
            return (ProgBurnKind)kind;
    return PROG_BURN_WAVEFORMS;
}

static ProgVcomSource chosen_source(const EdBurnForm *self)
{
    return gtk_widget_get_visible(self->vcom) ? (ProgVcomSource)gtk_drop_down_get_selected(GTK_DROP_DOWN(self->source))
                                              : PROG_VCOM_FROM_PROJECT;
}

static bool is_ticked(GtkWidget *check)
{
    return gtk_widget_get_visible(check) && gtk_check_button_get_active(GTK_CHECK_BUTTON(check));
}

bool ed_burn_form_read(EdBurnForm *self, ProgBurnRequest *request, GError **error)
{
    *request = (ProgBurnRequest){
        .kind = chosen_kind(self),
        .project = self->project,
        .vcom_source = chosen_source(self),
        .resume = is_ticked(self->resume),
        .again = is_ticked(self->again),
        .assume_blank = is_ticked(self->assume_blank),
    };
    if (request->vcom_source == PROG_VCOM_GIVEN) {
        const LutScale *scale = &lut_chip_field(lut_project_get_chip(self->project), "vcom")->scale;
        request->vcom_code = (uint8_t)scale->choices[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->value))].code;
    }
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->selection));
    uint32_t selection = 0;
    request->has_selection = *text != '\0';
    if (request->has_selection &&
        (strlen(text) != 2 || !g_ascii_isxdigit(text[1]) || !lut_hex_parse_number(text, UINT8_MAX, &selection)))
        return lut_fail(error, LUT_ERROR_INVALID, "The selection byte takes two hex digits, such as 00.");
    request->selection = (uint8_t)selection;
    return true;
}

static void show_what_applies(EdBurnForm *self)
{
    const ProgBurnKind kind = chosen_kind(self);
    const bool has_spare = self->project->chip->otp.has_spare, waveforms = kind == PROG_BURN_WAVEFORMS;
    gtk_widget_set_visible(self->vcom, kind == PROG_BURN_VCOM && self->burns_vcom);
    gtk_widget_set_visible(self->value, chosen_source(self) == PROG_VCOM_GIVEN);
    gtk_widget_set_visible(self->selection_row, has_spare);
    gtk_widget_set_visible(self->resume, (waveforms && has_spare) || gtk_widget_get_visible(self->vcom));
    gtk_widget_set_visible(self->again, waveforms && has_spare);
    gtk_widget_set_visible(self->assume_blank, waveforms && !has_spare && self->burns);
    gtk_widget_set_visible(self->special, has_spare || gtk_widget_get_visible(self->resume) ||
                                              gtk_widget_get_visible(self->assume_blank));
}

static void on_changed(EdBurnForm *self)
{
    show_what_applies(self);
    g_signal_emit(self, changed_signal, 0);
}

static void on_kind_toggled(EdBurnForm *self, GtkToggleButton *button)
{
    if (gtk_toggle_button_get_active(button))
        on_changed(self);
}

static void on_ticked(EdBurnForm *self, GtkCheckButton *check)
{
    GtkWidget *widget = GTK_WIDGET(check);
    if (gtk_check_button_get_active(check) && widget != self->assume_blank)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(widget == self->resume ? self->again : self->resume), false);
    on_changed(self);
}

static GtkWidget *kinds_new(EdBurnForm *self)
{
    static const char *const texts[][3] = {
        [PROG_BURN_WAVEFORMS] = {"_Waveforms", "burn-kind-ws", "Burn every waveform with its temperature range"},
        [PROG_BURN_VCOM] = {"_VCOM", "burn-kind-vcom", "Burn the panel’s VCOM"},
        [PROG_BURN_IDS] = {"_IDs", "burn-kind-id", "Burn the version and IDs of the project’s panel"},
    };
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    gtk_widget_add_css_class(box, "linked");
    for (size_t kind = 0; kind < G_N_ELEMENTS(texts); kind++) {
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", texts[kind][0], "use-underline", TRUE,
                                         "group", self->kinds[0], "active", (gboolean)(kind == 0), NULL);
        self->kinds[kind] = ed_control(button, texts[kind][1], NULL, texts[kind][2]);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_kind_toggled), self);
        gtk_box_append(GTK_BOX(box), button);
    }
    return box;
}

static GtkWidget *values_new(const LutProject *project)
{
    const LutField *field = lut_chip_field(lut_project_get_chip(project), "vcom");
    GtkStringList *texts = gtk_string_list_new(NULL);
    GtkWidget *values = gtk_drop_down_new(G_LIST_MODEL(texts), NULL);
    if (field == NULL)
        return values;
    const uint32_t code = lut_project_count_waveforms(project) > 0
                              ? lut_waveform_get_code(lut_project_get_waveform(project, 0), field)
                              : 0;
    for (uint32_t i = 0; i < field->scale.count; i++) {
        gtk_string_list_take(texts,
                             prog_describe_vcom(lut_project_get_chip(project), (uint8_t)field->scale.choices[i].code));
        if (field->scale.choices[i].code <= code)
            gtk_drop_down_set_selected(GTK_DROP_DOWN(values), i);
    }
    return values;
}

static GtkWidget *vcom_new(EdBurnForm *self)
{
    static const char *const sources[] = {[PROG_VCOM_FROM_PROJECT] = "The project’s VCOM",
                                          [PROG_VCOM_SENSED] = "As the chip senses it",
                                          [PROG_VCOM_GIVEN] = "A given VCOM",
                                          NULL};
    self->source = ed_control(gtk_drop_down_new_from_strings(sources), "burn-vcom-source", "Source of VCOM",
                              "Where the VCOM to burn comes from");
    self->value = ed_control(values_new(self->project), "burn-vcom-value", "VCOM", "The VCOM to burn");
    g_signal_connect_swapped(self->source, "notify::selected", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(self->value, "notify::selected", G_CALLBACK(on_changed), self);
    return ed_box_of(GTK_ORIENTATION_HORIZONTAL, 6, self->source, self->value, NULL);
}

static GtkWidget *check_new(EdBurnForm *self, const char *label, const char *name, const char *tooltip)
{
    GtkWidget *check = ed_control(gtk_check_button_new_with_label(label), name, NULL, tooltip);
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_ticked), self);
    return check;
}

static GtkWidget *special_new(EdBurnForm *self)
{
    self->selection =
        g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "HH", "width-chars", 3, "max-width-chars", 3, NULL);
    ed_control(self->selection, "burn-selection", "Selection byte",
               "Needed over SPI, where the chip cannot be read: 00 for a fresh module");
    g_signal_connect_swapped(self->selection, "changed", G_CALLBACK(on_changed), self);
    self->selection_row =
        ed_box_of(GTK_ORIENTATION_HORIZONTAL, 6, gtk_label_new("Selection byte"), self->selection, NULL);
    self->resume =
        check_new(self, "Resume", "burn-resume", "Burn the selected copy again, to finish an interrupted burn");
    self->again =
        check_new(self, "Again", "burn-again", "Burn the next copy although the part that can be read matches");
    self->assume_blank = check_new(self, "Assume blank", "burn-assume-blank",
                                   "Burn although read-back does not work. A burn over other content ruins the module");
    return ed_box_of(GTK_ORIENTATION_HORIZONTAL, 12, self->selection_row, self->resume, self->again, self->assume_blank,
                     NULL);
}

static void ed_burn_form_init(G_GNUC_UNUSED EdBurnForm *self)
{
}

static void ed_burn_form_class_init(G_GNUC_UNUSED EdBurnFormClass *class)
{
    changed_signal = g_signal_new("changed", ED_TYPE_BURN_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

GtkWidget *ed_burn_form_new(const LutProject *project)
{
    EdBurnForm *self = g_object_new(ED_TYPE_BURN_FORM, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    const ProgBurnFamily *family = prog_burn_family_find(lut_project_get_chip(project), NULL);
    const LutField *vcom = lut_chip_field(lut_project_get_chip(project), "vcom");
    self->project = project;
    self->burns = family != NULL;
    self->burns_vcom = family != NULL && family->vcom != NULL && vcom != NULL && vcom->scale.count > 0;
    self->vcom = vcom_new(self);
    self->special = special_new(self);
    gtk_box_append(GTK_BOX(self), kinds_new(self));
    gtk_box_append(GTK_BOX(self), self->vcom);
    gtk_box_append(GTK_BOX(self), self->special);
    show_what_applies(self);
    return GTK_WIDGET(self);
}
