"""CSV exports of logic analysers, oscilloscopes and FPGA analysers, told apart by their shape."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from ledmodels.captures import times
from ledmodels.captures.arrays import BLOCK_BYTES, Floats, Ints, extend, sample_times
from ledmodels.captures.body import Body, Columns
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    limit_edges,
    sample_period,
    scaled,
)
from ledmodels.captures.channels import Channel
from ledmodels.captures.columns import BadCell, find_columns
from ledmodels.captures.layout import find_layout
from ledmodels.captures.preamble import sample_count
from ledmodels.captures.spans import are_equal, distinct
from ledmodels.captures.text import lines
from ledmodels.captures.timebase import Clock, Grid, Spacing
from ledmodels.captures.track import Track
from ledmodels.captures.volts import digitise
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN
from ledmodels.units import S, format_time

HEAD_LINES = 1000
# Volts are looked at more than once, and parsing them is the slow part.
SPOOLED = np.dtype([("t", np.int64), ("volts", np.float32)])
SPOOL_IN_MEMORY = 1 << 24


@dataclass
class _Pass:
    """What one walk through the rows found."""

    body: Body
    tracks: list[Track]
    spools: dict[int, IO[bytes]]
    """By index of track, the samples of the channels in volts."""
    spacing: Spacing = field(default_factory=Spacing)
    origin: int = 0
    last_time: str = ""
    windows: list[int] = field(default_factory=list)
    """Where an FPGA's analyser triggered anew."""


class _VoltsAfterAll(Exception):
    """A column that began like levels holds volts."""


