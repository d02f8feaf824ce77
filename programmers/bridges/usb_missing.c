/* Stands in for usb.c and usb_find.c in a build without libusb, where no device can be found or opened. */
#include "bridges/usb.h"

GPtrArray *prog_usb_list(GError **error)
{
    prog_usb_fail_missing(error);
    return NULL;
}

ProgUsb *prog_usb_open(G_GNUC_UNUSED const ProgOptions *options, GError **error)
{
    prog_usb_fail_missing(error);
    return NULL;
}

void prog_usb_close(G_GNUC_UNUSED ProgUsb *usb)
{
}

const ProgUsbDevice *prog_usb_device(G_GNUC_UNUSED const ProgUsb *usb)
{
    return NULL;
}

bool prog_usb_reserve(G_GNUC_UNUSED ProgUsb *usb, G_GNUC_UNUSED uint8_t interface, GError **error)
{
    return prog_usb_fail_missing(error);
}

bool prog_usb_claim(G_GNUC_UNUSED ProgUsb *usb, G_GNUC_UNUSED ProgUsbPort port, GError **error)
{
    return prog_usb_fail_missing(error);
}

bool prog_usb_send(G_GNUC_UNUSED ProgUsb *usb, G_GNUC_UNUSED const uint8_t *data, G_GNUC_UNUSED size_t length,
                   GError **error)
{
    return prog_usb_fail_missing(error);
}

bool prog_usb_receive(G_GNUC_UNUSED ProgUsb *usb, G_GNUC_UNUSED uint8_t *data, G_GNUC_UNUSED size_t capacity,
                      G_GNUC_UNUSED size_t *length, GError **error)
{
    return prog_usb_fail_missing(error);
}

void prog_usb_drain(G_GNUC_UNUSED ProgUsb *usb)
{
}
