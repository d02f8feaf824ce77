/* The report of a burn: the names that it needs, its refusal, and its JSON form. */
#include "burn/attempt.h"

const char *const prog_burn_kind_names[] = {"ws", "vcom", "id", NULL};
const char *const prog_burn_result_names[] = {
    "refused", "untouched",  "planned",         "unchanged", "started",
    "failed",  "unverified", "partly-verified", "verified",  NULL,
};

enum {
    LISTED_REASONS = 5
};

static void need_free(void *data)
{
    ProgBurnNeed *need = data;
    g_ptr_array_unref(need->reasons);
    g_free(need);
}

ProgBurnReport *prog_burn_report_new(void)
{
    ProgBurnReport *report = g_new0(ProgBurnReport, 1);
    report->needs = g_ptr_array_new_with_free_func(need_free);
    report->obstacles = g_ptr_array_new_with_free_func(g_free);
    report->summary = g_ptr_array_new_with_free_func(g_free);
    report->outcome = g_ptr_array_new_with_free_func(g_free);
    report->vcom_code = report->crc = report->chip_crc = -1;
    return report;
}

void prog_burn_report_free(ProgBurnReport *report)
{
    if (!report)
        return;
    g_ptr_array_unref(report->needs);
    g_ptr_array_unref(report->obstacles);
    g_ptr_array_unref(report->summary);
    g_ptr_array_unref(report->outcome);
    g_free(report->plan);
    g_free(report->sha256);
    g_free(report->backup_path);
    g_free(report->log_path);
    g_free(report);
}

void prog_lines_add(GPtrArray *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(lines, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static ProgBurnNeed *find_or_add_need(ProgAttempt *attempt, const char *name)
{
    GPtrArray *needs = attempt->report->needs;
    for (uint32_t i = 0; i < needs->len; i++) {
        ProgBurnNeed *need = needs->pdata[i];
        if (g_str_equal(need->name, name))
            return need;
    }
    ProgBurnNeed *need = g_new(ProgBurnNeed, 1);
    *need = (ProgBurnNeed){name, g_ptr_array_new_with_free_func(g_free), prog_request_accepts(attempt->request, name)};
    g_ptr_array_add(needs, need);
    return need;
}

void prog_attempt_need(ProgAttempt *attempt, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(find_or_add_need(attempt, name)->reasons, reason);
}

void prog_attempt_unchanged(ProgAttempt *attempt, const char *what, const char *compared)
{
    attempt->report->result = PROG_BURN_UNCHANGED;
    attempt->report->compared = compared;
    prog_lines_add(attempt->report->outcome, "The module already holds %s; nothing was burned.", what);
}

static void append_reasons(GString *text, const ProgBurnNeed *need)
{
    for (uint32_t i = 0; i < MIN(need->reasons->len, LISTED_REASONS); i++)
        g_string_append_printf(text, "\n  %s: %s", need->name, (const char *)need->reasons->pdata[i]);
    if (need->reasons->len > LISTED_REASONS)
        g_string_append_printf(text, "\n  %s: and %u more", need->name, need->reasons->len - LISTED_REASONS);
}

bool prog_report_refuse(const ProgBurnReport *report, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) reasons = g_string_new(NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    for (uint32_t i = 0; i < report->obstacles->len; i++)
        g_string_append_printf(text, "\n%s", (const char *)report->obstacles->pdata[i]);
    for (uint32_t i = 0; i < report->needs->len; i++) {
        const ProgBurnNeed *need = report->needs->pdata[i];
        g_string_append_printf(names, "%s%s", i > 0 ? "," : "", need->name);
        if (!need->accepted)
            append_reasons(reasons, need);
    }
    if (reasons->len > 0)
        g_string_append_printf(text, "\nNot yet accepted:%s\nThis burn needs --accept %s", reasons->str, names->str);
    return text->len == 0 || prog_fail(error, PROG_ERROR_REFUSED, "refused; the module is untouched.%s", text->str);
}

void prog_json_add_hex(json_object *parent, const char *key, int32_t value, int digits)
{
    g_autofree char *text = value < 0 ? NULL : g_strdup_printf("%0*X", digits, (unsigned)value);
    lut_json_add_string(parent, key, text);
}

static void add_lines(json_object *parent, const char *key, const GPtrArray *lines)
{
    json_object *array = lut_json_add_array(parent, key);
    for (uint32_t i = 0; i < lines->len; i++)
        lut_json_add_string(array, NULL, lines->pdata[i]);
}

json_object *prog_burn_report_to_json(const ProgBurnReport *report, const LutChip *chip)
{
    json_object *root = json_object_new_object();
    lut_json_add_string(root, "chip", chip->id);
    lut_json_add_string(root, "burn", prog_burn_kind_names[report->kind]);
    lut_json_add_string(root, "result", prog_burn_result_names[report->result]);
    json_object *needs = lut_json_add_array(root, "needs");
    for (uint32_t i = 0; i < report->needs->len; i++) {
        const ProgBurnNeed *need = report->needs->pdata[i];
        json_object *entry = lut_json_add_object(needs, NULL);
        lut_json_add_string(entry, "name", need->name);
        lut_json_add_bool(entry, "accepted", need->accepted);
        add_lines(entry, "reasons", need->reasons);
    }
    add_lines(root, "obstacles", report->obstacles);
    lut_json_add_string(root, "copy", report->copy);
    lut_json_add_bool(root, "finishing", report->finishing);
    lut_json_add_string(root, "sha256", report->sha256);
    lut_json_add_string(root, "compared", report->compared);
    prog_json_add_hex(root, "vcom_code", report->vcom_code, 2);
    prog_json_add_hex(root, "crc", report->crc, 4);
    prog_json_add_hex(root, "chip_crc", report->chip_crc, 4);
    lut_json_add_string(root, "backup", report->backup_path);
    lut_json_add_string(root, "log", report->log_path);
    return root;
}
