/* Waveforms for firmware only, and what else a project remembers of a driver. */
#include "project/format.h"
#include "support/support.h"

static const char driver[] =
    "{\"format\": 1, \"chip\": \"il3897\", \"chip_guessed\": true, \"panel\": {\"setup\": [\"3C 05\", \"12\"]},"
    " \"waveforms\": [{\"name\": \"partial\", \"slot\": null, \"mode\": 2, \"other_layout\": \"uc8151c\"},"
    " {\"name\": \"fast\", \"slot\": null}, {\"name\": \"full\"}]}";

static LutProject *parse(const char *text)
{
    g_autoptr(GBytes) data = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    LutProject *project = lut_project_parse(data, "p.json", NULL, &error);
    assert_ok(project != NULL, error);
    return project;
}

Test(firmware_only, the_file_and_a_copy_keep_what_a_driver_gave)
{
    g_autoptr(LutProject) first = parse(driver);
    g_autofree char *text = lut_project_print(first);
    g_autoptr(LutProject) second = parse(text);
    g_autoptr(LutProject) project = lut_project_copy(second);
    cr_assert(lut_project_equal(first, project));
    cr_assert(project->chip_is_guessed);
    assert_contains(text, "\"setup\": [\"3C 05\", \"12\"]");
    const LutWaveform *partial = lut_project_get_waveform(project, 1);
    cr_assert_str_eq(partial->name, "partial");
    cr_assert(lut_waveform_is_for_firmware(partial) && partial->mode == 2);
    cr_assert_str_eq(partial->other_layout, "uc8151c");
    cr_assert_str_eq(lut_project_select(project, 20, 1)->name, "full");

    cr_assert(lut_panel_add_setup(&project->panel, 0x20, NULL, 0));
    cr_assert_not(lut_project_equal(first, project));
    second->chip_is_guessed = false;
    cr_assert_not(lut_project_equal(first, second));
}

Test(firmware_only, they_keep_their_order_and_take_no_slot)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("uc8253"));
    for (uint32_t i = 0; i < 256; i++)
        lut_project_add_for_firmware(project, project->chip, lut_number(i).text, NULL)->range.high = -16 * (int)(i % 9);
    cr_assert_null(lut_project_add_for_firmware(project, project->chip, "one too many", NULL));
    lut_project_remove_waveform(project, lut_project_get_waveform(project, 0));
    cr_assert_not_null(lut_project_add_for_firmware(project, project->chip, "256", NULL));
    cr_assert_null(lut_project_select(project, -20, 1));
    cr_assert_eq(lut_project_add_waveform(project, "0", LUT_ANY_SLOT, NULL)->slot, 0);
    lut_project_arrange(project);
    for (uint32_t i = 0; i <= 256; i++)
        cr_assert_str_eq(lut_project_get_waveform(project, i)->name, lut_number(i).text);
    cr_assert_eq(lut_project_count_slotted(project), 1);
}

Test(firmware_only, mode_2_needs_no_slot_on_the_chips_whose_slots_have_no_modes)
{
    for (const char *const *id = LUT_KEYS("ssd1619a", "il3897", "ssd1675a"); *id != NULL; id++) {
        g_autoptr(LutProject) project = lut_project_new(test_chip(*id));
        LutWaveform *waveform = lut_project_add_waveform(project, "partial", LUT_ANY_SLOT, NULL);
        cr_assert_not(lut_waveform_set_mode(waveform, 2, NULL));
        cr_assert(lut_waveform_set_for_firmware(waveform, true, NULL) && lut_waveform_set_mode(waveform, 2, NULL));
        cr_assert_not(lut_waveform_set_for_firmware(waveform, false, NULL));
    }
    cr_assert_not(lut_chip_has_mode_2(test_chip("il3829")) || lut_chip_has_mode_2(test_chip("uc8253")));
}

Test(firmware_only, the_panel_holds_48_commands_of_16_bytes)
{
    LutPanel panel = {0};
    const uint8_t data[17] = {0};
    cr_assert_not(lut_panel_add_setup(&panel, 0x01, data, 17));
    for (uint32_t i = 0; i < 48; i++)
        cr_assert(lut_panel_add_setup(&panel, 0x01, data, 16));
    cr_assert_not(lut_panel_add_setup(&panel, 0x01, data, 0));
}
