/* What the commands make of waveforms for firmware only, a guessed chip and a forced layout. */
#include "support/support.h"

#include "project/templates.h"

#define MODULE "-p virtual:file=m.json"
#define CC "cc -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Werror main.c && ./a.out"

TestSuite(firmware_only, .init = test_enter_scratch);

static void save(const LutProject *project)
{
    cr_assert(lut_project_save(project, "p.lut.json", NULL));
}

/* Saves p.lut.json with "full", and "fast" for firmware only, which is in mode 2 where it can be. */
static LutProject *start(const char *chip, bool has_slot)
{
    LutProject *project = lut_template_open(test_chip(chip), "full", NULL);
    LutWaveform *full = lut_project_get_waveform(project, 0);
    cr_assert(lut_waveform_set_for_firmware(full, true, NULL));
    LutWaveform *fast = lut_project_add_copy(project, full, NULL);
    g_free(fast->name);
    fast->name = g_strdup("fast");
    fast->mode = lut_waveform_count_modes(fast);
    cr_assert(lut_waveform_set_for_firmware(full, !has_slot, NULL));
    save(project);
    return project;
}

Test(firmware_only, a_project_without_slots_passes_the_check_and_has_no_image)
{
    for (const char *const *chip = LUT_KEYS("ssd1607", "il3897", "ssd1680", "uc8253"); *chip != NULL; chip++) {
        lut_project_free(start(*chip, false));
        const char *findings = test_expect(0, "epdlut check p.lut.json --strict");
        cr_assert(!strstr(findings, "range") && !strstr(findings, "no-mode-1"), "%s", findings);
        assert_contains(test_expect(2, "epdlut export p.lut.json --what otp -o otp.bin"), "for firmware only");
        assert_contains(test_expect(2, "epdlut verify --against p.lut.json -p virtual"), "for firmware only");
        assert_contains(test_expect(3, "epdlut program ws p.lut.json -p virtual --yes"), "for firmware only");
    }
}

Test(firmware_only, an_image_a_burn_and_verify_leave_it_out_and_say_so)
{
    for (const char *const *chip = LUT_KEYS("ssd1607", "ssd1619a", "ssd1680", "uc8253"); *chip != NULL; chip++) {
        g_autoptr(LutProject) project = start(*chip, true);
        memset(lut_project_get_waveform(project, 1)->setting, 0, LUT_MAX_SETTING); /* an error, if it counted */
        save(project);
        test_expect(0, "rm -f m.json q.lut.json && epdlut new --chip %s -o q.lut.json", *chip);
        const char *said = "left out: \"fast\"";
        assert_contains(test_expect(0, "epdlut export p.lut.json --what otp -o p.bin"), said);
        test_expect(0, "epdlut export q.lut.json --what otp -o q.bin && cmp p.bin q.bin");
        assert_contains(test_expect(0, "epdlut diff p.lut.json q.bin"), said);
        assert_contains(test_expect(0, "epdlut program ws p.lut.json " MODULE ",bus=8080 --yes --accept inferred"),
                        said);
        assert_contains(test_expect(0, "epdlut verify --against p.lut.json " MODULE ",bus=8080"), said);
    }
}

Test(firmware_only, it_is_tried_by_name_in_its_own_mode)
{
    for (const char *const *chip = LUT_KEYS("ssd1619a", "il3897", "ssd1675a", "ssd1680"); *chip != NULL; chip++) {
        lut_project_free(start(*chip, false));
        assert_contains(test_expect(2, "epdlut try p.lut.json -p virtual"), "\"fast\" (firmware only)");
        assert_contains(test_expect(0, "epdlut try p.lut.json -p virtual --waveform fast --trace 2.txt --json"),
                        "\"slot\": null");
        test_expect(0, "epdlut try p.lut.json -p virtual --waveform full --trace 1.txt");
        test_expect(0, "grep -A1 ' 22$' 2.txt | grep -q CF && grep -A1 ' 22$' 1.txt | grep -q C7");
    }
}

Test(firmware_only, no_temperature_picks_it)
{
    lut_project_free(start("il3897", true));
    assert_contains(test_expect(0, "epdlut show p.lut.json --temperature 20 --mode 2"), "would pick no waveform");
    test_expect(2, "epdlut try p.lut.json -p virtual --mode 2");
    test_expect(2, "epdlut show p.lut.json --waveform 64");
    test_write_text("main.c",
                    "#include \"lut.h\"\n"
                    "int main(void) { return p_select(0) != &p_full_waveform || p_fast_waveform.slot != 255; }\n");
    test_expect(0, "epdlut export p.lut.json -o lut.h && " CC);
    test_expect(0, "epdlut export p.lut.json -o p.dts && grep -q 'partial {' p.dts && grep -q 'full {' p.dts");
}

