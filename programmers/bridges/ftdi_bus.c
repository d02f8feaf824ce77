#include "bridges/ftdi_bus.h"

#include "bridges/ftdi_queue.h"
#include "bridges/timing.h"

enum {
    PIN_SCK = 1 << 0,
    PIN_DO = 1 << 1,
    PIN_WR = PIN_SCK,
    PIN_RD = PIN_DO,
    PINS_DATA = 0xFF00,
    DATA_SHIFT = 8,
};

enum {
    SELECT_NS = 250, /* around each edge of CS and D/C: the longest that the chips ask for */
    /* The SSD1607's table 13-3. Half a cycle covers its access time, pulse widths, set-up, hold and release times. */
    PARALLEL_CYCLE_NS = 300,
    SUPPLY_EDGE_NS = 2000, /* before an enable is read back: it drives a transistor's gate */
    PARALLEL_PIECE = 256,
    PIECES_A_SECOND = 4,
};

typedef struct {
    ProgBus bus;
    FtdiQueue *queue;
    const LutChip *chip;
    ProgWiring wiring;
    uint32_t levels, outputs; /* at the end of the queue, were the module powered */
    uint32_t found;           /* the levels that the last flush read */
    bool in_step;             /* false from a failed transfer until the chip has been restarted */
    size_t queued, done;      /* steps of the batch */
} Ftdi;

static bool is_powered(const Ftdi *self)
{
    const uint32_t vci = self->wiring.pin[PROG_PIN_VCI];
    return (self->levels & vci) == vci;
}

static uint32_t supply_pins(const Ftdi *self)
{
    return self->wiring.pin[PROG_PIN_VPP] | self->wiring.pin[PROG_PIN_VCI];
}

/* While VCI is off only the two enables are driven, since any other line would feed the module. */
static void put_pins(Ftdi *self, uint32_t hold_ns)
{
    ftdi_queue_pins(self->queue, self->levels, is_powered(self) ? self->outputs : supply_pins(self), hold_ns);
}

static void set_pins(Ftdi *self, uint32_t pins, bool high, uint32_t hold_ns)
{
    self->levels = high ? self->levels | pins : self->levels & ~pins;
    put_pins(self, hold_ns);
}

static void set_outputs(Ftdi *self, uint32_t pins, bool driven)
{
    self->outputs = driven ? self->outputs | pins : self->outputs & ~pins;
}

/* The module has let go of its data line before DO drives it again. */
static void deselect(Ftdi *self)
{
    const uint32_t cs = self->wiring.pin[PROG_PIN_CS];
    if (self->levels & cs)
        return;
    put_pins(self, SELECT_NS);
    set_pins(self, cs, true, SELECT_NS);
    set_outputs(self, PIN_DO, true);
    put_pins(self, 0);
}

static void select_for(Ftdi *self, ProgStepKind kind)
{
    if (kind == PROG_STEP_COMMAND)
        deselect(self);
    /* Data pins start to drive in write_parallel(), with their first byte. */
    if (kind == PROG_STEP_READ)
        set_outputs(self, self->bus.parallel ? PINS_DATA : PIN_DO, false);
    else
        set_outputs(self, PIN_DO, true);
    set_pins(self, self->wiring.pin[PROG_PIN_DC], kind != PROG_STEP_COMMAND, 0);
    set_pins(self, self->wiring.pin[PROG_PIN_CS], false, SELECT_NS);
}

/* Leaves the safe levels queued. VCI stays as it was, for the session to switch off after VPP. */
static bool restart(Ftdi *self, GError **error)
{
    const uint32_t vci = self->levels & self->wiring.pin[PROG_PIN_VCI];
    self->levels = self->wiring.idle | vci | PIN_DO | (self->bus.parallel ? PIN_WR : 0);
    self->outputs = self->wiring.outputs | PIN_SCK | PIN_DO;
    self->in_step = ftdi_queue_restart(self->queue, error);
    put_pins(self, SUPPLY_EDGE_NS);
    return self->in_step;
}

static bool check_vpp_enable(const Ftdi *self, GError **error)
{
    const uint32_t enable = self->wiring.pin[PROG_PIN_VPP];
    return (self->found & enable) == (self->levels & enable) ||
           prog_fail(error, PROG_ERROR_LINK, "VPP# stays %s against the bridge. Look for a short circuit.",
                     self->found & enable ? "high" : "low");
}

