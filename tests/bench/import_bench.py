"""A 10 MiB source file lists in under half a second and 100 MiB, and the cost grows with the size and no faster."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import MIB, Cost, Figure, run

TABLE = bytes([0x80, 0x48, 0x40] + [0] * 57 + [10, 0, 0, 0, 0, 0, 2] + [0] * 77 + [0x22] * 6 + [0] * 3)
NUMBERS = ", ".join(f"0x{byte:02X}" for byte in TABLE)
C_TABLE = f"const uint8_t lut_full[] = {{{NUMBERS}}};\n"
ROW = "0x00, 0xFF, 0x3C, 0x7E, " * 4 + "\n"


@dataclass(frozen=True)
class Shape:
    """A file is `head`, then `piece` over and over with a count for each "@", then `tail`, which holds the table."""

    name: str
    extension: str
    head: str
    piece: str
    tail: str


SHAPES = [
    Shape("one image", "c", "const uint8_t image[] = {\n", ROW, "};\n" + C_TABLE),
    Shape("dense digits", "c", "const uint8_t image[] = {\n", "0,1," * 30 + "\n", "};\n" + C_TABLE),
    Shape("many glyphs", "c", "", f"const uint8_t glyph_@[] = {{{ROW}}};\n", C_TABLE),
    Shape("code", "cpp", "", "void Epd::step@(int x) { /* next */ command(0x24); data(x + @); }\n", C_TABLE),
    Shape("macros", "h", "", "#define REGISTER_@ (@ + 1) // an address\n", C_TABLE),
    Shape("Python", "py", "image = [\n", ROW, f"]\nlut_full = [{NUMBERS}]\n"),
    Shape("serial log", "log", "", "12:34:56.789 -> waiting for the panel, try @\n", f"LUT:\n{TABLE.hex(' ')}\n"),
]


def cost_of(program: str, scratch: Path, shape: Shape, size: int) -> Cost:
    path = scratch / f"input.{shape.extension}"
    with path.open("w", encoding="ascii") as file:
        written, count = file.write(shape.head), 0
        while written < size:
            written += file.write(shape.piece.replace("@", str(count)))
            count += 1
        file.write(shape.tail)
    cost = run([program, "import", str(path), "--list", "--json"], scratch)
    if [bytes.fromhex(table["bytes"]) for table in json.loads(cost.output)["tables"]] != [TABLE]:
        raise SystemExit(f"{shape.name}: the list is not the one table that the file holds")
    return cost


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    for shape in SHAPES:
        small, large = (cost_of(program, scratch, shape, size) for size in (MIB, 10 * MIB))
        yield Figure(f"{shape.name}, 10 MiB, time", large.seconds, 0.5, "s")
        yield Figure(f"{shape.name}, 10 MiB, memory", large.mebibytes, 100, "MiB")
        # Linear growth gives 10 and quadratic 100; the rest is room for caches and noise.
        yield Figure(f"{shape.name}, time of 10 MiB over 1 MiB", large.seconds / small.seconds, 15, "x")
