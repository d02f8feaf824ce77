/* The CH341A, CH347 and MCP2210 models by themselves, on wires that only record and whose MISO echoes MOSI.
 *
 * A script is a list of packets in hex, each ended by ";". "5A*3" repeats a byte and "..." pads with zeros to 64 bytes.
 * "<" reads a packet, which must be the bytes that follow, if any; "<NAK" expects that there is none. */
#include "model.h"
#include "support/support.h"

struct EmuWires {
    uint32_t levels, outputs, hertz;
    uint8_t last_byte;
    char rejection[200];
};

void emu_wires_drive(EmuWires *wires, uint32_t levels, uint32_t outputs)
{
    wires->levels = levels & outputs;
    wires->outputs = outputs;
}

uint8_t emu_wires_shift(EmuWires *wires, uint8_t byte, uint32_t hertz)
{
    wires->hertz = hertz;
    wires->last_byte = byte;
    return byte;
}

bool emu_wires_is_selected(const EmuWires *wires G_GNUC_UNUSED)
{
    return false;
}

uint32_t emu_wires_read_pins(EmuWires *wires)
{
    return wires->levels | ~wires->outputs;
}

void emu_wires_pass(EmuWires *wires G_GNUC_UNUSED, uint64_t nanoseconds G_GNUC_UNUSED)
{
}

void emu_wires_reject(EmuWires *wires, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (wires->rejection[0] == '\0')
        g_vsnprintf(wires->rejection, sizeof wires->rejection, format, arguments);
    va_end(arguments);
}

static size_t parse(const char *text, uint8_t *packet)
{
    size_t length = 0;
    for (char *end = NULL;; text = end) {
        const uint8_t byte = (uint8_t)strtoul(text, &end, 16);
        if (end == text)
            return strstr(text, "...") ? 64 : length;
        const size_t count = *end == '*' ? strtoul(end + 1, &end, 10) : 1;
        cr_assert_leq(length + count, EMU_MAX_PACKET);
        memset(packet + length, byte, count);
        length += count;
    }
}

static uint8_t endpoint(const EmuModel *model, bool in)
{
    const EmuEndpoint *found = model->endpoints;
    while ((found->address >= 0x80) != in)
        found++;
    return found->address;
}

static void expect_reply(const EmuModel *model, void *bridge, const char *text)
{
    uint8_t reply[EMU_MAX_PACKET], expected[EMU_MAX_PACKET] = {0};
    const int length = model->send(bridge, endpoint(model, true), reply);
    const size_t expected_length = parse(text, expected);
    cr_assert_eq(length == EMU_NAK, strcmp(text, "NAK") == 0, "<%s: the length is %d", text, length);
    if (expected_length == 0)
        return;
    cr_assert_eq(length, (int)expected_length, "<%s: the length is %d", text, length);
    cr_assert_arr_eq(reply, expected, expected_length, "<%s: other bytes came", text);
}

/* Like a host that does not read while it writes, this offers a refused packet until it times out. */
static EmuWires play(const EmuModel *model, const char *script)
{
    EmuWires wires = {0};
    void *bridge = model->create(model, &wires);
    g_auto(GStrv) steps = g_strsplit(script, ";", -1);
    for (char **step = steps; step[1] != NULL; step++) {
        if (*g_strstrip(*step) == '<') {
            expect_reply(model, bridge, *step + 1);
            continue;
        }
        uint8_t packet[EMU_MAX_PACKET] = {0};
        const size_t length = parse(*step, packet);
        for (int offers = 0; offers < 1000; offers++)
            if (model->receive(bridge, endpoint(model, false), packet, length))
                break;
    }
    model->destroy(bridge);
    return wires;
}

static EmuWires accepted(const EmuModel *model, const char *script)
{
    const EmuWires wires = play(model, script);
    cr_assert_str_empty(wires.rejection, "%s: %s", script, wires.rejection);
    return wires;
}

static void rejected(const EmuModel *model, const char *script, const char *reason)
{
    const EmuWires wires = play(model, script);
    cr_assert_not_null(strstr(wires.rejection, reason), "%s: \"%s\", not \"%s\"", script, wires.rejection, reason);
}

#define CH341A_OPEN "AA 61 00; AB B7 7F 20;"

Test(ch341a, shifts_the_low_bit_first_and_answers_each_packet_by_itself)
{
    const EmuWires wires = accepted(&emu_ch341a, CH341A_OPEN "AB B6 20 00*29; A8 5A*31; A8 03; <5A*31; <03; <NAK;");
    cr_assert_eq(wires.last_byte, 0xC0);
    cr_assert_eq(wires.levels, 0x36);
}

