/* `meson install` into a scratch folder, and what an outside program can do with the result. */
#include "support/support.h"

#define PREFIX "root" TEST_PREFIX
#define LIBDIR "root" TEST_LIBDIR

static void install(void)
{
    /* Before HOME moves, since Meson may be installed under it. */
    g_autofree char *home = g_strdup(g_get_home_dir());
    test_enter_scratch();
    test_expect(0, "HOME='%s' meson install -C '%s' --no-rebuild --quiet --destdir \"$PWD/root\"", home,
                test_build_path("."));
    g_autofree char *libdir = g_canonicalize_filename(LIBDIR, NULL);
    g_autofree char *packages = g_build_filename(libdir, "pkgconfig", NULL);
    g_setenv("LD_LIBRARY_PATH", libdir, TRUE);
    g_setenv("PKG_CONFIG_PATH", packages, TRUE);
    /* As if the files had been installed here in the first place. */
    test_expect(0, "sed -i \"s|^prefix=|prefix=$PWD/root|\" " LIBDIR "/pkgconfig/*.pc");
}

TestSuite(install, .init = install);

static void require(const char *tool)
{
    g_autofree char *found = g_find_program_in_path(tool);
    if (found == NULL)
        cr_skip_test("%s is not installed", tool);
}

static void compile(const char *compiler, const char *example, const char *package)
{
    test_expect(0,
                "%s -Wall -Wextra -Werror " PREFIX "/share/doc/epdlut/examples/%s $(pkg-config --cflags --libs %s) "
                "-o example",
                compiler, example, package);
}

Test(install, the_command_line_comes_with_its_data_manual_and_completion)
{
    test_expect(0, "diff -r -x meson.build '%s' " PREFIX "/share/epdlut/samples", test_source_path("samples"));
    test_expect(0, "diff -r -x meson.build '%s' " PREFIX "/share/epdlut/schemas", test_source_path("schemas"));
    test_expect(0, "cd " PREFIX " && ls share/man/man1/epdlut.1 share/bash-completion/completions/epdlut");
    test_expect(TEST_HAS_USB ? 0 : 1, "test -s " PREFIX "/lib/udev/rules.d/60-epdlut.rules");
    assert_contains(test_expect(0, "PATH=\"$PWD/" PREFIX "/bin:$PATH\" '%s' demo", test_source_path("tools/demo.sh")),
                    "dump.bin: matches the project");
}

Test(install, a_process_has_one_copy_of_libepdlut)
{
    assert_contains(test_expect(0, "LC_ALL=C readelf -d " LIBDIR "/libepdlut-programmers.so.0"), "[libepdlut.so.0]");
    assert_contains(test_expect(0, "nm -D --undefined-only " LIBDIR "/libepdlut-programmers.so.0"),
                    "lut_chip_field@EPDLUT_PRIVATE_");
    test_expect(1, "nm --defined-only " LIBDIR "/libepdlut-programmers.so.0 | grep ' [Tt] lut_chip_f'");
}

Test(install, each_library_has_a_soname_and_exports_only_the_listed_symbols)
{
    for (const char *const *name = LUT_KEYS("libepdlut", "libepdlut-programmers"); *name != NULL; name++) {
        g_autofree char *soname = g_strdup_printf("soname: [%s.so.0]", *name);
        assert_contains(test_expect(0, "LC_ALL=C readelf -d " LIBDIR "/%s.so.0", *name), soname);
        test_expect(
            0,
            "nm -D --defined-only -j " LIBDIR
            "/%s.so | grep -v EPDLUT_PRIVATE | grep -v ^EPDLUT_ | sed s/@.*// | LC_ALL=C sort | diff '%s/%s.symbols' -",
            *name, test_source_path("tests/install"), *name);
    }
}

/* A table in the SSD1680 datasheet's layout: 60 bytes of levels, then 7 for each group, of which the first is the
 * frames of phase A, then the frame rates. */
static char *format_table(uint8_t frames)
{
    uint8_t table[153] = {[0] = 0x60, [12] = 0x90, [60] = frames, [61] = 10};
    memset(table + 144, 0x22, 6);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < sizeof table; i++)
        g_string_append_printf(text, "0x%02X,", table[i]);
    return g_string_free(text, FALSE);
}

