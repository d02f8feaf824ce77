/* The public functions that take an image from a caller, and so must check its length. */
#include "base/text.h"
#include "image/compare.h"
#include "image/dump.h"
#include "image/image.h"

static const uint8_t *open_image(const LutChip *chip, GBytes *image, GError **error)
{
    if (!lut_dump_check_chip(chip, error))
        return NULL;
    if (g_bytes_get_size(image) == chip->otp.size)
        return g_bytes_get_data(image, NULL);
    lut_fail(error, LUT_ERROR_INVALID, "%zu bytes, but an image of the %s has %u", g_bytes_get_size(image), chip->name,
             chip->otp.size);
    return NULL;
}

LutProject *lut_image_parse(LutChip *chip, GBytes *image, GError **error)
{
    const uint8_t *bytes = open_image(chip, image, error);
    return bytes != NULL ? lut_image_decode(chip, bytes) : NULL;
}

bool lut_dump_compute_crc(const LutChip *chip, GBytes *dump, const char *algorithm, uint16_t *crc, GError **error)
{
    LutCrc chosen = chip->crc.algorithm;
    if (open_image(chip, dump, error) == NULL || (algorithm != NULL && !lut_crc_parse(algorithm, &chosen, error)))
        return false;
    *crc = lut_dump_crc(chip, &chosen, dump);
    return true;
}

bool lut_dump_verify(const LutProject *project, GBytes *dump, GError **error)
{
    const uint8_t *bytes = open_image(project->chip, dump, error);
    LutComparison comparison;
    if (bytes == NULL || !lut_image_check_slots(project, error))
        return false;
    g_autoptr(GBytes) expected = lut_image_build(project);
    if (lut_project_compare(project, expected, bytes, &comparison))
        return true;
    g_autofree char *counts = lut_comparison_describe(&comparison);
    g_autofree char *first = lut_bit_fault_describe(project->chip, &comparison.faults[0]);
    return lut_fail(error, LUT_ERROR_MISMATCH, "%s; the first is %s", counts, first);
}
