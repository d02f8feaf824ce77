/* Which bridges are attached, and which one the options mean. */
#include "base/text.h"
#include "bridges/usb.h"

#include <libusb.h>

/* What may stand in a -p text with no quotes around it. */
#define PLAIN_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-_."

typedef struct {
    const ProgBridge *bridge; /* NULL: any */
    const char *serial;       /* NULL: any */
    bool by_address;
    uint8_t bus, address;
} Choice;

void prog_usb_device_free(ProgUsbDevice *device)
{
    if (device == NULL)
        return;
    g_clear_pointer(&device->device, libusb_unref_device);
    g_free(device->serial);
    g_free(device->programmer);
    g_free(device);
}

static void free_device(void *device)
{
    prog_usb_device_free(device);
}

/* Opening a device and asking for a string disturbs nobody who has claimed it. */
static void ask_serial(ProgUsbDevice *device, uint8_t index)
{
    libusb_device_handle *handle = NULL;
    const int code = libusb_open(device->device, &handle);
    device->denied = code == LIBUSB_ERROR_ACCESS;
    if (code != 0)
        return;
    unsigned char text[UINT8_MAX + 1] = {0};
    if (index != 0 && libusb_get_string_descriptor_ascii(handle, index, text, UINT8_MAX) > 0)
        device->serial = lut_text_printable((const char *)text);
    libusb_close(handle);
}

static ProgUsbDevice *recognise(libusb_device *candidate, const ProgBridge *bridge)
{
    struct libusb_device_descriptor descriptor;
    if (bridge->usb_ids == NULL || libusb_get_device_descriptor(candidate, &descriptor) != 0)
        return NULL;
    const ProgUsbId *id = bridge->usb_ids;
    while (id->model != NULL && (id->vendor != descriptor.idVendor || id->product != descriptor.idProduct))
        id++;
    if (id->model == NULL)
        return NULL;
    ProgUsbDevice *device = g_new(ProgUsbDevice, 1);
    *device = (ProgUsbDevice){
        .bridge = bridge,
        .id = id,
        .bus = libusb_get_bus_number(candidate),
        .address = libusb_get_device_address(candidate),
        .release = descriptor.bcdDevice,
        .device = libusb_ref_device(candidate),
    };
    ask_serial(device, descriptor.iSerialNumber);
    return device;
}

/* A serial number outlasts plugging in again, but many boards have none, or all the same one. */
static char *choosing_text(const GPtrArray *devices, const ProgUsbDevice *device)
{
    bool by_serial = device->serial != NULL && device->serial[strspn(device->serial, PLAIN_CHARACTERS)] == '\0';
    for (guint i = 0; i < devices->len && by_serial; i++) {
        const ProgUsbDevice *other = devices->pdata[i];
        by_serial = other == device || other->bridge != device->bridge || g_strcmp0(other->serial, device->serial) != 0;
    }
    return by_serial ? g_strdup_printf("%s:serial=%s", device->bridge->name, device->serial)
                     : g_strdup_printf("%s:address=%u:%u", device->bridge->name, device->bus, device->address);
}

static int by_address(const void *a, const void *b)
{
    const ProgUsbDevice *first = *(ProgUsbDevice *const *)a, *second = *(ProgUsbDevice *const *)b;
    return first->bus != second->bus ? first->bus - second->bus : first->address - second->address;
}

/* Those of one kind, or of every kind if `only` is NULL. */
static GPtrArray *scan(libusb_context *context, const ProgBridge *only, GError **error)
{
    libusb_device **list = NULL;
    const ssize_t count = libusb_get_device_list(context, &list);
    if (count < 0) {
        prog_usb_fail(NULL, (int)count, "listing devices", error);
        return NULL;
    }
    GPtrArray *devices = g_ptr_array_new_with_free_func(free_device);
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++)
        for (ssize_t i = 0; i < count && (only == NULL || only == *bridge); i++) {
            ProgUsbDevice *device = recognise(list[i], *bridge);
            if (device != NULL)
                g_ptr_array_add(devices, device);
        }
    libusb_free_device_list(list, true);
    g_ptr_array_sort(devices, by_address);
    for (guint i = 0; i < devices->len; i++)
        ((ProgUsbDevice *)devices->pdata[i])->programmer = choosing_text(devices, devices->pdata[i]);
    return devices;
}

