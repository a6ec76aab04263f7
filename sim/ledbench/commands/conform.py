"""`ledbench conform`: is the user's own design a legal part?"""

import argparse
import json
import shlex
import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from filelock import FileLock

from ledbench import options
from ledbench.conform import report, settings
from ledbench.conform.elaborate import elaborate
from ledbench.conform.runner import Runner
from ledbench.conform.sources import gather
from ledbench.conform.verdict import Result, judge, plan
from ledbench.conform.wiring import wire
from ledbench.conform.wrapper import wrapped
from ledbench.paths import build_root, shown
from ledbench.progress import show_line
from ledbench.simulators import Simulator
from ledmodels import InputError, chip_names
from ledmodels.errors import unknown
from ledmodels.units import format_frequency
from ledtb.conformance.suite import find_suite

# How `make` hands over ARGS: as one piece of text, which no shell has read.
ONE_TEXT = "--args="
# The flags that say what the design is, which a replay line therefore repeats.
DESIGN_FLAGS = ("port", "tie", "param", "include", "define", "set")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def repeated(*flags: str, metavar: str, help: str) -> None:
        parser.add_argument(*flags, action="append", default=[], metavar=metavar, help=help)

    parser.add_argument("chip", metavar="CHIP", help=", ".join(chip_names()))
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help="Verilog or SystemVerilog")
    parser.add_argument("--top", metavar="MODULE", help="the design's top module")
    repeated("--port", metavar="CORE=[!]THEIRS", help="a port of theirs, or bits of one: gpio[3]")
    repeated("--tie", metavar="THEIRS=VALUE", help="hold an input, or the rest of its bits")
    repeated("--param", metavar="NAME=VALUE", help="a parameter of the top module")
    repeated("-I", "--include", metavar="FOLDER", help="also as +incdir+FOLDER")
    repeated("-D", "--define", metavar="NAME[=VALUE]", help="also as +define+NAME")
    repeated("--set", metavar="NAME=VALUE", help="the board, for a KTD3156: r_iset=53k, mode=1")
    parser.add_argument("--clock", help="default: the design's CLK_HZ, or 48MHz")
    parser.add_argument("--sim", default="verilator", help="verilator (default) or icarus")
    parser.add_argument("--seed", type=int, default=1, help="default: 1")
    repeated("--test", metavar="NAME", help="only this testpoint")
    parser.add_argument("--strict", action="store_true", help="fail on our assumptions too")
    parser.add_argument("--waves", action="store_true", help="leave each testpoint's waveform")
    parser.add_argument("--json", action="store_true", help="print JSON in place of the report")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="default: in build/conform/")
    parser.add_argument("--list", action="store_true", help="list the chip's ports and testpoints")
    options.add_jobs(parser)


def parse(parser: argparse.ArgumentParser, argv: Sequence[str]) -> argparse.Namespace:
    """Sources may stand before the flags, after them or among them."""
    if argv and argv[0].startswith(ONE_TEXT):
        try:
            argv = [*shlex.split(argv[0].removeprefix(ONE_TEXT)), *argv[1:]]
        except ValueError as error:
            raise InputError(f"ARGS: {str(error).lower()}") from None
    return parser.parse_intermixed_args(argv)


def run(args: argparse.Namespace) -> int:
    if args.list:
        print(report.listing(find_suite(args.chip)))
        return 0
    # First of all: a run that is refused must not leave an earlier verdict for CI to find.
    if args.junit:
        report.forget_junit(args.junit)
    suite = find_suite(args.chip)
    name = f"{suite.chip_type.name}-{args.top}"
    folder = build_root() / "conform" / name
    junit = args.junit or folder / "results.xml"
    report.forget_junit(junit)
    simulator = Simulator(args.sim, waves=args.waves)
    for test in args.test:
        if test not in suite.testpoints:
            raise unknown(f"{suite.chip_type.title} testpoint", test, suite.testpoints)
    if not args.top:
        raise InputError("name the design's top module with --top")
    sources = gather(args.top, args.sources, args.include, args.define, args.param)
    simulator.require()
    found = elaborate(sources, simulator)
    wiring = wire(suite, args.top, found.ports, args.port, args.tie)
    job = settings.job_for(suite, found, wiring, args.clock, args.set, args.seed)
    results = plan(job, simulator.name, list(dict.fromkeys(args.test)))
    notes = list(settings.notes(job, found, wiring))
    # With --json, standard output holds nothing else.
    log = sys.stderr if args.json else sys.stdout
    clock = format_frequency(job.hz) if job.hz else "no clock"
    title = f"{args.top} against the {job.chip.title} datasheet"
    print(f"{title}: {clock}, {simulator.name}, seed {job.seed}", file=log)
    print(f"judged: {', '.join(job.outputs)}", *notes, sep="\n", file=log, flush=True)

    replay = partial(_replay, args)
    if junit.is_dir():
        raise InputError(f"cannot write {junit}: it is a folder")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{folder}.lock"):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        runner = Runner(wrapped(suite, found, wiring, simulator), simulator, job.hz, folder)
        verdict = judge(runner, job, results, args.strict, args.jobs, _progress)
        report.write_junit(verdict, replay, name, junit)
    _progress(None)
    if args.json:
        about = {"chip": job.chip_name, "top": args.top, "simulator": simulator.name}
        run: dict[str, Any] = {"clock_hz": job.hz or None, "seed": job.seed, "strict": args.strict}
        run |= {"judged": job.outputs, "notes": notes, "junit": str(junit)}
        print(json.dumps(about | run | report.as_json(verdict, replay), indent=2))
    else:
        print(f"\n{report.as_text(verdict, replay, args.strict)}\n\nJUnit: {shown(junit)}")
        print(report.last_line(verdict, args.strict))
    return 0 if verdict.passed else 1


def _progress(result: Result | None) -> None:
    """One line on a terminal, which None wipes."""
    if sys.stderr.isatty():
        line = f"{result.testpoint.name}: {report.status(result)}" if result else ""
        show_line(line)


def _replay(args: argparse.Namespace, test: str) -> str:
    words = [args.chip, *args.sources, "--top", args.top]
    for flag in DESIGN_FLAGS:
        for value in getattr(args, flag):
            words += (f"--{flag}", value)
    words += ["--clock", args.clock] if args.clock else []
    words += ["--sim", args.sim] * (args.sim != "verilator") + ["--strict"] * args.strict
    words += ["--seed", str(args.seed), "--test", test, "--waves"]
    # Under `make`, say, the command is not on the path.
    own = Path(sys.executable).with_name("ledbench")
    program = shown(own) if own.exists() and not shutil.which("ledbench") else "ledbench"
    return shlex.join([program, "conform", *words])
