#include "import/apply.h"

#include "import/judge/judge.h"
#include "model/timing.h"

bool lut_table_leaves_unsent(const LutTable *table, const LutField *field)
{
    return table->kind == LUT_TABLE_SETTING && table->sent_length != 0 && field->scope == LUT_SCOPE_SETTING &&
           field->bit / 8 >= table->sent_length;
}

static bool is_idle_rail(const LutWaveform *waveform, const LutField *field)
{
    const LutChip *chip = waveform->chip;
    const LutTiming timing = lut_waveform_timing(waveform);
    bool is_rail = false, is_used = false;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        for (uint32_t level = 0; level < LUT_LEVELS; level++) {
            const bool is_its = lut_chip_level(chip, row, level)->rail == field;
            is_rail |= is_its;
            is_used |= is_its && timing.rows[row].frames_by_level[level] > 0;
        }
    }
    return is_rail && !is_used;
}

static void apply_one(const LutRegister *reg, GBytes *bytes, LutWaveform *waveform, GPtrArray *notes)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    if (!lut_waveform_set_register(waveform, reg, data, length)) {
        g_autofree char *hex = lut_hex_format(data, MIN(length, LUT_SHORTEST_TABLE), " ");
        lut_notes_add(notes,
                      "warning: %02Xh (%s) is sent as %s, and a waveform has no place for all of "
                      "that; the bytes that do not fit are not taken",
                      reg->command, reg->name, hex);
    }
    /* Drivers leave out a rail that no phase uses. Were it to stay assumed, a loader would send none of the others. */
    for (const LutField *field = waveform->chip->fields; field < waveform->chip->fields + waveform->chip->field_count;
         field++)
        if (length < reg->length && lut_register_holds(reg, field) && is_idle_rail(waveform, field))
            lut_waveform_set_code(waveform, field, lut_waveform_get_code(waveform, field));
}

/* Says where a register has replaced a value of the table's own, and puts back those that are the panel's. */
static void settle_field(LutWaveform *waveform, const LutField *field, uint32_t old, GPtrArray *notes)
{
    const uint32_t code = lut_waveform_get_code(waveform, field);
    if (code == old)
        return;
    g_autofree char *was = lut_scale_describe(&field->scale, old), *is = lut_scale_describe(&field->scale, code);
    if (field->scope == LUT_SCOPE_SETTING) {
        lut_notes_add(notes, "%s is sent as %s, which replaces the table's %s", field->label, is, was);
    } else if (waveform->project->waveforms->len > 1) {
        lut_waveform_set_code(waveform, field, old);
        lut_notes_add(notes,
                      "warning: the file's %s of %s is not taken, since the project has %s "
                      "for the whole panel",
                      field->label, is, was);
    }
}

static void note_list(GPtrArray *notes, const char *lead, const GString *list)
{
    if (list->len > 0)
        lut_notes_add(notes, "%s%s", lead, list->str + 1);
}

void lut_apply_registers(const LutTable *table, LutWaveform *waveform, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    uint32_t old[LUT_MAX_FIELDS] = {0};
    bool was_set[LUT_MAX_FIELDS] = {0};
    for (uint32_t f = 0; f < chip->field_count; f++) {
        const LutField *field = &chip->fields[f];
        old[f] = lut_waveform_get_code(waveform, field);
        was_set[f] = !lut_waveform_is_assumed(waveform, field) &&
                     (field->scope == LUT_SCOPE_PANEL || table->kind == LUT_TABLE_SETTING);
        waveform->assumed |= (uint32_t)lut_table_leaves_unsent(table, field) << f;
    }
    g_autoptr(GString) taken = g_string_new(NULL);
    g_autoptr(GString) unsure = g_string_new(NULL);
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
        const LutSent *sent = reg->is_table ? NULL : lut_replay_last(table->registers, reg->command);
        if (sent == NULL)
            continue;
        g_string_append_printf(sent->data != NULL ? taken : unsure, ", %02Xh (%s)", reg->command, reg->name);
        if (sent->data != NULL)
            apply_one(reg, sent->data, waveform, notes);
    }
    note_list(notes, "also taken from the file:", taken);
    note_list(notes, "warning: not taken, since the file has no one value for this table:", unsure);
    for (uint32_t f = 0; f < chip->field_count; f++)
        if (was_set[f])
            settle_field(waveform, &chip->fields[f], old[f], notes);
}

/* Whatever has a few bytes of known data, and is no part of a waveform, a picture or a refresh. */
static bool is_setup(const LutChip *chip, const LutSent *sent)
{
    const LutRoutine *draw = &chip->link.routines[LUT_ROUTINE_DRAW];
    for (uint32_t i = 0; i < draw->count; i++)
        if (draw->actions[i].kind == LUT_ACTION_PICTURE && draw->actions[i].command == sent->command)
            return false;
    return sent->data != NULL && sent->length > 0 && g_bytes_get_size(sent->data) == sent->length &&
           lut_chip_register(chip, sent->command) == NULL &&
           lut_replay_find_step(chip, sent->command, LUT_ROUTINE_SEEK, LUT_ROUTINE_SEEK) == NULL &&
           lut_replay_find_step(chip, sent->command, LUT_ROUTINE_REFRESH, LUT_ROUTINE_FINISH) == NULL;
}

