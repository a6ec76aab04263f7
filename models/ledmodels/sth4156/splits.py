"""Finds a split burst by data that comes without the address that its host always sends."""

from ledmodels.blocks.pulse_count.splits import LONGEST_INTERRUPT, SAME_PAUSE, Split
from ledmodels.sth4156.datasheet import DATA_MAX, WIRE

# So many writes with an address are a habit.
HABIT = 2
# An address that is split, and its data, make so many bursts of data.
BURSTS_A_SPLIT = 3


class Splits:
    def __init__(self) -> None:
        self._writes = self._strays = 0
        self._pauses = (0, 0)
        """The shortest and the longest between an address and its data."""
        self._ended = 0
        self._edges = self._edges_before = 0
        self._suspect: Split | None = None
        self._data_is_due = self._data_came = False
        """After the suspect, if that is an address."""

    def burst(self, t: int, ended: int, edges: int, first: bool) -> None:
        """The `first` after a shutdown needs no address."""
        wait, last = t - self._ended, 0 if first else self._edges
        due, self._data_is_due = self._data_is_due and wait < LONGEST_INTERRUPT, False
        if edges <= DATA_MAX < last:
            self._writes += 1
            self._add_pause(wait)
        elif edges <= DATA_MAX and last:
            self._strays += 1
            if due and not self._writes:
                self._data_came = True
                self._add_pause(wait)
            self._consider(wait, last, edges)
        self._ended, self._edges, self._edges_before = ended, edges, last

    def found(self) -> Split | None:
        shortest, longest = self._pauses
        # Three levels within moments, of which the first two make an address, need no habit.
        usual = self._writes >= HABIT or self._data_came
        few = self._strays <= max(BURSTS_A_SPLIT, self._writes // 2)
        if not (self._suspect and usual and few and longest <= SAME_PAUSE * shortest):
            return None
        return self._suspect if self._suspect.is_unlike(shortest, longest) else None

    def _add_pause(self, wait: int) -> None:
        self._pauses = min(self._pauses[0] or wait, wait), max(self._pauses[1], wait)

    def _consider(self, high: int, before: int, after: int) -> None:
        after_address, whole = self._edges_before > DATA_MAX, before + after
        if not (whole <= DATA_MAX if after_address else whole in WIRE.prefixes):
            return
        # The first half of a split address may have passed for the second half of data.
        open_case = self._suspect is None or (not after_address and self._suspect.whole <= DATA_MAX)
        if open_case and high < LONGEST_INTERRUPT:
            self._suspect = Split(self._ended, high, before, after)
            self._data_is_due = not after_address
