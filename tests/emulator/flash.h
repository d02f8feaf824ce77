/* A write-protected SPI NOR flash, so that flashrom can judge the bridge models: a Winbond W25X10, W25X20 or W25X40. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct EmuFlash EmuFlash;

/* The image's size, 128, 256 or 512 KiB, picks the part. */
EmuFlash *emu_flash_open(const char *path, GError **error);
void emu_flash_free(EmuFlash *flash);

void emu_flash_select(EmuFlash *flash);
/* Whether the flash drives its output during the next byte, and with what. */
bool emu_flash_peek(const EmuFlash *flash, uint8_t *byte);
/* A whole byte has been clocked. */
void emu_flash_take(EmuFlash *flash, uint8_t byte);
