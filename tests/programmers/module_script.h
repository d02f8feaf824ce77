/* Drives one virtual module at its pins from short scripts. */
#pragma once

#include "../../programmers/virtual/module/module.h"

#define RESET " reset +10 "
#define CLOCK " C22 80 C20 wait "
#define ANALOG " C22 c0 C20 wait "
#define BLOCKS " C74 54 C7e 3b "
#define HOME " C4e 00 C4f 00 00 "
#define UC_BURN " vpp+ +10 Ca1 wait vpp- +100 "

/* After the script `allowed`, the script `forbidden` is a violation that contains `message`. */
typedef struct {
    const char *chip, *allowed, *forbidden, *message;
} Forbidden;

extern VirtualModule *module;

/* Each replaces the module with one that is powered and ready. */
void start(const char *chip);
void start_with(VirtualConfig config);
void stop(void);

/* "C2d" is a command, "0a" a data byte, "=0a" a read that must give it, "*9" repeats either, and "+10" is 10 ms. */
void play(const char *script);
/* The same, and there must be no violation. */
void run(const char *script);
void runf(const char *format, ...) G_GNUC_PRINTF(1, 2);
void expect_forbidden(const Forbidden *cases, size_t count, const char *expected_chip);

uint8_t *otp(const char *area);
