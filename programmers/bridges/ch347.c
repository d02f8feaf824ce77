/* The WCH CH347T in mode 1, and the CH347F. A frame, either way, is a command, a 16-bit length and a payload. */
#include "bridges/ch347.h"

#include "bridges/stepper.h"

enum {
    PRODUCT_T = 0x55DB,
    PRODUCT_F = 0x55DE,
    PACKET = 512,
    HEADER = 3,
    PAYLOAD = 507, /* keeps every frame a short packet, which ends its transfer */
    CHUNK_PACKETS = 8,

    CH347_WRITE_SETTINGS = 0xC0,
    CH347_SELECT = 0xC1,
    CH347_READ = 0xC3,
    CH347_WRITE = 0xC4,
    CH347_QUERY = 0xCA,
    CH347_GPIO = 0xCC,
    CH347_BASE_CLOCK = 0xE1,

    QUERY_CHIP = 0,
    QUERY_SETTINGS = 1,
    CHIP_LENGTH = 4,
    SETTINGS_LENGTH = 26,
    FIRMWARE_WITH_BASE_CLOCK = 0x0341,
    BASE_CLOCK_60_MHZ = 4,
    TOP_HZ = 60000000,
    SLOWEST_PRESCALER = 7,

    SELECT_LENGTH = 10,
    SELECT_ASSERT = 0x80,
    SELECT_RELEASE = 0xC0,

    GPIO_COUNT = 8,
    GPIO_INPUT = 0xC0,
    GPIO_LOW = 0xF0,
    GPIO_HIGH = 0xF8,
    GPIO_READS_HIGH = 0x40,
    CS0 = 1 << GPIO_COUNT,
    RTS1 = 1 << 7, /* on the T */
    UART_INTERFACES = 2,
};

/* Places in the settings. */
enum {
    SETTING_MASTER = 2,
    SETTING_SOFTWARE_CS = 10,
    SETTING_PRESCALER = 12,
    SETTING_CRC = 16,
    SETTING_FILLER = 20,
    SETTING_FLAGS = 21,
    FLAGS_CS_ACTIVE_HIGH = 0xC0,
};

typedef struct {
    ProgStepper stepper;
    bool has_settings;
    uint8_t settings[SETTINGS_LENGTH]; /* read from the bridge, so that its reserved bytes go back unchanged */
} Ch347;

#define ONLY_CS (PROG_ROLES_ALL & ~PROG_ROLE(PROG_PIN_CS))

static const ProgPin pins_t[] = {
    {"GPIO0", PROG_ROLES_ALL, "is SCK on a CH347T"},
    {"GPIO1", PROG_ROLES_ALL, "is MISO on a CH347T"},
    {"GPIO2", PROG_ROLES_ALL, "is CS0 on a CH347T"},
    {"GPIO3", 0, NULL},
    {"GPIO4", PROG_ROLE(PROG_PIN_VPP), "is the activity output of a CH347T, which could switch VPP on"},
    {"GPIO5", PROG_ROLE(PROG_PIN_VPP), "is CS1 on a CH347T, which other programs drive low and so switch VPP on"},
    {"GPIO6", 0, NULL},
    {"GPIO7", 0, NULL},
    {"CS0", ONLY_CS, "is a chip select only"},
};

static const ProgPin pins_f[] = {
    {"GPIO0", 0, NULL}, {"GPIO1", 0, NULL}, {"GPIO2", 0, NULL},
    {"GPIO3", 0, NULL}, {"GPIO4", 0, NULL}, {"GPIO5", 0, NULL},
    {"GPIO6", 0, NULL}, {"GPIO7", 0, NULL}, {"CS0", ONLY_CS, "is a chip select only"},
};
G_STATIC_ASSERT(sizeof pins_t == sizeof pins_f);

static bool is_model_f(const ProgUsb *usb)
{
    return prog_usb_device(usb)->id->product == PRODUCT_F;
}

static bool send_frame(ProgStepper *self, uint8_t command, const uint8_t *payload, size_t length, GError **error)
{
    uint8_t frame[PACKET] = {command};
    prog_usb_put(frame + 1, 2, (uint32_t)length);
    memcpy(frame + HEADER, payload, length);
    return prog_usb_send(self->usb, frame, HEADER + length, error);
}

