/* A program can die in the middle of an ioctl, so every look into its memory may fail. */
#include "usbfs.h"

#include "bench.h"
#include "descriptors.h"

#include <errno.h>
#include <linux/usb/ch9.h>
#include <linux/usbdevice_fs.h>
#include <string.h>
#include <sys/ioctl.h>

enum {
    SETUP_LENGTH = 8,
    IDLE_MICROSECONDS = 1000,
};

typedef struct {
    UMockdevIoctlData *header, *buffer;
    EmuTransfer transfer;
} Urb;

/* One opening of the node. Its URBs move only during its own ioctls, so those of a dead program stay where they are. */
typedef struct {
    EmuDevice *device;
    GQueue waiting, finished;
    uint32_t claimed;
    unsigned empty_reaps; /* in a row */
} Opening;

typedef UMockdevIoctlData Memory;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Memory, g_object_unref)

static void urb_free(void *data)
{
    Urb *urb = data;
    g_clear_object(&urb->buffer);
    g_clear_object(&urb->header);
    g_free(urb);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Urb, urb_free)

static void opening_free(void *data)
{
    Opening *opening = data;
    g_queue_clear_full(&opening->waiting, urb_free);
    g_queue_clear_full(&opening->finished, urb_free);
    g_free(opening);
}

/* The rest of the file returns 0 or an errno, as the kernel does. */

static const char *driver_of(const Opening *opening, unsigned interface)
{
    const EmuDevice *device = opening->device;
    if (device->faults.busy || (opening->claimed >> interface & 1) != 0)
        return "usbfs";
    const bool is_uart = (device->model->uart_interfaces >> interface & 1) != 0;
    if (is_uart && device->faults.uart_busy)
        return "usbfs";
    if (is_uart && (device->detached >> interface & 1) == 0)
        return "cdc_acm";
    return (device->detached >> interface & 1) != 0 ? NULL : device->model->kernel_driver;
}

static int claim(Opening *opening, unsigned interface)
{
    if ((opening->claimed >> interface & 1) == 0 && driver_of(opening, interface) != NULL)
        return EBUSY;
    opening->claimed |= 1U << interface;
    return 0;
}

static int detach(Opening *opening, unsigned interface)
{
    if (driver_of(opening, interface) == NULL)
        return ENODATA;
    opening->device->detached |= 1U << interface;
    return 0;
}

static int attach(Opening *opening, unsigned interface)
{
    if (driver_of(opening, interface) != NULL)
        return EBUSY;
    opening->device->detached &= ~(1U << interface);
    return 0;
}

static int tell_driver(const Opening *opening, unsigned interface, struct usbdevfs_getdriver *answer)
{
    const char *driver = driver_of(opening, interface);
    if (driver == NULL)
        return ENODATA;
    g_strlcpy(answer->driver, driver, sizeof answer->driver);
    return 0;
}

/* The argument of each of these ioctls begins with the number of an interface. */
static int serve_interface(Opening *opening, gulong request, Memory *argument)
{
    g_autoptr(Memory) memory = umockdev_ioctl_data_resolve(argument, 0, _IOC_SIZE(request), NULL);
    if (memory == NULL)
        return EFAULT;
    void *data = memory->data;
    const unsigned interface = *(const unsigned *)data;
    if (interface >= opening->device->model->interface_count)
        return ENOENT;
    switch (request) {
    case USBDEVFS_GETDRIVER:
        return tell_driver(opening, interface, data);
    case USBDEVFS_RELEASEINTERFACE:
        opening->claimed &= ~(1U << interface);
        return 0;
    case USBDEVFS_IOCTL:
        if (((const struct usbdevfs_ioctl *)data)->ioctl_code == USBDEVFS_DISCONNECT)
            return detach(opening, interface);
        return attach(opening, interface);
    case USBDEVFS_DISCONNECT_CLAIM:
        detach(opening, interface);
        return claim(opening, interface);
    default:
        return claim(opening, interface);
    }
}

static void finish(Opening *opening, Urb *urb)
{
    struct usbdevfs_urb *header = (void *)urb->header->data;
    header->status = urb->transfer.status;
    header->actual_length = (int)urb->transfer.actual;
    if (header->type != USBDEVFS_URB_TYPE_CONTROL)
        emu_device_count(opening->device, &urb->transfer);
    g_queue_push_tail(&opening->finished, urb);
}

