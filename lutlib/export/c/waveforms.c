/* Each waveform's constants, tables and list of registers. What belongs to the panel is written once, ahead of them. */
#include "export/c/header.h"

#include "export/source.h"

enum {
    BITS = 8
};

typedef struct {
    LutHeader *header;
    LutLayout *tables[LUT_MAX_REGISTERS]; /* NULL for a register that is not a table */
    LutLayout *whole;                     /* of the setting, or of a LUT that no register carries; may be NULL */
    /* The names that the panel and the waveform in hand have been given. */
    const char *values[LUT_MAX_FIELDS];
    const char *arrays[LUT_MAX_REGISTERS]; /* NULL for a register that is left out */
    const char *setting;
} Writer;

static LutScope scope_of(const LutRegister *reg)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (reg->bytes[i].source == LUT_SOURCE_SETTING)
            return LUT_SCOPE_SETTING;
    return LUT_SCOPE_PANEL;
}

/* The bits of the field that a register's byte sends. */
static uint32_t bits_of_field(const LutRegisterByte *byte, const LutField *field)
{
    const LutSource source = field->scope == LUT_SCOPE_PANEL ? LUT_SOURCE_PANEL : LUT_SOURCE_SETTING;
    const uint32_t mask = ((1U << field->width) - 1) << field->bit % BITS;
    if (byte->source != source || byte->offset < field->bit / BITS || byte->offset > field->bit / BITS + 1)
        return 0;
    return (byte->offset == field->bit / BITS ? mask : mask >> BITS) & byte->value;
}

static bool holds_field(const LutRegister *reg, const LutField *field)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (bits_of_field(&reg->bytes[i], field) != 0)
            return true;
    return false;
}

static bool has_register(const LutChip *chip, const LutField *field)
{
    for (uint32_t r = 0; r < chip->register_count; r++)
        if (holds_field(&chip->registers[r], field))
            return true;
    return false;
}

/* Whether a register's bytes lie in the setting as they are sent. */
static bool is_slice(const LutRegister *reg)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (reg->bytes[i].source != LUT_SOURCE_SETTING || reg->bytes[i].value != UINT8_MAX ||
            reg->bytes[i].offset != reg->bytes[0].offset + i)
            return false;
    return reg->length > 0;
}

static bool is_in_setting_array(const Writer *writer, const LutRegister *reg)
{
    return writer->header->job->what == LUT_WHAT_SETTING && reg->is_table && is_slice(reg);
}

static const char *stem_of(const Writer *writer, const LutWaveform *waveform, LutScope scope)
{
    return scope == LUT_SCOPE_PANEL ? NULL : writer->header->stems[waveform->slot];
}

static void write_commands(LutHeader *header)
{
    size_t width = 0;
    for (uint32_t r = 0; r < header->chip->register_count; r++)
        width = MAX(width, strlen(header->commands[r]));
    g_string_append(header->out, width > 0 ? "\n/* Commands */\n" : "");
    for (uint32_t r = 0; r < header->chip->register_count; r++)
        g_string_append_printf(header->out, "#define %-*s 0x%02X\n", (int)width, header->commands[r],
                               header->chip->registers[r].command);
}

static void write_value(Writer *writer, const LutWaveform *waveform, const LutField *field, size_t width)
{
    GString *out = writer->header->out;
    const uint32_t code = lut_waveform_get_code(waveform, field);
    const bool documented = lut_scale_find_code(&field->scale, code) != NULL;
    g_autofree char *meaning = documented ? lut_scale_describe(&field->scale, code) : NULL;
    g_string_append_printf(out, "#define %-*s 0x%02X /* ", (int)width, writer->values[field->index], code);
    lut_source_append_text(out, field->label);
    g_string_append(out, ": ");
    lut_source_append_text(out, documented ? meaning : "an undocumented code");
    if (documented && field->scale.evidence >= LUT_EVIDENCE_INFERRED)
        g_string_append(out, " (an estimate)");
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
        writer->values[f] = lut_header_macro(writer->header, stem_of(writer, waveform, scope), chip->fields[f].key);
        width = MAX(width, strlen(writer->values[f]));
    }
    for (uint32_t f = 0; f < chip->field_count; f++)
        if (chip->fields[f].scope == scope)
            write_value(writer, waveform, &chip->fields[f], width);
}

