#include "bus/lines.h"

static void line_free(void *line)
{
    g_free(((ProgLine *)line)->text);
    g_free(line);
}

GPtrArray *prog_lines_new(void)
{
    return g_ptr_array_new_with_free_func(line_free);
}

void prog_lines_add(GPtrArray *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const ProgLine line = {.text = g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_ptr_array_add(lines, g_memdup2(&line, sizeof line));
}

void prog_lines_add_as(GPtrArray *lines, ProgLine like, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    like.text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(lines, g_memdup2(&like, sizeof like));
}

char *prog_line_word(const ProgLine *line, const ProgWording *wordings)
{
    g_autofree char *text = prog_word(wordings, line->text, line->remedy);
    g_autofree char *lead = line->label != NULL ? g_strconcat(line->label, ":", NULL) : NULL;
    return lead != NULL ? g_strdup_printf("%-7s %s", lead, text) : g_steal_pointer(&text);
}

char *prog_lines_word(const GPtrArray *lines, const ProgWording *wordings)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < lines->len; i++) {
        g_autofree char *line = prog_line_word(lines->pdata[i], wordings);
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", line);
    }
    return g_string_free(text, false);
}
