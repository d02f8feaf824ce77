"""What a whole SSD1680 burn and a `try` cost on USB, as the emulated bridges count it after opening."""

import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import Figure
from usb_packets import REQUIRED, events_of

PROJECT = str(Path(__file__).resolve().parents[2] / "samples" / "ssd1680-temperatures.lut.json")


@dataclass(frozen=True)
class Job:
    name: str
    arguments: list[str]
    ftdi_transfers: int


JOBS = [
    Job("burn", ["program", "ws", PROJECT, "--yes", "--accept", "inferred"], 100),
    Job("try", ["try", PROJECT], 20),
]


@dataclass(frozen=True)
class Traffic:
    """Without the transfers that do nothing but poll BUSY."""

    transfers: int
    packets: int
    trace: str


def traffic_of(program: str, scratch: Path, bridge: str, job: Job) -> Traffic:
    emulate = Path(program).resolve().parents[1] / "tests" / "emulate"
    if not emulate.exists():
        raise SystemExit(f"{emulate} is missing: install libumockdev-dev and build again")
    module, report, trace = (scratch / f"{bridge}-{job.name}.{kind}" for kind in ("module", "json", "trace"))
    command = [str(emulate), "--bridge", bridge, "--chip", "ssd1680", "--module", str(module), "--report", str(report)]
    command += ["--", program, *job.arguments, "-p", f"{bridge}:vpp=pin", "--trace", str(trace)]
    environment = {**os.environ, "XDG_STATE_HOME": str(scratch)}
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise SystemExit(f"{' '.join(command)}: exit {result.returncode}: {result.stderr[-500:]}")
    counts = json.loads(report.read_text())["after_opening"]
    return Traffic(counts["transfers"], counts["packets"], trace.read_text())


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    for job in JOBS:
        # A figure must stay below its limit, and the budget itself is allowed.
        transfers = traffic_of(program, scratch, "ftdi", job).transfers
        yield Figure(f"ftdi, {job.name}, bulk transfers", transfers, job.ftdi_transfers + 1, "")
    for bridge, packets_for in REQUIRED.items():
        for job in JOBS:
            traffic = traffic_of(program, scratch, bridge, job)
            required = packets_for(list(events_of(traffic.trace)))
            name = f"{bridge}, {job.name}, {traffic.packets} packets over {required}"
            yield Figure(name, traffic.packets / required, 1.25, "x")
