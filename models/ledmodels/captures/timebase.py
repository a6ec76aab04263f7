"""When each row of a table was taken."""

import re
import string
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ledmodels.captures import preamble, times
from ledmodels.captures.arrays import Ints
from ledmodels.captures.capture import Hints, limit_duration, scaled
from ledmodels.captures.columns import BadCell
from ledmodels.captures.figures import LARGEST, dates, floats, picoseconds
from ledmodels.captures.headings import counts_samples
from ledmodels.captures.layout import Layout
from ledmodels.captures.spans import packable
from ledmodels.errors import InputError
from ledmodels.units import MS, NS, US, S

# Up to this many picoseconds, a float's error is far below one.
EXACT_IN_A_FLOAT = 1 << 46
MOST_MARKS = 1 << 14
FEWEST_FOR_A_GRID = 16
FIRST_STEPS = 4095
"""The usual step is the median of so many."""


class Clock:
    """Reads the time column. Where there is none, or it is of no use, it counts the rows."""

    def __init__(self, layout: Layout, hints: Hints, mark: str) -> None:
        self._layout, self._hints, self._mark = layout, hints, mark
        self._stated_rate = preamble.sample_rate(layout.remarks, layout.preamble)
        self.rate = hints.sample_rate or self._stated_rate
        self.assumptions: list[str] = []
        self.counts_samples = not layout.time_columns
        self.offset = 0
        """What to add to a time of `read` for the file's own."""
        self.unit: Fraction | None
        if self.counts_samples:
            self.unit = self._period("it has no time column")
            return
        column = layout.time_columns[0]
        cells = layout.column(column)
        if self._stated_rate and re.search(r"libsigrok\b", layout.remarks, re.I):
            self.unit = self._sigrok_unit(self._stated_rate, cells)
        else:
            heading = f"{layout.header[column]} {layout.units.get(column, '')}"
            self.unit = hints.time_unit or self._unit(heading.strip(), cells)

    def read(self, cells: Sequence[str], origin: int) -> Ints:
        """Picoseconds after `origin`."""
        is_near = abs(origin) < EXACT_IN_A_FLOAT
        if self.unit and is_near and (plain := floats(cells, self._mark)) is not None:
            plain *= float(self.unit)
            if (abs(plain) < EXACT_IN_A_FLOAT).all():
                return np.floor(plain + 0.5).astype(np.int64) - origin
        if (at_once := self._exact_at_once(cells, origin)) is not None:
            return at_once
        exact = []
        for row, cell in enumerate(cells):
            try:
                exact.append(self.parse(cell) - origin)
                limit_duration(abs(exact[-1]))
            except InputError as error:
                raise BadCell(row, str(error)) from None
        return np.array(exact, np.int64)

    def _exact_at_once(self, cells: Sequence[str], origin: int) -> Ints | None:
        if not (spans := packable(cells)):
            return None
        if times.is_date(spans[0]):
            return dates(spans, origin)
        if abs(origin) >= LARGEST:
            return None
        found = picoseconds(spans, self.unit, self._mark, own_units=not self.counts_samples)
        return None if found is None else found - origin

    def parse(self, cell: str) -> int:
        if self.counts_samples and times.is_time(cell):
            cell = cell.rstrip(string.ascii_letters + " ")
        return times.parse_time(cell, self.unit, self._mark)

    def last_place(self, cells: Sequence[str]) -> int:
        """The last printed place of the largest of these times."""
        if self.unit is None or not all(cell[-1:].isdigit() for cell in cells):
            return 0
        digits = max(len(re.sub(r"[eE].*|\D", "", cell).lstrip("0")) for cell in cells)
        largest = max(abs(self.parse(cell)) for cell in cells)
        return int(10 ** max(len(str(largest)) - digits, 0))

    def _unit(self, heading: str, cells: Sequence[str]) -> Fraction | None:
        words = re.findall(r"[^\W_]+", heading)
        unit = next(filter(None, map(times.time_unit, reversed(words))), None)
        if self._is_a_count(heading, unit, cells):
            self.counts_samples = True
            return self._period("its times are sample numbers")
        # The settings' `s` only says that the axis is time: whole numbers may still be counts.
        if self._layout.preamble.time_unit != S:
            unit = unit or self._layout.preamble.time_unit
        if unit or any(times.is_date(c) or (c[-1:].isalpha() and times.is_time(c)) for c in cells):
            return unit
        if stated := self._layout.units.get(self._layout.time_columns[0], "").strip("-"):
            raise InputError(f"its times are in {stated!r}, an unknown unit; give --time-unit")
        if all(re.fullmatch(r"[-+]?\d+", cell) for cell in cells):
            raise InputError(
                "its times are whole numbers with no unit; give --time-unit, such as 1us, "
                "or --sample-rate if they count samples"
            )
        if not self._layout.preamble.interval:
            self.assumptions.append(
                "the time column names no unit: seconds are assumed (--time-unit)"
            )
        return Fraction(S)

    def _is_a_count(self, heading: str, unit: Fraction | None, cells: Sequence[str]) -> bool:
        column = self._layout.time_columns[0]
        labels = self._layout.header[column], self._layout.units.get(column, "")
        if any(map(counts_samples, labels)):
            return True
        figures = [number for cell in cells if (number := times.split_number(cell, self._mark))]
        if len(figures) < 3 or any(b - a != 1 for (a, _), (b, _) in pairwise(figures)):
            return False
        # SignalTap names a unit even when it was given no sample period.
        if re.match(r"\W*time unit", heading, re.I):
            return True
        return bool(self.rate) and unit in (None, S) and not figures[0][1]

    def _sigrok_unit(self, rate: Fraction, cells: Sequence[str]) -> Fraction:
        """sigrok counts in the largest unit that a sample fills.

        Up to version 0.5 it adds a period rounded down to that unit before each sample, so that
        16 MHz reads 62, 124, 186.
        """
        unit = next((unit for unit in (S, MS, US, NS) if unit * rate <= S), 1)
        step = S // (unit * rate)
        if step and times.split_number("".join(cells[:1]), self._mark) == (step, ""):
            period = S / (self.rate or rate)
            self.offset = -round(period)
            return period / step
        return self._hints.time_unit or Fraction(unit)

    def _period(self, why: str) -> Fraction:
        if self.rate is None:
            raise InputError(f"{why} and it states no sample rate; give --sample-rate")
        self.offset = self._layout.preamble.start if self._layout.preamble.interval else 0
        return S / self.rate


