"""run.py EPDLUT [--all] [NAME...]: runs each NAME_bench.py in this folder, and fails if a figure misses its target.

It prints a line for each benchmark and then the figures that missed; with --all, every figure too.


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


def is_missed(figure: Figure) -> bool:
    return figure.limit is not None and figure.measured >= figure.limit


def format_row(name: str, figure: Figure) -> str:
    target = "" if figure.limit is None else f"  target < {figure.limit:g}"
    return f"  {name + ': ' + figure.name:60} {figure.measured:9.2f} {figure.unit:3}{target}".rstrip()


def main() -> int:
    known = sorted(path.name.removesuffix("_bench.py") for path in Path(__file__).parent.glob("*_bench.py"))
    program, names = os.path.abspath(sys.argv[1]), [word for word in sys.argv[2:] if word != "--all"] or known
    if not set(names) <= set(known):
        print(f"The benchmarks are: {', '.join(known)}", file=sys.stderr)
        return 2
    print(describe_machine())
    missed: list[str] = []
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            figures: list[Figure] = list(importlib.import_module(f"{name}_bench").figures(program, Path(scratch)))
        targets = [figure for figure in figures if figure.limit is not None]
        print(f"{name}: {sum(not is_missed(figure) for figure in targets)} of {len(targets)} targets met", flush=True)
        if "--all" in sys.argv:
            print(*(format_row(name, figure) for figure in figures), sep="\n", flush=True)
        missed += [format_row(name, figure) for figure in targets if is_missed(figure)]
    print("MISSED:" if missed else "Every target is met.", *missed, sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
