/* A table in, a C header out, OTP burned, the dump verified. */
#pragma once

#include "support/support.h"

/* Runs `epdlut ARGUMENTS` on the module in m.json, as test_expect() would. */
typedef const char *(*WayLink)(const void *user, int status, const char *arguments);

/* Each does all of it for one chip. Without a link the virtual bridge is used, as it is for reading if `is_blind`. */
typedef struct {
    const char *chip;
    WayLink link;
    const void *user;
    bool is_blind;
} Way;
void way_follow_sample(const Way *way);
/* Skips the test without the corpus. */
void way_follow_vendors_table(const Way *way);
