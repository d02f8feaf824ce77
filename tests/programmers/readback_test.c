/* Modules are staged byte by byte from the datasheets' OTP maps. */
#include "model/pattern.h"
#include "project/templates.h"
#include "readback/contents.h"
#include "support/support.h"
#include "virtual/bridge.h"

TestSuite(readback, .init = test_enter_scratch);

static ProgSession *open_chip(LutChip *chip, const char *programmer)
{
    g_autoptr(GError) error = NULL;
    ProgSession *session = prog_session_open(chip, &(ProgSessionConfig){.programmer = programmer}, &error);
    assert_ok(session != NULL, error);
    return session;
}

static uint8_t *area(const ProgSession *session, const char *name)
{
    size_t length = 0;
    return virtual_module_otp(prog_virtual_module(session->bus), name, &length);
}

static void stage_range(uint8_t *range, int32_t low, int32_t high)
{
    const uint32_t l = (uint32_t)low & 0xFFF, h = (uint32_t)high & 0xFFF;
    memcpy(range, (const uint8_t[]){(uint8_t)l, (uint8_t)(h << 4 | l >> 8), (uint8_t)(h >> 4)}, 3);
}

static void stage_ssd1680_slot(const ProgSession *session, size_t slot, uint8_t fill, int32_t low, int32_t high)
{
    memset(area(session, "waveforms") + 159 * slot, fill, 159);
    stage_range(area(session, "waveforms") + 5724 + 3 * slot, low, high);
}

static ProgContents *read_contents(ProgSession *session, const LutProject *expected)
{
    g_autoptr(GError) error = NULL;
    ProgContents *contents = prog_contents_read(session, &(ProgReadRequest){.expected = expected}, &error);
    assert_ok(contents != NULL, error);
    return contents;
}

static LutProject *read_project(ProgSession *session)
{
    g_autoptr(ProgContents) contents = read_contents(session, NULL);
    LutProject *project = prog_contents_to_project(contents, NULL);
    cr_assert_not_null(project);
    g_auto(GStrv) differences = prog_contents_compare(contents, project);
    cr_assert_null(differences[0], "%s", differences[0]);
    return project;
}

static int picked_byte(const LutProject *project, double celsius, uint32_t mode)
{
    const LutWaveform *waveform = lut_project_select(project, celsius, mode);
    return waveform != NULL ? waveform->setting[0] : -1;
}

static bool has_readable_slots(const LutChip *chip)
{
    return test_has_otp_map(chip) && chip->link.reading != LUT_READING_NONE;
}

Test(readback, every_chip_identifies_as_itself_and_reads_as_blank)
{
    for (const char *const *id = test_chip_ids(has_readable_slots); *id != NULL; id++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(ProgSession) session = open_chip(test_chip(*id), "virtual:bus=8080");
        ProgIdentity identity;
        assert_ok(prog_identify(session, &identity, &error), error);
        cr_assert_eq(identity.verdict, PROG_IDENTITY_MATCH, "%s: %s", *id, identity.detail);
        g_autoptr(ProgContents) contents = read_contents(session, NULL);
        cr_assert(prog_contents_is_blank(contents), "%s", *id);
    }
}

Test(readback, ram_size_tells_the_ssd1619a_from_the_ssd1680)
{
    static const char *const cases[][3] = {{"ssd1619a", "ssd1680", "wider than 176 x 296"},
                                           {"ssd1680", "ssd1619a", "smaller than 400 x 300"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *programmer = g_strdup_printf("virtual:file=%s.otp", cases[i][0]);
        prog_session_close(open_chip(test_chip(cases[i][0]), programmer));
        g_autoptr(ProgSession) session = open_chip(test_chip(cases[i][1]), programmer);
        ProgIdentity identity;
        assert_ok(prog_identify(session, &identity, &error), error);
        cr_assert_eq(identity.verdict, PROG_IDENTITY_MISMATCH);
        assert_contains(identity.detail, cases[i][2]);
    }
}

Test(readback, an_absent_module_and_a_stuck_busy_line_are_link_errors)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        for (const char *const *bus = LUT_KEYS("virtual:bus=8080,fault=absent", "virtual:fault=busy-stuck"); *bus;
             bus++) {
            g_autoptr(GError) error = NULL;
            g_autoptr(ProgSession) session = open_chip(test_chip(*id), *bus);
            ProgIdentity identity;
            cr_assert_not(prog_identify(session, &identity, &error), "%s, %s", *id, *bus);
            cr_assert_eq(error->code, PROG_ERROR_LINK);
            assert_contains(error->message, "Check that");
        }
    }
}

