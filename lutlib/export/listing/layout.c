#include "export/listing/layout.h"

enum {
    LONGEST_LINE = 12,
    BITS = 8
};

/* What one byte holds. The masks have a bit for each kind of cell, row, group and field. */
typedef struct {
    uint32_t kinds, rows, groups, fields;
    LutPlace cells[BITS]; /* by their highest bit in this byte, where `tops` has that bit */
    uint32_t tops;
    bool is_extra;
} Content;

typedef struct {
    uint32_t start, length;
    char *heading; /* tells how to read this line and those after it; may be NULL */
    int32_t row;   /* the row to be named before the label, or -1 */
    char *label;
} Line;

struct LutLayout {
    GArray *lines;
};

static uint32_t lowest(uint32_t mask)
{
    return (uint32_t)g_bit_nth_lsf(mask, -1);
}

static uint32_t highest(uint32_t mask)
{
    return (uint32_t)g_bit_nth_msf(mask, -1);
}

static bool is_single(uint32_t mask)
{
    return mask != 0 && (mask & (mask - 1)) == 0;
}

/* One element for each byte of the setting. */
static Content *survey(const LutChip *chip)
{
    Content *contents = g_new0(Content, LUT_MAX_SETTING);
    LutPlace place = LUT_PLACE_START;
    while (lut_place_next(chip, &place)) {
        const LutCellLayout *cell = &chip->cells[place.cell];
        for (uint32_t bit = 0; bit < cell->width && !(cell->per_group && place.index > 0); bit++) {
            const uint32_t position = lut_cell_bit(chip, place, bit), byte = position / BITS, top = position % BITS;
            if (bit + 1 < cell->width && top + 1 < BITS && bit + 1 != cell->low_width)
                continue;
            contents[byte].kinds |= 1U << place.cell;
            contents[byte].rows |= cell->per_row ? 1U << place.row : 0;
            contents[byte].groups |= 1U << place.group;
            contents[byte].cells[top] = place;
            contents[byte].tops |= 1U << top;
        }
    }
    for (uint32_t f = 0; f < chip->field_count; f++) {
        const LutField *field = &chip->fields[f];
        if (field->scope != LUT_SCOPE_SETTING)
            continue;
        contents[field->bit / BITS].fields |= 1U << f;
        contents[(field->bit + field->width - 1) / BITS].fields |= 1U << f;
    }
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
        for (uint32_t i = 0; reg->is_extra && i < reg->length; i++)
            contents[reg->offset + i].is_extra = true;
    return contents;
}

static Content join(const Content *contents, uint32_t length)
{
    Content all = {0};
    for (uint32_t i = 0; i < length; i++) {
        all.kinds |= contents[i].kinds;
        all.rows |= contents[i].rows;
        all.groups |= contents[i].groups;
        all.fields |= contents[i].fields;
        all.is_extra |= contents[i].is_extra;
    }
    return all;
}

/* A record is a run of bytes that belong to the same rows and groups, such as one group's timing. */
static uint32_t record_length(const Content *contents, uint32_t available)
{
    uint32_t length = 1;
    while (length < available && contents[length].rows == contents->rows &&
           contents[length].groups == contents->groups && contents[length].fields == contents->fields)
        length++;
    return length;
}

/* A series is a run of one-byte records of one kind, along a row or across a group. */
static uint32_t series_length(const Content *contents, uint32_t available)
{
    const bool along_row = available > 1 && contents[1].rows == contents->rows;
    uint32_t length = 1;
    while (length < available && contents->kinds != 0 && contents[length].kinds == contents->kinds &&
           record_length(contents + length, available - length) == 1 &&
           (along_row ? contents[length].rows == contents->rows : contents[length].groups == contents->groups))
        length++;
    return length;
}

/* What sets a cell apart from the others in its byte: "A", "CD", "ww", "n+1". */
static void append_cell_place(GString *text, const LutChip *chip, const Content *content, LutPlace place)
{
    const bool by_phase = place.cell == LUT_CELL_LEVEL || place.cell == LUT_CELL_FRAMES;
    const bool by_pair =
        place.cell == LUT_CELL_PAIR_RUNS || (place.cell == LUT_CELL_GATES_ON && !chip->cells[place.cell].per_group);
    if (chip->cells[place.cell].per_row && !is_single(content->rows))
        g_string_append_printf(text, " %s", chip->rows[place.row].key);
    if (by_phase && chip->phase_count > 1)
        g_string_append_printf(text, " %c", (char)('A' + place.index));
    if (by_pair)
        g_string_append_printf(text, " %c%c", (char)('A' + 2 * place.index), (char)('B' + 2 * place.index));
    if (!is_single(content->groups) && place.group == lowest(content->groups))
        g_string_append(text, " [n]");
    else if (!is_single(content->groups))
        g_string_append_printf(text, " [n+%u]", place.group - lowest(content->groups));
}

