#include "check/rules.h"

#include "base/text.h"
#include "check/checker.h"

const char *const lut_severity_names[] = {"error", "warning", "note", NULL};

static const char *const rule_names[LUT_RULE_COUNT + 1] = {
    [LUT_RULE_NO_WAVEFORM] = "no-waveform",
    [LUT_RULE_EMPTY_WAVEFORM] = "empty-waveform",
    [LUT_RULE_INVERTED_RANGE] = "inverted-range",
    [LUT_RULE_RANGE_GAP] = "range-gap",
    [LUT_RULE_ERASED_BLOCK] = "erased-block",
    [LUT_RULE_RAIL_LIMIT] = "rail-limit",
    [LUT_RULE_DC_BALANCE] = "dc-balance",
    [LUT_RULE_NO_DRIVE] = "no-drive",
    [LUT_RULE_UNDOCUMENTED_CODE] = "undocumented-code",
    [LUT_RULE_SHADOWED_RANGE] = "shadowed-range",
    [LUT_RULE_RANGE_STRETCHED] = "range-stretched",
    [LUT_RULE_UNEQUAL_ROWS] = "unequal-rows",
    [LUT_RULE_EARLY_END] = "early-end",
    [LUT_RULE_RAILS_ASSUMED] = "rails-assumed",
    [LUT_RULE_UNTUNED] = "untuned",
    [LUT_RULE_DURATION_ESTIMATED] = "duration-estimated",
    [LUT_RULE_NO_MODE_1] = "no-mode-1",
    [LUT_RULE_OTHER_LAYOUT] = "other-layout",
};

const char *const *lut_check_rules(void)
{
    return rule_names;
}

LutFinding *lut_findings_add(GPtrArray *findings, LutRule rule, LutSeverity severity, const LutWaveform *waveform,
                             const char *format, ...)
{
    GString *message = g_string_new(NULL);
    if (waveform != NULL) {
        g_autofree char *name = lut_text_printable(waveform->name);
        g_string_printf(message, "waveform \"%s\": ", name);
    }
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(message, format, arguments);
    va_end(arguments);

    LutFinding *finding = g_new(LutFinding, 1);
    *finding = (LutFinding){
        .rule = rule_names[rule],
        .severity = severity,
        .message = g_string_free(message, FALSE),
        .slot = waveform != NULL ? (int32_t)waveform->slot : -1,
        .row = -1,
        .group = -1,
        .phase = -1,
    };
    g_ptr_array_add(findings, finding);
    return finding;
}

void lut_list_append(GString *list, const char *format, ...)
{
    if (list->len > 0)
        g_string_append(list, ", ");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(list, format, arguments);
    va_end(arguments);
}

uint32_t lut_findings_count(const GPtrArray *findings, LutSeverity severity)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        count += finding->severity == severity;
    }
    return count;
}

static void free_finding(void *data)
{
    LutFinding *finding = data;
    g_free(finding->message);
    g_free(finding);
}

static int compare_severity(const void *first, const void *second)
{
    const LutFinding *const *a = first, *const *b = second;
    return (int)(*a)->severity - (int)(*b)->severity;
}

/* Where erased cells read as zero, an erased table is simply an empty one. */
static bool is_erased(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    return chip->otp.erased != 0 &&
           lut_bytes_all(waveform->setting + chip->lut_offset, chip->lut_size, chip->otp.erased);
}

/* An erased or empty table earns one finding: the other rules would only describe its filler. */
static void check_waveform(GPtrArray *findings, const LutWaveform *waveform, bool *time_estimated)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    if (is_erased(waveform)) {
        lut_findings_add(
            findings, LUT_RULE_ERASED_BLOCK, LUT_SEVERITY_ERROR, waveform,
            "its table is erased (every byte is 0x%02X), which would drive the panel for %" G_GUINT64_FORMAT
            " frames. Replace or remove the waveform.",
            waveform->chip->otp.erased, timing.frames);
        return;
    }
    if (timing.frames == 0) {
        lut_findings_add(findings, LUT_RULE_EMPTY_WAVEFORM, LUT_SEVERITY_ERROR, waveform,
                         "no phase runs, so the panel would not refresh. Give a phase frames and at least one run, or "
                         "remove the waveform.");
        return;
    }
    lut_check_drive(findings, waveform, &timing);
    lut_check_waveform_codes(findings, waveform);
    *time_estimated |= timing.time_estimated;
}

/* What the rules said of one waveform. */
typedef struct {
    GPtrArray *findings;
    bool time_estimated;
} Verdict;

struct LutChecker {
    LutProject *project; /* the one last checked; NULL at first */
    GArray *verdicts;    /* one for each of its waveforms */
};

