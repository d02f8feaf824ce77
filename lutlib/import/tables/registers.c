#include "import/tables/registers.h"

#include "import/tables/names.h"
#include "model/project.h"

/* Takes the reference to `data`. */
static LutSent *add(GArray **list, uint8_t command, GBytes *data)
{
    *list = *list != NULL ? *list : lut_sent_list_new();
    g_autoptr(GBytes) owned = data;
    return lut_sent_append(*list, &(LutSent){.command = command, .data = owned});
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

void lut_registers_add_neighbours(const LutSearch *search, LutTable *table)
{
    const char *name = table->name;
    if (name == NULL || table->sent_length != 0)
        return;
    const size_t stem = MAX(lut_name_stem_length(name, "lut"), lut_name_stem_length(name, "setting"));
    const LutChip *chip = table->as->layout;
    GArray *list = lut_sent_list_new();
    for (guint i = 0; table->registers != NULL && i < table->registers->len; i++)
        lut_sent_append(list, &g_array_index(table->registers, LutSent, i));
    for (const LutRegister *reg = chip->registers; stem > 0 && reg < chip->registers + chip->register_count; reg++) {
        const LutArray *array = reg->is_table ? NULL : find_neighbour(search, table, stem, reg);
        if (array == NULL)
            continue;
        size_t length = 0;
        const uint8_t *data = array->bytes != NULL ? g_bytes_get_data(array->bytes, &length) : NULL;
        const size_t lead = data != NULL && length == reg->length + 1 && data[0] == reg->command;
        if (data != NULL && length == reg->length + lead)
            add(&list, reg->command, g_bytes_new_from_bytes(array->bytes, lead, reg->length))->origins =
                lut_origins_new(array, (uint32_t)lead, reg->length);
        else
            lut_table_remark(table, "%s (line %u) is not taken, since it does not read as the %u bytes of %02Xh",
                             array->name, array->line, reg->length, reg->command);
    }
    g_clear_pointer(&table->registers, g_array_unref);
    table->registers = list;
}
