#include "remedy.h"

#include "cli.h"
#include "device_remedy.h"

static char *word_remedy(LutRemedy remedy, const char *subject)
{
    switch (remedy) {
    case LUT_REMEDY_NONE:
        break;
    case LUT_REMEDY_CHOOSE_CHIP:
        return g_strdup("To name the chip, give --chip.");
    case LUT_REMEDY_DESCRIBE_CHIP:
        return g_strdup("`epdlut chips` lists those that are built in; another needs a --chip-file.");
    case LUT_REMEDY_CHOOSE_WAVEFORM:
        return g_strdup("Choose one with --waveform.");
    case LUT_REMEDY_CHOOSE_TABLE:
        return g_strdup("Choose one with --name or --line, or take --all; --list shows them all.");
    case LUT_REMEDY_INSIST_ON_TABLE:
        return g_strdup("If it is a table all the same, choose it with --name or --line.");
    case LUT_REMEDY_READ_RAW:
        return g_strdup("If the file holds raw bytes, give --raw.");
    case LUT_REMEDY_ASSIGN_ROWS:
        if (subject == NULL)
            return g_strdup("Add those to --assign, or choose a set with --name or --line.");
        return g_strdup_printf("See which command the driver sends each table to, and correct this guess:\n"
                               "  --assign %s",
                               subject);
    case LUT_REMEDY_CORRECT_ASSIGNMENT:
        return g_strdup("Give --assign pairs such as 20=lut_vcom,21=lut_ww; --list shows the rows that there are.");
    case LUT_REMEDY_NARROW_ASSIGNMENT:
        return g_strdup("Give --assign a line, or choose the set with --line.");
    case LUT_REMEDY_DROP_ASSIGNMENT:
        return g_strdup("Leave --assign out.");
    case LUT_REMEDY_GIVE_VCOM:
        return g_strdup("Give yours with --vcom.");
    case LUT_REMEDY_GIVE_MODE:
        return g_strdup("To keep that mode, for firmware only, give --mode 2.");
    case LUT_REMEDY_GIVE_RANGE:
        return g_strdup("Give it one with --range.");
    case LUT_REMEDY_IMPORT_FIRST:
        return g_strdup("Make a project of it with `epdlut import`.");
    case LUT_REMEDY_EXPORT_IMAGE:
        return g_strdup("`epdlut export --what otp` gives a whole image.");
    case LUT_REMEDY_BURN_WAVEFORMS:
        return g_strdup("`epdlut program ws` does that.");
    case LUT_REMEDY_IDENTIFY_CRC:
        return g_strdup("`epdlut crc --identify` finds the real one from dumps and the CRCs that the chip reported.");
    case LUT_REMEDY_SEE_EVIDENCE:
        return g_strdup_printf("`epdlut chips %s` gives the evidence.", subject);
    }
    return NULL;
}

char *cli_describe_error(const GError *error)
{
    if (error->domain == PROG_ERROR)
        return prog_word(cli_device_wordings, error->message, prog_error_details(error)->remedy);
    g_autofree char *sentence = word_remedy(lut_error_get_remedy(error), lut_error_get_subject(error));
    return lut_remedy_join(error->message, sentence);
}

char *cli_describe_note(const LutNote *note)
{
    g_autofree char *sentence = word_remedy(note->remedy, note->subject);
    return lut_remedy_join(note->text, sentence);
}

void cli_report_error(const GError *error)
{
    g_autofree char *text = cli_describe_error(error);
    cli_message("%s", text);
}

void cli_report_note(const char *lead, const LutNote *note)
{
    g_autofree char *text = cli_describe_note(note);
    cli_message("%s%s", lead, text);
}
