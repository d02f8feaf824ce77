/* Makes a table's bytes into a project, or into a waveform of one. */
#include "import/import.h"

#include "base/file.h"
#include "base/text.h"
#include "image/image.h"
#include "import/apply.h"

static LutTableKind kind_of(const LutChip *chip, const LutTable *table)
{
    return lut_table_kind(chip, g_bytes_get_size(table->bytes));
}

/* A table that was chosen for another chip, or for none, is read in the layout that is given. */
static LutChip *layout_of(LutChip *chip, const LutTable *table)
{
    return table->as != NULL && (chip == NULL || table->as->layout->base == chip->base) ? table->as->layout : chip;
}

static bool check_length(const LutChip *chip, const LutTable *table, GError **error)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    if (kind_of(chip, table) == LUT_TABLE_LUT && length > chip->lut_size &&
        !lut_bytes_all(data + chip->lut_size, length - chip->lut_size, 0) &&
        (table->sent_length == 0 || table->sent_length > chip->lut_size))
        return lut_fail(error, LUT_ERROR_INVALID,
                        "a LUT of the %s has %u bytes, and the rest of these %zu are not zero", chip->label,
                        chip->lut_size, length);
    if (kind_of(chip, table) != LUT_TABLE_MISFIT)
        return true;
    g_autofree char *misfit = lut_table_describe_misfit(table, chip);
    return lut_fail(error, LUT_ERROR_INVALID, "%s", misfit);
}

static bool check_vcom(const LutChip *chip, double volts, GError **error)
{
    const LutField *vcom = lut_chip_field(chip, "vcom");
    if (vcom == NULL)
        return lut_fail(error, LUT_ERROR_INVALID, "the %s has no VCOM to set", chip->name);
    return lut_scale_require(&vcom->scale, "VCOM", volts, error) != NULL;
}

static bool check_options(const LutChip *chip, const LutImportOptions *options, GError **error)
{
    if (options->name != NULL && (*options->name == '\0' || !g_utf8_validate(options->name, -1, NULL)))
        return lut_fail(error, LUT_ERROR_INVALID, "a waveform's name must be UTF-8 text, and not empty");
    if (options->mode > 1U + lut_chip_has_mode_2(chip))
        return lut_fail(error, LUT_ERROR_RANGE, "the %s has no display mode %u; leave the mode out", chip->name,
                        options->mode);
    if (options->mode != 0 && chip->mode != 0 && options->mode != chip->mode)
        return lut_fail(error, LUT_ERROR_INVALID, "the layout %s belongs to display mode %u", chip->id, chip->mode);
    if (options->rows != NULL && !chip->meanings[*options->rows])
        return lut_fail(error, LUT_ERROR_INVALID, "the %s's rows cannot stand for %s", chip->label,
                        lut_rows_names[*options->rows]);
    if (options->slot != NULL && chip->otp.selection == LUT_SELECT_FIRST_BOUNDARY)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "the %s's slots follow the order of their ranges; give a range instead of a slot", chip->name);
    return options->vcom == NULL || check_vcom(chip, *options->vcom, error);
}

/* The option that speaks of a single waveform, or NULL. */
static const char *option_for_one(const LutChip *chip, const LutTable *table, const LutImportOptions *options)
{
    if (options->range != NULL)
        return "range";
    if (options->mode != 0)
        return "mode";
    if (options->slot != NULL)
        return "slot";
    if (options->name != NULL && table->name == NULL)
        return "name";
    const bool is_in_image = options->vcom != NULL && lut_chip_field(chip, "vcom")->scope == LUT_SCOPE_SETTING;
    return is_in_image ? "VCOM" : NULL;
}

static bool check_table(const LutChip *chip, const LutTable *table, const LutImportOptions *options, GError **error)
{
    if (!check_length(chip, table, error) || !check_options(chip, options, error))
        return false;
    const char *option = kind_of(chip, table) == LUT_TABLE_IMAGE ? option_for_one(chip, table, options) : NULL;
    return option == NULL ||
           lut_fail(error, LUT_ERROR_INVALID,
                    "this is a whole OTP image, where each waveform has its own %s. Import it without one, then edit "
                    "the project.",
                    option);
}

