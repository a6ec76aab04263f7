"""A piece of stimulus that has not been placed in time yet."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter

from ledmodels.trace import Change


@dataclass(frozen=True)
class Wave:
    """Changes counted from the wave's start. `a + b` follows on, `a | b` overlays, `a * n` repeats.

    A signal keeps its last level when the wave ends.
    """

    changes: tuple[Change, ...] = ()
    duration: int = 0
    """In picoseconds. It may reach past the last change."""

    @staticmethod
    def hold(duration: int = 0, /, **levels: int) -> Wave:
        """Set these signals, then let `duration` pass. With no signals, a pause."""
        return Wave(tuple(Change(0, signal, value) for signal, value in levels.items()), duration)

    @staticmethod
    def join(waves: Iterable[Wave]) -> Wave:
        """These waves one after another: quicker than adding up many."""
        changes: list[Change] = []
        duration = 0
        for wave in waves:
            changes += wave.at(duration)
            duration += wave.duration
        return Wave(tuple(changes), duration)

    def at(self, start: int) -> list[Change]:
        """The trace of this wave played from `start`."""
        if not start:
            return list(self.changes)
        # `Change(...)`, in half the time.
        new = tuple.__new__
        return [new(Change, (start + t, signal, value)) for t, signal, value in self.changes]

    def cut(self, duration: int) -> Wave:
        """The first `duration` of this wave."""
        return Wave(tuple(change for change in self.changes if change.t < duration), duration)

    def __add__(self, other: Wave) -> Wave:
        return Wave.join((self, other))

    def __mul__(self, times: int) -> Wave:
        return Wave.join([self] * times)

    def __or__(self, other: Wave) -> Wave:
        changes = sorted(self.changes + other.changes, key=attrgetter("t"))
        return Wave(tuple(changes), max(self.duration, other.duration))
