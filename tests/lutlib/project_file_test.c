/* The project file as a person writes and reads it. Expected bytes are from the datasheets' tables. */
#include "support/support.h"

#include "image/image.h"
#include "project/format.h"

#include <signal.h>
#include <sys/resource.h>

/* The texts here have ' for ". */
#define PROJECT(chip, rest) "{'format': 1, 'chip': '" chip "', " rest "}"
#define WAVEFORM(chip, rest) PROJECT(chip, "'waveforms': [{'name': 'cold', " rest "}]")
#define PANEL(chip, rest) PROJECT(chip, "'waveforms': [], 'panel': {" rest "}")
#define OTP(chip, rest) PROJECT(chip, "'waveforms': [], 'otp': {" rest "}")

static LutProject *parse(const char *text, LutChip *chip, GError **error)
{
    g_autoptr(GBytes) data = g_bytes_new_take(g_strdelimit(g_strdup(text), "'", '"'), strlen(text));
    return lut_project_parse(data, "panel.lut.json", chip, error);
}

static LutProject *open_text(const char *text)
{
    g_autoptr(GError) error = NULL;
    LutProject *project = parse(text, NULL, &error);
    assert_ok(project != NULL, error);
    return project;
}

static void assert_bytes(const uint8_t *bytes, const char *expected)
{
    g_autofree char *actual = lut_hex_format(bytes, (strlen(expected) + 1) / 3, " ");
    cr_assert_str_eq(actual, expected);
}

static void assert_saved(const LutProject *project, const char *part)
{
    g_autofree char *text = g_strdelimit(lut_project_print(project), "\"", '\'');
    assert_contains(text, part);
}

static void assert_refused(const char *text, LutError code, const char *part)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(parse(text, NULL, &error), "accepted: %s", text);
    cr_assert(g_str_has_prefix(error->message, "panel.lut.json:"), "%s", error->message);
    cr_assert_eq(error->code, (int)code, "code %d: %s", error->code, error->message);
    assert_contains(g_strdelimit(error->message, "\"", '\''), part);
}

Test(project_file, a_handwritten_ssd1680_waveform_gives_the_datasheets_bytes)
{
    g_autoptr(LutProject) project = open_text(WAVEFORM(
        "SSD1680",
        "'rails': {'vgh': 20, 'vsh1': 15, 'vsh2': 5, 'vsl': -15, 'vcom': '0x36'},"
        "'settings': {'end_option': 'keep-output'},"
        "'groups': [{'runs': 3, 'pair_runs': [2], 'gates_on': [false, true], 'phases': ["
        "  {'frames': 10, 'levels': {'lut0': 'vsh1', 'lut1': 'vsl'}}, {'frames': 20, 'levels': {'lut0': 'vsl'}}]},"
        " {'rate': 100, 'phases': [{'frames': 1}]}, {}]"));
    const LutWaveform *waveform = lut_project_get_waveform(project, 0);
    assert_bytes(waveform->setting, "60 00 00 00 00 00 00 00 00 00 00 00 80 00");
    assert_bytes(waveform->setting + 60, "0A 14 01 00 00 00 02 01 00 00 00 00 00 00");
    assert_bytes(waveform->setting + 144, "24 40 00 00 00 00 40 00 00 07 17 41 A8 32 36");
    cr_assert_eq(waveform->assumed, 0);
}

Test(project_file, a_handwritten_uc8253_group_runs_once_and_unlisted_ones_never)
{
    g_autoptr(LutProject) project = open_text(
        WAVEFORM("uc8253-kw", "'groups': [{}, {'gates_on': [true]}], 'tables': {'ww': [{'phases': ["
                              "{'frames': 15, 'level': 'vsh'}, {'frames': 63, 'level': 'vsl'}, {'frames': 2}]}]}"));
    const uint8_t *setting = lut_project_get_waveform(project, 0)->setting;
    assert_bytes(setting + 7, "04 00 00 00 00 00 00 00 00");
    assert_bytes(setting + 9 + 42, "01 4F BF 02 00 01 01 00 00 00 00 00 00 00");
}

