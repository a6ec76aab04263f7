"""`ledbench signoff`: every stage for every chip, one verdict and one report."""

import argparse
import json

from ledbench import options
from ledbench.code_coverage import lcov
from ledbench.paths import build_root, shown
from ledbench.regression.launch import regress
from ledbench.regression.plan import Plan
from ledbench.regression.record import Record
from ledbench.signoff.verdict import Verdict
from ledbench.table import format_table
from ledmodels import InputError
from ledmodels.errors import unknown

STAGES = ("coverage", "icarus", "formal", "mutation")
ICARUS_SEEDS = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_chip(parser)
    parser.add_argument("--seeds", type=options.positive, default=50, help="default: 50")
    parser.add_argument(
        "--mutants", type=options.positive, help="a seeded sample of so many a core"
    )
    parser.add_argument("--only", default=",".join(STAGES), help="stages (default: %(default)s)")
    parser.add_argument("--merge", action="store_true", help="use the stored regression shards")
    options.add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    stages = args.only.split(",")
    for stage in stages:
        if stage not in STAGES:
            raise unknown("stage", stage, STAGES)
    verdicts = [Verdict(chip) for chip in options.chosen_chips(args)]
    chips = tuple(verdict.chip for verdict in verdicts)
    summary = build_root() / "signoff.json"

    if "icarus" in stages:
        _regress(Plan(chips, "icarus", seeds=min(args.seeds, ICARUS_SEEDS)), verdicts, args)
    if "coverage" in stages:
        record = _regress(Plan(chips, seeds=args.seeds, coverage=True), verdicts, args)
        for verdict in verdicts:
            verdict.close_coverage(record.counts[verdict.chip])
        (build_root() / "coverage.info").write_text(
            "".join(lcov(v.chip, v.counts) for v in verdicts)
        )

    summary.write_text(json.dumps({v.chip: v.figures() for v in verdicts}, indent=2) + "\n")
    problems = [f"{v.chip}: {problem}" for v in verdicts for problem in v.problems()]
    print("", *problems, _table(verdicts), sep="\n")
    print(f"\nfigures: {shown(summary)}")
    return 1 if problems else 0


def _regress(plan: Plan, verdicts: list[Verdict], args: argparse.Namespace) -> Record:
    print(f"regression on {plan.simulator}", flush=True)
    record = Record.merge(plan.simulator) if args.merge else regress(plan, args.jobs)
    if plan.coverage and not record.plan.coverage:
        raise InputError("the stored shards have no coverage; run them with COVERAGE=1")
    if missing := set(plan.chips) - set(record.plan.chips):
        raise InputError(f"the stored shards did not run {', '.join(sorted(missing))}")
    for verdict in verdicts:
        verdict.results += [result for result in record.results if result.chip == verdict.chip]
    return record


def _table(verdicts: list[Verdict]) -> str:
    header = [name.replace("mutants_", "").replace("_", " ") for name in verdicts[0].figures()]
    rows = [
        [
            verdict.chip,
            *("-" if figure is None else f"{figure:g}" for figure in verdict.figures().values()),
            "FAIL" if verdict.problems() else "pass",
        ]
        for verdict in verdicts
    ]
    return format_table(["chip", *header, "result"], rows)
