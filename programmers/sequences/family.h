/* What can be done with a module without changing it. Trying and identifying follow the steps of a description, and
 * reading is the work of a family: one for each method that a description can name.
 *
 * Each operation powers the module up and resets it first, never switches VPP on, and leaves VCI on. Each fails as
 * prog_session_run() does, and with PROG_ERROR_REFUSED, saying what to do instead, where the chip cannot do it. */
#pragma once

#include "sequences/identify.h"

enum {
    PROG_MAX_OPTIONS = 10,
    PROG_MAX_USER_ID = 10
};

/* What a chip tells without a read-back of the image. A length of 0 means that it does not tell. */
typedef struct {
    uint8_t options[PROG_MAX_OPTIONS]; /* laid out as 37h takes them; on the SSD1607, the selection byte */
    uint32_t options_length;
    bool has_vcom;
    uint8_t vcom;                      /* the code after a reset; 00h on a fresh module */
    uint8_t version[PROG_MAX_VERSION]; /* as the project's item "version" has it */
    uint32_t version_length;
    uint8_t user_id[PROG_MAX_USER_ID];
    uint32_t user_id_length;
    uint64_t mode2_slots; /* a bit for each slot that is in display mode 2 */
    bool ping_pong;
    bool has_crc;
    bool crc_is_of_ram; /* so it is the OTP's only where read-back works */
    uint16_t crc;       /* the chip's own figure for its OTP */
} ProgState;

/* One family's sequences. A member is NULL where its chips have no such thing. Callers use the functions
 * below, which test what the chip and the bus allow. */
typedef struct {
    /* Fills in the plans of a witness. */
    void (*plan_witness)(ProgWitness *witness);
    bool (*read_state)(ProgSession *session, ProgState *state, GError **error);
    bool (*read_image)(ProgSession *session, uint8_t *image, bool *readable, GError **error);
    /* The first prepares the chip; the second adds the steps that read
     * the LUT that it picks at one temperature, or zeros if it picks none. */
    void (*plan_sweep)(ProgPlan *plan, const LutChip *chip);
    void (*plan_lookup)(ProgPlan *plan, const LutChip *chip, int32_t temperature, uint32_t mode, uint8_t *lut);
    /* Writes a LUT and reads it back. */
    void (*plan_lut_echo)(ProgPlan *plan, const LutChip *chip, const uint8_t *lut, uint8_t *echo);
    /* These two need a chip that is powered up. */
    bool (*measure_lut)(ProgSession *session, uint32_t *length, GError **error);
    bool (*measure_ram)(ProgSession *session, uint32_t *width, uint32_t *height, GError **error);
    /* Fills the RAM with a picture's worth of bytes, and asks for their CRC. */
    bool (*crc_of_ram)(ProgSession *session, const uint8_t *data, uint16_t *crc, GError **error);
    bool sweeps_setting; /* a lookup gives the whole setting, not the LUT alone */
    bool (*sense)(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error);
} ProgFamily;

/* Refuses a chip that is for authoring only, or whose steps would burn. One whose sizes or OTP map differ from those
 * that its sequences were written for gets the family that reads nothing. */
const ProgFamily *prog_family_find(const LutChip *chip, GError **error);
/* Refuses a project's chip that is not the session's, or that prog_family_find() refuses. */
bool prog_family_check_session(const ProgSession *session, const LutChip *chip, GError **error);

/* Refuses, with the reason, a bus on which the chip cannot be read. `instead` says what else the user can do, or is "".
 */
bool prog_require_reads(const ProgSession *session, const char *instead, GError **error);

bool prog_read_state(ProgSession *session, ProgState *state, GError **error);
/* How much of the OTP a read-back gives: all of it, unless it passes through a RAM that is smaller. */
uint32_t prog_dump_length(const LutChip *chip);
/* Fills that many bytes. Succeeds with `readable` false where the chip has no bulk read-back, or where it does not work
 * on this module. A Solomon chip's RAM is left holding the image or a test pattern. */
bool prog_read_image(ProgSession *session, uint8_t *image, bool *readable, GError **error);
/* Measures VCOM with the rails of a waveform, or with the chip's reset values if that is NULL. Gives the code of the
 * chip's field "vcom", which may be an undocumented one. */
bool prog_sense(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error);
/* Runs prog_plan_trial(). Refuses a waveform that has an error. */
bool prog_try(ProgSession *session, const LutWaveform *waveform, GError **error);
