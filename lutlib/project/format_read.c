#include "base/file.h"
#include "base/remedy.h"
#include "base/text.h"
#include "project/format.h"
#include "project/groups.h"
#include "project/values.h"

static GBytes *read_item(const LutJson *ids, const LutChip *chip, const LutItem *item)
{
    const LutJson node = lut_json_member(ids, item->key);
    GBytes *bytes = node.value != NULL ? lut_json_hex(&node, NULL, item->length, item->length) : NULL;
    const uint8_t *data = bytes != NULL ? g_bytes_get_data(bytes, NULL) : NULL;
    for (uint32_t i = 0; data != NULL && i < item->length; i++)
        if ((data[i] & ~item->mask) != 0)
            lut_json_fail(&node, "0x%02X does not fit; the %s holds only the bits 0x%02X", data[i], chip->name,
                          item->mask);
    return bytes;
}

static void read_ids(const LutJson *node, const LutChip *chip, LutPanel *panel)
{
    const LutJson ids = lut_json_member(node, "ids");
    const char *keys[LUT_MAX_ITEMS + 1] = {NULL};
    for (uint32_t i = 0; i < chip->otp.item_count; i++)
        keys[i] = chip->otp.items[i].key;
    if (ids.value == NULL || !lut_json_object(&ids, keys))
        return;
    for (uint32_t i = 0; i < chip->otp.item_count; i++)
        panel->items[i] = read_item(&ids, chip, &chip->otp.items[i]);
}

static void read_setup(const LutJson *node, LutPanel *panel)
{
    const LutJson setup = lut_json_member(node, "setup");
    const uint32_t count = setup.value != NULL ? lut_json_array(&setup, 0, LUT_MAX_SETUP) : 0;
    for (uint32_t i = 0; i < count; i++) {
        const LutJson command = lut_json_element(&setup, i);
        g_autoptr(GBytes) bytes = lut_json_hex(&command, NULL, 1, 1 + LUT_MAX_SETUP_DATA);
        if (bytes == NULL)
            return;
        const uint8_t *data = g_bytes_get_data(bytes, NULL);
        lut_panel_add_setup(panel, data[0], data + 1, g_bytes_get_size(bytes) - 1);
    }
}

static void read_panel(const LutJson *root, const LutChip *chip, LutPanel *panel)
{
    const LutJson node = lut_json_member(root, "panel");
    if (node.value == NULL || !lut_json_object(&node, LUT_KEYS("width", "height", "operating", "ink_volt_seconds",
                                                               "registers", "ids", "setup")))
        return;
    panel->width = lut_json_uint_or(&node, "width", 1, chip->sources, panel->width);
    panel->height = lut_json_uint_or(&node, "height", 1, chip->gates, panel->height);
    lut_format_read_range(&node, "operating", chip, &panel->operating);
    if (lut_json_has(&node, "ink_volt_seconds"))
        panel->ink_volt_seconds = lut_json_number(&node, "ink_volt_seconds", 0.001, 1000);
    lut_format_read_fields(&node, chip, LUT_SECTION_REGISTERS, panel->registers, &panel->assumed);
    read_ids(&node, chip, panel);
    read_setup(&node, panel);
}

static void read_reserved_byte(const LutJson *node, LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    guint64 offset = 0;
    if (!g_ascii_string_to_unsigned(node->key, 10, 0, chip->setting_size - 1, &offset, NULL) ||
        (node->key[0] == '0' && node->key[1] != '\0')) {
        lut_json_fail(node, "the key must be the number of a byte of the setting, 0 to %u", chip->setting_size - 1);
        return;
    }
    const uint32_t mask = chip->reserved[offset], bits = lut_json_uint(node, NULL, 0, UINT8_MAX);
    if (mask == 0)
        lut_json_fail(node, "this byte has no reserved bits on the %s", chip->label);
    else if ((bits & ~mask) != 0)
        lut_json_fail(node, "0x%02X does not fit; only the bits 0x%02X of this byte are reserved", bits, mask);
    waveform->setting[offset] = (uint8_t)((waveform->setting[offset] & ~mask) | bits);
}

