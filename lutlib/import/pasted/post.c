#include "import/pasted/post.h"

#include "import/pasted/readers.h"

static const char fence[] = "```", hunk[] = "@@ -";

static bool starts(const char *at, const char *prefix)
{
    return strncmp(at, prefix, strlen(prefix)) == 0;
}

static char *next_line(char *line)
{
    line += strcspn(line, "\r\n");
    return *line != '\0' ? line + 1 : line;
}

static void blank(char *at, const char *end)
{
    for (; at < end; at++)
        if (*at != '\n' && *at != '\r')
            *at = ' ';
}

static bool is_fence(const char *line)
{
    line += strspn(line, " \t");
    if (!starts(line, fence))
        return false;
    line += strspn(line, "`");
    return line[strcspn(line, "`\r\n")] != '`';
}

static bool is_hunk(const char *line)
{
    return starts(line, hunk) && g_ascii_isdigit(line[strlen(hunk)]);
}

static bool has_line(char *text, bool (*test)(const char *line))
{
    while (*text != '\0' && !test(text))
        text = next_line(text);
    return *text != '\0';
}

/* The lines that a diff leaves out become "...", so that no array is read across them. */
static void apply_diff(char *text, bool keeps_prose)
{
    bool is_inside = false;
    for (char *line = text, *next = NULL; *line != '\0'; line = next) {
        next = next_line(line);
        if (is_hunk(line)) {
            const bool follows_gap = g_ascii_strtoull(line + strlen(hunk), NULL, 10) > 1;
            blank(line, next);
            memset(line, '.', follows_gap ? strlen("...") : 0);
            is_inside = true;
        } else if (is_fence(line) && (*line != ' ' || !is_inside)) {
            is_inside = starts(line + strspn(line, " \t`"), "diff");
        } else if (is_inside && *line == '+' && !starts(line, "+++ ")) {
            *line = ' ';
        } else if (!is_inside || !g_ascii_isspace(*line)) {
            const bool is_diffs =
                *line == '-' || *line == '+' || *line == '\\' || starts(line, "diff ") || starts(line, "index ");
            if (!keeps_prose || (is_inside && is_diffs))
                blank(line, next);
            is_inside &= is_diffs || keeps_prose;
        }
    }
}

static bool holds_numbers(const char *text)
{
    size_t count = 0;
    g_auto(LutLines) lines = lut_lines_start(text);
    while (count < LUT_SHORTEST_TABLE && lut_lines_next(&lines)) {
        const LutWordCount words = lut_words_count(lines.text);
        count += words.numbers >= words.others ? words.numbers : 0;
    }
    return count >= LUT_SHORTEST_TABLE;
}

typedef struct {
    char *code, *numbers;
    bool has_code, has_numbers;
} Parts;

/* Offsets: the fence before a piece starts at `head`, and the one after it at `end`. */
typedef struct {
    size_t head, start, end;
    bool is_fenced;
} Piece;

static void sort_piece(Parts *parts, const char *text, Piece piece)
{
    const size_t length = piece.end - piece.start;
    if (length == 0)
        return;
    g_autofree char *own = g_strndup(text + piece.start, length);
    const bool has_room = length >= 2 * (size_t)LUT_SHORTEST_TABLE;
    const bool is_script = has_room && lut_script_reader(own) != NULL;
    const bool has_numbers = is_script || (has_room && holds_numbers(own));
    if (!piece.is_fenced && !has_numbers)
        return;
    if (!is_script && lut_pasted_is_code(own)) {
        memcpy(parts->code + piece.start, own, length);
        parts->has_code = true;
        /* Among other code, a bare list needs braces. They take the place of its fences. */
        if (piece.head < piece.start && text[piece.end] != '\0' && g_ascii_isdigit(own[strspn(own, " \t\r\n")])) {
            parts->code[piece.head + 1] = '{';
            parts->code[piece.end] = '}';
        }
    } else if (has_numbers) {
        memcpy(parts->numbers + piece.start, own, length);
        /* As a title, a fence ends the numbers before it. */
        if (parts->has_numbers)
            memset(parts->numbers + piece.head, '`', strlen(fence));
        parts->has_numbers = true;
    }
}

static GBytes *finish_part(char *text, size_t length, bool is_used)
{
    if (is_used)
        return g_bytes_new_take(text, length);
    g_free(text);
    return NULL;
}

static LutPost split(char *text, size_t length, bool has_fences)
{
    Parts parts = {.code = g_strndup(text, length)};
    blank(parts.code, parts.code + length);
    parts.numbers = g_strndup(parts.code, length);
    Piece piece = {.is_fenced = !has_fences};
    for (char *line = text; has_fences && *line != '\0'; line = next_line(line)) {
        if (!is_fence(line))
            continue;
        piece.end = (size_t)(line - text);
        sort_piece(&parts, text, piece);
        piece = (Piece){piece.end, (size_t)(next_line(line) - text), 0, !piece.is_fenced};
    }
    piece.end = length;
    sort_piece(&parts, text, piece);
    return (LutPost){finish_part(parts.code, length, parts.has_code),
                     finish_part(parts.numbers, length, parts.has_numbers)};
}

LutPost lut_post_split(GBytes *text, const char *label)
{
    const char *data = g_bytes_get_size(text) > 0 ? g_bytes_get_data(text, NULL) : "";
    if (lut_source_is_named(label) || (strstr(data, fence) == NULL && strstr(data, hunk) == NULL))
        return (LutPost){0};
    g_autofree char *copy = g_strdup(data);
    const bool has_fences = has_line(copy, is_fence);
    if (!has_fences && !has_line(copy, is_hunk))
        return (LutPost){0};
    apply_diff(copy, has_fences);
    return split(copy, strlen(copy), has_fences);
}

void lut_post_clear(LutPost *post)
{
    g_bytes_unref(post->code);
    g_bytes_unref(post->numbers);
}

void lut_post_add_numbers(const LutPost *post, const char *label, GPtrArray *arrays)
{
    if (post->numbers == NULL)
        return;
    g_autoptr(GError) error = NULL;
    GPtrArray *more = lut_pasted_read_plain(g_bytes_get_data(post->numbers, NULL), label, &error);
    if (more != NULL) {
        g_ptr_array_extend_and_steal(arrays, more);
    } else {
        LutArray *unread = lut_array_new(NULL, 1);
        unread->problem = g_strdup(error->message);
        g_ptr_array_add(arrays, unread);
    }
    lut_arrays_sort(arrays);
}
