/* The computation, by slicing: one table for each of 16 bytes that are taken at once.
 *
 * The register is kept with the byte that leaves it next at the low end: reflected if the input is, else with its bytes
 * swapped. One loop then serves both bit orders. */
#include "crc/crc.h"

#include "crc/fold.h"

enum {
    SLICE = LUT_FOLD_BLOCK
};

typedef struct {
    uint16_t after[SLICE][256]; /* [n][b]: the register after byte b and then n zero bytes */
    LutFold fold;
} Tables;

uint16_t lut_crc_reflect(uint16_t value)
{
    uint32_t bits = GUINT16_SWAP_LE_BE(value);
    bits = (bits & 0x0F0FU) << 4 | (bits >> 4 & 0x0F0FU);
    bits = (bits & 0x3333U) << 2 | (bits >> 2 & 0x3333U);
    return (uint16_t)((bits & 0x5555U) << 1 | (bits >> 1 & 0x5555U));
}

/* Converts between the plain register and the loop's form, either way. */
static uint16_t turn(const LutCrc *crc, uint16_t value)
{
    return (uint16_t)(crc->reflect_in ? lut_crc_reflect(value) : GUINT16_SWAP_LE_BE(value));
}

static uint16_t add_byte(const Tables *tables, uint16_t state, uint8_t byte)
{
    return (uint16_t)(state >> 8 ^ tables->after[0][(state ^ byte) & 0xFF]);
}

static Tables *build_tables(const LutCrc *crc)
{
    Tables *tables = g_new(Tables, 1);
    tables->fold = lut_fold_prepare(crc);
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint16_t plain = turn(crc, (uint16_t)byte);
        for (uint32_t bit = 0; bit < 8; bit++)
            plain = (uint16_t)(plain << 1 ^ (plain & 0x8000 ? crc->polynomial : 0));
        tables->after[0][byte] = turn(crc, plain);
    }
    for (uint32_t zeros = 1; zeros < SLICE; zeros++)
        for (uint32_t byte = 0; byte < 256; byte++)
            tables->after[zeros][byte] = add_byte(tables, tables->after[zeros - 1][byte], 0);
    return tables;
}

static const Tables *find_tables(const LutCrc *crc)
{
    /* A place for every polynomial, so that no lock is needed. Pages that are never touched take no memory. */
    static Tables *built[2][UINT16_MAX + 1];

    Tables **place = &built[crc->reflect_in][crc->polynomial];
    Tables *tables = g_atomic_pointer_get(place);
    if (tables)
        return tables;
    tables = build_tables(crc);
    if (!g_atomic_pointer_compare_and_exchange(place, NULL, tables))
        g_free(tables);
    return g_atomic_pointer_get(place);
}

static uint16_t add_slice(const Tables *tables, uint16_t state, const uint8_t *data)
{
    const uint16_t(*after)[256] = tables->after;
    const uint16_t rest = after[13][data[2]] ^ after[12][data[3]] ^ after[11][data[4]] ^ after[10][data[5]] ^
                          after[9][data[6]] ^ after[8][data[7]] ^ after[7][data[8]] ^ after[6][data[9]] ^
                          after[5][data[10]] ^ after[4][data[11]] ^ after[3][data[12]] ^ after[2][data[13]] ^
                          after[1][data[14]] ^ after[0][data[15]];
    return rest ^ after[15][data[0] ^ (state & 0xFF)] ^ after[14][data[1] ^ state >> 8];
}

static uint16_t finish(const LutCrc *crc, const Tables *tables, uint16_t state, const uint8_t *data, size_t length)
{
    size_t done = 0;
    for (; length - done >= SLICE; done += SLICE)
        state = add_slice(tables, state, data + done);
    for (; done < length; done++)
        state = add_byte(tables, state, data[done]);

    const uint16_t plain = turn(crc, state);
    return (crc->reflect_out ? lut_crc_reflect(plain) : plain) ^ crc->final_xor;
}

uint16_t lut_crc_compute_portably(const LutCrc *crc, const uint8_t *data, size_t length)
{
    return finish(crc, find_tables(crc), turn(crc, crc->initial), data, length);
}

uint16_t lut_crc_compute(const LutCrc *crc, const uint8_t *data, size_t length)
{
    const Tables *tables = find_tables(crc);
    uint8_t block[LUT_FOLD_BLOCK];
    const size_t folded = lut_fold(&tables->fold, turn(crc, crc->initial), data, length, block);
    if (folded == 0)
        return lut_crc_compute_portably(crc, data, length);
    return finish(crc, tables, add_slice(tables, 0, block), data + folded, length - folded);
}

bool lut_crc_equal(const LutCrc *first, const LutCrc *second)
{
    return first->polynomial == second->polynomial && first->initial == second->initial &&
           first->final_xor == second->final_xor && first->reflect_in == second->reflect_in &&
           first->reflect_out == second->reflect_out;
}
