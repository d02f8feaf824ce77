"""`crc` over 10,000 UC8253 dumps keeps pace with cksum, and `crc` and `verify` grow with the count and no faster."""

import binascii
import random
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

from measure import MIB, Figure, peak_mebibytes, run_in_turns, run_once

COUNT = 10_000
COVERED = 0x1FF0
VENDOR = slice(0x1FE0, COVERED)


def write_dumps(program: str, scratch: Path) -> dict[str, int]:
    """Modules burned from one project, which differ in the vendor's bytes. Gives the CRC of each, by binascii."""
    run_once([program, "new", "--chip", "uc8253", "-o", "panel.json"], scratch)
    run_once([program, "export", "panel.json", "--format", "bin", "--what", "otp", "-o", "image.bin"], scratch)
    image, source, crcs = bytearray(Path("image.bin").read_bytes()), random.Random(1), {}
    Path("usual").mkdir()
    Path("large").mkdir()
    for number in range(COUNT):
        image[VENDOR] = source.randbytes(VENDOR.stop - VENDOR.start)
        path = Path(f"usual/{number:05}.bin")
        path.write_bytes(image)
        crcs[str(path)] = binascii.crc_hqx(image[:COVERED], 0xFFFF)
        for copy in range(10):  # links, so that the large folder needs no more disk or cache
            Path(f"large/{copy}{path.name}").hardlink_to(path)
    return crcs


def crc_by_srec_cat(name: str, scratch: Path) -> int:
    """Its name for the initial value FFFFh without augmentation is "broken"."""
    steps = f"-binary -crop 0 {COVERED} -crc16-b-e {COVERED} -broken -crop {COVERED} {COVERED + 2} -offset -{COVERED}"
    run_once(["srec_cat", name, *steps.split(), "-o", "crc.bin", "-binary"], scratch)
    return int.from_bytes(Path("crc.bin").read_bytes(), "big")


def against_cksum(crc: list[str], crcs: dict[str, int], scratch: Path) -> Iterator[Figure]:
    if any(crc_by_srec_cat(name, scratch) != crcs[name] for name in list(crcs)[:: COUNT // 20]):
        raise SystemExit("srec_cat and binascii disagree")
    expected = "".join(f"{value:04X}  {name}\n" for name, value in crcs.items())
    cksum, *ours = run_in_turns([["cksum", *crcs], [*crc, *crcs], [*crc, "usual"]], scratch, 9)
    yield Figure("cksum, 10,000 arguments", cksum.seconds * 1000, None, "ms")
    for form, cost in zip(("10,000 arguments", "folder of 10,000"), ours):
        if cost.output != expected:
            raise SystemExit(f"crc, {form}: the CRCs are not those of binascii")
        yield Figure(f"crc, {form}", cost.seconds * 1000, None, "ms")
        yield Figure(f"crc, {form}, time over cksum's", cost.seconds / cksum.seconds, 1.25, "x")
        yield Figure(f"crc, {form}, cpu over cksum's", cost.cpu_seconds / cksum.cpu_seconds, 1.25, "x")


def growth(name: str, command: list[str], suffix: str, scratch: Path) -> Iterator[Figure]:
    commands = [[*command, folder + suffix] for folder in ("usual", "large")]
    usual, large = run_in_turns(commands, scratch, 3)
    if usual.output.count(".bin") != COUNT or large.output.count(".bin") != 10 * COUNT:
        raise SystemExit(f"{name}: not every dump is reported")
    yield Figure(f"{name}, 10,000, time", usual.seconds * 1000, None, "ms")
    # Linear growth gives 10 and quadratic 100; the rest is room for caches and noise.
    yield Figure(f"{name}, time of 100,000 over 10,000", large.seconds / usual.seconds, 15, "x")
    low, high = (peak_mebibytes(each, scratch) for each in commands)
    yield Figure(f"{name}, 10,000, memory", low, 10, "MiB")
    # A folder's names are held in order to sort them. Nothing else of a dump's may stay.
    yield Figure(f"{name}, memory for each further dump", max(high - low, 0) * MIB / (9 * COUNT), 64, "B")


def figures(program: str, scratch: Path) -> Iterator[Figure]:
    with chdir(scratch):
        crc = [program, "crc", "--chip", "uc8253"]
        yield from against_cksum(crc, write_dumps(program, scratch), scratch)
        for folder in ("usual", "large"):
            Path(f"{folder}.crc").write_text(run_once([*crc, folder], scratch).output)
        yield from growth("crc", crc, "", scratch)
        yield from growth("crc --check", [*crc, "--check"], ".crc", scratch)
        yield from growth("verify --json", [program, "verify", "--against", "panel.json", "--json"], "", scratch)
