#include "sequences/family.h"

#include "base/text.h"
#include "check/check.h"
#include "sequences/solomon.h"
#include "sequences/ultrachip.h"

static const ProgFamily unreadable = {0};

static bool same_item(const LutItem *a, const LutItem *b)
{
    return b != NULL && a->length == b->length && a->mask == b->mask && a->in_image == b->in_image &&
           a->offset == b->offset && a->has_marker == b->has_marker && a->marker == b->marker;
}

static bool same_otp(const LutOtp *a, const LutOtp *b)
{
    return a->size == b->size && a->dump_size == b->dump_size && a->slot_stride == b->slot_stride &&
           a->range_size == b->range_size && a->erased == b->erased && a->slots == b->slots &&
           a->slot_offset == b->slot_offset && a->range_offset == b->range_offset && a->selection == b->selection &&
           a->has_fallback == b->has_fallback && a->modes == b->modes && a->has_spare == b->has_spare &&
           a->spare_offset == b->spare_offset && a->banks == b->banks && a->bank_size == b->bank_size &&
           a->bank_marker == b->bank_marker && a->vendor_offset == b->vendor_offset &&
           a->vendor_size == b->vendor_size && a->item_count == b->item_count;
}

static bool fits_sequences(const LutChip *chip, const LutChip *builtin)
{
    if (chip->sources != builtin->sources || chip->gates != builtin->gates ||
        chip->setting_size != builtin->setting_size || chip->lut_offset != builtin->lut_offset ||
        chip->lut_size != builtin->lut_size || chip->link.busy_high != builtin->link.busy_high ||
        chip->link.reads_over_spi != builtin->link.reads_over_spi || !same_otp(&chip->otp, &builtin->otp) ||
        chip->link.reading != builtin->link.reading ||
        chip->link.program_mode_byte != builtin->link.program_mode_byte || lut_chip_field(chip, "vcom") == NULL)
        return false;
    for (uint32_t i = 0; i < builtin->otp.item_count; i++)
        if (!same_item(&builtin->otp.items[i], lut_chip_item(chip, builtin->otp.items[i].key)))
            return false;
    return true;
}

static bool fits_a_builtin_chip(const LutChip *chip)
{
    g_autoptr(LutChip) builtin = chip->link.sequences != NULL ? lut_chip_find(chip->link.sequences, NULL) : NULL;
    for (uint32_t i = 0; builtin != NULL && i < builtin->base->layout_count; i++)
        if (fits_sequences(chip, lut_chip_layout(builtin, i)))
            return true;
    return false;
}

static const ProgFamily *family_of(const LutChip *chip)
{
    static const ProgFamily *const families[] = {
        [LUT_READING_NONE] = &unreadable,
        [LUT_READING_SWEEP] = &prog_solomon_by_sweep,
        [LUT_READING_RAM] = &prog_solomon_by_ram,
        [LUT_READING_DIRECT] = &prog_ultrachip,
    };
    return chip->is_builtin || fits_a_builtin_chip(chip) ? families[chip->link.reading] : &unreadable;
}

const ProgFamily *prog_family_find(const LutChip *chip, GError **error)
{
    if (!chip->link.exists) {
        prog_fail(
            error, PROG_ERROR_REFUSED,
            "the %s is for authoring only: epdlut has no command sequences for it. Export a C header and load the "
            "waveform from your firmware instead.",
            chip->name);
        return NULL;
    }
    for (uint32_t i = 0; i < chip->base->layout_count; i++) {
        const int32_t command = prog_find_burn_command(lut_chip_layout(chip, i));
        if (command >= 0) {
            prog_fail(
                error, PROG_ERROR_REFUSED,
                "the %s is for authoring only: its description sends %02Xh, which burns OTP on chips of its kind.",
                chip->name, (unsigned)command);
            return NULL;
        }
    }
    return family_of(chip);
}

bool prog_family_check_session(const ProgSession *session, const LutChip *chip, GError **error)
{
    if (!g_str_equal(session->chip->base->id, chip->base->id))
        return prog_fail(error, PROG_ERROR_USAGE,
                         "the project is for the %s, and the programmer was opened for the %s.", chip->label,
                         session->chip->label);
    return prog_family_find(chip, error) != NULL;
}

bool prog_require_reads(const ProgSession *session, const char *instead, GError **error)
{
    const LutChip *chip = session->chip;
    const char *reason =
        "cannot be read over SPI. Wire the module for the 8080 bus and add bus=8080 to the programmer's "
        "options";
    if (chip->link.reading == LUT_READING_NONE)
        reason = chip->is_builtin ? "cannot be read on any bus" : "cannot be read: its description names no way to";
    else if (family_of(chip) == &unreadable)
        reason = "can be tried, but not read: its size, link or OTP map differ from those of the chip whose sequences "
                 "it names";
    else if (prog_session_can_read(session))
        return true;
    prog_session_fail(session, error, PROG_ERROR_REFUSED, "the %s %s.%s%s", chip->name, reason, *instead ? " " : "",
                      instead);
    return false;
}

bool prog_read_state(ProgSession *session, ProgState *state, GError **error)
{
    *state = (ProgState){0};
    const ProgFamily *family = family_of(session->chip);
    return prog_require_reads(session, "", error) && family != &unreadable && family->read_state(session, state, error);
}

uint32_t prog_dump_length(const LutChip *chip)
{
    return chip->link.reading == LUT_READING_RAM ? MIN(chip->otp.dump_size, ssd_ram_size(chip)) : chip->otp.dump_size;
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
    const ProgFamily *family = family_of(session->chip);
    if (!prog_require_reads(session, "Or take VCOM from the panel's label or its maker.", error) ||
        family == &unreadable || (waveform != NULL && !check_loadable(session, waveform, error)) ||
        !family->sense(session, waveform, code, error))
        return false;
    return *code != 0xFF || prog_fail_silent(session, "the sensed VCOM", *code, error);
}

bool prog_try(ProgSession *session, const LutWaveform *waveform, GError **error)
{
    if (!check_loadable(session, waveform, error))
        return false;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "try waveform \"%s\"", waveform->name);
    prog_plan_trial(plan, waveform);
    return prog_session_run(session, plan, "Refreshing", error);
}
