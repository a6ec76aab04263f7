"""A train of pulses, and the frames that timeouts cut it into."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ledmodels.blocks.pulse_count.bulk.states import held
from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.bulk.block import Block
from ledmodels.captures.arrays import Ints


class Train(NamedTuple):
    """Level n lasts from edge n to edge n + 1. Even levels are high; edge 0 is already played."""

    edges: Ints
    lasted: Ints

    @property
    def rises(self) -> Ints:
        return self.edges[::2]

    @property
    def highs(self) -> Ints:
        return self.lasted[::2]

    @property
    def lows(self) -> Ints:
        return self.lasted[1::2]

    @property
    def end(self) -> int:
        return int(self.edges[-1])


def find_train(block: Block, port: str) -> tuple[Block, Train, Block] | None:
    """With the edges before and after it. Those before hold a whole low, so the trace has begun."""
    first = 2 - block.before[port]
    pulses = (len(block) - first - 1) // 2
    if pulses < 1:
        return None
    edges = block.times[port][first : first + 2 * pulses + 1]
    train = Train(edges, np.diff(edges))
    return block.split(int(edges[0]))[0], train, block.split(train.end)[1]


class Frames:
    """Each frame ends with a level that times out, but for the last, which is still open."""

    def __init__(self, wire: Wire, train: Train, counted: int, pause: int, off: int) -> None:
        """The first frame has `counted` edges already. `pause` and `off` are the timeouts."""
        self.train = train
        self._falling = int(not wire.counts_rising)
        timed_out = np.empty(len(train.lasted), bool)
        timed_out[::2], timed_out[1::2] = train.highs >= pause, train.lows >= off
        self.timed_out = timed_out
        """For each level."""
        self.ends = np.flatnonzero(timed_out)
        """For each closed frame, its last level."""
        self.paused = self.ends & 1 == 0
        """For each closed frame: it ends in a pause, and not in a shutdown."""
        totals = np.append(-counted, self._total(np.append(self.ends, len(timed_out))))
        self._total_before: Ints = totals[:-1]
        self.edges, self.open_edges = np.diff(totals[:-1]), int(totals[-1] - totals[-2])

    @cached_property
    def of_level(self) -> Ints:
        """The frame of each level, and of the high that follows the train."""
        return np.append(0, self.timed_out.cumsum())

    @cached_property
    def counts(self) -> Ints:
        """The count during each of those."""
        before: Ints = self._total_before[self.of_level]
        return self._total(np.arange(len(before))) - before

    def first_edges(self, before: int) -> Ints:
        """States: the time at which the count last left 0, after each frame, the open one too."""
        first = 2 * (self._total_before + 1) - self._falling
        begins = (np.append(self.edges, self.open_edges) > 0) & (self._total_before >= 0)
        return held(before, begins, self.train.edges.take(first, mode="clip"))

    def _total(self, edge: Ints) -> Ints:
        """How many of the train's edges up to this one are of the kind that counts."""
        return (edge + self._falling) >> 1
