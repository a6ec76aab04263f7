"""`ledbench conform` as a user meets it: its report, its exit status, and what it refuses."""

import shlex
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

from ledbench.paths import hdl_root

EXAMPLE = hdl_root() / "examples" / "conform" / "my_sth4156.v"
PORTS = ["clk_i=clk", "rst_ni=!rst", "en_set_i=wire_in", "led_ua_o=ua"]
SIMULATORS = ["verilator", pytest.param("icarus", marks=pytest.mark.icarus)]

# An STP16CPC26 with no clock, whose ports have our names.
SINKS = """
module sinks (input sclk_i, sdi_i, le_i, oe_ni, output [15:0] out_o);
  reg [15:0] shift, latch;
  always @(posedge sclk_i) shift <= {shift[14:0], sdi_i};
  always @* if (le_i) latch = shift;
  assign out_o = oe_ni ? 16'd0 : latch;
endmodule
"""


def example(*more, source=EXAMPLE, ports=PORTS):
    flags = [f"--port={port}" for port in ports]
    return ["conform", "sth4156", source, "--top", "my_sth4156", *flags, *more]


@pytest.fixture
def sinks(tmp_path, monkeypatch):
    """Writes SINKS with these replacements, and returns the start of the command."""
    monkeypatch.chdir(tmp_path)

    def write(*edits, name="my sinks.v"):
        text = SINKS
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text)
        return ["conform", "stp16cpc26", name, "--top", "sinks"]

    return write


def test_a_departure_is_listed_apart_and_fails_only_with_strict(cli, own_build):
    only = ["--test=first_wake", "--test=thermal_shutdown"]
    status, printed = cli(*example(*only))
    assert status == 0
    assert "DEPARTS first_wake: assumption: the sinks are dark during the soft start" in printed
    assert "skipped: needs temp_c_i" in printed
    assert "PASS: 1 passed, 0 failed, 1 skipped" in printed
    suite = ElementTree.parse(next(own_build.rglob("results.xml"))).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["2", "0", "1"]

    status, printed = cli(*example(*only, "--strict"))
    assert status == 1
    assert "FAIL first_wake: assumption: the sinks are dark during the soft start" in printed


@pytest.mark.slow
def test_a_waking_edge_that_is_not_counted_is_only_a_departure(cli, tmp_path):
    source = tmp_path / "uncounted.v"
    text = EXAMPLE.read_text().replace("{4'd0, ~&edges}", "{4'd0, ~&edges && awake}")
    source.write_text(text.replace("else if (latch) begin", "else if (latch && edges) begin"))
    status, printed = cli(*example(source=source))
    assert status == 0
    assert "DEPARTS waking_edge: assumption: the edge that ends shutdown is edge 1" in printed


def test_a_failure_is_shrunk_explained_and_replayed(cli, tmp_path, own_build):
    source = tmp_path / "wrong entry.v"
    source.write_text(EXAMPLE.read_text().replace("9'd52,  9'd48", "9'd52,  9'd46"))
    status, printed = cli(*example("--test=current_tables", "--seed=5", source=source))
    assert status == 1
    failure = printed[printed.index("FAIL current_tables") :]
    assert "datasheet: Constant Current Programming Levels" in failure.splitlines()[0]
    commands = failure[failure.index("(shrunk)") : failure.index("expected:")].splitlines()[1:-1]
    assert [line.split(" us  ")[1] for line in commands] == [
        "wake (1 edge)",
        "address 4, data 3 (20 then 3 edges)",
        "address 1, data 11 (17 then 11 edges)",
    ]
    assert "came:      4.6 mA" in failure
    assert "4.8 mA" in failure
    junit = ElementTree.parse(next(own_build.rglob("results.xml")))
    assert "came:      4.6 mA" in junit.find(".//failure").text

    replay = shlex.split(failure.partition("replay:")[2].splitlines()[0])
    status, again = cli(*replay[1:])
    assert status == 1
    assert failure.partition("replay:")[0] in again
    assert "wire_in" in next(own_build.rglob("current_tables.vcd")).read_text()


