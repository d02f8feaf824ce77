/* tools/packages.sh, with a PATH that holds only stand-ins for the package tools. */
#include "support/support.h"

TestSuite(packages, .init = test_enter_scratch);

static const char *need(const char *packages)
{
    return test_expect(0, "set -eu; . '%s'; PATH=$PWD/bin; need '%s'; echo \"went on, installed=$installed\"",
                       test_source_path("tools/packages.sh"), packages);
}

static void stand_in(const char *name, const char *script)
{
    test_expect(0, "mkdir -p bin && printf '#!/bin/sh\\n%%s\\n' '%s' >bin/%s && chmod +x bin/%s", script, name, name);
}

/* Only gcc is installed, and apt-get ends with `status`. */
static void imitate_debian(const char *status)
{
    g_autofree char *apt = g_strconcat("echo apt-get \"$@\"; exit ", status, NULL);
    stand_in("apt-get", apt);
    stand_in("dpkg-query", "[ \"$4\" = gcc ] && echo installed");
    stand_in("sudo", "exec \"$@\"");
    test_expect(0, "for tool in id grep env; do ln -s \"$(command -v $tool)\" bin; done");
}

Test(packages, another_system_is_told_the_names_and_the_script_goes_on)
{
    const char *output = need("gcc meson");
    assert_contains(output, "Debian packages: gcc meson");
    assert_contains(output, "went on, installed=no");
}

Test(packages, only_what_is_missing_is_installed)
{
    imitate_debian("0");
    const char *output = need("gcc meson");
    assert_contains(output, "--no-install-recommends meson\n");
    assert_contains(output, "went on, installed=yes");
    cr_assert_str_eq(need("gcc"), "went on, installed=no\n");
}

Test(packages, a_failed_installation_is_named_and_the_script_goes_on)
{
    imitate_debian("100");
    const char *output = need("gcc meson");
    assert_contains(output, "could not install meson");
    assert_contains(output, "went on, installed=no");
}