/* A failure restarts the chip at once: it may still hold a burn command, or be waiting for the rest of a write. */
static bool flush(Ftdi *self, GError **error)
{
    if (!ftdi_queue_flush(self->queue, &self->found, error) || !check_vpp_enable(self, error)) {
        restart(self, NULL);
        return false;
    }
    self->done = self->queued;
    return true;
}

static uint32_t half_cycle_ns(uint32_t hz)
{
    return MAX(PARALLEL_CYCLE_NS / 2, (500000000 + hz - 1) / hz);
}

/* The command that makes the next edge counts towards each half of a cycle. */
static void write_parallel(Ftdi *self, const uint8_t *data, size_t length)
{
    const uint32_t hold_ns = half_cycle_ns(self->wiring.write_hz) - FTDI_PIN_COMMAND_NS;
    set_outputs(self, PINS_DATA, true);
    for (size_t i = 0; i < length; i++) {
        self->levels = (self->levels & ~(uint32_t)PINS_DATA) | (uint32_t)data[i] << DATA_SHIFT;
        put_pins(self, 0);
        set_pins(self, PIN_WR, false, hold_ns);
        set_pins(self, PIN_WR, true, hold_ns);
    }
}

static void read_parallel(Ftdi *self, uint8_t *into, size_t length)
{
    const uint32_t hold_ns = half_cycle_ns(self->wiring.read_hz);
    for (size_t i = 0; i < length; i++) {
        set_pins(self, PIN_RD, false, hold_ns);
        ftdi_queue_read_high_pins(self->queue, &into[i]);
        set_pins(self, PIN_RD, true, hold_ns);
    }
}

static void queue_bytes(Ftdi *self, bool reading, uint8_t *data, size_t length, uint32_t hz)
{
    if (self->bus.parallel && reading)
        read_parallel(self, data, length);
    else if (self->bus.parallel)
        write_parallel(self, data, length);
    else if (reading)
        ftdi_queue_read(self->queue, data, length, hz);
    else
        ftdi_queue_write(self->queue, data, length, hz);
}

static bool transfer(Ftdi *self, ProgStepKind kind, uint8_t *data, size_t length, GError **error)
{
    const bool reading = kind == PROG_STEP_READ;
    /* The limit for reading also covers the command that asks for an answer. */
    const uint32_t hz = kind == PROG_STEP_DATA ? self->wiring.write_hz : self->wiring.read_hz;
    const bool frames_each = reading && self->chip->link.read_framing == LUT_READ_CS_PER_BYTE;
    const size_t piece = frames_each          ? 1
                         : self->bus.parallel ? PARALLEL_PIECE
                                              : MIN(hz / 8 / PIECES_A_SECOND, FTDI_MAX_SHIFT);
    select_for(self, kind);
    for (size_t at = 0; at < length; at += piece) {
        if (ftdi_queue_is_full(self->queue) &&
            !(flush(self, error) && prog_bus_progress(&self->bus, self->queued, (double)at / (double)length, error)))
            return false;
        if (frames_each) {
            set_pins(self, self->wiring.pin[PROG_PIN_CS], true, SELECT_NS);
            set_pins(self, self->wiring.pin[PROG_PIN_CS], false, SELECT_NS);
        }
        queue_bytes(self, reading, data + at, MIN(piece, length - at), hz);
    }
    return true;
}

/* The chip times a delay by running its clock, which a module that is not selected ignores. An unpowered module must
 * not be clocked, so then the host does the timing. */
static bool delay(Ftdi *self, uint32_t milliseconds, GError **error)
{
    deselect(self);
    if (!is_powered(self)) {
        if (!flush(self, error))
            return false;
        prog_sleep_ms(milliseconds);
        return true;
    }
    set_pins(self, PIN_SCK, false, 0);
    ftdi_queue_delay(self->queue, milliseconds);
    set_pins(self, PIN_WR, self->bus.parallel, 0);
    return true;
}

static bool pulse_reset(Ftdi *self, GError **error)
{
    const uint32_t reset = self->wiring.pin[PROG_PIN_RESET];
    deselect(self);
    set_pins(self, reset, false, 0);
    if (!delay(self, PROG_RESET_LOW_MS, error))
        return false;
    set_pins(self, reset, true, 0);
    return true;
}

