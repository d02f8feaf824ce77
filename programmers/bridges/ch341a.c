/* The WCH CH341A. Each 32-byte packet is one command, named by its first byte. */
#include "bridges/ch341a.h"

#include "bridges/stepper.h"

enum {
    PACKET = 32,
    SPI_PAYLOAD = PACKET - 1,
    CHUNK_PACKETS = 64,
    CLOCK_HZ = 1500000, /* roughly; it cannot be set */

    CH341_SPI = 0xA8,
    CH341_SETUP = 0xAA,
    CH341_PINS = 0xAB,
    SETUP_SINGLE_SPI = 0x61,
    SETUP_END = 0x00,
    PINS_READ = 0x00,
    PINS_END = 0x20,
    PINS_DIRECTIONS = 0x40,
    PINS_LEVELS = 0x80,

    SCK = 1 << 3,
    MOSI = 1 << 5,
};

static const ProgPin pins[] = {
    {"D0", PROG_ROLE(PROG_PIN_VPP), "is the chip select that other programs drive low, which would switch VPP on"},
    {"D1", 0, NULL},
    {"D2", 0, NULL},
    {"D3", PROG_ROLES_ALL, "is SCK"},
    {"D4", 0, NULL},
    {"D5", PROG_ROLES_ALL, "is MOSI"},
    {"D6", PROG_ROLES_OUTPUT, "is an input only"},
    {"D7", PROG_ROLES_ALL, "is MISO"},
};

static const ProgPinout pinout = {
    .pins = pins,
    .count = G_N_ELEMENTS(pins),
    .defaults = {"D0", "D1", "D2", "D6", "D4", NULL},
    .min_hz = CLOCK_HZ,
    .max_hz = CLOCK_HZ,
    .default_hz = CLOCK_HZ,
};

/* The CH341A shifts the low bit first; the chips expect the high bit first. */
static uint8_t reverse_bits(uint8_t byte)
{
    uint32_t reversed = 0;
    for (uint32_t bit = 0; bit < 8; bit++)
        reversed = reversed << 1 | ((uint32_t)byte >> bit & 1);
    return (uint8_t)reversed;
}

/* Each answer is read before the next packet goes out: the bridge is reported to crash with more than four unread. */
static bool exchange(ProgStepper *self, const uint8_t *request, size_t length, uint8_t answer[PACKET], size_t expected,
                     GError **error)
{
    size_t received = 0;
    if (!prog_usb_send(self->usb, request, length, error) ||
        !prog_usb_receive(self->usb, answer, PACKET, &received, error))
        return false;
    return received == expected || prog_usb_fail_answer(prog_usb_device(self->usb), error,
                                                        "answered with %zu bytes instead of %zu", received, expected);
}

static void recover(ProgStepper *self)
{
    prog_usb_drain(self->usb);
}

static bool drive(ProgStepper *self, const ProgPinChange *changes, size_t count, GError **error)
{
    uint8_t packet[PACKET] = {CH341_PINS};
    size_t length = 1;
    for (size_t i = 0; i < count; i++) {
        /* SCK rests low, as mode 0 has it. */
        packet[length++] = (uint8_t)(PINS_LEVELS | changes[i].levels | MOSI);
        if (changes[i].changed & self->wiring.pin[PROG_PIN_BUSY])
            packet[length++] = (uint8_t)(PINS_DIRECTIONS | self->wiring.outputs | SCK | MOSI);
    }
    packet[length++] = PINS_END;
    return prog_usb_send(self->usb, packet, length, error);
}

static bool read_pins(ProgStepper *self, uint32_t *levels, GError **error)
{
    static const uint8_t request[] = {CH341_PINS, PINS_READ, PINS_END};
    uint8_t answer[PACKET] = {0};
    const bool ok = exchange(self, request, sizeof request, answer, 1, error);
    *levels = answer[0];
    return ok;
}

static uint32_t round_clock(G_GNUC_UNUSED uint32_t hz)
{
    return CLOCK_HZ;
}

static bool set_clock(ProgStepper *self, G_GNUC_UNUSED uint32_t hz, GError **error)
{
    static const uint8_t request[] = {CH341_SETUP, SETUP_SINGLE_SPI, SETUP_END};
    return prog_usb_send(self->usb, request, sizeof request, error);
}

/* An SPI packet has no length field, so each is a transfer of its own. It always answers with as many bytes. */
static bool shift(ProgStepper *self, const uint8_t *out, uint8_t *in, size_t length, GError **error)
{
    for (size_t at = 0; at < length; at += SPI_PAYLOAD) {
        const size_t count = MIN(length - at, SPI_PAYLOAD);
        uint8_t packet[PACKET] = {CH341_SPI}, answer[PACKET] = {0};
        for (size_t i = 0; i < count; i++)
            packet[1 + i] = out != NULL ? reverse_bits(out[at + i]) : 0xFF;
        if (!exchange(self, packet, 1 + count, answer, count, error))
            return false;
        for (size_t i = 0; in != NULL && i < count; i++)
            in[at + i] = reverse_bits(answer[i]);
    }
    return true;
}

static bool write_bytes(ProgStepper *self, const uint8_t *data, size_t length, GError **error)
{
    return shift(self, data, NULL, length, error);
}

static bool read_bytes(ProgStepper *self, uint8_t *data, size_t length, GError **error)
{
    return shift(self, NULL, data, length, error);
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
        .chunk = (size_t)CHUNK_PACKETS * SPI_PAYLOAD,
        .size = sizeof(ProgStepper),
    };
    const ProgUsbPort port = {.interface = 0, .out = 0x02, .in = 0x82};
    return prog_stepper_open_plain(&driver, &pinout, port, options, chip, error);
}

const ProgBridge prog_ch341a = {
    .name = "ch341a",
    .summary = "WCH CH341A; the black board drives 5 V, too much for a module",
    .options = (const ProgOption[]){PROG_USB_OPTIONS, {0}},
    .open = open_bus,
    .usb_ids = (const ProgUsbId[]){{0x1A86, 0x5512, "CH341A"}, {0}},
    .wiring = "SCK D3, MOSI D5, MISO D7, CS D0, D/C D1, RESET D2, BUSY D6, VPP# D4",
};