/* Takes a frame of `command` whose payload has from `least` to `*length` bytes, and sets `*length` to their number. */
static bool receive_frame(ProgStepper *self, uint8_t command, uint8_t *payload, size_t least, size_t *length,
                          GError **error)
{
    uint8_t frame[PACKET] = {0};
    size_t received = 0;
    if (!prog_usb_receive(self->usb, frame, sizeof frame, &received, error))
        return false;
    const size_t stated = prog_usb_get(frame + 1, 2);
    if (received != HEADER + stated || frame[0] != command || stated < least || stated > *length)
        return prog_usb_fail_answer(prog_usb_device(self->usb), error, "gave a short or wrong answer to request %02Xh",
                                    command);
    memcpy(payload, frame + HEADER, stated);
    *length = stated;
    return true;
}

static bool exchange(ProgStepper *self, uint8_t command, const uint8_t *payload, size_t length, uint8_t *answer,
                     size_t answer_length, GError **error)
{
    return send_frame(self, command, payload, length, error) &&
           receive_frame(self, command, answer, answer_length, &answer_length, error);
}

/* For the requests that answer with a status byte. */
static bool request(ProgStepper *self, uint8_t command, const uint8_t *payload, size_t length, GError **error)
{
    uint8_t status = 0;
    if (!exchange(self, command, payload, length, &status, 1, error))
        return false;
    return status == 0 || prog_usb_fail_answer(prog_usb_device(self->usb), error,
                                               "refused request %02Xh with status %02Xh", command, status);
}

static void recover(ProgStepper *self)
{
    prog_usb_drain(self->usb);
}

/* One byte gives a pin its level and its direction together; a pin whose byte is zero is left alone. */
static bool drive_gpio(ProgStepper *self, ProgPinChange change, GError **error)
{
    uint8_t payload[GPIO_COUNT] = {0}, answer[GPIO_COUNT];
    for (uint32_t i = 0; i < GPIO_COUNT; i++) {
        const uint32_t pin = 1U << i;
        if (change.changed & pin)
            payload[i] = !(self->wiring.outputs & pin) ? GPIO_INPUT : change.levels & pin ? GPIO_HIGH : GPIO_LOW;
    }
    return exchange(self, CH347_GPIO, payload, sizeof payload, answer, sizeof answer, error);
}

/* The GPIO pins go first: VPP# is one, and D/C is then ready when CS falls. */
static bool drive(ProgStepper *self, const ProgPinChange *changes, size_t count, GError **error)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t select[SELECT_LENGTH] = {changes[i].levels & CS0 ? SELECT_RELEASE : SELECT_ASSERT};
        if (changes[i].changed & ~(uint32_t)CS0 && !drive_gpio(self, changes[i], error))
            return false;
        if (changes[i].changed & CS0 && !send_frame(self, CH347_SELECT, select, sizeof select, error))
            return false;
    }
    return true;
}

static bool read_pins(ProgStepper *self, uint32_t *levels, GError **error)
{
    uint8_t nothing[GPIO_COUNT] = {0}, answer[GPIO_COUNT] = {0};
    const bool ok = exchange(self, CH347_GPIO, nothing, sizeof nothing, answer, sizeof answer, error);
    *levels = 0;
    for (uint32_t i = 0; i < GPIO_COUNT; i++)
        *levels |= answer[i] & GPIO_READS_HIGH ? 1U << i : 0;
    return ok;
}

static uint32_t prescaler(uint32_t hz)
{
    uint32_t shift = 0;
    while (shift < SLOWEST_PRESCALER && (uint32_t)TOP_HZ >> shift > hz)
        shift++;
    return shift;
}

static uint32_t round_clock(uint32_t hz)
{
    return (uint32_t)TOP_HZ >> prescaler(hz);
}

/* Another program may have left a base clock of 72 MHz, which would make every clock a fifth faster than it seems. */
static bool reset_base_clock(ProgStepper *self, GError **error)
{
    uint8_t chip[CHIP_LENGTH] = {0}, answer = 0;
    if (!exchange(self, CH347_QUERY, &(uint8_t){QUERY_CHIP}, 1, chip, sizeof chip, error))
        return false;
    if (!is_model_f(self->usb) && prog_usb_get(chip, 2) < FIRMWARE_WITH_BASE_CLOCK)
        return true;
    return exchange(self, CH347_BASE_CLOCK, &(uint8_t){BASE_CLOCK_60_MHZ}, 1, &answer, 1, error);
}

