"""Compiles a user's design by itself, to learn its ports. Each simulator answers for its own."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ledbench import verilator
from ledbench.conform.sources import Sources
from ledbench.design import Design
from ledbench.process import find_tool, run_tool
from ledbench.simulators import GET_ICARUS, Simulator
from ledmodels import InputError
from ledmodels.errors import unknown

# Only the datasheet fails a design: not its lint, nor an assertion that its first values upset.
_VERILATOR = ("-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-BLKANDNBLK", "--no-assert")
_ERROR_LINES = 30
_WAITS = ("DELAY", "EVENTCONTROL", "WAIT")

Node = dict[str, Any]


@dataclass(frozen=True)
class Port:
    name: str
    direction: str
    """`input`, `output` or `inout`."""
    range: tuple[int, int] | None
    """Left and right, as declared. None if it is no vector of bits, as a real or an array."""

    @property
    def width(self) -> int:
        return abs(self.range[0] - self.range[1]) + 1 if self.range else 0


@dataclass(frozen=True)
class Elaborated:
    sources: Sources
    ports: Mapping[str, Port]
    parameters: Mapping[str, float | None]
    """The value of each that can be set, if it is a number."""
    reads: tuple[Path, ...]
    """Every file that went into it."""
    delays_assignments: bool = False
    waits: bool = False
    """A process has a delay or a wait in it."""
    delays_falls_apart: bool = False
    """As in `#(100, 28)`. These three matter to Verilator alone."""


class CompileError(InputError):
    def __init__(self, tool: str, output: str) -> None:
        # What the user never wrote, and the tool's advice on its manual, only get in the way.
        noise = re.compile(r"design\.sv|verilator\.org|Exiting due to|^- |I give up")
        own = [line for line in output.splitlines() if not noise.search(line)]
        first = next((n for n, line in enumerate(own) if line.startswith("%Error")), 0)
        lines = (own[first:] or output.splitlines())[:_ERROR_LINES]
        self.errors = len(re.findall("error", output, re.IGNORECASE))
        text = "\n".join(lines).replace(f"{Path.cwd()}/", "")
        super().__init__(f"{tool} cannot compile the design:\n{text}")


def compile_flags(sources: Sources, simulator: Simulator) -> list[str]:
    includes = [f"-I{folder}" for folder in sources.includes]
    if simulator.name == "icarus":
        return ["-grelative-include", *includes]
    return [*_VERILATOR, "--timescale-override", "/1ps", "--relative-includes", *includes]


def elaborate(sources: Sources, simulator: Simulator) -> Elaborated:
    """A `.v` file may hold SystemVerilog, or Verilog that has SystemVerilog's keywords as names."""
    errors = []
    for verilog_2005 in (False, True) if any(f.suffix == ".v" for f in sources.files) else (False,):
        try:
            return _with_parameters(replace(sources, verilog_2005=verilog_2005), simulator)
        except CompileError as error:
            errors.append(error)
    raise min(errors, key=lambda error: error.errors)


def _with_parameters(sources: Sources, simulator: Simulator) -> Elaborated:
    read = _icarus if simulator.name == "icarus" else _verilator
    with TemporaryDirectory() as folder:
        found = read(sources, compile_flags(sources, simulator), Path(folder))
    for name in sources.parameters:
        if name not in found.parameters:
            raise unknown(f"{sources.top} parameter", name, found.parameters or ["(it has none)"])
    return found


def _verilator(sources: Sources, flags: list[str], folder: Path) -> Elaborated:
    design = Design(sources.top, (sources.as_one_file(),))
    flags = [*flags, "--json-only", "--timing", "--prefix", "V", "--Mdir", "."]
    flags += [f"-G{name}={value}" for name, value in sources.parameters.items()]
    finished = run_tool(*verilator.invocation(design, flags, folder), check=False)
    if finished.returncode:
        raise CompileError("Verilator", finished.stdout)
    tree = json.loads((folder / "V.tree.json").read_text(errors="replace"))
    files = json.loads((folder / "V.tree.meta.json").read_text(errors="replace"))["files"]
    nodes = list(_walk(tree))
    by_address = {node["addr"]: node for _, node in nodes}
    top = min(tree["modulesp"], key=lambda module: module["level"])
    variables = {node["origName"]: node for node in top["stmtsp"] if node["type"] == "VAR"}
    ports = {
        node["name"]: Port(
            node["name"], node["direction"].lower(), _range(node["dtypep"], by_address)
        )
        for node in variables.values()
        if node["direction"] != "NONE"
    }
    parameters = {name: _number(node) for name, node in variables.items() if node.get("isGParam")}
    reads = [Path(file["realpath"]) for file in files.values()]
    waits = {under for under, node in nodes if node["type"] in _WAITS}
    in_assignments = {"timingControlp", "delayp"}
    return Elaborated(
        sources,
        ports,
        parameters,
        tuple(sorted(file for file in reads if file.is_file())),
        bool(waits & in_assignments),
        bool(waits - in_assignments),
        # An older Verilator drops the second delay, with this warning.
        "%Warning-RISEFALLDLY" in finished.stdout
        or any(node["type"] == "DELAY" and node.get("rhsp") for _, node in nodes),
    )


