#include "readback/survey.h"

#include <string.h>

enum {
    DIGEST_LENGTH = 32
};

/* Byte i of sample n is byte i mod 32 of the SHA-256 of the text "epdlut n k", where k is i / 32. */
static uint8_t *make_sample(uint32_t sample, size_t length)
{
    uint8_t *data = g_malloc(length + DIGEST_LENGTH);
    for (size_t at = 0; at < length; at += DIGEST_LENGTH) {
        g_autofree char *text = g_strdup_printf("epdlut %u %zu", sample, at / DIGEST_LENGTH);
        g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
        gsize size = DIGEST_LENGTH;
        g_checksum_update(hash, (const uint8_t *)text, -1);
        g_checksum_get_digest(hash, data + at, &size);
    }
    return data;
}

bool prog_sample_crcs(ProgSession *session, ProgCrcSamples *samples, GError **error)
{
    const LutChip *chip = session->chip;
    const ProgFamily *family = prog_family_find(chip, NULL);
    if (family->read_state == NULL)
        return prog_require_reads(session, "", error);
    if (family->crc_of_ram == NULL || !chip->crc.on_chip)
        return prog_fail(error, PROG_ERROR_REFUSED, "the %s %s, so it cannot be asked about known data.", chip->name,
                         chip->crc.on_chip ? "takes its CRC over the OTP alone" : "has no CRC of its own");
    const size_t ram = (size_t)chip->sources / 8 * chip->gates, image = MIN(chip->crc.length, ram);
    g_autoptr(GPtrArray) data = g_ptr_array_new_with_free_func(g_free);
    LutCrcPair pairs[PROG_CRC_SAMPLES];
    for (uint32_t i = 0; i < PROG_CRC_SAMPLES; i++) {
        g_ptr_array_add(data, make_sample(i, ram));
        if (!family->crc_of_ram(session, data->pdata[i], &samples->crcs[i], error))
            return false;
        pairs[i] = (LutCrcPair){data->pdata[i], samples->crcs[i]};
    }
    g_autoptr(LutCrcIdentity) of_image = lut_crc_identify(pairs, PROG_CRC_SAMPLES, image);
    g_autoptr(LutCrcIdentity) of_ram =
        of_image->verdict == LUT_CRC_NO_FIT ? lut_crc_identify(pairs, PROG_CRC_SAMPLES, ram) : NULL;
    const bool covers_ram = of_ram != NULL && of_ram->verdict == LUT_CRC_IDENTIFIED;
    samples->length = covers_ram ? ram : image;
    samples->identity = covers_ram ? g_steal_pointer(&of_ram) : g_steal_pointer(&of_image);
    return true;
}

void prog_crc_samples_clear(ProgCrcSamples *samples)
{
    g_clear_pointer(&samples->identity, lut_crc_identity_free);
}

static void find_longest_run(const uint8_t *image, uint32_t size, ProgSurvey *survey)
{
    for (uint32_t start = 0, end = 0; start < size; start = end) {
        while (end < size && image[end] == image[start])
            end++;
        if (end - start > survey->run_length) {
            survey->run_length = end - start;
            survey->run_value = image[start];
        }
    }
}

static bool try_read_back(ProgSession *session, ProgSurvey *survey, GError **error)
{
    const LutChip *chip = session->chip;
    const uint32_t size = prog_dump_length(chip);
    g_autofree uint8_t *image = g_malloc(size);
    survey->tried_read_back = true;
    if (!prog_read_image(session, image, &survey->reads_back, error))
        return false;
    if (survey->reads_back) {
        find_longest_run(image, size, survey);
        survey->host_crc = lut_crc_compute(&chip->crc.algorithm, image, MIN(chip->crc.length, size));
    }
    return true;
}

bool prog_survey(ProgSession *session, bool is_trusted, ProgSurvey *survey, GError **error)
{
    const ProgFamily *family = prog_family_find(session->chip, NULL);
    if (!prog_session_can_read(session))
        return true;
    survey->has_geometry = family->measure_lut != NULL;
    if (survey->has_geometry && (!family->measure_ram(session, &survey->ram_width, &survey->ram_height, error) ||
                                 !family->measure_lut(session, &survey->lut_length, error)))
        return false;
    return !is_trusted || ((family->read_image == NULL || try_read_back(session, survey, error)) &&
                           (family->crc_of_ram == NULL || !session->chip->crc.on_chip ||
                            prog_sample_crcs(session, &survey->samples, error)));
}

void prog_survey_clear(ProgSurvey *survey)
{
    prog_crc_samples_clear(&survey->samples);
}
