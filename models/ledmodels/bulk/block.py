"""A stretch of pin traffic as arrays. It is short enough that work on it stays in the cache."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ledmodels.captures.arrays import Ints
from ledmodels.captures.track import Track
from ledmodels.trace import Change

EDGES = 1 << 15


@dataclass(frozen=True)
class Block:
    """All the edges of some stretch of time. A pin's levels alternate, so only times are kept."""

    before: Mapping[str, int]
    """Each port's level before its first edge here."""
    times: Mapping[str, Ints]

    def __len__(self) -> int:
        return sum(map(len, self.times.values()))

    @property
    def last(self) -> int:
        """The time of the last edge."""
        return max(int(times[-1]) for times in self.times.values() if len(times))

    @property
    def after(self) -> dict[str, int]:
        return {port: level ^ len(self.times[port]) & 1 for port, level in self.before.items()}

    def rises(self, port: str) -> Ints:
        return self.times[port][self.before[port] :: 2]

    def falls(self, port: str) -> Ints:
        return self.times[port][1 - self.before[port] :: 2]

    def levels(self, port: str, times: Ints) -> Ints:
        """The port's level at each of these times, after any edge at that instant."""
        return (self.times[port].searchsorted(times, "right") + self.before[port]) & 1

    def split(self, t: int) -> tuple[Block, Block]:
        """The edges up to and at `t`, and those after it. Either may be empty."""
        cuts = {port: times.searchsorted(t, "right") for port, times in self.times.items()}
        head = Block(self.before, {port: self.times[port][:cut] for port, cut in cuts.items()})
        return head, Block(head.after, {port: self.times[port][cut:] for port, cut in cuts.items()})

    def changes(self) -> Iterator[Change]:
        """As a trace."""
        ports = sorted(self.times)
        counts = [len(self.times[port]) for port in ports]
        times = np.concatenate([self.times[port] for port in ports])
        levels = np.concatenate(
            [(np.arange(1, n + 1) + self.before[p]) & 1 for p, n in zip(ports, counts, strict=True)]
        )
        names = np.array(ports, object).repeat(counts)
        order = times.argsort(kind="stable")
        return map(Change, times[order].tolist(), names[order].tolist(), levels[order].tolist())


def levels_at(ports: Mapping[str, Track], t: int) -> dict[str, int]:
    return {port: track.values[bisect_right(track.times, t) - 1] for port, track in ports.items()}


def blocks(
    ports: Mapping[str, Track], since: int, until: int, edges: int = EDGES
) -> Iterator[Block]:
    """The edges after `since`, up to and at `until`, with no more than `edges` of a port in each.

    The tracks begin at 0, and hold only 0 and 1.
    """
    times = {port: np.frombuffer(track.times, np.int64) for port, track in ports.items()}
    rest = Block(dict.fromkeys(ports, 0), times).split(until)[0].split(since)[1]
    rest = Block(levels_at(ports, since), rest.times)
    while rest:
        full = (int(times[edges - 1]) for times in rest.times.values() if len(times) > edges)
        block, rest = rest.split(min(full, default=until))
        yield block
