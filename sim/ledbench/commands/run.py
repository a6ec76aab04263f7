"""`ledbench run`: what `make` and `make sim` do."""

import argparse
import time

from ledbench import options
from ledbench.own_tests import add_tests, chosen_tests, coverage_lines
from ledbench.paths import build_root, shown
from ledbench.process import in_parallel
from ledbench.results import Result, summary_table, write_junit
from ledbench.runner import LOG_FILE, job_folder, plan_jobs, run_job
from ledbench.simulators import WAVES_FILES, Simulator
from ledbench.table import format_table
from ledmodels.errors import unknown
from ledtb.bench import Bench
from ledtb.env.verbosity import LOW, level_of
from ledtb.job import Job
from ledtb.own_tests import bench_with


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_chip(parser)
    parser.add_argument("--sim", default="verilator", help="verilator (default) or icarus")
    parser.add_argument("--test", help="only this test")
    # These abbreviated --test before there was a --tests.
    parser.add_argument("--t", "--te", "--tes", dest="test", help=argparse.SUPPRESS)
    add_tests(parser)
    parser.add_argument("--config", help="only this build of the core")
    parser.add_argument("--seed", type=int, default=1, help="default: 1")
    parser.add_argument("--waves", action="store_true", help="leave a waveform")
    parser.add_argument(
        "--debug",
        action="store_true",
        help="slow: tests may await the clock and read any signal, and --waves has every cycle",
    )
    parser.add_argument("--verbosity", help="print the components' log: none, low, medium or high")
    parser.add_argument("--list", action="store_true", help="list the tests and run none")
    options.add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    simulator = Simulator(args.sim, waves=args.waves, debug=args.debug)
    own_tests = chosen_tests(args)
    verbosity = LOW if args.verbosity is None else level_of(args.verbosity)
    benches = _benches(args, own_tests)
    if args.list:
        print(_list_tests(benches))
        return 0
    jobs = [
        job
        for bench in benches
        for job in plan_jobs(
            bench,
            simulator,
            [args.seed],
            args.test,
            args.config,
            own_tests=own_tests,
            verbosity=verbosity,
        )
    ]
    simulator.require()
    junit = build_root() / "results.xml"
    junit.unlink(missing_ok=True)
    total = sum(len(job.tests) for job in jobs)
    work = f"{total} test{'s' * (total != 1)} in {len(jobs)} build{'s' * (len(jobs) != 1)}"
    print(f"{work} on {simulator.name}, seed {args.seed}", flush=True)

    results: list[Result] = []
    started = time.monotonic()
    # The longest first, as far as that can be told, so that no core idles at the end.
    jobs.sort(key=_time_limit, reverse=True)
    for job, own in in_parallel(lambda job: (job, run_job(job, simulator)), jobs, args.jobs):
        results += own
        if args.verbosity:
            print((job_folder(job, simulator) / LOG_FILE).read_text(), end="")
        verdict = "pass" if all(result.passed for result in own) else "FAIL"
        progress = (
            f"[{len(results):>{len(str(total))}}/{total} {time.monotonic() - started:4.0f} s]"
        )
        print(f"{progress} {own[0].chip} {own[0].config}: {verdict}", flush=True)

    write_junit(results, junit)
    failures = [result for result in results if not result.passed]
    for failure in failures:
        print(f"\n{failure.describe_failure()}")
    print(f"\n{summary_table(results)}\n\nJUnit: {shown(junit)}")
    if own_tests:
        print(*coverage_lines(benches[0], results), sep="\n")
        for job in jobs:
            print(f"log: {shown(job_folder(job, simulator) / LOG_FILE)}")
    for job in jobs if args.waves else ():
        print(f"waveform: {shown(job_folder(job, simulator) / WAVES_FILES[simulator.name])}")
    return 1 if failures else 0


def _time_limit(job: Job) -> int:
    return sum(bench_with(job.chip, job.own_tests).tests[test].time_limit for test in job.tests)


def _benches(args: argparse.Namespace, own_tests: str | None) -> list[Bench]:
    """With no chip named, a test's name picks the chips that have it."""
    benches = [bench_with(name, own_tests) for name in options.chosen_chips(args)]
    if args.chip or not args.test:
        return benches
    having = [bench for bench in benches if args.test in bench.tests]
    if not having:
        raise unknown("test", args.test, sorted({name for b in benches for name in b.tests}))
    return having


def _list_tests(benches: list[Bench]) -> str:
    rows = [
        [bench.name, name, " ".join(bench.configs_of(name))]
        for bench in benches
        for name in bench.listed
    ]
    return format_table(["chip", "test", "configs"], rows)
