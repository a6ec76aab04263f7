"""The one pytest function of a regression."""

from collections.abc import Callable
from dataclasses import asdict

import pytest

from ledbench.code_coverage import read_counts, to_rows
from ledbench.errors import ToolError
from ledbench.runner import job_folder, run_job
from ledbench.simulators import Simulator
from ledtb.job import Job


def test_job(
    job: Job, simulator: Simulator, record_property: Callable[[str, object], None]
) -> None:
    try:
        results = run_job(job, simulator)
    except ToolError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None
    # Properties travel with the report, so a worker on another machine needs no shared disk.
    record_property("results", [asdict(result) for result in results])
    counts_file = job_folder(job, simulator) / "coverage.dat"
    if counts_file.exists():
        record_property("counts", {job.chip: to_rows(read_counts(counts_file))})
    if failures := [result.describe_failure() for result in results if not result.passed]:
        pytest.fail("\n".join(failures), pytrace=False)
