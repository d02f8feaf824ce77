/* The USB side of the FT232H, FT2232H and FT4232H. Channel A has pins 0 to 15 and channel B pins 16 to 31. */
#include "model.h"
#include "mpsse.h"

#include <string.h>

enum {
    VENDOR_OUT = 0x40,
    VENDOR_IN = 0xC0,

    RESET = 0x00,
    SET_MODEM = 0x01,
    SET_FLOW_CONTROL = 0x02,
    SET_BAUD_RATE = 0x03,
    SET_LINE = 0x04,
    SET_EVENT_CHARACTER = 0x06,
    SET_ERROR_CHARACTER = 0x07,
    SET_LATENCY = 0x09,
    GET_LATENCY = 0x0A,
    SET_MODE = 0x0B,
    WRITE_EEPROM = 0x91,
    ERASE_EEPROM = 0x92,

    FLUSH_COMMANDS = 1,
    FLUSH_REPLIES = 2,
    MODE_SERIAL = 0x00,
    MODE_MPSSE = 0x02,

    PACKET = 512,
    STATUS_LENGTH = 2,
    DEFAULT_LATENCY_MS = 16,
    MAX_CHANNELS = 4,
    MPSSE_CHANNELS = 2,
    PINS_PER_CHANNEL = 16,
};

typedef struct {
    EmuMpsse mpsse;
    bool in_mpsse_mode;
    uint8_t latency_ms;
    int64_t last_packet_at;
} Channel;

typedef struct {
    const EmuModel *model;
    EmuFtdiPins pins;
    Channel channels[MAX_CHANNELS];
} Ftdi;

static void *create(const EmuModel *model, EmuWires *wires)
{
    Ftdi *self = g_new0(Ftdi, 1);
    self->model = model;
    self->pins.wires = wires;
    for (unsigned i = 0; i < MAX_CHANNELS; i++) {
        self->channels[i].latency_ms = DEFAULT_LATENCY_MS;
        self->channels[i].mpsse = (EmuMpsse){
            .pins = &self->pins,
            .first_pin = i % MPSSE_CHANNELS * PINS_PER_CHANNEL,
            .fifo_size = model == &emu_ft232h ? 1024 : (model == &emu_ft2232h ? 4096 : 2048),
            .has_high_byte = model != &emu_ft4232h,
            .has_open_drain = model == &emu_ft232h,
        };
    }
    return self;
}

/* The endpoints are 81h and 02h for channel A, 83h and 04h for B, and so on. */
static Channel *channel_of(Ftdi *self, uint8_t endpoint)
{
    return &self->channels[((endpoint & 0x0F) - 1) / 2];
}

static bool receive(void *bridge, uint8_t endpoint, const uint8_t *packet, size_t length)
{
    Ftdi *self = bridge;
    Channel *channel = channel_of(self, endpoint);
    EmuFifo *commands = &channel->mpsse.commands;
    if (!channel->in_mpsse_mode) {
        emu_wires_reject(self->pins.wires, "data came for a channel that is not in MPSSE mode");
        return true;
    }
    if (commands->length + length > channel->mpsse.fifo_size)
        return false;
    memcpy(commands->bytes + commands->length, packet, length);
    commands->length += length;
    emu_mpsse_run(&channel->mpsse);
    return true;
}

static int send_packet(void *bridge, uint8_t endpoint, uint8_t *packet)
{
    Channel *channel = channel_of(bridge, endpoint);
    EmuMpsse *mpsse = &channel->mpsse;
    const size_t count = MIN(mpsse->replies.length, PACKET - STATUS_LENGTH);
    const bool full = count == PACKET - STATUS_LENGTH;
    const int64_t now = g_get_monotonic_time();
    if (!full && !mpsse->send_now && now - channel->last_packet_at < channel->latency_ms * G_TIME_SPAN_MILLISECOND)
        return EMU_NAK;

    packet[0] = 0x32;
    packet[1] = 0x60;
    memcpy(packet + STATUS_LENGTH, mpsse->replies.bytes, count);
    emu_fifo_drop(&mpsse->replies, count);
    channel->last_packet_at = now;
    mpsse->send_now &= full;
    emu_mpsse_run(mpsse);
    return (int)count + STATUS_LENGTH;
}

static int flush(Channel *channel, uint16_t which)
{
    if (which > FLUSH_REPLIES)
        return EMU_STALL;
    if (which != FLUSH_REPLIES)
        channel->mpsse.commands.length = 0;
    if (which != FLUSH_COMMANDS)
        channel->mpsse.replies.length = 0;
    emu_mpsse_run(&channel->mpsse);
    return 0;
}

