#include "options.h"

#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

typedef enum {
    BRIDGE,
    CHIP,
    MODULE,
    BUS,
    CHANNEL,
    VCI_PIN,
    SWAP_VPP_DC,
    VPP,
    VCOM,
    FAULT,
    SERIAL,
    UNPLUG_AT,
    TIMEOUT_AT,
    SHORT_READ_AT,
    SIGNAL_AT,
    REPORT,
    PRELOAD,
    SECOND, /* from here on they take no value */
    NO_PERMISSION,
    BUSY,
    UART_BUSY,
    INVERT_BUSY,
    REAL_TIME,
    HELP,
    OPTION_COUNT,
} Option;

static const struct {
    const char *name, *value, *help;
} option_table[OPTION_COUNT] = {
    [BRIDGE] = {"bridge", "NAME", "ft232h (or ftdi), ft2232h, ft4232h, ch341a, ch347t (or ch347), ch347f, mcp2210"},
    [CHIP] = {"chip", "ID", "a built-in chip; or flash, a W25X SPI flash"},
    [MODULE] = {"module", "FILE", "as virtual:file=, made blank if missing; or a flash's 128, 256 or 512 KiB"},
    [BUS] = {"bus", "spi|8080", "how the module is wired; else the first command after each reset shows it"},
    [CHANNEL] = {"channel", "A|B", "the channel of an FT2232H or FT4232H that the module is on"},
    [SWAP_VPP_DC] = {"swap-vpp-dc", "", "VPP# is on the usual pin of D/C, and D/C on that of VPP#"},
    [VCI_PIN] = {"vci-pin", "PIN", "VCI is on only while this pin is driven high, instead of always"},
    [VPP] = {"vpp", "pin|manual", "manual: no VPP pin is wired and emulate plays the user (see below)"},
    [VCOM] = {"vcom", "VOLTS", "what sensing finds; -1.5 unless given"},
    [FAULT] = {"fault", "NAME", "the module's, as for the virtual bridge"},
    [SERIAL] = {"serial", "TEXT", "the bridge's serial number; EMULATED1 unless given. Its address is 1:2"},
    [UNPLUG_AT] = {"unplug-at", "WHEN", "the bridge goes away for good"},
    [TIMEOUT_AT] = {"timeout-at", "WHEN", "that one transfer moves nothing and never ends"},
    [SHORT_READ_AT] = {"short-read-at", "WHEN", "the first IN transfer to end from then on loses its second half"},
    [SIGNAL_AT] = {"signal-at", "WHEN:NAME", "sends INT, TERM, HUP or KILL to the program that has the bridge open"},
    [REPORT] = {"report", "FILE", "writes what was counted, as JSON (see below)"},
    [PRELOAD] = {"preload", "LIBRARY", "umockdev's library; libumockdev-preload.so.0 unless given"},
    [SECOND] = {"second", "", "adds an unwired bridge of the same kind: EMULATED2, at 1:3"},
    [NO_PERMISSION] = {"no-permission", "", "opening the bridge fails with EACCES"},
    [BUSY] = {"busy", "", "another program holds the bridge: claiming it fails with EBUSY"},
    [UART_BUSY] = {"uart-busy", "", "the same for the serial port of a CH347T"},
    [INVERT_BUSY] = {"invert-busy", "", "BUSY reaches the bridge inverted"},
    [REAL_TIME] = {"real-time", "", "waits take their time; else the module finishes once two polls saw it busy"},
    [HELP] = {"help", "", "shows this"},
};

void emu_options_print_help(void)
{
    puts("usage: emulate --bridge NAME --chip ID [--module FILE] [OPTION...] -- COMMAND...\n\n"
         "Runs the command with an emulated USB bridge, wired to a virtual module, in place of the real USB bus.\n"
         "It runs nothing unless a trial shows that umockdev's preload is active. A program that is static or\n"
         "setuid, or whose environment is cleared, escapes any preload: do not run one here.\n");
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        g_autofree char *usage = g_strjoin(" ", option_table[i].name, option_table[i].value, NULL);
        printf("  --%-20s %s\n", usage, option_table[i].help);
    }
    puts("\nWHEN is N, for the Nth bulk or interrupt transfer submitted (BUSY polls count), or burn, burn2 and so on,\n"
         "for the moment at which the first, second... burn command reaches the module.\n\n"
         "With --vpp manual, the command's standard error is relayed. At a line with \"Connect VPP\" or\n"
         "\"Disconnect VPP\" in it, VPP is switched and a newline goes to the command's standard input.\n\n"
         "The report has \"all\" and \"after_opening\" (from the first reset pulse), each with:\n"
         "  transfers, packets            bulk and interrupt, in both directions, without the BUSY polls\n"
         "  poll_transfers, poll_packets  transfers that only read the pins, and their answers\n"
         "  payload_bytes                 bytes clocked or strobed while CS was low\n"
         "  pin_changes                   instants at which CS, D/C, RESET, VPP# or the VCI enable changed\n"
         "and submitted (the highest N), burns, faults_injected, unplugged, vpp_ever_on, vpp_on_at_end,\n"
         "vpp_high_first (VPP# was driven high no later than CS, D/C or RESET was driven), fastest_read_hertz\n"
         "and fastest_write_hertz.\n\n"
         "The exit status is the command's, or 128 + its signal. It is 125, with the reason on standard error, if\n"
         "the command could not be run, the module saw a violation, the bridge saw malformed traffic, or VPP was\n"
         "left on although the bridge was not unplugged and no SIGKILL was sent.");
}

