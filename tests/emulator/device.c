#include "device.h"

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

EmuDevice *emu_device_new(const EmuModel *model, EmuWires *wires, const char *serial, unsigned address)
{
    EmuDevice *device = g_new(EmuDevice, 1);
    *device = (EmuDevice){.model = model, .wires = wires, .serial = serial, .address = address};
    g_mutex_init(&device->lock);
    device->bridge = model->create(model, wires);
    return device;
}

void emu_device_free(EmuDevice *device)
{
    device->model->destroy(device->bridge);
    emu_wires_free(device->wires);
    g_mutex_clear(&device->lock);
    g_free(device->node);
    g_free(device);
}

const EmuEndpoint *emu_device_endpoint(const EmuDevice *device, uint8_t address)
{
    for (const EmuEndpoint *endpoint = device->model->endpoints; endpoint->address != 0; endpoint++)
        if (endpoint->address == address)
            return endpoint;
    return NULL;
}

/* True once, at the first call when the moment has come. */
static bool strikes(EmuDevice *device, EmuMoment *moment)
{
    if ((moment->transfer == 0 || device->submitted < moment->transfer) &&
        (moment->burn == 0 || device->wires->burns < moment->burn))
        return false;
    *moment = (EmuMoment){0};
    device->faults_injected++;
    return true;
}

/* The command may be a shell, so the signal goes to the program that has this run's private node open. */
static void signal_user(EmuDevice *device)
{
    glob_t descriptors;
    if (glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &descriptors) != 0)
        return;
    for (size_t i = 0; i < descriptors.gl_pathc; i++) {
        g_autofree char *target = g_file_read_link(descriptors.gl_pathv[i], NULL);
        const pid_t pid = (pid_t)strtol(descriptors.gl_pathv[i] + strlen("/proc/"), NULL, 10);
        if (pid == getpid() || g_strcmp0(target, device->node) != 0)
            continue;
        kill(pid, device->faults.signal_number);
        device->killed_its_user = device->faults.signal_number == SIGKILL;
        break;
    }
    globfree(&descriptors);
}

static void inject_events(EmuDevice *device)
{
    if (strikes(device, &device->faults.signal))
        signal_user(device);
    if (strikes(device, &device->faults.unplug))
        device->unplugged = device->wires->cut = true;
}

bool emu_device_submit(EmuDevice *device, EmuTransfer *transfer)
{
    device->submitted++;
    inject_events(device);
    transfer->stuck = strikes(device, &device->faults.timeout);
    return !device->unplugged;
}

static bool advance_out(EmuDevice *device, EmuTransfer *transfer, size_t packet_size)
{
    const EmuWires *wires = device->wires;
    do {
        const EmuActivity before = wires->activity;
        const uint64_t pin_reads = wires->pin_reads;
        const size_t length = MIN(packet_size, transfer->length - transfer->actual);
        if (!device->model->receive(device->bridge, transfer->endpoint, transfer->data + transfer->actual, length))
            return false;
        transfer->actual += length;
        transfer->packets++;
        transfer->acted |= memcmp(&before, &wires->activity, sizeof before) != 0;
        transfer->read_pins |= wires->pin_reads != pin_reads;
    } while (transfer->actual < transfer->length && !wires->cut);
    return true;
}

static bool advance_in(EmuDevice *device, EmuTransfer *transfer, size_t packet_size)
{
    size_t length = 0;
    do {
        uint8_t packet[EMU_MAX_PACKET];
        const int result = device->model->send(device->bridge, transfer->endpoint, packet);
        if (result == EMU_NAK)
            return false;
        if (result < 0) {
            transfer->status = -EPIPE;
            return true;
        }
        transfer->packets++;
        length = MIN((size_t)result, transfer->length - transfer->actual);
        if (length > 0)
            memcpy(transfer->data + transfer->actual, packet, length);
        transfer->actual += length;
        if (length < (size_t)result)
            transfer->status = -EOVERFLOW;
    } while (length == packet_size && transfer->actual < transfer->length);
    if (strikes(device, &device->faults.short_read))
        transfer->actual /= 2;
    return true;
}

bool emu_device_advance(EmuDevice *device, EmuTransfer *transfer)
{
    bool over = false;
    if (!device->unplugged && !transfer->stuck) {
        const size_t packet_size = emu_device_endpoint(device, transfer->endpoint)->packet_size;
        over = (transfer->endpoint & 0x80) != 0 ? advance_in(device, transfer, packet_size)
                                                : advance_out(device, transfer, packet_size);
        inject_events(device);
    }
    if (device->unplugged)
        transfer->status = -ESHUTDOWN;
    return over || device->unplugged;
}

static void add(EmuCounts *counts, bool is_poll, uint64_t packets)
{
    *(is_poll ? &counts->poll_transfers : &counts->transfers) += 1;
    *(is_poll ? &counts->poll_packets : &counts->packets) += packets;
}

void emu_device_count(EmuDevice *device, const EmuTransfer *transfer)
{
    if ((transfer->endpoint & 0x80) == 0)
        device->polling = transfer->read_pins && !transfer->acted;
    add(&device->all, device->polling, transfer->packets);
    if (device->wires->opened)
        add(&device->after_opening, device->polling, transfer->packets);
}
