/* A small bitmap font, so that a picture can be labelled without loading a font library. */
#include "preview/canvas.h"

enum {
    SCALE = 2,
    ADVANCE = 6 /* five dots and a gap */
};

/* Lines of dots from the top, each followed by a space. */
/* clang-format off */
static const char *const glyphs[UINT8_MAX + 1] = {
    ['0'] = ".###. #...# #..## #.#.# ##..# #...# .###.",
    ['1'] = "..#.. .##.. ..#.. ..#.. ..#.. ..#.. .###.",
    ['2'] = ".###. #...# ....# ..##. .#... #.... #####",
    ['3'] = "####. ....# ....# .###. ....# ....# ####.",
    ['4'] = "...#. ..##. .#.#. #..#. ##### ...#. ...#.",
    ['5'] = "##### #.... ####. ....# ....# #...# .###.",
    ['6'] = ".###. #.... #.... ####. #...# #...# .###.",
    ['7'] = "##### ....# ...#. ...#. ..#.. ..#.. ..#..",
    ['8'] = ".###. #...# #...# .###. #...# #...# .###.",
    ['9'] = ".###. #...# #...# .#### ....# ....# .###.",
    ['.'] = "..... ..... ..... ..... ..... .##.. .##..",
    ['~'] = "..... ..... .#... #.#.# ...#. ..... .....",
    ['a'] = "..... ..... .###. ....# .#### #...# .####",
    ['d'] = "....# ....# .#### #...# #...# #...# .####",
    ['e'] = "..... ..... .###. #...# ##### #.... .####",
    ['i'] = "..#.. ..... .##.. ..#.. ..#.. ..#.. .###.",
    ['k'] = "#.... #.... #..#. #.#.. ###.. #..#. #...#",
    ['l'] = ".##.. ..#.. ..#.. ..#.. ..#.. ..#.. .###.",
    ['m'] = "..... ..... ####. #.#.# #.#.# #.#.# #.#.#",
    ['n'] = "..... ..... ####. #...# #...# #...# #...#",
    ['o'] = "..... ..... .###. #...# #...# #...# .###.",
    ['p'] = "..... ..... ####. #...# #...# #...# ####. #.... #....",
    ['r'] = "..... ..... #.##. ##..# #.... #.... #....",
    ['s'] = "..... ..... .#### #.... .###. ....# ####.",
    ['t'] = ".#... .#... ####. .#... .#... .#... ..###",
    ['x'] = "..... ..... #...# .#.#. ..#.. .#.#. #...#",
};
/* clang-format on */

uint32_t lut_label_width(const char *text)
{
    return (uint32_t)strlen(text) * ADVANCE * SCALE;
}

static void draw_dot(LutCanvas *canvas, uint32_t x, uint32_t y)
{
    if (x + SCALE > canvas->width || y + SCALE > canvas->height)
        return;
    for (uint32_t line = 0; line < SCALE; line++)
        memset(lut_canvas_at(canvas, x, y + line), 0, SCALE * LUT_RGB);
}

void lut_label_draw(LutCanvas *canvas, uint32_t x, uint32_t y, const char *text)
{
    for (; *text != '\0'; text++, x += ADVANCE * SCALE) {
        const char *glyph = glyphs[(uint8_t)*text];
        for (uint32_t i = 0; glyph != NULL && glyph[i] != '\0'; i++)
            if (glyph[i] == '#')
                draw_dot(canvas, x + i % ADVANCE * SCALE, y + i / ADVANCE * SCALE);
    }
}
