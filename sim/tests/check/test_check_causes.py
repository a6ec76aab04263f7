"""The report names the cause: advice, floating pins, SDO, and several faults at once."""

import json
import re
from pathlib import Path

import pytest

from ledbench.check.ignore import rule_names
from ledmodels import MS, NS, UNKNOWN, US, Wave, chip_names, find_chip

CASES = Path(__file__).with_name("cases")
ASLEEP = Wave.hold(MS, en_set=0)


def burst(count, pause=600 * US, pin="en_set"):
    pulse = Wave.hold(20 * US, **{pin: 0}) + Wave.hold(20 * US, **{pin: 1})
    return pulse * count + Wave.hold(pause - 20 * US)


@pytest.mark.parametrize(
    ("chip", "file", "rule", "words"),
    [
        ("ktd3156", "alternating_periods.vcd", "uneven_period", "real parts will differ"),
        ("stp16cpc26", "clk_low_1ns.vcd", "clk_low", "20 ns high at 30 MHz implies a low of 13"),
        ("sth4156", "pwm_1khz_95_on_en_set.csv", "pwm_on_pulse_count_pin", "PWM (1 kHz, 95 %)"),
        ("stp16cpc26", "latch_before_last_clock.csv", "latch_early", "one clock before each burst"),
        ("stp16cpc26", "spi_mode1.csv", "clock_phase", "SDI changes 10 ns after CLK rises"),
        ("stp16cpc26", "oe_never_low.csv", "oe_never_low", "OE is high throughout"),
        ("stp16cpc26", "bytes_to_one_chip.csv", "frame_length", "frames have 8 clocks, not 16"),
    ],
)
def test_advice_passes_unless_strict(ledbench_check, chip, file, rule, words):
    run = ledbench_check(chip, CASES / file, "--json")
    assert (run.status, run["violations"], list(run.advice)) == (0, [], [rule])
    assert words in run.advice[rule]
    assert list(run["advice"][0]) == ["t_s", "rule", "text", "measured_s", "limit_s"]
    *_, cause, _, verdict = ledbench_check(chip, CASES / file).out.splitlines()
    assert words in cause
    assert re.fullmatch(f"ADVICE: .*no rule broken.*advice on {rule}", verdict)
    strict = ledbench_check(chip, CASES / file, "--strict")
    assert (strict.status, strict.out.splitlines()[-1][:4]) == (1, "FAIL")
    assert ledbench_check(chip, CASES / file, "--strict", "--ignore", rule).status == 0


@pytest.mark.parametrize(
    ("file", "ua", "assumed"),
    [
        ("refresh_every_10ms.vcd", 20_000, ""),
        ("x_before_first_write.vcd", 7_900, "X or Z for 500 us, before its first level"),
        ("dumpoff.vcd", 15_900, "gap from 3.2 ms to 4.2 ms"),
    ],
)
def test_sound_traffic_is_not_blamed(ledbench_check, file, ua, assumed):
    run = ledbench_check("sth4156", CASES / file, "--json", "--strict")
    assert (run.status, run.final_ua, run["cannot_tell"]) == (0, [ua] * 6, [])
    assert assumed in " ".join(run["assumptions"])


def test_the_page_and_the_vcd_report_have_the_advice(ledbench_check, tmp_path):
    page, waves = tmp_path / "out.html", tmp_path / "out.vcd"
    ledbench_check("stp16cpc26", CASES / "spi_mode1.csv", "--html", page, "--vcd", waves)
    data = json.loads(re.search('type="application/json">(.*?)</script>', page.read_text())[1])
    assert [cause["t"] for cause in data["causes"]] == [115_010 * NS]
    assert data["causes"][0]["text"].endswith("[clock_phase]")
    assert r"wrong\x20clock\x20phase" in waves.read_text()


@pytest.mark.parametrize("name", chip_names())
def test_each_chips_page_lists_its_rules_and_advice(name, pytestconfig):
    pages = [name, "check", "captures", *["sth4156"] * (name == "ap3156")]
    text = "".join((pytestconfig.rootpath / f"docs/{page}.md").read_text() for page in pages)
    assert [rule for rule in rule_names(find_chip(name)()) if f"`{rule}`" not in text] == []


def test_a_floating_oe_is_pulled_up(ledbench_check):
    run = ledbench_check("stp16cpc26", CASES / "oe_floats.vcd", "--json")
    assert (run.status, run["outputs"][-1]) == (0, {"t_s": 2.6e-6, "led_ua": [0] * 16})
    assert "OE floats, so the chip's own pull-up takes it high" in run.advice["pin_floats"]


def vcd(tmp_path, pins, changes):
    """Each pin's identifier is its first letter."""
    wires = "".join(f"$var wire 1 {pin[0]} {pin} $end\n" for pin in pins.split())
    path = tmp_path / "pins.vcd"
    body = "\n".join(changes.split())
    path.write_text(f"$timescale 1us $end\n{wires}$enddefinitions $end\n{body}\n")
    return path


ONE_BIT = "#10 1s #11 1c #12 0c"


@pytest.mark.parametrize(
    ("chip", "changes", "lit", "rules", "floats"),
    [
        ("stp16cpc26", f"#0 0c 0s 1l 0o #5 zl {ONE_BIT} #20", False, set(), True),
        ("stp16cpc26", f"#0 0c 0s 1l 0o #5 xl {ONE_BIT} #20", True, {"unknown_level"}, False),
        ("stp16cpc26", f"#0 0c 0s 1l zo {ONE_BIT} #20", False, set(), True),
        ("stp16cpc26", f"#0 0c 0s zl zo #5 1l 0o {ONE_BIT} #20", True, set(), False),
        (
            "stp16cpc26",
            f"#0 0c 0s 1l 0o {ONE_BIT} #14 zo #16 xo #20",
            False,
            {"unknown_level"},
            True,
        ),
        ("stp16cpc26", f"#0 0c 0s 1l 0o {ONE_BIT} #15 zs #20", True, {"unknown_level"}, False),
        ("ktd3156", "#0 0p #30000 1p #50000 zp #80000", False, set(), True),
    ],
)
def test_only_a_pin_with_a_resistor_may_float(
    ledbench_check, tmp_path, chip, changes, lit, rules, floats
):
    run = ledbench_check(chip, vcd(tmp_path, " ".join(find_chip(chip).pins), changes), "--json")
    assert (any(run.final_ua), run.rules, "pin_floats" in run.advice) == (lit, rules, floats)


