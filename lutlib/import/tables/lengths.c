/* Tells from the chips' descriptions what a run of bytes could be. */
#include "import/tables/search.h"

#include "base/text.h"
#include "import/judge/judge.h"

const char *const lut_table_kind_names[] = {"nothing", "a LUT", "a setting", "an OTP image", "a row", NULL};

static bool is_setting_without_its_end(const LutChip *chip, size_t length)
{
    return length >= chip->lut_offset + chip->lut_size && length < chip->setting_size &&
           lut_bytes_all(chip->reserved + length, chip->setting_size - length, 0xFF);
}

LutTableKind lut_table_kind(const LutChip *chip, size_t length)
{
    if (length == chip->lut_size)
        return LUT_TABLE_LUT;
    if (length == chip->setting_size)
        return LUT_TABLE_SETTING;
    if (lut_lengths_include(&chip->lengths, length))
        return is_setting_without_its_end(chip, length) ? LUT_TABLE_SETTING : LUT_TABLE_LUT;
    return length > 0 && length == chip->otp.size ? LUT_TABLE_IMAGE : LUT_TABLE_MISFIT;
}

uint32_t lut_chip_count_tables(const LutChip *chip)
{
    uint32_t count = 0;
    for (uint32_t r = 0; r < chip->register_count; r++)
        count += chip->registers[r].is_table && !chip->registers[r].is_extra;
    return count;
}

static bool has_length(const LutRegister *reg, size_t length)
{
    return reg->length == length || lut_lengths_include(&reg->lengths, length);
}

/* The register for a row: the one with this command, or for LUT_NO_COMMAND the first of this length, else any. */
static const LutRegister *find_row(const LutChip *chip, int32_t command, size_t length)
{
    const LutRegister *found = NULL;
    uint32_t tables = 0;
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
        tables += reg->is_table;
        if (reg->is_table && (command == LUT_NO_COMMAND || command == reg->command) &&
            (found == NULL || has_length(reg, length)))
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
        if (row != NULL && has_length(row, length))
            return LUT_TABLE_ROW;
    }
    return LUT_TABLE_MISFIT;
}

bool lut_row_fits(const LutRegister *reg, GBytes *bytes, uint32_t sent_length)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    length = sent_length != 0 ? MIN(length, sent_length) : length;
    if (length < reg->length)
        return has_length(reg, length) || (sent_length != 0 && (length % 6 == 0 || length % 7 == 0)); /* whole groups */
    return lut_bytes_all(data + reg->length, length - reg->length, 0);
}

static bool fits_as_row(const LutSearch *search, const LutChip *chip, const LutTable *table, int32_t command)
{
    const size_t length = g_bytes_get_size(table->bytes);
    const LutRegister *reg = find_row(chip, command, length);
    /* A driver may send a table that the chip ignores in this layout, or in all. */
    if (reg == NULL && command != LUT_NO_COMMAND && (!search->is_row[command] || table->sent_length != 0))
        reg = find_row(chip, LUT_NO_COMMAND, length);
    return reg != NULL && lut_row_fits(reg, table->bytes, table->sent_length);
}

void lut_search_fit(const LutSearch *search, LutTable *table, int32_t command)
{
    const size_t length = g_bytes_get_size(table->bytes);
    table->kind = lut_search_kind(search, length, command);
    if (table->sent_length != 0 && command != LUT_NO_COMMAND && search->carries[command] == LUT_CARRIES_ROW &&
        length <= LUT_LONGEST_ROW)
        table->kind = LUT_TABLE_ROW;
    for (guint i = 0; table->kind != LUT_TABLE_MISFIT && i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        if (table->kind == LUT_TABLE_ROW ? fits_as_row(search, chip, table, command)
                                         : kind_after(chip, length, command) != LUT_TABLE_MISFIT)
            table->chips |= UINT64_C(1) << i;
    }
}

static bool has_forbidden_level(const LutChip *chip, const uint8_t *setting)
{
    /* A vendor does ship a VCOM row with a forbidden level. */
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at) && at.cell == LUT_CELL_LEVEL;)
        if (!chip->rows[at.row].is_vcom && !lut_chip_level(chip, at.row, lut_cell_get(chip, setting, at))->allowed)
            return true;
    return false;
}

