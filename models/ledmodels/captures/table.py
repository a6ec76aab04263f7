"""CSV exports: Saleae Logic 1 and 2, sigrok, DSView, WaveForms, Ikalogic and their like."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from pathlib import Path

from ledmodels.captures import times
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    limit_edges,
    sample_period,
    scaled,
)
from ledmodels.captures.channels import Channel, printable
from ledmodels.captures.layout import find_layout, is_data, level_of, rows
from ledmodels.captures.text import lines
from ledmodels.captures.track import Track
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN
from ledmodels.units import MS, NS, US, S

HEAD_LINES = 1000
WAVEFORMS_PINS = 32
_COUNT_HEADER = re.compile(r"\W*samples?([\W_]*(number|index|no))?\W*", re.I)


class Table(Capture):
    format = "CSV"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        self._layout = layout = find_layout(list(islice(lines(path), HEAD_LINES)))
        stated = re.search(r"sample ?rate[\s:=,;\"]*(.*)", layout.remarks, re.I)
        self._stated_rate = times.sample_rate(stated[1]) if stated else None
        self._rate = hints.sample_rate or self._stated_rate
        self.channels = [
            Channel(printable(name) or f"column {n + 1}", n)
            for n, name in enumerate(layout.header)
            if n != layout.time_column and (name or any(layout.column(n)))
        ]
        if len(self.channels) == 1 and re.search("WaveForms.*Raw Data", layout.remarks, re.I):
            # This export packs all the pins into one number.
            column = self.channels[0].source
            self.channels = [Channel(f"DIO {n}", column, shift=n) for n in range(WAVEFORMS_PINS)]

    def _read(self, channels: Sequence[Channel]) -> Recording:
        tracks = [Track() for _ in channels]
        time_of, column = self._clock(), self._layout.time_column
        start, now, before = None, 0, list[str]()
        spacing = _Spacing()
        for line, row in self._rows():
            try:
                t = time_of(row)
                start = t if start is None else start
                if t - start < now:
                    raise InputError("time runs backwards")
                step, now = t - start - now, t - start
                limit_duration(now)
                if column is not None:
                    row[column] = ""
                if row != before:
                    for channel, track in zip(channels, tracks, strict=True):
                        track.set(now, _level(row[int(channel.source)], channel))
                        limit_edges(len(track))
                if before:
                    spacing.note(step, repeated=row == before)
                before = row
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
        assert start is not None
        if column is not None and times.is_date(date := self._layout.column(column)[0]):
            self.assumptions.append(f"time 0 is {date}")
            start = 0
        resolution = sample_period(self._rate) if self._rate else spacing.sample_period()
        if not resolution:
            self.assumptions.append(
                "the file gives no sample rate: its times are taken as exact (--sample-rate)"
            )
        return Recording(tracks, start, now, resolution)

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        first, width = self._layout.first_line, len(self._layout.header)
        body = rows(islice(lines(self.path), first, None), self._layout.separator)
        for line, row in enumerate(body, first + 1):
            if is_data(row):
                if len(row) < width or any(row[width:]):
                    raise InputError(
                        f"line {line} has {len(row)} cells, not {width}: "
                        "the file is truncated or damaged"
                    )
                yield line, row

    def _clock(self) -> Callable[[list[str]], int]:
        """How to get a row's time."""
        column = self._layout.time_column
        if column is None:
            period, samples = self._period("it has no time column"), count()
            return lambda row: scaled(next(samples), period)
        cells = self._layout.column(column)
        mark = self.hints.decimal_mark or times.decimal_mark(cells)
        unit: Fraction | None
        if self._stated_rate and re.search(r"libsigrok\b", self._layout.remarks, re.I):
            unit, late = self._sigrok_time(self._stated_rate, cells)
        else:
            unit, late = self.hints.time_unit or self._unit(self._layout.header[column], cells), 0
        return lambda row: times.parse_time(row[column], unit, mark) - late

    def _unit(self, heading: str, cells: Sequence[str]) -> Fraction | None:
        if _COUNT_HEADER.fullmatch(heading):
            return self._period("its times are sample numbers")
        for word in reversed(re.findall(r"[^\W_]+", heading)):
            if unit := times.time_unit(word):
                return unit
        if any(times.is_date(cell) or cell[-1:].isalpha() for cell in cells):
            return None
        if all(re.fullmatch(r"[-+]?\d+", cell) for cell in cells):
            raise InputError(
                "its times are whole numbers with no unit; give --time-unit, such as 1us"
            )
        self.assumptions.append("the time column names no unit: seconds are assumed (--time-unit)")
        return Fraction(S)

    def _sigrok_time(self, rate: Fraction, cells: list[str]) -> tuple[Fraction, int]:
        """The unit of sigrok's time column, and how late that column is.

        sigrok counts in the largest unit that a sample fills. Up to version 0.5 it adds a period
        rounded down to that unit before each sample, so that 16 MHz reads 62, 124, 186.
        """
        unit = next((unit for unit in (S, MS, US, NS) if unit * rate <= S), 1)
        step = S // (unit * rate)
        if step and cells[:1] == [str(step)]:
            period = S / (self._rate or rate)
            return period / step, round(period)
        return self.hints.time_unit or Fraction(unit), 0

    def _period(self, why: str) -> Fraction:
        if self._rate is None:
            raise InputError(f"{why} and it states no sample rate; give --sample-rate")
        return S / self._rate


class _Spacing:
    """Evenly spaced rows that repeat their levels are samples, not edges: they show the rate."""

    def __init__(self) -> None:
        self._least: int | None = None
        self._most = self._repeats = 0

    def note(self, step: int, repeated: bool) -> None:
        self._least = step if self._least is None else min(self._least, step)
        self._most = max(self._most, step)
        self._repeats += repeated

    def sample_period(self) -> int:
        # An export of edges repeats one row too, to mark the end. Printed times are rounded.
        least = self._least or 0
        return least if self._repeats > 1 and self._most <= least * 1.25 else 0


def _level(cell: str, channel: Channel) -> int:
    if channel.shift is not None and cell.isdecimal() and len(cell) < 30:
        return int(cell) >> channel.shift & 1
    level = level_of(cell)
    if level is None or (channel.shift is not None and level != UNKNOWN):
        found = repr(cell[:40]) if cell else "empty"
        raise InputError(f"{channel.name} is {found}, not a logic level (0, 1, X or Z)")
    return level
