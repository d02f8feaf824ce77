#include "bridges/stepper.h"

#include "bridges/timing.h"

static const ProgStep vpp_off = {.kind = PROG_STEP_VPP};

static uint32_t pin(const ProgStepper *self, ProgPinRole role)
{
    return self->wiring.pin[role];
}

static uint32_t deselected(const ProgStepper *self)
{
    return self->levels | pin(self, PROG_PIN_CS);
}

/* Sets the pins to `first` and then to `second`, leaving out whatever would change nothing. */
static bool drive_through(ProgStepper *self, uint32_t first, uint32_t second, GError **error)
{
    ProgPinChange changes[2];
    size_t count = 0;
    if (first != self->levels)
        changes[count++] = (ProgPinChange){first, first ^ self->levels};
    if (second != first)
        changes[count++] = (ProgPinChange){second, second ^ first};
    self->levels = second;
    return count == 0 || self->driver->drive(self, changes, count, error);
}

static bool drive(ProgStepper *self, uint32_t levels, GError **error)
{
    return drive_through(self, levels, levels, error);
}

/* VPP never relies on what the pins are thought to be: they are all written, and VPP# is read back. */
static bool switch_vpp(ProgStepper *self, const ProgStep *step, GError **error)
{
    self->levels = prog_wiring_supply(&self->wiring, deselected(self), step);
    const ProgPinChange change = {self->levels, self->wiring.outputs | (self->unsure ? pin(self, PROG_PIN_BUSY) : 0)};
    uint32_t found = 0;
    if (!self->driver->drive(self, &change, 1, error) || !self->driver->read_pins(self, &found, error))
        return false;
    const uint32_t enable = pin(self, PROG_PIN_VPP);
    return (found & enable) == (self->levels & enable) ||
           prog_fail(error, PROG_ERROR_LINK,
                     "the bridge drives VPP# %s, but the pin reads %s. Look for a short circuit.",
                     found & enable ? "low" : "high", found & enable ? "high" : "low");
}

/* Brings the bridge to a known state, with the module neither selected nor held in reset, and VPP off unless kept. */
static bool recover(ProgStepper *self, bool keep_vpp, GError **error)
{
    const ProgStep vpp = {.kind = PROG_STEP_VPP, .value = keep_vpp && !(self->levels & pin(self, PROG_PIN_VPP))};
    self->driver->recover(self);
    self->levels |= self->wiring.idle;
    self->clock_hz = 0;
    self->unsure = !switch_vpp(self, &vpp, error);
    return !self->unsure;
}

static bool use_clock(ProgStepper *self, uint32_t hz, GError **error)
{
    if (hz == self->clock_hz)
        return true;
    self->clock_hz = hz;
    return drive(self, deselected(self), error) && self->driver->set_clock(self, hz, error);
}

/* CS rises between commands, and stays low from each through its data or answer, unless the chip wants it to fall for
 * each byte read. So that the clock never changes while CS is low, a command that has an answer is sent at the clock
 * for reading. */
static bool send_command(ProgStepper *self, uint8_t command, bool has_answer, GError **error)
{
    if (!use_clock(self, has_answer ? self->wiring.read_hz : self->wiring.write_hz, error))
        return false;
    const uint32_t select = pin(self, PROG_PIN_CS);
    const uint32_t selected = self->levels & ~select & ~pin(self, PROG_PIN_DC);
    return drive_through(self, self->levels & select ? selected : selected | select, selected, error) &&
           self->driver->write(self, &command, 1, error);
}

static bool shift(ProgStepper *self, const ProgStep *step, size_t place, GError **error)
{
    const ProgStepperDriver *driver = self->driver;
    const bool reading = step->kind == PROG_STEP_READ;
    if ((reading || self->clock_hz == 0) && !use_clock(self, self->wiring.read_hz, error))
        return false;
    const uint32_t selected = (self->levels | pin(self, PROG_PIN_DC)) & ~pin(self, PROG_PIN_CS);
    const bool frames_each = reading && self->chip->link.read_framing == LUT_READ_CS_PER_BYTE;
    const size_t chunk = frames_each ? 1 : driver->chunk;
    if (!frames_each && !drive(self, selected, error))
        return false;
    for (size_t at = 0; at < step->length; at += chunk) {
        const size_t length = MIN(chunk, step->length - at);
        if (at > 0 && !prog_bus_progress(&self->bus, place, (double)at / (double)step->length, error))
            return false;
        if (frames_each && !drive_through(self, deselected(self), selected, error))
            return false;
        if (reading ? !driver->read(self, step->data + at, length, error)
                    : !driver->write(self, step->data + at, length, error))
            return false;
    }
    return true;
}

