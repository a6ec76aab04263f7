"""A block of edges, parted by the glitch filter into the pulses that it drops and the rest."""

from typing import NamedTuple

import numpy as np

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import Mask
from ledmodels.captures.arrays import Ints
from ledmodels.ktd3156.datasheet import PWM
from ledmodels.ktd3156.player.scans import after, streak


class Cycles:
    """The periods between the edges given, which begin with a rise."""

    def __init__(self, edges: Ints) -> None:
        self.rises = edges[::2]
        self.rose, self.ended = self.rises[:-1], self.rises[1:]
        self.fell = edges[1:-1:2]
        self.high, self.low = self.fell - self.rose, self.ended - self.fell
        self.period = self.high + self.low

    def __len__(self) -> int:
        return len(self.rose)


class Glitches(NamedTuple):
    t: Ints
    width: Ints
    high: Mask
    passed_before: Ints
    """How many of the block's edges have passed by then. Those of one train have the same."""


class Traffic:
    def __init__(self, block: Block, pending: int | None, glitch: int) -> None:
        """`pending` is the edge before the block, if its level had yet to outlast the filter."""
        edges = block.times[PWM] if pending is None else after([pending], block.times[PWM])
        first_level = block.before[PWM] ^ (pending is None)
        widths = np.diff(edges)
        # The edge that ends a glitch begins none.
        begins = np.flatnonzero(streak(widths < glitch) & 1)
        kept = np.ones(len(edges), bool)
        kept[begins] = kept[begins + 1] = False

        self.passed: Ints = edges[:-1][kept[:-1]]
        self.first_rises = bool(first_level)
        """The first edge to pass is a rise."""
        self.pending = int(edges[-1]) if kept[-1] else None
        high = (begins & 1) != first_level
        self.glitches = Glitches(
            edges[begins], widths[begins], high, begins - 2 * np.arange(len(begins))
        )

    def since_rise(self, rose: int | None, fell: int | None) -> Ints:
        """The edges that passed, from a rise on: the last one before the block, if there is any."""
        if rose is None:
            return self.passed[not self.first_rises :]
        return after([rose] if fell is None else [rose, fell], self.passed)