def _walk(node: Node, under: str = "") -> Iterator[tuple[str, Node]]:
    # Not recursive: a long chain of `else if` nests deeper than Python likes.
    stack = [(under, node)]
    while stack:
        under, node = stack.pop()
        yield under, node
        # The standard package is Verilator's own, and has waits.
        if not (node["type"] == "PACKAGE" and node["name"] == "std"):
            lists = ((key, value) for key, value in node.items() if isinstance(value, list))
            stack += ((key, child) for key, children in lists for child in children)


def _range(address: str, nodes: Mapping[str, Node]) -> tuple[int, int] | None:
    node = nodes[address]
    kind = node["type"]
    if kind == "BASICDTYPE" and node["keyword"] not in ("real", "string", "event", "chandle"):
        left, right = node.get("range", "0:0").split(":")
        return int(left), int(right)
    if kind in ("REFDTYPE", "ENUMDTYPE", "MEMBERDTYPE"):
        return _range(node["refDTypep"], nodes)

    def width(address: str) -> int:
        return Port("", "", _range(address, nodes)).width

    if kind == "PACKARRAYDTYPE":
        left, right = map(int, node["declRange"].strip("[]").split(":"))
        return (abs(left - right) + 1) * width(node["refDTypep"]) - 1, 0
    if kind in ("STRUCTDTYPE", "UNIONDTYPE") and node.get("packed"):
        widths = [width(member["addr"]) for member in node["membersp"]]
        return (sum(widths) if kind == "STRUCTDTYPE" else max(widths)) - 1, 0
    return None


def _number(parameter: Node) -> float | None:
    text = parameter["valuep"][0]["name"] if parameter.get("valuep") else ""
    if hexadecimal := re.fullmatch(r"\d+'s?h([0-9a-f]+)", text):
        return int(hexadecimal[1], 16)
    return float(text) if re.fullmatch(r"[0-9.]+(e[-+]?\d+)?", text) else None


def _icarus(sources: Sources, flags: list[str], folder: Path) -> Elaborated:
    command = [find_tool("iverilog", GET_ICARUS), "-g2012", *flags, "-s", sources.top]
    command += [f"-P{sources.top}.{name}={value}" for name, value in sources.parameters.items()]
    command += ["-Mreads", "-otop.vvp", str(sources.as_one_file())]
    finished = run_tool(command, folder, check=False)
    if finished.returncode:
        raise CompileError("Icarus", finished.stdout)
    scopes = re.split(
        r"^S_\w+ \.scope ", (folder / "top.vvp").read_text(errors="replace"), flags=re.M
    )
    top = next(scope for scope in scopes if scope.startswith(f'module, "{sources.top}" '))
    declared = re.findall(r'\.(?:net|var)8?(?:/2?[siu])? "(.+?)", (-?\d+) (-?\d+)', top)
    ranges = {name: (int(left), int(right)) for name, left, right in declared}
    ports = {
        name: Port(name, direction.lower(), ranges.get(name))
        for direction, name in re.findall(r'\.port_info \d+ /(\w+) \d+ "(.+)";', top)
    }
    parameters: dict[str, float | None] = {}
    for name, value in re.findall(r'\.param/\w+ "(.+?)" 0 .*?, (.*)', top):
        bits, real = re.search(r"C4<([01]+)>", value), re.search(r"value=(\S+)", value)
        parameters[name] = int(bits[1], 2) if bits else float(real[1]) if real else None
    reads = {folder / line for line in (folder / "reads").read_text().splitlines()}
    return Elaborated(sources, ports, parameters, tuple(sorted(f.resolve() for f in reads)))
