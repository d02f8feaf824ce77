/* What the import and export dialogs offer and do, without a display. */
#include "project/templates.h"
#include "support/support.h"
#include "transfer/offer.h"
#include "transfer/output.h"
#include "transfer/ticks.h"

/* The LUT's lengths, from the datasheets. */
enum {
    SSD1607_LUT = 30,
    SSD1680_LUT = 153,
    UC8253_KW_ROW = 42
};

static void append_array(GString *source, const char *name, const char *first, size_t length)
{
    g_string_append_printf(source, "const unsigned char %s[] = {%s", name, first);
    for (size_t i = 1; i < length; i++)
        g_string_append(source, ", 0x01");
    g_string_append(source, "};\n");
}

static LutTables *search_source(GString *source, const char *chip)
{
    g_autoptr(GBytes) data = g_string_free_to_bytes(source);
    LutChip *const chips[] = {chip != NULL ? test_chip(chip) : NULL, NULL};
    LutTables *found = ed_offer_search(data, "driver.c", chips, false, NULL);
    cr_assert_not_null(found);
    return found;
}

static LutTables *search_driver(const char *chip)
{
    GString *source = g_string_new(NULL);
    append_array(source, "lut_broken", "UNKNOWN", SSD1680_LUT);
    append_array(source, "lut_small", "0x12", SSD1607_LUT);
    append_array(source, "lut_large", "0x48", SSD1680_LUT);
    return search_source(source, chip);
}

static GPtrArray *take_first(const LutTables *found)
{
    g_autoptr(GPtrArray) ticks = g_ptr_array_new();
    g_ptr_array_add(ticks, found->candidates->pdata[ed_offer_pick(found, NULL)]);
    return ed_ticks_take(found, ticks, NULL, NULL, NULL);
}

/* Command 44h gives the last byte of a line, 01h the last gate, and CFh after 22h is display mode 2. */
static LutTables *search_whole_driver(const char *chip)
{
    GString *source = g_string_new("/* SSD1680 */\n");
    append_array(source, "lut_quick", "0x40", SSD1680_LUT);
    append_array(source, "lut_slow", "0x48", SSD1680_LUT);
    append_array(source, "lut_spare", "0x80", SSD1680_LUT);
    g_string_append(source, "void start(void) {\n"
                            "  send_command(0x01); send_data(0xF9); send_data(0x00); send_data(0x00);\n"
                            "  send_command(0x44); send_data(0x00); send_data(0x0F);\n"
                            "  send_command(0x32); send_data(lut_slow, 153);\n"
                            "  send_command(0x22); send_data(0xC7); send_command(0x20);\n"
                            "}\n"
                            "void hurry(void) {\n"
                            "  send_command(0x32); send_data(lut_quick, 153);\n"
                            "  send_command(0x22); send_data(0xCF); send_command(0x20);\n"
                            "}\n");
    return search_source(source, chip);
}

static LutProject *import_proposed(const LutTables *found, const LutProject *into, const LutWaveform **added)
{
    g_autoptr(GPtrArray) ticks = ed_ticks_propose(found, NULL);
    g_autoptr(GPtrArray) notes = lut_notes_new();
    cr_assert_not_null(ticks);
    g_autoptr(GPtrArray) tables = ed_ticks_take(found, ticks, NULL, notes, NULL);
    return ed_offer_import(&(EdImportRequest){.tables = tables, .into = into}, added, notes, NULL);
}

Test(offer, the_open_chip_is_the_default_only_where_a_table_fits_it)
{
    g_autoptr(LutTables) fitting = search_driver("ssd1680");
    g_autoptr(LutTables) other = search_driver("ssd1619a");
    cr_assert_str_eq(fitting->chip->id, "ssd1680");
    cr_assert_null(other->chip);
    cr_assert_eq(other->candidates->len, 3);
}

Test(offer, an_unreadable_table_is_listed_with_its_cause_and_never_picked)
{
    g_autoptr(LutTables) found = search_driver(NULL);
    const LutCandidate *broken = found->candidates->pdata[0];
    g_auto(EdOfferText) text = ed_offer_describe(found, broken);
    cr_assert_str_eq(text.name, "lut_broken");
    cr_assert_not_null(strstr(text.warning, "UNKNOWN"));
    cr_assert_eq(ed_offer_pick(found, NULL), 1);
    cr_assert_eq(ed_offer_pick(found, broken->tables->pdata[0]), 1);
}