static bool accept_table(const LutChip *chip, const LutTable *table, const LutImportOptions *options, GError **error)
{
    if (check_table(chip, table, options, error))
        return true;
    g_prefix_error(error, "%s: ", lut_file_label(table->path));
    return false;
}

static void note_read(const LutChip *chip, const LutTable *table, GPtrArray *notes)
{
    g_autofree char *place = lut_table_describe_place(table);
    lut_notes_add(notes, "%s: read %zu %sbytes as %s of the %s", place, g_bytes_get_size(table->bytes),
                  table->from_text ? "" : "raw ", lut_table_kind_names[kind_of(chip, table)], chip->label);
    for (guint i = 0; table->remarks != NULL && i < table->remarks->len; i++)
        lut_notes_add(notes, "%s", (const char *)table->remarks->pdata[i]);
}

static void note_assumed(const LutWaveform *waveform, const LutTable *table, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    const LutField *vcom = lut_chip_field(chip, "vcom");
    g_autoptr(GString) list = g_string_new(NULL);
    bool has_kept = false;
    for (uint32_t i = 0; i < chip->field_count; i++) {
        const LutField *field = &chip->fields[i];
        const bool is_kept = lut_table_leaves_unsent(table, field);
        if ((field == vcom && !is_kept) || !lut_waveform_is_assumed(waveform, field))
            continue;
        has_kept |= is_kept;
        g_autofree char *value = lut_scale_describe(&field->scale, lut_waveform_get_code(waveform, field));
        g_string_append_printf(list, "%s%s %s", list->len > 0 ? ", " : "", field->label, value);
    }
    if (list->len > 0)
        lut_notes_add(notes, "%s, so assumed: %s",
                      has_kept ? "kept from the table, but not sent with it" : "not in the file", list->str);
    if (vcom != NULL && lut_waveform_is_assumed(waveform, vcom))
        g_ptr_array_add(notes,
                        lut_note_new(LUT_REMEDY_GIVE_VCOM, NULL, "VCOM is not set: it differs from panel to panel"));
}

static void note_place(const LutWaveform *waveform, const LutImportOptions *options, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    const bool has_slot = !lut_waveform_is_for_firmware(waveform);
    g_autofree char *range = options->range != NULL ? lut_range_describe(waveform->range) : NULL;
    lut_notes_add(notes, "waveform \"%s\": %s, %s%s, rows %s %s", waveform->name,
                  lut_waveform_describe_slot(waveform).text, waveform->mode == 2 ? "mode 2, " : "",
                  range != NULL ? range : "all temperatures", options->rows != NULL ? "are" : "taken to be",
                  lut_rows_names[waveform->rows]);
    if (chip->otp.has_fallback && waveform->slot == 0)
        lut_notes_add(notes,
                      "slot 0 is the %s's fallback: it has no range on the chip, and is picked when no other matches",
                      chip->name);
    else if (range == NULL && has_slot && !options->is_brief && waveform->project->waveforms->len > 1)
        g_ptr_array_add(
            notes, lut_note_new(LUT_REMEDY_GIVE_RANGE, NULL,
                                "warning: with no range it covers all temperatures, and may hide the other waveforms"));
    if (range != NULL && chip->otp.selection == LUT_SELECT_FIRST_BOUNDARY)
        lut_notes_add(notes, "the %s keeps only the upper end of a range, and its slots are numbered from cold to hot",
                      chip->name);
}

/* One line for the waveform, and those of the details that warn. */
static void note_briefly(const LutWaveform *waveform, const LutTable *table, const GPtrArray *details, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(GString) assumed = g_string_new(NULL);
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (lut_waveform_is_assumed(waveform, field))
            g_string_append_printf(assumed, "%s%s", assumed->len > 0 ? ", " : "; not sent, so assumed: ", field->label);
    lut_notes_add(notes, "\"%s\" (line %u): %s%s%s", waveform->name, table->line,
                  lut_waveform_describe_slot(waveform).text, waveform->mode == 2 ? ", mode 2" : "", assumed->str);
    for (guint i = 0; i < details->len; i++) {
        const LutNote *note = details->pdata[i];
        if (g_str_has_prefix(note->text, "warning: "))
            lut_notes_add(notes, "%s", note->text);
    }
}

