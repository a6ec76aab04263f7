"""What holds for every chip's circuit."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import InputError, chip_names, find_chip
from ledmodels.circuit import circuit_names, find_circuit
from ledmodels.circuit.table import interpolate
from ledmodels.circuit.values import values_of

each_chip = pytest.mark.parametrize("name", circuit_names())


@each_chip
def test_the_default_board_is_healthy(name):
    point = find_circuit(name)().settle()
    assert point.exceeded == point.faults == ()
    assert point.led_ua[0] == pytest.approx(20_000, rel=0.005)
    assert {port for port, level in point.inputs.items() if level} == {"temp_c_i"}


@pytest.mark.parametrize("name", sorted(set(circuit_names()) & set(chip_names())))
def test_drives_every_comparator_of_the_core(name):
    assert set(find_circuit(name)().settle().inputs) == {*find_chip(name).comparators, "temp_c_i"}


@each_chip
@settings(derandomize=True, database=None, max_examples=40, deadline=None)
@given(data=st.data())
def test_no_board_makes_energy_or_current(name, data):
    board = find_circuit(name)()
    spans = {field: values_of(board)[field].range for field in ("battery_v", "vf_v", "theta_ja")}
    changes = {field: data.draw(st.floats(span.low, span.high)) for field, span in spans.items()}
    for field in ("open", "shorted", "unused"):
        changes[field] = tuple(data.draw(st.sets(st.sampled_from(board.channels), max_size=2)))
    ma = data.draw(st.integers(0, 19))
    point = replace(board, **changes).settle(ma)
    assert 0 <= point.efficiency <= 1
    assert 25 <= point.inputs["temp_c_i"] <= 255
    for channel, ua in zip(board.channels, point.led_ua, strict=True):
        assert 0 <= ua <= (0 if channel in changes["open"] + changes["unused"] else ma * 1000)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("sth4156", {"battery_v": 2.69}, "battery voltage is 2.69 V; the range is 2.7 V to 5.5 V"),
        ("sth4156", {"battery_v": float("nan")}, "2.7 V to 5.5 V"),
        ("sth4156", {"vf_v": (3.2,) * 5 + (4.4,)}, "4.4 V; the range is 2 V to 4.3 V"),
        ("sth4156", {"vf_v": (3.2, 3.3)}, "give one forward voltage or 6, not 2"),
        ("sth4156", {"open": (0,)}, "no channel 0, only 1 to 6"),
        ("sth4156", {"shorted": (2, 2)}, "2 shorted on D2, which has 1"),
        ("ap3156", {"ambient_c": 86}, "-40 C to 85 C"),
        ("sm8133b", {"battery_v": 4.7}, "2.7 V to 4.6 V"),
        ("sm8133b", {"ambient_c": -31}, "-30 C to 85 C"),
        ("stp16cpc26", {"vdd_v": 3.3}, "4.5 V to 5.5 V"),
        ("stp16cpc26", {"battery_v": 24}, "0 V to 20 V"),
        ("stp16cpc26", {"r_ext_ohm": 200}, "217 ohm to 4.3 kohm"),
        ("stp16cpc26", {"unused": (16,)}, "only 0 to 15"),
        ("ktd3156", {"r_iset_ohm": 35e3}, "35.5 kohm or more"),
        ("ktd3156", {"r_mode_ohm": 1e6}, "1.3 Mohm, 620 kohm, 220 kohm, 82 kohm"),
        ("ktd3156", {"r_ovp_bottom_ohm": 30e3}, "51.5 V; the range is 1.5 V to 40 V"),
        ("ktd3156", {"inductor_h": 22e-6}, "4.7 uH to 10 uH"),
        ("ktd3156", {"series": 11}, "1 to 10"),
        ("ktd3156", {"series": 2.5}, "whole number"),
    ],
)
def test_a_value_out_of_range_is_refused_with_the_range(name, changes, message):
    with pytest.raises(InputError, match=message):
        replace(find_circuit(name)(), **changes)


@pytest.mark.parametrize(("name", "most"), [("sth4156", 30), ("ap3156", 25), ("sm8133b", 30)])
def test_the_most_current_is_met_exactly_and_more_is_refused(name, most):
    assert find_circuit(name)().settle(most).exceeded == ()
    with pytest.raises(InputError, match=f"0 A to {most} mA"):
        find_circuit(name)().settle(most + 0.1)


@pytest.mark.parametrize(
    ("name", "theta"),
    [("sth4156", 50), ("ap3156", 46), ("ktd3156", 43), ("sm8133b", 70), ("stp16cpc26", 60)],
)
def test_thermal_resistance(name, theta):
    point = find_circuit(name)(ambient_c=85).settle()
    assert (point.die_c - 85) / point.dissipation_w == pytest.approx(theta)


@pytest.mark.parametrize(
    ("name", "rated_c", "shutdown_c"),
    [("sth4156", 150, 150), ("ktd3156", 150, 150), ("sm8133b", 125, 180), ("stp16cpc26", 150, 170)],
)
def test_a_hot_die(name, rated_c, shutdown_c):
    board = find_circuit(name)()

    def at(die_c):
        return replace(board, theta_ja=(die_c - 25) / board.settle().dissipation_w).settle()

    assert at(rated_c).exceeded == ()
    assert at(rated_c + 1).exceeded == (f"die temperature is {rated_c + 1} C, over {rated_c} C",)
    assert at(shutdown_c - 0.1).faults == ()
    assert at(shutdown_c - 0.1).inputs["temp_c_i"] == shutdown_c - 1
    assert "thermal shutdown" in at(shutdown_c + 0.1).faults[0]


@pytest.mark.parametrize("name", ["ap3156", "ktd3156"])
def test_a_brownout_that_a_typical_part_rides_out_is_not_guaranteed(name):
    point = find_circuit(name)(brownout_v=2.6).settle(5)
    assert point.faults == ()
    assert point.exceeded == ("the least supply for the chip is 2.7 V, and it has 2.6 V",)
    assert find_circuit(name)(brownout_v=2.7).settle(5).exceeded == ()


def test_interpolation_between_and_beyond_the_rows():
    assert [interpolate({1: 10, 2: 20, 4: 0}, x) for x in (0, 1.5, 2, 3, 5)] == [0, 15, 20, 10, -10]