Test(readback, a_module_that_vanishes_at_any_step_never_gives_wrong_contents)
{
    for (const char *const *id = LUT_KEYS("ssd1619a", "uc8253"); *id != NULL; id++) {
        for (uint32_t step = 1; step < 120; step++) {
            g_autofree char *programmer = g_strdup_printf("virtual:fault=absent,fault-at=%u", step);
            g_autoptr(ProgSession) session = open_chip(test_chip(*id), programmer);
            uint8_t *otp = area(session, session->chip->otp.banks > 1 ? "image" : "waveforms");
            otp[100] = 0x42;
            g_autoptr(GError) error = NULL;
            g_autoptr(ProgContents) contents =
                prog_contents_read(session, &(ProgReadRequest){.needs_image = true}, &error);
            if (contents != NULL)
                cr_assert_arr_eq(g_bytes_get_data(contents->image, NULL), otp, session->chip->otp.size);
            else
                cr_assert_eq(error->code, PROG_ERROR_LINK);
        }
    }
}

Test(readback, failed_read_back_is_noticed)
{
    for (const char *const *id = LUT_KEYS("ssd1619a", "ssd1680", "uc8253"); *id != NULL; id++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(ProgSession) session = open_chip(test_chip(*id), "virtual:fault=no-readback");
        g_autofree uint8_t *image = g_malloc(session->chip->otp.size);
        bool readable = true;
        assert_ok(prog_read_image(session, image, &readable, &error), error);
        cr_assert_not(readable, "%s", *id);
    }
}

Test(readback, an_ssd1680_project_gets_its_modes_and_ids_from_the_module)
{
    g_autoptr(ProgSession) session = open_chip(test_chip("ssd1680"), "virtual");
    stage_ssd1680_slot(session, 0, 0x11, 0, 800);
    stage_ssd1680_slot(session, 33, 0x22, 0, 800);
    memcpy(area(session, "options"), (const uint8_t[]){0, 0, 0, 0, 0, 0x42, 1, 2, 3, 4}, 10);
    area(session, "user_id")[9] = 0x99;
    g_autoptr(LutProject) project = read_project(session);
    cr_assert_eq(picked_byte(project, 25, 1), 0x11);
    cr_assert_eq(picked_byte(project, 25, 2), 0x22);
    cr_assert_eq(lut_panel_get_code(&project->panel, lut_chip_field(project->chip, "ping_pong")), 1);
    GBytes *version = project->panel.items[lut_chip_item(project->chip, "version") - project->chip->otp.items];
    cr_assert_arr_eq(g_bytes_get_data(version, NULL), "\1\2\3\4", 4);

    lut_project_at_slot(project, 33)->mode = 1;
    g_autoptr(ProgContents) contents = read_contents(session, project);
    g_auto(GStrv) differences = prog_contents_compare(contents, project);
    cr_assert_str_eq(differences[0], "slot 33 is in display mode 2 in the module and 1 in the project");
}

Test(readback, a_sweep_finds_the_ssd1607s_fallback_and_ranges_to_a_sixteenth_of_a_degree)
{
    g_autoptr(ProgSession) session = open_chip(test_chip("ssd1607"), "virtual:bus=8080");
    uint8_t *otp = area(session, "waveforms");
    for (size_t slot = 0; slot < 3; slot++)
        memset(otp + 32 * slot, (int)(0x11 * (slot + 1)), 30);
    stage_range(otp + 224, -83, 645);
    stage_range(otp + 227, 160, 321);
    area(session, "vcom")[0] = 0x9B;

    g_autoptr(LutProject) project = read_project(session);
    cr_assert_eq(lut_project_count_waveforms(project), 3);
    const LutWaveform *fallback = lut_project_at_slot(project, 0), *wide = lut_project_at_slot(project, 1),
                      *narrow = lut_project_at_slot(project, 2);
    cr_assert(fallback->setting[0] == 0x11 && wide->setting[0] == 0x22 && narrow->setting[0] == 0x33);
    cr_assert(wide->range.low == -83 && wide->range.high == 645);
    cr_assert(narrow->range.low == 160 && narrow->range.high == 321);
    cr_assert(lut_waveform_is_assumed(wide, lut_chip_field(project->chip, "vsh")));
    cr_assert_eq(lut_waveform_get_code(wide, lut_chip_field(project->chip, "vcom")), 0x9B);
}

Test(readback, a_sweep_stands_in_for_failed_read_back_in_both_display_modes)
{
    g_autoptr(ProgSession) session = open_chip(test_chip("ssd1680"), "virtual:fault=no-readback");
    stage_ssd1680_slot(session, 3, 0x11, 0, 160);
    stage_ssd1680_slot(session, 4, 0x11, 320, 2047);
    stage_ssd1680_slot(session, 9, 0x22, -2048, 400);
    area(session, "options")[2] = 0x02;

    g_autoptr(LutProject) project = read_project(session);
    cr_assert_eq(picked_byte(project, 0, 1), -1);
    cr_assert_eq(picked_byte(project, 10, 1), 0x11);
    cr_assert_eq(picked_byte(project, 15, 1), -1);
    cr_assert_eq(picked_byte(project, 127.9375, 1), 0x11);
    cr_assert_eq(picked_byte(project, -127.9375, 2), 0x22);
    cr_assert_eq(picked_byte(project, 25.0625, 2), -1);
    cr_assert_eq(lut_project_select(project, 10, 1)->setting[158], 0x11);
}

