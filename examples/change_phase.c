/* Imports an SSD1680 table from a driver, makes its first phase a frame longer, and writes a C header.
 *
 *     cc change_phase.c $(pkg-config --cflags --libs epdlut) -o change-phase
 *     ./change-phase driver.c panel.h
 */
#include <epdlut/epdlut.h>
#include <stdio.h>

static bool change_phase(const char *source, const char *header, GError **error)
{
    g_autoptr(LutChip) chip = lut_chip_find("ssd1680", error);
    g_autoptr(LutProject) project = chip != NULL ? lut_import_file(source, chip, NULL, error) : NULL;
    if (project == NULL)
        return false;
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    if (waveform == NULL) {
        g_set_error(error, LUT_ERROR, LUT_ERROR_INVALID, "%s: the image is blank", source);
        return false;
    }

    const uint32_t row = 0, group = 0, phase = 0;
    const uint32_t frames = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase);
    if (!lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, row, group, phase, frames + 1, error))
        return false;
    printf("%s now takes %.2f s\n", lut_waveform_get_name(waveform), lut_waveform_get_seconds(waveform));
    return lut_export_file(project, "c", header, error);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: change-phase DRIVER HEADER\n");
        return 2;
    }
    g_autoptr(GError) error = NULL;
    if (change_phase(argv[1], argv[2], &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    return 1;
}