/* Gives the oldest URB of each endpoint a turn. True if a packet moved, which may have made room for another. */
static bool advance(Opening *opening)
{
    bool moved = false, blocked[UINT8_MAX + 1] = {false};
    for (GList *link = opening->waiting.head, *next = NULL; link != NULL; link = next) {
        Urb *urb = link->data;
        next = link->next;
        if (blocked[urb->transfer.endpoint])
            continue;
        const uint64_t packets = urb->transfer.packets;
        blocked[urb->transfer.endpoint] = !emu_device_advance(opening->device, &urb->transfer);
        moved |= urb->transfer.packets != packets;
        if (blocked[urb->transfer.endpoint])
            continue;
        g_queue_delete_link(&opening->waiting, link);
        finish(opening, urb);
    }
    return moved;
}

static void advance_all(Opening *opening)
{
    while (advance(opening))
        continue;
}

static int run_control(EmuDevice *device, EmuTransfer *transfer)
{
    if (transfer->length < SETUP_LENGTH)
        return EINVAL;
    const struct usb_ctrlrequest *raw = (const void *)transfer->data;
    const EmuSetup setup = {raw->bRequestType, raw->bRequest, GUINT16_FROM_LE(raw->wValue),
                            GUINT16_FROM_LE(raw->wIndex), GUINT16_FROM_LE(raw->wLength)};
    if (setup.length > transfer->length - SETUP_LENGTH)
        return EINVAL;
    int result = EMU_STALL;
    if ((setup.request_type & USB_TYPE_MASK) == USB_TYPE_STANDARD)
        result = emu_standard_request(device, &setup, transfer->data + SETUP_LENGTH);
    else if (device->model->control != NULL)
        result = device->model->control(device->bridge, &setup, transfer->data + SETUP_LENGTH);
    else
        emu_wires_reject(device->wires, "control request %02Xh is not supported", setup.request);
    transfer->status = result < 0 ? -EPIPE : 0;
    transfer->actual = (size_t)MAX(result, 0);
    return 0;
}

static Urb *fetch_urb(Memory *argument)
{
    g_autoptr(Urb) urb = g_new0(Urb, 1);
    urb->header = umockdev_ioctl_data_resolve(argument, 0, sizeof(struct usbdevfs_urb), NULL);
    if (urb->header == NULL)
        return NULL;
    const struct usbdevfs_urb *header = (const void *)urb->header->data;
    urb->transfer = (EmuTransfer){.endpoint = header->endpoint, .data = urb->header->data};
    if (header->buffer_length <= 0)
        return g_steal_pointer(&urb);
    urb->transfer.length = (size_t)header->buffer_length;
    urb->buffer =
        umockdev_ioctl_data_resolve(urb->header, offsetof(struct usbdevfs_urb, buffer), urb->transfer.length, NULL);
    if (urb->buffer == NULL)
        return NULL;
    urb->transfer.data = urb->buffer->data;
    return g_steal_pointer(&urb);
}

static int submit(Opening *opening, Memory *argument)
{
    EmuDevice *device = opening->device;
    g_autoptr(Urb) urb = fetch_urb(argument);
    if (urb == NULL)
        return EFAULT;
    if (((const struct usbdevfs_urb *)(const void *)urb->header->data)->type == USBDEVFS_URB_TYPE_CONTROL) {
        const int failure = run_control(device, &urb->transfer);
        if (failure == 0)
            finish(opening, g_steal_pointer(&urb));
        return failure;
    }
    const EmuEndpoint *endpoint = emu_device_endpoint(device, urb->transfer.endpoint);
    if (endpoint == NULL) {
        emu_wires_reject(device->wires, "there is no endpoint %02Xh", urb->transfer.endpoint);
        return ENOENT;
    }
    if (claim(opening, endpoint->interface) != 0)
        return EBUSY;
    if (!emu_device_submit(device, &urb->transfer))
        return ENODEV;
    g_queue_push_tail(&opening->waiting, g_steal_pointer(&urb));
    advance_all(opening);
    const EmuBench *bench = &device->wires->bench;
    if (emu_wires_vpp_is_on(device->wires) && !bench->manual_vpp && bench->wiring.vpp == device->model->wiring.vpp &&
        (device->model->uart_interfaces & ~opening->claimed) != 0)
        emu_wires_reject(device->wires,
                         "VPP is switched with the serial port's RTS, and any program may open that port");
    return 0;
}

