/* The real epdlut on an emulated bridge. The module is kept in m.json, in the scratch folder. */
#pragma once

#include "support/support.h"

#include <criterion/parameterized.h>

/* It holds no pointers, so that it can be the parameter of a test. */
typedef struct {
    char bridge[8]; /* for emulate */
    char driver[8]; /* for -p */
    char bus[5];
    char chip[10];
    char spare_pin[6]; /* an output that the default wiring leaves free, or "" */
} Rig;

typedef enum {
    RIGS_EACH_DRIVER,
    RIGS_EACH_BRIDGE,
    RIGS_EACH_WIRING, /* each bridge on SPI, and on the 8080 bus too if it has one */
} RigSet;

/* The parameters of a test: the set with each of the chips, which end with NULL. */
struct criterion_test_params rig_parameters(RigSet set, const char *const *chips);
#define RIG_TEST(suite, name, set, chips)                                                                              \
    ParameterizedTestParameters(suite, name)                                                                           \
    {                                                                                                                  \
        return rig_parameters(set, chips);                                                                             \
    }                                                                                                                  \
    ParameterizedTest(const Rig *rig, suite, name)

bool rig_is_parallel(const Rig *rig);
/* Makes p.json from the chip's full-refresh template, a blank module, and its copy blank.json. */
void rig_start(const Rig *rig);
void rig_assert_untouched(void);

/* As test_expect(), for a command under emulate with these further flags. It also asserts that VPP ended off. */
const char *rig_emulate(const Rig *rig, int status, const char *flags, const char *command);
/* The same for `epdlut ARGUMENTS -p DRIVER:OPTIONS`. */
const char *rig_run(const Rig *rig, int status, const char *flags, const char *arguments, const char *options);
/* A number or a flag in emulate's report of the last run. */
int64_t rig_reported(const char *key);
