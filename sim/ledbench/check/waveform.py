"""The decoded signals as a VCD file, for a waveform viewer."""

import heapq
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any, TextIO

from vcd import VCDWriter

from ledbench.check.result import Result
from ledmodels.trace import UNKNOWN
from ledmodels.units import format_time

Event = tuple[int, Any, int | str]


def write_vcd(result: Result, out: TextIO) -> None:
    # VCD has no negative times.
    origin = max(result.start, 0)
    comment = f"time 0 is the capture's {format_time(result.start)}" if result.start < 0 else ""
    writer = VCDWriter(out, timescale="1 ps", date="", comment=comment, init_timestamp=origin)
    chip, findings = result.chip, result.findings

    def signal(scope: str, name: str, kind: str, size: int | None = None) -> Any:
        return writer.register_var((chip.name, scope), name, kind, size)

    streams = [_levels(signal("pins", pin, "wire", 1), track) for pin, track in result.pins.items()]
    for name, track in result.player.outputs().items():
        width = max(max(value for _, value in track).bit_length(), 1)
        streams.append(_levels(signal("outputs", name, "wire", width), track))
    for name, found in (
        ("command", result.commands),
        ("violation", ((t, found.text) for t, found in result.violations)),
        ("cannot_tell", ((t, found.text) for t, found in result.doubts)),
        ("advice", ((found.t, found.text) for found in findings.advice)),
    ):
        streams.append(_texts(signal("decoded", name, "string"), found))
    names = (chip.channel_name(n).replace(" ", "_") for n in range(chip.channels))
    streams.append(_currents([signal("led_ua", f"led_{n}", "integer", 32) for n in names], result))
    for t, variable, value in heapq.merge(*streams, key=itemgetter(0)):
        writer.change(variable, origin + t, value)
    writer.close(origin + result.duration)


def _levels(variable: Any, track: Iterable[tuple[int, int]]) -> Iterator[Event]:
    return ((t, variable, "x" if value == UNKNOWN else value) for t, value in track)


def _texts(variable: Any, texts: Iterable[tuple[int, str]]) -> Iterator[Event]:
    """Numbered, as a viewer would not show that the same text came again."""
    for t, together in groupby(enumerate(texts, 1), lambda entry: entry[1][0]):
        yield t, variable, "; ".join(f"{n}: {text}" for n, (_, text) in together)


def _currents(variables: list[Any], result: Result) -> Iterator[Event]:
    before = (-1,) * len(variables)
    for t, currents in result.currents:
        for variable, old, new in zip(variables, before, currents, strict=True):
            if new != old:
                yield t, variable, new
        before = currents
