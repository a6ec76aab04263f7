"""`ledbench fpga`: a bitstream of the bring-up design, or the cores' tests at gate level."""

import argparse
from collections.abc import Sequence

from ledbench import options
from ledbench.bench_checks import load_bench
from ledbench.errors import ToolError
from ledbench.fpga.boards import TARGETS, Target, find_board
from ledbench.fpga.fitting import fittable
from ledbench.fpga.flow import bitstream_path, place_core, place_design, publish
from ledbench.fpga.gates import plan_gate_jobs, run_gate_job
from ledbench.fpga.loader import find_loader, load
from ledbench.fpga.slot import Slot
from ledbench.fpga.tools import Placement, TooBigError, find_nextpnr, find_packer
from ledbench.paths import shown
from ledbench.plugin_checks import require
from ledbench.process import in_parallel
from ledbench.results import Result, summary_table
from ledbench.table import format_table
from ledmodels import NS, find_chip
from ledmodels.adapter import adapter_names
from ledmodels.plugins import usable

WHOLE = "whole design"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    boards = ", ".join(target.name for target in TARGETS)
    parser.add_argument("--board", default=TARGETS[0].name, help=f"{boards} (default: the first)")
    parser.add_argument("--chips", metavar="A,B", help="the chips to fit (default: all that fit)")
    then = parser.add_mutually_exclusive_group()
    then.add_argument("--flash", action="store_true", help="then load it with openFPGALoader")
    then.add_argument(
        "--gates", action="store_true", help="instead, run the directed tests on iCE40 netlists"
    )
    options.add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    target = find_board(args.board)
    asked = fittable(adapter_names()) if args.chips is None else args.chips.split(",")
    chips = sorted({find_chip(name.strip()).name for name in asked})
    if args.gates:
        if args.chips is None:
            chips = usable(chips, lambda chip: require(chip, load_bench))
        for chip in chips:
            require(chip, load_bench)
        return _run_gates(chips, args.jobs)
    loader = find_loader() if args.flash else None
    # Missing tools are named now, not after minutes of synthesis.
    find_nextpnr(target.family)
    find_packer(target.family)
    if not _build([Slot(chip) for chip in chips], target, args.chips is None, args.jobs):
        return 1
    if loader:
        print(load(loader, target, bitstream_path(target)), end="")
    return 0


def _build(slots: list[Slot], target: Target, may_drop: bool, jobs: int) -> bool:
    # So that a failed build never leaves an older one to be loaded.
    bitstream_path(target).unlink(missing_ok=True)
    print(f"{target.name} ({target.part}): placing each core alone", flush=True)
    placed = dict(in_parallel(lambda slot: (slot.name, place_core(slot, target)), slots, jobs))
    placed = {slot.name: placed[slot.name] for slot in slots}
    if not any(core.missed for core in placed.values()):
        placed[WHOLE] = _fit(slots, target, placed if may_drop else {})
        publish(placed[WHOLE], target)
    print(f"\n{_table(placed)}\n")
    if whole := placed.get(WHOLE):
        print(f"{_crossings(whole)}\n")
    missed = [f"{name}: {miss}" for name, each in placed.items() for miss in each.missed]
    if missed:
        print(*missed, "timing is not met, so there is no bitstream", sep="\n")
    else:
        print(f"bitstream: {shown(bitstream_path(target))}")
    return not missed


def _fit(slots: list[Slot], target: Target, droppable: dict[str, Placement]) -> Placement:
    """While the design is too big, leaves out the largest core, if the user chose none."""
    while True:
        names = ",".join(slot.name for slot in slots)
        print(f"placing the whole design with {names}", flush=True)
        try:
            return place_design(slots, target)
        except TooBigError as error:
            if not droppable or len(slots) == 1:
                raise ToolError(
                    f"{names} does not fit: {error}; choose fewer with CHIP=a,b (--chips a,b)"
                ) from None
            largest = max(slots, key=lambda slot: droppable[slot.name].cells)
            print(f"{error}: leaving out {largest.name}; CHIP=a,b (--chips a,b) picks others")
            slots = [slot for slot in slots if slot is not largest]


def _table(placed: dict[str, Placement]) -> str:
    rows = [
        [
            name,
            placement.cells,
            f"{placement.cells / placement.room:.1%}",
            timing.clock,
            f"{timing.needed_mhz:.2f}",
            f"{timing.reached_mhz:.2f}",
            "met" if timing.met else "MISSED",
        ]
        for name, placement in placed.items()
        for timing in placement.timings
    ]
    return format_table(["", "cells", "of part", "clock", "needs MHz", "max MHz", "timing"], rows)


def _crossings(placement: Placement) -> str:
    rows = [
        [
            each.what,
            f"{each.takes / NS:.2f}",
            f"{each.limit / NS:.2f}",
            "met" if each.met else "MISSED",
        ]
        for each in placement.crossings
    ]
    return format_table(["path", "takes ns", "at most ns", "timing"], rows)


def _run_gates(chips: Sequence[str], at_once: int) -> int:
    results: list[Result] = []
    jobs = [job for chip in chips for job in plan_gate_jobs(chip)]
    for own in in_parallel(run_gate_job, jobs, at_once):
        results += own
        verdict = "pass" if all(result.passed for result in own) else "FAIL"
        print(f"{own[0].chip} {own[0].config}, at gate level: {verdict}", flush=True)
    failures = [result for result in results if not result.passed]
    for failure in failures:
        print(f"\n{failure.chip} {failure.outcome.test}: {failure.outcome.failure}")
    print(f"\n{summary_table(results)}")
    return 1 if failures else 0
