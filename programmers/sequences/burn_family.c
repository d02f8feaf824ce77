#include "sequences/burn_family.h"

/* A voltage, a code or a limit from a file has nobody's word behind it but its author's. */
static bool check_description(const LutChip *chip, GError **error)
{
    g_autofree char *place = NULL;
    const char *base = NULL;
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutChip) builtin = lut_chip_find(*id, NULL);
        if (g_strcmp0(builtin->link.sequences, chip->link.sequences) != 0 || builtin->lut_size != chip->lut_size)
            continue;
        g_autofree char *difference = lut_chip_find_difference(chip, builtin);
        if (difference == NULL)
            return true;
        if (base == NULL) {
            base = *id;
            place = g_steal_pointer(&difference);
        }
    }
    return prog_fail(
        error, PROG_ERROR_REFUSED,
        "the description of the %s differs from the built-in %s in \"%s\". A burn takes only what is built in.",
        chip->name, base, place);
}

const ProgBurnFamily *prog_burn_family_find(const LutChip *chip, GError **error)
{
    static const ProgBurnFamily *const all[] = {&prog_ssd1607_burn, &prog_ssd1619a_burn, &prog_ssd1680_burn,
                                                &prog_uc8253_burn};
    const ProgFamily *family = prog_family_find(chip, error);
    if (!family || (!chip->is_builtin && !check_description(chip, error)))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i]->family == family)
            return all[i];
    prog_fail(error, PROG_ERROR_REFUSED, "there is no burn sequence for the %s", chip->name);
    return NULL;
}
