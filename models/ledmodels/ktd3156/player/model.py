"""The ideal chip, taken over many periods at once."""

from typing import NamedTuple

import numpy as np

from ledmodels.bulk.edges import Mask, changed
from ledmodels.bulk.run import Run, Sketch
from ledmodels.captures.arrays import Ints
from ledmodels.chip import Chip
from ledmodels.ktd3156.datasheet import MODES
from ledmodels.ktd3156.hindsight import STAYS_LOW, stays_high
from ledmodels.ktd3156.model import (
    FINE_SAMPLES,
    NOTABLE_DUTY,
    Ktd3156Model,
    analog_under,
    duty_of,
    wander_of,
)
from ledmodels.ktd3156.pin import WAKE
from ledmodels.ktd3156.player.rules import BulkRules
from ledmodels.ktd3156.player.scans import after, moves, previous
from ledmodels.ktd3156.player.traffic import Cycles

# A follower with this much play takes up any value.
NO_PLAY = -1


class Readings(NamedTuple):
    """What `PwmPin.react` returns, in time order. A shutdown stands among them as 0 %."""

    t: Ints
    high: Ints
    period: Ints
    shutdown: Mask
    first: Ints
    """For each cycle, the row of the first reading that it leads to."""


class Steps(NamedTuple):
    """An output is given each value at its time. Of those of one instant the last one counts."""

    t: Ints
    value: Ints


class Skipped(NamedTuple):
    commands: Run[str]
    mean_ua: Steps
    """With hindsight."""
    dimmed_ua: Steps
    """Without."""
    analog: Steps
    shutdown: Steps


