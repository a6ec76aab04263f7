"""GTKWave's Fast Signal Trace, through pywellen."""

import gzip
import io
import re
import struct
import zlib
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, chain, islice
from operator import itemgetter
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
    limit_edges,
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
        self.channels = list(chain.from_iterable(in_child(self._list_channels(), DAMAGED)))

    def _read(self, channels: Sequence[Channel]) -> Recording:
        duration = scaled(self._last - self._first, self._unit)
        limit_duration(duration)
        if any(channel.shift is not None for channel in channels):
            # pywellen does not pass on the declared range.
            self.assumptions.append("in an FST file, a bus's least significant bit is taken as 0")
        tracks = [Track() for _ in channels]
        for n, share, times, levels in in_child(self._changes(channels), DAMAGED):
            extend(tracks[n], times, levels)
            self.progress((n + share) / len(channels))
        recording = Recording(tracks, scaled(self._first, self._unit), duration, int(self._unit))
        recording.gaps = [(self._time(off), self._time(on)) for off, on in self._gaps if on > off]
        recording.has_end = not any(track and track.times[-1] == duration for track in tracks)
        return recording

    def opening(self, channel: Channel) -> Track:
        track = Track()
        with naming(self.path):
            limit_duration(scaled(self._last - self._first, self._unit))
            for _, _, times, levels in in_child(islice(self._changes([channel]), 1), DAMAGED):
                extend(track, times, levels)
        return without_last(track)

    def _time(self, tick: int) -> int:
        return scaled(tick - self._first, self._unit)

    def _are_off(self, ticks: Ints) -> Bools:
        """From `$dumpoff` up to `$dumpon`, or to the very end."""
        offs, ons = np.array(self._gaps, ticks.dtype).T
        before = np.searchsorted(offs, ticks, "right")
        are_off: Bools = (before > 0) & (ticks < ons[before - 1]) | (ticks == offs[-1])
        return are_off

    def _variables(self) -> list[Any]:
        return list(pywellen.Waveform(str(self.path), multi_threaded=False).all_vars())

    def _list_channels(self) -> Iterator[list[Channel]]:
        yield [
            variable(var.full_name, str(var.signal_id), var.bitwidth)
            for var in self._variables()
            if var.is_bit_vector and var.bitwidth
        ]

    def _changes(self, channels: Sequence[Channel]) -> Iterator[tuple[int, float, Ints, Ints]]:
        """In blocks, each with its channel's number and the share of that channel so far."""
        variables = {str(var.signal_id): var for var in self._variables()}
        # Femtoseconds outgrow a signed number in under three hours.
        tick_type = np.int64 if self._last < 1 << 63 else object
        for n, channel in enumerate(channels):
            signal, previous, done = variables[str(channel.source)].signal, self._first, 0
            limit_edges(len(signal))
            stream = iter(signal)
            while block := list(islice(stream, BLOCK_EDGES)):
                ticks = np.fromiter(map(itemgetter(0), block), tick_type, len(block))
                if (np.diff(ticks, prepend=previous, append=self._last) < 0).any():
                    raise InputError(DAMAGED)
                levels = _levels(list(map(itemgetter(1), block)), channel.shift)
                previous, done = ticks[-1], done + len(block)
                if self._gaps:
                    on_a_wire = (levels != UNKNOWN) | ~self._are_off(ticks)
                    ticks, levels = ticks[on_a_wire], levels[on_a_wire]
                times = sample_times(ticks - self._first, self._unit).astype(np.int64)
                yield n, done / len(signal), times, levels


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