GPtrArray *prog_usb_list(GError **error)
{
    libusb_context *context = NULL;
    const int code = libusb_init(&context);
    if (code != 0) {
        prog_usb_fail(NULL, code, "starting", error);
        return NULL;
    }
    GPtrArray *devices = scan(context, NULL, error);
    for (guint i = 0; devices != NULL && i < devices->len; i++)
        g_clear_pointer(&((ProgUsbDevice *)devices->pdata[i])->device, libusb_unref_device);
    libusb_exit(context);
    return devices;
}

static bool read_choice(const ProgOptions *options, Choice *choice, GError **error)
{
    const char *address = prog_options_text(options, "address");
    *choice = (Choice){
        .bridge = prog_options_bridge(options),
        .serial = prog_options_text(options, "serial"),
        .by_address = address != NULL,
    };
    if (address == NULL)
        return true;
    g_auto(GStrv) parts = g_strsplit(address, ":", -1);
    guint64 bus = 0, device = 0;
    if (g_strv_length(parts) != 2 || !g_ascii_string_to_unsigned(parts[0], 10, 0, UINT8_MAX, &bus, NULL) ||
        !g_ascii_string_to_unsigned(parts[1], 10, 0, UINT8_MAX, &device, NULL))
        return prog_options_refuse(options, "address", error, "expected BUS:DEVICE, as 1:4");
    choice->bus = (uint8_t)bus;
    choice->address = (uint8_t)device;
    return true;
}

static bool is_at_address(const Choice *choice, const ProgUsbDevice *device)
{
    return !choice->by_address || (device->bus == choice->bus && device->address == choice->address);
}

/* A line for each, with how to choose it. */
static char *list_choices(const GPtrArray *devices)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < devices->len; i++) {
        const ProgUsbDevice *device = devices->pdata[i];
        g_autofree char *name = prog_usb_device_describe(device);
        g_string_append_printf(text, "\n  %s  (%s)", device->programmer, name);
    }
    return g_string_free(text, false);
}

static bool fail_none_attached(const ProgBridge *bridge, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const ProgUsbId *id = bridge->usb_ids; id->model != NULL; id++) {
        g_autofree char *name = g_strdup_printf("%s (%04x:%04x)", id->model, id->vendor, id->product);
        g_strv_builder_add(builder, name);
    }
    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *all = lut_text_alternatives((const char *const *)names);
    return prog_fail_with(error, PROG_ERROR_LINK, PROG_REMEDY_FIND_BRIDGE,
                          "no %s is attached. Plug one in, and check its cable and any mode jumper.", all);
}

static bool fail_no_match(const Choice *choice, const GPtrArray *devices, GError **error)
{
    if (devices->len == 0)
        return fail_none_attached(choice->bridge, error);
    /* One that cannot be asked for its serial number may be the one. */
    for (guint i = 0; i < devices->len; i++) {
        const ProgUsbDevice *device = devices->pdata[i];
        if (device->denied && is_at_address(choice, device))
            return prog_usb_fail(device, LIBUSB_ERROR_ACCESS, "opening", error);
    }
    const char *what = choice->serial == NULL ? "address"
                       : choice->by_address   ? "serial number and address"
                                              : "serial number";
    g_autofree char *choices = list_choices(devices);
    return prog_fail(error, PROG_ERROR_LINK, "no attached %s bridge has that %s. Plug it in, or choose one of these:%s",
                     choice->bridge->name, what, choices);
}

ProgUsbDevice *prog_usb_find(libusb_context *context, const ProgOptions *options, GError **error)
{
    Choice choice;
    if (!read_choice(options, &choice, error))
        return NULL;
    g_autoptr(GPtrArray) devices = scan(context, choice.bridge, error);
    if (devices == NULL)
        return NULL;
    g_autoptr(GPtrArray) matches = g_ptr_array_new();
    guint place = 0;
    for (guint i = 0; i < devices->len; i++) {
        ProgUsbDevice *device = devices->pdata[i];
        if (is_at_address(&choice, device) &&
            (choice.serial == NULL || g_strcmp0(choice.serial, device->serial) == 0)) {
            g_ptr_array_add(matches, device);
            place = i;
        }
    }
    if (matches->len == 1)
        return g_ptr_array_steal_index(devices, place);
    if (matches->len == 0) {
        fail_no_match(&choice, devices, error);
        return NULL;
    }
    g_autofree char *choices = list_choices(matches);
    prog_fail(error, PROG_ERROR_USAGE, "%u attached %s bridges match. Choose one:%s", matches->len, choice.bridge->name,
              choices);
    return NULL;
}