Test(offer, a_table_is_described_by_line_size_kind_and_chips)
{
    g_autoptr(LutTables) found = search_driver(NULL);
    g_auto(EdOfferText) text = ed_offer_describe(found, found->candidates->pdata[1]);
    cr_assert_str_eq(text.line, "line 2");
    cr_assert_str_eq(text.summary, "30 bytes, a LUT of ssd1607, il3829, ssd1608, il3820 or 2 more");
}

Test(offer, a_set_whose_names_say_too_little_is_unclear)
{
    GString *source = g_string_new(NULL);
    for (const char *const *name = (const char *[]){"lut_vcom", "lut_ww", "lut_one", "lut_two", "lut_three", NULL};
         *name; name++)
        append_array(source, *name, "0x01", UC8253_KW_ROW);
    g_autoptr(LutTables) found = search_source(source, "uc8253-kw");
    cr_assert(ed_offer_is_unclear(found, found->candidates->pdata[ed_offer_pick(found, NULL)]));
}

Test(offer, adding_works_on_a_copy_and_takes_the_typed_options)
{
    g_autoptr(LutProject) open = lut_template_open(test_chip("ssd1680"), "full", NULL);
    g_autoptr(LutTables) found = search_driver("ssd1680");
    g_autoptr(GPtrArray) tables = take_first(found);
    EdImportRequest request = {.tables = tables};
    request.into = open;
    request.high = " 5 ";
    request.vcom = "-1.5";
    request.mode = 2;
    const LutWaveform *added = NULL;
    g_autoptr(LutProject) result = ed_offer_import(&request, &added, NULL, NULL);
    cr_assert_eq(open->waveforms->len, 1);
    cr_assert_eq(result->waveforms->len, 2);
    cr_assert_eq(added->setting[0], 0x48);
    cr_assert_eq(added->range.low, -128 * 16);
    cr_assert_eq(added->range.high, 5 * 16);
    cr_assert_eq(added->mode, 2);
    cr_assert_eq(lut_waveform_get_code(added, lut_chip_field(added->chip, "vcom")), 0x3C);
}

Test(offer, bad_options_are_refused_by_name)
{
    static const char *const cases[][4] = {
        {"cold", "", "", "Range"}, {"20", "10", "", "Range"}, {"", "", "1,5", "VCOM"}, {"", "", "-40", "VCOM"}};
    g_autoptr(LutTables) found = search_driver("ssd1680");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GPtrArray) tables = take_first(found);
        EdImportRequest request = {.tables = tables};
        request.low = cases[i][0];
        request.high = cases[i][1];
        request.vcom = cases[i][2];
        const LutWaveform *added = NULL;
        g_autoptr(GError) error = NULL;
        cr_assert_null(ed_offer_import(&request, &added, NULL, &error));
        cr_assert_not_null(strstr(error->message, cases[i][3]), "%s", error->message);
    }
}

Test(offer, no_note_speaks_of_a_flag)
{
    g_autoptr(LutProject) open = lut_template_open(test_chip("ssd1680"), "full", NULL);
    g_autoptr(LutTables) found = search_driver("ssd1680");
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GPtrArray) tables = take_first(found);
    EdImportRequest request = {.tables = tables};
    request.into = open;
    const LutWaveform *added = NULL;
    lut_project_free(ed_offer_import(&request, &added, notes, NULL));
    g_autoptr(LutTables) none = search_source(g_string_new("int main(void) { return 0; }\n"), NULL);
    g_ptr_array_add(notes, lut_tables_explain_absence(none));
    cr_assert_geq(notes->len, 5);
    for (guint i = 0; i < notes->len; i++) {
        const LutNote *note = notes->pdata[i];
        g_autofree char *text = ed_offer_word(note->text, note->remedy);
        cr_assert_null(strstr(text, "--"), "%s", text);
    }
}

