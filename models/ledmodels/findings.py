"""What a model has to say about the traffic, apart from its outputs."""

import sys
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from ledmodels.units import NS, format_time

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Times = TypeVar("Times", int, "NDArray[np.int64]")
Truth = Any
"""What a test of `Times` gives: a bool, or an array of them. Such a test uses `&` and `|`."""

# A time step this fine is a simulator's, whose times are exact.
EXACT_STEP = NS
# Every part is assumed to work this share beyond a limit that is not sharp.
SPARE = 0.25


class Command(NamedTuple):
    """Something that the chip decoded at time `t`, in words."""

    t: int
    text: str


@dataclass(slots=True)
class Violation:
    """Advice and doubts have the same shape."""

    t: int
    rule: str
    text: str
    """What happened and its likely effect, in plain words."""
    measured: int | None = None
    limit: int | None = None
    running: str | None = None
    """Names the firmware's function or interrupt handler that was running."""


@dataclass(frozen=True)
class Limit:
    """One timing row of a datasheet. A limit met exactly is met."""

    rule: str
    what: str
    """Reads on with a time: "EN/SET low for"."""
    kind: Literal["min", "max"]
    bound: int
    effect: str
    sharp: bool = False
    """Some part changes its mind at this very bound, as at the end of a timeout's range."""
    dated_from_start: bool = False
    """A finding bears the time at which the measured stretch began, not that of its end."""

    def slack(self, measured: Times) -> Times:
        """By how much this time keeps the limit; negative if it breaks it."""
        return measured - self.bound if self.kind == "min" else self.bound - measured


class Margin(NamedTuple):
    """The closest that the traffic came to a limit. Negative slack is a breach."""

    limit: Limit
    t: int
    measured: int
    slack: int


@dataclass
class Scope:
    """What the host answers for, in a trace that is not all to be judged."""

    start: int | None = None
    end: int | None = None
    """From here on the levels are only assumed."""
    gaps: Sequence[tuple[int, int]] = ()
    """The stretches that were not recorded, in order."""
    running: Callable[[int, int], str | None] | None = None

    def excuses(self, since: int, until: int) -> bool:
        """An edge at a gap's start is real. One at its end may have come at any time in it."""
        if self.start is not None and until < self.start:
            return True
        following = bisect_left(self.gaps, since, key=itemgetter(1))
        return following < len(self.gaps) and self.gaps[following][0] < until


@dataclass
class Findings:
    """What a model has to say about the traffic so far. Each `Model` has one."""

    resolution: int = 0
    """The capture's sample period: a smaller breach cannot be told from none."""
    commands: list[Command] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)
    doubts: list[Violation] = field(default_factory=list)
    """What the trace cannot settle, such as a breach smaller than `resolution`."""
    margins: dict[str, Margin] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    advice: list[Violation] = field(default_factory=list)
    """What is probably not as its author meant it. An `Adviser` finds it, not the model."""
    scope: Scope | None = None

    @property
    def blur(self) -> int:
        """How far a true time may lie from the one measured."""
        return self.resolution if self.resolution > EXACT_STEP else 0

    def measure(self, limit: Limit, t: int, measured: int, effect: str = "") -> Violation | None:
        """Hold a time against its limit. Returns the violation, if it certainly is one."""
        slack = limit.slack(measured)
        worst = self.margins.get(limit.rule)
        # Nearly every time is legal, and no closer than one before it.
        if worst and slack >= worst.slack and slack >= 0:
            return None
        since = t if limit.dated_from_start else t - measured
        if self.scope and self.scope.excuses(since, since + measured):
            return None
        if worst is None or slack < worst.slack:
            self.margins[limit.rule] = Margin(limit, t, measured, slack)
        if slack >= 0:
            # Once for a rule: its margin tells the rest.
            first = slack < self.blur and (worst is None or worst.slack >= self.blur)
            if first and (doubt := self.barely_met(limit, t, measured)):
                self.doubts.append(doubt)
            return None
        violation = self.breach(limit, t, measured, effect)
        if -slack < self.resolution:
            self.doubts.append(violation)
            return None
        self.add(violation, since, since + measured)
        return violation

    def breach(self, limit: Limit, t: int, measured: int, effect: str = "") -> Violation:
        """What there is to say of a time that breaks its limit. It is not noted anywhere."""
        side = "under the minimum" if limit.kind == "min" else "over the maximum"
        if -limit.slack(measured) < self.resolution:
            effect = f"cannot tell at {format_time(self.resolution)} a sample"
        text = f"{limit.what} {format_time(measured)}, {side} of {format_time(limit.bound)}"
        # A long trace repeats a few texts a great many times.
        text = sys.intern(f"{text}: {effect or limit.effect}")
        return Violation(t, limit.rule, text, measured, limit.bound)

    def barely_met(self, limit: Limit, t: int, measured: int) -> Violation | None:
        """The doubt, if there is one, about a time that keeps its limit by less than a sample."""
        if not (limit.sharp or self.blur > SPARE * limit.bound):
            return None
        text = (
            f"{limit.what} {format_time(measured)}, within a sample of the limit of "
            f"{format_time(limit.bound)}: cannot tell at {format_time(self.blur)} a sample"
        )
        return Violation(t, limit.rule, text, measured, limit.bound)

    def report(self, t: int, rule: str, text: str, since: int | None = None) -> None:
        """A broken rule that has no time to measure. The fault took from `since` until `t`."""
        self.add(Violation(t, rule, text), t if since is None else since, t)

    def add(self, violation: Violation, since: int, until: int) -> None:
        """The times are those of the traffic that is at fault."""
        if self.excuses(since, until):
            return
        if self.scope and self.scope.end is not None and until > self.scope.end:
            violation.text += ", if the last levels stay"
            self.doubts.append(violation)
            return
        if self.scope and self.scope.running:
            violation.running = self.scope.running(since, until)
        self.violations.append(violation)

    def excuses(self, since: int, until: int) -> bool:
        """Whether `scope` leaves a level that lasts between these times unjudged."""
        return self.scope is not None and self.scope.excuses(since, until)

    def doubt(self, t: int, rule: str, text: str) -> None:
        """No rule is broken, and yet parts may differ."""
        if not self.excuses(t, t):
            self.doubts.append(Violation(t, rule, sys.intern(text)))

    def forget(self) -> None:
        """Drop all that grows with the traffic, so that an endless run stays in flat memory."""
        self.commands.clear()
        self.violations.clear()
        self.doubts.clear()
