"""`ledbench lint`: Verilator -Wall on every build of a core, and synthesis with no stray latch."""

import argparse
import re

from ledbench import options, verilator
from ledbench.design import Design, core_design, sources_of
from ledbench.errors import ToolError
from ledbench.fpga.boards import TARGETS
from ledbench.fpga.bringup import bringup_design
from ledbench.fpga.slot import Slot
from ledbench.paths import build_root
from ledbench.process import in_parallel
from ledbench.yosys import run_yosys
from ledmodels.adapter import adapter_names
from ledtb.bench import find_bench


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_chip(parser)
    options.add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    clean = True
    for chip, problem in in_parallel(_lint_chip, options.chosen_chips(args), args.jobs):
        print(f"{chip}: {problem or 'clean'}", flush=True)
        clean &= problem is None
    if fitted := [chip for chip in options.chosen_chips(args) if chip in adapter_names()]:
        problem = _lint_bringup(fitted)
        print(f"bring-up design: {problem or 'clean'}")
        clean &= problem is None
    return 0 if clean else 1


def _lint_chip(name: str) -> tuple[str, str | None]:
    bench = find_bench(name)
    cores = {c: core_design(bench.chip(c), bench.configs[c].clock) for c in bench.core_configs}
    hosts = [Design(f"{name}_host", sources_of(f"{name}_host"))] if bench.host else []
    try:
        for design in (*cores.values(), *hosts):
            verilator.verilate(design, ["--lint-only", "-Wall"])
        _synthesize(cores["default"], bench.chip_type.latch_bits)
        for host in hosts:
            _synthesize(host, 0)
    except ToolError as error:
        return name, str(error)
    return name, None


def _lint_bringup(chips: list[str]) -> str | None:
    design = bringup_design([Slot(chip) for chip in chips], TARGETS[0].clock_hz)
    try:
        verilator.verilate(design, ["--lint-only", "-Wall"])
    except ToolError as error:
        return str(error)
    return None


def _synthesize(design: Design, latch_bits: int) -> None:
    folder = build_root() / "lint" / design.top
    folder.mkdir(parents=True, exist_ok=True)
    script = f"synth -flatten -top {design.top}; check -assert; select -count t:$_DLATCH* t:$_SR_*"
    log = run_yosys(script, folder, design)
    latches = int(re.findall(r"^(\d+) objects", log, re.MULTILINE)[-1])
    if latches != latch_bits:
        raise ToolError(f"{design.top} has {latches} latches; the chip has {latch_bits}")
