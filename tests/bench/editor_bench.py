"""The editor under the cairo renderer: from an edit to the finished drawing, and what it uses when idle."""

import itertools
import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import Figure, run_once

SAMPLE = Path(__file__).parents[2] / "samples" / "ssd1680-temperatures.lut.json"
SIZES = ((1280, 720), (1920, 1080))
EDIT_MS = 8
IDLE_SECONDS = 5
# Waking to read the clock costs some milliseconds on a virtual machine. The exact figure is the count of wake-ups.
IDLE_CPU_MS = 10


def write_largest(program: str, scratch: Path) -> Path:
    """All 36 slots of an SSD1680, with every count at its maximum, and no row in balance."""
    levels = bytes([0x66, 0x99, 0x65, 0x9B] * 6 + [0x99, 0x66, 0x9A, 0x67] * 6 + [0] * 12)
    setting = levels + b"\xff" * 84 + b"\x22" * 6 + bytes(3) + bytes([0x22, 0x17, 0x41, 0xA8, 0x32, 0x30])
    edges = [(-20 + 3 * slot) * 16 & 0xFFF for slot in range(37)]
    ranges = b"".join((low | high << 12).to_bytes(3, "little") for low, high in itertools.pairwise(edges))
    image, project = scratch / "largest.bin", scratch / "largest.lut.json"
    image.write_bytes(setting * 36 + ranges)
    run_once([program, "import", str(image), "--chip", "ssd1680", "-o", str(project)], scratch)
    return project


@contextmanager
def display(width: int, height: int) -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{width}x{height}x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise SystemExit("Xvfb did not start")
            yield f":{number}"
        finally:
            server.terminate()


def run_editor(command: list[str], name: str, scratch: Path) -> dict[str, float]:
    settings = [f"DISPLAY={name}", "GDK_BACKEND=x11", "GSK_RENDERER=cairo", "GTK_A11Y=none", "G_DEBUG=fatal-criticals"]
    folders = [f"XDG_{kind}_HOME={scratch / kind.lower()}" for kind in ("CONFIG", "STATE")]
    result: dict[str, float] = json.loads(run_once(["env", *settings, *folders, *command], scratch).output)
    return result


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    bench = Path(program).parents[1] / "tests" / "editor-bench"
    if not os.access(bench, os.X_OK):
        raise SystemExit(f"{bench} is not built")
    projects = {"sample": SAMPLE, "largest": write_largest(program, scratch)}
    views = (("folded", "findings"), ("unrolled", "bytes"))
    for width, height in SIZES:
        with display(width, height) as name:
            for (title, project), (view, pane) in itertools.product(projects.items(), views):
                idle = IDLE_SECONDS if view == "folded" else 0
                command = [str(bench), str(project), str(width), str(height), view, pane, str(idle)]
                result = run_editor(command, name, scratch)
                if (result["width"], result["height"]) != (width, height):
                    raise SystemExit(f"the window is {result['width']}x{result['height']}, not {width}x{height}")
                scene = f"{height}p {title}"
                for clock in ("wall", "cpu"):
                    yield Figure(f"{scene} {view}, {clock} median", result[f"{clock}_median_ms"], EDIT_MS, "ms")
                    yield Figure(f"{scene} {view}, {clock} 95%", result[f"{clock}_95_ms"], EDIT_MS, "ms")
                if idle:
                    yield Figure(f"{scene}, cpu in {idle} s idle", result["idle_cpu_ms"], IDLE_CPU_MS, "ms")
                    yield Figure(f"{scene}, wake-ups in {idle} s idle", result["idle_wakeups"], 1, "")
                    yield Figure(f"{scene}, frames in {idle} s idle", result["idle_frames"], 1, "")
