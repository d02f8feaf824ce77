/* Failures, and what would settle them. The library states the fact, and each front end words the remedy in its own
 * terms: as a flag or as a control. */
#pragma once

#include "chip/chip.h"

#include <epdlut/programmers.h>

typedef enum {
    PROG_REMEDY_NONE,
    PROG_REMEDY_CHOOSE_PROGRAMMER,
    PROG_REMEDY_MEND_OPTIONS,     /* the message begins with the bridge's name, and is about its options */
    PROG_REMEDY_LIST_PROGRAMMERS, /* the same, and the list of bridges with their options would help */
    PROG_REMEDY_FIND_BRIDGE,      /* the list of the bridges that are connected would help */
    PROG_REMEDY_ACCEPT_IDENTITY,  /* go on with a module that answers as another chip */
    PROG_REMEDY_SEE_REPORT,       /* a burn's report has the reasons for refusing it, each with its remedy */
    PROG_REMEDY_ACCEPT_NAMES,     /* the text is the list of names that a burn needs accepted */
    PROG_REMEDY_CONFIRM,
    PROG_REMEDY_MEND_ACCEPTED, /* a name among the accepted ones means nothing */
    PROG_REMEDY_READ_PROJECT,  /* read a project instead of a dump */
    PROG_REMEDY_READ_DUMP,     /* and the reverse */
    PROG_REMEDY_PROBE,         /* a probe still gives the chip's own CRC */
    PROG_REMEDY_IDENTIFY_CRC,
    PROG_REMEDY_TRY_INSTEAD, /* keep what the module holds, and load the waveform without OTP */
    PROG_REMEDY_STATE_SELECTION,
    PROG_REMEDY_MEND_SELECTION,
    PROG_REMEDY_ASSUME_BLANK,
    PROG_REMEDY_RESUME, /* if the user knows that this module's burn was interrupted */
    PROG_REMEDY_DO_NOT_RESUME,
    PROG_REMEDY_AGAIN, /* if what could not be compared differs */
    PROG_REMEDY_RESUME_OR_AGAIN,
    PROG_REMEDY_REPEAT,                /* the same burn finishes a failed one */
    PROG_REMEDY_REPEAT_RESUMING,       /* the same, if it resumes */
    PROG_REMEDY_REPEAT_THEN_RESUME,    /* the same; it must resume only if it is refused without that */
    PROG_REMEDY_REPEAT_SAME_SELECTION, /* the same, with the selection byte that was stated before */
    PROG_REMEDY_CHOOSE_VCOM,           /* sense it, or give a value */
    PROG_REMEDY_GIVE_VCOM,
    PROG_REMEDY_SET_VCOM,          /* sense it, and put it in the project */
    PROG_REMEDY_VCOM_IN_WAVEFORMS, /* the same, and burn the waveforms */
    PROG_REMEDY_SET_IDS,
    PROG_REMEDY_BURN_WAVEFORMS, /* which burns the IDs too */
    PROG_REMEDY_CONFIRM_CHIP,   /* which an import only guessed */
    PROG_REMEDY_GIVE_SLOT,
    PROG_REMEDY_COUNT
} ProgRemedy;

/* A front end's words for a remedy, to go around the fact. Either may be NULL. */
typedef struct {
    const char *before, *after;
} ProgWording;

/* `wordings` is a table by ProgRemedy, or NULL for the fact alone. */
char *prog_word(const ProgWording *wordings, const char *fact, ProgRemedy remedy);

/* What a PROG_ERROR carries beside its code and message. */
typedef struct {
    ProgRemedy remedy;
    bool vpp_may_be_on; /* the message says so too */
} ProgErrorDetails;

/* NULL for an error of another domain. */
ProgErrorDetails *prog_error_details(const GError *error);

/* Each sets a PROG_ERROR and returns false. */
bool prog_fail(GError **error, ProgError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool prog_fail_with(GError **error, ProgError code, ProgRemedy remedy, const char *format, ...) G_GNUC_PRINTF(4, 5);
/* Gives a PROG_ERROR another code and message, and keeps its details. An error of another domain becomes one. */
void prog_error_restate(GError **error, ProgError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* For bridges: a wait that reached its deadline, and a BUSY line that stayed idle while the chip was at work. */
bool prog_fail_busy(const LutChip *chip, uint32_t deadline_ms, GError **error);
bool prog_fail_idle(const LutChip *chip, GError **error);