static void clear_verdict(void *data)
{
    g_clear_pointer(&((Verdict *)data)->findings, g_ptr_array_unref);
}

LutChecker *lut_checker_new(void)
{
    LutChecker *checker = g_new0(LutChecker, 1);
    checker->verdicts = g_array_new(FALSE, TRUE, sizeof(Verdict));
    g_array_set_clear_func(checker->verdicts, clear_verdict);
    return checker;
}

void lut_checker_free(LutChecker *checker)
{
    if (checker == NULL)
        return;
    lut_project_free(checker->project);
    g_array_unref(checker->verdicts);
    g_free(checker);
}

static void *copy_finding(const void *source, G_GNUC_UNUSED void *data)
{
    LutFinding *copy = g_memdup2(source, sizeof *copy);
    copy->message = g_strdup(copy->message);
    return copy;
}

/* In all that check_waveform() reads. */
static bool is_unchanged(const LutWaveform *before, const LutWaveform *now)
{
    const LutPanel *was = &before->project->panel, *is = &now->project->panel;
    return before->chip == now->chip && before->slot == now->slot && before->rows == now->rows &&
           before->assumed == now->assumed && strcmp(before->name, now->name) == 0 &&
           memcmp(before->setting, now->setting, now->chip->setting_size) == 0 && was->height == is->height &&
           was->assumed == is->assumed && memcmp(was->registers, is->registers, LUT_PANEL_BYTES) == 0;
}

static bool check_waveforms(LutChecker *checker, GPtrArray *findings, const LutProject *project)
{
    bool time_estimated = false;
    g_array_set_size(checker->verdicts, project->waveforms->len);
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        const LutWaveform *before = checker->project != NULL ? lut_project_get_waveform(checker->project, i) : NULL;
        Verdict *verdict = &g_array_index(checker->verdicts, Verdict, i);
        if (before == NULL || !is_unchanged(before, waveform)) {
            clear_verdict(verdict);
            *verdict = (Verdict){g_ptr_array_new_with_free_func(free_finding), false};
            check_waveform(verdict->findings, waveform, &verdict->time_estimated);
        }
        g_ptr_array_extend(findings, verdict->findings, copy_finding, NULL);
        time_estimated |= verdict->time_estimated;
    }
    lut_project_free(checker->project);
    checker->project = lut_project_copy(project);
    return time_estimated;
}

char *lut_describe_other_layout(const LutWaveform *waveform)
{
    g_autofree char *other = lut_text_printable(waveform->other_layout);
    return g_strdup_printf(
        "its source spoke for the layout %s, but it was imported as another, so its timing and levels "
        "may be misread. Import it again as %s or, if the choice was right, clear the mark "
        "(\"other_layout\" in the file).",
        other, other);
}

static void check_layouts(GPtrArray *findings, const LutProject *project)
{
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        g_autofree char *text = waveform->other_layout != NULL ? lut_describe_other_layout(waveform) : NULL;
        if (text != NULL)
            lut_findings_add(findings, LUT_RULE_OTHER_LAYOUT, LUT_SEVERITY_WARNING, waveform, "%s", text);
    }
}

GPtrArray *lut_checker_check(LutChecker *checker, const LutProject *project)
{
    GPtrArray *findings = g_ptr_array_new_with_free_func(free_finding);
    if (project->waveforms->len == 0) {
        lut_findings_add(findings, LUT_RULE_NO_WAVEFORM, LUT_SEVERITY_ERROR, NULL,
                         "the project has no waveform. Import one into it, or start from a template.");
        return findings;
    }

    check_layouts(findings, project);
    const bool time_estimated = check_waveforms(checker, findings, project);
    lut_check_ranges(findings, project);
    lut_check_panel_codes(findings, project);
    if (time_estimated)
        lut_findings_add(findings, LUT_RULE_DURATION_ESTIMATED, LUT_SEVERITY_NOTE, NULL,
                         "durations and net drive are estimates: the frame time is assumed, or is not stated in the "
                         "%s's datasheet. Time a refresh on the panel if they matter.",
                         project->chip->name);
    if (project->untuned)
        lut_findings_add(findings, LUT_RULE_UNTUNED, LUT_SEVERITY_NOTE, NULL,
                         "the project is marked as not tuned on a panel. Try it on yours before a burn, then clear "
                         "the mark (\"tuned\" in the file).");
    /* The sort is stable, so each severity stays in slot order. */
    g_ptr_array_sort(findings, compare_severity);
    return findings;
}

GPtrArray *lut_project_check(const LutProject *project)
{
    g_autoptr(LutChecker) checker = lut_checker_new();
    return lut_checker_check(checker, project);
}
