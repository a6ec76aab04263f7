"""Value change dumps (IEEE 1364, clause 18).

The libraries that read VCD refuse fractional times, or pass over a time that runs backwards.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from ledmodels.captures import times
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    limit_edges,
    sample_period,
)
from ledmodels.captures.channels import Channel, printable
from ledmodels.captures.text import words
from ledmodels.captures.track import Track
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN
from ledmodels.units import NS

# VHDL simulators add weak levels (H, L) and three more kinds of unknown.
LEVELS = dict.fromkeys("0lL", 0) | dict.fromkeys("1hH", 1) | dict.fromkeys("xXzZuUwW-", UNKNOWN)
NOT_LOGIC = ("real", "realtime", "shortreal", "real_parameter", "string", "event")
LONGEST_SECTION = 100_000


def bit_level(bits: str, shift: int | None) -> int:
    """One bit of a vector's value, which omits leading zeros and repeats a leading X or Z."""
    shift = shift or 0
    level = LEVELS.get(bits[max(len(bits) - 1 - shift, 0) :][:1])
    if level is None:
        raise InputError(f"{bits[:40]!r} is not a logic value")
    return 0 if shift >= len(bits) and level == 1 else level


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
        unit = hints.time_unit
        scopes: list[str] = []
        for keyword, fields in _header(words(path)):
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
        self._unit = unit or Fraction(NS)
        if unit is None:
            self.assumptions.append("the file has no $timescale: 1 ns is assumed (--time-unit)")

    def _declare(self, scopes: Sequence[str], fields: Sequence[str]) -> None:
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
        if remark.startswith("Vivado v") and not self.hints.time_unit:
            self.assumptions.append(
                "Vivado's logic analyser counts samples but calls them picoseconds: the file "
                "is taken at its word (--time-unit gives the sample period)"
            )

    def _read(self, channels: Sequence[Channel]) -> Recording:
        tracks = [Track() for _ in channels]
        wanted: dict[str, list[tuple[Track, int | None]]] = {name: [] for name in self._identifiers}
        for channel, track in zip(channels, tracks, strict=True):
            wanted[str(channel.source)].append((track, channel.shift))
        stream = words(self.path)
        for _ in _header(stream):
            pass
        start, now, stamp, has_values = None, 0, "the start", False
        for word in stream:
            kind, rest = word[0], word[1:]
            if kind == "#":
                t = self._time(rest)
                if start is None:
                    # Values given before the first time are those at time 0.
                    start = min(t, 0) if has_values else t
                if t - start < now:
                    raise InputError(f"time runs backwards: {word} after {stamp}")
                now, stamp = t - start, word
                limit_duration(now)
            elif kind == "$":
                if word.lower() == "$comment":
                    _section(word, stream)
            else:
                value, identifier = (rest, next(stream, "")) if kind in "bBrRsS" else (kind, rest)
                if identifier not in wanted or not (kind in LEVELS or kind in "bBrRsS"):
                    raise InputError(
                        f"{word[:40]!r} after {stamp} changes no declared signal: "
                        "the file is truncated or damaged"
                    )
                has_values = True
                for track, shift in wanted[identifier]:
                    track.set(now, bit_level(value, shift))
                    limit_edges(len(track))
        if start is None:
            raise InputError("it has no times after its header: the file is truncated")
        resolution = sample_period(self._rate) if self._rate else int(self._unit)
        return Recording(tracks, start, now, resolution)

    def _time(self, text: str) -> int:
        if self._unit.denominator == 1 and text.isdecimal() and len(text) < 30:
            return int(text) * self._unit.numerator
        return times.parse_time(text.replace(",", "."), self._unit)


def _timescale(text: str) -> Fraction:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,9})?)(\D+)", text)
    unit = times.time_unit(match[2]) if match else None
    if not (match and unit and Fraction(match[1])):
        raise InputError(f"cannot read the $timescale {text[:40]!r}; give --time-unit")
    return Fraction(match[1]) * unit


def _header(stream: Iterator[str]) -> Iterator[tuple[str, list[str]]]:
    """Each `$keyword ... $end`, up to the value changes. Title lines between them are passed."""
    for word in stream:
        if word.startswith("$") and word.lower() != "$end":
            fields = _section(word, stream)
            if word.lower() == "$enddefinitions":
                return
            yield word.lower(), fields
    raise InputError("its header has no $enddefinitions: the file is truncated")


def _section(keyword: str, stream: Iterator[str]) -> list[str]:
    fields: list[str] = []
    for word in stream:
        if word.lower() == "$end":
            return fields
        fields.append(word)
        if len(fields) > LONGEST_SECTION:
            break
    raise InputError(f"{keyword[:40]} has no $end: the file is truncated or damaged")
