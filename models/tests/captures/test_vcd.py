"""VCD, and FST made from it by GTKWave's converter."""

import random
import shutil
import subprocess
from fractions import Fraction

import pytest

from ledmodels import NS, UNKNOWN, US, InputError
from ledmodels.captures import capture, fst
from ledmodels.captures.channels import find

HEADER = """$timescale 10 ns $end
$scope module tb $end
$var wire 1 # clk $end
$var wire 1 $ data $end
$var wire 4 1 bus [3:0] $end
$var real 64 r volts $end
$scope module dut $end
$var wire 1 # clk $end
$var wire 1 % data $end
$upscope $end
$upscope $end
$enddefinitions $end
"""
DUMP = HEADER + "#10\n0#\nz$\n0%\nbx 1\nr3.3 r\n#20\n1#\n1$\nb10 1\n#30\n0#\nb1000 1\n#50\n"


@pytest.fixture(params=["VCD", "FST", "FST in gzip"])
def written(request, tmp_path):
    """The bytes of a dump, in each format."""

    def write(text):
        if request.param == "VCD":
            return text.encode()
        if not shutil.which("vcd2fst"):
            pytest.skip("needs vcd2fst: apt install gtkwave")
        (tmp_path / "in.vcd").write_text(text)
        packing = ["--compress"] * ("gzip" in request.param)
        subprocess.run(["vcd2fst", *packing, "in.vcd", "out.fst"], cwd=tmp_path, check=True)
        return (tmp_path / "out.fst").read_bytes()

    return write


@pytest.fixture
def dump(written):
    return written(DUMP)


def test_one_wire_in_two_scopes_needs_no_path(read, dump):
    recording = read(dump, "clk")
    assert recording.edges == [(100 * NS, 0), (200 * NS, 1), (300 * NS, 0)]
    assert (recording.duration, recording.resolution) == (400 * NS, 10 * NS)


def test_two_wires_of_one_name_need_their_paths(read, dump):
    with pytest.raises(InputError, match=r"pick tb\.data, tb\.dut\.data with --pin"):
        read(dump, "data")
    assert read(dump, "tb.data").edges == [(100 * NS, UNKNOWN), (200 * NS, 1)]
    assert read(dump, "dut.data").edges == [(100 * NS, 0)]


def test_a_bus_gives_one_bit(read, dump):
    with pytest.raises(InputError, match="is a bus; name one bit"):
        read(dump, "bus")
    assert read(dump, "bus[1]").edges == [(100 * NS, UNKNOWN), (200 * NS, 1), (300 * NS, 0)]
    assert read(dump, "bus[3]").edges == [(100 * NS, UNKNOWN), (200 * NS, 0), (300 * NS, 1)]


@pytest.mark.parametrize(("declared", "bit"), [("[5:2]", 3), ("[0:3]", 2)])
def test_a_vcd_bus_is_numbered_as_declared(read, declared, bit):
    assert read(DUMP.replace("[3:0]", declared), f"bus[{bit}]").edges == read(DUMP, "bus[1]").edges