/* Each option's value: "" for one that takes none, NULL if it was not given. */
typedef const char *Given[OPTION_COUNT];

static bool refuse(const Given given, Option option, const char *expected, GError **error)
{
    if (given[option] == NULL)
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, "--%s is missing; expected %s",
                    option_table[option].name, expected);
    else
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, "--%s %s: expected %s", option_table[option].name,
                    given[option], expected);
    return false;
}

static bool is(const char *text, const char *name)
{
    return text != NULL && g_ascii_strcasecmp(text, name) == 0;
}

static bool read_bridge(const Given given, EmuOptions *options, GError **error)
{
    static const EmuModel *const models[] = {&emu_ft232h, &emu_ft2232h, &emu_ft4232h, &emu_ch341a,
                                             &emu_ch347t, &emu_ch347f,  &emu_mcp2210};
    const char *name = is(given[BRIDGE], "ftdi") ? "ft232h" : given[BRIDGE];
    name = is(name, "ch347") ? "ch347t" : name;
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        if (is(name, models[i]->name)) {
            options->model = models[i];
            options->bench.wiring = models[i]->wiring;
            return true;
        }
    }
    return refuse(given, BRIDGE, option_table[BRIDGE].help, error);
}

static bool read_chip(const Given given, EmuBench *bench, GError **error)
{
    if (is(given[CHIP], "flash")) {
        bench->flash_image = given[MODULE];
        return given[MODULE] != NULL || refuse(given, MODULE, "the flash's image", error);
    }
    bench->module.path = given[MODULE];
    static const char *const twins[][2] = {
        {"il3829", "ssd1607"}, {"il3820", "ssd1608"}, {"ssd1673", "il3895"}, {"ssd1675a", "il3897"}};
    g_autofree char *plain = given[CHIP] != NULL ? g_strndup(given[CHIP], strcspn(given[CHIP], "-")) : NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(twins); i++)
        if (is(plain, twins[i][0]))
            bench->module.chip = twins[i][1];
    for (const char *const *name = virtual_module_list_chips(); *name != NULL; name++)
        if (is(plain, *name))
            bench->module.chip = *name;
    return bench->module.chip != NULL || refuse(given, CHIP, option_table[CHIP].help, error);
}

static bool read_module(const Given given, EmuBench *bench, GError **error)
{
    if (given[FAULT] != NULL && !virtual_fault_parse(given[FAULT], &bench->fault))
        return refuse(given, FAULT, "a fault of the virtual bridge, such as absent", error);
    if (given[VCOM] == NULL)
        return true;
    char *end = NULL;
    const double volts = bench->module.vcom_volts = g_ascii_strtod(given[VCOM], &end);
    return (*end == '\0' && volts >= -13 && volts <= -0.01) || refuse(given, VCOM, "-13 to -0.01", error);
}

static int find_pin(const EmuModel *model, const char *name)
{
    for (int pin = 0; *name != '\0' && model->pin_names[pin] != NULL; pin++)
        if (is(name, model->pin_names[pin]))
            return pin;
    return -1;
}

/* Pins keep their channel A names on channel B, as they do in the driver's options. */
static bool read_pins(const Given given, const EmuModel *model, EmuBench *bench, GError **error)
{
    const int first = is(given[CHANNEL], "B") ? find_pin(model, "BD0") : 0;
    if (first < 0 || (first == 0 && given[CHANNEL] != NULL && !is(given[CHANNEL], "A")))
        return refuse(given, CHANNEL, "A, or B on a bridge that has it", error);
    EmuWiring *wiring = &bench->wiring;
    uint8_t *const pins[] = {&wiring->sck, &wiring->mosi,  &wiring->miso, &wiring->cs,
                             &wiring->dc,  &wiring->reset, &wiring->busy, &wiring->vpp};
    uint32_t taken = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(pins); i++) {
        *pins[i] = (uint8_t)(*pins[i] + first);
        taken |= pins[i] == &wiring->vpp && bench->manual_vpp ? 0 : emu_pin(*pins[i]);
    }
    wiring->data = (uint8_t)(wiring->data != 0 ? wiring->data + first : 0);
    if (given[SWAP_VPP_DC] != NULL) {
        const uint8_t vpp = wiring->vpp;
        wiring->vpp = wiring->dc;
        wiring->dc = vpp;
    }
    if (given[VCI_PIN] == NULL)
        return true;
    const int pin = find_pin(model, given[VCI_PIN]);
    bench->vci_mask = pin < 0 ? 0 : emu_pin((uint8_t)(pin < first ? pin + first : pin)) & ~taken;
    return bench->vci_mask != 0 || refuse(given, VCI_PIN, "the name of a free pin of this bridge", error);
}

