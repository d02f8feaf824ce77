"""A command reads only the description that it needs, so `show` costs little more than starting at all."""

from collections.abc import Iterator
from pathlib import Path

from measure import Figure, run_in_turns, run_once

CHIPS = ["ssd1680", "uc8253", "ssd1680a", "uc8176"]  # the last two extend others


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    for chip in CHIPS:
        run_once([program, "new", "--chip", chip, "-o", str(scratch / f"{chip}.lut.json")], scratch)
    shows = [[program, "show", str(scratch / f"{chip}.lut.json")] for chip in CHIPS]
    start, *costs = run_in_turns([[program, "--version"], *shows], scratch, 50)
    yield Figure("start-up alone (--version)", start.seconds * 1000, None, "ms")
    for chip, cost in zip(CHIPS, costs):
        yield Figure(f"show for {chip}, over start-up alone", cost.seconds / start.seconds, 3, "x")