static int set_mode(Ftdi *self, Channel *channel, unsigned mode)
{
    const bool has_mpsse = channel - self->channels < MPSSE_CHANNELS;
    if (mode != MODE_SERIAL && (mode != MODE_MPSSE || !has_mpsse))
        return EMU_STALL;
    channel->in_mpsse_mode = mode == MODE_MPSSE;
    if (has_mpsse)
        emu_mpsse_reset(&channel->mpsse);
    return 0;
}

static int configure(Ftdi *self, Channel *channel, const EmuSetup *setup)
{
    switch (setup->request) {
    case RESET:
        return flush(channel, setup->value);
    case SET_MODE:
        return set_mode(self, channel, setup->value >> 8U);
    case SET_LATENCY:
        if (setup->value < 1 || setup->value > UINT8_MAX)
            return EMU_STALL;
        channel->latency_ms = (uint8_t)setup->value;
        return 0;
    case SET_MODEM:
    case SET_FLOW_CONTROL:
    case SET_BAUD_RATE:
    case SET_LINE:
    case SET_EVENT_CHARACTER:
    case SET_ERROR_CHARACTER:
        return 0;
    default:
        return EMU_STALL;
    }
}

static int control(void *bridge, const EmuSetup *setup, uint8_t *data)
{
    Ftdi *self = bridge;
    if (setup->request == WRITE_EEPROM || setup->request == ERASE_EEPROM) {
        emu_wires_reject(self->pins.wires, "request %02Xh would change the bridge's EEPROM", setup->request);
        return EMU_STALL;
    }
    const unsigned number = MAX(setup->index & 0xFFU, 1);
    int result = EMU_STALL;
    if (number <= self->model->interface_count) {
        Channel *channel = &self->channels[number - 1];
        if (setup->request_type == VENDOR_OUT && setup->length == 0) {
            result = configure(self, channel, setup);
        } else if (setup->request_type == VENDOR_IN && setup->request == GET_LATENCY && setup->length >= 1) {
            data[0] = channel->latency_ms;
            result = 1;
        }
    }
    if (result == EMU_STALL)
        emu_wires_reject(self->pins.wires, "control request %02Xh with value %04Xh and index %04Xh is not supported",
                         setup->request, setup->value, setup->index);
    return result;
}

/* clang-format off */
#define CHANNEL(n) {n, 0x81 + 2 * (n), PACKET, false}, {n, 0x02 + 2 * (n), PACKET, false}
#define PORT(name) name "0", name "1", name "2", name "3", name "4", name "5", name "6", name "7"
#define NO_PORT "", "", "", "", "", "", "", ""
#define FTDI(data_pin) \
    .vendor_id = 0x0403, .manufacturer = "FTDI", .has_serial = true, .high_speed = true, .interface_class = 0xFF, \
    .kernel_driver = "ftdi_sio", .create = create, .destroy = g_free, .receive = receive, .send = send_packet, \
    .control = control, \
    .wiring = {.sck = 0, .mosi = 1, .miso = 2, .cs = 3, .dc = 4, .reset = 5, .busy = 6, .vpp = 7, .data = (data_pin)}
/* clang-format on */

const EmuModel emu_ft232h = {
    FTDI(8),
    .name = "ft232h",
    .product = "Single RS232-HS",
    .product_id = 0x6014,
    .release = 0x0900,
    .interface_count = 1,
    .endpoints = (const EmuEndpoint[]){CHANNEL(0), {0}},
    .pin_names = (const char *const[]){PORT("AD"), PORT("AC"), NULL},
};

const EmuModel emu_ft2232h = {
    FTDI(8),
    .name = "ft2232h",
    .product = "Dual RS232-HS",
    .product_id = 0x6010,
    .release = 0x0700,
    .interface_count = 2,
    .endpoints = (const EmuEndpoint[]){CHANNEL(0), CHANNEL(1), {0}},
    .pin_names = (const char *const[]){PORT("AD"), PORT("AC"), PORT("BD"), PORT("BC"), NULL},
};

const EmuModel emu_ft4232h = {
    FTDI(0),
    .name = "ft4232h",
    .product = "Quad RS232-HS",
    .product_id = 0x6011,
    .release = 0x0800,
    .interface_count = 4,
    .endpoints = (const EmuEndpoint[]){CHANNEL(0), CHANNEL(1), CHANNEL(2), CHANNEL(3), {0}},
    .pin_names = (const char *const[]){PORT("AD"), NO_PORT, PORT("BD"), NULL},
};
