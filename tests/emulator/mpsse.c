#include "mpsse.h"

#include <string.h>

enum {
    WRITE_ON_FALLING = 0x01,
    COUNT_BITS = 0x02,
    READ_ON_FALLING = 0x04,
    LSB_FIRST = 0x08,
    DO_WRITE = 0x10,
    DO_READ = 0x20,
    WRITE_TMS = 0x40,

    SET_LOW = 0x80,
    GET_LOW = 0x81,
    SET_HIGH = 0x82,
    GET_HIGH = 0x83,
    LOOPBACK_ON = 0x84,
    LOOPBACK_OFF = 0x85,
    SET_DIVISOR = 0x86,
    SEND_NOW = 0x87,
    WAIT_FOR_HIGH = 0x88,
    WAIT_FOR_LOW = 0x89,
    DIVIDE_BY_5_OFF = 0x8A,
    DIVIDE_BY_5_ON = 0x8B,
    THREE_PHASE_ON = 0x8C,
    THREE_PHASE_OFF = 0x8D,
    CLOCK_BITS = 0x8E,
    CLOCK_BYTES = 0x8F,
    ADAPTIVE_ON = 0x96,
    ADAPTIVE_OFF = 0x97,
    SET_OPEN_DRAIN = 0x9E,
    BAD_OPCODE = 0xFA,

    SCK = 0x01,
    DATA_OUT = 0x02,
    LONGEST_REPLY = 2,
    PIN_COMMAND_NS = 50, /* inferred: three bytes at 60 MHz */
};

void emu_fifo_drop(EmuFifo *fifo, size_t count)
{
    fifo->length -= count;
    memmove(fifo->bytes, fifo->bytes + count, fifo->length);
}

static void reply(EmuMpsse *mpsse, uint8_t byte)
{
    mpsse->replies.bytes[mpsse->replies.length++] = byte;
}

static uint32_t levels_of(const EmuMpsse *mpsse)
{
    return mpsse->pins->levels >> mpsse->first_pin;
}

static uint32_t merge(const EmuMpsse *mpsse, uint32_t all, uint32_t mask, uint32_t bits)
{
    return (all & ~(mask << mpsse->first_pin)) | (bits & mask) << mpsse->first_pin;
}

static void set_levels(EmuMpsse *mpsse, uint32_t mask, uint32_t levels)
{
    EmuFtdiPins *pins = mpsse->pins;
    pins->levels = merge(mpsse, pins->levels, mask, levels);
    const uint32_t released = pins->levels & (uint32_t)mpsse->open_drain << mpsse->first_pin;
    emu_wires_drive(pins->wires, pins->levels, pins->outputs & ~released);
}

static void set_pins(EmuMpsse *mpsse, uint32_t mask, uint32_t levels, uint32_t outputs)
{
    mpsse->pins->outputs = merge(mpsse, mpsse->pins->outputs, mask, outputs);
    set_levels(mpsse, mask, levels);
    emu_wires_pass(mpsse->pins->wires, PIN_COMMAND_NS);
}

void emu_mpsse_reset(EmuMpsse *mpsse)
{
    mpsse->commands.length = mpsse->shift_bytes = mpsse->divisor = mpsse->open_drain = 0;
    mpsse->three_phase = mpsse->loopback = false;
    mpsse->divide_by_5 = true;
    set_pins(mpsse, UINT16_MAX, 0, 0);
}

static double clock_hertz(const EmuMpsse *mpsse)
{
    return (mpsse->divide_by_5 ? 6e6 : 30e6) / (mpsse->divisor + 1) / (mpsse->three_phase ? 1.5 : 1);
}

static bool data_in(const EmuMpsse *mpsse)
{
    return mpsse->loopback ? (levels_of(mpsse) & DATA_OUT) != 0 : emu_wires_miso(mpsse->pins->wires);
}

