"""Runs a plan under pytest and gathers what the workers report."""

import os
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ledbench.errors import ToolError
from ledbench.regression.plan import Plan
from ledbench.regression.record import Record


class Collector:
    """A pytest plugin, on the controller only."""

    def __init__(self, record: Record) -> None:
        self.record = record

    def pytest_runtest_logreport(self, report: Any) -> None:
        if report.when == "call":
            properties = dict(report.user_properties)
            self.record.add(properties.get("results", ()), properties.get("counts", {}))
        # pytest keeps every report to the end.
        report.user_properties.clear()


def regress(plan: Plan, jobs: int, pytest_arguments: Sequence[str] = ()) -> Record:
    """Also stores the record for a later merge. A job that could not run at all is an error."""
    if not (find_spec("pytest") and find_spec("xdist")):
        raise ToolError("pytest-xdist was not found; install ledbench with its 'regress' extra")
    import pytest

    plan.tool.require()
    record = Record(plan)
    expected = sum(len(job.tests) for job in plan.jobs())
    here = Path(__file__).parent
    arguments = [str(here / "items.py"), f"--rootdir={here}", "-c", os.devnull, "-q", "-rN"]
    # Neither a cache nor rewritten bytecode may land in an installed package.
    arguments += ["-p", "no:cacheprovider", "--assert=plain", "--noconftest"]
    arguments += ["--disable-plugin-autoload", "-p", "xdist.plugin"]
    arguments += ["-p", "ledbench.regression.plugin", f"--ledbench-plan={plan.dumps()}"]
    if not any(argument.startswith("--tx") for argument in pytest_arguments):
        arguments.append(f"--numprocesses={jobs if jobs > 1 else 0}")
    arguments += ["--dist=load", "--maxschedchunk=1"] if jobs > 1 or pytest_arguments else []
    status = pytest.main([*arguments, *pytest_arguments], plugins=[Collector(record)])
    if status == pytest.ExitCode.INTERRUPTED:
        raise KeyboardInterrupt
    if len(record.results) != expected:
        raise ToolError(f"only {len(record.results)} of {expected} tests ran; see above")
    record.save()
    return record
