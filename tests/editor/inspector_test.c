/* The inspector's properties and the map of bytes, without a display. Codes and offsets are the datasheets'. */
#include "inspector/property.h"
#include "panes/byte_map.h"
#include "project/format.h"
#include "project/templates.h"
#include "support/support.h"

static EdDocument *document;
static EdProperties *properties;

static void open_project(LutProject *project)
{
    g_clear_object(&document);
    ed_properties_free(properties);
    document = ed_document_new();
    properties = ed_properties_new(project->chip);
    ed_document_open(document, project, NULL, false);
}

static void open_sample(const char *chip, const char *template)
{
    open_project(lut_template_open(test_chip(chip), template, NULL));
}

static const EdProperty *find(const char *name)
{
    for (uint32_t section = 0; section < ED_SECTIONS; section++)
        for (guint i = 0; i < properties->sections[section]->len; i++)
            if (strcmp(g_array_index(properties->sections[section], EdProperty, i).name, name) == 0)
                return &g_array_index(properties->sections[section], EdProperty, i);
    return NULL;
}

static bool type(const char *name, const char *text)
{
    return ed_property_set(find(name), document, (EdInput){.text = text});
}

static bool choose(const char *name, uint32_t code)
{
    return ed_property_set(find(name), document, (EdInput){.code = code});
}

static const LutWaveform *waveform_at(uint32_t slot)
{
    return lut_project_at_slot(ed_document_get_project(document), slot);
}

Test(inspector, offers_only_what_the_chip_has)
{
    open_sample("ssd1607", "full");
    cr_assert(find("frames") && !find("pair-runs") && !find("group-runs") && !find("group-rate") && !find("mode"));
    g_autoptr(GArray) levels = ed_property_list(find("level"), document);
    cr_assert_eq(levels->len, 3);
    open_sample("ssd1680", "full");
    cr_assert(find("pair-runs") && find("group-rate") && find("gates-on") && find("mode") && !find("frame-rate"));
}

Test(inspector, lists_rails_by_value_after_an_undocumented_code)
{
    open_project(test_project("ssd1680", (uint8_t[159]){[60] = 1}, 159));
    g_autoptr(GArray) options = ed_property_list(find("field-vsh2"), document);
    const EdOption *list = &g_array_index(options, EdOption, 0);
    cr_assert_str_eq(list[0].text, "0x00 (undocumented)");
    cr_assert(list[1].code == 0x8E && strcmp(list[1].text, "2.4 V") == 0);
    cr_assert(list[options->len - 1].code == 0x4B && strcmp(list[options->len - 1].text, "17 V") == 0);
}

Test(inspector, confirming_an_assumed_rail_keeps_its_code)
{
    open_project(test_project("ssd1680", (uint8_t[153]){[60] = 1}, 153));
    g_auto(EdReading) before = ed_property_read(find("field-vsh1"), document);
    cr_assert(before.confirmable && ed_byte_is_assumed(waveform_at(0), 155));
    cr_assert(choose("field-vsh1", before.code));
    cr_assert(waveform_at(0)->setting[155] == 0x41 && !ed_byte_is_assumed(waveform_at(0), 155));
    g_auto(EdReading) vcom = ed_property_read(find("field-vcom"), document);
    cr_assert(vcom.assumed && !vcom.confirmable, "a VCOM that was never set has no value to confirm");
}

Test(inspector, gives_the_frame_rate_that_follows_from_the_line_time)
{
    open_sample("ssd1607", "full");
    cr_assert(type("height", "300") && choose("field-dummy_lines", 22) && choose("field-line_time", 8));
    g_auto(EdReading) rate = ed_property_read(find("frame-rate"), document);
    cr_assert_str_eq(rate.text, "50.1 Hz"); /* 322 lines of 62 us */
}

Test(inspector, refuses_what_does_not_fit_and_changes_nothing)
{
    static const char *const refused[][2] = {
        {"frames", "16"},     {"frames", "-1"},        {"frames", "1.5"},     {"frames", ""},
        {"width", "201"},     {"height", "0"},         {"range-low", "5.01"}, {"range-high", "-128"},
        {"ink", "0"},         {"ink", "0.12345678"},   {"crc", "nonesuch"},   {"operating-low", "127"},
        {"id-version", "10"}, {"id-version", "01 02"}, {"id-version", "0G"},
    };
    open_sample("ssd1607", "full");
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++)
        cr_assert_not(type(refused[i][0], refused[i][1]), "%s took \"%s\"", refused[i][0], refused[i][1]);
    cr_assert_null(ed_document_get_undo_label(document));
}

