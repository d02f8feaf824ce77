#include "module_script.h"

#include <criterion/criterion.h>
#include <string.h>

VirtualModule *module;

static void play_word(const char *word)
{
    char *end = NULL;
    const uint8_t byte = (uint8_t)g_ascii_strtoull(word + (word[0] == 'C' || word[0] == '='), &end, 16);
    if (g_str_has_prefix(word, "vci")) {
        virtual_module_set_vci(module, word[3] == '+');
    } else if (g_str_has_prefix(word, "vpp")) {
        virtual_module_set_vpp(module, word[3] == '+');
    } else if (g_str_equal(word, "reset")) {
        virtual_module_reset(module);
    } else if (g_str_equal(word, "wait")) {
        virtual_module_elapse(module, virtual_module_busy_milliseconds(module));
    } else if (g_str_equal(word, "read")) {
        virtual_module_read(module);
    } else if (word[0] == '+') {
        virtual_module_elapse(module, g_ascii_strtoull(word + 1, NULL, 10));
    } else if (word[0] == 'C') {
        virtual_module_command(module, byte);
    } else {
        cr_assert(*end == '\0' || *end == '*', "bad word %s", word);
        for (uint64_t count = *end == '*' ? g_ascii_strtoull(end + 1, NULL, 10) : 1; count > 0; count--) {
            if (word[0] != '=') {
                virtual_module_write(module, byte);
                continue;
            }
            const uint8_t got = virtual_module_read(module);
            cr_assert_eq(got, byte, "%s: read %02Xh for %s", virtual_module_chip(module), got, word);
        }
    }
}

void play(const char *script)
{
    g_auto(GStrv) words = g_strsplit(script, " ", -1);
    for (char **word = words; *word; word++)
        if (**word)
            play_word(*word);
}

void run(const char *script)
{
    play(script);
    const char *violation = virtual_module_violation(module);
    cr_assert_null(violation, "%s, %s: %s", virtual_module_chip(module), script, violation);
}

void runf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *script = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    run(script);
}

void stop(void)
{
    g_clear_pointer(&module, virtual_module_free);
}

void start_with(VirtualConfig config)
{
    g_autoptr(GError) error = NULL;
    virtual_module_free(module);
    module = virtual_module_open(&config, &error);
    cr_assert_not_null(module, "%s", error ? error->message : "");
    run("vci+ +10");
}

void start(const char *chip)
{
    start_with((VirtualConfig){.chip = chip});
}

uint8_t *otp(const char *area)
{
    uint8_t *cells = virtual_module_otp(module, area, NULL);
    cr_assert_not_null(cells);
    return cells;
}

void expect_forbidden(const Forbidden *cases, size_t count, const char *expected_chip)
{
    for (size_t i = 0; i < count; i++) {
        start_with((VirtualConfig){.chip = cases[i].chip, .expected_chip = expected_chip});
        run(cases[i].allowed);
        play(cases[i].forbidden);
        const char *violation = virtual_module_violation(module);
        cr_expect(violation && strstr(violation, cases[i].message), "%s, %s, %s: %s", cases[i].chip, cases[i].allowed,
                  cases[i].forbidden, violation ? violation : "no violation");
    }
}
