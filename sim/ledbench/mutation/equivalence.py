"""Asks whether any input at all, from reset on, can tell a mutant's outputs from the core's."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ledbench.cache import cached
from ledbench.errors import ToolError
from ledbench.mutation.mutants import Mutant
from ledbench.mutation.netlist import Cell
from ledbench.mutation.programs import program
from ledbench.process import run_tool
from ledbench.yosys import find_yosys

# `pmuxtree` settles, as it does for the replay, what a case means when two branches are selected.
# A latch starts at 0, as reset leaves it: left free, the two copies would differ from the start.
_MITER = """\
{choose}
copy gold mutant
{mutation}
pmuxtree
miter -equiv -flatten gold mutant miter
hierarchy -top miter
techmap -max_iter 1 -map start_as_reset.v t:$adff
setundef -init -zero t:$dlatch
opt_merge -share_all
{clocking}
formalff -clk2ff
aigmap
techmap
aigmap
opt_clean
"""
_START_AS_RESET = r"""
module \$adff #(parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0) (
    input CLK, ARST, input [WIDTH-1:0] D, output [WIDTH-1:0] Q
);
  (* init = ARST_VALUE *) wire [WIDTH-1:0] q;
  assign Q = q;
  \$adff #(.WIDTH(WIDTH), .CLK_POLARITY(CLK_POLARITY), .ARST_POLARITY(ARST_POLARITY),
           .ARST_VALUE(ARST_VALUE)) flop (.CLK(CLK), .ARST(ARST), .D(D), .Q(q));
endmodule
"""

# Yosys starts its built-in ABC only for a design with a gate; the script then reads the miter.
_TO_ABC = """\
write_aiger -zinit miter.aig
design -reset
read_verilog gate.v
simplemap
abc -script prove.abc
"""
_GATE = "module gate (input a, b, output y); assign y = a & b; endmodule"
# Induction removes what the two share, and PDR, which needs a flip-flop, takes on the rest.
# Frames and conflicts limit it alike on every machine; the 20 s stop the rare search that runs on.
_ABC = """\
backup; read_aiger miter.aig
scorr; dc2; scorr -F 2; write_aiger reduced.aig
addflop; pdr -F 40 -C 10000 -T 20; write_status status
restore
"""
_OUTPUT_IS_ZERO = re.compile(rb"aig \d+ \d+ 0 1 0\n0\n")
_MOST_BITS_TO_WALK = 32
_TIMER = "led_timeout"


class Equivalence(NamedTuple):
    proved: bool
    detail: str


def check_equivalence(mutant: Mutant) -> Equivalence:
    block = mutant.cell.instance
    while block:
        if _walk(mutant, block) == "UNSAT":
            return Equivalence(True, f"{block} gives the same outputs in every state it can reach")
        block = block.rpartition(".")[0]
    status = _ask_abc(mutant, f"rename {mutant.netlist.design.top} gold")
    if status == "UNSAT":
        return Equivalence(True, "ABC proves the outputs equal for every input")
    if status == "SAT":
        return Equivalence(False, "ABC finds an input that shows it within 40 steps of reset")
    if _ask_abc(mutant, _without_timers(mutant)) == "UNSAT":
        return Equivalence(True, "ABC proves every register equal, whenever the timers fire")
    return Equivalence(False, "ABC finds neither a proof nor a difference")


def _without_timers(mutant: Mutant) -> str:
    """PDR loses itself in a long count. So each timer's count becomes a free input that the two
    copies share, and its next value an output that they must agree on, as is every register."""
    cells = [
        cell
        for cell in mutant.netlist.cells
        if cell is mutant.cell
        or not ("Q" in cell.ports and cell.place and cell.place.source.stem == _TIMER)
    ]
    # `submod` leaves a port's constant bits undriven. As shared inputs they assume nothing.
    return f"{_choose(mutant, cells)}\nexpose -dff gold\nsetundef -undriven -expose gold"


def _choose(mutant: Mutant, cells: Iterable[Cell]) -> str:
    """Makes module `gold` of these cells. Each net that enters or leaves them is a port of it."""
    marks = "".join(f'setattr -set submod "gold" c:{cell.name}\n' for cell in cells)
    return f"{marks}submod\nrename {mutant.netlist.design.top}_gold gold"


def _walk(mutant: Mutant, instance: str) -> str:
    """A mutated timer may count in another order, which only a walk through its states shows."""
    cells = [c for c in mutant.netlist.cells if f"{c.instance}.".startswith(f"{instance}.")]
    bits = sum(len(cell.ports.get("Q", ())) for cell in cells)
    if not 0 < bits <= _MOST_BITS_TO_WALK:
        return "UNK"
    # Bit by bit, or a counter whose sign leaves the block would be an output as a whole.
    script = _miter(mutant, f"splitnets\n{_choose(mutant, cells)}")
    script += "write_aiger -zinit -ascii miter.aag\n"
    walker = program("mutant_walk")

    def walk(folder: Path) -> None:
        _run(mutant, script, folder)
        (folder / "status").write_text(run_tool([walker, "miter.aag"], folder).stdout)

    folder = cached("walk", [mutant.netlist.rtlil, script, _START_AS_RESET, walker], walk)
    return (folder / "status").read_text().strip()


def _ask_abc(mutant: Mutant, choose: str) -> str:
    """UNSAT: they never differ. SAT: they can. UNK: no answer."""
    script = _miter(mutant, choose) + _TO_ABC

    def solve(folder: Path) -> None:
        (folder / "gate.v").write_text(_GATE)
        (folder / "prove.abc").write_text(_ABC)
        _run(mutant, script, folder)
        if not all((folder / answer).exists() for answer in ("reduced.aig", "status")):
            raise ToolError(f"the ABC of {find_yosys().path} left no answer")

    folder = cached("equivalence", [mutant.netlist.rtlil, script, _START_AS_RESET, _ABC], solve)
    if _OUTPUT_IS_ZERO.match((folder / "reduced.aig").read_bytes()):
        return "UNSAT"
    return (folder / "status").read_text().split()[0].removeprefix("snl_")


def _miter(mutant: Mutant, choose: str) -> str:
    """`choose` leaves the circuit to compare as module `gold`."""
    clocking = "clk2fflogic" if mutant.netlist.multiclock else "async2sync"
    return _MITER.format(choose=choose, mutation=mutant.command("mutant"), clocking=clocking)


def _run(mutant: Mutant, script: str, folder: Path) -> None:
    (folder / "start_as_reset.v").write_text(_START_AS_RESET)
    mutant.netlist.run(script, folder)
    for copy in ("netlist.il", "yosys.log"):
        (folder / copy).unlink()
