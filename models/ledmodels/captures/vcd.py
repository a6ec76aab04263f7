"""Value change dumps (IEEE 1364, clause 18).

The libraries that read VCD refuse fractional times, or pass over a time that runs backwards.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice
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
from ledmodels.captures.text import ends_in_mid_line, words
from ledmodels.captures.track import FLOATING, Track
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN
from ledmodels.units import NS, S

# VHDL simulators add weak levels (H, L) and three more kinds of unknown.
_SPELLINGS = {0: "0lL", 1: "1hH", UNKNOWN: "xXuUwW-", FLOATING: "zZ"}
LEVELS = {letter: level for level, letters in _SPELLINGS.items() for letter in letters}
NOT_LOGIC = ("real", "realtime", "shortreal", "real_parameter", "string", "event")
LONGEST_SECTION = 100_000
_FIRST_OF_BODY = re.compile(r"\$dump(vars|all|on|off)|#[0-9][0-9.e+-]*")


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
        self._counts_samples = False
        unit = hints.time_unit
        scopes: list[str] = []
        for keyword, fields in _header(words(path))[0]:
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
        wanted: dict[str, list[tuple[Track, int | None]]] = {name: [] for name in self._identifiers}
        for channel, track in zip(channels, recording.tracks, strict=True):
            wanted[str(channel.source)].append((track, channel.shift))
        _, stream = _header(words(self.path, self.progress))
        start, now, stamp, self._decimals = None, 0, "the start", 0
        last_change = off_since = None
        for word in stream:
            kind, rest = word[0], word[1:]
            if kind == "#":
                t = self._time(rest)
                if start is None:
                    # Values given before the first time are those at time 0.
                    start = t if last_change is None else min(t, 0)
                if t - start < now:
                    raise self._flaw(f"time runs backwards: {word[:40]} after {stamp}", stream)
                now, stamp = t - start, word
                limit_duration(now)
            elif kind == "$":
                keyword = word.lower()
                if keyword == "$comment":
                    self._note_a_limit(word, stream)
                elif keyword == "$dumpoff":
                    # The X that $dumpoff gives every signal was never on a wire.
                    _pass_section(word, stream)
                if keyword == "$dumpoff" and off_since is None:
                    off_since = now
                elif keyword == "$dumpon" and off_since is not None:
                    recording.gaps += [(off_since, now)] * (now > off_since)
                    off_since = None
            else:
                value, identifier = (rest, next(stream, "")) if kind in "bBrRsS" else (kind, rest)
                if identifier not in wanted or not (kind in LEVELS or kind in "bBrRsS"):
                    flaw = f"{word[:40]!r} after {stamp} changes no declared signal"
                    raise self._flaw(flaw, stream)
                last_change = now
                for track, shift in wanted[identifier]:
                    track.set(now, bit_level(value, shift))
                    limit_edges(len(track))
        if start is None:
            raise InputError(
                "it has no times after its header; let the simulation run and end, or call "
                "$dumpflush, before reading its dump"
            )
        if off_since is not None and now > off_since:
            recording.gaps.append((off_since, now))
        recording.start, recording.duration, recording.has_end = start, now, last_change != now
        step = self._unit / 10**self._decimals
        recording.resolution = sample_period(self._rate) if self._rate else int(step)
        return recording

    def _note_a_limit(self, keyword: str, stream: Iterator[str]) -> None:
        opening = " ".join(word for n, word in enumerate(_until_end(keyword, stream)) if n < 3)
        if opening == "Dump file limit":
            self.assumptions.append("the simulator stopped dumping early, at its $dumplimit")

    def _time(self, text: str) -> int:
        if self._unit.denominator == 1 and text.isdecimal() and len(text) < 30:
            return int(text) * self._unit.numerator
        text = text.replace(",", ".")
        t = times.parse_time(text, self._unit)
        # Python writes a whole float as 6.0, which claims no tenths.
        if number := re.fullmatch(r"[-+]?\d*(?:\.0|\.(\d*))?(?:[eE]([-+]?\d+))?", text):
            self._decimals = max(self._decimals, len(number[1] or "") - int(number[2] or 0))
        return t

    def _flaw(self, text: str, stream: Iterator[str]) -> InputError:
        cut = next(stream, None) is None and ends_in_mid_line(self.path)
        cause = "truncated; remove its last line" if cut else "damaged; dump it again"
        return InputError(f"{text}: the file is {cause}")


def _timescale(text: str) -> Fraction:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,9})?)(\D+)", text)
    unit = times.time_unit(match[2]) if match else None
    if not (match and unit and Fraction(match[1])):
        raise InputError(f"cannot read the $timescale {text[:40]!r}; give --time-unit")
    return Fraction(match[1]) * unit


def _header(stream: Iterator[str]) -> tuple[list[tuple[str, list[str]]], Iterator[str]]:
    """Each `$keyword ... $end`, and the words after them. Title lines between them are passed."""
    sections: list[tuple[str, list[str]]] = []
    has_variables = False
    for word in stream:
        keyword = word.lower()
        # Migen leaves out $enddefinitions.
        if has_variables and _FIRST_OF_BODY.fullmatch(keyword):
            return sections, chain([word], stream)
        if word.startswith("$") and keyword != "$end":
            fields = _section(word, stream)
            if keyword == "$enddefinitions":
                return sections, stream
            sections.append((keyword, fields))
            has_variables |= keyword == "$var"
    raise InputError("it ends inside its header: the file is truncated; dump it again")


def _section(keyword: str, stream: Iterator[str]) -> list[str]:
    fields = list(islice(_until_end(keyword, stream), LONGEST_SECTION + 1))
    if len(fields) > LONGEST_SECTION:
        raise InputError(f"{keyword[:40]} has no $end: the file is damaged; dump it again")
    return fields


def _pass_section(keyword: str, stream: Iterator[str]) -> None:
    for _ in _until_end(keyword, stream):
        pass


def _until_end(keyword: str, stream: Iterator[str]) -> Iterator[str]:
    for word in stream:
        if word.lower() == "$end":
            return
        yield word
    raise InputError(f"it ends inside {keyword[:40]}: the file is truncated; dump it again")
