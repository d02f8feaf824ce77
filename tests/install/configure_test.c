/* Other ways to build: without GTK and libusb, and as a part of another Meson project. */
#include "support/support.h"

static void enter_scratch(void)
{
    /* Meson and the compiler's cache may live under the real home. */
    g_autofree char *home = g_strdup(g_get_home_dir()), *cache = g_strdup(g_getenv("XDG_CACHE_HOME"));
    test_enter_scratch();
    g_setenv("HOME", home, TRUE);
    if (cache != NULL)
        g_setenv("XDG_CACHE_HOME", cache, TRUE);
    else
        g_unsetenv("XDG_CACHE_HOME");
}

TestSuite(configure, .init = enter_scratch);

Test(configure, the_command_line_needs_neither_gtk_nor_usb_and_installs_no_file_of_theirs)
{
    test_expect(0, "meson setup build '%s' -Dbuildtype=plain -Deditor=disabled -Dusb=disabled -Dtests=disabled",
                test_source_path("."));
    test_expect(0, "meson introspect build --installed >installed && grep -q /bin/epdlut installed");
    test_expect(1, "grep -E 'epdlut-editor|org.epdlut.Editor|udev' installed");
    test_expect(0, "ninja -C build -t commands cli/epdlut >commands && grep -q usb_missing commands");
    test_expect(1, "grep -E 'gtk-4|adwaita|libusb|libftdi' commands");
}

/* This is also the one whole build without libusb. */
Test(configure, a_parent_project_links_the_libraries_and_gets_no_tests_editor_or_installs)
{
    test_write_text("meson.build",
                    "project('jig', 'c')\n"
                    "subproject('epdlut', default_options: ['usb=disabled'])\n"
                    "executable('change', 'change_phase.c', dependencies: dependency('epdlut'))\n"
                    "executable('burn', 'burn_module.c', dependencies: dependency('epdlut-programmers'))\n"
                    "find_program('epdlut')\n");
    test_expect(0, "mkdir subprojects && ln -s '%s' subprojects/epdlut && cp subprojects/epdlut/examples/*.c .",
                test_source_path("."));
    cr_assert_null(strstr(test_expect(0, "meson setup build -Dbuildtype=plain"), "gtk4"));
    cr_assert_str_eq(test_expect(0, "meson introspect build --installed"), "{}\n");
    cr_assert_str_eq(test_expect(0, "meson introspect build --tests"), "[]\n");

    test_expect(0, "ninja -C build >log || { grep -A20 FAILED log; exit 1; }");
    test_expect(1, "test -e build/subprojects/epdlut/cli/epdlut");
    test_expect(0, "epdlut new --chip ssd1680 --template full -o panel.lut.json && "
                   "epdlut export panel.lut.json --format bin --what lut -o table.bin");
    test_expect(0, "build/change table.bin panel.h && test -s panel.h");
    assert_contains(test_expect(0, "echo BURN | build/burn panel.lut.json virtual inferred"), "verified\n");
}
