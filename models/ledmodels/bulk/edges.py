"""A block's edges in the order in which plain code takes them, and its variables as arrays.

A *place* is an edge's number in that order, so no two edges share one. Arrays of places are sorted.
"""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from ledmodels.bulk.block import Block
from ledmodels.bulk.run import Column
from ledmodels.captures.arrays import Ints

Mask = NDArray[np.bool_]

NEVER = -1
"""Stands for the time of an edge that the trace does not hold."""
_END = np.iinfo(np.int64).max


def or_never(t: int | None) -> int:
    return NEVER if t is None else t


def or_none(t: int) -> int | None:
    return None if t == NEVER else t


def changed(values: Column, before: int) -> Mask:
    """Which values differ from the one before them."""
    differs: Mask = values != np.append(before, values)[:-1]
    return differs


def woven(*parts: tuple[Ints, Column | int]) -> tuple[Ints, Ints]:
    """Several sets of places, each with its values, as one."""
    places = np.concatenate([at for at, _ in parts])
    values = np.concatenate([np.broadcast_to(given, len(at)) for at, given in parts])
    order = places.argsort(kind="stable")
    return places[order], values[order].astype(np.int64)


def united(*parts: Ints) -> Ints:
    """Several sets of places or times as one, with none twice."""
    every = np.sort(np.concatenate(parts), kind="stable")
    return every[changed(every, NEVER)]


class Held:
    """A variable that is `first` until it is given `values` at these places, or times."""

    def __init__(self, first: int, places: Ints, values: Column) -> None:
        self._places, self._values = places, np.append(first, values)
        self.last = int(self._values[-1])

    @classmethod
    def shortest(cls, first: int, places: Ints, values: Ints) -> "Held":
        """The least value so far, or 0 while there is none."""
        return cls(first, places, np.minimum.accumulate(np.append(first or _END, values))[1:])

    def before(self, places: Ints) -> Ints:
        return self._values[self._places.searchsorted(places)]

    def after(self, places: Ints) -> Ints:
        return self._values[self._places.searchsorted(places, "right")]

    def taken(self, places: Ints) -> tuple[Ints, int]:
        """What each place finds if it leaves `NEVER` behind, and what is left in the end."""
        given = self._places.searchsorted(np.append(places, _END))
        found = np.where(changed(given, -1), self._values[given], NEVER)
        return found[:-1], int(found[-1])


class Count:
    """A variable that grows from `first` by `steps` at these places, and is cleared at others.

    Where a step and a clearing share a time, the clearing comes first.
    """

    def __init__(self, first: int, places: Ints, cleared: Ints, steps: Column | int = 1) -> None:
        self._sum = Held(0, places, np.broadcast_to(steps, len(places)).cumsum())
        self._dropped = Held(-first, cleared, self._sum.before(cleared))
        self.last = self._sum.last - self._dropped.last

    def before(self, places: Ints) -> Ints:
        return self._sum.before(places) - self._dropped.before(places)

    def after(self, places: Ints) -> Ints:
        return self._sum.after(places) - self._dropped.after(places)


class Edges:
    def __init__(self, block: Block, ports: Iterable[str], last_edge: Mapping[str, int]) -> None:
        """Edges of one instant are in the order of `ports`. `last_edge` has earlier blocks'."""
        self._before, ports = block.before, list(ports)
        times = np.concatenate([block.times[port] for port in ports])
        order = times.argsort(kind="stable")
        self.t = times[order]
        """The time of each place."""
        owner = np.arange(len(ports), dtype=np.int8).repeat([len(block.times[p]) for p in ports])
        owner = owner[order]
        self._places = {port: np.flatnonzero(owner == n) for n, port in enumerate(ports)}
        self._counts = {port: (owner == n).cumsum(dtype=np.int32) for n, port in enumerate(ports)}
        self._times = {p: np.append(last_edge.get(p, NEVER), block.times[p]) for p in ports}
        self.last_edge = {p: int(t[-1]) for p, t in self._times.items() if t[-1] != NEVER}
        """As the block leaves it."""

    def of(self, port: str) -> Ints:
        return self._places[port]

    def rises(self, port: str) -> Ints:
        return self._places[port][self._before[port] :: 2]

    def falls(self, port: str) -> Ints:
        return self._places[port][1 - self._before[port] :: 2]

    def high(self, port: str, places: Ints) -> Mask:
        """The port's level once each of these edges has been taken."""
        level: Mask = self._counts[port].take(places) & 1 != self._before[port]
        return level

    def previous(self, port: str, places: Ints) -> Ints:
        """The time of the port's last edge before each place."""
        earlier = np.where(places, self._counts[port].take(places - 1), 0)
        return self._times[port][earlier]

    def stamp(self, first: int | None, places: Ints) -> Held:
        """A variable that is set to the time at these places."""
        return Held(or_never(first), places, self.t[places])
