"""The serial port's frames, a block at a time."""

import numpy as np

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import Count, united
from ledmodels.bulk.run import Column
from ledmodels.bulk.serial_player import Outputs, changes
from ledmodels.captures.arrays import Ints
from ledmodels.sm8133b.datasheet import EN, FRAME_BITS, RESETB, SCK, SDA


class Receiver:
    """A count of clocks and the word of the first eight, both cleared at some places or times."""

    def __init__(self, clocks: int, word: int, rises: Ints, bits: Column, cleared: Ints) -> None:
        self.clocks = Count(clocks, rises, cleared)
        counts = self.clocks.after(rises).clip(max=FRAME_BITS + 1)
        # With each bit put straight into its last place, a word is a sum.
        worth = np.where(bits, 1 << FRAME_BITS >> counts, 0)
        self._sum = Count(word << max(FRAME_BITS - clocks, 0), rises, cleared, worth)
        self.last_word = self._sum.last >> max(FRAME_BITS - self.clocks.last, 0)

    def word_before(self, places: Ints) -> Ints:
        to_come: Ints = (FRAME_BITS - self.clocks.before(places)).clip(0)
        return self._sum.before(places) >> to_come


class Frames:
    """One block as the model receives it: a clock edge meets the new levels of the other pins."""

    def __init__(self, clocks: int, word: int, block: Block) -> None:
        rises, ends = block.rises(SCK), block.falls(EN)
        # A level that SCK already has when a reset ends is no edge.
        awake = block.levels(RESETB, rises) & block.levels(RESETB, rises - 1)
        self._rises = rises = rises[awake & block.levels(EN, rises) == 1]
        self.resets = block.falls(RESETB)
        self._cleared = united(ends, self.resets)
        self._before = min(clocks, FRAME_BITS), word
        self.receiver = Receiver(clocks, word, rises, block.levels(SDA, rises), self._cleared)

        in_reset = block.levels(RESETB, ends) == 0
        self.lost, ends = ends[in_reset], ends[~in_reset]
        spare_bits = self.receiver.clocks.before(ends) - FRAME_BITS
        self.t, self.spare_bits = ends[spare_bits >= 0], spare_bits[spare_bits >= 0]
        """Of each frame that acts."""
        self.words = self.receiver.word_before(self.t)

    def outputs(self) -> Outputs:
        times, (bits_before, word_before) = united(self._rises, self._cleared), self._before
        bits = self.receiver.clocks.after(times).clip(max=FRAME_BITS)
        return {
            "bits_o": changes(times, bits, bits_before),
            "frame_o": changes(times, self.receiver.word_before(times + 1), word_before),
        }
