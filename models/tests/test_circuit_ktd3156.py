import pytest
from pytest import approx

from ledmodels import InputError
from ledmodels.ktd3156.circuit import (
    Ktd3156Circuit,
    dimming_mode,
    full_scale_ua,
    least_inductance_h,
)
from ledmodels.trace import pack_currents


def outputs(ua=20_000, **more):
    return {"led_ua_o": pack_currents([ua] * 6), "shutdown_o": 0, "fault_o": 0} | more


@pytest.mark.parametrize(("ohm", "ua"), [(53_000, 20_094), (35_500, 30_000), (47_000, 22_660)])
def test_iset(ohm, ua):
    assert full_scale_ua(ohm) == ua


@pytest.mark.parametrize(("mode", "ohm"), [(1, 1.3e6), (2, 620e3), (3, 220e3), (4, 82e3)])
def test_the_mode_resistor_within_5_percent(mode, ohm):
    assert dimming_mode(0.95 * ohm) == dimming_mode(1.05 * ohm) == mode
    for outside in (0.949, 1.051):
        with pytest.raises(InputError, match="within 5 %"):
            dimming_mode(outside * ohm)


def test_the_inductor_bound():
    printed = 3.6**2 * (32 - 3.6) * 0.9 / (0.4 * 32**2 * 0.120 * 940e3)
    assert least_inductance_h(3.6, 32, 0.120) == approx(printed)


def test_the_boost_follows_the_highest_string_at_90_percent():
    point = Ktd3156Circuit(vf_v=(3, 3, 3.5, 3, 3, 3)).solve(outputs())
    assert point.vout_v == approx(21.4)
    assert point.input_w == approx(21.4 * 0.120 / 0.9 + 3.6 * 2.7e-3)


def test_an_open_string_takes_vout_to_ovp_until_it_is_disabled():
    board = Ktd3156Circuit(open=(2,), r_ovp_top_ohm=1.15e6, r_ovp_bottom_ohm=50e3)
    before, after = board.solve(outputs()), board.solve(outputs(fault_o=0b10))
    assert (before.vout_v, before.inputs["ovp_i"], before.inputs["sink_low_i"]) == (36, 1, 0b10)
    assert (after.vout_v, after.inputs["ovp_i"], after.inputs["sink_high_i"]) == (
        approx(19.6),
        0,
        0,
    )
    assert board.settle(20).led_ua == after.led_ua == (20_000, 0, 20_000, 20_000, 20_000, 20_000)


def test_the_sinks_are_judged_on_the_way_to_ovp():
    # 1.5 V x (1 + 1 M / 43 k), less four LEDs of 3.2 V.
    point = Ktd3156Circuit(series=4, open=(4,)).settle(10)
    assert point.vout_v == approx(13.2)
    assert point.exceeded == (
        "on the way to OVP, each of S1, S2, S3, S5, S6 is 23.58 V, over 22 V",
    )
    assert Ktd3156Circuit(series=4, open=(4,), r_ovp_bottom_ohm=47e3).settle(10).exceeded == ()


def test_the_switch_is_judged_on_the_way_to_ovp():
    board = {"battery_v": 2.7, "r_ovp_bottom_ohm": 39e3}
    assert Ktd3156Circuit(**board).settle(5).exceeded == ()
    (line,) = Ktd3156Circuit(open=(1,), **board).settle(5).exceeded
    assert line == "on the way to OVP, switch duty is 93.24 %, over 93 %"


def test_a_shorted_string_is_judged_until_it_is_disabled():
    (line,) = Ktd3156Circuit(series=10, ambient_c=85, shorted=(1,) * 6).settle().exceeded
    assert line.startswith("for the 70 ms until a short is disabled, dissipation")


def test_the_ovp_pin_stays_under_the_supply():
    point = Ktd3156Circuit(vl_v=20, r_ovp_top_ohm=100e3, r_ovp_bottom_ohm=25e3).settle()
    assert "the OVP pin is 4 V, over 3.9 V" in point.exceeded


def test_three_shorted_leds_trip_a_string_and_two_do_not():
    board = Ktd3156Circuit(shorted=(1, 1, 4, 4, 4))
    assert board.solve(outputs()).inputs["sink_high_i"] == 0b1000
    assert board.settle().faults == ("S4 disabled as shorted: over 8.5 V",)


def test_the_comparators_hold_through_the_gaps_of_pwm_dimming_but_not_in_shutdown():
    board = Ktd3156Circuit(shorted=(4, 4, 4))
    assert board.solve(outputs(ua=0)).inputs["sink_high_i"] == 0b1000
    off = board.solve(outputs(ua=0, shutdown_o=1))
    assert {port: level for port, level in off.inputs.items() if level} == {"temp_c_i": 25}


def test_an_unused_channel_is_grounded_but_does_not_raise_vout():
    inputs = Ktd3156Circuit(unused=(6,)).solve(outputs()).inputs
    assert (inputs["unused_i"], inputs["sink_low_i"], inputs["ovp_i"]) == (0b100000, 0b100000, 0)


def test_ovp_set_under_the_strings_disables_them_all():
    point = Ktd3156Circuit(series=10, r_ovp_bottom_ohm=56e3).settle()
    assert point.led_ua == (0,) * 6
    assert "starved even at OVP" in point.faults[0]


@pytest.mark.parametrize(
    ("volts", "was", "locked"), [(2.35, 0, 0), (2.34, 0, 1), (2.49, 1, 1), (2.5, 1, 0)]
)
def test_lockout_ends_at_2v5_and_begins_150_mv_lower(volts, was, locked):
    assert Ktd3156Circuit(brownout_v=volts).solve(outputs(uvlo_i=was)).inputs["uvlo_i"] == locked


def test_an_output_short_stops_the_boost():
    point = Ktd3156Circuit(output_short=True).solve(outputs())
    assert (point.vout_v, sum(point.led_ua), point.inputs["vout_short_i"]) == (0, 0, 1)


@pytest.mark.parametrize(
    ("board", "rating"),
    [
        ({"series": 10, "battery_v": 2.7, "r_iset_ohm": 35.5e3}, "over 2.5 A"),
        ({"series": 10, "battery_v": 2.7, "vf_v": 3.85, "r_ovp_bottom_ohm": 39e3}, "over 93 %"),
        ({"vl_v": 18}, "input is 18 V, over 17.2 V"),
        ({"series": 10, "shorted": (1,) * 7}, "S1 is 22.8 V, over 22 V"),
        ({"ambient_c": 85, "series": 10, "r_iset_ohm": 35.5e3, "shorted": (1, 1)}, "over 800 mW"),
    ],
)
def test_ratings(board, rating):
    (exceeded,) = Ktd3156Circuit(**board).settle().exceeded
    assert exceeded.endswith(rating)
