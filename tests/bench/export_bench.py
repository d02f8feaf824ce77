"""The largest SSD1680 project exports to C in under 15 ms and 20 MiB, counting the whole process.

There is no figure for growth, since the chip has no room for a larger project.
"""

import random
from collections.abc import Iterator
from pathlib import Path

from editor_bench import write_largest
from measure import Figure, peak_mebibytes, run_in_turns, run_once

SETTING = 159
LEVELS = 48  # the bytes of all rows but VCOM


def write_varied(program: str, scratch: Path) -> Path:
    """Repeated levels are read faster, so these are drawn at random: no real project has as many different ones."""
    write_largest(program, scratch)
    image, varied, source = scratch / "largest.bin", scratch / "varied.lut.json", random.Random(1)
    data = bytearray(image.read_bytes())
    for start in range(0, 36 * SETTING, SETTING):
        data[start : start + LEVELS] = source.randbytes(LEVELS)
    image.write_bytes(data)
    run_once([program, "import", str(image), "--chip", "ssd1680", "-o", str(varied)], scratch)
    return varied


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    export = [program, "export", str(write_varied(program, scratch)), "--format", "c"]
    header = scratch / "largest.h"
    replace = [*export, "-o", str(header)]
    header.touch()
    start, printed, replaced = run_in_turns([[program, "--version"], export, replace], scratch, 30)
    if any(text.count("0x") < 36 * 153 for text in (printed.output, header.read_text())):
        raise SystemExit("the header lacks some of the 36 waveforms")
    yield Figure("start-up alone (--version)", start.seconds * 1000, None, "ms")
    yield Figure("36 waveforms to standard output, time", printed.seconds * 1000, 15, "ms")
    yield Figure("36 waveforms to standard output, cpu", printed.cpu_seconds * 1000, 15, "ms")
    yield Figure("36 waveforms over a file (with fsync), time", replaced.seconds * 1000, 15, "ms")
    yield Figure("36 waveforms, memory", peak_mebibytes(replace, scratch), 20, "MiB")
