/* The supplies, RESET, BUSY and the passing of time. */
#include "bench.h"

enum {
    NS_PER_MS = 1000000,
    /* The datasheets give no figure, so this is the emulator's own demand. */
    MINIMUM_RESET_NS = 100000,
    POWERED_LONG_AGO_MS = 1000,
    /* More than one, so that a driver which ignores the answer is caught. */
    BUSY_POLLS_SHOWN = 2,
};

static bool vci_is_on(const EmuWires *wires)
{
    return wires->bench.vci_mask == 0 || (wires->levels & wires->outputs & wires->bench.vci_mask) != 0;
}

static bool attach_module(EmuWires *wires, uint64_t powered_ms, GError **error)
{
    VirtualModule *module = virtual_module_open(&wires->bench.module, error);
    if (module == NULL)
        return false;
    virtual_module_set_fault(module, wires->bench.fault);
    virtual_module_set_vci(module, vci_is_on(wires));
    virtual_module_set_vpp(module, emu_wires_vpp_is_on(wires));
    virtual_module_elapse(module, powered_ms);
    virtual_module_free(wires->module);
    wires->module = module;
    return true;
}

EmuWires *emu_wires_new(const EmuBench *bench, GError **error)
{
    g_autoptr(EmuWires) wires = g_new0(EmuWires, 1);
    wires->bench = *bench;
    wires->bench.module.parallel = bench->bus == EMU_BUS_8080;
    wires->bus = bench->bus;
    wires->levels = UINT32_MAX;
    wires->real_microseconds = g_get_monotonic_time();
    wires->since_reset_ns = (double)POWERED_LONG_AGO_MS * NS_PER_MS;
    if (bench->module.chip != NULL && !attach_module(wires, POWERED_LONG_AGO_MS, error))
        return NULL;
    if (bench->flash_image == NULL)
        return g_steal_pointer(&wires);
    wires->flash = emu_flash_open(bench->flash_image, error);
    return wires->flash != NULL ? g_steal_pointer(&wires) : NULL;
}

void emu_wires_free(EmuWires *wires)
{
    virtual_module_free(wires->module);
    emu_flash_free(wires->flash);
    g_free(wires->failure);
    g_free(wires);
}

static void fail(EmuWires *wires, const char *who, const char *reason)
{
    if (wires->failure == NULL && reason != NULL)
        wires->failure = g_strconcat(who, reason, NULL);
}

void emu_wires_reject(EmuWires *wires, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fail(wires, "the bridge saw malformed traffic: ", reason);
}

void emu_wires_violate(EmuWires *wires, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fail(wires, "the module saw a violation: ", reason);
}

static void check_module(EmuWires *wires)
{
    if (wires->failure == NULL && wires->module != NULL && virtual_module_violation(wires->module) != NULL)
        emu_wires_violate(wires, "%s", virtual_module_violation(wires->module));
}

/* A module's bus is fixed when it is opened, so another bus means the same file in a module that was just reset. */
void emu_wires_choose_bus(EmuWires *wires, EmuBus bus)
{
    wires->bus = bus;
    if (wires->module == NULL || wires->bench.module.parallel == (bus == EMU_BUS_8080))
        return;
    g_autoptr(GError) error = NULL;
    wires->bench.module.parallel = bus == EMU_BUS_8080;
    if (!attach_module(wires, (uint64_t)(wires->since_reset_ns / NS_PER_MS), &error))
        fail(wires, "", error->message);
}

static void pass(EmuWires *wires, double nanoseconds)
{
    wires->since_edge_ns += nanoseconds;
    wires->since_reset_ns += nanoseconds;
    wires->spare_ns += nanoseconds;
    if (wires->spare_ns < NS_PER_MS || wires->module == NULL)
        return;
    const uint64_t milliseconds = (uint64_t)(wires->spare_ns / NS_PER_MS);
    wires->spare_ns -= (double)milliseconds * NS_PER_MS;
    virtual_module_elapse(wires->module, milliseconds);
}

void emu_wires_pass(EmuWires *wires, uint64_t nanoseconds)
{
    pass(wires, (double)nanoseconds);
}

void emu_wires_pass_half_period(EmuWires *wires, double hertz)
{
    pass(wires, 0.5e9 / hertz);
}

void emu_wires_catch_up(EmuWires *wires)
{
    const int64_t now = g_get_monotonic_time();
    pass(wires, 1e3 * (double)(now - wires->real_microseconds));
    wires->real_microseconds = now;
}

void emu_wires_fast_forward(EmuWires *wires)
{
    wires->busy_polls = 0;
    if (wires->module != NULL && !wires->bench.real_time)
        emu_wires_pass(wires, virtual_module_busy_milliseconds(wires->module) * NS_PER_MS);
}

void emu_wires_set_vpp(EmuWires *wires, bool on)
{
    if (wires->module == NULL)
        return;
    wires->vpp_ever_on |= on;
    virtual_module_set_vpp(wires->module, on);
    check_module(wires);
}

