"""The port link drives and reports as plain cocotb does, which is what Icarus runs on."""

from pathlib import Path

import pytest

from ledbench.runner import plan_jobs, run_job
from ledbench.simulators import Simulator
from ledtb.own_tests import bench_with

CASES = str(Path(__file__).with_name("cases") / "timing.py")


@pytest.mark.parametrize("name", ["verilator", pytest.param("icarus", marks=pytest.mark.icarus)])
def test_waves_and_changes_keep_their_times(own_build, name):
    simulator = Simulator(name)
    (job,) = plan_jobs(bench_with("sth4156", CASES), simulator, [1], own_tests=CASES)
    failures = {r.outcome.test: r.outcome.failure for r in run_job(job, simulator)}
    assert "planted in a subscriber" in failures.pop("a_subscriber_raises")
    assert len(failures) == 6
    assert failures == dict.fromkeys(failures)