def test_the_rise_out_of_x_wakes_the_chip_and_counts(check):
    run = check("sth4156", Wave.hold(MS, en_set=UNKNOWN) + Wave.hold(20 * US, en_set=1) + burst(8))
    assert (run.status, run.final_ua) == (0, [7_900] * 6)


def test_clocks_while_the_data_is_still_x_cannot_be_told(check):
    clocks = (Wave.hold(US, clk=0) + Wave.hold(US, clk=1)) * 16
    run = check(
        "stp16cpc26", Wave.hold(US, sdi=UNKNOWN, le=0, oe_n=0) + clocks + Wave.hold(US, sdi=1)
    )
    assert (run.status, [doubt["rule"] for doubt in run["cannot_tell"]]) == (0, ["unknown_level"])


@pytest.mark.parametrize(
    ("chip", "counts", "reading"),
    [
        (
            "sth4156",
            (18, 3, 19, 9),
            "a pause short of 500 us: parts will read 18 then 3 then 19 then 9 as 49",
        ),
        ("sth4156", (3, 19, 9), "a pause short of 500 us: parts will read 3 then 19 then 9 as 31"),
        ("sth4156", (4, 2, 3), "inside a burst: parts will read 9 as 4 then 2 then 3"),
        (
            "sth4156",
            (1,) * 12,
            "read 12 as 1 then 1 then 1 then 1 then 1 then 1 then 1 then 1 and 4 more bursts",
        ),
        (
            "ap3156",
            (11, 3, 12, 9),
            "a pause short of 256 us: parts will read 11 then 3 then 12 then 9 as 35",
        ),
    ],
)
def test_several_short_pauses_are_explained_together(check, chip, counts, reading):
    (pin,) = find_chip(chip).pins
    wave = Wave.hold(MS, **{pin: 1}) + Wave.join(burst(n, 200 * US, pin) for n in counts)
    run = check(chip, wave + Wave.hold(MS))
    texts = [
        violation["text"] for violation in run["violations"] if violation["rule"] == "high_max"
    ]
    assert len(texts) == len(counts) - 1
    assert all(text.endswith(reading) for text in texts)


def test_a_merged_count_is_not_said_to_await_data(check):
    run = check("sth4156", ASLEEP + burst(17, 200 * US) + burst(3) + ASLEEP)
    assert (run.rules, run.advice) == ({"high_max"}, {})


def test_an_sdo_that_is_stuck(ledbench_check):
    run = ledbench_check("stp16cpc26", CASES / "sdo_captured.csv", "--pin", "sdo=SDO", "--json")
    assert (run.status, run.rules) == (1, {"sdo_mismatch"})
    assert "SDO is stuck at 0 where the chip would give 0102H" in run.complaints


def with_sdo(stages, old="1", flip=lambda n: False, delay=20 * NS, half=500 * NS):
    """Three frames of 32 bits, and an SDO that follows them through so many stages."""
    sent = f"{0xC0FFEE35_0102A5C3_12345678:096b}"
    wave = Wave.hold(10 * US, clk=0, sdi=0, le=0, oe_n=0, sdo=int(old))
    for n, (bit, out) in enumerate(zip(sent, old * (stages - 1) + sent, strict=False)):
        wave += Wave.hold(half, clk=0, sdi=int(bit)) + Wave.hold(delay, clk=1)
        wave += Wave.hold(half - delay, sdo=int(out) ^ flip(n))
        if n % 32 == 31:
            wave += Wave.hold(US, clk=0) + Wave.hold(US, le=1) + Wave.hold(US, le=0)
    return wave


@pytest.mark.parametrize(
    ("wave", "flags", "words"),
    [
        (with_sdo(32), "", ""),
        (with_sdo(32, delay=0), "", ""),
        (with_sdo(32, half=20 * NS), "", ""),
        (with_sdo(34), "--set table7_literal=1", ""),
        (with_sdo(16), "", "follows SDI by 16 clocks, not 32, so the probe is on chip 1"),
        (with_sdo(48), "", "set chain=3"),
        (with_sdo(34), "", "table7_literal=1"),
        (with_sdo(33), "", "by 33 clocks, not 32"),
        (with_sdo(32, flip=lambda n: True), "", "the inverse"),
        (
            with_sdo(32, flip=lambda n: n == 46),
            "",
            "SDO gives C0FEH where the chip would give C0FFH",
        ),
    ],
)
def test_sdo_is_held_to_the_chains(check, wave, flags, words):
    run = check("stp16cpc26", wave, "--set", "chain=2", "--pin", "sdo=sdo", *flags.split())
    assert ("sdo_mismatch" in run.rules) == bool(words)
    assert words in run.complaints
    assert not any("not compared" in assumption for assumption in run["assumptions"])


def test_an_sdo_that_shows_only_older_bits_is_not_compared(check):
    run = check("stp16cpc26", with_sdo(16), "--set", "chain=6", "--pin", "sdo=sdo")
    assert "sdo_mismatch" not in run.rules
    assert any("SDO is not compared" in assumption for assumption in run["assumptions"])
