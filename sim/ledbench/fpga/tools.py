"""Synthesis, place and route, and packing. Each is cached by content, as WebAssembly is slow."""

import json
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ledbench.cache import cached
from ledbench.design import Design
from ledbench.errors import ToolError
from ledbench.fpga.boards import Family, Target
from ledbench.fpga.crossings import Crossing
from ledbench.process import run_tool
from ledbench.program import Program, Source
from ledbench.yosys import find_yosys, read_sources, run_yosys
from ledmodels import NS

# The first with `--no-promote-ce`.
OLDEST_NEXTPNR = "0.11"
# nextpnr rounds a period to a picosecond.
SAME_RATE = 0.001
# nextpnr also reports paths from a latch, as a bare `source`: no clock launches those.
_HOLD_FROM_A_FLIP_FLOP = re.compile(r"Hold/min time violation for (.*):\n.*\nInfo: +(?!source)\S")


class TooBigError(ToolError):
    """The design needs more cells than the part has."""


class Timing(NamedTuple):
    clock: str
    needed_mhz: float
    reached_mhz: float

    @property
    def met(self) -> bool:
        return self.reached_mhz >= self.needed_mhz


class Constraint(NamedTuple):
    net: str
    hz: int


@dataclass(frozen=True)
class Placement:
    folder: Path
    cells: int
    room: int
    timings: list[Timing]
    crossings: Sequence[Crossing] = ()

    @property
    def missed(self) -> list[str]:
        slow = [
            f"{timing.clock} needs {timing.needed_mhz:g} MHz and reaches {timing.reached_mhz:.2f}"
            for timing in self.timings
            if not timing.met
        ]
        slow += (
            f"{path.what} takes {path.takes / NS:.2f} ns, and may take {path.limit / NS:.2f}"
            for path in self.crossings
            if not path.met
        )
        races = _HOLD_FROM_A_FLIP_FLOP.findall((self.folder / "nextpnr.log").read_text())
        return slow + [f"a hold time is missed on {clock}" for clock in sorted(set(races))]


def find_nextpnr(family: Family) -> Program:
    source, name = _source(family), f"nextpnr-{family.name}"
    wheel = source.from_wheel(f"yowasp-{name}")
    return wheel or source.from_system(name, "--version", OLDEST_NEXTPNR)


def find_packer(family: Family) -> Program:
    """It comes from where nextpnr does."""
    source = _source(family)
    return source.from_wheel(f"yowasp-{family.packer}") or source.from_system(family.packer)


def _source(family: Family) -> Source:
    get_wheel = "install ledbench with its 'fpga' extra"
    get_system = f"apt-get install nextpnr-{family.name} {family.packer_package}"
    return Source("nextpnr", f"yowasp-nextpnr-{family.name}", get_wheel, get_system)


def synthesize(design: Design, family: Family, finish: str = "") -> Path:
    """A folder with `netlist.json`, written after the Yosys commands of `finish`."""
    # Not `hierarchy -chparam`, which crashes Yosys on a top that it has to elaborate twice.
    script = "".join(
        f"chparam -set {name} 32'sh{value % 2**32:x} {design.top}\n"
        for name, value in design.parameters.items()
    )
    script += f"synth_{family.name} -top {design.top}\n{finish}\nwrite_json netlist.json\n"
    return cached(
        f"{design.top}-{family.name}",
        [find_yosys().key, script, *design.fingerprint()],
        lambda folder: run_yosys(read_sources(design, folder) + script, folder),
    )


def place(
    netlist: Path,
    target: Target,
    clocks: Mapping[str, Constraint],
    *,
    pin_file: Path | None = None,
    latches: bool = False,
    seed: int = 1,
) -> Placement:
    """`clocks` must each have a rate of their own: that is how nextpnr's names are matched."""
    family = target.family
    nextpnr = find_nextpnr(family)
    sdc = "".join(
        f"create_clock -period {1e9 / hz:.4f} [get_nets {{{net}}}]\n" for net, hz in clocks.values()
    )
    options = [*target.device_flags, "--json", "netlist.json", "--sdc", "clocks.sdc"]
    options += ["--seed", str(seed), "--report", "report.json", "--timing-allow-fail"]
    # A latch is a LUT that feeds itself.
    options += ["--ignore-loops"] if latches else []
    if pin_file:
        options += [f"--{family.pin_format}", pin_file.name, family.layout_flag, "layout"]
        options += ["--sdf", "delays.sdf"]
    files = [netlist / "netlist.json", *([pin_file] if pin_file else [])]

    def run(folder: Path) -> None:
        for file in files:
            shutil.copy(file, folder)
        (folder / "clocks.sdc").write_text(sdc)
        finished = run_tool([nextpnr.path, *options], folder, check=False)
        (folder / "netlist.json").unlink()
        (folder / "nextpnr.log").write_text(finished.stdout)
        if finished.returncode:
            raise _explain(finished.stdout, target)

    inputs: list[str | Path] = [nextpnr.key, *options, sdc, *files]
    folder = cached(f"placed-{target.name}", inputs, run)
    report = json.loads((folder / "report.json").read_text())
    cells = report["utilization"][family.logic_cell]
    return Placement(folder, cells["used"], cells["available"], _timings(report["fmax"], clocks))


def pack(placement: Placement, family: Family, bitstream: Path) -> None:
    packer = find_packer(family)

    def run(folder: Path) -> None:
        shutil.copy(placement.folder / "layout", folder)
        run_tool([packer.path, "layout", "bitstream"], folder)

    folder = cached("packed", [packer.key, placement.folder.name], run)
    shutil.copy(folder / "bitstream", bitstream)


def _timings(
    found: Mapping[str, Mapping[str, float]], clocks: Mapping[str, Constraint]
) -> list[Timing]:
    """A constraint that found no clock is an error, and so is a clock with no constraint."""
    left, timings = dict(found), []
    for clock, (_, hz) in clocks.items():
        mhz = hz / 1e6
        nets = [net for net, each in left.items() if abs(each["constraint"] / mhz - 1) < SAME_RATE]
        if not nets:
            raise ToolError(f"nextpnr timed no path on {clock}; it found {', '.join(found)}")
        timings.append(Timing(clock, mhz, min(left.pop(net)["achieved"] for net in nets)))
    if left:
        raise ToolError(f"the design has a clock with no constraint: {', '.join(left)}")
    return timings


def _explain(log: str, target: Target) -> ToolError:
    for kind, used, room in re.findall(r"(\w+): +(\d+)/ *(\d+) +\d+%", log):
        if int(used) > int(room):
            return TooBigError(f"it needs {used} of {kind}, and the {target.part} has {room}")
    errors = re.findall(r"^ERROR: (.*)", log, re.MULTILINE)
    if errors and re.search("Unable to (place|find legal placement)", errors[0]):
        return TooBigError(f"the {target.part} is too full to place it")
    return ToolError("nextpnr failed:\n" + "\n".join(errors or log.splitlines()[-20:]))
