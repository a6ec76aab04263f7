"""Value change dumps (IEEE 1364, clause 18).

The libraries that read VCD refuse fractional times, or pass over a time that runs backwards.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from ledmodels.captures import times
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    naming,
    sample_period,
)
from ledmodels.captures.channels import Channel, printable
from ledmodels.captures.track import Track, without_last
from ledmodels.captures.vcd_body import Changes
from ledmodels.captures.vcd_syntax import Taps, Words, header
from ledmodels.errors import InputError
from ledmodels.units import NS, S

FEWEST_IN_AN_OPENING = 10_000
NOT_LOGIC = ("real", "realtime", "shortreal", "real_parameter", "string", "event")


def variable(name: str, source: int | str, width: int) -> Channel:
    """`name` may end in the range of a bus: `data[7:0]`."""
    name = printable(name)
    bits = range(width)
    if match := re.fullmatch(r"(.*)\[(-?[0-9]{1,9}):(-?[0-9]{1,9})\]", name):
        name, left, right = match[1], int(match[2]), int(match[3])
        bits = range(right, left + 1) if left >= right else range(right, left - 1, -1)
    return Channel(name, source, bits if width > 1 else None)


class Vcd(Capture):
    format = "VCD"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        self.channels = []
        self._identifiers: set[str] = set()
        self._rate: Fraction | None = None
        self._counts_samples = False
        unit = hints.time_unit
        scopes: list[str] = []
        for keyword, fields in header(Words(path)):
            if keyword == "$scope":
                scopes.append(" ".join(fields[1:]))
            elif keyword == "$upscope":
                del scopes[-1:]
            elif keyword == "$var":
                self._declare(scopes, fields)
            elif keyword == "$timescale":
                unit = unit or _timescale("".join(fields))
            else:
                self._learn_about_the_analyser(" ".join(fields))
        if self._identifiers and not self.channels:
            raise InputError(
                "it has no logic channels, only real numbers, strings or events; dump the pins as "
                "wires, or export their volts as CSV"
            )
        if self._counts_samples and not hints.time_unit:
            if hints.sample_rate:
                unit = S / hints.sample_rate
            else:
                self.assumptions.append(
                    "Vivado's logic analyser counts samples but calls them picoseconds: the file "
                    "is taken at its word (--time-unit gives the sample period)"
                )
        self._unit = unit or Fraction(NS)
        if unit is None:
            self.assumptions.append("the file has no $timescale: 1 ns is assumed (--time-unit)")

    def _declare(self, scopes: Sequence[str], fields: Sequence[str]) -> None:
        if fields[:1] == ["port"]:
            raise InputError("it is an extended VCD; dump with $dumpvars, not $dumpports")
        if len(fields) < 4 or not re.fullmatch("[0-9]{1,9}", fields[1]):
            raise InputError(f"cannot read '$var {' '.join(fields)[:60]}'")
        kind, width, identifier, *reference = fields
        self._identifiers.add(identifier)
        if kind.lower() not in NOT_LOGIC:
            name = " ".join(reference).replace(" [", "[").removeprefix("\\")
            name = ".".join(filter(None, [*scopes, name]))
            self.channels.append(variable(name, identifier, int(width)))

    def _learn_about_the_analyser(self, remark: str) -> None:
        if match := re.search(r"Acquisition with \S+ channels at (.*)", remark, re.I):
            self._rate = times.sample_rate(match[1])
        self._counts_samples |= remark.startswith("Vivado v")

    def _read(self, channels: Sequence[Channel]) -> Recording:
        recording = Recording([Track() for _ in channels], 0, 0, 0)
        body = self._body(channels, recording.tracks)
        for _ in body.read():
            pass
        if body.start is None:
            raise InputError(
                "it has no times after its header; let the simulation run and end, or call "
                "$dumpflush, before reading its dump"
            )
        self.assumptions += body.assumptions
        recording.start, recording.duration, recording.gaps = body.start, body.now, body.gaps
        recording.has_end = body.last_change != body.now
        step = self._unit / 10**body.decimals
        recording.resolution = sample_period(self._rate) if self._rate else int(step)
        return recording

    def opening(self, channel: Channel) -> Track:
        track = Track()
        with naming(self.path):
            for _ in self._body([channel], [track]).read():
                if len(track) > FEWEST_IN_AN_OPENING:
                    break
        return without_last(track)

    def _body(self, channels: Sequence[Channel], tracks: Sequence[Track]) -> Changes:
        taps: Taps = {name: [] for name in self._identifiers}
        for channel, track in zip(channels, tracks, strict=True):
            taps[str(channel.source)].append((track, channel.shift))
        header(stream := Words(self.path, self.progress))
        return Changes(self.path, stream, taps, self._unit)


def _timescale(text: str) -> Fraction:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,9})?)(\D+)", text)
    unit = times.time_unit(match[2]) if match else None
    if not (match and unit and Fraction(match[1])):
        raise InputError(f"cannot read the $timescale {text[:40]!r}; give --time-unit")
    return Fraction(match[1]) * unit
