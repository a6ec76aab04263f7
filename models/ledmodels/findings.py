"""What a model has to say about the traffic, apart from its outputs."""

import sys
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ledmodels.units import NS, format_time

# A time step this fine is a simulator's, whose times are exact.
EXACT_STEP = NS
# Every part is assumed to work this share beyond a limit that is not sharp.
SPARE = 0.25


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
    sharp: bool = False
    """Some part changes its mind at this very bound, as at the end of a timeout's range."""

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
    """What the trace cannot settle, such as a breach smaller than `resolution`."""
    margins: dict[str, Margin] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)

    @property
    def blur(self) -> int:
        """How far a true time may lie from the one measured."""
        return self.resolution if self.resolution > EXACT_STEP else 0

    def measure(self, limit: Limit, t: int, measured: int, effect: str = "") -> Violation | None:
        """Hold a time against its limit. Returns the violation, if it certainly is one."""
        slack = limit.slack(measured)
        worst = self.margins.get(limit.rule)
        if worst is None or slack < worst.slack:
            self.margins[limit.rule] = Margin(limit, t, measured, slack)
        if slack >= 0:
            # Once for a rule: its margin tells the rest.
            if slack < self.blur and (worst is None or worst.slack >= self.blur):
                self._met_within_a_sample(limit, t, measured)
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

    def doubt(self, t: int, rule: str, text: str) -> None:
        """No rule is broken, and yet parts may differ."""
        self.doubts.append(Violation(t, rule, sys.intern(text)))

    def forget(self) -> None:
        """Drop all that grows with the traffic, so that an endless run stays in flat memory."""
        self.commands.clear()
        self.violations.clear()
        self.doubts.clear()

    def _met_within_a_sample(self, limit: Limit, t: int, measured: int) -> None:
        if limit.sharp or self.blur > SPARE * limit.bound:
            text = (
                f"{limit.what} {format_time(measured)}, within a sample of the limit of "
                f"{format_time(limit.bound)}: cannot tell at {format_time(self.blur)} a sample"
            )
            self.doubts.append(Violation(t, limit.rule, text, measured, limit.bound))
