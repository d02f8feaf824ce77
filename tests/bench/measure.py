"""What the benchmarks share: timing a command, and a figure beside its target."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

MIB = 1 << 20


@dataclass(frozen=True)
class Figure:
    name: str
    measured: float
    limit: float
    unit: str


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float
    output: str


def run_once(command: list[str], scratch: Path) -> Cost:
    """The memory is never less than this process's own peak, which a child inherits: keep that small."""
    output, errors = scratch / "stdout", scratch / "stderr"
    with output.open("wb") as out, errors.open("wb") as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(command)}: exit {process.returncode}: {errors.read_text()[:500]}")
    return Cost(seconds, usage.ru_maxrss / 1024, output.read_text())


def run(command: list[str], scratch: Path, repeats: int = 3) -> Cost:
    """The quickest of a few runs, since other work on the machine only ever adds time."""
    return min((run_once(command, scratch) for _ in range(repeats)), key=lambda cost: cost.seconds)