static bool read_wiring(const Given given, EmuOptions *options, GError **error)
{
    EmuBench *bench = &options->bench;
    if (is(given[BUS], "spi"))
        bench->bus = EMU_BUS_SPI;
    else if (is(given[BUS], "8080") && bench->wiring.data != 0 && bench->flash_image == NULL)
        bench->bus = EMU_BUS_8080;
    else if (given[BUS] != NULL)
        return refuse(given, BUS, "spi, or 8080 for a module on an FT232H or FT2232H", error);
    bench->manual_vpp = is(given[VPP], "manual");
    if (given[VPP] != NULL && !bench->manual_vpp && !is(given[VPP], "pin"))
        return refuse(given, VPP, "pin or manual", error);
    return read_pins(given, options->model, bench, error);
}

static bool parse_moment(const char *text, EmuMoment *moment)
{
    const bool at_burn = g_str_has_prefix(text, "burn");
    guint64 number = 1;
    if (strcmp(text, "burn") != 0 &&
        !g_ascii_string_to_unsigned(text + (at_burn ? strlen("burn") : 0), 10, 1, UINT32_MAX, &number, NULL))
        return false;
    *(at_burn ? &moment->burn : &moment->transfer) = (uint32_t)number;
    return true;
}

static bool read_moment(const Given given, Option option, EmuMoment *moment, GError **error)
{
    return given[option] == NULL || parse_moment(given[option], moment) ||
           refuse(given, option, "a transfer's number from 1, or burn, burn2 and so on", error);
}

static bool read_signal(const Given given, EmuFaults *faults, GError **error)
{
    static const struct {
        const char *name;
        int number;
    } signals[] = {{"SIGINT", SIGINT}, {"SIGTERM", SIGTERM}, {"SIGHUP", SIGHUP}, {"SIGKILL", SIGKILL}};
    if (given[SIGNAL_AT] == NULL)
        return true;
    g_auto(GStrv) parts = g_strsplit(given[SIGNAL_AT], ":", 2);
    for (size_t i = 0; parts[0] != NULL && i < G_N_ELEMENTS(signals); i++)
        if (is(parts[1], signals[i].name) || is(parts[1], signals[i].name + strlen("SIG")))
            faults->signal_number = signals[i].number;
    return (parts[0] != NULL && faults->signal_number != 0 && parse_moment(parts[0], &faults->signal)) ||
           refuse(given, SIGNAL_AT, "a moment and INT, TERM, HUP or KILL, such as 12:INT or burn:TERM", error);
}

static bool collect(int count, char **arguments, Given given, GError **error)
{
    struct option known[OPTION_COUNT + 1] = {{0}};
    for (int i = 0; i < OPTION_COUNT; i++)
        known[i] = (struct option){option_table[i].name, i < SECOND ? required_argument : no_argument, NULL, i};
    opterr = 0;
    for (int at = optind, option = 0; (option = getopt_long(count, arguments, "+", known, NULL)) >= 0; at = optind) {
        if (option >= OPTION_COUNT) {
            g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_UNKNOWN_OPTION,
                        "%s is not an option, or lacks its value; see --help", arguments[at]);
            return false;
        }
        given[option] = option < SECOND ? optarg : "";
    }
    return true;
}

bool emu_options_parse(int count, char **arguments, EmuOptions *options, GError **error)
{
    Given given = {NULL};
    if (!collect(count, arguments, given, error))
        return false;
    *options = (EmuOptions){
        .bench = {.invert_busy = given[INVERT_BUSY] != NULL, .real_time = given[REAL_TIME] != NULL},
        .faults = {.busy = given[BUSY] != NULL,
                   .uart_busy = given[UART_BUSY] != NULL,
                   .no_permission = given[NO_PERMISSION] != NULL},
        .serial = given[SERIAL] != NULL ? given[SERIAL] : "EMULATED1",
        .report = given[REPORT],
        .preload = given[PRELOAD] != NULL ? given[PRELOAD] : "libumockdev-preload.so.0",
        .second = given[SECOND] != NULL,
        .help = given[HELP] != NULL,
        .command = arguments + optind,
    };
    if (options->help)
        return true;
    EmuFaults *faults = &options->faults;
    if (!read_bridge(given, options, error) || !read_chip(given, &options->bench, error) ||
        !read_module(given, &options->bench, error) || !read_wiring(given, options, error) ||
        !read_moment(given, UNPLUG_AT, &faults->unplug, error) ||
        !read_moment(given, TIMEOUT_AT, &faults->timeout, error) ||
        !read_moment(given, SHORT_READ_AT, &faults->short_read, error) || !read_signal(given, faults, error))
        return false;
    options->bench.cut_at_burn = faults->unplug.burn;
    if (optind == count)
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, "there is no command after --; see --help");
    return optind < count;
}
