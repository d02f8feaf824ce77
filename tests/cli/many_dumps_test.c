/* Folders and checksum lists. CRCs come from srec_cat, and the form of a list from sha256sum. */
#include "support/support.h"

#define CRC "epdlut crc --chip uc8253 "

/* Each image differs from the project's in its vendor's bytes, which the CRC covers and verify leaves out. */
static void make_folder(void)
{
    test_enter_scratch();
    test_expect(0,
                "epdlut new --chip uc8253 -o p.json && epdlut export p.json --format bin --what otp -o good.bin && "
                "mkdir -p d/m && for name in z.bin m/b B.bin a.bin; do cp good.bin d/$name && "
                "printf $name | dd of=d/$name bs=1 seek=%d conv=notrunc || exit; done",
                0x1FE0);
}

/* The list of the files in make_folder(). "-broken" is srec_cat's name for an initial value of FFFFh, unaugmented. */
static char *list_by_srec_cat(void)
{
    return g_strdup(test_expect(0,
                                "for name in d/B.bin d/a.bin d/m/b d/z.bin; do echo \"$(srec_cat $name -binary -crop "
                                "0 0x1FF0 -crc16-b-e 0x1FF0 -broken -crop 0x1FF0 0x1FF2 -offset -0x1FF0 -o - -binary "
                                "| xxd -p -u)  $name\"; done | tee list"));
}

static void assert_output(int status, const char *command, const char *out, const char *part_of_err)
{
    g_autoptr(TestRun) run = test_run("%s", command);
    cr_assert_eq(run->status, status, "%s: exit %d: %s", command, run->status, run->err);
    cr_assert_str_eq(run->out, out, "%s gave %s", command, run->out);
    assert_contains(run->err, part_of_err);
}

/* Python is the judge of whether the streamed report is JSON. */
static void assert_report(const char *command, const char *expression, const char *expected)
{
    cr_assert_str_eq(
        test_expect(0, "%s --json 2>/dev/null | python3 -c 'import json; r = json.load(open(0)); print(%s, end=\"\")'",
                    command, expression),
        expected);
}

TestSuite(many_dumps, .init = make_folder, .timeout = 300);

Test(many_dumps, a_folder_is_listed_in_order_of_name_with_a_summary)
{
    g_autofree char *list = list_by_srec_cat();
    assert_output(0, CRC "d", list, "4 dumps: 4 read, 0 could not be read.\n");
    assert_output(0, CRC "d/", list, "4 dumps");
}

Test(many_dumps, loops_pipes_hidden_files_lists_and_the_project_are_passed_over)
{
    g_autofree char *list = list_by_srec_cat();
    test_expect(0, "ln -s .. d/m/up && mkfifo d/pipe && echo x > d/.hidden && cp p.json d");
    assert_output(0, CRC "d --project d/p.json > d/SUMS && cat d/SUMS", list, "4 other files were skipped");
    assert_output(0, "cd d && epdlut verify --against p.json . --quiet", "", "SUMS: skipped, since it is a checksum");
}

Test(many_dumps, a_bad_file_in_a_folder_fails_the_run_but_does_not_stop_it)
{
    g_autofree char *list = list_by_srec_cat();
    test_expect(0, "head -c 8191 good.bin > d/cut.bin && cat good.bin good.bin > d/long.bin && ln -s gone d/link && "
                   "echo '0000  80 48 40' > d/listing.txt");
    assert_output(2, CRC "d", list, "8 dumps: 4 read, 4 could not be read.");
    assert_report(CRC "d", "r[\"summary\"]", "{'dumps': 8, 'unreadable': 4, 'skipped': 0}");
}

Test(many_dumps, text_as_long_as_a_dump_is_not_taken_for_one)
{
    assert_output(2, "yes 0A0B0C0D0E0F101 | head -c 8192 > short.txt && " CRC "short.txt", "", "short.txt");
}

Test(many_dumps, a_folder_without_dumps_is_no_success)
{
    assert_output(2, "mkdir e && epdlut verify --against p.json e", "", "e: the folder holds no dumps");
    assert_report("epdlut verify --against p.json e", "r[\"match\"]", "False");
}

Test(many_dumps, a_pipe_that_is_named_is_read)
{
    assert_contains(test_expect(0, "cat good.bin | epdlut verify --against p.json /dev/stdin"), "matches");
}

Test(many_dumps, verify_counts_each_kind_of_dump)
{
    test_expect(0, "printf '\\177' | dd of=d/z.bin bs=1 seek=200 conv=notrunc && : > d/empty");
    assert_report("epdlut verify --against p.json d --quiet", "r[\"summary\"], [d[\"file\"] for d in r[\"dumps\"]]",
                  "{'dumps': 5, 'matched': 3, 'differed': 1, 'unreadable': 1, 'skipped': 0} ['d/empty', 'd/z.bin']");
    assert_report("epdlut verify --against p.json good.bin --quiet", "r[\"dumps\"], r[\"match\"]", "[] True");
}

