"""The FPGA flow, on the smallest chip: the design with all of them takes minutes to place."""

import json
import os
import re
from binascii import crc_hqx
from dataclasses import replace

import pytest

from ledbench.board.link import BAUD, Mode, Operation
from ledbench.commands import fpga
from ledbench.design import core_design
from ledbench.errors import ToolError
from ledbench.fpga import flow
from ledbench.fpga.boards import ICE40, find_board
from ledbench.fpga.bringup import bringup_design
from ledbench.fpga.gates import plan_gate_jobs, run_gate_job
from ledbench.fpga.slot import Slot
from ledbench.fpga.tools import Constraint, Placement, TooBigError, place, synthesize
from ledbench.process import run_tool
from ledmodels import Clock, S
from ledmodels.stp16cpc26.adapter import Stp16cpc26Adapter

SMALL = "stp16cpc26"
# What begins an iCE40's configuration, and an ECP5's.
PREAMBLES = {"icebreaker": "7e aa 99 7e", "ulx3s": "ff ff bd b3"}


@pytest.fixture
def loader(tmp_path, monkeypatch):
    """Stands in for openFPGALoader, and keeps its arguments."""
    program = tmp_path / "openFPGALoader"
    program.write_text(
        '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.called"\necho "$SAY"\nexit ${EXIT-0}\n'
    )
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return tmp_path / "openFPGALoader.called"


@pytest.mark.parametrize(
    ("board", "flags"),
    [
        ("icebreaker", ["ice40_generic", "--verify"]),
        pytest.param("ulx3s", ["ulx3s"], marks=pytest.mark.slow),
    ],
)
def test_build_and_flash(cli, loader, board, flags):
    status, printed = cli("fpga", "--board", board, "--chips", SMALL, "--flash")
    bitstream = flow.bitstream_path(find_board(board))
    assert status == 0, printed
    assert bytes.fromhex(PREAMBLES[board]) in bitstream.read_bytes()[:200]
    assert loader.read_text().splitlines() == ["--board", *flags, str(bitstream)]
    rows = [line.split() for line in printed.splitlines() if "sclk_i" in line]
    assert [(row[0], row[-3], row[-1]) for row in rows] == [
        (SMALL, "30.00", "met"),
        ("whole", "30.00", "met"),
    ]
    paths = printed.partition("at most ns")[2].splitlines()
    assert sum(line.endswith(" met") for line in paths) == 9


def test_a_failing_loader_fails_the_command(cli, loader, monkeypatch):
    monkeypatch.setenv("SAY", "unable to open ftdi device")
    monkeypatch.setenv("EXIT", "1")
    status, printed = cli("fpga", "--chips", SMALL, "--flash")
    assert (status, "unable to open ftdi device" in printed) == (2, True)


@pytest.mark.parametrize(
    ("said", "status"),
    [
        ("Verifying write (May take time)\nDone\nWait for CDONE DONE", 0),
        ("Verifying write (May take time)\nFail\nVerification failed at 4096", 2),
        ("Error: block protection is set", 2),
        ("Verifying write (May take time)\nDone\nWait for CDONE \x1b[31mFAIL\x1b[0m", 2),
    ],
)
def test_a_failed_write_fails_though_the_loader_exits_with_0(
    cli, loader, monkeypatch, said, status
):
    monkeypatch.setenv("SAY", said)
    ended, printed = cli("fpga", "--chips", SMALL, "--flash")
    assert (ended, "openFPGALoader failed" in printed) == (status, bool(status))
    assert "warning" not in printed


def test_a_flash_that_was_not_read_back_gets_a_warning(cli, loader):
    assert "did not say that it read the flash back" in cli("fpga", "--chips", SMALL, "--flash")[1]


def test_a_missed_path_at_the_header_leaves_nothing_to_flash(cli, loader, monkeypatch):
    monkeypatch.setattr(flow, "SEEDS", (1,))
    monkeypatch.setattr("ledbench.fpga.crossings.HOLD", 0)
    status, printed = cli("fpga", "--chips", SMALL, "--flash")
    assert (status, "whole design: stp16cpc26 sdi hold after clk takes" in printed) == (1, True)
    assert not flow.bitstream_path(find_board("icebreaker")).exists()
    assert not loader.exists()


