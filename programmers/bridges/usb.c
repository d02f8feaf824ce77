/* An open USB device, and what libusb's errors mean to a user. */
#include "bridges/usb.h"

#include <libusb.h>

enum {
    DRAIN_TIMEOUT_MS = 20,
    DRAIN_LIMIT = 256, /* packets; a device that never falls silent must not hold up switching VPP off */
    BULK_PACKET = 512,
    INTERRUPT_PACKET = 64,
};

struct ProgUsb {
    libusb_context *context;
    ProgUsbDevice *device;
    libusb_device_handle *handle;
    ProgUsbPort port;
    bool claimed;
    bool stalled; /* an endpoint has halted, and takes nothing until that is cleared */
};

bool prog_usb_fail(const ProgUsbDevice *device, int code, const char *doing, GError **error)
{
    if (device == NULL)
        return prog_fail(error, PROG_ERROR_LINK,
                         "libusb failed while %s (%s). In a container or a virtual machine, pass the bridge through.",
                         doing, libusb_error_name(code));
    g_autofree char *name = g_strdup_printf("%s at %u:%u", device->id->model, device->bus, device->address);
    switch (code) {
    case LIBUSB_ERROR_ACCESS:
        return prog_fail(error, PROG_ERROR_LINK, "no permission to open the %s. %s", name, PROG_USB_PERMISSION_ADVICE);
    case LIBUSB_ERROR_BUSY:
        return prog_fail(error, PROG_ERROR_LINK,
                         "the %s is busy: another program is using it. Close that program (another epdlut, the editor, "
                         "flashrom or OpenOCD, for example), and try again.",
                         name);
    case LIBUSB_ERROR_NO_DEVICE:
        return prog_fail(error, PROG_ERROR_LINK, "the %s was unplugged. Check its cable, and plug it in again.", name);
    case LIBUSB_ERROR_TIMEOUT:
        return prog_usb_fail_answer(device, error, "timed out while %s", doing);
    default:
        return prog_usb_fail_answer(device, error, "failed while %s (%s)", doing, libusb_error_name(code));
    }
}

ProgUsb *prog_usb_open(const ProgOptions *options, GError **error)
{
    g_autoptr(ProgUsb) usb = g_new0(ProgUsb, 1);
    int code = libusb_init(&usb->context);
    if (code != 0) {
        prog_usb_fail(NULL, code, "starting", error);
        return NULL;
    }
    usb->device = prog_usb_find(usb->context, options, error);
    if (usb->device == NULL)
        return NULL;
    code = libusb_open(usb->device->device, &usb->handle);
    if (code != 0) {
        prog_usb_fail(usb->device, code, "opening", error);
        return NULL;
    }
    return g_steal_pointer(&usb);
}

/* A kernel driver stays detached: it would set the pins up in its own way, VPP# among them. */
void prog_usb_close(ProgUsb *usb)
{
    if (usb == NULL)
        return;
    if (usb->claimed)
        libusb_release_interface(usb->handle, usb->port.interface);
    g_clear_pointer(&usb->handle, libusb_close);
    prog_usb_device_free(usb->device);
    g_clear_pointer(&usb->context, libusb_exit);
    g_free(usb);
}

const ProgUsbDevice *prog_usb_device(const ProgUsb *usb)
{
    return usb->device;
}

bool prog_usb_reserve(ProgUsb *usb, uint8_t interface, GError **error)
{
    /* If detaching fails, so does claiming, and that says why. */
    if (libusb_kernel_driver_active(usb->handle, interface) == 1)
        libusb_detach_kernel_driver(usb->handle, interface);
    const int code = libusb_claim_interface(usb->handle, interface);
    return code == 0 || prog_usb_fail(usb->device, code, "being claimed", error);
}

bool prog_usb_claim(ProgUsb *usb, ProgUsbPort port, GError **error)
{
    usb->port = port;
    usb->claimed = prog_usb_reserve(usb, port.interface, error);
    return usb->claimed;
}

static int transfer(ProgUsb *usb, uint8_t endpoint, uint8_t *data, size_t length, size_t *moved, uint32_t timeout_ms)
{
    int count = 0;
    const int code = usb->port.interrupt
                         ? libusb_interrupt_transfer(usb->handle, endpoint, data, (int)length, &count, timeout_ms)
                         : libusb_bulk_transfer(usb->handle, endpoint, data, (int)length, &count, timeout_ms);
    *moved = (size_t)count;
    usb->stalled |= code == LIBUSB_ERROR_PIPE;
    return code;
}

bool prog_usb_send(ProgUsb *usb, const uint8_t *data, size_t length, GError **error)
{
    size_t sent = 0;
    const int code = transfer(usb, usb->port.out, (uint8_t *)data, length, &sent, PROG_USB_TIMEOUT_MS);
    if (code != 0)
        return prog_usb_fail(usb->device, code, "taking a request", error);
    return sent == length || prog_usb_fail_answer(usb->device, error, "took %zu of %zu bytes", sent, length);
}

bool prog_usb_receive(ProgUsb *usb, uint8_t *data, size_t capacity, size_t *length, GError **error)
{
    const int code = transfer(usb, usb->port.in, data, capacity, length, PROG_USB_TIMEOUT_MS);
    return code == 0 || prog_usb_fail(usb->device, code, "answering", error);
}

void prog_usb_drain(ProgUsb *usb)
{
    if (usb->stalled) {
        libusb_clear_halt(usb->handle, usb->port.out);
        libusb_clear_halt(usb->handle, usb->port.in);
        usb->stalled = false;
    }
    uint8_t packet[BULK_PACKET];
    const size_t capacity = usb->port.interrupt ? INTERRUPT_PACKET : BULK_PACKET;
    size_t length = 0;
    for (uint32_t i = 0; i < DRAIN_LIMIT; i++)
        if (transfer(usb, usb->port.in, packet, capacity, &length, DRAIN_TIMEOUT_MS) != 0)
            return;
}