Test(inspector, each_change_is_one_step_and_is_saved)
{
    static const char *const changes[][3] = {
        {"id-version", "0a0B 0c0d", "0A 0B 0C 0D"},
        {"crc", " xmodem ", "CRC-16/XMODEM"},
        {"description", "<b>é", "<b>é"},
        {"range-low", "-3.0625", "-3.0625"},
        {"group-runs", "256", "\"runs\": 256"},
    };
    open_sample("ssd1680", "full");
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        cr_assert(type(changes[i][0], changes[i][1]));
        g_autofree char *text = lut_project_print(ed_document_get_project(document));
        assert_contains(text, changes[i][2]);
        ed_document_undo(document);
        cr_assert_not(ed_document_is_modified(document));
    }
}

Test(inspector, a_taken_slot_is_swapped_and_the_selection_follows)
{
    open_sample("ssd1680", "temperatures");
    g_autofree char *first = g_strdup(waveform_at(0)->name), *third = g_strdup(waveform_at(2)->name);
    cr_assert(choose("slot", 2));
    cr_assert_str_eq(ed_document_get_waveform(document)->name, first);
    cr_assert_str_eq(waveform_at(0)->name, third);
}

Test(inspector, for_firmware_only_takes_the_slot_and_gives_one_back)
{
    open_sample("il3897", "full");
    cr_assert(ed_property_applies(find("slot"), document) && !ed_property_applies(find("mode"), document));
    cr_assert(choose("for-firmware", 1) && choose("mode", 2));
    cr_assert_eq(lut_waveform_get_slot(ed_document_get_waveform(document)), LUT_NO_SLOT);
    cr_assert_not(ed_property_applies(find("slot"), document) || ed_property_applies(find("range-low"), document));
    cr_assert_not(choose("for-firmware", 0), "the IL3897's slots have no mode 2");
    cr_assert(choose("mode", 1) && choose("for-firmware", 0));
    cr_assert_not(ed_document_is_modified(document));
}

Test(inspector, confirming_the_chip_and_the_layout_can_be_undone)
{
    LutProject *project = lut_template_open(test_chip("ssd1680"), "full", NULL);
    project->chip_is_guessed = true;
    lut_project_get_waveform(project, 0)->other_layout = g_strdup("ssd1681");
    open_project(project);
    cr_assert(choose("chip-guessed", 0) && choose("other-layout", 0));
    cr_assert(!ed_document_get_project(document)->chip_is_guessed && waveform_at(0)->other_layout == NULL);
    ed_document_undo(document);
    ed_document_undo(document);
    cr_assert(ed_property_applies(find("chip-guessed"), document));
    cr_assert_str_eq(waveform_at(0)->other_layout, "ssd1681");
}

Test(inspector, a_boundary_moves_for_both_neighbours)
{
    open_sample("uc8253", "temperatures");
    cr_assert(type("range-high", "-7"));
    cr_assert(waveform_at(0)->range.high == -7 * 16 && waveform_at(1)->range.low == -7 * 16);
    cr_assert_not(type("range-high", "100"));
}

Test(inspector, shares_the_rails_and_not_the_frame_rate)
{
    open_sample("uc8253", "temperatures");
    const uint8_t rate = waveform_at(1)->setting[0];
    cr_assert(choose("field-vsh", 7) && choose("field-frame_rate", 31));
    ed_share_rails(document);
    cr_assert(waveform_at(1)->setting[2] == 7 && waveform_at(1)->setting[0] == rate);
}

Test(bytes, lights_exactly_the_selection)
{
    open_sample("ssd1680", "full");
    ed_document_select(document, (EdSelection){.row = 2, .group = 3, .phase = 2});
    const EdLitByte expected[] = {
        {LUT_CELL_LEVEL, 27, 0x0C},      {LUT_CELL_FRAMES, 84, 0xFF}, {LUT_CELL_PAIR_RUNS, 86, 0xFF},
        {LUT_CELL_GROUP_RUNS, 87, 0xFF}, {LUT_CELL_RATE, 145, 0x0F},  {LUT_CELL_GATES_ON, 150, 0x01},
    };
    EdLitByte lit[ED_MAX_LIT_BYTES];
    cr_assert_eq(ed_list_lit_bytes(document, lit), G_N_ELEMENTS(expected));
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
        cr_assert(lit[i].cell == expected[i].cell && lit[i].offset == expected[i].offset &&
                      lit[i].mask == expected[i].mask,
                  "cell %zu is in byte %u, bits %02X", i, lit[i].offset, lit[i].mask);
}

Test(bytes, a_byte_leads_to_the_nearest_place_in_it)
{
    const LutChip *chip = test_chip("ssd1680");
    EdSelection at = {.row = 1, .phase = 1};
    cr_assert(ed_byte_find_place(chip, 27, &at) && at.row == 2 && at.group == 3 && at.phase == 1);
    cr_assert(ed_byte_find_place(chip, 71, &at) && at.row == 2 && at.group == 1 && at.phase == 3);
    cr_assert_not(ed_byte_find_place(chip, 158, &at));
    cr_assert_str_eq(ed_byte_find_field(chip, 158)->key, "vcom");
}