def test_the_ulx3s_holds_the_esp32s_gpio0_high_on_both_revisions():
    """It is L2 in the board's ulx3s_v20.lpf, and F1 in its ulx3s_v316.lpf."""
    target = find_board("ulx3s")
    sites = dict(re.findall(r'LOCATE COMP "(\S+)" SITE "(\w+)"', target.pin_file.read_text()))
    assert {sites[f"wifi_gpio0_o[{n}]"] for n in (0, 1)} == {"L2", "F1"}
    folder = synthesize(bringup_design([Slot(SMALL)], target.clock_hz, "ulx3s"), target.family)
    top = json.loads((folder / "netlist.json").read_text())["modules"]["ulx3s"]
    assert top["ports"]["wifi_gpio0_o"] == {"direction": "output", "bits": ["1", "1"]}


def test_missing_tools_say_how_to_get_them(cli, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda *_, **__: None)
    assert "apt-get install openfpgaloader" in cli("fpga", "--flash")[1]
    assert "install ledbench with its 'fpga' extra" in cli("fpga")[1]


def test_unknown_names_list_the_choices(cli):
    assert "choose from: icebreaker, ulx3s" in cli("fpga", "--board", "arty")[1]
    assert "unknown chip ''; choose from: ap3156" in cli("fpga", "--chips", "sth4156,")[1]


@pytest.mark.parametrize("where", [SMALL, "whole design"])
def test_a_missed_clock_leaves_nothing_to_flash(cli, loader, monkeypatch, where):
    assert cli("fpga", "--chips", SMALL)[0] == 0
    monkeypatch.setattr(flow, "SEEDS", (1,))
    if where == SMALL:
        monkeypatch.setattr(Stp16cpc26Adapter, "clock_pins", {"sclk_i": 800_000_000})
    else:
        fast = replace(find_board("icebreaker"), clock_hz=130_000_000)
        monkeypatch.setattr(fpga, "find_board", lambda _: fast)
    status, printed = cli("fpga", "--chips", SMALL, "--flash")
    assert (status, "MISSED" in printed, f"{where}: " in printed) == (1, True, True), printed
    assert not flow.bitstream_path(find_board("icebreaker")).exists()
    assert not loader.exists()


@pytest.mark.parametrize(("start", "missed"), [("source", 0), ("clk-to-q", 1), ("clk-skew", 1)])
def test_a_hold_time_counts_unless_its_path_starts_at_a_latch(tmp_path, start, missed):
    (tmp_path / "nextpnr.log").write_text(
        "Warning: Hold/min time violation for clock 'posedge clk':\n"
        "Info:       type curr  total name\n"
        f"Info: {start:>10}  0.00  0.00 Source a_LC.O\n"
    )
    assert len(Placement(tmp_path, 1, 1, []).missed) == missed


def test_a_constraint_that_finds_no_clock_is_an_error():
    slot, target = Slot(SMALL), find_board("icebreaker")
    netlist = synthesize(core_design(slot.chip, Clock(1)), ICE40, "delete -output")
    clk, sclk = Constraint("clk_i", 20_000_000), Constraint("sclk_i", 30_000_000)
    with pytest.raises(ToolError, match="a clock with no constraint: sclk_i"):
        place(netlist, target, {"clk": clk}, latches=True)
    with pytest.raises(ToolError, match="timed no path on SDI"):
        place(netlist, target, {"clk": clk, "SDI": sclk._replace(net="sdi_i")}, latches=True)


def test_a_design_that_does_not_fit_suggests_fewer_chips(cli, monkeypatch):
    tiny = ("--lp384", "--package", "qn32")
    target = replace(find_board("icebreaker"), part="iCE40LP384", device_flags=tiny)
    # The LP384 has no PLL, so this leaves out the board's top.
    design = bringup_design([Slot(SMALL)], target.clock_hz)
    monkeypatch.setattr(
        fpga, "place_design", lambda *_: place(synthesize(design, ICE40), target, {})
    )
    status, printed = cli("fpga", "--chips", SMALL)
    assert status == 2
    assert "of ICESTORM_LC, and the iCE40LP384 has 384; choose fewer with CHIP=" in printed


def test_by_default_the_largest_chip_makes_way(cli, monkeypatch):
    def room_for_one(slots, target):
        if len(slots) > 1:
            raise TooBigError("it is too big")
        return flow.place_design(slots, target)

    monkeypatch.setattr(fpga, "adapter_names", lambda: [SMALL, "sm8133b"])
    monkeypatch.setattr(fpga, "place_design", room_for_one)
    status, printed = cli("fpga")
    assert status == 0
    assert "leaving out sm8133b" in printed
    assert f"whole design with {SMALL}\n" in printed


