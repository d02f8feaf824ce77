/* The Microchip MCP2210, a HID device: each exchange is a report of 64 bytes out and one back. */
#include "replies.h"

#include <string.h>

enum {
    ENDPOINT_OUT = 0x01,
    ENDPOINT_IN = 0x81,
    REPORT_SIZE = 64,
    BODY = 4, /* where the fields or the data of a report start */
    MAX_CHUNK = REPORT_SIZE - BODY,
    MAX_IN_FLIGHT = 64,
    MAX_UNREAD = 4,
    BUSY_PERIOD = 29, /* one transfer request in this many is turned away */

    COMMAND_STATUS = 0x10,
    COMMAND_CANCEL = 0x11,
    COMMAND_GET_CHIP = 0x20,
    COMMAND_SET_CHIP = 0x21,
    COMMAND_SET_LEVELS = 0x30,
    COMMAND_GET_LEVELS = 0x31,
    COMMAND_SET_DIRECTIONS = 0x32,
    COMMAND_GET_DIRECTIONS = 0x33,
    COMMAND_SET_SPI = 0x40,
    COMMAND_GET_SPI = 0x41,
    COMMAND_TRANSFER = 0x42,
    COMMAND_READ_EEPROM = 0x50,
    COMMAND_WRITE_EEPROM = 0x51,
    COMMAND_WRITE_NVRAM = 0x60,
    COMMAND_READ_NVRAM = 0x61,
    COMMAND_PASSWORD = 0x70,

    STATUS_BUSY = 0xF8,
    STATUS_UNKNOWN = 0xF9,
    STATUS_BLOCKED = 0xFB,

    ENGINE_FINISHED = 0x10,
    ENGINE_STARTED = 0x20,
    ENGINE_MORE = 0x30,

    CHIP_ROLES = 4,
    CHIP_LEVELS = 13,
    CHIP_INPUTS = 15,
    CHIP_FLAGS = 17,
    CHIP_END = 18,
    KNOWN_FLAGS = 0x1F,

    SPI_RATE = 4,
    SPI_IDLE_CS = 8,
    SPI_ACTIVE_CS = 10,
    SPI_DELAY_BEFORE = 12,
    SPI_DELAY_AFTER = 14,
    SPI_DELAY_BETWEEN = 16,
    SPI_LENGTH = 18,
    SPI_MODE = 20,
    SPI_END = 21,
    MIN_HERTZ = 1500,
    MAX_HERTZ = 12000000,
    DELAY_NANOSECONDS = 100000,

    ROLE_GPIO = 0,
    ROLE_CS = 1,
    ROLE_SPECIAL = 2,

    PIN_GP8 = 8,
    PIN_SCK = 9,
    PIN_MOSI = 10,
    PIN_MISO = 11,
    GP_MASK = 0x1FF,
};

typedef struct {
    EmuWires *wires;
    GQueue replies;
    uint8_t settings[CHIP_END], spi[SPI_END]; /* laid out as in their reports */
    unsigned requests;
    bool open, selected;
    uint32_t sent, returned; /* in the open transaction */
    uint8_t in_flight[MAX_IN_FLIGHT];
} Mcp2210;

static uint32_t pins_in_role(const Mcp2210 *chip, uint8_t role)
{
    uint32_t pins = 0;
    for (unsigned pin = 0; pin <= PIN_GP8; pin++)
        pins |= (uint32_t)(chip->settings[CHIP_ROLES + pin] == role) << pin;
    return pins;
}

static void drive(Mcp2210 *chip)
{
    const uint32_t gpios = pins_in_role(chip, ROLE_GPIO) & ~emu_field(chip->settings + CHIP_INPUTS, 2);
    const uint32_t selects = pins_in_role(chip, ROLE_CS);
    const uint32_t levels = (gpios & emu_field(chip->settings + CHIP_LEVELS, 2)) |
                            (selects & emu_field(chip->spi + (chip->selected ? SPI_ACTIVE_CS : SPI_IDLE_CS), 2));
    const uint32_t clock = chip->spi[SPI_MODE] >= 2 ? 1U << PIN_SCK : 0;
    emu_wires_drive(chip->wires, levels | clock | 1U << PIN_MOSI, gpios | selects | 1U << PIN_SCK | 1U << PIN_MOSI);
}

