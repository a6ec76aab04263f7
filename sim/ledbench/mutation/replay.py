"""Replays recordings on one gate netlist that holds all the mutants, each behind a select input."""

import json
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

from ledbench.cache import cached
from ledbench.errors import ToolError
from ledbench.mutation.mutants import Mutant
from ledbench.mutation.netlist import Netlist
from ledbench.mutation.programs import program
from ledbench.mutation.recordings import Recording
from ledbench.process import run_tool
from ledmodels import Clock
from ledmodels.units import format_time

_TO_GATES = """
pmuxtree
techmap
opt -fast -nodffe -nosdff
write_json gates.json
"""

# Each cell as `y = (s ? b : a) ^ x`, in the order y a b s x. For a flip-flop that is its reset.
_GATES = {
    "$_NOT_": "YA001",
    "$_AND_": "Y0AB0",
    "$_OR_": "YA1B0",
    "$_XOR_": "YA00B",
    "$_MUX_": "YABS0",
    "$_DLATCH_P_": "QQDE0",
    "$_DLATCH_N_": "QDQE0",
    "$_DFF_P_": "QQQ00",
    "$_DFF_PN0_": "Q0QR0",
    "$_DFF_PN1_": "Q1QR0",
}


def replay(
    netlist: Netlist, mutants: Sequence[Mutant], recordings: Sequence[Recording], clock: Clock
) -> dict[str, str]:
    """Where each mutant that is caught first shows, by id. The shortest recordings go first."""
    recordings = sorted(recordings, key=lambda recording: (recording.duration, recording.name))
    player, gates = program("mutant_replay"), _gates(netlist, mutants)

    def run(folder: Path) -> None:
        paths = [recording.path for recording in recordings]
        (folder / "kills").write_text(run_tool([player, str(clock.hz), gates, *paths]).stdout)

    inputs: list[str | Path] = [player, str(clock.hz), gates, *(r.digest for r in recordings)]
    kills: dict[str, str] = {}
    for line in (cached("replay", inputs, run) / "kills").read_text().splitlines():
        mutant, trace, t, port = line.split()
        difference = f"{recordings[int(trace)].name}: {port} differs at {format_time(int(t))}"
        if mutant == "-1":
            raise ToolError(f"the netlist differs from the RTL with no mutation, in {difference}")
        kills[mutants[int(mutant)].id] = difference
    return kills


def _gates(netlist: Netlist, mutants: Sequence[Mutant]) -> Path:
    top = netlist.design.top
    selects = [f"mutant_{number}" for number in range(len(mutants))]
    pairs = zip(mutants, selects, strict=True)
    script = "\n".join(f"{m.command(top)} -ctrl {select} 1 1" for m, select in pairs) + _TO_GATES

    def write(folder: Path) -> None:
        netlist.run(script, folder)
        module = json.loads((folder / "gates.json").read_text())["modules"][top]
        (folder / "gates").write_text("\n".join(_describe(module, selects)) + "\n")

    return cached(f"{top}-mutants", [netlist.rtlil, script, Path(__file__)], write) / "gates"


def _describe(module: dict[str, Any], selects: Sequence[str]) -> Iterator[str]:
    """The number of nets, then rows of `kind name count net...`."""

    def row(kind: str, name: str, nets: Sequence[int | str]) -> str:
        return " ".join(map(str, [kind, name, len(nets), *nets]))

    ports = {name: port["bits"] for name, port in module["ports"].items()}
    bits = (bit for net in module["netnames"].values() for bit in net["bits"])
    yield str(1 + max(bit for bit in bits if isinstance(bit, int)))
    yield row("selects", "-", [ports.pop(select)[0] for select in selects])
    yield from (row(module["ports"][name]["direction"], name, bits) for name, bits in ports.items())

    gates: dict[int, list[int]] = {}
    for cell in module["cells"].values():
        pins = {"0": 0, "1": 1} | {pin: int(bits[0]) for pin, bits in cell["connections"].items()}
        if cell["type"] not in _GATES:
            raise ToolError(f"mutation cannot replay a {cell['type']} cell")
        y, *operands = (pins[pin] for pin in _GATES[cell["type"]])
        gates[y] = operands
        if "C" in pins:
            if [pins["C"]] not in (ports[name] for name in ports if name.endswith("_i")):
                raise ToolError("mutation needs every clock to come straight from an input")
            yield row("flop", "-", [y, pins["D"], pins.get("R", 1), pins["C"]])
    feeders = {y: [net for net in nets if net != y and net in gates] for y, nets in gates.items()}
    for y in TopologicalSorter(feeders).static_order():
        yield row("gate", "-", [y, *gates[y]])
