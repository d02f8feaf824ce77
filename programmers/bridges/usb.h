/* Finding, opening and talking to USB devices. Errors say what to do, and are PROG_ERROR_LINK unless noted.
 * In a build without libusb (EPDLUT_USB is 0), whatever would reach the bus fails with prog_usb_fail_missing(). */
#pragma once

#include "bus/options.h"

struct libusb_context;
struct libusb_device;

enum {
    PROG_USB_TIMEOUT_MS = 2000
};

#define PROG_USB_PERMISSION_ADVICE                                                                                     \
    "Install the udev rules (copy packaging/udev/60-epdlut.rules to /etc/udev/rules.d), and plug it in again. Over "   \
    "SSH, also join the group plugdev."

/* An attached device of a known kind. */
typedef struct {
    const ProgBridge *bridge;
    const ProgUsbId *id;
    uint8_t bus, address;
    uint16_t release;             /* bcdDevice */
    char *serial;                 /* printable; NULL if it has none, or if it could not be asked */
    bool denied;                  /* this user may not open it */
    char *programmer;             /* the text for -p that chooses it among those attached */
    struct libusb_device *device; /* NULL in the result of prog_usb_list() */
} ProgUsbDevice;

void prog_usb_device_free(ProgUsbDevice *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgUsbDevice, prog_usb_device_free)
/* "CH347T at 1:4, serial 0123"; the caller frees it. */
char *prog_usb_device_describe(const ProgUsbDevice *device);

/* Every attached bridge, as ProgUsbDevice. Claims nothing and moves no pin. */
GPtrArray *prog_usb_list(GError **error);
/* The one device that the options' bridge, serial= and address= select, unopened. Free it before the context.
 * With more than one, or a malformed address, it fails with PROG_ERROR_USAGE. */
ProgUsbDevice *prog_usb_find(struct libusb_context *context, const ProgOptions *options, GError **error);

/* Each returns false. `code` is a libusb error; `doing` completes "failed while ...", as "answering". `device` is NULL
 * before one is found. */
bool prog_usb_fail(const ProgUsbDevice *device, int code, const char *doing, GError **error);
/* For an answer that is short, or that the protocol does not allow. The text completes "the CH347T at 1:4 ...". */
bool prog_usb_fail_answer(const ProgUsbDevice *device, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* PROG_ERROR_USAGE: this build has no libusb. */
bool prog_usb_fail_missing(GError **error);

/* An open device, for drivers that use libusb alone. */
typedef struct ProgUsb ProgUsb;

typedef struct {
    uint8_t interface, out, in;
    bool interrupt; /* interrupt endpoints instead of bulk ones */
} ProgUsbPort;

/* Finds the device as prog_usb_find() does, and opens it. */
ProgUsb *prog_usb_open(const ProgOptions *options, GError **error);
void prog_usb_close(ProgUsb *usb);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgUsb, prog_usb_close)
const ProgUsbDevice *prog_usb_device(const ProgUsb *usb);
/* Detaches a kernel driver from the interface, and claims it. */
bool prog_usb_claim(ProgUsb *usb, ProgUsbPort port, GError **error);
/* The same for an interface that is only kept from other programs, until the device is closed. */
bool prog_usb_reserve(ProgUsb *usb, uint8_t interface, GError **error);
/* One transfer each, with a time-out. Sending less than `length` is a failure. */
bool prog_usb_send(ProgUsb *usb, const uint8_t *data, size_t length, GError **error);
bool prog_usb_receive(ProgUsb *usb, uint8_t *data, size_t capacity, size_t *length, GError **error);
/* Drops the answers that a failed exchange or a killed process left behind. */
void prog_usb_drain(ProgUsb *usb);

/* A little-endian field of up to four bytes, in a packet. */
void prog_usb_put(uint8_t *field, size_t size, uint32_t value);
uint32_t prog_usb_get(const uint8_t *field, size_t size);
