#include "sequences/family.h"

#include "base/text.h"
#include "check/check.h"
#include "model/pattern.h"
#include "sequences/solomon.h"
#include "sequences/uc8253.h"

static const ProgFamily *const families[] = {&prog_ssd1607, &prog_ssd1619a, &prog_ssd1680, &prog_uc8253};

static bool same_item(const LutItem *a, const LutItem *b)
{
    return b != NULL && a->length == b->length && a->mask == b->mask && a->in_image == b->in_image &&
           a->offset == b->offset && a->has_marker == b->has_marker && a->marker == b->marker;
}

static bool same_otp(const LutOtp *a, const LutOtp *b)
{
    return a->size == b->size && a->erased == b->erased && a->slots == b->slots && a->slot_offset == b->slot_offset &&
           a->range_offset == b->range_offset && a->selection == b->selection && a->has_fallback == b->has_fallback &&
           a->modes == b->modes && a->has_spare == b->has_spare && a->spare_offset == b->spare_offset &&
           a->banks == b->banks && a->bank_size == b->bank_size && a->bank_marker == b->bank_marker &&
           a->vendor_offset == b->vendor_offset && a->vendor_size == b->vendor_size && a->item_count == b->item_count;
}

/* Registers are compared too, or a description could have `try` send any command, a burn included. */
static bool fits_sequences(const LutChip *chip, const LutChip *builtin)
{
    if (chip->sources != builtin->sources || chip->gates != builtin->gates ||
        chip->setting_size != builtin->setting_size || chip->lut_offset != builtin->lut_offset ||
        chip->lut_size != builtin->lut_size || chip->link.busy_high != builtin->link.busy_high ||
        chip->link.reads_over_spi != builtin->link.reads_over_spi || !same_otp(&chip->otp, &builtin->otp) ||
        lut_chip_field(chip, "vcom") == NULL)
        return false;
    for (uint32_t i = 0; i < builtin->otp.item_count; i++)
        if (!same_item(&builtin->otp.items[i], lut_chip_item(chip, builtin->otp.items[i].key)))
            return false;
    for (uint32_t i = 0; i < chip->register_count; i++) {
        const LutRegister *known = lut_chip_register(builtin, chip->registers[i].command);
        if (known == NULL || known->length != chip->registers[i].length)
            return false;
    }
    return true;
}

static bool fits_a_builtin_chip(const LutChip *chip)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) builtin = lut_chip_find(*id, NULL);
        if (g_strcmp0(builtin->link.sequences, chip->link.sequences) == 0 && fits_sequences(chip, builtin))
            return true;
    }
    return false;
}

static const ProgFamily *family_of(const LutChip *chip)
{
    for (size_t i = 0; i < G_N_ELEMENTS(families); i++)
        if (g_strcmp0(families[i]->name, chip->link.sequences) == 0)
            return families[i];
    return NULL;
}

const ProgFamily *prog_family_find(const LutChip *chip, GError **error)
{
    const ProgFamily *family = family_of(chip);
    if (family == NULL) {
        prog_fail(
            error, PROG_ERROR_REFUSED,
            "the %s is for authoring only: epdlut has no command sequences for it. Export a C header and load the "
            "waveform from your firmware instead.",
            chip->name);
        return NULL;
    }
    if (!chip->is_builtin && !fits_a_builtin_chip(chip)) {
        prog_fail(
            error, PROG_ERROR_REFUSED,
            "the %s is for authoring only: its size, registers, link or OTP map differ from those of the %s, whose "
            "sequences it names. Export a C header and load the waveform from your firmware instead.",
            chip->name, family->name);
        return NULL;
    }
    return family;
}

bool prog_family_check_session(const ProgSession *session, const LutChip *chip, GError **error)
{
    if (!g_str_equal(session->chip->id, chip->id))
        return prog_fail(error, PROG_ERROR_USAGE,
                         "the project is for the %s, and the programmer was opened for the %s.", chip->label,
                         session->chip->label);
    return prog_family_find(chip, error) != NULL;
}

bool prog_require_reads(const ProgSession *session, const char *instead, GError **error)
{
    return prog_session_can_read(session) ||
           prog_session_fail(session, error, PROG_ERROR_REFUSED,
                             "the %s cannot be read over SPI. Wire the module for the 8080 bus and add bus=8080 to the "
                             "programmer's options.%s%s",
                             session->chip->name, *instead ? " " : "", instead);
}

bool prog_fail_silent(const ProgSession *session, const char *what, uint8_t answer, GError **error)
{
    return prog_session_fail(session, error, PROG_ERROR_LINK,
                             "no module answers: %s reads %02Xh. Check that the module is connected and has power, and "
                             "that the bridge can read its data line.",
                             what, answer);
}

bool prog_identify(ProgSession *session, ProgIdentity *identity, GError **error)
{
    *identity = (ProgIdentity){.verdict = PROG_IDENTITY_UNKNOWN};
    if (prog_session_can_read(session))
        return family_of(session->chip)->identify(session, identity, error);

    g_snprintf(identity->detail, sizeof identity->detail,
               "the %s cannot be read over SPI, so only BUSY was tested; the 8080 bus (bus=8080) can read it",
               session->chip->name);
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_power_up(plan);
    return prog_session_run(session, plan, NULL, error);
}

