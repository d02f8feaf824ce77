"""run.py EPDLUT [NAME...]: runs each NAME_bench.py in this folder, and fails if a figure misses its target.

A benchmark is a module with `figures(program: str, scratch: Path) -> Iterator[Figure]`.
"""

import importlib
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Figure


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / (1 << 30)
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    cksum = subprocess.check_output(["cksum", "--version"], text=True).splitlines()[0]
    return (
        f"Machine: {model[1] if model else 'unnamed processor'} ({platform.machine()}), "
        f"{len(os.sched_getaffinity(0))} cores, {memory:.1f} GiB, load {os.getloadavg()[0]:.1f}\n"
        f"System:  {system}, Linux {platform.release()}, {cksum}"
    )


def report(name: str, figure: Figure) -> bool:
    """Prints a row, and returns whether the figure missed its target."""
    missed = figure.limit is not None and figure.measured >= figure.limit
    target = "" if figure.limit is None else f"{f'< {figure.limit:g}':>9} {'MISSED' if missed else 'ok'}"
    print(f"{name + ': ' + figure.name:60} {figure.measured:9.2f} {figure.unit:3} {target}".rstrip(), flush=True)
    return missed


def main() -> int:
    known = sorted(path.name.removesuffix("_bench.py") for path in Path(__file__).parent.glob("*_bench.py"))
    program, names = os.path.abspath(sys.argv[1]), sys.argv[2:] or known
    if not set(names) <= set(known):
        print(f"The benchmarks are: {', '.join(known)}", file=sys.stderr)
        return 2
    missed = 0
    print(describe_machine())
    print(f"{'':60} {'measured':>9} {'target':>13}")
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            for figure in importlib.import_module(f"{name}_bench").figures(program, Path(scratch)):
                missed += report(name, figure)
    print(f"Targets missed: {missed}" if missed else "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
