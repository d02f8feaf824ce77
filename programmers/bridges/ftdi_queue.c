#include "bridges/ftdi_queue.h"

enum {
    MPSSE_WRITE_BYTES = 0x11,
    MPSSE_READ_BYTES = 0x20,
    MPSSE_SET_LOW_PINS = 0x80,
    MPSSE_GET_LOW_PINS = 0x81,
    MPSSE_SET_HIGH_PINS = 0x82,
    MPSSE_GET_HIGH_PINS = 0x83,
    MPSSE_LOOPBACK_OFF = 0x85,
    MPSSE_SET_DIVISOR = 0x86,
    MPSSE_ANSWER_NOW = 0x87,
    MPSSE_DIVIDE_BY_5_OFF = 0x8A,
    MPSSE_THREE_PHASE_OFF = 0x8D,
    MPSSE_ADAPTIVE_CLOCK_OFF = 0x97,
};

enum {
    BYTE_A_MILLISECOND_HZ = 8000,
    NS_PER_MS = 1000000,
    FULL_MS = 500,
    FULL_BYTES = 1 << 18,
    UNKNOWN = -1,
};

typedef struct {
    uint8_t *into;
    size_t length;
} Destination;

struct FtdiQueue {
    FtdiPort *port;
    bool wide;
    GByteArray *commands, *answer;
    GArray *destinations; /* of the answer's parts, in order */
    uint64_t nanoseconds; /* that the commands take at least */
    /* The last argument of each command that sets something, or UNKNOWN. */
    int32_t low_pins, high_pins, divisor;
};

FtdiQueue *ftdi_queue_new(FtdiPort *port, bool wide)
{
    FtdiQueue *queue = g_new0(FtdiQueue, 1);
    queue->port = port;
    queue->wide = wide;
    queue->commands = g_byte_array_new();
    queue->answer = g_byte_array_new();
    queue->destinations = g_array_new(false, false, sizeof(Destination));
    return queue;
}

void ftdi_queue_free(FtdiQueue *queue)
{
    ftdi_port_free(queue->port);
    g_byte_array_unref(queue->commands);
    g_byte_array_unref(queue->answer);
    g_array_unref(queue->destinations);
    g_free(queue);
}

static void clear(FtdiQueue *queue)
{
    g_byte_array_set_size(queue->commands, 0);
    g_byte_array_set_size(queue->answer, 0);
    g_array_set_size(queue->destinations, 0);
    queue->nanoseconds = 0;
}

static void add_opcode(FtdiQueue *queue, uint8_t opcode)
{
    g_byte_array_append(queue->commands, &opcode, 1);
}

static void add_command(FtdiQueue *queue, uint8_t opcode, size_t argument)
{
    const uint8_t command[] = {opcode, (uint8_t)argument, (uint8_t)(argument >> 8)};
    g_byte_array_append(queue->commands, command, sizeof command);
}

/* Adds nothing if the chip has that setting already. */
static void add_setting(FtdiQueue *queue, uint8_t opcode, int32_t *last, uint32_t argument)
{
    if (*last == (int32_t)argument)
        return;
    *last = (int32_t)argument;
    add_command(queue, opcode, argument);
}

static void expect(FtdiQueue *queue, uint8_t *into, size_t length)
{
    Destination destination = {.length = length};
    destination.into = into;
    g_array_append_val(queue->destinations, destination);
    g_byte_array_set_size(queue->answer, queue->answer->len + (uint32_t)length);
}

bool ftdi_queue_restart(FtdiQueue *queue, GError **error)
{
    clear(queue);
    queue->low_pins = queue->high_pins = queue->divisor = UNKNOWN;
    add_opcode(queue, MPSSE_DIVIDE_BY_5_OFF);
    add_opcode(queue, MPSSE_ADAPTIVE_CLOCK_OFF);
    add_opcode(queue, MPSSE_THREE_PHASE_OFF);
    add_opcode(queue, MPSSE_LOOPBACK_OFF);
    return ftdi_port_restart(queue->port, error);
}

