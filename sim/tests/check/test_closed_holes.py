"""Traffic that meets the plain limits, and on which parts differ all the same. None is clean."""

from pathlib import Path
from typing import NamedTuple

import pytest

from ledmodels import MS, NS, US, Wave, chip_names, find_chip
from ledmodels.ktd3156 import pwm
from ledmodels.sm8133b import Timing

from .nearly_legal import Case, at
from .parts import corners, disagreement, play

CASES = Path(__file__).with_name("cases")


def low(duration, port="pwm_i"):
    return Wave.hold(duration, **{port: 0})


def high(duration, port="pwm_i"):
    return Wave.hold(duration, **{port: 1})


def burst(edges, pause=600 * US, port="en_set_i"):
    return (low(US, port) + high(US, port)) * (edges - 1) + low(US, port) + high(pause, port)


def sdi_bursts(*counts):
    return high(MS, "sdi_i") + Wave.join(burst(edges, port="sdi_i") for edges in counts)


def reset(port="rst_ni", duration=US):
    return low(duration, port) + high(0, port)


FRAME = Timing().frame(0x2F)
FIRST_RISE = Timing().en_setup
FAULT = high(MS) + Wave.hold(MS, ovp_i=1, sink_low_i=1) + Wave.hold(10 * MS, ovp_i=0)
STEADY = pwm(0.5, 1000, 3)


class Hole(NamedTuple):
    chip: str
    wave: Wave
    finding: str
    """A violation's rule, or after a question mark a doubt's."""
    resolution: int = 0
    first: dict[str, int] = {}


HOLES = {
    "trace ends before the slowest latch": Hole("sth4156", burst(5, 300 * US), "?ends_too_soon"),
    "trace ends before the slowest shutdown": Hole(
        "ap3156", sdi_bursts(10, 1) + low(100 * US, "sdi_i"), "?ends_too_soon"
    ),
    "pause is long enough only as sampled": Hole(
        "sth4156", high(499_950 * NS, "en_set_i") + burst(4), "?pause_min", resolution=100 * NS
    ),
    "low is short enough only as sampled": Hole(
        "sth4156",
        burst(20) + burst(2, MS + 10 * NS) + low(75_050 * NS, "en_set_i") + high(MS, "en_set_i"),
        "?low_max",
        resolution=100 * NS,
    ),
    "reset ends on a high that some parts latch": Hole(
        "sth4156", high(MS, "en_set_i") + reset() + Wave.hold(200 * US) + burst(4), "high_max"
    ),
    "first low of an idle-high clock": Hole(
        "sm8133b", high(US, "sck_i") + (FRAME | at(FIRST_RISE - 100 * NS, sck_i=0)), "t_wl"
    ),
    "clock rises just before EN": Hole(
        "sm8133b", high(100 * NS, "sck_i") + (FRAME | at(400 * NS, sck_i=0)), "sck_before_en"
    ),
    "RESETB low between two samples": Hole(
        "sm8133b", FRAME + reset("resetb_i", 100 * NS) + Wave.hold(US), "resetb_low"
    ),
    "RESETB ends just before a clock": Hole(
        "sm8133b", reset("resetb_i", FIRST_RISE - 100 * NS) | FRAME, "reset_recovery"
    ),
    "power-on reset ends just before a clock": Hole(
        "sm8133b", reset("rst_ni", FIRST_RISE - 100 * NS) | FRAME, "reset_recovery"
    ),
    "trace ends before every part reads 100 %": Hole(
        "ktd3156", STEADY + high(10_500 * US), "?ends_too_soon"
    ),
    "trace ends before the slowest part is off": Hole(
        "ktd3156", STEADY + low(15 * MS), "?ends_too_soon"
    ),
    "trace ends in the low after a high that some parts read as 100 %": Hole(
        "ktd3156", STEADY + high(10_500 * US) + low(MS), "?ends_too_soon"
    ),
    "trace ends one rise after such a high": Hole(
        "ktd3156", STEADY + high(10_500 * US) + low(MS) + high(MS), "?ends_too_soon"
    ),
    "trace begins in its only whole period": Hole(
        "ktd3156", Wave.hold(MS) + low(MS) + high(MS), "?ends_too_soon", first={"pwm_i": 1}
    ),
    "that period ends in the last sample": Hole(
        "ktd3156",
        Wave.hold(MS) + low(1010 * US) + high(50 * US),
        "?ends_too_soon",
        resolution=100 * US,
        first={"pwm_i": 1},
    ),
    "trace begins in a glitch": Hole(
        "ktd3156", Wave.hold(NS) + low(MS) + pwm(0.5, 1000, 2), "?ends_too_soon", first={"pwm_i": 1}
    ),
    "low of exactly the shortest T_OFF": Hole("ktd3156", FAULT + low(10 * MS) + STEADY, "?low_max"),
    "pulse just under the glitch filter": Hole("ktd3156", high(240 * NS) + low(MS), "?glitch"),
    "narrow pulses that add up": Hole(
        "ktd3156", (high(80 * NS) + low(NS)) * 3 + low(MS), "?glitch"
    ),
}


