"""Where a bit that enters at SDI ends up, in one chip or a chain, by either reading of Table 7."""

from __future__ import annotations

from ledmodels.chip import Chip
from ledmodels.findings import Times, Truth
from ledmodels.stp16cpc26.datasheet import OUTPUTS


def was_running(second_clock: int, period: int) -> bool:
    """The clock before the first would have come before the trace began, at time 0."""
    return second_clock <= 2 * period


class Chain:
    """A history is the bits shifted in, the newest lowest. A word has OUT0 of chip 1 lowest."""

    def __init__(self, chip: Chip) -> None:
        self.chips = chip["chain"]
        self.channels = OUTPUTS * self.chips
        self._literal = chip["table7_literal"]
        # As printed, SDO is a 17th stage, which feeds no output.
        self.pitch = OUTPUTS + self._literal
        self.stages = self.pitch * self.chips
        self.bits = self.stages - self._literal
        """The clocks that it takes to reach every output."""

    def word(self, history: int) -> int:
        """What the shift registers offer their latches."""
        if not self._literal:
            return history
        oldest_first = f"{history:0{self.stages}b}"
        starts = range(0, self.stages, self.pitch)
        return int("".join(oldest_first[sdo + OUTPUTS : sdo : -1] for sdo in starts), 2)

    def frame(self, word: int) -> str:
        """The bits that put `word` in the shift registers, the first to be sent leftmost."""
        bits = f"{word:0{self.channels}b}"
        if not self._literal:
            return bits
        return "0".join(bits[i : i + OUTPUTS][::-1] for i in range(0, self.channels, OUTPUTS))

    def is_short(self, clocks: Times) -> Truth:
        """With no clock at all the same word is latched again, which spoils nothing."""
        return (clocks > 0) & (clocks < self.bits)

    def shortfall(self, clocks: int) -> str:
        whole = "chip" if self.chips == 1 else f"chain of {self.chips}"
        return (
            f"the {whole} gets fewer clocks than it has bits ({clocks} of {self.bits}), "
            "so the rest of the word is old bits, moved along"
        )
