/* Reading a module before and after a burn, and judging what is read after it. */
#include "burn/attempt.h"

#include "base/text.h"
#include "image/compare.h"

bool prog_reading_take(ProgAttempt *attempt, ProgReading *reading, bool may_sweep, GError **error)
{
    if (!attempt->data.can_read)
        return true;
    g_autofree uint8_t *image = g_malloc(attempt->chip->otp.size);
    bool readable = false;
    if (!prog_read_state(attempt->session, &reading->state, error) ||
        !prog_read_image(attempt->session, image, &readable, error))
        return false;
    if (readable)
        reading->image = g_steal_pointer(&image);
    if (readable || !may_sweep || !prog_can_sweep(attempt->session))
        return true;
    g_autoptr(GError) failure = NULL;
    const uint32_t failed_runs = attempt->session->failed_runs;
    reading->bands = prog_sweep(attempt->session, attempt->request->project, &failure);
    if (reading->bands)
        return true;
    /* As a stand-in for a bulk read-back, a sweep is undocumented and the chip may not answer it. That is borne; a
     * sweep that was cut short is not, since it might have shown the module to be in use. */
    if (prog_family_find(attempt->chip, NULL)->read_image && attempt->session->failed_runs == failed_runs)
        return prog_read_state(attempt->session, &reading->state, error);
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}

void prog_reading_clear(ProgReading *reading)
{
    g_clear_pointer(&reading->image, g_free);
    g_clear_pointer(&reading->bands, g_array_unref);
}

const char *prog_whole_image(const ProgAttempt *attempt)
{
    if (attempt->chip->otp.has_marker)
        return "the bank in use, without the vendor's bytes";
    return attempt->chip->otp.modes > 1 ? "the whole image and the display-mode bits" : "the whole image";
}

bool prog_attempt_compare(ProgAttempt *attempt, const uint8_t *expected, const uint8_t *answer, size_t length,
                          const char *what, GError **error)
{
    const LutChip *chip = attempt->chip;
    g_autofree uint8_t *actual = g_memdup2(answer, length);
    for (uint32_t i = 0; !what && i < length; i++)
        actual[i] = lut_otp_belongs_to_vendor(&chip->otp, i) ? expected[i] : actual[i];
    const ProgContent content = prog_content_of(actual, expected, length, chip->otp.erased);
    if (content == PROG_CONTENT_SAME)
        return true;
    attempt->beyond_repair = content == PROG_CONTENT_OTHER;
    attempt->risk = attempt->beyond_repair
                        ? "The module has bits burned that should not be."
                        : "Some bits did not burn: check that VPP reaches the module at the right voltage.";
    if (what) {
        g_autofree char *found = lut_hex_format(actual, length, " "), *wanted = lut_hex_format(expected, length, " ");
        return prog_fail(error, PROG_ERROR_BURN, "%s reads %s instead of %s.", what, found, wanted);
    }
    uint32_t at = 0, count = 0;
    while (expected[at] == actual[at])
        at++;
    for (size_t i = at; i < length; i++)
        count += expected[i] != actual[i];
    const uint32_t bit = (uint32_t)g_bit_nth_lsf(expected[at] ^ actual[at], -1);
    const LutBitFault fault = {at * 8 + bit, !((actual[at] ^ chip->otp.erased) >> bit & 1), expected[at], actual[at]};
    g_autofree char *first = lut_bit_fault_describe(chip, &fault);
    return prog_fail(error, PROG_ERROR_BURN, "the OTP is wrong in %u byte%s, first at %s.", count,
                     count == 1 ? "" : "s", first);
}

static bool verify_registers(ProgAttempt *attempt, const ProgState *state, GError **error)
{
    if (!attempt->sequences->options)
        return true;
    const char *options = attempt->chip->otp.has_spare ? "the selection byte" : "the option register";
    return prog_attempt_compare(attempt, attempt->data.options, state->options, state->options_length, options,
                                error) &&
           prog_attempt_compare(attempt, attempt->data.user_id, state->user_id, state->user_id_length, "the user ID",
                                error) &&
           (!attempt->procedure->vcom ||
            prog_attempt_compare(attempt, attempt->procedure->vcom, &state->vcom, 1, "VCOM", error));
}

static bool verify_image(ProgAttempt *attempt, const ProgReading *reading, GError **error)
{
    const LutOtp *otp = &attempt->chip->otp;
    if (!reading->image)
        return !attempt->held.image ||
               prog_fail(error, PROG_ERROR_BURN, "read-back worked before the burn, and does not now.");
    return prog_attempt_compare(attempt, attempt->expected, reading->image, otp->size, NULL, error);
}

