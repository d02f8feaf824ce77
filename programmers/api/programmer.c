/* The public programmer: a session, and its operations' results in public types. */
#include "api/operations.h"

#include "image/image.h"

ProgProgrammer *prog_programmer_open(const char *name, LutChip *chip, GError **error)
{
    g_return_val_if_fail(name != NULL && chip != NULL, NULL);
    return prog_family_find(chip, error) != NULL
               ? prog_session_open(chip, &(ProgSessionConfig){.programmer = name}, error)
               : NULL;
}

void prog_programmer_close(ProgProgrammer *programmer)
{
    prog_session_close(programmer);
}

void prog_programmer_set_callbacks(ProgProgrammer *programmer, ProgMessageFunc message, ProgVppFunc ask_vpp, void *user)
{
    programmer->callbacks = (ProgCallbacks){.message = message, .note = message, .ask_vpp = ask_vpp, .user = user};
}

void prog_programmer_cancel(ProgProgrammer *programmer)
{
    atomic_store(&programmer->cancelled, true);
}

char *prog_programmer_probe(ProgProgrammer *programmer, GError **error)
{
    ProgProbe probe;
    if (!prog_operation_probe(programmer, &probe, error) || !prog_probe_check(programmer, &probe, error))
        return NULL;
    g_autoptr(GPtrArray) facts = prog_describe_probe(programmer, &probe.identity, &probe.state);
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < facts->len; i++) {
        const ProgLine *fact = facts->pdata[i];
        g_string_append_printf(text, "%s%s: %s", i > 0 ? "\n" : "", fact->label, fact->text);
    }
    return g_string_free(text, false);
}

static ProgContents *read_contents(ProgProgrammer *programmer, ProgReadRequest request, GError **error)
{
    g_autoptr(ProgContents) contents = prog_operation_read(programmer, &request, error);
    if (contents == NULL || !prog_contents_check_crc(contents, error))
        return NULL;
    prog_session_note(programmer, prog_contents_caveat(contents));
    prog_session_note(programmer, contents->crc_remark);
    return g_steal_pointer(&contents);
}

LutProject *prog_programmer_read(ProgProgrammer *programmer, GError **error)
{
    g_autoptr(ProgContents) contents = read_contents(programmer, (ProgReadRequest){0}, error);
    return contents != NULL ? prog_contents_to_project(contents, error) : NULL;
}

GBytes *prog_programmer_read_dump(ProgProgrammer *programmer, GError **error)
{
    g_autoptr(ProgContents) contents = read_contents(programmer, (ProgReadRequest){.needs_image = true}, error);
    return contents != NULL ? g_bytes_ref(contents->image) : NULL;
}

bool prog_programmer_verify(ProgProgrammer *programmer, const LutProject *project, GError **error)
{
    g_return_val_if_fail(project != NULL, false);
    g_autoptr(GError) cause = NULL;
    if (!lut_image_check_slots(project, &cause))
        return prog_fail(error, PROG_ERROR_USAGE, "%s", cause->message);
    const ProgReadRequest request = {.expected = project, .crc = project->has_crc ? &project->crc : NULL};
    g_autoptr(ProgContents) contents = read_contents(programmer, request, error);
    if (contents == NULL)
        return false;
    g_auto(GStrv) differences = prog_contents_compare(contents, project);
    g_autofree char *list = g_strjoinv("\n", differences);
    return differences[0] == NULL ||
           prog_fail(error, PROG_ERROR_MISMATCH, "the module differs from the project:\n%s", list);
}
