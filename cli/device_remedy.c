#include "device_remedy.h"

const ProgWording cli_device_wordings[PROG_REMEDY_COUNT] = {
    [PROG_REMEDY_CHOOSE_PROGRAMMER] = {"-p: ", " See `epdlut programmers`."},
    [PROG_REMEDY_MEND_OPTIONS] = {"-p ", NULL},
    [PROG_REMEDY_LIST_PROGRAMMERS] = {"-p ", " See `epdlut programmers`."},
    [PROG_REMEDY_FIND_BRIDGE] = {NULL, " See `epdlut programmers`."},
    [PROG_REMEDY_ACCEPT_IDENTITY] = {NULL, " Give --accept identity to go on all the same."},
    [PROG_REMEDY_ACCEPT_NAMES] = {"--accept ", NULL},
    [PROG_REMEDY_MEND_ACCEPTED] = {"--accept: ", " --dry-run lists the names that a burn needs."},
    [PROG_REMEDY_READ_PROJECT] = {NULL, " Ask for a project with -o NAME.lut.json."},
    [PROG_REMEDY_READ_DUMP] = {NULL, " Ask for that with -o NAME.bin."},
    [PROG_REMEDY_PROBE] = {NULL, " `epdlut probe` still gives the chip's own CRC."},
    [PROG_REMEDY_IDENTIFY_CRC] = {NULL, " See `epdlut crc --identify`."},
    [PROG_REMEDY_TRY_INSTEAD] = {NULL,
                                 " `epdlut read` saves what it holds, and `epdlut try` runs a waveform without OTP."},
    [PROG_REMEDY_STATE_SELECTION] = {NULL,
                                     " State it with --selection HH (00 for a fresh module), or use the 8080 bus."},
    [PROG_REMEDY_MEND_SELECTION] = {NULL, " Leave --selection out."},
    [PROG_REMEDY_ASSUME_BLANK] = {NULL, " If you know that it is blank, give --assume-blank."},
    [PROG_REMEDY_RESUME] = {NULL, " If this same burn was interrupted on this very module, --resume finishes it."},
    [PROG_REMEDY_DO_NOT_RESUME] = {NULL, " Leave --resume out."},
    [PROG_REMEDY_AGAIN] = {NULL, " If what was not compared differs, --again burns the next copy."},
    [PROG_REMEDY_RESUME_OR_AGAIN] = {NULL, " Give either --resume or --again."},
    [PROG_REMEDY_REPEAT] = {NULL, "\nRunning the same command again, once the cause is mended, finishes the burn."},
    [PROG_REMEDY_REPEAT_RESUMING] =
        {NULL,
         "\nRunning the same command again on this module with --resume, once the cause is mended, finishes the burn."},
    [PROG_REMEDY_REPEAT_THEN_RESUME] = {NULL, "\nRunning the same command again on this module, once the cause is "
                                              "mended, finishes the burn. Add --resume only if it is refused without."},
    [PROG_REMEDY_REPEAT_SAME_SELECTION] =
        {NULL, "\nRunning the same command again on this module, with the same --selection, finishes the burn."},
    [PROG_REMEDY_CHOOSE_VCOM] = {NULL, " Give --sense, --volts V or --code HH."},
    [PROG_REMEDY_GIVE_VCOM] = {NULL, " If you know the value, give it with --volts."},
    [PROG_REMEDY_SET_VCOM] =
        {NULL, " Measure it with `epdlut sense`, then set \"vcom\" in the project or import with --vcom VOLTS."},
    [PROG_REMEDY_VCOM_IN_WAVEFORMS] = {NULL, " Measure it with `epdlut sense`, set \"vcom\" in the project's "
                                             "waveforms, and burn them with `epdlut program ws`."},
    [PROG_REMEDY_SET_IDS] = {NULL, " They go under \"ids\" in its \"panel\"."},
    [PROG_REMEDY_BURN_WAVEFORMS] = {NULL, " `epdlut program ws` burns them with the bank."},
    [PROG_REMEDY_CONFIRM_CHIP] =
        {NULL, " Once you know the chip, import again with --chip, or remove \"chip_guessed\" from the project."},
    [PROG_REMEDY_GIVE_SLOT] =
        {NULL, " Set its \"slot\" in the project to a number, or make bands of it with `epdlut ladder`."},
};
