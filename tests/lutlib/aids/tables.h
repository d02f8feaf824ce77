/* Tables for the tests of the design aids, and what must hold of any table that an aid has changed. */
#pragma once

#include "support/support.h"

#include "check/check.h"

/* A phase: its frames, and a level for each row in table order: '0', '+' (code 1), '-' (code 2) or '3'. */
typedef struct {
    uint32_t frames;
    const char *levels;
} Phase;

/* A project with one waveform, "test", at ±15 V and 50 Hz, whose phases fill the groups from the first. */
LutProject *table_of(const char *chip, LutRows rows, const Phase *phases, size_t count);
#define TABLE(chip, rows, ...)                                                                                         \
    table_of(chip, rows, (const Phase[]){__VA_ARGS__}, sizeof((const Phase[]){__VA_ARGS__}) / sizeof(Phase))

void set_cell(LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group, uint32_t index, uint32_t value);
/* A row's levels with their frames, neighbours of one level joined: "-10 +10 o2", where "o" is 0 V. */
char *row_text(const LutWaveform *waveform, uint32_t row);
void assert_row(const LutWaveform *waveform, uint32_t row, const char *expected);

/* A NULL rule asks for any error. */
bool has_finding(const LutWaveform *waveform, const char *rule);
void assert_no_new_findings(const LutWaveform *before, const LutWaveform *after, const char *what);

/* Each gives every waveform of its kind to `visit`, in a project that it may change. */
typedef void (*Visit)(LutWaveform *waveform, const char *what);
void visit_samples(Visit visit);
void visit_random_tables(Visit visit, uint32_t seeds);
void visit_real_tables(Visit visit);
/* Every group at the most frames and runs that the chip has, with `groups_left` of them empty. */
LutProject *longest_table(const char *chip, uint32_t groups_left);
