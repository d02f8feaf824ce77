#include "import/tables/registers.h"

#include "base/text.h"
#include "import/tables/names.h"
#include "import/tables/script.h"

static void clear_sent(void *sent)
{
    g_bytes_unref(((LutSent *)sent)->data);
}

/* Takes the reference to `data`. */
static void add(GArray **list, uint8_t command, GBytes *data)
{
    if (*list == NULL) {
        *list = g_array_new(FALSE, FALSE, sizeof(LutSent));
        g_array_set_clear_func(*list, clear_sent);
    }
    const LutSent sent = {.command = command, .data = data};
    g_array_append_val(*list, sent);
}

GArray *lut_registers_of_script(const LutSearch *search, const GArray *commands, bool has_several)
{
    GBytes *last[LUT_COMMANDS] = {0};
    bool changes[LUT_COMMANDS] = {0};
    for (guint i = 0; i < commands->len; i++) {
        const LutSent *sent = &g_array_index(commands, LutSent, i);
        const size_t length = g_bytes_get_size(sent->data);
        if (length == 0 || lut_script_is_table(search, sent->command, length))
            continue;
        changes[sent->command] |= last[sent->command] != NULL && !g_bytes_equal(last[sent->command], sent->data);
        last[sent->command] = sent->data;
    }
    GArray *list = NULL;
    for (size_t command = 0; command < LUT_COMMANDS; command++)
        if (last[command] != NULL)
            add(&list, (uint8_t)command, has_several && changes[command] ? NULL : g_bytes_ref(last[command]));
    return list;
}

GArray *lut_registers_of_properties(const GArray *properties)
{
    static const struct {
        const char *name;
        uint8_t command;
    } known[] = {{"gdv", 0x03}, {"sdv", 0x04}, {"vcom", 0x2C}, {"dummy-line", 0x3A}, {"gate-line-width", 0x3B}};

    GArray *list = NULL;
    for (guint i = 0; properties != NULL && i < properties->len; i++) {
        const LutProperty *property = &g_array_index(properties, LutProperty, i);
        for (size_t k = 0; k < G_N_ELEMENTS(known); k++)
            if (strcmp(property->name, known[k].name) == 0)
                add(&list, known[k].command, property->data != NULL ? g_bytes_ref(property->data) : NULL);
    }
    return list;
}

bool lut_registers_include(const LutSearch *search, const LutArray *array)
{
    if (array->name == NULL || strpbrk(array->name, "_[") == NULL)
        return false;
    /* Python and Rust list them inside STEM_WAVEFORM, with slices of the setting. */
    if (array->scope != NULL && g_str_has_prefix(array->name, "registers[") &&
        lut_name_stem_length(array->scope, "waveform") > 0)
        return true;
    /* The header lists them in STEM_registers, and STEM_waveform is a slot, that list and its length. */
    if (((array->elements <= LUT_MAX_REGISTERS && g_str_has_suffix(array->name, "_registers")) ||
         (array->elements == 3 && g_str_has_suffix(array->name, "_waveform"))))
        return true;
    for (guint i = 0; array->elements < LUT_SHORTEST_TABLE && i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
            if (!reg->is_table && array->elements <= reg->length + 1 &&
                lut_name_stem_length(array->name, reg->name) > 0)
                return true;
    }
    return false;
}

/* The panel's registers are written once, under the part of the stem that all waveforms share. */
static const LutArray *find_neighbour(const LutSearch *search, const LutTable *table, size_t stem,
                                      const LutRegister *reg)
{
    const LutArray *found = NULL;
    size_t longest = 0;
    for (guint i = 0; i < search->arrays->len; i++) {
        const LutArray *array = search->arrays->pdata[i];
        const size_t length = array->name != NULL ? lut_name_stem_length(array->name, reg->name) : 0;
        if (length == 0 || length < longest || length > stem ||
            (length < stem && lut_register_scope(reg) != LUT_SCOPE_PANEL) ||
            strncmp(array->name, table->name, length + 1) != 0 || g_strcmp0(array->scope, table->scope) != 0)
            continue;
        /* Of two with one name, neither is known to be meant. */
        found = length > longest ? array : NULL;
        longest = length;
    }
    return found;
}

GArray *lut_registers_of_neighbours(const LutSearch *search, LutTable *table)
{
    const char *name = table->name;
    if (name == NULL)
        return NULL;
    const size_t stem = MAX(lut_name_stem_length(name, "lut"), lut_name_stem_length(name, "setting"));
    const LutChip *chip = table->layout;
    GArray *list = NULL;
    for (const LutRegister *reg = chip->registers; stem > 0 && reg < chip->registers + chip->register_count; reg++) {
        const LutArray *array = reg->is_table ? NULL : find_neighbour(search, table, stem, reg);
        if (array == NULL)
            continue;
        size_t length = 0;
        const uint8_t *data = array->bytes != NULL ? g_bytes_get_data(array->bytes, &length) : NULL;
        const size_t lead = data != NULL && length == reg->length + 1 && data[0] == reg->command;
        if (data != NULL && length == reg->length + lead)
            add(&list, reg->command, g_bytes_new_from_bytes(array->bytes, lead, reg->length));
        else
            lut_table_remark(table, "%s (line %u) is not taken, since it does not read as the %u bytes of %02Xh",
                             array->name, array->line, reg->length, reg->command);
    }
    return list;
}

static void apply_one(const LutRegister *reg, GBytes *bytes, LutWaveform *waveform, GPtrArray *notes)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    if (lut_waveform_set_register(waveform, reg, data, length))
        return;
    g_autofree char *hex = lut_hex_format(data, MIN(length, LUT_SHORTEST_TABLE), " ");
    lut_notes_add(notes,
                  "warning: %02Xh (%s) is sent as %s, and a waveform has no place for all of "
                  "that; the bytes that do not fit are not taken",
                  reg->command, reg->name, hex);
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

void lut_registers_apply(const GArray *registers, LutWaveform *waveform, GPtrArray *notes)
{
    const LutChip *chip = waveform->chip;
    uint32_t old[LUT_MAX_FIELDS] = {0};
    bool was_set[LUT_MAX_FIELDS] = {0};
    for (uint32_t f = 0; f < chip->field_count; f++) {
        old[f] = lut_waveform_get_code(waveform, &chip->fields[f]);
        was_set[f] = !lut_waveform_is_assumed(waveform, &chip->fields[f]);
    }

    g_autoptr(GString) taken = g_string_new(NULL);
    g_autoptr(GString) unsure = g_string_new(NULL);
    g_autoptr(GString) foreign = g_string_new(NULL);
    for (guint i = 0; i < registers->len; i++) {
        const LutSent *sent = &g_array_index(registers, LutSent, i);
        const LutRegister *reg = lut_chip_register(chip, sent->command);
        if (reg == NULL || reg->is_table) {
            g_string_append_printf(foreign, ", %02Xh", sent->command);
            continue;
        }
        g_string_append_printf(sent->data != NULL ? taken : unsure, ", %02Xh (%s)", reg->command, reg->name);
        if (sent->data != NULL)
            apply_one(reg, sent->data, waveform, notes);
    }
    note_list(notes, "also taken from the file:", taken);
    note_list(notes, "warning: not taken, since the file has no one value for this table:", unsure);
    note_list(notes, "not taken, since they are no part of a waveform:", foreign);
    for (uint32_t f = 0; f < chip->field_count; f++)
        if (was_set[f])
            settle_field(waveform, &chip->fields[f], old[f], notes);
}
