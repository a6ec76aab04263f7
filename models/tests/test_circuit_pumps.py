"""The circuits of the STH4156, AP3156 and SM8133B."""

from dataclasses import replace

import pytest
from pytest import approx

from ledmodels.ap3156.circuit import Ap3156Circuit
from ledmodels.blocks.pump import PumpMode
from ledmodels.sm8133b.circuit import Sm8133bCircuit
from ledmodels.sth4156.circuit import Sth4156Circuit
from ledmodels.trace import pack_currents

X1, X1_5, X2 = PumpMode
IDEAL = {"r_switch_ohm": 0, "r_pump_ohm": 0}


def outputs(mode=X1, ma=20, **more):
    lit = {"led_ua_o": pack_currents([ma * 1000] * 6), "pump_mode_o": int(mode)}
    return lit | {"shutdown_o": 0, "standby_o": 0, "ldo_on_o": 0} | more


@pytest.mark.parametrize(
    ("board", "battery_v", "ma", "mode"),
    [
        # The captions of the turn-on and turn-off plots, and the AP3156's load plots.
        (Sth4156Circuit, 4.2, 20, X1),
        (Sth4156Circuit, 3.8, 20, X1_5),
        (Sth4156Circuit, 3.5, 20, X1_5),
        (Sth4156Circuit, 2.8, 20, X2),
        (Ap3156Circuit, 4.2, 20, X1),
        (Ap3156Circuit, 3.5, 20, X1_5),
        (Ap3156Circuit, 2.7, 20, X2),
        (Ap3156Circuit, 3.2, 10, X1_5),
        (Ap3156Circuit, 3.1, 25, X2),
        (Ap3156Circuit, 3.5, 25, X1_5),
    ],
)
def test_the_modes_that_the_datasheets_show(board, battery_v, ma, mode):
    assert board(battery_v=battery_v).settle(ma).pump_mode == mode


def test_4v3_leds_take_full_current_from_3v0():
    assert Sth4156Circuit(battery_v=3.0, vf_v=4.3).settle(30).led_ua == (30_000,) * 6


@pytest.mark.parametrize("mode", PumpMode)
def test_an_ideal_pump_drops_out_150_mv_over_the_highest_led(mode):
    board = Sth4156Circuit(vf_v=(3.0, 3.0, 3.3, 3.0, 4.3, 4.3), open=(5,), unused=(6,), **IDEAL)
    assert board.dropout_battery_v(mode) == approx(3.45 / (1, 1.5, 2)[mode])


@pytest.mark.parametrize("board_type", [Sth4156Circuit, Ap3156Circuit, Sm8133bCircuit])
@pytest.mark.parametrize("mode", [X1, X1_5])
def test_the_comparator_turns_at_the_dropout_voltage(board_type, mode):
    board = board_type(vf_v=(3.2, 3.7) + (3.2,) * (len(board_type.channels) - 2))
    least_v = board.dropout_battery_v(mode, 20)
    at, under = (
        replace(board, battery_v=v).solve(outputs(mode)) for v in (least_v, least_v - 1e-3)
    )
    assert (at.inputs["dropout_i"], under.inputs["dropout_i"]) == (0, 0b10)


@pytest.mark.parametrize(
    ("mode", "gain", "quiescent_ma"), [(X1, 1, 0.3), (X1_5, 1.5, 1), (X2, 2, 2)]
)
def test_efficiency_is_vout_over_gain_times_vin(mode, gain, quiescent_ma):
    point = Sth4156Circuit(battery_v=3.5, vf_v=3.0).solve(outputs(mode))
    assert point.converter_efficiency == approx(point.vout_v / (gain * 3.5))
    assert point.input_w == approx(3.5 * (gain * 120 + quiescent_ma) / 1000)
    assert point.efficiency == approx(3.0 * 0.120 / point.input_w)


def test_low_current_mode_draws_50_ua_of_its_own():
    assert Ap3156Circuit(battery_v=4).settle(0.05).input_w == approx(4 * (6 * 50e-6 + 50e-6))


def test_a_sink_in_dropout_shares_the_shortfall_with_the_pump():
    # 150 mV at 20 mA is 7.5 ohms, and six of those are 1.25; the switch adds 1.
    point = Sth4156Circuit(battery_v=3.735).solve(outputs())
    assert point.led_ua == (10_000,) * 6


def test_an_open_led_is_in_dropout_in_every_mode_and_an_unused_one_never():
    board = Sth4156Circuit(battery_v=4.2, open=(3,), unused=(5, 6))
    for mode in PumpMode:
        inputs = board.solve(outputs(mode)).inputs
        assert (inputs["dropout_i"], inputs["unused_i"]) == (0b000100, 0b110000)
    assert board.solve(outputs(ma=0)).inputs["dropout_i"] == 0


