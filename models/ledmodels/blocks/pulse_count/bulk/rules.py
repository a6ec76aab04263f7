"""`PulseCountRules`, for a train of pulses."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ledmodels.blocks.pulse_count.bulk.frames import Frames, Train
from ledmodels.blocks.pulse_count.bulk.states import Bools, among, held, prefixes, streaks
from ledmodels.blocks.pulse_count.bulk.stretched import StretchedLevels
from ledmodels.blocks.pulse_count.rules import (
    PWM_JITTER,
    PWM_LONGEST_PERIOD,
    PWM_PERIODS,
    PWM_PERIODS_IF_SLOW,
    PulseCountRules,
)
from ledmodels.blocks.pulse_count.stretched import StretchedHighs
from ledmodels.bulk.limits import Breaches, Timings, excused, measure_all
from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Run
from ledmodels.captures.arrays import Ints
from ledmodels.findings import Violation

# None, in a column of times.
_NEVER = np.iinfo(np.int64).min


class _Steps(NamedTuple):
    """The rules' frames, and their states before each frame."""

    frames: Frames
    began: Ints
    """It has one more, for the end of the open frame."""
    in_step_since: Ints
    prefix: Ints


class TrainRules(PulseCountRules):
    @property
    def unsettled(self) -> list[Violation]:
        """The violations that are reworded when the present burst ends."""
        return self._stretched.violations if self._stretched else []

    def judge(self, train: Train, refusals: Run[Finding]) -> Breaches:
        """`edge` for each edge, and `refused` for each of the model's refusals."""
        frames = Frames(self.wire, train, self._edges, self._timeout, self._timeout)
        levels, too_long = self._measure(frames)
        stretched = StretchedLevels(self.wire, frames, too_long.violations)
        steps = self._follow(frames, stretched)
        # Those of one instant are found in this order.
        violations = [
            self._pwm_runs(train),
            refusals[~self._excused_refusals(steps, refusals.times)],
            levels.violations,
            *self._explain(steps, stretched),
            self._cut_offs(steps),
        ]
        in_step_since = int(steps.in_step_since[-1])
        self._in_step_since = None if in_step_since == _NEVER else in_step_since
        self._edges, self._prefix = frames.open_edges, int(steps.prefix[-1])
        self.frame_began, self.last_edge[self.wire.port] = int(steps.began[-1]), train.end
        found = Run.merged(violations)
        if np.array_equal(found.times, train.edges[:-1]):
            # Where every level is a violation, the pin's own times save 8 bytes an edge.
            found = replace(found, times=train.edges[:-1])
        return Breaches(found, Run.merged([levels.doubts, too_long.doubts]))

    def _measure(self, frames: Frames) -> tuple[Breaches, Breaches]:
        """Every limit but `high_max`, and that one."""
        edges, lasted = frames.train

        def timings(rule: str, levels: Ints) -> Timings:
            return Timings(self._limit[rule], edges[levels], lasted[levels])

        highs = 2 * np.flatnonzero(~frames.timed_out[::2])
        lows = 2 * np.flatnonzero(~frames.timed_out[1::2]) + 1
        others = (
            timings("low_min", lows),
            timings("low_max", lows),
            timings("high_min", highs),
            timings("pause_min", frames.ends[frames.paused]),
            timings("off_min", frames.ends[~frames.paused]),
        )
        in_bursts = timings("high_max", highs[frames.counts[highs] > 0])
        return measure_all(self.findings, others), measure_all(self.findings, [in_bursts])

    def _follow(self, frames: Frames, stretched: StretchedLevels) -> _Steps:
        assert self.frame_began is not None
        edges, paused = frames.edges, frames.paused
        began = frames.first_edges(self.frame_began)
        names_a_register = among(edges, self.takes_data)
        lost_step = np.append(self._in_step_since is None, ~paused)[:-1]
        in_step_since = held(
            _NEVER if self._in_step_since is None else self._in_step_since,
            ~paused | lost_step | ((edges > 0) & (names_a_register == self._address_stays)),
            np.where(paused, began[1:-1], _NEVER),
        )
        whole = np.append(paused, False)
        whole[stretched.frame] = False
        whole[0] &= self._stretched is None
        prefix = prefixes(self._prefix, edges, names_a_register & whole[:-1], self.data_max)
        return _Steps(frames, began, in_step_since, prefix)

    def _explain(self, steps: _Steps, stretched: StretchedLevels) -> list[Run[Finding]]:
        frames, data_due = steps.frames, self.data_max * (steps.prefix > 0)
        highs = self._stretched or StretchedHighs(self.wire)
        runs = [stretched.join(0, highs), stretched.explain_inner(data_due)]
        if closed := len(frames.ends):
            if highs.counted and frames.paused[0]:
                highs.explain(int(frames.edges[0]), int(data_due[0]))
            highs = StretchedHighs(self.wire)
            runs.append(stretched.join(closed, highs))
        self._stretched = highs if highs.counted else None
        return runs

    def _excused_refusals(self, steps: _Steps, times: Ints) -> Bools:
        # A timeout that runs out at an edge does so before that edge.
        levels = steps.frames.train.edges.searchsorted(times) - 1
        return excused(self.findings.scope, self._in_step_at(steps, levels), times)

    def _in_step_at(self, steps: _Steps, levels: Ints) -> Ints:
        """`in_step_since`, during each of these levels."""
        frame, count = steps.frames.of_level[levels], steps.frames.counts[levels]
        since = steps.in_step_since[frame]
        alone = (since == _NEVER) | (count > self.data_max)
        return np.where(alone, steps.began[frame + (count > 0)], since) - self.wire.timeout_max

    def _cut_offs(self, steps: _Steps) -> Run[Finding]:
        frames, (edges, lasted) = steps.frames, steps.frames.train
        lost = frames.edges - (not self.wire.counts_rising)
        cut = np.flatnonzero(~frames.paused & ((lost > 0) | (steps.prefix[:-1] > 0)))
        levels, lost = frames.ends[cut], lost[cut]
        t, low, prefix = edges[levels], lasted[levels], steps.prefix[cut] * (lost == 0)
        since = np.where(lost > 0, steps.began[cut + 1], self._in_step_at(steps, levels))
        sure = t + np.minimum(low, self.wire.timeout_max)
        run = Run.of(t, lambda *row: Finding.of(self._cut_off(0, *row)), low, lost, prefix)
        return run[~excused(self.findings.scope, since, sure)]

    def _pwm_runs(self, train: Train) -> Run[Finding]:
        """`_watch_for_pwm`, for each period."""
        wire, findings, high, low = self.wire, self.findings, train.highs, train.lows
        period = high + low
        legal = (low <= wire.level_max + findings.blur) & (high >= self._timeout)
        jitter = np.maximum(period * PWM_JITTER, findings.resolution)
        alike = abs(np.diff(period, prepend=self._period)) <= jitter
        steady = streaks(self._steady_periods, ~legal & (period <= PWM_LONGEST_PERIOD) & alike)[1:]
        slow = (low > wire.level_max) | ((wire.level_max < high) & (high < wire.timeout_max))
        enough = steady >= np.where(slow, PWM_PERIODS_IF_SLOW, PWM_PERIODS)
        named = held(self._pwm_named, enough | (steady == 1), enough.astype(np.int64))
        self._steady_periods, self._pwm_named = int(steady[-1]), bool(named[-1])
        self._last_rise, self._period = train.end, int(period[-1])

        new = np.flatnonzero(named[1:] > named[:-1])
        t, period, high = train.rises[new + 1], period[new], high[new]
        run = Run.of(t, lambda *row: Finding.of(self._pwm(0, *row)), period, high)
        return run[~excused(findings.scope, t - period, t)]
