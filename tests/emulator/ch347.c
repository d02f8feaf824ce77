/* The WCH CH347T in mode 1, and the CH347F. A frame is a command, the length of its payload, and the payload.
 *
 * No driver is known to put two frames in a packet or to spread one over two, so each packet must be exactly one. */
#include "replies.h"

#include <string.h>

enum {
    ENDPOINT_OUT = 0x06,
    ENDPOINT_IN = 0x86,
    PACKET_SIZE = 512,
    HEADER_SIZE = 3,
    MAX_PAYLOAD = 507,
    MAX_READ = 1 << 24, /* the emulator's own limit, far above any module's memory */
    MAX_UNREAD = 4,

    COMMAND_SETTINGS = 0xC0,
    COMMAND_SELECT = 0xC1,
    COMMAND_EXCHANGE = 0xC2,
    COMMAND_READ = 0xC3,
    COMMAND_WRITE = 0xC4,
    COMMAND_QUERY = 0xCA,
    COMMAND_GPIO = 0xCC,
    COMMAND_CLOCK = 0xE1,
    COMMAND_FUNCTIONS = 0xE2,

    /* Offsets in the payload of the settings, which are 3 less than those in the frame. */
    SETTING_DIRECTION = 0,
    SETTING_MASTER = 2,
    SETTING_WORD_SIZE = 4,
    SETTING_CPOL = 6,
    SETTING_CPHA = 8,
    SETTING_SOFTWARE_CS = 10,
    SETTING_PRESCALER = 12,
    SETTING_BIT_ORDER = 14,
    SETTING_CRC = 16,
    SETTING_INTERVAL = 18,
    SETTING_FILLER = 20,
    SETTING_CS_POLARITY = 21,
    SETTINGS_SIZE = 26,

    SELECT_SIZE = 5,
    SELECT_ASSERT = 0x80,
    SELECT_RELEASE = 0xC0,
    SELECT_AUTOMATIC = 0x20,

    GPIO_COUNT = 8,
    GPIO_INPUT = 0xC0,
    GPIO_LOW = 0xF0,
    GPIO_HIGH = 0xF8,
    GPIO_IS_OUTPUT = 0x80,
    GPIO_IS_HIGH = 0x40,

    T_RESERVED_GPIOS = 3, /* SCK, MISO and CS0 */
    T_PIN_CS1 = 5,
    F_PIN_CS1 = 12,
};

typedef struct {
    const EmuModel *model;
    EmuWires *wires;
    GQueue replies;
    unsigned unread; /* requests whose replies have piled up */
    uint8_t settings[SETTINGS_SIZE];
    bool configured, is_f;
    bool releases[2]; /* CS0 and CS1, after the next transfer */
    uint32_t top_hertz, levels, outputs;
} Ch347;

static void reply(Ch347 *chip, uint8_t command, const uint8_t *payload, size_t length)
{
    uint8_t frame[PACKET_SIZE] = {command, (uint8_t)length, (uint8_t)(length >> 8)};
    memcpy(frame + HEADER_SIZE, payload, length);
    emu_replies_add(&chip->replies, frame, HEADER_SIZE + length);
}

static void reply_status(Ch347 *chip, uint8_t command, bool good)
{
    reply(chip, command, &(const uint8_t){good ? 0x00 : 0xFF}, 1);
}

static uint32_t setting(const Ch347 *chip, size_t offset)
{
    return emu_field(chip->settings + offset, 2);
}

static void set_output(Ch347 *chip, unsigned pin, bool high)
{
    chip->outputs |= 1U << pin;
    chip->levels = (chip->levels & ~(1U << pin)) | (uint32_t)high << pin;
}

static void set_select(Ch347 *chip, unsigned line, bool asserted)
{
    const unsigned second = chip->is_f ? F_PIN_CS1 : T_PIN_CS1;
    const bool active_high = chip->settings[SETTING_CS_POLARITY] & 0x80U >> line;
    set_output(chip, line == 0 ? chip->model->wiring.cs : second, asserted == active_high);
    emu_wires_drive(chip->wires, chip->levels, chip->outputs);
}

