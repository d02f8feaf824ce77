#include "support/support.h"

#include "crc/fold.h"
#include "crc/identify.h"

enum {
    LENGTH = 1975,
    PAIRS = 4
};

/* The definition, a bit at a time. It shares nothing with the library. */
static uint16_t by_definition(const LutCrc *crc, const uint8_t *data, size_t length)
{
    uint32_t state = crc->initial, result = 0;
    for (size_t i = 0; i < length * 8; i++) {
        const uint32_t bit = data[i / 8] >> (crc->reflect_in ? i % 8 : 7 - i % 8) & 1;
        state = (state << 1 & 0xFFFF) ^ (state >> 15 != bit ? crc->polynomial : 0);
    }
    for (uint32_t i = 0; i < 16; i++)
        result |= (state >> i & 1) << (crc->reflect_out ? 15 - i : i);
    return result ^ crc->final_xor;
}

static void fill(uint8_t *data, size_t length, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (size_t i = 0; i < length; i++)
        data[i] = (uint8_t)g_rand_int(random);
}

static LutCrc parse(const char *text)
{
    LutCrc crc;
    g_autoptr(GError) error = NULL;
    assert_ok(lut_crc_parse(text, &crc, &error), error);
    return crc;
}

static void assert_named(const LutCrc *crc, const char *expected)
{
    g_autofree char *name = lut_crc_format(crc);
    cr_assert_str_eq(name, expected);
}

Test(crc, folding_and_the_portable_loop_follow_the_definition_at_any_length_and_alignment)
{
    uint8_t data[LENGTH];
    fill(data, sizeof data, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (size_t length = 0; length < 600; length++) {
        const uint32_t bits = g_rand_int(random);
        const LutCrc crc = {(uint16_t)bits, (uint16_t)(bits >> 16), (uint16_t)g_rand_int(random),
                            g_rand_boolean(random), g_rand_boolean(random)};
        const uint8_t *start = data + g_rand_int_range(random, 0, LUT_FOLD_BLOCK);
        const uint16_t expected = by_definition(&crc, start, length);
        cr_assert_eq(lut_crc_compute(&crc, start, length), expected, "%zu bytes", length);
        cr_assert_eq(lut_crc_compute_portably(&crc, start, length), expected, "%zu bytes", length);
    }
}

Test(crc, the_catalogue_gives_the_published_check_values)
{
    /* The CRC of "123456789", from the CRC RevEng catalogue. */
    static const struct {
        const char *name;
        uint16_t check;
    } published[] = {
        {"ARC", 0xBB3D},
        {"CDMA2000", 0x4C06},
        {"CMS", 0xAEE7},
        {"DDS-110", 0x9ECF},
        {"DECT-R", 0x007E},
        {"DECT-X", 0x007F},
        {"DNP", 0xEA82},
        {"EN-13757", 0xC2B7},
        {"GENIBUS", 0xD64E},
        {"GSM", 0xCE3C},
        {"IBM-3740", 0x29B1},
        {"IBM-SDLC", 0x906E},
        {"ISO-IEC-14443-3-A", 0xBF05},
        {"KERMIT", 0x2189},
        {"LJ1200", 0xBDF4},
        {"M17", 0x772B},
        {"MAXIM-DOW", 0x44C2},
        {"MCRF4XX", 0x6F91},
        {"MODBUS", 0x4B37},
        {"NRSC-5", 0xA066},
        {"OPENSAFETY-A", 0x5D38},
        {"OPENSAFETY-B", 0x20FE},
        {"PROFIBUS", 0xA819},
        {"RIELLO", 0x63D0},
        {"SPI-FUJITSU", 0xE5CC},
        {"T10-DIF", 0xD0DB},
        {"TELEDISK", 0x0FB3},
        {"TMS37157", 0x26B1},
        {"UMTS", 0xFEE8},
        {"USB", 0xB4C8},
        {"XMODEM", 0x31C3},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(published); i++) {
        const LutCrc crc = parse(published[i].name);
        cr_assert_eq(lut_crc_compute(&crc, (const uint8_t *)"123456789", 9), published[i].check, "%s",
                     published[i].name);
    }
    cr_assert_null(lut_crc_catalogue[G_N_ELEMENTS(published)].name, "an entry has no check value here");
}

Test(crc, any_parameters_and_any_length_agree_with_the_definition)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    uint8_t data[200];
    fill(data, sizeof data, 2);
    for (size_t length = 0; length < sizeof data - 3; length++) {
        const LutCrc crc = {(uint16_t)g_rand_int(random), (uint16_t)g_rand_int(random), (uint16_t)g_rand_int(random),
                            g_rand_boolean(random), g_rand_boolean(random)};
        cr_assert_eq(lut_crc_compute(&crc, data + 3, length), by_definition(&crc, data + 3, length), "%zu", length);
    }
}

