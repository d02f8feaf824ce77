/* Burns a project's waveforms into a module, as a production jig would.
 *
 *     cc burn_module.c $(pkg-config --cflags --libs epdlut-programmers) -o burn-module
 *     ./burn-module panel.lut.json virtual:file=module.json inferred
 */
#include <epdlut/programmers.h>
#include <stdio.h>
#include <string.h>

static void tell(G_GNUC_UNUSED void *user, const char *text)
{
    fprintf(stderr, "%s\n", text);
}

static bool confirm(G_GNUC_UNUSED void *user, const char *summary)
{
    char answer[16];
    fprintf(stderr, "%s\nType BURN to go on:\n", summary);
    return fgets(answer, sizeof answer, stdin) != NULL && strcmp(answer, "BURN\n") == 0;
}

static bool burn_module(const char *path, const char *programmer_name, char **accept, GError **error)
{
    g_autoptr(LutProject) project = lut_project_load(path, NULL, error);
    if (project == NULL)
        return false;
    g_autoptr(ProgProgrammer) programmer = prog_programmer_open(programmer_name, lut_project_get_chip(project), error);
    if (programmer == NULL)
        return false;
    prog_programmer_set_callbacks(programmer, tell, NULL, NULL);

    g_autoptr(ProgBurn) burn = prog_burn_new(project, PROG_BURN_WAVEFORMS, 0);
    for (; *accept != NULL; accept++)
        prog_burn_accept(burn, *accept);
    const bool ok = prog_burn_run(burn, programmer, confirm, NULL, error);
    printf("%s\n", prog_burn_get_result(burn));
    return ok;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fprintf(stderr, "usage: burn-module PROJECT PROGRAMMER [ACCEPT...]\n");
        return 2;
    }
    g_autoptr(GError) error = NULL;
    if (burn_module(argv[1], argv[2], argv + 3, &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    if (g_error_matches(error, PROG_ERROR, PROG_ERROR_BURN))
        fprintf(stderr, "Set this module aside: it may have changed.\n");
    return 1;
}
