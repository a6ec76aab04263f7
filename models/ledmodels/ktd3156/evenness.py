"""Tells PWM whose period or duty jumps about from PWM that fades, or takes a new frequency."""

from collections import deque
from typing import NamedTuple

# A period or a duty has changed if it has moved by this much, beyond what sampling explains.
PERIOD_STEP = 0.08
DUTY_STEP = 0.05
TIMER_JITTER = 0.005
# A period that is kept for no more pulses than this is no new frequency.
FLEETING = 2
# One step of a duty moves the rises for fewer periods in a row than this.
RESTLESS = 4
# PWM is uneven if so many of its periods, and this share of them, are out of line.
UNEVEN_COUNT = 3
UNEVEN_SHARE = 0.04
# A fade is this near to 0 % or 100 % before it touches them.
NEAR_AN_END = 0.3
# Periods that have merged into one last a whole number of periods, to within this much of one.
MERGED_JITTER = NEAR_AN_END / 2
# The duties on either side of a jump are this alike.
LEVEL_DUTY = DUTY_STEP / 4


class Pulse(NamedTuple):
    rose: int
    fell: int


class Jumps:
    def __init__(self) -> None:
        self.count = 0
        self.first = (0, 0.0, 0.0)
        """A time, and the lower and the higher value."""

    def add(self, t: int, one: float, other: float, count: int = 1) -> None:
        if not self.count:
            self.first = t, min(one, other), max(one, other)
        self.count += count


class Evenness:
    def __init__(self, blur: int) -> None:
        self._blur = blur
        self.periods = 0
        self.odd_periods, self.odd_duties = Jumps(), Jumps()
        self._pulses = deque[Pulse](maxlen=3)
        self._duties = deque[float](maxlen=4)
        self.stopped()

    def stopped(self) -> None:
        self.period = 0
        self._steady = False
        self._kept = 0
        """For how many pulses the period has stood since it changed, or 0 if it has not."""
        self._restless = 0
        self._pulses.clear()
        self._duties.clear()

    def cycle(self, pulse: Pulse, period: int) -> None:
        high = pulse.fell - pulse.rose
        self.periods += 1
        if duties := self._merged(high, period - high):
            self._pulses.clear()
            self._steady = False
        else:
            self._steady, self.period = self._alike(self.period, period, PERIOD_STEP), period
            self._watch_period(pulse)
        for duty in duties or [high / period]:
            self._watch_duty(pulse.rose, duty)

    def is_uneven(self, jumps: Jumps) -> bool:
        return jumps.count >= max(UNEVEN_COUNT, UNEVEN_SHARE * self.periods)

    def _merged(self, high: int, low: int) -> list[float]:
        """The duties, if this is several periods: at 0 % or 100 % a period has no edge."""
        if not self._steady or min(high, low) > NEAR_AN_END * self.period:
            return []
        count = round((high + low) / self.period)
        if count < 2 or abs(high + low - count * self.period) > MERGED_JITTER * self.period:
            return []
        edgeless = min(count - 1, FLEETING)
        if high < low:
            return [high / self.period, *[0.0] * edgeless]
        return [*[1.0] * edgeless, 1 - low / self.period]

    def _watch_period(self, pulse: Pulse) -> None:
        self._pulses.append(pulse)
        if len(self._pulses) < 3:
            return
        a, b, c = self._pulses
        rises = b.rose - a.rose, c.rose - b.rose
        falls = b.fell - a.fell, c.fell - b.fell
        centres = (rises[0] + falls[0]) // 2, (rises[1] + falls[1]) // 2
        self._restless = 0 if self._alike(*rises, PERIOD_STEP) else self._restless + 1
        # As the duty changes, a timer may keep the falls or the centres in step, not the rises.
        timed = any(self._alike(*periods, TIMER_JITTER) for periods in (falls, centres))
        if not self._restless or (timed and self._restless < RESTLESS):
            self._kept += bool(self._kept)
            return
        if 0 < self._kept <= FLEETING:
            self.odd_periods.add(b.rose, *rises, self._kept)
        self._kept = 1

    def _alike(self, one: int, other: int, share: float) -> bool:
        return abs(one - other) <= share * max(one, other) + 2 * self._blur

    def _watch_duty(self, t: int, duty: float) -> None:
        self._duties.append(duty)
        if len(self._duties) < 4:
            return
        earlier, before, odd, after = self._duties
        wander = 2 * self._blur / self.period + LEVEL_DUTY
        # The peak of a fade also has equal neighbours, but its slope goes on beyond them.
        level = min(abs(earlier - before), abs(earlier - odd)) <= wander
        if level and abs(before - after) <= wander and abs(odd - after) > DUTY_STEP + wander:
            self.odd_duties.add(t - self.period, odd, after)
