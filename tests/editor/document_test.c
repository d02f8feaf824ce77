/* The document and its undo, without a display. */
#include "document/edits.h"
#include "project/format.h"
#include "project/templates.h"
#include "support/support.h"

static EdDocument *open_sample(const char *chip, const char *template)
{
    EdDocument *document = ed_document_new();
    ed_document_open(document, lut_template_open(test_chip(chip), template, NULL), NULL, false);
    return document;
}

static uint32_t cell(EdDocument *document, LutCell kind, uint32_t row, uint32_t group, uint32_t index)
{
    return lut_waveform_get_cell(ed_document_get_waveform(document), kind, row, group, index);
}

static char *text_of(EdDocument *document)
{
    return lut_project_print(ed_document_get_project(document));
}

static void keep_notice(EdDocument *document, const char *text, GString *notices)
{
    (void)document;
    g_string_append(notices, text);
}

Test(document, opens_on_the_first_running_phase)
{
    g_autoptr(EdDocument) document = ed_document_new();
    ed_document_open(document, test_project("ssd1619a", (uint8_t[70]){[42] = 9}, 70), NULL, false);
    const EdSelection at = ed_document_get_selection(document);
    cr_assert(at.row == 0 && at.group == 1 && at.phase == 2);
}

Test(document, a_drag_is_one_step_and_stops_at_the_limit)
{
    g_autoptr(EdDocument) document = open_sample("uc8253", "full");
    g_autoptr(GString) notices = g_string_new(NULL);
    g_signal_connect(document, "notice", G_CALLBACK(keep_notice), notices);
    g_autofree char *before = text_of(document);
    ed_document_begin_gesture(document);
    for (int64_t frames = 40; frames < 70; frames++)
        cr_assert_eq(ed_edit_drag(document, (LutPlace){LUT_CELL_FRAMES, 2, 0, 0}, frames), frames <= 63);
    ed_document_end_gesture(document, true);
    cr_assert_eq(cell(document, LUT_CELL_FRAMES, 2, 0, 0), 63);
    assert_contains(notices->str, "at most 63 frames");

    ed_document_undo(document);
    g_autofree char *after = text_of(document);
    cr_assert_str_eq(after, before);
    cr_assert(ed_document_get_undo_label(document) == NULL && !ed_document_is_modified(document));
}

Test(document, a_cancelled_or_idle_drag_leaves_no_step)
{
    g_autoptr(EdDocument) document = open_sample("ssd1680", "full");
    const uint32_t frames = cell(document, LUT_CELL_FRAMES, 0, 0, 0);
    for (uint32_t keep = 0; keep < 2; keep++) {
        ed_document_begin_gesture(document);
        ed_edit_set(document, LUT_CELL_FRAMES, frames + 1);
        cr_assert(ed_document_is_modified(document));
        if (keep)
            ed_edit_set(document, LUT_CELL_FRAMES, frames);
        ed_document_end_gesture(document, keep);
        cr_assert(ed_document_get_undo_label(document) == NULL && !ed_document_is_modified(document));
    }
}

Test(document, a_level_that_the_chip_forbids_is_refused)
{
    g_autoptr(EdDocument) document = open_sample("ssd1607", "full");
    cr_assert_not(ed_edit_set(document, LUT_CELL_LEVEL, 3));
    cr_assert_not(ed_document_is_modified(document));
}

Test(document, saving_clears_the_mark_and_undo_sets_it_again, .init = test_enter_scratch)
{
    g_autoptr(EdDocument) document = open_sample("ssd1680", "full");
    ed_edit_set(document, LUT_CELL_FRAMES, 77);
    cr_assert_not(ed_document_save(document, "missing/p.lut.json", NULL));
    cr_assert(ed_document_is_modified(document) && ed_document_get_path(document) == NULL);
    cr_assert(ed_document_save(document, "p.lut.json", NULL) && !ed_document_is_modified(document));
    test_expect(0, "grep -q '\"frames\": 77' p.lut.json");
    ed_document_undo(document);
    cr_assert(ed_document_is_modified(document));
}

static void expect_frames(EdDocument *document, const char *expected)
{
    g_autofree char *found = lut_hex_format(ed_document_get_waveform(document)->setting + 20, 10, "");
    cr_assert_str_eq(found, expected);
}

Test(document, groups_are_moved_duplicated_added_and_deleted)
{
    g_autoptr(EdDocument) document = ed_document_new();
    ed_document_open(document, test_project("ssd1607", (uint8_t[30]){[20] = 0x21, [21] = 0x03}, 30), NULL, false);
    cr_assert(ed_edit_move_group(document, LUT_ALL_ROWS, 0, 2));
    expect_frames(document, "32010000000000000000");
    cr_assert(ed_edit_group(document, ED_GROUP_DUPLICATE, LUT_ALL_ROWS));
    expect_frames(document, "32110000000000000000");
    ed_document_select(document, (EdSelection){0});
    cr_assert(ed_edit_group(document, ED_GROUP_ADD, LUT_ALL_ROWS));
    expect_frames(document, "52130100000000000000");
    cr_assert(ed_edit_group(document, ED_GROUP_DELETE, LUT_ALL_ROWS));
    cr_assert(ed_edit_group(document, ED_GROUP_CLEAR, LUT_ALL_ROWS));
    expect_frames(document, "02110000000000000000");
    for (uint32_t added = 0; added < 17; added++)
        cr_assert_eq(ed_edit_group(document, ED_GROUP_APPEND, LUT_ALL_ROWS), added < 16);
    expect_frames(document, "02115555555555555555");
}

