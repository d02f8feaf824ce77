/* The JSON reader, against json-c's own tokenizer. */
#include "support/support.h"

static json_object *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) data = g_bytes_new(text, strlen(text));
    return lut_json_parse(data, "f.json", error);
}

static void expect_same_tree(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(json_object) ours = parse(text, &error);
    g_autoptr(json_object) theirs = json_tokener_parse(text);
    assert_ok(ours != NULL, error);
    cr_expect(json_object_equal(ours, theirs), "%s", text);
}

Test(json, every_kind_of_value_reads_as_json_c_reads_it)
{
    expect_same_tree("{}");
    expect_same_tree(" {\"a\" :\t[0, -1, 12, 1.5, -2.5e-3, 1E2, true, false, null, [], {}],\r\n\"\": {\"a\": null}}\n");
    expect_same_tree("{\"\\u00e9\": \"\\\"\\\\\\/\\b\\f\\n\\r\\t \\u20AC \\ud83d\\ude00 \xC2\xB0\"}");
    for (const char *const *path = LUT_KEYS("schemas/chips/ssd1680.json", "samples/uc8253-temperatures.lut.json",
                                            "schemas/project.schema.json");
         *path != NULL; path++) {
        g_autofree char *text = test_read_text(test_source_path(*path));
        expect_same_tree(text);
    }
}

Test(json, broken_text_is_refused_with_its_line_column_and_cause)
{
    static const char *const rows[][2] = {
        {"{\"a\": 1,\n}", "f.json:2:1: broken JSON: expected a key in double quotes, found '}'"},
        {"{\"a\": [1 2]}", "f.json:1:10: broken JSON: expected ',' or ']', found '2'"},
        {"{\"a\" 1}", "f.json:1:6: broken JSON: expected ':'"},
        {"{\"a\": 010}", "f.json:1:8: broken JSON: expected ',' or '}'"},
        {"{\"a\": 1.}", "f.json:1:9: broken JSON: expected a digit"},
        {"{\"a\": NaN}", "f.json:1:7: broken JSON: expected a value"},
        {"{\"a\": \"b", "f.json:1:9: broken JSON: a string has no closing quote"},
        {"{\"a\": \"C:\\dir\"}", "f.json:1:10: broken JSON: this \\ begins no valid escape"},
        {"{\"a\": \"\\ud83d\"}", "f.json:1:8: broken JSON: this \\ begins no valid escape"},
        {"{\"a\": \"x\\u0000y\"}", "f.json:1:9: a string holds the character \\u0000"},
        {"{\"a\": null, \"\\u0061\": 2}", "f.json:1:13: the key \"a\" appears twice"},
        {"{\"a\": {\"b\": 1}", "f.json:1:15: broken JSON: expected ',' or '}', but the file ends"},
        {"{} {}", "f.json:1:4: broken JSON: expected the end of the file"},
        {"{\"a\": \"caf\xE9 noir\"}", "f.json:1:11: the text is not UTF-8"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "f.json:1:33: broken JSON: nesting too deep"},
        {" \n", "f.json:1:1: the file is empty"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(parse(rows[i][0], &error), "%s", rows[i][0]);
        assert_contains(error->message, rows[i][1]);
    }
}

Test(json, objects_that_are_spelled_or_begin_alike_keep_their_own_values)
{
    const char *text =
        "{\"a\": [{\"b\": 1}, {\"b\": 1}, {\"b\": 2}, {\"b\": \"}\", \"c\": 1}, {\"b\": \"}\", \"c\": 2}, {}, {}]}";
    g_autoptr(GError) error = NULL;
    g_autoptr(json_object) ours = parse(text, &error);
    g_autoptr(json_object) theirs = json_tokener_parse(text);
    assert_ok(ours != NULL, error);
    cr_assert(json_object_equal(ours, theirs));
}