def test_an_open_led_is_disabled_and_leaves_the_pump_in_2x():
    point = Sth4156Circuit(battery_v=4.2, open=(3,)).settle()
    assert point.pump_mode == X2
    assert point.led_ua == (20_000, 20_000, 0, 20_000, 20_000, 20_000)
    assert point.faults == ("D3 disabled as open: in dropout even in 2X",)


def test_a_flat_battery_dims_the_leds_in_2x():
    # 5.4 V less 3.9 V, over the pump's 8 ohms and six sinks of 150 mV / 30 mA.
    point = Sth4156Circuit(battery_v=2.7, vf_v=3.9).settle(30)
    assert point.led_ua == (round(1e6 * 1.5 / (8 + 5 / 6) / 6),) * 6
    assert (point.pump_mode, point.inputs["dropout_i"], point.exceeded) == (X2, 0, ())
    assert point.faults == ("D1, D2, D3, D4, D5, D6 in dropout",)


@pytest.mark.parametrize(("board", "ma"), [(Sth4156Circuit, 30), (Ap3156Circuit, 25)])
@pytest.mark.parametrize("vf_v", [4.3, (2,) * 5 + (4.3,)])
def test_only_the_open_led_is_disabled_among_those_that_dim(board, ma, vf_v):
    assert "open" not in str(board(battery_v=2.7, vf_v=vf_v).settle(ma).faults)
    point = board(battery_v=2.7, vf_v=vf_v, open=(3,)).settle(ma)
    assert point.faults[0].startswith("D3 disabled as open")
    assert point.led_ua[0] > 0


def test_a_shorted_led_moves_its_power_into_the_die():
    healthy, shorted = (Sth4156Circuit(shorted=pins).settle() for pins in [(), (1,)])
    assert shorted.dissipation_w - healthy.dissipation_w == approx(3.6 * 0.020)


def test_dissipation_is_derated_6_25_mw_a_degree():
    point = Sth4156Circuit(battery_v=5.5, vf_v=2, ambient_c=85).solve(outputs(X2, ma=30))
    assert point.exceeded[0] == "dissipation is 1.631 W, over 1.625 W"


def test_shutdown_and_an_output_short_leave_the_die_at_ambient():
    off = Sth4156Circuit().solve(outputs(ma=0, shutdown_o=1))
    shorted = Sth4156Circuit(output_short=True).solve(outputs())
    assert (off.vout_v, off.die_c, off.inputs["vout_short_i"]) == (0, 25, 0)
    assert (shorted.vout_v, shorted.die_c, shorted.inputs["vout_short_i"]) == (0, 25, 1)


def test_ap3156_lockout_and_over_voltage():
    assert Ap3156Circuit(brownout_v=2.3).solve(outputs()).inputs["uvlo_i"] == 1
    assert Ap3156Circuit(brownout_v=2.3).settle().led_ua == (0,) * 6
    assert Ap3156Circuit(battery_v=4.2).solve(outputs(X1)).inputs["ovp_i"] == 0
    assert Ap3156Circuit(battery_v=4.2).solve(outputs(X2)).inputs["ovp_i"] == 1


def test_sm8133b_sinks_need_120_mv_and_the_flash_300():
    assert Sm8133bCircuit(**IDEAL).dropout_battery_v(X1, 30) == approx(3.72)
    assert Sm8133bCircuit(flash_a=0.150, **IDEAL).dropout_battery_v(X1, 0) == approx(3.9)


def test_sm8133b_output_stops_at_5_v_and_an_open_led_stays_in_dropout():
    point = Sm8133bCircuit(battery_v=4.6, open=(2,)).settle()
    assert (point.pump_mode, point.vout_v, point.inputs["dropout_i"]) == (X1_5, 5.0, 0b10)
    assert point.faults == ("DIN2 open",)


@pytest.mark.parametrize(("ma", "least_v"), [([20] * 4 + [0] * 3, 3.0), ([20] * 6 + [80], 3.3)])
def test_sm8133b_supply_range_follows_the_load(ma, least_v):
    point = Sm8133bCircuit(battery_v=least_v).settle(ma)
    assert (point.exceeded, point.vout_v) == ((), approx(4.2))
    assert f"is {least_v:g} V" in Sm8133bCircuit(battery_v=least_v - 0.01).settle(ma).exceeded[0]