Test(document, frames_given_to_an_unused_group_run)
{
    g_autoptr(EdDocument) per_row = open_sample("uc8253-kw", "full");
    ed_document_select(per_row, (EdSelection){0, 1, 5, 2});
    ed_edit_set(per_row, LUT_CELL_FRAMES, 4);
    cr_assert_eq(lut_waveform_group_frames(ed_document_get_waveform(per_row), 1, 5), 4);
    cr_assert_eq(lut_waveform_group_frames(ed_document_get_waveform(per_row), 2, 5), 0);

    g_autoptr(EdDocument) rated = open_sample("ssd1680", "full");
    ed_document_select(rated, (EdSelection){0, 0, 11, 0});
    ed_edit_set(rated, LUT_CELL_FRAMES, 4);
    cr_assert_eq(cell(rated, LUT_CELL_RATE, 0, 11, 0), cell(rated, LUT_CELL_RATE, 0, 0, 0));
}

Test(document, a_row_is_pasted_with_its_timing_where_it_has_its_own)
{
    g_autoptr(EdDocument) document = ed_document_new();
    const uint8_t lut[224] = {[56] = 2, 0xC5, 0x83, 0, 0, 1, 0};
    ed_document_open(document, test_project("uc8253", lut, sizeof lut), NULL, false);
    ed_document_select(document, (EdSelection){.row = 1});
    g_autoptr(EdClip) clip = ed_clip_row(document);
    ed_document_select(document, (EdSelection){.row = 3});
    cr_assert(ed_edit_paste(document, clip));
    cr_assert_arr_eq(ed_document_get_waveform(document)->setting + 177, lut + 56, 56);
    ed_document_select(document, (EdSelection){.row = 0});
    cr_assert_not(ed_edit_paste(document, clip), "VDHR would float VCOM");
}

static uint32_t below(GRand *random, uint32_t limit)
{
    return g_rand_int(random) % limit;
}

static void edit_waveforms(EdDocument *document, GRand *random)
{
    LutWaveform *waveform = NULL;
    LutProject *draft = ed_document_draft(document, &waveform);
    const LutField *field = &draft->chip->fields[below(random, draft->chip->field_count)];
    const uint32_t choice = below(random, 4);
    if (waveform == NULL)
        waveform = lut_project_add_waveform(draft, "new", LUT_ANY_SLOT, NULL);
    else if (choice == 0)
        waveform = lut_project_add_copy(draft, waveform, NULL);
    else if (choice == 1)
        lut_project_remove_waveform(draft, g_steal_pointer(&waveform));
    else if (choice == 2)
        lut_waveform_set_code(waveform, field, below(random, 1U << field->width));
    else
        waveform->range.high = (int32_t)below(random, 100) * LUT_DEGREE;
    ed_document_commit(document, draft, waveform, "Edit");
}

static void edit_at_random(EdDocument *document, GRand *random)
{
    const LutChip *chip = ed_document_get_project(document)->chip;
    const uint32_t row = below(random, 2) ? LUT_ALL_ROWS : below(random, chip->row_count);
    g_autoptr(EdClip) clip = below(random, 2) ? ed_clip_row(document) : ed_clip_group(document, row);
    ed_document_select(document, (EdSelection){below(random, 6), below(random, 6), below(random, 9), below(random, 5)});
    switch (below(random, 6)) {
    case 0:
        ed_edit_set(document, (LutCell)below(random, LUT_CELLS), below(random, 6));
        break;
    case 1:
        ed_document_begin_gesture(document);
        for (uint32_t i = 0; i < 5; i++)
            ed_edit_drag(document, ed_edit_place(document, LUT_CELL_FRAMES), g_rand_int_range(random, -20, 300));
        ed_document_end_gesture(document, below(random, 4) > 0);
        break;
    case 2:
        ed_edit_group(document, (EdGroupEdit)below(random, ED_GROUP_CLEAR + 1), row);
        break;
    case 3:
        ed_edit_move_group(document, row, below(random, chip->group_count), below(random, chip->group_count));
        break;
    case 4:
        ed_edit_paste(document, clip);
        break;
    default:
        edit_waveforms(document, random);
    }
}

static void expect_state(EdDocument *document, const GPtrArray *states, guint index)
{
    g_autofree char *text = text_of(document);
    cr_assert(strcmp(text, g_ptr_array_index(states, index)) == 0, "step %u differs", index);
}

Test(document, any_edits_undo_and_redo_to_the_same_bytes)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (const char *const *id = test_chip_ids(test_has_full_refresh); *id != NULL; id++) {
        g_autoptr(EdDocument) document = open_sample(*id, "temperatures");
        g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func(g_free);
        g_ptr_array_add(states, text_of(document));
        for (uint32_t i = 0; i < 300; i++) {
            edit_at_random(document, random);
            g_autofree char *text = text_of(document);
            if (strcmp(text, g_ptr_array_index(states, states->len - 1)) != 0)
                g_ptr_array_add(states, g_steal_pointer(&text));
        }
        cr_assert_gt(states->len, 100);
        for (guint index = states->len - 1; index-- > 0;) {
            ed_document_undo(document);
            expect_state(document, states, index);
        }
        cr_assert(ed_document_get_undo_label(document) == NULL && !ed_document_is_modified(document));
        for (guint index = 1; index < states->len; index++) {
            ed_document_redo(document);
            expect_state(document, states, index);
        }
    }
}
