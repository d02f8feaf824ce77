/* Burns on a virtual module that is kept in a file of the scratch folder. */
#pragma once

#include "burn/burn.h"
#include "support/support.h"

/* Every name that a burn of a sample can need. */
#define ACCEPT_ALL LUT_KEYS("inferred", "spare", "unverified")

typedef struct {
    ProgBurnReport *report;
    GError *error;
    char *trace;      /* every step, with ", " between them and without comments, delays and the bytes read */
    const char *burn; /* the part of it after consent and the second inspection; "" if it never got there */
    uint32_t steps;   /* that reached the bridge */
    uint32_t consent; /* how many of them came before that */
    bool vpp_left_on;
} BenchRun;
void bench_run_free(BenchRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BenchRun, bench_run_free)

LutProject *bench_sample(const char *chip, const char *name);
void bench_set_id(LutProject *project, const char *key, const char *hex);
/* `options` follow the module's file in -p: ",bus=8080". It consents, unless the request has its own function. */
BenchRun *bench_burn(ProgBurnRequest request, const char *options);
/* The same, and asserts the result. The run lives until the next call. */
const BenchRun *bench_expect(ProgBurnResult result, ProgBurnRequest request, const char *options);
/* One of the module's one-time areas, read from its file. */
GBytes *bench_area(const char *area);
uint8_t bench_byte(const char *area, size_t offset);
/* Changes the file, to stage a used module. */
void bench_poke(const char *chip, const char *area, size_t offset, uint8_t value);
/* Takes a new, blank module and an empty log. */
void bench_renew(void);
char *bench_log(void);