static bool is_repeat(const GArray *all, guint index)
{
    const LutSent *sent = &g_array_index(all, LutSent, index);
    for (const LutSent *later = sent + 1; later < &g_array_index(all, LutSent, all->len); later++)
        if (later->command == sent->command && later->data != NULL && g_bytes_equal(later->data, sent->data))
            return true;
    return false;
}

void lut_apply_panel(const LutTable *table, LutWaveform *waveform, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    LutPanel *panel = &waveform->project->panel;
    if (waveform->project->waveforms->len > 1 || table->as == NULL)
        return;
    const uint32_t width = table->as->width, height = table->as->height;
    const bool fits = width <= (chip->sources + 7) / 8 * 8 && height <= chip->gates;
    panel->width = fits && width > 0 ? MIN(width, chip->sources) : panel->width;
    panel->height = fits && height > 0 ? height : panel->height;
    g_autoptr(GString) setup = g_string_new(NULL);
    for (guint i = 0; table->registers != NULL && i < table->registers->len; i++) {
        const LutSent *sent = &g_array_index(table->registers, LutSent, i);
        if (is_setup(chip, sent) && !is_repeat(table->registers, i) &&
            lut_panel_add_setup(panel, sent->command, g_bytes_get_data(sent->data, NULL), sent->length))
            g_string_append_printf(setup, "%s %02Xh", setup->len > 0 ? "," : "; set up by", sent->command);
    }
    if (!fits)
        lut_notes_add(notes, "warning: the file's panel of %u x %u is too large for the %s", width, height, chip->name);
    if (fits && (width > 0 || height > 0))
        lut_notes_add(notes, "panel: %u x %u%s%s", panel->width, panel->height,
                      width == 0    ? ", of which the width is assumed"
                      : height == 0 ? ", of which the height is assumed"
                                    : "",
                      setup->str);
    else if (table->sent_length != 0)
        lut_notes_add(notes, "panel: its size is not in the file, so the chip's largest is assumed, %u x %u%s",
                      panel->width, panel->height, setup->str);
}

/* "; 2Bh is 11 V for VDH on the UC8151C and 15 V on the UC8151D" */
static bool append_difference(GString *text, const LutWaveform *waveform, const LutChip *rival)
{
    const LutChip *chip = waveform->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        const LutField *other = lut_chip_field(rival, field->key);
        const uint32_t code = lut_waveform_get_code(waveform, field);
        const LutChoice *own = lut_scale_find_code(&field->scale, code);
        const LutChoice *its = other != NULL ? lut_scale_find_code(&other->scale, code) : NULL;
        if (own == NULL || its == NULL || own->value == its->value || strcmp(field->scale.unit, "V") != 0 ||
            strcmp(field->key, "vgh") == 0)
            continue;
        g_string_append_printf(text, "; for %s, %02Xh is %s V on the %s and %s V on the %s", field->label, code,
                               lut_number(own->value).text, chip->name, lut_number(its->value).text, rival->name);
        return true;
    }
    return false;
}

static void note_guess(const LutReadingOf *as, const LutWaveform *waveform, GPtrArray *notes)
{
    const char *names[LUT_MOST_LAYOUTS + 1] = {0};
    g_autoptr(GString) difference = g_string_new(NULL);
    for (guint i = 0, count = 0; i < as->rivals->len; i++) {
        const LutChip *rival = as->rivals->pdata[i];
        if (!g_strv_contains(names, rival->name))
            names[count++] = rival->name;
        if (difference->len == 0)
            append_difference(difference, waveform, rival);
    }
    g_autofree char *others = lut_text_some_of(names);
    g_ptr_array_add(notes, lut_note_new(LUT_REMEDY_CHOOSE_CHIP, NULL,
                                        "the chip is a guess, and so is never burned: it may as well be %s%s", others,
                                        difference->str));
}

void lut_apply_verdict(const LutTable *table, LutWaveform *waveform, GPtrArray *notes)
{
    const LutReadingOf *as = table->as;
    if (as == NULL)
        return;
    if (as->reason != NULL && waveform->project->waveforms->len == 1) {
        lut_notes_add(notes, "chip: %s, since %s", waveform->chip->name, as->reason);
        waveform->project->chip_is_guessed = as->rivals->len > 0;
        if (as->rivals->len > 0)
            note_guess(as, waveform, notes);
    }
    if (as->other != NULL) {
        waveform->other_layout = g_strdup(as->other->id);
        lut_notes_add(notes,
                      "warning: it looks like a table for another controller, such as the %s. The %s would not drive a "
                      "panel as its author meant.",
                      as->other->name, waveform->chip->label);
    }
    if (as->is_overridden)
        lut_notes_add(notes,
                      "warning: the file's %02Xh has the chip run the table in its OTP instead of this one, so "
                      "edits have no effect until that is changed",
                      waveform->chip->link.from_otp.command);
}
