#include "rig.h"

#include "base/json.h"

static const struct {
    Rig rig;
    RigSet smallest_set;
} wirings[] = {
    {{"ft232h", "ftdi", "spi", "", "AC0"}, RIGS_EACH_DRIVER},
    {{"ft232h", "ftdi", "8080", "", ""}, RIGS_EACH_WIRING},
    {{"ft2232h", "ftdi", "spi", "", "AC7"}, RIGS_EACH_BRIDGE},
    {{"ft2232h", "ftdi", "8080", "", ""}, RIGS_EACH_WIRING},
    {{"ft4232h", "ftdi", "spi", "", ""}, RIGS_EACH_BRIDGE},
    {{"ch341a", "ch341a", "spi", "", ""}, RIGS_EACH_DRIVER},
    {{"ch347t", "ch347", "spi", "", "GPIO4"}, RIGS_EACH_DRIVER},
    {{"ch347f", "ch347", "spi", "", "GPIO0"}, RIGS_EACH_BRIDGE},
    {{"mcp2210", "mcp2210", "spi", "", "GP6"}, RIGS_EACH_DRIVER},
};

static void free_parameters(struct criterion_test_params *parameters)
{
    cr_free(parameters->params);
}

struct criterion_test_params rig_parameters(RigSet set, const char *const *chips)
{
    Rig *rigs = cr_calloc(G_N_ELEMENTS(wirings) * g_strv_length((char **)chips), sizeof *rigs);
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(wirings); i++)
        for (const char *const *chip = chips; *chip != NULL && wirings[i].smallest_set <= set; chip++) {
            rigs[count] = wirings[i].rig;
            g_strlcpy(rigs[count++].chip, *chip, sizeof rigs->chip);
        }
    return cr_make_param_array(Rig, rigs, count, free_parameters);
}

bool rig_is_parallel(const Rig *rig)
{
    return strcmp(rig->bus, "8080") == 0;
}

void rig_start(const Rig *rig)
{
    test_expect(
        0, "epdlut new --chip %s -o p.json && epdlut probe --chip %s -p virtual:file=m.json && cp m.json blank.json",
        rig->chip, rig->chip);
}

void rig_assert_untouched(void)
{
    test_expect(0, "cmp m.json blank.json");
}

const char *rig_emulate(const Rig *rig, int status, const char *flags, const char *command)
{
    g_autofree char *emulate = g_shell_quote(test_build_path("tests/emulate"));
    const char *output = test_expect(status, "%s --bridge %s --chip %s --module m.json --report report.json %s -- %s",
                                     emulate, rig->bridge, rig->chip, flags, command);
    cr_assert_not(rig_reported("vpp_on_at_end"), "%s", command);
    return output;
}

const char *rig_run(const Rig *rig, int status, const char *flags, const char *arguments, const char *options)
{
    g_autoptr(GString) command = g_string_new(NULL);
    g_string_printf(command, "epdlut %s -p %s", arguments, rig->driver);
    if (*options != '\0')
        g_string_append_printf(command, ":%s", options);
    if (rig_is_parallel(rig))
        g_string_append_printf(command, "%cbus=8080", *options != '\0' ? ',' : ':');
    return rig_emulate(rig, status, flags, command->str);
}

int64_t rig_reported(const char *key)
{
    g_autoptr(json_object) report = json_object_from_file("report.json");
    json_object *value = json_object_object_get(report, key);
    cr_assert_not_null(value, "the report has no %s", key);
    return json_object_get_int64(value);
}
