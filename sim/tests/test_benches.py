"""Every chip's bench, on both simulators."""

import pytest

from ledbench.regression.plan import Plan
from ledbench.runner import run_job
from ledmodels import chip_names


def jobs(simulator, marks=()):
    plan = Plan(tuple(chip_names()), simulator)
    return [
        pytest.param(job, plan.tool, id=f"{job.chip}-{job.config}-{simulator}", marks=marks)
        for job in plan.jobs()
    ]


@pytest.mark.parametrize(
    ("job", "simulator"), jobs("icarus", pytest.mark.icarus) + jobs("verilator")
)
def test_bench(job, simulator, own_build):
    results = run_job(job, simulator)
    assert [result.outcome.test for result in results] == list(job.tests)
    failures = [result.describe_failure() for result in results if not result.passed]
    assert not failures, "\n".join(failures)
