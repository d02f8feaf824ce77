/* Names from headers that a driver's file comes without. */
#include "import/source/reader.h"

typedef struct {
    const char *name;
    uint8_t value;
} Constant;

/* Commands that have one code on every chip of the family. */
static const char *const solomon_prefixes[] = {"SSD16xx_", "SSD16XX_",  "SSD1607_", "SSD1608_", "SSD1619_",
                                               "SSD1675_", "SSD1675B_", "SSD1680_", "SSD1681_", "SSD1683_",
                                               "IL3897_",  "SSD1677_",  NULL};
static const Constant solomon_commands[] = {
    {"DRIVER_CONTROL", 0x01},
    {"GATE_VOLTAGE", 0x03},
    {"SOURCE_VOLTAGE", 0x04},
    {"BOOSTER_SOFTSTART", 0x0C},
    {"BOOSTER_SOFT_START", 0x0C},
    {"GATE_SCAN_START", 0x0F},
    {"DEEP_SLEEP", 0x10},
    {"DATA_MODE", 0x11},
    {"SW_RESET", 0x12},
    {"TEMP_CONTROL", 0x18},
    {"TEMP_WRITE", 0x1A},
    {"MASTER_ACTIVATE", 0x20},
    {"DISP_CTRL1", 0x21},
    {"DISP_CTRL2", 0x22},
    {"WRITE_RAM", 0x24},
    {"WRITE_RAM1", 0x24},
    {"WRITE_RAM2", 0x26},
    {"WRITE_ALTRAM", 0x26},
    {"WRITE_VCOM", 0x2C},
    {"WRITE_LUT", 0x32},
    {"DRIVER_OUTPUT_CONTROL", 0x01},
    {"BOOSTER_SOFT_START", 0x0C},
    {"DATA_ENTRY_MODE", 0x11},
    {"SOFT_RESET", 0x12},
    {"TEMP_SENSOR_CONTROL", 0x18},
    {"BORDER_WAVEFORM", 0x3C},
    {"WRITE_DUMMY", 0x3A},
    {"WRITE_GATELINE", 0x3B},
    {"WRITE_BORDER", 0x3C},
    {"END_OPTION", 0x3F},
    {"SET_RAMXPOS", 0x44},
    {"SET_RAMYPOS", 0x45},
    {"SET_RAMXCOUNT", 0x4E},
    {"SET_RAMYCOUNT", 0x4F},
    {"SET_ANALOGBLOCK", 0x74},
    {"SET_DIGITALBLOCK", 0x7E},
    {NULL, 0},
};

/* These come before the family's. */
static const char *const ssd1608_prefix[] = {"SSD1608_", NULL};
static const Constant ssd1608_commands[] = {
    {"DISPLAY_CONTROL", 0x07}, {"NON_OVERLAP", 0x0B}, {"TEMP_READ", 0x1B}, {"TEMP_CONTROL", 0x1C},
    {"TEMP_LOAD", 0x1D},       {"NOP", 0xFF},         {NULL, 0},
};

/* As in bb_epaper.h. Under other prefixes, drivers disagree on which row is 23h and which 24h. */
static const char *const uc8151_prefix[] = {"UC8151_", NULL};
static const Constant uc8151_commands[] = {
    {"LUT_WB", 0x23},
    {"LUT_BB", 0x24},
    {"LUT_VCOM2", 0x25},
    {NULL, 0},
};

static const char *const ultrachip_prefixes[] = {"UC8151_", "UC8151D_", "UC8253_", "IL0373_",
                                                 "IL0398_", "IL91874_", NULL};
static const Constant ultrachip_commands[] = {
    {"PANEL_SETTING", 0x00},
    {"POWER_SETTING", 0x01},
    {"POWER_ON", 0x04},
    {"BOOSTER_SOFT_START", 0x06},
    {"PDRF", 0x16},
    {"LUT1", 0x20},
    {"LUTWB", 0x23},
    {"LUTBB", 0x24},
    {"RESOLUTION", 0x61},
    {"VCM_DC_SETTING", 0x82},
    {"PSR", 0x00},
    {"PANELSETTING", 0x00},
    {"PWR", 0x01},
    {"POWERSETTING", 0x01},
    {"POF", 0x02},
    {"POFF", 0x02},
    {"POWEROFF", 0x02},
    {"PFS", 0x03},
    {"PON", 0x04},
    {"POWERON", 0x04},
    {"BTST", 0x06},
    {"DSLP", 0x07},
    {"DEEPSLEEP", 0x07},
    {"DTM1", 0x10},
    {"DRF", 0x12},
    {"DTM2", 0x13},
    {"LUT_VCOM", 0x20},
    {"LUTC", 0x20},
    {"LUT_WW", 0x21},
    {"LUTWW", 0x21},
    {"LUT_BW", 0x22},
    {"LUTBW", 0x22},
    {"PLL", 0x30},
    {"CDI", 0x50},
    {"VCOM_CDI", 0x50},
    {"TCON", 0x60},
    {"TRES", 0x61},
    {"VDCS", 0x82},
    {"VCM_DC", 0x82},
    {"PTL", 0x90},
    {"PTIN", 0x91},
    {"PTOU", 0x92},
    {"PMES", 0x05},
    {"DSP", 0x11},
    {"TSC", 0x40},
    {"TSE", 0x41},
    {"LPD", 0x51},
    {"CCSET", 0xE0},
    {"PWS", 0xE3},
    {"TSSET", 0xE5},
    {NULL, 0},
};