static bool verify_sweep(ProgAttempt *attempt, const GArray *bands, GError **error)
{
    g_autofree char *difference = prog_sweep_compare(bands, attempt->request->project);
    if (!difference)
        return true;
    attempt->beyond_repair = prog_content_of_sweep(bands, attempt->request->project) == PROG_CONTENT_OTHER;
    attempt->risk =
        "The chip points at a copy that is not right: check that VPP reaches the module at the right voltage.";
    return prog_fail(error, PROG_ERROR_BURN, "the module differs from the project: %s", difference);
}

static void conclude(ProgAttempt *attempt, const ProgReading *reading)
{
    ProgBurnReport *report = attempt->report;
    const bool waveforms = report->kind == PROG_BURN_WAVEFORMS;
    if (!attempt->data.can_read || (waveforms && !reading->image && !reading->bands)) {
        report->result = PROG_BURN_UNVERIFIED;
        prog_lines_add(report->outcome, "The burn ran to its end, but it could not be read back: what the module holds "
                                        "is unchecked.");
    } else if (reading->bands) {
        report->result = PROG_BURN_PARTLY_VERIFIED;
        report->compared = prog_sweep_coverage();
        prog_lines_add(report->outcome, "Burned, and verified in part.");
    } else {
        report->result = PROG_BURN_VERIFIED;
        report->compared = waveforms                       ? prog_whole_image(attempt)
                           : report->kind == PROG_BURN_IDS ? PROG_COMPARED_IDS
                                                           : PROG_COMPARED_VCOM;
        prog_lines_add(report->outcome, "Burned and verified.");
    }
    if (!attempt->data.can_read)
        prog_lines_add(report->outcome, "Keep a note with the module: its selection byte should now be %02X.",
                       attempt->data.options[0]);
    if (attempt->procedure->vcom) {
        g_autofree char *value = prog_describe_vcom(attempt->chip, *attempt->procedure->vcom);
        report->vcom_code = *attempt->procedure->vcom;
        prog_lines_add(report->outcome, "VCOM is %s.", value);
    }
}

bool prog_attempt_verify(ProgAttempt *attempt, GError **error)
{
    g_auto(ProgReading) reading = {0};
    const bool by_sweep =
        attempt->report->kind == PROG_BURN_WAVEFORMS && !prog_family_find(attempt->chip, NULL)->read_image;
    if (!prog_reading_take(attempt, &reading, by_sweep, error) ||
        (attempt->expected && !verify_image(attempt, &reading, error)) ||
        !verify_registers(attempt, &reading.state, error) ||
        (reading.bands && !verify_sweep(attempt, reading.bands, error)))
        return false;
    conclude(attempt, &reading);
    prog_attempt_report_match(attempt, &reading);
    return true;
}

static void report_crc(ProgAttempt *attempt, const ProgReading *reading)
{
    ProgBurnReport *report = attempt->report;
    const LutChipCrc *crc = &attempt->chip->crc;
    const uint8_t *image = reading->image ? reading->image : g_bytes_get_data(attempt->image, NULL);
    const LutCrc *algorithm = lut_project_crc(attempt->request->project);
    const bool is_assumed = crc->evidence == LUT_EVIDENCE_UNKNOWN && !attempt->request->project->has_crc;
    g_autofree char *name = lut_crc_format(algorithm);
    report->crc = lut_crc_compute(algorithm, image, crc->length);
    prog_lines_add(report->outcome, "CRC of %s: %04X (%s%s)", reading->image ? "what was read" : "the project's image",
                   (unsigned)report->crc, name,
                   !crc->on_chip ? "; the chip computes none"
                   : is_assumed  ? ", assumed"
                                 : "");
    if (!reading->state.has_crc)
        return;
    report->chip_crc = reading->state.crc;
    if (report->chip_crc == report->crc)
        prog_lines_add(report->outcome, "CRC from the chip: %04X", reading->state.crc);
    else
        prog_lines_add_as(
            report->outcome, PROG_LINE_WITH(PROG_REMEDY_IDENTIFY_CRC),
            "CRC from the chip: %04X. That alone is no failure, since the chip's algorithm is not certain.",
            reading->state.crc);
}

void prog_attempt_report_match(ProgAttempt *attempt, const ProgReading *reading)
{
    if (attempt->report->compared)
        prog_lines_add(attempt->report->outcome, "Compared: %s", attempt->report->compared);
    if (attempt->report->kind == PROG_BURN_WAVEFORMS || attempt->expected)
        report_crc(attempt, reading);
}
