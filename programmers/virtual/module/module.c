/* The pins, the supplies and the passing of time: the rules that hold for every chip. */
#include "model.h"

#include <string.h>

enum {
    VPP_DECAY_MILLISECONDS = 100,
    REFRESH_MILLISECONDS = 500,
    NOISE_SEED = 1607,
};

static const double DEFAULT_VCOM_VOLTS = -1.5;

VirtualModule *virtual_module_open(const VirtualConfig *config, GError **error)
{
    g_autoptr(VirtualModule) module = g_new0(VirtualModule, 1);
    module->path = g_strdup(config->path);
    module->parallel = config->parallel;
    module->vcom_volts = config->vcom_volts != 0 ? config->vcom_volts : DEFAULT_VCOM_VOLTS;
    module->crc = config->crc ? *config->crc : model_crc_ibm_3740;

    if (module->path && g_file_test(module->path, G_FILE_TEST_EXISTS)) {
        if (!model_load(module, error))
            return NULL;
    } else if (!model_make_blank(module, config->chip, error) || !virtual_module_save(module, error)) {
        return NULL;
    }
    module->mistaken = config->expected_chip && !g_str_equal(config->expected_chip, module->chip->name);
    return g_steal_pointer(&module);
}

void virtual_module_free(VirtualModule *module)
{
    if (!module)
        return;
    for (size_t area = 0; area < MODEL_MAX_AREAS; area++)
        g_free(module->otp[area]);
    for (size_t plane = 0; plane < G_N_ELEMENTS(module->ram); plane++)
        g_free(module->ram[plane]);
    g_free(module->path);
    g_free(module->violation);
    g_free(module);
}

bool virtual_fault_parse(const char *name, VirtualFault *fault)
{
    static const char *const names[] = {
        [VIRTUAL_FAULT_ABSENT] = "absent",           [VIRTUAL_FAULT_NO_VPP] = "no-vpp",
        [VIRTUAL_FAULT_STUCK_BIT] = "stuck-bit",     [VIRTUAL_FAULT_BUSY_STUCK] = "busy-stuck",
        [VIRTUAL_FAULT_NO_READBACK] = "no-readback", [VIRTUAL_FAULT_BUSY_IDLE] = "busy-idle",
        [VIRTUAL_FAULT_SWAPPED] = "swapped",         [VIRTUAL_FAULT_NO_LUT_READ] = "no-lut-read",
    };
    for (size_t i = VIRTUAL_FAULT_ABSENT; i < G_N_ELEMENTS(names); i++) {
        if (g_strcmp0(name, names[i]) == 0) {
            *fault = (VirtualFault)i;
            return true;
        }
    }
    return false;
}

void virtual_module_set_fault(VirtualModule *module, VirtualFault fault)
{
    module->fault = fault;
}

