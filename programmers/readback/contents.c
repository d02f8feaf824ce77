#include "readback/contents.h"

#include "base/text.h"
#include "image/dump.h"

void prog_contents_free(ProgContents *contents)
{
    if (contents == NULL)
        return;
    g_clear_pointer(&contents->image, g_bytes_unref);
    g_clear_pointer(&contents->bands, g_array_unref);
    lut_chip_unref(contents->chip);
    g_free(contents);
}

static ProgContents *read_image_and_state(ProgSession *session, bool needs_image, GError **error)
{
    const size_t size = prog_dump_length(session->chip);
    g_autoptr(ProgContents) contents = g_new0(ProgContents, 1);
    g_autofree uint8_t *image = g_malloc0(size);
    bool readable = false;
    contents->chip = lut_chip_ref(session->chip);
    contents->is_partial = size < session->chip->otp.dump_size;
    if (((needs_image || !contents->is_partial) && !prog_read_image(session, image, &readable, error)) ||
        !prog_read_state(session, &contents->state, error))
        return NULL;
    if (readable)
        contents->image = g_bytes_new(image, size);
    return g_steal_pointer(&contents);
}

static void judge_crcs(ProgContents *contents, const LutCrc *chosen)
{
    const LutChip *chip = contents->chip;
    contents->host_crc = lut_dump_crc(chip, chosen != NULL ? chosen : &chip->crc.algorithm, contents->image);
    if (!contents->state.has_crc || contents->host_crc == contents->state.crc)
        return;
    contents->crcs_disagree = chosen != NULL || chip->crc.evidence != LUT_EVIDENCE_UNKNOWN;
    contents->crc_remark = contents->crcs_disagree
                               ? "The chip's CRC differs from that of what was read. Check the wiring and read again."
                               : "The two CRCs differ, which is no failure, since the algorithm is only assumed.";
}

static bool require_bulk_read_back(const ProgSession *session, GError **error)
{
    if (prog_family_find(session->chip, NULL)->read_image != NULL)
        return true;
    if (prog_family_find(session->chip, NULL)->read_state == NULL)
        return prog_require_reads(session, "", error);
    if (prog_require_reads(session, "Even then it gives no OTP image.", error))
        prog_fail(error, PROG_ERROR_USAGE,
                  "the %s gives no OTP image, but a sweep of the temperature recovers its waveforms.",
                  session->chip->name);
    if (error != NULL)
        prog_error_details(*error)->remedy = PROG_REMEDY_READ_PROJECT;
    return false;
}

static bool sweep_instead(ProgSession *session, const ProgReadRequest *request, ProgContents *contents, GError **error)
{
    static const char failure[] = "the module answers, but its read-back gives no OTP data.";
    if (!prog_can_sweep(session))
        return prog_fail_with(error, PROG_ERROR_LINK, PROG_REMEDY_PROBE, "%s Check that VPP is disconnected.", failure);
    if (request->needs_image)
        return prog_fail_with(error, PROG_ERROR_LINK, PROG_REMEDY_READ_PROJECT,
                              "%s A sweep of the temperature may recover its waveforms.", failure);
    if (!contents->is_partial && require_bulk_read_back(session, NULL))
        prog_session_message(session, "Read-back gives no OTP data on this module; sweeping the temperature instead, "
                                      "with a command that its datasheet does not list.");
    contents->bands = prog_sweep(session, request->expected, error);
    return contents->bands != NULL;
}

ProgContents *prog_contents_read(ProgSession *session, const ProgReadRequest *request, GError **error)
{
    if (request->needs_image && !require_bulk_read_back(session, error))
        return NULL;
    if (!request->needs_image && session->chip->otp.size == 0 && session->chip->otp.dump_size > 0) {
        prog_fail_with(error, PROG_ERROR_REFUSED, PROG_REMEDY_READ_DUMP,
                       "where the waveforms lie in the %s's OTP is unknown, so it gives only a raw dump.",
                       session->chip->name);
        return NULL;
    }
    g_autoptr(ProgContents) contents = read_image_and_state(session, request->needs_image, error);
    if (contents == NULL || (contents->image == NULL && !sweep_instead(session, request, contents, error)))
        return NULL;
    if (contents->image != NULL)
        judge_crcs(contents, request->crc);
    return g_steal_pointer(&contents);
}

bool prog_contents_check_crc(const ProgContents *contents, GError **error)
{
    return !contents->crcs_disagree || prog_fail(error, PROG_ERROR_MISMATCH, "%s", contents->crc_remark);
}

bool prog_contents_is_blank(const ProgContents *contents)
{
    const LutOtp *otp = &contents->chip->otp;
    if (contents->image == NULL)
        return prog_sweep_is_blank(contents->chip, contents->bands);
    size_t length = 0;
    const uint8_t *image = g_bytes_get_data(contents->image, &length);
    for (uint32_t i = 0; i < length; i++)
        if (image[i] != otp->erased && !lut_otp_belongs_to_vendor(otp, i))
            return false;
    return true;
}

