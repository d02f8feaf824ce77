/* A model of an e-paper module at its pins, written from the datasheets' command tables.
 *
 * It judges the sequences, so it shares no code and no chip description with them: it depends on GLib and json-c alone.
 * Time is simulated and passes only in virtual_module_elapse(). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct VirtualModule VirtualModule;

typedef enum {
    VIRTUAL_FAULT_NONE,
    VIRTUAL_FAULT_ABSENT,      /* nothing listens; every read is FFh and BUSY reads high */
    VIRTUAL_FAULT_NO_VPP,      /* burns run and change nothing */
    VIRTUAL_FAULT_STUCK_BIT,   /* one bit that the burn needs stays erased */
    VIRTUAL_FAULT_BUSY_STUCK,  /* BUSY stays at the chip's busy level */
    VIRTUAL_FAULT_NO_READBACK, /* 31h leaves the RAM alone; A2h gives 00h */
    VIRTUAL_FAULT_BUSY_IDLE,   /* BUSY stays at the chip's idle level, as a loose wire may */
    VIRTUAL_FAULT_SWAPPED,     /* virtual_module_swap() when VCI next goes off, as it does for a burn's confirmation */
    VIRTUAL_FAULT_NO_LUT_READ, /* 33h gives zeros */
} VirtualFault;

typedef struct {
    uint16_t polynomial, initial, final_xor;
    bool reflect_in, reflect_out;
} VirtualCrc;

typedef struct {
    const char *chip;      /* for a new module: one of virtual_module_list_chips() */
    const char *path;      /* keeps the OTP, and is created blank if missing; NULL keeps it in memory */
    bool parallel;         /* wired for the 8080 bus instead of SPI; nothing changes for a chip that has none */
    double vcom_volts;     /* what sensing finds; 0 for the default, -1.5 V */
    const VirtualCrc *crc; /* what 34h and 35h compute; NULL for the default, CRC-16/IBM-3740 */
    /* The chip that the host believes it talks to; may be NULL. A module of another chip does not police the host's
     * language: it ignores what it cannot take, and gives FFh where it has no answer. It still reports misuse of VCI or
     * VPP, and it reports and refuses every command that belongs to a burn. */
    const char *expected_chip;
} VirtualConfig;

/* The names of the chips that are modelled, ended by NULL. The list is static. */
const char *const *virtual_module_list_chips(void);

/* An existing file keeps the chip that it was made for. The module starts with VCI and VPP off. */
VirtualModule *virtual_module_open(const VirtualConfig *config, GError **error);
void virtual_module_free(VirtualModule *module);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VirtualModule, virtual_module_free)

/* Reads a fault's name in lower case with hyphens, such as "no-vpp". */
bool virtual_fault_parse(const char *name, VirtualFault *fault);
/* Takes effect at once and is not kept in the file. */
void virtual_module_set_fault(VirtualModule *module, VirtualFault fault);
/* Another, programmed module of the same chip takes this one's place, and powers up if VCI is on. It is kept in memory
 * only. */
void virtual_module_swap(VirtualModule *module);

/* Setting a supply to the state that it already has does nothing. */
void virtual_module_set_vci(VirtualModule *module, bool on);
void virtual_module_set_vpp(VirtualModule *module, bool on);
/* A whole pulse on RES#. */
void virtual_module_reset(VirtualModule *module);
void virtual_module_command(VirtualModule *module, uint8_t command);
void virtual_module_write(VirtualModule *module, uint8_t data);
uint8_t virtual_module_read(VirtualModule *module);
/* Whether the last command is one that the chip answers, so that it drives the data line in the data phase. */
bool virtual_module_is_sending(const VirtualModule *module);
/* Whether the chip starts each byte of an answer when CS falls. Otherwise CS must stay low from the command on. */
bool virtual_module_frames_each_read_byte(const VirtualModule *module);
void virtual_module_elapse(VirtualModule *module, uint64_t milliseconds);

/* The level of the BUSY pin: true is high. */
bool virtual_module_busy_pin(const VirtualModule *module);
/* How long the running operation still takes; 0 when idle. */
uint64_t virtual_module_busy_milliseconds(const VirtualModule *module);

/* The first thing done that a real chip forbids, or a failure to save the file; NULL if there was none. */
const char *virtual_module_violation(const VirtualModule *module);

/* For tests and emulators: what no pin shows. */
const char *virtual_module_chip(const VirtualModule *module);
bool virtual_module_vpp_is_on(const VirtualModule *module);
uint32_t virtual_module_refreshes(const VirtualModule *module);
/* The fastest SPI clock that the datasheet allows, in hertz. */
uint32_t virtual_module_max_clock(const VirtualModule *module, bool reading);
/* The data last written with this command since reset (the LUT for 32h, and so on), or NULL. */
const uint8_t *virtual_module_register(const VirtualModule *module, uint8_t command, size_t *length);
/* A one-time area by its key in the file, or NULL. Tests may write to it to stage a used module, then save. */
uint8_t *virtual_module_otp(VirtualModule *module, const char *area, size_t *length);
bool virtual_module_save(const VirtualModule *module, GError **error);