Test(project_file, values_are_saved_in_their_unit_by_name_or_raw)
{
    uint8_t setting[159] = {[0] = 0x40, [60] = 10, [66] = 2, [144] = 0x22, [153] = 0x22, 0x00, 0x41, 0x00, 0x32, 0x36};
    g_autoptr(LutProject) project = test_project("ssd1680", setting, sizeof setting);
    assert_saved(project, "'vsh1': 15,\n");
    assert_saved(project, "'vsl': -15,\n");
    assert_saved(project, "'end_option': 'normal'");
    assert_saved(project, "'vcom': '0x36'");
    assert_saved(project, "'vgh': '0x00'"); /* 20 V, as is 17h */
    assert_saved(project, "'runs': 3,\n");
    assert_saved(
        project,
        " {'frames': 10, 'levels': {'lut0': 'vsh1', 'lut1': 'gnd', 'lut2': 'gnd', 'lut3': 'gnd', 'vcom': 'dc'}},\n");
    assert_saved(project, " {'runs': 1, 'rate': 50, 'pair_runs': [1, 1]}\n      ]\n");
}

Test(project_file, a_rail_stays_assumed_until_it_is_written_plainly)
{
    g_autoptr(LutProject) project = open_text(WAVEFORM("ssd1619a", "'rails': {'vsh1': {'assumed': 14}, 'vsl': -15}"));
    assert_saved(project, "'vsh1': {'assumed': 14}");
    assert_saved(project, "'vsh2': {'assumed': 5}");
    assert_saved(project, "'vsl': -15");
}

Test(project_file, everything_beside_the_tables_is_kept)
{
    g_autoptr(LutProject) first = open_text(PROJECT(
        "ssd1680", "'$schema': 'project.schema.json', 'description': 'a\\nb \\\\ °', 'tuned': false, 'crc': 'xmodem',"
                   "'panel': {'width': 122, 'height': 250, 'operating': {'low': -5.5}, 'ink_volt_seconds': 1.25,"
                   " 'registers': {'ping_pong': 'on'}, 'ids': {'version': '01 02 a3 04'}},"
                   "'waveforms': [{'name': 'late', 'slot': 35, 'mode': 2, 'rows': 'greys',"
                   " 'range': {'low': 30, 'high': -0.0625}}, {'name': 'early'}]"));
    g_autofree char *text = lut_project_print(first);
    g_autoptr(LutProject) project = open_text(text);
    cr_assert_str_eq(project->description, "a\nb \\ °");
    cr_assert(project->untuned && project->has_crc && project->crc.polynomial == 0x1021 && project->crc.initial == 0);
    const LutPanel *panel = &project->panel;
    cr_assert(panel->width == 122 && panel->height == 250 && panel->ink_volt_seconds == 1.25);
    cr_assert(panel->operating.low == -88 && panel->operating.high == 640);
    assert_saved(project, "'ping_pong': 'on'");
    assert_saved(project, "'version': '01 02 A3 04'");
    cr_assert_str_eq(lut_project_at_slot(project, 0)->name, "early");
    const LutWaveform *late = lut_project_at_slot(project, 35);
    cr_assert(late->mode == 2 && late->rows == LUT_ROWS_GREYS && late->range.low == 480 && late->range.high == -1);
}

Test(project_file, raw_bytes_and_the_bank_reach_the_image)
{
    g_autoptr(LutProject) project =
        open_text(PROJECT("uc8253", "'waveforms': [{'name': 'a', 'range': {'high': 10}, 'reserved': {'6': '0x3F'}}],"
                                    "'otp': {'bank': 1, 'unterminated': true, 'raw': {'0x1FE0': '12 34'}}"));
    g_autoptr(GBytes) built = lut_image_build(project);
    const uint8_t *image = g_bytes_get_data(built, NULL);
    assert_bytes(image, "FF");
    assert_bytes(image + 0x1000, "A5");
    assert_bytes(image + 0x101A, "0A FF");
    assert_bytes(image + 0x102A + 6, "3F");
    assert_bytes(image + 0x1FDF, "FF 12 34 FF");
    assert_saved(project, "'0x1FE0': '12 34'\n");
}

