/* Harmless experiments that settle what the datasheets leave open. None switches VPP. */
#pragma once

#include "crc/identify.h"
#include "sequences/family.h"

enum {
    PROG_CRC_SAMPLES = 5
};

/* What the chip gave as the CRC of RAM filled with known data, and what follows from that. */
typedef struct {
    uint16_t crcs[PROG_CRC_SAMPLES];
    size_t length;            /* the bytes that it covers: an image's, unless only the whole RAM fits */
    LutCrcIdentity *identity; /* NULL until the samples are taken */
} ProgCrcSamples;

typedef struct {
    bool has_geometry; /* the next three were measured */
    uint32_t lut_length, ram_width, ram_height;
    bool tried_read_back, reads_back;
    /* Where read-back works: the longest run of one value, which is what unused cells read as, and the image's CRC. */
    uint8_t run_value;
    uint32_t run_length;
    uint16_t host_crc;
    ProgCrcSamples samples;
} ProgSurvey;

/* Refuses a chip whose CRC does not run over RAM. */
bool prog_sample_crcs(ProgSession *session, ProgCrcSamples *samples, GError **error);
void prog_crc_samples_clear(ProgCrcSamples *samples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ProgCrcSamples, prog_crc_samples_clear)

/* For an identified chip. One that is not trusted gets only the commands that identifying it has used. */
bool prog_survey(ProgSession *session, bool is_trusted, ProgSurvey *survey, GError **error);
void prog_survey_clear(ProgSurvey *survey);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ProgSurvey, prog_survey_clear)
