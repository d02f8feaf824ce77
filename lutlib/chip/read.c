#include "chip/read.h"

#include "base/file.h"
#include "base/text.h"

enum {
    CHIP_FORMAT = 1
};

void *lut_chip_allocate(LutChip *chip, size_t count, size_t size)
{
    void *memory = g_malloc0_n(MAX(count, 1), size);
    g_ptr_array_add(chip->allocations, memory);
    return memory;
}

static bool is_word(const char *text, const char *punctuation)
{
    for (const char *at = text; *at != '\0'; at++)
        if (!g_ascii_islower(*at) && !g_ascii_isdigit(*at) && strchr(punctuation, *at) == NULL)
            return false;
    return g_ascii_islower(*text) && strlen(text) <= 32;
}

const char *lut_chip_read_name(const LutJson *node, const char *name)
{
    if (!is_word(name, "_"))
        lut_json_fail(node, "\"%.64s\" is no name: use up to 32 lower-case letters, digits and _, a letter first",
                      name);
    return name;
}

const char *lut_chip_read_text(const LutJson *node, const char *key, const char *fallback)
{
    const LutJson item = key != NULL ? lut_json_member(node, key) : *node;
    const char *text = fallback != NULL ? lut_json_string_or(&item, NULL, fallback) : lut_json_string(&item, NULL);
    g_autofree char *printable = lut_text_printable(text);
    if (strcmp(text, printable) != 0)
        lut_json_fail(&item, "expected one line of text, without control characters");
    return text;
}

LutEvidence lut_chip_read_evidence(const LutJson *node)
{
    if (!lut_json_has(node, "evidence"))
        return LUT_EVIDENCE_DATASHEET;
    return (LutEvidence)lut_json_choice(node, "evidence", lut_evidence_names);
}

const char **lut_chip_read_keys(LutChip *chip, const LutJson *node, uint32_t max)
{
    const char **keys = lut_chip_allocate(chip, max + 1, sizeof *keys);
    if (node->value == NULL || !lut_json_object(node, NULL))
        return keys;
    uint32_t count = 0;
    json_object_iter member;
    json_object_object_foreachC(node->value, member)
    {
        if (count < max)
            keys[count++] = member.key;
        else
            lut_json_fail(node, "more than %u entries", max);
    }
    return keys;
}

bool lut_chip_claim_bits(const LutJson *node, uint8_t *unused, uint32_t size, int64_t bit, uint32_t width)
{
    if (bit < 0 || bit + width > (int64_t)size * 8)
        return lut_json_fail(node, "reaches byte %d, outside the %u bytes that there are",
                             (int)(bit < 0 ? (bit - 7) / 8 : (bit + width - 1) / 8), size);
    if (lut_bits_get(unused, (uint32_t)bit, width) != (1U << width) - 1)
        return lut_json_fail(node, "byte %d, bit %d overlaps something else", (int)(bit / 8), (int)(bit % 8));
    lut_bits_set(unused, (uint32_t)bit, width, 0);
    return true;
}

LutLengths lut_chip_read_lengths(const LutJson *node)
{
    const LutJson list = lut_json_member(node, "lengths");
    LutLengths lengths = {.count = list.value != NULL ? lut_json_array(&list, 0, LUT_MAX_LENGTHS) : 0};
    for (uint32_t i = 0; i < lengths.count; i++) {
        const LutJson length = lut_json_element(&list, i);
        lengths.values[i] = lut_json_uint(&length, NULL, 1, LUT_MAX_SETTING);
    }
    return lengths;
}

static const char **read_names(LutChip *chip, const LutJson *root, const char *key)
{
    const LutJson list = lut_json_member(root, key);
    const uint32_t count = list.value != NULL ? lut_json_array(&list, 0, 32) : 0;
    const char **names = lut_chip_allocate(chip, count + 1, sizeof *names);
    for (uint32_t i = 0; i < count; i++) {
        const LutJson name = lut_json_element(&list, i);
        names[i] = lut_chip_read_text(&name, NULL, NULL);
    }
    return names;
}

static const char *make_label(LutChip *chip)
{
    if (g_ascii_strcasecmp(chip->name, chip->id) == 0)
        return chip->name;
    g_autofree char *label = g_strdup_printf("%s (%s)", chip->name, chip->id);
    const size_t size = strlen(label) + 1;
    return memcpy(lut_chip_allocate(chip, (uint32_t)size, 1), label, size);
}

