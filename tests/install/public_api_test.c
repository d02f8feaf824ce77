/* The public headers and the shared libraries, with nothing private: chips and projects made by libepdlut are used by
 * libepdlut-programmers, and the reverse. */
#include <criterion/criterion.h>
#include <epdlut/programmers.h>
#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

static char *scratch;
static GError *error;

static void enter_scratch(void)
{
    scratch = g_dir_make_tmp("epdlut-XXXXXX", NULL);
    cr_assert(scratch != NULL && chdir(scratch) == 0);
    g_setenv("XDG_STATE_HOME", scratch, TRUE);
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status, G_GNUC_UNUSED int kind,
                        G_GNUC_UNUSED struct FTW *place)
{
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

TestSuite(public_api, .init = enter_scratch, .fini = remove_scratch);

#define assert_done(call) cr_assert(call, "%s", error != NULL ? error->message : "no error was set")

static void assert_failed(bool ok, GQuark domain, int code)
{
    cr_assert(!ok && g_error_matches(error, domain, code), "%s", error != NULL ? error->message : "no error was set");
    g_clear_error(&error);
}

static LutProject *sample(const char *chip)
{
    g_autofree char *path = g_strdup_printf(TEST_SAMPLES "/%s-full.lut.json", chip);
    LutProject *project = lut_project_load(path, NULL, &error);
    assert_done(project != NULL);
    return project;
}

static ProgProgrammer *open_for(const LutProject *project, const char *name)
{
    ProgProgrammer *programmer = prog_programmer_open(name, lut_project_get_chip(project), &error);
    assert_done(programmer != NULL);
    return programmer;
}

static bool agree(G_GNUC_UNUSED void *user, const char *summary)
{
    return strstr(summary, "VPP") != NULL;
}

static ProgBurn *accepted_burn(const LutProject *project, ProgBurnKind kind, uint32_t flags)
{
    ProgBurn *burn = prog_burn_new(project, kind, flags);
    prog_burn_accept(burn, "inferred");
    prog_burn_accept(burn, "unverified");
    return burn;
}

Test(public_api, every_chip_is_tried_burned_verified_and_read_back)
{
    static const char *const chips[] = {"ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw"};
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = sample(chips[i]);
        g_autoptr(ProgProgrammer) programmer = open_for(project, i < 2 ? "virtual:bus=8080" : "virtual");
        g_autoptr(ProgBurn) burn = accepted_burn(project, PROG_BURN_WAVEFORMS, 0);
        assert_done(prog_programmer_try(programmer, lut_project_get_waveform(project, 0), &error));
        assert_failed(prog_programmer_verify(programmer, project, &error), PROG_ERROR, PROG_ERROR_MISMATCH);
        assert_done(prog_burn_run(burn, programmer, agree, NULL, &error));
        cr_assert_str_eq(prog_burn_get_result(burn), i < 2 ? "partly-verified" : "verified");
        assert_done(prog_programmer_verify(programmer, project, &error));
        assert_done(prog_burn_run(burn, programmer, NULL, NULL, &error));
        cr_assert_str_eq(prog_burn_get_result(burn), "unchanged");

        g_autoptr(LutProject) read = prog_programmer_read(programmer, &error);
        assert_done(read != NULL && lut_project_save(read, "read.lut.json", &error));
        size_t length = 0, read_length = 0;
        const uint8_t *lut = lut_waveform_get_lut(lut_project_select(project, 25, 1), &length);
        const uint8_t *read_lut = lut_waveform_get_lut(lut_project_select(read, 25, 1), &read_length);
        cr_assert(length >= 30 && read_length == length && memcmp(lut, read_lut, length) == 0, "%s", chips[i]);
    }
}

Test(public_api, a_chip_tells_the_shape_of_its_table)
{
    g_autoptr(LutChip) chip = lut_chip_find("SSD1680", &error);
    assert_done(chip != NULL);
    cr_assert_str_eq(lut_chip_get_id(chip), "ssd1680");
    cr_assert(lut_chip_count_rows(chip) == 5 && lut_chip_count_groups(chip) == 12 && lut_chip_count_phases(chip) == 4);
}

Test(public_api, the_lut_is_what_the_datasheet_lays_out)
{
    g_autoptr(LutProject) project = sample("ssd1680");
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    assert_done(lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, 0, 0, 0, 77, &error));
    size_t length = 0;
    cr_assert_eq(lut_waveform_get_lut(waveform, &length)[60], 77);
    cr_assert_eq(length, 153);
}

