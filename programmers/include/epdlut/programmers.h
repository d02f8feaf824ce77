/* libepdlut-programmers: probes, reads and burns e-paper modules through a USB bridge, or the virtual module.
 *
 * It must be of the same release as the libepdlut beside it. Functions that can fail return NULL or false and set a
 * GError: a PROG_ERROR, or a LUT_ERROR for bad input or a file. Only PROG_ERROR_BURN means that the module may have
 * changed. Calls block, and run callbacks on the calling thread; use a programmer from one thread at a time. */
#pragma once

#include <epdlut/epdlut.h>

G_BEGIN_DECLS

#define PROG_API __attribute__((visibility("default")))

typedef struct ProgProgrammer ProgProgrammer;
typedef struct ProgBurn ProgBurn;

#define PROG_ERROR (prog_error_quark())
typedef enum {
    PROG_ERROR_USAGE,    /* a bad programmer name, option or request */
    PROG_ERROR_REFUSED,  /* refused, declined or cancelled; the module is untouched */
    PROG_ERROR_LINK,     /* the link or the device failed; the module is untouched */
    PROG_ERROR_BURN,     /* a failure after a burn command was sent; the module may have changed */
    PROG_ERROR_MISMATCH, /* the module holds something else than it was compared with */
} ProgError;
PROG_API GQuark prog_error_quark(void);

/* Programmers. Each operation powers the module up, refuses one that identifies as another chip, and switches the
 * power off again, so that modules can be changed between calls. */

/* `name` is as for `epdlut -p`: "NAME[:key=value,...]". The programmer holds a reference to the chip. */
PROG_API ProgProgrammer *prog_programmer_open(const char *name, LutChip *chip, GError **error);
PROG_API void prog_programmer_close(ProgProgrammer *programmer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgProgrammer, prog_programmer_close)

/* A note or a warning for the operator, such as what a comparison could not cover. */
typedef void (*ProgMessageFunc)(void *user, const char *text);
/* With vpp=manual: shows `text`, which says to connect or to disconnect VPP, and returns true once the operator has
 * done so. After a false answer the programmer asks no more, and burns nothing until it is opened again. */
typedef bool (*ProgVppFunc)(void *user, bool connect, const char *text);
/* Either function may be NULL. */
PROG_API void prog_programmer_set_callbacks(ProgProgrammer *programmer, ProgMessageFunc message, ProgVppFunc ask_vpp,
                                            void *user);
/* Stops the running operation at the next safe step, and refuses all later ones. It may be called from a signal
 * handler or another thread. */
PROG_API void prog_programmer_cancel(ProgProgrammer *programmer);

/* Tests the link. Returns lines for people on the chip, its IDs and its VCOM, to be freed with g_free(). */
PROG_API char *prog_programmer_probe(ProgProgrammer *programmer, GError **error);
/* Returns what the OTP holds as a new project, which has no waveform if the module is blank. */
PROG_API LutProject *prog_programmer_read(ProgProgrammer *programmer, GError **error);
/* Returns the bytes of the whole OTP image. Fails with PROG_ERROR_USAGE for a chip that gives none. Like every read, it
 * fails with PROG_ERROR_MISMATCH if the chip's own CRC shows that what was read is not what it holds. */
PROG_API GBytes *prog_programmer_read_dump(ProgProgrammer *programmer, GError **error);
/* Has the chip measure the panel's VCOM, with the rails of `waveform`, or with its own if that is NULL. Gives the
 * register code, and the voltage, which is NaN for an undocumented code. Either pointer may be NULL. Takes up to 10 s.
 */
PROG_API bool prog_programmer_sense(ProgProgrammer *programmer, const LutWaveform *waveform, uint8_t *code,
                                    double *volts, GError **error);
/* Compares the module's waveforms with the project's. The message of a PROG_ERROR_MISMATCH lists what differs. */
PROG_API bool prog_programmer_verify(ProgProgrammer *programmer, const LutProject *project, GError **error);
/* Shows a test picture with the waveform. Writes registers and RAM only. */
PROG_API bool prog_programmer_try(ProgProgrammer *programmer, const LutWaveform *waveform, GError **error);

/* Burns, with the guards, the backup and the log of `epdlut program`. */

typedef enum {
    PROG_BURN_WAVEFORMS,
    PROG_BURN_VCOM,
    PROG_BURN_IDS
} ProgBurnKind;

/* Each does what the flag of `epdlut program` with the same name does. */
typedef enum {
    PROG_BURN_DRY_RUN = 1 << 0,
    PROG_BURN_SENSE = 1 << 1,
    PROG_BURN_ASSUME_BLANK = 1 << 2,
    PROG_BURN_RESUME = 1 << 3,
    PROG_BURN_AGAIN = 1 << 4,
} ProgBurnFlag;

/* `flags` is 0, or ProgBurnFlag values joined with |. The project must outlive the burn, and is read at each run. */
PROG_API ProgBurn *prog_burn_new(const LutProject *project, ProgBurnKind kind, uint32_t flags);
PROG_API void prog_burn_free(ProgBurn *burn);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgBurn, prog_burn_free)
/* Accepts one warning or risk, such as "inferred". A refusal lists the names that the burn needs. */
PROG_API void prog_burn_accept(ProgBurn *burn, const char *name);
/* States the selection byte of a chip that cannot be read: an SSD1607 or IL3829 on SPI. */
PROG_API void prog_burn_set_selection(ProgBurn *burn, uint8_t selection);

/* Called once, with VPP off, when only consent is missing. `summary` says what will change. True burns, for good. */
typedef bool (*ProgConfirmFunc)(void *user, const char *summary);
/* Checks, backs up, asks, burns, reads back and logs. Without `confirm` the burn is declined. It may be run again for
 * the next module. */
PROG_API bool prog_burn_run(ProgBurn *burn, ProgProgrammer *programmer, ProgConfirmFunc confirm, void *user,
                            GError **error);
/* How the last run ended, or NULL before the first. A success is "verified", "partly-verified", "unverified",
 * "unchanged" or "planned"; a failure is "refused", "untouched" or "failed". The text is static. */
PROG_API const char *prog_burn_get_result(const ProgBurn *burn);
/* The last run as `epdlut program --json` reports it, or NULL before the first. Free it with g_free(). */
PROG_API char *prog_burn_to_json(const ProgBurn *burn);

G_END_DECLS
