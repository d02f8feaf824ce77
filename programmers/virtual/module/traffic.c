/* Commands, their data and their answers: how the bytes on the bus reach a chip's command lists. */
#include "model.h"

#include <string.h>

/* A slip in the chip's language, which a host that takes it for another chip cannot help making. */
#define POLICE(module, ...) ((module)->mistaken ? (void)0 : model_violate(module, __VA_ARGS__))

bool model_insist(VirtualModule *module, bool holds, const char *complaint)
{
    if (!holds)
        model_violate(module, "command %02Xh %s", module->command->code, complaint);
    return holds;
}

bool model_require(VirtualModule *module, bool holds, const char *complaint, ...)
{
    if (holds || module->mistaken)
        return holds;
    va_list arguments;
    va_start(arguments, complaint);
    g_autofree char *text = g_strdup_vprintf(complaint, arguments);
    va_end(arguments);
    return model_insist(module, false, text);
}

static bool is_listening(VirtualModule *module, const char *traffic)
{
    if (module->fault == VIRTUAL_FAULT_ABSENT)
        return false;
    if (!module->vci)
        model_violate(module, "%s came with VCI off", traffic);
    else if (module->now < module->ready_at)
        model_violate(module, "%s came less than %d ms after VCI on or a reset", traffic, MODEL_START_UP_MILLISECONDS);
    else if (module->asleep)
        POLICE(module, "%s came in deep sleep, which only a reset ends", traffic);
    else if (module->now < module->busy_until)
        POLICE(module, "%s came while the chip was busy", traffic);
    else
        return true;
    return false;
}

static const ModelCommand *find_command(const ModelChip *chip, uint8_t code)
{
    for (size_t list = 0; list < MODEL_MAX_LISTS && chip->commands[list]; list++)
        for (const ModelCommand *command = chip->commands[list]; !command->ends_list; command++)
            if (command->code == code)
                return command;
    return NULL;
}

static bool belongs_to_a_burn(const ModelFamily *family, uint8_t code)
{
    return code != 0 && memchr(family->burn_commands, code, sizeof family->burn_commands) != NULL;
}

static void end_command(VirtualModule *module)
{
    const ModelCommand *command = module->command;
    if (command && module->position < module->expected)
        POLICE(module, "command %02Xh takes %s%zu data bytes and got %zu", command->code,
               command->optional > 0 ? "at least " : "", module->expected, module->position);
    module->command = NULL;
    module->position = module->incoming.length = module->reply.length = 0;
}

void virtual_module_command(VirtualModule *module, uint8_t command)
{
    char traffic[sizeof "command 00h"];
    g_snprintf(traffic, sizeof traffic, "command %02Xh", command);
    end_command(module);
    /* Even while busy or asleep: that it did no harm would be luck. */
    if (module->mistaken && belongs_to_a_burn(module->chip->family, command)) {
        model_violate(module, "%s belongs to a burn, and the host takes the %s for another chip", traffic,
                      module->chip->name);
        return;
    }
    if (!is_listening(module, traffic))
        return;
    module->command = find_command(module->chip, command);
    if (!module->command) {
        POLICE(module, "%s is unknown to the %s", traffic, module->chip->name);
        return;
    }
    module->expected = (size_t)(module->command->length - module->command->optional);
    if (module->command->length == 0 && module->command->run)
        module->command->run(module);
}

/* The bytes of a register that do not come keep their values. */
static void write_register(VirtualModule *module, uint8_t data)
{
    module->incoming.data[module->position++] = data;
    module->incoming.length = module->position;
    if (module->position < module->expected && !module->mistaken)
        return;
    ModelBytes *stored = &module->registers[module->command->code];
    memcpy(stored->data, module->incoming.data, module->incoming.length);
    stored->length = MAX(stored->length, module->incoming.length);
    if (module->command->run)
        module->command->run(module);
}

void virtual_module_write(VirtualModule *module, uint8_t data)
{
    const ModelCommand *command = module->command;
    if (command && !command->write && (command->read || module->position >= command->length)) {
        if (!command->overrun)
            POLICE(module, "command %02Xh takes %u data bytes and got more", command->code, command->length);
        else if (!module->mistaken)
            command->overrun(module);
        return;
    }
    if (!is_listening(module, "a data byte"))
        return;
    if (!command) {
        POLICE(module, "a data byte came with no command");
    } else if (command->write) {
        command->write(module, data);
        module->position++;
    } else {
        write_register(module, data);
    }
}

static bool can_be_read(VirtualModule *module)
{
    const ModelChip *chip = module->chip;
    const bool is_heard = chip->reads != READS_ON_NO_BUS && (chip->reads != READS_ON_PARALLEL_BUS || module->parallel);
    if (!is_heard && module->command && chip->asked_in_vain != 0 && module->command->code == chip->asked_in_vain)
        return false;
    if (chip->reads == READS_ON_NO_BUS)
        POLICE(module, "the %s cannot be read", chip->name);
    else if (chip->reads == READS_ON_PARALLEL_BUS && !module->parallel)
        POLICE(module, "the %s cannot be read over SPI", chip->name);
    else if (!module->command)
        POLICE(module, "a read came with no command");
    else
        return model_require(module, module->command->read != NULL, "has nothing to read");
    return false;
}

uint8_t virtual_module_read(VirtualModule *module)
{
    if (!is_listening(module, "a read") || !can_be_read(module))
        return MODEL_FLOATING_BUS;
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
        return MODEL_FLOATING_BUS;
    return module->reply.data[module->position];
}

bool virtual_module_is_sending(const VirtualModule *module)
{
    return module->fault != VIRTUAL_FAULT_ABSENT && module->command && module->command->read;
}

bool virtual_module_frames_each_read_byte(const VirtualModule *module)
{
    return module->chip->family->frames_each_read_byte;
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

uint8_t model_incoming(const VirtualModule *module, size_t index, uint8_t kept)
{
    return index < module->incoming.length ? module->incoming.data[index] : kept;
}
