#include "base/file.h"
#include "support/support.h"

TestSuite(file, .init = test_enter_scratch);

Test(file, a_save_keeps_the_mode_and_the_link)
{
    test_expect(0, "echo old > real && chmod 640 real && ln -s real link");
    cr_assert(lut_file_write("link", "new", 3, NULL));
    cr_assert_str_eq(test_expect(0, "cat real; stat -c ' %%a %%F' real link; ls -A"),
                     "new 640 regular file\n 777 symbolic link\nlink\nreal\n");
}

Test(file, a_save_that_runs_out_of_room_leaves_the_old_file)
{
    test_write_text("p.lut.json", "old");
    assert_contains(test_expect(2, "ulimit -f 1; trap '' XFSZ; epdlut new --chip ssd1680 -o p.lut.json --overwrite"),
                    "p.lut.json: cannot write");
    cr_assert_str_eq(test_expect(0, "ls -A; cat p.lut.json"), "p.lut.json\nold");
}

Test(file, a_synced_write_makes_or_replaces_the_file)
{
    test_expect(0, "mkdir folder && echo old > folder/real && ln -s folder/real link");
    cr_assert(lut_file_write_synced("link", "one", 3, NULL) && lut_file_write_synced("folder/new", "two", 3, NULL));
    cr_assert_str_eq(test_expect(0, "cat folder/real folder/new; ls -A folder"), "onetwonew\nreal\n");
    g_autoptr(GError) error = NULL;
    cr_assert_not(lut_file_sync_folder("absent/file", &error));
    assert_contains(error->message, "absent: cannot flush the folder");
}

Test(file, paths_collide_through_links_and_before_the_file_exists)
{
    test_expect(0, "touch real other && ln -s real link");
    cr_expect(lut_file_paths_collide("real", "link"));
    cr_expect(lut_file_paths_collide("new", "./new"));
    cr_expect_not(lut_file_paths_collide("real", "other") || lut_file_paths_collide("real", "new"));
    cr_expect_not(lut_file_paths_collide("-", "-") || lut_file_paths_collide("/dev/null", "/dev/null"));
    cr_expect_not(lut_file_paths_collide(NULL, "real"));
}

Test(file, reading_stops_at_the_size_limit)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(lut_file_read("/dev/zero", &error));
    assert_contains(error->message, "larger than 64 MiB");
}

Test(file, text_comes_out_as_utf8_without_a_mark)
{
    test_write_text("plain", "25 \xC2\xB0\r\n");
    for (const char *const *to = LUT_KEYS("UTF-16", "UTF-16BE", "UTF-16LE", "UTF-8"); *to != NULL; to++) {
        test_expect(0, "printf '25  ' | cat - plain | iconv -f UTF-8 -t %s > coded", *to);
        g_autoptr(GBytes) data = test_read("coded");
        g_autoptr(GBytes) text = lut_file_decode_text(data);
        cr_assert_str_eq(g_bytes_get_data(text, NULL), "25  25 \xC2\xB0\r\n", "%s", *to);
    }
    g_autoptr(GBytes) binary = g_bytes_new_static("\x80\x48\x00\x00\x40", 5);
    cr_assert_null(lut_file_decode_text(binary));
}

Test(file, mostly_gbk_is_text_and_erased_memory_is_not)
{
    static const char gbk[] = "//\xB2\xA8\xD0\xCE\xB1\xED\xB2\xA8\xD0\xCE\xB1\xED\xB2\xA8\xD0\xCE\xB1\xED\n1";
    g_autoptr(GBytes) data = g_bytes_new_static(gbk, strlen(gbk));
    g_autoptr(GBytes) text = lut_file_decode_text(data);
    cr_assert(text != NULL && g_bytes_equal(text, data));
    g_autoptr(GBytes) erased = g_bytes_new_static("\n\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 8);
    cr_assert_null(lut_file_decode_text(erased));
}

Test(file, numbers_are_short_and_never_minus_zero)
{
    cr_expect_str_eq(lut_number(2.4 + 26 * 0.1).text, "5");
    cr_expect_str_eq(lut_number(-1e-9).text, "0");
    cr_expect_str_eq(lut_number(100).text, "100");
    cr_expect_str_eq(lut_number_fixed(-0.001, 2).text, "0.00");
}

Test(file, the_nearest_name_is_one_that_begins_as_typed)
{
    cr_expect_str_eq(lut_text_nearest("vsh", LUT_KEYS("vgh", "vsh1", "vsh2", "vsl")), "vsh1");
    cr_expect_null(lut_text_nearest("colour", LUT_KEYS("vgh", "vsh1")));
}
