#include "replies.h"

#include <string.h>

void emu_replies_add(GQueue *replies, const uint8_t *packet, size_t length)
{
    g_queue_push_tail(replies, g_bytes_new(packet, length));
}

int emu_replies_take(GQueue *replies, uint8_t *packet)
{
    g_autoptr(GBytes) reply = g_queue_pop_head(replies);
    if (!reply)
        return EMU_NAK;
    memcpy(packet, g_bytes_get_data(reply, NULL), g_bytes_get_size(reply));
    return (int)g_bytes_get_size(reply);
}

void emu_replies_clear(GQueue *replies)
{
    g_queue_clear_full(replies, (GDestroyNotify)g_bytes_unref);
}

uint32_t emu_field(const uint8_t *bytes, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint32_t)bytes[i] << (8 * i);
    return value;
}

bool emu_all_zero(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (bytes[i] != 0)
            return false;
    return true;
}
