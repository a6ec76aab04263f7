"""All that a check found. Every report is written from this alone."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

from ledbench.check.window import Window
from ledbench.check.wiring import Wiring
from ledmodels.bulk.log import Finding, Log
from ledmodels.bulk.player import Currents, Player
from ledmodels.bulk.run import Run
from ledmodels.captures import Track
from ledmodels.chip import Chip
from ledmodels.findings import Findings, Limit, Violation

_TIME = re.compile(r"[0-9][0-9.]* [num]?s\b")
_FIGURE = re.compile(
    r"0x[0-9A-F]+|\b[0-9A-F]+H\b|\b[01x?]+B\b|[0-9][0-9.]*( ([num]?s|[kM]?Hz)\b)?( then [0-9]+)*"
)


@dataclass
class Fault:
    """The repeats of one fault."""

    certain: bool
    """If not, it is too close to tell."""
    first: Violation
    until: int
    """The time of the last."""
    worst: Violation
    count: int = 0


@dataclass
class CoreRun:
    """The same traffic through the RTL core."""

    clock_hz: int
    cycles: int
    compared: int
    """Output changes held against the clocked model."""
    difference: str | None
    """The first one from the clocked model."""
    against_ideal: str | None
    """Set if the core ends on other currents than the ideal chip."""


@dataclass
class Result:
    """Times count from the first sample, whose time in the file is `start`."""

    chip: Chip
    file: str
    format: str
    start: int
    duration: int
    """Up to where the chip is followed: `--until`, or past an end that the file leaves open."""
    wiring: Wiring
    pins: dict[str, Track]
    """Each pin as the chip sees it, X and Z included."""
    player: Player
    """As the capture's end has left it."""
    commands: Log[str]
    violations: Log[Finding]
    doubts: Log[Finding]
    recorded: int
    """The length of the whole recording."""
    window: Window
    core: CoreRun | None = None
    ignored: Counter[str] = field(default_factory=Counter)
    strict: bool = False
    """Advice fails the check."""

    @property
    def findings(self) -> Findings:
        """Margins, assumptions and advice. What grows with the traffic is in the logs."""
        return self.player.findings

    @property
    def advice(self) -> Log[Finding]:
        return Log([Run.listing((found.t, Finding.of(found)) for found in self.findings.advice)])

    @property
    def limits(self) -> tuple[Limit, ...]:
        return self.player.model.rules.limits

    @property
    def clean(self) -> bool:
        failed = self.violations or (self.strict and self.findings.advice)
        return not failed and not (self.core and self.core.difference)

    @cached_property
    def faults(self) -> list[Fault]:
        found = _grouped(self.violations, True) + _grouped(self.doubts, False)
        return sorted(found, key=attrgetter("first.t"))

    @cached_property
    def currents(self) -> Log[Currents]:
        """The first state in the window, and each change."""
        log, since = self.player.currents(), self.window.since
        first = Run.listing([(since, log.before(since + 1).last()[1])])
        return Log([first, *log.since(since + 1).runs])

    def last_currents(self) -> list[int]:
        return list(self.currents.last()[1])


def shape(text: str) -> str:
    """A sentence without its figures."""
    return _FIGURE.sub("", text)


def _grouped(log: Log[Finding], certain: bool) -> list[Fault]:
    """One fault is those that the same code made, and that read alike but for their figures."""
    faults: dict[tuple[str, str, str], Fault] = {}
    for run in log.runs:
        for first, worst, last, rows in run.alike():
            found = _violation(run, first)
            kind = found.rule, shape(found.text), _TIME.sub("", found.running or "")
            fault = faults.setdefault(kind, Fault(certain, found, found.t, found))
            fault.count += rows
            fault.until = max(fault.until, int(run.times[last]))
            fault.worst = max(fault.worst, _violation(run, worst), key=_breach)
    return list(faults.values())


def _violation(run: Run[Finding], row: int) -> Violation:
    t, finding = run.entry(row)
    return finding.at(t)


def _breach(violation: Violation) -> tuple[int, int]:
    """Of two that are as bad, the earlier is the greater."""
    return abs((violation.measured or 0) - (violation.limit or 0)), -violation.t