static void assert_tool_agrees(const char *tool, const char *command, const char *algorithm)
{
    g_autofree char *found = g_find_program_in_path(tool);
    if (found == NULL)
        cr_skip_test("%s is not installed", tool);
    uint8_t data[8176];
    fill(data, sizeof data, 3);
    test_write("data.bin", data, sizeof data);
    const LutCrc crc = parse(algorithm);
    g_autofree char *ours = g_strdup_printf("%04x", lut_crc_compute(&crc, data, sizeof data));
    cr_assert_str_eq(ours, test_expect(0, "%s %s", tool, command), "%s", algorithm);
}

Test(crc, agrees_with_python, .init = test_enter_scratch)
{
#define BINASCII(initial)                                                                                              \
    "-c 'import binascii; print(end=\"%04x\" % binascii.crc_hqx(open(\"data.bin\", \"rb\").read(), " initial "))'"
    assert_tool_agrees("python3", BINASCII("0xFFFF"), "IBM-3740");
    assert_tool_agrees("python3", BINASCII("0x1234"), "poly=1021 init=1234");
}

Test(crc, agrees_with_srec_cat, .init = test_enter_scratch)
{
#define SREC_CAT(flags)                                                                                                \
    "data.bin -binary -crc16-b-e 8176 " flags " -crop 8176 8178 -offset -8176 -o - -binary | od -An -tx1 | tr -d ' "   \
    "\n'"
    assert_tool_agrees("srec_cat", SREC_CAT("-ccitt"), "SPI-FUJITSU");
    assert_tool_agrees("srec_cat", SREC_CAT("-xmodem"), "XMODEM");
    assert_tool_agrees("srec_cat", SREC_CAT("-xmodem -least-to-most"), "KERMIT");
    assert_tool_agrees("srec_cat", SREC_CAT("-xmodem 0x8BB7"), "T10-DIF");
}

static gpointer count_disagreements(gpointer data)
{
    uint32_t wrong = 0;
    for (uint16_t polynomial = 1; polynomial < 400; polynomial++) {
        const LutCrc crc = {.polynomial = polynomial};
        wrong += lut_crc_compute(&crc, data, 40) != by_definition(&crc, data, 40);
    }
    return wrong > 0 ? data : NULL;
}

Test(crc, threads_may_be_first_to_use_a_polynomial_together)
{
    uint8_t data[40];
    fill(data, sizeof data, 4);
    GThread *threads[4];
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("crc", count_disagreements, data);
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        cr_expect_null(g_thread_join(threads[i]));
}

Test(crc, aliases_and_parameters_lead_to_the_catalogue_name)
{
    static const char *const cases[][2] = {
        {"ccitt-false", "CRC-16/IBM-3740"},
        {" crc-16/Modbus ", "CRC-16/MODBUS"},
        {"X-25", "CRC-16/IBM-SDLC"},
        {"CRC-16/AUG-CCITT", "CRC-16/SPI-FUJITSU"},
        {"poly=0x1021 init=0xFFFF", "CRC-16/IBM-3740"},
        {"INIT=0, POLY=8005h, REFIN=TRUE", "CRC-16/ARC"},
        {"poly=0x2f15 init=0x12 refout=true xorout=0xa",
         "poly=0x2F15 init=0x0012 refin=false refout=true xorout=0x000A"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const LutCrc crc = parse(cases[i][0]), again = parse(cases[i][1]);
        assert_named(&crc, cases[i][1]);
        cr_assert(lut_crc_equal(&crc, &again));
    }
}

Test(crc, bad_text_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"", "unknown CRC"},
        {"xmodm", "CRC-16/XMODEM?"},
        {"CRC-16/CCITT", "several CRCs"},
        {"poly=0x1021", "both poly and init"},
        {"poly=0x11021 init=0", "x^16"},
        {"poly=0 init=0", "cannot be 0"},
        {"poly=1021 init=", "hex number"},
        {"poly=1021 init=0 init=1", "twice"},
        {"poly=1021 init=0 refin=maybe", "true or false"},
        {"poly=1021 init=0 refin", "not a CRC parameter"},
        {"poly=1021 seed=0", "not a CRC parameter"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        LutCrc crc;
        g_autoptr(GError) error = NULL;
        cr_assert_not(lut_crc_parse(cases[i][0], &crc, &error), "%s", cases[i][0]);
        assert_contains(error->message, cases[i][1]);
    }
}

static uint8_t dumps[PAIRS][LENGTH];
static LutCrcPair pairs[PAIRS];

static void fill_dumps(void)
{
    for (uint32_t i = 0; i < PAIRS; i++)
        fill(dumps[i], LENGTH, 10 + i);
}

static void report_with(const LutCrc *crc)
{
    for (uint32_t i = 0; i < PAIRS; i++)
        pairs[i] = (LutCrcPair){dumps[i], by_definition(crc, dumps[i], LENGTH)};
}

