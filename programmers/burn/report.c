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
    report->obstacles = prog_lines_new();
    report->summary = prog_lines_new();
    report->outcome = prog_lines_new();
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

GPtrArray *prog_attempt_need(ProgAttempt *attempt, const char *name)
{
    GPtrArray *needs = attempt->report->needs;
    for (uint32_t i = 0; i < needs->len; i++) {
        ProgBurnNeed *need = needs->pdata[i];
        if (g_str_equal(need->name, name))
            return need->reasons;
    }
    ProgBurnNeed *need = g_new(ProgBurnNeed, 1);
    *need = (ProgBurnNeed){name, prog_lines_new(), prog_request_accepts(attempt->request, name)};
    g_ptr_array_add(needs, need);
    return need->reasons;
}

void prog_attempt_unchanged(ProgAttempt *attempt, const char *what, const char *compared)
{
    attempt->report->result = PROG_BURN_UNCHANGED;
    attempt->report->compared = compared;
    prog_lines_add(attempt->report->outcome, "The module already holds %s; nothing was burned.", what);
}

static void append_line(GString *text, const char *name, const ProgLine *line, const ProgWording *wordings)
{
    g_autofree char *worded = prog_line_word(line, wordings);
    if (name)
        g_string_append_printf(text, "\n  %s: %s", name, worded);
    else
        g_string_append_printf(text, "\n%s", worded);
}

static void append_reasons(GString *text, const ProgBurnNeed *need, const ProgWording *wordings)
{
    for (uint32_t i = 0; i < MIN(need->reasons->len, LISTED_REASONS); i++)
        append_line(text, need->name, need->reasons->pdata[i], wordings);
    if (need->reasons->len > LISTED_REASONS)
        g_string_append_printf(text, "\n  %s: and %u more", need->name, need->reasons->len - LISTED_REASONS);
}

char *prog_burn_report_word_refusal(const ProgBurnReport *report, const ProgWording *wordings)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GString) reasons = g_string_new(NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    for (uint32_t i = 0; i < report->obstacles->len; i++)
        append_line(text, NULL, report->obstacles->pdata[i], wordings);
    for (uint32_t i = 0; i < report->needs->len; i++) {
        const ProgBurnNeed *need = report->needs->pdata[i];
        g_string_append_printf(names, "%s%s", i > 0 ? "," : "", need->name);
        if (!need->accepted)
            append_reasons(reasons, need, wordings);
    }
    if (reasons->len > 0) {
        g_autofree char *list = prog_word(wordings, names->str, PROG_REMEDY_ACCEPT_NAMES);
        g_string_append_printf(text, "\nNot yet accepted:%s\nThis burn needs %s", reasons->str, list);
    }
    return g_string_free(text, FALSE);
}

bool prog_report_refuse(const ProgBurnReport *report, GError **error)
{
    g_autofree char *reasons = prog_burn_report_word_refusal(report, NULL);
    return reasons[0] == '\0' || prog_fail_with(error, PROG_ERROR_REFUSED, PROG_REMEDY_SEE_REPORT,
                                                "refused; the module is untouched.%s", reasons);
}

void prog_json_add_hex(json_object *parent, const char *key, int32_t value, int digits)
{
    g_autofree char *text = value < 0 ? NULL : g_strdup_printf("%0*X", digits, (unsigned)value);
    lut_json_add_string(parent, key, text);
}

static void add_lines(json_object *parent, const char *key, const GPtrArray *lines, const ProgWording *wordings)
{
    json_object *array = lut_json_add_array(parent, key);
    for (uint32_t i = 0; i < lines->len; i++) {
        g_autofree char *text = prog_line_word(lines->pdata[i], wordings);
        lut_json_add_string(array, NULL, text);
    }
}

json_object *prog_burn_report_to_json(const ProgBurnReport *report, const LutChip *chip, const ProgWording *wordings)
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
        add_lines(entry, "reasons", need->reasons, wordings);
    }
    add_lines(root, "obstacles", report->obstacles, wordings);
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
