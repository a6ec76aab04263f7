"""`PulseCountAdviser`, for a train of pulses. A chip's own advice is still woken by each burst."""

from collections.abc import Iterator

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
        """Gives each frame's last level to the plain adviser, in the state that the others left."""
        times, lasted = frames.train
        ends, inner = frames.ends, lasted * ~frames.timed_out
        inner[::2] *= frames.counts[:-1:2] > 0
        whole = np.ones(len(ends) + 1, bool)
        whole[frames.of_level[:-1][inner > self._longest_level]] = False
        whole[0] &= self._whole
        columns = (
            np.append(frames.edges, frames.open_edges),
            frames.first_edges(self._first_edge)[1:],
            whole,
            *self._longest_highs(frames, inner),
            np.append(0, ends + 1),
            np.append(ends, len(lasted)),
        )
        ended, levels = times[ends + 1].tolist(), lasted[ends].tolist()
        rows = enumerate(zip(*(column.tolist() for column in columns), strict=True))
        for n, (edges, first_edge, is_whole, longest, count, next_longest, since, end) in rows:
            self._edges, self._first_edge, self._whole = edges, first_edge, is_whole
            self._longest_high, self._next_longest_high = (longest, count), next_longest
            if self._waking and since < end:
                room = self.wire.count_max - len(self.waking_highs)
                self.waking_highs += lasted[since:end:2][:room].tolist()
            if n == len(ended):
                break
            if end & 1:
                self._wake(ended[n], levels[n])
            else:
                self._high_ended(ended[n], levels[n])
        self._edges = frames.open_edges

    def _longest_highs(self, frames: Frames, inner: Ints) -> Iterator[Ints]:
        """In each frame the longest, the count at the first such, and the next longest."""
        longest, count = self._longest_high
        earlier = [longest, self._next_longest_high] if self._edges else [0, 0]
        highs = np.concatenate([earlier, inner, [0]])
        highs[3::2] = 0
        starts = np.append(0, frames.ends + 3)
        yield (most := np.maximum.reduceat(highs, starts))
        tops = np.flatnonzero(highs == most[np.append([0, 0], frames.of_level)])
        first = tops[tops.searchsorted(starts)]
        yield np.append([count, 0], frames.counts)[first]
        highs[first] = 0
        yield np.maximum.reduceat(highs, starts)