@dataclass(frozen=True)
class Grid:
    """Row n was taken at `origin + n * period`."""

    origin: int
    period: Fraction


class Spacing:
    """The steps from row to row, which show whether the rows are samples, and at what rate."""

    def __init__(self) -> None:
        self.rows = self.last = 0
        self._least = self._most = self._usual = self._regular = 0
        self._marks = np.zeros(0, np.int64)
        """The time of every `_stride`th row."""
        self._stride = 1

    def note(self, block: Ints) -> None:
        steps = np.diff(block, prepend=self.last)
        if (steps < 0).any():
            raise BadCell(
                int(np.argmax(steps < 0)),
                "time runs backwards; if the file holds several captures, keep one",
            )
        steps = steps[not self.rows :]
        if len(steps):
            if self.rows < 2:
                first = np.sort(steps[:FIRST_STEPS])
                self._least, self._usual = int(steps[0]), int(first[len(first) // 2])
            self._least = min(self._least, int(steps.min()))
            self._most = max(self._most, int(steps.max()))
            self._regular += int(np.count_nonzero(abs(steps - self._usual) <= self._usual // 4))
        self._marks = np.append(self._marks, block[-self.rows % self._stride :: self._stride])
        while len(self._marks) > MOST_MARKS:
            self._marks, self._stride = self._marks[::2], 2 * self._stride
        self.rows, self.last = self.rows + len(block), int(block[-1])

    def even_step(self) -> int:
        """0 unless the rows are evenly spaced, but for rounding or a few long breaks."""
        if self._most <= self._least * 1.25:
            return self._least
        return self._usual if self._least and self._regular >= 0.99 * self.rows else 0

    def rounding(self, printed: int) -> int:
        """Trailing zeros may be left out, but the longest step shows them: it ends in as many."""
        return min(printed, 10 ** (len(str(self._most)) - len(str(self._most).rstrip("0"))))

    def grid(self, rounding: int, stated: Fraction | None) -> Grid | None:
        """The even steps, if there are any, that give the printed times when rounded."""
        if self.rows < FEWEST_FOR_A_GRID or not self.last or self._most <= self._least * 1.25:
            return None
        rows = np.arange(len(self._marks)) * self._stride
        fitted = float(np.polyfit(rows, self._marks, 1)[0])
        # A scope's sample period is nearly always a round figure.
        for period in (stated, *(Fraction(f"{fitted:.{digits}g}") for digits in (2, 4, 9))):
            if period and period > 0 and self._most <= period + rounding:
                errors = self._marks - rows * float(period)
                if np.ptp(errors) <= 1.01 * rounding:
                    origin = round((errors.max() + errors.min()) / 2)
                    limit_duration(scaled(self.rows, period))
                    return Grid(origin, period)
        return None
