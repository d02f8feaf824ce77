/* Reads the two sides of a comparison. Each file is read once, so that either may be a pipe. */
#include "design/diff.h"

#include "base/file.h"
#include "base/remedy.h"
#include "base/text.h"
#include "image/image.h"
#include "import/array.h"
#include "import/import.h"
#include "project/format.h"

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && g_ascii_strcasecmp(dot, extension) == 0;
}

/* A list of bytes may begin with a brace too, but never goes on with a key. */
static bool opens_object(GBytes *text)
{
    static const char spaces[] = " \t\r\n";
    const char *at = g_bytes_get_data(text, NULL);
    at += strspn(at, spaces);
    return at[0] == '{' && at[1 + strspn(at + 1, spaces)] == '"';
}

static GBytes *bytes_of_text(GBytes *text, const char *label, GError **error)
{
    g_autoptr(GPtrArray) arrays = lut_pasted_read(text, label, error);
    if (arrays == NULL)
        return NULL;
    const LutArray *only = arrays->len == 1 ? arrays->pdata[0] : NULL;
    if (only != NULL && only->bytes != NULL)
        return g_bytes_ref(only->bytes);
    if (only != NULL && only->problem != NULL)
        lut_fail(error, LUT_ERROR_INVALID, "%s", only->problem);
    else
        lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_IMPORT_FIRST, NULL,
                   "%s: this is neither a project nor one run of bytes.", label);
    return NULL;
}

/* Gives the side its project, or else leaves the file's bytes in `bytes`. */
static bool open_side(const char *path, LutChip *chip, bool raw, LutDiffSide *side, GBytes **bytes, GError **error)
{
    side->label = lut_file_label(path);
    g_autoptr(GBytes) data = lut_file_read(path, error);
    if (data == NULL)
        return false;
    if (g_bytes_get_size(data) == 0)
        return lut_fail(error, LUT_ERROR_INVALID, "%s: it is empty", side->label);
    g_autoptr(GBytes) text = has_extension(path, ".bin") ? NULL : lut_file_decode_text(data);
    if (has_extension(path, ".json") || (text != NULL && opens_object(text))) {
        side->holds = LUT_HOLDS_PROJECT;
        side->project = lut_project_parse(data, side->label, chip != NULL && !chip->is_builtin ? chip : NULL, error);
        return side->project != NULL;
    }
    *bytes = text != NULL && !raw ? bytes_of_text(text, side->label, error) : g_bytes_ref(data);
    return *bytes != NULL;
}

static bool refuse_length(const LutChip *chip, const char *label, size_t length, GError **error)
{
    g_autofree char *fits = lut_table_describe_fits(length);
    g_autofree char *hint = fits != NULL ? g_strdup_printf(" That is the length of %s.", fits) : g_strdup("");
    if (chip == NULL)
        return lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_CHIP, NULL,
                          "%s: these %zu bytes do not say which chip they are for.%s", label, length, hint);
    return lut_fail(error, LUT_ERROR_INVALID, "%s: %zu bytes are not a LUT (%u), a setting (%u) or a dump of the %s.%s",
                    label, length, chip->lut_size, chip->setting_size, chip->label, hint);
}

static bool take_bytes(LutDiffSide *side, GBytes *bytes, LutChip *chip, GError **error)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    if (chip != NULL && (length == chip->setting_size || length == chip->lut_size)) {
        side->holds = length == chip->setting_size ? LUT_HOLDS_SETTING : LUT_HOLDS_LUT;
        side->project = lut_project_new(chip);
        lut_waveform_set_bytes(lut_project_add_waveform(side->project, "waveform", LUT_ANY_SLOT, NULL), data, length);
        return true;
    }
    if (chip == NULL || length == 0 || length != chip->otp.size)
        return refuse_length(chip, side->label, length, error);
    side->holds = LUT_HOLDS_IMAGE;
    LutChip *told = chip == chip->base ? lut_image_layout(chip, data) : NULL;
    side->project = lut_image_decode(told != NULL ? told : chip, data);
    return true;
}

bool lut_diff_read(const char *const paths[2], LutChip *chip, bool raw, LutDiffSide sides[2], GError **error)
{
    g_autoptr(GBytes) first = NULL, second = NULL;
    if (!open_side(paths[0], chip, raw, &sides[0], &first, error) ||
        !open_side(paths[1], chip, raw, &sides[1], &second, error))
        return false;
    const LutProject *project = sides[0].project != NULL ? sides[0].project : sides[1].project;
    if (chip == NULL && project != NULL)
        chip = project->chip;
    return (first == NULL || take_bytes(&sides[0], first, chip, error)) &&
           (second == NULL || take_bytes(&sides[1], second, chip, error));
}

void lut_diff_side_clear(LutDiffSide *side)
{
    g_clear_pointer(&side->project, lut_project_free);
}
