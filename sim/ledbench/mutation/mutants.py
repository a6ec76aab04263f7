"""Every mutation of a netlist, and a draw from them that an edit elsewhere does not disturb."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ledbench.mutation.netlist import Cell, Netlist, Place

_EFFECTS = {
    "const0": "is stuck at 0",
    "const1": "is stuck at 1",
    "inv": "is inverted",
    "cnot1": "is inverted while the bit below it is 1",
}
_CLOCKS_AND_RESETS = ("CLK", "ARST")
_MUX_PORTS = {"S": "the condition", "A": "the `else` value", "B": "the `if` value"}


@dataclass(frozen=True)
class Mutant:
    id: str
    netlist: Netlist
    cell: Cell
    place: Place
    port: str
    index: int
    mode: str
    rank: float
    """The lowest are drawn first."""

    def command(self, module: str) -> str:
        place = f"-module {module} -cell {self.cell.name} -port {self.port} -portbit {self.index}"
        below = f" -ctrlbit {self.index - 1}" if self.mode == "cnot1" else ""
        return f"mutate -mode {self.mode} {place}{below}"

    def describe(self) -> str:
        cell, netlist = self.cell, self.netlist
        role = "the output" if self.port == cell.output else f"input {self.port}"
        bit = self.index
        if cell.kind == "mux":
            role = _MUX_PORTS.get(self.port, role)
        elif cell.kind == "pmux" and self.port == "B":
            branch, bit = divmod(self.index, len(cell.ports[cell.output]))
            role = f"the {netlist.explain(cell.ports['S'][branch], cell.instance)} branch"
        net = cell.ports[self.port][self.index]
        signal = netlist.explain(net, cell.instance)
        if isinstance(net, str):
            signal = f"bit {bit}, a constant {net},"
        feeds = netlist.name_downstream(cell.result_of(self.port, self.index), cell.instance)
        where = f"{role} of the {cell.kind} that feeds {feeds}"
        return f"{signal} {_EFFECTS[self.mode]} at {where}, in `{self.place.code}`"


def mutants_of(netlist: Netlist, config: str, seed: int | None = None) -> Iterator[Mutant]:
    """An id is a hash of the code and the instance, so it holds when lines move.

    A seed changes the ranks, and no id.
    """
    alike: Counter[tuple[str, ...]] = Counter()
    for cell in netlist.cells:
        if cell.place is None:
            continue
        key = (config, cell.instance, cell.kind, cell.place.code)
        alike[key] += 1
        faults = list(_faults(netlist, cell))
        for fault in faults:
            digest = _hash((key, alike[key], fault))
            lot = digest if seed is None else _hash((digest, seed))
            # A weighted draw: wide cells get more mutants than narrow ones, but do not swamp them.
            rank = -math.log((int(lot[8:20], 16) + 1) / 16**12) * math.sqrt(len(faults))
            name = f"{cell.place.source.stem}-{digest[:8]}"
            yield Mutant(name, netlist, cell, cell.place, *fault, rank)


def draw(mutants: Iterable[Mutant], count: int) -> list[Mutant]:
    """A smaller draw is the start of a larger one."""
    return sorted(mutants, key=lambda mutant: mutant.rank)[:count]


def _hash(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()


def _faults(netlist: Netlist, cell: Cell) -> Iterator[tuple[str, int, str]]:
    """Leaves out those that plainly change nothing."""
    for port, bits in cell.ports.items():
        for index, bit in enumerate(() if port in _CLOCKS_AND_RESETS else bits):
            if isinstance(bit, str):
                yield port, index, "inv"
            elif netlist.is_read(bit):
                coupled = index > 0 and isinstance(bits[index - 1], int)
                yield from ((port, index, mode) for mode in _EFFECTS if coupled or mode != "cnot1")
