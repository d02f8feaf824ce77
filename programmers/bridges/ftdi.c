/* The FTDI bridge's devices, pins and options. The steps are run by ftdi_bus.c. */
#include "bridges/ftdi.h"

#include "bridges/ftdi_bus.h"
#include "bridges/ftdi_queue.h"

enum {
    VENDOR_FTDI = 0x0403,
    PRODUCT_FT2232H = 0x6010,
    PRODUCT_FT4232H = 0x6011,
    PRODUCT_FT232H = 0x6014,
};

#if EPDLUT_USB

enum {
    LOW_PINS = 8,
    MIN_SPI_HZ = 1000,
    MIN_PARALLEL_HZ = 100000, /* its cycles are stretched by repeating commands */
    DEFAULT_HZ = 1000000,
};

static const char BUS_LINE[] = "is kept for the bus, and the serial driver drives AD0 and AD2";
static const char CONFIGURABLE[] = "may be driven low while the chip is a serial port, which would switch VPP on";

static const ProgPin pins[] = {
    {"AD0", PROG_ROLES_ALL, BUS_LINE},
    {"AD1", PROG_ROLES_ALL, "is kept for the bus"},
    {"AD2", PROG_ROLES_ALL, BUS_LINE},
    {"AD3", 0, NULL},
    {"AD4", PROG_ROLE(PROG_PIN_VPP) | PROG_ROLE(PROG_PIN_BUSY), "is DTR, which the serial driver drives"},
    {"AD5", 0, NULL},
    {"AD6", 0, NULL},
    {"AD7", 0, NULL},
    {"AC0", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC1", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC2", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC3", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC4", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC5", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC6", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
    {"AC7", PROG_ROLE(PROG_PIN_VPP), CONFIGURABLE},
};

static bool parse_wiring(const ProgOptions *options, const LutChip *chip, FtdiSetup *setup, GError **error)
{
    ProgPin usable[G_N_ELEMENTS(pins)];
    memcpy(usable, pins, sizeof pins);
    for (size_t i = LOW_PINS; i < G_N_ELEMENTS(pins) && (setup->parallel || !setup->wide); i++) {
        usable[i].barred = PROG_ROLES_ALL;
        usable[i].reason = setup->wide ? "is a data line of the 8080 bus" : "does not exist on the FT4232H";
    }
    const ProgPinout pinout = {
        .pins = usable,
        .count = G_N_ELEMENTS(usable),
        .defaults = {[PROG_PIN_CS] = "AD3",
                     [PROG_PIN_DC] = "AD4",
                     [PROG_PIN_RESET] = "AD5",
                     [PROG_PIN_BUSY] = "AD6",
                     [PROG_PIN_VPP] = "AD7"},
        .min_hz = setup->parallel ? MIN_PARALLEL_HZ : MIN_SPI_HZ,
        .max_hz = FTDI_MAX_HZ,
        .default_hz = DEFAULT_HZ,
    };
    return prog_wiring_parse(options, &pinout, chip, &setup->wiring, error);
}

static bool parse_setup(const ProgOptions *options, const LutChip *chip, FtdiSetup *setup, GError **error)
{
    static const char *const buses[] = {"spi", "8080", NULL}, *const channels[] = {"A", "B", NULL};
    uint32_t bus = 0;
    if (!prog_options_choice(options, "bus", buses, &bus, error) ||
        !prog_options_choice(options, "channel", channels, &setup->channel, error))
        return false;
    setup->parallel = bus == 1;
    return parse_wiring(options, chip, setup, error);
}

static bool fit_model(const ProgOptions *options, const LutChip *chip, uint16_t product, FtdiSetup *setup,
                      GError **error)
{
    if (product == PRODUCT_FT232H && setup->channel != 0)
        return prog_options_refuse(options, "channel", error, "the FT232H has only channel A");
    if (product != PRODUCT_FT4232H)
        return true;
    if (setup->parallel)
        return prog_options_refuse(options, "bus", error,
                                   "the FT4232H has too few pins for it. Use an FT232H or an FT2232H.");
    setup->wide = false;
    return parse_wiring(options, chip, setup, error);
}

static ProgBus *open_ftdi(const ProgOptions *options, const LutChip *chip, GError **error)
{
    FtdiSetup setup = {.wide = true};
    if (!parse_setup(options, chip, &setup, error))
        return NULL;
    g_autoptr(FtdiPort) port = ftdi_port_find(options, error);
    if (port == NULL || !fit_model(options, chip, ftdi_port_device(port)->id->product, &setup, error))
        return NULL;
    return ftdi_bus_open(g_steal_pointer(&port), &setup, chip, error);
}

#else

static ProgBus *open_ftdi(G_GNUC_UNUSED const ProgOptions *options, G_GNUC_UNUSED const LutChip *chip, GError **error)
{
    prog_usb_fail_missing(error);
    return NULL;
}

#endif

const ProgBridge prog_ftdi = {
    .name = "ftdi",
    .summary = "FTDI FT232H, FT2232H or FT4232H: SPI, and on the first two also the 8080 bus",
    .options = (const ProgOption[]){PROG_USB_OPTIONS,
                                    {"bus", "spi|8080",
                                     "how the module is wired; only 8080 can read an SSD1607 or IL3829", false},
                                    {"channel", "A|B", "of an FT2232H or FT4232H", false},
                                    {0}},
    .open = open_ftdi,
    .usb_ids = (const ProgUsbId[]){{VENDOR_FTDI, PRODUCT_FT232H, "FT232H"},
                                   {VENDOR_FTDI, PRODUCT_FT2232H, "FT2232H"},
                                   {VENDOR_FTDI, PRODUCT_FT4232H, "FT4232H"},
                                   {0}},
    .wiring = "SCK AD0, MOSI AD1, MISO AD2, CS AD3, D/C AD4, RESET AD5, BUSY AD6, VPP# AD7; with bus=8080, WR# AD0, "
              "RD# AD1, D0-D7 AC0-AC7",
};
