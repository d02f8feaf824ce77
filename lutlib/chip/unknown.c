/* What to say of a name that no built-in chip has. Controllers whose names differ in one digit or in the last letter
 * have other layouts, so a slip is suspected only where no maker would number a part so. */
#include "chip/read.h"

#include "base/remedy.h"
#include "base/text.h"

enum {
    DIGITS_OF_A_PART = 4
};

/* "SSD-1680 A" is "ssd", "1680" and "a". */
typedef struct {
    char maker[16], number[16], ending[16];
} PartName;

static PartName split(const char *name)
{
    PartName part = {0};
    for (const char *at = name; *at != '\0'; at++) {
        const bool in_number = g_ascii_isdigit(*at) && *part.ending == '\0';
        char *into = in_number ? part.number : *part.number == '\0' ? part.maker : part.ending;
        if (g_ascii_isalnum(*at))
            g_strlcat(into, (const char[]){g_ascii_tolower(*at), '\0'}, sizeof part.maker);
    }
    return part;
}

/* The ids with this number, and with this ending too unless `any_ending` is set. */
static GPtrArray *find_namesakes(const PartName *wanted, bool any_ending)
{
    GPtrArray *ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const PartName part = split(*id);
        if (strcmp(part.number, wanted->number) == 0 &&
            (any_ending ? strchr(*id, '-') == NULL : strcmp(part.ending, wanted->ending) == 0))
            g_ptr_array_add(ids, (gpointer)*id);
    }
    return ids;
}

/* Two digits have changed places, and made a number outside the hundred of the chip that was meant: 1860 for 1680. */
static const char *find_transposed(PartName part)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        if (strncmp(split(*id).number, part.number, 2) == 0)
            return NULL;
    const char *found = NULL;
    for (size_t i = 0; i < 2 && strlen(part.number) >= DIGITS_OF_A_PART; i++) {
        PartName swapped = part;
        swapped.number[i] = part.number[i + 1];
        swapped.number[i + 1] = part.number[i];
        g_autoptr(GPtrArray) same = find_namesakes(&swapped, false);
        if (same->len == 1 && strcmp(split(same->pdata[0]).maker, part.maker) == 0)
            found = same->pdata[0];
    }
    return found;
}

static char *explain(const char *id)
{
    const PartName part = split(id);
    g_autoptr(GPtrArray) same = find_namesakes(&part, false);
    const char *meant = same->len == 1 ? same->pdata[0] : find_transposed(part);
    if (meant != NULL)
        return g_strdup_printf("; did you mean %s?", meant);
    g_autoptr(GPtrArray) variants = find_namesakes(&part, true);
    g_autofree char *list = lut_text_alternatives((const char *const *)variants->pdata);
    if (*part.ending == '\0' && variants->len > 0)
        return g_strdup_printf(". Its last letter matters: there is %s.", list);
    g_autofree char *plain = g_strndup(id, strcspn(id, "-"));
    g_autoptr(LutChip) chip = strcmp(plain, id) != 0 ? lut_chip_find(plain, NULL) : NULL;
    if (chip != NULL)
        return g_strdup_printf(": the %s has no layout of that name.", chip->name);
    if (*part.maker != '\0' && strlen(part.number) >= DIGITS_OF_A_PART)
        return g_strdup(": epdlut has no description of this controller.");
    return g_strdup(".");
}

void lut_chip_fail_unknown(const char *id, GError **error)
{
    g_autofree char *hint = explain(id);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_DESCRIBE_CHIP, NULL, "unknown chip \"%.64s\"%s", id, hint);
}