static void write_settings(Ch347 *chip, const uint8_t *payload, size_t length)
{
    static const struct {
        const char *name;
        size_t offset;
        uint32_t fixed, free;
    } fields[] = {
        {"direction", SETTING_DIRECTION, 0, 0}, /* what the one-line directions do is unknown */
        {"master mode", SETTING_MASTER, 0x0104, 0},
        {"word size", SETTING_WORD_SIZE, 0, 0},
        {"CPOL", SETTING_CPOL, 0, 0x0002},
        {"CPHA", SETTING_CPHA, 0, 0x0001},
        {"software CS", SETTING_SOFTWARE_CS, 0x0200, 0},
        {"prescaler", SETTING_PRESCALER, 0, 7 << 3},
        {"bit order", SETTING_BIT_ORDER, 0, 0x0080},
        {"CRC polynomial", SETTING_CRC, 0x0007, 0},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        const uint32_t value = emu_field(payload + fields[i].offset, 2);
        if ((value & ~fields[i].free) != fields[i].fixed) {
            emu_wires_reject(chip->wires, "the settings give %04Xh for the %s", value, fields[i].name);
            reply_status(chip, COMMAND_SETTINGS, false);
            return;
        }
    }
    memcpy(chip->settings, payload, length);
    chip->configured = true;
    set_output(chip, chip->model->wiring.sck, setting(chip, SETTING_CPOL) != 0);
    set_output(chip, chip->model->wiring.mosi, true);
    set_select(chip, 0, false);
    reply_status(chip, COMMAND_SETTINGS, true);
}

static void select_chips(Ch347 *chip, const uint8_t *payload, size_t length G_GNUC_UNUSED)
{
    for (unsigned line = 0; line < 2; line++, payload += SELECT_SIZE) {
        const int action = payload[0] & ~SELECT_AUTOMATIC;
        if (payload[0] == 0)
            continue;
        if (action != SELECT_ASSERT && action != SELECT_RELEASE) {
            emu_wires_reject(chip->wires, "C1h has the unknown action %02Xh for CS%u", payload[0], line);
            continue;
        }
        if (action == SELECT_ASSERT && !chip->configured)
            emu_wires_reject(chip->wires, "CS%u was asserted before the settings were written", line);
        chip->releases[line] = payload[0] & SELECT_AUTOMATIC;
        set_select(chip, line, action == SELECT_ASSERT);
        emu_wires_pass(chip->wires, UINT64_C(1000) * emu_field(payload + (action == SELECT_ASSERT ? 1 : 3), 2));
    }
}

/* Sends the filler if `sent` is NULL. */
static void shift(Ch347 *chip, const uint8_t *sent, uint8_t *received, size_t length)
{
    if (!chip->configured)
        emu_wires_reject(chip->wires, "data was clocked before the settings were written");
    if (setting(chip, SETTING_CPOL) || setting(chip, SETTING_CPHA) || setting(chip, SETTING_BIT_ORDER))
        emu_wires_reject(chip->wires, "data was clocked in another way than mode 0 with the high bit first");
    const uint32_t hertz = chip->top_hertz >> (setting(chip, SETTING_PRESCALER) >> 3);
    for (size_t i = 0; i < length; i++) {
        received[i] = emu_wires_shift(chip->wires, sent ? sent[i] : chip->settings[SETTING_FILLER], hertz);
        emu_wires_pass(chip->wires, UINT64_C(1000) * setting(chip, SETTING_INTERVAL));
    }
}

static void end_transfer(Ch347 *chip)
{
    for (unsigned line = 0; line < 2; line++) {
        if (chip->releases[line])
            set_select(chip, line, false);
        chip->releases[line] = false;
    }
}

static void exchange_data(Ch347 *chip, const uint8_t *payload, size_t length)
{
    uint8_t received[MAX_PAYLOAD];
    shift(chip, payload, received, length);
    end_transfer(chip);
    reply(chip, COMMAND_EXCHANGE, received, length);
}

static void write_data(Ch347 *chip, const uint8_t *payload, size_t length)
{
    uint8_t ignored[MAX_PAYLOAD];
    shift(chip, payload, ignored, length);
    end_transfer(chip);
    reply_status(chip, COMMAND_WRITE, true);
}

static void read_data(Ch347 *chip, const uint8_t *payload, size_t length)
{
    uint32_t left = emu_field(payload, length);
    if (left == 0 || left > MAX_READ) {
        emu_wires_reject(chip->wires, "C3h asks for %u bytes", left);
        return;
    }
    while (left > 0) {
        uint8_t received[MAX_PAYLOAD];
        const uint32_t count = MIN(left, MAX_PAYLOAD);
        shift(chip, NULL, received, count);
        reply(chip, COMMAND_READ, received, count);
        left -= count;
    }
    end_transfer(chip);
}

