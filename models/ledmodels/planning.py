"""Finds the register writes that take the light to a new state most safely, then most quickly."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import count
from typing import NamedTuple, Protocol, Self, TypeVar

Write = tuple[int, int]
"""A register, in the chip's own numbering, and its data."""


class State(Protocol):
    """A chip's registers, as a value."""

    def after(self, write: Write, /) -> Self: ...

    def currents(self) -> tuple[int, ...]: ...


S = TypeVar("S", bound=State)


class Harm(NamedTuple):
    """What a way costs, the gravest first. Time counts in writes."""

    stray_time: float = 0
    """A channel that was not addressed is too dim."""
    dip_time: float = 0
    lost_charge: float = 0

    def plus(self, other: Harm, time: float) -> Harm:
        a, b, c = other
        return Harm(self[0] + a * time, self[1] + b * time, self[2] + c * time)


class Way(NamedTuple):
    harm: Harm
    writes: tuple[Write, ...]


class Corridor:
    """The currents between two states."""

    def __init__(
        self,
        old: Sequence[int],
        new: Sequence[int],
        unaddressed: Collection[int] = (),
        total_ua: int | None = None,
    ) -> None:
        self._unaddressed = unaddressed
        self.limits = [(min(ends), max(ends)) for ends in zip(old, new, strict=True)]
        """Each channel's least and most."""
        self._total_ua = None if total_ua is None else max(total_ua, sum(old), sum(new))
        self._known: dict[tuple[int, ...], Harm | None] = {}

    def harm(self, currents: tuple[int, ...]) -> Harm | None:
        """Of showing these for one write. None if too bright: a dip can always be had instead."""
        if currents not in self._known:
            self._known[currents] = self._harm(currents)
        return self._known[currents]

    def _harm(self, currents: tuple[int, ...]) -> Harm | None:
        if self._total_ua is not None and sum(currents) > self._total_ua:
            return None
        stray, lost = False, 0
        for channel, (ua, (least, most)) in enumerate(zip(currents, self.limits, strict=True)):
            if ua > most:
                return None
            if ua < least:
                stray, lost = stray or channel in self._unaddressed, lost + least - ua
        return Harm(stray, lost > 0, lost)


def safest_way(
    start: S,
    corridor: Corridor,
    moves: Callable[[S], Iterable[Sequence[Write]]],
    writes_left: Callable[[S], int],
    blackout: Callable[[Write], float] = lambda _: 0,
) -> Way:
    """An A* search. Of equal ways, the one with the earlier `moves` wins.

    `writes_left` is an estimate that is 0 at the goal alone. `blackout` is the share of a write's
    time for which the chip goes dark after it.
    """
    dark = corridor.harm((0,) * len(corridor.limits))
    assert dark is not None
    order = count()
    queue: list[tuple[Harm, int, int, int, S, tuple[Write, ...]]] = [(Harm(), 0, 0, 0, start, ())]
    best = {start: (Harm(), 0)}
    while queue:
        harm, *_, state, writes = heapq.heappop(queue)
        if best[state] < (harm, len(writes)):
            continue
        if not writes_left(state):
            return Way(harm, writes)
        for move in moves(state):
            there, cost = state, harm
            for write in move:
                there = there.after(write)
                if (shown := corridor.harm(there.currents())) is None:
                    break
                if share := blackout(write):
                    cost = cost.plus(dark, share)
                if shown.dip_time:
                    cost = cost.plus(shown, 1 - share)
            else:
                length = len(writes) + len(move)
                if there not in best or (cost, length) < best[there]:
                    best[there], left = (cost, length), writes_left(there)
                    entry = cost, length + left, left, next(order), there, (*writes, *move)
                    heapq.heappush(queue, entry)
    raise AssertionError(f"no moves lead from {start} to the goal")
