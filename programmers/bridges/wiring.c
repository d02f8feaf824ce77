#include "bridges/wiring.h"

#include "base/text.h"

static const char *const role_keys[PROG_PIN_ROLES] = {"cs", "dc", "reset", "busy", "vpp-pin", "vci-pin"};

static char *format_hz(uint32_t hz)
{
    return hz >= 1000000 ? g_strconcat(lut_number(hz / 1e6).text, " MHz", NULL)
                         : g_strconcat(lut_number(hz / 1e3).text, " kHz", NULL);
}

/* "AD4, AD5 or AD6" */
static char *list_pins(const ProgPinout *pinout, ProgPinRole role)
{
    g_autofree const char **names = g_new0(const char *, pinout->count + 1);
    for (size_t i = 0, count = 0; i < pinout->count; i++)
        if (!(pinout->pins[i].barred & PROG_ROLE(role)))
            names[count++] = pinout->pins[i].name;
    return lut_text_alternatives(names);
}

/* Of two roles on one pin, at least one was given by the user. */
static bool refuse_twice(const ProgOptions *options, const ProgPin *pin, size_t first, size_t second, GError **error)
{
    const bool second_given = prog_options_text(options, role_keys[second]) != NULL;
    const char *given = role_keys[second_given ? second : first], *other = role_keys[second_given ? first : second];
    return prog_options_refuse(options, given, error, "%s is also the pin of %s=%s; give each a pin of its own",
                               pin->name, other, prog_options_text(options, other) != NULL ? "" : " by default");
}

static bool parse_pin(const ProgOptions *options, const ProgPinout *pinout, ProgPinRole role, ProgWiring *wiring,
                      GError **error)
{
    const char *key = role_keys[role], *given = prog_options_text(options, key);
    const char *name = given != NULL ? given : pinout->defaults[role];
    if (name == NULL)
        return true;
    size_t place = 0;
    while (place < pinout->count && g_ascii_strcasecmp(name, pinout->pins[place].name) != 0)
        place++;
    g_autofree char *choices = list_pins(pinout, role);
    if (given == NULL && (place == pinout->count || pinout->pins[place].barred & PROG_ROLE(role)))
        return prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_OPTIONS, "%s: %s= is needed here; use %s",
                              prog_options_bridge(options)->name, key, choices);
    if (place == pinout->count)
        return prog_options_refuse(options, key, error, "no such pin; use %s", choices);
    const ProgPin *pin = &pinout->pins[place];
    if (pin->barred & PROG_ROLE(role))
        return prog_options_refuse(options, key, error, "%s %s; use %s", pin->name, pin->reason, choices);

    wiring->pin[role] = 1U << place;
    for (size_t other = 0; other < role; other++)
        if (wiring->pin[other] == wiring->pin[role])
            return refuse_twice(options, pin, other, role, error);
    return true;
}

static bool parse_hz(const char *text, double *hz)
{
    const size_t length = strlen(text);
    const char suffix = text[length - 1];
    const double scale = suffix == 'M' ? 1e6 : suffix == 'k' || suffix == 'K' ? 1e3 : 1;
    g_autofree char *digits = g_strndup(text, scale > 1 ? length - 1 : length);
    if (!lut_number_parse(digits, hz))
        return false;
    /* 4.1 times a million falls just short of 4100000. */
    *hz = *hz * scale + 1e-3;
    return *hz >= 1;
}

static bool read_speed(const ProgOptions *options, const ProgPinout *pinout, const LutChip *chip, uint32_t *hz,
                       GError **error)
{
    const char *text = prog_options_text(options, "speed");
    if (text == NULL)
        return true;
    double wanted = 0;
    if (!parse_hz(text, &wanted))
        return prog_options_refuse(options, "speed", error, "expected a clock in hertz, as 500k or 2M");
    g_autofree char *highest = format_hz(chip->link.write_hz);
    if (wanted >= chip->link.write_hz + 1.0)
        return prog_options_refuse(options, "speed", error, "the %s takes at most %s", chip->name, highest);
    g_autofree char *lowest = format_hz(pinout->min_hz);
    if (wanted < pinout->min_hz)
        return prog_options_refuse(options, "speed", error, "this bridge has no clock below %s", lowest);
    *hz = (uint32_t)wanted;
    return true;
}

static bool parse_clocks(const ProgOptions *options, const ProgPinout *pinout, const LutChip *chip, ProgWiring *wiring,
                         GError **error)
{
    uint32_t hz = MIN(pinout->default_hz, chip->link.write_hz);
    if (!read_speed(options, pinout, chip, &hz, error))
        return false;
    wiring->write_hz = MIN(hz, pinout->max_hz);
    wiring->read_hz = MIN(wiring->write_hz, chip->link.read_hz);
    g_autofree char *lowest = format_hz(pinout->min_hz);
    return wiring->read_hz >= pinout->min_hz ||
           prog_fail_with(error, PROG_ERROR_USAGE, PROG_REMEDY_MEND_OPTIONS,
                          "%s: its lowest clock, %s, is too fast for the %s; use another bridge",
                          prog_options_bridge(options)->name, lowest, chip->name);
}

bool prog_wiring_parse(const ProgOptions *options, const ProgPinout *pinout, const LutChip *chip, ProgWiring *wiring,
                       GError **error)
{
    static const ProgVpp supplies[] = {PROG_VPP_SWITCHED, PROG_VPP_MANUAL, PROG_VPP_NONE};
    uint32_t supply = G_N_ELEMENTS(supplies) - 1;
    if (!prog_options_choice(options, "vpp", LUT_KEYS("pin", "manual"), &supply, error))
        return false;
    *wiring = (ProgWiring){.vpp = supplies[supply]};
    for (ProgPinRole role = 0; role < PROG_PIN_ROLES; role++) {
        if (!parse_pin(options, pinout, role, wiring, error))
            return false;
        if (role != PROG_PIN_BUSY)
            wiring->outputs |= wiring->pin[role];
    }
    wiring->idle = wiring->outputs & ~wiring->pin[PROG_PIN_VCI];
    return parse_clocks(options, pinout, chip, wiring, error);
}

uint32_t prog_wiring_supply(const ProgWiring *wiring, uint32_t levels, const ProgStep *step)
{
    const bool is_vpp = step->kind == PROG_STEP_VPP;
    const uint32_t pin = wiring->pin[is_vpp ? PROG_PIN_VPP : PROG_PIN_VCI];
    const bool high = is_vpp ? !step->value || wiring->vpp != PROG_VPP_SWITCHED : step->value != 0;
    return high ? levels | pin : levels & ~pin;
}

char *prog_wiring_describe(const char *device, bool parallel, uint32_t write_hz, uint32_t read_hz)
{
    g_autofree char *writes = format_hz(write_hz);
    g_autofree char *reads = format_hz(read_hz);
    g_autofree char *lowered = read_hz != write_hz ? g_strdup_printf(" (reads at %s)", reads) : g_strdup("");
    return g_strdup_printf("%s, %s at %s%s", device, parallel ? "8080 bus" : "SPI", writes, lowered);
}