static uint32_t slot_mode(const ProgState *state, uint32_t slot)
{
    return state->mode2_slots >> slot & 1 ? 2 : 1;
}

/* Zeros are what a fresh module gives, so they leave the item unset. */
static void take_item(LutProject *project, const char *key, const uint8_t *bytes, size_t length)
{
    const LutItem *item = lut_chip_item(project->chip, key);
    if (item != NULL && !item->in_image && !lut_bytes_all(bytes, length, 0x00))
        project->panel.items[item - project->chip->otp.items] = g_bytes_new(bytes, length);
}

static void take_state(LutProject *project, const ProgState *state)
{
    take_item(project, "version", state->version, state->version_length);
    take_item(project, "user_id", state->user_id, state->user_id_length);
    const LutField *vcom = lut_chip_field(project->chip, "vcom");
    if (vcom->scope == LUT_SCOPE_PANEL && state->vcom != 0)
        lut_panel_set_code(&project->panel, vcom, state->vcom);
    const LutField *ping_pong = lut_chip_field(project->chip, "ping_pong");
    if (ping_pong != NULL)
        lut_panel_set_code(&project->panel, ping_pong, state->ping_pong);
}

static LutProject *parse_image(const ProgContents *contents)
{
    const uint8_t *image = g_bytes_get_data(contents->image, NULL);
    LutChip *told = contents->chip == contents->chip->base ? lut_image_layout(contents->chip, image) : NULL;
    LutProject *project = lut_image_decode(told != NULL ? told : contents->chip, image);
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        LutWaveform *waveform = lut_project_get_waveform(project, i);
        lut_waveform_set_mode(waveform, slot_mode(&contents->state, waveform->slot), NULL);
    }
    return project;
}

LutProject *prog_contents_to_project(const ProgContents *contents, GError **error)
{
    if (contents->image != NULL && g_bytes_get_size(contents->image) != contents->chip->otp.size) {
        prog_fail(error, PROG_ERROR_REFUSED, "this dump of the %s cannot be decoded.", contents->chip->name);
        return NULL;
    }
    LutProject *project =
        contents->image != NULL ? parse_image(contents) : prog_sweep_to_project(contents->chip, contents->bands, error);
    if (project == NULL)
        return NULL;
    take_state(project, &contents->state);
    if (contents->bands != NULL)
        project->description = g_strdup("Recovered from a module by sweeping the temperature: the slot numbers are not "
                                        "the module's, and a slot that is never picked is missing.");
    return project;
}

G_GNUC_PRINTF(2, 3) static void add_line(GStrvBuilder *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strv_builder_add(lines, line);
}

static void compare_image(const ProgContents *contents, const LutProject *project, GStrvBuilder *differences)
{
    const LutChip *chip = contents->chip;
    g_autoptr(GBytes) expected = lut_image_build(project);
    LutComparison result;
    if (lut_project_compare(project, expected, g_bytes_get_data(contents->image, NULL), &result))
        return;
    if (prog_contents_is_blank(contents)) {
        add_line(differences, "the module is blank");
        return;
    }
    if (result.bank < 0)
        add_line(differences, "no bank is live, so the module would not refresh; bank 0 was compared");
    for (uint32_t i = 0; i < result.fault_count; i++) {
        g_autofree char *fault = lut_bit_fault_describe(chip, &result.faults[i]);
        g_strv_builder_add(differences, fault);
    }
    if (result.not_burned + result.burned_in_error > result.fault_count)
        add_line(differences, "and more; bits that failed to burn: %u, burned in error: %u", result.not_burned,
                 result.burned_in_error);
}

static void compare_modes(const ProgState *state, const LutProject *project, GStrvBuilder *differences)
{
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        if (waveform->mode != slot_mode(state, waveform->slot))
            add_line(differences, "slot %u is in display mode %u in the module and %u in the project", waveform->slot,
                     slot_mode(state, waveform->slot), waveform->mode);
    }
}

char **prog_contents_compare(const ProgContents *contents, const LutProject *project)
{
    g_autoptr(GStrvBuilder) differences = g_strv_builder_new();
    if (contents->image != NULL) {
        compare_image(contents, project, differences);
        compare_modes(&contents->state, project, differences);
    } else {
        g_autofree char *difference = prog_sweep_compare(contents->bands, project);
        if (difference != NULL)
            g_strv_builder_add(differences, difference);
    }
    const LutField *ping_pong = lut_chip_field(project->chip, "ping_pong");
    if (ping_pong != NULL && (lut_panel_get_code(&project->panel, ping_pong) != 0) != contents->state.ping_pong)
        add_line(differences, "ping-pong is %s in the module, but not in the project",
                 contents->state.ping_pong ? "on" : "off");
    return g_strv_builder_end(differences);
}
