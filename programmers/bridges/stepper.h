/* Runs bus steps on a bridge that does one thing at a time: set pins, shift bytes, or read pins. */
#pragma once

#include "bridges/usb.h"
#include "bridges/wiring.h"

typedef struct ProgStepper ProgStepper;

typedef struct {
    uint32_t levels;  /* of every output */
    uint32_t changed; /* the pins to write. With BUSY among them, nothing is known: set the directions too */
} ProgPinChange;

typedef struct {
    /* Abandons whatever the bridge was doing, as far as it can. Moves no pin. */
    void (*recover)(ProgStepper *self);
    /* Makes one or two changes, in order. Levels go out before directions. */
    bool (*drive)(ProgStepper *self, const ProgPinChange *changes, size_t count, GError **error);
    bool (*read_pins)(ProgStepper *self, uint32_t *levels, GError **error);
    /* The highest clock that the bridge has at or below `hz`. */
    uint32_t (*round_clock)(uint32_t hz);
    /* Sets up SPI mode 0, high bit first, at a clock that round_clock() gave. CS is high meanwhile. */
    bool (*set_clock)(ProgStepper *self, uint32_t hz, GError **error);
    /* Each returns once the last bit has been shifted. Reading sends FFh, which the module overrides. */
    bool (*write)(ProgStepper *self, const uint8_t *data, size_t length, GError **error);
    bool (*read)(ProgStepper *self, uint8_t *data, size_t length, GError **error);
    size_t chunk; /* the most that those two are given: a number of full packets. Progress is told in between */
    size_t size;  /* of the driver's own struct, which begins with a ProgStepper and starts out as zeros */
} ProgStepperDriver;

struct ProgStepper {
    ProgBus bus;
    const ProgStepperDriver *driver;
    const LutChip *chip;
    ProgUsb *usb;
    ProgWiring wiring;
    uint32_t levels, clock_hz; /* as last set */
    bool unsure;               /* of the bridge's state: it was just opened, or something failed */
};

/* Claims the port and switches VPP off. Takes `usb` over, even if it fails. */
ProgBus *prog_stepper_open(const ProgStepperDriver *driver, ProgUsb *usb, ProgUsbPort port, const ProgWiring *wiring,
                           const LutChip *chip, GError **error);
/* The same for a bridge with one pinout and one port, from reading its options on. */
ProgBus *prog_stepper_open_plain(const ProgStepperDriver *driver, const ProgPinout *pinout, ProgUsbPort port,
                                 const ProgOptions *options, const LutChip *chip, GError **error);
