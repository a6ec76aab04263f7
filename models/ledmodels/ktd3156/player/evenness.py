"""Periods and duties that jump about, over arrays."""

import numpy as np

from ledmodels.bulk.edges import Mask, changed
from ledmodels.captures.arrays import Floats, Ints
from ledmodels.ktd3156.evenness import (
    DUTY_STEP,
    FLEETING,
    LEVEL_DUTY,
    MERGED_JITTER,
    NEAR_AN_END,
    PERIOD_STEP,
    RESTLESS,
    TIMER_JITTER,
    Evenness,
    Pulse,
)
from ledmodels.ktd3156.player.scans import after, previous, streak
from ledmodels.ktd3156.player.traffic import Cycles


class BulkEvenness(Evenness):
    def cycles(self, cycles: Cycles, stops: Mask) -> Ints:
        """`stopped` for each of `stops`, `cycle` for the others. Returns `period` after each."""
        own = np.where(stops, 0, cycles.period)
        before = previous(self.period, own)
        spanned = self._spanned(cycles, own, before)
        single = ~stops & (spanned == 1)
        period = np.where(spanned > 1, before, own)
        # Nothing is compared across a stop.
        stretch = stops.cumsum()
        self._watch_periods(cycles, single, stretch)
        self._watch_duties(cycles, np.where(stops, 0, spanned), period, stretch)

        self.periods += len(cycles) - int(stretch[-1])
        last_but_one = int(period[-2]) if len(period) > 1 else self.period
        self.period = int(period[-1])
        self._steady = bool(single[-1]) and self._alike(last_but_one, self.period, PERIOD_STEP)
        return period

    def _all_alike(self, one: Ints, other: Ints, share: float) -> Mask:
        return abs(one - other) <= share * np.maximum(one, other) + 2 * self._blur

    def _spanned(self, cycles: Cycles, own: Ints, before: Ints) -> Ints:
        """`_merged`: how many periods each cycle is."""
        count = np.rint(own / np.maximum(before, 1)).astype(np.int64)
        fits = (
            (count >= 2)
            & (np.minimum(cycles.high, cycles.low) <= NEAR_AN_END * before)
            & (abs(own - count * before) <= MERGED_JITTER * before)
        )
        spanned, rows = np.ones(len(own), np.int64), np.flatnonzero(fits)
        # The period before has to be steady: like the one before it, or past one that has merged.
        earlier = after([0, 0], before)
        steady = self._all_alike(before[rows], earlier[rows + 1], PERIOD_STEP)
        steady[rows == 0] = self._steady
        resumed = self._all_alike(before[rows], earlier[rows], PERIOD_STEP)
        merged, last = [], -3
        for row, *is_steady in zip(rows.tolist(), steady.tolist(), resumed.tolist(), strict=True):
            if row > last + 1 and is_steady[row == last + 2]:
                merged.append(last := row)
        spanned[merged] = count[merged]
        return spanned

    def _watch_periods(self, cycles: Cycles, single: Mask, stretch: Ints) -> None:
        kept = len(self._pulses)
        rose = after([pulse.rose for pulse in self._pulses], cycles.rose)
        fell = after([pulse.fell for pulse in self._pulses], cycles.fell)
        in_a_row = streak(single, kept)
        since = len(rose) - min(int(in_a_row[-1]), 3)
        self._pulses.clear()
        self._pulses.extend(map(Pulse, rose[since:].tolist(), fell[since:].tolist()))

        watched = np.flatnonzero(in_a_row >= 3)
        middle, last_stretch, stretch = watched + kept - 1, stretch[-1], stretch[watched]
        rises, falls = (
            np.stack([gaps[middle - 1], gaps[middle]]) for gaps in map(np.diff, (rose, fell))
        )
        centres = (rises + falls) // 2
        uneven = ~self._all_alike(rises[0], rises[1], PERIOD_STEP)
        goes_on = ~changed(stretch, 0)
        restless = np.minimum(
            streak(uneven, self._restless), 1 + streak(goes_on, self._restless - 1)
        )
        timed = self._all_alike(falls[0], falls[1], TIMER_JITTER)
        timed |= self._all_alike(centres[0], centres[1], TIMER_JITTER)

        changes = np.flatnonzero(uneven & ~(timed & (restless < RESTLESS)))
        stood = changes - previous(-self._kept, changes)
        follows = stretch[changes] == previous(0 if self._kept else -1, stretch[changes])
        if (odd := follows & (stood <= FLEETING)).any():
            row = changes[odd][0]
            one, other = rises[:, row].tolist()
            self.odd_periods.add(int(rose[middle[row]]), one, other, int(stood[odd].sum()))

        if last_stretch:
            self._restless = self._kept = 0
        if len(watched) and stretch[-1] == last_stretch:
            self._restless = int(restless[-1])
        if len(changes) and stretch[changes[-1]] == last_stretch:
            self._kept = len(watched) - int(changes[-1])
        elif self._kept:
            self._kept += len(watched)

    def _watch_duties(self, cycles: Cycles, spanned: Ints, period: Ints, stretch: Ints) -> None:
        rows, duties = _duties(cycles, spanned, period)
        kept, last_stretch = len(self._duties), stretch[-1]
        duties, stretch = after(list(self._duties), duties), after([0] * kept, stretch[rows])
        self._duties.clear()
        self._duties.extend(duties[-4:][stretch[-4:] == last_stretch].tolist())

        # Each window of four duties ends on a new one.
        duties, stretch, rows = (
            duties[max(kept - 3, 0) :],
            stretch[max(kept - 3, 0) :],
            rows[max(3 - kept, 0) :],
        )
        earlier, before, odd, latest = duties[:-3], duties[1:-2], duties[2:-1], duties[3:]
        wander = 2 * self._blur / period[rows] + LEVEL_DUTY
        jumps = np.flatnonzero(
            (stretch[:-3] == stretch[3:])
            & (np.minimum(abs(earlier - before), abs(earlier - odd)) <= wander)
            & (abs(before - latest) <= wander)
            & (abs(odd - latest) > DUTY_STEP + wander)
        )
        if len(jumps):
            first = jumps[0]
            t = int(cycles.rose[rows[first]] - period[rows[first]])
            self.odd_duties.add(t, float(odd[first]), float(latest[first]), len(jumps))


def _duties(cycles: Cycles, spanned: Ints, period: Ints) -> tuple[Ints, Floats]:
    """The duty of every period, those with no edge included, and the cycle that each is in."""
    count = np.minimum(spanned, 1 + FLEETING)
    rows, ends = np.arange(len(cycles)).repeat(count), count.cumsum()
    bright = (spanned > 1) & (cycles.high >= cycles.low)
    dim = (spanned > 0) & ~bright
    duties = bright[rows].astype(float)
    duties[(ends - count)[dim]] = cycles.high[dim] / period[dim]
    duties[ends[bright] - 1] = 1 - cycles.low[bright] / period[bright]
    return rows, duties
