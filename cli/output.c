/* Everything that the commands print. GLib's own printing would recode the text for the locale, and lose some. */
#include "cli.h"

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum {
    COLUMNS = 80
};

/* The cause of the first failed write to standard output. */
static int output_failure;

static void put(FILE *stream, const char *text)
{
    if (fputs(text, stream) == EOF && stream == stdout && output_failure == 0)
        output_failure = errno;
}

static void flush_output(void)
{
    if (fflush(stdout) != 0 && output_failure == 0)
        output_failure = errno;
}

static char *printable_lines(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_autofree char *raw = *line;
        *line = lut_text_printable(raw);
    }
    return g_strjoinv("\n", lines);
}

G_GNUC_PRINTF(3, 0) static void put_line(FILE *stream, const char *prefix, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    g_autofree char *safe = printable_lines(text);
    g_autofree char *line = g_strconcat(prefix, safe, "\n", NULL);
    put(stream, line);
}

void cli_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put_line(stdout, "", format, arguments);
    va_end(arguments);
}

void cli_message(const char *format, ...)
{
    flush_output(); /* keeps the order where both streams go to one place */
    va_list arguments;
    va_start(arguments, format);
    put_line(stderr, "epdlut: ", format, arguments);
    va_end(arguments);
}

void cli_print_json(json_object *value)
{
    g_autofree char *text = lut_json_print(value);
    put(stdout, text);
}

static bool output_is_terminal(void)
{
    static int answer = -1; /* asking is a system call */
    if (answer < 0)
        answer = isatty(STDOUT_FILENO);
    return answer != 0;
}

void cli_print_verbatim(const char *text)
{
    g_autofree char *safe = output_is_terminal() ? printable_lines(text) : NULL;
    put(stdout, safe != NULL ? safe : text);
}

static bool wants_colour(void)
{
    const char *refusal = g_getenv("NO_COLOR");
    return (refusal == NULL || *refusal == '\0') && g_strcmp0(g_getenv("TERM"), "dumb") != 0 && output_is_terminal();
}

void cli_print_styled(CliStyle style, const char *lead, const char *format, ...)
{
    static const char *const codes[] = {
        [CLI_BOLD] = "1", [CLI_RED] = "1;31", [CLI_GREEN] = "32", [CLI_YELLOW] = "33", [CLI_CYAN] = "36"};
    g_autofree char *safe = lut_text_printable(lead);
    g_autofree char *prefix = style != CLI_PLAIN && wants_colour()
                                  ? g_strdup_printf("\033[%sm%s\033[0m", codes[style], safe)
                                  : g_strdup(safe);
    va_list arguments;
    va_start(arguments, format);
    put_line(stdout, prefix, format, arguments);
    va_end(arguments);
}

void cli_print_wrapped(const char *lead, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *safe = printable_lines(text);
    g_autoptr(GString) folded = g_string_new(lead);
    const int indent = (int)g_utf8_strlen(lead, -1);
    glong column = indent;
    char separator = '\0';
    for (const char *word = safe; *word != '\0';) {
        const size_t length = strcspn(word, " \n");
        const glong width = g_utf8_strlen(word, (gssize)length);
        if (separator == '\n' || (separator == ' ' && column + 1 + width > COLUMNS)) {
            g_string_append_printf(folded, "\n%*s", indent, "");
            column = indent;
        } else if (separator == ' ') {
            g_string_append_c(folded, ' ');
            column++;
        }
        g_string_append_len(folded, word, (gssize)length);
        column += width;
        separator = word[length];
        word += length + (separator != '\0');
    }
    cli_print("%s", folded->str);
}

bool cli_finish_output(GError **error)
{
    flush_output();
    if (output_failure == 0 && !ferror(stdout))
        return true;
    return lut_fail(error, LUT_ERROR_IO, "standard output: cannot write: %s",
                    g_strerror(output_failure != 0 ? output_failure : EIO));
}
