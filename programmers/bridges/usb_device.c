/* What is said about a USB device, and fields of its packets: the part that needs no libusb. */
#include "bridges/usb.h"

char *prog_usb_device_describe(const ProgUsbDevice *device)
{
    return g_strdup_printf("%s at %u:%u%s%s", device->id->model, device->bus, device->address,
                           device->serial != NULL ? ", serial " : "", device->serial != NULL ? device->serial : "");
}

bool prog_usb_fail_answer(const ProgUsbDevice *device, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return prog_fail(error, PROG_ERROR_LINK, "the %s at %u:%u %s. Check its cable, and plug it in again.",
                     device->id->model, device->bus, device->address, text);
}

bool prog_usb_fail_missing(GError **error)
{
    return prog_fail(error, PROG_ERROR_USAGE,
                     "this build has no USB support. Install libusb-1.0 and libftdi1 with their headers, and build "
                     "again with -Dusb=enabled.");
}

void prog_usb_put(uint8_t *field, size_t size, uint32_t value)
{
    for (size_t i = 0; i < size; i++)
        field[i] = (uint8_t)(value >> 8 * i);
}

uint32_t prog_usb_get(const uint8_t *field, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint32_t)field[i] << 8 * i;
    return value;
}
