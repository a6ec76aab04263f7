"""The PWM pin's limits, over arrays."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import Mask, changed
from ledmodels.bulk.limits import Breaches, Timings, excused, measure_all
from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Run, Sketch
from ledmodels.captures.arrays import Ints
from ledmodels.ktd3156.datasheet import DUTY_MIN_PERIOD, HOLD_MAX, LONGEST_PERIOD, PWM
from ledmodels.ktd3156.player.scans import previous, streak
from ledmodels.ktd3156.player.traffic import Cycles, Traffic
from ledmodels.ktd3156.rules import (
    DUTY_MIN,
    GLITCH,
    GLITCH_TRAIN,
    LOW_MAX,
    OFF_MIN,
    PERIOD_MAX,
    PERIOD_MIN,
    Ktd3156Rules,
    doubtful_low,
    least_high,
    too_fast,
    too_slow,
)


class Periods(NamedTuple):
    t: Ints
    high: Ints
    period: Ints


class BulkRules(Ktd3156Rules):
    """These take their edges from `judge`, and so none from the model, which skips most."""

    def step(self, t: int, levels: Mapping[str, int]) -> None:
        pass

    def first_edge(self, t: int, level: int) -> None:
        """Only this one can end a pulse that began before the trace."""
        super().step(t, {PWM: level})

    def traffic(self, block: Block) -> Traffic:
        return Traffic(block, self._pending, self._glitch)

    def judge(self, block: Block, traffic: Traffic) -> Breaches:
        """`edge` for each edge of a block."""
        edges = traffic.since_rise(self._rose_at, self._fell_at)
        if self._rose_at is None and len(edges):
            self._rose_at = int(edges[0])
            self._first_rose(self._rose_at)
        cycles = Cycles(edges)
        shuts = cycles.low > self._maybe_off
        whole = ~shuts & (cycles.rose != self._joined_at)
        held = whole & (cycles.high > LONGEST_PERIOD)
        timed = whole & (previous(self._was_held, held) | ~held)
        fell, low = cycles.fell[~shuts], cycles.low[~shuts]
        timings = (
            Timings(OFF_MIN, cycles.fell[shuts], cycles.low[shuts]),
            Timings(LOW_MAX, fell, low),
            self._longest_periods(cycles, shuts, timed),
            *_speeds(cycles, timed, *self._trains(traffic)),
        )
        violations, doubts = measure_all(self.findings, timings)
        doubts = Run.merged([self._doubtful_widths(block), doubts, self._doubtful_lows(fell, low)])

        if cycles:
            self._rose_at, self._fell_at = int(cycles.ended[-1]), None
            self._was_held = bool(held[-1])
            self._parts_differ = not shuts[-1] and self._read_apart(
                int(cycles.high[-1]), bool(whole[-1])
            )
        if len(traffic.passed) and len(edges) % 2 == 0:
            self._fell(int(edges[-1]))
        self._pending = traffic.pending
        self.level[PWM], self.last_edge[PWM] = block.after[PWM], block.last
        return Breaches(violations, doubts)

    def _doubtful_widths(self, block: Block) -> Run[Finding]:
        began = previous(self.last_edge[PWM], block.times[PWM])
        width = block.times[PWM] - began
        short = width - self.findings.blur < self._glitch
        doubtful = short & (previous(self._was_short, short) | (width > self._surely_dropped))
        self._was_short = bool(short[-1])
        return self._doubts(GLITCH, self._doubtful_width, began[doubtful], width[doubtful])

    def _doubtful_lows(self, t: Ints, low: Ints) -> Run[Finding]:
        doubtful = (low > self._surely_timed) & (self.findings.blur <= LONGEST_PERIOD - low)
        return self._doubts(LOW_MAX.rule, doubtful_low, t[doubtful], low[doubtful])

    def _doubts(self, rule: str, text: Callable[[int], str], t: Ints, lasted: Ints) -> Run[Finding]:
        judged = ~excused(self.findings.scope, t, t)
        return Run.of(
            t[judged], lambda time: Finding(rule, text(time)), lasted[judged], sketch=_all_alike
        )

    def _trains(self, traffic: Traffic) -> tuple[Periods, Ints]:
        """The periods of the glitches that are the signal, and when each ended."""
        t, width, high, passed_before = traffic.glitches
        in_a_row = 1 + streak(~changed(passed_before, 0), self._glitches_in_a_row - 1)
        began = previous(self._last_glitch, t)
        highs = np.where(high, width, t - began - previous(self._last_width, width))
        periods = Periods(began, highs, t - began)

        if len(t):
            self._glitches += len(t)
            self._glitches_in_a_row, self._last_glitch = int(in_a_row[-1]), int(t[-1])
            self._last_width = int(width[-1])
        if len(traffic.passed) > passed_before[-1:].sum():
            self._glitches_in_a_row = 0
        signal = in_a_row >= GLITCH_TRAIN
        return Periods(*(column[signal] for column in periods)), t[signal]

    def _longest_periods(self, cycles: Cycles, shuts: Mask, timed: Mask) -> Timings:
        """Those of the PWM, and those from one lone pulse to the next."""
        began, lone_pulses = cycles.rose.copy(), np.zeros(len(cycles), bool)
        if shuts.any():
            woke = previous(cycles.rose[0] == self._woke_at, shuts)
            lone = (woke & (cycles.rose != self._joined_at) & (cycles.high < HOLD_MAX))[shuts]
            rose = cycles.rose[shuts]
            lone_pulses[shuts] = lone & previous(self._lone_pulse_at is not None, lone)
            began[lone_pulses] = previous(self._lone_pulse_at or 0, rose)[lone_pulses[shuts]]
            self._lone_pulse_at = int(rose[-1]) if lone[-1] else None
            self._woke_at = int(cycles.ended[shuts][-1])
        period = np.where(lone_pulses, cycles.rose - began, cycles.period)
        timings = Timings(PERIOD_MAX, began, period, too_slow, (lone_pulses,))
        return timings.only(timed | lone_pulses)


def _all_alike(lasted: Ints) -> Sketch:
    return Sketch(*np.zeros((2, len(lasted)), bool))


def _speeds(cycles: Cycles, timed: Mask, trains: Periods, ended: Ints) -> Iterator[Timings]:
    t, high, period = cycles.rose[timed], cycles.high[timed], cycles.period[timed]
    if len(ended):
        order = np.append(cycles.ended[timed], ended).argsort(kind="stable")
        t, high, period = (
            np.append(*pair)[order] for pair in zip((t, high, period), trains, strict=True)
        )
    yield Timings(PERIOD_MIN, t, period, too_fast)
    fast = period <= DUTY_MIN_PERIOD
    yield Timings(DUTY_MIN, t[fast], high[fast], bounds=least_high(period[fast]))
