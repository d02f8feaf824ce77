/* What can be done with a module without changing it, for every family of chips.
 *
 * Each operation powers the module up and resets it first, never switches VPP on, and leaves VCI on. Each fails as
 * prog_session_run() does, and with PROG_ERROR_REFUSED, saying what to do instead, where the chip cannot do it. */
#pragma once

#include "bus/session.h"
#include "model/project.h"

enum {
    PROG_MAX_OPTIONS = 10,
    PROG_MAX_VERSION = 4,
    PROG_MAX_USER_ID = 10
};

typedef enum {
    PROG_IDENTITY_MATCH,    /* all that can be tested fits the chip */
    PROG_IDENTITY_MISMATCH, /* something answers, but not as this chip would */
    PROG_IDENTITY_UNKNOWN,  /* nothing can be read; only BUSY was tested */
} ProgVerdict;

typedef struct {
    ProgVerdict verdict;
    bool is_unproven; /* a mismatch only in that a test got no answer */
    char detail[200]; /* what was seen: "status ID 01, RAM of 176 x 296" */
} ProgIdentity;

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

/* One family's sequences. Callers use the functions below, which test what the chip and the bus allow. */
typedef struct {
    const char *name; /* as in LutLink.sequences, and the id of the built-in chip that they were written for */
    bool (*identify)(ProgSession *session, ProgIdentity *identity, GError **error);
    /* Makes the chip busy for long enough to be seen, expects that, and leaves it idle. */
    void (*plan_busy_test)(ProgPlan *plan, const LutChip *chip);
    /* Fills in the plans of a witness. */
    void (*plan_witness)(ProgWitness *witness);
    bool (*read_state)(ProgSession *session, ProgState *state, GError **error);
    /* NULL where the chip has no bulk read-back. */
    bool (*read_image)(ProgSession *session, uint8_t *image, bool *readable, GError **error);
    /* NULL where the chip cannot show a loaded LUT. The first prepares the chip; the second adds the steps that read
     * the LUT that it picks at one temperature, or zeros if it picks none. */
    void (*plan_sweep)(ProgPlan *plan, const LutChip *chip);
    void (*plan_lookup)(ProgPlan *plan, const LutChip *chip, int32_t temperature, uint32_t mode, uint8_t *lut);
    /* Writes a LUT and reads it back. */
    void (*plan_lut_echo)(ProgPlan *plan, const LutChip *chip, const uint8_t *lut, uint8_t *echo);
    /* Each is NULL where the chip does not allow it. The first two need a chip that is powered up. */
    bool (*measure_lut)(ProgSession *session, uint32_t *length, GError **error);
    bool (*measure_ram)(ProgSession *session, uint32_t *width, uint32_t *height, GError **error);
    /* Fills the RAM with a picture's worth of bytes, and asks for their CRC. */
    bool (*crc_of_ram)(ProgSession *session, const uint8_t *data, uint16_t *crc, GError **error);
    bool sweeps_setting; /* a lookup gives the whole setting, not the LUT alone */
    bool (*sense)(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error);
    void (*plan_trial)(ProgPlan *plan, const LutWaveform *waveform);
} ProgFamily;

/* Refuses a chip that is for authoring only, or whose layout differs from the one that its sequences were written for.
 */
const ProgFamily *prog_family_find(const LutChip *chip, GError **error);
/* Refuses a project's chip that is not the session's, or that prog_family_find() refuses. */
bool prog_family_check_session(const ProgSession *session, const LutChip *chip, GError **error);

/* Refuses, with the reason, a bus on which the chip cannot be read. `instead` says what else the user can do, or is "".
 */
bool prog_require_reads(const ProgSession *session, const char *instead, GError **error);

/* Tests the link and identifies the chip as far as it allows; run it before anything else. An absent module and a stuck
 * or inverted BUSY are errors. A mismatch is a result. */
bool prog_identify(ProgSession *session, ProgIdentity *identity, GError **error);
/* Fails unless BUSY goes active when it must. It is for a chip that has been identified, or accepted all the same. */
bool prog_test_busy(ProgSession *session, GError **error);
bool prog_read_state(ProgSession *session, ProgState *state, GError **error);
/* Fills otp.size bytes. Succeeds with `readable` false where the chip has no bulk read-back, or where it does not work
 * on this module. A Solomon chip's RAM is left holding the image or a test pattern. */
bool prog_read_image(ProgSession *session, uint8_t *image, bool *readable, GError **error);
/* Measures VCOM with the rails of a waveform, or with the chip's reset values if that is NULL. Gives the code of the
 * chip's field "vcom", which may be an undocumented one. */
bool prog_sense(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error);
/* Loads a waveform into registers, draws the test pattern at its panel's size and refreshes; twice where rows are
 * transitions, so that each pixel starts from the colour that its row expects. Refuses a waveform that has an error. */
bool prog_try(ProgSession *session, const LutWaveform *waveform, GError **error);

/* For the families: VCI on, a reset, and the pauses and the wait that follow them. */
void prog_plan_power_up(ProgPlan *plan);
/* For the families: one or all of the waveform's registers, without those that hold an assumed value. */
void prog_plan_register(ProgPlan *plan, const LutWaveform *waveform, const LutRegister *reg);
void prog_plan_registers(ProgPlan *plan, const LutWaveform *waveform);
/* For the families: a RAM's worth of the test picture, from bit `plane` of each row's `pixel`. */
void prog_plan_pattern(ProgPlan *plan, uint8_t command, const LutProject *project, uint32_t plane, bool inverted);
/* For the families: the error for a module that gives no answer to `what`. Returns false. */
bool prog_fail_silent(const ProgSession *session, const char *what, uint8_t answer, GError **error);
/* For the families: the wait for a refresh with this waveform to begin and to end. */
void prog_plan_await_refresh(ProgPlan *plan, const LutWaveform *waveform);

enum {
    PROG_LONGEST_REFRESH_MS = 600000,
    PROG_SETTLE_MS = 10,      /* after VCI comes on and after a reset */
    PROG_SHORT_WAIT_MS = 5000 /* the deadline for anything but a refresh, sensing or a burn */
};
