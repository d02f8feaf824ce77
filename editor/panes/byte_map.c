#include "panes/byte_map.h"

#include "document/edits.h"

const char *const ed_cell_titles[LUT_CELLS] = {"Level", "Frames", "Pair runs", "Group runs", "Group rate", "Gates on"};

/* The bits of the byte at `offset` that a value at `bit` covers. */
static uint8_t bits_in_byte(uint32_t bit, uint32_t width, uint32_t offset)
{
    if (offset != bit / 8 && offset != bit / 8 + 1)
        return 0;
    return (uint8_t)(((1U << width) - 1) << bit % 8 >> 8 * (offset - bit / 8));
}

static bool lies_in(const LutField *field, uint32_t offset)
{
    return field->scope == LUT_SCOPE_SETTING && bits_in_byte(field->bit, field->width, offset) != 0;
}

uint32_t ed_list_lit_bytes(const EdDocument *document, EdLitByte *lit)
{
    const LutChip *chip = ed_document_get_layout(document);
    uint32_t count = 0;
    for (uint32_t cell = 0; cell < LUT_CELLS; cell++) {
        if (chip->cells[cell].width == 0)
            continue;
        const LutPlace place = ed_edit_place(document, (LutCell)cell);
        const uint32_t first = lut_cell_bit(chip, place, 0) / 8;
        const uint32_t last = lut_cell_bit(chip, place, chip->cells[cell].width - 1) / 8;
        lit[count++] = (EdLitByte){place.cell, first, lut_cell_mask(chip, place, first)};
        if (last != first)
            lit[count++] = (EdLitByte){place.cell, last, lut_cell_mask(chip, place, last)};
    }
    return count;
}

static EdSelection move_to(const LutChip *chip, EdSelection at, LutPlace place)
{
    at.row = chip->cells[place.cell].per_row ? place.row : at.row;
    at.group = place.group;
    if (place.cell == LUT_CELL_LEVEL || place.cell == LUT_CELL_FRAMES)
        at.phase = place.index;
    else if ((place.cell == LUT_CELL_PAIR_RUNS || place.cell == LUT_CELL_GATES_ON) && at.phase / 2 != place.index)
        at.phase = 2 * place.index;
    return at;
}

bool ed_byte_find_place(const LutChip *chip, uint32_t offset, EdSelection *at)
{
    const EdSelection from = *at;
    int least = INT_MAX;
    for (LutPlace place = LUT_PLACE_START; lut_place_next(chip, &place);) {
        const EdSelection to = move_to(chip, from, place);
        const int moves = (to.row != from.row) + (to.group != from.group) + (to.phase != from.phase);
        if (moves < least && lut_cell_mask(chip, place, offset) != 0) {
            least = moves;
            *at = to;
        }
    }
    return least != INT_MAX;
}

const LutField *ed_byte_find_field(const LutChip *chip, uint32_t offset)
{
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (lies_in(field, offset))
            return field;
    return NULL;
}

bool ed_byte_is_assumed(const LutWaveform *waveform, uint32_t offset)
{
    const LutChip *chip = waveform->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (lies_in(field, offset) && lut_waveform_is_assumed(waveform, field))
            return true;
    return false;
}

char *ed_byte_describe(const LutWaveform *waveform, uint32_t offset)
{
    const LutChip *chip = waveform->chip;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Byte %u: 0x%02X", offset, waveform->setting[offset]);
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at);) {
        if (lut_cell_mask(chip, at, offset) == 0)
            continue;
        g_autofree char *where = lut_cell_describe(chip, at.cell, at.row, at.group, at.index);
        const uint32_t value = lut_waveform_get_cell(waveform, at.cell, at.row, at.group, at.index);
        const bool is_code = at.cell == LUT_CELL_LEVEL || at.cell == LUT_CELL_RATE;
        g_string_append_printf(text, "\n%s of %s: %s%u", ed_cell_titles[at.cell], where, is_code ? "code " : "", value);
    }
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (!lies_in(field, offset))
            continue;
        g_autofree char *value = lut_scale_describe(&field->scale, lut_waveform_get_code(waveform, field));
        g_string_append_printf(text, "\n%s: %s%s", field->label, value,
                               lut_waveform_is_assumed(waveform, field) ? ", assumed" : "");
    }
    if (chip->reserved[offset] != 0)
        g_string_append_printf(text, "\nReserved bits: 0x%02X", chip->reserved[offset]);
    return g_string_free(text, FALSE);
}