static void answer_query(Ch347 *chip, const uint8_t *payload, size_t length G_GNUC_UNUSED)
{
    const uint8_t information[4] = {(uint8_t)chip->model->release, (uint8_t)(chip->model->release >> 8)};
    if (payload[0] == 0)
        reply(chip, COMMAND_QUERY, information, sizeof information);
    else if (payload[0] == 1)
        reply(chip, COMMAND_QUERY, chip->settings, SETTINGS_SIZE);
    else
        emu_wires_reject(chip->wires, "CAh has the unknown question %02Xh", payload[0]);
}

static void set_gpios(Ch347 *chip, const uint8_t *payload, size_t length)
{
    for (unsigned pin = 0; pin < GPIO_COUNT; pin++) {
        if (payload[pin] == 0)
            continue;
        if (!chip->is_f && pin < T_RESERVED_GPIOS)
            emu_wires_reject(chip->wires, "CCh sets GPIO%u, which belongs to SPI on the CH347T", pin);
        else if (payload[pin] == GPIO_INPUT)
            chip->outputs &= ~(1U << pin);
        else if (payload[pin] == GPIO_LOW || payload[pin] == GPIO_HIGH)
            set_output(chip, pin, payload[pin] == GPIO_HIGH);
        else
            emu_wires_reject(chip->wires, "CCh has the unknown action %02Xh for GPIO%u", payload[pin], pin);
    }
    if (!emu_all_zero(payload, length))
        emu_wires_drive(chip->wires, chip->levels, chip->outputs);

    const uint32_t levels = emu_wires_read_pins(chip->wires);
    uint8_t status[GPIO_COUNT];
    for (unsigned pin = 0; pin < GPIO_COUNT; pin++)
        status[pin] =
            (uint8_t)((chip->outputs >> pin & 1 ? GPIO_IS_OUTPUT : 0) | (levels >> pin & 1 ? GPIO_IS_HIGH : 0));
    reply(chip, COMMAND_GPIO, status, sizeof status);
}

static void set_clock(Ch347 *chip, const uint8_t *payload, size_t length G_GNUC_UNUSED)
{
    static const uint32_t megahertz[] = {[1] = 28, [3] = 48, [4] = 60, [5] = 72};
    const bool known = payload[0] < G_N_ELEMENTS(megahertz) && megahertz[payload[0]] != 0;
    if (known)
        chip->top_hertz = megahertz[payload[0]] * 1000000;
    else
        emu_wires_reject(chip->wires, "E1h has the unknown base clock %u", payload[0]);
    reply_status(chip, COMMAND_CLOCK, known);
}

static void set_functions(Ch347 *chip, const uint8_t *payload, size_t length)
{
    static const uint8_t for_spi[8] = {0x81, 0x00, 0x81, 0x81};
    const bool known = memcmp(payload, for_spi, length) == 0;
    if (!known)
        emu_wires_reject(chip->wires, "E2h chooses unknown pin functions");
    reply_status(chip, COMMAND_FUNCTIONS, known);
}

typedef struct {
    void (*run)(Ch347 *chip, const uint8_t *payload, size_t length);
    uint16_t length; /* of the payload; 0 for data */
    uint8_t code;
    bool f_only; /* the emulated CH347T has firmware older than 0341h, which lacks E1h */
} Command;

static const Command commands[] = {
    {write_settings, SETTINGS_SIZE, COMMAND_SETTINGS, false},
    {select_chips, 2 * SELECT_SIZE, COMMAND_SELECT, false},
    {exchange_data, 0, COMMAND_EXCHANGE, false},
    {read_data, 4, COMMAND_READ, false},
    {write_data, 0, COMMAND_WRITE, false},
    {answer_query, 1, COMMAND_QUERY, false},
    {set_gpios, GPIO_COUNT, COMMAND_GPIO, false},
    {set_clock, 1, COMMAND_CLOCK, true},
    {set_functions, 8, COMMAND_FUNCTIONS, true},
};

/* How many replies the chip can hold is unknown. Only the pins may change while one is unread, and only a few times:
 * that is what a driver needs to turn VPP off after it has lost a reply. */
