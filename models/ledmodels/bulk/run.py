"""Timed entries, packed. What is said many times is kept once, and worded only when it is read."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import accumulate
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ledmodels.captures.arrays import Ints

B = TypeVar("B", bound=Hashable)
C = TypeVar("C", bound=Hashable)
Column = NDArray[np.integer[Any] | np.bool_]
# Not all of a run's: the currents of a long chain take 32 kB each.
BODIES_KEPT = 1024
# A column that spans more is ranked first, so that any one digit fits into 64 bits.
_MOST_DIGITS = 1 << 32


class Sketch(NamedTuple):
    """What a report has to know of entries that it does not put into words."""

    form: Column
    """Entries of one form read alike but for their figures. None is below 0."""
    excess: Column
    """By how much each breaks its limit. This need only rank the entries of one form."""


class Alike(NamedTuple):
    """The rows of a run that have one form. Of several that are the worst, the first is given."""

    first: int
    worst: int
    last: int
    rows: int


def _each_its_own(keys: Column) -> Sketch:
    return Sketch(keys, np.zeros(len(keys), bool))


@dataclass(frozen=True)
class Run(Generic[B]):
    """Entry n is `body(keys[n])` at `times[n]`. Two keys may have the same body."""

    times: Ints
    keys: NDArray[np.integer[Any]]
    body: Callable[[int], B]
    key_count: int
    """Every key is below this. Not every number below it need be a key."""
    sketch: Callable[[Column], Sketch] = _each_its_own
    """Of these keys. When times jitter, no two entries are equal, but they have few forms."""

    @staticmethod
    def of(
        times: Ints,
        make: Callable[..., C],
        *columns: Column,
        sketch: Callable[..., Sketch] | None = None,
    ) -> Run[C]:
        """Entry n is `make` of row n of the columns, which is called when the entry is read.

        `sketch` is given the same, for many rows at once.
        """
        keys, rows = number_rows(columns, len(times))
        distinct = [_packed(column[rows]) for column in columns]

        def body(key: int) -> C:
            return make(*(column.item(key) for column in distinct))

        def sketched(keys: Column) -> Sketch:
            if sketch is None:
                return _each_its_own(keys)
            return sketch(*(column[keys].astype(np.int64) for column in distinct))

        return Run(np.ascontiguousarray(times), _narrow(keys, len(rows)), body, len(rows), sketched)

    @staticmethod
    def same(times: Ints, body: C) -> Run[C]:
        return Run.of(times, lambda: body)

    @staticmethod
    def listing(entries: Iterable[tuple[int, C]]) -> Run[C]:
        numbers: dict[C, int] = {}
        pairs = [(t, numbers.setdefault(body, len(numbers))) for t, body in entries]
        times, keys = np.array(pairs, np.int64).reshape(-1, 2).T
        bodies = list(numbers)
        return Run(times.copy(), _narrow(keys, len(bodies)), bodies.__getitem__, len(bodies))

    @staticmethod
    def merged(runs: Iterable[Run[C]]) -> Run[C]:
        """In time order. Entries of one instant keep the order in which they are given."""
        full = [run for run in runs if run]
        if len(full) < 2:
            return full[0].sorted() if full else Run.listing(())
        *starts, key_count = accumulate((run.key_count for run in full), initial=0)
        keys = [run.keys + np.int64(start) for run, start in zip(full, starts, strict=True)]
        bodies, sketches = [run.body for run in full], [run.sketch for run in full]

        def body(key: int) -> C:
            part = bisect_right(starts, key) - 1
            return bodies[part](key - starts[part])

        times = np.concatenate([run.times for run in full])
        sketch = partial(_sketch_of_parts, starts, sketches)
        return Run(
            times, _narrow(np.concatenate(keys), key_count), body, key_count, sketch
        ).sorted()

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, rows: slice | Column) -> Run[B]:
        return Run(self.times[rows], self.keys[rows], self.body, self.key_count, self.sketch)

    def __iter__(self) -> Iterator[tuple[int, B]]:
        bodies = map(lru_cache(BODIES_KEPT)(self.body), self.keys.tolist())
        return zip(self.times.tolist(), bodies, strict=True)

    def entry(self, row: int) -> tuple[int, B]:
        return int(self.times[row]), self.body(int(self.keys[row]))

    def forms(self) -> Column:
        return self.sketch(self.keys).form

    def alike(self) -> Iterator[Alike]:
        """For each form, in the order in which they first come."""
        form, excess = self.sketch(self.keys)
        rows = form.argsort(kind="stable")
        _, starts, counts = np.unique(form[rows], return_index=True, return_counts=True)
        excess = excess[rows]
        most = np.flatnonzero(excess == np.maximum.reduceat(excess, starts).repeat(counts))
        columns = rows[starts], rows[most[most.searchsorted(starts)]], rows[starts + counts - 1]
        order = rows[starts].argsort()
        return map(Alike, *(column[order].tolist() for column in (*columns, counts)))

    def sorted(self) -> Run[B]:
        if (self.times[1:] >= self.times[:-1]).all():
            return self
        return self[self.times.argsort(kind="stable")]

    def mapped(self, change: Callable[[B], C]) -> Run[C]:
        body = self.body
        return Run(
            self.times, self.keys, lambda key: change(body(key)), self.key_count, self.sketch
        )

    def split(self, t: int) -> tuple[Run[B], Run[B]]:
        """Of a sorted run: the entries before `t`, and the others."""
        cut = int(self.times.searchsorted(t))
        return self[:cut], self[cut:]


def _sketch_of_parts(
    starts: list[int], sketches: list[Callable[[Column], Sketch]], keys: Column
) -> Sketch:
    form, excess = np.zeros((2, len(keys)), np.int64)
    parts = np.searchsorted(starts, keys, "right") - 1
    for part, sketch in enumerate(sketches):
        rows, unused = parts == part, form.max(initial=0) + 1
        form[rows], excess[rows] = sketch(keys[rows] - np.int64(starts[part]))
        form[rows] += unused
    return Sketch(form, excess)


def _packed(column: Column) -> Column:
    """Most figures need no more than half of their 64 bits."""
    for kind in (np.int16, np.int32) if column.itemsize == 8 else ():
        short: Column = column.astype(kind)
        if (short == column).all():
            return short
    return column


def number_rows(columns: Iterable[Column], length: int) -> tuple[Ints, Ints]:
    """Each row's rank among the distinct rows, and one row of each rank.

    Sorting is what costs, so a row is read as one number, with a digit for each column.
    """
    numbers, bound = np.zeros(length, np.int64), 1
    for column in columns if length else ():
        least = column.min()
        base = int(column.max()) - int(least) + 1
        if base > _MOST_DIGITS:
            values, digits = np.unique(column, return_inverse=True)
            base = len(values)
        else:
            digits = np.subtract(column, least, dtype=np.int64, casting="unsafe")
        if bound * base > np.iinfo(np.int64).max:
            numbers, bound = _ranks(numbers, bound), length
        numbers, bound = numbers * base + digits, bound * base
    ranks = _ranks(numbers, bound)
    rows = np.empty(ranks.max(initial=-1) + 1, np.int64)
    rows[ranks] = np.arange(length)
    return ranks, rows


def _ranks(numbers: Ints, bound: int) -> Ints:
    if bound > len(numbers):
        return np.unique(numbers, return_inverse=True)[1]
    ranks: Ints = (np.bincount(numbers) > 0).cumsum() - 1
    return ranks[numbers]


def _narrow(keys: NDArray[np.integer[Any]], key_count: int) -> NDArray[np.integer[Any]]:
    return keys.astype(np.min_scalar_type(key_count))
