"""The benches fail on a core that is wrong, and say where."""

import re
import shlex

import pytest

from ledmodels import chip_names

SYNC = "common/led_sync.sv"


@pytest.mark.parametrize("chip", chip_names())
def test_a_core_one_cycle_late_fails(chip, plant, cli):
    plant(SYNC, "meta_q;", "meta_q, late_q;")
    plant(SYNC, "[2*WIDTH-1:0]", "[3*WIDTH-1:0]")
    plant(SYNC, "{meta_q, async_i}", "{late_q, meta_q, async_i}")
    plant(SYNC, "{sync_o, meta_q}", "{sync_o, late_q, meta_q}")
    status, printed = cli("run", chip, "--test=random_traffic", "--config=default")
    assert status == 1
    expected, late = re.search(r"cycle (\d+) .* the core gets there at (\d+)", printed).groups()
    assert int(late) == int(expected) + 1


def test_a_timeout_one_cycle_early_fails_and_replays(plant, cli, own_build, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    plant("common/led_burst.sv", "(OffCycles - 3)", "(OffCycles - 4)")
    status, printed = cli("run", "sth4156", "--config=min_40mhz", "--seed=7")
    assert status == 1
    assert "<failure" in (own_build / "results.xml").read_text()
    # At the shortest legal T_OFF, a cycle less is also outside the envelope.
    both_judges = r"sth4156 off_boundary: .*\n  .*the envelope allows.*\n"
    report = re.search(both_judges + r"  last command: .*\n  replay: (.*)", printed)
    status, replayed = cli(*shlex.split(report[1])[1:])
    assert status == 1
    # The replay has waves, and so a view of the failure too.
    before_view, view, after_view = re.split(r"(  view: .*\n)", replayed)
    assert report[0] in before_view + after_view
    assert "off_boundary.gtkw" in view
    waveform = tmp_path / re.search(r"waveform: (.*)", replayed)[1]
    assert "en_set_i" in waveform.read_text()


@pytest.mark.parametrize(
    ("chip", "file", "right", "wrong", "test"),
    [
        ("sth4156", "sth4156_levels.sv", "8_600", "8_500", "table_walk"),
        ("ap3156", "ap3156_levels.sv", "22_300", "22_200", "table_walk"),
        ("sm8133b", "sm8133b_sinks.sv", "18'd5_000", "18'd5_001", "table_walk"),
        ("ktd3156", "ktd3156.sv", "1_065_000_000", "1_064_000_000", "random_traffic"),
    ],
)
def test_a_wrong_table_entry_fails(chip, file, right, wrong, test, plant, cli):
    plant(f"{chip}/{file}", right, wrong)
    status, printed = cli("run", chip, f"--test={test}", "--config=default")
    assert status == 1
    assert re.search(r"(led|mean)_ua_o (became|stayed)", printed)


@pytest.mark.icarus
def test_an_x_fails(plant, cli):
    plant("common/led_thermal.sv", "state_q <= '0;", "state_q <= 3'b00x;")
    status, printed = cli("run", "sth4156", "--test=reset_in_mid_frame", "--sim=icarus")
    assert status == 1
    assert "thermal_o became X" in printed


def test_a_soak_shrinks_a_difference_and_replays_it(plant, cli):
    plant("sth4156/sth4156_levels.sv", "8_600", "8_500")
    status, printed = cli("soak", "sth4156", "--config=default", "--cycles=1e8")
    assert status == 1
    before = int(re.search(r"after ([\d,]+) changes", printed)[1].replace(",", ""))
    after, difference = re.search(r"shrunk to (\d+): (.*)", printed).groups()
    assert int(after) < min(before, 200)
    assert "8500" in difference
    replay = shlex.split(re.search(r"replay: ledbench (.*)", printed)[1])
    assert cli(*replay) == (1, f"{difference}\n")


def test_lint_finds_a_latch(plant, cli):
    plant("common/led_thermal.sv", "  logic trip, cool;", "  logic trip, cool, held;")
    plant("common/led_thermal.sv", "hot_d = trip &&", "hot_d = held &&")
    plant("common/led_thermal.sv", "endmodule", "always_latch if (cool) held = trip;\nendmodule")
    status, printed = cli("lint", "sm8133b")
    assert status == 1
    assert "sm8133b has 1 latches; the chip has 0" in printed


def test_lint_finds_a_warning(plant, cli):
    plant("common/led_thermal.sv", "  logic trip, cool;", "  logic trip, cool, spare;")
    status, printed = cli("lint", "sth4156")
    assert status == 1
    assert "UNUSEDSIGNAL" in printed