Test(ch341a, drives_only_d0_to_d5_and_reads_all_eight)
{
    cr_assert_eq(accepted(&emu_ch341a, "AB 91 7F 00 20; <D1; A0; <D1 0F 00*4;").outputs, 0x3F);
    cr_assert_eq(accepted(&emu_ch341a, CH341A_OPEN "AB 40 20;").outputs, 0);
}

Test(ch341a, rejects_malformed_traffic)
{
    static const char *const cases[][2] = {
        {";", "empty"},
        {"A6 00;", "unknown command A6h"},
        {"AA 65 00;", "dual SPI"},
        {"AA 74 83 A0 00 55 75 00;", "EEPROM"},
        {"AA 61 00 AB B7 20;", "not a stream setup"},
        {"AB 7F B7 20;", "before their levels"},
        {"AB B7;", "does not end"},
        {"AB B7 20 A8 00;", "goes on after"},
        {"AB 01 20;", "unknown operation"},
        {"AB 00 00 20;", "more than once"},
        {"A0 00;", "not alone"},
        {"AB B7 7F 20; A8 00;", "before the stream setup"},
        {CH341A_OPEN "A8;", "no data"},
        {CH341A_OPEN "AB 5F 20; A8 00;", "was an input"},
        {CH341A_OPEN "AB BF 20; A8 00;", "SCK was high"},
        {CH341A_OPEN "A8 00*31; A8 00*31; A8 00*31; A8 00*31; A8 00;", "more than 4 packets"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rejected(&emu_ch341a, cases[i][0], cases[i][1]);
}

#define CH347_SETTINGS(direction, cpol, prescaler)                                                                     \
    "C0 1A 00 00 " direction " 04 01 00 00 " cpol " 00 00 00 00 02 " prescaler " 00 00 00 07 00 00 00 FF 00*5;"
#define CH347_OPEN CH347_SETTINGS("00", "00", "30") "<C0 01 00 00;"
#define CH347_POLL "CC 08 00 00*8;"

Test(ch347, clocks_at_the_top_rate_shifted_by_the_prescaler)
{
    cr_assert_eq(accepted(&emu_ch347t, CH347_OPEN "C4 01 00 12; <C4 01 00 00;").hertz, 937500);
    cr_assert_eq(accepted(&emu_ch347f, "E1 01 00 01; <E1 01 00 00;" CH347_OPEN "C2 01 00 12; <C2 01 00 12;").hertz,
                 437500);
}

Test(ch347, a_long_read_comes_in_frames_of_510_bytes)
{
    accepted(&emu_ch347t, CH347_OPEN "C3 04 00 FD 01 00 00; <C3 FB 01 FF*507; <C3 02 00 FF FF; <NAK;");
}

Test(ch347, chip_select_has_no_reply_and_cs1_is_gpio5_on_the_t)
{
    cr_assert_eq(accepted(&emu_ch347t, CH347_OPEN "C1 0A 00 80 00*9; <NAK;").levels & 0x04, 0);
    cr_assert_eq(accepted(&emu_ch347t, CH347_OPEN "C1 0A 00 A0 00*9; C4 01 00 12;").levels & 0x04, 0x04);
    cr_assert_eq(accepted(&emu_ch347t, CH347_OPEN "C1 0A 00 00*5 C0 00*4;").levels & 0x20, 0x20);
}

Test(ch347, the_f_has_all_eight_gpios)
{
    accepted(&emu_ch347f, "CC 08 00 F0 F8 C0 00*5; <CC 08 00 80 C0 40*6;");
}

Test(ch347, rejects_malformed_traffic)
{
    static const char *const cases[][2] = {
        {"CA 01;", "not one whole frame"},
        {"C4 02 00 12;", "not one whole frame"},
        {"CA 01 00 00 CA 01 00 01;", "not one whole frame"},
        {"C4 FC 01 00*508;", "longer than 510"},
        {"C5 01 00 00;", "unknown command C5h"},
        {"E1 01 00 01;", "unknown command E1h"},
        {"CA 01 00 02;", "unknown question"},
        {"CC 07 00 00*7;", "payload of 7"},
        {"CC 08 00 00 00 F8 00*5;", "GPIO2, which belongs to SPI"},
        {"CC 08 00 00*7 F9;", "unknown action F9h"},
        {"C4 01 00 12;", "before the settings"},
        {"C1 0A 00 80 00*9;", "before the settings"},
        {CH347_SETTINGS("80", "00", "30"), "direction"},
        {CH347_SETTINGS("00", "00", "06"), "prescaler"},
        {CH347_SETTINGS("00", "02", "30") "<; C4 01 00 12;", "mode 0"},
        {CH347_OPEN "C1 0A 00 40 00*9;", "unknown action 40h"},
        {CH347_OPEN "C4 00 00;", "payload of 0"},
        {CH347_OPEN "C3 04 00 00*4;", "asks for 0"},
        {CH347_OPEN "C4 01 00 12; C4 01 00 12;", "reply was unread"},
        {CH347_POLL CH347_POLL CH347_POLL CH347_POLL CH347_POLL, "more than 4 replies"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rejected(&emu_ch347t, cases[i][0], cases[i][1]);
    rejected(&emu_ch347f, "E1 01 00 02;", "unknown base clock");
    rejected(&emu_ch347f, "E2 08 00 00*8;", "unknown pin functions");
}

#define MCP2210_PINS "21 00*3 00*7 01 00 0F 00 F0 01 ...; <21 ...;"
#define MCP2210_SPI(length) "40 00*3 40 42 0F 00 80 00 00 00 00*6 " length " ...; <40 ...;"
#define MCP2210_OPEN(length) MCP2210_PINS MCP2210_SPI(length)

Test(mcp2210, received_data_lags_by_one_exchange)
{
    const EmuWires wires =
        accepted(&emu_mcp2210,
                 MCP2210_OPEN("3E") "42 3C 00 00 11*60; <42 00 00 20 ...;"
                                    "42 02 00 00 22 33 ...; <42 00 3C 30 11*60; 42 ...; <42 00 02 10 22 33 ...; <NAK;");
    cr_assert_eq(wires.hertz, 1000000);
    cr_assert_eq(wires.levels & 0x1FF, 0x8F);
}

Test(mcp2210, the_cs_role_spans_a_transaction_and_cancelling_ends_it)
{
    cr_assert_eq(accepted(&emu_mcp2210, MCP2210_OPEN("02") "42 01 ...;").levels & 0x80, 0);
    cr_assert_eq(accepted(&emu_mcp2210, MCP2210_OPEN("02") "42 01 ...; <; 11 ...; <; 30 ...;").levels & 0xFF, 0x80);
}

Test(mcp2210, now_and_then_a_request_is_not_taken)
{
    g_autoptr(GString) script = g_string_new(MCP2210_OPEN("FF"));
    for (int i = 0; i < 28; i++)
        g_string_append(script, "42 01 00 00 11 ...; <;");
    g_string_append(script, "42 01 00 00 22 ...; <42 F8 ...;");
    cr_assert_eq(accepted(&emu_mcp2210, script->str).last_byte, 0x11);
}

Test(mcp2210, rejects_malformed_traffic)
{
    static const char *const cases[][2] = {
        {"10 00;", "2 bytes, not 64"},
        {"99 ...;", "unknown command 99h"},
        {"50 ...;", "EEPROM"},
        {"51 ...;", "EEPROM"},
        {"60 20 ...;", "NVRAM"},
        {"61 20 ...;", "NVRAM"},
        {"70 ...;", "password"},
        {"30 00*62 01;", "not zero"},
        {"32 ...;", "GP8 was made an output"},
        {"21 00*11 01 00 00 FF 01 ...;", "GP8 cannot"},
        {"21 00*3 03 00*10 FF 01 ...;", "GP0 cannot"},
        {"21 00*14 FF 01 80 ...;", "unknown flags"},
        {"40 00*3 DB 05 00*12 01 ...;", "bit rate 1499"},
        {"40 00*3 01 1B B7 00*11 01 ...;", "bit rate 12000001"},
        {MCP2210_SPI("00"), "0 bytes long"},
        {MCP2210_SPI("01 00 04"), "no SPI mode 4"},
        {MCP2210_PINS "42 01 ...;", "before the SPI settings"},
        {MCP2210_SPI("01") "42 01 ...;", "CS role"},
        {MCP2210_OPEN("01 00 03") "42 01 ...;", "mode 0"},
        {MCP2210_OPEN("FF") "42 3D ...;", "more than 60"},
        {MCP2210_OPEN("01") "42 02 ...;", "beyond the length"},
        {MCP2210_OPEN("01") "42 ...;", "no transaction is open"},
        {MCP2210_OPEN("FF") "42 3C ...; <; 42 05 ...;", "more than 64"},
        {MCP2210_OPEN("02") "42 01 ...; 42 01 ...;", "reply was unread"},
        {MCP2210_OPEN("01") "42 01 ...; <; 30 ...;", "transaction was open"},
        {"10 ...; 10 ...; 10 ...; 10 ...; 10 ...;", "more than 4 replies"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rejected(&emu_mcp2210, cases[i][0], cases[i][1]);
}
