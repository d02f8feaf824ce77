#include "base/file.h"
#include "base/text.h"
#include "project/format.h"
#include "project/groups.h"
#include "project/values.h"

static void add_hex(json_object *parent, const char *key, const uint8_t *data, size_t length)
{
    g_autofree char *text = lut_hex_format(data, length, " ");
    lut_json_add_string(parent, key, text);
}

static void add_panel(json_object *root, const LutChip *chip, const LutPanel *panel)
{
    json_object *object = lut_json_add_object(root, "panel");
    lut_json_add_int(object, "width", panel->width);
    lut_json_add_int(object, "height", panel->height);
    lut_format_add_range(object, "operating", panel->operating);
    lut_json_add_number(object, "ink_volt_seconds", panel->ink_volt_seconds);
    lut_format_add_fields(object, chip, LUT_SECTION_REGISTERS, panel->registers, panel->assumed);

    json_object *ids = NULL;
    for (uint32_t i = 0; i < chip->otp.item_count; i++) {
        if (panel->items[i] == NULL)
            continue;
        if (ids == NULL)
            ids = lut_json_add_object(object, "ids");
        add_hex(ids, chip->otp.items[i].key, g_bytes_get_data(panel->items[i], NULL),
                g_bytes_get_size(panel->items[i]));
    }
    json_object *setup = panel->setup_length > 0 ? lut_json_add_array(object, "setup") : NULL;
    for (uint32_t i = 0; i < panel->setup_length; i++)
        add_hex(setup, NULL, panel->setup[i].bytes, panel->setup[i].length);
}

static void add_reserved(json_object *object, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    json_object *reserved = NULL;
    for (uint32_t offset = 0; offset < chip->setting_size; offset++) {
        if (((waveform->setting[offset] ^ lut_waveform_usual_reserved(waveform, offset)) & chip->reserved[offset]) == 0)
            continue;
        if (reserved == NULL)
            reserved = lut_json_add_object(object, "reserved");
        lut_format_add_raw(reserved, lut_number(offset).text, waveform->setting[offset] & chip->reserved[offset]);
    }
}

static void add_extra_tables(json_object *object, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    json_object *tables = NULL;
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
        if (!reg->is_extra || !lut_waveform_has_register(waveform, reg))
            continue;
        if (tables == NULL)
            tables = lut_json_add_object(object, "extra_tables");
        add_hex(tables, reg->name, waveform->setting + reg->offset, reg->length);
    }
}

static void add_waveform(json_object *list, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    json_object *object = lut_json_add_object(list, NULL);
    lut_json_add_string(object, "name", waveform->name);
    lut_waveform_add_slot_json(waveform, object);
    if (chip != waveform->project->chip)
        lut_json_add_string(object, "layout", chip->id);
    if (waveform->other_layout != NULL)
        lut_json_add_string(object, "other_layout", waveform->other_layout);
    if (lut_waveform_count_modes(waveform) > 1)
        lut_json_add_int(object, "mode", waveform->mode);
    lut_format_add_range(object, "range", waveform->range);
    lut_json_add_string(object, "rows", lut_rows_names[waveform->rows]);
    lut_format_add_fields(object, chip, LUT_SECTION_RAILS, waveform->setting, waveform->assumed);
    lut_format_add_fields(object, chip, LUT_SECTION_SETTINGS, waveform->setting, waveform->assumed);
    lut_format_add_groups(object, waveform);
    add_extra_tables(object, waveform);
    add_reserved(object, waveform);
}

/* Lines start at fixed addresses, so that a changed byte changes one line. Erased ends are left out. */
static void add_underlay(json_object *object, const LutOtp *otp, const uint8_t *underlay)
{
    enum {
        LINE = 32
    };
    json_object *raw = lut_json_add_object(object, "raw");
    for (uint32_t line = 0; line < otp->size; line += LINE) {
        uint32_t start = line, end = MIN(line + LINE, otp->size);
        while (start < end && underlay[start] == otp->erased)
            start++;
        while (start < end && underlay[end - 1] == otp->erased)
            end--;
        if (start == end)
            continue;
        char address[16];
        g_snprintf(address, sizeof address, "0x%04X", start);
        add_hex(raw, address, underlay + start, end - start);
    }
}

static void add_otp(json_object *root, const LutProject *project)
{
    const LutOtp *otp = &project->chip->otp;
    const bool has_raw = project->underlay != NULL && !lut_bytes_all(project->underlay, otp->size, otp->erased);
    if (project->bank == 0 && !project->unterminated && !has_raw)
        return;
    json_object *object = lut_json_add_object(root, "otp");
    if (project->bank != 0)
        lut_json_add_int(object, "bank", project->bank);
    if (project->unterminated)
        lut_json_add_bool(object, "unterminated", true);
    if (has_raw)
        add_underlay(object, otp, project->underlay);
}

char *lut_project_print(const LutProject *project)
{
    g_autoptr(json_object) root = json_object_new_object();
    lut_json_add_int(root, "format", LUT_PROJECT_FORMAT);
    lut_json_add_string(root, "chip", project->chip->id);
    if (project->chip_is_guessed)
        lut_json_add_bool(root, "chip_guessed", true);
    if (project->description != NULL)
        lut_json_add_string(root, "description", project->description);
    if (project->untuned)
        lut_json_add_bool(root, "tuned", false);
    if (project->has_crc) {
        g_autofree char *crc = lut_crc_format(&project->crc);
        lut_json_add_string(root, "crc", crc);
    }
    add_panel(root, project->chip, &project->panel);

    json_object *list = lut_json_add_array(root, "waveforms");
    for (guint i = 0; i < project->waveforms->len; i++)
        add_waveform(list, g_ptr_array_index(project->waveforms, i));
    add_otp(root, project);
    return lut_json_print(root);
}

bool lut_project_save(const LutProject *project, const char *path, GError **error)
{
    g_autofree char *text = lut_project_print(project);
    return lut_file_write(path, text, strlen(text), error);
}
