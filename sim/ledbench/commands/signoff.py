"""`ledbench signoff`: every stage for every chip, one verdict and one report."""

import argparse
import json
from importlib.util import find_spec

from ledbench import options
from ledbench.code_coverage import WAIVERS_VERILATOR, lcov
from ledbench.errors import ToolError
from ledbench.formal import proofs_of, prove
from ledbench.formal.tools import require_tools
from ledbench.mutation import mutate_all, targets_of
from ledbench.mutation.settings import CORE_MUTANTS, HOST_MUTANTS, settings_of
from ledbench.paths import build_root, shown
from ledbench.plugin_checks import Need
from ledbench.regression.launch import regress
from ledbench.regression.plan import Plan
from ledbench.regression.record import Record
from ledbench.signoff import slow_tier
from ledbench.signoff.verdict import Verdict, plan_and_waivers
from ledbench.table import format_table
from ledbench.verilator_choice import find_verilator
from ledbench.yosys import find_yosys
from ledmodels import InputError
from ledmodels.errors import unknown
from ledmodels.registry import own_chip_names
from ledtb.bench import find_bench

STAGES = ("coverage", "icarus", "formal", "mutation", "slow")
STAGE_NEEDS: dict[str, Need] = {
    "coverage": plan_and_waivers,
    "formal": proofs_of,
    "mutation": settings_of,
}
FULL_SEEDS = 50
FULL_MUTANTS = CORE_MUTANTS
ICARUS_SEEDS = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_chip(parser)
    parser.add_argument(
        "--seeds", type=options.positive, default=FULL_SEEDS, help="default: %(default)s"
    )
    parser.add_argument(
        "--mutants", type=options.positive, help="a seeded sample of so many a core or host"
    )
    # Not --seed, which abbreviates --seeds.
    parser.add_argument("--draw-seed", type=int, help="draw other mutants than the usual ones")
    stages = [stage for stage in STAGES if stage != "slow" or slow_tier.is_installed()]
    parser.add_argument("--only", default=",".join(stages), help="stages (default: %(default)s)")
    parser.add_argument("--merge", action="store_true", help="use the stored regression shards")
    options.add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    stages = _chosen_stages(args.only)
    needs = [STAGE_NEEDS[stage] for stage in stages if stage in STAGE_NEEDS]
    verdicts = [Verdict(chip) for chip in options.chosen_chips(args, *needs)]
    chips = tuple(verdict.chip for verdict in verdicts)
    summary, page = build_root() / "signoff.json", build_root() / "report" / "index.html"
    # Missing tools are named now, not after the regression.
    if "formal" in stages:
        require_tools()
    if "mutation" in stages:
        find_yosys()
    if not find_spec("jinja2"):
        raise ToolError("Jinja2 was not found; install ledbench with its 'regress' extra")
    from ledbench.signoff.report import write_report

    build_root().mkdir(parents=True, exist_ok=True)
    # A run that stops early must not leave an earlier run's verdict to be read as its own.
    summary.unlink(missing_ok=True)
    page.unlink(missing_ok=True)
    # The slow tier holds nothing on a plug-in.
    ours = [verdict for verdict in verdicts if verdict.chip in own_chip_names()]
    owed = [stage for stage in STAGES if ours or stage != "slow"]
    if not set(stages) & set(owed):
        raise InputError("the slow tests are of ledbench's own chips only")
    shortcuts = [f"{stage} was not run" for stage in owed if stage not in stages]

    if "icarus" in stages:
        _regress(Plan(chips, "icarus", seeds=min(args.seeds, ICARUS_SEEDS)), verdicts, args)
    if "coverage" in stages:
        record = _regress(Plan(chips, seeds=args.seeds, coverage=True), verdicts, args)
        if record.plan.seeds < FULL_SEEDS:
            shortcuts.append(f"{record.plan.seeds} seeds, not {FULL_SEEDS}")
        for verdict in verdicts:
            verdict.close_coverage(record.counts[verdict.chip])
        if not args.merge and (version := find_verilator().version) != WAIVERS_VERILATOR:
            shortcuts.append(
                f"Verilator {version} counted the coverage, and ledbench's waivers are written for "
                f"{WAIVERS_VERILATOR}, so an open item or a stale waiver may be due to that"
            )
        (build_root() / "coverage.info").write_text(
            "".join(lcov(v.chip, v.counts) for v in verdicts)
        )
    if "formal" in stages:
        proofs = prove(chips, args.jobs)
        for verdict in verdicts:
            verdict.proofs = [proof for proof in proofs if verdict.chip in proof.chips]
    if "mutation" in stages:
        shortcuts += _mutate(verdicts, args)
    if "slow" in stages and ours:
        shortcuts += _run_slow_tier(ours, args.jobs, with_regression="icarus" not in stages)

    summary.write_text(json.dumps({v.chip: v.figures() for v in verdicts}, indent=2) + "\n")
    write_report(verdicts, shortcuts, page)
    problems = [f"{v.chip}: {problem}" for v in verdicts for problem in v.problems]
    print("", *problems, _table(verdicts), sep="\n")
    if shortcuts:
        print(f"\nless than a full sign-off: {'; '.join(shortcuts)}")
    print(f"\nreport: {shown(page)}\nfigures: {shown(summary)}")
    return 1 if problems else 0