bool lut_search_is_plausible(const LutSearch *search, const LutTable *table)
{
    size_t length = 0, zeros = 0, ones = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    if (table->kind == LUT_TABLE_IMAGE || table->chips == 0 || lut_bytes_all(data, length, data[0]))
        return false;
    for (size_t i = 0; i < length; i++) {
        zeros += data[i] == 0;
        ones += data[i] == UINT8_MAX;
    }
    /* Waveforms leave phases unused, and few last as long as a byte can count. */
    if (zeros < length / 10 || ones > length / 5)
        return false;
    if (table->kind == LUT_TABLE_ROW)
        return zeros >= length / 3 && (data[0] != 0 || data[1] != 0);
    for (uint64_t chips = table->chips; chips != 0; chips &= chips - 1) {
        const LutChip *chip = search->chips->pdata[__builtin_ctzll(chips)];
        uint8_t setting[LUT_MAX_SETTING] = {0};
        const uint32_t offset = lut_table_kind(chip, length) == LUT_TABLE_LUT ? chip->lut_offset : 0;
        memcpy(setting + offset, data, MIN(length, chip->setting_size - offset));
        if (!has_forbidden_level(chip, setting) && lut_judge_content(chip, setting) >= 2 * LUT_SENSIBLE)
            return true;
    }
    return false;
}

/* "ssd1607 or il3829"; empty if there is none. */
static char *chips_that_fit(size_t length, LutTableKind kind)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) chip = lut_chip_find(*id, NULL);
        const LutRegister *row = find_row(chip, LUT_NO_COMMAND, length);
        if (kind == LUT_TABLE_ROW ? row != NULL && has_length(row, length) : lut_table_kind(chip, length) == kind)
            g_ptr_array_add(ids, (gpointer)*id);
    }
    return lut_text_some_of((const char *const *)ids->pdata);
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

static bool is_near(size_t length, size_t image_size)
{
    return 20 * length > 19 * image_size && 20 * length < 21 * image_size;
}

static void append_lengths(GString *text, const LutChip *chip, size_t length)
{
    const LutRegister *row = find_row(chip, LUT_NO_COMMAND, 0);
    g_string_append_printf(text, "do not fit the %s, where ", chip->label);
    if (row != NULL)
        g_string_append_printf(text, "a row is %u bytes, ", row->length);
    g_string_append_printf(text, "a LUT is %u bytes", chip->lut_size);
    for (uint32_t i = 0; i < chip->lengths.count; i++)
        g_string_append_printf(text, " (drivers also have %u)", chip->lengths.values[i]);
    if (chip->setting_size != chip->lut_size)
        g_string_append_printf(text, "%s a setting %u", chip->otp.size > 0 ? "," : " and", chip->setting_size);
    if (chip->otp.size > 0)
        g_string_append_printf(text, " and an OTP image %u", chip->otp.size);
    g_autofree char *fits = lut_table_describe_fits(length);
    if (chip->otp.size == 0 && length > 0 && length == chip->otp.dump_size)
        g_string_append(text, ". It may be a dump, but where the waveforms lie in this chip's OTP is unknown");
    else if (fits == NULL && is_near(length, chip->otp.size))
        g_string_append(text, ". If this is a dump, it is damaged: read the module again");
    else if (fits != NULL)
        g_string_append_printf(text, ". That is the length of %s", fits);
}

static void append_nearest(GString *text, size_t length)
{
    size_t nearest = 0;
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) chip = lut_chip_find(*id, NULL);
        const LutRegister *row = find_row(chip, LUT_NO_COMMAND, 0);
        const size_t own[] = {chip->lut_size, chip->setting_size, chip->otp.size, row != NULL ? row->length : 0};
        for (size_t i = 0; i < G_N_ELEMENTS(own); i++)
            if (own[i] > 0 && own[i] != length &&
                (nearest == 0 || labs((long)own[i] - (long)length) < labs((long)nearest - (long)length)))
                nearest = own[i];
    }
    g_autofree char *fits = lut_table_describe_fits(nearest);
    g_string_append_printf(text, "fit no built-in chip. The nearest length is %zu, %s", nearest, fits);
    if (nearest > LUT_MAX_SETTING && is_near(length, nearest))
        g_string_append(text, ". If this is a dump, it is damaged");
}

char *lut_table_describe_misfit(const LutTable *table, const LutChip *chip)
{
    const size_t length = g_bytes_get_size(table->bytes);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%zu %sbytes ", length, table->from_text ? "" : "raw ");
    if (chip != NULL)
        append_lengths(text, chip, length);
    else
        append_nearest(text, length);
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}
