/* Tables of different controllers that have one length, and how their content gives them away. */
#include "import/tables.h"

#include "base/text.h"

enum {
    WRITE_LUT = 0x32,

    /* The IL3895 has ten level bytes, six unused ones, and then its timing. */
    IL3895_LEVELS = 10,
    IL3895_TIMING = 16,
    SSD1607_TIMING = 20,
    /* The frames of the phase that the SSD1607 would read in the first timing byte. */
    SSD1607_FRAMES_OF_PHASE_16 = 28,

    /* Levels, four frame counts and a repeat. */
    SHORT_GROUP = 6,
    /* A repeat, four phases with their frames in the low bits, and a repeat for each pair of them. */
    LONG_GROUP = 7,
    LONG_GROUP_FRAMES = 0x3F,
    ROW = 42,
};

static bool has_timing_at_16(const uint8_t *data, size_t length)
{
    const bool would_run = length > SSD1607_FRAMES_OF_PHASE_16 && (data[SSD1607_FRAMES_OF_PHASE_16] & 0x0F) != 0;
    return lut_bytes_all(data + IL3895_LEVELS, IL3895_TIMING - IL3895_LEVELS, 0) && data[IL3895_TIMING] != 0 &&
           !would_run;
}

static bool has_command_and_timing_at_16(const uint8_t *data, size_t length)
{
    return data[0] == WRITE_LUT && has_timing_at_16(data + 1, length - 1);
}

/* Whether every group that holds anything would run. */
static bool runs_in_short_groups(const uint8_t *data, size_t length)
{
    for (const uint8_t *group = data; group + SHORT_GROUP <= data + length; group += SHORT_GROUP)
        if (!lut_bytes_all(group, SHORT_GROUP, 0) && (group[5] == 0 || lut_bytes_all(group + 1, 4, 0)))
            return false;
    return true;
}

/* Whether every phase that has frames would run. */
static bool runs_in_long_groups(const uint8_t *data, size_t length)
{
    for (const uint8_t *group = data; group + LONG_GROUP <= data + length; group += LONG_GROUP)
        for (size_t phase = 0; phase < 4; phase++)
            if ((group[1 + phase] & LONG_GROUP_FRAMES) != 0 && (group[0] == 0 || group[5 + phase / 2] == 0))
                return false;
    return true;
}

static bool has_short_groups(const uint8_t *data, size_t length)
{
    return runs_in_short_groups(data, length) && !runs_in_long_groups(data, length);
}

static bool has_long_groups(const uint8_t *data, size_t length)
{
    return runs_in_long_groups(data, length) && !runs_in_short_groups(data, length);
}

static bool has_timing_at_20(const uint8_t *data, size_t length)
{
    return !has_timing_at_16(data, length) && data[0] != WRITE_LUT && data[SSD1607_TIMING] != 0;
}

static bool is_il3895(const LutChip *chip)
{
    return chip != NULL && chip->cells[LUT_CELL_FRAMES].bit == 8 * IL3895_TIMING;
}

static bool is_uc81xx(const LutChip *chip)
{
    return chip != NULL && chip->cells[LUT_CELL_FRAMES].per_row &&
           chip->cells[LUT_CELL_FRAMES].group[1] == 8 * SHORT_GROUP;
}

static const char ssd1607[] = "it looks like a table for another controller, the SSD1607 or SSD1608: its timing starts "
                              "at byte 20, not at byte 16";
static const char uc82xx[] =
    "it looks like a table for another controller, such as the UC8253: it makes sense in 7-byte "
    "groups, while in 6-byte groups it has phases that never run";
static const char il3895[] = "it looks like a table for another controller, the IL3895: its timing starts at byte 16, "
                             "not at byte 20";
static const char led_il3895[] = "it looks like a table for another controller, the IL3895: the command 32h, then 29 "
                                 "bytes whose timing starts at byte 16, not at byte 20";
static const char uc81xx[] = "it looks like a table for another controller, a UC81xx such as the UC8151 or UC8179: it "
                             "makes sense in 6-byte groups, while in 7-byte groups it has phases that never run";

const char *lut_table_lookalike(const LutTable *table, const LutChip *chip)
{
    size_t length = 0;
    const uint8_t *data = table->bytes != NULL ? g_bytes_get_data(table->bytes, &length) : NULL;
    if ((length == 29 || length == 30) && is_il3895(chip))
        return has_timing_at_20(data, length) ? ssd1607 : NULL;
    if (length == 30 && has_command_and_timing_at_16(data, length))
        return led_il3895;
    if (length == 29 || length == 30)
        return has_timing_at_16(data, length) ? il3895 : NULL;
    if (length != ROW && length != 44 && length != 56 && length != 60 && length != (size_t)5 * ROW)
        return NULL;
    if (is_uc81xx(chip))
        return has_long_groups(data, length) ? uc82xx : NULL;
    return has_short_groups(data, length) ? uc81xx : NULL;
}