Test(firmware_only, without_slots_the_selector_gives_the_first_of_the_mode)
{
    for (const char *const *chip = LUT_KEYS("il3897", "ssd1680"); *chip != NULL; chip++) {
        lut_project_free(start(*chip, false));
        test_write_text(
            "main.c",
            "#include \"lut.h\"\n"
            "int main(void) { return p_select(0, 1) != &p_full_waveform || p_select(0, 2) != &p_fast_waveform; }\n");
        test_expect(0, "epdlut export p.lut.json -o lut.h && " CC);
        test_expect(0, "epdlut export p.lut.json -o lut.py && python3 -B -c 'from lut import *; "
                       "assert select(20) is P_FULL_WAVEFORM and select(20, 2) is P_FAST_WAVEFORM'");
        assert_contains(test_expect(0, "epdlut export p.lut.json -f rust"), "i32::MAX, 2) => Some(&P_FAST_WAVEFORM)");
    }
}

Test(firmware_only, the_aids_keep_it_without_a_slot_and_a_ladder_gives_slots)
{
    lut_project_free(start("ssd1680", false));
    test_expect(0, "epdlut preview p.lut.json --waveform fast -o p.png && epdlut balance p.lut.json -o b.lut.json");
    test_expect(0, "epdlut scale b.lut.json --by 2 --waveform fast -o s.lut.json");
    assert_contains(test_expect(1, "epdlut diff p.lut.json s.lut.json --json"), "\"slot\": null");
    for (const char *const *chip = LUT_KEYS("il3897", "uc8253"); *chip != NULL; chip++)
        test_expect(0, "epdlut convert p.lut.json --to %s --lossy -o - | grep -c '\"slot\": null' | grep -x 2", *chip);
    test_expect(0, "epdlut ladder p.lut.json --waveform full --boundaries 10 --factors 2,1 -o l.lut.json");
    cr_assert_str_eq(test_expect(0, "grep -o '\"slot\": [^,]*' l.lut.json"),
                     "\"slot\": 0\n\"slot\": 1\n\"slot\": null\n");
    lut_project_free(start("il3897", false));
    assert_contains(test_expect(2, "epdlut ladder p.lut.json --waveform fast --boundaries 10 --factors 2,1 -o -"),
                    "no display mode 2");
}

Test(firmware_only, a_guessed_chip_is_never_burned)
{
    g_autoptr(LutProject) project = start("ssd1680", true);
    project->chip_is_guessed = true;
    save(project);
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "The chip is guessed");
    for (const char *const *kind = LUT_KEYS("ws", "vcom --sense", "id", "ws --dry-run"); *kind != NULL; kind++)
        assert_contains(
            test_expect(3, "epdlut program %s p.lut.json " MODULE " --yes --accept identity,inferred", *kind),
            "--chip");
    test_expect(0, "test ! -e m.json && epdlut try p.lut.json -p virtual");
    test_expect(0,
                "sed -i /chip_guessed/d p.lut.json && epdlut program ws p.lut.json " MODULE " --yes --accept inferred");
}

Test(firmware_only, convert_keeps_a_forced_layout_and_drops_the_set_up)
{
    g_autoptr(LutProject) project = start("ssd1680", true);
    lut_project_get_waveform(project, 0)->other_layout = g_strdup("uc8151c");
    lut_panel_add_setup(&project->panel, 0x3C, (const uint8_t[]){0x05}, 1);
    save(project);
    assert_contains(test_expect(1, "epdlut check p.lut.json --strict"), "[other-layout]");
    assert_contains(test_expect(3, "epdlut program ws p.lut.json -p virtual --yes"), "other-layout");
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "uc8151c");
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "Set-up: 3C 05");
    assert_contains(test_expect(0, "epdlut show p.lut.json --json"), "\"setup\": [\"3C 05\"]");
    assert_contains(test_expect(0, "epdlut convert p.lut.json --to ssd1681 -o q.lut.json"),
                    "set-up commands are left out");
    test_expect(0, "grep -q '\"other_layout\": \"uc8151c\"' q.lut.json && ! grep -q setup q.lut.json");
}
