#include "module/wording.h"

#include "burn/burn.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    SHOWN_BYTES = 16
};

/* A phrase comes before any that it contains. */
static const struct {
    const char *flag, *control;
} phrases[] = {
    {PROG_BURN_STOPPED, ""}, /* the editor says that in a heading */
    {"Give --sense, --volts V or --code HH.", "Choose a sensed or a given VCOM."},
    {"give it with --volts", "choose it as a given VCOM"},
    {"give --assume-blank", "tick “Assume blank”"},
    {"with --selection HH", "under “Selection byte”"},
    {"the same --selection", "the same selection byte"},
    {"--selection says", "“Selection byte” says"},
    {"--resume ", "“Resume” "},
    {"--again ", "“Again” "},
    {"the same command again", "the same burn again"},
    {"`epdlut sense`, set \"vcom\" in the project's waveforms, and burn them with `epdlut program ws`",
     "“Sense VCOM”, put it in the project, and burn the waveforms"},
    {"`epdlut sense`, then set \"vcom\" in the project or import with --vcom VOLTS",
     "“Sense VCOM”, or set it in the inspector"},
    {"under \"ids\" in its \"panel\"", "in the inspector"},
    {"; see `epdlut programmers`", ""},
    {"`epdlut read` saves", "“Read” opens"},
    {"`epdlut program ws` burns", "“Waveforms” burns"},
    {"`epdlut try`", "“Try”"},
    {"`epdlut probe`", "“Probe”"},
};

char *ed_reword(const char *text)
{
    const bool names_options = g_str_has_prefix(text, "-p ");
    g_autofree char *valid = g_utf8_make_valid(names_options ? text + strlen("-p ") : text, -1);
    GString *result = g_string_new(valid);
    for (size_t i = 0; i < G_N_ELEMENTS(phrases); i++)
        g_string_replace(result, phrases[i].flag, phrases[i].control, 0);
    /* A path keeps its case. */
    if (names_options)
        g_string_prepend(result, "Options of ");
    else if (result->str[strspn(result->str, "abcdefghijklmnopqrstuvwxyz")] == ' ')
        result->str[0] = g_ascii_toupper(result->str[0]);
    return g_string_free(result, false);
}

char *ed_describe_device_error(const GError *error)
{
    return ed_reword(error->message);
}

char *ed_join_lines(const GPtrArray *lines)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < lines->len; i++) {
        g_autofree char *line = ed_reword(lines->pdata[i]);
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", line);
    }
    return g_string_free(text, false);
}

char *ed_shorten_plan(const char *plan)
{
    g_autofree char *valid = g_utf8_make_valid(plan, -1);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(valid), "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_auto(GStrv) words = g_strsplit(*line, " ", -1);
        const uint32_t count = g_strv_length(words);
        if (**line == '#' || count <= SHOWN_BYTES + 1)
            continue;
        char *shortened =
            g_strdup_printf("%.*s … (%u bytes)", (int)strlen(words[0]) + 3 * SHOWN_BYTES, *line, count - 1);
        g_free(*line);
        *line = shortened;
    }
    return g_strjoinv("\n", lines);
}