def test_a_late_value_gives_its_window_and_when_it_came(conform):
    _, verdict = conform(*example("--param=T_LAT_US=515", "--test=low_current_table")[1:])
    failure = verdict["testpoints"][0]["failure"]
    opens, closes = failure["window_ps"]
    assert (failure["due"], closes - opens) == ("to come", pytest.approx(435e6, abs=10))
    assert failure["timed_by"] == "Electrical Characteristics, T_LAT"
    assert failure["came"].startswith("20 mA at")
    assert ", then 0 mA at" in failure["came"]


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_a_dead_output_fails(cli, sinks, simulator):
    command = sinks("  assign out_o = oe_ni ? 16'd0 : latch;\n", "")
    status, printed = cli(*command, "--test=latch_holds", f"--sim={simulator}")
    assert status == 1
    assert f"came:      {'X' if simulator == 'icarus' else '0x0'}" in printed


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_delays_ranges_inouts_includes_and_defines(cli, sinks, tmp_path, simulator):
    (tmp_path / "inc").mkdir()
    header = tmp_path / "inc" / "times.vh"
    header.write_text("`define LATE (`STEPS * 100)\n")
    command = sinks(
        "module sinks (input sclk_i, sdi_i, le_i, oe_ni, output [15:0] out_o);",
        '`include "times.vh"\n'
        "module sinks (input [1:5] io, inout oe, output [19:2] out_n);\n"
        "  wire sclk_i = io[1], sdi_i = io[2] && io[5] && !io[4], le_i = io[3], oe_ni = !oe;",
        "assign out_o =",
        "wire [15:0] on;\n  assign out_n = {1'b0, ~on, 1'b1};\n  assign #(`LATE) on =",
    )
    ports = ["sclk_i=io[1]", "sdi_i=io[2]", "le_i=io[3]", "oe_ni=!oe", "out_o=!out_n[18:3]"]
    command += [f"--port={port}" for port in ports] + ["--tie=io=5'b00001", "+incdir+inc"]
    command += ["-DSTEPS=90", "--test=latch_holds", f"--sim={simulator}"]
    assert cli(*command)[0] == 0
    # 9 us is within the answer time and 18 us is not. The header is part of what is cached.
    header.write_text("`define LATE (`STEPS * 200)\n")
    assert cli(*command)[0] == 1


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_open_drains_with_table_6s_own_delays(cli, sinks, simulator):
    command = sinks(
        "assign out_o =",
        "wire [15:0] on;\n  genvar n;\n"
        "  for (n = 0; n < 16; n = n + 1) assign out_o[n] = on[n] ? 1'b0 : 1'bz;\n"
        "  assign #(100, 28) on =",
    )
    assert cli(*command, "--port=out_o=!out_o", "--test=latch_holds", f"--sim={simulator}")[0] == 0


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_a_design_that_ends_the_simulation_fails_in_its_own_words(cli, sinks, own_build, simulator):
    stop = 'always @* if (!oe_ni) begin $display("\\033[1mgiving up"); $finish; end\nendmodule'
    command = sinks("endmodule", stop.replace("always @* if (!oe_ni)", "always @(posedge le_i)"))
    status, printed = cli(*command, "--test=latch_holds", f"--sim={simulator}")
    assert status == 1
    assert "the simulation stopped early" in printed
    assert (
        "giving up"
        in ElementTree.parse(next(own_build.rglob("results.xml"))).find(".//failure").text
    )


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_a_compile_error_is_in_the_users_own_words(cli, sinks, simulator):
    status, printed = cli(*sinks("latch = shift", "latch = shfit"), f"--sim={simulator}")
    assert status == 2
    assert "my sinks.v:5" in printed
    assert "shfit" in printed
    assert "design.sv" not in printed


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (example(ports=PORTS[1:]), "nothing drives my_sth4156's input clk."),
        (example(ports=PORTS[:3]), "no output to judge. Its outputs are: ua."),
        (example(ports=PORTS[:2]), "no port for the STH4156's en_set_i"),
        (example("--port=main_code_o=ua"), "main_code_o has 5 bits, but the design's ua has 108"),
        (example("--port=main_code_o=ua[110:106]"), "ua[110:106] is not within ua[107:0]"),
        (example("--port=main_code_o=ua[0:4]"), "ua[0:4] is not within ua[107:0]"),
        (example("--port=main_code_o=ua[4:0]+1"), "in a module of your own"),
        (example("--port=shutdown_o=clk"), "shutdown_o is an output, but clk is an input"),
        (example("--port=vout_short_i=rst"), "both rst_ni and vout_short_i would drive rst"),
        (example("--port=led_ua_o=!ua"), "--port gives led_ua_o twice"),
        (example("--port=enset=wire_in"), "unknown STH4156 port 'enset'"),
        (example("--port=vout_short_i=short"), "unknown my_sth4156 port 'short'"),
        (example("--port=clk"), "--port takes CORE=THEIRS"),
        (example("--tie=rst=0"), "a --port or another --tie drives all of it"),
        (example("--tie=rst=2"), "does not fit 1 bit"),
        (example("--tie=rst=low"), "--tie takes THEIRS=NUMBER"),
        (example("--tie=ua=0"), "ua is an output"),
        (example("--param=T_LAT=100"), "T_LAT"),
        (example("--param=T_LAT_US=1) oops ("), "--param takes a number"),
        (example("--clock=48"), "a clock of 48 Hz is outside"),
        (example("--clock=fast"), "cannot read 'fast'"),
        (example("--set=t_lat_us=100"), "only the board can be set"),
        (example("--test=tables"), "unknown STH4156 testpoint 'tables'"),
        (example("--test=thermal_shutdown"), "nothing would be compared"),
        (example("--top=other"), "'other' was not found"),
        (example("--top=a b"), "--top takes a module's name"),
        (example("-Inowhere"), "no such include folder"),
        (example(source="missing.v"), "missing.v: no such file"),
        (["conform", "sth4156", EXAMPLE], "--top"),
        (["conform", "--args=sth4156 'open"], "no closing quotation"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_input_is_refused_with_its_cause(cli, arguments, cause):
    status, printed = cli(*arguments)
    assert status == 2
    assert cause in printed


@pytest.mark.parametrize("named", [False, True])
def test_a_refused_run_leaves_no_earlier_verdict(cli, sinks, own_build, tmp_path, named):
    junit = tmp_path / "my.xml" if named else own_build / "conform/stp16cpc26-sinks/results.xml"
    flags = ["--test=latch_holds", *[f"--junit={junit}"] * named]
    assert cli(*sinks(), *flags)[0] == 0
    assert cli(*sinks(), *flags, "--list")[0] == 0
    assert junit.exists()
    assert cli(*sinks("latch = shift", "latch = shfit"), *flags)[0] == 2
    assert not junit.exists()


def test_a_refused_run_keeps_a_file_that_is_no_verdict(cli, sinks, tmp_path):
    assert cli(*sinks(), "--test=none", "--junit", "my sinks.v")[0] == 2
    assert (tmp_path / "my sinks.v").read_text() == SINKS


def test_the_bits_of_a_bus_that_nothing_drives_are_named(cli, sinks):
    command = sinks("le_i, oe_ni,", "le_i, input [3:0] gpio,", "oe_ni ?", "gpio[2] ?")
    status, printed = cli(*command, "--port=oe_ni=gpio[2]")
    assert status == 2
    assert "input gpio[3,1,0]" in printed


def test_the_readmes_command_passes_and_make_keeps_its_arguments_as_text(own_build, tmp_path):
    readme = (hdl_root() / "README.md").read_text().replace("\\\n", "")
    line = next(line for line in readme.splitlines() if line.startswith("$ ledbench conform"))
    arguments = line.removeprefix("$ ledbench conform ")

    def make(text):
        command = ["make", "--assume-old=.venv/base.stamp", "conform", f"ARGS={text}"]
        return subprocess.run(command, cwd=hdl_root(), capture_output=True, text=True)

    assert "PASS: 1 passed" in make(f"{arguments} --test first_wake").stdout
    assert "no such file" in make(f"{arguments} ; touch {tmp_path}/ran").stderr
    assert not (tmp_path / "ran").exists()
