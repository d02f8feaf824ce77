/* What would settle a refusal or a note. The library states the facts in a message and the remedy as data, which the
 * command line words as a flag and the editor as a control. */
#pragma once

#include <epdlut/epdlut.h>

typedef enum {
    LUT_REMEDY_NONE,
    LUT_REMEDY_CHOOSE_CHIP,        /* say which chip the input is for */
    LUT_REMEDY_DESCRIBE_CHIP,      /* describe a chip that is not built in, in a file */
    LUT_REMEDY_CHOOSE_WAVEFORM,    /* choose one of the waveforms that the message lists */
    LUT_REMEDY_CHOOSE_TABLE,       /* choose one of the tables that the message lists, perhaps only in part */
    LUT_REMEDY_INSIST_ON_TABLE,    /* choose an array that did not seem to be a table */
    LUT_REMEDY_READ_RAW,           /* read the file as raw bytes, although it looks like text */
    LUT_REMEDY_ASSIGN_ROWS,        /* say which table is which row. Subject: a guess, "20=lut_vcom,...", if any */
    LUT_REMEDY_CORRECT_ASSIGNMENT, /* the assignment of rows is malformed, or names what is not there */
    LUT_REMEDY_NARROW_ASSIGNMENT,  /* name a row by its line, or choose its set */
    LUT_REMEDY_DROP_ASSIGNMENT,    /* assign no rows */
    LUT_REMEDY_GIVE_VCOM,          /* give the panel's VCOM */
    LUT_REMEDY_GIVE_MODE,          /* ask for display mode 2, and so for no slot */
    LUT_REMEDY_GIVE_RANGE,         /* give the waveform a range */
    LUT_REMEDY_IMPORT_FIRST,       /* import the file, and use the project */
    LUT_REMEDY_EXPORT_IMAGE,       /* export the whole OTP image instead of one waveform */
    LUT_REMEDY_BURN_WAVEFORMS,     /* burn the waveforms with epdlut, which also burns what an image cannot carry */
    LUT_REMEDY_IDENTIFY_CRC,       /* find the CRC algorithm from dumps and the CRCs that the chip reported */
    LUT_REMEDY_SEE_EVIDENCE,       /* read the evidence for a chip's facts. Subject: the chip's id */
} LutRemedy;

/* As lut_fail(), with a remedy, which g_prefix_error(), g_propagate_error() and g_error_copy() keep. `subject` is
 * copied, and may be NULL. */
bool lut_refuse(GError **error, LutError code, LutRemedy remedy, const char *subject, const char *format, ...)
    G_GNUC_PRINTF(5, 6);
/* LUT_REMEDY_NONE and NULL for an error of another domain. */
LutRemedy lut_error_get_remedy(const GError *error);
const char *lut_error_get_subject(const GError *error);
/* Gives a LUT_ERROR that quotes the message of `cause` its remedy too. `error` and `*error` may be NULL. */
void lut_error_inherit_remedy(GError **error, const GError *cause);

/* What users should be told beside a result. */
typedef struct {
    char *text;
    LutRemedy remedy;
    char *subject; /* may be NULL */
} LutNote;

LutNote *lut_note_new(LutRemedy remedy, const char *subject, const char *format, ...) G_GNUC_PRINTF(3, 4);
void lut_note_free(LutNote *note);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutNote, lut_note_free)
/* An empty array that owns the LutNotes added to it. */
GPtrArray *lut_notes_new(void);
/* Adds a note without a remedy. */
void lut_notes_add(GPtrArray *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The facts, then a front end's sentence for their remedy, which may be NULL. After several lines it gets its own. */
char *lut_remedy_join(const char *facts, const char *sentence);