static size_t count_changed_lines(const char *before, const char *after)
{
    g_auto(GStrv) old = g_strsplit(before, "\n", -1);
    g_auto(GStrv) new = g_strsplit(after, "\n", -1);
    cr_assert_eq(g_strv_length(old), g_strv_length(new));
    size_t changed = 0;
    for (size_t i = 0; old[i] != NULL; i++)
        changed += strcmp(old[i], new[i]) != 0;
    return changed;
}

Test(project_file, changing_one_phase_changes_one_line)
{
    uint8_t bytes[LUT_MAX_SETTING];
    memset(bytes, 0x11, sizeof bytes);
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const LutChip *chip = test_chip(*id);
        g_autoptr(LutProject) project = test_project(*id, bytes, chip->setting_size);
        g_autofree char *before = lut_project_print(project);
        for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at) && at.cell == LUT_CELL_LEVEL;) {
            g_autoptr(LutProject) copy = lut_project_copy(project);
            LutWaveform *waveform = lut_project_get_waveform(copy, 0);
            cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_LEVEL, at.row, at.group, at.index, 2, NULL));
            cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, at.row, at.group, at.index, 9, NULL));
            g_autofree char *after = lut_project_print(copy);
            cr_assert_eq(count_changed_lines(before, after), 1, "%s, group %u, phase %u", *id, at.group, at.index);
        }
    }
}

Test(project_file, a_count_that_does_not_fit_is_refused_with_its_place)
{
    assert_refused(WAVEFORM("ssd1680", "'groups': [{}, {}, {'phases': [{}, {'frames': 300}]}]"), LUT_ERROR_RANGE,
                   "panel.lut.json: waveform 'cold', group 2, phase B: 300 frames; the SSD1680 holds at most 255. "
                   "Split the phase or use a repeat.");
    assert_refused(WAVEFORM("uc8253", "'tables': {'red': [{'phases': [{'frames': 64}]}]}"), LUT_ERROR_RANGE,
                   "row red, group 0, phase A: 64 frames; the UC8253 holds at most 63");
    assert_refused(WAVEFORM("ssd1607", "'groups': [{}, {'phases': [{'frames': 16}]}]"), LUT_ERROR_RANGE,
                   "phase 1: 16 frames; the SSD1607 holds at most 15");
    assert_refused(WAVEFORM("ssd1680", "'groups': [{'runs': 0}]"), LUT_ERROR_RANGE, "group 0: 0 runs");
    assert_refused(WAVEFORM("ssd1680", "'groups': [{'pair_runs': [1, 257]}]"), LUT_ERROR_RANGE, "phases CD: 257 runs");
    assert_refused(WAVEFORM("ssd1619a", "'groups': [{}, {}, {}, {}, {}, {}, {}, {}]"), LUT_ERROR_RANGE,
                   "8 groups; the SSD1619A holds at most 7");
    assert_refused(WAVEFORM("ssd1680", "'groups': [{'phases': [{}, {}, {}, {}, {}]}]"), LUT_ERROR_RANGE, "5 phases");
    assert_refused(WAVEFORM("ssd1680", "'groups': [{'pair_runs': [1, 1, 1]}]"), LUT_ERROR_RANGE, "3 pairs");
    assert_refused(WAVEFORM("ssd1680", "'slot': 36"), LUT_ERROR_RANGE, "slots 0 to 35");
}

Test(project_file, a_count_must_be_a_whole_number)
{
    for (const char *const *count =
             LUT_KEYS("-1", "1.5", "'10'", "true", "4294967296", "1e999", "99999999999999999999");
         *count != NULL; count++) {
        g_autofree char *text =
            g_strdup_printf(WAVEFORM("ssd1680", "'groups': [{'phases': [{'frames': %s}]}]"), *count);
        assert_refused(text, LUT_ERROR_INVALID, "group 0, phase A, frames: expected a whole number from 0 to 255");
    }
}

