/* CRCs as text: the catalogue, and parameters. Names and keys are those of CRC RevEng, which other tools share. */
#include "base/text.h"
#include "crc/crc.h"

#include <string.h>

#define NAME_PREFIX "CRC-16/"
#define EXAMPLE "\"poly=0x1021 init=0xFFFF refin=false refout=false xorout=0x0000\""

const LutNamedCrc lut_crc_catalogue[] = {
    {"CRC-16/ARC", {0x8005, 0x0000, 0x0000, true, true}, {"LHA", "CRC-IBM"}},
    {"CRC-16/CDMA2000", {0xC867, 0xFFFF, 0x0000, false, false}, {NULL}},
    {"CRC-16/CMS", {0x8005, 0xFFFF, 0x0000, false, false}, {NULL}},
    {"CRC-16/DDS-110", {0x8005, 0x800D, 0x0000, false, false}, {NULL}},
    {"CRC-16/DECT-R", {0x0589, 0x0000, 0x0001, false, false}, {"R-CRC-16"}},
    {"CRC-16/DECT-X", {0x0589, 0x0000, 0x0000, false, false}, {"X-CRC-16"}},
    {"CRC-16/DNP", {0x3D65, 0x0000, 0xFFFF, true, true}, {NULL}},
    {"CRC-16/EN-13757", {0x3D65, 0x0000, 0xFFFF, false, false}, {NULL}},
    {"CRC-16/GENIBUS", {0x1021, 0xFFFF, 0xFFFF, false, false}, {"DARC", "EPC", "EPC-C1G2", "I-CODE"}},
    {"CRC-16/GSM", {0x1021, 0x0000, 0xFFFF, false, false}, {NULL}},
    {"CRC-16/IBM-3740", {0x1021, 0xFFFF, 0x0000, false, false}, {"AUTOSAR", "CCITT-FALSE"}},
    {"CRC-16/IBM-SDLC", {0x1021, 0xFFFF, 0xFFFF, true, true}, {"ISO-HDLC", "ISO-IEC-14443-3-B", "X-25", "CRC-B"}},
    {"CRC-16/ISO-IEC-14443-3-A", {0x1021, 0xC6C6, 0x0000, true, true}, {"CRC-A"}},
    {"CRC-16/KERMIT", {0x1021, 0x0000, 0x0000, true, true}, {"BLUETOOTH", "CCITT-TRUE", "V-41-LSB"}},
    {"CRC-16/LJ1200", {0x6F63, 0x0000, 0x0000, false, false}, {NULL}},
    {"CRC-16/M17", {0x5935, 0xFFFF, 0x0000, false, false}, {NULL}},
    {"CRC-16/MAXIM-DOW", {0x8005, 0x0000, 0xFFFF, true, true}, {"MAXIM"}},
    {"CRC-16/MCRF4XX", {0x1021, 0xFFFF, 0x0000, true, true}, {NULL}},
    {"CRC-16/MODBUS", {0x8005, 0xFFFF, 0x0000, true, true}, {NULL}},
    {"CRC-16/NRSC-5", {0x080B, 0xFFFF, 0x0000, true, true}, {NULL}},
    {"CRC-16/OPENSAFETY-A", {0x5935, 0x0000, 0x0000, false, false}, {NULL}},
    {"CRC-16/OPENSAFETY-B", {0x755B, 0x0000, 0x0000, false, false}, {NULL}},
    {"CRC-16/PROFIBUS", {0x1DCF, 0xFFFF, 0xFFFF, false, false}, {"IEC-61158-2"}},
    {"CRC-16/RIELLO", {0x1021, 0xB2AA, 0x0000, true, true}, {NULL}},
    {"CRC-16/SPI-FUJITSU", {0x1021, 0x1D0F, 0x0000, false, false}, {"AUG-CCITT"}},
    {"CRC-16/T10-DIF", {0x8BB7, 0x0000, 0x0000, false, false}, {NULL}},
    {"CRC-16/TELEDISK", {0xA097, 0x0000, 0x0000, false, false}, {NULL}},
    {"CRC-16/TMS37157", {0x1021, 0x89EC, 0x0000, true, true}, {NULL}},
    {"CRC-16/UMTS", {0x8005, 0x0000, 0x0000, false, false}, {"BUYPASS", "VERIFONE"}},
    {"CRC-16/USB", {0x8005, 0xFFFF, 0xFFFF, true, true}, {NULL}},
    {"CRC-16/XMODEM", {0x1021, 0x0000, 0x0000, false, false}, {"ACORN", "LTE", "V-41-MSB", "ZMODEM"}},
    {NULL, {0}, {NULL}},
};

static const char *short_name(const char *name)
{
    return g_str_has_prefix(name, NAME_PREFIX) ? name + strlen(NAME_PREFIX) : name;
}

