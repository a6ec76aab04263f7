"""`ledbench lint`: Verilator -Wall on each build of a core; no stray latch, no glitching output."""

import argparse
import json
import re
from collections.abc import Iterable

from ledbench import options, verilator
from ledbench.design import Design, core_design, sources_of
from ledbench.errors import ToolError
from ledbench.fpga.boards import TARGETS
from ledbench.fpga.bringup import bringup_design
from ledbench.fpga.fitting import fittable
from ledbench.fpga.slot import Slot
from ledbench.glitches import Netlist
from ledbench.paths import build_root
from ledbench.process import in_parallel
from ledbench.verilator_choice import find_verilator
from ledbench.yosys import find_yosys, run_yosys
from ledmodels.registry import has_part
from ledtb.bench import find_bench

# A core's outputs that would drive something: a sink, a pin, the pump, the LDO or the bias.
# Its others only report. All of a host controller's do, but for its handshake.
DRIVING = {
    *("led_ua_o", "out_o", "sdo_o"),
    *("pump_mode_o", "pump_khz_o", "pumping_o", "ldo_on_o"),
    *("shutdown_o", "standby_o"),
}
HANDSHAKE = "cmd_ready_o"
# The STP16CPC26's LE and OE act on its outputs with no clock, as the datasheet has them.
UNCLOCKED = {"out_o"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_chip(parser)
    options.add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    clean, chips = True, options.chosen_chips(args)
    # A missing tool is one error, not a fault of each chip.
    find_verilator()
    find_yosys()
    for chip, problem in in_parallel(_lint_chip, chips, args.jobs):
        print(f"{chip}: {problem or 'clean'}", flush=True)
        clean &= problem is None
    adapted = [chip for chip in chips if has_part(chip, "adapter")]
    if fitted := adapted if args.chip else fittable(adapted):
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
        core = _synthesize(cores["default"], bench.chip_type.latch_bits)
        _refuse_glitches(name, core, [port for port in core.outputs if port in DRIVING])
        for host in hosts:
            netlist = _synthesize(host, 0)
            _refuse_glitches(host.top, netlist, [p for p in netlist.outputs if p != HANDSHAKE])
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


def _synthesize(design: Design, latch_bits: int) -> Netlist:
    folder = build_root() / "lint" / design.top
    folder.mkdir(parents=True, exist_ok=True)
    script = f"synth -flatten -top {design.top}; check -assert; select -count t:$_DLATCH* t:$_SR_*"
    log = run_yosys(f"{script}; write_json netlist.json", folder, design)
    latches = int(re.findall(r"^(\d+) objects", log, re.MULTILINE)[-1])
    if latches != latch_bits:
        raise ToolError(f"{design.top} has {latches} latches; the chip has {latch_bits}")
    return Netlist(json.loads((folder / "netlist.json").read_text())["modules"][design.top])


def _refuse_glitches(top: str, netlist: Netlist, ports: Iterable[str]) -> None:
    hazards = [netlist.hazard(port, unclocked=port in UNCLOCKED) for port in ports]
    if any(hazards):
        raise ToolError("\n".join(f"{top}.{hazard}" for hazard in hazards if hazard))
