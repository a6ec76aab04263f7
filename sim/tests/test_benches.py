"""Every chip's bench, on both simulators."""

import pytest

from ledbench.commands.signoff import ICARUS_SEEDS
from ledbench.regression.plan import Plan
from ledbench.runner import design_of, run_job
from ledmodels import chip_names

# Icarus takes minutes over real timeouts. `make test` gives it these configs of each core and its
# host, all those of a chip that is not named, and Verilator everything.
QUICK_ON_ICARUS = {
    "ap3156": ("min_40mhz", "host_odd"),
    "ktd3156": ("touchy", "host_slow"),
    "sm8133b": ("max_3.6864mhz", "host"),
    "sth4156": ("min_40mhz", "host_odd"),
}


def marks_of(job, simulator):
    if simulator == "verilator":
        return []
    is_slow = job.config not in QUICK_ON_ICARUS.get(job.chip, [job.config])
    return [pytest.mark.icarus, pytest.mark.regression] + [pytest.mark.slow] * is_slow


def jobs(simulator):
    plan = Plan(tuple(chip_names()), simulator)
    return [
        pytest.param(
            job,
            plan.tool,
            id=f"{job.chip}-{job.config}-{simulator}",
            marks=marks_of(job, simulator),
        )
        for job in plan.jobs()
    ]


@pytest.mark.parametrize("chip", chip_names())
def test_the_quick_tier_has_each_core_and_its_host_on_icarus(chip):
    planned = Plan((chip,), "icarus").jobs()
    quick = [job for job in planned if pytest.mark.slow not in marks_of(job, "icarus")]
    assert {design_of(job).top for job in quick} == {design_of(job).top for job in planned}


def test_sign_offs_icarus_stage_has_every_job_that_its_slow_stage_leaves_to_it():
    cases = jobs("icarus") + jobs("verilator")
    left = {case.values for case in cases if pytest.mark.regression in case.marks}
    stage = Plan(tuple(chip_names()), "icarus", seeds=ICARUS_SEEDS)
    assert left and left <= {(job, stage.tool) for job in stage.jobs()}


@pytest.mark.parametrize(("job", "simulator"), jobs("icarus") + jobs("verilator"))
def test_bench(job, simulator, own_build):
    results = run_job(job, simulator)
    assert [result.outcome.test for result in results] == list(job.tests)
    failures = [result.describe_failure() for result in results if not result.passed]
    assert not failures, "\n".join(failures)
