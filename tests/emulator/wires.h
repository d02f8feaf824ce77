/* The wires between a bridge's pins and what is attached to them: the virtual module, an SPI flash, or nothing.
 *
 * A bridge model numbers its pins from 0 to 31 as it likes and passes them as masks, bit n for pin n. The wires decode
 * levels and edges, keep the time, and hold the first thing that went wrong. Undriven pins are pulled up. MISO is on
 * the module's data line and MOSI reaches it through a resistor, so MISO echoes MOSI unless the module is sending. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct EmuWires EmuWires;

/* The number of the bridge's pin on each of the module's lines. */
typedef struct {
    uint8_t sck, mosi, miso, cs, dc, reset, busy, vpp;
    /* For the 8080 bus, where SCK's pin is WR# and MOSI's is RD#: the first of eight data pins. 0 if there are none. */
    uint8_t data;
} EmuWiring;

/* Sets all the pins at one instant: those in `outputs` are driven to `levels`, the others float. Every pin floats until
 * the first call. Pins of a hardware SPI engine count too: SCK and MOSI are outputs while it is enabled. */
void emu_wires_drive(EmuWires *wires, uint32_t levels, uint32_t outputs);

/* Clocks one byte in SPI mode 0, high bit first, and returns what MISO showed at the rising edges. It moves SCK and
 * MOSI only where they are outputs, and puts both back as they were last driven. The time that it takes passes. */
uint8_t emu_wires_shift(EmuWires *wires, uint8_t byte, uint32_t hertz);

/* The levels of all the pins, for a request that reads them. A transfer that does nothing else counts as a BUSY poll.
 */
uint32_t emu_wires_read_pins(EmuWires *wires);

/* The level on MISO, for a model that makes its own clock edges with emu_wires_drive(). */
bool emu_wires_miso(const EmuWires *wires);

/* The bridge spends this long: on setting pins, on half a clock period, on a delay. Real time passes by itself. */
void emu_wires_pass(EmuWires *wires, uint64_t nanoseconds);

/* Half a period of this clock passes, without rounding to whole nanoseconds. */
void emu_wires_pass_half_period(EmuWires *wires, double hertz);

/* Whether CS is low. While it is not, a model may pass the time of idle clock edges without making them. */
bool emu_wires_is_selected(const EmuWires *wires);

/* The bridge was sent something malformed or forbidden, or something whose effect is not known. The run will fail with
 * the first such reason, a clause without a full stop. The model carries on as well as it can. */
void emu_wires_reject(EmuWires *wires, const char *format, ...) G_GNUC_PRINTF(2, 3);
