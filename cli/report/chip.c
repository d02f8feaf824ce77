#include "report/chip.h"

#include "base/text.h"
#include "cli.h"
#include "project/templates.h"
#include "report/columns.h"
#include "sequences/burn_family.h"

static void append_item(GString *list, const char *item)
{
    g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", item);
}

/* What `new --template` takes, NULL-ended. */
static char **template_names(const LutChip *chip)
{
    g_auto(GStrv) samples = lut_template_names(chip);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_strv_builder_addv(names, (const char **)samples);
    g_strv_builder_add(names, "empty");
    return g_strv_builder_end(names);
}

const char *cli_chip_reading(const LutChip *chip)
{
    const ProgFamily *family = prog_family_find(chip, NULL);
    if (family == NULL || family->read_state == NULL)
        return "no";
    if (family->read_image == NULL || prog_dump_length(chip) < chip->otp.dump_size)
        return "sweep";
    return chip->otp.size > 0 ? "yes" : "raw";
}

const char *cli_chip_burning(const LutChip *chip)
{
    if (prog_burn_family_find(chip, NULL) == NULL)
        return "no";
    return chip->is_builtin && chip->link.burning.evidence == LUT_EVIDENCE_DATASHEET ? "yes" : "inferred";
}

static void find_extremes(const LutScale *scale, double *min, double *max)
{
    *min = *max = scale->choices[0].value;
    for (uint32_t i = 1; i < scale->count; i++) {
        *min = MIN(*min, scale->choices[i].value);
        *max = MAX(*max, scale->choices[i].value);
    }
}

static bool holds_amounts(const LutScale *scale)
{
    return scale->count > 0 && scale->choices[0].name == NULL;
}

static char *describe_scale(const LutScale *scale)
{
    if (holds_amounts(scale)) {
        double min = 0, max = 0;
        find_extremes(scale, &min, &max);
        return g_strdup_printf("%s to %s %s", lut_number(min).text, lut_number(max).text, scale->unit);
    }
    GString *names = g_string_new(NULL);
    for (uint32_t i = 0; i < scale->count; i++) {
        g_autofree char *name = lut_scale_describe(scale, scale->choices[i].code);
        append_item(names, name);
    }
    return g_string_free(names, FALSE);
}

static void add_levels(CliColumns *table, const char *title, const LutLevel *levels)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t code = 0; code < LUT_LEVELS; code++) {
        g_autofree char *item =
            g_strdup_printf("%u %s%s", code, levels[code].name, levels[code].allowed ? "" : " (not allowed)");
        append_item(list, item);
    }
    cli_columns_add(table, "%s\t%s", title, list->str);
}

static void print_layout(const LutChip *chip)
{
    static const char *const counts[LUT_CELLS] = {
        [LUT_CELL_FRAMES] = "Frames", [LUT_CELL_PAIR_RUNS] = "Pair runs", [LUT_CELL_GROUP_RUNS] = "Group runs"};
    g_autoptr(CliColumns) table = cli_columns_new("Layout\t");
    cli_columns_add(table, "Panel\tup to %u sources x %u gates", chip->sources, chip->gates);
    cli_columns_add(table, "Bytes\t%u in a LUT, %u in a setting", chip->lut_size, chip->setting_size);
    g_autoptr(GString) rows = g_string_new(NULL);
    for (uint32_t row = 0; row < lut_chip_count_rows(chip); row++)
        append_item(rows, chip->rows[row].key);
    cli_columns_add(table, "Rows\t%s; %s", rows->str,
                    chip->cells[LUT_CELL_FRAMES].per_row ? "each has its own timing" : "they share their timing");
    cli_columns_add(table, "Groups\t%u, of %u phase%s each", lut_chip_count_groups(chip), lut_chip_count_phases(chip),
                    cli_plural(lut_chip_count_phases(chip)));
    for (LutCell cell = LUT_CELL_FRAMES; cell <= LUT_CELL_GROUP_RUNS; cell++)
        if (chip->cells[cell].width > 0)
            cli_columns_add(table, "%s\t%u to %u", counts[cell], lut_cell_min(chip, cell), lut_cell_max(chip, cell));
    add_levels(table, "Levels", chip->source_levels);
    if (chip->vcom_row >= 0)
        add_levels(table, "VCOM levels", chip->vcom_levels);

    g_auto(GStrv) templates = template_names(chip);
    g_autofree char *template_list = g_strjoinv(", ", templates);
    cli_columns_add(table, "Templates\t%s", template_list);
    g_autofree char *parts = g_strjoinv(", ", (char **)chip->same_layout);
    g_autofree char *aliases = g_strjoinv(", ", (char **)chip->aliases);
    if (*aliases != '\0')
        cli_columns_add(table, "Also sold as\t%s", aliases);
    if (*parts != '\0')
        cli_columns_add(table, "Same layout\t%s", parts);
    for (uint32_t i = 0; lut_chip_layout(chip, i) != NULL; i++)
        if (lut_chip_layout(chip, i) != chip)
            cli_columns_add(table, "Other layout\t%s", lut_chip_layout(chip, i)->id);
    cli_columns_print(table);
}

