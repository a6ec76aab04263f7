"""What a model has to say about the traffic, apart from its outputs."""

import sys
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ledmodels.units import format_time


class Command(NamedTuple):
    t: int
    text: str


@dataclass(slots=True)
class Violation:
    t: int
    rule: str
    text: str
    """What happened and its likely effect, in plain words."""
    measured: int | None = None
    limit: int | None = None


@dataclass(frozen=True)
class Limit:
    """One timing row of a datasheet. A limit met exactly is met."""

    rule: str
    what: str
    """Reads on with a time: "EN/SET low for"."""
    kind: Literal["min", "max"]
    bound: int
    effect: str

    def slack(self, measured: int) -> int:
        return measured - self.bound if self.kind == "min" else self.bound - measured


class Margin(NamedTuple):
    """The closest that the traffic came to a limit. Negative slack is a breach."""

    limit: Limit
    t: int
    measured: int
    slack: int


@dataclass
class Findings:
    resolution: int = 0
    """The capture's sample period: a smaller breach cannot be told from none."""
    commands: list[Command] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)
    doubts: list[Violation] = field(default_factory=list)
    """Breaches smaller than `resolution`."""
    margins: dict[str, Margin] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)

    def measure(self, limit: Limit, t: int, measured: int, effect: str = "") -> Violation | None:
        """Hold a time against its limit. Returns the violation, if it certainly is one."""
        slack = limit.slack(measured)
        worst = self.margins.get(limit.rule)
        if worst is None or slack < worst.slack:
            self.margins[limit.rule] = Margin(limit, t, measured, slack)
        if slack >= 0:
            return None
        side = "under the minimum" if limit.kind == "min" else "over the maximum"
        text = f"{limit.what} {format_time(measured)}, {side} of {format_time(limit.bound)}"
        if -slack < self.resolution:
            text += f": cannot tell at {format_time(self.resolution)} a sample"
            self.doubts.append(Violation(t, limit.rule, text, measured, limit.bound))
            return None
        # A long capture repeats a few texts a great many times.
        text = sys.intern(f"{text}: {effect or limit.effect}")
        self.violations.append(Violation(t, limit.rule, text, measured, limit.bound))
        return self.violations[-1]

    def report(self, t: int, rule: str, text: str) -> None:
        """A broken rule that has no time to measure."""
        self.violations.append(Violation(t, rule, text))

    def forget(self) -> None:
        """Drop all that grows with the traffic, so that an endless run stays in flat memory."""
        self.commands.clear()
        self.violations.clear()
        self.doubts.clear()
