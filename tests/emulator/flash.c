#include "flash.h"

enum {
    READ_DATA = 0x03,
    READ_STATUS = 0x05,
    FAST_READ = 0x0B,
    READ_JEDEC_ID = 0x9F,
    ADDRESS_END = 4, /* the command and three address bytes */
    WINBOND = 0xEF,
    W25X = 0x30,
    SMALLEST = 128 * 1024,
};

struct EmuFlash {
    char *image;
    size_t size, position;
    uint32_t address;
    uint8_t command;
};

EmuFlash *emu_flash_open(const char *path, GError **error)
{
    g_autofree char *image = NULL;
    size_t size = 0;
    if (!g_file_get_contents(path, &image, &size, error))
        return NULL;
    if (size != SMALLEST && size != (size_t)2 * SMALLEST && size != (size_t)4 * SMALLEST) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, "%s: %zu bytes; a flash image has 128, 256 or 512 KiB",
                    path, size);
        return NULL;
    }
    EmuFlash *flash = g_new0(EmuFlash, 1);
    flash->image = g_steal_pointer(&image);
    flash->size = size;
    return flash;
}

void emu_flash_free(EmuFlash *flash)
{
    if (flash == NULL)
        return;
    g_free(flash->image);
    g_free(flash);
}

void emu_flash_select(EmuFlash *flash)
{
    flash->position = flash->address = flash->command = 0;
}

static bool peek_data(const EmuFlash *flash, size_t first, uint8_t *byte)
{
    if (flash->position < first)
        return false;
    *byte = (uint8_t)flash->image[(flash->address + flash->position - first) % flash->size];
    return true;
}

bool emu_flash_peek(const EmuFlash *flash, uint8_t *byte)
{
    const uint8_t id[] = {WINBOND, W25X, (uint8_t)g_bit_nth_msf(flash->size, -1)};
    switch (flash->command) {
    case READ_JEDEC_ID:
        *byte = id[(flash->position - 1) % sizeof id];
        return true;
    case READ_STATUS:
        *byte = 0;
        return true;
    case READ_DATA:
        return peek_data(flash, ADDRESS_END, byte);
    case FAST_READ:
        return peek_data(flash, ADDRESS_END + 1, byte);
    default:
        return false;
    }
}

void emu_flash_take(EmuFlash *flash, uint8_t byte)
{
    if (flash->position == 0)
        flash->command = byte;
    else if (flash->position < ADDRESS_END)
        flash->address = flash->address << 8 | byte;
    flash->position++;
}