static char *choose_name(const LutProject *project, const LutTable *table, const LutImportOptions *options)
{
    if (table->name != NULL || options->name != NULL)
        return lut_project_unique_name(project, table->name != NULL ? table->name : options->name);
    g_autofree char *base = g_path_get_basename(table->path);
    g_autofree char *stem = g_utf8_make_valid(base, -1);
    char *dot = strrchr(stem, '.');
    if (dot != NULL && dot != stem)
        *dot = '\0';
    return lut_project_unique_name(project, strcmp(table->path, "-") == 0 ? "waveform" : stem);
}

/* The VCOM code of the waveforms that have one set; -1 if none has, or if they differ. */
static int32_t agreed_vcom(const LutProject *project, const LutField *vcom)
{
    int32_t agreed = -1;
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        if (lut_waveform_is_assumed(waveform, vcom))
            continue;
        const int32_t code = (int32_t)lut_waveform_get_code(waveform, vcom);
        if (agreed >= 0 && code != agreed)
            return -1;
        agreed = code;
    }
    return agreed;
}

static void give_vcom(LutWaveform *waveform, const LutField *vcom, double volts, GPtrArray *notes)
{
    const uint32_t old = lut_waveform_get_code(waveform, vcom), code = lut_scale_find_value(&vcom->scale, volts)->code;
    if (!lut_waveform_is_assumed(waveform, vcom) && old != code) {
        g_autofree char *was = lut_scale_describe(&vcom->scale, old);
        lut_notes_add(notes, "VCOM %s V replaces the %s's %s", lut_number(volts).text,
                      vcom->scope == LUT_SCOPE_PANEL ? "whole panel" : "file", was);
    }
    lut_waveform_set_code(waveform, vcom, code);
}

static void settle_vcom(LutWaveform *waveform, const LutTable *table, const double *volts, GPtrArray *notes)
{
    const LutField *vcom = lut_chip_field(waveform->chip, "vcom");
    if (vcom == NULL)
        return;
    if (volts != NULL) {
        give_vcom(waveform, vcom, *volts, notes);
        return;
    }
    const int32_t agreed = agreed_vcom(waveform->project, vcom);
    if (!lut_waveform_is_assumed(waveform, vcom) || agreed < 0 || lut_table_leaves_unsent(table, vcom))
        return;
    lut_waveform_set_code(waveform, vcom, (uint32_t)agreed);
    g_autofree char *value = lut_scale_describe(&vcom->scale, (uint32_t)agreed);
    lut_notes_add(notes, "VCOM %s is taken from the project's other waveforms", value);
}

static void take_bytes(LutWaveform *waveform, const LutTable *table, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    const bool is_setting = kind_of(chip, table) == LUT_TABLE_SETTING;
    const size_t whole = is_setting ? chip->setting_size : chip->lut_size;
    uint8_t padded[LUT_MAX_SETTING];
    memset(padded, is_setting ? chip->otp.erased : 0, whole);
    memcpy(padded, data, MIN(length, whole));
    lut_waveform_set_bytes(waveform, padded, whole);
    if (table->behind != NULL)
        memcpy(waveform->setting + chip->setting_size, g_bytes_get_data(table->behind, NULL),
               g_bytes_get_size(table->behind));
    if (length < whole)
        lut_notes_add(notes, "it is padded to the %zu bytes of %s", whole, is_setting ? "a setting" : "a LUT");
    else if (length > whole)
        lut_notes_add(notes, "the zeros after its first %zu bytes are no part of the LUT, and are left out", whole);
}

