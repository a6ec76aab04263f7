"""`ledbench doctor`: which tools are used, what each is for, and how to get the rest."""

import argparse
import platform
from collections.abc import Callable
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from typing import NamedTuple

from ledbench import verilator
from ledbench.errors import ToolError
from ledbench.firmware.simulator import simavr_version
from ledbench.formal.tools import find_sby, find_solver
from ledbench.fpga.boards import ECP5, ICE40, Family
from ledbench.fpga.tools import find_nextpnr, find_packer
from ledbench.paths import build_root, rtl_root
from ledbench.process import find_tool, run_tool
from ledbench.table import format_table
from ledbench.tool_choice import asked_from_system
from ledbench.verilator_choice import find_verilator
from ledbench.yosys import find_yosys
from ledmodels import InputError, chip_names
from ledmodels.plugins import find_plugin
from ledtb.needs import require_to_run

BENCHES = "run, conform, soak"
SIMULATION = f"{BENCHES}, check --engine rtl"


class _Tool(NamedTuple):
    name: str
    use: str
    find: Callable[[], object]
    needed: bool = False


def add_arguments(parser: argparse.ArgumentParser) -> None:
    del parser


def run(args: argparse.Namespace) -> int:
    """Fails for what the benches need, and for what the user asks of the system."""
    rows, usable = [], True
    for tool in _tools():
        try:
            rows.append([tool.name, tool.use, str(tool.find())])
        except (ToolError, OSError, ImportError) as error:
            rows.append([tool.name, tool.use, _trouble(str(error))])
            usable &= not tool.needed
    print(f"ledbench {version('ledbench')} on Python {platform.python_version()}")
    print(f"RTL in {rtl_root()}, results in {build_root()}")
    for plugin in filter(None, map(find_plugin, chip_names())):
        print(f"plug-in {plugin.name} (from {plugin.distribution}) in {plugin.root}")
    print()
    print(format_table(["tool", "for", "found"], rows))
    return 0 if usable else 1


def _tools() -> list[_Tool]:
    yosys, nextpnr = asked_from_system("yosys"), asked_from_system("nextpnr")
    return [
        _Tool("C++ compiler", SIMULATION, _compiler, needed=True),
        _Tool("verilator", SIMULATION, find_verilator, needed=True),
        _Tool("cocotb", BENCHES, partial(_package, "cocotb", "benches"), needed=True),
        _Tool("pyuvm", BENCHES, _pyuvm, needed=True),
        _Tool("iverilog", "--sim icarus", _icarus),
        _Tool("simavr", "check of firmware", simavr_version),
        _Tool("pytest-xdist", "regress, signoff", partial(_package, "pytest-xdist", "regress")),
        _Tool("matplotlib", "circuit --plot", partial(_package, "matplotlib", "plot")),
        _Tool("yosys", "lint, formal, mutate, fpga", find_yosys, needed=yosys),
        _Tool("sby", "formal", find_sby, needed=yosys),
        _Tool("solver", "formal", find_solver, needed=asked_from_system("solver")),
        _Tool("nextpnr-ice40", "fpga (icebreaker)", partial(_nextpnr, ICE40), needed=nextpnr),
        _Tool("nextpnr-ecp5", "fpga (ulx3s)", partial(_nextpnr, ECP5), needed=nextpnr),
        _Tool("openFPGALoader", "fpga --flash", partial(_program, "openFPGALoader", "-V")),
        _Tool("sigrok-cli", "bench", partial(_program, "sigrok-cli", "--version")),
    ]


def _trouble(error: str) -> str:
    """A problem that names a file is told in full; otherwise the advice says it all."""
    problem, _, advice = error.rpartition("; ")
    return f"MISSING: {advice}" if problem and "/" not in problem else f"UNUSABLE: {error}"


def _compiler() -> str:
    return _first_line(verilator.compiler(), "--version")


def _pyuvm() -> str:
    found = _package("pyuvm", "benches")
    try:
        return require_to_run()
    except InputError as error:
        raise ToolError(f"{error} (conform and soak work with {found})") from None


def _icarus() -> str:
    # This loads cocotb, which may be what is missing.
    from ledbench.simulators import GET_ICARUS

    return _program("iverilog", "-V", GET_ICARUS)


def _nextpnr(family: Family) -> str:
    found = find_nextpnr(family)
    find_packer(family)
    return str(found)


def _package(name: str, extra: str = "") -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        how = f"install ledbench with its '{extra}' extra" if extra else "install ledbench again"
        raise ToolError(f"{name} was not found; {how}") from None


def _program(name: str, flag: str, how_to_get: str = "") -> str:
    return _first_line(find_tool(name, how_to_get or f"install the {name.lower()} package"), flag)


def _first_line(*command: str) -> str:
    return run_tool(command, check=False).stdout.partition("\n")[0]
