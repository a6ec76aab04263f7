"""One signal's part of a trace, packed: a long capture costs 16 bytes an edge."""

import heapq
from array import array
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import repeat

from ledmodels.trace import UNKNOWN, Change

FLOATING = UNKNOWN + 1
"""Z, while a file is being read. A finished recording has `UNKNOWN` for it."""


@dataclass
class Track:
    """One signal's changes. Iterating gives each time and value."""

    times: "array[int]" = field(default_factory=lambda: array("q"))
    values: list[int] = field(default_factory=list)

    def set(self, t: int, value: int) -> None:
        """Keeps only changes, and of several values at one instant the last."""
        if self.times and self.times[-1] == t:
            self.times.pop()
            self.values.pop()
        if not self.values or self.values[-1] != value:
            self.times.append(t)
            self.values.append(value)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.times, self.values, strict=True)

    def __len__(self) -> int:
        return len(self.values)


def has_unknowns(track: Track) -> bool:
    """For a track of levels. One X outweighs all its highs, and adding is quicker than `in`."""
    return sum(track.values) < 0


def without_last(track: Track) -> Track:
    """For one that was read only in part: more may happen in the instant of its last change."""
    return Track(track.times[:-1], track.values[:-1])


@dataclass
class Stretches:
    """Spans of time, in order, packed as a track is."""

    since: "array[int]" = field(default_factory=lambda: array("q"))
    until: "array[int]" = field(default_factory=lambda: array("q"))

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.since, self.until, strict=True)

    def __len__(self) -> int:
        return len(self.since)


def merge(tracks: Mapping[str, Track]) -> Iterator[Change]:
    """The tracks as one trace."""
    streams = (
        map(Change, track.times, repeat(name), track.values) for name, track in tracks.items()
    )
    return heapq.merge(*streams)
