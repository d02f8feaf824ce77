#include "bridges/ftdi_port.h"

#include <ftdi.h>
#include <libusb.h>

enum {
    FIRST_H_RELEASE = 0x0700,
    /* Every batch ends by asking for its answer, so a shorter timer would only cut answers into more transfers. */
    LATENCY_MS = 255,
    READ_TRANSFER_BYTES = 16384,
    BAD_COMMAND = 0xFA,
    CANNOT_CLAIM = -5, /* from ftdi_usb_open_dev() */
};

struct FtdiPort {
    struct ftdi_context *ftdi;
    ProgUsbDevice *device;
};

FtdiPort *ftdi_port_find(const ProgOptions *options, GError **error)
{
    g_autoptr(FtdiPort) port = g_new0(FtdiPort, 1);
    port->ftdi = ftdi_new();
    if (port->ftdi == NULL) {
        prog_fail(error, PROG_ERROR_LINK, "libftdi cannot start. Check that this system gives programs access to USB.");
        return NULL;
    }
    port->device = prog_usb_find(port->ftdi->usb_ctx, options, error);
    if (port->device == NULL)
        return NULL;
    if (port->device->release < FIRST_H_RELEASE) {
        prog_fail(error, PROG_ERROR_LINK,
                  "the FTDI chip at %u:%u is an FT2232C or FT2232D, which lacks commands that epdlut needs. Use an "
                  "FT232H, FT2232H or FT4232H.",
                  port->device->bus, port->device->address);
        return NULL;
    }
    return g_steal_pointer(&port);
}

void ftdi_port_free(FtdiPort *port)
{
    if (port == NULL)
        return;
    if (port->ftdi != NULL && port->ftdi->usb_dev != NULL)
        ftdi_usb_close(port->ftdi);
    g_clear_pointer(&port->device, prog_usb_device_free);
    g_clear_pointer(&port->ftdi, ftdi_free);
    g_free(port);
}

const ProgUsbDevice *ftdi_port_device(const FtdiPort *port)
{
    return port->device;
}

/* libftdi drops libusb's reason, so the device is opened once more to learn it. */
static bool fail_to_open(const FtdiPort *port, int result, GError **error)
{
    libusb_device_handle *handle = NULL;
    int code = libusb_open(port->device->device, &handle);
    if (code == LIBUSB_SUCCESS) {
        libusb_close(handle);
        code = result == CANNOT_CLAIM ? LIBUSB_ERROR_BUSY : LIBUSB_ERROR_IO;
    }
    return prog_usb_fail(port->device, code, "opening it", error);
}

bool ftdi_port_open(FtdiPort *port, uint32_t channel, GError **error)
{
    struct ftdi_context *ftdi = port->ftdi;
    /* Given back, the serial driver would drive AD0, AD2 and AD4, and feed an unpowered panel through them. */
    ftdi->module_detach_mode = AUTO_DETACH_SIO_MODULE;
    ftdi->usb_write_timeout = PROG_USB_TIMEOUT_MS;
    ftdi_set_interface(ftdi, channel == 0 ? INTERFACE_A : INTERFACE_B);
    const int result = ftdi_usb_open_dev(ftdi, port->device->device);
    if (result < 0)
        return fail_to_open(port, result, error);
    if (ftdi_read_data_set_chunksize(ftdi, READ_TRANSFER_BYTES) < 0 || ftdi_set_latency_timer(ftdi, LATENCY_MS) < 0 ||
        ftdi_set_event_char(ftdi, 0, 0) < 0 || ftdi_set_error_char(ftdi, 0, 0) < 0)
        return prog_usb_fail(port->device, LIBUSB_ERROR_IO, "setting it up", error);
    return true;
}

/* The chip answers each opcode that it does not know, which shows that it takes the next byte as an opcode. */
static bool synchronise(FtdiPort *port, GError **error)
{
    static const uint8_t unknown[] = {0xAA, 0xAB, SEND_IMMEDIATE}, expected[] = {BAD_COMMAND, 0xAA, BAD_COMMAND, 0xAB};
    g_autoptr(GByteArray) commands = g_byte_array_append(g_byte_array_new(), unknown, sizeof unknown);
    g_autoptr(GByteArray) answer = g_byte_array_set_size(g_byte_array_new(), sizeof expected);
    if (!ftdi_port_exchange(port, commands, 0, answer, error))
        return false;
    return memcmp(answer->data, expected, sizeof expected) == 0 ||
           prog_usb_fail_answer(port->device, error, "does not answer as an MPSSE does");
}

