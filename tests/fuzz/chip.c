/* Any bytes as a chip description. One that is accepted must be safe to work with. */
#include "fuzz.h"

static void fill(LutWaveform *waveform, const uint8_t *data, size_t size)
{
    uint8_t setting[LUT_MAX_SETTING];
    for (size_t i = 0; i < sizeof setting; i++)
        setting[i] = (uint8_t)(data[i % size] * i);
    lut_waveform_set_bytes(waveform, setting, waveform->chip->setting_size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(LutChip) chip = lut_chip_parse(bytes, "input", &error);
    fuzz_require_outcome(chip, error);
    if (chip == NULL)
        return 0;
    g_autoptr(LutProject) project = lut_project_new(chip);
    LutWaveform *waveform = lut_project_add_waveform(project, "fuzz", LUT_ANY_SLOT, &error);
    fuzz_require_outcome(waveform, error);
    if (waveform != NULL)
        fill(waveform, data, size);
    fuzz_use_project(project, size);
    return 0;
}
