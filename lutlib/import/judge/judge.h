/* Which chip a table is for, and what the commands around it say. Everything here asks the chips' descriptions, and
 * knows no chip by name. Scores are in points, of which one command that a chip takes at that length earns one. */
#pragma once

#include "import/tables/search.h"

/* content.c: 0 for a table that a panel could run as it stands, down to about -40 for one that makes no sense. */
int32_t lut_judge_content(const LutChip *layout, const uint8_t *setting);
enum {
    LUT_SENSIBLE = -9,
    LUT_SURE_LEAD = 4 /* over every other chip; with less, the likeliest is a guess */
};
/* Whether the two read a table's groups in the same way. */
bool lut_judge_are_alike(const LutChip *one, const LutChip *other);

/* mentions.c */
typedef struct {
    uint64_t chips;
    uint32_t line;     /* 0 in the file's name */
    bool is_prefix;    /* of a constant's name, which drivers carry over from chip to chip */
    bool is_shortened; /* it lacks the last letter */
} LutMention;
/* An array of LutMention. `text` may be NULL. */
GArray *lut_mentions_find(const LutSearch *search, GBytes *text);
/* For the chip with this bit, and a table at this line. */
int32_t lut_mentions_weigh(const LutSearch *search, uint32_t chip, uint32_t line);

/* replay.c: `sent` is a list of LutSent, and may be NULL. */
/* The last one with this command whose data is known or has several values; else NULL. */
const LutSent *lut_replay_last(const GArray *sent, uint8_t command);
/* The first step that sends this command, in any of the chip's routines from `first` to `last`; else NULL. */
const LutAction *lut_replay_find_step(const LutChip *chip, uint8_t command, LutRoutineId first, LutRoutineId last);
/* Whether the step has the panel's width or height among its data. */
bool lut_replay_gives_size(const LutAction *step);
/* Each is 0 where nothing says it. */
typedef struct {
    uint32_t width, height, mode;
    int32_t sign;  /* 1 or -1 if the command that chooses the layout is sent, with or without its bits */
    bool from_otp; /* the refresh runs the OTP's table */
} LutReplay;
LutReplay lut_replay(const LutSearch *search, const LutChip *layout, const GArray *sent);
/* 1 or 2 if the command runs a waveform, in that display mode; else 0. */
uint32_t lut_replay_refresh_mode(const LutChip *chip, const LutSent *sent);
bool lut_replay_chooses_otp(const LutChip *chip, const LutSent *sent);
