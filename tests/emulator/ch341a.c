/* The WCH CH341A in its SPI mode. Each 32-byte packet is one command, and each reply is a short packet of its own. */
#include "replies.h"

enum {
    ENDPOINT_OUT = 0x02,
    ENDPOINT_IN = 0x82,
    ENDPOINT_INTERRUPT = 0x81,
    PACKET_SIZE = 32,

    COMMAND_STATUS = 0xA0,
    COMMAND_SPI = 0xA8,
    COMMAND_SETUP = 0xAA,
    COMMAND_PINS = 0xAB,

    SETUP_MODE = 0x60,
    SETUP_I2C_RATE = 0x03,
    SETUP_DUAL_SPI = 0x04,

    PINS_READ = 0x00,
    PINS_END = 0x20,
    PINS_DIRECTIONS = 0x40,
    PINS_LEVELS = 0x80,
    PINS_DELAY = 0xC0,
    PINS_OPERATION = 0xC0,
    PINS_ARGUMENT = 0x3F, /* D5-D0: no operation can drive D6 or D7 */

    PIN_SCK = 3,
    PIN_MOSI = 5,

    SPI_HERTZ = 1500000,
    SET_NANOSECONDS = 750,

    /* The chip is reported to crash beyond this, unless the host reads while it writes. */
    MAX_UNREAD = 4,
    /* A host that reads while it writes gets its IN transfers in within a few offers of the packet that has to wait. */
    MAX_REFUSALS = 50,
};

typedef struct {
    EmuWires *wires;
    GQueue replies;
    unsigned refusals; /* since the last read */
    uint8_t levels, outputs;
    bool set_up, has_levels;
} Ch341a;

static uint8_t mirror(uint8_t byte)
{
    unsigned mirrored = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        mirrored = mirrored << 1 | ((unsigned)byte >> bit & 1U);
    return (uint8_t)mirrored;
}

static void set_up(Ch341a *chip, const uint8_t *packet, size_t length)
{
    if (length < 3 || (packet[1] & ~(SETUP_I2C_RATE | SETUP_DUAL_SPI)) != SETUP_MODE ||
        !emu_all_zero(packet + 2, length - 2))
        emu_wires_reject(chip->wires, "an AAh packet is not a stream setup; it could write to an I2C EEPROM");
    else if (packet[1] & SETUP_DUAL_SPI)
        emu_wires_reject(chip->wires, "the stream setup turns dual SPI on");
    else
        chip->set_up = true;
}

static void shift(Ch341a *chip, const uint8_t *data, size_t length)
{
    const unsigned driven = 1U << PIN_SCK | 1U << PIN_MOSI;
    if (length == 0) {
        emu_wires_reject(chip->wires, "an A8h packet has no data");
        return;
    }
    if (!chip->set_up)
        emu_wires_reject(chip->wires, "A8h came before the stream setup");
    /* Whether A8h drives a pin that is set as an input is unknown, so a driver may rely on neither answer. */
    if ((chip->outputs & driven) != driven)
        emu_wires_reject(chip->wires, "A8h came while D3 or D5 was an input");
    if (chip->levels & 1U << PIN_SCK)
        emu_wires_reject(chip->wires, "A8h came while SCK was high, but it has only mode 0");

    uint8_t reply[PACKET_SIZE];
    for (size_t i = 0; i < length; i++)
        reply[i] = mirror(emu_wires_shift(chip->wires, mirror(data[i]), SPI_HERTZ));
    emu_replies_add(&chip->replies, reply, length);
}

static void set_pins(Ch341a *chip, uint8_t operation)
{
    if ((operation & PINS_OPERATION) == PINS_LEVELS) {
        chip->levels = operation & PINS_ARGUMENT;
        chip->has_levels = true;
    } else {
        chip->outputs = operation & PINS_ARGUMENT;
    }
    /* The levels at power-up are unknown, and might turn VPP on. */
    if (chip->outputs && !chip->has_levels)
        emu_wires_reject(chip->wires, "pins became outputs before their levels were set");
    emu_wires_drive(chip->wires, chip->levels, chip->outputs);
    emu_wires_pass(chip->wires, SET_NANOSECONDS);
}

