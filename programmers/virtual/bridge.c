#include "virtual/bridge.h"

#include "bus/options.h"

typedef struct {
    ProgBus bus;
    const LutChip *chip;
    VirtualModule *module;
    VirtualFault fault;
    uint32_t steps;            /* attempted so far */
    uint32_t fault_at, unplug; /* steps count from 1; 0 is never */
} VirtualBus;

static bool is_busy(const VirtualBus *self)
{
    return virtual_module_busy_pin(self->module) == self->chip->link.busy_high;
}

/* Like a real bridge, it knows only the pin. */
static bool wait_until_idle(VirtualBus *self, uint32_t deadline_ms, GError **error)
{
    if (!is_busy(self))
        return true;
    const uint64_t needed = MIN(virtual_module_busy_milliseconds(self->module), deadline_ms);
    virtual_module_elapse(self->module, needed);
    if (!is_busy(self))
        return true;
    virtual_module_elapse(self->module, deadline_ms - needed);
    return prog_fail_busy(self->chip, deadline_ms, error);
}

static bool drive_pins(VirtualBus *self, const ProgStep *step, GError **error)
{
    switch (step->kind) {
    case PROG_STEP_VCI:
        virtual_module_set_vci(self->module, step->value);
        break;
    case PROG_STEP_VPP:
        virtual_module_set_vpp(self->module, step->value);
        break;
    case PROG_STEP_RESET:
        virtual_module_reset(self->module);
        break;
    case PROG_STEP_WAIT:
        return wait_until_idle(self, step->value, error);
    case PROG_STEP_EXPECT_BUSY:
        return is_busy(self) || prog_fail_idle(self->chip, error);
    case PROG_STEP_DELAY:
        virtual_module_elapse(self->module, step->value);
        break;
    case PROG_STEP_COMMAND:
        virtual_module_command(self->module, (uint8_t)step->value);
        break;
    case PROG_STEP_DATA:
        for (size_t i = 0; i < step->length; i++)
            virtual_module_write(self->module, step->data[i]);
        break;
    case PROG_STEP_READ:
        for (size_t i = 0; i < step->length; i++)
            step->data[i] = virtual_module_read(self->module);
        break;
    case PROG_STEP_COMMENT:
        break;
    }
    return true;
}

static bool check_violation(const VirtualBus *self, GError **error)
{
    const char *violation = virtual_module_violation(self->module);
    return violation == NULL || prog_fail(error, PROG_ERROR_LINK, "the virtual %s reports a violation: %s.",
                                          virtual_module_chip(self->module), violation);
}

static bool run_step(VirtualBus *self, const ProgStep *step, GError **error)
{
    /* Steps are numbered as the lines of a trace are, where this one is a comment. */
    if (step->kind == PROG_STEP_EXPECT_BUSY)
        return drive_pins(self, step, error);
    self->steps++;
    if (self->unplug != 0 && self->steps >= self->unplug)
        return prog_fail(error, PROG_ERROR_LINK, "the link to the bridge was lost at step %u.", self->unplug);
    if (self->steps == self->fault_at)
        virtual_module_set_fault(self->module, self->fault);
    if (self->steps == self->fault_at && self->fault_at > 1 && self->fault == VIRTUAL_FAULT_SWAPPED)
        virtual_module_swap(self->module);

    /* A violation is kept for good, and must not stand in the way of switching off. */
    const bool switches_off = (step->kind == PROG_STEP_VPP || step->kind == PROG_STEP_VCI) && !step->value;
    if ((switches_off || step->kind == PROG_STEP_DELAY) && virtual_module_violation(self->module) != NULL)
        return drive_pins(self, step, error);
    return check_violation(self, error) && drive_pins(self, step, error) && check_violation(self, error);
}

static bool run(ProgBus *bus, const ProgStep *steps, size_t count, size_t *done, GError **error)
{
    for (*done = 0; *done < count; ++*done)
        if (!run_step((VirtualBus *)bus, &steps[*done], error))
            return false;
    return true;
}

static void close_bus(ProgBus *bus)
{
    VirtualBus *self = (VirtualBus *)bus;
    virtual_module_free(self->module);
    g_free(bus->description);
    g_free(self);
}

