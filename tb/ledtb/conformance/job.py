"""What passes between `ledbench conform` and a simulator process."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field

from ledmodels import Chip, Clock
from ledmodels.chip import DEFAULT_CLOCK_HZ
from ledmodels.envelope import Source
from ledtb.conformance.script import Script
from ledtb.conformance.suite import Suite, find_suite

JOB_VARIABLE = "LEDTB_CONFORMANCE_JOB"


@dataclass(frozen=True)
class Job:
    """One testpoint. Each has a process to itself, as a design need have no reset."""

    chip_name: str
    settings: dict[str, int]
    hz: int
    """0 for a design with no clock."""
    inputs: list[str]
    outputs: list[str]
    """Those that the design has."""
    seed: int
    chosen: dict[str, str]
    """The option of each of the suite's choices."""
    test: str = ""
    keep: list[int] | None = None
    """Only these of its commands."""
    report_file: str = ""

    @property
    def suite(self) -> Suite:
        return find_suite(self.chip_name)

    @property
    def chip(self) -> Chip:
        return self.suite.chip_type(**self.settings)

    @property
    def clock(self) -> Clock:
        """With no clock, any will do to set the margins of a script."""
        return Clock(self.hz or DEFAULT_CLOCK_HZ)

    def script(self) -> Script:
        return self.suite.script_of(self.test, self.chip, self.clock, self.seed, self.keep)

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @staticmethod
    def loads(text: str) -> Job:
        return Job(**json.loads(text))


@dataclass(frozen=True)
class Sent:
    command: int
    t: int
    text: str
    timed_by: str


@dataclass(frozen=True)
class Finding:
    """The first that a run has against one section of the datasheet, or one assumption."""

    source: Source
    t: int
    port: str
    expected: str
    window: tuple[int, int]
    due: bool
    """The value had to come within the window; if not, it had to hold throughout."""
    came: str
    commands: list[Sent]
    """All that had been sent by then."""


@dataclass
class Report:
    findings: list[Finding] = field(default_factory=list)
    bounds: int = 0
    simulated: int = 0
    trouble: str | None = None
    """What kept the run from judging the design."""

    @property
    def failure(self) -> Finding | None:
        return next((found for found in self.findings if not found.source.assumed), None)

    @property
    def departures(self) -> list[Finding]:
        return [found for found in self.findings if found.source.assumed]

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @staticmethod
    def loads(text: str) -> Report:
        report = Report(**json.loads(text) | {"findings": []})
        for fields in json.loads(text)["findings"]:
            fields["source"], fields["window"] = Source(*fields["source"]), tuple(fields["window"])
            fields["commands"] = [Sent(**sent) for sent in fields["commands"]]
            report.findings.append(Finding(**fields))
        return report
