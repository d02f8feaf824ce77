/* Bus steps, and the bridges that run them. Sequences build plans; only a bridge touches hardware. */
#pragma once

#include "bus/error.h"

typedef enum {
    PROG_STEP_VCI,         /* value: 1 on, 0 off */
    PROG_STEP_VPP,         /* value: 1 on, 0 off */
    PROG_STEP_RESET,       /* a whole pulse */
    PROG_STEP_WAIT,        /* until BUSY is idle; value: the deadline in milliseconds */
    PROG_STEP_EXPECT_BUSY, /* until BUSY is active; value: the deadline in milliseconds */
    PROG_STEP_DELAY,       /* value: milliseconds */
    PROG_STEP_COMMAND,     /* value: the byte */
    PROG_STEP_DATA,        /* sends `data` */
    PROG_STEP_READ,        /* fills `data` */
    PROG_STEP_COMMENT,     /* `data` is text; never given to a bridge */
} ProgStepKind;

typedef struct {
    ProgStepKind kind;
    uint32_t value;
    uint8_t *data;
    size_t length;
} ProgStep;

/* How VPP reaches the module. */
typedef enum {
    PROG_VPP_SWITCHED, /* a VPP step switches it */
    PROG_VPP_MANUAL,   /* the user connects and removes it; a VPP step only keeps the bridge's enable off */
    PROG_VPP_NONE,     /* nobody has said, so nothing can be burned; a VPP step only keeps the enable off */
} ProgVpp;

/* One open bridge. A driver's own struct begins with it. */
typedef struct ProgBus ProgBus;
struct ProgBus {
    /* Runs a batch in order, in as few transfers as it can. Sets `done` to the number of steps that are known to have
     * finished. Fails with PROG_ERROR_LINK. After a failure, a batch that begins with a wait finds VPP as it was,
     * since the chip may still be burning. */
    bool (*run)(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error);
    /* Switches VPP off if the link still lives, and frees the bus. */
    void (*close)(ProgBus *bus);
    char *description; /* for people and the log; freed by `close` */
    bool parallel;     /* the 8080 bus instead of SPI */
    ProgVpp vpp;
    /* Set by the bus's owner, or NULL. `run` calls it now and then during long waits and transfers: `step` is a place
     * in the batch, and `fraction` the part of its bytes that has gone, or of its deadline that has passed. If it
     * returns false, `run` stops there and fails with PROG_ERROR_REFUSED. */
    bool (*progress)(void *user, size_t step, double fraction);
    void *progress_user;
};

/* The options of "-p NAME:key=value,...": see bus/options.h. */
typedef struct ProgOptions ProgOptions;

typedef struct {
    uint16_t vendor, product;
    const char *model; /* "CH347T" */
} ProgUsbId;

typedef struct {
    const char *key;
    const char *values; /* for people: "PIN", "spi|8080" */
    const char *summary;
    bool is_shared; /* by every USB bridge */
} ProgOption;

/* A kind of bridge. Each driver exports one. */
typedef struct {
    const char *name, *summary;
    const ProgOption *options; /* ended by a NULL key */
    /* The chip gives BUSY's polarity and the clock limits. */
    ProgBus *(*open)(const ProgOptions *options, const LutChip *chip, GError **error);
    const ProgUsbId *usb_ids; /* ended by a NULL model; NULL if it is not a USB device */
    const char *wiring;       /* the default pins, for people; NULL if it has none */
} ProgBridge;

/* The id of the stand-in with which a bridge is opened for a module whose chip is not known yet. */
#define PROG_ANY_CHIP "unknown"