static void assert_example_changes_a_phase(const char *compiler)
{
    g_autofree char *before = format_table(9), *after = format_table(10);
    g_autofree char *driver = g_strdup_printf("const unsigned char lut_full[] = {%s};\n", before);
    test_write_text("driver.c", driver);
    compile(compiler, "change_phase.c", "epdlut");
    test_expect(0, "./example driver.c panel.h");
    assert_contains(test_expect(0, "cpp -P panel.h | tr -d ' \\n' | sed 's/}/,}/g'"), after);
    assert_contains(test_expect(1, "./example missing.c panel.h"), "missing.c");
}

Test(install, the_example_imports_a_table_changes_a_phase_and_writes_a_header)
{
    assert_example_changes_a_phase("cc -std=c99");
}

Test(install, the_examples_compile_as_cxx)
{
    require("c++");
    assert_example_changes_a_phase("c++ -x c++ -std=c++11");
    compile("c++ -x c++ -std=c++11", "burn_module.c", "epdlut-programmers");
}

Test(install, the_jig_example_burns_the_virtual_module_only_with_consent)
{
    static const char burn[] = "./example panel.lut.json virtual:file=module.json";
    static const char verify[] = "epdlut verify --against panel.lut.json -p virtual:file=module.json";
    compile("cc -std=c99", "burn_module.c", "epdlut-programmers");
    test_expect(0, "cp " PREFIX "/share/epdlut/samples/ssd1680-full.lut.json panel.lut.json");
    assert_contains(test_expect(1, "echo BURN | %s", burn), "needs inferred");
    assert_contains(test_expect(1, "echo no | %s inferred", burn), "refused\n");
    test_expect(1, "%s", verify);
    cr_assert(g_str_has_prefix(test_expect(0, "echo BURN | %s inferred", burn), "verified\n"));
    test_expect(0, "%s", verify);
}

static void require_editor_and(const char *tool)
{
    if (!TEST_HAS_EDITOR)
        cr_skip_test("the editor was not built");
    require(tool);
}

Test(install, the_desktop_file_is_valid_and_names_the_installed_program_and_icon)
{
    require_editor_and("desktop-file-validate");
    cr_assert_str_empty(test_expect(0, "desktop-file-validate " PREFIX "/share/applications/*.desktop"));
    test_expect(0, "cd " PREFIX " && entry() { sed -n \"s/^$1=\\([^ ]*\\).*/\\1/p\" share/applications/*.desktop; } && "
                   "bin/$(entry Exec) --version && ls share/man/man1/$(entry Exec).1 && "
                   "ls share/icons/hicolor/scalable/apps/$(entry Icon).svg && "
                   "grep -F \"type=\\\"$(entry MimeType | tr -d ';')\\\"\" share/mime/packages/*.xml");
}

Test(install, the_appstream_data_is_valid)
{
    require_editor_and("appstreamcli");
    /* Later releases of appstreamcli ask for a home page, which the project does not have. */
    g_autoptr(TestRun) run = test_run("LC_ALL=C appstreamcli validate --no-net --no-color " PREFIX "/share/metainfo/*");
    if (run->status == 0)
        return;
    assert_contains(run->out, "url-homepage-missing");
    test_write_text("report", run->out);
    test_expect(1, "grep '^[EW]:' report | grep -v url-homepage-missing");
}

Test(install, the_mime_database_takes_lut_json_files_for_projects)
{
    require_editor_and("update-mime-database");
    cr_assert_str_empty(test_expect(0, "export XDG_DATA_HOME=\"$PWD/" PREFIX "/share\" PKGSYSTEM_ENABLE_FSYNC=0; "
                                       "update-mime-database \"$XDG_DATA_HOME/mime\""));
    assert_contains(test_expect(0, "cat " PREFIX "/share/mime/globs2"),
                    ":application/x-epdlut-project+json:*.lut.json");
}

Test(install, the_dump_example_checks_a_folder)
{
    compile("cc", "check_dumps.c", "epdlut");
    test_expect(0, "epdlut new --chip uc8253 -o p.lut.json && mkdir dumps && epdlut export p.lut.json --format bin "
                   "--what otp -o dumps/a.bin");
    assert_contains(test_expect(0, "./example p.lut.json dumps"), "a.bin: OK");
    test_expect(0, "head -c 8192 /dev/zero >dumps/b.bin; echo 00 >dumps/c.txt");
    const char *said = test_expect(1, "./example p.lut.json dumps");
    assert_contains(said, "burned in error");
    assert_contains(said, "c.txt: 1 byte");
}