Test(readback, a_sweep_looks_at_the_projects_own_ranges_however_narrow)
{
    g_autoptr(ProgSession) session = open_chip(test_chip("ssd1607"), "virtual:bus=8080");
    memset(area(session, "waveforms"), 0x11, 30);
    g_autoptr(LutProject) project = read_project(session);
    LutWaveform *narrow = lut_project_add_waveform(project, "narrow", 1, NULL);
    narrow->range = (LutRange){403, 405};
    narrow->setting[0] = 0x44;

    g_autoptr(ProgContents) before = read_contents(session, project);
    g_auto(GStrv) missing = prog_contents_compare(before, project);
    assert_contains(missing[0], "at 25.25 °C, byte 0 is 0x11 in the module and 0x44");
    area(session, "waveforms")[32] = 0x44;
    stage_range(area(session, "waveforms") + 224, 403, 405);
    g_autoptr(ProgContents) after = read_contents(session, project);
    g_auto(GStrv) none = prog_contents_compare(after, project);
    cr_assert_null(none[0], "%s", none[0]);
}

Test(readback, sensing_gives_each_chips_code_for_the_panels_vcom)
{
    static const struct {
        const char *id;
        uint8_t code;
    } cases[] = {{"ssd1607", 0x69}, {"ssd1619a", 0x50}, {"ssd1680", 0x50}, {"uc8253", 0x13}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(ProgSession) session = open_chip(test_chip(cases[i].id), "virtual:bus=8080,vcom=-2");
        g_autoptr(LutProject) project = lut_template_open(session->chip, "full", NULL);
        uint8_t bare = 0, with_rails = 0;
        assert_ok(prog_sense(session, NULL, &bare, &error), error);
        assert_ok(prog_sense(session, lut_project_get_waveform(project, 0), &with_rails, &error), error);
        cr_assert(bare == cases[i].code && with_rails == cases[i].code, "%s: %02X, %02X", cases[i].id, bare,
                  with_rails);
    }
}

static void expect_trial(LutChip *chip, const char *template)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = lut_template_open(chip, template, NULL);
    g_autoptr(ProgSession) session = open_chip(chip, "virtual");
    const LutWaveform *waveform = lut_project_get_waveform(project, 0);
    assert_ok(prog_try(session, waveform, &error), error);

    const VirtualModule *module = prog_virtual_module(session->bus);
    const LutRegister *first = &waveform->chip->registers[0];
    size_t length = 0;
    const uint8_t *table = virtual_module_register(module, first->command, &length);
    cr_assert(first->is_table && length == first->length, "%s: %zu bytes", chip->id, length);
    cr_assert_arr_eq(table, waveform->setting + waveform->chip->lut_offset, length);
    const bool twice = waveform->rows == LUT_ROWS_TRANSITIONS || chip->otp.has_spare;
    cr_assert_eq(virtual_module_refreshes(module), twice ? 2 : 1);
    /* A batch holds about 32 KiB, and a trial sends up to four pictures. */
    const uint32_t picture_bytes = chip->sources * chip->gates / 8;
    cr_assert_leq(session->batches, 3 + 4 * (picture_bytes / 0x8000), "%s", chip->id);
    if (!chip->link.busy_high && chip->row_count > 2)
        cr_assert_eq(virtual_module_register(module, 0x00, NULL)[0] & 0x30, chip->row_count == 5 ? 0x30 : 0x20);
}

Test(readback, every_sample_can_be_tried_in_a_few_batches)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_auto(GStrv) templates = lut_template_names(test_chip(*id));
        cr_assert_not_null(templates[0]);
        for (char **name = templates; *name != NULL; name++)
            expect_trial(test_chip(*id), *name);
    }
}

Test(readback, the_pattern_has_a_bar_for_every_source_row_and_none_for_vcom)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const LutChip *chip = test_chip(*id);
        g_autoptr(LutProject) project = lut_project_new(test_chip(*id));
        const LutWaveform *waveform = lut_project_add_waveform(project, "any", 0, NULL);
        bool seen[LUT_MAX_ROWS] = {false};
        for (uint32_t x = 0; x < project->panel.width; x++)
            seen[lut_pattern_row(waveform, x, 0)] = true;
        for (uint32_t row = 0; row < chip->row_count; row++)
            cr_assert_eq(seen[row], !chip->rows[row].is_vcom, "%s, row %u", *id, row);
    }
}