static bool read_faults(const ProgOptions *options, VirtualBus *self, GError **error)
{
    const char *fault = prog_options_text(options, "fault");
    if (fault != NULL && !virtual_fault_parse(fault, &self->fault))
        return prog_options_refuse(
            options, "fault", error,
            "expected absent, no-vpp, stuck-bit, busy-stuck, busy-idle, no-readback, no-lut-read or swapped");
    if (fault == NULL && prog_options_text(options, "fault-at") != NULL)
        return prog_options_refuse(options, "fault-at", error, "needs fault= too");
    self->fault_at = 1;
    return prog_options_uint(options, "fault-at", 1, UINT32_MAX, &self->fault_at, error) &&
           prog_options_uint(options, "unplug", 1, UINT32_MAX, &self->unplug, error);
}

static bool read_crc(const ProgOptions *options, VirtualCrc *crc, GError **error)
{
    g_autoptr(GError) cause = NULL;
    LutCrc parsed;
    if (!lut_crc_parse(prog_options_text(options, "crc"), &parsed, &cause))
        return prog_options_refuse(options, "crc", error, "%s", cause->message);
    *crc = (VirtualCrc){parsed.polynomial, parsed.initial, parsed.final_xor, parsed.reflect_in, parsed.reflect_out};
    return true;
}

static ProgBus *open_bus(const ProgOptions *options, const LutChip *chip, GError **error)
{
    g_autofree VirtualBus *self = g_new0(VirtualBus, 1);
    VirtualCrc crc;
    VirtualConfig config = {
        .chip = prog_options_text(options, "chip") != NULL ? prog_options_text(options, "chip") : chip->link.sequences,
        .expected_chip = chip->link.sequences,
        .path = prog_options_text(options, "file"),
        .crc = prog_options_text(options, "crc") != NULL ? &crc : NULL,
    };
    uint32_t wiring = 0, by_hand = 0;
    if (!prog_options_choice(options, "bus", LUT_KEYS("spi", "8080"), &wiring, error) ||
        !prog_options_choice(options, "vpp", LUT_KEYS("pin", "manual"), &by_hand, error) ||
        !prog_options_number(options, "vcom", -13, -0.01, &config.vcom_volts, error) ||
        (config.crc != NULL && !read_crc(options, &crc, error)) || !read_faults(options, self, error))
        return NULL;
    config.parallel = wiring == 1;
    if ((config.chip == NULL || g_str_equal(config.chip, PROG_ANY_CHIP)) &&
        (config.path == NULL || !g_file_test(config.path, G_FILE_TEST_EXISTS))) {
        prog_fail(error, PROG_ERROR_USAGE,
                  "a new virtual module needs chip=ID among the programmer's options here, to say what it has.");
        return NULL;
    }
    g_autoptr(LutChip) named = config.chip != NULL ? lut_chip_find(config.chip, NULL) : NULL;
    config.chip = named != NULL ? named->link.sequences : config.chip;
    self->module = virtual_module_open(&config, error);
    if (self->module == NULL)
        return NULL;

    self->chip = chip;
    self->bus = (ProgBus){.run = run, .close = close_bus, .parallel = config.parallel};
    /* The session sends a VPP step once the user has answered, so here the step stands for the user's hand. */
    self->bus.vpp = by_hand ? PROG_VPP_MANUAL : PROG_VPP_SWITCHED;
    self->bus.description = g_strdup_printf("virtual module in %s, %s", config.path != NULL ? config.path : "memory",
                                            config.parallel ? "8080 bus" : "SPI");
    return (ProgBus *)g_steal_pointer(&self);
}

VirtualModule *prog_virtual_module(ProgBus *bus)
{
    return ((VirtualBus *)bus)->module;
}

static const ProgOption option_help[] = {
    {"file", "PATH", "keeps the module in a file, created blank on first use; without it nothing is kept", false},
    {"chip", "ID", "what a new module really has; the named chip unless given", false},
    {"bus", "spi|8080", "how the module is wired; spi unless given", false},
    {"vpp", "pin|manual", "manual asks you to connect and disconnect VPP, as a rehearsal; pin unless given", false},
    {"crc", "NAME", "what a Solomon chip computes; CRC-16/IBM-3740 unless given", false},
    {"vcom", "VOLTS", "what sensing finds; -1.5 unless given", false},
    {"unplug", "N", "the link dies at the Nth bus step", false},
    {"fault", "NAME", "absent, no-vpp, stuck-bit, busy-stuck, busy-idle, no-readback, no-lut-read or swapped", false},
    {"fault-at", "N", "the fault begins at the Nth bus step instead of the first", false},
    {0},
};

const ProgBridge prog_virtual = {
    .name = "virtual",
    .summary = "a simulated module that needs no hardware",
    .options = option_help,
    .open = open_bus,
};
