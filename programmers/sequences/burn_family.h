/* The sequences that change OTP. They only build procedures: whether one may run is decided in burn/. */
#pragma once

#include "sequences/family.h"
#include "sequences/procedure.h"

enum {
    PROG_BURN_WAIT_MS = 60000, /* no datasheet gives a time, and giving up early would cut a burn short */
    PROG_VPP_RISE_MS = 10,
};

typedef enum {
    PROG_AREA_WAVEFORMS,
    PROG_AREA_VCOM
} ProgArea;

/* The copy of an area that a chip's options select. */
typedef enum {
    PROG_COPY_FRESH, /* none yet; the chip uses the default one */
    PROG_COPY_DEFAULT,
    PROG_COPY_SPARE,
    PROG_COPY_UNDEFINED,
} ProgCopy;

/* What a sequence is to burn. The procedures copy what they need. */
typedef struct {
    const LutChip *chip;
    bool can_read;
    ProgState before;
    uint8_t options[PROG_MAX_OPTIONS], user_id[PROG_MAX_USER_ID]; /* what the chip holds, plus the change */
    const uint8_t *image;                                         /* otp.size bytes to stage */
    const uint8_t *after; /* what the whole OTP must then hold, for a sequence that compares it; may be NULL */
    bool sense;
    const LutWaveform *waveform; /* whose rails sensing uses */
    uint8_t vcom;                /* the confirmed code */
    uint8_t vcom_slack;          /* by how many codes a second measurement may differ from it */
} ProgBurnData;

typedef void (*ProgBurnSequence)(ProgProcedure *procedure, const ProgBurnData *data);

/* One of the strategies that a description can name. A member is NULL where the chip has no such thing. */
typedef struct {
    ProgBurnSequence rehearse, waveforms, vcom, options;
    ProgCopy (*get_copy)(const uint8_t *options, ProgArea area);
    void (*set_copy)(uint8_t *options, ProgArea area, ProgCopy copy);
    void (*set_modes)(uint8_t *options, uint64_t mode2_slots, bool ping_pong);
} ProgBurnFamily;

extern const ProgBurnFamily prog_spare_copy, prog_blind_spare_copy, prog_single_copy, prog_banks;

/* Refuses as prog_family_find() does, and a chip that is not burned or is not described as a built-in one is. */
const ProgBurnFamily *prog_burn_family_find(const LutChip *chip, GError **error);
