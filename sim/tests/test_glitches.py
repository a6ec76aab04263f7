"""Lint fails an output that would drive something and can glitch."""

import json

import pytest

from ledbench.design import Design
from ledbench.glitches import Netlist
from ledbench.yosys import run_yosys

# Each output's logic, and whether it passes as a clocked and as an unclocked output.
OUTPUTS = {
    "straight": ("a", True, True),
    "inverted": ("!a", True, True),
    "constant": ("1'b0", True, True),
    "decoded": ("a && !b", False, False),
    "gated_by_a_pin": ("a && pin_i", False, True),
    "gated_by_a_latch": ("a && held && !pin_i", False, True),
    "two_latches": ("held && also_held", False, False),
    "two_paths": ("a && pin_i || held && !pin_i", False, False),
}


def test_each_shape_of_logic(tmp_path):
    source = tmp_path / "shapes.sv"
    source.write_text(
        f"module shapes (input clk_i, pin_i, input [1:0] d_i, output {', '.join(OUTPUTS)});\n"
        "logic a, b, held, also_held;\n"
        "always_ff @(posedge clk_i) {a, b} <= d_i;\n"
        "always_latch if (pin_i) {held, also_held} = d_i;\n"
        + "".join(f"assign {port} = {logic};\n" for port, (logic, *_) in OUTPUTS.items())
        + "endmodule\n"
    )
    run_yosys("synth -noabc; write_json shapes.json", tmp_path, Design("shapes", (source,)))
    netlist = Netlist(json.loads((tmp_path / "shapes.json").read_text())["modules"]["shapes"])
    for port, (_, *passes) in OUTPUTS.items():
        assert [not netlist.hazard(port, unclocked) for unclocked in (False, True)] == passes, port


@pytest.mark.parametrize(
    ("top", "port"), [("sm8133b", "ldo_on_o"), ("sth4156_host", "en_set_o")], ids=["core", "host"]
)
def test_lint_finds_a_decoded_output(top, port, plant, cli):
    chip = top.removesuffix("_host")
    status = "cmd_ready_o" if top != chip else "ready_o"
    file = f"{chip}/{top}.sv"
    plant(file, f"({port})", "(registered)")
    plant(file, "\n);\n", f"\n);\nlogic registered;\nassign {port} = registered && {status};\n")
    code, printed = cli("lint", chip)
    assert code == 1
    assert f"{top}.{port} can glitch: it is decoded from" in printed
