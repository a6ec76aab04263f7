"""`--engine rtl`."""

import shutil

import pytest

from ledbench.paths import rtl_root
from ledmodels import MS, NS, US, Wave, chip_names, find_chip


@pytest.mark.parametrize("name", chip_names())
def test_each_core_equals_its_model_on_its_hosts_traffic(check, name):
    chip = find_chip(name)()
    start = Wave.hold(MS, **{port: chip.idle()[port] for port in chip.pins.values()})
    run = check(name, start + chip.host().set_current(20) + Wave.hold(2 * MS), "--engine", "rtl")
    assert (run.status, run["rtl"]["difference"]) == (0, None)
    assert run["rtl"]["compared"] > len(chip.output_ports())


def test_the_core_misreads_the_example_as_the_ideal_chip_does(ledbench_check, example):
    report = ledbench_check("sth4156", example, "--json", "--engine", "rtl")["rtl"]
    assert (report["difference"], report["against_ideal"]) == (None, None)


def test_pulses_that_fall_between_clock_edges_part_the_core_from_the_ideal_chip(check):
    # 48 MHz has an edge on every microsecond, and none in the 20 ns after.
    glitch = Wave.hold(5 * NS) + Wave.hold(5 * NS, en_set=0) + Wave.hold(990 * NS, en_set=1)
    wave = Wave.hold(MS, en_set=1) + glitch * 5 + Wave.hold(600 * US)
    report = check("sth4156", wave, "--engine", "rtl")["rtl"]
    assert report["difference"] is None
    assert report["against_ideal"] == (
        "The core ends with 20 mA on all 6, the ideal chip with 12.7 mA on all 6"
    )


def test_a_wrong_core_is_reported(ledbench_check, dump, tmp_path, monkeypatch):
    rtl = shutil.copytree(rtl_root(), tmp_path / "rtl")
    table = rtl / "sth4156/sth4156_levels.sv"
    table.write_text(table.read_text().replace("12_700", "12_600"))
    monkeypatch.setenv("LEDBENCH_RTL", str(rtl))
    wave = Wave.hold(MS, en_set_i=0) + find_chip("sth4156")().host().set_current(12.7)
    run = ledbench_check("sth4156", dump(wave), "--engine", "rtl")
    assert run.status == 1
    assert "DIFFERS from the model at 1.259" in run.out
    assert "led_ua_o became [12600" in run.out
