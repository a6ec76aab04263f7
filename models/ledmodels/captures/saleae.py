"""Saleae Logic 2's binary export, versions 0 and 1: one file a channel, alone or in a folder."""

import math
import re
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ledmodels.captures.arrays import BLOCK_BYTES, Floats, Ints, extend, sample_times, widened
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Progress,
    Recording,
    limit_duration,
    limit_edges,
    limit_size,
    part_of,
    sample_period,
)
from ledmodels.captures.channels import Channel, printable, with_aliases
from ledmodels.captures.signatures import files_of
from ledmodels.captures.track import Track
from ledmodels.captures.volts import digitise
from ledmodels.errors import InputError
from ledmodels.units import S

DIGITAL, ANALOG = 0, 1
ITEMS: dict[int, np.dtype[Any]] = {DIGITAL: np.dtype("<f8"), ANALOG: np.dtype("<f4")}
"""The time of a transition, and a sample's volts."""
MOST_STRETCHES = 100_000


@dataclass
class _Stretch:
    """Recorded without a break. Times are the file's own, in seconds."""

    begin: float
    end: float
    rate: Fraction | None
    first_level: int
    count: int
    offset: int


@dataclass
class _File:
    path: Path
    kind: int
    stretches: list[_Stretch]

    def items(self, stretch: _Stretch, progress: Progress) -> Iterator[tuple[Ints, Floats]]:
        """Each item's number and value, in blocks."""
        item, size = ITEMS[self.kind], self.path.stat().st_size
        with self.path.open("rb") as file:
            file.seek(stretch.offset)
            for first in range(0, stretch.count, most := BLOCK_BYTES // item.itemsize):
                numbers = np.arange(first, min(first + most, stretch.count))
                yield numbers, widened(np.fromfile(file, item, len(numbers)))
                progress(file.tell() / size)


class SaleaeExport(Capture):
    format = "Saleae binary export"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        paths = sorted(files_of(path), key=_order) if path.is_dir() else [path]
        limit_size(sum(each.stat().st_size for each in paths))
        self._files = []
        for each in paths:
            try:
                self._files.append(_survey(each))
            except InputError as error:
                raise InputError(f"{each.name}: {error}" if path.is_dir() else error) from None
        self.channels = [_channel(each, n, paths) for n, each in enumerate(paths)]

    def _read(self, channels: Sequence[Channel]) -> Recording:
        files = [self._files[int(channel.source)] for channel in channels]
        stretches = [stretch for file in files or self._files for stretch in file.stretches]
        if empty := [file.path.name for file in files or self._files if not file.stretches]:
            raise InputError(f"{empty[0]} holds no samples: was the channel switched on?")
        begin = min(stretch.begin for stretch in stretches)
        span = max(stretch.end for stretch in stretches) - begin
        duration = round(Fraction(span) * S)
        limit_duration(duration)
        rates = [stretch.rate for stretch in stretches if stretch.rate]
        resolution = sample_period(min(rates)) if rates else 0
        if not rates:
            self.assume_exact_times()
        recording = Recording([], round(Fraction(begin) * S), duration, resolution)
        for n, (channel, file) in enumerate(zip(channels, files, strict=True)):
            progress = part_of(self.progress, n, len(files))
            if file.kind == ANALOG:
                track = digitise(
                    self, recording, channel.name, partial(_volts, file, begin, progress)
                )
            else:
                track = _levels(file, begin, progress)
                ends = [round((stretch.end - begin) * S) for stretch in file.stretches]
                begins = [round((stretch.begin - begin) * S) for stretch in file.stretches[1:]]
                gaps = zip(ends, [*begins, duration], strict=True)
                recording.gaps += [(a, b) for a, b in gaps if b - a > max(resolution, 1)]
            recording.tracks.append(track)
        return recording


def _order(path: Path) -> tuple[bool, int, str]:
    return not path.name.startswith("digital"), len(path.name), path.name


def _channel(path: Path, source: int, paths: Sequence[Path]) -> Channel:
    """The export drops the channels' names, but people rename the files."""
    aliases = [path.name]
    match = re.fullmatch("(digital|analog)_([0-9]+)", path.stem)
    if match and (match[1] == "digital" or path.with_stem(f"digital_{match[2]}") not in paths):
        aliases += [match[2], f"Channel {match[2]}", f"D{match[2]}"]
    return with_aliases(Channel(printable(path.stem), source), aliases)


def _survey(path: Path) -> _File:
    size = path.stat().st_size
    with path.open("rb") as file:
        version, kind = _fields(file, "<8xii")
        if version not in (0, 1) or kind not in ITEMS:
            raise InputError(
                f"it is a Saleae file of version {version} and type {kind}, such as a part of a "
                ".sal capture; in Logic 2 use File, Export Raw Data, as binary or CSV"
            )
        (count,) = _fields(file, "<Q") if version else (1,)
        if count > MOST_STRETCHES:
            raise InputError(f"it has over {MOST_STRETCHES:,} segments; export a shorter stretch")
        stretches: list[_Stretch] = []
        for _ in range(count):
            stretch = (_analog if kind == ANALOG else _digital)(file, version)
            end = stretch.offset + stretch.count * ITEMS[kind].itemsize
            if end > size:
                raise InputError(
                    f"it is truncated: it has {size} bytes of at least {end}; export it again"
                )
            # The rounding of an end may take it just past the next beginning.
            earliest = stretches[-1].end - 1e-12 if stretches else -1e12
            if not earliest <= stretch.begin <= stretch.end < 1e12:
                raise InputError("its times are out of order: the file is damaged")
            stretches.append(stretch)
            file.seek(end)
    return _File(path, kind, stretches)


def _digital(file: BinaryIO, version: int) -> _Stretch:
    if version:
        level, rate, begin, end, count = _fields(file, "<IdddQ")
    else:
        (level, begin, end, count), rate = _fields(file, "<IddQ"), 0
    if level > 1:
        raise InputError(f"its first level is {level}, not 0 or 1: the file is damaged")
    return _Stretch(begin, end, _rate(rate) if rate else None, level, count, file.tell())


def _analog(file: BinaryIO, version: int) -> _Stretch:
    begin, full_rate, downsample, count = _fields(file, "<d8xdqQ" if version else "<dQQQ")
    rate = _rate(full_rate) / max(downsample, 1)
    return _Stretch(begin, begin + float(count / rate), rate, 0, count, file.tell())


def _rate(hz: float) -> Fraction:
    if not (math.isfinite(hz) and 1e-3 <= hz <= S):
        raise InputError(f"its sample rate is {hz:g} Hz: the file is damaged")
    return Fraction(hz)


def _fields(file: BinaryIO, layout: str) -> tuple[Any, ...]:
    try:
        return struct.unpack(layout, file.read(struct.calcsize(layout)))
    except struct.error:
        raise InputError("it is truncated: it ends inside a header; export it again") from None


def _levels(file: _File, begin: float, progress: Progress) -> Track:
    limit_edges(sum(stretch.count for stretch in file.stretches))
    track, last = Track(), 0
    for stretch in file.stretches:
        last = max(last, round((stretch.begin - begin) * S))
        track.set(last, stretch.first_level)
        for numbers, seconds in file.items(stretch, progress):
            inside = (seconds >= stretch.begin) & (seconds <= stretch.end)
            times = np.rint((seconds[inside] - begin) * S).astype(np.int64)
            if not inside.all() or (np.diff(times, prepend=last) < 0).any():
                raise InputError(f"the times of {file.path.name} are out of order: it is damaged")
            extend(track, times, (numbers + stretch.first_level + 1) % 2)
            last = int(times[-1])
    return track


def _volts(file: _File, begin: float, progress: Progress) -> Iterator[tuple[Ints, Floats]]:
    for stretch in file.stretches:
        assert stretch.rate
        offset = round((stretch.begin - begin) * S)
        for numbers, volts in file.items(stretch, progress):
            yield offset + sample_times(numbers, S / stretch.rate), volts