static uint32_t division_for(uint32_t hz)
{
    return (FTDI_MAX_HZ + hz - 1) / hz;
}

uint32_t ftdi_clock_within(uint32_t hz)
{
    return FTDI_MAX_HZ / division_for(hz);
}

void ftdi_queue_pins(FtdiQueue *queue, uint32_t levels, uint32_t outputs, uint32_t hold_ns)
{
    const uint32_t low = (levels & 0xFF) | (outputs & 0xFF) << 8, high = (levels >> 8 & 0xFF) | (outputs & 0xFF00);
    add_setting(queue, MPSSE_SET_LOW_PINS, &queue->low_pins, low);
    if (queue->wide)
        add_setting(queue, MPSSE_SET_HIGH_PINS, &queue->high_pins, high);
    for (uint32_t held = 0; held < hold_ns; held += FTDI_PIN_COMMAND_NS)
        add_command(queue, MPSSE_SET_LOW_PINS, low);
    queue->nanoseconds += hold_ns;
}

static void add_shift(FtdiQueue *queue, uint8_t opcode, size_t length, uint32_t hz)
{
    add_setting(queue, MPSSE_SET_DIVISOR, &queue->divisor, division_for(hz) - 1);
    add_command(queue, opcode, length - 1);
    queue->nanoseconds += (uint64_t)length * 8 * 1000 * NS_PER_MS / ftdi_clock_within(hz);
}

void ftdi_queue_write(FtdiQueue *queue, const uint8_t *data, size_t length, uint32_t hz)
{
    add_shift(queue, MPSSE_WRITE_BYTES, length, hz);
    g_byte_array_append(queue->commands, data, (uint32_t)length);
    /* AD1 is left at the last bit, whatever it was set to. */
    queue->low_pins = UNKNOWN;
}

void ftdi_queue_read(FtdiQueue *queue, uint8_t *into, size_t length, uint32_t hz)
{
    add_shift(queue, MPSSE_READ_BYTES, length, hz);
    expect(queue, into, length);
}

void ftdi_queue_read_high_pins(FtdiQueue *queue, uint8_t *into)
{
    add_opcode(queue, MPSSE_GET_HIGH_PINS);
    expect(queue, into, 1);
}

/* Shifted bytes have a known length; that of 8Fh, which clocks without data, is unconfirmed. */
void ftdi_queue_delay(FtdiQueue *queue, uint32_t milliseconds)
{
    uint8_t ones[256];
    memset(ones, 0xFF, sizeof ones);
    for (size_t passed = 0; passed < milliseconds; passed += sizeof ones)
        ftdi_queue_write(queue, ones, MIN(milliseconds - passed, sizeof ones), BYTE_A_MILLISECOND_HZ);
}

bool ftdi_queue_is_full(const FtdiQueue *queue)
{
    return queue->nanoseconds / NS_PER_MS >= FULL_MS || queue->commands->len >= FULL_BYTES;
}

bool ftdi_queue_flush(FtdiQueue *queue, uint32_t *levels, GError **error)
{
    /* A finished write shows only that the chip holds the commands. This answer shows that it has run them. */
    uint8_t low = 0, high = 0;
    add_opcode(queue, MPSSE_GET_LOW_PINS);
    expect(queue, &low, 1);
    if (queue->wide)
        ftdi_queue_read_high_pins(queue, &high);
    add_opcode(queue, MPSSE_ANSWER_NOW);

    const uint32_t milliseconds = (uint32_t)(queue->nanoseconds / NS_PER_MS);
    const bool ok = ftdi_port_exchange(queue->port, queue->commands, milliseconds, queue->answer, error);
    const uint8_t *part = queue->answer->data;
    for (uint32_t i = 0; ok && i < queue->destinations->len; i++) {
        const Destination *destination = &g_array_index(queue->destinations, Destination, i);
        memcpy(destination->into, part, destination->length);
        part += destination->length;
    }
    clear(queue);
    *levels = (uint32_t)high << 8 | low;
    return ok;
}