static void delay(Mcp2210 *chip, size_t offset)
{
    emu_wires_pass(chip->wires, (uint64_t)DELAY_NANOSECONDS * emu_field(chip->spi + offset, 2));
}

static void set_inputs(Mcp2210 *chip, const uint8_t *mask)
{
    if (!(emu_field(mask, 2) & 1U << PIN_GP8))
        emu_wires_reject(chip->wires, "GP8 was made an output, but it is input-only");
    chip->settings[CHIP_INPUTS] = mask[0];
    chip->settings[CHIP_INPUTS + 1] = 1;
}

static void set_chip(Mcp2210 *chip, const uint8_t *request)
{
    for (unsigned pin = 0; pin <= PIN_GP8; pin++) {
        const uint8_t role = request[CHIP_ROLES + pin];
        if (role > ROLE_SPECIAL || (pin == PIN_GP8 && role == ROLE_CS))
            emu_wires_reject(chip->wires, "GP%u cannot have the role %u", pin, role);
    }
    if (request[CHIP_FLAGS] & ~KNOWN_FLAGS)
        emu_wires_reject(chip->wires, "the chip settings have the unknown flags %02Xh", request[CHIP_FLAGS]);
    memcpy(chip->settings, request, CHIP_END);
    set_inputs(chip, request + CHIP_INPUTS);
}

static void set_spi(Mcp2210 *chip, const uint8_t *request)
{
    const uint32_t hertz = emu_field(request + SPI_RATE, 4);
    if (hertz < MIN_HERTZ || hertz > MAX_HERTZ)
        emu_wires_reject(chip->wires, "the bit rate %u is outside %d to %d", hertz, MIN_HERTZ, MAX_HERTZ);
    else if (emu_field(request + SPI_LENGTH, 2) == 0)
        emu_wires_reject(chip->wires, "the SPI settings make a transaction 0 bytes long");
    else if (request[SPI_MODE] > 3)
        emu_wires_reject(chip->wires, "there is no SPI mode %u", request[SPI_MODE]);
    else
        memcpy(chip->spi, request, SPI_END);
}

/* Returns why the chunk cannot be sent, or NULL. */
static const char *chunk_fault(const Mcp2210 *chip, uint32_t count)
{
    const uint32_t length = emu_field(chip->spi + SPI_LENGTH, 2);
    if (count > MAX_CHUNK)
        return "has more than 60 bytes";
    if (chip->replies.length > 0)
        return "came while a reply was unread";
    if (length == 0)
        return "came before the SPI settings";
    if (chip->spi[SPI_MODE] != 0)
        return "is not in SPI mode 0";
    /* What the engine does in the next two cases is unknown. */
    if (pins_in_role(chip, ROLE_CS) == 0)
        return "came while no pin had the CS role";
    if (!chip->open && count == 0)
        return "asks for data while no transaction is open";
    if (chip->sent + count > length)
        return "goes beyond the length of the transaction";
    if (chip->sent - chip->returned + count > MAX_IN_FLIGHT)
        return "makes more than 64 bytes sent but not returned";
    return NULL;
}

static void shift(Mcp2210 *chip, const uint8_t *data, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (chip->sent == 0) {
            chip->selected = true;
            drive(chip);
        }
        delay(chip, chip->sent == 0 ? SPI_DELAY_BEFORE : SPI_DELAY_BETWEEN);
        chip->in_flight[i] = emu_wires_shift(chip->wires, data[i], emu_field(chip->spi + SPI_RATE, 4));
        if (++chip->sent == emu_field(chip->spi + SPI_LENGTH, 2)) {
            delay(chip, SPI_DELAY_AFTER);
            chip->selected = false;
            drive(chip);
        }
    }
}