static bool read_busy(ProgBus *bus, bool *high, GError **error)
{
    Ftdi *self = (Ftdi *)bus;
    const bool ok = flush(self, error);
    *high = self->found & self->wiring.pin[PROG_PIN_BUSY];
    return ok;
}

/* The first look at BUSY travels with the commands before it. */
static bool wait_until_idle(Ftdi *self, uint32_t deadline_ms, GError **error)
{
    bool high = false;
    const uint32_t rise_ms = prog_busy_grace_ms(deadline_ms);
    if (!delay(self, rise_ms, error) || !read_busy(&self->bus, &high, error))
        return false;
    if (high == self->chip->link.busy_high &&
        !prog_wait_until_idle(&self->bus, self->chip, read_busy, self->queued, deadline_ms, error))
        return false;
    self->done = self->queued + 1;
    return true;
}

static bool run_step(Ftdi *self, const ProgStep *step, GError **error)
{
    uint8_t command = (uint8_t)step->value;
    switch (step->kind) {
    case PROG_STEP_VCI:
    case PROG_STEP_VPP:
        deselect(self);
        self->levels = prog_wiring_supply(&self->wiring, self->levels, step);
        put_pins(self, SUPPLY_EDGE_NS);
        return true;
    case PROG_STEP_RESET:
        return pulse_reset(self, error);
    case PROG_STEP_WAIT:
        return wait_until_idle(self, step->value, error);
    case PROG_STEP_EXPECT_BUSY:
        deselect(self);
        return prog_wait_until_busy(&self->bus, self->chip, read_busy, step->value, error);
    case PROG_STEP_DELAY:
        return delay(self, step->value, error);
    case PROG_STEP_COMMAND:
        return transfer(self, step->kind, &command, 1, error);
    case PROG_STEP_DATA:
    case PROG_STEP_READ:
        return transfer(self, step->kind, step->data, step->length, error);
    default:
        return true;
    }
}

/* Every failure comes straight after a flush, so none leaves steps queued for a later batch to send. */
static bool run_steps(Ftdi *self, const ProgStep *steps, size_t count, GError **error)
{
    if (!self->in_step && !restart(self, error))
        return false;
    for (; self->queued < count; self->queued++)
        if (!run_step(self, &steps[self->queued], error))
            return false;
    deselect(self);
    return self->done == count || flush(self, error);
}

static bool run(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    Ftdi *self = (Ftdi *)bus;
    self->queued = self->done = 0;
    const bool ok = run_steps(self, steps, count, error);
    *done = self->done;
    return ok;
}

static void free_bus(Ftdi *self)
{
    ftdi_queue_free(self->queue);
    g_free(self->bus.description);
    g_free(self);
}

/* The chip stays in MPSSE mode, where it holds both supplies off and drives nothing else. */
static void close_bus(ProgBus *bus)
{
    Ftdi *self = (Ftdi *)bus;
    if (self->in_step || restart(self, NULL)) {
        deselect(self);
        set_pins(self, self->wiring.pin[PROG_PIN_VPP], true, 0);
        self->outputs = supply_pins(self);
        set_pins(self, self->wiring.pin[PROG_PIN_VCI], false, 0);
        flush(self, NULL);
    }
    free_bus(self);
}

static uint32_t real_hz(const Ftdi *self, uint32_t limit)
{
    return self->bus.parallel ? 500000000 / half_cycle_ns(limit) : ftdi_clock_within(limit);
}

ProgBus *ftdi_bus_open(FtdiPort *port, const FtdiSetup *setup, const LutChip *chip, GError **error)
{
    Ftdi *self = g_new0(Ftdi, 1);
    self->bus = (ProgBus){.run = run, .close = close_bus, .parallel = setup->parallel, .vpp = setup->wiring.vpp};
    self->queue = ftdi_queue_new(port, setup->wide);
    self->chip = chip;
    self->wiring = setup->wiring;
    if (!ftdi_port_open(port, setup->channel, error) || !restart(self, error) || !flush(self, error)) {
        free_bus(self);
        return NULL;
    }
    g_autofree char *device = prog_usb_device_describe(ftdi_port_device(port));
    g_autofree char *name = g_strconcat(device, setup->channel == 1 ? ", channel B" : "", NULL);
    self->bus.description = prog_wiring_describe(name, setup->parallel, real_hz(self, self->wiring.write_hz),
                                                 real_hz(self, self->wiring.read_hz));
    return &self->bus;
}
