"""Between numpy's blocks of samples and a track."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ledmodels.captures.capture import limit_edges
from ledmodels.captures.track import FLOATING, Track
from ledmodels.trace import UNKNOWN

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
# Small enough to stay in the processor's cache between numpy's passes.
BLOCK_BYTES = 1 << 18
BLOCK_EDGES = 1 << 15
_SHARED_LEVELS = np.array([0, 1, UNKNOWN, FLOATING], object)


def sample_times(samples: Ints, period: Fraction) -> Ints:
    """`samples * period` to the nearest picosecond."""
    whole, rest = divmod(period.numerator, period.denominator)
    if not (rest and len(samples)):
        return samples * whole
    fits = (int(samples[-1]) + 1) * period.denominator < 1 << 61
    wide = samples if fits else samples.astype(object)
    parts = (2 * rest * wide + period.denominator) // (2 * period.denominator)
    return samples * whole + parts.astype(np.int64)


def widened(values: NDArray[np.floating]) -> Floats:
    # A damaged file may hold the kind of NaN that numpy warns of.
    with np.errstate(invalid="ignore"):
        return values.astype(np.float64)


def extend(track: Track, times: Ints, levels: Ints) -> None:
    """`Track.set` for each pair, in bulk."""
    if not len(times):
        return
    if (is_overruled := times[1:] == times[:-1]).any():
        last_of_instant = np.flatnonzero(np.append(~is_overruled, True))
        times, levels = times[last_of_instant], levels[last_of_instant]
    track.set(int(times[0]), int(levels[0]))
    differs = levels[1:] != levels[:-1]
    changes = slice(1, None) if differs.all() else np.flatnonzero(differs) + 1
    times, levels = times[changes], levels[changes]
    limit_edges(len(track) + len(times))
    track.times.frombytes(times.tobytes())
    track.values += listed(levels)


def in_blocks(track: Track) -> Iterator[tuple[Ints, Ints]]:
    """A track's times and values. Whole arrays of a long one would double its memory."""
    for first in range(0, len(track), BLOCK_EDGES):
        own = slice(first, first + BLOCK_EDGES)
        yield np.frombuffer(track.times[own], np.int64), _array(track.values[own])


def _array(levels: list[int]) -> Ints:
    try:
        return np.frombuffer(bytes(levels), np.uint8).astype(np.int64)
    except ValueError:  # X is no byte.
        return np.array(levels, np.int64)


def listed(levels: Ints) -> list[int]:
    """`tolist` would make a new object of 32 bytes for each X and Z."""
    if levels.min(initial=0) >= 0:
        return list(levels.astype(np.uint8).tobytes())
    return list(_SHARED_LEVELS[np.where(levels < 0, levels - UNKNOWN + 2, levels)])
