"""The USB packets that a trace requires of each bridge, from the protocols' sizes alone. BUSY polls are left out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby


@dataclass(frozen=True)
class Change:
    """Pins that may all move at one instant."""

    pins: frozenset[str]


@dataclass(frozen=True)
class Payload:
    reading: bool
    length: int


@dataclass(frozen=True)
class Pause:
    """The host waits, so what comes before cannot share a packet with what comes after."""


Event = Change | Payload | Pause


def events_of(trace: str) -> Iterator[Event]:
    """CS frames each command with its data or answer. VCI has no switch."""
    levels = {"cs": True, "dc": True, "reset": True, "vpp": False}

    def move(**wanted: bool) -> Iterator[Event]:
        moved = frozenset(pin for pin, level in wanted.items() if levels[pin] != level)
        levels.update(wanted)
        if moved:
            yield Change(moved)

    steps = [line.split() for line in trace.splitlines() if not line.startswith(("#", "VCI"))]
    for kind, group in groupby(steps, key=lambda words: words[0]):
        if kind in ("D", "R"):
            yield from move(cs=False, dc=True)
            yield Payload(kind == "R", sum(len(words) - 1 for words in group))
            continue
        for words in group:
            if kind == "C":
                yield from move(cs=True)
                yield from move(cs=False, dc=False)
                yield Payload(False, 1)
            elif kind == "VPP":
                yield from move(cs=True, vpp=words[1] == "on")
            elif kind == "RESET":
                yield from move(cs=True, reset=False)
                yield Pause()
                yield from move(reset=True)
            else:
                yield from move(cs=True)
                yield Pause()


def pieces(length: int, size: int) -> int:
    return -(-length // size)


def ch341a(events: list[Event]) -> int:
    """31 bytes a packet, each echoed in another. A run of pin changes fits one packet, which has no answer."""
    shifted = sum(2 * pieces(event.length, 31) for event in events if isinstance(event, Payload))
    return shifted + sum(kind is Change for kind, _ in groupby(events, key=type))


def ch347(events: list[Event]) -> int:
    """507 bytes a frame. A write and a GPIO change are answered, CS is not, and one request starts any read."""
    packets = 0
    for event in events:
        if isinstance(event, Change):
            packets += ("cs" in event.pins) + 2 * bool(event.pins - {"cs"})
        elif isinstance(event, Payload):
            frames = pieces(event.length, 507)
            packets += 1 + frames if event.reading else 2 * frames
    return packets


def mcp2210_chunks(length: int) -> int:
    """At most 60 bytes each. Bytes come back an exchange late and at most 64 may be out, so two chunks carry 64."""
    return 2 * (length // 64) + pieces(length % 64, 60)


def mcp2210(events: list[Event]) -> int:
    """Two packets an exchange: one for a pin change, a new length or a chunk, and one for the bytes that lag."""
    exchanges, length = 0, 0
    for event in events:
        if isinstance(event, Change):
            exchanges += 1
        elif isinstance(event, Payload):
            exchanges += (event.length != length) + mcp2210_chunks(event.length) + 1
            length = event.length
    return 2 * exchanges


REQUIRED: dict[str, Callable[[list[Event]], int]] = {"ch341a": ch341a, "ch347": ch347, "mcp2210": mcp2210}
