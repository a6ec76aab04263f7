"""Each way in which a run can end without having checked the core fails it."""

from pathlib import Path

import pytest

from ledbench.runner import run_job
from ledbench.simulators import Simulator
from ledtb.job import Job


@pytest.fixture
def failures(own_build, monkeypatch):
    environment = Simulator.environment
    monkeypatch.syspath_prepend(Path(__file__).parent)
    monkeypatch.setattr(
        Simulator, "environment", lambda self, design, _: environment(self, design, "broken_tests")
    )

    def run(*tests):
        results = run_job(Job("sth4156", "default", 1, tests), Simulator())
        return {result.outcome.test: result.outcome.failure for result in results}

    return run


def test_each_hole_is_closed(failures):
    expected = {
        "LogsInUvm": "an error was logged: planted in pyuvm",
        "LogsInCocotb": "an error was logged: planted in cocotb",
        "Hangs": "hung: still running after 100 us",
        "ComparesNothing": "the run compared nothing",
        "ExpectsWrongly": "the datasheet says {'shutdown_o': 1}",
        "RaisesInTheBackground": "planted in a task",
    }
    found = failures(*expected, "Sound")
    assert found.pop("Sound") is None
    for test, words in expected.items():
        assert words in found[test]


def test_a_simulator_that_dies_passes_nothing(failures):
    for failure in failures("Sound", "Crashes", "LogsInUvm").values():
        assert "the simulator stopped early" in failure
