"""Time for an envelope, in which parts differ: what may have happened by now, and what must."""

from collections import deque
from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

NEVER = 1 << 80
LONG_AGO = -NEVER


class Bits(NamedTuple):
    """A mask, or a flag, over all legal parts."""

    must: int
    """Set in every part."""
    may: int
    """Set in some."""

    @staticmethod
    def of(values: Iterable[int]) -> "Bits":
        must, may = -1, 0
        for value in values:
            must, may = must & value, may | value
        return Bits(must, may)


class Timeline:
    """The present, and the next time at which an answer of `reached` will change."""

    def __init__(self) -> None:
        self.now = 0
        self.alarm = NEVER

    def move(self, t: int) -> None:
        """Whatever still waits must then ask again."""
        self.now, self.alarm = t, NEVER

    def reached(self, t: int) -> bool:
        if self.now < t < self.alarm:
            self.alarm = t
        return t <= self.now


class Spell:
    """A condition, and since when it has held."""

    def __init__(self, time: Timeline) -> None:
        self._time = time
        self.since = NEVER

    def follow(self, condition: object) -> "Spell":
        if not condition:
            self.since = NEVER
        elif self._time.now < self.since:
            self.since = self._time.now
        return self

    def lasted(self, duration: int) -> bool:
        return self._time.reached(self.since + duration)


class Recent(Generic[T]):
    """Every value that something had in the last `delay`: a design may be showing any of them."""

    def __init__(self, time: Timeline, delay: int) -> None:
        self._time = time
        self._delay = delay
        self._expiries: deque[int] = deque()
        self.values: deque[T] = deque()

    def follow(self, value: T) -> bool:
        """Returns whether `values` has changed."""
        values, expiries = self.values, self._expiries
        changed = not values or value != values[-1]
        if changed:
            if values:
                expiries.append(self._time.now + self._delay)
            values.append(value)
        while expiries and self._time.reached(expiries[0]):
            expiries.popleft()
            values.popleft()
            changed = True
        return changed
