"""sigrok session files (.sr), versions 1 and 2, and DSView's export of them (srzip)."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from ledmodels.captures import times
from ledmodels.captures.archive import (
    numbered,
    numbered_names,
    open_archive,
    read_keys,
    read_text,
    unpack,
)
from ledmodels.captures.arrays import Floats, Ints, sample_times, widened
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Recording,
    limit_duration,
    sample_period,
    scaled,
)
from ledmodels.captures.channels import Channel
from ledmodels.captures.samples import find_edges, whole_samples
from ledmodels.captures.track import Track
from ledmodels.errors import InputError
from ledmodels.units import S

VOLTS = np.dtype("<f4")
# DSView's fork of libsigrok kept this number, at which sigrok itself wrote only version 1.
DSVIEW_LIBRARY = "0.2.0"


class SigrokSession(Capture):
    """A channel's source is its bit in a sample, or for volts the stem of its members' names."""

    format = "sigrok session"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        self.channels = []
        self._samples = 0
        with open_archive(path) as archive:
            version = read_text(archive, "version").strip()[:16]
            if version not in ("1", "2"):
                raise InputError(
                    f"it is a sigrok session of version {version!r}, and only 1 and 2 are known; "
                    "export VCD or CSV"
                )
            metadata = read_keys(archive, "metadata")
            if not (device := metadata.get("device 1")):
                raise InputError("its metadata names no device: the file is damaged")
            library = metadata.get("global", {}).get("sigrok version")
            self._find_logic(archive, device, (version, library) == ("2", DSVIEW_LIBRARY))
            self._find_volts(archive, device)
        if not self._samples:
            raise InputError("it holds no logic samples; run the capture before saving it")
        rate = hints.sample_rate or times.sample_rate(device.get("samplerate", ""))
        if rate is None:
            raise InputError("its metadata gives no sample rate; give --sample-rate")
        self._rate = rate

    def _find_logic(self, archive: zipfile.ZipFile, device: dict[str, str], dsview: bool) -> None:
        # Either version may hold one member, `logic-1`, or many, `logic-1-1` and up.
        stem = device.get("capturefile", "logic-1")
        whole = [member for member in archive.infolist() if member.filename == stem]
        self._chunks = whole[-1:] or numbered(archive, f"{stem}-", 1)
        if not self._chunks:
            return
        if not re.fullmatch("[1-9][0-9]{0,2}", device.get("unitsize", "")):
            raise InputError("its metadata gives no unitsize: the file is damaged")
        self._unit_size = int(device["unitsize"])
        self._samples = _count(self._chunks, self._unit_size)
        names = {
            number - 1: name for number, name in numbered_names(device, "probe").items() if number
        }
        if dsview and list(names) != list(range(len(names))):
            names = dict(enumerate(names.values()))
            self.assumptions.append(
                "DSView wrote this file: its enabled channels are taken as packed from bit 0"
            )
        # Old files count more probes than a sample has bits.
        bits = 8 * self._unit_size
        self.channels += [Channel(name, bit) for bit, name in names.items() if bit < bits]

    def _find_volts(self, archive: zipfile.ZipFile, device: dict[str, str]) -> None:
        has_logic = bool(self._samples)
        for number, name in numbered_names(device, "analog").items():
            if chunks := numbered(archive, stem := f"analog-1-{number}-", 1):
                self.channels.append(Channel(name, stem))
                if not has_logic:
                    self._samples = max(self._samples, _count(chunks, VOLTS.itemsize))

    def _read(self, channels: Sequence[Channel]) -> Recording:
        period = S / self._rate
        duration = scaled(self._samples, period)
        limit_duration(duration)
        recording = Recording([Track() for _ in channels], 0, duration, sample_period(self._rate))
        taps = [
            (channel.source, track)
            for channel, track in zip(channels, recording.tracks, strict=True)
            if isinstance(channel.source, int)
        ]
        with open_archive(self.path) as archive:
            if taps:
                find_edges(
                    unpack(archive, self._chunks, self.progress), self._unit_size, period, taps
                )
            for n, channel in enumerate(channels):
                if isinstance(channel.source, str):
                    from ledmodels.captures.volts import digitise

                    volts = partial(self._volts, archive, channel.source)
                    recording.tracks[n] = digitise(self, recording, channel.name, volts)
        return recording

    def _volts(self, archive: zipfile.ZipFile, stem: str) -> Iterator[tuple[Ints, Floats]]:
        count = 0
        blocks = unpack(archive, numbered(archive, stem, 1), self.progress)
        for block in whole_samples(blocks, VOLTS.itemsize):
            volts = np.frombuffer(block, VOLTS)[: self._samples - count]
            samples = np.arange(count, count := count + len(volts))
            yield sample_times(samples, S / self._rate), widened(volts)


def _count(chunks: Sequence[zipfile.ZipInfo], size: int) -> int:
    samples, odd = divmod(sum(chunk.file_size for chunk in chunks), size)
    if odd:
        raise InputError("its samples end in mid-sample: the file is damaged")
    return samples
