/* Projects to export, and what the datasheets say of their chips. */
#pragma once

#include "base/file.h"
#include "export/export.h"
#include "support/support.h"

/* A command, and the bytes of the setting that its data holds from `first` on. */
typedef struct {
    uint8_t command;
    uint32_t offset, length, first;
} Sent;

/* From the datasheets' command tables and OTP maps. `set_up` is what the header tells firmware to send by itself. */
/* clang-format off */
static const struct {
    const char *id, *module, *set_up;
    uint32_t setting_size, lut_offset, lut_size, image_size;
    Sent sent[10]; /* ended by a length of 0 */
} chips[] = {
    {"ssd1607", "ssd1607", "", 32, 0, 30, 242, {{0x32, 0, 30, 0}, {0x04, 30, 1, 0}}},
    {"il3829", "ssd1607", "", 32, 0, 30, 242, {{0x32, 0, 30, 0}, {0x04, 30, 1, 0}}},
    {"ssd1619a", "ssd1619a", "", 76, 0, 70, 1975,
     {{0x32, 0, 70, 0}, {0x03, 70, 1, 0}, {0x04, 71, 3, 0}, {0x3A, 74, 1, 0}, {0x3B, 75, 1, 0}}},
    {"ssd1680", "ssd1680", "", 159, 0, 153, 5832,
     {{0x32, 0, 153, 0}, {0x3F, 153, 1, 0}, {0x03, 154, 1, 0}, {0x04, 155, 3, 0}, {0x2C, 158, 1, 0}}},
    {"uc8253", "uc8253", "00 23 0D\n", 233, 9, 224, 8192,
     {{0x20, 9, 56, 0}, {0x22, 65, 56, 0}, {0x23, 121, 56, 0}, {0x24, 177, 56, 0},
      {0x2A, 6, 3, 0}, {0x01, 1, 4, 1}, {0x30, 0, 1, 0}, {0x82, 5, 1, 0}}},
    {"uc8253-kw", "uc8253", "00 33 0D\n", 233, 9, 210, 8192,
     {{0x20, 9, 42, 0}, {0x21, 51, 42, 0}, {0x22, 93, 42, 0}, {0x23, 135, 42, 0}, {0x24, 177, 42, 0},
      {0x2A, 6, 3, 0}, {0x01, 1, 4, 1}, {0x30, 0, 1, 0}, {0x82, 5, 1, 0}}},
};
/* clang-format on */

static inline void fill(uint8_t *bytes, size_t length, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)g_rand_int(random);
}

/* A waveform with a LUT of its own and assumed rails. The range is in sixteenths of a degree. */
static inline LutWaveform *add(LutProject *project, const char *name, uint32_t slot, int32_t low, int32_t high)
{
    g_autoptr(GError) error = NULL;
    LutWaveform *waveform = lut_project_add_waveform(project, "new", slot, &error);
    assert_ok(waveform != NULL, error);
    g_free(waveform->name);
    waveform->name = g_strdup(name);
    waveform->range = (LutRange){low, high};
    fill(waveform->setting + project->chip->lut_offset, project->chip->lut_size, slot);
    return waveform;
}

static inline void confirm_fields(LutWaveform *waveform)
{
    for (uint32_t f = 0; f < waveform->chip->field_count; f++) {
        const LutField *field = &waveform->chip->fields[f];
        lut_waveform_set_code(waveform, field, lut_waveform_get_code(waveform, field));
    }
}

static inline GBytes *export_bytes(const LutProject *project, LutExportOptions options)
{
    g_autoptr(GError) error = NULL;
    GBytes *data = lut_export_render(project, &options, NULL, &error);
    assert_ok(data != NULL, error);
    return data;
}
/* Writes the header, and returns its text until the next call. */
static inline const char *export_header(const LutProject *project, const char *path, LutExportOptions options)
{
    static char *text;
    options.format = "c";
    g_autoptr(GBytes) data = export_bytes(project, options);
    cr_assert(lut_file_write(path, g_bytes_get_data(data, NULL), g_bytes_get_size(data), NULL));
    g_free(text);
    text = test_read_text(path);
    return text;
}