static void run_pin_stream(Ch341a *chip, const uint8_t *operations, size_t length)
{
    bool has_read = false;
    size_t at = 0;
    for (; at < length && operations[at] != PINS_END; at++) {
        const uint8_t kind = operations[at] & PINS_OPERATION;
        if (kind == PINS_LEVELS || kind == PINS_DIRECTIONS) {
            set_pins(chip, operations[at]);
        } else if (kind == PINS_DELAY) {
            continue; /* its unit is unknown, so no time is credited */
        } else if (operations[at] != PINS_READ) {
            emu_wires_reject(chip->wires, "the pin stream has the unknown operation %02Xh", operations[at]);
        } else if (has_read) {
            /* Whether the answers would share an IN packet is unknown. */
            emu_wires_reject(chip->wires, "one ABh packet reads the pins more than once");
        } else {
            const uint8_t levels = (uint8_t)emu_wires_read_pins(chip->wires);
            emu_replies_add(&chip->replies, &levels, 1);
            has_read = true;
        }
    }
    if (at == length)
        emu_wires_reject(chip->wires, "an ABh packet does not end with 20h");
    else if (!emu_all_zero(operations + at + 1, length - at - 1))
        emu_wires_reject(chip->wires, "an ABh packet goes on after 20h; the next command must start a packet");
}

static void report_status(Ch341a *chip, size_t length)
{
    if (length != 1)
        emu_wires_reject(chip->wires, "A0h is not alone in its packet");
    const uint8_t reply[6] = {(uint8_t)emu_wires_read_pins(chip->wires), 0x0F};
    emu_replies_add(&chip->replies, reply, sizeof reply);
}

static bool receive(void *bridge, uint8_t endpoint G_GNUC_UNUSED, const uint8_t *packet, size_t length)
{
    Ch341a *chip = bridge;
    if (chip->replies.length >= MAX_UNREAD) {
        if (++chip->refusals == MAX_REFUSALS)
            emu_wires_reject(chip->wires, "more than %d packets were sent while no reply was being read", MAX_UNREAD);
        return false;
    }

    if (length == 0)
        emu_wires_reject(chip->wires, "a packet is empty");
    else if (packet[0] == COMMAND_SPI)
        shift(chip, packet + 1, length - 1);
    else if (packet[0] == COMMAND_PINS)
        run_pin_stream(chip, packet + 1, length - 1);
    else if (packet[0] == COMMAND_SETUP)
        set_up(chip, packet, length);
    else if (packet[0] == COMMAND_STATUS)
        report_status(chip, length);
    else
        emu_wires_reject(chip->wires, "a packet starts with the unknown command %02Xh", packet[0]);
    return true;
}

static int send_reply(void *bridge, uint8_t endpoint, uint8_t *packet)
{
    Ch341a *chip = bridge;
    if (endpoint != ENDPOINT_IN)
        return EMU_NAK;
    chip->refusals = 0;
    return emu_replies_take(&chip->replies, packet);
}

static void *create(const EmuModel *model G_GNUC_UNUSED, EmuWires *wires)
{
    Ch341a *chip = g_new0(Ch341a, 1);
    chip->wires = wires;
    return chip;
}

static void destroy(void *bridge)
{
    Ch341a *chip = bridge;
    emu_replies_clear(&chip->replies);
    g_free(chip);
}

const EmuModel emu_ch341a = {
    .name = "ch341a",
    .vendor_id = 0x1A86,
    .product_id = 0x5512,
    .release = 0x0304,
    .interface_count = 1,
    .interface_class = 0xFF,
    .kernel_driver = "ch341",
    .endpoints =
        (const EmuEndpoint[]){
            {0, ENDPOINT_IN, PACKET_SIZE, false},
            {0, ENDPOINT_OUT, PACKET_SIZE, false},
            {0, ENDPOINT_INTERRUPT, 8, true},
            {0},
        },
    .pin_names = (const char *const[]){"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", NULL},
    .wiring = {.sck = PIN_SCK, .mosi = PIN_MOSI, .miso = 7, .cs = 0, .dc = 1, .reset = 2, .busy = 6, .vpp = 4},
    .create = create,
    .destroy = destroy,
    .receive = receive,
    .send = send_reply,
};
