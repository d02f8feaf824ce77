"""Runs lut.py, setting.py and otp.py, and writes to NAME.out what the C firmware prints for the same project.

The argument is the chip's number of display modes.
"""

import runpy
import sys
from pathlib import Path


def exercise(name: str, has_modes: bool) -> None:
    module = runpy.run_path(f"{name}.py")
    lines: list[str] = []

    def send(command: int, data: bytes) -> None:
        assert isinstance(data, bytes)
        lines.append((bytes([command]) + data).hex(" ").upper())

    def pick(celsius: float, mode: int) -> dict[str, object] | None:
        waveform: dict[str, object] | None = module["select"](*([celsius, mode] if has_modes else [celsius]))
        return waveform

    for mode in (1, 2):
        for sixteenths in range(-130 * 16, 130 * 16 + 1):
            waveform = pick(sixteenths / 16, mode)
            lines.append(str(waveform["slot"] if waveform else -1))
    for celsius in (-25, -15, 35, 55):
        for mode in (1, 2):
            waveform = pick(celsius, mode)
            assert module["load"](send, waveform) == (waveform is not None)
    Path(f"{name}.out").write_text("\n".join(lines) + "\n")


exercise("lut", int(sys.argv[1]) > 1)
exercise("setting", int(sys.argv[1]) > 1)
Path("otp.out").write_bytes(runpy.run_path("otp.py")["EPD_OTP"])
