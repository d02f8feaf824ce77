/* Turns edges into bytes: SPI mode 0 with the high bit first, and the 8080 bus. */
#include "bench.h"

#include <string.h>

enum {
    SSD_PROGRAM_VCOM = 0x2A,
    SSD_PROGRAM_WAVEFORMS = 0x30,
    SSD_PROGRAM_OPTIONS = 0x36,
    UC_ACTIVE_PROGRAM = 0xA1,
};

static bool is_burn(const VirtualModule *module, uint8_t command)
{
    if (virtual_module_frames_each_read_byte(module))
        return command == UC_ACTIVE_PROGRAM;
    return command == SSD_PROGRAM_VCOM || command == SSD_PROGRAM_WAVEFORMS || command == SSD_PROGRAM_OPTIONS;
}

static void give_to_module(EmuWires *wires, uint8_t byte, bool is_data)
{
    if (!emu_is_high(wires->levels, wires->bench.wiring.reset))
        emu_wires_violate(wires, "a byte came while RESET was low");
    if (is_data) {
        virtual_module_write(wires->module, byte);
        return;
    }
    wires->frame.has_command = true;
    wires->busy_polls = 0;
    virtual_module_command(wires->module, byte);
    if (is_burn(wires->module, byte) && ++wires->burns == wires->bench.cut_at_burn)
        wires->cut = true;
}

static void begin_spi_byte(EmuWires *wires)
{
    EmuFrame *frame = &wires->frame;
    frame->fastest_hertz = 0;
    if (frame->clock_was_high)
        emu_wires_violate(wires, "SCK was high when CS fell, which is not SPI mode 0");
    if (wires->flash != NULL) {
        frame->sending = emu_flash_peek(wires->flash, &frame->sent);
        return;
    }
    frame->sending = emu_is_high(wires->levels, wires->bench.wiring.dc) && virtual_module_is_sending(wires->module);
    if (!frame->sending)
        return;
    const bool frames_each = virtual_module_frames_each_read_byte(wires->module);
    if (frames_each && frame->has_byte)
        emu_wires_violate(wires, "a byte was read without a fall of CS before it");
    if (!frames_each && !frame->has_command)
        emu_wires_violate(wires, "CS went high between a command and the read of its answer");
    frame->sent = virtual_module_read(wires->module);
}

static void check_clock(EmuWires *wires)
{
    const bool reading = wires->frame.sending;
    const uint32_t hertz = (uint32_t)MIN(wires->frame.fastest_hertz + 0.5, UINT32_MAX);
    uint32_t *fastest = reading ? &wires->fastest_read_hertz : &wires->fastest_write_hertz;
    *fastest = MAX(*fastest, hertz);
    if (wires->module != NULL && hertz > virtual_module_max_clock(wires->module, reading))
        emu_wires_violate(wires, "a byte was %s at %u Hz; the %s allows %u Hz", reading ? "read" : "written", hertz,
                          virtual_module_chip(wires->module), virtual_module_max_clock(wires->module, reading));
}

static void end_spi_byte(EmuWires *wires)
{
    const bool is_data = emu_is_high(wires->levels, wires->bench.wiring.dc);
    wires->frame.bits = 0;
    wires->frame.has_byte = true;
    wires->activity.payload_bytes++;
    check_clock(wires);
    if (wires->flash != NULL)
        emu_flash_take(wires->flash, wires->frame.taken);
    else if (!wires->frame.sending)
        give_to_module(wires, wires->frame.taken, is_data);
    else if (!is_data)
        emu_wires_violate(wires, "D/C fell in the middle of a read");
}

