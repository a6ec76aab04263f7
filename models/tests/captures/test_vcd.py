"""VCD, and FST made from it by GTKWave's converter."""

import random
import shutil
import subprocess
from fractions import Fraction

import pytest

from ledmodels import NS, UNKNOWN, US, InputError
from ledmodels.captures import capture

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
def dump(request, tmp_path):
    if request.param == "VCD":
        return DUMP.encode()
    if not shutil.which("vcd2fst"):
        pytest.skip("needs vcd2fst: apt install gtkwave")
    (tmp_path / "in.vcd").write_text(DUMP)
    packing = ["--compress"] * ("gzip" in request.param)
    subprocess.run(["vcd2fst", *packing, "in.vcd", "out.fst"], cwd=tmp_path, check=True)
    return (tmp_path / "out.fst").read_bytes()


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