bool emu_wires_vpp_is_on(const EmuWires *wires)
{
    return wires->module != NULL && virtual_module_vpp_is_on(wires->module);
}

bool emu_wires_is_selected(const EmuWires *wires)
{
    return !emu_is_high(wires->levels, wires->bench.wiring.cs);
}

static void follow_supplies(EmuWires *wires)
{
    const bool switched = !wires->bench.manual_vpp;
    const bool vpp = !emu_is_high(wires->levels, wires->bench.wiring.vpp);
    if (switched && !vpp)
        emu_wires_set_vpp(wires, false);
    virtual_module_set_vci(wires->module, vci_is_on(wires));
    if (switched && vpp)
        emu_wires_set_vpp(wires, true);
}

static void follow_reset(EmuWires *wires)
{
    if (emu_is_high(wires->levels, wires->bench.wiring.reset) && wires->since_reset_ns < MINIMUM_RESET_NS)
        emu_wires_violate(wires, "a reset pulse lasted %.0f ns, less than %d", wires->since_reset_ns, MINIMUM_RESET_NS);
    if (!wires->opened)
        wires->before_opening = wires->activity;
    wires->opened = true;
    wires->since_reset_ns = 0;
    wires->bus = wires->bench.bus;
    virtual_module_reset(wires->module);
}

void emu_wires_drive(EmuWires *wires, uint32_t levels, uint32_t outputs)
{
    if (wires->cut)
        return;
    const EmuWiring *wiring = &wires->bench.wiring;
    const uint32_t old_levels = wires->levels, old_outputs = wires->outputs;
    wires->levels = levels | ~outputs;
    wires->outputs = outputs;

    const uint32_t control = emu_pin(wiring->cs) | emu_pin(wiring->dc) | emu_pin(wiring->reset) | emu_pin(wiring->vpp);
    if (!wires->pins_driven && (outputs & control) != 0) {
        wires->pins_driven = true;
        wires->vpp_high_first = emu_is_high(levels & outputs, wiring->vpp);
    }
    const uint32_t changed = ((old_levels ^ wires->levels) & control) |
                             (((old_levels & old_outputs) ^ (levels & outputs)) & wires->bench.vci_mask);
    if (wires->module != NULL && emu_is_high(outputs, wiring->busy))
        emu_wires_violate(wires, "the bridge drove BUSY, which is the module's output");
    if (wires->module != NULL && changed != 0)
        follow_supplies(wires);
    if (wires->module != NULL && emu_is_high(changed, wiring->reset))
        follow_reset(wires);
    wires->activity.pin_changes += changed != 0;
    emu_decode(wires, old_levels, old_outputs);
    check_module(wires);
}

bool emu_wires_miso(const EmuWires *wires)
{
    if (wires->frame.sending && wires->bus == EMU_BUS_SPI)
        return wires->frame.sent_level;
    return emu_is_high(wires->levels, wires->bench.wiring.mosi);
}

static uint32_t with_level(uint32_t levels, uint8_t pin, bool high)
{
    return high ? levels | emu_pin(pin) : levels & ~emu_pin(pin);
}

uint8_t emu_wires_shift(EmuWires *wires, uint8_t byte, uint32_t hertz)
{
    const EmuWiring *wiring = &wires->bench.wiring;
    const uint32_t resting = wires->levels;
    unsigned received = 0;
    for (unsigned bit = 0x80; bit != 0; bit >>= 1) {
        const uint32_t levels = with_level(resting, wiring->mosi, (byte & bit) != 0);
        emu_wires_drive(wires, with_level(levels, wiring->sck, false), wires->outputs);
        emu_wires_pass_half_period(wires, hertz);
        emu_wires_drive(wires, with_level(levels, wiring->sck, true), wires->outputs);
        received |= emu_wires_miso(wires) ? bit : 0;
        emu_wires_pass_half_period(wires, hertz);
    }
    emu_wires_drive(wires, resting, wires->outputs);
    return (uint8_t)received;
}

static bool poll_busy(EmuWires *wires)
{
    if (wires->module == NULL)
        return true;
    const bool level = virtual_module_busy_pin(wires->module) != wires->bench.invert_busy;
    if (virtual_module_busy_milliseconds(wires->module) == 0)
        wires->busy_polls = 0;
    else if (++wires->busy_polls >= BUSY_POLLS_SHOWN)
        emu_wires_fast_forward(wires);
    return level;
}

uint32_t emu_wires_read_pins(EmuWires *wires)
{
    const EmuWiring *wiring = &wires->bench.wiring;
    uint32_t levels = with_level(wires->levels, wiring->miso, emu_wires_miso(wires));
    if (wires->frame.sending && wires->bus == EMU_BUS_8080)
        levels = (levels & ~emu_data_pins(wiring)) | (uint32_t)wires->frame.sent << wiring->data;
    wires->pin_reads++;
    return with_level(levels, wiring->busy, poll_busy(wires));
}