bool ftdi_port_restart(FtdiPort *port, GError **error)
{
    struct ftdi_context *ftdi = port->ftdi;
    /* Waiting commands go first, or serial mode would send them out on AD0. Whether or not that works, leaving MPSSE
     * mode ends a half-sent command, and sends VPP# high without the help of the bulk endpoints. */
    ftdi_tcoflush(ftdi);
    if (ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 || ftdi_tcioflush(ftdi) < 0 ||
        ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) < 0)
        return prog_usb_fail(port->device, LIBUSB_ERROR_IO, "resetting it", error);
    return synchronise(port, error);
}

static void LIBUSB_CALL note_ended(struct libusb_transfer *transfer)
{
    *(int *)transfer->user_data = 1;
}

/* As a libusb error, of a transfer that has ended. */
static int result_of(const struct libusb_transfer *transfer)
{
    switch (transfer->status) {
    case LIBUSB_TRANSFER_COMPLETED:
        return transfer->actual_length == transfer->length ? LIBUSB_SUCCESS : LIBUSB_ERROR_IO;
    case LIBUSB_TRANSFER_TIMED_OUT:
        return LIBUSB_ERROR_TIMEOUT;
    case LIBUSB_TRANSFER_NO_DEVICE:
        return LIBUSB_ERROR_NO_DEVICE;
    case LIBUSB_TRANSFER_STALL:
        return LIBUSB_ERROR_PIPE;
    default:
        return LIBUSB_ERROR_IO;
    }
}

/* A chip with nothing to say still sends status packets, so libusb's time-out alone would never end this. */
static bool receive(FtdiPort *port, const struct libusb_transfer *sending, GByteArray *answer, GError **error)
{
    const int *sent = sending->user_data;
    const int64_t deadline = g_get_monotonic_time() + sending->timeout * G_TIME_SPAN_MILLISECOND;
    port->ftdi->usb_read_timeout = (int)sending->timeout;
    for (uint32_t have = 0; have < answer->len;) {
        if (*sent && result_of(sending) != LIBUSB_SUCCESS)
            return prog_usb_fail(port->device, result_of(sending), "sending", error);
        const bool late = g_get_monotonic_time() > deadline;
        const int count = ftdi_read_data(port->ftdi, answer->data + have, (int)(answer->len - have));
        if (count < 0)
            return prog_usb_fail(port->device, count, "receiving", error);
        if (count == 0 && late)
            return prog_usb_fail_answer(port->device, error, "gave only %u of %u bytes in time", have, answer->len);
        have += (uint32_t)count;
    }
    return port->ftdi->readbuffer_remaining == 0 ||
           prog_usb_fail_answer(port->device, error, "gave more bytes than it was asked for");
}

/* The answer is read while the commands are still going out, so a full FIFO never holds the chip up for good.
 * libftdi's own background write is no use here: it resends after an error, and a burn command must not go out late. */
bool ftdi_port_exchange(FtdiPort *port, const GByteArray *commands, uint32_t milliseconds, GByteArray *answer,
                        GError **error)
{
    struct ftdi_context *ftdi = port->ftdi;
    struct libusb_transfer *sending = libusb_alloc_transfer(0);
    if (sending == NULL)
        return prog_usb_fail(port->device, LIBUSB_ERROR_NO_MEM, "sending", error);
    int sent = 0;
    /* libftdi names endpoints from the chip's side. */
    libusb_fill_bulk_transfer(sending, ftdi->usb_dev, (uint8_t)ftdi->in_ep, commands->data, (int)commands->len,
                              note_ended, &sent, PROG_USB_TIMEOUT_MS + 2 * milliseconds);
    int code = libusb_submit_transfer(sending);
    if (code != LIBUSB_SUCCESS) {
        libusb_free_transfer(sending);
        return prog_usb_fail(port->device, code, "sending", error);
    }

    const bool received = receive(port, sending, answer, error);
    if (!received && !sent)
        libusb_cancel_transfer(sending);
    while (!sent)
        libusb_handle_events_completed(ftdi->usb_ctx, &sent);
    code = result_of(sending);
    libusb_free_transfer(sending);
    return received && (code == LIBUSB_SUCCESS || prog_usb_fail(port->device, code, "sending", error));
}
