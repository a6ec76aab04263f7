"""The pytest plugin that turns a plan into items. pytest-xdist loads it on every worker."""

import json

import pytest

from ledbench.regression.plan import Plan


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--ledbench-plan", required=True, help="a ledbench Plan, as JSON")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    plan = Plan.of(json.loads(metafunc.config.getoption("--ledbench-plan")))
    items = [
        pytest.param(job, plan.tool, id=f"{job.chip}-{job.config}-{job.seed}")
        for job in plan.jobs()
    ]
    metafunc.parametrize(("job", "simulator"), items)