bool prog_test_busy(ProgSession *session, GError **error)
{
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "test BUSY");
    family_of(session->chip)->plan_busy_test(plan, session->chip);
    return prog_session_run(session, plan, NULL, error);
}

bool prog_read_state(ProgSession *session, ProgState *state, GError **error)
{
    *state = (ProgState){0};
    return prog_require_reads(session, "", error) && family_of(session->chip)->read_state(session, state, error);
}

bool prog_read_image(ProgSession *session, uint8_t *image, bool *readable, GError **error)
{
    const ProgFamily *family = family_of(session->chip);
    *readable = false;
    return family->read_image == NULL || family->read_image(session, image, readable, error);
}

static void tell_assumed(ProgSession *session, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t i = 0; i < chip->register_count; i++) {
        const LutRegister *reg = &chip->registers[i];
        g_autofree uint8_t *data = g_malloc(reg->length);
        if (!lut_waveform_get_register(waveform, reg, data))
            g_string_append_printf(list, "%s%02Xh (%s)", list->len > 0 ? ", " : "", reg->command, reg->name);
    }
    if (list->len > 0)
        prog_session_message(
            session, "Not sent, since the project only assumes their values: %s. The chip keeps its own.", list->str);
}

/* Other waveforms' errors, and gaps between ranges, do not matter to one that is loaded by hand. */
static bool check_loadable(ProgSession *session, const LutWaveform *waveform, GError **error)
{
    g_autoptr(GPtrArray) findings = lut_project_check(waveform->project);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        const bool concerns_it =
            finding->slot == (int32_t)waveform->slot || (finding->slot < 0 && finding->field != NULL);
        if (finding->severity == LUT_SEVERITY_ERROR && concerns_it)
            return prog_session_fail(session, error, PROG_ERROR_REFUSED, "nothing was loaded: %s [%s]",
                                     finding->message, finding->rule);
    }
    tell_assumed(session, waveform);
    return true;
}

bool prog_sense(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error)
{
    if (!prog_require_reads(session, "Or take VCOM from the panel's label or its maker.", error) ||
        (waveform != NULL && !check_loadable(session, waveform, error)) ||
        !family_of(session->chip)->sense(session, waveform, code, error))
        return false;
    return *code != 0xFF || prog_fail_silent(session, "the sensed VCOM", *code, error);
}

bool prog_try(ProgSession *session, const LutWaveform *waveform, GError **error)
{
    if (!check_loadable(session, waveform, error))
        return false;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "try waveform \"%s\"", waveform->name);
    family_of(session->chip)->plan_trial(plan, waveform);
    return prog_session_run(session, plan, "Refreshing", error);
}

void prog_plan_power_up(ProgPlan *plan)
{
    prog_plan_vci(plan, true);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_reset(plan);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

void prog_plan_register(ProgPlan *plan, const LutWaveform *waveform, const LutRegister *reg)
{
    g_autofree uint8_t *data = g_malloc(reg->length);
    if (lut_waveform_get_register(waveform, reg, data))
        prog_plan_write(plan, reg->command, data, reg->length);
}

void prog_plan_registers(ProgPlan *plan, const LutWaveform *waveform)
{
    for (uint32_t i = 0; i < waveform->chip->register_count; i++)
        prog_plan_register(plan, waveform, &waveform->chip->registers[i]);
}

void prog_plan_pattern(ProgPlan *plan, uint8_t command, const LutProject *project, uint32_t plane, bool inverted)
{
    const LutPanel *panel = &project->panel;
    const size_t stride = (panel->width + 7) / 8;
    g_autofree uint8_t *ram = g_malloc0(stride * panel->height);
    for (uint32_t y = 0; y < panel->height; y++) {
        for (uint32_t x = 0; x < panel->width; x++) {
            const bool is_set = project->chip->rows[lut_pattern_row(project, x, y)].pixel >> plane & 1;
            if (is_set != inverted)
                ram[y * stride + x / 8] |= (uint8_t)(0x80 >> x % 8);
        }
    }
    prog_plan_write(plan, command, ram, stride * panel->height);
}

/* Frame times can be estimates, and the slowest rate is about a quarter of the usual one. */
static uint32_t refresh_deadline_ms(const LutWaveform *waveform)
{
    const double milliseconds = 4000 * lut_waveform_get_seconds(waveform) + PROG_SHORT_WAIT_MS;
    return (uint32_t)MIN(milliseconds, PROG_LONGEST_REFRESH_MS);
}

void prog_plan_await_refresh(ProgPlan *plan, const LutWaveform *waveform)
{
    /* A shorter one may be over before a USB bridge has looked. */
    const double visible_seconds = 0.25;
    if (lut_waveform_get_seconds(waveform) >= visible_seconds)
        prog_plan_expect_busy(plan);
    prog_plan_wait(plan, refresh_deadline_ms(waveform));
}
