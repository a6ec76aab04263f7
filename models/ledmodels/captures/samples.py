"""Finds the edges in a stream of samples that have a bit for each channel."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ledmodels.captures.arrays import BLOCK_BYTES, BLOCK_EDGES, Ints, extend, sample_times
from ledmodels.captures.track import Track

Tap = tuple[int, Track]
"""A bit, and the track that follows it."""


def whole_samples(blocks: Iterable[bytes], size: int) -> Iterator[bytes]:
    """The same bytes, wherever they were cut, in blocks of whole samples."""
    rest = b""
    for block in blocks:
        block = rest + block
        cut = len(block) - len(block) % size
        rest = block[cut:]
        if cut:
            yield block[:cut]


def find_edges(blocks: Iterable[bytes], size: int, period: Fraction, taps: Sequence[Tap]) -> None:
    """`size` is the bytes in a sample. It is taken as the widest numbers that it divides into."""
    width = math.gcd(size, 8)
    number, by_lane = np.dtype(f"<u{width}"), dict[int, list[Tap]]()
    for bit, track in taps:
        by_lane.setdefault(bit // (8 * width), []).append((bit % (8 * width), track))
    lanes = {n: _Lane(number, own, period) for n, own in by_lane.items()}
    for block in whole_samples(blocks, size):
        for n, lane in lanes.items():
            lane.scan(np.frombuffer(block, number)[n :: size // width])
    for lane in lanes.values():
        lane.flush()


class _Lane:
    """One pass over the samples serves all the bits in a number, as few samples differ."""

    def __init__(self, number: np.dtype[Any], taps: Sequence[Tap], period: Fraction) -> None:
        self._taps, self._period = taps, period
        self._mask = number.type(sum({1 << bit for bit, _ in taps}))
        self._places: list[Ints] = []
        self._states: list[NDArray[Any]] = []
        self._samples = self._pending = 0
        self._last = -1
        # Fresh arrays of this size would cost more than the work done in them.
        self._masked, self._differs = np.empty(BLOCK_BYTES, number), np.empty(BLOCK_BYTES, bool)

    def scan(self, samples: NDArray[Any]) -> None:
        masked, differs = self._masked[: len(samples)], self._differs[: len(samples)]
        np.bitwise_and(samples, self._mask, out=masked)
        np.not_equal(masked[1:], masked[:-1], out=differs[1:])
        differs[0], self._last = int(masked[0]) != self._last, int(masked[-1])
        places = differs.nonzero()[0]
        self._places.append(places + self._samples)
        self._states.append(masked.take(places))
        self._samples += len(samples)
        self._pending += len(places) + 1
        if self._pending > BLOCK_EDGES:
            self.flush()

    def flush(self) -> None:
        if self._places:
            times = sample_times(np.concatenate(self._places), self._period)
            states = np.concatenate(self._states)
            for bit, track in self._taps:
                extend(track, times, (states >> bit & 1).astype(np.int64))
        self._places, self._states, self._pending = [], [], 0
