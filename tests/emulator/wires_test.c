/* The FT232H model and the wires, fed MPSSE commands by hand. AD7 to AD0 are VPP#, BUSY, RESET, D/C, CS, MISO, MOSI,
 * SCK. */
#include "device.h"
#include "support/support.h"

#define IDLE "80 B8 BB "
#define COMMAND(code) "80 A0 BB 11 00 00 " code " "
#define DATA "80 B0 BB "
#define PULSE(length) "80 98 BB 8F " length " " IDLE
#define WAIT_10_MS "8F E2 04 "
#define IDLE_8080 "80 BB BB "
#define COMMAND_8080(code) "82 " code " FF 80 A2 BB 80 A3 BB "

enum {
    OUT = 0x02,
    IN = 0x81,
    BUSY = 0x40,
};

static EmuDevice *device;
static uint8_t answer[2048];

static void unplug(void)
{
    g_clear_pointer(&device, emu_device_free);
}

TestSuite(wires, .fini = unplug);

static int request(uint8_t number, uint16_t value)
{
    return emu_ft232h.control(device->bridge, &(const EmuSetup){0x40, number, value, 1, 0}, NULL);
}

static bool move(EmuTransfer *transfer)
{
    const bool over = emu_device_submit(device, transfer) && emu_device_advance(device, transfer);
    emu_device_count(device, transfer);
    return over;
}

static void put(const char *hex)
{
    uint8_t bytes[256];
    size_t length = 0;
    for (char *end = NULL; *hex != '\0'; hex = end + strspn(end, " "))
        bytes[length++] = (uint8_t)strtoul(hex, &end, 16);
    move(&(EmuTransfer){.endpoint = OUT, .data = bytes, .length = length});
}

static size_t get(void)
{
    EmuTransfer transfer = {.endpoint = IN, .data = answer, .length = sizeof answer};
    cr_assert(move(&transfer));
    return transfer.actual;
}

static uint8_t ask(const char *hex)
{
    put(hex);
    cr_assert_eq(get(), 3);
    return answer[2];
}

/* In MPSSE mode at 1 MHz. */
static void plug(const char *chip, EmuBench bench)
{
    unplug();
    bench.wiring = emu_ft232h.wiring;
    bench.module.chip = chip;
    device = emu_device_new(&emu_ft232h, emu_wires_new(&bench, NULL), "1", 2);
    cr_assert_eq(request(0x0B, 0x0200), 0);
    put("8A 86 1D 00 " IDLE);
}

static const char *failure(void)
{
    return device->wires->failure != NULL ? device->wires->failure : "none";
}

Test(wires, a_read_gives_the_status_register_and_a_write_its_echo)
{
    plug("ssd1680", (EmuBench){0});
    cr_assert_eq(ask(PULSE("20 00") WAIT_10_MS COMMAND("2F") "80 B0 B9 20 00 00 " IDLE "87"), 0x01);
    cr_assert_eq(ask(COMMAND("11") DATA "31 00 00 03 " IDLE "87"), 0x03);
    cr_assert_str_eq(failure(), "none");
    cr_assert_eq(device->wires->fastest_read_hertz, 1000000);
    cr_assert_eq(device->wires->activity.payload_bytes, 4);
    cr_assert(device->wires->vpp_high_first);
}

