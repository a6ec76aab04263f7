"""sigrok session files (.sr), versions 1 and 2: a zip of raw samples, read a block at a time."""

import configparser
import copy
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import cast

import numpy as np
from isal import igzip_lib, isal_zlib

from ledmodels.captures import times
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    limit_edges,
    limit_size,
    sample_period,
    scaled,
)
from ledmodels.captures.channels import Channel, printable
from ledmodels.captures.track import Track
from ledmodels.errors import InputError
from ledmodels.units import S

# Small enough to stay in the processor's cache between numpy's passes.
BLOCK_BYTES = 1 << 18
LONGEST_METADATA = 1 << 20
ISAL_ERROR = cast(type[Exception], igzip_lib.IsalError)  # Its stub calls it an instance.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class SigrokSession(Capture):
    format = "sigrok session"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        with self._archive() as archive:
            limit_size(sum(member.file_size for member in archive.infolist()))
            device = _device(archive)
            self._chunks = _chunks(archive, device.get("capturefile", "logic-1"))
        size = device.get("unitsize", "")
        if not re.fullmatch("[1-9][0-9]{0,2}", size):
            raise InputError("its metadata gives no unitsize: the file is damaged")
        self._unit_size = int(size)
        self._samples, odd = divmod(sum(chunk.file_size for chunk in self._chunks), int(size))
        if odd or not self._samples:
            raise InputError("its samples are missing or end in mid-sample: the file is truncated")
        rate = hints.sample_rate or times.sample_rate(device.get("samplerate", ""))
        if rate is None:
            raise InputError("its metadata gives no sample rate; give --sample-rate")
        self._rate = rate
        # Old files count more probes than a sample has bits.
        self.channels = [
            Channel(printable(device[f"probe{bit + 1}"]), bit)
            for bit in range(8 * self._unit_size)
            if f"probe{bit + 1}" in device
        ]

    def _read(self, channels: Sequence[Channel]) -> Recording:
        period = S / self._rate
        duration = scaled(self._samples, period)
        limit_duration(duration)
        finders = [_EdgeFinder(int(channel.source), self._unit_size) for channel in channels]
        with self._archive() as archive:
            for chunk in self._chunks:
                for block in _unpack(archive, chunk):
                    limit_edges(max((finder.scan(block) for finder in finders), default=0))
        tracks = [Track() for _ in finders]
        for finder, track in zip(finders, tracks, strict=True):
            for sample, level in finder.edges():
                track.set(scaled(sample, period), level)
        return Recording(tracks, 0, duration, sample_period(self._rate))

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self.path) as archive:
                yield archive
        except InputError:
            raise
        except (*ZIP_ERRORS, ISAL_ERROR) as error:
            raise InputError(f"the zip archive is truncated or damaged ({error})") from None


class _EdgeFinder:
    """Follows one bit through the stream of samples, wherever the blocks happen to be cut."""

    def __init__(self, bit: int, unit_size: int) -> None:
        self._offset, self._mask, self._stride = bit // 8, 1 << bit % 8, unit_size
        self._found: list[np.ndarray] = []
        self._count = self._samples = 0
        self._first = self._last = -1

    def scan(self, block: bytes) -> int:
        """Returns the number of edges so far."""
        levels = np.frombuffer(block, np.uint8)[self._offset :: self._stride] & self._mask
        self._offset = (self._offset - len(block)) % self._stride
        if len(levels):
            edges = np.flatnonzero(levels[1:] != levels[:-1]) + (self._samples + 1)
            if levels[0] != self._last:
                edges = np.insert(edges, 0, self._samples)
            if not self._samples:
                self._first = int(levels[0] != 0)
            self._found.append(edges)
            self._count += len(edges)
            self._samples += len(levels)
            self._last = int(levels[-1])
        return self._count

    def edges(self) -> Iterator[tuple[int, int]]:
        """The sample number and new level of each edge, after those of the first sample."""
        level = self._first
        for edges in self._found:
            for sample in edges.tolist():
                yield sample, level
                level ^= 1


def _unpack(archive: zipfile.ZipFile, chunk: zipfile.ZipInfo) -> Iterator[bytes]:
    """Unpacking is most of a long capture's cost, and ISA-L is several times as fast as zlib."""
    if chunk.compress_type != zipfile.ZIP_DEFLATED:
        with archive.open(chunk) as member:
            yield from iter(lambda: member.read(BLOCK_BYTES), b"")
        return
    # Told that the member is stored and has no checksum, zipfile hands over its packed bytes.
    packed = copy.copy(chunk)
    packed.compress_type, packed.file_size = zipfile.ZIP_STORED, chunk.compress_size
    del packed.CRC
    inflater, size, crc = igzip_lib.IgzipDecompressor(), 0, 0
    with archive.open(packed) as member:
        while not inflater.eof and size <= chunk.file_size:
            data = member.read(BLOCK_BYTES) if inflater.needs_input else b""
            block = inflater.decompress(data, BLOCK_BYTES)
            if not data and not block and inflater.needs_input:
                break
            size, crc = size + len(block), isal_zlib.crc32(block, crc)
            yield block
    if (size, crc) != (chunk.file_size, chunk.CRC):
        raise zipfile.BadZipFile(f"{chunk.filename} has the wrong size or checksum")


def _device(archive: zipfile.ZipFile) -> configparser.SectionProxy:
    if not {"version", "metadata"} <= set(archive.namelist()):
        raise InputError(
            "it is a zip archive but no sigrok session; from other programs, export CSV or VCD"
        )
    with archive.open("version") as member:
        version = member.read(16).decode(errors="replace").strip()
    if version not in ("1", "2"):
        raise InputError(f"it is a sigrok session of version {version!r}; only 1 and 2 are known")
    metadata = configparser.ConfigParser(interpolation=None, strict=False)
    try:
        with archive.open("metadata") as member:
            metadata.read_string(member.read(LONGEST_METADATA).decode("utf-8-sig", "replace"))
        return metadata["device 1"]
    except (configparser.Error, KeyError):
        raise InputError("its metadata names no device: the file is damaged") from None


def _chunks(archive: zipfile.ZipFile, stem: str) -> list[zipfile.ZipInfo]:
    """Either version may hold one member, `logic-1`, or many, `logic-1-1` and up."""
    members = {member.filename: member for member in archive.infolist()}
    if stem in members:
        return [members[stem]]
    count = sum(name.startswith(f"{stem}-") for name in members)
    if count == 0:
        raise InputError("it holds no logic samples")
    try:
        return [members[f"{stem}-{number + 1}"] for number in range(count)]
    except KeyError as missing:
        raise InputError(f"its chunk {missing} is missing: the file is damaged") from None