static bool refuse_name(const char *text, const char *name, GError **error)
{
    /* Programs disagree about what this name means, so no choice would be safe. */
    if (g_str_equal(name, "CCITT") || g_str_equal(name, "CRC-CCITT"))
        return lut_fail(error, LUT_ERROR_INVALID,
                        "\"%s\" names several CRCs. Choose IBM-3740 (initial value FFFFh), XMODEM (0000h), "
                        "SPI-FUJITSU (1D0Fh) or KERMIT (reflected).",
                        text);

    const char *names[G_N_ELEMENTS(lut_crc_catalogue)] = {NULL};
    for (size_t i = 0; lut_crc_catalogue[i].name; i++)
        names[i] = short_name(lut_crc_catalogue[i].name);
    const char *nearest = lut_text_nearest(name, names);
    if (nearest)
        return lut_fail(error, LUT_ERROR_INVALID, "unknown CRC \"%s\". Did you mean " NAME_PREFIX "%s?", text, nearest);
    g_autofree char *all = lut_text_alternatives(names);
    return lut_fail(error, LUT_ERROR_INVALID, "unknown CRC \"%s\". Give parameters, as in " EXAMPLE ", or one of %s.",
                    text, all);
}

static bool parse_name(const char *text, LutCrc *crc, GError **error)
{
    g_autofree char *upper = g_ascii_strup(text, -1);
    const char *name = short_name(g_strstrip(upper));
    for (const LutNamedCrc *entry = lut_crc_catalogue; entry->name; entry++) {
        if (g_str_equal(name, short_name(entry->name)) || lut_text_index(name, entry->aliases) >= 0) {
            *crc = entry->crc;
            return true;
        }
    }
    return refuse_name(text, name, error);
}

typedef enum {
    KEY_POLY,
    KEY_INIT,
    KEY_REFIN,
    KEY_REFOUT,
    KEY_XOROUT,
    KEY_COUNT
} Key;
static const char *const keys[] = {"poly", "init", "refin", "refout", "xorout", NULL};

/* Reads one "key=value" into `values`, where -1 stands for a key not yet seen. */
static bool parse_parameter(const char *word, int32_t values[KEY_COUNT], GError **error)
{
    g_auto(GStrv) parts = g_strsplit(word, "=", 2);
    const int32_t key = parts[1] ? lut_text_index(parts[0], keys) : -1;
    if (key < 0)
        return lut_fail(error, LUT_ERROR_INVALID, "\"%s\" is not a CRC parameter. Write them as in " EXAMPLE ".", word);
    if (values[key] >= 0)
        return lut_fail(error, LUT_ERROR_INVALID, "the CRC parameter %s is given twice", keys[key]);

    if (key == KEY_REFIN || key == KEY_REFOUT) {
        values[key] = lut_text_index(parts[1], LUT_KEYS("false", "true"));
        return values[key] >= 0 ||
               lut_fail(error, LUT_ERROR_INVALID, "CRC parameter \"%s\": expected true or false", word);
    }
    uint32_t number = 0;
    if (!lut_hex_parse_number(parts[1], UINT16_MAX, &number))
        return lut_fail(error, LUT_ERROR_INVALID, "CRC parameter \"%s\": expected a hex number up to 0xFFFF%s", word,
                        key == KEY_POLY ? ", without the x^16 term" : "");
    values[key] = (int32_t)number;
    return true;
}

static bool parse_parameters(const char *text, LutCrc *crc, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_auto(GStrv) words = g_strsplit_set(lower, " \t\r\n,", -1);
    int32_t values[KEY_COUNT] = {-1, -1, -1, -1, -1};
    for (char **word = words; *word; word++)
        if (**word && !parse_parameter(*word, values, error))
            return false;
    if (values[KEY_POLY] < 0 || values[KEY_INIT] < 0)
        return lut_fail(error, LUT_ERROR_INVALID, "a CRC needs both poly and init, as in " EXAMPLE);
    if (values[KEY_POLY] == 0)
        return lut_fail(error, LUT_ERROR_INVALID, "a CRC's polynomial cannot be 0: every dump would get the same CRC");

    *crc = (LutCrc){
        .polynomial = (uint16_t)values[KEY_POLY],
        .initial = (uint16_t)values[KEY_INIT],
        .final_xor = (uint16_t)MAX(values[KEY_XOROUT], 0),
        .reflect_in = values[KEY_REFIN] == 1,
        .reflect_out = values[values[KEY_REFOUT] < 0 ? KEY_REFIN : KEY_REFOUT] == 1,
    };
    return true;
}

bool lut_crc_parse(const char *text, LutCrc *crc, GError **error)
{
    return strchr(text, '=') ? parse_parameters(text, crc, error) : parse_name(text, crc, error);
}

char *lut_crc_format_parameters(const LutCrc *crc)
{
    return g_strdup_printf("poly=0x%04X init=0x%04X refin=%s refout=%s xorout=0x%04X", crc->polynomial, crc->initial,
                           crc->reflect_in ? "true" : "false", crc->reflect_out ? "true" : "false", crc->final_xor);
}

char *lut_crc_format(const LutCrc *crc)
{
    for (const LutNamedCrc *entry = lut_crc_catalogue; entry->name; entry++)
        if (lut_crc_equal(&entry->crc, crc))
            return g_strdup(entry->name);
    return lut_crc_format_parameters(crc);
}