void model_violate(VirtualModule *module, const char *format, ...)
{
    if (module->violation || module->fault == VIRTUAL_FAULT_ABSENT)
        return;
    va_list arguments;
    va_start(arguments, format);
    module->violation = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static bool is_running(const VirtualModule *module, ModelOperation operation)
{
    return module->now < module->busy_until && module->operation == operation;
}

void model_start(VirtualModule *module, ModelOperation operation, uint64_t milliseconds)
{
    module->operation = operation;
    module->busy_until = module->now + milliseconds;
}

void model_refresh(VirtualModule *module)
{
    if (!model_insist(module, !module->vpp, "starts a refresh with VPP on"))
        return;
    module->refreshes++;
    model_start(module, OPERATION_REFRESH, REFRESH_MILLISECONDS);
}

uint8_t model_sensed_vcom(const VirtualModule *module)
{
    const ModelVcomScale *scale = &module->chip->vcom;
    const double code = module->vcom_volts / scale->step - scale->zero / scale->step;
    if (code >= scale->last)
        return scale->last;
    if (code > scale->first)
        return (uint8_t)((unsigned)(2 * code / scale->stride + 1) / 2 * scale->stride);
    return scale->first;
}

void model_reset_registers(VirtualModule *module)
{
    memset(module->registers, 0, sizeof module->registers);
    module->chip->family->reset(module);
}

static void restart(VirtualModule *module)
{
    module->command = NULL;
    module->asleep = false;
    module->busy_until = module->now;
    module->ready_at = module->now + MODEL_START_UP_MILLISECONDS;
    model_reset_registers(module);
}

/* The same noise every time, so that a failure can be repeated. */
static void fill_ram_with_noise(VirtualModule *module)
{
    g_autoptr(GRand) noise = g_rand_new_with_seed(NOISE_SEED);
    for (size_t plane = 0; plane < G_N_ELEMENTS(module->ram); plane++) {
        uint32_t bits = 0;
        for (size_t i = 0; i < module->ram_length; i++) {
            bits = i % sizeof bits == 0 ? g_rand_int(noise) : bits >> 8;
            module->ram[plane][i] = (uint8_t)bits;
        }
    }
}

void virtual_module_swap(VirtualModule *module)
{
    if (module->fault == VIRTUAL_FAULT_SWAPPED)
        module->fault = VIRTUAL_FAULT_NONE;
    g_clear_pointer(&module->path, g_free);
    model_replace_otp(module);
    fill_ram_with_noise(module);
    restart(module);
    /* A hand is slower than the chip's start. */
    module->ready_at = module->now;
}

void virtual_module_set_vci(VirtualModule *module, bool on)
{
    if (module->vci == on)
        return;
    module->vci = on;
    if (on) {
        fill_ram_with_noise(module);
        restart(module);
        return;
    }
    if (is_running(module, OPERATION_BURN))
        model_violate(module, "VCI went off during a burn");
    if (module->vpp)
        model_violate(module, "VCI went off with VPP on");
    module->command = NULL;
    module->asleep = false;
    module->busy_until = module->now;
    if (module->fault == VIRTUAL_FAULT_SWAPPED)
        virtual_module_swap(module);
}

void virtual_module_set_vpp(VirtualModule *module, bool on)
{
    if (module->vpp == on)
        return;
    module->vpp = on;
    if (!on) {
        module->vpp_gone_at = module->now + VPP_DECAY_MILLISECONDS;
        if (is_running(module, OPERATION_BURN))
            model_violate(module, "VPP went off during a burn");
        return;
    }
    module->vpp_on_at = module->now;
    if (!module->vci)
        model_violate(module, "VPP came on without VCI");
    if (is_running(module, OPERATION_SENSING))
        model_violate(module, "VPP came on during VCOM sensing");
    if (is_running(module, OPERATION_REFRESH))
        model_violate(module, "VPP came on during a refresh");
}

void virtual_module_reset(VirtualModule *module)
{
    if (is_running(module, OPERATION_BURN))
        model_violate(module, "a reset came during a burn");
    restart(module);
}

void virtual_module_elapse(VirtualModule *module, uint64_t milliseconds)
{
    module->now += milliseconds;
}

bool virtual_module_busy_pin(const VirtualModule *module)
{
    if (module->fault == VIRTUAL_FAULT_ABSENT)
        return true;
    if (module->fault == VIRTUAL_FAULT_BUSY_IDLE)
        return !module->chip->family->busy_level;
    const bool busy = module->fault == VIRTUAL_FAULT_BUSY_STUCK || module->asleep || module->now < module->busy_until;
    return busy == module->chip->family->busy_level;
}

uint64_t virtual_module_busy_milliseconds(const VirtualModule *module)
{
    return module->now < module->busy_until ? module->busy_until - module->now : 0;
}

const char *virtual_module_violation(const VirtualModule *module)
{
    return module->violation;
}

const char *virtual_module_chip(const VirtualModule *module)
{
    return module->chip->name;
}

bool virtual_module_vpp_is_on(const VirtualModule *module)
{
    return module->vpp;
}

uint32_t virtual_module_refreshes(const VirtualModule *module)
{
    return module->refreshes;
}

uint32_t virtual_module_max_clock(const VirtualModule *module, bool reading)
{
    return reading ? module->chip->read_hertz : module->chip->write_hertz;
}