static LutWaveform *make_room(LutProject *project, const LutTable *table, const LutImportOptions *options,
                              GError **error)
{
    const LutChip *layout = layout_of(project->chip, table);
    const bool has_place = options->slot != NULL || options->range != NULL;
    /* Where slots have no display modes, one table for a chip that the user names is meant for a slot. */
    const bool may_follow = table->as != NULL &&
                            (layout->otp.modes > 1 || (!has_place && (options->is_brief || table->as->reason != NULL)));
    const uint32_t told = may_follow ? table->as->mode : 0;
    const uint32_t mode = MAX(options->mode != 0 ? options->mode : told, MAX(layout->mode, 1));
    g_autofree char *name = choose_name(project, table, options);
    const bool has_slot = has_place || (!options->is_for_firmware && mode <= MAX(layout->otp.modes, 1));
    LutWaveform *waveform = NULL;
    if (has_slot && mode > MAX(layout->otp.modes, 1))
        lut_fail(error, LUT_ERROR_RANGE, "the %s's slots have no display mode %u; leave the range and the slot out",
                 layout->name, mode);
    else if (has_slot)
        waveform =
            lut_project_add_in_layout(project, layout, name, options->slot ? *options->slot : LUT_ANY_SLOT, error);
    else
        waveform = lut_project_add_for_firmware(project, layout, name, error);
    if (waveform == NULL)
        g_prefix_error(error, "%s: ", lut_file_label(table->path));
    else
        waveform->mode = mode;
    return waveform;
}

static LutWaveform *add_waveform(LutProject *project, const LutTable *table, const LutImportOptions *options,
                                 GPtrArray *notes, GError **error)
{
    LutWaveform *waveform = make_room(project, table, options, error);
    if (waveform == NULL)
        return NULL;
    g_autoptr(GPtrArray) details = options->is_brief ? lut_notes_new() : g_ptr_array_ref(notes);
    note_read(waveform->chip, table, details);
    take_bytes(waveform, table, details);
    if (options->range != NULL)
        waveform->range = *options->range;
    if (options->rows != NULL)
        waveform->rows = *options->rows;
    lut_project_arrange(project);

    lut_apply_registers(table, waveform, details);
    lut_apply_verdict(table, waveform, notes);
    lut_apply_panel(table, waveform, notes);
    note_place(waveform, options, details);
    if (options->mode == 0 && table->as != NULL && table->as->mode > waveform->mode)
        g_ptr_array_add(notes, lut_note_new(LUT_REMEDY_GIVE_MODE, NULL,
                                            "warning: the file runs it in display mode 2, which the %s's slots lack",
                                            waveform->chip->name));
    settle_vcom(waveform, table, options->vcom, details);
    note_assumed(waveform, table, details);
    if (options->is_brief)
        note_briefly(waveform, table, details, notes);
    return waveform;
}

static LutProject *open_image(LutChip *chip, const LutTable *table, const LutImportOptions *options, GPtrArray *notes,
                              GError **error)
{
    g_autoptr(LutProject) project = lut_image_decode(chip, g_bytes_get_data(table->bytes, NULL));
    if (options->vcom != NULL && !lut_project_set_vcom(project, *options->vcom, error))
        return NULL;
    const uint32_t count = lut_project_count_waveforms(project);
    for (uint32_t i = 0; options->rows != NULL && i < count; i++)
        lut_project_get_waveform(project, i)->rows = *options->rows;

    note_read(chip, table, notes);
    lut_notes_add(notes, "waveforms in %u of its %u slots", count, chip->otp.slots);
    if (count > 0 && chip->otp.modes > 1)
        lut_notes_add(notes, "an image does not hold display modes, so every waveform is taken to be for mode %u%s",
                      MAX(chip->mode, 1),
                      chip->mode != 0 ? ", and read in its layout. Reading the module itself tells each one's" : "");
    if (lut_image_live_bank(chip, g_bytes_get_data(table->bytes, NULL)) < 0)
        lut_notes_add(notes, "warning: no bank begins with %02Xh, so the OTP is blank or the dump is damaged",
                      chip->otp.bank_marker);
    if (count > 0)
        note_assumed(lut_project_get_waveform(project, 0), table, notes);
    return g_steal_pointer(&project);
}

LutProject *lut_import_project(LutChip *chip, const LutTable *table, const LutImportOptions *options, GPtrArray *notes,
                               GError **error)
{
    chip = layout_of(chip, table);
    if (!accept_table(chip, table, options, error))
        return NULL;
    g_autoptr(GPtrArray) unread = lut_notes_new();
    notes = notes != NULL ? notes : unread;
    if (kind_of(chip, table) == LUT_TABLE_IMAGE)
        return open_image(chip, table, options, notes, error);
    g_autoptr(LutProject) project = lut_project_new(chip);
    return add_waveform(project, table, options, notes, error) != NULL ? g_steal_pointer(&project) : NULL;
}

