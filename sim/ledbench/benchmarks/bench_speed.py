"""Our bench against the conventional one: the same core, simulator build and stimulus."""

import xml.etree.ElementTree as ElementTree
from functools import partial
from pathlib import Path

from ledbench.benchmarks.figure import Figure, medians
from ledbench.errors import ToolError
from ledbench.process import run_tool
from ledbench.runner import design_of, plan_jobs, run_job
from ledbench.simulators import Simulator
from ledmodels import Clock
from ledtb.bench import find_bench
from ledtb.job import Job

# Chip, test, and the output that the conventional monitor watches.
WORKLOADS = (("sm8133b", "ldo_retry", "ldo_on_o"), ("sth4156", "table_walk", "led_ua_o"))
SIMULATOR = Simulator()


def measure(folder: Path, repeats: int) -> list[Figure]:
    """Times are the tests' own, as cocotb reports them: Python's start-up is in neither."""
    parts: dict[str, float] = {}
    ratios = []
    for chip, test, watched in WORKLOADS:
        job = plan_jobs(find_bench(chip), SIMULATOR, [1], test, record=True)[0]
        own = folder / test
        ours, theirs = medians(
            repeats, partial(_ours, job, own), partial(_conventional, job, own, watched)
        )
        parts |= {f"{test}_ours_s": ours, f"{test}_per_cycle_s": theirs}
        ratios.append(theirs / ours)
    return [Figure("bench_vs_per_cycle", min(ratios), at_least=50, parts=parts)]


def _ours(job: Job, folder: Path) -> float:
    run_job(job, SIMULATOR, folder)
    return _test_seconds(folder)


def _conventional(job: Job, folder: Path, watched: str) -> float:
    design, hz = design_of(job), find_bench(job.chip).configs[job.config].hz
    environment = SIMULATOR.environment(design, "ledbench.benchmarks.per_cycle_bench")
    environment |= {"TRACE": f"{job.tests[0]}.trace", "WATCH": watched, "CLK_HZ": str(hz)}
    (folder / "results.xml").unlink()
    run_tool(SIMULATOR.command(design, Clock(0)), folder, environment)
    return _test_seconds(folder)


def _test_seconds(folder: Path) -> float:
    case = ElementTree.parse(folder / "results.xml").find(".//testcase")
    if case is None or any(item.tag in ("failure", "error") for item in case):
        raise ToolError(f"the measured test failed; see {folder}")
    return float(case.attrib["time"])
