#include "tables_text.h"

#include "base/json.h"

/* Rows that differ in their second byte. */
#define ROW(mark) "01 0" #mark " 00*3 01 01 00*35"
#define WIDE(mark) ROW(mark) " 00*14"
#define IN_ORDER ROW(1) " " ROW(2) " " ROW(3) " " ROW(4) " " ROW(5)
#define SWAPPED ROW(1) " " ROW(2) " " ROW(3) " " ROW(5) " " ROW(4)
#define ANY ((LutTableChoice){0})
#define ASSIGNED(text) ((LutTableChoice){.assign = (text)})

static const char *five(const char *names)
{
    g_auto(GStrv) name = g_strsplit(names, " ", -1);
    g_autofree char *text =
        g_strconcat(text_array(name[0], WIDE(1)), text_array(name[1], ROW(2)), text_array(name[2], WIDE(3)),
                    text_array(name[3], ROW(4)), text_array(name[4], ROW(5)), NULL);
    return g_intern_string(text);
}

static const char *send(const char *command, const char *name)
{
    g_autofree char *text = g_strdup_printf(
        "    EPD_SendCommand(%s);\n    for (i = 0; i < 42; i++)\n        EPD_SendData(%s[i]);\n", command, name);
    return g_intern_string(text);
}

Test(sets, rows_are_placed_by_their_names)
{
    for (const char *const *names =
             LUT_KEYS("lut_R20_GC lut_R21_GC lut_R22_GC lut_R23_GC lut_R24_GC", "lut_vcom0 lut_ww lut_bw lut_wk lut_kk",
                      "lut_20_vcomDC lut_21_ww lut_22_bw lut_23_wb lut_24_bb", "LUTC LUTWW LUTKW LUTWK LUTKK",
                      "epd_red_lut_vcom epd_red_lut_ww epd_red_lut_kw epd_red_lut_wk epd_red_lut_kk");
         *names != NULL; names++) {
        g_autoptr(LutTables) found = text_search("d.c", "uc8253-kw", five(*names));
        cr_assert_eq(found->tables->len, 5);
        assert_chooses(found, ANY, IN_ORDER);
    }
}

Test(sets, rows_are_placed_by_a_leading_command_or_a_script)
{
    g_autoptr(LutTables) led =
        text_search("d.c", "uc8253-kw", text_array("a", "20 " WIDE(1)), text_array("b", "21 " ROW(2)),
                    text_array("c", "22 " ROW(3)), text_array("d", "24 " ROW(4)), text_array("e", "23 " ROW(5)));
    assert_chooses(led, ANY, SWAPPED);
    g_autoptr(LutTables) script = text_search(
        "d.c", "uc8253-kw",
        text_array("init", "39 20 " WIDE(1) " 2B 21 " ROW(2) " 2B 22 " ROW(3) " 2B 24 " ROW(4) " 2B 23 " ROW(5) " 00"));
    assert_chooses(script, ANY, SWAPPED);
}

static bool warns_of(const LutTable *table, const char *text)
{
    for (guint i = 0; table->remarks != NULL && i < table->remarks->len; i++)
        if (g_str_has_prefix(table->remarks->pdata[i], "warning: ") && strstr(table->remarks->pdata[i], text) != NULL)
            return true;
    return false;
}

Test(sets, bb_and_wb_are_taken_by_their_names_with_a_warning)
{
    g_autoptr(LutTables) found = text_search("d.c", "uc8253-kw", five("lut_vcom lut_ww lut_bw lut_bb lut_wb"));
    assert_chooses(found, ANY, SWAPPED);
    g_autoptr(LutTable) table = lut_tables_choose(found, &ANY, NULL);
    cr_assert(warns_of(table, "lut_wb is taken for 23h") && warns_of(table, "lut_bb is taken for 24h"));
    g_autoptr(LutTable) assigned = lut_tables_choose(found, &ASSIGNED("23=lut_bb,24=lut_wb"), NULL);
    cr_assert_not(warns_of(assigned, "by its name"));
}

