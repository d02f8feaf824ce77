/* The man page and the bash completion keep up with the program. */
#include "support/support.h"

#include "bus/options.h"

TestSuite(reference, .init = test_enter_scratch);

/* What Tab offers after these words, sorted and each followed by a space. The words are split as bash splits them. */
static const char *offers(const char *words)
{
    test_write_text(".complete", ". \"$1\"\n"
                                 "shift\n"
                                 "COMP_WORDS=(epdlut \"$@\") COMP_CWORD=$#\n"
                                 "current=${COMP_WORDS[-1]}\n"
                                 "_epdlut epdlut \"${current#[=:]}\"\n"
                                 "for word in \"${COMPREPLY[@]}\"; do echo \"$word\"; done\n");
    return test_expect(0, "bash .complete '%s' %s | LC_ALL=C sort | tr '\\n' ' '",
                       test_source_path("packaging/completion/epdlut"), words);
}

Test(reference, completion_offers_commands_and_the_flags_of_the_command)
{
    cr_assert_str_eq(offers("pr"), "preview probe program programmers ");
    cr_assert_str_eq(offers("--chip-file my.json ch"), "check chips ");
    cr_assert_str_eq(offers("help ex"), "export ");
    cr_assert_str_eq(offers("--"), "--chip-file --help --version ");
    cr_assert_str_eq(offers("check p --"), "--chip-file --help --json --strict ");
    cr_assert_str_eq(offers("program --yes ''"), "id vcom ws ");
    cr_assert_str_eq(offers("nonsense --j"), "");
}

Test(reference, completion_offers_the_values_of_a_flag)
{
    cr_assert_str_eq(offers("new -c ssd160"), "ssd1607 ssd1608 ");
    cr_assert_str_eq(offers("convert p --to = uc825"), "uc8253 uc8253-kw ");
    cr_assert_str_eq(offers("export p --what ="), "lut otp setting ");
    cr_assert_str_eq(offers("export p --format ''"), "bin c csv dts hex ihex python rust svg ");
    cr_assert_str_eq(offers("new --template t"), "temperatures three-colour ");
    cr_assert_str_eq(offers("new --chip ssd1607 --template t"), "temperatures ");
    cr_assert_str_eq(offers("program ws p --accept inferred,dc"), "inferred,dc-balance ");
    cr_assert_str_eq(offers("read --accept ''"), "identity ");
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++)
        assert_contains(offers("probe -p ''"), (*bridge)->name);
}

Test(reference, completion_offers_files_only_where_a_file_is_wanted)
{
    test_write_text("my panel.lut.json", "");
    cr_assert_str_eq(offers("show --json m"), "my panel.lut.json ");
    cr_assert_str_eq(offers("program ws m"), "my panel.lut.json ");
    cr_assert_str_eq(offers("try -p virtual : vcom = -1 m"), "my panel.lut.json ");
    cr_assert_str_eq(offers("probe -p virtual : file = m"), "my panel.lut.json ");
    cr_assert_str_eq(offers("verify --against m"), "my panel.lut.json ");
    cr_assert_str_eq(offers("scale p --by m"), "");
}

Test(reference, the_man_page_has_every_command_with_every_flag_of_its_help)
{
    test_write_text("compare",
                    "section() { sed 's/\\\\-/-/g' \"$page\" | sed -nE \"/^[.]S[HS] $1( |$)/,\\$p\" |"
                    " awk 'NR > 1 && /^[.]S[HS]/ { exit } 1'; }\n"
                    "page=$1\n"
                    "for command in $(epdlut --help | sed -nE '/^Commands:/,/^$/ s/^  ([a-z]+).*/\\1/p'); do\n"
                    "  section $command | grep -q . && echo found $command || echo lacks $command\n"
                    "  for flag in $(epdlut help $command | sed -nE 's/^  (-., )?(--[a-z-]+).*/\\2/p'); do\n"
                    "    { section 'COMMON FLAGS'; section $command; } | grep -qE -- \"$flag([^a-z-]|$)\" ||"
                    " echo lacks $command $flag\n"
                    "  done\n"
                    "done\n");
    const char *report = test_expect(0, "sh compare '%s'", test_source_path("packaging/man/epdlut.1"));
    assert_contains(report, "found program\n");
    cr_assert_null(strstr(report, "lacks"), "%s", report);
}
