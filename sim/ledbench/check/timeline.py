"""The text report's timeline. A long one is folded, so that only what is new takes a line."""

import heapq
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from ledbench.check import wording
from ledbench.check.result import Result, shape

COMMAND, LEDS = "command", "LEDs"
FAULT = {True: "VIOLATION", False: "cannot tell"}
# A timeline up to this long is shown whole.
SCREENFUL = 60
# In a longer one a line is news until it has been shown so often, and so often with other figures.
SAME_TEXT, SAME_SHAPE = 2, 16
# No more lines are news than so many of a new shape, and so many of a known one.
MOST_NEWS = 30
# The lines kept before and after news, and the fewest that are worth folding.
CONTEXT, SHORTEST_FOLD = 2, 3


class Row(NamedTuple):
    t: int
    kind: str
    what: str | tuple[int, ...]
    """Currents are put into words only if they are shown."""


def timeline(result: Result, fold: bool) -> Iterator[tuple[int, str, str]]:
    faults = (
        Row(fault.first.t, FAULT[fault.certain], wording.fault(result, fault))
        for fault in result.faults
    )
    commands = (Row(t, COMMAND, text) for t, text in result.commands)
    currents = (Row(t, LEDS, ua) for t, ua in result.currents)
    rows = iter(heapq.merge(commands, faults, currents, key=itemgetter(0)))
    first = list(islice(rows, SCREENFUL + 1))
    whole = chain(first, rows)
    for t, kind, what in _folded(result, whole) if fold and len(first) > SCREENFUL else whole:
        yield t, kind, what if isinstance(what, str) else wording.currents(result.chip, what)


class _News:
    def __init__(self) -> None:
        self._texts = Counter[object]()
        self._shapes = Counter[str]()
        self._new_left = self._known_left = MOST_NEWS

    def is_in(self, row: Row) -> bool:
        if row.kind not in (COMMAND, LEDS):
            return True
        text = row.what if isinstance(row.what, str) else tuple(row.what)
        if self._texts[text] == SAME_TEXT:
            return False
        form = shape(text) if isinstance(text, str) else LEDS
        if not self._shapes[form] and self._new_left:
            self._new_left -= 1
        elif self._shapes[form] < SAME_SHAPE and self._known_left:
            self._known_left -= 1
        else:
            return False
        self._texts[text] += 1
        self._shapes[form] += 1
        return True


class _Fold:
    """A run of rows with no news in them. Only its two ends are kept."""

    def __init__(self) -> None:
        self._head: list[Row] = []
        self._tail = deque[Row](maxlen=CONTEXT)
        self._hidden = Counter[str]()
        self._first_hidden: list[Row] = []
        self._until = 0

    def add(self, row: Row) -> None:
        if len(self._head) < CONTEXT:
            self._head.append(row)
            return
        if len(self._tail) == CONTEXT:
            hidden = self._tail[0]
            self._hidden[hidden.kind] += 1
            self._until = hidden.t
            if len(self._first_hidden) < SHORTEST_FOLD:
                self._first_hidden.append(hidden)
        self._tail.append(row)

    def rows(self, result: Result) -> list[Row]:
        middle = self._first_hidden
        if len(middle) == SHORTEST_FOLD:
            nouns = {COMMAND: "more command", LEDS: "LED change"}
            counts = (
                wording.counted(self._hidden[k], n) for k, n in nouns.items() if self._hidden[k]
            )
            until = wording.timestamp(result, self._until)
            middle = [Row(middle[0].t, "...", f"{' and '.join(counts)}, until {until} (--full)")]
        return [*self._head, *middle, *self._tail]


def _folded(result: Result, rows: Iterable[Row]) -> Iterator[Row]:
    news, fold = _News(), _Fold()
    for row in rows:
        if news.is_in(row):
            yield from fold.rows(result)
            yield row
            fold = _Fold()
        else:
            fold.add(row)
    yield from fold.rows(result)