Test(public_api, a_burn_needs_its_names_and_consent_and_a_dry_run_changes_nothing)
{
    g_autoptr(LutProject) project = sample("ssd1680");
    g_autoptr(ProgProgrammer) programmer = open_for(project, "virtual");
    g_autoptr(ProgBurn) burn = prog_burn_new(project, PROG_BURN_WAVEFORMS, 0);
    cr_assert(prog_burn_get_result(burn) == NULL && prog_burn_to_json(burn) == NULL);
    assert_failed(prog_burn_run(burn, programmer, agree, NULL, &error), PROG_ERROR, PROG_ERROR_REFUSED);
    g_autofree char *report = prog_burn_to_json(burn);
    cr_assert(strstr(report, "\"name\": \"inferred\"") != NULL, "%s", report);
    prog_burn_accept(burn, "inferred");
    assert_failed(prog_burn_run(burn, programmer, NULL, NULL, &error), PROG_ERROR, PROG_ERROR_REFUSED);

    g_autoptr(ProgBurn) dry = accepted_burn(project, PROG_BURN_WAVEFORMS, PROG_BURN_DRY_RUN);
    assert_done(prog_burn_run(dry, programmer, agree, NULL, &error));
    cr_assert_str_eq(prog_burn_get_result(dry), "planned");
    g_autoptr(ProgBurn) unknown = accepted_burn(project, PROG_BURN_WAVEFORMS, 1U << 20);
    assert_failed(prog_burn_run(unknown, programmer, agree, NULL, &error), PROG_ERROR, PROG_ERROR_USAGE);
    prog_programmer_cancel(programmer);
    assert_failed(prog_burn_run(burn, programmer, agree, NULL, &error), PROG_ERROR, PROG_ERROR_REFUSED);
}

Test(public_api, errors_tell_usage_link_and_burn_apart)
{
    g_autoptr(LutProject) project = sample("ssd1680");
    g_autoptr(LutProject) other = sample("uc8253");
    assert_failed(prog_programmer_open("virtual:fault=none-such", lut_project_get_chip(project), &error), PROG_ERROR,
                  PROG_ERROR_USAGE);
    g_autoptr(ProgProgrammer) absent = open_for(project, "virtual:fault=absent");
    assert_failed(prog_programmer_probe(absent, &error), PROG_ERROR, PROG_ERROR_LINK);

    g_autoptr(ProgProgrammer) programmer = open_for(project, "virtual:fault=stuck-bit");
    g_autoptr(ProgBurn) burn = accepted_burn(project, PROG_BURN_WAVEFORMS, 0);
    assert_failed(prog_programmer_verify(programmer, other, &error), PROG_ERROR, PROG_ERROR_USAGE);
    assert_failed(prog_burn_run(burn, programmer, agree, NULL, &error), PROG_ERROR, PROG_ERROR_BURN);
    cr_assert_str_eq(prog_burn_get_result(burn), "failed");
    prog_programmer_cancel(programmer);
    assert_failed(prog_programmer_probe(programmer, &error), PROG_ERROR, PROG_ERROR_REFUSED);
}

Test(public_api, a_jig_burns_a_serial_number_and_a_sensed_vcom)
{
    static const uint8_t serial[10] = {0x12, 0x34, 0x56, 0x78, 0x9A};
    g_autoptr(LutProject) project = sample("ssd1619a");
    assert_failed(lut_project_set_id(project, "serial", serial, 10, &error), LUT_ERROR, LUT_ERROR_INVALID);
    assert_failed(lut_project_set_id(project, "user_id", serial, 9, &error), LUT_ERROR, LUT_ERROR_RANGE);
    g_autoptr(LutProject) four_bits = sample("ssd1607");
    assert_failed(lut_project_set_id(four_bits, "version", serial, 1, &error), LUT_ERROR, LUT_ERROR_RANGE);
    assert_done(lut_project_set_id(project, "user_id", serial, 10, &error));

    g_autoptr(ProgProgrammer) programmer = open_for(project, "virtual:vcom=-1.5");
    g_autoptr(ProgBurn) ids = accepted_burn(project, PROG_BURN_IDS, 0);
    g_autoptr(ProgBurn) vcom = accepted_burn(project, PROG_BURN_VCOM, PROG_BURN_SENSE);
    assert_done(prog_burn_run(ids, programmer, agree, NULL, &error));
    assert_done(prog_burn_run(vcom, programmer, agree, NULL, &error));
    g_autofree char *text = prog_programmer_probe(programmer, &error);
    assert_done(text != NULL);
    cr_assert(strstr(text, "12 34 56 78 9A") != NULL && strstr(text, "-1.5 V") != NULL, "%s", text);
}

Test(public_api, a_chip_that_cannot_be_read_needs_its_selection_byte)
{
    g_autoptr(LutProject) project = sample("ssd1607");
    g_autoptr(ProgProgrammer) programmer = open_for(project, "virtual");
    g_autoptr(ProgBurn) burn = accepted_burn(project, PROG_BURN_WAVEFORMS, 0);
    assert_failed(prog_burn_run(burn, programmer, agree, NULL, &error), PROG_ERROR, PROG_ERROR_REFUSED);
    prog_burn_set_selection(burn, 0x00);
    assert_done(prog_burn_run(burn, programmer, agree, NULL, &error));
    cr_assert_str_eq(prog_burn_get_result(burn), "unverified");
}
