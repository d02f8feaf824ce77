/* Devicetree for Zephyr's ssd16xx display driver: a refresh profile for each waveform. */
#include "export/listing/listing.h"

#include "base/text.h"
#include "export/listing/registers.h"

#define INDENT "\t\t\t"

enum {
    WRITE_LUT = 0x32
};

typedef struct {
    const char *name;
    uint8_t command; /* that the driver sends it to */
    bool is_number;
} Property;

static const Property properties[] = {
    {"lut", WRITE_LUT, false}, {"gdv", 0x03, false},       {"sdv", 0x04, false},
    {"vcom", 0x2C, true},      {"dummy-line", 0x3A, true}, {"gate-line-width", 0x3B, true},
};

static const char usage[] =
    "For Zephyr's ssd16xx driver: copy the \"full\" or \"partial\" node into your display's node, and keep its\n"
    "border-waveform. The driver uses a profile at every temperature.";

static const Property *property_of(const LutRegister *reg)
{
    for (size_t i = 0; i < G_N_ELEMENTS(properties); i++)
        if (properties[i].command == reg->command && (!properties[i].is_number || reg->length == 1))
            return &properties[i];
    return NULL;
}

/* A chip without display modes leaves only the waveform's name to go by. */
static const char *profile_of(const LutWaveform *waveform)
{
    g_autofree char *words = lut_source_words(waveform->name);
    const bool is_partial = waveform->mode == 2 || (waveform->chip->otp.modes == 1 && strstr(words, "partial") != NULL);
    return is_partial ? "partial" : "full";
}

static bool check_request(const LutExportRequest *request, GError **error)
{
    const LutRegister *table = lut_chip_register(request->chip, WRITE_LUT);
    if (table == NULL || !table->is_table || table->length != request->chip->lut_size)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "Zephyr's ssd16xx driver sends one table, with command 32h, and the %s does not load its LUT "
                        "that way. The bindings of its uc81xx driver are not supported; export it as c instead",
                        request->chip->name);
    for (uint32_t i = 0; i < request->count; i++) {
        for (uint32_t earlier = 0; earlier < i; earlier++) {
            if (strcmp(profile_of(request->waveforms[earlier]), profile_of(request->waveforms[i])) != 0)
                continue;
            g_autofree char *first = lut_text_printable(request->waveforms[earlier]->name);
            g_autofree char *second = lut_text_printable(request->waveforms[i]->name);
            return lut_fail(
                error, LUT_ERROR_INVALID,
                "Zephyr has one \"%s\" profile, and both \"%s\" and \"%s\" would be it; choose one waveform",
                profile_of(request->waveforms[i]), first, second);
        }
    }
    return true;
}

static void write_property(LutListing *listing, const LutWaveform *waveform, const LutRegister *reg,
                           const uint8_t *data)
{
    const Property *property = property_of(reg);
    GString *out = listing->out;
    g_string_append_printf(out, INDENT "%s = ", property->name);
    if (reg->is_table) {
        g_autoptr(LutLayout) layout = lut_layout_new_for_register(waveform->chip, reg);
        lut_layout_append(layout, listing->syntax, g_string_append(out, "[\n"), INDENT "\t", waveform, data);
        g_string_append(out, INDENT "];\n");
        return;
    }
    g_autofree char *hex = lut_hex_format(data, reg->length, " ");
    g_autofree char *values = lut_register_describe_values(waveform, reg);
    g_string_append_printf(out, property->is_number ? "<0x%s>;" : "[%s];", hex);
    lut_source_append_remark(listing->syntax, out, values);
}

/* Says in the file, and to the user, what the profile lacks. Takes the text. */
static void leave_out(LutListing *listing, const LutWaveform *waveform, char *text)
{
    lut_listing_comment(listing, INDENT, text);
    lut_notes_add(listing->request->notes, "in the profile \"%s\", %s", profile_of(waveform), text);
    g_free(text);
}