static void end_transaction(Mcp2210 *chip)
{
    chip->open = false;
    chip->sent = chip->returned = 0;
    if (chip->selected) {
        chip->selected = false;
        drive(chip);
    }
}

/* A reply carries what the request before it clocked in. */
static void transfer(Mcp2210 *chip, const uint8_t *request, uint8_t *reply)
{
    const char *fault = chunk_fault(chip, request[1]);
    if (fault)
        emu_wires_reject(chip->wires, "a transfer request %s", fault);
    if (fault || ++chip->requests % BUSY_PERIOD == 0) {
        reply[1] = STATUS_BUSY;
        return;
    }
    /* A chip select that is a GPIO stays low from one transfer to the next. */
    if (!chip->open && emu_wires_is_selected(chip->wires) && (chip->settings[CHIP_FLAGS] & 0x01) == 0)
        emu_wires_reject(chip->wires, "the bus is released between transfers while CS is low, so SCK floats");
    reply[2] = (uint8_t)(chip->sent - chip->returned);
    reply[3] = chip->open ? ENGINE_MORE : ENGINE_STARTED;
    memcpy(reply + BODY, chip->in_flight, reply[2]);
    chip->returned = chip->sent;
    chip->open = true;
    shift(chip, request + BODY, request[1]);
    if (chip->returned == emu_field(chip->spi + SPI_LENGTH, 2)) {
        reply[3] = ENGINE_FINISHED;
        end_transaction(chip);
    }
}

/* Returns false if the command is not one that reads settings or pins. */
static bool get(Mcp2210 *chip, uint8_t command, uint8_t *reply)
{
    if (command == COMMAND_GET_CHIP) {
        memcpy(reply + BODY, chip->settings + BODY, CHIP_END - BODY);
    } else if (command == COMMAND_GET_SPI) {
        memcpy(reply + BODY, chip->spi + BODY, SPI_END - BODY);
    } else if (command == COMMAND_GET_DIRECTIONS) {
        memcpy(reply + BODY, chip->settings + CHIP_INPUTS, 2);
    } else if (command == COMMAND_GET_LEVELS) {
        const uint16_t levels = GUINT16_TO_LE(emu_wires_read_pins(chip->wires) & pins_in_role(chip, ROLE_GPIO));
        memcpy(reply + BODY, &levels, 2);
    } else {
        return false;
    }
    return true;
}

/* Returns where the command's fields end, or 0 if it is not one that changes settings or pins. */
static size_t set(Mcp2210 *chip, const uint8_t *request)
{
    size_t end = BODY + 2;
    if (request[0] == COMMAND_SET_CHIP) {
        set_chip(chip, request);
        end = CHIP_END;
    } else if (request[0] == COMMAND_SET_SPI) {
        set_spi(chip, request);
        end = SPI_END;
    } else if (request[0] == COMMAND_SET_DIRECTIONS) {
        set_inputs(chip, request + BODY);
    } else if (request[0] == COMMAND_SET_LEVELS) {
        memcpy(chip->settings + CHIP_LEVELS, request + BODY, 2);
    } else {
        return 0;
    }
    drive(chip);
    return end;
}

static bool is_permanent(uint8_t command)
{
    return command == COMMAND_READ_EEPROM || command == COMMAND_WRITE_EEPROM || command == COMMAND_READ_NVRAM ||
           command == COMMAND_WRITE_NVRAM || command == COMMAND_PASSWORD;
}