static void decode_spi(EmuWires *wires, uint32_t old_levels)
{
    const EmuWiring *wiring = &wires->bench.wiring;
    const uint32_t changed = old_levels ^ wires->levels;
    EmuFrame *frame = &wires->frame;
    if (!emu_is_high(changed, wiring->sck))
        return;
    if (!emu_is_high(wires->levels, wiring->sck)) {
        if (frame->bits != 0)
            frame->sent_level = (frame->sent << frame->bits & 0x80) != 0;
        return;
    }
    if (frame->bits == 0) {
        begin_spi_byte(wires);
        frame->sent_level = (frame->sent & 0x80) != 0;
    } else {
        frame->fastest_hertz = MAX(frame->fastest_hertz, 1e9 / MAX(wires->since_edge_ns, 1));
    }
    wires->since_edge_ns = 0;
    if (!frame->sending && emu_is_high(changed, wiring->mosi))
        emu_wires_violate(wires, "MOSI changed at a rising edge of SCK, which is not SPI mode 0");
    frame->taken = (uint8_t)(frame->taken << 1 | emu_is_high(wires->levels, wiring->mosi));
    if (++frame->bits == 8)
        end_spi_byte(wires);
}

/* A strobe counts only while CS is low, so the rise of either ends it. */
static bool is_strobing(const EmuWiring *wiring, uint32_t levels, uint8_t strobe)
{
    return !emu_is_high(levels, wiring->cs) && !emu_is_high(levels, strobe);
}

static void decode_8080(EmuWires *wires, uint32_t old_levels, uint32_t old_outputs)
{
    const EmuWiring *wiring = &wires->bench.wiring;
    const uint32_t data = emu_data_pins(wiring);
    const bool writing = is_strobing(wiring, wires->levels, wiring->sck);
    const bool reading = is_strobing(wiring, wires->levels, wiring->mosi);
    if (writing && reading)
        emu_wires_violate(wires, "WR# and RD# were low together");
    if (reading && (wires->outputs & data) != 0)
        emu_wires_violate(wires, "the bridge drove the data lines while RD# was low");

    if (!writing && is_strobing(wiring, old_levels, wiring->sck)) {
        if ((old_outputs & data) != data)
            emu_wires_violate(wires, "WR# rose while the data lines floated");
        if (emu_is_high(old_levels ^ wires->levels, wiring->dc))
            emu_wires_violate(wires, "D/C changed as WR# rose");
        wires->activity.payload_bytes++;
        give_to_module(wires, (uint8_t)(old_levels >> wiring->data), emu_is_high(old_levels, wiring->dc));
    }
    if (reading && !wires->frame.sending) {
        if (!emu_is_high(wires->levels, wiring->dc))
            emu_wires_violate(wires, "RD# fell while D/C was low");
        wires->activity.payload_bytes++;
        wires->frame.sent = virtual_module_read(wires->module);
    }
    wires->frame.sending = reading;
}

/* The first byte is a command, which only the 8080 bus puts on eight driven data lines. */
static void recognise_bus(EmuWires *wires, uint32_t old_levels)
{
    const EmuWiring *wiring = &wires->bench.wiring;
    const uint32_t data = emu_data_pins(wiring);
    if (!is_strobing(wiring, old_levels, wiring->sck) || !emu_is_high(wires->levels, wiring->sck))
        return;
    const bool parallel = wires->module != NULL && data != 0 && (wires->outputs & data) == data;
    if (parallel || emu_wires_is_selected(wires))
        emu_wires_choose_bus(wires, parallel ? EMU_BUS_8080 : EMU_BUS_SPI);
}

static void follow_chip_select(EmuWires *wires)
{
    if (wires->frame.bits != 0)
        emu_wires_violate(wires, "CS rose after %u bits of a byte", wires->frame.bits);
    wires->frame = (EmuFrame){.clock_was_high = emu_is_high(wires->levels, wires->bench.wiring.sck)};
    if (wires->flash != NULL)
        emu_flash_select(wires->flash);
}

void emu_decode(EmuWires *wires, uint32_t old_levels, uint32_t old_outputs)
{
    if (wires->module == NULL && wires->flash == NULL)
        return;
    if (wires->bus == EMU_BUS_UNKNOWN)
        recognise_bus(wires, old_levels);
    if (wires->bus == EMU_BUS_8080)
        decode_8080(wires, old_levels, old_outputs);
    else if (emu_is_high(old_levels ^ wires->levels, wires->bench.wiring.cs))
        follow_chip_select(wires);
    else if (emu_wires_is_selected(wires))
        decode_spi(wires, old_levels);
}
