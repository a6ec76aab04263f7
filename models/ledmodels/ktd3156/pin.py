"""The PWM pin: its glitch filter, wake and shutdown, and the timing of each period."""

from typing import NamedTuple

from ledmodels.ktd3156.datasheet import PWM
from ledmodels.model import Model
from ledmodels.schedule import Alarm, Timeout
from ledmodels.units import NS, US, format_time

WAKE = "wake from shutdown"


class Reading(NamedTuple):
    """One period, in ticks."""

    high: int
    period: int


class PwmPin:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._schedule = schedule = model.schedule
        self._filter = Timeout(schedule, schedule.ticks(model.chip["t_glitch_ns"] * NS), True)
        self._off = Timeout(schedule, schedule.ticks(model.chip["t_off_us"] * US))
        self._hold = Alarm(schedule)
        self.hold_ticks = schedule.ticks(model.chip["t_hold_us"] * US)
        self.off_ticks = self._off.ticks
        self._level = self._level_before = 0
        self._rose_at: int | None = None
        self._fell_at = 0
        self.awake = False
        self.mid_pulse = False
        """The trace began inside a pulse, so its first period is not a whole one."""

    def react(self) -> Reading | None:
        """Returns the period that has just ended, or 0 % or 100 % if the pin has stopped."""
        model, schedule, level = self._model, self._schedule, self._level
        reading = None
        if level != self._level_before:
            self._level_before = level
            self._hold.due = schedule.tick + self.hold_ticks - schedule.cycle
            if level:
                reading = self._rose(schedule.tick)
            else:
                self._fell_at = schedule.tick
        elif schedule.tick == self._hold.due:
            self._hold.due = self._rose_at = None
            reading = Reading(level * self.hold_ticks, self.hold_ticks)
        if self._off.held(self.awake and not level):
            self.awake, self._hold.due, self._rose_at = False, None, None
            model.command(self.shutdown_text())
        if self._filter.held(model.pin[PWM] != level):
            self._level = model.pin[PWM]
        return reading

    @property
    def high(self) -> bool:
        """The pin as the chip has taken it, behind the glitch filter."""
        return bool(self._level_before)

    def stretched_fall(self, gain: int) -> int | None:
        """While the pin is low in a period: when its high ends if made `gain` times as long."""
        if self.high or self._rose_at is None:
            return None
        return self._rose_at + gain * (self._fell_at - self._rose_at)

    def shutdown_text(self) -> str:
        low = format_time(self._model.chip["t_off_us"] * US)
        return f"shutdown: PWM has been low for {low}, which also clears any fault"

    def skip_to_rise(self, tick: int) -> None:
        """The ideal chip has just taken a rise: put a later one in its place."""
        self._rose_at, self._hold.due = tick, tick + self.hold_ticks

    def _rose(self, tick: int) -> Reading | None:
        if not self.awake:
            self.awake = True
            self._model.command(WAKE)
        began, self._rose_at = self._rose_at, None if self.mid_pulse else tick
        self.mid_pulse = False
        return None if began is None else Reading(self._fell_at - began, tick - began)
