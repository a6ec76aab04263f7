"""The base of a chip's adviser. It reads the pins alone, and knows neither model nor rules."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import deepcopy
from dataclasses import replace
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, ClassVar

from ledmodels.chip import Chip
from ledmodels.findings import Findings, Violation

if TYPE_CHECKING:
    from ledmodels.bulk.block import Block

Edge = tuple[int, str, int]
"""A `Change`, or a plain tuple like it, which is quicker to make."""


class Adviser:
    """Gives each kind of advice once, with a count, so its memory does not follow the traffic."""

    labels: Mapping[str, str] = {}
    """Each port's name in the datasheet, in the order in which edges at one instant are taken."""
    sightings: ClassVar[tuple[str, ...]] = ()
    """The kinds of advice that any stretch of a trace can show."""
    absences: ClassVar[tuple[str, ...]] = ()
    """The kinds that say what never came, which only a whole trace can show."""
    refusals: ClassVar[tuple[str, ...]] = ()
    """The rules under which the chip's model refuses a command."""

    def __init__(
        self,
        chip: Chip,
        t: int,
        levels: Mapping[str, int],
        *,
        resolution: int = 0,
        tied: Collection[str] = (),
        joined: bool = False,
    ) -> None:
        """The trace begins at `t`. If `joined`, traffic is known to have gone before."""
        self.chip, self.start, self.tied, self.joined = chip, t, tied, joined
        self.labels = self.labels or {port: pin.upper() for pin, port in chip.pins.items()}
        self.blur = Findings(resolution).blur
        self.level = {port: levels[port] for port in self.labels}
        self.last_edge: dict[str, int] = {}
        self._first: dict[str, Violation] = {}
        self._times = Counter[str]()
        self.begin()

    # What a chip defines.

    def begin(self) -> None:
        """Build the state."""

    def edge(self, t: int, port: str, level: int) -> None:
        """`port` has just gone to `level`. `last_edge` still has its edge before."""

    def conclude(self, t: int) -> None:
        """Note what the trace shows as a whole, if it ends here."""

    def at_rest(self) -> str:
        """What the chip does if no pin ever moves."""
        return "the chip gets no command"

    # What a chip may call.

    def note(
        self, t: int, rule: str, text: str, measured: int | None = None, limit: int | None = None
    ) -> None:
        """Give this advice. After the first of a kind, it is only counted."""
        self._times[rule] += 1
        if rule not in self._first:
            self._first[rule] = Violation(t, rule, text, measured, limit)

    def noted(self, rule: str) -> bool:
        """Whether this kind of advice has been given."""
        return rule in self._first

    def withdraw(self, *rules: str) -> None:
        """A deeper cause explains these."""
        for rule in rules:
            self._first.pop(rule, None)

    def stays(self, port: str, level: int) -> bool:
        """Whether the pin has been at this level since the trace began."""
        return port not in self.last_edge and self.level[port] == level

    def stuck(self, port: str, effect: str, rule: str = "pin_stuck") -> None:
        """Advise that this pin never moves, with what follows from that."""
        level = "high" if self.level[port] else "low"
        how = f"tied {level}" if port in self.tied else f"{level} throughout"
        self.note(self.start, rule, f"{self.labels[port]} is {how}: {effect}")

    # What a user calls.

    @classmethod
    def kinds(cls) -> tuple[str, ...]:
        """The name of every kind of advice that this chip can get."""
        return (*cls.sightings, "pin_floats", *cls.absences, "pin_stuck")

    @classmethod
    def is_absence(cls, rule: str) -> bool:
        """Whether this kind of advice says what never came, and so needs the whole trace."""
        return rule in (*cls.absences, "pin_stuck")

    def feed(self, changes: Iterable[Edge]) -> None:
        """Take pin changes in time order, all those of one instant in one call."""
        levels, edge, last_edge = self.level, self.edge, self.last_edge
        for t, port, level in changes if len(levels) == 1 else self._in_order(changes):
            if level != levels[port]:
                levels[port] = level
                edge(t, port, level)
                last_edge[port] = t

    def feed_block(self, block: "Block") -> None:
        """`feed`, for a stretch of a finished capture."""
        self.feed(block.changes())

    def _in_order(self, changes: Iterable[Edge]) -> Iterator[Edge]:
        rank = {port: n for n, port in enumerate(self.labels)}
        for _, together in groupby(changes, itemgetter(0)):
            instant = list(together)
            if len(instant) > 1:
                instant.sort(key=lambda change: rank[change[1]])
            yield from instant

    def floated(self, t: int, port: str, pull: int) -> None:
        """Nothing drives a pin that has a resistor of its own."""
        resistor, level = ("pull-up", "high") if pull else ("pull-down", "low")
        text = (
            f"{self.labels[port]} floats, so the chip's own {resistor} takes it {level}, slowly "
            "and open to noise: keep the pin an output"
        )
        self.note(t, "pin_floats", text)

    def advice(self, t: int) -> list[Violation]:
        """All the advice for a trace that ends at `t`. More may be fed afterwards."""
        ended = deepcopy(self, {id(self.chip): self.chip})
        if ended.last_edge:
            ended.conclude(t)
        elif t > self.start and (
            loose := [n for p, n in self.labels.items() if p not in self.tied]
        ):
            text = (
                f"{', '.join(loose)} never change{'s' * (len(loose) == 1)}, so {self.at_rest()}. "
                "Check that the host's pin is an output, the probe, and the trigger"
            )
            if not ended.noted("pin_floats"):
                ended.note(self.start, "pin_stuck", text)
        found = (
            replace(first, text=f"{first.text} ({n} times)") if n > 1 else first
            for first in ended._first.values()
            if (n := ended._times[first.rule])
        )
        return sorted(found, key=attrgetter("t"))