static bool set_clock(ProgStepper *self, uint32_t hz, GError **error)
{
    Ch347 *bridge = (Ch347 *)self;
    uint8_t *settings = bridge->settings;
    if (!bridge->has_settings &&
        (!reset_base_clock(self, error) ||
         !exchange(self, CH347_QUERY, &(uint8_t){QUERY_SETTINGS}, 1, settings, SETTINGS_LENGTH, error)))
        return false;
    bridge->has_settings = true;

    /* Zero is two data lines, 8-bit words, mode 0, the high bit first and no pause between bytes. */
    memset(settings, 0, SETTING_FILLER);
    prog_usb_put(settings + SETTING_MASTER, 2, 0x0104);
    prog_usb_put(settings + SETTING_SOFTWARE_CS, 2, 0x0200);
    prog_usb_put(settings + SETTING_PRESCALER, 2, prescaler(hz) << 3);
    prog_usb_put(settings + SETTING_CRC, 2, 0x0007);
    settings[SETTING_FILLER] = 0xFF;
    settings[SETTING_FLAGS] &= (uint8_t)~FLAGS_CS_ACTIVE_HIGH;
    return request(self, CH347_WRITE_SETTINGS, settings, SETTINGS_LENGTH, error);
}

static bool write_bytes(ProgStepper *self, const uint8_t *data, size_t length, GError **error)
{
    for (size_t at = 0; at < length; at += PAYLOAD)
        if (!request(self, CH347_WRITE, data + at, MIN(length - at, PAYLOAD), error))
            return false;
    return true;
}

/* One request, answered by as many frames as it takes. */
static bool read_bytes(ProgStepper *self, uint8_t *data, size_t length, GError **error)
{
    uint8_t total[4];
    prog_usb_put(total, sizeof total, (uint32_t)length);
    if (!send_frame(self, CH347_READ, total, sizeof total, error))
        return false;
    for (size_t at = 0, count = 0; at < length; at += count) {
        count = length - at;
        if (!receive_frame(self, CH347_READ, data + at, 1, &count, error))
            return false;
    }
    return true;
}

static bool read_wiring(const ProgOptions *options, const ProgPin *pins, const LutChip *chip, ProgWiring *wiring,
                        GError **error)
{
    const ProgPinout pinout = {
        .pins = pins,
        .count = G_N_ELEMENTS(pins_f),
        .defaults = {"CS0", "GPIO6", "GPIO5", "GPIO3", "GPIO7", NULL},
        .min_hz = TOP_HZ >> SLOWEST_PRESCALER,
        .max_hz = TOP_HZ,
        .default_hz = 1000000,
    };
    return prog_wiring_parse(options, &pinout, chip, wiring, error);
}

/* Any program that opens the serial port asserts RTS. Taking the port's interfaces removes it until the next plugging.
 */
static bool silence_uart(ProgUsb *usb, const ProgWiring *wiring, GError **error)
{
    if (is_model_f(usb) || wiring->vpp != PROG_VPP_SWITCHED || wiring->pin[PROG_PIN_VPP] != RTS1)
        return true;
    g_autoptr(GError) cause = NULL;
    for (unsigned interface = 0; interface < UART_INTERFACES; interface++)
        if (!prog_usb_reserve(usb, (uint8_t)interface, &cause))
            return prog_fail(error, PROG_ERROR_REFUSED,
                             "VPP# is on GPIO7, which is also the RTS of the CH347T's serial port, and that port "
                             "cannot be taken: %s\nGPIO6 has no second owner. Swap the wires of VPP# and D/C, and add "
                             "vpp-pin=GPIO6,dc=GPIO7 to the programmer's options.",
                             cause->message);
    return true;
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
        .chunk = (size_t)CHUNK_PACKETS * PAYLOAD,
        .size = sizeof(Ch347),
    };
    /* What the F refuses, so does the T: that much is told with nothing attached. */
    ProgWiring wiring;
    if (!read_wiring(options, pins_f, chip, &wiring, error))
        return NULL;
    g_autoptr(ProgUsb) usb = prog_usb_open(options, error);
    if (usb == NULL || (!is_model_f(usb) && !read_wiring(options, pins_t, chip, &wiring, error)) ||
        !silence_uart(usb, &wiring, error))
        return NULL;
    const ProgUsbPort port = {.interface = is_model_f(usb) ? 4 : 2, .out = 0x06, .in = 0x86};
    return prog_stepper_open(&driver, g_steal_pointer(&usb), port, &wiring, chip, error);
}

const ProgBridge prog_ch347 = {
    .name = "ch347",
    .summary = "WCH CH347T in mode 1, and CH347F",
    .options = (const ProgOption[]){PROG_USB_OPTIONS, {0}},
    .open = open_bus,
    .usb_ids = (const ProgUsbId[]){{0x1A86, PRODUCT_T, "CH347T"}, {0x1A86, PRODUCT_F, "CH347F"}, {0}},
    .wiring = "SCK, MOSI and MISO as named, CS CS0, D/C GPIO6, RESET GPIO5, BUSY GPIO3, VPP# GPIO7. On a CH347T that "
              "is also RTS, so prefer vpp-pin=GPIO6,dc=GPIO7",
};