LutWaveform *lut_import_waveform(LutProject *project, const LutTable *table, const LutImportOptions *options,
                                 GPtrArray *notes, GError **error)
{
    if (kind_of(project->chip, table) == LUT_TABLE_IMAGE) {
        lut_fail(error, LUT_ERROR_INVALID,
                 "%s: this is a whole OTP image, which cannot be added to a project. Import it as a new one.",
                 lut_file_label(table->path));
        return NULL;
    }
    if (!accept_table(layout_of(project->chip, table), table, options, error))
        return NULL;
    g_autoptr(GPtrArray) unread = lut_notes_new();
    return add_waveform(project, table, options, notes != NULL ? notes : unread, error);
}

/* The public functions give no notes, so a guess would pass for a fact. */
static bool check_chip_is_sure(const LutTable *table, GError **error)
{
    if (table->as->rivals->len == 0)
        return true;
    const char *ids[LUT_MOST_LAYOUTS + 2] = {table->as->layout->id};
    for (guint i = 0; i < table->as->rivals->len; i++)
        ids[i + 1] = ((const LutChip *)table->as->rivals->pdata[i])->id;
    g_autofree char *place = lut_table_describe_place(table), *chips = lut_text_some_of(ids);
    return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_CHIP, NULL,
                      "%s: it could be a table of %s, and nothing in the file tells which.", place, chips);
}

/* Takes `found`, which is NULL after a failure. */
static LutProject *import_found(LutTables *found, const char *name, GError **error)
{
    g_autoptr(LutTables) owned = found;
    g_autoptr(LutTable) table = found != NULL ? lut_tables_choose(owned, &(LutTableChoice){.name = name}, error) : NULL;
    if (table == NULL || !check_chip_is_sure(table, error))
        return NULL;
    return lut_import_project(found->chip, table, &(LutImportOptions){.name = name}, NULL, error);
}

LutProject *lut_import_file(const char *path, LutChip *chip, const char *name, GError **error)
{
    return import_found(lut_tables_read(path, chip, false, error), name, error);
}

/* The project for the one layout that the data fits, among the first `count` built-in ones; else NULL. */
static LutProject *import_unasked(GBytes *data, const char *label, const char *name, uint32_t count)
{
    g_autoptr(GPtrArray) fits = g_ptr_array_new_with_free_func((GDestroyNotify)lut_project_free);
    const char *const *ids = lut_chip_list_ids();
    for (uint32_t i = 0; i < count && ids[i] != NULL; i++) {
        g_autoptr(LutChip) chip = lut_chip_find(ids[i], NULL);
        g_autoptr(LutTables) found = lut_tables_find(data, label, chip, false, NULL);
        if (found == NULL)
            return NULL;
        found->layout = chip;
        g_autoptr(LutTable) table = lut_tables_choose(found, &(LutTableChoice){.name = name}, NULL);
        LutProject *project = table != NULL && table->as->other == NULL
                                  ? lut_import_project(chip, table, &(LutImportOptions){.name = name}, NULL, NULL)
                                  : NULL;
        if (project != NULL)
            g_ptr_array_add(fits, project);
    }
    return fits->len == 1 ? g_ptr_array_steal_index(fits, 0) : NULL;
}

LutProject *lut_import_bytes(GBytes *data, const char *label, LutChip *chip, const char *name, GError **error)
{
    /* A table that fits one of these alone stays that chip's, though its relatives take it too. */
    enum {
        FIRST_LAYOUTS = 6
    };
    LutProject *project = chip == NULL ? import_unasked(data, label, name, FIRST_LAYOUTS) : NULL;
    if (chip == NULL && project == NULL)
        project = import_unasked(data, label, name, UINT32_MAX);
    return project != NULL ? project : import_found(lut_tables_find(data, label, chip, false, error), name, error);
}
