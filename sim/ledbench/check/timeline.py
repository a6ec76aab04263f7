"""The text report's timeline. A long one is folded, so that only what is new takes a line."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from ledbench.check import wording
from ledbench.check.result import Result, shape
from ledmodels.bulk.log import Log
from ledmodels.bulk.player import Currents
from ledmodels.bulk.run import Run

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


class Line(NamedTuple):
    kind: str
    what: str | Currents
    """Currents are put into words only if they are shown."""


Row = tuple[int, Line]


class Place(NamedTuple):
    """Where a row is. Places sort as the timeline does."""

    t: int
    log: int
    row: int


def timeline(result: Result, fold: bool) -> Iterator[tuple[int, str, str]]:
    faults = Log[Line]()
    faults.extend(
        (fault.first.t, Line(FAULT[fault.certain], wording.fault(result, fault)))
        for fault in result.faults
    )
    commands = result.commands.mapped(lambda text: Line(COMMAND, text))
    logs = commands, faults, result.currents.mapped(lambda ua: Line(LEDS, ua))
    long = fold and sum(map(len, logs)) > SCREENFUL
    for t, (kind, what) in _folded(result, logs) if long else _merged(logs):
        yield t, kind, what if isinstance(what, str) else wording.currents(result.chip, what)


def _merged(logs: Iterable[Log[Line]]) -> Iterator[Row]:
    return iter(heapq.merge(*logs, key=itemgetter(0)))


def _folded(result: Result, logs: Sequence[Log[Line]]) -> Iterator[Row]:
    shown = [0] * len(logs)
    for place in _News().places(*logs):
        passed = [
            place.row if n == place.log else log.count_before(place.t + (n < place.log))
            for n, log in enumerate(logs)
        ]
        yield from _fold(result, list(map(Log.rows, logs, shown, passed)))
        yield from logs[place.log].rows(place.row, place.row + 1)
        shown = passed
        shown[place.log] += 1
    yield from _fold(result, list(map(Log.rows, logs, shown, map(len, logs))))


def _fold(result: Result, logs: Sequence[Log[Line]]) -> Iterable[Row]:
    """Of rows with no news in them, only the two ends are shown."""
    commands, _, leds = counts = list(map(len, logs))
    if sum(counts) < 2 * CONTEXT + SHORTEST_FOLD:
        return _merged(logs)
    seen = CONTEXT + 1
    *head, (since, _) = islice(_merged(log.rows(0, seen) for log in logs), seen)
    (until, _), *tail = list(_merged(log.rows(len(log) - seen, len(log)) for log in logs))[-seen:]
    hidden = Counter({COMMAND: commands, LEDS: leds}) - Counter(
        line.kind for _, line in head + tail
    )
    nouns = {COMMAND: "more command", LEDS: "LED change"}
    what = " and ".join(wording.counted(count, nouns[kind]) for kind, count in hidden.items())
    text = f"{what}, until {wording.timestamp(result, until)} (--full)"
    return [*head, (since, Line("...", text)), *tail]


class _News:
    """What is no news once never is again, so only the first repeats of a line need a look."""

    def __init__(self) -> None:
        self._texts = Counter[Line]()
        self._shapes = Counter[str]()
        self._new_left = self._known_left = MOST_NEWS

    def places(self, commands: Log[Line], faults: Log[Line], leds: Log[Line]) -> Iterator[Place]:
        candidates = heapq.merge(
            self._first_repeats(commands, 0, None),
            ((Place(t, 1, row), None) for row, (t, _) in enumerate(faults)),
            self._first_repeats(leds, 2, LEDS),
            key=itemgetter(0),
        )
        return (place for place, line in candidates if line is None or self._is_in(line))

    def _first_repeats(
        self, log: Log[Line], number: int, form: str | None
    ) -> Iterator[tuple[Place, Line]]:
        """`form` is the shape of every line, if they have only one."""
        start = 0
        for run in log.runs:
            rows, forms = _first_rows(run), run.forms()
            spent = set()
            for row, alike in zip(rows, forms[rows].tolist(), strict=True):
                if alike in spent:
                    continue
                if not (self._has_room(form) if form else self._new_left or self._known_left):
                    return
                t, line = run.entry(row)
                yield Place(t, number, start + row), line
                if not self._has_room(form or shape(str(line.what))):
                    spent.add(alike)
            start += len(run)

    def _has_room(self, form: str) -> bool:
        new = not self._shapes[form] and self._new_left
        return bool(new or (self._shapes[form] < SAME_SHAPE and self._known_left))

    def _is_in(self, line: Line) -> bool:
        form = shape(line.what) if isinstance(line.what, str) else LEDS
        if not self._has_room(form) or self._texts[line] == SAME_TEXT:
            return False
        if not self._shapes[form] and self._new_left:
            self._new_left -= 1
        else:
            self._known_left -= 1
        self._texts[line] += 1
        self._shapes[form] += 1
        return True


def _first_rows(run: Run[Line]) -> list[int]:
    """The rows in which a key comes for one of its first `SAME_TEXT` times."""
    order = run.keys.argsort(kind="stable")
    keys = run.keys[order]
    later = order[SAME_TEXT:][keys[SAME_TEXT:] != keys[:-SAME_TEXT]]
    return sorted([*order[:SAME_TEXT].tolist(), *later.tolist()])
