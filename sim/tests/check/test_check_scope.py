"""What is judged and what is shown: windows, ignored rules, gaps, open ends and folding."""

import io
import json
import random
import re
from dataclasses import replace

import pytest

from ledbench.check.json_report import write_json
from ledbench.check.page import write_page
from ledbench.check.replay import replay
from ledbench.check.text import write_text
from ledbench.check.wiring import connect
from ledmodels import MS, NS, US, Wave, find_chip
from ledmodels.captures import open_capture
from ledmodels.findings import Violation
from ledmodels.ktd3156 import pwm
from ledmodels.sm8133b import Timing

ASLEEP = Wave.hold(MS, en_set=0)
IDLE = Wave.hold(10 * US, clk=0, sdi=0, le=0, oe_n=0)


def burst(count, pause=600 * US, low=US, pin="en_set"):
    pulse = Wave.hold(low, **{pin: 0}) + Wave.hold(US, **{pin: 1})
    return pulse * count + Wave.hold(pause - US)


def frame(word, bits=16):
    clocks = Wave.join(
        Wave.hold(US, clk=0, sdi=word >> n & 1) + Wave.hold(US, clk=1)
        for n in reversed(range(bits))
    )
    return clocks + Wave.hold(US, clk=0) + Wave.hold(US, le=1) + Wave.hold(US, le=0)


def until(wave, t):
    return wave + Wave.hold(t - wave.duration)


# The 30 mA scale with a short low, code 5 at 5 ms, and a split burst at 10 ms.
FAULTY_AT_BOTH_ENDS = (
    until(
        until(ASLEEP + burst(20, low=100 * NS) + burst(2), 5 * MS) + burst(17) + burst(5), 10 * MS
    )
    + burst(4, 300 * US)
    + burst(5)
)


@pytest.mark.parametrize(
    ("flags", "rules"),
    [
        ("", {"low_min", "high_max"}),
        ("--from 4ms", {"high_max"}),
        ("--until 9ms", {"low_min"}),
        ("--from 4ms --until 0.009", set()),
        ("--from 10.1ms --until 1s", {"high_max"}),
        ("--ignore low_min", {"high_max"}),
        ("--ignore low_min,HIGH-MAX", set()),
        ("--ignore low_min --until 9ms --strict", set()),
    ],
)
def test_windows_and_ignored_rules(check, flags, rules):
    run = check("sth4156", FAULTY_AT_BOTH_ENDS, *flags.split())
    assert (run.status, run.rules) == (bool(rules), rules)


def test_the_chip_has_heard_what_came_before_the_window(check):
    run = check("sth4156", FAULTY_AT_BOTH_ENDS, "--from", "4ms", "--until", "9ms")
    assert run.commands == ["address 1 (D1-D6 current)", "D1-D6 current = 5 (19 mA)"]
    assert run["outputs"][0] == {"t_s": 0.004, "led_ua": [30_000] * 6}
    assert run.final_ua == [19_000] * 6
    assert {m["rule"]: m["margin_s"] for m in run["margins"]}["low_min"] == 700e-9


def test_a_window_is_in_the_files_own_time(ledbench_check, tmp_path):
    path = tmp_path / "early.csv"
    path.write_text("Time [s],en_set\n-0.003,0\n-0.002,1\n0.001,1\n")
    run = ledbench_check("sth4156", path, "--from", "-1ms", "--until", "0")
    assert "judged from -1 ms until 0 ns" in run.out
    assert run.out.endswith("CLEAN: 0 commands, no rule broken\n")


def test_advice_follows_the_window_but_what_never_came_does_not(check):
    wave = until(IDLE + frame(0xA5, 8) * 3, MS) + frame(0xA5C3) * 3
    assert list(check("stp16cpc26", wave).advice) == ["frame_length"]
    for start in ("0.5ms", "1.009ms"):
        assert check("stp16cpc26", wave, "--from", start).advice == {}
    assert list(check("stp16cpc26", wave, "--from", "0.5ms", "--tie", "oe_n=1").advice) == [
        "oe_never_low"
    ]
    enabled_late = (
        Wave.hold(oe_n=1) + until(Wave.hold(10 * US) + frame(1), MS) + Wave.hold(MS, oe_n=0)
    )
    assert check("stp16cpc26", enabled_late, "--until", "0.5ms").advice == {}


