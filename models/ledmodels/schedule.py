"""Deadlines: how a model knows time without ticking.

A tick is a clock cycle when the model has a clock, and a picosecond when it is the ideal chip.
"""

from __future__ import annotations

from typing import Generic, TypeVar

from ledmodels.clock import Clock

T = TypeVar("T")


class Schedule:
    def __init__(self, clock: Clock | None) -> None:
        self.clock = clock
        self.cycle = 1 if clock else 0
        """One cycle of pipeline, in ticks: the ideal chip has none."""
        self.tick = 0
        self.unsettled = False
        """Set to have the model look again one cycle on."""
        self.alarms: list[Alarm] = []

    def ticks(self, duration: int, beyond: int = 0) -> int:
        """A timeout in ticks: reached by a level of `duration`, never by one of `beyond`."""
        if self.clock is None:
            return max(duration, beyond + 1)
        return max(self.clock.cycles(duration), self.clock.cycles_beyond(beyond))

    def next_alarm(self) -> int | None:
        # Asked at every input change, and `min` of a generator takes five times as long.
        first = None
        for alarm in self.alarms:
            if alarm.due is not None and (first is None or alarm.due < first):
                first = alarm.due
        return first


class Alarm:
    """Makes the model react on tick `due`. The model must then move or clear it."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.due: int | None = None
        schedule.alarms.append(self)


class Timeout(Alarm):
    """A condition that has to last. Call `held` once in every reaction."""

    def __init__(self, schedule: Schedule, ticks: int, repeat: bool = False) -> None:
        super().__init__(schedule)
        self.ticks = ticks
        """How long the condition has to last."""
        self.repeat = repeat
        self.elapsed = False
        """The timeout has fired and its condition still holds."""

    def held(self, condition: object) -> bool:
        """True once, on the last of `ticks` ticks in a row with `condition` true."""
        if not condition:
            self.due, self.elapsed = None, False
            return False
        if self.elapsed:
            return False
        schedule = self.schedule
        if self.due is None:
            # A clocked core counts the first sample too.
            self.due = schedule.tick + self.ticks - schedule.cycle
        if schedule.tick < self.due:
            return False
        if self.repeat:
            self.due += self.ticks
        else:
            self.due, self.elapsed = None, True
        schedule.unsettled = True
        return True


class Lag(Generic[T]):
    """A value that the rest of the chip sees one cycle late."""

    def __init__(self, schedule: Schedule, value: T) -> None:
        self._schedule = schedule
        self.value = value

    def follow(self, value: T) -> T:
        """Take the new value and return the old."""
        old, self.value = self.value, value
        if value != old:
            self._schedule.unsettled = True
        return old
