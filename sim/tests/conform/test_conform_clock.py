"""A falling edge is evaluated unless the design cannot see it, and no design can tell."""

import re
from uuid import uuid4

import pytest

from ledbench import verilated, verilator
from ledbench.design import Design
from ledbench.verilator_choice import find_verilator

# An STP16CPC26 that needs no clock, but has one for the logic that a test puts in.
SINKS = """
module sinks (input clk_i, sclk_i, sdi_i, le_i, oe_ni, output [15:0] out_o);
  reg [15:0] shift, latch, shown;
  wire [15:0] on = oe_ni ? 16'd0 : latch;
  always @(posedge sclk_i) shift <= {shift[14:0], sdi_i};
  always @* if (le_i) latch = shift;
  assign out_o = shown;
  %s
endmodule
"""
LOGIC = {
    "rising": "always @(posedge clk_i) shown <= on;",
    "divided": "reg by2; always @(posedge clk_i) by2 <= !by2; always @(posedge by2) shown <= on;",
    "falling": "always @(negedge clk_i) shown <= on;",
    "both": "reg [15:0] q; always @(posedge clk_i) q <= on; always @(negedge clk_i) shown <= q;",
    "gated": "wire gated = clk_i | shown == on; always @(posedge gated) shown <= on;",
    "latched": "reg [15:0] q; always @(posedge clk_i) q <= on; always @* if (!clk_i) shown = q;",
    "delayed": "always @(posedge clk_i) begin #1 shown <= on; end",
}


@pytest.fixture
def judged(cli, tmp_path):
    def run(logic, *flags):
        (tmp_path / "sinks.v").write_text(SINKS % logic)
        command = ["conform", "stp16cpc26", tmp_path / "sinks.v", "--top=sinks", *flags]
        return cli(*command, "--test=latch_holds", "--clock=7MHz")

    return run


@pytest.mark.parametrize("kind", LOGIC)
def test_only_a_design_that_waits_for_rising_edges_is_spared_the_others(tmp_path, kind):
    (tmp_path / "sinks.v").write_text(SINKS % LOGIC[kind])
    flags = ["--cc", "-O3", "--prefix", "Vtop", "--Mdir", ".", "--timing", "-Wno-fatal"]
    verilator.verilate(Design("sinks", (tmp_path / "sinks.v",)), flags, tmp_path)
    spared = "CLOCK_LAST_SEEN" in verilated.ports_header(tmp_path)
    assert spared == (kind in ("rising", "divided"))


def test_an_output_that_is_wrong_for_half_a_cycle_fails(judged):
    dark_once = "reg [15:0] q; integer lit; always @* shown = clk_i || lit != 100 ? q : 0;"
    count = "always @(posedge clk_i) begin q <= on; if (q != 0) lit <= lit + 1; end"
    status, printed = judged(dark_once + count)
    assert status == 1
    assert "came:      0x0" in printed


@pytest.mark.parametrize(
    ("kind", "edge", "first", "step"),
    [("divided", "posedge by2", 2, 4), ("both", "negedge clk_i", 3, 2)],
)
def test_every_edge_comes_once_and_on_time(judged, own_build, kind, edge, first, step):
    assert_on_time(judged, own_build, LOGIC[kind], edge, first, step)


def assert_on_time(judged, own_build, logic, edge, first, step):
    """`first` and `step` count half periods."""
    # Verilator 5.038 drops the fraction of $realtime in a product.
    log = f'always @({edge}) $display("edge %0.3f", $realtime);'
    assert judged(logic + log)[0] == 0
    printed = next(own_build.rglob("latch_holds.log")).read_text()
    times = [int(ns + ps) for ns, ps in re.findall(r"edge (\d+)\.(\d{3})", printed)]
    assert len(times) > 100
    assert times == [(first + step * n) * 10**12 // 14_000_000 for n in range(len(times))]


def test_a_verilator_with_other_inner_names_keeps_the_same_time(judged, own_build, monkeypatch):
    verilate, headers = verilator.verilate, []

    def with_other_names(design, flags, folder):
        verilate(design, flags, folder)
        for file in (folder / "obj").iterdir():
            text = re.sub(r"(?<=root___)(?=eval|trigger)|(?<=__V)(?=ico)", "new_", file.read_text())
            file.write_text(text)
        headers.append(verilated.ports_header(folder / "obj"))

    monkeypatch.setattr(verilator, "verilate", with_other_names)
    # The comment keeps this build apart from the usual one, and from that of an earlier run.
    logic = f"{LOGIC['divided']} /* {uuid4()} */"
    assert_on_time(judged, own_build, logic, "posedge by2", 2, 4)
    assert re.findall(r"HAS_\w+ (.)", headers[0]) == ["0", "0", "0"]


def test_the_pinned_verilator_is_given_every_short_cut(tmp_path):
    if find_verilator().version != "5.048":
        pytest.skip("another Verilator may take the long way")
    (tmp_path / "sinks.v").write_text(SINKS % LOGIC["rising"])
    flags = ["--cc", "-O3", "--prefix", "Vtop", "--Mdir", ".", "-Wno-fatal"]
    verilator.verilate(Design("sinks", (tmp_path / "sinks.v",)), flags, tmp_path)
    assert re.findall(r"HAS_\w+ (.)", verilated.ports_header(tmp_path)) == ["1", "1", "1"]
