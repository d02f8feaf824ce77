"""run.py EPDLUT [NAME...]: runs each NAME_bench.py in this folder, and fails if a figure misses its target.

A benchmark is a module with `figures(program: str, scratch: Path) -> Iterator[Figure]`.
"""

import importlib
import sys
import tempfile
from pathlib import Path


def main() -> int:
    known = sorted(path.name.removesuffix("_bench.py") for path in Path(__file__).parent.glob("*_bench.py"))
    program, names = sys.argv[1], sys.argv[2:] or known
    if not set(names) <= set(known):
        print(f"The benchmarks are: {', '.join(known)}", file=sys.stderr)
        return 2
    missed = 0
    print(f"{'':48} {'measured':>9} {'target':>9}")
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            for figure in importlib.import_module(f"{name}_bench").figures(program, Path(scratch)):
                met = figure.measured < figure.limit
                missed += not met
                row = f"{name + ': ' + figure.name:48} {figure.measured:9.2f} {f'< {figure.limit:g}':>9} {figure.unit:4}"
                print(row, "ok" if met else "MISSED", flush=True)
    print(f"Targets missed: {missed}" if missed else "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
