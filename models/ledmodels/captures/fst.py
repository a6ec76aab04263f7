"""GTKWave's Fast Signal Trace, through pywellen."""

import faulthandler
import gzip
import io
import multiprocessing
import os
import re
import struct
import zlib
from bisect import bisect_right
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from fractions import Fraction
from itertools import accumulate
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeVar

import pywellen  # type: ignore[import-untyped]

from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    limit_edges,
    limit_size,
    scaled,
)
from ledmodels.captures.channels import Channel
from ledmodels.captures.track import Track
from ledmodels.captures.vcd import variable
from ledmodels.captures.vcd_syntax import bit_level
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN
from ledmodels.units import S

T = TypeVar("T")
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
        self.channels = _in_child(self._list_channels)

    def _read(self, channels: Sequence[Channel]) -> Recording:
        duration = scaled(self._last - self._first, self._unit)
        limit_duration(duration)
        if any(channel.shift is not None for channel in channels):
            # pywellen does not pass on the declared range.
            self.assumptions.append("in an FST file, a bus's least significant bit is taken as 0")
        tracks = _in_child(self._read_tracks, channels)
        recording = Recording(tracks, scaled(self._first, self._unit), duration, int(self._unit))
        recording.gaps = [(self._time(off), self._time(on)) for off, on in self._gaps if on > off]
        recording.has_end = not any(track and track.times[-1] == duration for track in tracks)
        return recording

    def _time(self, tick: int) -> int:
        return scaled(tick - self._first, self._unit)

    def _is_off(self, tick: int) -> bool:
        """From `$dumpoff` up to `$dumpon`, or to the very end."""
        before = bisect_right(self._gaps, tick, key=itemgetter(0))
        return before > 0 and (tick < self._gaps[before - 1][1] or tick == self._gaps[-1][0])

    def _variables(self) -> list[Any]:
        return list(pywellen.Waveform(str(self.path), multi_threaded=False).all_vars())

    def _list_channels(self) -> list[Channel]:
        return [
            variable(var.full_name, str(var.signal_id), var.bitwidth)
            for var in self._variables()
            if var.is_bit_vector and var.bitwidth
        ]

    def _read_tracks(self, channels: Sequence[Channel]) -> list[Track]:
        variables = {str(var.signal_id): var for var in self._variables()}
        tracks = []
        for channel in channels:
            signal, track = variables[str(channel.source)].signal, Track()
            limit_edges(len(signal))
            previous = self._first
            for tick, value in signal:
                if not previous <= tick <= self._last:
                    raise InputError(DAMAGED)
                bits = value if isinstance(value, str) else f"{value:b}"
                level = bit_level(bits, channel.shift)
                if level != UNKNOWN or not self._is_off(tick):
                    track.set(self._time(tick), level)
                previous = tick
            tracks.append(track)
        return tracks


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


def _in_child(work: Callable[..., T], *arguments: object) -> T:
    """On a damaged file pywellen may print, panic or abort, so it gets a process of its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as child:
        try:
            return child.submit(_silently, work, *arguments).result()
        except BrokenProcessPool:
            raise InputError(DAMAGED) from None


def _silently(work: Callable[..., T], *arguments: object) -> T:
    faulthandler.disable()
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    try:
        return work(*arguments)
    except InputError:
        raise
    except BaseException:  # A Rust panic is no Exception.
        raise InputError(DAMAGED) from None