Test(ticks, a_driver_becomes_one_project_with_its_chip_modes_and_panel)
{
    g_autoptr(LutTables) found = search_whole_driver(NULL);
    const LutWaveform *added = NULL;
    g_autoptr(LutProject) project = import_proposed(found, NULL, &added);
    cr_assert_str_eq(project->chip->id, "ssd1680");
    cr_assert_eq(project->waveforms->len, 3);
    cr_assert_str_eq(added->name, "lut_slow");
    cr_assert_eq(lut_project_get_waveform(project, 1)->mode, 2);
    cr_assert(lut_waveform_is_for_firmware(lut_project_get_waveform(project, 2)));

    g_autoptr(LutTable) table = ed_ticks_peek(found, found->candidates->pdata[1], project->chip);
    g_autofree char *panel = ed_offer_describe_panel(table->as, project);
    cr_assert_str_eq(panel, "128 × 250, as the file sets it up");
}

Test(ticks, several_are_added_to_a_copy_of_the_open_project)
{
    g_autoptr(LutProject) open = lut_template_open(test_chip("ssd1680"), "full", NULL);
    g_autoptr(LutTables) found = search_whole_driver("ssd1680");
    const LutWaveform *added = NULL;
    g_autoptr(LutProject) project = import_proposed(found, open, &added);
    cr_assert_eq(open->waveforms->len, 1);
    cr_assert_eq(project->waveforms->len, 4);
    cr_assert_str_eq(added->name, "lut_quick");
}

Test(ticks, a_file_for_several_chips_asks_for_one)
{
    GString *source = g_string_new(NULL);
    append_array(source, "lut_ssd1607", "0x12", SSD1607_LUT);
    append_array(source, "lut_ssd1680", "0x48", SSD1680_LUT);
    g_autoptr(LutTables) found = search_source(source, NULL);
    g_autoptr(GError) error = NULL;
    cr_assert_null(ed_ticks_propose(found, &error));
    cr_assert_eq(lut_error_get_remedy(error), LUT_REMEDY_CHOOSE_CHIP);
    cr_assert_not_null(strstr(error->message, "several chips"), "%s", error->message);
}

Test(ticks, those_that_fit_another_chip_are_carried_over_to_it)
{
    g_autoptr(LutTables) before = search_driver(NULL);
    g_autoptr(LutTables) after = search_driver("ssd1680");
    g_autoptr(GPtrArray) ticks = ed_ticks_carry(after, before->candidates);
    cr_assert_eq(ticks->len, 1);
    cr_assert_str_eq(((const LutCandidate *)ticks->pdata[0])->name, "lut_large");
}

Test(output, no_mix_of_choices_is_refused_by_any_format)
{
    g_autoptr(LutProject) project = lut_template_open(test_chip("ssd1680"), "full", NULL);
    for (const char *const *name = lut_export_formats(); *name != NULL; name++) {
        for (LutWhat what = LUT_WHAT_DEFAULT; what <= LUT_WHAT_OTP; what++) {
            const EdExportChoices choices = {lut_export_find_format(*name, NULL), what, NULL, "mine", true, true};
            const LutExportOptions options = ed_output_options(&choices, project, project->waveforms->pdata[0], "epd");
            g_autoptr(GError) error = NULL;
            g_autoptr(GBytes) data = lut_export_render(project, &options, NULL, &error);
            cr_assert_not_null(data, "%s: %s", *name, error != NULL ? error->message : "");
        }
    }
}

Test(output, a_format_for_one_waveform_takes_the_named_one_or_else_the_selected)
{
    g_autoptr(LutProject) project = lut_template_open(test_chip("ssd1680"), "temperatures", NULL);
    LutWaveform *named = project->waveforms->pdata[0], *selected = project->waveforms->pdata[1];
    EdExportChoices choices = {.format = lut_export_find_format("bin", NULL), .waveform = "deleted since"};
    cr_assert_eq(ed_output_options(&choices, project, selected, "epd").waveform, selected);
    choices.waveform = named->name;
    cr_assert_eq(ed_output_options(&choices, project, selected, "epd").waveform, named);
}

Test(output, long_text_is_cut_at_a_line_and_binary_is_shown_as_hex)
{
    g_autoptr(GBytes) data = g_bytes_new_static("one\ntwo\nthree and four\n", 23);
    size_t shown = 0;
    g_autofree char *text = ed_output_view(data, true, 10, &shown);
    cr_assert_str_eq(text, "one\ntwo\n");
    cr_assert_eq(shown, 8);
    g_autofree char *hex = ed_output_view(data, false, 18, &shown);
    cr_assert_str_eq(hex, "0000:  6F 6E 65 0A 74 77 6F 0A 74 68 72 65 65 20 61 6E\n0010:  64 20\n");
}
