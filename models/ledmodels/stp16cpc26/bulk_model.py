"""The shift register, latch and output enable, a block at a time.

Every word that the chip holds is a window on one stream of bits. So a word is known here by its
*end* in that stream, and becomes a number, of up to 4096 bits, only when it is read.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import Count, Held, changed, united
from ledmodels.bulk.run import Run, Sketch
from ledmodels.bulk.serial_player import Outputs, changes
from ledmodels.captures.arrays import Ints
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.commands import enable_changes, latch_closes, latch_opens
from ledmodels.stp16cpc26.datasheet import CLK, LE, OE, OUTPUTS, SDI


class State(NamedTuple):
    """Between two blocks."""

    history: int = 0
    latched_history: int = 0
    """The history when the latch last took its word."""
    clocks: int = 0
    clocks_while_open: int = 0


@dataclass(frozen=True)
class Stream:
    """All that a block's commands and outputs keep of it: a bit for each clock."""

    chain: Chain
    bits: int
    """The newest lowest."""
    length: int

    def history(self, end: int) -> int:
        return self.bits >> (self.length - end) & ((1 << self.chain.stages) - 1)

    def word(self, end: int) -> int:
        return self.chain.word(self.history(end))

    def latch_opens(self, end: int, clocks: int) -> str:
        return latch_opens(self.chain, self.word(end), clocks)

    def latch_closes(self, end: int, clocks: int, while_open: int) -> str:
        return latch_closes(self.chain, self.word(end), clocks, while_open)

    def sketch(self, ends: Ints, clocks: Ints, while_open: Ints | int = 0) -> Sketch:
        """The word is only a figure, but the counts choose among wordings."""
        length = np.digitize(clocks, [1, 2, self.chain.bits, self.chain.bits + 1])
        return Sketch(2 * length + (while_open == 1), np.zeros(len(ends), bool))


class Shifted:
    """One block through the chip. A CLK edge finds SDI and LE at their levels of its instant."""

    def __init__(self, chain: Chain, before: State, block: Block) -> None:
        self._chain, self._block = chain, block
        self._rises = rises = block.rises(CLK)
        # Ahead of the block's own bits go a dark word, the latch's and the shift register's.
        self._dark, held, self._first = chain.stages, 2 * chain.stages, 3 * chain.stages
        past = f"{before.latched_history << chain.stages | before.history:0{self._first}b}"
        self._bits = np.append(
            np.frombuffer(past.encode(), np.uint8) & 1, block.levels(SDI, rises).astype(np.uint8)
        )
        packed = int.from_bytes(np.packbits(self._bits).tobytes()) >> (-len(self._bits) % 8)
        self._stream = stream = Stream(chain, packed, len(self._bits))

        opens, closes = block.rises(LE), block.falls(LE)
        through = rises[block.levels(LE, rises) == 1]
        self._latchings = united(opens, through)
        ends = self._first + rises.searchsorted(self._latchings, "right")
        ends = self._earliest_alike(np.append([self._dark, held], ends))
        self._held, self._latched = int(ends[1]), ends[2:]
        self._latch = Held(self._held, self._latchings, self._latched)
        self._clocks = Count(before.clocks, rises, closes)
        was_open = block.levels(LE, through - 1)
        self._while_open = Count(before.clocks_while_open, through, closes, was_open)
        self.after = State(
            stream.history(stream.length),
            stream.history(self._latch.last),
            self._clocks.last,
            self._while_open.last,
        )

    def commands(self) -> Run[str]:
        block, stream, latch, clocks = self._block, self._stream, self._latch, self._clocks
        opens, closes, enables = block.rises(LE), block.falls(LE), block.times[OE]
        closes = closes[self._while_open.before(closes) > 0]
        opened = latch.after(opens), clocks.after(opens)
        closed = latch.before(closes), clocks.before(closes), self._while_open.before(closes)
        return Run.merged(
            [
                Run.of(opens, stream.latch_opens, *opened, sketch=stream.sketch),
                Run.of(closes, stream.latch_closes, *closed, sketch=stream.sketch),
                Run.of(enables, enable_changes, block.levels(OE, enables)),
            ]
        )

    def light(self) -> Run[int]:
        block = self._block
        times = united(self._latchings, block.times[OE])
        ends = np.where(block.levels(OE, times), self._dark, self._latch.after(times))
        return self._words(times, ends, self._dark if block.before[OE] else self._held)

    def inner_outputs(self) -> Outputs:
        ends = np.arange(self._first, len(self._bits) + 1)
        shifted, sdo = self._earliest_alike(ends), self._bits[ends - self._chain.stages]
        return {
            "sdo_o": changes(self._rises, sdo[1:], sdo[0]),
            "shift_o": self._words(self._rises, shifted[1:], shifted[0]),
            "latch_o": self._words(self._latchings, self._latched, self._held),
        }

    def _words(self, times: Ints, ends: Ints, before: int) -> Run[int]:
        moves = changed(ends, before)
        return Run.of(times[moves], self._stream.word, ends[moves].astype(np.int32))

    def _earliest_alike(self, ends: Ints) -> Ints:
        """For each of these sorted ends, the first of them that has the same word."""
        chain = self._chain
        one_chip = np.convolve(self._bits, 1 << np.arange(OUTPUTS), "valid").astype(np.uint16)
        windows = sliding_window_view(one_chip, chain.bits - OUTPUTS + 1)[:, :: chain.pitch]
        words = np.ascontiguousarray(windows[ends - chain.bits])
        whole = words if chain.chips == 1 else words.view(f"V{words[0].nbytes}")
        _, firsts, which = np.unique(whole.ravel(), return_index=True, return_inverse=True)
        return ends[firsts][which]