static int reap(Opening *opening, Memory *argument)
{
    advance_all(opening);
    g_autoptr(Urb) urb = g_queue_pop_head(&opening->finished);
    if (urb == NULL)
        return opening->device->unplugged ? ENODEV : EAGAIN;
    g_autoptr(Memory) pointer = umockdev_ioctl_data_resolve(argument, 0, sizeof(void *), NULL);
    return pointer != NULL && umockdev_ioctl_data_set_ptr(pointer, 0, urb->header) ? 0 : EFAULT;
}

static int discard(Opening *opening, const Memory *argument)
{
    gulong address = 0;
    memcpy(&address, argument->data, sizeof address);
    for (GList *link = opening->waiting.head; link != NULL; link = link->next) {
        Urb *urb = link->data;
        if (urb->header->client_addr != address)
            continue;
        g_queue_delete_link(&opening->waiting, link);
        urb->transfer.status = -ENOENT;
        finish(opening, urb);
        return 0;
    }
    return EINVAL;
}

/* With these, libusb makes each transfer one URB. */
static int tell_capabilities(Memory *argument)
{
    const uint32_t capabilities = USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER;
    g_autoptr(Memory) memory = umockdev_ioctl_data_resolve(argument, 0, sizeof capabilities, NULL);
    if (memory == NULL)
        return EFAULT;
    memcpy(memory->data, &capabilities, sizeof capabilities);
    return 0;
}

static int serve(Opening *opening, gulong request, Memory *argument)
{
    if (request == USBDEVFS_REAPURBNDELAY)
        return reap(opening, argument);
    if (opening->device->unplugged)
        return ENODEV;
    switch (request) {
    case USBDEVFS_SUBMITURB:
        return submit(opening, argument);
    case USBDEVFS_DISCARDURB:
        return discard(opening, argument);
    case USBDEVFS_GET_CAPABILITIES:
        return tell_capabilities(argument);
    case USBDEVFS_CLAIMINTERFACE:
    case USBDEVFS_RELEASEINTERFACE:
    case USBDEVFS_SETINTERFACE:
    case USBDEVFS_GETDRIVER:
    case USBDEVFS_IOCTL:
    case USBDEVFS_DISCONNECT_CLAIM:
        return serve_interface(opening, request, argument);
    case USBDEVFS_SETCONFIGURATION:
    case USBDEVFS_CLEAR_HALT:
    case USBDEVFS_RESET:
        return 0;
    default:
        return ENOTTY;
    }
}

static Opening *opening_of(UMockdevIoctlClient *client, EmuDevice *device)
{
    Opening *opening = g_object_get_data(G_OBJECT(client), "opening");
    if (opening != NULL)
        return opening;
    opening = g_new0(Opening, 1);
    opening->device = device;
    g_object_set_data_full(G_OBJECT(client), "opening", opening, opening_free);
    /* A person takes longer to start the next program than the module takes to finish what the last one began. */
    emu_wires_fast_forward(device->wires);
    return opening;
}

static gboolean on_ioctl(G_GNUC_UNUSED UMockdevIoctlBase *handler, UMockdevIoctlClient *client, void *user_data)
{
    EmuDevice *device = user_data;
    g_mutex_lock(&device->lock);
    emu_wires_catch_up(device->wires);
    Opening *opening = opening_of(client, device);
    const int failure =
        serve(opening, umockdev_ioctl_client_get_request(client), umockdev_ioctl_client_get_arg(client));
    g_mutex_unlock(&device->lock);

    /* The node is a plain file and always polls as ready, so a program that waits would otherwise spin. */
    opening->empty_reaps = failure == EAGAIN ? opening->empty_reaps + 1 : 0;
    if (opening->empty_reaps > 1)
        g_usleep(IDLE_MICROSECONDS);
    umockdev_ioctl_client_complete(client, failure == 0 ? 0 : -1, failure);
    return TRUE;
}

UMockdevIoctlBase *emu_usbfs_new(EmuDevice *device)
{
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), device);
    return handler;
}
