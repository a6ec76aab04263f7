import re
import shlex
import sys

import pytest

from ledbench.cli import main
from ledmodels.circuit import circuit_names


@pytest.fixture
def circuit(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(["circuit", *shlex.split(line)])
        out, err = capsys.readouterr()
        return status, dict(re.split(r"  +", row, maxsplit=1) for row in out.splitlines()), err

    return run


@pytest.mark.parametrize("name", circuit_names())
def test_each_chip_has_help_and_healthy_defaults(circuit, capsys, name):
    status, rows, _ = circuit(name.upper())
    assert (status, rows["ratings"]) == (0, "all met")
    with pytest.raises(SystemExit, match="0"):
        main(["circuit", name, "--help"])
    assert re.search(r"--ambient C\s+ambient temperature; -\d+ C to", capsys.readouterr().out)


def test_a_pump_board(circuit):
    _, rows, _ = circuit("sth4156 --battery 3V --vf 3.3V --current 30mA --unused 5-6 --r-pump 0")
    assert rows["D1-D4"] == "30 mA, 1.2 V across the sink"
    assert rows["D5-D6"] == "unused"
    assert rows["pump mode"] == "1.5X"
    assert rows["1.5X drops out"] == "under 2.3 V"
    # 396 mW into the LEDs, of 3 V x (180 + 1) mA.
    assert rows["efficiency"].startswith("72.9 %")
    assert rows["dissipation"] == "147 mW"


def test_a_current_for_each_channel(circuit):
    _, rows, _ = circuit("ap3156 --current 20m,20m,20m,20m,5mA,0")
    assert (rows["total current"], rows["D6"]) == ("85 mA", "off")


def test_a_package_by_name_and_a_negative_temperature(circuit):
    by_name = circuit("stp16cpc26 --package TSSOP-24 --ambient -40C")
    assert by_name == circuit("stp16cpc26 --theta-ja 85 --ambient=-40")
    assert by_name[1]["die temperature"] == "-15.4 C"


def test_a_fault_exits_with_1(circuit):
    status, rows, _ = circuit("ktd3156 --r-iset 53k --shorted 2,2 --shorted 2")
    assert (status, rows["FAULT"]) == (1, "S2 disabled as shorted: over 8.5 V")


def test_an_exceeded_rating_exits_with_1(circuit):
    status, rows, _ = circuit("sm8133b --flash 150mA")
    assert (status, rows["EXCEEDED"]) == (1, "total LED current is 270 mA, over 200 mA")
    assert "ratings" not in rows


def test_leds_that_are_short_of_voltage_dim(circuit):
    _, rows, _ = circuit("sth4156 --battery 2.7 --vf 3.9 --current 30mA")
    assert rows["D1-D6"].startswith("28.3 mA")
    assert rows["FAULT"].endswith("in dropout")


def test_a_rating_on_the_way_names_its_stage(circuit):
    _, rows, _ = circuit("ktd3156 --series 4 --open 4 --current 10mA")
    assert re.fullmatch("on the way to OVP, .* is 23.58 V, over 22 V", rows["EXCEEDED"])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required: CHIP"),
        ("lm3914", "sth4156"),
        ("sth4156 --battery 6V", "the range is 2.7 V to 5.5 V"),
        ("sth4156 --battery 3,6", "--battery/--vin: cannot read '3,6': write a decimal point"),
        ("sth4156 --current 20", "is 20 A; the range is 0 A to 30 mA"),
        ("sth4156 --open 4-2", "expected channel numbers"),
        ("stp16cpc26 --r-ext 4k7", "the range is 217 ohm to 4.3 kohm"),
        ("stp16cpc26 --package dip", "choose from: so24"),
        ("sth4156 --plot board.txt", "choose from: .png"),
    ],
)
def test_bad_input_gets_one_line(circuit, line, cause):
    status, rows, err = circuit(line)
    assert (status, rows, err.count("\n")) == (2, {}, 1)
    assert cause in err


def test_the_plot_goes_under_build(circuit, tmp_path):
    circuit("stp16cpc26 --plot")
    (plot,) = (tmp_path / "build/circuit").iterdir()
    assert (plot.name, plot.read_bytes()[:4]) == ("stp16cpc26.png", b"\x89PNG")


def test_the_plot_shows_modes_efficiency_and_trouble(circuit, tmp_path):
    circuit("sm8133b --flash 80mA --plot 'my board.svg'")
    svg = (tmp_path / "my board.svg").read_text()
    for label in ("pump mode", "1.5X", "efficiency (%)", "battery voltage (V)", "rating exceeded"):
        assert label in svg


def test_without_matplotlib_it_says_how_to_get_it(circuit, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    status, _, err = circuit("sth4156 --plot")
    assert status == 2
    assert "pip install matplotlib" in err