def test_sm8133b_ratings():
    assert Sm8133bCircuit(flash_a=0.090).settle().exceeded == (
        "total LED current is 210 mA, over 200 mA",
    )
    assert Sm8133bCircuit(shorted=(1,)).settle().exceeded == ("DIN1 is 4.95 V, over 3.9 V",)
    hot = Sm8133bCircuit(battery_v=4.6, vf_v=1, ambient_c=85, theta_ja=10).settle(30)
    assert hot.exceeded == ("dissipation is 650.3 mW, over 571.4 mW",)


@pytest.mark.parametrize(
    ("load_ma", "limits_ma"),
    [(100, []), (101, [100]), (120, [100]), (190, [100, 120]), (210, [100, 120, 200])],
)
def test_the_ldo_is_held_to_its_guaranteed_figures(load_ma, limits_ma):
    exceeded = Sm8133bCircuit(ldo_load_a=load_ma / 1000).settle().exceeded
    assert [line.split(", ")[:2] for line in exceeded] == [
        [f"LDO current is {load_ma} mA", f"over {limit} mA"] for limit in limits_ma
    ]


def test_the_ldo_is_guaranteed_from_3_v():
    point = Sm8133bCircuit(battery_v=2.9, ldo_load_a=0.010).settle(0)
    assert point.exceeded == ("the least supply for the LDO is 3 V, and it has 2.9 V",)


def test_an_overloaded_ldo_ends_stopped_and_is_judged_until_then():
    point = Sm8133bCircuit(ldo_load_a=1).settle()
    assert (point.details["LDO"], point.die_c) == ("stopped", Sm8133bCircuit().settle().die_c)
    assert point.exceeded[0].startswith("until the LDO trips, LDO current is 230 mA, over 100 mA")


def test_sm8133b_is_judged_on_the_load_that_is_asked_for_in_either_mode():
    starved = Sm8133bCircuit(battery_v=3.0, vf_v=4.0, flash_a=0.150).settle()
    assert sum(starved.led_ua) < 200_000
    assert "total LED current is 270 mA, over 200 mA" in starved.exceeded
    red = Sm8133bCircuit(battery_v=2.7, vf_v=2, unused=(5, 6)).settle()
    assert red.pump_mode == X1
    assert red.exceeded == ("the least supply for this load is 3 V, and it has 2.7 V",)


def test_sm8133b_vout_stops_anywhere_from_4v8_to_5v2_and_a_sink_may_need_150_mv():
    assert Sm8133bCircuit(battery_v=4.2, vf_v=4.65).settle().exceeded == ()
    marginal = Sm8133bCircuit(battery_v=4.2, vf_v=4.66).settle()
    assert marginal.faults == ()
    assert marginal.exceeded == ("the VOUT that the LEDs may need is 4.81 V, over 4.8 V",)
    mixed = Sm8133bCircuit(battery_v=3.8, vf_v=(1,) + (4,) * 6).settle()
    assert (mixed.sink_v[0], mixed.exceeded) == (4, ("DIN1 is 4.2 V, over 4.1 V",))


def test_sm8133b_is_judged_in_1v5_if_any_part_would_go_there():
    near, clear = (Sm8133bCircuit(battery_v=v, shorted=(1,)).settle() for v in (3.85, 3.87))
    assert near.pump_mode == clear.pump_mode == X1
    assert clear.exceeded == ()
    (line,) = near.exceeded
    assert line.startswith("in 1.5X") and line.endswith("DIN1 is 5.2 V, over 4.15 V")


@pytest.mark.parametrize(
    ("ports", "vout_v"),
    [({"ldo_on_o": 1}, 3.6), ({}, 3.6), ({"standby_o": 1}, 0), ({"thermal_o": 1}, 0)],
)
def test_sm8133b_vout_is_up_while_any_bit_of_5h_is_set(ports, vout_v):
    assert Sm8133bCircuit().solve(outputs(ma=0, **ports)).vout_v == vout_v


@pytest.mark.parametrize(("load_a", "on", "trips"), [(0.230, 1, 0), (0.231, 1, 1), (1.0, 0, 0)])
def test_the_ldo_trips_over_230_ma_while_it_is_on(load_a, on, trips):
    point = Sm8133bCircuit(ldo_load_a=load_a).solve(outputs(ma=0, ldo_on_o=on))
    assert point.inputs["ldo_oc_i"] == trips


def test_the_ldo_alone():
    point = Sm8133bCircuit(ldo_load_a=0.100).settle(0)
    assert point.vout_v == 3.6
    assert point.dissipation_w == approx((3.6 - 3.0) * 0.100 + 3.6 * 0.3e-3)
    # A load that takes 100 mA at 2.85 V.
    in_dropout = Sm8133bCircuit(battery_v=3.0, ldo_load_a=0.100 * 3 / 2.85).settle(0)
    assert in_dropout.details["LDO"] == "2.85 V, 100 mA"
