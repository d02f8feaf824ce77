#include "base/text.h"
#include "check/check.h"
#include "design/convert_steps.h"

#include <json.h>

#define ROOM_CELSIUS 22.0

static void free_change(void *data)
{
    LutChange *change = data;
    g_free(change->waveform);
    g_free(change->message);
    g_free(change);
}

/* Takes the message. */
static void add_change(LutConverter *converter, const char *topic, bool is_loss, char *message)
{
    const LutWaveform *waveform = converter->to != NULL ? converter->to : converter->from;
    LutChange *change = g_new(LutChange, 1);
    *change = (LutChange){topic, is_loss, waveform != NULL ? g_strdup(waveform->name) : NULL, NULL};
    change->message = message;
    g_ptr_array_add(converter->changes, change);
}

void lut_convert_note(LutConverter *converter, const char *topic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_change(converter, topic, false, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void lut_convert_lose(LutConverter *converter, const char *topic, const char *instead, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add_change(converter, topic, true, g_strdup_printf("%s. %s", reason, instead));
    g_autofree char *name = converter->from != NULL ? lut_text_printable(converter->from->name) : NULL;
    g_autofree char *line =
        name != NULL ? g_strdup_printf("\n  waveform \"%s\": %s.", name, reason) : g_strdup_printf("\n  %s.", reason);
    if (strstr(converter->reasons->str, line) == NULL)
        g_string_append(converter->reasons, line);
}

static void convert_panel(LutConverter *converter)
{
    const LutPanel *from = &converter->source->panel;
    LutPanel *to = &converter->target->panel;
    const LutChip *chip = converter->target->chip;
    converter->target->description = g_strdup(converter->source->description);
    converter->target->untuned = converter->source->untuned;
    converter->target->chip_is_guessed = converter->source->chip_is_guessed;
    if (converter->source->chip_is_guessed)
        lut_convert_note(converter, "panel", "the chip stays marked as guessed, since the tables were read on a guess");
    to->ink_volt_seconds = from->ink_volt_seconds;
    to->width = MIN(from->width, chip->sources);
    to->height = MIN(from->height, chip->gates);
    if (to->width != from->width || to->height != from->height)
        lut_convert_note(converter, "panel",
                         "the panel of %u x %u becomes %u x %u, since the %s drives at most %u x %u", from->width,
                         from->height, to->width, to->height, chip->name, chip->sources, chip->gates);

    const LutRange range = from->operating;
    to->operating = (LutRange){lut_chip_read_temperature(chip, range.low), lut_chip_read_temperature(chip, range.high)};
    if (to->operating.low == range.low && to->operating.high == range.high)
        return;
    g_autofree char *text = lut_range_describe(to->operating);
    lut_convert_note(converter, "panel", "the operating temperatures become %s, in whole degrees", text);
}

static void report_dropped(LutConverter *converter)
{
    const LutProject *source = converter->source;
    for (uint32_t i = 0; i < source->chip->otp.item_count; i++)
        if (source->panel.items[i] != NULL)
            lut_convert_note(converter, "dropped",
                             "the panel's \"%s\" is left out: IDs and other OTP bytes belong to one chip",
                             source->chip->otp.items[i].key);
    if (source->panel.setup_length > 0)
        lut_convert_note(converter, "dropped", "the panel's set-up commands are left out: they belong to the %s",
                         source->chip->name);
    if (source->underlay != NULL)
        lut_convert_note(converter, "dropped", "the raw OTP bytes outside the waveforms are left out");
    if (source->has_crc)
        lut_convert_note(converter, "dropped", "the CRC algorithm chosen for the %s is left out", source->chip->name);
}

static void report_reserved(LutConverter *converter)
{
    const LutWaveform *from = converter->from;
    const LutChip *chip = from->chip;
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
        if (reg->is_extra && lut_waveform_has_register(from, reg))
            lut_convert_note(converter, "dropped", "the extra table for %02Xh is left out", reg->command);
    for (uint32_t i = 0; i < chip->setting_size; i++) {
        if ((from->setting[i] & chip->reserved[i]) != lut_waveform_usual_reserved(from, i)) {
            lut_convert_note(converter, "dropped", "the reserved bits of its setting are left out");
            return;
        }
    }
}

static void report_early_ends(LutConverter *converter)
{
    g_autoptr(GPtrArray) findings = lut_project_check(converter->source);
    for (guint i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        if (strcmp(finding->rule, "early-end") != 0)
            continue;
        converter->from = lut_project_at_slot(converter->source, (uint32_t)finding->slot);
        lut_convert_note(converter, "table",
                         "its idle pairs count as skipped, though the %s may end the waveform at the first",
                         converter->source->chip->name);
    }
    converter->from = NULL;
}

static void report_net_drive(LutConverter *converter)
{
    const LutTiming before = lut_waveform_timing(converter->from), after = lut_waveform_timing(converter->to);
    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t row = 0; row < converter->to->chip->row_count; row++)
        if (converter->rows[row] >= 0 && !converter->to->chip->rows[row].is_vcom)
            g_string_append_printf(list, "%s\"%s\" %s (was %s)", list->len > 0 ? ", " : "",
                                   lut_waveform_get_row_name(converter->to, row),
                                   lut_number_fixed(after.rows[row].net_volt_seconds, 2).text,
                                   lut_number_fixed(before.rows[converter->rows[row]].net_volt_seconds, 2).text);
    lut_convert_note(converter, "table", "net drive in V·s: %s", list->str);
}

static bool write_table(LutConverter *converter, const LutDraft *draft, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (lut_draft_fit(draft, converter->to, &cause))
        return true;
    g_autofree char *instead = converter->lossy ? lut_convert_shorten(draft, converter->to) : g_strdup("");
    if (instead == NULL) {
        g_autofree char *name = lut_text_printable(converter->from->name);
        return lut_fail(error, LUT_ERROR_RANGE, "waveform \"%s\": %s. Not even an outline of it fits.", name,
                        cause->message);
    }
    lut_convert_lose(converter, "table", instead, "%s", cause->message);
    return true;
}

static bool convert_waveform(LutConverter *converter, const LutWaveform *from, LutWaveform *to, GError **error)
{
    converter->from = from;
    converter->to = to;
    to->other_layout = g_strdup(from->other_layout);
    const guint first_change = converter->changes->len;
    g_autoptr(LutDraft) draft = lut_convert_rows(converter);
    lut_convert_fields(converter);
    lut_convert_rate(converter, draft);
    if (!write_table(converter, draft, error))
        return false;
    lut_convert_report_duration(converter);
    report_reserved(converter);
    bool has_loss = false;
    for (guint i = first_change; i < converter->changes->len; i++)
        has_loss |= ((const LutChange *)converter->changes->pdata[i])->is_loss;
    if (has_loss)
        report_net_drive(converter);
    return true;
}

static bool convert_project(LutConverter *converter, GError **error)
{
    const LutWaveform *sources[LUT_MAX_WAVEFORMS] = {0};
    convert_panel(converter);
    lut_convert_slots(converter, sources);
    report_dropped(converter);
    report_early_ends(converter);

    LutWaveform *lead = lut_project_select(converter->target, ROOM_CELSIUS, 1);
    lead = lead != NULL ? lead : lut_project_get_waveform(converter->target, 0);
    converter->lead = lead;
    if (!convert_waveform(converter, sources[lead->slot], lead, error))
        return false;
    for (uint32_t i = 0; i < converter->target->waveforms->len; i++) {
        LutWaveform *waveform = lut_project_get_waveform(converter->target, i);
        if (waveform != lead && !convert_waveform(converter, sources[waveform->slot], waveform, error))
            return false;
    }
    return true;
}

/* On its own chip a project keeps every byte, but for tables that may end early or have short rows. */
static void mend_project(LutConverter *converter)
{
    for (uint32_t i = 0; i < converter->target->waveforms->len; i++) {
        LutWaveform *waveform = converter->to = lut_project_get_waveform(converter->target, i);
        g_autoptr(LutDraft) draft = lut_draft_from_waveform(waveform);
        if (!lut_draft_fit(draft, waveform, NULL))
            lut_convert_note(converter, "table",
                             "it stays as it is: there is no room to fill its idle pairs and short rows");
        else if (memcmp(waveform->setting, lut_project_get_waveform(converter->source, i)->setting, LUT_MAX_SETTING) !=
                 0)
            lut_convert_note(converter, "table",
                             "idle pairs are taken out and short rows filled up at 0 V, so that it cannot end early");
    }
}

LutConversion *lut_convert(const LutProject *source, LutChip *target, bool lossy, GError **error)
{
    if (source->waveforms->len == 0) {
        lut_fail(error, LUT_ERROR_INVALID, "the project has no waveform to convert");
        return NULL;
    }
    const bool is_same = json_object_equal(source->chip->description, target->description) != 0;
    g_autoptr(LutConversion) conversion = g_new(LutConversion, 1);
    conversion->project = is_same ? lut_project_copy(source) : lut_project_new(target);
    conversion->changes = g_ptr_array_new_with_free_func(free_change);
    g_autoptr(GString) reasons = g_string_new(NULL);
    LutConverter converter = {.source = source,
                              .target = conversion->project,
                              .lossy = lossy,
                              .changes = conversion->changes,
                              .reasons = reasons};
    if (is_same)
        mend_project(&converter);
    else if (!convert_project(&converter, error))
        return NULL;
    if (reasons->len > 0 && !lossy) {
        lut_fail(error, LUT_ERROR_RANGE, "the %s cannot hold this without loss:%s", target->name, reasons->str);
        return NULL;
    }
    return g_steal_pointer(&conversion);
}

void lut_conversion_free(LutConversion *conversion)
{
    if (conversion == NULL)
        return;
    lut_project_free(conversion->project);
    g_ptr_array_unref(conversion->changes);
    g_free(conversion);
}