Test(sets, rows_that_nothing_places_wait_for_the_user)
{
    g_autoptr(LutTables) found = text_search("d.c", "uc8253-kw", five("lut_20 lut_21 lut_22 lut_23 lut_24"),
                                             "void f(void) {\n", send("0x22", "lut_22"), send("0x23", "lut_22"), "}");
    g_autoptr(GError) error = NULL;
    cr_assert_null(lut_tables_choose(found, &ANY, &error));
    cr_assert_eq(lut_error_get_remedy(error), LUT_REMEDY_ASSIGN_ROWS);
    cr_assert_str_eq(lut_error_get_subject(error), "20=lut_20,21=lut_21,22=lut_22,23=lut_23,24=lut_24");
}

Test(sets, the_user_may_place_the_rows)
{
    g_autoptr(LutTables) found = text_search("d.c", "uc8253-kw", five("lut_vcom lut_ww lut_bw lut_bb lut_wb"));
    assert_chooses(found, ASSIGNED("23=lut_bb,24=lut_wb"), IN_ORDER);
    assert_chooses(found, ASSIGNED("kk=4"), SWAPPED);
    assert_contains(text_refusal(found, ASSIGNED("25=lut_bb")), "is not a row");
    assert_contains(text_refusal(found, ASSIGNED("23=nothing")), "no row has");
    assert_contains(text_refusal(found, ASSIGNED("23=4,wk=5")), "twice");
    assert_contains(text_refusal(found, ASSIGNED("23")), "not a pair");
}

Test(sets, the_code_places_what_names_do_not)
{
    g_autoptr(LutTables) found =
        text_search("d.c", "uc8253-kw", five("lut_vcom lut_ww lut_bw lut_bb lut_wb"), "void load(void) {\n",
                    send("0x23", "lut_bb"), send("0x24", "lut_wb"), "}");
    assert_chooses(found, ANY, IN_ORDER);
}

Test(sets, what_the_code_sends_beats_the_names)
{
    g_autoptr(LutTables) found = text_search(
        "d.c", "uc8253-kw", five("lut_20 lut_21 lut_22 lut_23 lut_24"), "void f(void) {\n", send("0x20", "lut_20"),
        send("0x21", "lut_21"), send("0x22", "lut_22"), send("0x24", "lut_23"), send("0x23", "lut_24"), "}");
    assert_chooses(found, ANY, SWAPPED);
}

Test(sets, code_that_leaves_two_rows_for_a_command_or_two_commands_for_a_row_is_unclear)
{
    const char *rows = five("lut_20 lut_21 lut_22 lut_23 lut_24");
    g_autoptr(LutTables) other = text_search("d.c", "uc8253-kw", rows, "void f(void) {\n", send("0x24", "lut_23"), "}");
    assert_contains(text_refusal(other, ANY), "lut_23 (line 4): another table is for 24h too");
    g_autoptr(LutTables) both =
        text_search("d.c", "uc8253-kw", rows, "void f(void) {\n", send("0x22", "lut_22"), send("0x23", "lut_22"), "}");
    assert_contains(text_refusal(both, ANY), "more than one command");
}

Test(sets, any_row_or_the_common_name_picks_one_of_several_sets)
{
    g_autoptr(LutTables) found =
        text_search("d.c", "uc8253-kw", five("lut_R20_GC lut_R21_GC lut_R22_GC lut_R23_GC lut_R24_GC"),
                    five("lut_R20_DU lut_R21_DU lut_R22_DU lut_R24_DU lut_R23_DU"));
    assert_contains(text_refusal(found, ANY), "lut_DU (line 6): a set of 5 rows for uc8253-kw");
    assert_chooses(found, (LutTableChoice){.name = "lut_GC"}, IN_ORDER);
    assert_chooses(found, (LutTableChoice){.name = "lut_R22_DU"}, SWAPPED);
    assert_chooses(found, (LutTableChoice){.line = 9}, SWAPPED);
    assert_chooses(found, ASSIGNED("23=lut_R24_DU,24=lut_R23_DU"), IN_ORDER);
    assert_contains(text_refusal(found, ASSIGNED("23=lut_R23_GC,24=lut_R24_DU")), "no table for 20h");
}

