"""GTKWave's Fast Signal Trace, through pywellen."""

import gzip
import io
import re
import struct
import zlib
from array import array
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from fractions import Fraction
from functools import partial
from itertools import accumulate, chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import pywellen  # type: ignore[import-untyped]

from ledmodels.captures.arrays import BLOCK_EDGES, Bools, Ints, extend, sample_times
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    limit_size,
    naming,
    scaled,
)
from ledmodels.captures.channels import Channel
from ledmodels.captures.isolated import in_child
from ledmodels.captures.track import Track, without_last
from ledmodels.captures.vcd import variable
from ledmodels.captures.vcd_syntax import bit_level
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN
from ledmodels.units import S

DAMAGED = "the FST file is damaged; dump it again"
TRUNCATED = "the FST file is truncated; let the simulation end, and dump it again"

# Every block opens with its type and length.
BLOCK = struct.Struct(">BQ")
HEADER = struct.Struct(">9xQQ48xb")
"""The first and last time, and the time unit as a power of ten."""
BLACKOUTS, GZIP_WRAPPER = 2, 254
LONGEST_BLACKOUTS = 1 << 22
UNPACKED_SIZE_AT = {1: 16, 5: 16, 8: 16, 4: 0, 6: 0, 7: 0, GZIP_WRAPPER: 0}
"""Where in each compressed kind of block (values, hierarchy) its unpacked size stands."""
_Block = tuple[str, "array[int]", list[int | str]]
"""A signal, and some of its ticks and values."""


class Fst(Capture):
    format = "FST"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        try:
            with path.open("rb") as file:
                header, blackouts = _survey(file)
            self._first, self._last, exponent = HEADER.unpack(header)
        except (struct.error, EOFError):
            raise InputError(TRUNCATED) from None
        except (zlib.error, gzip.BadGzipFile):
            raise InputError(DAMAGED) from None
        if self._last < self._first:
            raise InputError(DAMAGED)
        self._gaps = _gaps(blackouts, self._first, self._last)
        self._unit = hints.time_unit or S * Fraction(10) ** exponent
        self.channels = list(chain.from_iterable(in_child(self._list_channels, DAMAGED)))

    def _read(self, channels: Sequence[Channel]) -> Recording:
        duration = scaled(self._last - self._first, self._unit)
        limit_duration(duration)
        if any(channel.shift is not None for channel in channels):
            # pywellen does not pass on the declared range.
            self.assumptions.append("in an FST file, a bus's least significant bit is taken as 0")
        tracks, reached = [Track() for _ in channels], [0] * len(channels)
        for n, times, levels in self._changes(channels):
            extend(tracks[n], times, levels)
            reached[n] = int(times.max(initial=reached[n]))
            self.progress(sum(reached) / (duration * len(channels) or 1))
        recording = Recording(tracks, scaled(self._first, self._unit), duration, int(self._unit))
        recording.gaps = [(self._time(off), self._time(on)) for off, on in self._gaps if on > off]
        recording.has_end = not any(track and track.times[-1] == duration for track in tracks)
        return recording

    def opening(self, channel: Channel) -> Track:
        track = Track()
        with naming(self.path), closing(self._changes([channel])) as changes:
            limit_duration(self._time(self._last))
            for _, times, levels in islice(changes, 1):
                extend(track, times, levels)
        return without_last(track)

    def _time(self, tick: int) -> int:
        return scaled(tick - self._first, self._unit)

    def _are_off(self, ticks: Ints) -> Bools:
        """From `$dumpoff` up to `$dumpon`, or to the very end."""
        if not self._gaps:
            return np.zeros(len(ticks), bool)
        offs, ons = np.array(self._gaps, ticks.dtype).T
        before = np.searchsorted(offs, ticks, "right")
        are_off: Bools = (before > 0) & (ticks < ons[before - 1]) | (ticks == offs[-1])
        return are_off

    def _changes(
        self, channels: Sequence[Channel]
    ) -> Generator[tuple[int, Ints, Ints], None, None]:
        """Times and levels in blocks, each after its channel's number."""
        # Femtoseconds outgrow a signed number in under three hours.
        tick_type = np.int64 if self._last < 1 << 63 else object
        previous = {str(channel.source): self._first for channel in channels}
        for source, numbers, values in in_child(partial(self._stream, list(previous)), DAMAGED):
            unsigned = np.array(numbers)
            is_inside = previous[source] <= numbers[0] and numbers[-1] <= self._last
            if not is_inside or (unsigned[1:] < unsigned[:-1]).any():
                raise InputError(DAMAGED)
            ticks, previous[source] = unsigned.astype(tick_type), numbers[-1]
            times = sample_times(ticks - self._first, self._unit).astype(np.int64)
            are_on = ~self._are_off(ticks)
            for n, channel in enumerate(channels):
                if channel.source == source:
                    levels = _levels(values, channel.shift)
                    on_a_wire = are_on | (levels != UNKNOWN)
                    yield n, times[on_a_wire], levels[on_a_wire]

    def _waveform(self) -> Any:
        # Loading a signal whole would take twice the memory.
        return pywellen.Waveform(str(self.path), multi_threaded=False, stream_only=True)

    def _list_channels(self, send: Callable[[list[Channel]], None]) -> None:
        logic = (var for var in self._waveform().all_vars() if var.is_bit_vector and var.bitwidth)
        send([variable(var.full_name, str(var.signal_id), var.bitwidth) for var in logic])

    def _stream(self, sources: list[str], send: Callable[[_Block], None]) -> None:
        waveform = self._waveform()
        variables = {str(var.signal_id): var for var in waveform.all_vars()}
        for source in sources:
            _stream_one(waveform, variables[source], send)


