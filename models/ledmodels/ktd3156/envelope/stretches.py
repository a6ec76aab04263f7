"""Cuts the PWM pin's trace into stretches that the datasheet gives a meaning, or gives none."""

from enum import Enum, auto
from typing import NamedTuple

from ledmodels.envelope.unsure import NEVER
from ledmodels.ktd3156.datasheet import (
    DUTY_MIN_PERCENT,
    DUTY_MIN_PERIOD,
    HOLD_MAX,
    LONGEST_PERIOD,
    SHORTEST_PERIOD,
)
from ledmodels.ktd3156.envelope.limits import LONGEST_LEVEL, SURE_LEVEL
from ledmodels.units import NS

# A host that counts cycles meets a limit exactly, but for the rounding of its edges' times.
_ROUNDING = 1 * NS


class Kind(Enum):
    PERIOD = auto()
    """One legal period, from rise to rise."""
    HELD_HIGH = auto()
    HELD_LOW = auto()
    """The first piece of one includes the last pulse before it."""
    FIRST_LOW = auto()
    """From the end of a held high to the next rise."""
    UNREADABLE = auto()


class Stretch(NamedTuple):
    kind: Kind
    start: int
    edge: int
    """When the pin last changed before `end`: in a period, its fall."""
    end: int


class Cutter:
    """A stretch is known only when it ends, or when its level has lasted too long for PWM."""

    def __init__(self, t: int) -> None:
        """At power-on: as if the pin had been low just long enough to read as 0 %."""
        self.start = t
        """Where the next stretch begins."""
        self.deadline = NEVER
        """When `wait` next has something to say, if no edge comes."""
        self._edge = t - HOLD_MAX
        self._kind = Kind.HELD_LOW
        self.high = False
        self._doubtful = False

    def edge(self, t: int) -> Stretch | None:
        """The pin changes. Returns the stretch that this ends."""
        self._doubtful |= t - self._edge < SURE_LEVEL
        ended = None
        if self._kind is Kind.HELD_HIGH:
            ended, self._kind = self.cut(t), Kind.FIRST_LOW
        elif not self.high:
            ended, self._kind = self._cut(t, self._kind_at_rise(t)), Kind.PERIOD
            # A part that dropped this low sees no rise here.
            self._doubtful = t - self._edge < SURE_LEVEL
        self.high, self._edge = not self.high, t
        self.deadline = t + LONGEST_LEVEL + 1
        return ended

    def wait(self) -> Stretch | None:
        """No edge has come by `deadline`."""
        t = self.deadline
        self._kind = Kind.HELD_HIGH if self.high else Kind.HELD_LOW
        ended = self._cut(t, Kind.UNREADABLE if self._doubtful else self._kind)
        self._doubtful = False
        # A held high is told of in pieces, as a string's fault may be timed against it.
        self.deadline = t + LONGEST_PERIOD if self.high else NEVER
        return ended

    @property
    def held(self) -> bool:
        return self._kind in (Kind.HELD_HIGH, Kind.HELD_LOW)

    def cut(self, t: int) -> Stretch | None:
        """End the stretch here: only a held level means anything in part."""
        return self._cut(t, self._kind if self.held else Kind.UNREADABLE)

    def _cut(self, t: int, kind: Kind) -> Stretch | None:
        start, self.start = self.start, t
        return Stretch(kind, start, self._edge, t) if t > start else None

    def _kind_at_rise(self, t: int) -> Kind:
        illegal = self._kind is Kind.PERIOD and not _legal(self._edge - self.start, t - self.start)
        return Kind.UNREADABLE if self._doubtful or illegal else self._kind


def _legal(high: int, period: int) -> bool:
    """Electrical Characteristics: F_PWM and D_PWM."""
    least_high = period * DUTY_MIN_PERCENT // 100 if period <= DUTY_MIN_PERIOD else 0
    in_range = SHORTEST_PERIOD - _ROUNDING <= period <= LONGEST_PERIOD + _ROUNDING
    return in_range and high >= least_high - _ROUNDING