Test(wires, each_broken_rule_is_named)
{
    static const char *const cases[][2] = {
        {"80 A0 BB 13 03 20 " IDLE, "after 4 bits"},
        {COMMAND("2F") IDLE DATA "20 00 00", "CS went high"},
        {"86 0B 00 " COMMAND("2F") DATA "20 00 00", "none"},
        {"86 0A 00 " COMMAND("2F") DATA "20 00 00", "read at 2727273 Hz"},
        {"86 00 00 " COMMAND("12"), "written at 30000000 Hz"},
        {"80 A0 BB 10 00 00 12", "MOSI changed"},
        {"80 B9 BB 80 A1 BB 11 00 00 12", "SCK was high"},
        {PULSE("00 00"), "reset pulse"},
        {PULSE("20 00") COMMAND("12"), "less than 10 ms"},
        {COMMAND("12") COMMAND("12"), "busy"},
        {"80 B8 FB", "drove BUSY"},
        {"AA AB", "none"},
        {"C0", "C0h is not"},
        {"88", "stall"},
        {IDLE_8080 COMMAND_8080("2F") "80 B1 BB", "drove the data lines"},
        {IDLE_8080 COMMAND_8080("11") "82 00 00 80 B2 BB 80 B3 BB", "floated"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        plug("ssd1680", (EmuBench){0});
        put(cases[i][0]);
        assert_contains(failure(), cases[i][1]);
    }
}

Test(wires, an_ssd1607_answers_on_the_8080_bus_alone)
{
    plug("ssd1607", (EmuBench){0});
    cr_assert_eq(ask(IDLE_8080 COMMAND_8080("2D") "82 00 00 80 B1 BB 83 80 B3 BB " IDLE "87"), 0x00);
    cr_assert_str_eq(failure(), "none");
    put(PULSE("20 00") WAIT_10_MS COMMAND("2D") DATA "20 00 00");
    assert_contains(failure(), "cannot be read over SPI");
}

Test(wires, busy_ends_after_two_polls_unless_time_is_real)
{
    for (int real_time = 0; real_time <= 1; real_time++) {
        plug("ssd1680", (EmuBench){.real_time = real_time});
        put(COMMAND("12") IDLE);
        cr_assert_eq(ask("81 87") & BUSY, BUSY);
        cr_assert_eq(ask("81 87") & BUSY, BUSY);
        cr_assert_eq(ask("81 87") & BUSY, real_time ? BUSY : 0);
        cr_assert_eq(device->all.transfers, 2);
        cr_assert_eq(device->all.poll_transfers, 6);
    }
}

Test(wires, vci_follows_its_pin)
{
    plug("ssd1680", (EmuBench){.vci_mask = 1 << 8});
    put("82 01 01 " WAIT_10_MS COMMAND("2F") IDLE);
    cr_assert_str_eq(failure(), "none");
    put("82 00 01 " COMMAND("2F"));
    assert_contains(failure(), "VCI off");
}

Test(wires, a_mode_reset_sends_the_pins_high_and_the_eeprom_is_guarded)
{
    plug("ssd1680", (EmuBench){0});
    put("80 38 BB");
    cr_assert(emu_wires_vpp_is_on(device->wires));
    request(0x0B, 0x0000);
    cr_assert_not(emu_wires_vpp_is_on(device->wires));
    cr_assert_eq(request(0x91, 0), EMU_STALL);
    assert_contains(failure(), "EEPROM");
}

Test(wires, a_full_reply_fifo_stalls_the_host_and_each_packet_has_status_bytes)
{
    plug("ssd1680", (EmuBench){0});
    uint8_t commands[3 * 1024];
    memset(commands, 0x81, sizeof commands);
    commands[sizeof commands - 1] = 0x87;
    EmuTransfer out = {.endpoint = OUT, .data = commands, .length = sizeof commands};
    cr_assert_not(move(&out));
    cr_assert_eq(out.actual, 2048, "1 KiB was answered and 1 KiB waits");
    cr_assert_eq(get(), 2048);
    for (size_t i = 0; i < sizeof answer; i++)
        cr_assert_eq(answer[i], i % 512 == 0 ? 0x32 : (i % 512 == 1 ? 0x60 : 0xB8));
    cr_assert(emu_device_advance(device, &out));
}

Test(wires, usb_faults_strike_once_at_their_transfer)
{
    plug("ssd1680", (EmuBench){0});
    device->faults = (EmuFaults){.timeout.transfer = 2, .short_read.transfer = 3, .unplug.transfer = 7};
    put("80 38 BB");
    cr_assert_not(device->wires->vpp_ever_on);
    put("81 81 81 81 87");
    cr_assert_eq(get(), 3);
    cr_assert_eq(ask("81 87"), 0xB8);
    cr_assert_not(emu_device_submit(device, &(EmuTransfer){0}));
}

Test(wires, unplugging_at_a_burn_loses_the_rest_of_the_transfer)
{
    plug("ssd1680", (EmuBench){.cut_at_burn = 1});
    device->faults.unplug.burn = 1;
    put(COMMAND("2A") "80 38 BB");
    cr_assert(device->unplugged);
    cr_assert_not(device->wires->vpp_ever_on);
}
