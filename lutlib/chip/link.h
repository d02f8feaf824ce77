/* The part of a chip description that says how the host talks to the chip. */
#pragma once

#include <epdlut/epdlut.h>

typedef enum {
    LUT_EVIDENCE_DATASHEET,
    LUT_EVIDENCE_FIELD,
    LUT_EVIDENCE_INFERRED,
    LUT_EVIDENCE_UNKNOWN
} LutEvidence;
extern const char *const lut_evidence_names[];

enum {
    LUT_MAX_STEPS = 32,
    LUT_MAX_ANSWER = 16
};

/* The named lists of steps. The first five may stand as a step in the others. */
typedef enum {
    LUT_ROUTINE_RESET,  /* what follows the pulse on RES#, on a module that may have another chip */
    LUT_ROUTINE_START,  /* and then, once the chip is known */
    LUT_ROUTINE_GATES,  /* sets the number of gate lines */
    LUT_ROUTINE_WINDOW, /* makes the RAM as large as the panel */
    LUT_ROUTINE_SEEK,   /* sets the RAM's address counters */
    LUT_ROUTINE_IDENTIFY,
    LUT_ROUTINE_PRESENCE, /* tells a chip that does not answer LUT_ROUTINE_IDENTIFY from none at all */
    LUT_ROUTINE_STRANGER, /* what other chips answer over SPI, and this one cannot */
    LUT_ROUTINE_BUSY_TEST,
    LUT_ROUTINE_SETUP,
    LUT_ROUTINE_DRAW,
    LUT_ROUTINE_REFRESH,
    LUT_ROUTINE_REFRESH_MODE_2,
    LUT_ROUTINE_FINISH,
    LUT_ROUTINES
} LutRoutineId;
extern const char *const lut_routine_names[];

/* The steps that are written as a word come first. */
typedef enum {
    LUT_ACTION_WAIT,
    LUT_ACTION_EXPECT_BUSY,
    LUT_ACTION_AWAIT_REFRESH,
    LUT_ACTION_POWER_UP,
    LUT_ACTION_REGISTERS,
    LUT_ACTION_RAM_TEST,
    LUT_ACTION_LUT_TEST,
    LUT_ACTION_ROUTINE,
    LUT_ACTION_SEND,
    LUT_ACTION_READ,
    LUT_ACTION_PICTURE,
    LUT_ACTION_DELAY,
} LutActionKind;

/* What a data byte can stand for. Widths are rounded up to whole bytes, and a column is 8 sources. */
typedef enum {
    LUT_PARAMETER_WIDTH,
    LUT_PARAMETER_HEIGHT,
    LUT_PARAMETER_LAST_SOURCE,
    LUT_PARAMETER_LAST_COLUMN,
    LUT_PARAMETER_LAST_GATE,
    LUT_PARAMETER_SOURCE, /* this and the next two: where a seek goes */
    LUT_PARAMETER_COLUMN,
    LUT_PARAMETER_GATE,
    LUT_PARAMETER_NONE,
} LutParameter;

typedef struct {
    LutParameter parameter;
    bool is_high; /* the parameter's second byte */
    uint8_t constant;
} LutActionByte;

/* What an answer must hold. */
typedef struct {
    const char *label;
    uint32_t byte;
    uint8_t mask, value;
    uint32_t end;    /* if not 0, the chip has nothing more to say from this byte on */
    int32_t version; /* where the item "version" lies in the answer, or -1 */
} LutExpectation;

typedef struct {
    LutActionKind kind;
    uint8_t command;
    uint32_t value; /* the routine, the bit of each pixel's value, or milliseconds */
    LutActionByte *data;
    uint32_t length; /* of the data or the answer */
    LutExpectation expects;
} LutAction;

typedef struct {
    LutAction *actions;
    uint32_t count;
} LutRoutine;

typedef enum {
    LUT_READ_CS_HELD,     /* CS stays low from the command to the last byte */
    LUT_READ_CS_PER_BYTE, /* each byte that is read starts when CS falls */
} LutReadFraming;

/* How the OTP is read. */
typedef enum {
    LUT_READING_NONE,
    LUT_READING_SWEEP,  /* Solomon's first chips: only the LUT that is loaded for a temperature */
    LUT_READING_RAM,    /* Solomon's later ones: 31h copies the image into RAM */
    LUT_READING_DIRECT, /* UltraChip's: A2h */
} LutReading;

typedef enum {
    LUT_STRATEGY_NONE,
    LUT_STRATEGY_SPARE_COPY,
    LUT_STRATEGY_BLIND_SPARE_COPY,
    LUT_STRATEGY_SINGLE_COPY,
    LUT_STRATEGY_BANKS,
} LutStrategy;

typedef struct {
    LutStrategy strategy;
    LutEvidence evidence;
    bool ranges_inferred;
    /* Without a strategy, why not; with one that is not from the datasheet, what it rests on. It has no full stop. */
    const char *reason;
} LutBurning;

/* A command, when the first byte of its data has `value` under `mask`. */
typedef struct {
    bool exists;
    uint8_t command, mask, value;
} LutCommandBits;

typedef struct {
    bool exists;           /* else the chip is for authoring only */
    const char *sequences; /* the built-in chip that this one is read and burned as; may be NULL */
    bool busy_high, reads_over_spi;
    LutReadFraming read_framing;
    uint32_t write_hz, read_hz;
    LutRoutine routines[LUT_ROUTINES];
    /* How a driver runs a waveform, does so in display mode 2, and has the OTP's table replace its own. */
    LutCommandBits refreshes, in_mode_2, from_otp;

    LutReading reading;
    uint32_t ram_option_bytes;  /* that 41h takes */
    bool has_dummy_byte;        /* ahead of the answer to A2h */
    bool reads_in_program_mode; /* A0h comes before A2h */
    int32_t program_mode_byte;  /* the data of A0h, or -1 */
    LutBurning burning;
} LutLink;