Test(project_file, a_value_between_two_codes_is_refused_and_not_snapped)
{
    assert_refused(WAVEFORM("ssd1680", "'rails': {'vsh1': 15.1}"), LUT_ERROR_RANGE, "15 and 15.2 V");
    assert_refused(WAVEFORM("ssd1680", "'rails': {'vsl': {'assumed': 15}}"), LUT_ERROR_RANGE, "'cold', rails.vsl: ");
    assert_refused(WAVEFORM("ssd1680", "'groups': [{'rate': 60}]"), LUT_ERROR_RANGE, "50 and 62.5 Hz");
    assert_refused(WAVEFORM("ssd1680", "'range': {'low': 0.1}"), LUT_ERROR_RANGE, "0.0625 and 0.125");
    assert_refused(WAVEFORM("uc8253", "'range': {'high': 5.5}"), LUT_ERROR_RANGE, "whole degrees");
    assert_refused(WAVEFORM("ssd1680", "'range': {'high': 128}"), LUT_ERROR_RANGE, "range.high: 128 °C");
}

Test(project_file, bits_that_the_chip_lacks_are_refused)
{
    assert_refused(WAVEFORM("ssd1607", "'rails': {'vsh': '0x10'}"), LUT_ERROR_INVALID, "0 to 15");
    assert_refused(WAVEFORM("ssd1607", "'reserved': {'30': '0x11'}"), LUT_ERROR_INVALID, "only the bits 0xF0");
    assert_refused(WAVEFORM("ssd1607", "'reserved': {'0': '0x01'}"), LUT_ERROR_INVALID, "no reserved bits");
    assert_refused(WAVEFORM("ssd1607", "'reserved': {'32': '0x01'}"), LUT_ERROR_INVALID, "0 to 31");
    assert_refused(PANEL("ssd1607", "'ids': {'version': '10'}"), LUT_ERROR_INVALID, "only the bits 0x0F");
    assert_refused(PANEL("ssd1680", "'ids': {'user_id': '01'}"), LUT_ERROR_INVALID, "expected 10");
    assert_refused(PANEL("ssd1680", "'width': 177"), LUT_ERROR_INVALID, "1 to 176");
    assert_refused(OTP("ssd1680", "'bank': 1"), LUT_ERROR_INVALID, "otp.bank");
    assert_refused(OTP("uc8253", "'raw': {'0x2000': '00'}"), LUT_ERROR_INVALID, "0x0000 to 0x1FFF");
    assert_refused(OTP("uc8253", "'raw': {'0x1FFF': '00 00'}"), LUT_ERROR_INVALID, "2 bytes");
    assert_refused(OTP("uc8253", "'raw': {'0x10': '00 00', '0x11': '01'}"), LUT_ERROR_INVALID, "overlap");
}

Test(project_file, an_unknown_key_or_name_gets_the_nearest)
{
    static const char *const cases[][2] = {
        {PROJECT("ssd1680", "'waveform': []"), "did you mean 'waveforms'?"},
        {PROJECT("sdd1608", "'waveforms': []"), "did you mean ssd16"},
        {PANEL("ssd1680", "'hieght': 1"), "panel: unknown key 'hieght'; did you mean 'height'?"},
        {WAVEFORM("ssd1680", "'rnage': {}"), "waveform 'cold': unknown key 'rnage'; did you mean 'range'?"},
        {WAVEFORM("ssd1680", "'rails': {'vhs1': 15}"), "did you mean 'vsh1'?"},
        {WAVEFORM("ssd1680", "'rails': {'vsl': {'asumed': -15}}"), "did you mean 'assumed'?"},
        {WAVEFORM("ssd1680", "'rails': {'vsl': '-15'}"), "expected a number in V or a raw code"},
        {WAVEFORM("ssd1680", "'settings': {'end_option': 34}"), "reset, keep-output, normal or a raw code"},
        {WAVEFORM("ssd1680", "'groups': [{'run': 1}]"), "group 0: unknown key 'run'; did you mean 'runs'?"},
        {WAVEFORM("ssd1680", "'groups': [{'phases': [{'levels': {'lut4': 'gnd'}}]}]"), "unknown key 'lut4'"},
        {WAVEFORM("ssd1680", "'groups': [{'phases': [{'levels': {'vcom': 'gnd'}}]}]"), "A, levels.vcom: unknown name"},
        {WAVEFORM("uc8253", "'tables': {'blak': []}"), "did you mean 'black'?"},
        {PROJECT("ssd1680", "'waveforms': [], 'crc': 'nonsense'"), "crc: "},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][0], LUT_ERROR_INVALID, cases[i][1]);
}