static void print_fields(const LutChip *chip)
{
    g_autoptr(CliColumns) table = cli_columns_new("Field\tKept in\tEvidence\tValues");
    for (uint32_t i = 0; i < chip->field_count; i++) {
        const LutField *field = &chip->fields[i];
        g_autofree char *values = describe_scale(&field->scale);
        cli_columns_add(table, "%s\t%s\t%s\t%s", field->key, field->scope == LUT_SCOPE_PANEL ? "panel" : "setting",
                        lut_evidence_names[field->scale.evidence], values);
    }
    if (chip->cells[LUT_CELL_RATE].width > 0) {
        g_autofree char *values = describe_scale(&chip->group_rates);
        cli_columns_add(table, "frame rate\teach group\t%s\t%s", lut_evidence_names[chip->group_rates.evidence],
                        values);
    }
    cli_columns_print(table);
    for (uint32_t i = 0; i < chip->limit_count; i++)
        cli_print_wrapped("Limit: ", "%s", chip->limits[i].text);
}

static void add_map(CliColumns *table, const LutOtp *otp)
{
    const bool by_boundary = otp->selection == LUT_SELECT_FIRST_BOUNDARY;
    cli_columns_add(table, "Image\t%u bytes; an erased byte is 0x%02X", otp->size, otp->erased);
    if (otp->has_marker)
        cli_columns_add(table, "Banks\t%u of %u bytes; the %s that starts with 0x%02X is live", otp->banks,
                        otp->bank_size, otp->last_bank_wins ? "last" : "first", otp->bank_marker);
    cli_columns_add(table, "Slots\t%u, from 0x%04X%s", otp->slots, otp->slot_offset,
                    otp->has_fallback ? "; slot 0 is the fallback" : "");
    cli_columns_add(table, "Ranges\tfrom 0x%04X; %s%s", otp->range_offset,
                    by_boundary ? "the first boundary at or above the temperature wins" : "the last match wins",
                    otp->modes > 1 ? ", among the slots of the display mode in use" : "");
    if (otp->has_spare)
        cli_columns_add(table, "Spare copy\tat 0x%04X", otp->spare_offset);
    if (otp->vendor_size > 0)
        cli_columns_add(table, "Vendor's bytes\t%u, from 0x%04X%s", otp->vendor_size, otp->vendor_offset,
                        otp->vendor_in_each_bank ? " of each bank" : "");
    for (const LutItem *item = otp->items; item < otp->items + otp->item_count; item++) {
        g_autofree char *place = item->in_image ? g_strdup_printf("at 0x%04X", item->offset) : NULL;
        cli_columns_add(table, "%s\t%s: %u byte%s, %s", item->key, item->label, item->length, cli_plural(item->length),
                        place != NULL ? place : "outside the image");
    }
}

static void add_crc(CliColumns *table, const LutChipCrc *crc)
{
    g_autofree char *algorithm = lut_crc_format(&crc->algorithm);
    if (!crc->on_chip)
        cli_columns_add(table, "CRC\tthe chip has none; files are compared with %s", algorithm);
    else
        cli_columns_add(table, "CRC\t%s over %u bytes (%s)", algorithm, crc->length,
                        crc->evidence == LUT_EVIDENCE_UNKNOWN ? "assumed: the algorithm is unknown"
                                                              : lut_evidence_names[crc->evidence]);
}