/* The clock leaves the level that it rests at and returns. Data written on the returning edge is set up beforehand. */
static bool clock_bit(EmuMpsse *mpsse, uint8_t opcode, bool bit)
{
    const uint32_t rest = levels_of(mpsse) & SCK, data = bit ? DATA_OUT : 0;
    const uint32_t written = (opcode & DO_WRITE) != 0 ? DATA_OUT : 0;
    const bool writes_on_leaving = ((opcode & WRITE_ON_FALLING) != 0) == (rest != 0);
    const bool reads_on_leaving = ((opcode & READ_ON_FALLING) != 0) == (rest != 0);

    if (written != 0 && !writes_on_leaving)
        set_levels(mpsse, written, data);
    emu_wires_pass_half_period(mpsse->pins->wires, clock_hertz(mpsse));
    set_levels(mpsse, SCK | written, (rest ^ SCK) | data);
    const bool on_leaving = data_in(mpsse);
    emu_wires_pass_half_period(mpsse->pins->wires, clock_hertz(mpsse));
    set_levels(mpsse, SCK, rest);
    return reads_on_leaving ? on_leaving : data_in(mpsse);
}

static void shift(EmuMpsse *mpsse, uint8_t opcode, uint8_t byte, unsigned bits)
{
    const bool lsb_first = (opcode & LSB_FIRST) != 0;
    unsigned received = 0;
    for (unsigned i = 0; i < bits; i++) {
        const unsigned bit = clock_bit(mpsse, opcode, (byte >> (lsb_first ? i : 7 - i) & 1) != 0);
        received = lsb_first ? received >> 1 | bit << 7 : received << 1 | bit;
    }
    if ((opcode & DO_READ) != 0)
        reply(mpsse, (uint8_t)received);
}

static void clock_without_data(EmuMpsse *mpsse, uint32_t cycles)
{
    if (!emu_wires_is_selected(mpsse->pins->wires)) {
        emu_wires_pass_half_period(mpsse->pins->wires, clock_hertz(mpsse) / (2.0 * cycles));
        return;
    }
    for (uint32_t i = 0; i < cycles; i++)
        clock_bit(mpsse, 0, false);
}

static bool is_shift(uint8_t opcode)
{
    return opcode < WRITE_TMS && (opcode & (DO_WRITE | DO_READ)) != 0;
}

/* The opcode and its arguments, without the data of a shift of whole bytes. */
static size_t command_length(const EmuMpsse *mpsse, uint8_t opcode)
{
    if (is_shift(opcode))
        return (opcode & (COUNT_BITS | DO_WRITE)) == COUNT_BITS ? 2 : 3;
    if (opcode == SET_OPEN_DRAIN)
        return mpsse->has_open_drain ? 3 : 1;
    if (opcode == SET_LOW || opcode == SET_HIGH || opcode == SET_DIVISOR || opcode == CLOCK_BYTES)
        return 3;
    return opcode == CLOCK_BITS ? 2 : 1;
}

static uint16_t word_argument(const uint8_t *command)
{
    return (uint16_t)(command[1] | command[2] << 8);
}

static void start_shift(EmuMpsse *mpsse, const uint8_t *command)
{
    if ((command[0] & COUNT_BITS) == 0) {
        mpsse->shift_opcode = command[0];
        mpsse->shift_bytes = word_argument(command) + 1U;
    } else if (command[1] > 7) {
        emu_wires_reject(mpsse->pins->wires, "MPSSE opcode %02Xh asks for %d bits", command[0], command[1] + 1);
    } else {
        shift(mpsse, command[0], (command[0] & DO_WRITE) != 0 ? command[2] : 0, command[1] + 1U);
    }
}

static void run_pin_command(EmuMpsse *mpsse, const uint8_t *command)
{
    const unsigned first = command[0] >= SET_HIGH ? 8 : 0;
    if (first != 0 && !mpsse->has_high_byte)
        emu_wires_reject(mpsse->pins->wires, "MPSSE opcode %02Xh is for pins that this chip lacks", command[0]);
    if (command[0] == SET_LOW || command[0] == SET_HIGH)
        set_pins(mpsse, 0xFFU << first, (uint32_t)command[1] << first, (uint32_t)command[2] << first);
    else
        reply(mpsse, (uint8_t)(emu_wires_read_pins(mpsse->pins->wires) >> (mpsse->first_pin + first)));
}

