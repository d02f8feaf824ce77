/* Each waveform's constants, tables and list of registers. What belongs to the panel is written once, ahead of them. */
#include "export/c/header.h"

#include "export/listing/registers.h"

enum {
    BITS = 8
};

typedef struct {
    LutListing *listing;
    const LutChip *chip;                  /* the layout of the waveform in hand, which the next two are made for */
    LutLayout *tables[LUT_MAX_REGISTERS]; /* NULL for a register that is not a table */
    LutLayout *whole;                     /* of the setting, or of a LUT that no register carries; may be NULL */
    /* The names that the panel and the waveform in hand have been given. */
    const char *values[LUT_MAX_FIELDS];
    const char *arrays[LUT_MAX_REGISTERS];   /* NULL for a register that is left out */
    const char *panel_arrays[UINT8_MAX + 1]; /* by command, since layouts list their registers differently */
    const char *setting;
} Writer;

static bool has_register(const LutChip *chip, const LutField *field)
{
    for (uint32_t r = 0; r < chip->register_count; r++)
        if (lut_register_holds(&chip->registers[r], field))
            return true;
    return false;
}

static bool is_in_setting_array(const Writer *writer, const LutRegister *reg)
{
    return writer->listing->request->what == LUT_WHAT_SETTING && lut_register_is_slice(writer->chip, reg);
}

static const char *stem_of(const Writer *writer, const LutWaveform *waveform, LutScope scope)
{
    return scope == LUT_SCOPE_PANEL ? NULL : writer->listing->stems[waveform->slot];
}

static const char *command_of(const LutListing *listing, const LutRegister *reg)
{
    return g_hash_table_lookup(listing->commands, reg->name);
}

/* Those of all the waveforms, each once. */
static void write_commands(LutListing *listing)
{
    g_autoptr(GPtrArray) macros = g_ptr_array_new();
    g_autoptr(GByteArray) commands = g_byte_array_new();
    size_t width = 0;
    for (uint32_t i = 0; i < listing->request->count; i++) {
        const LutWaveform *waveform = listing->request->waveforms[i];
        for (uint32_t r = 0; r < waveform->chip->register_count; r++) {
            const LutRegister *reg = &waveform->chip->registers[r];
            const char *macro = command_of(listing, reg);
            if (!lut_waveform_has_register(waveform, reg) || g_ptr_array_find(macros, macro, NULL))
                continue;
            g_ptr_array_add(macros, (gpointer)macro);
            g_byte_array_append(commands, &reg->command, 1);
            width = MAX(width, strlen(macro));
        }
    }
    g_string_append(listing->out, width > 0 ? "\n/* Commands */\n" : "");
    for (guint i = 0; i < macros->len; i++)
        g_string_append_printf(listing->out, "#define %-*s 0x%02X\n", (int)width, (const char *)macros->pdata[i],
                               commands->data[i]);
}

static void write_value(Writer *writer, const LutWaveform *waveform, const LutField *field, size_t width)
{
    GString *out = writer->listing->out;
    const uint32_t code = lut_waveform_get_code(waveform, field);
    g_autofree char *meaning = lut_field_describe_value(waveform, field);
    g_string_append_printf(out, "#define %-*s 0x%02X /* ", (int)width, writer->values[field->index], code);
    lut_source_append_text(out, meaning);
    if (lut_waveform_is_assumed(waveform, field))
        g_string_append(out, "; only assumed, so not sent");
    else if (!has_register(waveform->chip, field))
        g_string_append(out, "; the loader does not send it");
    g_string_append(out, " */\n");
}

static void write_values(Writer *writer, const LutWaveform *waveform, LutScope scope)
{
    const LutChip *chip = waveform->chip;
    size_t width = 0;
    for (uint32_t f = 0; f < chip->field_count; f++) {
        if (chip->fields[f].scope != scope)
            continue;
        writer->values[f] = lut_listing_macro(writer->listing, stem_of(writer, waveform, scope), chip->fields[f].key);
        width = MAX(width, strlen(writer->values[f]));
    }
    for (uint32_t f = 0; f < chip->field_count; f++)
        if (chip->fields[f].scope == scope)
            write_value(writer, waveform, &chip->fields[f], width);
}