static bool hold(ProgStepper *self, uint32_t levels, uint32_t milliseconds, GError **error)
{
    if (!drive(self, levels, error))
        return false;
    prog_sleep_ms(milliseconds);
    return true;
}

static bool read_busy(ProgBus *bus, bool *high, GError **error)
{
    ProgStepper *self = (ProgStepper *)bus;
    uint32_t levels = 0;
    const bool ok = self->driver->read_pins(self, &levels, error);
    *high = (levels & pin(self, PROG_PIN_BUSY)) != 0;
    return ok;
}

static bool run_step(ProgStepper *self, const ProgStep *steps, size_t count, size_t place, GError **error)
{
    const ProgStep *step = &steps[place];
    const uint32_t resting = deselected(self);
    switch (step->kind) {
    case PROG_STEP_VCI:
        return drive(self, prog_wiring_supply(&self->wiring, resting, step), error);
    case PROG_STEP_VPP:
        return switch_vpp(self, step, error);
    case PROG_STEP_RESET:
        return hold(self, resting & ~pin(self, PROG_PIN_RESET), PROG_RESET_LOW_MS, error) &&
               drive(self, resting, error);
    case PROG_STEP_WAIT:
        return drive(self, resting, error) &&
               prog_wait_until_idle(&self->bus, self->chip, read_busy, place, step->value, error);
    case PROG_STEP_EXPECT_BUSY:
        return drive(self, resting, error) &&
               prog_wait_until_busy(&self->bus, self->chip, read_busy, step->value, error);
    case PROG_STEP_DELAY:
        return hold(self, resting, step->value, error);
    case PROG_STEP_COMMAND:
        return send_command(self, (uint8_t)step->value, place + 1 < count && step[1].kind == PROG_STEP_READ, error);
    case PROG_STEP_DATA:
    case PROG_STEP_READ:
        return shift(self, step, place, error);
    case PROG_STEP_COMMENT:
        break;
    }
    return true;
}

static bool run(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    ProgStepper *self = (ProgStepper *)bus;
    *done = 0;
    /* A wait after a failure lets a burn that has begun come to its end, for which the chip needs VPP. */
    if (self->unsure && !recover(self, count > 0 && steps[0].kind == PROG_STEP_WAIT, error))
        return false;
    while (*done < count && run_step(self, steps, count, *done, error))
        ++*done;
    self->unsure = *done < count || !drive(self, deselected(self), error);
    return !self->unsure;
}

/* The pins stay driven, since a bridge keeps them so when the host lets go, and VPP# must stay high. */
static void close_bus(ProgBus *bus)
{
    ProgStepper *self = (ProgStepper *)bus;
    if (self->unsure || !switch_vpp(self, &vpp_off, NULL)) {
        self->unsure = true;
        recover(self, false, NULL);
    }
    prog_usb_close(self->usb);
    g_free(bus->description);
    g_free(self);
}

ProgBus *prog_stepper_open(const ProgStepperDriver *driver, ProgUsb *usb, ProgUsbPort port, const ProgWiring *wiring,
                           const LutChip *chip, GError **error)
{
    if (!prog_usb_claim(usb, port, error)) {
        prog_usb_close(usb);
        return NULL;
    }
    ProgStepper *self = g_malloc0(driver->size);
    *self = (ProgStepper){
        .bus = {.run = run, .close = close_bus, .vpp = wiring->vpp},
        .driver = driver,
        .chip = chip,
        .usb = usb,
        .wiring = *wiring,
        .unsure = true,
    };
    self->wiring.write_hz = driver->round_clock(wiring->write_hz);
    self->wiring.read_hz = driver->round_clock(wiring->read_hz);
    if (!recover(self, false, error) || !use_clock(self, self->wiring.write_hz, error)) {
        self->unsure = true;
        close_bus(&self->bus);
        return NULL;
    }
    g_autofree char *device = prog_usb_device_describe(prog_usb_device(usb));
    self->bus.description = prog_wiring_describe(device, false, self->wiring.write_hz, self->wiring.read_hz);
    return &self->bus;
}

ProgBus *prog_stepper_open_plain(const ProgStepperDriver *driver, const ProgPinout *pinout, ProgUsbPort port,
                                 const ProgOptions *options, const LutChip *chip, GError **error)
{
    ProgWiring wiring;
    if (!prog_wiring_parse(options, pinout, chip, &wiring, error))
        return NULL;
    ProgUsb *usb = prog_usb_open(options, error);
    return usb != NULL ? prog_stepper_open(driver, usb, port, &wiring, chip, error) : NULL;
}
