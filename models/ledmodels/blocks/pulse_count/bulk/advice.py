"""`PulseCountAdviser`, for a train of pulses. A chip's own advice is still woken by each burst."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ledmodels.advice.steady import JITTER, SteadyPulses
from ledmodels.blocks.pulse_count.advice import (
    FAST_PERIOD,
    FAST_REFRESH_LOW_SHARE,
    PWM_LONGEST_PERIOD,
    PWM_PERIODS,
    PWM_PULSES_IF_FAST,
    REFRESH_LOW_SHARE,
    PulseCountAdviser,
)
from ledmodels.blocks.pulse_count.bulk.frames import Frames, Train, find_train
from ledmodels.blocks.pulse_count.bulk.states import Bools, streaks
from ledmodels.bulk.block import Block
from ledmodels.bulk.run import Column
from ledmodels.captures.arrays import Ints


class SteadyTrain(SteadyPulses):
    def cycles(self, train: Train, suspect: Bools) -> None:
        """`cycle` for each period. Row n + 1 of a column is the state after period n."""
        rises, period = train.rises, np.diff(train.rises)
        alike = abs(np.diff(period, prepend=self._period)) <= JITTER * period
        goes_on = suspect & np.append(self._periods > 0, suspect[:-1]) & alike
        periods = streaks(self._periods, goes_on) * np.append(True, suspect)
        active = np.append(0, train.highs.cumsum())

        def run_at(row: int) -> tuple[int, int]:
            first = row - periods[row]
            if first < 0:
                return self._began, self._active + int(active[row])
            return int(rises[first]), int(active[row] - active[first])

        row = int((periods >= self._enough).argmax())
        if periods[row] >= self._enough and (not self.found or self.found[0] == run_at(row)[0]):
            row += int(np.append(goes_on[row:], False).argmin())
            (began, total), count = run_at(row), int(periods[row])
            self.found = began, (int(rises[row]) - began) // count, total // count
        self._began, self._active = run_at(len(period))
        self._periods, self._period = int(periods[-1]), int(period[-1])


class TrainAdviser(PulseCountAdviser):
    _pwm: SteadyTrain

    def bursts_amid_pwm(self, bursts: Iterable[tuple[int, int, int, bool]]) -> None:
        """Once PWM is found it explains all else, but for advice that a chip keeps up here.

        Each burst has its first edge's time, `ended`, its count, and `waking`.
        """

    def begin(self) -> None:
        super().begin()
        self._pwm = SteadyTrain(PWM_PERIODS)

    def feed_block(self, block: Block) -> None:
        if found := find_train(block, self.wire.port):
            before, train, block = found
            super().feed_block(before)
            frames = Frames(self.wire, train, self._edges, self._timeout, self._timeout)
            self._pwm.cycles(train, self._suspects(frames))
            self._take(frames)
            self._rose = self.last_edge[self.wire.port] = train.end
        super().feed_block(block)

    def _suspects(self, frames: Frames) -> Bools:
        """`_may_be_pwm`, for each period."""
        high, low, longest = frames.train.highs, frames.train.lows, self._longest_level
        period = high + low
        share = np.where(period <= FAST_PERIOD, FAST_REFRESH_LOW_SHARE, REFRESH_LOW_SHARE)
        no_refresh = (low > share * period) | (not self.one_is_a_command)
        no_burst = (high > longest) | (frames.counts[1::2] >= PWM_PULSES_IF_FAST)
        by_high = np.where(high >= self._timeout, no_refresh, no_burst)
        return (period <= PWM_LONGEST_PERIOD) & ((low > longest) | by_high)

    def _take(self, frames: Frames) -> None:
        inner = frames.train.lasted * ~frames.timed_out
        # A high counts as inside a burst only once that has begun.
        inner[::2] *= frames.counts[:-1:2] > 0
        whole = np.ones(len(frames.ends) + 1, bool)
        whole[frames.of_level[:-1][inner > self._longest_level]] = False
        whole[0] &= self._whole
        first_edges = frames.first_edges(self._first_edge)[1:]
        if self._pwm.found:
            waking = np.append(self.waking, ~frames.paused)
            taken = np.flatnonzero(frames.paused & whole[:-1] & (frames.edges > 0))
            ended = frames.train.edges[frames.ends]
            self.bursts_amid_pwm(
                _rows(c[taken] for c in (first_edges, ended, frames.edges, waking))
            )
            self.waking = bool(waking[-1])
        else:
            self._end_each(frames, first_edges, whole, inner)
        self._edges, self._whole = frames.open_edges, bool(whole[-1])
        self._first_edge = int(first_edges[-1])

    def _end_each(self, frames: Frames, first_edges: Ints, whole: Bools, inner: Ints) -> None:
        """Gives each frame's last level to the plain adviser, in the state that the others left."""
        (times, lasted), ends = frames.train, frames.ends
        longest, count, next_longest = self._longest_highs(frames, inner)
        states = frames.edges, first_edges[:-1], whole[:-1], next_longest[:-1]
        since = 0
        for state, longest_high, (end, t, level) in zip(
            _rows(states),
            _rows([longest[:-1], count[:-1]]),
            _rows([ends, times[ends + 1], lasted[ends]]),
            strict=True,
        ):
            self._edges, self._first_edge, self._whole, self._next_longest_high = state
            self._longest_high = longest_high
            if end & 1:
                self._wake(t, level)
            else:
                if self.waking and since < end:
                    self._add_waking_highs(lasted[since:end:2])
                self._high_ended(t, level)
            since = end + 1
        self._longest_high = int(longest[-1]), int(count[-1])
        self._next_longest_high = int(next_longest[-1])
        if self.waking:
            self._add_waking_highs(lasted[since::2])

    def _add_waking_highs(self, highs: Ints) -> None:
        self.waking_highs += highs[: self.wire.count_max - len(self.waking_highs)].tolist()

    def _longest_highs(self, frames: Frames, inner: Ints) -> tuple[Ints, Ints, Ints]:
        """In each frame the longest, the count at the first such, and the next longest."""
        longest, count = self._longest_high
        earlier = [longest, self._next_longest_high] if self._edges else [0, 0]
        highs = np.concatenate([earlier, inner, [0]])
        highs[3::2] = 0
        starts = np.append(0, frames.ends + 3)
        most = np.maximum.reduceat(highs, starts)
        tops = np.flatnonzero(highs == most[np.append([0, 0], frames.of_level)])
        first = tops[tops.searchsorted(starts)]
        highs[first] = 0
        return most, np.append([count, 0], frames.counts)[first], np.maximum.reduceat(highs, starts)


def _rows(columns: Iterable[Column]) -> Iterator[tuple[Any, ...]]:
    """Lazily, so that rows which nobody reads cost nothing."""
    yield from zip(*(column.tolist() for column in columns), strict=True)
