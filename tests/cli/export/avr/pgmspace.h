/* Stands for avr-libc's header on a desktop. Flash is a section of its own, and memcpy_P() reads nothing else. */
#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define PROGMEM __attribute__((section("flash")))

extern const char flash_start[] __asm__("__start_flash"), flash_end[] __asm__("__stop_flash");

static inline void *memcpy_P(void *to, const void *from, size_t length)
{
    if ((uintptr_t)from < (uintptr_t)flash_start || (uintptr_t)from + length > (uintptr_t)flash_end)
        abort();
    return memcpy(to, from, length);
}