/* The UC8253's OTP is erased to ones, unlike that of the Solomon chips. */
Test(many_dumps, verify_tells_the_two_kinds_of_bad_bit_where_ones_are_erased)
{
    g_autoptr(GBytes) image = test_read("good.bin");
    g_autofree uint8_t *bytes = g_memdup2(g_bytes_get_data(image, NULL), g_bytes_get_size(image));
    cr_assert(bytes[200] == 0x00 && bytes[0xF00] == 0xFF);
    bytes[200] = 0x04;
    bytes[0xF00] = 0x7F;
    test_write("d/z.bin", bytes, g_bytes_get_size(image));
    const char *text = test_expect(1, "epdlut verify --against p.json d");
    assert_contains(text, "d/z.bin: 1 bit failed to burn, 1 bit burned in error");
    assert_contains(text, "byte 0x00C8 bit 2 (bank 0, slot 0, row white, group 5, phase B, frames): failed to burn");
    assert_contains(text, "burned in error; expected 0xFF, found 0x7F");
}

Test(many_dumps, check_takes_marks_crlf_comments_and_either_letter_case)
{
    g_free(list_by_srec_cat());
    const char *passed = "d/B.bin: OK\nd/a.bin: OK\nd/m/b: OK\nd/z.bin: OK\n";
    assert_output(0, CRC "--check list", passed, "4 dumps: 4 matched");
    assert_output(0, "sed 's/  / */; s/$/\\r/; s/^..../\\L&/; 1i # a comment\\n' list | " CRC "--check - --strict",
                  passed, "4 matched");
    assert_output(0, "head -c -1 list | " CRC "--check", passed, "4 matched");
    assert_output(0, CRC "--check list list --quiet", "", "8 matched");
}

Test(many_dumps, check_fails_for_a_changed_or_missing_dump)
{
    g_free(list_by_srec_cat());
    assert_output(1, "rm d/a.bin && " CRC "--check list --quiet", "d/a.bin: FAILED open or read\n", "cannot read");
    assert_output(1, "cp good.bin d/a.bin && " CRC "--check list --quiet", "d/a.bin: FAILED\n", "1 differed");
    assert_report(CRC "--check list", "[d[\"crc\"] == d[\"expected\"] for d in r[\"dumps\"]], r[\"match\"]",
                  "[True, False, True, True] False");
}

Test(many_dumps, improperly_formatted_lines_are_counted_and_fail_only_a_strict_check)
{
    g_free(list_by_srec_cat());
    test_expect(0, "printf '%%s\\n' '12345  d/a.bin' '1234  ' '\\1234  a\\q' '\\1234  a\\' >> list && "
                   "printf '1234  d/a.bin\\0x\\n1234  %%020000d\\n' 0 >> list");
    assert_output(0, CRC "--check list --quiet", "", "6 lines are improperly formatted");
    assert_output(1, CRC "--check list --quiet --strict", "", "list:5: improperly formatted");
}

Test(many_dumps, a_list_that_checks_nothing_is_bad_input)
{
    assert_output(2, "sha256sum good.bin | " CRC "--check", "", "no properly formatted checksum lines");
    assert_output(2, CRC "--check gone", "", "gone: cannot read");
    assert_output(2, CRC "--check d", "", "d: cannot read");
}

Test(many_dumps, odd_names_are_written_as_sha256sum_writes_them_and_read_back)
{
    test_expect(0, "mkdir odd && cd odd && for name in ' a b ' '*star' 'back\\slash' 'new\nline' 'return\r' '\xFF\t'; "
                   "do cp ../good.bin \"$name\"; done");
    g_autofree char *theirs = g_strdup(test_expect(0, "cd odd && sha256sum * | LC_ALL=C sed -E 's/[0-9a-f]{64}//'"));
    assert_output(0, "cd odd && " CRC "* | tee ../list | LC_ALL=C sed -E 's/[0-9A-F]{4}//'", theirs, "6 read");
    assert_contains(test_expect(0, "cd odd && " CRC "--check ../list --strict"), "\n\\new\\nline: OK\n");
}

Test(many_dumps, flags_that_do_not_go_together_are_refused)
{
    assert_output(2, CRC, "", "needs dumps");
    assert_output(2, CRC "d --quiet", "", "needs --check or --expect");
    assert_output(2, CRC "d --strict", "", "needs --check");
    assert_output(2, CRC "--check list --expect 0", "", "neither");
}
