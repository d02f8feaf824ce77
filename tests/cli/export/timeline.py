"""Checks that out.csv is a gapless timeline without formulas, and adds up to what show.json reports."""

import csv
import json
import math
import re
from pathlib import Path

waveform = json.loads(Path("show.json").read_text())["waveforms"][0]
with open("out.csv", newline="") as file:
    heading, *lines = csv.reader(file, strict=True)

for line in [heading, *lines]:
    assert len(line) == len(heading), line
    assert all(re.fullmatch(r"-?\d+(\.\d+)?|[A-Za-z0-9_ ]*", cell) for cell in line), line

steps = [dict(zip(heading, line)) for line in lines]
frame, milliseconds = 0, 0.0
for step in steps:
    assert int(step["start_frame"]) == frame and math.isclose(float(step["start_ms"]), milliseconds, abs_tol=1e-3), step
    frame += int(step["frames"])
    milliseconds += float(step["duration_ms"])
assert frame == waveform["frames"] > 0 and math.isclose(milliseconds, waveform["duration_ms"], abs_tol=1e-2)

columns = [name for name in heading if name.endswith("_volts")]
for column, row in zip(columns, waveform["rows"], strict=True):
    driven = sum(int(step["frames"]) for step in steps if step[column] != "0")
    assert driven == sum(row["frames_by_level"][1:]), column
