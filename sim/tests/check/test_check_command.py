"""Flags, reports and exit codes, on STH4156 traffic."""

import json
import re
import runpy

import pytest

from ledmodels import MS, NS, UNKNOWN, US, Wave
from ledmodels.captures import open_capture
from ledmodels.captures.channels import find

ASLEEP = Wave.hold(MS, en_set=0)
PAUSE = Wave.hold(600 * US, en_set=1)


def pulses(count, low=US, high=US):
    return (Wave.hold(low, en_set=0) + Wave.hold(high, en_set=1)) * count


def test_the_shipped_example_is_what_its_script_makes(example):
    assert runpy.run_path(str(example.with_suffix(".py")))["export"]() == example.read_text()


def test_the_docs_show_the_examples_real_output(ledbench_check, example, pytestconfig):
    run = ledbench_check("sth4156", example)
    assert run.status == 1
    assert "high for 300 us inside a burst: parts will read 9 as 4 then 5" in run.out
    assert "15.9 mA on 1-4; 20 mA on 5-6" in run.out
    assert run.out in (pytestconfig.rootpath / "docs/check.md").read_text()


def test_json(ledbench_check, example):
    run = ledbench_check("STH4156", example, "--json")
    assert run["chip"] == "sth4156"
    assert run["commands"][4] == {"t_s": 0.00334, "text": "D1-D4 current = 5 (12.7 mA)"}
    assert run["violations"] == [
        {
            "t_s": 0.00261,
            "rule": "high_max",
            "text": "EN/SET high for 300 us inside a burst: parts will read 9 as 4 then 5",
            "measured_s": 300e-6,
            "limit_s": 75e-6,
        }
    ]
    assert run["outputs"][:2] == [
        {"t_s": 0.0, "led_ua": [0] * 6},
        {"t_s": 0.0007, "led_ua": [20_000] * 6},
    ]
    assert [state["led_ua"][0] for state in run["outputs"][2:]] == [15_900, 14_300, 12_700, 0]


def test_a_passing_host_is_told_its_margin_to_every_limit(check):
    run = check("sth4156", ASLEEP + pulses(3, low=320 * NS, high=70 * US) + PAUSE)
    margins = {margin["rule"]: margin["margin_s"] for margin in run["margins"]}
    assert run.status == 0
    assert (margins["low_min"], margins["high_max"], margins["off_min"]) == (20e-9, 5e-6, None)


def test_repeats_of_one_fault_are_grouped(ledbench_check, dump):
    wave = ASLEEP + pulses(5, low=200 * NS) + pulses(2, low=100 * NS) + PAUSE
    (line,) = [s for s in ledbench_check("sth4156", dump(wave)).out.splitlines() if "VIOL" in s]
    assert "low for 200 ns, under the minimum of 300 ns" in line
    assert "(6 times, until 1.007100 ms; worst 100 ns)" in line


def test_times_are_the_files_own(ledbench_check, tmp_path):
    path = tmp_path / "early.csv"
    path.write_text("Time [s],en_set\n-0.003,0\n-0.002,1\n0.001,1\n")
    run = ledbench_check("sth4156", path, "--json", "--vcd", tmp_path / "out.vcd")
    assert [state["t_s"] for state in run["outputs"]] == [-0.003, -0.0019]
    assert "-2.000000 ms  command" in ledbench_check("sth4156", path).out
    assert "time 0 is the capture's -3 ms" in (tmp_path / "out.vcd").read_text()


@pytest.mark.parametrize(("rate", "certain"), [("10MHz", True), ("5 MHz", False)])
def test_a_breach_smaller_than_the_sample_period_cannot_be_told(check, rate, certain):
    run = check("sth4156", ASLEEP + pulses(2, low=200 * NS) + PAUSE, "--sample-rate", rate)
    assert (run.status, len(run["violations"])) == (certain, certain)
    assert [doubt["rule"] for doubt in run["cannot_tell"]] == ["low_min"] * (not certain)


def test_a_capture_that_begins_awake_does_not_count_the_unseen_edge(check):
    run = check("sth4156", Wave.hold(10 * US, en_set=1) + pulses(5) + PAUSE)
    assert run.commands == ["D1-D6 current = 5 (12.7 mA)"]
    assert run["outputs"][0] == {"t_s": 0.0, "led_ua": [20_000] * 6}
    assert "already awake" in run["assumptions"][0]


def test_a_capture_cut_at_both_ends_says_what_was_assumed(check):
    first, last = check("sth4156", pulses(5))["assumptions"]
    assert "assumed to be shut down" in first
    assert "ends in mid-frame" in last


def test_x_is_reported_and_makes_no_edge(check):
    unknown = Wave.hold(5 * US, en_set=UNKNOWN)
    run = check("sth4156", PAUSE + pulses(2) + unknown + Wave.hold(US, en_set=1) + PAUSE)
    assert (run.status, len(run["violations"]), run.rules) == (1, 1, {"unknown_level"})
    assert "en_set is X or Z for 5 us" in run.complaints
    assert run.commands == ["D1-D6 current = 2 (17.8 mA)"]


