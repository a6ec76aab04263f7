"""The PWM pin's limits, applied to the edges that pass the glitch filter."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Self

from ledmodels.chip import Chip
from ledmodels.findings import Findings, Limit, Times
from ledmodels.ktd3156.datasheet import (
    DUTY_MIN_PERCENT,
    DUTY_MIN_PERIOD,
    HOLD_MAX,
    LONGEST_PERIOD,
    PWM,
    SHORTEST_PERIOD,
    T_OFF,
)
from ledmodels.rules import Rules
from ledmodels.units import NS, S, format_frequency, format_time


def least_high(period: Times) -> Times:
    """The bound of `DUTY_MIN`, in a period that has one."""
    return period * DUTY_MIN_PERCENT // 100


MISREAD = "the chip may misread the duty"
_limit = partial(Limit, dated_from_start=True)
PERIOD_MIN = _limit("period_min", "PWM period of", "min", SHORTEST_PERIOD, MISREAD)
PERIOD_MAX = _limit("period_max", "PWM period of", "max", LONGEST_PERIOD, "the LEDs may flicker")
# The bound is that at 30 kHz; each period brings its own.
DUTY_MIN = _limit(
    "duty_min",
    "PWM high for",
    "min",
    least_high(SHORTEST_PERIOD),
    f"the duty is under {DUTY_MIN_PERCENT} % at 20 kHz or more, so the LEDs may be dim or dark",
)
LOW_MAX = _limit(
    "low_max", "PWM low for", "max", LONGEST_PERIOD, "some parts will shut down, others not", True
)
OFF_MIN = _limit("off_min", "PWM low for", "min", T_OFF, "some parts will stay awake", True)
GLITCH = "glitch"

# So many filtered pulses in a row are no glitch: they are the signal, and are judged as such.
GLITCH_TRAIN = 8
# A part that counts a level in cycles may be out by two of them: these are of 12 MHz.
COUNTING_ERROR = 167 * NS


def too_fast(period: int) -> str:
    return f"{format_frequency(S / period)} is above 30 kHz, and {PERIOD_MIN.effect}"


def too_slow(period: int, lone_pulses: bool = False) -> str:
    effect = f"and {PERIOD_MAX.effect}"
    if lone_pulses:
        effect = "so the chip shuts down after each pulse, before it has timed a period"
    return f"{format_frequency(S / period)} is below 100 Hz, {effect}"


def doubtful_low(low: int) -> str:
    return f"PWM low for {format_time(low)}: cannot tell whether the fastest part shuts down"


class Ktd3156Rules(Rules):
    pins = (PWM,)
    limits = (PERIOD_MIN, PERIOD_MAX, DUTY_MIN, LOW_MAX, OFF_MIN)
    untimed = (GLITCH, "ends_too_soon")
    # Pin Descriptions: "An internal pull down disables the part if PWM pin is left unconnected".
    pulls = {PWM: 0}
    enable = PWM

    def __init__(self, findings: Findings, glitch: int) -> None:
        super().__init__(findings)
        self._glitch = glitch
        self.settling = T_OFF + glitch
        self._surely_timed = LONGEST_PERIOD - COUNTING_ERROR - findings.blur
        """No part times out on a level that is measured as no longer than this."""
        self._surely_dropped = glitch - COUNTING_ERROR - findings.blur
        self._maybe_off = T_OFF - max(findings.resolution, 1)
        """A longer low is taken for a shutdown."""
        self._glitches = self._last_glitch = self._last_width = 0
        self._power_on()

    def _power_on(self) -> None:
        self._pending: int | None = None
        """The last edge, until its level has outlasted the filter."""
        self._rose_at: int | None = None
        self._fell_at: int | None = None
        self._was_held = self._was_short = False
        self._glitches_in_a_row = 0
        self._joined_at: int | None = None
        """When the chip began to listen, if the pin was high by then: that is no whole pulse."""
        self._joined_in_glitch = False
        self._woke_at: int | None = None
        self._lone_pulse_at: int | None = None
        """The start of the last pulse, if it woke the chip and a shutdown followed it."""
        self._parts_differ = False
        """Parts have read different duties, and no whole period has come since."""

    @classmethod
    def for_chip(cls, chip: Chip, findings: Findings) -> Self:
        return cls(findings, chip["t_glitch_ns"] * NS)

    def begin(self, levels: Mapping[str, int]) -> None:
        super().begin(levels)
        if levels[PWM] and not self.in_reset:
            self._pending = self._joined_at = self.start
            self.findings.assumptions.append(
                "PWM is high at the start, so the chip is already awake and its duty is unknown: "
                "the LEDs are shown dark until a whole period has passed, or the pin reads as 100 %"
            )

    def reset_edge(self, t: int) -> None:
        self._power_on()
        # To a chip that leaves reset, a pin that is high has just risen.
        self.level[PWM], self.last_edge[PWM], self._joined_at = 0, t, t

    def edge(self, t: int, pin: str, level: int) -> None:
        if self.in_reset:
            return
        self._judge_width(t)
        began, self._pending = self._pending, t
        if began is None:
            if level and not self.last_edge and t - self.start < T_OFF:
                self.findings.assumptions.append(
                    f"PWM is low for only {format_time(t - self.start)} at the start: "
                    "the chip is assumed to be shut down, not between two pulses"
                )
        elif t - began < self._glitch:
            self._pending = None
            self._joined_in_glitch |= began == self.start
            self._filtered(began, t - began, was_high=not level)
        else:
            self._passed(began, rose=not level)

    def end(self, t: int) -> None:
        if self._pending is not None:
            spare = t - self._pending - self._glitch
            joined = self._fell_at is not None and self._rose_at == self._joined_at
            unsettled = self._parts_differ or joined
            if spare >= 0:
                self._passed(self._pending, rose=bool(self.level[PWM]))
                self._pending = None
            # The capture cannot tell whether its last edge has passed the filter.
            self._parts_differ |= unsettled and abs(spare) < self.findings.blur
        self._judge_end(t)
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

    def _judge_end(self, t: int) -> None:
        rose_at, fell_at = self._rose_at, self._fell_at
        if rose_at is None:
            return
        low = fell_at is not None
        lasted = t - (rose_at if fell_at is None else fell_at)
        if fell_at is not None and lasted >= T_OFF:
            self._shut_down(rose_at, fell_at - rose_at)
        if lasted - self.findings.blur >= (T_OFF + self._glitch if low else HOLD_MAX):
            return
        if self._may_time_out(lasted):
            self.ends_too_soon(t, "has shut down" if low else "reads the pin as 100 %")
        elif self._parts_differ:
            self.ends_too_soon(t, "has timed a whole period")

    def _divides(self, high: int) -> bool:
        """Some parts read this high as 100 %, and the others time its period."""
        return self._may_time_out(high) and high - self.findings.blur < HOLD_MAX

    def _read_apart(self, high: int, whole: bool) -> bool:
        """Parts end a period on different duties."""
        return self._divides(high) or not (whole or self._may_time_out(high))

    def _may_time_out(self, lasted: int) -> bool:
        return lasted > self._surely_timed

    def _judge_width(self, t: int) -> None:
        """The filter is sure to drop only a lone pulse that is well under its width."""
        width, blur = t - self.last_edge.get(PWM, self.start), self.findings.blur
        if self._pending is None and not self._glitches_in_a_row:
            return
        short = width - blur < self._glitch
        if short and (self._was_short or width > self._surely_dropped):
            self.findings.doubt(t - width, GLITCH, self._doubtful_width(width))
        self._was_short = short

    def _doubtful_width(self, width: int) -> str:
        return (
            f"PWM changes again after {format_time(width)}: cannot tell whether a glitch "
            f"filter of about {format_time(self._glitch)} drops that"
        )

    def _filtered(self, t: int, width: int, was_high: bool) -> None:
        self._glitches += 1
        self._glitches_in_a_row += 1
        period, self._last_glitch = t - self._last_glitch, t
        if self._glitches_in_a_row >= GLITCH_TRAIN:
            self._judge_speed(t - period, width if was_high else period - self._last_width, period)
        self._last_width = width

    def _passed(self, t: int, rose: bool) -> None:
        self._glitches_in_a_row = 0
        if not rose:
            self._fell(t)
            return
        rose_at, fell_at = self._rose_at, self._fell_at
        self._rose_at, self._fell_at = t, None
        if rose_at is None or fell_at is None:
            self._first_rose(t)
        elif t - fell_at > self._maybe_off:
            self.measure(OFF_MIN, fell_at, t - fell_at)
            self._shut_down(rose_at, fell_at - rose_at)
            self._woke_at = t
        else:
            self._judge_low(fell_at, t - fell_at)
            high, whole = fell_at - rose_at, rose_at != self._joined_at
            self._parts_differ = self._read_apart(high, whole)
            if whole:
                self._judge_period(rose_at, high, t - rose_at)

    def _first_rose(self, t: int) -> None:
        self._woke_at = t
        if self._joined_in_glitch:
            self._joined_at = t

    def _fell(self, t: int) -> None:
        self._fell_at = t
        if self._rose_at is not None and self._may_time_out(t - self._rose_at):
            self._parts_differ = self._divides(t - self._rose_at)

    def _judge_low(self, t: int, low: int) -> None:
        self.measure(LOW_MAX, t, low)
        if self.findings.blur <= LONGEST_PERIOD - low and self._may_time_out(low):
            self.findings.doubt(t, LOW_MAX.rule, doubtful_low(low))

    def _shut_down(self, rose_at: int, high: int) -> None:
        """One pulse between two shutdowns is a blip. One after another is PWM that is too slow."""
        lone = rose_at == self._woke_at and rose_at != self._joined_at and high < HOLD_MAX
        if lone and (before := self._lone_pulse_at) is not None and before < rose_at:
            effect = too_slow(rose_at - before, lone_pulses=True)
            self.findings.measure(PERIOD_MAX, before, rose_at - before, effect)
        self._lone_pulse_at = rose_at if lone else None
        self._was_held = self._parts_differ = False

    def _judge_period(self, t: int, high: int, period: int) -> None:
        # One long high is a spell at 100 %. One after another is PWM that is too slow.
        held = high > LONGEST_PERIOD
        if self._was_held or not held:
            self._judge_frequency(PERIOD_MAX, t, period, too_slow)
            self._judge_speed(t, high, period)
        self._was_held = held

    def _judge_speed(self, t: int, high: int, period: int) -> None:
        self._judge_frequency(PERIOD_MIN, t, period, too_fast)
        if period <= DUTY_MIN_PERIOD:
            least = least_high(period)
            worst = self.findings.margins.get(DUTY_MIN.rule)
            if worst is None or high - least < max(worst.slack, 0):
                self.measure(replace(DUTY_MIN, bound=least), t, high)

    def _judge_frequency(
        self, limit: Limit, t: int, period: int, effect: Callable[[int], str]
    ) -> None:
        self.findings.measure(limit, t, period, effect(period) if limit.slack(period) < 0 else "")
