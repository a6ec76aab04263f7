"""Our bench against conventional ones, and against itself as it was released.

Times are the tests' own, as cocotb reports them: Python's start-up is in none of them.
"""

import os
import xml.etree.ElementTree as ElementTree
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from ledbench.benchmarks.figure import LEDBENCH, Figure, cpu_seconds, medians
from ledbench.benchmarks.released import released_tree
from ledbench.errors import ToolError
from ledbench.paths import cache_root
from ledbench.process import run_tool
from ledbench.runner import design_of, plan_jobs, run_job
from ledbench.simulators import Simulator
from ledmodels import Clock
from ledtb.bench import find_bench
from ledtb.job import Job

# Chip, test, and the output that the conventional monitor watches.
WORKLOADS = (("sm8133b", "ldo_retry", "ldo_on_o"), ("sth4156", "table_walk", "led_ua_o"))
DENSE_TESTS = str(Path(__file__).with_name("dense_frames.py"))
DENSE = Job("stp16cpc26", "default", 1, ("dense_frames",), own_tests=DENSE_TESTS)
SIMULATOR = Simulator()
# For each repeat, of a test so short that one run of it says little.
SHORT_RUNS = 3


class Walk(NamedTuple):
    test_s: float
    process_s: float
    """The CPU time of the whole `ledbench run`."""
    simulated_ns: float


def measure(folder: Path, repeats: int) -> list[Figure]:
    return [
        against_per_cycle(folder, repeats),
        against_released(folder, SHORT_RUNS * repeats),
        against_conventional(folder / "dense", SHORT_RUNS * repeats),
    ]


def against_per_cycle(folder: Path, repeats: int) -> Figure:
    parts: dict[str, float] = {}
    ratios = []
    for chip, test, watched in WORKLOADS:
        bench, own = find_bench(chip), folder / test
        job = plan_jobs(bench, SIMULATOR, [1], test, record=True)[0]
        hz = bench.configs[job.config].hz
        settings = {"TRACE": f"{test}.trace", "WATCH": watched, "CLK_HZ": str(hz)}
        per_cycle = partial(_conventional, "per_cycle_bench", job, own, settings)
        ours, theirs = medians(repeats, partial(_ours, job, own), per_cycle)
        parts |= {f"{test}_ours_s": ours, f"{test}_per_cycle_s": theirs}
        ratios.append(theirs / ours)
    return Figure("bench_vs_per_cycle", min(ratios), at_least=50, parts=parts)


def against_released(folder: Path, repeats: int) -> Figure:
    tree = released_tree(folder)
    packages = os.pathsep.join(str(tree / part) for part in ("models", "tb", "sim"))
    sides: dict[Path, dict[str, str]] = {
        folder / "walk": {},
        folder / "released_walk": {"PYTHONPATH": packages},
    }
    # The first round builds.
    _, *rounds = ([_table_walk(*side) for side in sides.items()] for _ in range(1 + repeats))
    ours, theirs = (
        Walk(*map(median, zip(*side, strict=True))) for side in zip(*rounds, strict=True)
    )
    if ours.simulated_ns < theirs.simulated_ns:
        raise ToolError("the table walk is shorter than it was when released")
    parts = {
        "ours_s": ours.test_s,
        "released_s": theirs.test_s,
        "ours_process_s": ours.process_s,
        "released_process_s": theirs.process_s,
        "whole_process_ratio": theirs.process_s / ours.process_s,
    }
    return Figure("bench_vs_released", theirs.test_s / ours.test_s, at_least=1.5, parts=parts)


def against_conventional(folder: Path, repeats: int) -> Figure:
    conventional = partial(_conventional, "conventional_frames", DENSE, folder, {})
    ours, theirs = medians(repeats, partial(_ours, DENSE, folder), conventional)
    parts = {"ours_s": ours, "conventional_s": theirs}
    return Figure("dense_bench_vs_conventional", theirs / ours, at_least=1, parts=parts)


def _ours(job: Job, folder: Path) -> float:
    run_job(job, SIMULATOR, folder)
    return float(_passed_test(folder).attrib["time"])


def _conventional(module: str, job: Job, folder: Path, settings: Mapping[str, str]) -> float:
    """On the build that the job has run on, in its folder."""
    design = design_of(job)
    environment = SIMULATOR.environment(design, f"ledbench.benchmarks.{module}")
    (folder / "results.xml").unlink()
    run_tool(SIMULATOR.command(design, Clock(0)), folder, {**environment, **settings})
    return float(_passed_test(folder).attrib["time"])


def _table_walk(build: Path, settings: Mapping[str, str]) -> Walk:
    command = [*LEDBENCH, "run", "sth4156", "--test=table_walk", "--seed=1", "--jobs=1"]
    places = {"LEDBENCH_BUILD": str(build), "LEDBENCH_CACHE": str(cache_root())}
    process_s = cpu_seconds(lambda: run_tool(command, env={**places, **settings}))
    test = _passed_test(build / "runs" / "verilator" / "sth4156" / "default-1")
    (simulated,) = test.iterfind(".//property[@name='sim_time_duration']")
    return Walk(float(test.attrib["time"]), process_s, float(simulated.attrib["value"]))


def _passed_test(folder: Path) -> ElementTree.Element:
    case = ElementTree.parse(folder / "results.xml").find(".//testcase")
    if case is None or any(item.tag in ("failure", "error") for item in case):
        raise ToolError(f"the measured test failed; see {folder}")
    return case