static void check_unread(Ch347 *chip, uint8_t code)
{
    if (chip->replies.length == 0)
        chip->unread = 0;
    else if (code != COMMAND_GPIO && code != COMMAND_SELECT)
        emu_wires_reject(chip->wires, "%02Xh came while a reply was unread", code);
    if (code != COMMAND_SELECT && ++chip->unread > MAX_UNREAD)
        emu_wires_reject(chip->wires, "more than %d replies were left unread", MAX_UNREAD);
}

static void run_frame(Ch347 *chip, uint8_t code, const uint8_t *payload, size_t length)
{
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++) {
        if (command->code != code || (command->f_only && !chip->is_f))
            continue;
        check_unread(chip, code);
        if (length == 0 || (command->length != 0 && length != command->length))
            emu_wires_reject(chip->wires, "%02Xh has a payload of %zu bytes", code, length);
        else
            command->run(chip, payload, length);
        return;
    }
    emu_wires_reject(chip->wires, "a frame has the unknown command %02Xh", code);
}

static bool receive(void *bridge, uint8_t endpoint G_GNUC_UNUSED, const uint8_t *packet, size_t length)
{
    Ch347 *chip = bridge;
    if (length > HEADER_SIZE + MAX_PAYLOAD)
        emu_wires_reject(chip->wires, "a frame is longer than %d bytes", HEADER_SIZE + MAX_PAYLOAD);
    else if (length < HEADER_SIZE || emu_field(packet + 1, 2) != length - HEADER_SIZE)
        emu_wires_reject(chip->wires, "a packet of %zu bytes is not one whole frame", length);
    else
        run_frame(chip, packet[0], packet + HEADER_SIZE, length - HEADER_SIZE);
    return true;
}

static int send_reply(void *bridge, uint8_t endpoint G_GNUC_UNUSED, uint8_t *packet)
{
    return emu_replies_take(&((Ch347 *)bridge)->replies, packet);
}

static void *create(const EmuModel *model, EmuWires *wires)
{
    Ch347 *chip = g_new(Ch347, 1);
    /* The settings at power-up are unknown, so these suit no module: mode 3, low bit first, full speed, filler 00h. */
    *chip = (Ch347){
        .model = model,
        .wires = wires,
        .is_f = model == &emu_ch347f,
        .top_hertz = 60000000,
        .settings = {[SETTING_MASTER] = 0x04,
                     0x01,
                     [SETTING_CPOL] = 0x02,
                     [SETTING_CPHA] = 0x01,
                     [SETTING_SOFTWARE_CS + 1] = 0x02,
                     [SETTING_BIT_ORDER] = 0x80,
                     [SETTING_CRC] = 0x07},
    };
    return chip;
}

static void destroy(void *bridge)
{
    emu_replies_clear(&((Ch347 *)bridge)->replies);
    g_free(bridge);
}

#define GPIO_NAMES "GPIO0", "GPIO1", "GPIO2", "GPIO3", "GPIO4", "GPIO5", "GPIO6", "GPIO7"
#define CH347_MODEL(interface)                                                                                         \
    .vendor_id = 0x1A86, .manufacturer = "wch.cn", .has_serial = true, .high_speed = true,                             \
    .interface_count = (interface) + 1, .interface_class = 0xFF,                                                       \
    .endpoints = (const EmuEndpoint[]){{interface, ENDPOINT_OUT, PACKET_SIZE, false},                                  \
                                       {interface, ENDPOINT_IN, PACKET_SIZE, false},                                   \
                                       {0}},                                                                           \
    .create = create, .destroy = destroy, .receive = receive, .send = send_reply

const EmuModel emu_ch347t = {
    CH347_MODEL(2),
    .name = "ch347t",
    .uart_interfaces = 0x03,
    .product_id = 0x55DB,
    .release = 0x0241,
    .product = "USB To UART+SPI+I2C",
    .pin_names = (const char *const[]){GPIO_NAMES, "MOSI", NULL},
    .wiring = {.sck = 0, .mosi = 8, .miso = 1, .cs = 2, .dc = 6, .reset = 5, .busy = 3, .vpp = 7},
};

const EmuModel emu_ch347f = {
    CH347_MODEL(4),
    .name = "ch347f",
    .product_id = 0x55DE,
    .release = 0x0100,
    .product = "UART+SPI+I2C+JTAG",
    .pin_names = (const char *const[]){GPIO_NAMES, "SCK", "MOSI", "MISO", "CS0", "CS1", NULL},
    .wiring = {.sck = 8, .mosi = 9, .miso = 10, .cs = 11, .dc = 6, .reset = 5, .busy = 3, .vpp = 7},
};