static void read_identity(LutChip *chip, const LutJson *root)
{
    const LutJson id = lut_json_member(root, "id");
    chip->id = lut_json_string(&id, NULL);
    if (!is_word(chip->id, "_-"))
        lut_json_fail(&id, "use up to 32 lower-case letters, digits, - and _, a letter first");
    chip->name = lut_chip_read_text(root, "name", chip->id);
    chip->label = make_label(chip);
    chip->summary = lut_chip_read_text(root, "summary", "");
    chip->maker = lut_chip_read_text(root, "maker", "");
    chip->aliases = read_names(chip, root, "aliases");
    chip->same_layout = read_names(chip, root, "same_layout");
}

static void read_sizes(LutChip *chip, const LutJson *root)
{
    chip->sources = lut_json_uint(root, "sources", 1, 4096);
    chip->gates = lut_json_uint(root, "gates", 1, 4096);
    chip->setting_size = lut_json_uint(root, "setting_size", 1, LUT_MAX_SETTING);
    const LutJson lut = lut_json_member(root, "lut");
    lut_json_object(&lut, LUT_KEYS("offset", "size", "lengths"));
    chip->lut_offset = lut_json_uint_or(&lut, "offset", 0, chip->setting_size - 1, 0);
    chip->lut_size = lut_json_uint(&lut, "size", 1, chip->setting_size - chip->lut_offset);
    chip->lengths = lut_chip_read_lengths(&lut);
    memset(chip->reserved, 0xFF, chip->setting_size);
}

static void read_crc(LutChip *chip, const LutJson *root)
{
    const LutJson crc = lut_json_member(root, "crc"), algorithm = lut_json_member(&crc, "algorithm");
    if (crc.value != NULL)
        lut_json_object(&crc, LUT_KEYS("on_chip", "algorithm", "evidence", "length"));
    chip->crc.on_chip = lut_json_flag(&crc, "on_chip", crc.value != NULL);
    chip->crc.evidence = lut_json_has(&crc, "evidence") ? lut_chip_read_evidence(&crc) : LUT_EVIDENCE_UNKNOWN;
    chip->crc.length = lut_json_uint_or(&crc, "length", 1, chip->otp.dump_size, chip->otp.dump_size);
    g_autoptr(GError) error = NULL;
    if (!lut_crc_parse(lut_json_string_or(&algorithm, NULL, "CRC-16/IBM-3740"), &chip->crc.algorithm, &error))
        lut_json_fail(&algorithm, "%s", error->message);
}

static void read_sign(LutChip *chip, const LutJson *root)
{
    const LutJson sign = lut_json_member(root, "chosen_by");
    chip->mode = lut_json_uint_or(root, "display_mode", 1, chip->otp.modes, 0);
    if (sign.value == NULL || !lut_json_object(&sign, LUT_KEYS("command", "mask", "item")))
        return;
    chip->sign.mask = (uint8_t)lut_json_uint(&sign, "mask", 1, UINT8_MAX);
    chip->sign.command = (uint8_t)lut_json_uint(&sign, "command", 0, UINT8_MAX);
    chip->sign.item = lut_chip_item(chip, lut_json_string_or(&sign, "item", ""));
}

static void read_facts(LutChip *chip, const LutJson *root)
{
    enum {
        MAX_FACTS = 32
    };
    const LutJson facts = lut_json_member(root, "facts");
    chip->facts = lut_chip_allocate(chip, MAX_FACTS, sizeof *chip->facts);
    for (const char **topic = lut_chip_read_keys(chip, &facts, MAX_FACTS); *topic != NULL; topic++) {
        const LutJson fact = lut_json_member(&facts, *topic);
        lut_json_object(&fact, LUT_KEYS("evidence", "text"));
        chip->facts[chip->fact_count++] =
            (LutFact){*topic, lut_chip_read_text(&fact, "text", NULL), lut_chip_read_evidence(&fact)};
    }
}