/* The byte in terms of the constants for the fields that it holds whole: "(EPD_VGH << 4) | EPD_VGL". */
static void append_byte(const Writer *writer, const LutRegisterByte *byte, uint32_t value)
{
    const LutChip *chip = writer->header->chip;
    GString *out = writer->header->out;
    const size_t start = out->len;
    for (uint32_t f = 0; f < chip->field_count; f++) {
        const uint32_t shift = chip->fields[f].bit % BITS, mask = ((1U << chip->fields[f].width) - 1) << shift;
        if (bits_of_field(byte, &chip->fields[f]) != mask)
            continue;
        g_string_append(out, out->len > start ? " | " : "");
        if (shift > 0)
            g_string_append_printf(out, "(%s << %u)", writer->values[f], shift);
        else
            g_string_append(out, writer->values[f]);
        value &= ~mask;
    }
    if (value != 0 || out->len == start)
        g_string_append_printf(out, "%s0x%02X", out->len > start ? " | " : "", value);
}

static void append_list(const Writer *writer, const LutRegister *reg, const uint8_t *data, bool on_one_line)
{
    GString *out = writer->header->out;
    for (uint32_t i = 0; i < reg->length; i++) {
        g_string_append(out, !on_one_line ? "\n    " : i > 0 ? ", " : "");
        append_byte(writer, &reg->bytes[i], data[i]);
        g_string_append(out, on_one_line ? "" : ",");
    }
    g_string_append(out, on_one_line ? "};" : "\n};");
}

static void write_small_array(const Writer *writer, const char *name, const LutRegister *reg, const uint8_t *data)
{
    GString *out = writer->header->out;
    const size_t line_start = out->len;
    g_string_append_printf(out, "static const uint8_t %s[] = {", name);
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
} Table;

static void write_table(LutHeader *header, const LutWaveform *waveform, Table table)
{
    lut_header_append(header, table.maybe_unused ? "\n@_MAYBE_UNUSED " : "\n");
    g_string_append_printf(header->out, "static const uint8_t %s[%u] = {\n", table.name, table.length);
    lut_layout_append(table.layout, header->out, waveform, table.data);
    g_string_append(header->out, "};\n");
}

static void write_whole(Writer *writer, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const bool is_setting = writer->header->job->what == LUT_WHAT_SETTING;
    const char *stem = stem_of(writer, waveform, LUT_SCOPE_SETTING);
    writer->setting = lut_header_symbol(writer->header, stem, is_setting ? "setting" : "lut");
    write_table(writer->header, waveform,
                (Table){writer->setting, writer->whole, waveform->setting + (is_setting ? 0 : chip->lut_offset),
                        is_setting ? chip->setting_size : chip->lut_size, true});
}

/* Writes the data of the registers in a scope: either its tables or the others. */
static void write_arrays(Writer *writer, const LutWaveform *waveform, LutScope scope, bool tables)
{
    for (uint32_t r = 0; r < waveform->chip->register_count; r++) {
        const LutRegister *reg = &waveform->chip->registers[r];
        if (scope_of(reg) != scope || reg->is_table != tables)
            continue;
        g_autofree uint8_t *data = g_malloc0(reg->length + 1);
        const bool sent = lut_waveform_get_register(waveform, reg, data);
        if (reg->length == 0 || is_in_setting_array(writer, reg) || (!sent && !tables)) {
            writer->arrays[r] = !sent ? NULL : reg->length == 0 ? "NULL" : writer->setting;
            continue;
        }
        const char *name = lut_header_symbol(writer->header, stem_of(writer, waveform, scope), reg->name);
        writer->arrays[r] = sent ? name : NULL;
        if (tables)
            write_table(writer->header, waveform, (Table){name, writer->tables[r], data, reg->length, !sent});
        else
            write_small_array(writer, name, reg, data);
    }
}

