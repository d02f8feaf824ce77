#include "base/remedy.h"
#include "support/support.h"

Test(remedy, survives_a_prefix_a_copy_and_a_quotation)
{
    g_autoptr(GError) error = NULL, quoting = NULL;
    lut_refuse(&error, LUT_ERROR_INVALID, LUT_REMEDY_ASSIGN_ROWS, "20=a", "%d rows are unclear", 2);
    g_prefix_error(&error, "file: ");
    g_autoptr(GError) copy = g_error_copy(error);
    g_clear_error(&error);
    cr_expect_str_eq(copy->message, "file: 2 rows are unclear");

    lut_fail(&quoting, LUT_ERROR_RANGE, "outer");
    cr_expect_eq(lut_error_get_remedy(quoting), LUT_REMEDY_NONE);
    lut_error_inherit_remedy(&quoting, copy);
    cr_expect_eq(lut_error_get_remedy(quoting), LUT_REMEDY_ASSIGN_ROWS);
    cr_expect_str_eq(lut_error_get_subject(quoting), "20=a");
}

Test(remedy, an_error_of_another_domain_has_none)
{
    g_autoptr(GError) error = g_error_new_literal(G_FILE_ERROR, G_FILE_ERROR_IO, "other");
    cr_expect_eq(lut_error_get_remedy(error), LUT_REMEDY_NONE);
    cr_expect_null(lut_error_get_subject(error));
}

Test(remedy, follows_the_facts_as_a_sentence_of_its_own)
{
    static const char *const cases[][2] = {
        {"open", "open. Do."}, {"closed.", "closed. Do."}, {"asked?", "asked? Do."}, {"a:\n  b", "a:\n  b\nDo."}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = lut_remedy_join(cases[i][0], "Do.");
        cr_expect_str_eq(text, cases[i][1]);
    }
}