def test_a_netlist_passes_its_directed_tests_and_fails_with_a_wrong_gate(own_build, monkeypatch):
    job = next(job for job in plan_gate_jobs(SMALL) if job.config == "default")
    results = run_gate_job(job)
    assert [result.outcome.failure for result in results] == [None] * len(job.tests)
    assert all(result.outcome.comparisons for result in results)

    def with_a_wrong_gate(design, family, finish):
        wrong = "setparam -set LUT_INIT 16'h0000 w:out_o %ci*:-SB_LUT4[I0,I1,I2,I3] t:SB_LUT4 %i"
        return synthesize(design, family, f"{wrong}; {finish}")

    monkeypatch.setattr("ledbench.fpga.gates.synthesize", with_a_wrong_gate)
    assert any("out_o" in (result.outcome.failure or "") for result in run_gate_job(job))


@pytest.mark.parametrize("board", PREAMBLES)
def test_the_header_keeps_its_three_state_buffers_in_synthesis(board):
    target = find_board(board)
    folder = synthesize(bringup_design([Slot(SMALL)], target.clock_hz, board), target.family)
    top = json.loads((folder / "netlist.json").read_text())["modules"][board]
    buffers = [cell["connections"] for cell in top["cells"].values() if cell["type"] == "$_TBUF_"]
    assert sorted(buffer["Y"][0] for buffer in buffers) == top["ports"]["header_io"]["bits"]


PIN_BENCH = """
module SB_PLL40_PAD #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0,
    FILTER_RANGE = 0) (input PACKAGEPIN, RESETB, BYPASS, output reg PLLOUTGLOBAL = 0,
    output reg LOCK = 0);
  always #(1e12 / 12e6 * (DIVR + 1) * 2 ** DIVQ / (DIVF + 1) / 2) PLLOUTGLOBAL = !PLLOUTGLOBAL;
  initial #1e6 LOCK = 1;
endmodule

module EHXPLLL #(parameter FEEDBK_PATH = "", CLKI_DIV = 0, CLKFB_DIV = 0, CLKOP_ENABLE = "",
    CLKOP_DIV = 0, CLKOP_CPHASE = 0) (input CLKI, CLKFB, RST, STDBY, PHASESEL0, PHASESEL1,
    PHASEDIR, PHASESTEP, PHASELOADREG, PLLWAKESYNC, ENCLKOP, output reg CLKOP = 0,
    output reg LOCK = 0);
  always #(1e12 / 25e6 * CLKI_DIV / CLKFB_DIV / 2) CLKOP = !CLKOP;
  initial #1e6 LOCK = 1;
endmodule

module pins;
  reg rx = 1, button = 1;
  wire [3:0] header;
  {board} top (.button_ni(button), .uart_rx_i(rx), .header_io(header));

  task send(input [87:0] frame);
    for (int n = 0; n < 110; n++) begin
      rx = n % 10 == 0 ? 0 : n % 10 == 9 ? 1 : frame[79 - n / 10 * 8 + n % 10];
      #{bit};
    end
    #{reply};
  endtask

  initial begin
    // A simulator misses a reset that starts low.
    force top.locked = 1;
    #1 release top.locked;
    #1 $monitor("%b", header);
    #5e6 {steps}
    button = 0;
    #1e6 $display("reset");
    $finish;
  end
endmodule
"""


@pytest.mark.icarus
@pytest.mark.parametrize("board", PREAMBLES)
def test_the_tops_pins_are_high_z_until_host_mode(tmp_path, board):
    """Four-state, and with the clock that the top's PLL settings make."""

    def step(number, mode, error=0):
        frame = bytes([0xA5, number, Operation.SELECT, mode << 4, 0, 0, 0, 0, 0])
        crc = crc_hqx(frame, 0xFFFF) ^ error
        return f'$display("{"corrupt" if error else mode}"); send(88\'h{frame.hex()}{crc:04x});'

    steps = step(1, Mode.HOST, error=1) + step(1, Mode.SELF_TEST) + step(2, Mode.HOST)
    bit = S // BAUD
    bench = PIN_BENCH.format(board=board, steps=steps, bit=bit, reply=380 * bit)
    (tmp_path / "pins.sv").write_text(f"`timescale 1ps/1ps\n{bench}")
    target = find_board(board)
    design = bringup_design([Slot("sth4156")], target.clock_hz, board)
    run_tool(["iverilog", "-g2012", "-s", "pins", "pins.sv", *design.sources], tmp_path)
    printed = run_tool(["vvp", "-n", "a.out"], tmp_path).stdout.split()
    assert printed[:7] == ["zzzz", "corrupt", "self-test", "host", "zzz0", "zzzz", "reset"]
