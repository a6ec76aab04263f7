"""A test's result, and results as a table and as JUnit."""

from __future__ import annotations

import shlex
import xml.etree.ElementTree as ElementTree
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ledbench import junit
from ledbench.paths import hdl_root, shown
from ledbench.table import format_table
from ledmodels.units import format_time
from ledtb.job import Outcome


@dataclass(frozen=True)
class Result:
    chip: str
    config: str
    seed: int
    simulator: str
    outcome: Outcome
    own_tests: str | None = None
    debug: bool = False
    layout: str | None = None
    """For GTKWave, if it failed in a run with waves."""

    @property
    def passed(self) -> bool:
        return self.outcome.failure is None

    @property
    def replay(self) -> str:
        """Through make in a checkout, otherwise through the command itself."""
        options = {"test": self.outcome.test, "config": self.config, "seed": str(self.seed)}
        if self.simulator != "verilator":
            options["sim"] = self.simulator
        if self.own_tests:
            path = shown(Path(self.own_tests))
            options["tests"] = shlex.quote(f"./{path}" if path.startswith("-") else path)
        if Path.cwd() == hdl_root():
            variables = " ".join(f"{name.upper()}={value}" for name, value in options.items())
            return f"make sim CHIP={self.chip} {variables} WAVES=1{' DEBUG=1' * self.debug}"
        flags = " ".join(f"--{name} {value}" for name, value in options.items())
        return f"ledbench run {self.chip} {flags} --waves{' --debug' * self.debug}"

    def describe_failure(self) -> str:
        view = f"\n  view: gtkwave {shlex.quote(shown(Path(self.layout)))}" if self.layout else ""
        failure = f"{self.outcome.failure}{view}"
        return f"{self.chip} {self.outcome.test}: {failure}\n  replay: {self.replay}"


def by_chip(results: Iterable[Result]) -> dict[str, list[Result]]:
    chips: dict[str, list[Result]] = {}
    for result in sorted(results, key=lambda r: (r.chip, r.outcome.test, r.config, r.seed)):
        chips.setdefault(result.chip, []).append(result)
    return chips


def summary_table(results: Sequence[Result]) -> str:
    rows = []
    for chip, own in by_chip(results).items():
        failed = sum(not result.passed for result in own)
        comparisons = sum(result.outcome.comparisons for result in own)
        bounds = sum(result.outcome.bounds for result in own)
        simulated = sum(result.outcome.simulated for result in own)
        verdict = f"FAIL ({failed})" if failed else "pass"
        rows.append([chip, len(own), comparisons, bounds, format_time(simulated), verdict])
    return format_table(["chip", "tests", "comparisons", "bounds", "simulated", "result"], rows)


def write_junit(results: Sequence[Result], path: Path) -> None:
    suites = ElementTree.Element("testsuites", name="ledbench")
    for chip, own in by_chip(results).items():
        failures = sum(not result.passed for result in own)
        suite = ElementTree.SubElement(
            suites, "testsuite", name=chip, tests=str(len(own)), failures=str(failures), errors="0"
        )
        for result in own:
            case = ElementTree.SubElement(
                suite,
                "testcase",
                classname=f"{chip}.{result.simulator}",
                name=f"{result.outcome.test}[{result.config}-{result.seed}]",
                time=f"{result.outcome.seconds:.3f}",
            )
            if result.outcome.failure is not None:
                junit.add_failure(case, result.outcome.failure, result.describe_failure())
    junit.save(suites, path)
