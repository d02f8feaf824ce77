#include "dumps/checksums.h"

enum {
    DIGITS = 4
};

static const char special[] = "\\\n\r", escapes[] = "\\nr";

static void print_line(const char *before, const char *path, bool escaped, const char *after)
{
    g_autoptr(GString) line = g_string_append(g_string_new(escaped ? "\\" : ""), before);
    for (const char *rest = path; *rest != '\0';) {
        const size_t plain = escaped ? strcspn(rest, special) : strlen(rest);
        g_string_append_len(line, rest, (gssize)plain);
        rest += plain;
        if (*rest != '\0')
            g_string_append_printf(line, "\\%c", escapes[strchr(special, *rest++) - special]);
    }
    cli_print_verbatim(g_string_append_c(g_string_append(line, after), '\n')->str);
}

void cli_checksum_print(uint16_t crc, const char *path)
{
    char lead[sizeof "FFFF  "];
    g_snprintf(lead, sizeof lead, "%04X  ", crc);
    print_line(lead, path, strpbrk(path, special) != NULL, "");
}

void cli_checksum_print_verdict(const char *path, const char *verdict)
{
    g_autofree char *after = g_strconcat(": ", verdict, NULL);
    print_line("", path, strpbrk(path, "\n\r") != NULL, after);
}

static bool unescape(char *name)
{
    char *next = name;
    for (const char *rest = name; *rest != '\0'; rest++) {
        if (*rest != '\\') {
            *next++ = *rest;
            continue;
        }
        const char *escape = *++rest != '\0' ? strchr(escapes, *rest) : NULL;
        if (escape == NULL)
            return false;
        *next++ = special[escape - escapes];
    }
    *next = '\0';
    return true;
}

static bool parse(CliChecksum *line)
{
    char *rest = line->text + strspn(line->text, " \t");
    const bool escaped = *rest == '\\';
    rest += escaped;
    if (strspn(rest, "0123456789ABCDEFabcdef") != DIGITS || (rest[DIGITS] != ' ' && rest[DIGITS] != '\t'))
        return false;
    line->crc = (uint16_t)g_ascii_strtoull(rest, NULL, 16);
    rest += DIGITS + 1;
    rest += *rest == ' ' || *rest == '*'; /* the marks of text and binary mode, which are the same here */
    line->path = rest;
    return *rest != '\0' && (!escaped || unescape(rest));
}

CliLineKind cli_checksum_read(FILE *list, CliChecksum *line)
{
    size_t length = 0;
    bool sound = true;
    int next = getc_unlocked(list);
    if (next == EOF)
        return CLI_LINE_END;
    for (; next != EOF && next != '\n'; next = getc_unlocked(list)) {
        sound = sound && next != '\0' && length + 1 < sizeof line->text;
        if (sound)
            line->text[length++] = (char)next;
    }
    length -= length > 0 && line->text[length - 1] == '\r';
    line->text[length] = '\0';
    if (line->text[0] == '#' || (sound && length == 0))
        return CLI_LINE_IGNORED;
    return sound && parse(line) ? CLI_LINE_CHECKSUM : CLI_LINE_MALFORMED;
}

bool cli_checksum_is_list(const char *path)
{
    FILE *list = fopen(path, "re");
    if (list == NULL)
        return false;
    CliChecksum line;
    CliLineKind kind = CLI_LINE_IGNORED;
    while (kind == CLI_LINE_IGNORED)
        kind = cli_checksum_read(list, &line);
    (void)fclose(list);
    if (kind != CLI_LINE_CHECKSUM)
        return false;

    /* The list may have been written from any folder above its own, so each tail of the name is tried beside it. */
    g_autofree char *folder = g_path_get_dirname(path);
    for (const char *tail = line.path; tail != NULL; tail = strchr(tail + 1, '/')) {
        g_autofree char *beside = g_build_filename(folder, tail, NULL);
        if (g_file_test(beside, G_FILE_TEST_IS_REGULAR))
            return true;
    }
    return g_file_test(line.path, G_FILE_TEST_IS_REGULAR);
}