def test_pins_are_picked_inverted_or_tied(check):
    wave = Wave.hold(MS, gpio=1, other=0) + Wave.hold(MS, gpio=0)
    assert check("sth4156", wave, "--pin", "EN/SET=!GPIO").final_ua == [20_000] * 6
    assert check("sth4156", wave, "--pin", "en_set=gpio").final_ua == [0] * 6
    assert check("sth4156", wave, "--tie", "en_set=1").final_ua == [20_000] * 6


def test_a_files_only_channel_is_taken_and_named(check):
    run = check("sth4156", Wave.hold(MS, gpio=0) + Wave.hold(MS, gpio=1))
    assert run["assumptions"] == ["en_set is taken to be tb.gpio, the file's only channel"]
    assert run.final_ua == [20_000] * 6


@pytest.mark.parametrize("setting", ["t_lat_us=400", "T_LAT=400us", "t_lat=0.4 ms", "t_lat_ms=0.4"])
def test_settings(ledbench_check, example, setting):
    run = ledbench_check("sth4156", example, "--json", "--set", setting)
    assert "D1-D4 current = 9 (7.9 mA)" in run.commands


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "no channel for en_set: .* the channels are: tb.a, tb.b, tb.floating"),
        ("--pin en_set=c", "no channel is named 'c'; the channels are: tb.a, tb.b"),
        ("--pin en_set=floating", "X or Z throughout"),
        ("--pin clk=a", "unknown STH4156 pin 'clk'; choose from: en_set"),
        ("--pin en_set", "--pin takes NAME=VALUE"),
        ("--pin en_set=a --pin en_set=b", "twice"),
        ("--pin en_set=a --tie en_set=1", "both"),
        ("--tie en_set=2", "0 or 1"),
        ("--set chain=2", "unknown STH4156 setting 'chain'; choose from: t_lat_us"),
        ("--set t_lat=300", "give a unit, such as 300us"),
        ("--set t_lat=3V", "expected the unit s"),
        ("--set t_lat=1s", "outside 75 to 500"),
        ("--set t_lat=100.5us", "whole number"),
        ("--sample-rate 0", "above 0"),
        ("--engine spice", "invalid choice"),
        ("--pin en_set=a --html out --vcd out", "the same file"),
        ("--pin en_set=a --html .", "a folder"),
    ],
)
def test_bad_flags_get_one_line_and_exit_2(check, flags, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = check("sth4156", Wave.hold(MS, a=0, b=1, floating=UNKNOWN), *flags.split())
    assert (run.status, run.out) == (2, "")
    assert re.fullmatch(f"ledbench: .*{cause}.*\n", run.err)


def test_a_report_never_overwrites_the_capture(ledbench_check, dump, tmp_path):
    path = dump(ASLEEP)
    before = path.read_bytes()
    (tmp_path / "link").symlink_to(path)
    run = ledbench_check("sth4156", path, "--vcd", tmp_path / "link")
    assert (run.status, path.read_bytes()) == (2, before)


def test_the_vcd_report_holds_the_decoded_signals(ledbench_check, example, tmp_path):
    path = tmp_path / "new folder/out.vcd"
    original = ledbench_check("sth4156", example, "--json", "--vcd", path)
    capture = open_capture(path)
    bits = capture.read([find(capture.channels, f"led_1[{n}]") for n in range(18)]).tracks
    at_2500_us = [dict(track)[max(t for t in track.times if t <= 2500 * US)] for track in bits]
    assert sum(bit << n for n, bit in enumerate(at_2500_us)) == 15_900
    assert r"parts\x20will\x20read\x209" in path.read_text()
    assert ledbench_check("sth4156", path, "--json")["violations"] == original["violations"]


def test_the_page_is_self_contained_and_names_stay_text(ledbench_check, tmp_path):
    name = "</script><img src=x onerror=alert(1)><!--/*SCRIPT*/"
    path, page = tmp_path / "<b>.csv", tmp_path / "out.html"
    path.write_text(f"Time [s],{name}\n0,0\n0.001,1\n0.002,1\n")
    ledbench_check("sth4156", path, "--html", page)
    html = page.read_text()
    data = json.loads(re.search('type="application/json">(.*?)</script>', html)[1])
    assert data["heading"][1] == f"en_set = {name}"
    assert [pin["name"] for pin in data["pins"]] == ["en_set"]
    assert not re.search("<img|<b>|https?:|innerHTML", html)


def test_a_channel_name_cannot_drive_the_terminal(ledbench_check, tmp_path):
    path = tmp_path / "escape.csv"
    path.write_text("Time [s],\x1b[2Jname\n0,0\n0.001,1\n")
    assert "\N{REPLACEMENT CHARACTER}[2Jname" in ledbench_check("sth4156", path).out


def test_a_chains_board_values_and_active_low_channel(check):
    frame = (Wave.hold(US, CLK=0, SDI=1) + Wave.hold(US, CLK=1)) * 32 + Wave.hold(US, LE=1)
    wave = Wave.hold(US, **{"OE#": 0}) + frame
    run = check("stp16cpc26", wave, "--set", "CHAIN=2", "--set", "r_ext=2k")
    # Table 8: 10 mA at 2 kilohms.
    assert run.final_ua == pytest.approx([10_000] * 32, rel=0.01)