static void run(Mcp2210 *chip, const uint8_t *request, uint8_t *reply)
{
    const uint8_t command = request[0];
    size_t end = BODY;
    if (is_permanent(command)) {
        emu_wires_reject(chip->wires, "%02Xh is for the bridge's own EEPROM, NVRAM or password", command);
        reply[1] = STATUS_BLOCKED;
    } else if (command == COMMAND_TRANSFER) {
        transfer(chip, request, reply);
        end = MIN(BODY + (size_t)request[1], REPORT_SIZE);
    } else if (command == COMMAND_CANCEL) {
        end_transaction(chip);
    } else if (command == COMMAND_STATUS) {
        reply[3] = chip->open;
    } else if (chip->open) {
        /* Whether even the levels can be set now is unknown. */
        emu_wires_reject(chip->wires, "%02Xh came while a transaction was open", command);
        reply[1] = STATUS_BUSY;
    } else if (!get(chip, command, reply)) {
        end = set(chip, request);
    }

    const size_t reserved = command == COMMAND_TRANSFER ? 2 : 1;
    if (end == 0) {
        emu_wires_reject(chip->wires, "a report has the unknown command %02Xh", command);
        reply[1] = STATUS_UNKNOWN;
    } else if (!emu_all_zero(request + reserved, BODY - reserved) || !emu_all_zero(request + end, REPORT_SIZE - end)) {
        emu_wires_reject(chip->wires, "the unused bytes of a %02Xh report are not zero", command);
    }
}

static bool receive(void *bridge, uint8_t endpoint G_GNUC_UNUSED, const uint8_t *packet, size_t length)
{
    Mcp2210 *chip = bridge;
    if (length != REPORT_SIZE) {
        emu_wires_reject(chip->wires, "a report has %zu bytes, not %d", length, REPORT_SIZE);
        return true;
    }
    /* How many replies the chip can hold is unknown. A driver that has lost one needs a few to turn VPP off. */
    if (chip->replies.length >= MAX_UNREAD)
        emu_wires_reject(chip->wires, "more than %d replies were left unread", MAX_UNREAD);
    uint8_t reply[REPORT_SIZE] = {packet[0]};
    run(chip, packet, reply);
    emu_replies_add(&chip->replies, reply, sizeof reply);
    return true;
}

static int send_reply(void *bridge, uint8_t endpoint G_GNUC_UNUSED, uint8_t *packet)
{
    return emu_replies_take(&((Mcp2210 *)bridge)->replies, packet);
}

static void *create(const EmuModel *model G_GNUC_UNUSED, EmuWires *wires)
{
    Mcp2210 *chip = g_new0(Mcp2210, 1);
    chip->wires = wires;
    /* The power-up settings differ from board to board, so these are of no use: no pin is a GPIO or a chip select, and
     * a pin that is given the CS role before the SPI settings goes low. */
    memset(chip->settings + CHIP_ROLES, ROLE_SPECIAL, PIN_GP8 + 1);
    set_inputs(chip, (const uint8_t[]){GP_MASK & 0xFF, GP_MASK >> 8});
    return chip;
}

static void destroy(void *bridge)
{
    emu_replies_clear(&((Mcp2210 *)bridge)->replies);
    g_free(bridge);
}

const EmuModel emu_mcp2210 = {
    .name = "mcp2210",
    .vendor_id = 0x04D8,
    .product_id = 0x00DE,
    .release = 0x0002,
    .manufacturer = "Microchip Technology Inc.",
    .product = "MCP2210 USB to SPI Master",
    .has_serial = true,
    .interface_count = 1,
    .interface_class = 0x03,
    .kernel_driver = "usbhid",
    .endpoints = (const EmuEndpoint[]){{0, ENDPOINT_IN, REPORT_SIZE, true}, {0, ENDPOINT_OUT, REPORT_SIZE, true}, {0}},
    .pin_names = (const char *const[]){"GP0", "GP1", "GP2", "GP3", "GP4", "GP5", "GP6", "GP7", "GP8", "SCK", "MOSI",
                                       "MISO", NULL},
    .wiring =
        {.sck = PIN_SCK, .mosi = PIN_MOSI, .miso = PIN_MISO, .cs = 0, .dc = 1, .reset = 2, .busy = PIN_GP8, .vpp = 3},
    .create = create,
    .destroy = destroy,
    .receive = receive,
    .send = send_reply,
};
