/* A burn from the check of the project to the log record. Nothing here prints or prompts, and it may run on any thread.
 */
#pragma once

#include "base/json.h"
#include "bus/lines.h"
#include "sequences/family.h"

/* "ws", "vcom", "id", by ProgBurnKind; NULL-ended. */
extern const char *const prog_burn_kind_names[];

typedef enum {
    PROG_VCOM_FROM_PROJECT,
    PROG_VCOM_SENSED,
    PROG_VCOM_GIVEN
} ProgVcomSource;

typedef enum {
    PROG_BURN_REFUSED,         /* or declined; the module is untouched */
    PROG_BURN_UNTOUCHED,       /* it failed before any burn command */
    PROG_BURN_PLANNED,         /* a dry run that would burn */
    PROG_BURN_UNCHANGED,       /* the module holds it already */
    PROG_BURN_STARTED,         /* only in the log, before a burn */
    PROG_BURN_FAILED,          /* the module may have changed */
    PROG_BURN_UNVERIFIED,      /* burned, and nothing could be read back */
    PROG_BURN_PARTLY_VERIFIED, /* burned, and all that can be read matches */
    PROG_BURN_VERIFIED,
} ProgBurnResult;
/* As in the log and in JSON output; NULL-ended. */
extern const char *const prog_burn_result_names[];

/* A name that the user must accept for this burn. */
typedef struct {
    const char *name;
    GPtrArray *reasons; /* of ProgLine */
    bool accepted;
} ProgBurnNeed;

/* What is known of a burn so far. Pointers other than the arrays are NULL until then, or where they do not apply. */
typedef struct {
    ProgBurnKind kind;
    ProgBurnResult result;
    GPtrArray *needs;     /* of ProgBurnNeed */
    GPtrArray *obstacles; /* of ProgLine, as are the next two: reasons to refuse that no accepted name removes */
    GPtrArray *summary;   /* chip, bridge, VPP and what will change */
    GPtrArray *outcome;   /* what came of it */
    char *plan;           /* the bus steps, in trace format */
    const char *copy;     /* where it goes: "default", "spare", "bank 0" or "bank 1" */
    bool finishing;       /* it adds bits to a copy that holds part of the content */
    char *sha256;         /* of the image; for VCOM and IDs, of their bytes */
    const char *compared; /* what was read and found to match */
    char *backup_path, *log_path;
    int32_t vcom_code, crc, chip_crc; /* each is -1 if there is none */
} ProgBurnReport;

ProgBurnReport *prog_burn_report_new(void);
void prog_burn_report_free(ProgBurnReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgBurnReport, prog_burn_report_free)
/* `wordings` is as for prog_word(). */
json_object *prog_burn_report_to_json(const ProgBurnReport *report, const LutChip *chip, const ProgWording *wordings);
/* Every obstacle and every name that is not accepted, each on a line that begins with a newline. */
char *prog_burn_report_word_refusal(const ProgBurnReport *report, const ProgWording *wordings);

typedef struct {
    ProgBurnKind kind;
    const LutProject *project;
    const char *const *accept; /* NULL-ended; may be NULL */
    ProgVcomSource vcom_source;
    uint8_t vcom_code;  /* for PROG_VCOM_GIVEN */
    bool dry_run;       /* stop before the backup. This is also the way to learn the names that a burn needs */
    bool assume_blank;  /* go on although read-back does not work */
    bool resume;        /* burn the selected copy again */
    bool again;         /* burn the next copy although all that can be compared matches */
    bool has_selection; /* the selection byte is stated, for a chip that cannot be read */
    uint8_t selection;
    /* Called once, with VPP off, when only consent is missing. A burn without this function is declined. */
    bool (*confirm)(void *user, const ProgBurnReport *report);
    void *user;
} ProgBurnRequest;

/* What can be told without a module. Fails with PROG_ERROR_USAGE for a request that makes no sense, and with
 * PROG_ERROR_REFUSED for a project or a chip that cannot be burned. prog_burn() begins with this, and may be
 * given the same report. */
bool prog_burn_check(const ProgBurnRequest *request, ProgBurnReport *report, GError **error);

/* Inspects the module, refuses or asks, burns, verifies and logs. Fills a new report whether or not it succeeds, and
 * leaves the power off. The error is PROG_ERROR_BURN if and only if a burn command was attempted. */
bool prog_burn(ProgSession *session, const ProgBurnRequest *request, ProgBurnReport *report, GError **error);
