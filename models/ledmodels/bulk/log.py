"""Any number of timed entries in time order, at about ten bytes each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Generic, NamedTuple

from ledmodels.bulk.block import EDGES
from ledmodels.bulk.run import B, C, Run
from ledmodels.captures.track import Track
from ledmodels.findings import Violation


class Finding(NamedTuple):
    """A `Violation` without its time."""

    rule: str
    text: str
    measured: int | None = None
    limit: int | None = None
    running: str | None = None

    @classmethod
    def of(cls, found: Violation) -> Finding:
        return cls(found.rule, found.text, found.measured, found.limit, found.running)

    def at(self, t: int) -> Violation:
        return Violation(t, *self)


class Log(Generic[B]):
    """Entries may be added in any order. Those of one instant stay in the order of their adding."""

    def __init__(self, runs: Iterable[Run[B]] = ()) -> None:
        self.runs: list[Run[B]] = []
        """None is empty, and each begins no sooner than the one before it ends."""
        for run in runs:
            self.add(run)

    def __len__(self) -> int:
        return sum(map(len, self.runs))

    def __iter__(self) -> Iterator[tuple[int, B]]:
        return chain.from_iterable(self.runs)

    def add(self, run: Run[B]) -> None:
        rest, later = run.sorted(), list[Run[B]]()
        # Only where the two overlap is anything copied.
        while rest and self.runs and rest.times[0] < self.runs[-1].times[-1]:
            last = self.runs.pop()
            rest, among = rest.split(int(last.times[0]))
            if among:
                before, last = last.split(int(among.times[0]))
                overlap, last = last.split(int(among.times[-1]) + 1)
                later += last, Run.merged([overlap, among]), before
            else:
                later.append(last)
        self.runs += filter(None, [rest, *reversed(later)])

    def extend(self, entries: Iterable[tuple[int, B]]) -> None:
        unread = iter(entries)
        while run := Run.listing(islice(unread, EDGES)):
            self.add(run)

    def mapped(self, change: Callable[[B], C]) -> Log[C]:
        return Log(run.mapped(change) for run in self.runs)

    def since(self, t: int) -> Log[B]:
        return Log(run.split(t)[1] for run in self.runs)

    def before(self, t: int) -> Log[B]:
        return Log(run.split(t)[0] for run in self.runs)

    def count_before(self, t: int) -> int:
        return sum(int(run.times.searchsorted(t)) for run in self.runs)

    def rows(self, start: int, stop: int) -> Log[B]:
        """The entries of these numbers, as far as there are any."""
        part = Log[B]()
        for run in self.runs:
            first, length = max(start, 0), len(run)
            if stop <= first:
                break
            if first < length:
                part.runs.append(run[first:stop])
            start, stop = start - length, stop - length
        return part

    def last(self) -> tuple[int, B]:
        return self.runs[-1].entry(-1)


class Signal:
    """An output's changes: a `Track` of which all but the end is packed."""

    # `Track.set` may take the last change back, and then compares with the one before it.
    _OPEN = 2

    def __init__(self) -> None:
        self._log = Log[int]()
        self._end = Track()

    def set(self, t: int, value: int) -> None:
        self._end.set(t, value)
        if len(self._end) > EDGES:
            self._pack(self._OPEN)

    def add(self, run: Run[int]) -> None:
        """`set` for each entry. Each but the first is later than the one before, and differs."""
        if len(run) > self._OPEN + 1:
            self.set(*run.entry(0))
            self._pack(0)
            self._log.add(run[1 : -self._OPEN])
            run = run[-self._OPEN :]
        for t, value in run:
            self.set(t, value)

    def log(self) -> Log[int]:
        return Log([*self._log.runs, Run.listing(self._end)])

    def _pack(self, kept: int) -> None:
        count = len(self._end) - kept
        self._log.extend(islice(self._end, count))
        self._end = Track(self._end.times[count:], self._end.values[count:])