static void read_description(LutChip *chip, const LutJson *root)
{
    static void (*const parts[])(LutChip *, const LutJson *) = {
        read_identity,
        read_sizes,
        lut_chip_read_fields,
        lut_chip_read_table,
        lut_chip_read_timing,
        lut_chip_read_registers,
        lut_chip_read_otp,
        read_crc,
        read_sign,
        lut_chip_read_link,
        read_facts,
    };
    lut_json_object(root,
                    LUT_KEYS("$schema", "format", "extends", "id", "name", "maker", "summary", "aliases", "same_layout",
                             "sources", "gates", "setting_size", "lut", "groups", "phases", "rows", "levels", "cells",
                             "may_end_early", "timing", "fields", "limits", "registers", "loader_note", "otp", "crc",
                             "link", "facts", "layouts", "display_mode", "chosen_by"));
    chip->allocations = g_ptr_array_new_with_free_func(g_free);
    chip->description = root->value;
    for (size_t i = 0; i < G_N_ELEMENTS(parts) && lut_json_ok(root); i++)
        parts[i](chip, root);
}

/* A project has one panel and one OTP, whatever the layouts of its waveforms. */
static void check_layout(const LutChip *chip, const LutJson *node)
{
    const LutChip *base = chip->base;
    for (uint32_t i = 0; i < MAX(chip->field_count, base->field_count); i++) {
        const LutField *own = &chip->fields[i], *first = &base->fields[i];
        const bool in_both = i < MIN(chip->field_count, base->field_count);
        if (in_both ? strcmp(own->key, first->key) != 0 || own->bit != first->bit || own->width != first->width ||
                          own->scope != first->scope
                    : own->scope == LUT_SCOPE_PANEL || first->scope == LUT_SCOPE_PANEL)
            lut_json_fail(node, "a layout may add or remove only fields of the setting, at the end, and move none");
    }
    for (const LutRegister *own = chip->registers; own < chip->registers + chip->register_count; own++)
        for (const LutRegister *first = base->registers; first < base->registers + base->register_count; first++)
            if (strcmp(own->name, first->name) == 0 && own->command != first->command)
                lut_json_fail(node, "the register \"%s\" must have one command in all layouts", own->name);
    if ((chip->mode != 0) != (base->mode != 0))
        lut_json_fail(node, "give \"display_mode\" in every layout or in none");
}

static void read_layouts(LutChip *base, const LutJson *root)
{
    const LutJson layouts = lut_json_member(root, "layouts");
    for (const char **name = lut_chip_read_keys(base, &layouts, LUT_MAX_LAYOUTS - 1); *name != NULL; name++) {
        LutJson node = lut_json_member(&layouts, *name);
        const LutJson link = lut_json_member(&node, "link");
        lut_json_object(&node, LUT_KEYS("summary", "lut", "groups", "rows", "cells", "fields", "registers",
                                        "loader_note", "link", "display_mode", "chosen_by"));
        if (link.value != NULL)
            lut_json_object(&link, LUT_KEYS("values", "steps"));
        if (!lut_json_ok(root))
            return;
        LutChip *chip = base->layouts[base->layout_count++] = g_new0(LutChip, 1);
        chip->base = base;
        node.value = lut_description_in_layout(root->value, *name);
        read_description(chip, &node);
        if (lut_json_ok(root))
            check_layout(chip, &node);
    }
}

LutChip *lut_chip_from_json(json_object *given, const char *label, GError **error)
{
    GError *failure = NULL;
    g_autoptr(LutChip) chip = g_atomic_rc_box_new0(LutChip);
    chip->base = chip->layouts[chip->layout_count++] = chip;

    LutJson root = lut_json_root(given, label, &failure);
    if (lut_json_has(&root, "waveforms"))
        lut_json_fail(&root, "this is a project, not a chip description");
    if (lut_json_ok(&root) && lut_json_format(&root, CHIP_FORMAT)) {
        root.value = lut_description_resolve(&root);
        read_description(chip, &root);
        read_layouts(chip, &root);
    }
    if (failure == NULL)
        return g_steal_pointer(&chip);
    g_propagate_error(error, failure);
    return NULL;
}

LutChip *lut_chip_parse(GBytes *data, const char *label, GError **error)
{
    g_autoptr(json_object) given = lut_json_parse(data, label, error);
    return given != NULL ? lut_chip_from_json(given, label, error) : NULL;
}

LutChip *lut_chip_load(const char *path, GError **error)
{
    g_autoptr(GBytes) data = lut_file_read(path, error);
    return data != NULL ? lut_chip_parse(data, lut_file_label(path), error) : NULL;
}
