"""`Framing`, a block at a time."""

from collections.abc import Iterator

import numpy as np

from ledmodels.bulk.edges import Count, Held, Mask, changed, or_never, or_none
from ledmodels.captures.arrays import Ints
from ledmodels.stp16cpc26.framing import PAUSE_RATIO, Framing, is_padding


class BulkFraming(Framing):
    def feed(self, rises: Ints, bits: Mask, latches: Ints) -> None:
        """All the calls of `clock` and `latch`. At one instant, the latch comes first."""
        if not self._frames:
            clocked = (rises.searchsorted(latches) > 0) | (self._rise is not None)
            idle, latches = latches[~clocked], latches[clocked]
            if len(idle):
                self.latch(int(idle[-1]))
            first = rises.searchsorted(latches[0]) if len(latches) else len(rises)
            self._first_frame(rises[:first], bits[:first])
            if not len(latches):
                return
            self.latch(int(latches[0]))
            rises, bits, latches = rises[first:], bits[first:], latches[1:]
        self._later_frames(rises, bits, latches)

    def _first_frame(self, rises: Ints, bits: Mask) -> None:
        """Only its first two clocks are unlike any others."""
        for t, bit in zip(rises[:2].tolist(), bits[:2].tolist(), strict=True):
            self.clock(t, bit)
        self._later_frames(rises[2:], bits[2:], rises[:0])

    def _later_frames(self, rises: Ints, bits: Mask, latches: Ints) -> None:
        last_rise = Held(or_never(self._rise), rises, rises)
        gaps = rises - last_rise.before(rises)
        clocks = Count(self._clocks, rises, latches)
        earlier = clocks.after(rises) - 1
        opening = earlier == 0
        latched = Held(or_never(self._latched_at), latches, latches)
        lead = rises[opening] - latched.after(rises[opening])
        self._leading_latches += int((PAUSE_RATIO * lead < gaps[opening] - lead).sum())

        period = Held.shortest(self._period, rises[~opening], gaps[~opening])
        over_latch = Held(self._gap_over_latch, rises[opening], gaps[opening])
        ones = Count(self._zeros < self._clocks, rises, latches, bits)
        zeros = Count(self._zeros, rises, latches, ones.after(rises) == 0)
        longest, before_gap = self._longest_gaps(
            rises, np.where(opening, 0, gaps), earlier, latches
        )

        filled = np.flatnonzero(clocks.before(latches))
        ends = latches[filled]
        pause = np.maximum(over_latch.before(ends), period.before(ends))
        offsets = before_gap[filled][longest[filled] > PAUSE_RATIO * pause]
        for offset, _, count in _tallied(offsets):
            self._count_offset(offset, count)
        lengths, last_clocks = clocks.before(ends), last_rise.before(ends)
        lengths[is_padding(lengths - self._chain.bits, zeros.before(ends))] = self._chain.bits
        for length, first, count in _tallied(lengths):
            self._count_length(length, int(last_clocks[first]), count)

        self._frames += len(ends)
        self._longest_wait = int((ends - last_clocks).max(initial=self._longest_wait))
        self._clocks, self._zeros, self._period = clocks.last, zeros.last, period.last
        self._rise, self._latched_at = or_none(last_rise.last), or_none(latched.last)
        self._began = int(np.append(self._began, rises[opening])[-1])
        self._gap_over_latch = over_latch.last
        self._longest_gap, self._clocks_before_gap = int(longest[-1]), int(before_gap[-1])

    def _longest_gaps(
        self, rises: Ints, gaps: Ints, earlier: Ints, latches: Ints
    ) -> tuple[Ints, Ints]:
        """For each latch's frame and the one left open: its longest gap, and the clocks before."""
        frames = np.append(0, latches.searchsorted(rises, "right"))
        gaps = np.append(self._longest_gap, gaps)
        earlier = np.append(self._clocks_before_gap, earlier)
        longest = np.zeros(len(latches) + 1, np.int64)
        np.maximum.at(longest, frames, gaps)
        tops = np.flatnonzero(gaps == longest[frames])
        tops = tops[changed(frames[tops], -1)]
        before_gap = np.zeros_like(longest)
        before_gap[frames[tops]] = earlier[tops]
        return longest, before_gap


def _tallied(values: Ints) -> Iterator[list[int]]:
    """Each value, its first index and its count, in the order of first sight, which breaks ties."""
    rows = np.array(np.unique(values, return_index=True, return_counts=True))
    yield from rows.T[rows[1].argsort()].tolist()