/* AAh and ABh are the customary way to find the start of the replies; any other is a mistake. */
static void answer_bad_opcode(EmuMpsse *mpsse, uint8_t opcode)
{
    reply(mpsse, BAD_OPCODE);
    reply(mpsse, opcode);
    if (opcode != 0xAA && opcode != 0xAB)
        emu_wires_reject(mpsse->pins->wires, "%02Xh is not an MPSSE opcode for SPI or pins", opcode);
}

static void run_command(EmuMpsse *mpsse, const uint8_t *command)
{
    const uint8_t opcode = command[0];
    if (is_shift(opcode))
        start_shift(mpsse, command);
    else if (opcode >= SET_LOW && opcode <= GET_HIGH)
        run_pin_command(mpsse, command);
    else if (opcode == LOOPBACK_ON || opcode == LOOPBACK_OFF)
        mpsse->loopback = opcode == LOOPBACK_ON;
    else if (opcode == DIVIDE_BY_5_ON || opcode == DIVIDE_BY_5_OFF)
        mpsse->divide_by_5 = opcode == DIVIDE_BY_5_ON;
    else if (opcode == THREE_PHASE_ON || opcode == THREE_PHASE_OFF)
        mpsse->three_phase = opcode == THREE_PHASE_ON;
    else if (opcode == SET_DIVISOR)
        mpsse->divisor = word_argument(command);
    else if (opcode == SEND_NOW)
        mpsse->send_now = true;
    else if (opcode == CLOCK_BITS)
        clock_without_data(mpsse, (command[1] & 7U) + 1);
    else if (opcode == CLOCK_BYTES)
        clock_without_data(mpsse, 8 * (word_argument(command) + 1U));
    else if (opcode == SET_OPEN_DRAIN && mpsse->has_open_drain)
        mpsse->open_drain = word_argument(command);
    else if (opcode == WAIT_FOR_HIGH || opcode == WAIT_FOR_LOW || opcode == ADAPTIVE_ON)
        emu_wires_reject(mpsse->pins->wires, "MPSSE opcode %02Xh can stall the chip for good", opcode);
    else if (opcode != ADAPTIVE_OFF)
        answer_bad_opcode(mpsse, opcode);
}

/* Returns false if it must wait for more bytes; otherwise adds those that it took to `used`. */
static bool step(EmuMpsse *mpsse, size_t *used)
{
    const uint8_t *next = mpsse->commands.bytes + *used;
    const size_t available = mpsse->commands.length - *used;
    const size_t room = mpsse->fifo_size - mpsse->replies.length;
    if (mpsse->shift_bytes > 0) {
        const bool writes = (mpsse->shift_opcode & DO_WRITE) != 0, reads = (mpsse->shift_opcode & DO_READ) != 0;
        if ((writes && available == 0) || (reads && room == 0))
            return false;
        shift(mpsse, mpsse->shift_opcode, writes ? *next : 0, 8);
        mpsse->shift_bytes--;
        *used += writes;
        return true;
    }
    if (available == 0 || available < command_length(mpsse, *next))
        return false;
    /* A command is tried only when its reply would fit. */
    const bool one_byte = *next == GET_LOW || *next == GET_HIGH || (is_shift(*next) && (*next & DO_READ) != 0);
    const bool known = is_shift(*next) || (*next >= SET_LOW && *next <= CLOCK_BYTES) || *next == ADAPTIVE_OFF;
    if (room < (known ? (size_t)one_byte : LONGEST_REPLY))
        return false;
    run_command(mpsse, next);
    *used += command_length(mpsse, *next);
    return true;
}

void emu_mpsse_run(EmuMpsse *mpsse)
{
    size_t used = 0;
    while (step(mpsse, &used))
        continue;
    emu_fifo_drop(&mpsse->commands, used);
}
