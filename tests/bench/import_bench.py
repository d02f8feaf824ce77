"""A 10 MiB source file lists in under a second and 150 MiB, and the cost grows with the size and no faster.

A usual driver imports in under 50 ms.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import MIB, Figure, peak_mebibytes, run

TABLE = bytes([0x80, 0x48, 0x40] + [0] * 57 + [10, 0, 0, 0, 0, 0, 2] + [0] * 77 + [0x22] * 6 + [0] * 3)
NUMBERS = ", ".join(f"0x{byte:02X}" for byte in TABLE)
C_TABLE = f"const uint8_t lut_full[] = {{{NUMBERS}}};\n"
CAPTURED = "".join(f"1.0,0x1{byte:02X}\n" for byte in TABLE)
SHORT_LUT = "0x66,0x99," + "0," * 18 + "0x35," + "0," * 9
ROW = "0x00, 0xFF, 0x3C, 0x7E, " * 4 + "\n"


@dataclass(frozen=True)
class Shape:
    """A file is `head`, then `piece` over and over with a count for each "@", then `tail`, which holds the table."""

    name: str
    extension: str
    head: str
    piece: str
    tail: str
    pieces_are_tables: bool = False


SHAPES = [
    Shape("one image", "c", "const uint8_t image[] = {\n", ROW, "};\n" + C_TABLE),
    Shape("dense digits", "c", "const uint8_t image[] = {\n", "0,1," * 30 + "\n", "};\n" + C_TABLE),
    Shape("many glyphs", "c", "", f"const uint8_t glyph_@[] = {{{ROW}}};\n", C_TABLE),
    Shape("tiny arrays", "c", "", "uint8_t a@[]={1,2};\n", C_TABLE),
    Shape("tiny Python lists", "py", "", "a@ = [1, 2, 3, 4]\n", f"lut_full = [{NUMBERS}]\n"),
    Shape("all LUTs", "c", "", f"uint8_t lut_@[] = {{{SHORT_LUT}}};\n", C_TABLE, True),
    Shape("all LUTs, neutral names", "c", "", f"uint8_t a@[] = {{{SHORT_LUT}}};\n", C_TABLE, True),
    Shape("code", "cpp", "", "void Epd::step@(int x) { /* next */ command(0x24); data(x + @); }\n", C_TABLE),
    Shape("macros", "h", "", "#define REGISTER_@ (@ + 1) // an address\n", C_TABLE),
    Shape("Python", "py", "image = [\n", ROW, f"]\nlut_full = [{NUMBERS}]\n"),
    Shape("list macros", "h", "", "#define PINS_@ {@, 2, 3}\n", C_TABLE),
    Shape("branches", "c", "", f"uint8_t icon_@[] = {{\n#if A\n{ROW}#elif B\n{ROW}#endif\n}};\n", C_TABLE),
    Shape("JavaScript", "js", "const image = Uint8Array.of(\n", ROW, f");\nconst lut_full = [{NUMBERS}];\n"),
    Shape("post", "md", "", "And then:\n```\nvoid step@(void) { wait(); }\n```\n", f"```\n{C_TABLE}```\n"),
    Shape("diff", "patch", "@@ -0,0 +1 @@\n+const uint8_t image[] = {\n", "+" + ROW, "+};\n+" + C_TABLE),
    Shape("capture", "csv", "Time,MOSI\n0.0,0x010\n", "0.@,0x1FF\n", "1.0,0x032\n" + CAPTURED),
    Shape("serial log", "log", "", "12:34:56.789 -> waiting for the panel, try @\n", f"LUT:\n{TABLE.hex(' ')}\n"),
]


def cost_of(program: str, scratch: Path, shape: Shape, size: int) -> tuple[float, float]:
    """Seconds and mebibytes."""
    path = scratch / f"input.{shape.extension}"
    with path.open("w", encoding="ascii") as file:
        written, count = file.write(shape.head), 0
        while written < size:
            written += file.write(shape.piece.replace("@", str(count)))
            count += 1
        file.write(shape.tail)
    command = [program, "import", str(path), "--list", "--json"]
    cost = run(command, scratch)
    listed = cost.output.count('"bytes":')
    last = json.loads(cost.output[cost.output.rindex("{") : cost.output.rindex("]")]) if listed > 0 else {"bytes": ""}
    if listed != (count + 1 if shape.pieces_are_tables else 1) or bytes.fromhex(last["bytes"]) != TABLE:
        raise SystemExit(f"{shape.name}: the list is not the tables that the file holds")
    return cost.seconds, peak_mebibytes(command, scratch)


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    driver = Path(__file__).parents[2] / "docs" / "panel_driver.c"
    whole = run([program, "import", str(driver), "--all", "-o", "-"], scratch)
    yield Figure("a driver with --all, time", whole.seconds * 1000, 50, "ms")
    for shape in SHAPES:
        (small, _), (large, memory) = (cost_of(program, scratch, shape, size) for size in (MIB, 10 * MIB))
        yield Figure(f"{shape.name}, 10 MiB, time", large, 1, "s")
        yield Figure(f"{shape.name}, 10 MiB, memory", memory, 150, "MiB")
        # Linear growth gives 10 and quadratic 100; the rest is room for caches and noise.
        yield Figure(f"{shape.name}, time of 10 MiB over 1 MiB", large / small, 15, "x")
