/* Tells from the chips' descriptions what a run of bytes could be. */
#include "import/tables/search.h"

#include "base/text.h"

const char *const lut_table_kind_names[] = {"nothing", "a LUT", "a setting", "an OTP image", "a row", NULL};

LutTableKind lut_table_kind(const LutChip *chip, size_t length)
{
    if (length == chip->lut_size)
        return LUT_TABLE_LUT;
    if (length == chip->setting_size)
        return LUT_TABLE_SETTING;
    return length > 0 && length == chip->otp.size ? LUT_TABLE_IMAGE : LUT_TABLE_MISFIT;
}

uint32_t lut_chip_count_tables(const LutChip *chip)
{
    uint32_t count = 0;
    for (uint32_t r = 0; r < chip->register_count; r++)
        count += chip->registers[r].is_table;
    return count;
}

/* The register for a row: the one with this command, or for LUT_NO_COMMAND the first of this length, else any. */
static const LutRegister *find_row(const LutChip *chip, int32_t command, size_t length)
{
    const LutRegister *found = NULL;
    uint32_t tables = 0;
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
        tables += reg->is_table;
        if (reg->is_table && (command == LUT_NO_COMMAND || command == reg->command) &&
            (found == NULL || reg->length == length))
            found = reg;
    }
    return tables > 1 ? found : NULL;
}

static LutTableKind kind_after(const LutChip *chip, size_t length, int32_t command)
{
    const LutTableKind kind = lut_table_kind(chip, length);
    if (command == LUT_NO_COMMAND || kind == LUT_TABLE_MISFIT)
        return kind;
    const LutRegister *reg = lut_chip_register(chip, (uint8_t)command);
    const bool takes_it = reg != NULL && reg->is_table && reg->length == chip->lut_size && kind != LUT_TABLE_IMAGE;
    return takes_it ? kind : LUT_TABLE_MISFIT;
}

LutTableKind lut_search_kind(const LutSearch *search, size_t length, int32_t command)
{
    const bool may_be_row = command == LUT_NO_COMMAND || search->carries[command] == LUT_CARRIES_ROW;
    for (guint i = 0; i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        const LutTableKind kind = kind_after(chip, length, command);
        if (kind != LUT_TABLE_MISFIT)
            return kind;
        const LutRegister *row = may_be_row ? find_row(chip, LUT_NO_COMMAND, length) : NULL;
        if (row != NULL && row->length == length)
            return LUT_TABLE_ROW;
    }
    return LUT_TABLE_MISFIT;
}

bool lut_row_fits(const LutRegister *reg, GBytes *bytes, uint32_t sent_length)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    return length >= reg->length &&
           (sent_length == reg->length || lut_bytes_all(data + reg->length, length - reg->length, 0));
}

static bool fits_as_row(const LutChip *chip, LutTable *table, int32_t command)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    const LutRegister *reg = find_row(chip, command, length);
    if (reg == NULL || length < reg->length)
        return false;
    if (lut_bytes_all(data + reg->length, length - reg->length, 0))
        return true;
    const bool fits = lut_row_fits(reg, table->bytes, table->sent_length);
    if (fits)
        lut_table_remark(table, "its bytes after the first %u are not zero, but the code sends only %u, so it fits %s",
                         reg->length, reg->length, chip->id);
    else
        lut_table_remark(table, "its bytes after the first %u are not zero, so it does not fit %s", reg->length,
                         chip->id);
    return fits;
}

void lut_search_fit(const LutSearch *search, LutTable *table, int32_t command)
{
    const size_t length = g_bytes_get_size(table->bytes);
    table->kind = lut_search_kind(search, length, command);
    for (guint i = 0; table->kind != LUT_TABLE_MISFIT && i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        if (table->kind == LUT_TABLE_ROW ? fits_as_row(chip, table, command)
                                         : kind_after(chip, length, command) != LUT_TABLE_MISFIT)
            table->chips |= 1U << i;
    }
}

static uint32_t count_forbidden_levels(const LutChip *chip, const uint8_t *setting)
{
    uint32_t count = 0;
    const LutCellLayout *levels = &chip->cells[LUT_CELL_LEVEL];
    for (uint32_t row = 0; row < chip->row_count; row++) {
        /* A vendor does ship a VCOM row with a forbidden level. */
        for (uint32_t i = 0; !chip->rows[row].is_vcom && i < chip->group_count * chip->phase_count; i++) {
            const uint32_t bit = lut_cell_bit(chip, LUT_CELL_LEVEL, row, i / chip->phase_count, i % chip->phase_count);
            count += !lut_chip_level(chip, row, lut_bits_get(setting, bit, levels->width))->allowed;
        }
    }
    return count;
}