def test_what_is_ignored_is_counted(check, ledbench_check, dump):
    assert check("sth4156", FAULTY_AT_BOTH_ENDS, "--ignore", "low_min")["ignored"] == {
        "low_min": 19
    }
    run = ledbench_check("sth4156", dump(FAULTY_AT_BOTH_ENDS), "--ignore", "low_min,high_max")
    assert run.out.endswith("19 low_min ignored, 1 high_max ignored\n")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (
            "--ignore lo_min",
            r"rule 'lo_min' \(did you mean low_min\?\); choose from: .*undefined_data",
        ),
        ("--ignore clk_low", "unknown STH4156 rule"),
        ("--from 5ms --until 5ms", "earlier than"),
        ("--from 1s", "leaves nothing to check: the trace runs from 0 ns to 10.9"),
        ("--until -1ms", "leaves nothing"),
        ("--until 5V", "--until: cannot read '5V'"),
    ],
)
def test_bad_flags(check, flags, cause):
    run = check("sth4156", FAULTY_AT_BOTH_ENDS, *flags.split())
    assert (run.status, run.out) == (2, "")
    assert re.fullmatch(f"ledbench: .*{cause}.*\n", run.err)


@pytest.fixture
def recorded(dump):
    """The result for a wave whose recording also has these fields."""

    def run(name, wave, **fields):
        chip, capture = find_chip(name)(**fields.pop("board", {})), open_capture(dump(wave))
        read = capture.read
        capture.read = lambda channels: replace(read(channels), **fields)
        return replay(chip, capture, connect(chip, capture, [], []))

    return run


def listed(log):
    return [found.at(t) for t, found in log]


def blamed(result):
    return [found.rule for found in listed(result.violations) + result.findings.advice]


def with_gap(wave, since, until):
    """The wave as a recording shows it: what changed in the gap changes at its end."""
    changes = (c._replace(t=until) if since < c.t < until else c for c in wave.changes)
    return Wave(tuple(changes), wave.duration)


SM_FRAMES = Wave.join(Timing().frame(word) for word in (0x2F, 0x58, 0x25, 0x2A))
SOUND = {
    "sth4156": ASLEEP + Wave.join(burst(n, low=20 * US) for n in (20, 2, 17, 9, 18, 12, 19, 3)),
    "ap3156": Wave.hold(MS, sdi=0)
    + Wave.hold(MS, sdi=1)
    + Wave.join(burst(n, 300 * US, 20 * US, "sdi") for n in (10, 25, 11, 10, 12, 30, 33, 10, 2)),
    "stp16cpc26": IDLE + frame(0xC0FFEE35, 32) * 4,
    "sm8133b": Wave.hold(10 * US, resetb_i=1) + SM_FRAMES,
    "ktd3156": Wave.hold(25 * MS, pwm_i=0) + pwm(0.3, 500, 40),
}