/* The byte in terms of the constants for the fields that it holds whole: "(EPD_VGH << 4) | EPD_VGL". */
static void append_byte(const Writer *writer, const LutRegisterByte *byte, uint32_t value)
{
    const LutChip *chip = writer->chip;
    GString *out = writer->listing->out;
    const size_t start = out->len;
    for (const LutRegisterPart *part = byte->parts; part < byte->parts + byte->part_count; part++) {
        for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
            const uint32_t mask = ((1U << field->width) - 1) << field->bit % BITS;
            const int32_t shift = (int32_t)(field->bit % BITS) + part->shift;
            if (lut_register_part_bits(part, field) != mask)
                continue;
            g_string_append(out, out->len > start ? " | " : "");
            if (shift > 0)
                g_string_append_printf(out, "(%s << %d)", writer->values[field->index], shift);
            else
                g_string_append(out, writer->values[field->index]);
            value &= ~(uint32_t)lut_register_part_send(part, (uint8_t)mask);
        }
    }
    if (value != 0 || out->len == start)
        g_string_append_printf(out, "%s0x%02X", out->len > start ? " | " : "", value);
}

static void append_list(const Writer *writer, const LutRegister *reg, const uint8_t *data, bool on_one_line)
{
    GString *out = writer->listing->out;
    for (uint32_t i = 0; i < reg->length; i++) {
        g_string_append(out, !on_one_line ? "\n    " : i > 0 ? ", " : "");
        append_byte(writer, &reg->bytes[i], data[i]);
        g_string_append(out, on_one_line ? "" : ",");
    }
    g_string_append(out, on_one_line ? "};" : "\n};");
}

static void write_small_array(const Writer *writer, const char *name, const LutRegister *reg, const uint8_t *data)
{
    GString *out = writer->listing->out;
    const size_t line_start = out->len;
    g_string_append_printf(out, "static const uint8_t %s[]", name);
    lut_header_append_initialiser(writer->listing);
    const size_t list_start = out->len;
    append_list(writer, reg, data, true);
    if (out->len - line_start > LUT_SOURCE_COLUMNS) {
        g_string_truncate(out, list_start);
        append_list(writer, reg, data, false);
    }
    g_string_append_c(out, '\n');
}

typedef struct {
    const char *name;
    const LutLayout *layout;
    const uint8_t *data;
    uint32_t length;
    bool maybe_unused;
    const uint8_t *command; /* to lead the data; may be NULL */
} Table;

static void write_table(LutListing *listing, const LutWaveform *waveform, Table table)
{
    lut_listing_append(listing, table.maybe_unused ? "\n@_MAYBE_UNUSED " : "\n");
    g_string_append_printf(listing->out, "static const uint8_t %s[%u]", table.name,
                           table.length + (table.command != NULL));
    lut_header_append_initialiser(listing);
    g_string_append_c(listing->out, '\n');
    if (table.command != NULL)
        g_string_append_printf(listing->out, "    0x%02X, /* the command */\n", *table.command);
    lut_layout_append(table.layout, listing->syntax, listing->out, "    ", waveform, table.data);
    g_string_append(listing->out, "};\n");
}

static void write_whole(Writer *writer, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const bool is_setting = writer->listing->request->what == LUT_WHAT_SETTING;
    const char *stem = stem_of(writer, waveform, LUT_SCOPE_SETTING);
    writer->setting = lut_listing_symbol(writer->listing, stem, is_setting ? "setting" : "lut");
    write_table(writer->listing, waveform,
                (Table){writer->setting, writer->whole, waveform->setting + (is_setting ? 0 : chip->lut_offset),
                        is_setting ? chip->setting_size : chip->lut_size, true, NULL});
}

/* Writes the data of the registers in a scope: either its tables or the others. */
static void write_arrays(Writer *writer, const LutWaveform *waveform, LutScope scope, bool tables)
{
    for (uint32_t r = 0; r < waveform->chip->register_count; r++) {
        const LutRegister *reg = &waveform->chip->registers[r];
        if (lut_register_scope(reg) == LUT_SCOPE_PANEL)
            writer->arrays[r] = writer->panel_arrays[reg->command];
        if (lut_register_scope(reg) != scope || reg->is_table != tables)
            continue;
        writer->arrays[r] = NULL;
        if (!lut_waveform_has_register(waveform, reg))
            continue;
        g_autofree uint8_t *data = g_malloc0(reg->length + 1);
        const bool sent = lut_waveform_get_register(waveform, reg, data);
        if (reg->length == 0 || is_in_setting_array(writer, reg) || (!sent && !tables)) {
            writer->arrays[r] = !sent ? NULL : reg->length == 0 ? "NULL" : writer->setting;
            continue;
        }
        const char *name = lut_listing_symbol(writer->listing, stem_of(writer, waveform, scope), reg->name);
        writer->arrays[r] = sent ? name : NULL;
        if (scope == LUT_SCOPE_PANEL)
            writer->panel_arrays[reg->command] = name;
        if (tables)
            write_table(writer->listing, waveform,
                        (Table){name, writer->tables[r], data, reg->length, !sent,
                                writer->listing->request->command_byte ? &reg->command : NULL});
        else
            write_small_array(writer, name, reg, data);
    }
}