bool lut_search_is_plausible(const LutSearch *search, const LutTable *table)
{
    size_t length = 0, zeros = 0, ones = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    if (table->kind == LUT_TABLE_IMAGE || table->chips == 0 || lut_bytes_all(data, length, data[0]))
        return false;
    if (lut_table_lookalike(table) != NULL)
        return true;
    for (size_t i = 0; i < length; i++) {
        zeros += data[i] == 0;
        ones += data[i] == UINT8_MAX;
    }
    /* Waveforms leave phases unused, and few last as long as a byte can count. */
    if (zeros < length / 10 || ones > length / 5)
        return false;
    if (table->kind == LUT_TABLE_ROW)
        return zeros >= length / 3 && data[0] != 0;
    const LutChip *chip = search->chips->pdata[g_bit_nth_lsf(table->chips, -1)];
    uint8_t setting[LUT_MAX_SETTING] = {0};
    memcpy(setting + (table->kind == LUT_TABLE_LUT ? chip->lut_offset : 0), data, length);
    return count_forbidden_levels(chip, setting) == 0;
}

/* "ssd1607 or il3829"; empty if there is none. */
static char *chips_that_fit(size_t length, LutTableKind kind)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) chip = lut_chip_find(*id, NULL);
        const LutRegister *row = find_row(chip, LUT_NO_COMMAND, length);
        if (kind == LUT_TABLE_ROW ? row != NULL && row->length == length : lut_table_kind(chip, length) == kind)
            g_ptr_array_add(ids, (gpointer)*id);
    }
    return lut_text_alternatives((const char *const *)ids->pdata);
}

char *lut_table_describe_fits(size_t length)
{
    GString *text = g_string_new(NULL);
    for (LutTableKind kind = LUT_TABLE_LUT; kind <= LUT_TABLE_ROW; kind++) {
        g_autofree char *ids = chips_that_fit(length, kind);
        if (*ids != '\0')
            g_string_append_printf(text, "%s%s of %s", text->len > 0 ? ", or " : "", lut_table_kind_names[kind], ids);
    }
    return g_string_free(text, text->len == 0);
}

static void append_lengths(GString *text, const LutChip *chip, size_t length)
{
    const LutRegister *row = find_row(chip, LUT_NO_COMMAND, 0);
    g_string_append_printf(text, "do not fit the %s, where ", chip->label);
    if (row != NULL)
        g_string_append_printf(text, "a row is %u bytes, ", row->length);
    g_string_append_printf(text, "a LUT is %u bytes", chip->lut_size);
    if (chip->setting_size != chip->lut_size)
        g_string_append_printf(text, "%s a setting %u", chip->otp.size > 0 ? "," : " and", chip->setting_size);
    if (chip->otp.size > 0)
        g_string_append_printf(text, " and an OTP image %u", chip->otp.size);
    g_autofree char *fits = lut_table_describe_fits(length);
    if (fits != NULL)
        g_string_append_printf(text, ". That is the length of %s", fits);
}

static void append_all_lengths(GString *text)
{
    const char *separator = "fit no built-in chip. A LUT or a setting has ";
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) chip = lut_chip_find(*id, NULL);
        const LutRegister *row = find_row(chip, LUT_NO_COMMAND, 0);
        g_string_append_printf(text, "%s%u or %u for %s", separator, chip->lut_size, chip->setting_size, *id);
        if (row != NULL)
            g_string_append_printf(text, " (a row %u)", row->length);
        separator = ", ";
    }
}

char *lut_table_describe_misfit(const LutTable *table, const LutChip *chip)
{
    const size_t length = g_bytes_get_size(table->bytes);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%zu %sbytes ", length, table->from_text ? "" : "raw ");
    if (chip != NULL)
        append_lengths(text, chip, length);
    else
        append_all_lengths(text);
    const char *lookalike = lut_table_lookalike(table);
    if (lookalike != NULL)
        g_string_append_printf(text, ". Also, %s", lookalike);
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}
