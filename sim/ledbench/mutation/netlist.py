"""A core as a flat, optimised netlist that still knows its source lines."""

import json
import re
import shutil
from collections import deque
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ledbench.cache import cached
from ledbench.design import Design
from ledbench.yosys import find_yosys, run_yosys

# A net's number, or "0" or "1".
Bit = int | str

# Tables stay logic and enables stay multiplexers, so that each is a cell with a source line.
_SCRIPT = """\
proc -norom
flatten
delete t:$scopeinfo
memory
opt -nodffe -nosdff
wreduce
setundef -zero
opt -nodffe -nosdff -fine
write_rtlil netlist.il
write_json netlist.json
"""


@dataclass(frozen=True)
class Place:
    source: Path
    line: int
    code: str


@dataclass(frozen=True)
class Cell:
    name: str
    kind: str
    ports: dict[str, list[Bit]]
    output: str
    instance: str
    place: Place | None
    """None for a cell that the optimiser made."""

    def result_of(self, port: str, index: int) -> Bit:
        """The bit of the output that this bit of a port bears on most directly."""
        result = self.ports[self.output]
        return result[0 if port == "S" else index % len(result)]


class Netlist:
    def __init__(self, design: Design) -> None:
        inputs = [find_yosys().key, _SCRIPT, *design.fingerprint()]
        folder = cached(f"{design.top}-netlist", inputs, lambda f: run_yosys(_SCRIPT, f, design))
        module = json.loads((folder / "netlist.json").read_text())["modules"][design.top]
        self.design = design
        self._sources = {s.name: (s, s.read_text().splitlines()) for s in design.sources}
        self.rtlil = folder / "netlist.il"
        self.ports: dict[str, tuple[str, list[Bit]]] = {
            name: (port["direction"], port["bits"]) for name, port in module["ports"].items()
        }
        # Yosys numbers cells as it meets them, which edits elsewhere do not reorder.
        names = sorted(module["cells"], key=lambda name: [*map(int, re.findall(r"\$(\d+)", name))])
        self.cells = [self._cell(name, module["cells"][name]) for name in names]
        self._readers: dict[Bit, list[Bit]] = {}
        for cell in self.cells:
            for port, bits in cell.ports.items():
                for index, bit in enumerate(() if port == cell.output else bits):
                    self._readers.setdefault(bit, []).append(cell.result_of(port, index))
        self._shown = {bit for way, bits in self.ports.values() if way == "output" for bit in bits}
        self._names: dict[Bit, list[str]] = {}
        for name, net in module["netnames"].items():
            for index, bit in enumerate(() if "$" in name else net["bits"], net.get("offset", 0)):
                label = f"{name}[{index}]" if len(net["bits"]) > 1 else name
                self._names.setdefault(bit, []).append(label)

    @property
    def multiclock(self) -> bool:
        clock = self.ports["clk_i"][1]
        return any("latch" in c.kind or c.ports.get("CLK", clock) != clock for c in self.cells)

    def run(self, script: str, folder: Path) -> None:
        """Runs a Yosys script on a copy."""
        shutil.copyfile(self.rtlil, folder / "netlist.il")
        run_yosys(f"read_rtlil netlist.il\n{script}", folder)

    def is_read(self, bit: Bit) -> bool:
        return bit in self._readers or bit in self._shown

    def name_of(self, bit: Bit, instance: str) -> str | None:
        """Of a net's names, the one nearest to this instance."""
        names = self._names.get(bit, [])
        inside = rf"{re.escape(instance)}\.?[^.]*"
        return min(names, key=lambda n: (not re.fullmatch(inside, n), len(n), n), default=None)

    def explain(self, bit: Bit, instance: str) -> str:
        """The net's name, or else the cell that drives it."""
        if name := bit if isinstance(bit, str) else self.name_of(bit, instance):
            return name
        cell = next(cell for cell in self.cells if bit in cell.ports[cell.output])
        operands = (self._operand(b, instance) for p, b in cell.ports.items() if p != cell.output)
        return f"{cell.kind}({', '.join(operands)})"

    def _operand(self, bits: list[Bit], instance: str) -> str:
        if all(isinstance(bit, str) for bit in bits):
            return str(int("".join(map(str, reversed(bits))), 2))
        net = next(bit for bit in bits if isinstance(bit, int))
        name = self.name_of(net, instance) or "..."
        return re.sub(r"\[\d+\]$", "", name) if len(bits) > 1 else name

    def name_downstream(self, bit: Bit, instance: str) -> str:
        """The net's name, or that of the first named net that it feeds."""
        queue, met = deque([bit]), {bit}
        while queue:
            if name := self.name_of(bit := queue.popleft(), instance):
                return name
            fresh = [reader for reader in self._readers.get(bit, []) if reader not in met]
            met.update(fresh)
            queue.extend(fresh)
        return "nothing"

    def _cell(self, name: str, cell: dict[str, Any]) -> Cell:
        ports = {port: bits for port, bits in cell["connections"].items() if bits}
        (output,) = (port for port in ports if cell["port_directions"][port] == "output")
        places = re.findall(r"src/([^:]+):([1-9]\d*)\.(\d+)", cell["attributes"].get("src", ""))
        # A case statement lists one of its branches first, and then itself.
        place = self._place(*places[-1 if cell["type"] == "$pmux" else 0]) if places else None
        instance = ".".join(re.findall(r"\\([^\\$]+)\.", name))
        return Cell(name, cell["type"].lstrip("$"), ports, output, instance, place)

    def _place(self, file: str, line: str, column: str) -> Place:
        """Yosys starts a case's branch where the one before it ends, so this skips on to code."""
        source, lines = self._sources[file]
        number, rest = int(line), lines[int(line) - 1][int(column) - 1 :]
        while not rest.partition("//")[0].strip():
            number, rest = number + 1, lines[number]
        return Place(source, number, " ".join(lines[number - 1].split()))
