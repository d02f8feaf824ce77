/* The commands that load a waveform. */
#include "chip/read.h"

static bool is_in_lut(const LutChip *chip, uint32_t offset)
{
    return offset >= chip->lut_offset && offset < chip->lut_offset + chip->lut_size;
}

/* `size` is that of the setting, with any room behind it. Returns how many bytes follow one another from this one. */
static uint32_t read_part(const LutJson *node, uint32_t size, const char *const *keys, LutRegisterPart *part)
{
    const bool is_panel = lut_json_has(node, "panel");
    const uint32_t end = is_panel ? LUT_PANEL_BYTES : size;
    lut_json_object(node, LUT_KEYS(is_panel ? "panel" : "setting", keys[0], keys[1]));
    *part = (LutRegisterPart){
        .scope = is_panel ? LUT_SCOPE_PANEL : LUT_SCOPE_SETTING,
        .offset = lut_json_uint(node, is_panel ? "panel" : "setting", 0, end - 1),
        .mask = (uint8_t)lut_json_uint_or(node, "mask", 1, UINT8_MAX, UINT8_MAX),
        .shift = (int8_t)(lut_json_has(node, "shift") ? lut_json_int(node, "shift", -7, 7) : 0),
    };
    return lut_json_uint_or(node, "length", 1, end - part->offset, 1);
}

static void read_run(const LutChip *chip, const LutJson *node, uint32_t size, GArray *bytes)
{
    LutRegisterByte byte = {.part_count = 1};
    LutRegisterPart *part = byte.parts;
    for (uint32_t left = read_part(node, size, LUT_KEYS("length", NULL), part); left > 0; left--, part->offset++) {
        /* Bits that are reserved in the setting may mean something in the register. */
        const uint8_t reserved = part->scope == LUT_SCOPE_PANEL ? 0 : chip->reserved[part->offset];
        part->mask = is_in_lut(chip, part->offset) || reserved == 0xFF ? 0xFF : (uint8_t)~reserved;
        g_array_append_val(bytes, byte);
    }
}

/* One byte, of a constant and of bits from other bytes. */
static LutRegisterByte read_blend(const LutChip *chip, const LutJson *list)
{
    LutRegisterByte byte = {0};
    const uint32_t count = lut_json_array(list, 1, G_N_ELEMENTS(byte.parts) + 1);
    uint32_t taken = 0;
    for (uint32_t i = 0; i < count && lut_json_ok(list); i++) {
        const LutJson node = lut_json_element(list, i);
        uint32_t bits = 0;
        if (!json_object_is_type(node.value, json_type_object)) {
            bits = lut_json_uint(&node, NULL, 0, UINT8_MAX);
            byte.constant |= (uint8_t)bits;
        } else if (byte.part_count < G_N_ELEMENTS(byte.parts) || lut_json_fail(list, "a byte has at most two parts")) {
            LutRegisterPart *part = &byte.parts[byte.part_count++];
            read_part(&node, chip->setting_size, LUT_KEYS("mask", "shift"), part);
            bits = lut_register_part_send(part, UINT8_MAX);
            if (lut_register_part_take(part, (uint8_t)bits) != part->mask)
                lut_json_fail(&node, "the shift moves bits out of the byte");
        }
        if ((taken & bits) != 0)
            lut_json_fail(&node, "its bits overlap others of this byte");
        taken |= bits;
    }
    return byte;
}

static void read_data(LutChip *chip, const LutJson *data, LutRegister *reg)
{
    GArray *bytes = g_array_new(FALSE, FALSE, sizeof(LutRegisterByte));
    const uint32_t count = lut_json_array(data, 1, 64);
    for (uint32_t i = 0; i < count; i++) {
        const LutJson node = lut_json_element(data, i);
        if (json_object_is_type(node.value, json_type_object)) {
            read_run(chip, &node, reg->is_extra ? LUT_MAX_SETTING : chip->setting_size, bytes);
            continue;
        }
        const LutRegisterByte byte = json_object_is_type(node.value, json_type_array)
                                         ? read_blend(chip, &node)
                                         : (LutRegisterByte){.constant = (uint8_t)lut_json_uint(&node, NULL, 0, 255)};
        g_array_append_val(bytes, byte);
    }
    if (bytes->len > LUT_MAX_SETTING)
        lut_json_fail(data, "more than %d bytes", LUT_MAX_SETTING);
    reg->length = bytes->len;
    reg->bytes = (LutRegisterByte *)g_array_free(bytes, FALSE);
    g_ptr_array_add(chip->allocations, reg->bytes);
}

static bool is_table(const LutChip *chip, const LutRegister *reg)
{
    for (uint32_t i = 0; i < reg->length; i++) {
        const LutRegisterByte *byte = &reg->bytes[i];
        if (byte->part_count != 1 || byte->parts->scope != LUT_SCOPE_SETTING || byte->parts->mask != UINT8_MAX ||
            byte->parts->offset != reg->offset + i || !(reg->is_extra || is_in_lut(chip, reg->offset + i)))
            return false;
    }
    return reg->length > 0;
}

/* Its bytes may lie behind the setting, where a slot has no room for them. */
static void claim_extra(LutChip *chip, const LutJson *node, const LutRegister *reg, uint8_t *behind)
{
    if (!reg->is_table)
        lut_json_fail(node, "an extra table is one run of bytes that nothing else uses");
    for (uint32_t at = reg->offset; at < reg->offset + reg->length && lut_json_ok(node); at++)
        lut_chip_claim_bits(node, at < chip->setting_size ? chip->reserved : behind, LUT_MAX_SETTING, at * 8L, 8);
}

static void read_register(LutChip *chip, const LutJson *node, LutRegister *reg)
{
    lut_json_object(node, LUT_KEYS("command", "name", "data", "lengths", "extra"));
    reg->command = (uint8_t)lut_json_uint(node, "command", 0, 255);
    reg->name = lut_chip_read_name(node, lut_json_string(node, "name"));
    for (const LutRegister *other = chip->registers; other < reg; other++)
        if (other->command == reg->command || strcmp(other->name, reg->name) == 0)
            lut_json_fail(node, "has the command or the name of the register \"%s\"", other->name);
    reg->is_extra = lut_json_flag(node, "extra", false);
    reg->lengths = lut_chip_read_lengths(node);
    const LutJson data = lut_json_member(node, "data");
    read_data(chip, &data, reg);
    reg->offset = reg->length > 0 ? reg->bytes->parts->offset : 0;
    reg->is_table = is_table(chip, reg);
}

void lut_chip_read_registers(LutChip *chip, const LutJson *root)
{
    uint8_t behind[LUT_MAX_SETTING];
    memset(behind, 0xFF, sizeof behind);
    const LutJson registers = lut_json_member(root, "registers");
    chip->register_count = lut_json_array(&registers, 1, LUT_MAX_REGISTERS);
    for (uint32_t i = 0; i < chip->register_count; i++) {
        const LutJson node = lut_json_element(&registers, i);
        read_register(chip, &node, &chip->registers[i]);
        if (chip->registers[i].is_extra)
            claim_extra(chip, &node, &chip->registers[i], behind);
    }
    if (lut_json_has(root, "loader_note"))
        chip->loader_note = lut_chip_read_text(root, "loader_note", NULL);
}