def found(findings):
    return {v.rule for v in findings.violations} | {f"?{d.rule}" for d in findings.doubts}


@pytest.mark.parametrize("hole", HOLES.values(), ids=HOLES)
def test_parts_differ_and_the_rules_say_so(hole):
    chips = corners(hole.chip)
    wave = hole.wave if hole.first else Wave.hold(MS) + hole.wave
    cores = [(chips[0], chips[0].slowest_hz, phase) for phase in range(0, 333 * NS, 37 * NS)]
    assert disagreement(chips, hole.first, wave, cores)
    capture = Case(hole.first, wave, hole.resolution).captured() if hole.resolution else wave
    findings = play(chips[-1], hole.first, capture, resolution=hole.resolution).findings
    assert found(findings) == {hole.finding}


def test_a_chip_that_powers_up_on_a_high_has_counted_it():
    model = find_chip("sth4156")().model()
    model.begin(MS, {"en_set_i": 1})
    model.feed(burst(4).at(MS + 200 * US))
    model.end(3 * MS)
    assert found(model.findings) == {"high_max"}


@pytest.mark.parametrize(
    ("chip", "file", "rule", "words"),
    [
        ("sth4156", "shutdown_before_data", "shutdown_mid_frame", "600 us where data is due"),
        ("sm8133b", "short_first_sck_low", "t_wl", "SCK low for 100 ns"),
        ("ktd3156", "pwm_40hz", "period_max", "40 Hz is below 100 Hz"),
    ],
)
def test_captures_that_look_legal(ledbench_check, chip, file, rule, words):
    run = ledbench_check(chip, CASES / f"{file}.vcd", "--json")
    assert (run.status, run.rules) == (1, {rule})
    assert words in run.complaints


@pytest.mark.parametrize(
    ("chip", "counts", "cut"),
    [
        ("sth4156", (20,), True),
        ("sth4156", (17, 18), True),
        ("sth4156", (17, 18, 16), False),
        ("ap3156", (10,), True),
        ("ap3156", (4,), True),
        ("ap3156", (10, 10), False),
        ("ap3156", (10, 10, 10), True),
        ("ap3156", (10, 34), False),
        ("ap3156", (3,), False),
    ],
)
def test_a_shutdown_is_in_mid_frame_while_data_is_due(check, chip, counts, cut):
    (port,) = find_chip(chip).pins.values()
    wave = high(MS, port) + Wave.join(burst(edges, port=port) for edges in counts) + low(MS, port)
    for ending in (Wave(), high(MS, port) + low(MS, port)):
        run = check(chip, low(MS, port) + wave + ending)
        assert [v["rule"] for v in run["violations"]] == ["shutdown_mid_frame"] * cut


@pytest.mark.parametrize(
    ("wave", "rules"),
    [
        (pwm(0.01, 1, 3), {"period_max"}),
        (pwm(0.34, 31, 3), {"period_max"}),
        (pwm(0.1, 40), set()),
        ((high(11 * MS) + low(20_001 * US)) * 3, set()),
        ((STEADY + low(20 * MS)) * 3, set()),
    ],
)
def test_lone_pulses_are_slow_pwm_but_blinking_is_not(check, wave, rules):
    assert check("ktd3156", low(MS) + wave).rules == rules


def test_a_reset_drops_the_frame_that_it_cuts():
    wave = burst(20) + burst(3, US) + low(US, "en_set_i") + reset() + Wave.hold(MS) + burst(2)
    assert found(play(corners("sth4156")[0], {}, wave).findings) == set()


def test_a_limit_met_within_a_sample_is_doubted_once_and_fails_nothing(check):
    run = check("sth4156", low(MS, "en_set_i") + burst(9), "--sample-rate", "1MHz")
    assert run.status == 0
    assert [doubt["rule"] for doubt in run["cannot_tell"]] == ["high_min", "low_min"]


def test_a_simulators_times_are_exact(check):
    run = check("sth4156", low(MS, "en_set_i") + burst(9, 500 * US) * 2, "--sample-rate", "1GHz")
    assert (run.status, run["cannot_tell"]) == (0, [])


@pytest.mark.parametrize("name", chip_names())
def test_an_encoders_traffic_is_clean_wherever_a_command_ends(name):
    chip = find_chip(name)()
    host, wave = chip.host(), Wave.hold(MS)
    brightest = 20.094 if name == "ktd3156" else 20
    for ma in (brightest, None, brightest, None, 20, 0, 20, brightest):
        wave += host.off() if ma is None else host.set_current(ma)
        assert found(play(chip, {}, wave).findings) == set()
