/* What the files of the virtual module share. Nothing outside this folder includes it. */
#pragma once

#include "module.h"

enum {
    MODEL_MAX_AREAS = 6,
    MODEL_MAX_LISTS = 7,
    MODEL_MAX_DATA = 233, /* the longest register or reply: an SSD1683 setting */
    MODEL_FLOATING_BUS = 0xFF,
    MODEL_START_UP_MILLISECONDS = 10,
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
    uint8_t length;                     /* the data bytes that it takes */
    uint8_t optional;                   /* how many of the last ones may be left out */
    bool ends_list;                     /* this row is no command */
    void (*run)(VirtualModule *module); /* once enough have come, and after each further one; may be NULL */
    void (*write)(VirtualModule *module, uint8_t data); /* set for a command that takes any number */
    uint8_t (*read)(VirtualModule *module);             /* set for a command that the chip answers */
    void (*overrun)(VirtualModule *module);             /* set for one that is seen to bear more than `length` bytes */
} ModelCommand;

/* A list of commands that is written inside a chip's row. */
#define MODEL_COMMANDS(...) ((const ModelCommand[]){__VA_ARGS__, {.ends_list = true}})

typedef struct {
    const char *name;
    size_t length;
} ModelArea;

/* Code c means `zero + c * step` volts. Sensing gives a multiple of `stride` from `first` to `last`. */
typedef struct {
    double zero, step;
    uint8_t first, last, stride;
} ModelVcomScale;

typedef enum {
    READS_ON_ANY_BUS,
    READS_ON_PARALLEL_BUS,
    READS_ON_NO_BUS,
} ModelReads;

typedef struct ModelChip ModelChip;
typedef struct SolomonChip SolomonChip;
typedef struct UltraChip UltraChip;

typedef struct {
    uint8_t erased;
    bool busy_level, frames_each_read_byte;
    uint8_t burn_commands[8];                    /* that burn or lead to a burn on any of its chips; 0 ends them */
    size_t (*ram_length)(const ModelChip *chip); /* of one plane */
    void (*reset)(VirtualModule *module);        /* gives the registers their reset values */
} ModelFamily;

struct ModelChip {
    const char *name;
    const ModelFamily *family;
    ModelArea areas[MODEL_MAX_AREAS]; /* those without a name do not exist */
    ModelReads reads;
    uint8_t asked_in_vain; /* a read command of its own that a host may send to hear no answer; 0 if there is none */
    uint32_t write_hertz, read_hertz;
    ModelVcomScale vcom;
    const ModelCommand *commands[MODEL_MAX_LISTS]; /* the first list that has a code decides what it means */
    const SolomonChip *solomon;
    const UltraChip *ultrachip;
};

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
    bool powered, band_gap, program_mode, partial, has_data;
    uint8_t panel_setting, sensed_vcom;
    size_t range_start, range_length; /* what a burn or a read of the OTP covers */
    size_t staged;
} UltraChipState;

struct VirtualModule {
    const ModelChip *chip;
    char *path;
    bool parallel;
    bool mistaken; /* the host takes it for another chip */
    double vcom_volts;
    VirtualCrc crc;
    VirtualFault fault;
    char *violation;
    uint8_t *otp[MODEL_MAX_AREAS];
    uint8_t *ram[2];
    size_t ram_length; /* of each plane */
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
    UltraChipState ultrachip;
};

/* Bits of an area among which the stuck-bit fault may choose. */
typedef struct {
    size_t start, end;
    uint8_t mask;
} ModelSpan;

/* chips.c */

/* Each table ends with a row that has no name. */
extern const ModelChip model_solomon_chips[], model_ultrachip_chips[];
/* Makes the module a blank one of the named chip. */
bool model_make_blank(VirtualModule *module, const char *chip, GError **error);

/* module.c */

/* Keeps the first violation only. */
void model_violate(VirtualModule *module, const char *format, ...) G_GNUC_PRINTF(2, 3);
void model_start(VirtualModule *module, ModelOperation operation, uint64_t milliseconds);
/* Starts a refresh and counts it, unless VPP is on. */
void model_refresh(VirtualModule *module);
void model_reset_registers(VirtualModule *module);
/* The code on the chip's scale that is nearest to the panel's VCOM. */
uint8_t model_sensed_vcom(const VirtualModule *module);

/* traffic.c */

/* For a rule of the chip's language. Returns `holds`. If that is false, records "command XXh <complaint>", unless the
 * host speaks another chip's language. */
bool model_require(VirtualModule *module, bool holds, const char *complaint, ...) G_GNUC_PRINTF(3, 4);
/* The same for a rule about VPP, which binds every host. */
bool model_insist(VirtualModule *module, bool holds, const char *complaint);
/* A byte of what was last written with a command, or `reset_value` if nothing was. */
uint8_t model_register(const VirtualModule *module, uint8_t command, size_t index, uint8_t reset_value);
/* A data byte of the current command, or `kept` if that has not come. */
uint8_t model_incoming(const VirtualModule *module, size_t index, uint8_t kept);
/* Adds to the current command's reply, which model_read_reply() hands out. */
void model_reply(VirtualModule *module, const uint8_t *data, size_t length);
void model_reply_byte(VirtualModule *module, uint8_t data);
uint8_t model_read_reply(VirtualModule *module);

/* otp.c */

extern const VirtualCrc model_crc_ibm_3740;
uint16_t model_crc(const VirtualCrc *crc, const uint8_t *data, size_t length);
/* Gives the OTP a used module's content that differs from what it holds. */
void model_replace_otp(VirtualModule *module);
bool model_has_area(const VirtualModule *module, size_t area);
/* Burns a whole area and saves any change. The stuck-bit fault takes the first needed bit of the first span that has
 * one; the result says whether it did. */
bool model_burn(VirtualModule *module, size_t area, const uint8_t *data, const ModelSpan *spans, size_t span_count);

/* store.c */

/* Reads the chip and its OTP from the module's file. */
bool model_load(VirtualModule *module, GError **error);
