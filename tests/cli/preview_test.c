#include "support/support.h"

TestSuite(cli_preview, .init = test_enter_scratch);

/* As ImageMagick reads it, at a pixel of the first moment, which begins at 12, 42. */
static void assert_pixel(uint32_t x, uint32_t y, const char *colour)
{
    assert_contains(test_expect(0, "convert out.png -crop 1x1+%u+%u -depth 8 txt:-", 12 + x, 42 + y), colour);
}

Test(cli_preview, the_pattern_ends_in_black_white_and_red_and_is_called_approximate)
{
    test_expect(0, "epdlut new --chip ssd1680 --template three-colour -o p.json");
    assert_contains(test_expect(0, "epdlut preview p.json --moments 1 -o out.png"), "approximate");
    assert_pixel(20, 20, "#000000");
    assert_pixel(60, 20, "#FFFFFF");
    assert_pixel(100, 20, "#C81E1E");
    assert_contains(test_expect(0, "epdlut preview p.json --moments 5 -o - | identify -"), "PNG 952x380");
}

Test(cli_preview, every_kind_of_png_is_scaled_with_white_behind_it)
{
    static const char *const kinds[] = {"PNG32:", "PNG64:", "PNG8:", "-interlace PNG -type GrayscaleAlpha "};
    test_expect(0, "epdlut new --chip ssd1680 -o p.json");
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        test_expect(0, "convert -size 44x148 xc:black xc:none +append %sin.png", kinds[i]);
        test_expect(0, "epdlut preview p.json --image in.png --moments 1 -o out.png --overwrite");
        assert_pixel(87, 295, "#000000");
        assert_pixel(88, 295, "#FFFFFF");
    }
}

Test(cli_preview, a_broken_or_huge_png_is_refused_and_nothing_is_written)
{
    test_expect(0, "epdlut new --chip ssd1680 -o p.json && convert rose: in.png && head -c 900 in.png >cut.png");
    test_expect(0, "python3 -c \"import struct, zlib; d = bytearray(open('in.png', 'rb').read()); "
                   "d[16:24] = struct.pack('>II', 90000, 90000); d[29:33] = struct.pack('>I', zlib.crc32(d[12:29])); "
                   "open('huge.png', 'wb').write(d)\"");
    assert_contains(test_expect(2, "epdlut preview p.json --image cut.png -o out.png"), "cut.png: the PNG is damaged");
    assert_contains(test_expect(2, "epdlut preview p.json --image huge.png -o out.png"), "90000 x 90000");
    assert_contains(test_expect(2, "epdlut preview p.json --image p.json -o out.png"), "not a PNG");
    assert_contains(test_expect(2, "epdlut preview p.json --moments 0 -o out.png"), "1 to 64");
    assert_contains(test_expect(2, "epdlut preview p.json -o p.json"), "--overwrite");
    test_expect(1, "test -e out.png");
}

Test(cli_preview, a_described_chip_works_too)
{
    const char *chip = test_source_path("tests/fixtures/made-up-chip.json");
    test_expect(0, "head -c 126 /dev/zero | tr '\\0' '\\5' >t.bin; epdlut import t.bin --chip-file %s -o p.json", chip);
    test_expect(0, "epdlut preview p.json --chip-file %s -o out.png && identify out.png", chip);
    test_expect(0, "epdlut diff p.json t.bin --chip-file %s", chip);
}
