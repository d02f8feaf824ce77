#include "support/support.h"

#include "check/check.h"
#include "project/format.h"
#include "project/templates.h"

#include <math.h>

static void for_each_template(void (*test)(const LutProject *project, const char *template_name, const char *label))
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_auto(GStrv) names = lut_template_names(test_chip(*id));
        cr_assert_not_null(names[0], "%s has no template", *id);
        for (char **name = names; *name != NULL; name++) {
            g_autoptr(GError) error = NULL;
            g_autoptr(LutProject) project = lut_template_open(test_chip(*id), *name, &error);
            assert_ok(project != NULL, error);
            cr_assert_str_eq(project->chip->id, *id);
            g_autofree char *label = g_strdup_printf("%s, %s", *id, *name);
            test(project, *name, label);
        }
    }
}

Test(templates, every_chip_offers_what_it_can_do)
{
    const char *const expected[][2] = {
        {"ssd1607", "full partial greys temperatures"},
        {"il3829", "full partial greys temperatures"},
        {"ssd1619a", "full partial greys three-colour temperatures"},
        {"ssd1680", "full partial greys three-colour temperatures"},
        {"uc8253", "full three-colour temperatures"},
        {"il3895", "full partial greys temperatures"},
        {"ssd1683", "full partial greys three-colour temperatures"},
        {"ssd1683-kw", "full partial greys temperatures"},
        {"uc8175", "full temperatures"},
        {"uc8175-partial", "partial"},
        {"uc8253-kw", "full partial greys temperatures"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
        g_auto(GStrv) names = lut_template_names(test_chip(expected[i][0]));
        g_autofree char *joined = g_strjoinv(" ", names);
        cr_expect_str_eq(joined, expected[i][1]);
    }
}

static void expect_clean(const LutProject *project, G_GNUC_UNUSED const char *name, const char *label)
{
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        cr_expect_eq(finding->severity, LUT_SEVERITY_NOTE, "%s: %s", label, finding->message);
        cr_expect_str_neq(finding->rule, "rails-assumed", "%s: %s", label, finding->message);
        if (lut_project_get_waveform(project, 0)->chip->mode != 2)
            cr_expect_str_neq(finding->rule, "no-mode-1", "%s: %s", label, finding->message);
    }
}

Test(templates, every_template_checks_clean_with_nothing_assumed)
{
    for_each_template(expect_clean);
}

/* 15 V, or as near as the datasheets of the older UltraChip parts go. */
static double strongest_volts(const LutChip *chip)
{
    const bool is_weak = g_strv_contains(LUT_KEYS("uc8151c", "uc8176", "uc8175", "il91874"), chip->base->id);
    return is_weak ? 11 : 15;
}

static void expect_balanced(const LutProject *project, const char *name, const char *label)
{
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        const LutTiming timing = lut_waveform_timing(waveform);
        /* Whole frames of 5 V and of 11 V need not cancel. */
        const bool is_uneven = strcmp(name, "three-colour") == 0 && strongest_volts(project->chip) < 15;
        const double allowed = is_uneven ? lut_balance_tolerance(waveform) / 2 : 1e-9;
        for (uint32_t row = 0; row < waveform->chip->row_count; row++)
            cr_expect_lt(fabs(lut_balance_excess(waveform, &timing, row)), allowed, "%s, row %u", label, row);
    }
}

Test(templates, every_template_nets_zero)
{
    for_each_template(expect_balanced);
}

static double last_push_volts(const LutWaveform *waveform, uint32_t row)
{
    double last = 0;
    LutStep step;
    for (uint64_t frame = 0; lut_waveform_step_at_frame(waveform, row, frame, &step); frame += step.frames)
        if (step.level != 0)
            last = lut_waveform_level_volts(waveform, row, step.level, NULL);
    return last;
}

static void expect_right_polarity(const LutProject *project, const char *name, const char *label)
{
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
            const char *target = lut_waveform_get_row_name(waveform, row);
            const double volts = last_push_volts(waveform, row);
            if (strcmp(target, "black") == 0 || strcmp(target, "white to black") == 0)
                cr_expect_float_eq(volts, strongest_volts(project->chip), 1e-9, "%s, %s", label, target);
            if (strcmp(target, "white") == 0 || strcmp(target, "black to white") == 0)
                cr_expect_float_eq(volts, -strongest_volts(project->chip), 1e-9, "%s, %s", label, target);
            if (strcmp(target, "red") == 0 && strcmp(name, "three-colour") == 0)
                cr_expect_float_eq(volts, 5, 1e-9, "%s, %s", label, target);
        }
    }
}

Test(templates, each_row_ends_with_a_push_towards_its_colour)
{
    for_each_template(expect_right_polarity);
}

static void expect_marked(const LutProject *project, G_GNUC_UNUSED const char *name, const char *label)
{
    cr_expect(project->untuned, "%s", label);
    assert_contains(project->description, "not tuned on a panel");
    assert_contains(project->description, "VCOM");
}

Test(templates, every_template_says_that_it_is_not_tuned)
{
    for_each_template(expect_marked);
}

Test(templates, every_sample_is_as_the_library_writes_it)
{
    g_autoptr(GDir) folder = g_dir_open(test_source_path("samples"), 0, NULL);
    uint32_t count = 0;
    for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
        if (!g_str_has_suffix(name, ".lut.json"))
            continue;
        g_autofree char *path = g_build_filename(test_source_path("samples"), name, NULL);
        g_autoptr(LutProject) project = lut_project_load(path, NULL, NULL);
        g_autofree char *file = test_read_text(path), *printed = lut_project_print(project);
        cr_expect(strcmp(printed, file) == 0, "%s", name);
        count++;
    }
    cr_assert_gt(count, 0);
}

Test(templates, the_first_chips_keep_the_image_of_their_full_refresh)
{
    for (const char *const *id = LUT_KEYS("ssd1619a", "ssd1680", "uc8253", "uc8253-kw"); *id != NULL; id++) {
        g_autofree char *path = g_strdup_printf("tests/fixtures/full/%s-full.lut.json", *id);
        g_autoptr(LutProject) written = lut_project_load(test_source_path(path), NULL, NULL);
        g_autoptr(LutProject) fitted = lut_template_open(test_chip(*id), "full", NULL);
        g_autoptr(GBytes) expected = lut_image_build(written), image = lut_image_build(fitted);
        cr_expect(g_bytes_equal(expected, image), "%s", *id);
    }
}

static void expect_refusal(const char *chip, const char *name, const char *reason, const char *advice)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(lut_template_open(test_chip(chip), name, &error));
    assert_contains(error->message, reason);
    assert_contains(error->message, advice);
}

Test(templates, one_that_a_chip_cannot_have_is_refused_with_the_reason_and_a_chip_that_has_it)
{
    expect_refusal("ssd1607", "three-colour", "third colour", "ssd1680");
    expect_refusal("uc8253", "greys", "too few source rows", "uc8253-kw");
    expect_refusal("uc8253", "partial", "new colour alone", "uc8253-kw");
}

Test(templates, an_unknown_name_gets_the_list_even_if_it_spells_another_chips_sample)
{
    expect_refusal("uc8253", "kw-full", "unknown template", "full, three-colour or temperatures");
}
