/* The Microchip MCP2210. Each exchange is 64 bytes out and 64 back. Only its settings in RAM are ever written: a write
 * to its NVRAM can lock it for good. */
#include "bridges/mcp2210.h"

#include "bridges/stepper.h"
#include "bridges/timing.h"

enum {
    REPORT = 64,
    PAYLOAD = 60,
    BUFFER = 64, /* the most that may be sent and not yet returned */
    CHUNK = 32 * PAYLOAD,
    TOP_HZ = 12000000,
    LOWEST_HZ = 1500,

    MCP_CANCEL = 0x11,
    MCP_SET_CHIP = 0x21,
    MCP_SET_LEVELS = 0x30,
    MCP_GET_LEVELS = 0x31,
    MCP_SET_SPI = 0x40,
    MCP_TRANSFER = 0x42,

    STATUS_GOOD = 0x00,
    STATUS_BUS_HELD = 0xF7,
    STATUS_NOT_TAKEN = 0xF8,
    ENGINE_FINISHED = 0x10,

    /* The bridge's own chip select spans one transaction, and D/C cannot change within one. So CS is a plain pin, and
     * the role goes to an unconnected one, since it is not known whether SPI runs without any. */
    IDLE_SELECT = 7,
    ROLE_SELECT = 1,
    ALL_PINS = 0x1FF,
};

/* Places in a report. */
enum {
    AT_STATUS = 1,
    AT_BODY = 4,
    AT_CHIP_LEVELS = 13,
    AT_CHIP_INPUTS = 15,
    AT_CHIP_FLAGS = 17,
    KEEP_BUS = 0x01, /* else SCK floats between transfers, while our CS is low */
    AT_SPI_IDLE_SELECTS = 8,
    AT_SPI_LENGTH = 18,
    AT_SENT_COUNT = 1,
    AT_RETURNED_COUNT = 2,
    AT_ENGINE = 3,
};

typedef struct {
    ProgStepper stepper;
    size_t length; /* of a transaction, as the bridge has it */
} Mcp2210;

/* An SPI transaction under way. */
typedef struct {
    const uint8_t *out; /* NULL: FFh */
    uint8_t *in;        /* NULL: dropped */
    size_t length, sent, returned;
    bool finished;
} Transaction;

static const ProgPin pins[] = {
    {"GP0", 0, NULL},
    {"GP1", 0, NULL},
    {"GP2", 0, NULL},
    {"GP3", 0, NULL},
    {"GP4", 0, NULL},
    {"GP5", 0, NULL},
    {"GP6", 0, NULL},
    {"GP7", PROG_ROLES_ALL, "is the bridge's own chip select, and stays unconnected"},
    {"GP8", PROG_ROLES_OUTPUT, "is an input only"},
};

static const ProgPinout pinout = {
    .pins = pins,
    .count = G_N_ELEMENTS(pins),
    .defaults = {"GP0", "GP1", "GP2", "GP8", "GP3", NULL},
    .min_hz = LOWEST_HZ,
    .max_hz = TOP_HZ,
    .default_hz = 1000000,
};

/* The answer replaces the request. Its status is left to the caller. */
static bool exchange(ProgStepper *self, uint8_t report[REPORT], GError **error)
{
    const uint8_t command = report[0];
    size_t received = 0;
    if (!prog_usb_send(self->usb, report, REPORT, error) ||
        !prog_usb_receive(self->usb, report, REPORT, &received, error))
        return false;
    return (received == REPORT && report[0] == command) ||
           prog_usb_fail_answer(prog_usb_device(self->usb), error, "gave a short or wrong answer to request %02Xh",
                                command);
}

static bool check_status(const ProgStepper *self, const uint8_t report[REPORT], GError **error)
{
    if (report[AT_STATUS] == STATUS_BUS_HELD)
        return prog_fail(error, PROG_ERROR_LINK, "another master holds the MCP2210's SPI bus. Disconnect it.");
    return report[AT_STATUS] == STATUS_GOOD ||
           prog_usb_fail_answer(prog_usb_device(self->usb), error, "refused request %02Xh with status %02Xh", report[0],
                                report[AT_STATUS]);
}

static bool request(ProgStepper *self, uint8_t report[REPORT], GError **error)
{
    return exchange(self, report, error) && check_status(self, report, error);
}

/* A transaction that was cut short stays open, and may keep the pins from being set, until it is cancelled. */
static void recover(ProgStepper *self)
{
    uint8_t report[REPORT] = {MCP_CANCEL};
    prog_usb_drain(self->usb);
    if (!request(self, report, NULL))
        prog_usb_drain(self->usb);
}

/* Roles, levels and directions in one request, since what the pins are at power-up differs from board to board. */
static bool set_up_pins(ProgStepper *self, uint32_t levels, GError **error)
{
    uint8_t report[REPORT] = {MCP_SET_CHIP, [AT_BODY + IDLE_SELECT] = ROLE_SELECT, [AT_CHIP_FLAGS] = KEEP_BUS};
    prog_usb_put(report + AT_CHIP_LEVELS, 2, levels);
    prog_usb_put(report + AT_CHIP_INPUTS, 2, ALL_PINS & ~(self->wiring.outputs | 1U << IDLE_SELECT));
    return request(self, report, error);
}

static bool set_levels(ProgStepper *self, uint32_t levels, GError **error)
{
    uint8_t report[REPORT] = {MCP_SET_LEVELS};
    prog_usb_put(report + AT_BODY, 2, levels);
    return request(self, report, error);
}

