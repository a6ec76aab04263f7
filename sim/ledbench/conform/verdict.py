"""Runs a chip's suite on a design, and says of each testpoint how it went."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from time import monotonic

from ledbench.conform.runner import Runner, cycles_of
from ledbench.conform.shrink import Shrinker
from ledbench.process import in_parallel
from ledmodels import InputError
from ledmodels.envelope import Source
from ledtb.conformance.job import Finding, Job, Report
from ledtb.conformance.suite import Choice, Testpoint

# About two minutes of Icarus. A longer testpoint runs there only if it is asked for by name.
MOST_CYCLES = {"icarus": 5_000_000}
SHRINKING_CYCLES = {"verilator": 200_000_000, "icarus": 1_000_000}


@dataclass
class Result:
    testpoint: Testpoint
    skipped: str | None = None
    """Why."""
    report: Report = field(default_factory=Report)
    failure: Finding | None = None
    """Shrunk, as far as `shrunk` says."""
    shrunk: bool = False
    seconds: float = 0.0
    waves: Path | None = None

    @property
    def failed(self) -> bool:
        return bool(self.failure or self.report.trouble)


@dataclass(frozen=True)
class Departure:
    finding: Finding
    """The one with the fewest commands."""
    seen_in: list[str]
    """Testpoints; the first has `finding`."""


@dataclass
class Verdict:
    job: Job
    results: list[Result]

    @property
    def passed(self) -> bool:
        return not any(result.failed for result in self.results)

    @property
    def departures(self) -> dict[Source, Departure]:
        seen = [
            (found, each.testpoint) for each in self.results for found in each.report.departures
        ]
        seen.sort(key=lambda pair: (pair[0].source != pair[1].source, len(pair[0].commands)))
        departures: dict[Source, Departure] = {}
        for found, testpoint in seen:
            departures.setdefault(found.source, Departure(found, [])).seen_in.append(testpoint.name)
        return departures


def plan(job: Job, simulator: str, only: Sequence[str]) -> list[Result]:
    """Every testpoint, or those named, with the reason for each that cannot run."""
    suite, results = job.suite, []
    for name in only or suite.testpoints:
        testpoint, own = suite.testpoints[name], replace(job, test=name)
        shows, result = testpoint.shows or suite.light, Result(testpoint)
        if missing := sorted(own.script().inputs.difference(job.inputs)):
            result.skipped = f"needs {' and '.join(missing)}"
        elif not set(shows).intersection(job.outputs):
            result.skipped = f"needs {' or '.join(shows[:3])}{' or the like' * (len(shows) > 3)}"
        elif not only and simulator in MOST_CYCLES and cycles_of(own) > MOST_CYCLES[simulator]:
            result.skipped = f"{cycles_of(own) // 10**6:,} million cycles: name it with --test"
        results.append(result)
    if all(result.skipped for result in results):
        reasons = "; ".join(f"{each.testpoint.name} {each.skipped}" for each in results[:3])
        raise InputError(f"no testpoint can run, so nothing would be compared: {reasons}")
    return results


def judge(
    runner: Runner,
    job: Job,
    results: list[Result],
    strict: bool,
    processes: int,
    progress: Callable[[Result], None],
) -> Verdict:
    """Fills in each result that is not skipped."""
    choices = [choice for choice in job.suite.choices if set(choice.ports) & set(job.outputs)]
    job = replace(job, chosen={choice.subject: _choose(runner, job, choice) for choice in choices})

    def run(result: Result) -> Result:
        own, started = replace(job, test=result.testpoint.name), monotonic()
        result.report = report = runner.run(own)
        if found := report.failure or next(iter(report.departures if strict else ()), None):
            shrinker = Shrinker(runner, own, found, SHRINKING_CYCLES[runner.simulator.name])
            shrinker.shrink()
            result.failure, result.shrunk = shrinker.finding, shrinker.finished
            if runner.simulator.waves:
                runner.run(shrinker.job)
        result.waves = runner.waves_of(own.test) if runner.simulator.waves else None
        result.seconds = monotonic() - started
        return result

    to_run = [result for result in results if not result.skipped]
    to_run.sort(key=lambda result: -replace(job, test=result.testpoint.name).script().duration)
    for result in in_parallel(run, to_run, processes):
        progress(result)
    return Verdict(job, results)


def _choose(runner: Runner, job: Job, choice: Choice) -> str:
    """The option that the design keeps to; if it keeps to none, the one that it keeps longest."""
    lasted = {}
    for option in choice.options:
        outputs = [port for port in job.outputs if port in choice.ports]
        probe = replace(job, test=choice.probe, outputs=outputs, chosen={choice.subject: option})
        failure = runner.run(probe).failure
        if failure is None:
            return option
        lasted[option] = failure.t
    return max(lasted, key=lasted.__getitem__)
