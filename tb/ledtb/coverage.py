"""Functional coverage, sampled from what the monitors saw and never from the model."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import ClassVar

from ledmodels import Change, Chip, Clock

__all__ = ["Coverage"]

# One cycle short of a timeout, exactly at it, and one cycle over.
SIDES = ("under", "at", "over")


class Coverage(ABC):
    """Declare `groups`, and `hit` their bins in `sample`."""

    groups: ClassVar[Mapping[str, Iterable[object]]]
    """Each group's bins. A bin's full name is `group.bin`."""
    chips: ClassVar[tuple[str, ...] | None] = None
    """Among a user's tests, the chips that it is for, if not all."""

    def __init__(self, chip: Chip, clock: Clock) -> None:
        self.chip = chip
        self.clock = clock
        self.hits: Counter[str] = Counter()
        self.t = 0
        self.now: dict[str, int] = {}
        """Every input and output at this instant."""
        self.before: dict[str, int] = {}
        """The same, just before it."""
        self.changed: set[str] = set()
        self.since: dict[str, int] = {}
        """When each signal took the value that it has in `before`."""
        self._bins = set(self.bins())

    @classmethod
    def bins(cls) -> list[str]:
        """The full name of each."""
        return [f"{group}.{name}" for group, names in cls.groups.items() for name in names]

    @abstractmethod
    def sample(self) -> None:
        """Called once for each instant at which a signal changed."""

    def hit(self, group: str, name: object) -> None:
        """Count one bin."""
        if (full_name := f"{group}.{name}") not in self._bins:
            raise KeyError(f"{type(self).__name__} declares no bin {full_name}")
        self.hits[full_name] += 1

    def hit_side(self, group: str, cycles: int, timeout_cycles: int) -> None:
        """Count a level that lasted within one cycle of a timeout; the group's bins are `SIDES`."""
        if -1 <= cycles - timeout_cycles <= 1:
            self.hit(group, SIDES[cycles - timeout_cycles + 1])

    def rose(self, signal: str) -> bool:
        """From zero to anything else."""
        return self.now[signal] != 0 and not self.before[signal]

    def fell(self, signal: str) -> bool:
        """To zero from anything else."""
        return self.before[signal] != 0 and not self.now[signal]

    def cycles_held(self, signal: str) -> int:
        """The clock edges that sampled the signal's value in `before`."""
        return self.clock.cycle_after(self.t) - self.clock.cycle_after(self.since[signal])

    def observe(self, change: Change) -> None:
        """Take one change, in time order."""
        t, signal, value = change
        if t != self.t:
            self.close_instant()
            self.t = t
        self.now[signal] = value
        self.changed.add(signal)

    def close_instant(self) -> None:
        """Sample the changes of the last instant."""
        if self.before and self.changed:
            self.sample()
        for signal in self.changed:
            self.before[signal] = self.now[signal]
            self.since[signal] = self.t
        self.changed = set()