static bool drive(ProgStepper *self, const ProgPinChange *changes, size_t count, GError **error)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t levels = changes[i].levels | 1U << IDLE_SELECT;
        const bool afresh = (changes[i].changed & self->wiring.pin[PROG_PIN_BUSY]) != 0;
        if (afresh ? !set_up_pins(self, levels, error) : !set_levels(self, levels, error))
            return false;
    }
    return true;
}

static bool read_pins(ProgStepper *self, uint32_t *levels, GError **error)
{
    uint8_t report[REPORT] = {MCP_GET_LEVELS};
    const bool ok = request(self, report, error);
    *levels = prog_usb_get(report + AT_BODY, 2);
    return ok;
}

/* Which way the bridge rounds is not known, so it is asked only for whole fractions of its top rate. */
static uint32_t round_clock(uint32_t hz)
{
    return TOP_HZ / ((TOP_HZ + hz - 1) / hz);
}

/* Zero is mode 0, with no delays. */
static bool set_spi(ProgStepper *self, uint32_t hz, size_t length, GError **error)
{
    uint8_t report[REPORT] = {MCP_SET_SPI};
    prog_usb_put(report + AT_BODY, 4, hz);
    prog_usb_put(report + AT_SPI_IDLE_SELECTS, 2, 1U << IDLE_SELECT);
    prog_usb_put(report + AT_SPI_LENGTH, 2, (uint32_t)length);
    ((Mcp2210 *)self)->length = length;
    return request(self, report, error);
}

/* A command, of one byte, comes next. */
static bool set_clock(ProgStepper *self, uint32_t hz, GError **error)
{
    return set_spi(self, hz, 1, error);
}

/* Offers what the bridge has room for, and collects what it has shifted, which lags behind. */
static bool advance(ProgStepper *self, Transaction *work, GError **error)
{
    const size_t room = MIN(PAYLOAD, BUFFER - (work->sent - work->returned));
    const size_t count = MIN(room, work->length - work->sent);
    uint8_t report[REPORT] = {MCP_TRANSFER, [AT_SENT_COUNT] = (uint8_t)count};
    for (size_t i = 0; i < count; i++)
        report[AT_BODY + i] = work->out != NULL ? work->out[work->sent + i] : 0xFF;
    if (!exchange(self, report, error))
        return false;
    if (report[AT_STATUS] == STATUS_NOT_TAKEN)
        return true;
    if (!check_status(self, report, error))
        return false;

    const size_t returned = report[AT_RETURNED_COUNT];
    work->sent += count;
    work->finished = report[AT_ENGINE] == ENGINE_FINISHED;
    if (returned > MIN(PAYLOAD, work->sent - work->returned) ||
        (work->finished && work->returned + returned != work->length))
        return prog_usb_fail_answer(prog_usb_device(self->usb), error, "returned %zu bytes of an SPI transfer of %zu",
                                    work->returned + returned, work->length);
    if (work->in != NULL)
        memcpy(work->in + work->returned, report + AT_BODY, returned);
    work->returned += returned;
    return true;
}

static bool transact(ProgStepper *self, Transaction work, GError **error)
{
    if (work.length != ((Mcp2210 *)self)->length && !set_spi(self, self->clock_hz, work.length, error))
        return false;
    for (uint32_t stalled_ms = 0; !work.finished;) {
        const size_t before = work.sent + work.returned;
        if (!advance(self, &work, error))
            return false;
        if (work.finished || work.sent + work.returned > before) {
            stalled_ms = 0;
            continue;
        }
        /* Even at the lowest clock a full buffer takes less than this. */
        if (++stalled_ms > PROG_USB_TIMEOUT_MS / 2)
            return prog_usb_fail_answer(prog_usb_device(self->usb), error, "timed out in an SPI transfer");
        prog_sleep_ms(1);
    }
    return true;
}

static bool write_bytes(ProgStepper *self, const uint8_t *data, size_t length, GError **error)
{
    return transact(self, (Transaction){.out = data, .length = length}, error);
}

static bool read_bytes(ProgStepper *self, uint8_t *data, size_t length, GError **error)
{
    return transact(self, (Transaction){.in = data, .length = length}, error);
}

static ProgBus *open_bus(const ProgOptions *options, const LutChip *chip, GError **error)
{
    static const ProgStepperDriver driver = {
        .recover = recover,
        .drive = drive,
        .read_pins = read_pins,
        .round_clock = round_clock,
        .set_clock = set_clock,
        .write = write_bytes,
        .read = read_bytes,
        .chunk = CHUNK,
        .size = sizeof(Mcp2210),
    };
    const ProgUsbPort port = {.interface = 0, .out = 0x01, .in = 0x81, .interrupt = true};
    return prog_stepper_open_plain(&driver, &pinout, port, options, chip, error);
}

const ProgBridge prog_mcp2210 = {
    .name = "mcp2210",
    .summary = "Microchip MCP2210",
    .options = (const ProgOption[]){PROG_USB_OPTIONS, {0}},
    .open = open_bus,
    .usb_ids = (const ProgUsbId[]){{0x04D8, 0x00DE, "MCP2210"}, {0}},
    .wiring = "SCK, MOSI and MISO as named, CS GP0, D/C GP1, RESET GP2, BUSY GP8, VPP# GP3; GP7 stays unconnected",
};