static void write_register(LutListing *listing, const LutWaveform *waveform, const LutRegister *reg)
{
    const Property *property = property_of(reg);
    g_autofree uint8_t *data = g_malloc0(reg->length + 1);
    const bool is_known = lut_waveform_get_register(waveform, reg, data);
    if (is_known && property != NULL) {
        write_property(listing, waveform, reg, data);
    } else if (property != NULL) {
        leave_out(listing, waveform, lut_register_describe_omission(waveform, reg, property->name));
    } else if (is_known) {
        g_autofree char *values = lut_register_describe_values(waveform, reg);
        leave_out(listing, waveform,
                  g_strdup_printf("command %02Xh (%s) is left out, since Zephyr has no property for it.", reg->command,
                                  values));
    }
}

/* Zephyr's drivers, by the length of the LUT that they send. It counts a panel's gate lines as its width. */
static const struct {
    uint32_t lut_size;
    const char *chip, *compatible;
    uint32_t gates, sources;
} drivers[] = {
    {29, "SSD1673", "solomon,ssd1673", 250, 150},   {30, "SSD1608", "solomon,ssd1608", 320, 240},
    {70, "SSD1675A", "solomon,ssd1675a", 296, 160}, {153, "SSD1680", "solomon,ssd1680", 296, 176},
    {153, "SSD1681", "solomon,ssd1681", 200, 200},
};

static char *find_driver_caveat(const LutExportRequest *request)
{
    const LutChip *chip = request->chip;
    const LutPanel *panel = &request->project->panel;
    for (size_t i = 0; i < G_N_ELEMENTS(drivers); i++) {
        const bool is_next = i + 1 < G_N_ELEMENTS(drivers) && g_str_equal(chip->name, drivers[i + 1].chip);
        if (drivers[i].lut_size != chip->lut_size || is_next)
            continue;
        const bool fits = panel->height <= drivers[i].gates && panel->width <= drivers[i].sources;
        g_autofree char *size =
            fits ? NULL
                 : g_strdup_printf(" refuses panels above %u x %u, and this one has %u x %u", drivers[i].gates,
                                   drivers[i].sources, panel->height, panel->width);
        if (g_str_equal(chip->name, drivers[i].chip))
            return fits ? NULL : g_strdup_printf("Zephyr's driver \"%s\"%s.", drivers[i].compatible, size);
        return g_strdup_printf("Zephyr has no driver for the %s. \"%s\" sends a LUT of the same layout%s%s.",
                               chip->name, drivers[i].compatible, fits ? "" : ", but", fits ? "" : size);
    }
    return g_strdup_printf("Zephyr is not known to have a driver for the %s, or for any LUT of %u bytes.", chip->name,
                           chip->lut_size);
}

static GBytes *write_dts(const LutExportRequest *request, GError **error)
{
    if (!check_request(request, error))
        return NULL;
    LutListing listing;
    lut_listing_init(&listing, request, &lut_syntax_devicetree);
    g_autofree char *caveat = find_driver_caveat(request);
    g_autofree char *preface = caveat != NULL ? g_strconcat(usage, "\n", caveat, NULL) : g_strdup(usage);
    lut_listing_write_preface(&listing, preface);
    if (caveat != NULL)
        lut_notes_add(request->notes, "%s", caveat);
    g_string_append(listing.out, "/dts-v1/;\n\n/ {\n\tdisplay {\n");
    for (uint32_t i = 0; i < request->count; i++) {
        g_string_append_printf(listing.out, "%s\t\t%s {\n", i > 0 ? "\n" : "", profile_of(request->waveforms[i]));
        for (uint32_t r = 0; r < request->waveforms[i]->chip->register_count; r++)
            write_register(&listing, request->waveforms[i], &request->waveforms[i]->chip->registers[r]);
        g_string_append(listing.out, "\t\t};\n");
    }
    g_string_append(listing.out, "\t};\n};\n");
    return lut_listing_finish(&listing);
}

const LutFormat lut_format_dts = {
    .name = "dts",
    .description = "Profiles for Zephyr's ssd16xx driver: \"partial\" for display mode 2 (on a chip without modes, for "
                   "a waveform so named), else \"full\"",
    .extensions = (const char *const[]){".dts", NULL},
    .is_text = true,
    .holds_several = true,
    .write = write_dts,
};