static void write_omission(const Writer *writer, const LutWaveform *waveform, uint32_t r)
{
    const LutRegister *reg = &waveform->chip->registers[r];
    g_autofree char *text = lut_register_describe_omission(waveform, reg, command_of(writer->listing, reg));
    lut_listing_comment(writer->listing, "    ", text);
}

static void write_entry(const Writer *writer, uint32_t r)
{
    const LutListing *listing = writer->listing;
    const LutRegister *reg = &writer->chip->registers[r];
    if (is_in_setting_array(writer, reg))
        g_string_append_printf(listing->out, "    {%s, %s + %u, %u},\n", command_of(listing, reg), writer->arrays[r],
                               reg->offset, reg->length);
    else if (reg->is_table && listing->request->command_byte)
        g_string_append_printf(listing->out, "    {%s, %s + 1, %u},\n", command_of(listing, reg), writer->arrays[r],
                               reg->length);
    else
        g_string_append_printf(listing->out, "    {%s, %s, %u},\n", command_of(listing, reg), writer->arrays[r],
                               reg->length);
}

static void write_object(const Writer *writer, const LutWaveform *waveform)
{
    LutListing *listing = writer->listing;
    uint32_t count = 0;
    for (uint32_t r = 0; r < waveform->chip->register_count; r++)
        count += writer->arrays[r] != NULL;

    /* C has no empty arrays. */
    const char *list = count > 0 ? lut_listing_symbol(listing, listing->stems[waveform->slot], "registers") : "NULL";
    g_string_append_c(listing->out, '\n');
    if (count > 0) {
        g_string_append_printf(listing->out, "static const %s_register %s[]", listing->request->prefix, list);
        lut_header_append_initialiser(listing);
        g_string_append_c(listing->out, '\n');
    }
    for (uint32_t r = 0; r < waveform->chip->register_count; r++) {
        if (writer->arrays[r] != NULL)
            write_entry(writer, r);
        else if (!waveform->chip->registers[r].is_extra)
            write_omission(writer, waveform, r);
    }
    g_string_append(listing->out, count > 0 ? "};\n" : "");
    lut_listing_append(listing, "@_MAYBE_UNUSED static const $_waveform ");
    g_string_append_printf(listing->out, "%s = {%u, %s, %u};\n", listing->objects[waveform->slot],
                           lut_listing_slot(waveform), list, count);
}

static void write_scope(Writer *writer, const LutWaveform *waveform, LutScope scope, const char *title)
{
    GString *out = writer->listing->out;
    const size_t start = out->len;
    g_string_append_c(out, '\n');
    lut_listing_comment(writer->listing, "", title);
    const size_t after_title = out->len;
    write_values(writer, waveform, scope);
    write_arrays(writer, waveform, scope, false);
    if (scope == LUT_SCOPE_SETTING && writer->whole != NULL)
        write_whole(writer, waveform);
    write_arrays(writer, waveform, scope, true);
    if (out->len == after_title)
        g_string_truncate(out, start);
}

/* NULL only frees the last one's. */
static void take_layout(Writer *writer, const LutChip *chip)
{
    if (chip == writer->chip)
        return;
    writer->chip = chip;
    g_clear_pointer(&writer->whole, lut_layout_free);
    bool has_table = false;
    for (uint32_t r = 0; r < LUT_MAX_REGISTERS; r++) {
        g_clear_pointer(&writer->tables[r], lut_layout_free);
        if (chip != NULL && chip->registers[r].is_table)
            writer->tables[r] = lut_layout_new_for_register(chip, &chip->registers[r]);
        has_table = has_table || writer->tables[r] != NULL;
    }
    if (chip != NULL && writer->listing->request->what == LUT_WHAT_SETTING)
        writer->whole = lut_layout_new(chip, 0, chip->setting_size);
    else if (chip != NULL && !has_table)
        writer->whole = lut_layout_new(chip, chip->lut_offset, chip->lut_size);
}

void lut_header_write_waveforms(LutListing *listing)
{
    Writer writer = {.listing = listing};
    write_commands(listing);
    take_layout(&writer, listing->request->waveforms[0]->chip);
    write_scope(&writer, listing->request->waveforms[0], LUT_SCOPE_PANEL, "For every waveform");
    for (uint32_t i = 0; i < listing->request->count; i++) {
        const LutWaveform *waveform = listing->request->waveforms[i];
        g_autofree char *title = lut_listing_title(waveform);
        take_layout(&writer, waveform->chip);
        write_scope(&writer, waveform, LUT_SCOPE_SETTING, title);
        write_object(&writer, waveform);
    }
    take_layout(&writer, NULL);
}