Test(project_file, what_belongs_to_another_chip_is_refused_with_where_it_goes)
{
    assert_refused(WAVEFORM("ssd1619a", "'rails': {'vcom': -2}"), LUT_ERROR_INVALID, "belongs in the panel");
    assert_refused(WAVEFORM("ssd1680", "'tables': {}"), LUT_ERROR_INVALID, "under 'groups'");
    assert_refused(WAVEFORM("uc8253", "'groups': [{'phases': []}]"), LUT_ERROR_INVALID, "under 'tables'");
    assert_refused(WAVEFORM("ssd1619a", "'mode': 2"), LUT_ERROR_INVALID, "no display mode");
    assert_refused(WAVEFORM("ssd1619a", "'groups': [{'pair_runs': [2, 2]}]"), LUT_ERROR_INVALID, "key 'pair_runs'");
    assert_refused(WAVEFORM("uc8253", "'rows': 'greys'"), LUT_ERROR_INVALID, "cannot be greys");
}

Test(project_file, names_and_slots_are_each_used_once)
{
    assert_refused(PROJECT("ssd1680", "'waveforms': [{'name': 'a'}, {'name': 'a'}]"), LUT_ERROR_INVALID,
                   "the waveform in slot 0 has this name too");
    assert_refused(PROJECT("ssd1680", "'waveforms': [{'name': 'a', 'slot': 3}, {'name': 'b', 'slot': 3}]"),
                   LUT_ERROR_INVALID, "waveform 'b': slot 3 is taken by waveform 'a'");
    assert_refused(PROJECT("ssd1680", "'waveforms': [{'slot': 3}]"), LUT_ERROR_INVALID, "waveforms[0].name: missing");
}

Test(project_file, a_name_cannot_put_control_characters_in_a_message)
{
    assert_refused(PROJECT("ssd1680", "'waveforms': [{'name': 'a\\u001b', 'x': 0}]"), LUT_ERROR_INVALID, "'a\\x1B'");
    assert_refused(PROJECT("ssd1680", "'waveforms': [{'name': 'a\\u001b', 'groups': [{'runs': 0}]}]"), LUT_ERROR_RANGE,
                   "'a\\x1B'");
}

Test(project_file, a_newer_format_is_refused_before_anything_else)
{
    assert_refused("{'novelty': 1, 'chip': 'future', 'format': 2}", LUT_ERROR_NEWER, "format 2 is newer");
    assert_refused("{'format': 7}", LUT_ERROR_NEWER, "format 7 is newer");
}

Test(project_file, what_is_not_a_project_is_refused)
{
    assert_refused("{'name': 'package', 'version': '1.0'}", LUT_ERROR_INVALID, "not an epdlut project");
    assert_refused("{'format': 1, 'id': 'mychip'}", LUT_ERROR_INVALID, "not an epdlut project");
    assert_refused("{'chip': 'ssd1680', 'waveforms': []}", LUT_ERROR_INVALID, "format: missing");
    assert_refused("[]", LUT_ERROR_INVALID, "expected a JSON object");
    assert_refused("", LUT_ERROR_INVALID, "empty");
    assert_refused("{'format': 1,\n'chip' 'ssd1680'}", LUT_ERROR_INVALID, "panel.lut.json:2:");
    assert_refused(WAVEFORM("ssd1680", "'slot': 1, 'slot': 2"), LUT_ERROR_INVALID, "'slot' appears twice");
}