class BulkModel(Ktd3156Model):
    def __init__(self, chip: Chip, resolution: int) -> None:
        super().__init__(chip, resolution=resolution, ripple=False)
        self.rules = self.bulk_rules = BulkRules.for_chip(chip, self.findings)

    def skip(self, cycles: Cycles) -> Skipped:
        """From the instant at which the chip has taken the first rise, to that of the last.

        The cycles are timed as it takes them, and the first is a whole one.
        """
        readings = self._readings(cycles)
        t, high, period, shutdown, _ = readings
        resolution = self.findings.resolution
        sample = np.where(resolution <= period // FINE_SAMPLES, max(resolution, 1), 1)
        analog = period < analog_under(high, sample, MODES[self._mode].gain)
        duty = self._steady_duties(high, period, sample)
        mean_ua = self._mean_ua(duty)
        woke = cycles.ended[cycles.low >= self._pwm.off_ticks]
        commands = [
            self._announcements(readings, analog, mean_ua),
            Run.same(t[shutdown], self._pwm.shutdown_text()),
            Run.same(woke, WAKE),
        ]
        dimmed = shown = Steps(t, mean_ua)
        timed = np.where(self._timed(cycles), cycles.period, 0)
        if MODES[self._mode].direct:
            shown, told = self._revised(cycles, timed, readings, analog, mean_ua)
            commands += told

        self._duty = int(duty[-1])
        self._dimming = self._next_dimming = self._dimming_at(self._duty, bool(analog[-1]))
        self._pwm.skip_to_rise(int(cycles.ended[-1]))
        self.advance(int(cycles.ended[-1]))
        self._hindsight.rose(int(timed[-1]))
        self._decided = self.outputs()
        self.shown.update(self._decided)

        sleeps = Steps(np.column_stack([t[shutdown], woke]).ravel(), np.tile([1, 0], len(woke)))
        return Skipped(Run.merged(commands), shown, dimmed, Steps(t, analog.astype(int)), sleeps)

    def _timed(self, cycles: Cycles) -> Mask:
        """The cycles in which the pin never stops for long enough to time out."""
        hold, off = self._pwm.hold_ticks, self._pwm.off_ticks
        return (cycles.high < hold) & (cycles.low < min(hold, off))

    def _readings(self, cycles: Cycles) -> Readings:
        hold, off = self._pwm.hold_ticks, self._pwm.off_ticks
        kinds = (
            # Whether a cycle leads to it; its time, high and period; whether it is a shutdown.
            (self._timed(cycles), cycles.ended, cycles.high, cycles.period, False),
            (cycles.high >= hold, cycles.rose + hold, hold, hold, False),
            ((cycles.low >= hold) & (hold < off), cycles.fell + hold, 0, hold, False),
            (cycles.low >= off, cycles.fell + off, 0, hold, True),
        )
        occurs, *columns = (
            np.column_stack([np.broadcast_to(entry, len(cycles)) for entry in column])
            for column in zip(*(kind for kind in kinds if kind[0].any()), strict=True)
        )
        t, high, period, shutdown = (column[occurs] for column in columns)
        return Readings(t, high, period, shutdown, t.searchsorted(cycles.rose, "right"))

    def _steady_duties(self, high: Ints, period: Ints, sample: Ints) -> Ints:
        duty = duty_of(high, period)
        play = np.where((high == 0) | (high == period), NO_PLAY, wander_of(period, sample))
        moved = moves(duty, play, self._duty)
        return after([self._duty], duty[moved]).take(moved.cumsum())

    def _announcements(self, readings: Readings, analog: Mask, mean_ua: Ints) -> Run[str]:
        t, high, period, shutdown, _ = readings
        was_analog, _, announced = self._announced or (False, 0, 0.0)
        duty = high / period
        play = np.maximum(NOTABLE_DUTY, 2 * self.findings.resolution / period)
        play[previous(not self._announced, shutdown) | changed(analog, was_analog)] = NO_PLAY
        rows = np.flatnonzero(moves(duty, play, announced) & ~shutdown)
        if shutdown[-1]:
            self._announced = None
        elif len(rows):
            self._announced = bool(analog[-1]), self._mode, float(duty[rows[-1]])
        columns = high, period, analog, mean_ua
        return Run.of(
            t[rows], self._describe, *(column[rows] for column in columns), sketch=_sketch
        )

    def _revised(
        self, cycles: Cycles, timed: Ints, readings: Readings, analog: Mask, mean_ua: Ints
    ) -> tuple[Steps, list[Run[str]]]:
        """`Hindsight`, which looks back on a cycle at its first reading.

        `timed` has each cycle's period, or 0 if the pin stopped in it.
        """
        gain, first = MODES[self._mode].gain, readings.first
        peak_ua = self._full_ua // gain
        direct = ~previous(self._dimming.analog, analog)[first]
        held_high = direct & (cycles.high >= self._pwm.hold_ticks)
        held_low = direct & (timed == 0) & ~held_high
        # A pin that stays high reads as 100 %, and so gives the peak.
        gave_ua = np.minimum(mean_ua[first], peak_ua)

        lit = gain * cycles.high[held_low]
        period = np.maximum(lit, previous(self._hindsight.period, timed)[held_low])
        gave_ua[held_low] = peak_ua * lit // period
        shown_ua = previous(self._dimming.mean_ua, mean_ua)[first]
        revised = direct & ~(held_low & (abs(gave_ua - shown_ua) <= self.chip.accuracy_ua))
        dark = cycles.rose[held_low] + period
        dark = dark[dark < readings.t[first[held_low]]]

        t = np.concatenate([readings.t, cycles.rose[revised], dark])
        ua = np.concatenate([mean_ua, gave_ua[revised], np.zeros_like(dark)])
        order = t.argsort(kind="stable")
        told = [Run.same(cycles.rose[held_high], stays_high(peak_ua)), Run.same(dark, STAYS_LOW)]
        return Steps(t[order], ua[order]), told


def _sketch(high: Ints, period: Ints, analog: Ints, mean_ua: Ints) -> Sketch:
    """The words depend on the kind of dimming, and on whether the pin is held low or high."""
    return Sketch(analog + 2 * (high == 0) + 4 * (high == period), np.zeros(len(high), bool))
