/* Compares every dump in a folder with the project that was burned, and prints its CRC.
 *
 *     cc check_dumps.c $(pkg-config --cflags --libs epdlut) -o check-dumps
 *     ./check-dumps panel.lut.json dumps
 */
#include <epdlut/epdlut.h>
#include <stdio.h>

static bool check_dump(const LutProject *project, const char *path)
{
    const LutChip *chip = lut_project_get_chip(project);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) dump = lut_dump_read(chip, path, false, &error);
    uint16_t crc = 0;
    if (dump == NULL) {
        printf("%s\n", error->message);
        return false;
    }
    if (!lut_dump_compute_crc(chip, dump, NULL, &crc, &error) || !lut_dump_verify(project, dump, &error)) {
        printf("%s: FAILED, %s\n", path, error->message);
        return false;
    }
    printf("%s: OK, CRC %04X\n", path, crc);
    return true;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: %s PROJECT FOLDER\n", argv[0]);
        return 2;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = lut_project_load(argv[1], NULL, &error);
    g_autoptr(GDir) folder = project != NULL ? g_dir_open(argv[2], 0, &error) : NULL;
    if (folder == NULL) {
        fprintf(stderr, "%s\n", error->message);
        return 2;
    }
    unsigned count = 0, failed = 0;
    for (const char *name; (name = g_dir_read_name(folder)) != NULL; count++) {
        g_autofree char *path = g_build_filename(argv[2], name, NULL);
        failed += check_dump(project, path) ? 0 : 1;
    }
    printf("%u of %u match\n", count - failed, count);
    return count > 0 && failed == 0 ? 0 : 1;
}