@pytest.mark.parametrize("name", SOUND)
def test_no_gap_in_sound_traffic_is_held_against_the_host(recorded, name):
    wave, rng, would_be_blamed = SOUND[name], random.Random(1), 0
    board = {"chain": 2} if name == "stp16cpc26" else {}
    for _ in range(40):
        since = rng.randrange(wave.changes[4].t, wave.duration * 3 // 4)
        gap = since, since + rng.randrange(wave.duration // 4)
        result = recorded(name, with_gap(wave, *gap), gaps=[gap], board=board)
        assert blamed(result) == [], gap
        assert all(margin.slack >= 0 for margin in result.findings.margins.values())
        would_be_blamed += bool(blamed(recorded(name, with_gap(wave, *gap), board=board)))
    assert would_be_blamed > 4


def test_a_fault_away_from_a_gap_is_still_one(recorded):
    wave = FAULTY_AT_BOTH_ENDS + burst(20) + burst(9)
    result = recorded("sth4156", wave, gaps=[(7 * MS, 8 * MS)])
    assert set(blamed(result)) == {"low_min", "high_max", "undefined_data"}


@pytest.mark.parametrize(
    ("name", "wave", "ua"),
    [
        ("sth4156", ASLEEP + burst(9, pause=US), 7_900),
        (
            "sm8133b",
            Wave.hold(US, resetb_i=1) + Timing().frame(0x25) + Timing().frame(0x58),
            10_000,
        ),
        ("ktd3156", SOUND["ktd3156"] + Wave.hold(pwm_i=1), 20_094),
        ("ktd3156", SOUND["ktd3156"], 0),
    ],
)
def test_with_no_end_time_the_last_levels_are_assumed_to_stay(recorded, name, wave, ua):
    wave = Wave(wave.changes, wave.changes[-1].t)
    assert recorded(name, wave, has_end=True).last_currents()[0] != ua
    result = recorded(name, wave, has_end=False)
    assert (result.last_currents()[0], blamed(result), listed(result.doubts)) == (ua, [], [])
    assert "are assumed to stay" in result.findings.assumptions[-1]


def test_a_fault_that_rests_on_that_assumption_cannot_be_told(recorded):
    wave = ASLEEP + burst(17) + burst(3, pause=US) + Wave.hold(en_set=0)
    result = recorded("sth4156", wave, has_end=False)
    (doubt,) = listed(result.doubts)
    assert (result.clean, doubt.rule) == (True, "shutdown_mid_frame")
    assert doubt.text.endswith("if the last levels stay")


@pytest.mark.parametrize(
    ("name", "wave", "stretch"),
    [
        ("sth4156", ASLEEP + burst(1, 300 * US) + burst(1), (1001 * US, 1301 * US)),
        ("sth4156", ASLEEP + burst(22), (1001 * US, 1293 * US)),
        (
            "stp16cpc26",
            IDLE + Wave.hold(10 * NS, le=1) + Wave.hold(US, le=0),
            (10 * US, 10_010 * NS),
        ),
        (
            "ktd3156",
            Wave.hold(25 * MS, pwm_i=0) + pwm(0.5, 80, 2).cut(13 * MS),
            (25 * MS, 37_500 * US),
        ),
    ],
)
def test_every_report_names_what_ran_through_the_stretch_at_fault(recorded, name, wave, stretch):
    result = recorded(name, wave, running=lambda *times: f"isr{times}")
    assert [violation.running for violation in listed(result.violations)] == [f"isr{stretch}"]
    for write in (write_text, write_page, write_json):
        write(result, out := io.StringIO())
        assert f"isr{stretch}" in out.getvalue()
    assert json.loads(out.getvalue())["violations"][0]["running"] == f"isr{stretch}"


def test_a_readers_findings_join_the_rules(recorded):
    low = [Violation(2 * MS, "v_ih", "too low")]
    result = recorded("sth4156", SOUND["sth4156"], violations=low, doubts=low)
    assert (listed(result.violations), listed(result.doubts)) == (low, low)
    assert blamed(recorded("sth4156", ASLEEP)) == ["pin_stuck"]
    assert blamed(recorded("sth4156", ASLEEP * 3, violations=low)) == ["v_ih"]


def test_thousands_of_short_frames_take_a_screen_or_two(ledbench_check, dump):
    rng = random.Random(0)
    path = dump(IDLE + Wave.join(frame(rng.getrandbits(8), 8) for _ in range(1500)))
    lines = ledbench_check("stp16cpc26", path, "--set", "chain=2").out.splitlines()
    assert len(lines) < 80
    assert "(1500 times" in lines[-4]
    assert "frames have 8 clocks, not 32" in lines[-3]
    folded = sum(int(n) for n in re.findall(r"(\d+) more commands", "\n".join(lines)))
    assert folded + sum("  command  " in line for line in lines) == 1500
    assert ledbench_check("stp16cpc26", path, "--full").out.count("  command  ") == 1500


def test_folding_keeps_the_one_write_that_differs(ledbench_check, dump):
    refresh = (burst(17) + burst(9)) * 100
    out = ledbench_check("sth4156", dump(ASLEEP + refresh + burst(3) + refresh)).out
    assert len(out.splitlines()) < 50
    assert "D1-D6 current = 3 (15.9 mA)" in out
    assert "15.9 mA on all 6" in out


def test_folding_keeps_a_new_kind_of_line_after_many_of_known_kinds(ledbench_check, dump):
    fades = Wave.join(burst(address) + burst(n) for n in range(1, 17) for address in (17, 18, 19))
    out = ledbench_check("sth4156", dump(ASLEEP + fades + burst(20) + burst(2) + fades)).out
    assert len(out.splitlines()) < 100
    assert "address 4" in out


def test_a_chain_is_not_short_of_the_rise_with_which_its_clock_comes_to_idle_high(
    ledbench_check, dump
):
    set_up = Wave.hold(MS, clk=1) + Wave.hold(MS, le=1) + Wave.hold(US, le=0)
    word = (Wave.hold(US, clk=0, sdi=1) + Wave.hold(US, clk=1)) * 32 + Wave.hold(MS, le=1)
    assert ledbench_check("stp16cpc26", dump(IDLE + set_up + word), "--set", "chain=2").status == 0
    again = Wave.hold(US, le=0) + Wave.hold(US, clk=0) + Wave.hold(US, clk=1) + Wave.hold(MS, le=1)
    run = ledbench_check("stp16cpc26", dump(IDLE + set_up + word + again), "--set", "chain=2")
    assert "(1 of 32)" in run.out
    assert run.status == 1
