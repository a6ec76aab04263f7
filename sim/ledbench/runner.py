"""Chooses jobs, and runs one in a simulator."""

import logging
import re
import shutil
import xml.etree.ElementTree as ElementTree
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from filelock import FileLock

import ledtb
from ledbench.design import Design, core_design, sources_of
from ledbench.errors import ToolError
from ledbench.failure_view import write_views
from ledbench.paths import build_root, shown
from ledbench.process import run_tool
from ledbench.results import Result
from ledbench.simulators import WAVES_FILES, Simulator
from ledmodels import InputError
from ledmodels.errors import unknown
from ledtb.bench import Bench, find_bench
from ledtb.job import JOB_VARIABLE, OUTCOMES_FILE, Job, Outcome

# Catches a hang in zero simulated time; each test has its own limit in simulated time.
WALL_CLOCK_LIMIT_S = 3600
LOG_FILE = "sim.log"


def plan_jobs(
    bench: Bench,
    simulator: Simulator,
    seeds: Sequence[int],
    test: str | None = None,
    config: str | None = None,
    record: bool = False,
    own_tests: str | None = None,
    verbosity: int = logging.INFO,
) -> list[Job]:
    """The first seed runs every test on all its configs. Each further seed runs each random test
    once, on its configs in turn."""
    if test is not None and test not in bench.tests:
        raise unknown(f"{bench.name} test", test, bench.tests)
    if config is not None and config not in bench.configs:
        raise unknown(f"{bench.name} config", config, bench.configs)
    if test is None and not bench.listed:
        raise InputError(
            f"--tests holds no test for the {bench.name}: a test is a LedSequence with "
            "`async def body`, or a LedTest with a `sequence`; --test names one of ours"
        )
    batches: dict[tuple[str, int], list[str]] = {}
    for name in bench.listed if test is None else [test]:
        sequence = bench.tests[name]
        configs = [each for each in bench.configs_of(name) if config in (None, each)]
        if configs and simulator.name in sequence.simulators:
            runs = [(each, seeds[0]) for each in configs]
            if sequence.random:
                runs += [(configs[seed % len(configs)], seed) for seed in seeds[1:]]
            for run in runs:
                batches.setdefault(run, []).append(name)
    jobs = [
        Job(bench.name, *run, tuple(tests), record, own_tests, verbosity)
        for run, tests in batches.items()
    ]
    if not jobs:
        message = f"{bench.name} has nothing to run on {simulator.name} with these choices"
        if test:
            simulators, configs = bench.tests[test].simulators, bench.configs_of(test)
            message += f"; {test} runs on {', '.join(simulators)}, in {', '.join(configs)}"
        raise InputError(message)
    return jobs


def design_of(job: Job) -> Design:
    bench = find_bench(job.chip)
    config = bench.configs[job.config]
    core = core_design(bench.chip(job.config), config.clock)
    if config.top is None:
        return core
    sources = sources_of(config.top, also_in=map(Path, ledtb.__path__))
    return Design(config.top, sources, {**core.parameters, **config.parameters})


def job_folder(job: Job, simulator: Simulator) -> Path:
    runs = "runs" if job.own_tests is None else "own_runs"
    return build_root() / runs / simulator.name / job.chip / f"{job.config}-{job.seed}"


def run_job(
    job: Job, simulator: Simulator, folder: Path | None = None, design: Design | None = None
) -> list[Result]:
    """One result for each test, even if the simulator dies. `design` stands in for the RTL."""
    design = design or design_of(job)
    folder = folder or job_folder(job, simulator)
    job = replace(job, debug=simulator.debug, waves=simulator.waves)
    clock = find_bench(job.chip).configs[job.config].clock
    command = simulator.command(design, clock)
    environment = simulator.environment(design, "ledtb.entry") | {JOB_VARIABLE: job.dumps()}
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{folder}.lock"):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        try:
            finished = run_tool(command, folder, environment, False, WALL_CLOCK_LIMIT_S)
            log, exited_cleanly = finished.stdout, finished.returncode == 0
        except ToolError as error:
            log, exited_cleanly = str(error), False
        (folder / LOG_FILE).write_text(log)
        outcomes = _read_outcomes(job, folder, exited_cleanly)
        # A simulator that dies leaves its waveform unfinished.
        shown_tests = job.tests if simulator.waves and exited_cleanly else ()
        layouts = write_views(folder / WAVES_FILES[simulator.name], design.top, clock, shown_tests)
    run = job.chip, job.config, job.seed, simulator.name
    return [
        Result(*run, outcome, job.own_tests, job.debug, layouts.get(outcome.test))
        for outcome in outcomes
    ]


def _read_outcomes(job: Job, folder: Path, exited_cleanly: bool) -> list[Outcome]:
    """A test passes only if the bench, cocotb and the simulator all say so."""
    reported = Outcome.read_all(folder / OUTCOMES_FILE)
    outcomes = [reported.get(test, Outcome(test)) for test in job.tests]
    verdicts = _cocotb_verdicts(folder / "results.xml", job.own_tests)
    for outcome in outcomes:
        trouble = verdicts.get(outcome.test, "the simulator stopped early")
        if trouble is None and not exited_cleanly:
            trouble = "the simulator exited with an error"
        if trouble and outcome.failure in (None, Outcome.failure):
            outcome.failure = f"{trouble}\n  log: {shown(folder / LOG_FILE)}"
    return outcomes


def _cocotb_verdicts(path: Path, own_tests: str | None) -> dict[str, str | None]:
    """Each test that cocotb ran, and its exception if it had one."""
    verdicts: dict[str, str | None] = {}
    for case in ElementTree.parse(path).iter("testcase") if path.exists() else ():
        trouble = next((item for item in case if item.tag in ("failure", "error", "skipped")), None)
        test = case.attrib["name"].rpartition("=")[2]
        verdicts[test] = None if trouble is None else _describe(trouble, own_tests)
    return verdicts


def _describe(trouble: ElementTree.Element, own_tests: str | None) -> str:
    """An exception in a task of its own, with the last line that ran of the user's files."""
    # cocotb 2.0 has the last two, and no traceback.
    keys = ("type", "message", "error_type", "error_msg")
    words = ": ".join(filter(None, map(trouble.get, keys))) or trouble.tag
    frames = re.findall(r'^  File "(.*)", line (\d+)', trouble.text or "", re.MULTILINE)
    own = [frame for frame in frames if own_tests and Path(frame[0]).is_relative_to(own_tests)]
    return f"{words}\n  at {':'.join(own[-1])}" if own else words