Test(sets, a_set_without_21h_is_for_three_colours)
{
    const char *const rows[] = {text_array("lut_black", WIDE(4)), text_array("lut_white", WIDE(3)),
                                text_array("lut_red", WIDE(2)), text_array("lut_vcom", WIDE(1)), NULL};
    g_autoptr(LutTables) three = text_search_parts("d.c", "uc8253", rows);
    assert_chooses(three, ANY, WIDE(1) " " WIDE(2) " " WIDE(3) " " WIDE(4));
    g_autoptr(LutTables) two = text_search_parts("d.c", "uc8253-kw", rows);
    assert_contains(text_refusal(two, ANY), "uc8276 or 2 more, not uc8253-kw");
}

Test(sets, a_row_is_cut_only_where_the_rest_is_zero_or_not_sent)
{
    const char *parts[] = {text_array("lut_20", ROW(1) " 01*14"),
                           text_array("lut_21", ROW(2)),
                           text_array("lut_22", ROW(3)),
                           text_array("lut_23", ROW(4)),
                           text_array("lut_24", ROW(5)),
                           "void f(void) {\n",
                           "",
                           "}",
                           NULL};
    g_autoptr(LutTables) stored = text_search_parts("d.c", "uc8253-kw", parts);
    assert_contains(text_refusal(stored, ANY), "d.c:1: lut_20: it has 56 bytes, but 20h takes 42");
    parts[6] = send("0x20", "lut_20");
    g_autoptr(LutTables) sent = text_search_parts("d.c", "uc8253-kw", parts);
    assert_chooses(sent, ANY, IN_ORDER);
}

Test(sets, a_short_or_missing_row_refuses_its_set)
{
    const char *parts[] = {text_array("lut_20", ROW(1)),
                           text_array("lut_21", ROW(2)),
                           text_array("lut_22", ROW(3)),
                           text_array("lut_23", ROW(4)),
                           NULL,
                           NULL};
    g_autoptr(LutTables) missing = text_search_parts("d.c", "uc8253-kw", parts);
    assert_contains(text_refusal(missing, ANY), "no table for 24h");
    parts[4] = text_array("lut_24", "01*41");
    g_autoptr(LutTables) cut = text_search_parts("d.c", "uc8253-kw", parts);
    assert_contains(text_refusal(cut, ANY), "d.c:5: lut_24: 41 bytes do not fit");
}

Test(sets, every_real_set_is_assembled_and_only_foreign_ones_are_called_so)
{
    for (const TestTable *real = test_corpus(); real->id != NULL; real++) {
        json_object *rows = json_object_object_get(real->entry, "tables");
        if (rows == NULL)
            continue;
        g_autoptr(GString) text = g_string_new(NULL);
        for (const char *const *command = LUT_KEYS("24", "20", "21", "23", "22"); *command != NULL; command++) {
            g_autoptr(GBytes) row = lut_hex_parse(json_object_get_string(json_object_object_get(rows, *command)));
            g_autofree char *name = g_strconcat("lut_R", *command, NULL);
            g_string_append(text, text_array(name, "%s", text_hex_of(row)));
        }
        g_autoptr(LutTables) found = text_search("d.c", "uc8253-kw", text->str);
        assert_chooses(found, ANY, text_hex_of(real->bytes));
        const LutVerdict verdict = lut_tables_judge(found, found->candidates->pdata[0], NULL);
        cr_expect_eq(lut_verdict_is_against(&verdict, found->chip), g_str_has_prefix(real->layout, "foreign"), "%s",
                     real->id);
    }
}