static void print_otp(const LutChip *chip)
{
    const LutOtp *otp = &chip->otp;
    g_autoptr(CliColumns) table = cli_columns_new("OTP\t");
    if (otp->size > 0) {
        add_map(table, otp);
        add_crc(table, &chip->crc);
    } else if (otp->dump_size > 0) {
        cli_columns_add(table, "Dump\t%u bytes; where the waveforms lie is unknown", otp->dump_size);
    }
    if (otp->vpp_max > otp->vpp_min)
        cli_columns_add(table, "VPP\t%s to %s V", lut_number(otp->vpp_min).text, lut_number(otp->vpp_max).text);
    else if (otp->vpp_max > 0)
        cli_columns_add(table, "VPP\t%s V", lut_number(otp->vpp_max).text);
    g_autoptr(GError) refusal = NULL;
    if (!chip->link.exists)
        cli_columns_add(table, "Burning\tnot possible: this description is for authoring only");
    else
        cli_columns_add(table, "Link\tBUSY is %s when busy; it %s be read over SPI",
                        chip->link.busy_high ? "high" : "low", chip->link.reads_over_spi ? "can" : "cannot");
    if (chip->link.exists && prog_burn_family_find(chip, &refusal) == NULL)
        cli_columns_add(table, "Burning\t%s", refusal->message);
    cli_columns_print(table);
}

void cli_chip_print(const LutChip *chip)
{
    cli_print_styled(CLI_BOLD, lut_chip_get_name(chip), " (%s)", lut_chip_get_id(chip));
    cli_print_wrapped("", "%s", chip->summary);
    print_layout(chip);
    print_fields(chip);
    print_otp(chip);
    g_autoptr(CliColumns) facts = cli_columns_new("Topic\tEvidence\tFact");
    for (const LutFact *fact = chip->facts; fact < chip->facts + chip->fact_count; fact++)
        cli_columns_add(facts, "%s\t%s\t%s", fact->topic, lut_evidence_names[fact->evidence], fact->text);
    cli_columns_print(facts);
}

static void add_strings(json_object *parent, const char *key, const char *const *strings)
{
    json_object *list = lut_json_add_array(parent, key);
    for (; *strings != NULL; strings++)
        lut_json_add_string(list, NULL, *strings);
}

static void add_fields_json(const LutChip *chip, json_object *object)
{
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        json_object *entry = lut_json_inline(lut_json_add_object(object, field->key));
        lut_json_add_string(entry, "evidence", lut_evidence_names[field->scale.evidence]);
        if (!holds_amounts(&field->scale))
            continue;
        double min = 0, max = 0;
        find_extremes(&field->scale, &min, &max);
        lut_json_add_string(entry, "unit", field->scale.unit);
        lut_json_add_number(entry, "min", min);
        lut_json_add_number(entry, "max", max);
    }
}

static void add_otp_json(const LutChip *chip, json_object *otp)
{
    lut_json_add_int(otp, "bytes", chip->otp.size);
    lut_json_add_int(otp, "slots", lut_chip_count_slots(chip));
    json_object *vpp = lut_json_add_array(otp, "vpp");
    lut_json_add_number(vpp, NULL, chip->otp.vpp_min);
    lut_json_add_number(vpp, NULL, chip->otp.vpp_max);
    g_autofree char *algorithm = lut_crc_format(&chip->crc.algorithm);
    json_object *crc = lut_json_inline(lut_json_add_object(otp, "crc"));
    lut_json_add_string(crc, "algorithm", algorithm);
    lut_json_add_bool(crc, "on_chip", chip->crc.on_chip);
    lut_json_add_string(crc, "evidence", lut_evidence_names[chip->crc.evidence]);
}

void cli_chip_add_json(const LutChip *chip, json_object *list)
{
    json_object *entry = lut_json_add_object(list, NULL);
    lut_json_add_string(entry, "id", lut_chip_get_id(chip));
    lut_json_add_string(entry, "name", lut_chip_get_name(chip));
    lut_json_add_string(entry, "maker", chip->maker);
    lut_json_add_string(entry, "summary", chip->summary);
    lut_json_add_int(entry, "lut_bytes", chip->lut_size);
    lut_json_add_int(entry, "setting_bytes", chip->setting_size);
    add_fields_json(chip, lut_json_add_object(entry, "fields"));
    if (chip->otp.size > 0)
        add_otp_json(chip, lut_json_add_object(entry, "otp"));
    g_auto(GStrv) templates = template_names(chip);
    add_strings(entry, "templates", (const char *const *)templates);
    add_strings(entry, "aliases", chip->aliases);
    lut_json_add_string(entry, "read", cli_chip_reading(chip));
    lut_json_add_string(entry, "burn", cli_chip_burning(chip));
    add_strings(entry, "same_layout", chip->same_layout);
    json_object *facts = lut_json_add_array(entry, "facts");
    for (const LutFact *fact = chip->facts; fact < chip->facts + chip->fact_count; fact++) {
        json_object *item = lut_json_add_object(facts, NULL);
        lut_json_add_string(item, "topic", fact->topic);
        lut_json_add_string(item, "evidence", lut_evidence_names[fact->evidence]);
        lut_json_add_string(item, "text", fact->text);
    }
}
