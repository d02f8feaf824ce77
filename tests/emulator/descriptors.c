#include "descriptors.h"

#include <linux/usb/ch9.h>
#include <string.h>

enum {
    STRING_LANGUAGES,
    STRING_MANUFACTURER,
    STRING_PRODUCT,
    STRING_SERIAL,
};

#define WORD(value) (uint8_t)((value)&0xFF), (uint8_t)((value) >> 8)
/* Adds a descriptor: its length, then these bytes. */
#define ADD(array, ...) add(array, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void add(GByteArray *array, const uint8_t *bytes, size_t count)
{
    const uint8_t length = (uint8_t)(count + 1);
    g_byte_array_append(array, &length, 1);
    g_byte_array_append(array, bytes, (guint)count);
}

static void add_interface(GByteArray *array, const EmuModel *model, uint8_t number)
{
    const guint endpoint_count_at = array->len + 4;
    ADD(array, USB_DT_INTERFACE, number, 0, 0, model->interface_class, 0, 0, 0);
    for (const EmuEndpoint *endpoint = model->endpoints; endpoint->address != 0; endpoint++) {
        if (endpoint->interface != number)
            continue;
        array->data[endpoint_count_at]++;
        ADD(array, USB_DT_ENDPOINT, endpoint->address,
            endpoint->interrupt ? USB_ENDPOINT_XFER_INT : USB_ENDPOINT_XFER_BULK, WORD(endpoint->packet_size),
            endpoint->interrupt);
    }
}

GByteArray *emu_descriptors(const EmuModel *model)
{
    GByteArray *array = g_byte_array_new();
    ADD(array, USB_DT_DEVICE, WORD(0x0200), 0, 0, 0, 64, WORD(model->vendor_id), WORD(model->product_id),
        WORD(model->release), model->manufacturer != NULL ? STRING_MANUFACTURER : 0,
        model->product != NULL ? STRING_PRODUCT : 0, model->has_serial ? STRING_SERIAL : 0, 1);
    ADD(array, USB_DT_CONFIG, WORD(0), model->interface_count, 1, 0, USB_CONFIG_ATT_ONE, 50);
    for (uint8_t number = 0; number < model->interface_count; number++)
        add_interface(array, model, number);
    const uint8_t total[] = {WORD(array->len - USB_DT_DEVICE_SIZE)};
    memcpy(array->data + USB_DT_DEVICE_SIZE + 2, total, sizeof total);
    return array;
}

static int answer(const EmuSetup *setup, uint8_t *data, const uint8_t *bytes, size_t count)
{
    const size_t length = MIN(count, setup->length);
    memcpy(data, bytes, length);
    return (int)length;
}

static int answer_string(const EmuDevice *device, const EmuSetup *setup, uint8_t *data)
{
    const EmuModel *model = device->model;
    const char *const texts[] = {NULL, model->manufacturer, model->product, model->has_serial ? device->serial : NULL};
    const unsigned index = setup->value & 0xFFU;
    if (index == STRING_LANGUAGES)
        return answer(setup, data, (const uint8_t[]){4, USB_DT_STRING, WORD(0x0409)}, 4);
    if (index >= G_N_ELEMENTS(texts) || texts[index] == NULL)
        return EMU_STALL;
    uint8_t bytes[UINT8_MAX - 1] = {2, USB_DT_STRING};
    for (const char *letter = texts[index]; *letter != '\0' && bytes[0] < sizeof bytes; letter++, bytes[0] += 2)
        bytes[bytes[0]] = (uint8_t)*letter;
    return answer(setup, data, bytes, bytes[0]);
}

int emu_standard_request(const EmuDevice *device, const EmuSetup *setup, uint8_t *data)
{
    if (setup->request == USB_REQ_GET_STATUS)
        return answer(setup, data, (const uint8_t[]){0, 0}, 2);
    if (setup->request == USB_REQ_GET_CONFIGURATION)
        return answer(setup, data, (const uint8_t[]){1}, 1);
    if (setup->request != USB_REQ_GET_DESCRIPTOR)
        return EMU_STALL;
    g_autoptr(GByteArray) all = emu_descriptors(device->model);
    switch (setup->value >> 8) {
    case USB_DT_DEVICE:
        return answer(setup, data, all->data, USB_DT_DEVICE_SIZE);
    case USB_DT_CONFIG:
        return answer(setup, data, all->data + USB_DT_DEVICE_SIZE, all->len - USB_DT_DEVICE_SIZE);
    case USB_DT_STRING:
        return answer_string(device, setup, data);
    default:
        return EMU_STALL;
    }
}
