"""The PWM pin's limits, applied to the edges that pass the glitch filter."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ledmodels.chip import Chip
from ledmodels.findings import Findings, Limit
from ledmodels.ktd3156.datasheet import (
    DUTY_MIN_PERCENT,
    DUTY_MIN_PERIOD,
    LONGEST_PERIOD,
    PWM,
    SHORTEST_PERIOD,
    T_OFF,
)
from ledmodels.rules import Rules
from ledmodels.units import NS, S, format_frequency, format_time

MISREAD = "the chip may misread the duty"
PERIOD_MIN = Limit("period_min", "PWM period of", "min", SHORTEST_PERIOD, MISREAD)
PERIOD_MAX = Limit("period_max", "PWM period of", "max", LONGEST_PERIOD, "the LEDs may flicker")
# The bound is that at 30 kHz; each period brings its own.
DUTY_MIN = Limit(
    "duty_min",
    "PWM high for",
    "min",
    SHORTEST_PERIOD * DUTY_MIN_PERCENT // 100,
    f"the duty is under {DUTY_MIN_PERCENT} % at 20 kHz or more, so the LEDs may be dim or dark",
)
LOW_MAX = Limit(
    "low_max", "PWM low for", "max", LONGEST_PERIOD, "some parts will shut down, others not"
)
OFF_MIN = Limit("off_min", "PWM low for", "min", T_OFF, "some parts will stay awake")

# So many filtered pulses in a row are no glitch: they are the signal, and are judged as such.
GLITCH_TRAIN = 8


class Ktd3156Rules(Rules):
    pins = (PWM,)
    limits = (PERIOD_MIN, PERIOD_MAX, DUTY_MIN, LOW_MAX, OFF_MIN)

    def __init__(self, findings: Findings, glitch: int) -> None:
        super().__init__(findings)
        self._glitch = glitch
        self._pending: int | None = None
        """The last edge, until its level has outlasted the filter."""
        self._rose_at: int | None = None
        self._fell_at: int | None = None
        self._was_held = False
        self._glitches = self._glitches_in_a_row = self._last_glitch = 0

    @classmethod
    def for_chip(cls, chip: Chip, findings: Findings) -> Ktd3156Rules:
        return cls(findings, chip["t_glitch_ns"] * NS)

    def begin(self, levels: Mapping[str, int]) -> None:
        super().begin(levels)
        if levels[PWM]:
            self.findings.assumptions.append(
                "PWM is high at the start, so the chip is already awake and its duty is unknown: "
                "the LEDs are shown dark until a whole period has passed, or the pin reads as 100 %"
            )

    def edge(self, t: int, pin: str, level: int) -> None:
        began, self._pending = self._pending, t
        if began is None:
            if level and not self.last_edge and t < T_OFF:
                self.findings.assumptions.append(
                    f"PWM is low for only {format_time(t)} at the start: "
                    "the chip is assumed to be shut down, not between two pulses"
                )
        elif t - began < self._glitch:
            self._pending = None
            self._filtered(began, t - began, was_high=not level)
        else:
            self._passed(began, rose=not level)

    def end(self, t: int) -> None:
        if self._pending is not None and t - self._pending >= self._glitch:
            self._passed(self._pending, rose=bool(self.level[PWM]))
            self._pending = None
        if self._fell_at is not None and LONGEST_PERIOD < t - self._fell_at < T_OFF:
            self.findings.assumptions.append(
                f"the trace ends with PWM low for {format_time(t - self._fell_at)}: not every "
                "part has shut down yet, and nothing is assumed of what follows"
            )
        if self._glitches:
            self.findings.assumptions.append(
                f"the glitch filter is assumed to drop pulses under {format_time(self._glitch)}; "
                f"the trace has {self._glitches}"
            )

    def _filtered(self, t: int, width: int, was_high: bool) -> None:
        self._glitches += 1
        self._glitches_in_a_row += 1
        period, self._last_glitch = t - self._last_glitch, t
        if self._glitches_in_a_row >= GLITCH_TRAIN:
            self._judge_speed(t - period, width if was_high else period - width, period)

    def _passed(self, t: int, rose: bool) -> None:
        self._glitches_in_a_row = 0
        if not rose:
            self._fell_at = t
            return
        rose_at, fell_at = self._rose_at, self._fell_at
        self._rose_at, self._fell_at = t, None
        if fell_at is None:
            return
        if T_OFF - (t - fell_at) < max(self.findings.resolution, 1):
            self.measure(OFF_MIN, fell_at, t - fell_at)
            self._was_held = False
            return
        self.measure(LOW_MAX, fell_at, t - fell_at)
        if rose_at is not None:
            self._judge_period(rose_at, fell_at - rose_at, t - rose_at)

    def _judge_period(self, t: int, high: int, period: int) -> None:
        # One long high is a spell at 100 %. One after another is PWM that is too slow.
        held = high > LONGEST_PERIOD
        if self._was_held or not held:
            self._judge_frequency(PERIOD_MAX, t, period, "below 100 Hz")
            self._judge_speed(t, high, period)
        self._was_held = held

    def _judge_speed(self, t: int, high: int, period: int) -> None:
        self._judge_frequency(PERIOD_MIN, t, period, "above 30 kHz")
        if period <= DUTY_MIN_PERIOD:
            least = period * DUTY_MIN_PERCENT // 100
            worst = self.findings.margins.get(DUTY_MIN.rule)
            if worst is None or high - least < max(worst.slack, 0):
                self.measure(replace(DUTY_MIN, bound=least), t, high)

    def _judge_frequency(self, limit: Limit, t: int, period: int, side: str) -> None:
        effect = ""
        if limit.slack(period) < 0:
            effect = f"{format_frequency(S / period)} is {side}, and {limit.effect}"
        self.findings.measure(limit, t, period, effect)