static LutCrcIdentity *identify(const char *algorithm, uint32_t count)
{
    const LutCrc crc = parse(algorithm);
    report_with(&crc);
    return lut_crc_identify(pairs, count, LENGTH);
}

static const LutCrc *answer(const LutCrcIdentity *identity)
{
    cr_assert_eq(identity->verdict, LUT_CRC_IDENTIFIED);
    cr_assert_eq(identity->fits->len, 1);
    return &g_array_index(identity->fits, LutCrc, 0);
}

TestSuite(identify, .init = fill_dumps);

Test(identify, two_dumps_name_each_catalogue_entry)
{
    for (const LutNamedCrc *entry = lut_crc_catalogue; entry->name != NULL; entry++) {
        g_autoptr(LutCrcIdentity) identity = identify(entry->name, 2);
        assert_named(answer(identity), entry->name);
        cr_assert_not(identity->beyond_catalogue);
    }
}

Test(identify, three_dumps_give_polynomial_initial_value_and_reflection)
{
    static const char *const algorithms[] = {
        "poly=0x1021 init=0x1234 refin=false refout=false xorout=0x0000",
        "poly=0x2F15 init=0xBEEF refin=true refout=true xorout=0x0000",
        "poly=0xFFFF init=0x0001 refin=true refout=false xorout=0x0000",
        "poly=0xA2EB init=0xFFFF refin=false refout=true xorout=0xFFFF",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(algorithms); i++) {
        g_autoptr(LutCrcIdentity) identity = identify(algorithms[i], 3);
        assert_named(answer(identity), algorithms[i]);
        cr_assert(identity->beyond_catalogue);
    }
}

Test(identify, a_final_xor_gives_an_equivalent_that_predicts_another_dump)
{
    g_autoptr(LutCrcIdentity) identity = identify("poly=0x2F15 init=0x1357 refin=true xorout=0x2468", 3);
    cr_assert_eq(answer(identity)->final_xor, 0);
    cr_assert_eq(by_definition(answer(identity), dumps[3], LENGTH), pairs[3].crc);
    const LutCrc original = lut_crc_with_final_xor(answer(identity), 0x2468, LENGTH);
    cr_assert_eq(original.initial, 0x1357);
}

Test(identify, nearly_blank_dumps_will_do)
{
    memset(dumps, 0, sizeof dumps);
    dumps[1][0] = 0x80;
    dumps[2][LENGTH - 1] = 0x01;
    g_autoptr(LutCrcIdentity) identity = identify("poly=0x2F15 init=0xBEEF", 3);
    assert_named(answer(identity), "poly=0x2F15 init=0xBEEF refin=false refout=false xorout=0x0000");
}

Test(identify, copies_of_one_dump_decide_nothing_but_list_the_catalogue_fit)
{
    memcpy(dumps[1], dumps[0], LENGTH);
    memcpy(dumps[2], dumps[0], LENGTH);
    g_autoptr(LutCrcIdentity) identity = identify("MODBUS", 3);
    cr_assert_eq(identity->verdict, LUT_CRC_UNDECIDED);
    cr_assert_eq(identity->distinct, 1);
    cr_assert_eq(identity->fits->len, 1);
    assert_named(&g_array_index(identity->fits, LutCrc, 0), "CRC-16/MODBUS");
}

Test(identify, two_dumps_leave_a_try_undecided_with_the_truth_among_the_fits)
{
    const LutCrc truth = {.polynomial = 0x2F15, .initial = 0xBEEF};
    report_with(&truth);
    g_autoptr(LutCrcIdentity) identity = lut_crc_identify(pairs, 2, LENGTH);
    cr_assert_eq(identity->verdict, LUT_CRC_UNDECIDED);
    bool listed = false;
    for (uint32_t i = 0; i < identity->fits->len; i++) {
        const LutCrc *fit = &g_array_index(identity->fits, LutCrc, i);
        cr_assert_eq(by_definition(fit, dumps[0], LENGTH), pairs[0].crc);
        cr_assert_eq(by_definition(fit, dumps[1], LENGTH), pairs[1].crc);
        listed |= lut_crc_equal(fit, &truth);
    }
    cr_assert(listed);
}

Test(identify, one_wrong_crc_leaves_no_fit)
{
    report_with(&(LutCrc){.polynomial = 0x1021});
    pairs[3].crc ^= 0x0100;
    g_autoptr(LutCrcIdentity) identity = lut_crc_identify(pairs, 4, LENGTH);
    cr_assert_eq(identity->verdict, LUT_CRC_NO_FIT);
}

Test(identify, one_content_with_two_crcs_is_a_conflict)
{
    report_with(&(LutCrc){.polynomial = 0x1021});
    pairs[3].data = dumps[1];
    g_autoptr(LutCrcIdentity) identity = lut_crc_identify(pairs, 4, LENGTH);
    cr_assert_eq(identity->verdict, LUT_CRC_CONFLICT);
    cr_assert(identity->conflict[0] == 1 && identity->conflict[1] == 3);
}