static void write_omission(const Writer *writer, const LutWaveform *waveform, uint32_t r)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(GString) text = g_string_new(writer->header->commands[r]);
    const char *separator = " is left out, since the project has only an assumed ";
    for (uint32_t f = 0; f < chip->field_count; f++) {
        if (holds_field(&chip->registers[r], &chip->fields[f]) && lut_waveform_is_assumed(waveform, &chip->fields[f])) {
            g_string_append(g_string_append(text, separator), chip->fields[f].label);
            separator = ", ";
        }
    }
    lut_source_append_comment(writer->header->out, "    ", g_string_append_c(text, '.')->str);
}

static void write_entry(const Writer *writer, uint32_t r)
{
    const LutHeader *header = writer->header;
    const LutRegister *reg = &header->chip->registers[r];
    if (is_in_setting_array(writer, reg))
        g_string_append_printf(header->out, "    {%s, %s + %u, %u},\n", header->commands[r], writer->arrays[r],
                               reg->bytes[0].offset, reg->length);
    else
        g_string_append_printf(header->out, "    {%s, %s, %u},\n", header->commands[r], writer->arrays[r], reg->length);
}

static void write_object(const Writer *writer, const LutWaveform *waveform)
{
    LutHeader *header = writer->header;
    uint32_t count = 0;
    for (uint32_t r = 0; r < header->chip->register_count; r++)
        count += writer->arrays[r] != NULL;

    /* C has no empty arrays. */
    const char *list = count > 0 ? lut_header_symbol(header, header->stems[waveform->slot], "registers") : "NULL";
    g_string_append_c(header->out, '\n');
    if (count > 0)
        g_string_append_printf(header->out, "static const %s_register %s[] = {\n", header->job->prefix, list);
    for (uint32_t r = 0; r < header->chip->register_count; r++) {
        if (writer->arrays[r] != NULL)
            write_entry(writer, r);
        else
            write_omission(writer, waveform, r);
    }
    g_string_append(header->out, count > 0 ? "};\n" : "");
    lut_header_append(header, "@_MAYBE_UNUSED static const $_waveform ");
    g_string_append_printf(header->out, "%s = {%u, %s, %u};\n", header->objects[waveform->slot], waveform->slot, list,
                           count);
}

static void write_scope(Writer *writer, const LutWaveform *waveform, LutScope scope, const char *title)
{
    GString *out = writer->header->out;
    const size_t start = out->len;
    lut_source_append_comment(g_string_append_c(out, '\n'), "", title);
    const size_t after_title = out->len;
    write_values(writer, waveform, scope);
    write_arrays(writer, waveform, scope, false);
    if (scope == LUT_SCOPE_SETTING && writer->whole != NULL)
        write_whole(writer, waveform);
    write_arrays(writer, waveform, scope, true);
    if (out->len == after_title)
        g_string_truncate(out, start);
}

void lut_header_write_waveforms(LutHeader *header)
{
    const LutChip *chip = header->chip;
    Writer writer = {.header = header};
    bool has_table = false;
    for (uint32_t r = 0; r < chip->register_count; r++) {
        if (chip->registers[r].is_table)
            writer.tables[r] = lut_layout_new_for_register(chip, &chip->registers[r]);
        has_table = has_table || chip->registers[r].is_table;
    }
    if (header->job->what == LUT_WHAT_SETTING)
        writer.whole = lut_layout_new(chip, 0, chip->setting_size);
    else if (!has_table)
        writer.whole = lut_layout_new(chip, chip->lut_offset, chip->lut_size);

    write_commands(header);
    write_scope(&writer, header->job->waveforms[0], LUT_SCOPE_PANEL, "For every waveform");
    for (uint32_t i = 0; i < header->job->count; i++) {
        const LutWaveform *waveform = header->job->waveforms[i];
        g_autofree char *title = g_strdup_printf("Slot %u, \"%s\"", waveform->slot, waveform->name);
        write_scope(&writer, waveform, LUT_SCOPE_SETTING, title);
        write_object(&writer, waveform);
    }
    for (uint32_t r = 0; r < chip->register_count; r++)
        lut_layout_free(writer.tables[r]);
    lut_layout_free(writer.whole);
}