static void read_reserved(const LutJson *node, LutWaveform *waveform)
{
    const LutJson reserved = lut_json_member(node, "reserved");
    if (reserved.value == NULL || !lut_json_object(&reserved, NULL))
        return;
    json_object_iter member;
    json_object_object_foreachC(reserved.value, member)
    {
        const LutJson byte = lut_json_member(&reserved, member.key);
        read_reserved_byte(&byte, waveform);
    }
}

static void read_extra_tables(const LutJson *node, LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const LutJson tables = lut_json_member(node, "extra_tables");
    const char *names[LUT_MAX_REGISTERS + 1] = {NULL};
    for (uint32_t r = 0, count = 0; r < chip->register_count; r++) {
        const LutRegister *reg = &chip->registers[r];
        if (!reg->is_extra)
            continue;
        names[count++] = reg->name;
        g_autoptr(GBytes) bytes =
            lut_json_has(&tables, reg->name) ? lut_json_hex(&tables, reg->name, 1, reg->length) : NULL;
        if (bytes != NULL)
            memcpy(waveform->setting + reg->offset, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    }
    if (tables.value != NULL)
        lut_json_object(&tables, names);
}

/* The one that the waveform names, or else that its display mode implies, or else the project's. */
static const LutChip *read_layout(const LutJson *node, const LutChip *chip)
{
    const char *ids[LUT_MAX_LAYOUTS + 1] = {NULL};
    for (uint32_t i = 0; i < chip->base->layout_count; i++)
        ids[i] = lut_chip_layout(chip, i)->id;
    if (lut_json_has(node, "layout"))
        return lut_chip_layout(chip, lut_json_choice(node, "layout", ids));
    return lut_json_has(node, "mode") ? lut_chip_layout_for_mode(chip, lut_json_uint(node, "mode", 1, 2)) : chip;
}

static LutRows read_rows(const LutJson *waveform_node, const LutWaveform *waveform)
{
    const LutJson node = lut_json_member(waveform_node, "rows");
    if (node.value == NULL)
        return lut_waveform_guess_rows(waveform);
    const LutRows rows = (LutRows)lut_json_choice(&node, NULL, lut_rows_names);
    if (!waveform->chip->meanings[rows])
        lut_json_fail(&node, "the rows of the %s cannot be %s", waveform->chip->label, lut_rows_names[rows]);
    return rows;
}

/* `waveform "cold"`, short and safe to print. */
static char *describe_waveform(const char *name)
{
    g_autofree char *safe = lut_text_printable(name);
    g_autofree char *start = g_utf8_substring(safe, 0, MIN(g_utf8_strlen(safe, -1), 64));
    return g_strconcat("waveform \"", start, strlen(start) < strlen(safe) ? "...\"" : "\"", NULL);
}

static LutWaveform *add_waveform(const LutJson *node, LutProject *project)
{
    const char *name = lut_json_string(node, "name");
    const uint32_t slot = lut_json_uint_or(node, "slot", 0, INT32_MAX, LUT_ANY_SLOT);
    for (guint i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *other = g_ptr_array_index(project->waveforms, i);
        if (strcmp(other->name, name) == 0 && lut_waveform_is_for_firmware(other)) {
            lut_json_fail(node, "a waveform for firmware only has this name too. Rename one of them.");
        } else if (strcmp(other->name, name) == 0) {
            lut_json_fail(node, "the waveform in slot %u has this name too. Rename one of them.", other->slot);
        } else if (other->slot == slot && !lut_waveform_is_for_firmware(other)) {
            g_autofree char *holder = describe_waveform(other->name);
            lut_json_fail(node, "slot %u is taken by %s. Give each waveform a slot of its own.", slot, holder);
        }
    }
    const LutChip *layout = read_layout(node, project->chip);
    if (!lut_json_ok(node))
        return NULL;
    g_autoptr(GError) cause = NULL;
    const bool slot_is_null = json_object_object_get_ex(node->value, "slot", NULL) && !lut_json_has(node, "slot");
    LutWaveform *waveform = slot_is_null ? lut_project_add_for_firmware(project, layout, name, &cause)
                                         : lut_project_add_in_layout(project, layout, name, slot, &cause);
    if (waveform == NULL)
        lut_format_fail_with(node, cause);
    return waveform;
}

static void read_waveform(LutJson node, LutProject *project)
{
    json_object *name = lut_json_member(&node, "name").value;
    g_autofree char *place =
        json_object_is_type(name, json_type_string) ? describe_waveform(json_object_get_string(name)) : NULL;
    node.place = place;
    lut_json_object(&node, LUT_KEYS("name", "slot", "layout", "mode", "range", "rows", "rails", "settings", "groups",
                                    "tables", "extra_tables", "reserved", "other_layout"));
    LutWaveform *waveform = add_waveform(&node, project);
    if (waveform == NULL)
        return;

    const LutChip *chip = waveform->chip;
    waveform->mode = lut_json_uint_or(&node, "mode", 1, 2, waveform->mode);
    if (chip->mode != 0 && waveform->mode != chip->mode)
        lut_json_fail(&node, "the layout %s belongs to display mode %u", chip->id, chip->mode);
    if (waveform->mode > lut_waveform_count_modes(waveform))
        lut_json_fail(&node, "the slots of the %s have no display mode. Leave \"mode\" out%s.", chip->name,
                      lut_chip_has_mode_2(chip) ? ", or write \"slot\": null for firmware only" : "");
    waveform->other_layout = g_strdup(lut_json_string_or(&node, "other_layout", NULL));
    lut_format_read_range(&node, "range", chip, &waveform->range);
    lut_format_read_fields(&node, chip, LUT_SECTION_RAILS, waveform->setting, &waveform->assumed);
    lut_format_read_fields(&node, chip, LUT_SECTION_SETTINGS, waveform->setting, &waveform->assumed);
    lut_format_read_groups(&node, waveform);
    read_extra_tables(&node, waveform);
    read_reserved(&node, waveform);
    waveform->rows = read_rows(&node, waveform);
}

/* `given` marks the bytes that earlier runs have set. */
static void read_run(const LutJson *node, LutProject *project, uint8_t *given)
{
    const uint32_t size = project->chip->otp.size;
    uint32_t start = 0;
    if (!g_str_has_prefix(node->key, "0x") || !lut_hex_parse_number(node->key, size - 1, &start)) {
        lut_json_fail(node, "the key must be an address in the image, 0x0000 to 0x%04X", size - 1);
        return;
    }
    g_autoptr(GBytes) bytes = lut_json_hex(node, NULL, 1, size - start);
    if (bytes == NULL)
        return;
    const size_t length = g_bytes_get_size(bytes);
    if (!lut_bytes_all(given + start, length, 0))
        lut_json_fail(node, "these bytes overlap those of another address");
    memset(given + start, 1, length);
    memcpy(project->underlay + start, g_bytes_get_data(bytes, NULL), length);
}

static void read_otp(const LutJson *root, LutProject *project)
{
    const LutOtp *otp = &project->chip->otp;
    const LutJson node = lut_json_member(root, "otp");
    if (node.value == NULL || !lut_json_object(&node, LUT_KEYS("bank", "unterminated", "raw")))
        return;
    if (otp->size == 0) {
        lut_json_fail(&node, "the description of the %s has no OTP map", project->chip->name);
        return;
    }
    project->bank = lut_json_uint_or(&node, "bank", 0, otp->banks - 1, 0);
    project->unterminated = lut_json_flag(&node, "unterminated", false);

    const LutJson raw = lut_json_member(&node, "raw");
    if (raw.value == NULL || !lut_json_object(&raw, NULL))
        return;
    project->underlay = memset(g_malloc(otp->size), otp->erased, otp->size);
    g_autofree uint8_t *given = g_malloc0(otp->size);
    json_object_iter member;
    json_object_object_foreachC(raw.value, member)
    {
        const LutJson run = lut_json_member(&raw, member.key);
        read_run(&run, project, given);
    }
}

static void read_project(const LutJson *root, LutProject *project)
{
    project->description = g_strdup(lut_json_string_or(root, "description", NULL));
    project->untuned = !lut_json_flag(root, "tuned", true);
    project->chip_is_guessed = lut_json_flag(root, "chip_guessed", false);
    const LutJson crc = lut_json_member(root, "crc");
    g_autoptr(GError) cause = NULL;
    project->has_crc = crc.value != NULL;
    if (project->has_crc && !lut_crc_parse(lut_json_string(&crc, NULL), &project->crc, &cause))
        lut_format_fail_with(&crc, cause);
    read_panel(root, project->chip, &project->panel);

    const LutJson waveforms = lut_json_member(root, "waveforms");
    const uint32_t count = lut_json_array(&waveforms, 0, UINT32_MAX);
    for (uint32_t i = 0; i < count && lut_json_ok(root); i++)
        read_waveform(lut_json_element(&waveforms, i), project);
    read_otp(root, project);
}

static bool check_root(const LutJson *root)
{
    if (json_object_is_type(lut_json_member(root, "format").value, json_type_int) &&
        !lut_json_format(root, LUT_PROJECT_FORMAT))
        return false;
    /* With two of the three it is a project with a slip in it, which gets a more exact message. */
    if (lut_json_has(root, "format") + lut_json_has(root, "chip") + lut_json_has(root, "waveforms") < 2)
        return lut_json_fail(root, "not an epdlut project, which has the keys \"format\", \"chip\" and \"waveforms\"");
    lut_json_object(root, LUT_KEYS("$schema", "format", "chip", "chip_guessed", "description", "tuned", "crc", "panel",
                                   "waveforms", "otp"));
    lut_json_string_or(root, "$schema", NULL);
    return lut_json_ok(root) && lut_json_format(root, LUT_PROJECT_FORMAT);
}

/* Returns a reference. */
static LutChip *read_chip(const LutJson *root, LutChip *given)
{
    const LutJson node = lut_json_member(root, "chip");
    const char *id = lut_json_string(&node, NULL);
    if (!lut_json_ok(root))
        return NULL;
    if (given != NULL && lut_chip_find_layout(given, id) != NULL)
        return lut_chip_ref(lut_chip_find_layout(given, id));
    g_autoptr(GError) cause = NULL;
    LutChip *chip = lut_chip_find(id, &cause);
    if (chip == NULL && given != NULL) {
        g_clear_error(&cause);
        lut_refuse(&cause, LUT_ERROR_INVALID, LUT_REMEDY_DESCRIBE_CHIP, NULL,
                   "\"%.64s\" is not built in, and the description given is of \"%s\"", id, given->id);
    }
    if (chip == NULL)
        lut_format_fail_with(&node, cause);
    return chip;
}

LutProject *lut_project_parse(GBytes *data, const char *label, LutChip *chip, GError **error)
{
    g_autoptr(json_object) value = lut_json_parse(data, label, error);
    if (value == NULL)
        return NULL;
    GError *failure = NULL;
    const LutJson root = lut_json_root(value, label, &failure);
    g_autoptr(LutChip) named = check_root(&root) ? read_chip(&root, chip) : NULL;
    g_autoptr(LutProject) project = named != NULL ? lut_project_new(named) : NULL;
    if (project != NULL)
        read_project(&root, project);
    if (failure == NULL)
        return g_steal_pointer(&project);
    g_propagate_error(error, failure);
    return NULL;
}

LutProject *lut_project_load(const char *path, LutChip *chip, GError **error)
{
    g_autoptr(GBytes) data = lut_file_read(path, error);
    return data != NULL ? lut_project_parse(data, lut_file_label(path), chip, error) : NULL;
}
