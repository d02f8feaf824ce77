/* What the files of the virtual module share. Nothing outside this folder includes it. */
#pragma once

#include "module.h"

enum {
    MODEL_MAX_AREAS = 5,
    MODEL_MAX_DATA = 233,       /* the longest register or reply: an SSD1683 setting */
    MODEL_MAX_RAM = 50 * 300,   /* the largest plane: the SSD1619A's */
    MODEL_AMBIENT_CELSIUS = 25, /* what the temperature sensor finds */
    MODEL_DUMMY_BYTE = 0x5A,    /* starts a memory read; unlike an erased cell, so a host that keeps it is found out */
};

typedef enum {
    OPERATION_OTHER,
    OPERATION_BURN,
    OPERATION_SENSING,
    OPERATION_REFRESH,
} ModelOperation;

/* One row of a datasheet's command table. */
typedef struct {
    uint8_t code;
    uint8_t length;                                     /* the data bytes that it takes */
    void (*run)(VirtualModule *module);                 /* once they have all come; may be NULL */
    void (*write)(VirtualModule *module, uint8_t data); /* set for a command that takes any number */
    uint8_t (*read)(VirtualModule *module);             /* set for a command that the chip answers */
    void (*overrun)(VirtualModule *module);             /* set for one that is seen to bear more than `length` bytes */
} ModelCommand;

typedef struct {
    const ModelCommand *rows;
    size_t count;
} ModelCommandTable;

typedef struct {
    const char *name;
    size_t length;
} ModelArea;

typedef struct SolomonChip SolomonChip;

typedef struct {
    const char *name;
    ModelArea areas[MODEL_MAX_AREAS]; /* a NULL name ends a shorter list */
    uint8_t erased;
    bool busy_level;
    bool reads_over_spi, frames_each_read_byte;
    uint32_t write_hertz;
    ModelCommandTable commands[4];
    void (*reset)(VirtualModule *module); /* gives the registers their reset values */
    const SolomonChip *solomon;
} ModelChip;

typedef struct {
    uint8_t data[MODEL_MAX_DATA];
    size_t length;
} ModelBytes;

typedef struct {
    uint16_t start, end, counter;
} SolomonAxis;

typedef struct {
    bool clock, analog, high_voltage_checked;
    bool lut_overrun; /* the rails may hold what was sent beyond the LUT */
    SolomonAxis x, y;
    int temperature; /* in 1/16 °C */
    uint8_t setting[MODEL_MAX_DATA];
    uint8_t options[10], user_id[10], vcom;
    uint16_t crc;
} SolomonState;

typedef struct {
    bool powered, program_mode, partial, has_data;
    uint8_t panel_setting, sensed_vcom;
    size_t staged;
} Uc8253State;

struct VirtualModule {
    const ModelChip *chip;
    char *path;
    bool parallel;
    double vcom_volts;
    VirtualCrc crc;
    VirtualFault fault;
    char *violation;
    uint8_t *otp[MODEL_MAX_AREAS];
    uint8_t ram[2][MODEL_MAX_RAM];
    uint32_t refreshes;

    /* Times are in milliseconds since the module was opened. */
    uint64_t now, ready_at, busy_until, vpp_on_at, vpp_gone_at;
    ModelOperation operation;
    bool vci, vpp, asleep;

    const ModelCommand *command; /* NULL if there is none, or it was refused */
    size_t expected, position;   /* data bytes that it needs, and that have passed in either direction */
    ModelBytes incoming, reply;
    ModelBytes registers[256];

    SolomonState solomon;
    Uc8253State uc8253;
};

/* Bits of an area among which the stuck-bit fault may choose. */
typedef struct {
    size_t start, end;
    uint8_t mask;
} ModelSpan;

extern const ModelChip model_ssd1607, model_ssd1619a, model_ssd1680, model_uc8253;
/* Chips that answer as the SSD1680 and the SSD1619A do, modelled only as far as it takes to tell them apart. */
extern const ModelChip model_ssd1680a, model_ssd1683;

/* module.c */

/* Keeps the first violation only. */
void model_violate(VirtualModule *module, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Returns `holds`. If that is false, records "command XXh <complaint>". */
bool model_require(VirtualModule *module, bool holds, const char *complaint);
void model_start(VirtualModule *module, ModelOperation operation, uint64_t milliseconds);
/* Starts a refresh and counts it, unless VPP is on. */
void model_refresh(VirtualModule *module);
void model_reset_registers(VirtualModule *module);
/* A byte of what was last written with a command, or `reset_value` if nothing was. */
uint8_t model_register(const VirtualModule *module, uint8_t command, size_t index, uint8_t reset_value);
/* Adds to the current command's reply, which model_read_reply() hands out. */
void model_reply(VirtualModule *module, const uint8_t *data, size_t length);
void model_reply_byte(VirtualModule *module, uint8_t data);
uint8_t model_read_reply(VirtualModule *module);
/* The whole number from `first` to `last` that is nearest to `value`. */
uint8_t model_nearest_code(double value, uint8_t first, uint8_t last);

/* otp.c */

extern const VirtualCrc model_crc_ibm_3740;
uint16_t model_crc(const VirtualCrc *crc, const uint8_t *data, size_t length);
/* Makes the module a blank one of the named chip. */
bool model_make_blank(VirtualModule *module, const char *chip, GError **error);
/* Gives the OTP a used module's content that differs from what it holds. */
void model_replace_otp(VirtualModule *module);
size_t model_area_count(const ModelChip *chip);
/* Burns a whole area and saves any change. The stuck-bit fault takes the first needed bit of the first span that has
 * one; the result says whether it did. */
bool model_burn(VirtualModule *module, size_t area, const uint8_t *data, const ModelSpan *spans, size_t span_count);

/* store.c */

/* Reads the chip and its OTP from the module's file. */
bool model_load(VirtualModule *module, GError **error);