def test_a_damaged_dump_is_read_or_refused_but_makes_no_noise(read, dump, capfd):
    rng, refused = random.Random(1), 0
    with pytest.raises(InputError, match="truncated"):
        read(dump[: len(dump) // 2], "clk")
    capfd.readouterr()
    for _ in range(12):
        damaged = bytearray(dump)
        for _ in range(4):
            damaged[rng.randrange(len(dump) // 2, len(dump))] = rng.randrange(256)
        try:
            read(bytes(damaged), "clk")
        except InputError:
            refused += 1
    assert refused
    assert capfd.readouterr() == ("", "")


def test_the_edge_limit(read, dump, monkeypatch):
    monkeypatch.setattr(capture, "MAX_EDGES", 2)
    with pytest.raises(InputError, match="limit of 2 edges"):
        read(dump, "clk")


def test_an_fst_file_is_sized_unpacked(saved):
    wrapper = b"\xfe" + (18).to_bytes(8) + (5 * 10**9).to_bytes(8) + b"\x1f\x8b"
    with pytest.raises(InputError, match="5 GB unpacked, over the limit of 4 GB"):
        saved(wrapper)


def test_as_people_save_it(read):
    saved = ("Run 7\n" + DUMP.replace("\n#", " #")).replace("\n", "\r\n").encode("utf-16")
    assert read(saved, "CLK").edges == read(DUMP, "clk").edges


def test_only_the_last_value_of_an_instant_counts(read):
    assert read(HEADER + "#0 x# 0# #5 1# 0# #7 1#", "clk").edges == [(0, 0), (70 * NS, 1)]


def test_values_before_the_first_time_are_at_0_and_a_late_start_is_unknown(read):
    body = HEADER + "$dumpvars 0# $end #7 1# 1%"
    assert read(body, "clk").edges == [(0, 0), (70 * NS, 1)]
    assert read(body, "dut.data").edges == [(0, UNKNOWN), (70 * NS, 1)]


def test_no_timescale_is_said_to_be_taken_as_1_ns(read):
    text = "$var wire 1 ! a $end $enddefinitions $end #0 0! #3.2 1!"
    assert read(text, "a").edges == [(0, 0), (3200, 1)]
    assert "1 ns is assumed (--time-unit)" in read(text, "a").assumptions
    assert read(text, "a", time_unit=Fraction(US)).edges == [(0, 0), (3200 * NS, 1)]


def test_sigrok_states_its_sample_rate_in_a_comment(read):
    comment = "$comment Acquisition with 4/8 channels at 8 MHz $end\n"
    assert read(comment + DUMP, "clk").resolution == 125 * NS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (DUMP + "#40\n", "time runs backwards: #40 after #50"),
        (DUMP + "1", "truncated"),
        (DUMP + "b101", "truncated"),
        (DUMP + "1?\n", "no declared signal"),
        (DUMP + "#", "not a time"),
        (DUMP + "#" + "9" * 25, "100 days"),
        (HEADER, "no times"),
        (DUMP.replace("10 ns", "10 parsecs"), "--time-unit"),
    ],
)
def test_an_unusable_dump_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "clk")


GAP = HEADER + "#0\n1#\n#10\n$dumpoff\nx#\nx$\nx%\nbx 1\n$end\n#30\n$dumpon\n0#\n$end\n#50\n"


def test_dumpoff_is_a_gap_and_no_unknown_level(read, written):
    recording = read(written(GAP), "clk")
    assert recording.edges == [(0, 1), (300 * NS, 0)]
    assert recording.gaps == [(100 * NS, 300 * NS)]


def test_an_x_at_dumpon_is_an_unknown_level(read, written):
    recording = read(written(GAP.replace("$dumpon\n0#", "$dumpon\nx#")), "clk")
    assert recording.edges == [(0, 1), (300 * NS, UNKNOWN)]


def test_two_bits_of_a_bus_are_read_together_in_any_blocks(saved, dump, monkeypatch):
    monkeypatch.setattr(fst, "BLOCK_EDGES", 2)
    opened = saved(dump)
    tracks = opened.read([find(opened.channels, n) for n in ("bus[1]", "clk", "bus[3]")]).tracks
    assert [track.values for track in tracks] == [[UNKNOWN, 1, 0], [0, 1, 0], [UNKNOWN, 0, 1]]


def test_a_dump_may_stay_off(read, written):
    recording = read(written(GAP.partition("#30")[0] + "#50\n"), "clk")
    assert (recording.edges, recording.gaps) == ([(0, 1)], [(100 * NS, 500 * NS)])


def test_z_is_told_from_x(read, written):
    recording = read(written(HEADER + "#0\n0#\n#1\nz#\n#2\nx#\n#3\n1#\n#4\nz#\n#5\n"), "clk")
    assert [level for _, level in recording.edges] == [0, UNKNOWN, 1, UNKNOWN]
    floating = {n: list(stretches) for n, stretches in recording.floating.items()}
    assert floating == {0: [(10 * NS, 20 * NS), (40 * NS, 50 * NS)]}


@pytest.mark.parametrize("last", ["", "#9\n"])
def test_a_dump_that_stops_on_a_change_has_no_end(read, written, last):
    assert read(written(HEADER + "#0\n0#\n#5\n1#\n" + last), "clk").has_end == bool(last)


@pytest.mark.parametrize("opening", ["$dumpvars $end #0 0!", "#0 0!", "$dumpvars 0! $end"])
def test_enddefinitions_may_be_left_out(read, opening):
    text = f"Run #7\n$var wire 1 ! a $end {opening} #3 1!"
    assert read(text, "a").edges == [(0, 0), (3 * NS, 1)]


@pytest.mark.parametrize(
    ("time", "step"), [("2.01", 10), ("2.500", 1), ("2.0", 1000), ("5e-2", 10)]
)
def test_fractional_times_give_the_step(read, time, step):
    text = f"$timescale 1 ms $end $var wire 1 ! a $end $enddefinitions $end #0 0! #{time} 1! #3"
    assert read(text, "a").resolution == step * US


def test_vivados_picoseconds_are_samples(read):
    text = "$version Vivado v2017.2 $end $timescale 1ps $end $var reg 1 ! a $end #0 0! #3 1!"
    assert read(text, "a", sample_rate=Fraction(10**6)).edges == [(0, 0), (3 * US, 1)]