static const char *const no_prefix[] = {"", NULL};
/* The first four are the steps of bb_epaper's scripts that send no command. */
static const Constant plain_constants[] = {
    {"BUSY_WAIT", 0xFF}, {"EPD_RESET", 0xFE}, {"MAKE_LUTS", 0xFD}, {"SET_ORIENTATION", 0xFC}, {"true", 1}, {"false", 0},
    {"True", 1},         {"False", 0},        {NULL, 0},
};

static bool strip_prefix(const Token *name, const char *prefix, Token *rest)
{
    const size_t length = strlen(prefix);
    if (name->kind != TOKEN_NAME || name->length <= length || memcmp(name->text, prefix, length) != 0)
        return false;
    *rest = (Token){.text = name->text + length, .length = name->length - (uint32_t)length, .kind = TOKEN_NAME};
    return true;
}

static bool find(const Token *name, const char *const *prefixes, const Constant *constants, int64_t *number)
{
    Token rest;
    while (*prefixes != NULL && !strip_prefix(name, *prefixes, &rest))
        prefixes++;
    for (; *prefixes != NULL && constants->name != NULL; constants++) {
        if (token_is(&rest, constants->name)) {
            *number = constants->value;
            return true;
        }
    }
    return false;
}

/* Arduino defines B0 to B11111111. */
static bool read_arduino_binary(const Token *name, int64_t *number)
{
    Token digits;
    if (!strip_prefix(name, "B", &digits) || digits.length > 8 || strspn(digits.text, "01") < digits.length)
        return false;
    *number = g_ascii_strtoll(digits.text, NULL, 2);
    return true;
}

bool source_known_constant(const Token *name, int64_t *number)
{
    return read_arduino_binary(name, number) || find(name, no_prefix, plain_constants, number) ||
           (name->text[0] <= 'Z' && (find(name, ssd1608_prefix, ssd1608_commands, number) ||
                                     find(name, uc8151_prefix, uc8151_commands, number) ||
                                     find(name, solomon_prefixes, solomon_commands, number) ||
                                     find(name, ultrachip_prefixes, ultrachip_commands, number)));
}

bool source_script_macro(const Token *name, ScriptMacro *macro)
{
    Token rest;
    if (!strip_prefix(name, "U8X8_", &rest))
        return false;
    *macro = (ScriptMacro){.has_command = rest.text[0] == 'C'};
    const uint32_t command = macro->has_command ? 1 : 0;
    if (strspn(rest.text + command, "A") == rest.length - command)
        macro->bytes = rest.length;
    else if (TOKEN_IN(&rest, "A4", "A8", "D1"))
        macro->bytes = (uint32_t)(rest.text[1] - '0');
    return macro->bytes > 0 || TOKEN_IN(&rest, "DLY", "START_TRANSFER", "END_TRANSFER", "END");
}

int32_t source_type_bits(const Token *name)
{
    if (TOKEN_IN(name, "uint8_t", "UBYTE", "byte", "BYTE", "u8", "uint8", "uchar", "u8_t", "UINT8", "char",
                 "prog_uchar"))
        return 8;
    if (TOKEN_IN(name, "int8_t", "i8", "int8"))
        return -8;
    if (TOKEN_IN(name, "uint16_t", "UWORD", "u16", "uint16"))
        return 16;
    if (TOKEN_IN(name, "int16_t", "i16", "int16", "short"))
        return -16;
    if (TOKEN_IN(name, "uint32_t", "UDOUBLE", "u32", "uint32"))
        return 32;
    if (TOKEN_IN(name, "int32_t", "i32", "int32"))
        return -32;
    return TOKEN_IN(name, "int", "long", "size_t", "usize", "isize", "uint", "uint64_t", "int64_t", "u64", "i64",
                    "uint64", "int64")
               ? -64
               : 0;
}

bool source_is_wide_type(const Token *name)
{
    return ABS(source_type_bits(name)) > 8 || TOKEN_IN(name, "float", "double", "f32", "f64", "float32", "float64");
}