def _stream_one(waveform: Any, var: Any, send: Callable[[_Block], None]) -> None:
    """Once for all the bits of a bus: asked for a signal a second time, pywellen gives nothing."""
    _, ticks, values = block = str(var.signal_id), array("Q"), list[int | str]()

    def note(tick: int, _: object, value: int | str) -> None:
        ticks.append(tick)
        values.append(value)
        if len(values) == BLOCK_EDGES:
            send(block)
            del ticks[:], values[:]

    waveform.stream_changes(note, [var])
    if values:
        send(block)


def _levels(values: list[int | str], shift: int | None) -> Ints:
    """pywellen gives a number, or the bits if some are X or Z."""
    known = {
        value: bit_level(value, shift) if isinstance(value, str) else value >> (shift or 0) & 1
        for value in set(values)
    }
    return np.fromiter(map(known.__getitem__, values), np.int64, len(values))


def _survey(file: io.BufferedIOBase, wrapped: bool = False) -> tuple[bytes, bytes]:
    """Walk the blocks, to refuse a cut or oversized file before unpacking.

    Gives the header, and the block that says when dumping was off.
    """
    header, blackouts = file.read(HEADER.size), b""
    position = unpacked = 0
    while file.seek(position) == position and (opening := file.read(BLOCK.size)):
        kind, length = BLOCK.unpack(opening)
        body = file.read(min(length, LONGEST_BLACKOUTS) if kind == BLACKOUTS else 24)
        if kind == BLACKOUTS:
            blackouts = body[: length - 8]
        if kind in UNPACKED_SIZE_AT:
            unpacked += struct.unpack_from(">Q", body, UNPACKED_SIZE_AT[kind])[0]
        position += 1 + length
        limit_size(max(unpacked, position))
        file.seek(position - 1)
        if length < 8 or not file.read(1):
            raise InputError(DAMAGED if 0 < length < 8 else TRUNCATED)
        if kind == GZIP_WRAPPER and not wrapped:
            file.seek(BLOCK.size + 8)
            return _survey(gzip.GzipFile(fileobj=io.BytesIO(file.read())), wrapped=True)
    return header, blackouts


def _gaps(blackouts: bytes, first: int, last: int) -> list[tuple[int, int]]:
    """After a count, the block has each switch's new state and its ticks since the one before."""
    numbers = [
        sum((byte & 0x7F) << 7 * place for place, byte in enumerate(number))
        for number in re.findall(rb"[\x80-\xff]{0,9}[\x00-\x7f]", blackouts)
    ]
    gaps, off = [], None
    for is_on, tick in zip(numbers[1::2], accumulate(numbers[2::2]), strict=False):
        tick = min(max(tick, first), last)
        if not is_on and off is None:
            off = tick
        elif is_on and off is not None:
            gaps.append((off, tick))
            off = None
    return gaps if off is None else [*gaps, (off, last)]
