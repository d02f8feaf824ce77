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
    limit: float | None  # None for a figure that only explains others
    unit: str


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    output: str


def run_once(command: list[str], scratch: Path) -> Cost:
    output, errors = scratch / "stdout", scratch / "stderr"
    with output.open("wb") as out, errors.open("wb") as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(command)}: exit {process.returncode}: {errors.read_text()[:500]}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, output.read_text())


def run_in_turns(commands: list[list[str]], scratch: Path, repeats: int) -> list[Cost]:
    """The least that each took, since other work on the machine only ever adds time. Taking turns spreads that work."""
    best = [run_once(command, scratch) for command in commands]
    for _ in range(repeats - 1):
        for index, command in enumerate(commands):
            old, new = best[index], run_once(command, scratch)
            best[index] = Cost(min(old.seconds, new.seconds), min(old.cpu_seconds, new.cpu_seconds), new.output)
    return best


def run(command: list[str], scratch: Path, repeats: int = 3) -> Cost:
    return run_in_turns([command], scratch, repeats)[0]


def peak_mebibytes(command: list[str], scratch: Path) -> float:
    """Through GNU time, since a child of this process would inherit its peak."""
    report = scratch / "peak"
    run_once(["time", "--format=%M", f"--output={report}", *command], scratch)
    return int(report.read_text()) / 1024
