/* The pins, the supplies and the passing of time: the rules that hold for every chip. */
#include "model.h"

#include <string.h>

enum {
    START_UP_MILLISECONDS = 10,
    VPP_DECAY_MILLISECONDS = 100,
    REFRESH_MILLISECONDS = 500,
    READ_HERTZ = 2500000,
    FLOATING_BUS = 0xFF,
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

    if (module->path && g_file_test(module->path, G_FILE_TEST_EXISTS))
        return model_load(module, error) ? g_steal_pointer(&module) : NULL;
    if (!model_make_blank(module, config->chip, error) || !virtual_module_save(module, error))
        return NULL;
    return g_steal_pointer(&module);
}

void virtual_module_free(VirtualModule *module)
{
    if (!module)
        return;
    for (size_t area = 0; area < MODEL_MAX_AREAS; area++)
        g_free(module->otp[area]);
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

bool model_require(VirtualModule *module, bool holds, const char *complaint)
{
    if (!holds)
        model_violate(module, "command %02Xh %s", module->command->code, complaint);
    return holds;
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
    if (!model_require(module, !module->vpp, "starts a refresh with VPP on"))
        return;
    module->refreshes++;
    model_start(module, OPERATION_REFRESH, REFRESH_MILLISECONDS);
}

uint8_t model_nearest_code(double value, uint8_t first, uint8_t last)
{
    if (value >= last)
        return last;
    if (value > first)
        return (uint8_t)((unsigned)(2 * value + 1) / 2);
    return first;
}

void model_reset_registers(VirtualModule *module)
{
    memset(module->registers, 0, sizeof module->registers);
    module->chip->reset(module);
}

static void restart(VirtualModule *module)
{
    module->command = NULL;
    module->asleep = false;
    module->busy_until = module->now;
    module->ready_at = module->now + START_UP_MILLISECONDS;
    model_reset_registers(module);
}

/* The same noise every time, so that a failure can be repeated. */
static void fill_ram_with_noise(VirtualModule *module)
{
    g_autoptr(GRand) noise = g_rand_new_with_seed(NOISE_SEED);
    for (size_t plane = 0; plane < G_N_ELEMENTS(module->ram); plane++)
        for (size_t i = 0; i < MODEL_MAX_RAM; i++)
            module->ram[plane][i] = (uint8_t)g_rand_int(noise);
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

static bool is_listening(VirtualModule *module, const char *traffic)
{
    if (module->fault == VIRTUAL_FAULT_ABSENT)
        return false;
    if (!module->vci)
        model_violate(module, "%s came with VCI off", traffic);
    else if (module->now < module->ready_at)
        model_violate(module, "%s came less than %d ms after VCI on or a reset", traffic, START_UP_MILLISECONDS);
    else if (module->asleep)
        model_violate(module, "%s came in deep sleep, which only a reset ends", traffic);
    else if (module->now < module->busy_until)
        model_violate(module, "%s came while the chip was busy", traffic);
    else
        return true;
    return false;
}

static const ModelCommand *find_command(const ModelChip *chip, uint8_t code)
{
    for (size_t table = 0; table < G_N_ELEMENTS(chip->commands); table++)
        for (size_t row = 0; row < chip->commands[table].count; row++)
            if (chip->commands[table].rows[row].code == code)
                return &chip->commands[table].rows[row];
    return NULL;
}

static void end_command(VirtualModule *module)
{
    if (module->command && module->position < module->expected)
        model_violate(module, "command %02Xh takes %zu data bytes and got %zu", module->command->code, module->expected,
                      module->position);
    module->command = NULL;
    module->position = module->incoming.length = module->reply.length = 0;
}

void virtual_module_command(VirtualModule *module, uint8_t command)
{
    char traffic[sizeof "command 00h"];
    g_snprintf(traffic, sizeof traffic, "command %02Xh", command);
    end_command(module);
    if (!is_listening(module, traffic))
        return;
    module->command = find_command(module->chip, command);
    if (!module->command) {
        model_violate(module, "%s is unknown to the %s", traffic, module->chip->name);
        return;
    }
    module->expected = module->command->length;
    if (module->expected == 0 && module->command->run)
        module->command->run(module);
}

void virtual_module_write(VirtualModule *module, uint8_t data)
{
    const ModelCommand *command = module->command;
    if (command && command->overrun && module->position >= command->length) {
        command->overrun(module);
        return;
    }
    if (command && !command->write && (command->read || module->position >= command->length)) {
        model_violate(module, "command %02Xh takes %u data bytes and got more", command->code, command->length);
        return;
    }
    if (!is_listening(module, "a data byte"))
        return;
    if (!command) {
        model_violate(module, "a data byte came with no command");
        return;
    }
    if (command->write) {
        command->write(module, data);
        module->position++;
        return;
    }
    module->incoming.data[module->position++] = data;
    module->incoming.length = module->position;
    if (module->position < command->length)
        return;
    module->registers[command->code] = module->incoming;
    if (command->run)
        command->run(module);
}

uint8_t virtual_module_read(VirtualModule *module)
{
    if (!is_listening(module, "a read"))
        return FLOATING_BUS;
    if (!module->parallel && !module->chip->reads_over_spi) {
        model_violate(module, "the %s cannot be read over SPI", module->chip->name);
        return FLOATING_BUS;
    }
    if (!module->command) {
        model_violate(module, "a read came with no command");
        return FLOATING_BUS;
    }
    if (!model_require(module, module->command->read != NULL, "has nothing to read"))
        return FLOATING_BUS;
    const uint8_t data = module->command->read(module);
    module->position++;
    return data;
}

void model_reply(VirtualModule *module, const uint8_t *data, size_t length)
{
    g_assert(module->reply.length + length <= MODEL_MAX_DATA);
    memcpy(module->reply.data + module->reply.length, data, length);
    module->reply.length += length;
}

void model_reply_byte(VirtualModule *module, uint8_t data)
{
    model_reply(module, &data, 1);
}

uint8_t model_read_reply(VirtualModule *module)
{
    if (!model_require(module, module->position < module->reply.length, "has nothing more to read"))
        return FLOATING_BUS;
    return module->reply.data[module->position];
}

bool virtual_module_is_sending(const VirtualModule *module)
{
    return module->fault != VIRTUAL_FAULT_ABSENT && module->command && module->command->read;
}

bool virtual_module_frames_each_read_byte(const VirtualModule *module)
{
    return module->chip->frames_each_read_byte;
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
        return !module->chip->busy_level;
    const bool busy = module->fault == VIRTUAL_FAULT_BUSY_STUCK || module->asleep || module->now < module->busy_until;
    return busy == module->chip->busy_level;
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
    return reading ? READ_HERTZ : module->chip->write_hertz;
}

const uint8_t *virtual_module_register(const VirtualModule *module, uint8_t command, size_t *length)
{
    const ModelBytes *written = &module->registers[command];
    if (length)
        *length = written->length;
    return written->length > 0 ? written->data : NULL;
}

uint8_t model_register(const VirtualModule *module, uint8_t command, size_t index, uint8_t reset_value)
{
    const ModelBytes *written = &module->registers[command];
    return index < written->length ? written->data[index] : reset_value;
}
