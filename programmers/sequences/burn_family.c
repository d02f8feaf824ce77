#include "sequences/burn_family.h"

/* A voltage, a code or a limit from a file has nobody's word behind it but its author's. */
static bool check_description(const LutChip *chip, GError **error)
{
    g_autoptr(LutChip) builtin = chip->link.sequences != NULL ? lut_chip_find(chip->link.sequences, NULL) : NULL;
    if (builtin == NULL)
        return prog_fail(error, PROG_ERROR_REFUSED, "the %s is no built-in chip. A burn takes only what is built in.",
                         chip->name);
    const LutChip *known = builtin;
    for (uint32_t i = 0; i < builtin->base->layout_count; i++) {
        g_autofree char *difference = lut_chip_find_difference(chip, lut_chip_layout(builtin, i));
        if (difference == NULL)
            return true;
        known = known->lut_size == chip->lut_size ? known : lut_chip_layout(builtin, i);
    }
    g_autofree char *place = lut_chip_find_difference(chip, known);
    return prog_fail(
        error, PROG_ERROR_REFUSED,
        "the description of the %s differs from the built-in %s in \"%s\". A burn takes only what is built in.",
        chip->name, known->id, place);
}

const ProgBurnFamily *prog_burn_family_find(const LutChip *chip, GError **error)
{
    static const ProgBurnFamily *const strategies[] = {
        [LUT_STRATEGY_SPARE_COPY] = &prog_spare_copy,
        [LUT_STRATEGY_BLIND_SPARE_COPY] = &prog_blind_spare_copy,
        [LUT_STRATEGY_SINGLE_COPY] = &prog_single_copy,
        [LUT_STRATEGY_BANKS] = &prog_banks,
    };
    const LutBurning *burning = &chip->link.burning;
    if (!prog_family_find(chip, error))
        return NULL;
    if (burning->strategy == LUT_STRATEGY_NONE)
        prog_fail_with(error, PROG_ERROR_REFUSED, PROG_REMEDY_TRY_INSTEAD, "the %s cannot be burned: %s.", chip->name,
                       burning->reason);
    for (uint32_t i = 0; !chip->is_builtin && burning->strategy != LUT_STRATEGY_NONE && i < chip->base->layout_count;
         i++)
        if (!check_description(lut_chip_layout(chip, i), error))
            return NULL;
    return strategies[burning->strategy];
}