/* A byte's cells from the high bits down: "level A | B | C | D", "group runs - 1". */
static void append_byte_legend(GString *text, const LutChip *chip, const Content *content)
{
    const LutPlace *previous = NULL;
    for (uint32_t bit = BITS; bit-- > 0;) {
        const LutPlace *place = &content->cells[bit];
        if ((content->tops >> bit & 1) == 0)
            continue;
        g_string_append(text, previous != NULL ? " |" : "");
        if (previous == NULL || previous->cell != place->cell)
            g_string_append_printf(text, "%s%s%s", previous != NULL ? " " : "",
                                   place->cell == LUT_CELL_GROUP_RUNS ? "group " : "", lut_cell_names[place->cell]);
        append_cell_place(text, chip, content, *place);
        if (chip->cells[place->cell].bias != 0)
            g_string_append_printf(text, " - %u", chip->cells[place->cell].bias);
        previous = place;
    }
}

/* `record` is the length of the record that the bytes begin with. NULL for bytes without cells. */
static char *make_heading(const LutChip *chip, const Content *contents, uint32_t record)
{
    if (contents->kinds == 0)
        return NULL;
    GString *text = g_string_new(record > 1 ? "Each group: " : "Each byte: ");
    for (uint32_t i = 0; i < record; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        append_byte_legend(text, chip, &contents[i]);
    }
    return g_string_free(text, FALSE);
}

static char *make_label(const LutChip *chip, const Content *all)
{
    GString *label = g_string_new(NULL);
    if (is_single(all->groups))
        g_string_append_printf(label, "group %u", lowest(all->groups));
    else if (all->groups != 0)
        g_string_append_printf(label, "groups %u-%u", lowest(all->groups), highest(all->groups));
    for (uint32_t f = 0; f < chip->field_count; f++) {
        if ((all->fields >> f & 1) == 0)
            continue;
        g_string_append(label, label->len > 0 ? ", " : "");
        g_string_append(label, chip->fields[f].label);
    }
    g_string_append(label, label->len > 0 ? "" : all->is_extra ? "an extra table" : "reserved");
    return g_string_free(label, FALSE);
}

/* Adds a record or a series, in even parts if it is long. The first line takes the heading. */
static void add_lines(LutLayout *layout, const LutChip *chip, const Content *contents, Line whole)
{
    const uint32_t parts = (whole.length + LONGEST_LINE - 1) / LONGEST_LINE;
    for (uint32_t part = 0; part < parts; part++) {
        const uint32_t from = whole.length * part / parts, to = whole.length * (part + 1) / parts;
        const Content all = join(contents + whole.start + from, to - from);
        const Line line = {
            .start = whole.start + from,
            .length = to - from,
            .heading = part == 0 ? whole.heading : NULL,
            .row = is_single(all.rows) ? (int32_t)lowest(all.rows) : -1,
            .label = make_label(chip, &all),
        };
        g_array_append_val(layout->lines, line);
    }
}

static void clear_line(void *data)
{
    Line *line = data;
    g_free(line->heading);
    g_free(line->label);
}

static LutLayout *arrange(const LutChip *chip, const Content *contents, uint32_t length)
{
    LutLayout *layout = g_new0(LutLayout, 1);
    layout->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    g_array_set_clear_func(layout->lines, clear_line);

    const char *in_force = NULL;
    for (uint32_t start = 0; start < length;) {
        const uint32_t record = record_length(contents + start, length - start);
        Line whole = {
            .start = start,
            .length = record > 1 ? record : series_length(contents + start, length - start),
            .heading = make_heading(chip, contents + start, record),
        };
        if (g_strcmp0(whole.heading, in_force) == 0)
            g_clear_pointer(&whole.heading, g_free);
        else
            in_force = whole.heading;
        add_lines(layout, chip, contents, whole);
        start += whole.length;
    }
    return layout;
}

LutLayout *lut_layout_new(const LutChip *chip, uint32_t offset, uint32_t length)
{
    g_autofree Content *setting = survey(chip);
    return arrange(chip, setting + offset, length);
}

LutLayout *lut_layout_new_for_register(const LutChip *chip, const LutRegister *reg)
{
    return lut_layout_new(chip, reg->offset, reg->length);
}

void lut_layout_free(LutLayout *layout)
{
    if (layout == NULL)
        return;
    g_array_unref(layout->lines);
    g_free(layout);
}

static void append_row(GString *out, const LutWaveform *waveform, uint32_t row)
{
    const char *key = waveform->chip->rows[row].key, *name = lut_waveform_get_row_name(waveform, row);
    if (g_ascii_strcasecmp(key, name) != 0) {
        g_string_append(out, key);
        g_string_append(out, ": ");
    }
    g_string_append(out, name);
    g_string_append(out, ", ");
}

void lut_layout_append(const LutLayout *layout, const LutSyntax *syntax, GString *out, const char *indent,
                       const LutWaveform *waveform, const uint8_t *bytes)
{
    g_autoptr(GString) remark = g_string_new(NULL);
    for (uint32_t i = 0; i < layout->lines->len; i++) {
        const Line *line = &g_array_index(layout->lines, Line, i);
        if (line->heading != NULL)
            lut_source_append_comment(syntax, out, indent, line->heading);
        lut_source_append_bytes(syntax, g_string_append(out, indent), bytes + line->start, line->length);
        g_string_truncate(remark, 0);
        if (line->row >= 0)
            append_row(remark, waveform, (uint32_t)line->row);
        lut_source_append_remark(syntax, out, g_string_append(remark, line->label)->str);
    }
}
