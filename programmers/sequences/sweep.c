/* Running a sweep. What its bands say is in sweep_bands.c. */
#include "sequences/sweep.h"

#include "base/text.h"

enum {
    TEMPERATURES = LUT_HOTTEST - LUT_COLDEST + 1
};

/* One display mode. Temperatures are counted from LUT_COLDEST, which no range can hold, so it shows the fallback. */
typedef struct {
    ProgSession *session;
    const ProgFamily *family;
    uint32_t mode, length;
    bool wanted[TEMPERATURES], known[TEMPERATURES];
    uint8_t luts[TEMPERATURES][LUT_MAX_SETTING];
} Sweep;

bool prog_can_sweep(const ProgSession *session)
{
    return prog_session_can_read(session) && prog_family_find(session->chip, NULL)->plan_lookup != NULL;
}

static void want(Sweep *sweep, int32_t temperature)
{
    const int32_t read = lut_chip_read_temperature(sweep->session->chip, CLAMP(temperature, LUT_COLDEST, LUT_HOTTEST));
    sweep->wanted[read - LUT_COLDEST] = true;
}

static void want_first_round(Sweep *sweep, const LutProject *expected)
{
    for (int32_t temperature = LUT_COLDEST; temperature <= LUT_HOTTEST + 1; temperature += LUT_DEGREE)
        want(sweep, temperature);
    for (uint32_t i = 0; expected != NULL && i < lut_project_count_slotted(expected); i++) {
        const LutRange range = lut_project_get_waveform(expected, i)->range;
        want(sweep, range.low);
        want(sweep, range.low + 1);
        want(sweep, range.high);
        want(sweep, range.high + 1);
    }
}

/* Halves each gap whose two ends differ. False if there is none left. */
static bool want_midpoints(Sweep *sweep)
{
    const uint32_t step = (uint32_t)lut_chip_temperature_step(sweep->session->chip);
    bool any = false;
    for (uint32_t low = 0, high = 1; high < TEMPERATURES; high++) {
        if (!sweep->known[high])
            continue;
        if (high - low > step && memcmp(sweep->luts[low], sweep->luts[high], sweep->length) != 0)
            any = sweep->wanted[(low + high) / 2] = true;
        low = high;
    }
    return any;
}

static void take_answers(Sweep *sweep)
{
    for (uint32_t i = 0; i < TEMPERATURES; i++) {
        /* Where nothing was loaded, the rails are left over from the lookup before. */
        if (sweep->wanted[i] && lut_bytes_all(sweep->luts[i], sweep->session->chip->lut_size, 0x00))
            memset(sweep->luts[i], 0, sweep->length);
        sweep->known[i] |= sweep->wanted[i];
        sweep->wanted[i] = false;
    }
}

/* Each round ends with a LUT of its own read back: a chip that does not show its LUT must not pass for a blank one. */
static bool run_round(Sweep *sweep, GError **error)
{
    const LutChip *chip = sweep->session->chip;
    uint8_t mark[LUT_MAX_SETTING], echo[LUT_MAX_SETTING] = {0};
    for (uint32_t i = 0; i < LUT_MAX_SETTING; i++)
        mark[i] = (uint8_t)(0x11 << i % 2);

    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "sweep the temperature in display mode %u", sweep->mode);
    sweep->family->plan_sweep(plan, chip);
    for (int32_t i = 0; i < TEMPERATURES; i++)
        if (sweep->wanted[i])
            sweep->family->plan_lookup(plan, chip, LUT_COLDEST + i, sweep->mode, sweep->luts[i]);
    sweep->family->plan_lut_echo(plan, chip, mark, echo);
    if (!prog_session_run(sweep->session, plan, "Sweeping the temperature", error))
        return false;
    if (memcmp(mark, echo, chip->lut_size) != 0)
        return prog_session_fail(
            sweep->session, error, PROG_ERROR_LINK,
            "the module does not give back the LUT that was written to it, so its waveforms cannot "
            "be read by sweeping the temperature. Check the wiring.");
    take_answers(sweep);
    return true;
}

static void add_bands(const Sweep *sweep, GArray *bands)
{
    ProgBand *last = NULL;
    for (int32_t i = 0; i < TEMPERATURES; i++) {
        if (!sweep->known[i])
            continue;
        if (last == NULL || memcmp(last->lut, sweep->luts[i], sweep->length) != 0) {
            ProgBand band = {.range.low = LUT_COLDEST + i - lut_chip_temperature_step(sweep->session->chip),
                             .mode = sweep->mode,
                             .length = sweep->length};
            memcpy(band.lut, sweep->luts[i], sweep->length);
            g_array_append_val(bands, band);
            last = &g_array_index(bands, ProgBand, bands->len - 1);
        }
        last->range.high = LUT_COLDEST + i;
    }
}

GArray *prog_sweep(ProgSession *session, const LutProject *expected, GError **error)
{
    const LutChip *chip = session->chip;
    if (!prog_require_reads(session, "", error))
        return NULL;
    if (!prog_can_sweep(session)) {
        prog_session_fail(session, error, PROG_ERROR_REFUSED,
                          "the %s cannot show a loaded LUT; read its image instead.", chip->name);
        return NULL;
    }

    g_autoptr(GArray) bands = g_array_new(false, false, sizeof(ProgBand));
    for (uint32_t mode = 1; mode <= chip->otp.modes; mode++) {
        g_autofree Sweep *sweep = g_new0(Sweep, 1);
        sweep->session = session;
        sweep->family = prog_family_find(chip, NULL);
        sweep->mode = mode;
        sweep->length = sweep->family->sweeps_setting ? chip->setting_size : chip->lut_size;
        want_first_round(sweep, expected);
        do {
            if (!run_round(sweep, error))
                return NULL;
        } while (want_midpoints(sweep));
        add_bands(sweep, bands);
    }
    return g_steal_pointer(&bands);
}
