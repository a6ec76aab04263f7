"""All that a check found. Every report is written from this alone."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

from ledbench.check.wiring import Wiring
from ledmodels.captures import Track, merge
from ledmodels.chip import Chip
from ledmodels.findings import Findings, Limit, Violation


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
    wiring: Wiring
    pins: dict[str, Track]
    """Each pin as the chip sees it, X and Z included."""
    outputs: dict[str, Track]
    findings: Findings
    limits: tuple[Limit, ...]
    core: CoreRun | None = None

    @property
    def clean(self) -> bool:
        return not self.findings.violations and not (self.core and self.core.difference)

    def currents(self) -> Iterator[tuple[int, list[int]]]:
        """The first state and each change. Never stored: a chain has 256 numbers a change."""
        outputs: dict[str, int] = {}
        before = None
        for t, changes in groupby(merge(self.outputs), attrgetter("t")):
            outputs.update((signal, value) for _, signal, value in changes)
            if (currents := self.chip.currents(outputs)) != before:
                yield t, currents
                before = currents


@dataclass
class Fault:
    """The repeats of one fault."""

    first: Violation
    last: Violation
    worst: Violation
    count: int = 0


_MEASUREMENT = re.compile(r"[-+\d.e]+ ?([num]?s|[kM]?Hz|%)(?!\w)")


def group_faults(violations: Iterable[Violation]) -> list[Fault]:
    """Two violations are one fault if they read the same but for their times and rates."""
    faults: dict[tuple[str, str], Fault] = {}
    for violation in violations:
        key = violation.rule, _MEASUREMENT.sub("", violation.text)
        fault = faults.get(key) or faults.setdefault(key, Fault(violation, violation, violation))
        fault.count += 1
        fault.last = violation
        fault.worst = max(fault.worst, violation, key=_breach)
    return list(faults.values())


def _breach(violation: Violation) -> int:
    return abs((violation.measured or 0) - (violation.limit or 0))
