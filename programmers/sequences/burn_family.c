#include "sequences/burn_family.h"

const ProgBurnFamily *prog_burn_family_find(const LutChip *chip, GError **error)
{
    static const ProgBurnFamily *const all[] = {&prog_ssd1607_burn, &prog_ssd1619a_burn, &prog_ssd1680_burn,
                                                &prog_uc8253_burn};
    const ProgFamily *family = prog_family_find(chip, error);
    if (!family)
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i]->family == family)
            return all[i];
    prog_fail(error, PROG_ERROR_REFUSED, "there is no burn sequence for the %s", chip->name);
    return NULL;
}
