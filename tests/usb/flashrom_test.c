/* flashrom was written against real bridges, so it keeps the emulated ones honest. */
#include "support/support.h"

enum {
    W25X10_SIZE = 128 * 1024
};

TestSuite(flashrom, .init = test_enter_scratch);

static void assert_flashrom_reads(const char *bridge, const char *programmer)
{
    g_autoptr(TestRun) found = test_run("PATH=$PATH:/usr/sbin command -v flashrom");
    if (found->status != 0)
        cr_skip_test("flashrom is not installed");
    g_autoptr(GRand) noise = g_rand_new_with_seed(1);
    g_autofree uint8_t *image = g_malloc(W25X10_SIZE);
    for (size_t i = 0; i < W25X10_SIZE; i++)
        image[i] = (uint8_t)g_rand_int(noise);
    test_write("flash.bin", image, W25X10_SIZE);

    const char *output = test_expect(0, "'%s' --bridge %s --chip flash --module flash.bin -- %s -p %s -r read.bin",
                                     test_build_path("tests/emulate"), bridge, g_strchomp(found->out), programmer);
    assert_contains(output, "Found Winbond flash chip \"W25X10\"");
    test_expect(0, "cmp flash.bin read.bin");
}

Test(flashrom, finds_and_reads_a_flash_through_the_ft232h)
{
    assert_flashrom_reads("ft232h", "ft2232_spi:type=232H");
}

Test(flashrom, finds_and_reads_a_flash_on_channel_b_of_the_ft2232h)
{
    assert_flashrom_reads("ft2232h --channel B", "ft2232_spi:type=2232H,port=B");
}

Test(flashrom, picks_an_ft4232h_by_its_serial_number)
{
    assert_flashrom_reads("ft4232h --second --serial MINE", "ft2232_spi:type=4232H,serial=MINE");
}

Test(flashrom, finds_and_reads_a_flash_through_the_ch341a)
{
    assert_flashrom_reads("ch341a", "ch341a_spi");
}