class Table(Capture):
    format = "CSV"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        self._layout = find_layout(list(islice(lines(path), HEAD_LINES)))
        self._columns, self.channels = find_columns(self._layout)
        headings = [heading.lower() for heading in self._layout.header]
        self._window = [n for n, name in enumerate(headings) if name == "sample in window"][:1]

    def _read(self, channels: Sequence[Channel]) -> Recording:
        layout = self._layout
        self._time = self._time_columns(channels)
        in_volts = [n for n, column in self._columns.items() if column.has_volts]
        numbers = (cell for n in [*self._time, *in_volts] for cell in layout.column(n))
        self._mark = self.hints.decimal_mark or times.decimal_mark(numbers)
        self._clock = clock = Clock(layout, self.hints, self._mark)
        self.assumptions += clock.assumptions
        chosen = (self._columns[int(channel.source)].assumption for channel in channels)
        self.assumptions += filter(None, dict.fromkeys(chosen))
        with ExitStack() as spools:
            grid = None if self._time else Grid(0, clock.unit or Fraction())
            found = self._walk(channels, grid, spools)
            noisy = any(len(set(layout.column(n))) > 2 for n in in_volts)
            are_samples = found.body.repeats_rows or noisy or self._counts_every_sample(found)
            if are_samples and not grid and (grid := self._grid(found)):
                found = self._walk(channels, grid, spools)
            step = found.spacing.even_step() if are_samples else 0
            recording = self._recording(found, int(grid.period) if grid else step)
            for n, spool in found.spools.items():
                samples = partial(_unspool, spool)
                recording.tracks[n] = digitise(self, recording, channels[n].name, samples)
        return recording

    def _counts_every_sample(self, found: _Pass) -> bool:
        unit = self._clock.unit or 0
        return self._clock.counts_samples and found.spacing.last < found.spacing.rows * unit

    def _time_columns(self, channels: Sequence[Channel]) -> list[int]:
        """Each channel's is the nearest to its left."""
        if not (every := self._layout.time_columns):
            return []
        own = {max((n for n in every if n < int(c.source)), default=every[0]) for c in channels}
        return sorted(own) or every[:1]

    def _grid(self, found: _Pass) -> Grid | None:
        clock = self._clock
        printed = clock.last_place([*self._layout.column(self._time[0]), found.last_time])
        rounding = found.spacing.rounding(printed)
        grid = found.spacing.grid(rounding, S / clock.rate if clock.rate else None)
        if grid:
            self.assumptions.append(
                f"the file's times are rounded to {format_time(rounding)}: its rows are taken "
                f"to be evenly spaced, {format_time(round(grid.period))} apart"
            )
        return grid and Grid(found.origin + grid.origin, grid.period)

    def _recording(self, found: _Pass, step: int) -> Recording:
        """`step` is 0 unless each sample has a row."""
        layout, clock, end = self._layout, self._clock, found.spacing.last
        stated = sample_period(clock.rate) if clock.rate else 0
        # A scope may export fewer samples than it took.
        resolution = step if step > 1.25 * stated else stated
        if not resolution:
            self.assume_exact_times()
        recording = Recording(found.tracks, found.origin + clock.offset, end, resolution)
        if self._time and times.is_date(date := layout.column(self._time[0])[0]):
            self.assumptions.append(f"time 0 is {date}")
            recording.start = 0
        recording.has_end = bool(step) or not found.body.ends_on_a_change
        count = sample_count(layout.remarks)
        if count and clock.rate and not step:
            whole = scaled(count, S / clock.rate) - max(recording.start, 0)
            limit_duration(whole)
            if whole > end:
                recording.duration, recording.has_end = whole, True
        for track in found.tracks:
            # A last row of X says that the recording stopped.
            if len(track) > 1 and (track.times[-1], track.values[-1]) == (end, UNKNOWN):
                del track.times[-1], track.values[-1]
                recording.duration, recording.has_end = end, True
        if found.spacing.rows < 0.99 * (length := layout.preamble.record_length or 0):
            self.assumptions.append(
                f"the file holds {found.spacing.rows} of the {length} samples that its header "
                "states: it was cut short, or only a part was exported"
            )
        if found.windows:
            recording.gaps += [(t - resolution, t) for t in found.windows]
            self.assumptions.append(
                f"the file's {len(found.windows) + 1} trigger windows are played one after "
                "another: the time between them is unknown"
            )
        return recording

    def _walk(self, channels: Sequence[Channel], grid: Grid | None, spools: ExitStack) -> _Pass:
        body = Body(
            self.path, self._layout, [*self._layout.time_columns, *self._window], self.progress
        )
        found = _Pass(body, [Track() for _ in channels], {}, origin=grid.origin if grid else 0)
        for n, channel in enumerate(channels):
            if self._columns[int(channel.source)].has_volts:
                found.spools[n] = spools.enter_context(_spool())
        try:
            for cells in body:
                self._take(found, channels, self._times(found, cells, grid), cells)
        except BadCell as error:
            raise InputError(f"line {body.line_numbers[error.row]}: {error}") from None
        except _VoltsAfterAll:
            return self._walk(channels, grid, spools)
        return found

    def _times(self, found: _Pass, cells: Columns, grid: Grid | None) -> Ints:
        done, count = found.spacing.rows, len(cells[0])
        if grid:
            limit_duration(scaled(done + count, grid.period))
            block = sample_times(np.arange(done, done + count), grid.period)
        else:
            own, *others = (cells[n] for n in self._time)
            if not all(are_equal(other, own) for other in others):
                raise InputError(
                    "the chosen channels have time columns that differ; "
                    "export them at one sample rate"
                )
            if not done:
                found.origin = self._first_time(own[0])
            block, found.last_time = self._clock.read(own, found.origin), own[-1]
        found.spacing.note(block)
        return block

    def _first_time(self, cell: str) -> int:
        try:
            return self._clock.parse(cell)
        except InputError as error:
            raise BadCell(0, str(error)) from None

    def _take(self, found: _Pass, channels: Sequence[Channel], block: Ints, cells: Columns) -> None:
        for n in self._window:
            counts, kinds = distinct(cells[n], np.arange(len(block)))
            if "0" in counts:
                found.windows += block[(kinds == counts.index("0")) & (block != 0)].tolist()
            limit_edges(len(found.windows))
        for n, channel in enumerate(channels):
            column, own = self._columns[int(channel.source)], cells[int(channel.source)]
            if n in found.spools:
                volts = column.volts(own, self._mark, self.hints.scale is not None)
                samples = np.empty(len(block), SPOOLED)
                samples["t"] = block
                samples["volts"] = np.clip(volts, -1e6, 1e6)
                found.spools[n].write(samples.tobytes())
                continue
            try:
                rows, levels = column.levels(own, channel.shift)
                extend(found.tracks[n], block[rows], levels)
            except BadCell as error:
                if channel.shift is None and column.turns_out_volts(own[error.row]):
                    raise _VoltsAfterAll from None
                raise


def _spool() -> IO[bytes]:
    return SpooledTemporaryFile(SPOOL_IN_MEMORY)


def _unspool(spool: IO[bytes]) -> Iterator[tuple[Ints, Floats]]:
    spool.seek(0)
    while data := spool.read(BLOCK_BYTES // 4 * SPOOLED.itemsize):
        samples = np.frombuffer(data, SPOOLED)
        yield samples["t"], samples["volts"].astype(np.float64)
