"""Asks ABC whether any input at all, from reset on, can tell a mutant's outputs from the core's."""

from pathlib import Path
from typing import NamedTuple

from ledbench.cache import cached
from ledbench.mutation.mutants import Mutant

# `pmuxtree` settles, as it does for the replay, what a case means when two branches are selected.
# Yosys starts its built-in ABC only for a design with a gate; the script then reads the miter.
_MITER = """\
{choose}
copy gold mutant
{mutation}
pmuxtree
miter -equiv -flatten gold mutant miter
hierarchy -top miter
techmap -max_iter 1 -map start_as_reset.v t:$adff
opt_merge -share_all
{clocking}
formalff -clk2ff
aigmap
simplemap
aigmap
opt_clean
write_aiger -zinit miter.aig
design -reset
read_verilog gate.v
simplemap
abc -script prove.abc
"""
_GATE = "module gate (input a, b, output y); assign y = a & b; endmodule"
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

# The limits count steps, not seconds, so that the answer does not depend on the machine.
# Signal correspondence removes what the two share, and PDR seeks an invariant for the rest.
_INDUCTION = "scorr; dc2; scorr -F 2; addflop; pdr -F 40 -C 10000"
# A mutated counter may count in another order, which only a walk through its states shows.
_REACHABILITY = "scorr; addflop; reach -F 100000 -B 20000"
_REACHABLE_BITS = 24


class Equivalence(NamedTuple):
    proved: bool
    detail: str


def check_equivalence(mutant: Mutant) -> Equivalence:
    status = _solve(mutant, f"rename {mutant.netlist.design.top} gold", _INDUCTION)
    if status == "UNSAT":
        return Equivalence(True, "ABC proves the core's outputs equal for every input")
    if status == "SAT":
        return Equivalence(False, "ABC finds an input that shows it within 40 cycles of reset")

    instance = mutant.cell.instance
    cells = [c for c in mutant.netlist.cells if f"{c.instance}.".startswith(f"{instance}.")]
    if instance and sum(len(cell.ports.get("Q", ())) for cell in cells) <= _REACHABLE_BITS:
        marks = "".join(f'setattr -set submod "gold" c:{cell.name}\n' for cell in cells)
        choose = f"{marks}submod\nrename {mutant.netlist.design.top}_gold gold"
        if _solve(mutant, choose, _REACHABILITY) == "UNSAT":
            return Equivalence(True, f"ABC proves {instance}'s outputs equal in every state")
    return Equivalence(False, "ABC finds neither a proof nor a difference")


def _solve(mutant: Mutant, choose: str, engines: str) -> str:
    """UNSAT: they never differ. SAT: they can. UNK: no answer."""
    netlist = mutant.netlist
    clocking = "clk2fflogic" if netlist.multiclock else "async2sync"
    script = _MITER.format(choose=choose, mutation=mutant.command("mutant"), clocking=clocking)
    files = {
        "gate.v": _GATE,
        "start_as_reset.v": _START_AS_RESET,
        "prove.abc": f"backup; read_aiger miter.aig; {engines}; write_status status; restore\n",
    }

    def solve(folder: Path) -> None:
        for name, text in files.items():
            (folder / name).write_text(text)
        netlist.run(script, folder)

    folder = cached("equivalence", [netlist.rtlil, script, *files.values()], solve)
    return (folder / "status").read_text().split()[0].removeprefix("snl_")
