/* Forum posts with fenced blocks, and unified diffs. */
#pragma once

#include "import/array.h"

/* Each part has the lines of the whole text, with all that is not its own left blank. Either may be NULL. */
typedef struct {
    GBytes *code, *numbers;
} LutPost;

/* Both parts are NULL if the text is neither a post nor a diff. A diff gives the text after the change. */
LutPost lut_post_split(GBytes *text, const char *label);
void lut_post_clear(LutPost *post);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutPost, lut_post_clear)
/* Adds the arrays of the post's numbers, if any, to those of its code. */
void lut_post_add_numbers(const LutPost *post, const char *label, GPtrArray *arrays);