static LutChip *derive_chip(const char *id)
{
    g_autofree char *text = g_strdup_printf("{\"format\": 1, \"extends\": \"ssd1680\", \"id\": \"%s\", \"name\": "
                                            "\"Mine\", \"sources\": 200}",
                                            id);
    g_autoptr(GBytes) data = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    LutChip *chip = lut_chip_parse(data, "mine.json", &error);
    assert_ok(chip != NULL, error);
    return chip;
}

Test(project_file, a_chip_that_is_not_built_in_needs_its_description)
{
    assert_refused(PROJECT("mine", "'waveforms': []"), LUT_ERROR_INVALID, "unknown chip 'mine'");
    g_autoptr(LutChip) chip = derive_chip("mine");
    g_autoptr(LutProject) named = parse(PROJECT("mine", "'waveforms': []"), chip, NULL);
    cr_assert_eq(named->chip, chip);
    g_autoptr(LutProject) builtin = parse(PROJECT("il3829", "'waveforms': []"), chip, NULL);
    cr_assert_eq(builtin->chip, test_chip("il3829"));
    g_autoptr(GError) error = NULL;
    cr_assert_null(parse(PROJECT("yours", "'waveforms': []"), chip, &error));
    assert_contains(error->message, "is of \"mine\"");
}

Test(project_file, a_given_description_wins_over_the_built_in_one)
{
    g_autoptr(LutChip) chip = derive_chip("ssd1680");
    g_autoptr(LutProject) project = parse(PANEL("ssd1680", "'width': 200"), chip, NULL);
    cr_assert(project != NULL && project->chip == chip);
}

Test(project_file, a_byte_order_mark_utf16_and_crlf_are_read, .init = test_enter_scratch)
{
    g_autoptr(LutProject) project = open_text(PROJECT("ssd1680", "'waveforms': [{'name': 'kühl 冷'}]"));
    g_autofree char *text = lut_project_print(project);
    g_autoptr(GString) windows = g_string_prepend(g_string_new(text), "\xEF\xBB\xBF");
    g_string_replace(windows, "\n", "\r\n", 0);
    for (const char *const *encoding = LUT_KEYS("UTF-8", "UTF-16LE", "UTF-16BE"); *encoding != NULL; encoding++) {
        gsize length = 0;
        g_autofree char *data = g_convert(windows->str, -1, *encoding, "UTF-8", NULL, &length, NULL);
        test_write("p.lut.json", data, length);
        g_autoptr(GError) error = NULL;
        g_autoptr(LutProject) opened = lut_project_load("p.lut.json", NULL, &error);
        assert_ok(opened != NULL, error);
        g_autofree char *again = lut_project_print(opened);
        cr_assert_str_eq(again, text, "%s", *encoding);
    }
}

static void assert_not_saved(const char *path, const char *cause)
{
    g_autoptr(LutProject) project = open_text(WAVEFORM("ssd1680", "'slot': 0"));
    g_autoptr(GError) error = NULL;
    cr_assert_not(lut_project_save(project, path, &error));
    cr_assert(g_error_matches(error, LUT_ERROR, LUT_ERROR_IO));
    assert_contains(error->message, path);
    assert_contains(error->message, cause);
}

Test(project_file, a_missing_file_or_folder_and_a_full_device_are_named, .init = test_enter_scratch)
{
    assert_not_saved("missing/p.lut.json", "No such file");
    assert_not_saved("/dev/full", "No space left");
    g_autoptr(GError) error = NULL;
    cr_assert_null(lut_project_load("p.lut.json", NULL, &error));
    assert_contains(error->message, "p.lut.json: cannot read");
    cr_assert_str_empty(test_expect(0, "ls -A"));
}

Test(project_file, a_save_that_fails_halfway_leaves_the_old_file_whole, .init = test_enter_scratch)
{
    test_write_text("p.lut.json", "old");
    struct rlimit usual;
    cr_assert(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}), 0);
    assert_not_saved("p.lut.json", "File too large");
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &usual), 0);
    cr_assert_str_eq(test_expect(0, "ls -A && cat p.lut.json"), "p.lut.json\nold");
}
