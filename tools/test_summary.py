"""Adds up the Criterion suites in Meson's JSON test logs, and names every test that failed or was skipped."""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

RESULT = re.compile(r"^\[(PASS|FAIL|SKIP)\] (.*)$", re.MULTILINE)
# The other run has these tests.
FILTERED_OUT = re.compile(r"^\[SKIP\] .*: Test is disabled$", re.MULTILINE)
# A test's process is checked for leaks after Criterion has recorded its result.
SANITIZER_REPORT = re.compile(r"^(SUMMARY: \w+Sanitizer|\S+ runtime error:)", re.MULTILINE)


@dataclass
class Totals:
    passed: int = 0
    failed: int = 0
    skipped: int = 0


def add_suite(totals: Totals, name: str, succeeded: bool, output: str) -> None:
    results = RESULT.findall(output)
    failed = sum(kind == "FAIL" for kind, _ in results)
    totals.passed += sum(kind == "PASS" for kind, _ in results)
    for kind, text in results:
        if kind == "SKIP":
            totals.skipped += 1
            print(f"skipped: {name}: {text}")
    if failed or not succeeded or not results or SANITIZER_REPORT.search(output):
        totals.failed += max(failed, 1)
        details = [line for line in output.splitlines() if not line.startswith(("[RUN ]", "[PASS]"))]
        print(f"FAILED: {name}", *details[:200], sep="\n")


def main() -> int:
    totals = Totals()
    for path in map(Path, sys.argv[1:]):
        if not path.exists():
            add_suite(totals, str(path), False, "The suites did not build.")
            continue
        for line in path.read_text(encoding="utf-8").splitlines():
            suite = json.loads(line)
            output = suite.get("stdout", "") + suite.get("stderr", "")
            if any(word.startswith("--filter") for word in suite["command"]):
                output = FILTERED_OUT.sub("", output)
            add_suite(totals, f"{path.parts[0]}/{suite['name']}", suite["returncode"] == 0, output)
    print(f"{totals.passed} passed, {totals.failed} failed, {totals.skipped} skipped")
    return 1 if totals.failed or not totals.passed else 0


if __name__ == "__main__":
    sys.exit(main())
