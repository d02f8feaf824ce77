/* What the files of burn/ share: one burn in progress. */
#pragma once

#include "burn/burn.h"
#include "readback/describe.h"
#include "sequences/burn_family.h"
#include "sequences/sweep.h"

/* What was read from a module. */
typedef struct {
    ProgState state;
    uint8_t *image; /* NULL without a working bulk read-back */
    GArray *bands;  /* a sweep in its place, or NULL */
} ProgReading;

typedef struct {
    ProgSession *session;
    const ProgBurnRequest *request; /* its project has only the waveforms that have a slot */
    const char *left_out;           /* a sentence that names the others, or NULL */
    ProgBurnReport *report;
    const LutChip *chip;
    const ProgBurnFamily *sequences;
    GBytes *image; /* the project's */
    ProgIdentity identity;
    ProgReading held;
    ProgBurnData data;
    ProgProcedure *procedure; /* empty if there is nothing to burn, or no way to */
    bool stages_image;        /* the procedure burns `data.image` from RAM, which can be rehearsed */
    uint8_t *expected;        /* the whole OTP after the burn; NULL if the image is not to change */
    const char *risk;         /* the state that a failure can leave the module in */
    ProgRemedy repeat;        /* how to finish the burn after a failure */
    bool beyond_repair;       /* verification found bits that were burned in error */
} ProgAttempt;

/* How what a copy holds stands to what it should hold. */
typedef enum {
    PROG_CONTENT_UNKNOWN,
    PROG_CONTENT_BLANK,
    PROG_CONTENT_SAME,
    PROG_CONTENT_PART, /* burning more bits would make it the same */
    PROG_CONTENT_OTHER,
} ProgContent;

/* Kinds of line, for prog_lines_add_as(). */
#define PROG_LINE_BURNS ((ProgLine){.label = "Burns", .is_vital = true})
#define PROG_LINE_WITH(settled_by) ((ProgLine){.remedy = (settled_by)})

#define PROG_COMPARED_VCOM "VCOM and its selection, after a reset"
#define PROG_COMPARED_IDS "the IDs, after a reset"

/* burn.c: says in the summary that the project's waveforms go to the report's copy. */
void prog_attempt_describe_image(ProgAttempt *attempt);

/* report.c */
/* The reasons for which the burn needs a name to be accepted, to which the caller adds one. */
GPtrArray *prog_attempt_need(ProgAttempt *attempt, const char *name);
/* Fails with every obstacle and every name that is not accepted, if there is any. */
bool prog_report_refuse(const ProgBurnReport *report, GError **error);
/* Ends the attempt as one whose content is there already. */
void prog_attempt_unchanged(ProgAttempt *attempt, const char *what, const char *compared);
/* Adds a number as hex digits, or null if it is negative. */
void prog_json_add_hex(json_object *parent, const char *key, int32_t value, int digits);

/* request.c */
bool prog_request_accepts(const ProgBurnRequest *request, const char *name);
/* The code of a VCOM that is not sensed. */
bool prog_request_vcom(const ProgBurnRequest *request, uint8_t *code, GError **error);
/* The project's bytes for an item that `program id` burns, or NULL. */
const uint8_t *prog_project_id(const LutProject *project, uint32_t item);
/* Adds the names that the project and the chip need, whatever the module holds. */
void prog_attempt_need_for_project(ProgAttempt *attempt);

/* content.c */
ProgContent prog_content_of(const uint8_t *held, const uint8_t *wanted, size_t length, uint8_t erased);
ProgContent prog_content_of_sweep(const GArray *bands, const LutProject *project);
const char *prog_copy_name(ProgCopy copy);
/* Picks the copy of an area to burn, and puts it in the options and the report. False, with an obstacle, if none can
 * be. */
bool prog_attempt_choose_copy(ProgAttempt *attempt, ProgArea area, ProgContent content);
/* For a chip whose read-back does not work. Adds an obstacle unless the user takes the OTP to be blank. */
void prog_attempt_assume_blank(ProgAttempt *attempt, bool is_seen_in_use);

/* Each looks at what the module holds, and leaves a procedure, an obstacle, or an attempt that is unchanged. */
void prog_decide_waveforms(ProgAttempt *attempt);
void prog_decide_bank(ProgAttempt *attempt);
void prog_decide_ids(ProgAttempt *attempt);
/* This one may have to sense, and so can fail. */
bool prog_decide_vcom(ProgAttempt *attempt, GError **error);

/* By how many codes two sensings of one panel may differ. */
uint8_t prog_vcom_tolerance(const LutChip *chip);

/* recheck.c: identifies and reads the module again, and refuses one that differs from `identity` and `held`. */
bool prog_attempt_recheck(ProgAttempt *attempt, GError **error);

/* banks.c */
const char *prog_bank_name(uint32_t bank);
/* Adds a burn that takes the OTP from `expected` to `target`, and makes that the expected one. */
void prog_attempt_burn_toward(ProgAttempt *attempt, const uint8_t *target);

/* verify.c */
/* The state, and the image or else a sweep. Reads nothing where the bus allows no reads. */
bool prog_reading_take(ProgAttempt *attempt, ProgReading *reading, bool may_sweep, GError **error);
void prog_reading_clear(ProgReading *reading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ProgReading, prog_reading_clear)
/* Reads back and compares after the procedure has run, and sets the result. */
bool prog_attempt_verify(ProgAttempt *attempt, GError **error);
/* Fails if `answer` differs from `expected`, and notes the state that this leaves the module in. `what` names a
 * register, and is NULL for the image. */
bool prog_attempt_compare(ProgAttempt *attempt, const uint8_t *expected, const uint8_t *answer, size_t length,
                          const char *what, GError **error);
/* What a comparison of the image covers, in words. */
const char *prog_whole_image(const ProgAttempt *attempt);
/* Adds what was compared, and the CRC, to the outcome. */
void prog_attempt_report_match(ProgAttempt *attempt, const ProgReading *reading);

/* records.c: both writers fail with PROG_ERROR_REFUSED. */
bool prog_attempt_save_backup(ProgAttempt *attempt, GError **error);
bool prog_attempt_log(ProgAttempt *attempt, ProgBurnResult result, const char *message, GError **error);
/* Whether the last burn of this content into this copy, by the log, failed or never ended. The log cannot tell
 * modules apart, so this may word a hint and must never decide a burn. */
bool prog_log_shows_unfinished(const ProgAttempt *attempt, const char *copy);