def _chosen_stages(only: str) -> list[str]:
    stages = only.split(",")
    for stage in stages:
        if stage not in STAGES:
            raise unknown("stage", stage, STAGES)
    if "slow" in stages and not slow_tier.is_installed():
        raise ToolError("the slow tests need a checkout of ledbench, and its 'dev' extra")
    return stages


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


def _mutate(verdicts: list[Verdict], args: argparse.Namespace) -> list[str]:
    """Returns the ways in which it was less than a full run."""
    targets = {verdict.chip: targets_of(verdict.chip) for verdict in verdicts}
    everything = [target for own in targets.values() for target in own]
    results = mutate_all(everything, args.mutants, args.jobs, args.draw_seed)
    shortcuts = []
    for verdict in verdicts:
        core, *hosts = targets[verdict.chip]
        verdict.mutants, verdict.mutant_seed = results[core], args.draw_seed
        verdict.host_mutants = [result for host in hosts for result in results[host]]
        if find_bench(verdict.chip).host and not hosts:
            shortcuts.append(f"{verdict.chip}'s host has no reference, and so no mutants")
    for kind, full, is_host in (("core", FULL_MUTANTS, False), ("host", HOST_MUTANTS, True)):
        counts = [len(own) for target, own in results.items() if bool(target.reference) == is_host]
        if (fewest := min(counts, default=full)) < full:
            shortcuts.append(f"{fewest} mutants a {kind}, not {full}")
    return shortcuts


def _run_slow_tier(verdicts: list[Verdict], jobs: int, with_regression: bool) -> list[str]:
    """Returns the ways in which it was less than a full run."""
    print("slow tests", flush=True)
    tests = slow_tier.run([verdict.chip for verdict in verdicts], jobs, with_regression)
    ran = [test for test in tests if not test.skipped]
    for verdict in verdicts:
        verdict.slow_tests = [test for test in ran if test.counts_for(verdict.chip)]
    skipped = len(tests) - len(ran)
    return [f"{skipped} of {len(tests)} slow tests skipped"] if skipped else []


def _table(verdicts: list[Verdict]) -> str:
    """A core's mutants and its host's share a column."""
    names = [name for name in verdicts[0].figures() if not name.startswith("host_")]

    def cell(figures: dict[str, float | None], name: str) -> str:
        parts = [figures[key] for key in (name, f"host_{name}") if key in figures]
        return "-" if None in parts else "+".join(f"{part:g}" for part in parts)

    header = [
        name.replace("mutants_", "").replace("tests_", "").replace("_", " ") for name in names
    ]
    header[names.index("mutants")] = "core+host mutants"
    rows = [
        [
            verdict.chip,
            *(cell(verdict.figures(), name) for name in names),
            "FAIL" if verdict.problems else "pass",
        ]
        for verdict in verdicts
    ]
    return format_table(["chip", *header, "result"], rows)
