"""DSView's own files (.dsl): a zip with a stream of bits for each channel, first bit lowest."""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from ledmodels.captures import times
from ledmodels.captures.archive import numbered, numbered_names, open_archive, read_keys, unpack
from ledmodels.captures.arrays import BLOCK_EDGES, Bytes, extend, sample_times
from ledmodels.captures.capture import (
    Capture,
    Hints,
    Progress,
    Recording,
    limit_duration,
    part_of,
    sample_period,
    scaled,
)
from ledmodels.captures.channels import Channel
from ledmodels.captures.track import Track
from ledmodels.errors import InputError
from ledmodels.units import S

LOGIC_MODE = "0"
# DSView counts every sample, but stores only whole words of them.
WORD_BITS = 64


class DsViewSession(Capture):
    format = "DSView session"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        with open_archive(path) as archive:
            header = read_keys(archive, "header").get("header", {})
            members = archive.namelist()
        if header.get("device mode", LOGIC_MODE) != LOGIC_MODE:
            raise InputError("DSView saved it as an oscilloscope or data logger; export CSV")
        if "data" in members:
            raise InputError("it is in DSView's first format; save it from a newer DSView")
        if not re.fullmatch("[0-9]{1,18}", header.get("total samples", "")):
            raise InputError("its header gives no number of samples: the file is damaged")
        self._samples = int(header["total samples"])
        stored = {int(m[1]) for name in members if (m := re.match("L-([0-9]{1,4})/[0-9]", name))}
        if not (stored and self._samples):
            raise InputError("it holds no logic samples; run the capture before saving it")
        names = numbered_names(header, "probe")
        if list(names) == list(range(len(stored))):
            # A header may count the enabled channels from 0, whatever their own numbers.
            names = dict(zip(sorted(stored), names.values(), strict=True))
        self.channels = [Channel(names.get(n, str(n)), n) for n in sorted(stored | set(names))]
        rate = hints.sample_rate or times.sample_rate(header.get("samplerate", ""))
        if rate is None:
            raise InputError("its header gives no sample rate; give --sample-rate")
        self._rate = rate

    def _read(self, channels: Sequence[Channel]) -> Recording:
        duration = scaled(self._samples, S / self._rate)
        limit_duration(duration)
        with open_archive(self.path) as archive:
            tracks = [
                self._track(archive, channel, part_of(self.progress, n, len(channels)))
                for n, channel in enumerate(channels)
            ]
        return Recording(tracks, 0, duration, sample_period(self._rate))

    def _track(self, archive: zipfile.ZipFile, channel: Channel, progress: Progress) -> Track:
        chunks = numbered(archive, f"L-{channel.source}/", 0)
        stored = 8 * sum(chunk.file_size for chunk in chunks)
        if not stored or stored <= self._samples - WORD_BITS:
            raise InputError(
                f"{channel.name} has {stored} of its {self._samples} samples: "
                "the file is damaged; save it again"
            )
        track, count = Track(), 0
        for packed in _pieces(unpack(archive, chunks, progress)):
            # A byte holds no edge if it is all one level and repeats the byte before it.
            busy = (packed != 0) & (packed != 0xFF)
            busy[1:] |= packed[1:] != packed[:-1]
            busy[:1] = True
            places = np.flatnonzero(busy)
            levels = np.unpackbits(packed[places], bitorder="little")
            edges = np.flatnonzero(np.append(True, levels[1:] != levels[:-1])[: len(levels)])
            samples = count + 8 * places[edges >> 3] + (edges & 7)
            taken = slice(np.searchsorted(samples, self._samples))
            times = sample_times(samples[taken], S / self._rate)
            extend(track, times, levels[edges[taken]].astype(np.int64))
            count += 8 * len(packed)
        return track


def _pieces(blocks: Iterable[bytes]) -> Iterator[Bytes]:
    """Each bit may be an edge, which takes hundreds of times its room while it is worked on."""
    for block in blocks:
        for first in range(0, len(block), BLOCK_EDGES):
            yield np.frombuffer(block, np.uint8)[first : first + BLOCK_EDGES]
