/* Measuring a Solomon chip's RAM and LUT, which tell it from its relatives. */
#include "sequences/solomon.h"

enum {
    LUT_TEST_LENGTH = 250, /* more than any known chip's setting */
    LUT_TEST_BYTE = 0xA5,
    COLUMN_ADDRESSES = 64,
    SSD1607_COLUMN_ADDRESSES = 32,
    LINE_ADDRESSES = 512,
};

/* In the order of writing: the cells inside come last, so that an address that is clamped or wraps onto one of them
 * does not pass for a cell of its own. */
typedef enum {
    CELL_BEYOND_X,
    CELL_BEYOND_Y,
    CELL_FIRST,
    CELL_LAST,
    CELLS
} Cell;
static const uint8_t cell_marks[CELLS] = {0x3C, 0xC3, 0x69, 0x96};

void ssd_plan_ram_test(ProgPlan *plan, const LutChip *chip, SsdRamTest *test)
{
    const uint32_t x = (chip->sources - 1) / 8, y = chip->gates - 1;
    const uint32_t columns[CELLS] = {x + 1, x, 0, x}, lines[CELLS] = {y, y + 1, 0, y};
    ssd_plan_area(plan, chip, chip->sources + 8, chip->gates + 1);
    for (size_t cell = 0; cell < CELLS; cell++) {
        ssd_plan_seek(plan, chip, columns[cell], lines[cell]);
        PROG_PLAN_SEND(plan, SSD_WRITE_RAM, cell_marks[cell]);
    }
    for (size_t cell = 0; cell < CELLS; cell++) {
        ssd_plan_seek(plan, chip, columns[cell], lines[cell]);
        ssd_plan_read_ram(plan, chip, &test->found[cell], 1);
    }
}

bool ssd_check_ram_answer(const ProgSession *session, const SsdRamTest *test, GError **error)
{
    return test->found[CELL_FIRST] == cell_marks[CELL_FIRST] ||
           prog_fail_silent(session, "a RAM cell that was just written", test->found[CELL_FIRST], error);
}

/* How the RAM that was found relates to the chip's; NULL if it is the same. */
static const char *ram_difference(const uint8_t found[CELLS])
{
    if (found[CELL_LAST] != cell_marks[CELL_LAST])
        return "smaller than";
    if (found[CELL_BEYOND_X] == cell_marks[CELL_BEYOND_X])
        return "wider than";
    if (found[CELL_BEYOND_Y] == cell_marks[CELL_BEYOND_Y])
        return "taller than";
    return NULL;
}

bool ssd_judge_ram(const LutChip *chip, const SsdRamTest *test, GString *detail)
{
    const char *difference = ram_difference(test->found);
    g_string_append_printf(detail, "%sRAM %s %u x %u", detail->len > 0 ? ", " : "",
                           difference != NULL ? difference : "of", chip->sources, chip->gates);
    return difference == NULL;
}

/* The cell before it is written last, so that an address that is clamped does not pass for a cell of its own. */
static bool has_cell(ProgSession *session, bool is_line, uint32_t place, bool *exists, GError **error)
{
    uint8_t found = 0;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    ssd_plan_area(plan, session->chip, is_line ? 8 : 8 * (place + 1), is_line ? place + 1 : 1);
    ssd_plan_seek(plan, session->chip, is_line ? 0 : place, is_line ? place : 0);
    PROG_PLAN_SEND(plan, SSD_WRITE_RAM, cell_marks[CELL_LAST]);
    ssd_plan_seek(plan, session->chip, is_line ? 0 : place - 1, is_line ? place - 1 : 0);
    PROG_PLAN_SEND(plan, SSD_WRITE_RAM, cell_marks[CELL_FIRST]);
    ssd_plan_seek(plan, session->chip, is_line ? 0 : place, is_line ? place : 0);
    ssd_plan_read_ram(plan, session->chip, &found, 1);
    const bool ok = prog_session_run(session, plan, NULL, error);
    *exists = found == cell_marks[CELL_LAST];
    return ok;
}

static bool count_cells(ProgSession *session, bool is_line, uint32_t most, uint32_t *count, GError **error)
{
    for (*count = 1; *count < most;) {
        const uint32_t middle = (*count + most) / 2;
        bool exists = false;
        if (!has_cell(session, is_line, middle, &exists, error))
            return false;
        if (exists)
            *count = middle + 1;
        else
            most = middle;
    }
    return true;
}

bool ssd_measure_ram(ProgSession *session, uint32_t *width, uint32_t *height, GError **error)
{
    const LutChip *chip = session->chip;
    const uint32_t least = chip->link.reading == LUT_READING_SWEEP ? SSD1607_COLUMN_ADDRESSES : COLUMN_ADDRESSES;
    const bool ok = count_cells(session, false, MAX(least, 1U << g_bit_storage(chip->sources / 8)), width, error) &&
                    count_cells(session, true, MAX(LINE_ADDRESSES, 1U << g_bit_storage(chip->gates)), height, error);
    *width *= 8;
    return ok;
}

bool ssd_measure_lut(ProgSession *session, uint32_t *length, GError **error)
{
    uint8_t echo[LUT_TEST_LENGTH] = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "measure the LUT");
    prog_plan_fill(plan, SSD_WRITE_LUT, LUT_TEST_BYTE, sizeof echo);
    prog_plan_read(plan, SSD_READ_LUT, echo, sizeof echo);
    /* What did not fit may have spilled into the rails. */
    prog_plan_power_up(plan);
    if (!prog_session_run(session, plan, NULL, error))
        return false;
    for (*length = 0; *length < sizeof echo && echo[*length] == LUT_TEST_BYTE;)
        ++*length;
    return true;
}

/* An SSD1680A has the SSD1680's status and RAM, and an SSD1683 the SSD1619A's, but both have another OTP map. */
bool ssd_judge_lut(ProgSession *session, ProgIdentity *identity, GError **error)
{
    const LutChip *chip = session->chip;
    uint32_t length = 0;
    if (!ssd_measure_lut(session, &length, error))
        return false;
    const bool fits = length >= chip->lut_size && length <= chip->setting_size;
    g_autofree char *text = length == 0 ? g_strdup(", but no answer to the test of the LUT's length")
                            : fits      ? g_strdup_printf(", LUT of %u bytes", chip->lut_size)
                                   : g_strdup_printf(", but a LUT of %u bytes instead of %u", length, chip->lut_size);
    g_strlcat(identity->detail, text, sizeof identity->detail);
    identity->verdict = fits ? PROG_IDENTITY_MATCH : PROG_IDENTITY_MISMATCH;
    identity->is_unproven = length == 0;
    return true;
}

bool ssd_check_presence(ProgSession *session, GError **error)
{
    SsdRamTest test = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    ssd_plan_ram_test(plan, session->chip, &test);
    return prog_session_run(session, plan, NULL, error) && ssd_check_ram_answer(session, &test, error);
}

/* No burn uses the temperature register, and a module that was just plugged in has its reset value there. */
void ssd_plan_witness(ProgWitness *witness)
{
    PROG_PLAN_SEND(witness->before, SSD_WRITE_TEMPERATURE, 0x16, 0x90);
    prog_plan_read(witness->before, SSD_READ_TEMPERATURE, witness->first, 2);
    prog_plan_read(witness->after, SSD_READ_TEMPERATURE, witness->second, 2);
}
